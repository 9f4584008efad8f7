"""Where the sun stands. Each equation takes a float, or an array with `maths=numpy`, so that no layer needs numpy."""

import math
from types import ModuleType
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

Number = TypeVar("Number", float, "NDArray[float64]")

_DEGREE = math.pi / 180
_DAY_MS = 86_400_000
_J2000_MS = 946_728_000_000  # 2000-01-01T12:00Z
_SOLAR_CONSTANT_W_M2 = 1366.1


class Direction(NamedTuple, Generic[Number]):
    """A unit vector. `up` is the cosine of the zenith angle, and negative at night."""

    east: Number
    north: Number
    up: Number


def direction(epoch_ms: Number, latitude: float, longitude: float, maths: ModuleType = math) -> Direction[Number]:
    """Give the direction of the sun's centre, without refraction, from a place in degrees north and east.

    These are the Astronomical Almanac's low-precision formulas, good to about 0.02° from 1950 to 2050.
    """
    meridian, west, pole = _equatorial(epoch_ms, longitude, maths)
    sine, cosine = math.sin(latitude * _DEGREE), math.cos(latitude * _DEGREE)
    return Direction(east=-west, north=pole * cosine - meridian * sine, up=pole * sine + meridian * cosine)


def solar_noon_ms(epoch_ms: float, longitude: float) -> float:
    """Give the instant nearest to `epoch_ms` at which the sun crosses the meridian of a longitude in degrees east."""
    for _ in range(2):
        meridian, west, _pole = _equatorial(epoch_ms, longitude, math)
        epoch_ms -= math.atan2(west, meridian) / math.tau * _DAY_MS
    return epoch_ms


def incidence_cosine(sun: Direction[Number], tilt_deg: Number, azimuth_deg: Number, maths: ModuleType = math) -> Number:
    """Give the cosine of the angle between the sun and a plane's normal. An azimuth of 180° faces south."""
    tilt, azimuth = tilt_deg * _DEGREE, azimuth_deg * _DEGREE
    level = sun.east * maths.sin(azimuth) + sun.north * maths.cos(azimuth)
    cosine: Number = level * maths.sin(tilt) + sun.up * maths.cos(tilt)
    return cosine


def extraterrestrial_w_m2(epoch_ms: Number, maths: ModuleType = math) -> Number:
    """Give the irradiance above the air, facing the sun, from the Almanac's distance of the earth."""
    anomaly = _mean_anomaly((epoch_ms - _J2000_MS) / _DAY_MS)
    distance_au: Number = 1.00014 - 0.01671 * maths.cos(anomaly) - 0.00014 * maths.cos(2 * anomaly)
    return _SOLAR_CONSTANT_W_M2 / distance_au**2


def clear_sky_w_m2(zenith_cosine: Number, maths: ModuleType = math) -> Number:
    """Give the global horizontal irradiance under a cloudless sky, by Haurwitz's model (1945). It is 0 at night."""
    height = (zenith_cosine + abs(zenith_cosine)) / 2
    irradiance: Number = 1098 * height * maths.exp(-0.059 / (height + 1e-12))
    return irradiance


def _mean_anomaly(days: Number) -> Number:
    return (357.528 + 0.9856003 * days) * _DEGREE


def _equatorial(epoch_ms: Number, longitude: float, maths: ModuleType) -> tuple[Number, Number, Number]:
    """The sun's direction: towards the equator on the local meridian, to the west, and to the north pole."""
    days = (epoch_ms - _J2000_MS) / _DAY_MS
    anomaly, obliquity = _mean_anomaly(days), (23.439 - 4e-7 * days) * _DEGREE
    ecliptic = (280.460 + 0.9856474 * days + 1.915 * maths.sin(anomaly) + 0.020 * maths.sin(2 * anomaly)) * _DEGREE
    sidereal = (280.46061837 + 360.98564736629 * days + longitude) * _DEGREE
    x, y = maths.cos(ecliptic), maths.cos(obliquity) * maths.sin(ecliptic)
    sine, cosine = maths.sin(sidereal), maths.cos(sidereal)
    return x * cosine + y * sine, x * sine - y * cosine, maths.sin(obliquity) * maths.sin(ecliptic)
