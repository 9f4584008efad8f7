import numpy as np
import pytest
from pytest import approx

from dgmon.analysis.research.params import SolarQuestion
from dgmon.analysis.research.solar import solar
from dgmon.core.errors import InvalidInputError
from tests.research.builders import GAP, rated, source

MBTU_PER_WH = 0.003412


def ask(site, **question):
    return solar(site, SolarQuestion(**question))


def test_yield_and_performance_ratio():
    # 16 kWh from 10 kW is 1.6 kWh/kW. Where both count, 12 kWh stand against 10 kW * 1.5 kWh/m²: 0.8.
    site = source(generator_kwh=[0, 4, 8, 4, GAP], irradiance_w_m2=[-3, 500, 1000, GAP, 900])
    pv = ask(site, array_kw_dc=10).pv
    assert (pv.yield_kwh_per_kw, pv.irradiation_kwh_m2) == (1.6, 2.4)
    assert pv.performance_ratio.model_dump() == {"value": 0.8, "hours": 3}
    assert pv.months[0].performance_ratio.value == 0.8
    assert "Check the rating" in ask(site, array_kw_dc=5).notes[0]


def test_only_an_array_lends_its_rating():
    values = {"generator_kwh": [8], "irradiance_w_m2": [1000]}
    assert ask(source(**values, keys=rated(10, "solar-pv"))).pv.performance_ratio.value == 0.8
    assert "array_kw_dc" in ask(source(**values, keys=rated(10))).lacks["performance_ratio"]


def test_a_worked_efficiency_line():
    # At 1,000 W/m² on 2 m², an inlet 0, 20, 40 and 60 K above the air gives 1,400, 1,200, 1,000 and 800 W:
    # 0.7 less 5 W/m²K. The dull hour and the one with the pump off stay out of the line.
    site = source(
        solar_heat_mbtu=np.array([1400, 1200, 1000, 800, 5, 0]) * MBTU_PER_WH,
        irradiance_w_m2=[1000, 1000, 1000, 1000, 100, 1000],
        collector_inlet_f=[50, 86, 122, 158, 50, 50],
        ambient_f=[50] * 6,
    )
    collector = ask(site, collector_area_m2=2).collector
    assert (collector.intercept.value, collector.loss_w_m2_k.value, collector.hours) == (0.7, 5, 4)
    assert (collector.line.x, collector.line.y) == ([0, 0.06], [0.7, 0.4])
    assert collector.efficiency.value == approx(4405 / 10_200, abs=1e-6)
    assert "collector_area_m2" in ask(site).lacks["collector"]
    assert "has 1 hour with heat" in ask(site, collector_area_m2=2, end="2024-01-01T01:00").lacks["collector"]


def test_the_efficiency_line_is_recovered_from_noise():
    rng, hour = np.random.default_rng(6), np.arange(24 * 60)
    sun = (1000 * np.sin(np.pi * (hour % 24 - 6) / 12)).clip(0) * rng.uniform(0.6, 1, hour.size)
    inlet_f, air_f = rng.uniform(70, 130, hour.size), rng.uniform(50, 80, hour.size)
    heat_w = 30 * (0.72 * sun - 4.5 * (inlet_f - air_f) / 1.8).clip(0) * rng.normal(1, 0.04, hour.size)
    values = {"irradiance_w_m2": sun, "collector_inlet_f": inlet_f, "ambient_f": air_f}
    site = source(solar_heat_mbtu=heat_w * MBTU_PER_WH, **values, keys={"solar": {"collector_area_m2": 30}})
    collector = ask(site).collector
    assert 0.71 < collector.intercept.low < 0.72 < collector.intercept.high < 0.73
    assert 4.3 < collector.loss_w_m2_k.low < 4.5 < collector.loss_w_m2_k.high < 4.7


def test_solar_fraction():
    # 30 from the sun and 20 from the heater. An hour without the heater's reading would flatter the sun.
    fraction = ask(source(solar_heat_mbtu=[30, 0, 99], auxiliary_heat_mbtu=[0, 20, GAP])).solar_fraction
    assert (fraction.value, fraction.hours, fraction.months[0].value) == (0.6, 2, 0.6)


def test_a_channel_that_is_lacking_is_told_and_one_that_was_named_must_exist():
    site = source(generator_kwh=[1])
    assert '"irradiance_w_m2"' in ask(site, array_kw_dc=1).lacks["performance_ratio"]
    assert '"solar_heat_mbtu"' in ask(site).lacks["collector"]
    with pytest.raises(InvalidInputError, match='irradiance: site a has no channel "sun"'):
        ask(site, irradiance="sun")
