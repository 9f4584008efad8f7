import pytest
from pytest import approx

from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from dgmon.core.periods import Period
from dgmon.hourly.local import LocalSite
from dgmon.hourly.processing import read_paths
from tests.performance.builders import figures_of, plan_of

GAS = {"fuel": {"lhv": 900, "hhv": 1000}}


def test_equation_1_net_electrical_efficiency():
    # 1,200 cf hold 1,080 MBtu at 900 Btu/cf, and 1,200 at 1,000. 100 kWh are 341.2 MBtu.
    # 341.2 / 1,080 = 31.593 %, and 341.2 / 1,200 = 28.433 %.
    found = figures_of(GAS, generator_kwh=[100], generator_fuel_cf=[1200])
    assert found["net_electrical_efficiency_lhv_pct"].value == approx(31.593, abs=1e-3)
    assert found["net_electrical_efficiency_hhv_pct"].value == approx(28.433, abs=1e-3)


def test_equation_2_gross_electrical_efficiency():
    # 100 kWh net and 8 kWh parasitic are 108 kWh gross: 368.496 / 1,080 = 34.12 %, and / 1,200 = 30.708 %.
    found = figures_of(GAS, generator_kwh=[100], parasitic_kwh=[8], generator_fuel_cf=[1200])
    assert found["gross_electrical_efficiency_lhv_pct"].value == approx(34.12)
    assert found["gross_electrical_efficiency_hhv_pct"].value == approx(30.708)


def test_equations_3_and_4_parasitic_load_is_gross_less_net():
    # 8 + 6 = 14 kWh in 2 hours are 7 kW. 190 kWh gross less 14 are 176 net. The meter goes before the setting.
    found = figures_of({"metering": "gross", "parasitic_kw": 50}, generator_kwh=[100, 90], parasitic_kwh=[8, 6])
    names = ("mean_parasitic_kw", "parasitic_kwh", "gross_energy_kwh", "net_energy_kwh")
    assert [found[name].value for name in names] == [7, 14, 190, 176]


def test_a_parasitic_load_that_was_measured_once_counts_only_while_the_plant_runs():
    settings = {"metering": "gross", "parasitic_kw": 10}
    assert figures_of(settings, generator_kwh=[100, 0, 50])["net_energy_kwh"].value == 150 - 20
    assert figures_of(settings, generator_kwh=[100, 0, 50], runtime_h=[1, 0, 0.5])["net_energy_kwh"].value == 150 - 15


def test_equation_5_heat_from_flow_and_temperatures_with_a_fluid_that_changes(tmp_path):
    # Water: 20 °F x 1.0 Btu/lb °F x 1,200 gal/h x 8.3 lb/gal / 1,000 = 199.2 MBtu in the first hour.
    # Glycol: 20 x 0.9 x 1,200 x 8.6 / 1,000 = 185.76 MBtu in the second.
    formula = "(outlet - inlet) * specific_heat * flow * density / 1000 * hours"
    time = {"column": "time", "clock": "standard", "marks": "start"}
    points = {name: {"column": name} for name in ("flow", "inlet", "outlet")}
    plan = plan_of(
        sources={"loop": {"interval_minutes": 60, "time": time, "points": points}},
        channels={"useful_heat_mbtu": {"value": formula}},
        constants={"specific_heat": 1.0, "density": 8.3},
        changes=[{"since": "2024-07-01T01:00", "constants": {"specific_heat": 0.9, "density": 8.6}}],
    )
    path = tmp_path / "loop.csv"
    path.write_text("time,flow,inlet,outlet\n2024-07-01 00:00,1200,160,180\n2024-07-01 01:00,1200,160,180\n")
    inputs = questions.report(
        LocalData(LocalSite(plan, read_paths([path], plan, 2 * 10**12))), Period.month("2024-07"), 2 * 10**12
    )
    assert inputs.figures["heat_used_mbtu"].value == approx(199.2 + 185.76)


