import numpy as np
import pandas as pd
import pvlib
import pytest

from dgmon.core import sun

TIMES = pd.date_range("1988-01-01", "2045-01-01", periods=400, tz="UTC").round("s")
EPOCH_MS = TIMES.as_unit("ms").asi8.astype(float)


@pytest.mark.parametrize(("latitude", "longitude"), [(42.4, -76.5), (-33.9, 151.2), (69.6, 18.9), (0, -179)])
def test_the_sun_stands_where_pvlib_puts_it(latitude, longitude):
    theirs = pvlib.solarposition.spa_python(TIMES, latitude, longitude)
    ours = sun.direction(EPOCH_MS, latitude, longitude, np)
    for tilt, azimuth in [(0, 180), (35, 180), (90, 90), (60, 290)]:
        expected = pvlib.irradiance.aoi(tilt, azimuth, theirs.zenith, theirs.azimuth)
        assert np.degrees(np.arccos(sun.incidence_cosine(ours, tilt, azimuth, np))) == pytest.approx(expected, abs=0.02)
    assert sun.clear_sky_w_m2(ours.up, np) == pytest.approx(pvlib.clearsky.haurwitz(theirs.zenith).ghi, abs=0.5)


def test_floats_give_what_arrays_give():
    many = sun.direction(EPOCH_MS, 42.4, -76.5, np)
    assert sun.direction(float(EPOCH_MS[7]), 42.4, -76.5) == pytest.approx([part[7] for part in many])
    assert sun.clear_sky_w_m2(-0.3) == 0


def test_solar_noon_and_the_light_above_the_air_agree_with_pvlib():
    transit = pvlib.solarposition.sun_rise_set_transit_spa(TIMES[::20], 42.4, -76.5).transit
    for noon_ms in (stamp.timestamp() * 1000 for stamp in transit):
        assert sun.solar_noon_ms(noon_ms + 9 * 3_600_000, -76.5) == pytest.approx(noon_ms, abs=5000)
    expected = pvlib.irradiance.get_extra_radiation(TIMES, method="nrel")
    assert sun.extraterrestrial_w_m2(EPOCH_MS, np) == pytest.approx(expected, abs=0.3)
