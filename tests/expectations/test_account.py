"""Cases worked by hand. The data begins on 10 January 2024, and an engine is promised 100 kWh in each hour."""

import math
import random
from datetime import date, timedelta
from itertools import accumulate

import pytest

from dgmon.analysis import questions
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.expectations import resource
from dgmon.analysis.expectations.answer import expected
from dgmon.analysis.reports.promised import cells, promised, sentence
from dgmon.core.errors import InvalidInputError
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms
from tests.method.builders import at, correction
from tests.plants.builders import ITHACA, KWH, Plant, array, engine, sunshine
from tests.totals.builders import without

YEAR = {"output_kwh": 100 * 366 * 24}
HOURS = 22 * 24
A_START = ("start", "2024-01-01")
PV = {"prime_movers": [{"technology": "solar-pv", "rated_kw": 100}]} | ITHACA


def single(kwh, promise=YEAR, log=(A_START,), **keys):
    return Plant({"e": kwh}, channels={KWH: "e"}, expected=promise, log=log, **keys)


def pair(first, second, own=YEAR, log=(A_START,), **keys):
    units = {"one": engine("a", expected=own), "two": engine("b", expected=own)}
    return Plant({"a": first, "b": second}, units, log=log, **keys)


def out(first_hour, end_hour, *unit, kind="forced-outage"):
    start, end = (
        f"{date(2024, 1, 10) + timedelta(hour // 24)}T{int(hour % 24):02}:{round(hour % 1 * 60):02}"
        for hour in (first_hour, end_hour)
    )
    return (kind, start, end, *unit)


def low(first_day, last_day, size, channel=KWH, **keys):
    days = {"start": date(2024, 1, 10) + timedelta(first_day), "end": date(2024, 1, 10) + timedelta(last_day)}
    return Anomaly.model_construct(**{"kind": "output-low", "channel": channel, "size": size} | days | keys)


def changed(values, start, end, value):
    return [value if start <= hour < end else own for hour, own in enumerate(values)]


def answer(plant, anomalies=(), by="total", **asked):
    plant.data.known_anomalies = lambda: anomalies
    return expected(plant.data, by, **asked)


def account(plant, anomalies=(), **asked):
    """The parts that are not zero, or why they are null."""
    row = answer(plant, anomalies, **asked).total
    assert sum(part.value or 0 for part in row.parts.values()) == pytest.approx(row.shortfall_kwh, abs=1e-6)
    assert row.shortfall_kwh == pytest.approx(row.expected_kwh - (row.actual_kwh or 0), abs=1e-6)
    return {
        name: part.why or round(part.value, 3) for name, part in row.parts.items() if part.why or abs(part.value) > 1e-4
    }


def test_the_manuals_example():
    kwh = without(changed(changed([105] * HOURS, 24, 54, 0), 120, 288, 42), 400, 410)
    plant, anomalies = single(kwh, log=[out(24, 54)], estimate_days=0), [low(5, 11, 0.4)]
    row = answer(plant, anomalies).total
    assert (row.expected_kwh, row.actual_kwh) == (52_800, 320 * 105 + 168 * 42) == (52_800, plant.total().total)
    assert account(plant, anomalies) == {"outages": 3000, "low_output": 168 * 58, "missing_data": 1000, "rest": -1600}
    assert sentence(row) == (
        "Output was at least 77 % of what was promised. Hours without data should have made 1,000 kWh. "
        "A spell of low output cost 9,744 kWh."
    )


def test_a_surplus_is_a_negative_shortfall_and_a_short_outage_still_costs_its_share():
    plant = single(changed([120] * 48, 5, 6, 90), log=[out(5, 5.25)])
    assert account(plant) == {"outages": 25, "rest": -955}
    assert sentence(answer(plant).total) == "Output was 119 % of what was promised. Outages cost 25 kWh."


def test_an_outage_in_a_gap_and_an_anomaly_over_both_count_each_hour_once():
    kwh = without(changed([100] * HOURS, 48, 168, 0), 72, 120)
    plant = single(kwh, log=[out(80, 90), out(85, 100, kind="scheduled-outage")], estimate_days=0)
    assert account(plant, [low(2, 6, 0), low(1, 7, 0.9)]) == {"outages": 2000, "missing_data": 2800, "low_output": 7200}


@pytest.mark.parametrize("counters", [(), ["e"]])
def test_a_gap_that_totals_estimated_or_recovered_is_not_missing(counters):
    values = list(accumulate([100] * HOURS)) if counters else [100] * HOURS
    plant = single(without(values, 200, 230), counters=counters)
    assert account(plant, start="2024-01-11") == {}