@pytest.mark.parametrize("unmetered", ["recovered_heat_mbtu", "unused_heat_mbtu", "useful_heat_mbtu"])
def test_equation_6_heat_used_is_recovered_less_dumped(unmetered):
    # 500 - 100 = 400 MBtu, which is 80 %. Any two meters give the third.
    meters = {"recovered_heat_mbtu": [500], "unused_heat_mbtu": [100], "useful_heat_mbtu": [400]}
    del meters[unmetered]
    found = figures_of(**meters)
    names = ("heat_recovered_mbtu", "heat_dumped_mbtu", "heat_used_mbtu", "heat_used_pct")
    assert [found[name].value for name in names] == [500, 100, 400, 80]


def test_heat_that_was_only_recovered_is_not_called_used():
    found = figures_of(GAS, generator_kwh=[100], generator_fuel_cf=[1200], recovered_heat_mbtu=[500])
    assert (found["heat_used_mbtu"].value, found["net_chp_efficiency_lhv_pct"].value) == (None, None)


def test_equations_7_to_9_chp_efficiency():
    # Equation 7: 511.8 MBtu recovered are 150 kWh, and 341.2 used are 100. The fuel is 1,080 / 3.412 = 316.53 kWh.
    # Equation 8: (108 + 150) / 316.53 = 81.509 %. Equation 9: (100 + 100) / 316.53 = 63.185 %.
    found = figures_of(
        GAS | {"parasitic_kw": 8},
        generator_kwh=[100],
        generator_fuel_cf=[1200],
        useful_heat_mbtu=[341.2],
        unused_heat_mbtu=[170.6],
    )
    assert found["gross_chp_efficiency_lhv_pct"].value == approx(81.509, abs=1e-3)
    assert found["net_chp_efficiency_lhv_pct"].value == approx(63.185, abs=1e-3)


@pytest.mark.parametrize(("displaced", "expected"), [({}, 58.828), ({"boiler_efficiency": 0.5}, 121.857)])
def test_effective_electrical_efficiency(displaced, expected):
    # 341.2 / (1,080 - 400 / 0.8) = 58.828 %, and 341.2 / (1,080 - 400 / 0.5) = 121.857 %.
    meters = {"generator_kwh": [100], "generator_fuel_cf": [1200], "useful_heat_mbtu": [400]}
    found = figures_of(GAS | {"displaced": displaced}, **meters)
    assert found["effective_electrical_efficiency_pct"].value == approx(expected, abs=1e-3)


def test_effective_efficiency_is_null_where_the_boiler_would_burn_more_than_the_plant():
    found = figures_of(GAS, generator_kwh=[10], generator_fuel_cf=[1000], useful_heat_mbtu=[800])
    assert "boiler" in found["effective_electrical_efficiency_pct"].why


def test_savings_against_the_grid_and_a_boiler():
    # Fuel: 100 kWh x 10 MBtu + 400 / 0.8 - 1,200 = 300 MBtu.
    # CO2: 0.1 MWh x 1,500 + (0.5 - 1.2) million Btu x 116.98 = 68.114 lb.
    settings = GAS | {"displaced": {"grid_btu_per_kwh": 10_000, "grid_co2_lb_per_mwh": 1500}}
    meters = {"generator_kwh": [100], "generator_fuel_cf": [1200], "useful_heat_mbtu": [400]}
    found = figures_of(settings | {"about": {"fuels": ["natural-gas"]}}, **meters)
    assert (found["fuel_saved_mbtu"].value, found["co2_saved_lb"].value) == approx((300, 68.114))
    mixed = figures_of(settings | {"about": {"fuels": ["natural-gas", "biogas"]}}, **meters)
    assert "fuel_co2_lb_per_mmbtu" in mixed["co2_saved_lb"].why


def test_biogas_saves_co2_without_a_higher_heating_value():
    # 0.1 MWh x 905 + 0.4 / 0.8 million Btu x 116.98 = 148.99 lb. The fuel's own carbon is biogenic.
    settings = {"fuel": {"lhv": 600}, "about": {"fuels": ["biogas"]}}
    found = figures_of(settings, generator_kwh=[100], generator_fuel_cf=[1900], useful_heat_mbtu=[400])
    assert found["co2_saved_lb"].value == approx(148.99)
    assert found["fuel_saved_mbtu"].why == "the site file gives no fuel.hhv"


