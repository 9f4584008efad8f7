import numpy as np
import pytest

from dgmon.analysis.simulation.calibration import calibrate
from dgmon.analysis.simulation.loading import as_yaml, load_system
from dgmon.analysis.simulation.params import CalibrationQuestion, RunQuestion
from dgmon.analysis.simulation.running import run
from dgmon.analysis.simulation.validation import errors_pct
from dgmon.core.errors import InvalidInputError
from tests.research.builders import source
from tests.simulation.builders import ENGINE, SPACE, WATER, simulated, system, weather

FIELD = {"kind": "collector", "area_m2": 50}
LINE = {"intercept": 0.6, "loss_w_m2_k": 5.5}


def fitted(keys, **values):
    return calibrate(system(keys), source(**values), CalibrationQuestion())


def field_hours():
    values = weather(8) | {"collector_inlet_f": np.random.default_rng(1).uniform(60, 130, 192)}
    return values | {"solar_heat_mbtu": simulated(FIELD | LINE, **values)["solar_heat_mbtu"]}


def test_bias_and_scatter_are_shares_of_the_mean_measured():
    assert errors_pct(np.array([13.0, 9.0]), np.array([10.0, 10.0])) == pytest.approx((10, 100 * 5**0.5 / 10))


def test_a_collectors_line_is_found_again_from_level_3_hours_alone():
    values, levels = field_hours(), np.full(192, 3)
    values["solar_heat_mbtu"][8:16], levels[8:16] = 999, 2
    done = fitted(FIELD, levels={"solar_heat_mbtu": levels}, **values)
    assert (done.system.intercept, done.system.loss_w_m2_k) == pytest.approx((0.6, 5.5), rel=0.01)
    assert done.summary.validation.status == "validated"
    assert load_system(as_yaml(done.system).encode()) == done.system


def test_what_the_file_gives_is_kept():
    done = fitted(FIELD | {"loss_w_m2_k": 3}, **field_hours())
    assert (done.system.loss_w_m2_k, "intercept" in done.summary.fitted) == (3, True)


def test_held_back_hours_test_the_model_and_do_not_shape_it():
    values = field_hours()
    values["solar_heat_mbtu"][np.arange(192) // 24 % 4 == 3] *= 0.8
    done = fitted(FIELD, **values)
    assert done.system.intercept == pytest.approx(0.6, rel=0.01)
    assert done.summary.validation.status == "failed"
    assert done.summary.validation.scores[0].nmbe_pct == pytest.approx(25, abs=0.5)


def test_a_run_says_how_far_its_model_can_be_believed():
    values = field_hours()
    tested = fitted(FIELD, **values).system
    made_up = calibrate(system(FIELD), source(keys={"synthetic": True}, **values), CalibrationQuestion()).system
    hot = source(**values | {"collector_inlet_f": [200] * 5 + [100] * 187})
    found = [
        run(one, hot, RunQuestion()).summary for one in (tested, tested.changed(area_m2=9), made_up, system(FIELD))
    ]
    assert [one.validation.status for one in found] == ["validated", "changed", "not validated", "not validated"]
    assert found[0].validation.hours_outside["collector_inlet_f"] == 5
    assert any("In 5 hours, collector_inlet_f lies outside" in note for note in found[0].notes)


@pytest.mark.parametrize(
    ("keys", "truth", "metered", "parts"),
    [
        (
            WATER,
            {"storage_loss_w_k": 5, "backup_loss_w_k": 3},
            ("hot_water_gal",),
            ["collector and storage", "whole system"],
        ),
        (
            SPACE,
            {"building_loss_w_k": 400, "gains_kw": 1},
            ("heat_demand_mbtu", "collector_inlet_f"),
            ["building", "collector", "collector and storage", "whole system"],
        ),
    ],
)
def test_a_heater_is_found_again_part_by_part(keys, truth, metered, parts):
    values = weather(8)
    plant = simulated(keys | LINE | truth, 3, **values)
    done = fitted(
        keys, **values, **{name: plant[name] for name in ("solar_heat_mbtu", "auxiliary_heat_mbtu", *metered)}
    )
    assert {name: getattr(done.system, name) for name in LINE | truth} == pytest.approx(LINE | truth, rel=0.03)
    assert [score.part for score in done.summary.validation.scores if score.cv_rmse_pct < 3] == parts


def test_a_heater_whose_back_up_is_not_metered_is_not_validated_as_a_whole():
    values = weather(4)
    given = WATER | LINE | {"storage_loss_w_k": 2, "draw_gal_day": 50, "draw_profile": [1] * 24}
    found = fitted(given, **values, solar_heat_mbtu=simulated(given, **values)["solar_heat_mbtu"]).summary.validation
    assert (found.status, [score.passes for score in found.scores]) == ("not validated", [True])


def test_a_turbines_stops_lower_its_availability_and_not_its_curve():
    speed = np.random.default_rng(0).weibull(2, 1500) * 8
    kw = np.interp(speed, [3, 11], [0, 900]) * (np.arange(1500) % 20 > 0)
    done = fitted({"kind": "wind-turbine", "rated_kw": 900}, wind_speed_m_s=speed, generator_kwh=kw)
    assert done.system.availability == pytest.approx(0.95, abs=0.015)
    got = run(done.system.changed(availability=1), source(wind_speed_m_s=[2, 7, 14]), RunQuestion()).hours.channels
    assert got["generator_kwh"] == pytest.approx([0, 450, 900], abs=5)


@pytest.mark.parametrize(("lowest_kw", "first_load"), [(110, 0.5), (20, 0.7)])
def test_an_engines_fuel_heat_lowest_load_and_outages_are_found_again(lowest_kw, first_load):
    truth = {
        "rated_kw": 150,
        "control": "follow-power",
        "heat_recovery": 0.45,
        "forced_outage_rate": 0.1,
        "repair_h": 3,
    }
    truth["part_load"] = [{"load": 0.7, "efficiency": 0.7 / 2.4}, {"load": 1, "efficiency": 1 / 3}]
    load = np.random.default_rng(0).uniform(lowest_kw, 170, 1200)
    plant = simulated(ENGINE | truth | {"lhv": 600}, facility_kwh=load, heat_demand_mbtu=[200] * 1200)
    metered = ("generator_kwh", "purchased_kwh", "generator_fuel_cf", "useful_heat_mbtu", "unused_heat_mbtu")
    keys = {"kind": "cogeneration", "rated_kw": 150, "control": "follow-power", "lhv": 600}
    found = fitted(keys, **{name: plant[name] for name in metered}).system
    assert (found.part_load[0].load, found.part_load[0].efficiency) == pytest.approx(
        (first_load, first_load / (1 + 2 * first_load)), rel=0.01
    )
    assert (found.part_load[-1].efficiency, found.heat_recovery) == pytest.approx((1 / 3, 0.45), rel=0.01)
    assert (found.forced_outage_rate, found.repair_h) == pytest.approx((0.1, 3), rel=0.4)


@pytest.mark.parametrize(
    ("keys", "values", "message"),
    [
        (FIELD | {"inlet_f": 90}, weather(2), 'no channel "solar_heat_mbtu"'),
        (ENGINE, {"generator_kwh": [90] * 10}, "only 10 hours"),
        (ENGINE, {"generator_kwh": [190] * 50}, "rated_kw: the plant gave 190 kW"),
    ],
)
def test_hours_that_cannot_calibrate_say_why(keys, values, message):
    with pytest.raises(InvalidInputError, match=message):
        fitted(keys, **values)