def test_time_off_by_plan_a_contradicted_outage_and_other_anomalies_explain_nothing():
    plant = single(changed([90] * 96, 0, 10, 0), log=[out(0, 10, kind="scheduled-off"), out(50, 70)])
    others = [low(0, 0, 0, dismissed=True), low(0, 0, 0, kind="drift"), low(0, 0, 0, "battery_discharge_kwh")]
    assert account(plant, others) == {"rest": 1860}


def test_what_cannot_be_judged_is_null_with_the_reason_and_stays_in_the_rest():
    kwh = [90] * (HOURS + 22 * 24)
    assert account(single(kwh, log=()), is_searched=False) == {
        "outages": "the site has no operations log",
        "low_output": "the site has not been searched for anomalies yet",
        "rest": 10 * len(kwh),
    }
    found = answer(single(kwh, log=[("start", "2024-02-20")]), by="month", end="2024-02-23")
    assert found.rows[0].parts["outages"].why == "the operations log begins on 2024-02-20"
    assert found.total.parts["outages"].coverage == 0.5
    assert "Logged outages: partly left in the rest, since the operations log begins on 2024-02-20." in found.notes


def test_one_units_outage_and_silence_cost_only_its_promise_and_the_other_hides_neither():
    first, second = without(changed([100] * 96, 10, 20, 0), 50, 55), [150] * 96
    plant = pair(first, second, log=[out(10, 20, "one")], estimate_days=0)
    assert account(plant) == {"outages": 1000, "missing_data": 500, "rest": -4800}
    assert account(plant, equipment="one") == {"outages": 1000, "missing_data": 500}
    assert account(plant, equipment="two") == {"rest": -4800}
    with pytest.raises(InvalidInputError, match="no unit"):
        answer(plant, equipment="three")


def test_a_sum_that_is_rejected_is_missing_though_its_units_were_measured():
    rejected = correction("reject", KWH, 600, 900)
    assert account(pair([100] * 48, [100] * 48, corrections=[rejected], estimate_days=0)) == {"missing_data": 1000}


def test_a_sites_promise_is_shared_by_rating_and_a_standby_unit_makes_an_outage_good():
    def site(second, rated_kw=300):
        units = {"one": engine("a", rated_kw=100), "two": engine("b", rated_kw=rated_kw)}
        columns = {"a": changed([25] * 48, 10, 20, 0), "b": second}
        return Plant(columns, units, expected=YEAR, log=[out(10, 20, "one")])

    assert account(site([70] * 48)) == {"outages": 250, "rest": 240}
    assert account(site([70] * 48), [low(0, 0, 0, f"one.{KWH}")]) == {"outages": 250, "low_output": 70, "rest": 170}
    assert account(site(changed([75] * 48, 10, 20, 100))) == {}
    assert "the share of one in the site's promise is not known" in account(site([75] * 48, None))["outages"]


def test_units_are_expected_while_they_are_in_service_and_a_sum_needs_each():
    def site(second):
        units = {
            "old": engine("a", expected=YEAR, until="2024-01-12"),
            "new": engine("b", since="2024-01-11", **second),
        }
        return Plant({"a": [100] * 120, "b": [50] * 120}, units, log=[A_START])

    plant = site({"expected": {"output_kwh": [50 * 744] * 12}})
    assert (answer(plant).total.expected_kwh, account(plant)) == (48 * 100 + 96 * 50, {})
    assert account(plant, equipment="old") == account(plant, equipment="new") == {}
    assert answer(site({}), end="2024-01-11").total.expected_kwh == 2400
    row = answer(site({})).total
    assert (row.expected_kwh, row.parts) == (None, {})
    assert "no expected.output_kwh for new" in row.why


def test_the_promise_runs_from_the_start_date_or_else_from_the_first_hour():
    def january(**about):
        return answer(single([100] * HOURS, about=about, estimate_days=0), by="month")

    assert (january().total.expected_kwh, january().total.actual_pct) == (52_800, 100)
    assert january(start_date="2024-01-05").total.parts["missing_data"].value == 12_000
    later = january(start_date="2024-01-20", end_date="2024-01-29")
    assert (later.total.expected_kwh, later.total.actual_kwh, later.total.actual_pct) == (24_000, 52_800, 100)
    assert "28,800 kWh were made while none was expected, and are not in the percentage." in later.notes


def test_a_running_month_ends_with_its_data_and_a_past_one_has_the_rest_missing(monkeypatch):
    plant = single([100] * 48)
    assert account(plant, by="month") == {"missing_data": 20 * 2400}
    silent = answer(plant, start="2024-03-01", end="2024-04-01").total
    assert sentence(silent) == "74,400 kWh were promised, and there is no data on what was made."
    monkeypatch.setattr("dgmon.analysis.expectations.answer.now_ms", lambda: at(5 * 1440))
    assert (answer(plant, by="year").total.expected_kwh, account(plant, by="month")) == (4800, {})


