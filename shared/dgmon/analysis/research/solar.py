"""What a PV array and a thermal collector make of the sun."""

import numpy as np

from dgmon.analysis.research import regression
from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Scatter, scatter
from dgmon.analysis.research.hours import (
    HEAT_MBTU,
    IRRADIANCE_W_M2,
    TEMPERATURE_F,
    HourSource,
    LackError,
    SiteHours,
)
from dgmon.analysis.research.params import SolarQuestion
from dgmon.analysis.research.results import Estimate, Figure, Floats, Ratio, SiteAnswer, present, total
from dgmon.core.catalogue import equipment_of
from dgmon.core.errors import counted
from dgmon.core.models import Model
from dgmon.core.units import MBTU_PER_KWH

_STANDARD_SUN_W_M2 = 1000.0
_FEWEST_LINE_HOURS = 4
_PLAUSIBLE_RATIOS = 0.5, 1.1  # cold modules can pass their rating


class Yield(Model):
    period: str
    hours: int
    energy_kwh: Figure
    yield_kwh_per_kw: Figure
    irradiation_kwh_m2: Figure
    irradiation_hours: int
    performance_ratio: Ratio | None
    """The yield, over that of a lossless array in the same sun and the same hours."""


class Pv(Yield):
    array_kw_dc: Figure
    months: list[Yield]
    scatter: Scatter
    """kW against W/m²."""


class Collector(Model):
    """Hottel, Whillier and Bliss: efficiency = intercept - loss * (inlet - ambient) / irradiance."""

    hours: int
    area_m2: Figure
    intercept: Estimate
    """F_R times the transmittance-absorptance product."""
    loss_w_m2_k: Estimate
    """F_R times U. Divide by 5.678 for Btu/(h ft² °F)."""
    r_squared: Figure
    confidence: float
    block: regression.Block
    efficiency: Ratio
    """Over all hours, dull ones too."""
    scatter: Scatter
    """Efficiency against K m²/W."""
    line: Scatter


class MonthFraction(Ratio):
    period: str


class Fraction(Ratio):
    """The collectors' heat, over that of the collectors and the back-up heater together."""

    months: list[MonthFraction]


class SolarAnswer(SiteAnswer):
    pv: Pv | None = None
    collector: Collector | None = None
    solar_fraction: Fraction | None = None


def solar(source: HourSource, question: SolarQuestion) -> SolarAnswer:
    hours, answer = SiteHours(source, question), SolarAnswer()
    calendar = Calendar(hours.hour_ms, hours.plan.zone)
    with hours.optional_part("pv"):
        answer.pv = _pv(hours, calendar, question)
    with hours.optional_part("collector"):
        answer.collector = _collector(hours, calendar, question)
    with hours.optional_part("solar_fraction"):
        answer.solar_fraction = _fraction(hours, calendar, question)
    return hours.with_context(answer)


def _sun_w_m2(hours: SiteHours, question: SolarQuestion) -> Floats:
    """A pyranometer reads a little below zero at night."""
    return hours.get(question.irradiance, IRRADIANCE_W_M2, "irradiance").clip(0)


def _array_kw(hours: SiteHours, question: SolarQuestion) -> float:
    if question.array_kw_dc:
        return question.array_kw_dc
    unit = equipment_of(question.channel)
    if rated_kw := hours.plan.meters(unit if unit in hours.plan.plant.units else None).array_kw_dc:
        if not hours.site.solar.array_kw_dc:
            hours.notes.append("Without array_kw_dc, the rating is taken for the modules'. An AC rating flatters.")
        return rated_kw
    hours.lacks["yield_kwh_per_kw"] = "give array_kw_dc, as a parameter or under solar in the site file."
    return np.nan


