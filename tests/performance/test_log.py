import json

import pytest
from pytest import approx

from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.performance.stops import unexplained_stops
from dgmon.core.errors import InvalidInputError
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span
from tests.performance.builders import hours_of, log_of, plan_of

PLAN = plan_of("generator_kwh", "generator_fuel_cf")
# The period is the 240 hours from 1 to 11 July.
OUTAGES = (
    "forced-outage,2024-06-30T20:00,2024-07-01T05:30",  # 5.5 h in the period
    "scheduled-outage,2024-07-01T04:00,2024-07-01T12:00",  # 8 h, less 1.5 of forced outage: 6.5 h
    "scheduled-off,2024-07-05,2024-07-06",  # 24 h
    "scheduled-off,2024-07-05T10:00,2024-07-05T11:00",  # within the one before
    "unloaded,2024-07-05T23:50,2024-07-06T00:15",  # 25 min, less 10 that are off: 0.25 h
)


def found(*rows, plan=PLAN, start="2024-07-01", end="2024-07-11", now=None, sums=None):
    span = Span(instant_ms(start, plan.zone), instant_ms(end, plan.zone))
    return figures(sums or {}, log_of(plan, *rows), span, plan, now and instant_ms(now, plan.zone))


def test_equation_10_availability():
    # (240 - 6.5 - 5.5) / 240 = 95 %.
    figure = found(*OUTAGES)
    assert (figure["forced_outage_hours"].value, figure["scheduled_outage_hours"].value) == (5.5, 6.5)
    assert (figure["availability_pct"].value, figure["availability_pct"].coverage) == (95, 1)


def test_equation_11_operating_hours():
    # 228 available - 0.25 unloaded - 24 off = 203.75 h.
    assert found(*OUTAGES)["operating_hours"].value == 203.75


def test_equation_12_starting_reliability():
    # 3 starts in 5 attempts are 60 %. The two failures share a minute, and the last start lies past the period.
    rows = ["start,2024-07-01", "start,2024-07-02", "start,2024-07-03", *["failed-start,2024-07-03"] * 2]
    assert found(*rows, "start,2024-07-11")["starting_reliability_pct"].value == 60
    assert "no attempt" in found(*OUTAGES)["starting_reliability_pct"].why


def test_labour_and_cost_fall_in_the_period_in_which_the_entry_starts():
    figure = found(
        "maintenance,2024-07-02,,3.5,400",
        "maintenance,2024-06-30,2024-07-02,8,900",
        "forced-outage,2024-07-04,2024-07-05,2,150.25",
        "maintenance,2024-07-10T23:00,2024-07-11T02:00",  # no hours given: its hour in the period
    )
    assert (figure["om_hours"].value, figure["om_cost_usd"].value) == (6.5, 550.25)


def test_availability_is_null_with_no_log_and_before_the_log_begins():
    assert found()["availability_pct"].why == "the site has no operations log"
    assert found("start,2024-08-20")["availability_pct"].why == "the operations log begins on 2024-08-20"
    assert "neither good data nor an entry" in found("start,2024-05-20")["availability_pct"].why
    assert found("start,2024-05-20", sums={"gen": 100, "gen:h": 1})["availability_pct"].value == 100
    assert found("start,2024-07-05", start="2024-06-21")["availability_pct"].coverage == 0.5


def test_in_a_period_with_no_chosen_start_the_time_before_the_log_is_not_available():
    span = Span(instant_ms("2024-06-21", PLAN.zone), instant_ms("2024-07-11", PLAN.zone))
    log = log_of(PLAN, "forced-outage,2024-07-06,2024-07-07")
    figure = figures({}, log, span, PLAN, open_start=True)["availability_pct"]
    assert (figure.value, figure.coverage) == (90, 0.5)


