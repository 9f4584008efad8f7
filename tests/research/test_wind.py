import numpy as np
import pytest
from pytest import approx

from dgmon.analysis.research.params import WindQuestion
from dgmon.analysis.research.wind import density_kg_m3, standard_atmosphere, wind
from dgmon.core.errors import InvalidInputError
from tests.research.builders import GAP, mean_in, source


def ask(site, **question):
    return wind(site, WindQuestion(**question))


def test_air_density():
    # Dry: 101.325 * 28.96 / (8.314 * 288.15). Saturated at 30 °C, 4.24 kPa of it is vapour of 18.02 kg/kmol.
    densities = density_kg_m3(np.array([59.0, 86.0]), np.full(2, 101.325), np.array([0.0, 100.0]))
    assert densities == approx([1.2249, 1.1459], abs=1e-4)
    assert standard_atmosphere(5000) == approx((41.17, 84.31), abs=0.01)


def test_speed_at_the_hub_follows_the_power_law():
    # (40 / 10) ** 0.5 = 2, and (40 / 10) ** (1 / 7) = 1.219.
    site = source(wind_speed_m_s=[4, 6, GAP], keys={"wind": {"hub_height_m": 40, "anemometer_height_m": 10}})
    answer = ask(site, shear_exponent=0.5)
    assert (answer.measured_speed_m_s, answer.hub_speed_m_s, answer.duration_m_s.values) == (5, 10, [12, 8])
    assert (ask(site).hub_speed_m_s, ask(site).shear.origin) == (approx(6.095, abs=1e-3), "assumed")


def test_power_density_is_the_mean_of_cubes_and_not_the_cube_of_the_mean():
    # 1.2249 / 2 * (125 + 1,000) / 2 = 344.5 W/m². The mean speed would give 258.4.
    assert ask(source(wind_speed_m_s=[5, 10])).power_density_w_m2 == approx(344.5, abs=0.05)
    gusty = source(wind_speed_m_s=[10], wind_speed_cubed_m3_s3=[1200])
    assert ask(gusty).power_density_w_m2 == approx(734.9, abs=0.05)


def test_a_bin_of_the_power_curve():
    # A rotor of 20 m sweeps 314.16 m², through which 10 m/s carry 192.4 kW. The mean of 70, 80 and 0 is 50.
    site = source(wind_speed_m_s=[10, 10, 10, 10, 10.25], generator_kwh=[70, 80, 0, GAP, 90])
    answer = ask(site, rotor_diameter_m=20)
    ten, above = answer.bins
    assert (ten.centre_m_s, ten.wind_hours, ten.hours, ten.stopped_hours, above.centre_m_s) == (10, 4, 3, 1, 10.5)
    assert (ten.power_kw, ten.running_kw) == (50, 75)
    assert (ten.power_coefficient, ten.running_coefficient) == approx((50 / 192.4, 75 / 192.4), abs=1e-4)
    assert answer.duration_kw.values == [90, 80, 70, 0]
    assert any("stood still for 1 hour" in note for note in answer.notes)
    assert ask(site, rotor_diameter_m=20, turbines=2).bins[0].power_coefficient == approx(25 / 192.4, abs=1e-4)
    assert any("Betz" in note for note in ask(site, rotor_diameter_m=10).notes)


def test_shear_weibull_and_power_coefficient_are_recovered_from_noise():
    rng = np.random.default_rng(5)
    hub, temperature_f = 8 * rng.weibull(2.2, 8760), rng.normal(30, 10, 8760)
    density = 90 / (0.28705 * ((temperature_f - 32) / 1.8 + 273.15))
    site = source(
        wind_speed_m_s=hub * (10 / 50) ** 0.2 * rng.normal(1, 0.01, 8760),
        wind_speed_upper_m_s=hub * (30 / 50) ** 0.2 * rng.normal(1, 0.01, 8760),
        generator_kwh=0.42 * density / 2 * 500 * hub**3 / 1000 * rng.normal(1, 0.05, 8760),
        ambient_f=temperature_f,
        air_pressure_kpa=[90] * 8760,
        keys={"wind": {"hub_height_m": 50, "anemometer_height_m": 10, "upper_anemometer_height_m": 30}},
    )
    answer = ask(site, swept_area_m2=500)
    assert (answer.shear.exponent, answer.shear.origin) == (approx(0.2, abs=0.002), "measured")
    assert (answer.weibull.shape, answer.weibull.scale_m_s) == approx((2.2, 8), rel=0.02)
    assert answer.power_coefficient.value == approx(0.42, rel=0.01)
    assert len(answer.scatter.x) == 600


def test_a_channel_of_another_name_and_unit_can_be_used():
    site = source(cups=[10], units={"cups": mean_in("mph")})
    assert ask(site, wind="cups").hub_speed_m_s == 4.4704
    with pytest.raises(InvalidInputError, match=r'no channel "wind_speed_m_s".*such as cups'):
        ask(site)
    told = ask(source(wind=[7], wind_gust=[12], units={"wind": mean_in("m/s"), "wind_gust": mean_in("m/s")}))
    assert told.hub_speed_m_s == 7 and "so wind is taken" in told.notes[0]


def test_a_period_without_good_hours_says_so():
    answer = ask(source(wind_speed_m_s=[5], levels={"wind_speed_m_s": [1]}))
    assert (answer.hub_speed_m_s, answer.bins) == (None, [])
    assert "quality bar" in answer.lacks["wind_speed_m_s"]


def test_a_mast_alone_gives_the_wind_and_says_what_it_lacks():
    answer = ask(source(wind_speed_m_s=[5, -999]))
    assert (answer.hours, answer.power_coefficient) == (1, None)
    assert "generator_kwh" in answer.lacks["power_curve"] and "rotor_diameter_m" in answer.lacks["power_coefficient"]
