"""The air at a wind turbine: its density, and its speed at the hub."""

import math
from typing import Literal

import numpy as np

from dgmon.analysis.research.hours import SiteHours
from dgmon.analysis.research.params import WindQuestion
from dgmon.analysis.research.results import Figure, Floats, mean, present
from dgmon.analysis.research.units import PERCENT, PRESSURE_KPA, SPEED_M_S, TEMPERATURE_F
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.hourly.site.sections import Wind

_GAS_CONSTANT = 8.314  # kPa m³ / (kmol K)
_AIR_KG_PER_KMOL, _WATER_KG_PER_KMOL = 28.96, 18.02
OPEN_COUNTRY_SHEAR = 1 / 7
_STEADY_M_S = 3.0  # in lighter wind, cups stall and the profile is erratic


def density_kg_m3(temperature_f: Floats, pressure_kpa: Floats, humidity_pct: Floats) -> Floats:
    """Of an ideal mixture of dry air and vapour. The vapour's pressure is Magnus's."""
    celsius = (temperature_f - 32) / 1.8
    vapour_kpa = humidity_pct / 100 * 0.61094 * np.exp(17.625 * celsius / (celsius + 243.04))
    kg_kpa_per_kmol = (pressure_kpa - vapour_kpa) * _AIR_KG_PER_KMOL + vapour_kpa * _WATER_KG_PER_KMOL
    return np.asarray(kg_kpa_per_kmol / (_GAS_CONSTANT * (celsius + 273.15)))


def standard_atmosphere(altitude_ft: float) -> tuple[float, float]:
    """°F and kPa."""
    cooling_k = 0.0065 * altitude_ft * 0.3048
    return 59 - 1.8 * cooling_k, 101.325 * (1 - cooling_k / 288.15) ** 5.25588


def site_density_kg_m3(hours: SiteHours, question: WindQuestion) -> Floats:
    """Give the air's density in each of a site's hours."""
    return filled_density_kg_m3(
        hours,
        hours.optional(question.temperature, TEMPERATURE_F, "temperature"),
        hours.optional(question.pressure, PRESSURE_KPA, "pressure"),
        hours.optional("relative_humidity_pct", PERCENT),
    )


def filled_density_kg_m3(
    hours: SiteHours,
    temperature_f: Floats | None,
    pressure_kpa: Floats | None,
    humidity_pct: Floats | None,
    altitude_ft: float | None = None,
) -> Floats:
    """Density varies little, so an hour of wind is kept though its thermometer failed."""
    if altitude_ft is None:
        altitude_ft = hours.site.about.altitude_ft or 0
    standard_f, standard_kpa = standard_atmosphere(altitude_ft)

    def filled(channel: str, measured: Floats | None, standard: float, unit: str) -> Floats:
        if measured is None or not present(measured).any():
            assumed = f"{standard:.1f} {unit}, the standard atmosphere at {altitude_ft:,.0f} ft"
            hours.notes += [f"Without {channel}, air density assumes {assumed}."] if unit else []
            return np.full(hours.hour_ms.size, standard)
        if unit and (gaps := int((~present(measured)).sum())):
            hours.notes.append(f"Air density takes the mean of {channel} in {counted(gaps, 'hour')} without it.")
        return np.where(present(measured), measured, mean(measured))

    return density_kg_m3(
        filled("ambient_f", temperature_f, standard_f, "°F"),
        filled("air_pressure_kpa", pressure_kpa, standard_kpa, "kPa"),
        filled("relative_humidity_pct", humidity_pct, 0.0, ""),
    )


class Shear(Model):
    """The power law: speed grows with height to the power of `exponent`."""

    exponent: Figure
    origin: Literal["given", "measured", "assumed"]
    hours: int | None = None
    """Behind a measured exponent."""


def shear_factor(to_m: float, from_m: float, exponent: float) -> float:
    """Give the ratio of the wind's speeds at two heights, by the power law (Load Research Manual, vol. 3, 4.2.3)."""
    factor: float = (to_m / from_m) ** exponent
    return factor


def hub_factor(hours: SiteHours, speed: Floats, wind: Wind, question: WindQuestion) -> tuple[float, Shear | None]:
    """What the measured speed is multiplied by to give that at the hub."""
    shear = _shear(hours, speed, wind, question)
    if not (wind.hub_height_m and wind.anemometer_height_m):
        hours.notes.append("Without hub_height_m and anemometer_height_m, the measured speed is taken for the hub's.")
        return 1.0, shear
    if wind.hub_height_m == wind.anemometer_height_m:
        return 1.0, shear
    if not shear:
        shear = Shear(exponent=OPEN_COUNTRY_SHEAR, origin="assumed")
        hours.notes.append("The shear exponent is taken as 1/7, for open country. Trees and houses give about 0.28.")
    return shear_factor(wind.hub_height_m, wind.anemometer_height_m, shear.exponent or 0), shear


def _shear(hours: SiteHours, speed: Floats, wind: Wind, question: WindQuestion) -> Shear | None:
    if wind.shear_exponent is not None:
        return Shear(exponent=wind.shear_exponent, origin="given")
    upper = hours.optional(question.upper_wind, SPEED_M_S, "upper_wind")
    low_m, high_m = wind.anemometer_height_m, wind.upper_anemometer_height_m
    if upper is None:
        return None
    if not low_m or not high_m or low_m == high_m:
        hours.notes.append("To measure the shear, give anemometer_height_m and a different upper_anemometer_height_m.")
        return None
    steady = (speed >= _STEADY_M_S) & (upper >= _STEADY_M_S)
    if not steady.any():
        return None
    exponent = math.log(upper[steady].mean() / speed[steady].mean()) / math.log(high_m / low_m)
    if not -1 <= exponent <= 1:
        hours.notes.append(f"The two anemometers give a shear exponent of {exponent:.3g}, which cannot be right.")
        return None
    return Shear(exponent=exponent, origin="measured", hours=steady.sum())
