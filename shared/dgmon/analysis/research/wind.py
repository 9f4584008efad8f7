"""The wind at a turbine, and what the turbine makes of it."""

import math

import numpy as np
import scipy

from dgmon.analysis.research.air import Shear, hub_factor, site_density_kg_m3
from dgmon.analysis.research.curves import Duration, Scatter, duration_curve, scatter
from dgmon.analysis.research.hours import HourSource, LackError, SiteHours
from dgmon.analysis.research.params import WindQuestion
from dgmon.analysis.research.results import Figure, Floats, Ratio, SiteAnswer, highest, mean, present
from dgmon.analysis.research.units import POWER_KW, SPEED_CUBED, SPEED_M_S
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.hourly.site.sections import Wind

BETZ_LIMIT = 16 / 27
_AMPLE_M_S, _FASTEST_M_S = 5, 120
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
    with hours.part("power_curve"):
        kw = hours.get(question.channel, POWER_KW, "channel", scaled=True)
    with hours.part("power_coefficient"):
        area_m2 = _swept_area_m2(turbine)
    wind_kw = wind_w_m2 * area_m2 / 1000
    bins = _bins(speed, kw, wind_kw, question.bin_m_s)
    if any((b.power_coefficient or 0) > BETZ_LIMIT and b.hours >= _FEWEST_BIN_HOURS for b in bins):
        hours.notes.append("A power coefficient is above Betz's limit of 0.593. Check the anemometer and the rotor.")
    if idle := int(((speed >= _AMPLE_M_S) & (kw <= 0)).sum()):
        stood = f"The turbine stood still for {counted(idle, 'hour')} in winds of {_AMPLE_M_S} m/s or more"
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
    return hours.signed(answer)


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
