"""Faults that only a plant can have: one unit among its siblings, an idle battery, and output at night."""

from datetime import date, datetime, timedelta

import pytest

from dgmon.analysis import questions
from dgmon.hourly.reading.files import read_file
from tests.method.builders import at, site
from tests.plants.builders import ITHACA, KWH, Plant, array, battery, engine, sunshine, wandering

DAYS = 150
HOURS = 24 * DAYS
FROM_DAY_100 = date(2024, 1, 10) + timedelta(days=100)


def found(plant):
    return [(anomaly.kind, anomaly.channel, anomaly.start) for anomaly in plant.anomalies()]


def engines(factor):
    """Four that share a load, of which the third gives `factor` of its share from day 100."""
    load = wandering(1, HOURS)
    columns = {
        name: [kwh * (1 + noise / 5000) for kwh, noise in zip(load, wandering(name, HOURS), strict=True)]
        for name in "abcd"
    }
    columns["c"] = [kwh * (factor if hour >= 2400 else 1) for hour, kwh in enumerate(columns["c"])]
    return Plant(columns, {f"engine_{name}": engine(name) for name in "abcd"})


def test_a_unit_is_held_against_its_siblings():
    assert found(engines(1)) == []
    (anomaly,) = engines(0.8).anomalies()
    assert (anomaly.suspects[0], anomaly.start) == ("engine_c.generator_kwh", FROM_DAY_100)


@pytest.mark.parametrize(
    ("idle_days", "anomalies"), [(0, []), (30, [("output-low", "store.battery_discharge_kwh", FROM_DAY_100)])]
)
def test_a_battery_that_has_stopped_cycling_is_found(idle_days, anomalies):
    flow = [{12: -50, 18: 45}.get(hour % 24, 0) * (not 100 <= hour // 24 < 100 + idle_days) for hour in range(HOURS)]
    assert found(Plant({"a": [100] * HOURS, "p": flow}, {"engine": engine("a"), "store": battery("p")})) == anomalies


def at_night(kwh):
    """Ten clear days, with output in some hours of the fifth night."""
    pv = sunshine(10)
    pv[120:124] = kwh
    return pv


def test_output_in_deep_night_beside_a_normal_day_is_flagged_and_estimated_as_zero():
    plant = Plant({"pv": at_night([20] * 4)}, {"roof": array("pv")}, about=ITHACA)
    assert [(level, start, end) for _, level, start, end in plant.run().reasons("roof.generator_kwh")] == [
        (1, 7200, 7440)
    ]
    assert (plant.total().total, plant.total().hours_missing) == (pytest.approx(sum(sunshine(10))), 0)


@pytest.mark.parametrize(
    ("pv", "movers"),
    [
        (sunshine(11)[12:252], []),
        (at_night([0, 55, 0, 0]), []),
        (at_night([20] * 4), [{"technology": "battery"}]),
    ],
    ids=["the whole day has moved", "an amount catches up", "the meter carries a battery"],
)
def test_real_energy_at_night_is_kept(pv, movers):
    about = ITHACA | {"prime_movers": [{"technology": "solar-pv"}, *movers]}
    assert Plant({"pv": pv}, None, {KWH: "pv"}, about=about).total().measured == pytest.approx(sum(pv))


@pytest.mark.parametrize(("second", "status"), [(lambda row: row + 1, "rejected"), (lambda row: row, "processed")])
def test_a_file_with_several_different_rows_for_each_stamp_is_refused(second, status):
    stamps = [datetime(2024, 1, 10) + timedelta(minutes=15 * row) for row in range(40)]
    rows = "".join(f"{stamp},{row}\n{stamp},{second(row)}\n" for row, stamp in enumerate(stamps))
    receipt = read_file("a.csv", f"time,a\n{rows}".encode(), site({"a": {}}, {KWH: "a"}), at(9999)).receipt
    assert (receipt.status, "long" in receipt.model_dump_json()) == (status, status == "rejected")


@pytest.mark.parametrize(("hours", "is_kept"), [(range(120, 124), True), (range(138, 142), False)])
def test_a_metered_battery_explains_output_at_night_only_in_the_hours_in_which_it_discharges(hours, is_kept):
    flow = [20 * (hour in hours) for hour in range(240)]
    plant = Plant({"pv": at_night([20] * 4), "p": flow}, {"roof": array("pv"), "store": battery("p")}, about=ITHACA)
    assert plant.total().total == pytest.approx(sum(sunshine(10)) + 80 * is_kept)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_reversed_battery_fails_commissioning_and_spoils_no_figure(sign):
    flow = [sign * {12: -50, 13: -50, 18: 45, 19: 45}.get(hour % 24, 0) for hour in range(720)]
    columns = {"a": [100] * 720, "p": flow, "grid": [60] * 720}
    plant = Plant(columns, {"engine": engine("a"), "store": battery("p")}, {"purchased_kwh": "grid"})
    checks = questions.commissioning(plant.data, plant.data.span).checks
    assert [check.status for check in checks if "round trip" in check.subject] == ["passed" if sign > 0 else "failed"]
    assert isinstance(plant.figure("site_load_kwh"), str) == (sign < 0)
