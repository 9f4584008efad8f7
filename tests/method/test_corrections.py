"""Corrections, and settings that change on a date."""

from dgmon.core.timezones import Span
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import hourly_table
from dgmon.hourly.reading.files import read_file
from tests.method.builders import Run, at, correction, file, site

KWH = "generator_kwh"
CHANNELS = {KWH: {"value": "e", "range": [0, 40]}, "generator_kw": f"{KWH} / hours", "generator_fuel_cf": "g"}


def corrected(*corrections, e=(10, 20, 99, 30), **keys):
    plan = site({"e": {}, "g": {}}, CHANNELS, fuel={"lhv": 600}, **keys)
    return Run(plan, file(e=e, g=[500] * len(e)), corrections=corrections)


def test_a_change_sets_a_value_at_level_3_and_carries_through():
    run = corrected(correction("change", KWH, 30, 45, value=40))
    assert run.hours(KWH) == [(100, 3)]
    assert run.hours("generator_kw") == [(160, 3)]
    assert run.hours("electrical_efficiency_pct") == [(round(100 * 341.2 / 1200, 6), 3)]
    marks = [f"{name}_corrected" for name in (*CHANNELS, "electrical_efficiency_pct")]
    assert run.table.select(marks).row(0) == (True, True, False, True)


def test_a_change_scales_then_offsets_and_invents_no_value():
    run = corrected(correction("change", KWH, 0, 60, scale=2, offset=1), e=[10, None, 30, 0])
    assert run.intervals(KWH) == {0: (21, 3), 30: (61, 3), 45: (1, 3)}


def test_a_change_to_a_value_fills_a_gap_with_no_records():
    plan = site({"e": {}}, {KWH: "e"})
    run = Run(plan, file([0, 120], e=[1, 1]), corrections=[correction("change", KWH, 60, 120, value=0)])
    assert run.hours(KWH)[1] == (0, 3)


def test_a_deleted_value_is_gone_with_its_reason():
    run = corrected(correction("delete", KWH, 30, 45))
    assert run.hours(KWH) == [(60, 1)]
    assert (f"{KWH}: deleted by a correction", 0, 30, 45) in run.reasons("generator_kw")


def test_an_accepted_value_is_level_3_in_spite_of_the_checks():
    run = corrected(correction("accept", KWH, 30, 45))
    assert (run.hours(KWH), run.hours("generator_kw")) == ([(159, 3)], [(396, 3)])
    assert run.reasons(KWH) == run.reasons("generator_kw") == []


def test_a_rejected_value_is_level_1():
    run = corrected(correction("reject", KWH, 0, 15))
    assert run.levels("generator_kw") == [1, 3, 1, 3]
    assert ("rejected by a correction", 1, 0, 15) in run.reasons(KWH)


def test_a_correction_acts_on_the_intervals_that_start_in_its_span():
    assert corrected(correction("delete", KWH, 1, 31)).values(KWH) == {0: 10, 45: 30}


def test_of_two_corrections_that_overlap_the_later_alone_applies():
    run = corrected(correction("change", KWH, 0, 30, scale=3), correction("change", KWH, 15, 45, scale=0.1))
    assert run.values(KWH) == {0: 30, 15: 2, 30: 9.9, 45: 30}


def test_only_a_wholly_vouched_hour_is_exempt_from_hourly_checks():
    checks = [{"name": "much", "per": "hour", "when": f"{KWH} > 5", "flag": [KWH, "generator_fuel_cf"]}]
    parts = [correction("accept", KWH, 0, 45), correction("change", KWH, 45, 105, value=10)]
    run = corrected(*parts, e=[10] * 8, checks=checks)
    assert run.hours(KWH) == [(40, 3), (40, 2)]
    assert run.hours("generator_fuel_cf") == [(2000, 2), (2000, 2)]


def test_checks_on_other_channels_see_the_corrected_value():
    checks = [{"name": "gas without output", "when": f"{KWH} == 0", "flag": ["generator_fuel_cf"]}]
    run = corrected(correction("change", KWH, 0, 15, value=5), e=[0, 0], checks=checks)
    assert run.levels("generator_fuel_cf") == [3, 2]


