from pytest import approx

from dgmon.analysis.research.cogeneration import cogeneration
from dgmon.analysis.research.params import CogenerationQuestion
from tests.research.builders import GAP, rated, source

PLANT = {"fuel": {"lhv": 1000}} | rated(100)


def ask(site, **question):
    return cogeneration(site, CogenerationQuestion(**question))


def test_ratios_are_of_sums_over_the_hours_that_both_sides_have():
    # 150 kWh = 511.8 MBtu against 600 MBtu used, of 800 recovered. The third hour has no heat, and is in neither.
    answer = ask(source(generator_kwh=[100, 50, 100], useful_heat_mbtu=[400, 200, GAP], unused_heat_mbtu=[0, 200, 50]))
    assert (answer.power_to_heat.value, answer.power_to_heat.hours) == (0.853, 2)
    assert answer.heat_used_share.value == 0.75


def test_recovered_heat_can_stand_for_used_and_dumped():
    assert ask(source(generator_kwh=[1], useful_heat_mbtu=[30], recovered_heat_mbtu=[50])).heat_used_share.value == 0.6


def test_efficiency_by_load_band():
    # At half load, 170.6 of 800 MBtu is 21.3 %. Near full load, 195 kWh = 665.34 of 2,200 MBtu is 30.2 %,
    # and with 900 MBtu of heat 71.2 %; that heat is 900 / (2,200 - 665.34) of the waste.
    values = {"generator_fuel_cf": [0, 800, 1000, 1200, 1300], "useful_heat_mbtu": [0, 300, 400, 500, 500]}
    answer = ask(source(generator_kwh=[0, 50, 95, 100, 104], **values, keys=PLANT))
    half, full, _ = answer.bands
    assert [(b.from_pct, b.to_pct, b.hours) for b in answer.bands] == [(40, 50, 1), (90, 100, 2), (100, None, 1)]
    assert (answer.stopped_hours, half.electrical_efficiency_pct.value) == (1, 21.325)
    assert (full.electrical_efficiency_pct.value, full.chp_efficiency_pct.value) == approx((30.242727, 71.151818))
    assert full.waste_heat_used_share.value == approx(900 / 1534.66, abs=1e-6)


def test_a_short_hour_is_scaled_before_it_is_divided():
    site = source(generator_kwh=[75], generator_fuel_cf=[1000], shares={"generator_kwh": [0.75]}, keys=PLANT)
    assert (ask(site).electrical_efficiency_pct.value, ask(site).bands[0].to_pct) == (34.12, 100)


def test_a_day_is_judged_whole_though_the_period_cuts_it():
    # The first hour's 68 % is made good by the second, which the period leaves out.
    site = source(generator_kwh=[100, 100], generator_fuel_cf=[500, 1500], keys=PLANT)
    assert ask(site, end="2024-01-01T01:00").electrical_efficiency_pct.model_dump() == {"value": 68.24, "hours": 1}


def test_another_channel_can_be_named_for_the_heat():
    site = source(generator_kwh=[100], loop=[50], units={"loop": {"unit": "kWh", "hourly": "sum"}})
    assert ask(site, useful_heat="loop").power_to_heat.value == 2


def test_each_hour_burns_the_fuel_of_its_date():
    # 682.4 MBtu out of 1,000 + 500.
    keys = PLANT | {"changes": [{"since": "2024-01-01T01:00", "fuel": {"lhv": 500}}]}
    site = source(generator_kwh=[100, 100], generator_fuel_cf=[1000, 1000], keys=keys)
    assert ask(site).electrical_efficiency_pct.value == approx(45.493333)


def test_what_is_lacking_is_named():
    answer = ask(source(generator_kwh=[40, 80], generator_fuel_cf=[1, 1]))
    assert "no useful_heat_mbtu channel" in answer.lacks["power_to_heat"]
    assert "fuel.lhv" in answer.lacks["electrical_efficiency_pct"]
    assert (answer.rated_kw, [band.to_pct for band in answer.bands]) == (80, [50, 100])
    assert ask(source(generator_kwh=[0, GAP])).bands == []
