"""The figures of plants with several units, a battery or a chiller. The right values are worked by hand."""

import pytest
from pytest import approx

from tests.plants.builders import KWH, Plant, array, battery, engine, sunshine, unit

GAS = {"fuel": {"lhv": 1000, "hhv": 1100}}
CF_FOR_40_PCT = 853  # at 100 kW
NET_PCT = "net_electrical_efficiency_lhv_pct"


def hybrid(**keys):
    columns = {"a": [100] * 48, "gas": [CF_FOR_40_PCT] * 48, "pv": sunshine(2)}
    return Plant(columns, {"engine": engine("a", "gas"), "roof": array("pv")}, **GAS | keys)


def test_an_array_beside_an_engine_changes_no_efficiency():
    plant = hybrid()
    assert plant.figure(NET_PCT) == plant.figure(NET_PCT, "engine") == 40
    assert set(plant.run().hours("electrical_efficiency_pct")) == {(40, 3)}
    assert plant.figure("net_energy_kwh") == approx(4800 + sum(sunshine(2)))


def test_the_yield_is_the_arrays_alone():
    assert hybrid().figure("solar_yield_kwh_per_kw") == approx(sum(sunshine(2)) / 100)


def test_with_one_meter_for_an_engine_and_an_array_the_efficiency_is_null():
    movers = [{"technology": "internal-combustion-engine"}, {"technology": "solar-pv"}]
    plant = Plant(
        {"a": [120], "gas": [CF_FOR_40_PCT]},
        None,
        {KWH: "a", "generator_fuel_cf": "gas"},
        about={"prime_movers": movers},
        **GAS,
    )
    assert "meter" in plant.figure(NET_PCT)


def test_the_sites_parasitic_load_counts_while_a_unit_that_burns_fuel_runs():
    columns = {"a": [100] * 12 + [0] * 12, "pv": [10] * 24}
    plant = Plant(columns, {"engine": engine("a"), "roof": array("pv")}, metering="gross", parasitic_kw=5)
    assert plant.figure("net_energy_kwh") == 1200 + 240 - 12 * 5


def test_each_unit_has_its_own_metering():
    units = {"one": engine("a", metering="gross", parasitic_kw=4), "two": engine("a", parasitic_kw=6)}
    plant = Plant({"a": [100] * 10}, units)
    assert [plant.figure(name) for name in ("net_energy_kwh", "gross_energy_kwh")] == [1960, 2060]


def test_the_capacity_factor_is_over_the_rating_in_service():
    units = {"one": engine("a"), "two": engine("b", since="2024-01-11")}
    plant = Plant({"a": [100] * 48, "b": [None] * 24 + [100] * 24}, units)
    assert plant.figure("capacity_factor") == plant.figure("capacity_factor", "two") == 0.5


def test_availability_is_weighted_by_rating():
    units = {"big": engine("a", rated_kw=300), "small": engine("b", rated_kw=100)}
    log = [("start", "2024-01-10"), ("forced-outage", "2024-01-10", "2024-01-11", "small")]
    plant = Plant({"a": [100] * 48, "b": [0] * 24 + [50] * 24}, units, log=log)
    assert [plant.figure("availability_pct", name) for name in ("big", "small", None)] == [100, 50, 87.5]


def test_gas_in_therms_is_on_the_higher_heating_value():
    channels = {KWH: "a", "generator_fuel_hhv_mbtu": "therms * 100", "useful_heat_mbtu": "heat"}
    plant = Plant({"a": [100], "therms": [11], "heat": [276.8]}, None, channels, **GAS)
    assert plant.figure("net_chp_efficiency_lhv_pct") == approx(61.8)
    assert plant.figure("net_chp_efficiency_hhv_pct") == approx(61.8 / 1.1, abs=1e-4)


