"""The wind at a turbine: the air's density, the speed at the hub, and the power curve."""

import math
from typing import Literal

import numpy as np
import scipy

from dgmon.analysis.research.curves import Duration, Scatter, duration_curve, scatter
from dgmon.analysis.research.hours import (
    PERCENT,
    PRESSURE_KPA,
    SPEED_CUBED,
    SPEED_M_S,
    TEMPERATURE_F,
    HourSource,
    LackError,
    SiteHours,
)
from dgmon.analysis.research.params import WindQuestion
from dgmon.analysis.research.results import Figure, Floats, Ratio, SiteAnswer, highest, mean, present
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
            measure, height = (hours.site.units.measure(stored) for stored in (unit, "ft"))
            assumed = f"{measure.value(standard):.1f} {measure.unit}, the standard atmosphere at "
            assumed += f"{height.value(altitude_ft):,.0f} {height.unit}"
            if unit:
                hours.notes.append(f"Without {channel}, air density assumes {assumed}.")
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


BETZ_LIMIT = 16 / 27
_WORKING_M_S, _FASTEST_M_S = 5, 120
_FEWEST_WEIBULL_HOURS = 24
_FEWEST_BIN_HOURS = 3


class Weibull(Model):
    """Fitted by maximum likelihood to the hours that are not calm."""

    shape: Figure
    scale_m_s: Figure
    hours: int


class Bin(Model):
    centre_m_s: Figure
    wind_hours: int
    """All hours at this speed: the velocity-frequency distribution."""
    hours: int
    """Those in which the turbine's output counts too. The figures below are over these."""
    speed_m_s: Figure
    power_kw: Figure
    deviation_kw: Figure
    stopped_hours: int
    power_coefficient: Figure
    running_kw: Figure
    running_coefficient: Figure
    """Medians of the hours with output, which stops and curtailment hardly move: what the machine can do."""


class WindAnswer(SiteAnswer):
    hours: int
    measured_speed_m_s: Figure
    hub_speed_m_s: Figure
    highest_hub_speed_m_s: Figure
    shear: Shear | None
    weibull: Weibull | None
    air_density_kg_m3: Figure
    power_density_w_m2: Figure
    power_density_hours: int
    swept_area_m2: Figure
    power_hours: int
    mean_kw: Figure
    power_coefficient: Ratio | None
    """The energy made, over the energy in the wind that passed the rotors."""
    duration_m_s: Duration
    duration_kw: Duration
    bins: list[Bin]
    scatter: Scatter
    """kW against m/s at the hub."""


def wind(source: HourSource, question: WindQuestion) -> WindAnswer:
    hours = SiteHours(source, question)
    given = question.model_dump(include=set(Wind.model_fields), exclude_unset=True)
    if "rotor_diameter_m" in given:
        given.setdefault("swept_area_m2", None)
    turbine = hours.site.wind.model_copy(update=given)
    measured = hours.get(question.wind, SPEED_M_S, "wind")
    if (impossible := (measured < 0) | (measured > _FASTEST_M_S)).any():
        measured[impossible] = np.nan
        hours.notes.append(f"{impossible.sum():,} speeds that no wind has are left out. Give the channel a range.")
    factor, shear = hub_factor(hours, measured, turbine, question)
    speed, density = measured * factor, site_density_kg_m3(hours, question)
    wind_w_m2 = density / 2 * _cubed(hours, measured, question) * factor**3
    kw, area_m2 = np.full(speed.size, np.nan), math.nan
    with hours.optional_part("power_curve"):
        _, kw = hours.output_of({"wind"}, "wind turbines", question.channel, "channel")
    with hours.optional_part("power_coefficient"):
        area_m2 = _swept_area_m2(turbine)
    wind_kw = wind_w_m2 * area_m2 / 1000
    bins = _bins(speed, kw, wind_kw, question.bin_m_s)
    if any(
        (speed_bin.power_coefficient or 0) > BETZ_LIMIT and speed_bin.hours >= _FEWEST_BIN_HOURS for speed_bin in bins
    ):
        hours.notes.append("A power coefficient is above Betz's limit of 0.593. Check the anemometer and the rotor.")
    if idle := int(((speed >= _WORKING_M_S) & (kw <= 0)).sum()):
        stood = f"The turbine stood still for {counted(idle, 'hour')} in winds of {_WORKING_M_S} m/s or more"
        hours.notes.append(f"{stood}. Only running_kw and running_coefficient leave them out.")
    answer = WindAnswer(
        hours=present(speed).sum(),
        measured_speed_m_s=mean(measured),
        hub_speed_m_s=mean(speed),
        highest_hub_speed_m_s=highest(speed),
        shear=shear,
        weibull=_weibull(speed),
        air_density_kg_m3=mean(density[present(speed)]),
        power_density_w_m2=mean(wind_w_m2),
        power_density_hours=present(wind_w_m2).sum(),
        swept_area_m2=area_m2,
        power_hours=present(kw).sum(),
        mean_kw=mean(kw),
        power_coefficient=None if hours.lacks else Ratio.of(kw, wind_kw),
        duration_m_s=duration_curve(speed),
        duration_kw=duration_curve(kw),
        bins=bins,
        scatter=scatter(speed, kw),
    )
    return hours.with_context(answer)


def _cubed(hours: SiteHours, measured: Floats, question: WindQuestion) -> Floats:
    cubed = hours.optional("wind_speed_cubed_m3_s3", SPEED_CUBED) if question.wind == "wind_speed_m_s" else None
    if cubed is not None:
        return np.where(present(measured), cubed, np.nan)
    hours.notes.append(
        "Without wind_speed_cubed_m3_s3, gusts within the hour are lost: "
        "power density reads a little low, and the power coefficient high."
    )
    return measured**3


def _swept_area_m2(turbine: Wind) -> float:
    if not (turbine.swept_area_m2 or turbine.rotor_diameter_m):
        raise LackError("", "give rotor_diameter_m, as a parameter or under wind in the site file.")
    return turbine.turbines * (turbine.swept_area_m2 or math.pi * (turbine.rotor_diameter_m or 0) ** 2 / 4)


def _weibull(speed: Floats) -> Weibull | None:
    blowing = speed[speed > 0]
    if blowing.size < _FEWEST_WEIBULL_HOURS or blowing.std() < 0.01 * blowing.mean():
        return None
    shape, _, scale = scipy.stats.weibull_min.fit(blowing, 2, floc=0, scale=blowing.mean())
    return Weibull(shape=shape, scale_m_s=scale, hours=blowing.size)


def _median(values: Floats) -> float:
    return float(np.median(values)) if values.size else math.nan


def _bins(speed: Floats, kw: Floats, wind_kw: Floats, width_m_s: float) -> list[Bin]:
    """Centred on multiples of the width."""
    numbers = np.floor((speed / width_m_s).round(9) + 0.5)
    bins = []
    for number in np.unique(numbers[present(numbers)]):
        inside = numbers == number
        both = inside & present(kw)
        power, available = kw[both], wind_kw[both]
        running = (power > 0) & (available > 0)
        bins.append(
            Bin(
                centre_m_s=number * width_m_s,
                wind_hours=inside.sum(),
                hours=power.size,
                speed_m_s=mean(speed[both]),
                power_kw=mean(power),
                deviation_kw=power.std(ddof=1) if power.size > 1 else None,
                stopped_hours=(power <= 0).sum(),
                running_kw=_median(power[power > 0]),
                running_coefficient=_median(power[running] / available[running]),
                power_coefficient=Ratio.of(power, available).value,
            )
        )
    return bins