@pytest.mark.parametrize(("latitude", "dullest", "brightest"), [(42.44, 12, 7), (-42.44, 6, 12)])
def test_a_years_solar_promise_follows_the_seasons_and_adds_up(latitude, dullest, brightest):
    about = PV | {"latitude": latitude, "start_date": "2024-01-01"}
    found = answer(single([0] * 24, {"output_kwh": 1000}, about=about), by="month", end="2025-01-01")
    months = [row.expected_kwh for row in found.rows]
    assert found.total.expected_kwh == 1000
    assert months.index(min(months)) + 1 == dullest
    assert 40 < min(months) < 55
    assert 105 < months[brightest - 1] < 120


def test_a_years_solar_promise_is_not_spread_without_a_place():
    assert "about.latitude" in answer(single([0] * 24, about={"prime_movers": PV["prime_movers"]})).total.why


def test_a_solar_outage_costs_nothing_at_night_and_a_whole_day_costs_the_days_promise():
    def outages(entry, kwh):
        return answer(single(kwh, {"output_kwh": [12_400] * 12}, [entry], about=PV)).total.parts["outages"].value

    assert outages(out(18, 30), sunshine(22)) == 0
    assert outages(out(138, 162), changed(sunshine(22), 138, 162, 0)) == pytest.approx(12_400 / 31, rel=0.01)


def solar(sun, promise, log=(A_START,), stopped=(0, 0)):
    """It makes 80 kWh of each kWh/m², from 10 January to the end of February."""
    kwh = changed([own and own * 0.08 for own in sun], *stopped, 0)
    channels, points = {KWH: "e", "irradiance_w_m2": "s"}, {"s": {"kind": "reading"}}
    return Plant({"e": kwh, "s": sun}, None, channels, log=log, about=PV, expected=promise, points=points)


FEBRUARY = {"start": "2024-02-01", "end": "2024-03-01"}
SUN = [400 * (8 <= hour % 24 < 16) for hour in range(51 * 24)]  # 92.8 kWh/m² in February
SUNNIER = {"output_kwh": [9280] * 12, "irradiation_kwh_m2": [116] * 12}


def test_a_dull_month_is_the_weathers_and_an_outage_costs_what_that_weather_allowed():
    assert account(solar(SUN, SUNNIER), **FEBRUARY) == {"weather": 1856}
    parts = account(solar(SUN, SUNNIER, [out(864, 888)], (864, 888)), **FEBRUARY)
    assert (parts["weather"], parts["outages"]) == (1856, pytest.approx(9280 * 0.8 / 29, rel=0.01))
    yearly = SUNNIER | {"irradiation_kwh_m2": 12 * 80}
    assert account(solar(SUN, yearly), **FEBRUARY) == {"weather": -1484.8, "rest": 3340.8}  # 92.8 for 80


def test_the_weather_is_judged_though_the_logger_sleeps_but_not_with_days_lost_or_nothing_assumed():
    asleep = [own if 6 <= hour % 24 < 19 else None for hour, own in enumerate(SUN)]
    assert account(solar(asleep, SUNNIER), **FEBRUARY)["weather"] == pytest.approx(1856, abs=1)
    assert "under 90 %" in account(solar(without(SUN, 600, 720), SUNNIER), **FEBRUARY)["weather"]
    assert "no expected.irradiation_kwh_m2" in account(solar(SUN, {"output_kwh": 1e5}))["weather"]


def test_an_array_beside_an_engine_has_its_own_weather_and_one_figure_for_both_is_not_spread():
    def site(own, **keys):
        units = {"roof": array("e", expected=own and SUNNIER), "one": engine("a", expected=own and YEAR)}
        columns = {"e": [own * 0.08 for own in SUN], "s": SUN, "a": [90] * len(SUN)}
        given = {"log": [A_START], "about": ITHACA, "points": {"s": {"kind": "reading"}}}
        return Plant(columns, units, {"irradiance_w_m2": "s"}, **given, **keys)

    assert account(site(True), **FEBRUARY) == {"weather": 1856, "rest": 6960}
    assert "for each unit" in answer(site(None, expected=YEAR)).total.why


