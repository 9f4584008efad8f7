"""A site file is taken as written, or refused with the place, the cause and the nearest valid name."""

import json

import jsonschema
import pytest
import yaml

from dgmon.core.errors import InvalidInputError
from dgmon.hourly.site.loading import load_site, site_schema

SITE = """\
id: farm
name: Farm
timezone: America/New_York
sources:
  log:
    interval_minutes: 15
    time: {column: Time, clock: local, marks: end}
    points:
      energy: {column: kWh, kind: counter}
      gas: {column: Gas}
  air:
    interval_minutes: 60
    time: {column: valid, clock: utc, marks: start}
    points:
      temperature: {column: tmpf}
channels:
  generator_kwh: {value: energy, range: [0, 40]}
  generator_fuel_cf: {value: gas * hours}
"""


def loaded(old="", new="", more=""):
    assert old in SITE
    return load_site((SITE.replace(old, new, 1) + more).encode(), "farm.yaml")


def refusal(old="", new="", more=""):
    with pytest.raises(InvalidInputError) as caught:
        loaded(old, new, more)
    return str(caught.value)


def test_an_unknown_key_is_named_with_its_line_and_the_nearest():
    assert refusal("kind:", "knid:") == (
        'farm.yaml: line 9: sources.log.points.energy.knid: unknown key "knid". The nearest is "kind".'
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("id: farm", "id: My Farm", 'line 1: id: "My Farm" cannot be an id'),
        ("New_York", "NewYork", 'The nearest is "America/New_York"'),
        ("minutes: 15", "minutes: 14", "14 does not divide 60. The nearest is 15"),
        ("clock: local", "clock: locale", 'The nearest is "local"'),
        ("marks: end", "marks: ends", '"ends" is not a choice. The nearest is "end"'),
        (", marks: end", "", "sources.log.time.marks: this is required"),
        ("column: Gas", "column: Gas, resets: true", "resets needs kind: counter"),
        ("column: Gas", "column: 0", "counted from 1"),
        ("temperature:", "gas:", 'source "log" has a point of this name too'),
        ("[0, 40]", "[40, 0]", "the low bound 40 is above the high bound 0"),
        ("value: energy", "value: enrgy", 'line 17: channels.generator_kwh.value: no point or channel "enrgy". The n'),
        ("value: energy", "value: generator_kwh", "calculated from itself"),
        ("value: energy", "value: 5", "names no point"),
        ("value: energy", "value: energy, unit: MWh", "Convert in the formula"),
        ("generator_kwh:", "generator_kwhr:", 'needs unit and hourly. The nearest is "generator_kwh"'),
        ("name: Farm", "name: Farm\nname: Barn", "given twice, first on line 2"),
        ("name: Farm", "name: !!python/name:os.system", "is not allowed"),
        ("  log:", "\tlog:", "Indent with spaces"),
        ("      gas:", "     gas:", 'line 10: not valid YAML: "gas: {column: Gas}". Keys that belong together'),
        ("[0, 40]}", "[0, 40]", "line 17: not valid YAML"),
        ("column: Gas", "column: Gas #1", 'line 10: not valid YAML: "gas: {column: Gas #1}". A bracket or a comma'),
        ("column: Gas", "column: Gas, total", "a comma ends a value"),
        ("value: energy", "value: min(energy, 5)", 'line 17: "5)" has no value. Inside braces a comma'),
        ("kind: counter", "kind: counter, rollover: 1,000,000", "write 1,000 as 1000"),
        ("kind: counter", "kind:counter", "Put a space after the colon"),
        ("kind: counter", "kind: counter, scale: 0", "a scale of 0"),
        ("[0, 40]", "[0, 1,200]", "range: expected two numbers"),
        ("minutes: 15", "minutes: 15min", 'expected a whole number with no unit, not "15min"'),
        ("minutes: 15", "minutes: 15\n    marks: end", "There is such a key under sources.NAME.time."),
        ("marks: end", "marks: end, format: DD/MM/YYYY", "is no strftime pattern"),
        ("America/New_York", "UTC-5", '"UTC-5". Use an IANA name'),
    ],
)
def test_a_wrong_value_is_refused_with_its_cause(old, new, words):
    assert words in refusal(old, new)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("  generator_kwh_dq: {value: gas, unit: x, hourly: sum}", "already have a column"),
        ("checks: [{name: x, flag: [generator_kwh]}]", "either when or stale"),
        ("checks: [{name: x, when: gas > 0, flag: [generator_kw]}]", 'The nearest is "generator_kwh"'),
        ("checks: [{name: x, when: gas > 0, per: hour, flag: [generator_kwh]}]", "sees only channels"),
        ("efficiency_limits: {chp_efficiency_pct: [0, 120]}", "must lie within 0 to 110"),
        ("fuel: {lhv: 600, hhv: 500}", "below the lower one"),
        ("changes: [{since: 2024-01-01, points: {enrgy: {scale: 2}}}]", 'The nearest is "energy"'),
        ("changes: [{since: 1 May}]", "no ISO date"),
        ("changes: [{since: 2024-01-01, fuel: {lhv: 500}}]", "give the value before the change"),
        ("contacts: [{name: Operator, receives: [alarms]}]", "needs an email address"),
        ("fuel: {lhv: 0.6}", "0.6 MBtu is 600"),
        ("fuel: {lhv: 600, hhv: 660}\nchanges: [{since: 2024-01-01, fuel: {lhv: 700}}]", "changes[0]: from then on"),
        ("quality: {policy: threshold, share: 75}", "75 % is 0.75"),
        ("private:", "line 19: private: should be a valid boolean"),
        ("checks: [{name: x, when: gas > 0, flag: [gas]}]", "gas is a point"),
        ("about: {start_date: 7/13/2005}", "expected a date such as 2015-06-02"),
        ("about: {metering: gross}", "There is such a key at the top"),
        ("instruments: [{name: Meter, channels: [generator_kw]}]", "instruments[0].channels: no channel"),
        ("about: {facility: water-utilty}", 'The nearest is "water-utility"'),
        ("commissioning: {correlated: [{name: x, values: [gas, enrgy]}]}", "correlated[0].values[1]: no point"),
    ],
)
def test_parts_that_do_not_fit_together_are_refused(more, words):
    assert words in refusal(more=more)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("__import__('os')", "no function"),
        ("energy.real", "no point or channel"),
        ("(energy + 1).real", "not allowed"),
        ("[energy]", "not allowed"),
        ("energy ^ 2", "write ** for a power"),
        ("energy # kWh", "not allowed"),
        ("energy +", "is no formula"),
        ("energy = 0", "(at character 8). Write == to compare."),
        ("energy > 0 AND gas > 0", "in lower case"),
        ("energy * 1,000", "no thousands separators"),
        ("lambda: energy", "is no formula"),
        ("min(energy)", "two values or more"),
        ("-" * 50 + "energy", "nested 40 deep"),
        ("energy + " * 500 + "1", "4,000 characters"),
    ],
    ids=lambda text: text[:20],
)
def test_a_formula_is_arithmetic_and_nothing_else(formula, words):
    assert words in refusal("value: energy", f"value: {json.dumps(formula)}")