def test_a_correction_just_before_the_span_still_decides_a_counter_s_catching_up():
    check = {"name": "frozen", "stale": {"first": "e", "last": "e", "share": 0}, "unless": "generator_kw == 0"}
    plan = site(
        {"e": {"kind": "counter"}, "kw": {}}, {KWH: "e", "generator_kw": "kw"}, 60, checks=[check | {"flag": [KWH]}]
    )
    records = file([-120, -60, 0], blocks={0: ["e"]}, e=[5, 5, 9], kw=[1, 1, 1])
    at_rest = correction("change", "generator_kw", -60, 0, value=0)
    assert Run(plan, records, corrections=[at_rest], span=Span(at(0), at(60))).hours(KWH) == [(4, 3)]


def test_a_correction_of_a_channel_that_is_gone_changes_nothing():
    assert corrected(correction("delete", "ambient_f", 0, 60)).table.equals(corrected().table)


def since(time, **settings):
    return {"since": f"2024-01-10T{time}", **settings}


def test_a_scale_a_constant_and_a_range_apply_from_their_date():
    changes = [
        since("00:45", ranges={KWH: [0, 10]}),
        since("00:15", points={"e": {"scale": 2}}),
        since("00:30", constants={"k": 3}),
    ]
    plan = site({"e": {}}, {KWH: {"value": "e * k", "range": [0, 100]}}, constants={"k": 1}, changes=changes)
    assert Run(plan, file(e=[10] * 4)).intervals(KWH) == {0: (10, 3), 15: (20, 3), 30: (60, 3), 45: (60, 1)}


def test_no_difference_is_taken_and_no_bridge_built_across_a_new_meter():
    changes = [since("00:30", points={"e": {"scale": 10}})]
    plan = site({"e": {"kind": "counter", "bridge_minutes": 60}}, {KWH: "e"}, changes=changes)
    assert Run(plan, file(e=[100, 110, 5000, 5001])).values(KWH) == {15: 10, 45: 10}
    assert Run(plan, file(e=[100, None, 5000, 5001])).values(KWH) == {45: 10}


def test_a_heating_value_applies_from_its_date():
    run = corrected(e=[25] * 8, changes=[since("01:00", fuel={"lhv": 500})])
    assert run.hours("electrical_efficiency_pct") == [(round(34120 / 1200, 6), 3), (34120 / 1000, 3)]


def test_a_renamed_column_applies_from_its_date_and_its_counter_runs_on():
    changes = [since("02:00", points={"e": {"column": "new"}})]
    plan = site({"e": {"kind": "counter"}}, {KWH: "e"}, minutes=60, changes=changes)
    text = b"time,e,new\n2024-01-10 00:00,10,0\n2024-01-10 01:00,11,0\n2024-01-10 02:00,0,13\n"
    result = calculate([read_file("log.csv", text, plan, at(1440)).records], plan)
    assert hourly_table(result)[KWH].to_list() == [None, 1, 2]


def test_a_recalibration_comes_before_the_checks_and_vouches_for_nothing():
    run = corrected(correction("recalibrate", KWH, 0, 60, scale=1.5), e=[10, 30, 99, None])
    assert run.intervals(KWH) == {0: (15, 3), 15: (45, 1), 30: (148.5, 1)}
    assert run.table.select(f"{KWH}_corrected", "generator_kw_corrected").row(0) == (True, True)


def test_recalibrations_multiply_and_other_actions_apply_on_top_whatever_the_order():
    mend, drop = correction("change", KWH, 30, 45, value=25), correction("delete", KWH, 45, 60)
    first, second = correction("recalibrate", KWH, 0, 60, scale=2), correction("recalibrate", KWH, 15, 60, scale=0.25)
    for order in ((mend, drop, first, second), (second, first, drop, mend)):
        assert corrected(*order).intervals(KWH) == {0: (20, 3), 15: (10, 3), 30: (25, 3)}
