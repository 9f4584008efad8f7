"""The sun and the wind: how they spread a promise over time, and how much of them a plant really had."""

import math
from collections.abc import Sequence
from functools import lru_cache

from dgmon.analysis.summaries import Tallies
from dgmon.core import sun
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.site.sections import Wind

_TILT_DEG, _DIFFUSE_SHARE = 25, 0.4
_CUT_IN_M_S, _RATED_M_S, _CUT_OUT_M_S = 3, 11, 25
_OPEN_COUNTRY_SHEAR = 1 / 7


@lru_cache(maxsize=64)
def sunlight(span: Span, latitude: float, longitude: float) -> Sequence[float]:
    """Give each hour's irradiance on a usual array, which faces the equator. Only the proportions mean anything."""
    tilt_deg, azimuth_deg = min(abs(latitude), _TILT_DEG), 180 * (latitude >= 0)

    def on_array(at_ms: int) -> float:
        towards = sun.direction(float(at_ms), latitude, longitude)
        if towards.up <= 0:
            return 0.0
        beam = max(sun.incidence_cosine(towards, tilt_deg, azimuth_deg), 0) / towards.up
        return sun.clear_sky_w_m2(towards.up) * (_DIFFUSE_SHARE + (1 - _DIFFUSE_SHARE) * beam)

    return [on_array(at_ms + HOUR_MS // 2) for at_ms in range(span.start_ms, span.end_ms, HOUR_MS)]


def month_of_sunlight(month: Span, latitude: float, longitude: float) -> float:
    """Give the sum of `sunlight` over a month, from a day in its middle."""
    start_ms = month.start_ms + 14 * DAY_MS
    return math.fsum(sunlight(Span(start_ms, start_ms + DAY_MS), latitude, longitude)) * month.hours / 24


@lru_cache(maxsize=256)
def wind_capacity_factor(mean_m_s: float) -> float:
    """Give a generic turbine's mean output over its rating, where speeds at the hub follow Rayleigh's distribution.

    Its power grows with the cube of the speed from cut-in to rated, and is level from there to cut-out.
    """
    if mean_m_s <= 0:
        return 0.0

    def time_above(speed_m_s: float) -> float:
        return math.exp(-math.pi / 4 * (speed_m_s / mean_m_s) ** 2)

    def power(speed_m_s: float) -> float:
        return min((speed_m_s**3 - _CUT_IN_M_S**3) / (_RATED_M_S**3 - _CUT_IN_M_S**3), 1)

    speeds_m_s = (tenths / 10 for tenths in range(10 * _CUT_IN_M_S, 10 * _CUT_OUT_M_S))
    return math.fsum(power(low + 0.05) * (time_above(low) - time_above(low + 0.1)) for low in speeds_m_s)


def hub_speed_m_s(measured_m_s: float, wind: Wind, channels: Tallies) -> float:
    """Raise a mean speed to the hub by the power law. Its exponent is as given, as two heights show it, or 1/7."""
    low_m, high_m, exponent = wind.anemometer_height_m, wind.upper_anemometer_height_m, wind.shear_exponent
    if not (wind.hub_height_m and low_m and measured_m_s > 0):
        return measured_m_s
    upper = channels.get("wind_speed_upper_m_s")
    if exponent is None and upper and upper.total > 0 and high_m and high_m != low_m:
        exponent = min(max(math.log(upper.total / upper.weight / measured_m_s, high_m / low_m), 0), 1)
    return measured_m_s * math.pow(wind.hub_height_m / low_m, _OPEN_COUNTRY_SHEAR if exponent is None else exponent)
