"""A cogeneration plant's products: how power and heat compare, and how efficiency falls at part load."""

import numpy as np

from dgmon.analysis.research.hours import HEAT_MBTU, HourSource, SiteHours
from dgmon.analysis.research.params import CogenerationQuestion
from dgmon.analysis.research.results import Figure, Floats, Mask, Ratio, SiteAnswer, highest, present, total
from dgmon.core.models import Model
from dgmon.core.timezones import DAY_MS
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.accounts import EFFICIENCY_INPUTS, METERS, Quantity, is_implausible, sides_mbtu
from dgmon.hourly.site.about import FUEL_FREE


class Products(Model):
    """Efficiencies are on the lower heating value, from the generator's meter as it reads."""

    hours: int
    energy_kwh: Figure
    power_to_heat: Ratio | None = None
    """Electricity over useful heat, in the same unit."""
    heat_used_share: Ratio | None = None
    """Of the heat that was recovered."""
    waste_heat_used_share: Ratio | None = None
    """Of all the fuel's energy that did not become electricity."""
    electrical_efficiency_pct: Ratio | None = None
    chp_efficiency_pct: Ratio | None = None


class Band(Products):
    """The hours whose mean output lies above `from_pct` of full load, and up to `to_pct`."""

    from_pct: int
    to_pct: int | None
    """Null for the hours above full load."""


class Cogeneration(Products, SiteAnswer):
    rated_kw: Figure
    stopped_hours: int
    bands: list[Band]


def cogeneration(source: HourSource, question: CogenerationQuestion) -> Cogeneration:
    hours = SiteHours(source, question)
    kwh, kw = hours.output_of(hours.plan.meters().technologies - FUEL_FREE, "fuelled units")
    plant = hours.plan.plant
    terms = _ratio_terms(hours, source, question)

    def products(chosen: Mask) -> Products:
        ratios = {name: Ratio.of(parts[chosen], wholes[chosen]) for name, (parts, wholes) in terms.items()}
        return Products(hours=present(kwh[chosen]).sum(), energy_kwh=total(kwh[chosen]), **ratios)

    rated_kw = question.rated_kw or plant.size(plant.fuelled) or hours.site.about.total_rated_kw
    if not rated_kw:
        rated_kw = highest(kw)
        hours.notes.append("The site gives no rating, so its highest hour is taken for full load.")
    if hours.site.metering == "gross":
        hours.notes.append("The generator is metered gross, so these figures come before the plant's own load.")
    edges_pct = [*range(0, 100, question.band_pct), 100]
    band_numbers = np.digitize((100 * kw / rated_kw).round(6), edges_pct, right=True) if rated_kw > 0 else kw * 0
    bands = [
        Band(**dict(products(chosen)), from_pct=low, to_pct=high)
        for number, (low, high) in enumerate(zip(edges_pct, [*edges_pct[1:], None], strict=True), 1)
        if (chosen := (band_numbers == number) & present(kw)).any()
    ]
    whole = products(np.ones(kw.size, bool))
    for name in EFFICIENCY_INPUTS.keys() & terms.keys():
        if getattr(whole, name).value is None and (kw > 0).any():
            fuels = " and ".join(hours.plan.meters().fuel_channels)
            hours.lacks[name] = f"in no hour with output does {fuels} count and give a plausible efficiency."
    return hours.with_context(
        Cogeneration(**dict(whole), rated_kw=rated_kw, stopped_hours=(kw <= 0).sum(), bands=bands)
    )


def _ratio_terms(
    hours: SiteHours, source: HourSource, question: CogenerationQuestion
) -> dict[str, tuple[Floats, Floats]]:
    """Above and below the line of each ratio for which the site has the channels, in MBtu."""
    # An efficiency is judged by the day, so the days at the period's ends are read whole.
    zone, terms = hours.plan.zone, {}
    span = zone.days_span(zone.day(hours.span.start_ms), zone.day(hours.span.end_ms - 1))
    days = hours if span == hours.span or not hours.hour_ms.size else SiteHours(source, question, span)
    day = (days.hour_ms - span.start_ms) // DAY_MS
    heats = {METERS["useful_heat"]: "useful_heat", METERS["dumped_heat"]: "unused_heat"}
    stand_ins = {
        standard: days.amount(channel)._replace(whole=mbtu)
        for standard, field in heats.items()
        if (mbtu := days.optional(channel := getattr(question, field), HEAT_MBTU, field, scaled=True)) is not None
    }

    def whole(*quantities: Quantity) -> list[Floats]:
        amounts = days.amounts(*quantities, stand_ins=stand_ins)
        counts = present(*(amounts[quantity].whole for quantity in quantities))
        if "lhv" in quantities:
            made, fuel = (np.where(counts, side, 0) for side in sides_mbtu(amounts, quantities))
            is_suspect = is_implausible(np.bincount(day, made), np.bincount(day, fuel), quantities)[day]
            counts &= ~(is_left_out := is_suspect & is_implausible(made, fuel, quantities))
            if is_left_out.any():
                fuels = " and ".join(hours.plan.meters().fuel_channels)
                hours.notes.append(f"Hours with an implausible efficiency are left out. Check {fuels}.")
        return [
            np.where(counts, amounts[quantity].whole, np.nan)[np.isin(days.hour_ms, hours.hour_ms)]
            for quantity in quantities
        ]

    with hours.optional_part("power_to_heat"):
        kwh, used = whole("fuelled_generation", "useful_heat")
        terms["power_to_heat"] = kwh * MBTU_PER_KWH, used
    with hours.optional_part("heat_used_share"):
        used, dumped = whole("useful_heat", "dumped_heat")
        terms["heat_used_share"] = used, used + dumped
    with hours.optional_part("electrical_efficiency_pct"):
        kwh, fuel = whole("fuelled_generation", "lhv")
        terms["electrical_efficiency_pct"] = 100 * kwh * MBTU_PER_KWH, fuel
    with hours.optional_part("chp_efficiency_pct", "waste_heat_used_share"):
        kwh, used, fuel = whole("fuelled_generation", "useful_heat", "lhv")
        terms["chp_efficiency_pct"] = 100 * (kwh * MBTU_PER_KWH + used), fuel
        terms["waste_heat_used_share"] = used, fuel - kwh * MBTU_PER_KWH
    hours.adopt_channels(days)
    return terms