def test_a_calm_month_explains_most_of_what_another_turbine_lost_in_it():
    def made_kw(speed):  # not the generic curve
        return 100 * min(max(speed - 3.5, 0) / 8.5, 1) ** 2

    rng = random.Random(1)
    unit_mean = [rng.weibullvariate(2 / math.sqrt(math.pi), 2) for _ in range(HOURS)]
    promise = {"output_kwh": sum(made_kw(7 * own) for own in unit_mean) / HOURS * 8784, "wind_speed_m_s": 7}
    columns = {"e": [made_kw(5.5 * own) for own in unit_mean], "v": [5.5 * own / 2**0.2 for own in unit_mean]}
    wind = {"hub_height_m": 40, "anemometer_height_m": 20, "shear_exponent": 0.2}
    given = {"points": {"v": {"kind": "reading"}}, "wind": wind, "expected": promise}
    row = answer(Plant(columns, None, {KWH: "e", "wind_speed_m_s": "v"}, **given)).total
    assert row.parts["weather"].value == pytest.approx(row.shortfall_kwh, rel=0.15)
    assert resource.wind_capacity_factor(0) == 0


def test_the_sites_efficiency_is_its_units_promises_weighted_by_their_fuel():
    name = "net_electrical_efficiency_lhv_pct"
    units = {"one": engine("a", "g", expected={name: 30}), "two": engine("b", "h", expected={name: 40})}
    columns = {"a": [100] * 48, "g": [1000] * 48, "b": [300] * 48, "h": [3000] * 48}
    plant = Plant(columns, units, fuel={"lhv": 1000})
    own = answer(plant).total.efficiencies[name]
    assert (own.expected_pct, own.actual) == (37.5, plant.figures()[name])
    assert answer(plant, equipment="one").total.efficiencies[name].expected_pct == 30


@pytest.mark.parametrize("seed", range(3))
def test_planted_losses_are_found_and_months_units_and_the_report_agree(seed):
    rng = random.Random(seed)
    first, second = ([rng.uniform(97, 103) for _ in range(82 * 24)] for _ in range(2))
    stop, weak, silent = rng.randrange(480, 520), 24 * rng.randrange(35, 45), rng.randrange(1500, 1700)
    first = without(changed(first, stop, stop + 60, 0), silent, silent + 70)
    second = changed(second, weak, weak + 240, 40)
    plant = pair(first, second, log=[A_START, out(stop, stop + 60, "one")], estimate_days=0)
    found = expected(plant.data)  # with the real search for anomalies
    planted = {"outages": 6000, "low_output": 14_400, "missing_data": 7000, "rest": 0}
    assert {name: part.value for name, part in found.total.parts.items()} == pytest.approx(planted, abs=400)
    assert [row.actual_kwh for row in found.rows] == [row.total for row in plant.totals(by="month").rows]
    of_units = [expected(plant.data, equipment=name).total for name in ("one", "two")]
    for name, part in found.total.parts.items():
        for rows in (found.rows, of_units):
            assert sum(row.parts[name].value for row in rows) == pytest.approx(part.value, abs=1e-4)
    report = promised(questions.report(plant.data, Period.month("2024-03"), now_ms()))
    assert [row[2:] for row in report.account.rows[:2]] == [cells(row, planted) for row in (found.rows[2], found.total)]
    assert [row[0] for row in report.account.rows[::2]] == ["Whole site", "One", "Two"]
    assert report.card.number == f"{100 * found.rows[2].actual_kwh / 148_800:.0f}"
    assert report.sentence.startswith(f"Output was at least {report.card.number} % of what was promised.")


def test_printed_parts_add_up_and_a_missed_promise_is_not_100():
    row = answer(single(changed([99.99] * 48, 5, 6, 98), log=[out(5, 5 + 1 / 60)])).total
    assert cells(row, list(row.parts)) == ["4,800", "4,798", "99.9 %", "2", "2", "0", "0", "0"]


def test_a_site_without_a_promise_has_no_rows():
    plant = Plant({"e": [100] * 48}, channels={KWH: "e"})
    assert (answer(plant).rows, answer(plant).total) == ([], None)
    assert promised(questions.report(plant.data, Period.month("2024-01"), now_ms())) is None


@pytest.mark.parametrize(
    ("promise", "message"),
    [
        ({"output_kwh": [1] * 11}, r"expected.output_kwh: expected twelve values .* not 11"),
        ({"output_kwh": [1] * 11 + [-1]}, r"output_kwh\[11\]: expected a month's kWh"),
        ({"output_kwh": "1,200 MWh"}, "no unit or separators"),
        ({"output_kwh": [0] * 12}, "all twelve months are zero"),
        ({"irradiation_kwh_m2": 4.2}, "a year's kWh/m², from 200"),
        ({"net_chp_efficiency_lhv_pct": 0.8}, "a percentage"),
        ({"net_chp_efficiency_lhv_pct": 30, "net_electrical_efficiency_lhv_pct": 35}, "cannot be below"),
    ],
)
def test_a_promise_that_cannot_be_meant_is_refused_with_its_place(promise, message):
    with pytest.raises(InvalidInputError, match=message):
        single([0], promise)