def test_only_sun_and_wind_save_fuel_without_a_fuel_meter():
    def saved(technology):
        return figures_of({"about": {"prime_movers": [{"technology": technology}]}}, generator_kwh=[1000])

    assert saved("solar-pv")["co2_saved_lb"].value == 905  # 7.74 million Btu of gas x 116.98 lb
    assert saved("microturbine")["fuel_saved_mbtu"].why == "the site has no fuel channel"


def test_no_figure_is_called_net_when_the_meter_is_gross():
    meters = {"generator_kwh": [100], "generator_fuel_cf": [1200], "useful_heat_mbtu": [400]}
    found = figures_of(GAS | {"metering": "gross"}, **meters)
    net = [figure for name, figure in found.items() if name.startswith(("net_", "effective_"))]
    assert len(net) == 7
    assert all(figure.value is None and "gross" in figure.why for figure in net)
    assert found["gross_electrical_efficiency_lhv_pct"].value == approx(31.593, abs=1e-3)


def test_a_ratio_takes_matching_hours_at_level_3_and_is_no_mean_of_ratios():
    # Hours 1, 2 and 5 count: 110 kWh x 3.412 / (1,600 cf x 0.9) = 26.064 %.
    found = figures_of(GAS, generator_kwh=[100, 10, 100, (500, 2), 0], generator_fuel_cf=[1200, 400, None, 1200, 0])
    efficiency = found["net_electrical_efficiency_lhv_pct"]
    assert (efficiency.value, efficiency.coverage) == approx((26.064, 0.6), abs=1e-3)
    assert (found["net_energy_kwh"].value, found["net_energy_kwh"].coverage) == (210, 0.8)


def test_a_short_hour_is_scaled_in_a_ratio_and_not_in_a_total():
    found = figures_of(GAS | {"about": {"rated_kw": 200}}, generator_kwh=[(75, 3, 3)], generator_fuel_cf=[1200])
    assert found["net_electrical_efficiency_lhv_pct"].value == approx(31.593, abs=1e-3)
    assert (found["net_energy_kwh"].value, found["net_energy_kwh"].coverage) == (75, 0.75)
    assert found["capacity_factor"].value == 0.5


def test_heating_values_change_on_a_date_and_liquid_fuel_is_in_gallons():
    # 8 gal x 128 MBtu + 8 gal x 120 MBtu = 1,984 MBtu.
    settings = {"fuel": {"lhv_gal": 128_000}, "changes": [{"since": "2024-07-01T01:00", "fuel": {"lhv_gal": 120_000}}]}
    found = figures_of(settings, generator_kwh=[100, 100], generator_fuel_gal=[8, 8])
    assert found["net_electrical_efficiency_lhv_pct"].value == approx(100 * 682.4 / 1984)
    assert found["net_electrical_efficiency_hhv_pct"].why == "the site file gives no fuel.hhv_gal"


def test_a_gap_does_not_lower_the_capacity_factor_and_a_stop_does():
    found = figures_of({"about": {"rated_kw": 200}}, generator_kwh=[200, None, 0, 100])
    assert (found["capacity_factor"].value, found["capacity_factor"].coverage) == (0.5, 0.75)
    assert found["run_hours"].value == 2


def test_exported_energy_meets_none_of_the_load():
    # The loads are 400 and 100 kWh. The plant meets 100 of each.
    assert figures_of(generator_kwh=[100, 300], purchased_kwh=[300, -200])["load_met_pct"].value == 40


@pytest.mark.parametrize("columns", [{"ambient_f": [50]}, {"generator_kwh": [0], "generator_fuel_cf": [0]}])
def test_a_figure_is_null_exactly_when_it_says_why(columns):
    assert all((figure.value is None) == bool(figure.why) for figure in figures_of(GAS, **columns).values())