def shaving(sign=1):
    """A load of 100 kW with an evening peak of 150. The battery takes 100 kWh at noon, and gives 90 in the peak."""
    pv = sunshine(2)
    load = [150 if hour % 24 in (18, 19) else 100 for hour in range(48)]
    flow = [{11: -50, 12: -50, 18: 45, 19: 45}.get(hour % 24, 0) for hour in range(48)]
    grid = [kwh - sun - given for kwh, sun, given in zip(load, pv, flow, strict=True)]
    columns = {"pv": pv, "p": [sign * kwh for kwh in flow], "grid": grid}
    return Plant(columns, {"roof": array("pv"), "store": battery("p")}, {"purchased_kwh": "grid"})


def test_a_battery_is_no_generator_and_no_load():
    plant = shaving()
    assert plant.figure("net_energy_kwh") == approx(sum(sunshine(2)))
    assert plant.figure("site_load_kwh") == approx(48 * 100 + 4 * 50)
    assert {kwh for kwh, _ in plant.run().hours("facility_kwh")} == {100, 150}


def test_the_sites_peak_is_that_of_its_load_and_not_of_the_batterys_charging():
    assert max(kw for kw, _ in shaving().run().hours("facility_peak_kw")) == 150


def test_a_batterys_figures():
    names = ("battery_charged_kwh", "battery_discharged_kwh", "round_trip_efficiency_pct", "battery_cycles")
    assert [shaving().figure(name) for name in names] == [200, 180, 90, 0.9]


def test_a_round_trip_over_100_pct_is_null_and_names_the_sign():
    assert "sign" in shaving(sign=-1).figure("round_trip_efficiency_pct")


def test_a_batterys_losses_count_against_the_site():
    saved_lb = shaving().figure("co2_saved_lb")
    without = Plant({"pv": sunshine(2)}, {"roof": array("pv")}).figure("co2_saved_lb")
    assert saved_lb / without == approx(1 - 20 / sum(sunshine(2)))


def chiller(**channels):
    heats = {"useful_heat_mbtu": "heat", "chiller_heat_mbtu": "driving", "cooling_ton_h": "cold"} | channels
    columns = {"a": [100], "gas": [1000], "heat": [500], "driving": [400], "cold": [20]}
    displaced = {"grid_co2_lb_per_mwh": 1000, "boiler_efficiency": 0.8, "chiller_kw_per_ton": 0.6}
    displaced |= {"boiler_co2_lb_per_mmbtu": 120, "fuel_co2_lb_per_mmbtu": 120}
    heats = {name: formula for name, formula in heats.items() if formula}
    return Plant(columns, {"engine": engine("a", "gas")}, heats, displaced=displaced, **GAS)


def test_cooling_displaces_an_electric_chiller_and_only_the_other_heat_a_boiler():
    grid_lb, boiler_lb, burned_lb = 100 + 20 * 0.6, 0.1 / 0.8 * 120, 1.1 * 120
    assert (
        chiller().figure("co2_saved_lb") == approx(grid_lb + boiler_lb - burned_lb) and burned_lb > grid_lb + boiler_lb
    )
    assert chiller().figure("chiller_cop") == 0.6


@pytest.mark.parametrize("lacking", ["chiller_heat_mbtu", "cooling_ton_h"])
def test_heat_that_may_have_driven_a_chiller_earns_no_credit_by_guess(lacking):
    assert lacking in chiller(**{lacking: None}).figure("co2_saved_lb")


def test_a_gross_meter_gives_one_load():
    channels = {KWH: "a", "purchased_kwh": "grid"}
    plant = Plant({"a": [100], "grid": [50]}, None, channels, metering="gross", parasitic_kw=10)
    assert (plant.figure("site_load_kwh"), plant.run().hours("facility_kwh")) == (140, [(140, 3)])


def test_a_unit_without_a_meter_of_its_own_has_null_figures_with_the_reason():
    plant = Plant({"a": [100]}, {name: unit("microturbine", {}) for name in ("one", "two")}, {KWH: "a"})
    assert (plant.figure("net_energy_kwh"), "one" in plant.figure("net_energy_kwh", "one")) == (100, True)