def test_a_point_may_have_a_name_that_python_keeps_for_itself():
    text = (
        SITE.replace("gas:", "import:").replace("energy:", "yield:").replace("value: energy", "value: yield - import")
    )
    plan = load_site(text.replace("gas * hours", "import if import > 0 else 0").encode())
    assert [plan.inputs[name].points for name in plan.channels] == [("yield", "import"), ("import",)]


def test_a_heading_with_nothing_under_it_means_nothing():
    assert loaded(more="fuel:\nchecks:\nconstants:\nabout:\n").site == loaded().site


def test_aliases_cannot_blow_a_small_file_up():
    levels = ["a0: &a0 [1, 1, 1, 1]"] + [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 9)]
    assert "50,000 values at most" in refusal(more="\n".join(levels))


def test_plain_words_mean_what_they_say():
    log = loaded("local, marks: end}", "+10:00, marks: end}\n    missing: [NULL, -999, No, 010]").site.sources["log"]
    assert (log.time.fixed_offset_ms, log.missing) == (10 * 3_600_000, ["-999", "No", "010"])


def test_json_and_utf_16_give_the_same_site_and_the_schema_accepts_it():
    data = yaml.safe_load(SITE)
    assert load_site(json.dumps(data, indent="\t").encode()).site == load_site(SITE.encode("utf-16")).site
    jsonschema.validate(data, site_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data | {"nmae": "x"}, site_schema())


def test_the_protocol_s_codes_are_spelled_out_and_ratings_add_up():
    about = loaded(more="about: {fuels: [BG], prime_movers: [{technology: MT, rated_kw: 65, count: 4}]}").site.about
    assert (about.fuels, about.prime_movers[0].technology, about.total_rated_kw) == (["biogas"], "microturbine", 260)


def test_calculated_channels_exist_where_their_inputs_do():
    assert list(loaded().outputs) == ["generator_kwh", "generator_fuel_cf"]
    assert list(loaded(more="fuel: {lhv: 600}").outputs)[2:] == ["electrical_efficiency_pct"]


@pytest.mark.parametrize(
    ("old", "new", "more", "reads_again", "recalculates"),
    [
        ("name: Farm", "name: Barn", "stage: staging", False, False),
        ("[0, 40]", "[0, 50]", "", False, True),
        ("", "", "changes: [{since: 2024-01-01, points: {energy: {scale: 2}}}]", False, True),
        ("", "", "changes: [{since: 2024-01-01, points: {energy: {column: Energy}}}]", True, True),
        ("", "", "checks: [{name: x, stale: {first: A, last: B, share: 0.5}, flag: [generator_kwh]}]", True, True),
        ("clock: local", "clock: utc", "", True, True),
    ],
)
def test_fingerprints_say_how_much_a_change_of_settings_redoes(old, new, more, reads_again, recalculates):
    before, after = loaded(), loaded(old, new, more)
    assert (before.reading_fingerprint != after.reading_fingerprint) == reads_again
    assert (before.method_fingerprint != after.method_fingerprint) == recalculates