def test_hours_before_commissioning_or_in_the_future_are_not_available():
    outage = "forced-outage,2024-07-06,2024-07-07"
    late = found(outage, plan=plan_of("generator_kwh", about={"start_date": "2024-07-06"}))["availability_pct"]
    assert (late.value, late.coverage) == (80, 0.5)
    assert found(outage, now="2024-07-09")["availability_pct"].value == approx(87.5)
    ended = plan_of("generator_kwh", about={"end_date": "0001-01-01"})
    assert "not monitored" in found(outage, plan=ended)["availability_pct"].why


def test_the_same_entry_has_the_same_id_however_it_is_written():
    as_json = [{"kind": "maintenance", "start": "2024-07-02T13:00:20Z", "hours": 2, "cost_usd": "", "note": "Oil é"}]
    as_csv = "\r\nNote;KIND;start;hours\r\nOil é;Maintenance;2024-07-02 08:00;2.0\r\n;;;\r\n"
    entries = read_log(json.dumps(as_json * 2).encode(), PLAN)
    assert len(entries) == 1
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        assert read_log(as_csv.encode(encoding), PLAN) == entries


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("kind,start\nstart,2024-07-01\nstrat,2024-07-01", 'line 3: kind: "strat" is not a choice. The nearest is'),
        ("kind,start\nforced-outage,2024-07-01", "line 2: end: an entry of the kind forced-outage is a span"),
        ("kind,start,end\nunloaded,2024-07-02,2024-07-02", "line 2: end: the end must lie"),
        ("kind,start\nstart,7/1/2024", 'line 2: start: "7/1/2024" could be 2024-01-07 or 2024-07-01'),
        ("kind,start,cost\n", 'line 1: unknown column "cost". The nearest is "cost_usd".'),
        ("kind,note\n", "line 1: start: this column is required"),
        ("kind,start,note\nstart,2024-07-01,a,b", "line 2: a cell lies in no named column"),
        ('kind,start,note\nstart,2024-07-01,"a', "line 2: not valid CSV"),
        ('[{"kind": "start", "start": "2024-07-01"}, {"kind": "start"}]', "[1].start: this is required"),
        ('[{"kind": "maintenance", "start": "2024-07-01", "hours": NaN}]', "[0].hours: "),
        ('[{"kind": "maintenance", "start": "2024-07-01", "cost_usd": -1}]', "[0].cost_usd: "),
        ('[{"kind": "start", "start": "2024-07-01", "note": "\\ud800"}]', "no character"),
        ("[3]", "[0]: expected keys with values"),
        ('{"kind": "start"}', "start: this is required"),
        ("[{]", "not valid JSON"),
        pytest.param("[" * 100_000, "nested too deeply", id="nested"),
        pytest.param("kind,start\n" + "start,2024-07-01\n" * 10_001, "10,000 rows at most", id="long"),
        ("", "the log is empty"),
    ],
)
def test_an_error_names_the_row_and_the_field(content, message):
    with pytest.raises(InvalidInputError, match=r"^log\.csv: ") as raised:
        read_log(content.encode(), PLAN, "log.csv")
    assert message in str(raised.value)


def stops(plan, output, *rows):
    spans = [span for span, _ in unexplained_stops(hours_of(plan, generator_kwh=output), log_of(plan, *rows), plan)]
    return [(plan.zone.label(span.start_ms)[8:16], plan.zone.label(span.end_ms)[8:16]) for span in spans]


def test_a_stop_is_good_data_with_no_output_and_never_a_gap():
    assert stops(PLAN, [9, 0, 0, None, (0, 1), 0, 9]) == [("01T01:00", "01T03:00"), ("01T05:00", "01T06:00")]


def test_only_the_part_of_a_stop_that_the_log_does_not_explain_is_offered():
    assert stops(PLAN, [0] * 8, "scheduled-off,2024-07-01T00:20,2024-07-01T05:30") == [("01T05:30", "01T08:00")]


def test_a_night_is_no_stop_for_a_solar_array():
    solar = plan_of("generator_kwh", about={"prime_movers": [{"technology": "solar-pv"}]})
    assert stops(solar, [0] * 12 + [5] + [0] * 30) == [("01T13:00", "02T19:00")]