def _pv(hours: SiteHours, calendar: Calendar, question: SolarQuestion) -> Pv:
    kwh, kw = hours.output_of({"solar-pv"}, "PV arrays", question.channel, "channel")
    array_kw, sun = _array_kw(hours, question), np.full(kw.size, np.nan)
    with hours.optional_part("performance_ratio"):
        sun = _sun_w_m2(hours, question)
        if np.isnan(array_kw):
            raise LackError("", hours.lacks["yield_kwh_per_kw"])
    lossless_kw = None if "performance_ratio" in hours.lacks else array_kw * sun / _STANDARD_SUN_W_M2

    def yield_of(period: str, within: slice) -> Yield:
        return Yield(
            period=period,
            hours=present(kwh[within]).sum(),
            energy_kwh=total(kwh[within]),
            yield_kwh_per_kw=total(kwh[within]) / array_kw,
            irradiation_kwh_m2=total(sun[within]) / 1000,
            irradiation_hours=present(sun[within]).sum(),
            performance_ratio=None if lossless_kw is None else Ratio.of(kw[within], lossless_kw[within]),
        )

    whole = yield_of("total", slice(None))
    performance = whole.performance_ratio.value if whole.performance_ratio else None
    if performance is not None and not _PLAUSIBLE_RATIOS[0] <= performance <= _PLAUSIBLE_RATIOS[1]:
        hours.notes.append("No sound array has this performance ratio. Check the rating, the sensor and the array.")
    months = [yield_of(month, within) for month, within in calendar.periods("month") if present(kwh[within]).any()]
    return Pv(**dict(whole), array_kw_dc=array_kw, months=months, scatter=scatter(sun[sun > 0], kw[sun > 0]))


def _collector(hours: SiteHours, calendar: Calendar, question: SolarQuestion) -> Collector:
    heat_w = hours.get(question.solar_heat, HEAT_MBTU, "solar_heat", scaled=True) / MBTU_PER_KWH * 1000
    sun = _sun_w_m2(hours, question)
    inlet_f = hours.get(question.inlet, TEMPERATURE_F, "inlet")
    warmer_k = (inlet_f - hours.get(question.temperature, TEMPERATURE_F, "temperature")) / 1.8
    if not (area_m2 := question.collector_area_m2 or hours.site.solar.collector_area_m2):
        raise LackError("", "give collector_area_m2, as a parameter or under solar in the site file.")
    # With the pump off, the inlet sensor drifts and the collector stagnates.
    used = present(warmer_k) & (sun >= question.min_irradiance_w_m2) & (heat_w > 0)
    reduced, efficiency = warmer_k[used] / sun[used], heat_w[used] / (area_m2 * sun[used])
    design = np.column_stack([np.ones(reduced.size), -reduced])
    if reduced.size < _FEWEST_LINE_HOURS or not regression.is_determined(design):
        found = f"{counted(reduced.size, 'hour')} with heat and at least {question.min_irradiance_w_m2:g} W/m²"
        raise LackError("", f"a line needs {_FEWEST_LINE_HOURS} hours that differ, and the period has {found}.")
    fitted = regression.fit(design, efficiency, calendar.day[used], question.confidence)
    intercept, loss = fitted.coefficients
    hours.notes += regression.block_note(fitted.block)
    if (intercept.value or 0) > 1 or (loss.value or 0) < 0:
        hours.notes.append("No collector has this efficiency line. Check the area, the flow meter and the sensors.")
    ends = np.array([reduced.min(), reduced.max()])
    return Collector(
        hours=reduced.size,
        area_m2=area_m2,
        intercept=intercept,
        loss_w_m2_k=loss,
        r_squared=fitted.r_squared,
        confidence=question.confidence,
        block=fitted.block,
        efficiency=Ratio.of(heat_w, area_m2 * sun),
        scatter=scatter(reduced, efficiency),
        line=scatter(ends, (intercept.value or 0) - (loss.value or 0) * ends),
    )


def _fraction(hours: SiteHours, calendar: Calendar, question: SolarQuestion) -> Fraction:
    heat = hours.get(question.solar_heat, HEAT_MBTU, "solar_heat", scaled=True)
    supplied = heat + hours.get(question.auxiliary_heat, HEAT_MBTU, "auxiliary_heat", scaled=True)
    months = [
        MonthFraction(**dict(Ratio.of(heat[within], supplied[within])), period=month)
        for month, within in calendar.periods("month")
        if present(supplied[within]).any()
    ]
    return Fraction(**dict(Ratio.of(heat, supplied)), months=months)
