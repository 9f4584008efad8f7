"""Each model against a case that has a closed form, the conservation of energy, and a finer step."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dgmon.analysis.simulation.params import RunQuestion
from dgmon.analysis.simulation.running import run
from dgmon.analysis.simulation.solar_thermal import pass_air
from tests.research.builders import GAP, source
from tests.simulation.builders import ENGINE, SPACE, STORES, WATER, simulated, system, weather

MBTU = 3.412
KWH_GAL_F = 3.785 * 4.18 / 3600 / 1.8
FEW = settings(max_examples=15, deadline=None, database=None, derandomize=True)
seeds = st.integers(0, 10**6)


def steady(hours, w_m2=0.0, ambient_f=50.0, **others):
    return {
        name: [value] * hours for name, value in (others | {"irradiance_w_m2": w_m2, "ambient_f": ambient_f}).items()
    }


def test_a_collector_follows_its_efficiency_line_and_its_pump_stops_at_a_loss():
    field = {"kind": "collector", "area_m2": 10, "intercept": 0.7, "loss_w_m2_k": 4, "pump_kw": 0.1}
    got = simulated(field, irradiance_w_m2=[800, 200, 0], ambient_f=[50, 50, 90], collector_inlet_f=[122, 122, 60])
    assert got["solar_heat_mbtu"] == pytest.approx([10 * (0.7 * 800 - 4 * 40) / 1000 * MBTU, 0, 0])
    assert got["purchased_kwh"] == pytest.approx([0.1, 0, 0])


@FEW
@given(seeds, st.floats(0.1, 1), st.floats(0.5, 10), st.floats(0, 30))
def test_a_collector_gives_what_it_absorbs_less_what_it_loses_and_keeps(seed, intercept, loss, capacity):
    field = {"kind": "collector", "area_m2": 1, "intercept": intercept, "loss_w_m2_k": loss}
    given_ = weather(1, seed) | {"collector_inlet_f": 70 + 1.8 * np.arange(24)}
    heat_w = simulated(field | {"capacity_kj_m2_k": capacity}, **given_)["solar_heat_mbtu"] / MBTU * 1000
    lost_w = loss * (given_["collector_inlet_f"] - given_["ambient_f"]) / 1.8 + capacity / 3.6
    assert heat_w == pytest.approx((intercept * given_["irradiance_w_m2"] - lost_w).clip(0), abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "kwh_k"),
    [
        (WATER | {"draw_gal_day": 0}, 80 * KWH_GAL_F * 1.8),
        (SPACE | {"storage_kg": 2000, "gains_kw": 99}, 2000 * 4.18 / 3600),
    ],
)
def test_an_idle_tank_warms_and_cools_exponentially(keys, kwh_k):
    hours = np.arange(1, 7)
    warmed = simulated(keys | {"start_f": 60, "storage_loss_w_k": 0}, **steady(6, 500))["storage_f"]
    stagnation_f = 50 + 1.8 * 0.7 * 500 / 4
    assert warmed == pytest.approx(
        stagnation_f - (stagnation_f - 60) * np.exp(-keys["area_m2"] * 0.004 * hours / kwh_k)
    )
    cooled = simulated(keys | {"start_f": 168, "storage_loss_w_k": 30}, **steady(6))["storage_f"]
    assert cooled == pytest.approx(68 + 100 * np.exp(-0.03 * hours / kwh_k))


def test_a_draw_dilutes_a_lukewarm_tank_and_the_back_up_gives_the_rest():
    keys = WATER | {"start_f": 105, "storage_loss_w_k": 0, "backup_loss_w_k": 0, "backup_kw": 9}
    got = simulated(keys, **steady(1, hot_water_gal=40))
    assert got["storage_f"] == pytest.approx(55 + 50 * np.exp(-0.5))
    assert got["purchased_without_kwh"] == pytest.approx(40 * 70 * KWH_GAL_F)
    assert got["purchased_kwh"] == pytest.approx((40 * 70 - 80 * 50 * (1 - np.exp(-0.5))) * KWH_GAL_F)


def test_a_small_element_makes_up_a_large_draw_in_later_hours():
    keys = WATER | {"area_m2": 0, "start_f": 55, "room_f": 55, "backup_loss_w_k": 0, "backup_kw": 3}
    got = simulated(keys, **steady(4) | {"hot_water_gal": [40, 0, 0, 0]})
    assert got["purchased_kwh"] == pytest.approx([3, 3, 40 * 70 * KWH_GAL_F - 6, 0])


@FEW
@given(seeds, st.floats(0, 40), st.floats(1, 300), st.floats(0, 400), st.floats(0, 50), st.floats(0.5, 6))
def test_a_water_heater_conserves_energy(seed, area, tank_gal, draw, loss, element):
    keys = WATER | {"area_m2": area, "tank_gal": tank_gal, "draw_gal_day": draw, "storage_loss_w_k": loss}
    got = simulated(keys | {"start_f": 90, "backup_kw": element}, seed, **weather(2, seed))
    kwh = {name.removesuffix("_mbtu"): values.cumsum() / MBTU for name, values in got.items()}
    stored = (got["storage_f"] - 90) * tank_gal * KWH_GAL_F
    assert kwh["solar_heat"] - kwh["solar_used"] - kwh["storage_loss"] == pytest.approx(stored, abs=1e-6)
    lacking = kwh["heat_demand"] + kwh["backup_loss"] - kwh["solar_used"] - kwh["auxiliary_heat"] - kwh["unmet_heat"]
    assert -1e-6 <= lacking.min() <= lacking.max() <= 50 * 70 * KWH_GAL_F + 1e-6  # what the back-up's own tank holds
    assert 55 - 1e-6 <= got["storage_f"].min() <= got["storage_f"].max() <= 190 + 1e-6


def test_without_sun_a_building_buys_its_loss_less_its_gains():
    got = simulated(SPACE | {"building_loss_w_k": 300, "gains_kw": 1, "backup_cop": 2}, **steady(2, ambient_f=32))
    assert got["purchased_kwh"] == pytest.approx([(0.3 * 20 - 1) / 2] * 2)


def test_a_melted_store_holds_its_temperature_until_its_latent_heat_is_spent():
    keys = SPACE | {"storage": "phase-change", "storage_kg": 360, "start_f": 90.001, "storage_loss_w_k": 0}
    got = simulated(keys | {"gains_kw": 0, "delivery_w_k": 1000}, **steady(12))  # 25 kWh, drawn at 2.5 kW
    assert got["storage_f"][:9] == pytest.approx([90] * 9)
    assert got["purchased_kwh"][:8] == pytest.approx([0] * 8)
    assert got["storage_f"][-1] < 80


def test_a_rock_beds_outlet_is_that_of_mixed_layers_in_series():
    layers_f, steps = np.zeros((5, 1)), 2000
    for _ in range(steps):
        changes_f, outlet_f = pass_air(layers_f, 1.0, 4 / steps)
        layers_f += changes_f
    assert outlet_f[0] == pytest.approx(1 - np.exp(-4) * (1 + 4 + 8 + 32 / 3 + 32 / 3), abs=0.002)


@FEW
@given(seeds, st.sampled_from(STORES), st.floats(0, 80), st.floats(20, 20_000), st.floats(0, 50))
def test_a_space_heater_conserves_energy(seed, storage, area, kg, loss):
    keys = SPACE | {"storage": storage, "area_m2": area, "storage_kg": kg, "storage_loss_w_k": loss, "start_f": 80}
    got = simulated(keys, **weather(2, seed))
    kept = (got["solar_heat_mbtu"] - got["solar_used_mbtu"] - got["storage_loss_mbtu"]).cumsum() / MBTU
    sensible = (got["storage_f"] - 80) * kg * dict(zip(STORES, (4.18, 0.88, 2.5), strict=True))[storage] / 3600 / 1.8
    latent = kg * 250 / 3600 * (storage == "phase-change")
    assert np.all(kept - sensible >= latent * (got["storage_f"] > 90 + 1e-9) - 1e-6)
    assert np.all(kept - sensible <= latent * (got["storage_f"] >= 90 - 1e-9) + 1e-6)
    assert got["solar_used_mbtu"] + got["auxiliary_heat_mbtu"] == pytest.approx(got["heat_demand_mbtu"])


@pytest.mark.parametrize("keys", [WATER, *(SPACE | {"storage": storage} for storage in STORES)])
def test_halving_the_step_changes_little(keys):
    coarse, fine = (simulated(keys | {"steps_per_hour": steps}, **weather(14)) for steps in (1, 2))
    without = coarse["purchased_without_kwh"]
    assert 0 < abs(coarse["purchased_kwh"].sum() - fine["purchased_kwh"].sum()) < 0.01 * without.sum()
    assert coarse["purchased_kwh"].max() == pytest.approx(fine["purchased_kwh"].max(), abs=0.02 * without.max())


def test_a_turbine_takes_its_share_of_the_wind_at_the_hub_between_cut_in_and_cut_out():
    keys = {"kind": "wind-turbine", "rated_kw": 100, "rotor_diameter_m": 20, "power_coefficient": 0.4}
    keys |= {"hub_height_m": 40, "anemometer_height_m": 10, "shear_exponent": 0.5}
    got = simulated(keys, wind_speed_m_s=[1.4, 4, 10, 12.6], ambient_f=[32] * 4, air_pressure_kpa=[90] * 4)
    density = 90 * 28.96 / (8.314 * 273.15)
    assert got["generator_kwh"] == pytest.approx([0, 0.4 * density * np.pi * 100 * 8**3 / 2000, 100, 0])


def test_a_loggers_code_for_no_value_is_no_air_temperature():
    keys = {
        "kind": "wind-turbine",
        "rated_kw": 100,
        "power_curve": [{"speed_m_s": 4, "kw": 0}, {"speed_m_s": 12, "kw": 80}],
    }
    got = simulated(keys, wind_speed_m_s=[8, 8, -9999], ambient_f=[59, -9999, 59])
    assert got["generator_kwh"] == pytest.approx([40, 40, GAP], rel=1e-3, nan_ok=True)


@FEW
@given(seeds, st.floats(0.05, 0.59), st.floats(1, 150), st.integers(1, 4))
def test_a_turbine_never_takes_more_than_the_wind_can_give(seed, coefficient, diameter, units):
    keys = {"kind": "wind-turbine", "rated_kw": 500, "units": units, "forced_outage_rate": 0.2}
    speeds, load = np.random.default_rng(seed).uniform(0, 30, (2, 24))
    keys |= {"rotor_diameter_m": diameter, "power_coefficient": coefficient}
    got = simulated(keys, seed, wind_speed_m_s=speeds, facility_kwh=load)
    assert np.all(got["generator_kwh"] <= units * 16 / 27 * 1.225 * np.pi / 4 * diameter**2 * speeds**3 / 2000)
    assert got["generator_kwh"] + got["purchased_kwh"] == pytest.approx(load)


def test_an_engine_follows_heat_down_to_its_lowest_load():
    heat_mbtu = np.array([60, 115, 200]) * MBTU
    got = simulated(ENGINE | {"control": "follow-heat", "lhv": 600}, facility_kwh=[80] * 3, heat_demand_mbtu=heat_mbtu)
    assert got["purchased_kwh"] == pytest.approx([80, 5, -20])
    assert got["generator_fuel_cf"] == pytest.approx(np.array([0, 800, 1000]) / 3 * 3412 / 600)
    assert got["boiler_fuel_mbtu"] == pytest.approx(np.array([60, 0, 60]) / 0.8 * MBTU)


def test_an_engine_that_is_too_large_ever_to_run_says_so():
    def notes(load_kw):
        given = source(facility_kwh=load_kw)
        return " ".join(run(system(ENGINE, control="follow-power"), given, RunQuestion()).summary.notes)

    assert "never runs" in notes([10, 49]) and "never runs" not in notes([10, 50])


def test_the_fewest_units_share_a_load_and_none_exports():
    keys = ENGINE | {"control": "follow-power", "units": 3}
    got = simulated(keys, facility_kwh=[40, 100, 150, 500, GAP])
    assert got["generator_kwh"] == pytest.approx([0, 100, 150, 300, GAP], nan_ok=True)
    assert got["generator_fuel_mbtu"][:4] / MBTU == pytest.approx([0, 1000 / 3, 1600 / 3, 1000])


def test_an_engine_takes_the_place_of_the_sites_own_generator():
    got = simulated(ENGINE, generator_kwh=[30, 0], purchased_kwh=[120, 90])
    assert (got["purchased_without_kwh"].tolist(), got["purchased_kwh"].tolist()) == ([150, 90], [50, -10])


def test_heating_that_the_meter_holds_is_not_added_again():
    keys = SPACE | {"building_loss_w_k": 300, "gains_kw": 1, "start_f": 150}
    added, held = (simulated(keys | {"in_facility_load": flag}, **steady(1, 0, 32, facility_kwh=7)) for flag in (0, 1))
    assert [
        one[name][0] for one in (added, held) for name in ("purchased_without_kwh", "purchased_kwh")
    ] == pytest.approx([12, 7, 7, 2])


@FEW
@given(seeds, st.sampled_from(["base-load", "follow-power", "follow-heat"]), st.integers(1, 4), st.floats(0, 1))
def test_cogeneration_conserves_energy(seed, control, units, recovery):
    keys = ENGINE | {"control": control, "units": units, "heat_recovery": recovery, "forced_outage_rate": 0.2}
    load, heat = np.random.default_rng(seed).uniform(0, 500, (2, 24))
    got = simulated(keys | {"boiler_kw": 60, "repair_h": 2}, seed, facility_kwh=load, heat_demand_mbtu=heat)
    waste = got["generator_fuel_mbtu"] - got["generator_kwh"] * MBTU
    assert got["useful_heat_mbtu"] + got["unused_heat_mbtu"] == pytest.approx(waste * recovery, abs=1e-6)
    assert got["useful_heat_mbtu"] + got["auxiliary_heat_mbtu"] + got["unmet_heat_mbtu"] == pytest.approx(heat)
    assert got["generator_kwh"] + got["purchased_kwh"] == pytest.approx(load)
    assert min(values.min() for name, values in got.items() if name != "purchased_kwh") >= 0
