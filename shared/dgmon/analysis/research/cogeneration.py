"""A cogeneration plant's products: how power and heat compare, and how efficiency falls at part load."""

import numpy as np

from dgmon.analysis.research.hours import HourSource, LackError, SiteHours
from dgmon.analysis.research.params import CogenerationQuestion
from dgmon.analysis.research.results import Figure, Floats, Mask, Ratio, SiteAnswer, highest, present, total
from dgmon.analysis.research.units import HEAT_MBTU, POWER_KW
from dgmon.core.models import Model
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.site.channels import FUELS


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
    kwh, kw = hours.get("generator_kwh", POWER_KW), hours.get("generator_kwh", POWER_KW, scaled=True)
    sides = _sides(hours, kw * MBTU_PER_KWH, question)

    def products(chosen: Mask) -> Products:
        ratios = {name: Ratio.of(parts[chosen], wholes[chosen]) for name, (parts, wholes) in sides.items()}
        return Products(hours=present(kwh[chosen]).sum(), energy_kwh=total(kwh[chosen]), **ratios)

    rated_kw = question.rated_kw or hours.site.about.total_rated_kw
    if not rated_kw:
        rated_kw = highest(kw)
        hours.notes.append("The site gives no rating, so its highest hour is taken for full load.")
    if hours.site.metering == "gross":
        hours.notes.append("The generator is metered gross, so these figures come before the plant's own load.")
    edges_pct = [*range(0, 100, question.band_pct), 100]
    numbers = np.digitize((100 * kw / rated_kw).round(6), edges_pct, right=True) if rated_kw > 0 else kw * 0
    bands = [
        Band(**dict(products(chosen)), from_pct=low, to_pct=high)
        for number, (low, high) in enumerate(zip(edges_pct, [*edges_pct[1:], None], strict=True), 1)
        if (chosen := (numbers == number) & present(kw)).any()
    ]
    whole = products(np.ones(kw.size, bool))
    return hours.signed(Cogeneration(**dict(whole), rated_kw=rated_kw, stopped_hours=(kw <= 0).sum(), bands=bands))


def _sides(hours: SiteHours, power: Floats, question: CogenerationQuestion) -> dict[str, tuple[Floats, Floats]]:
    """Above and below the line of each ratio for which the site has the channels, in MBtu."""

    def useful() -> Floats:
        return hours.get(question.useful_heat, HEAT_MBTU, "useful_heat", scaled=True)

    sides = {}
    with hours.part("power_to_heat"):
        sides["power_to_heat"] = power, useful()
    with hours.part("heat_used_share"):
        used, recovered = useful(), None
        if hours.optional(question.unused_heat, HEAT_MBTU, "unused_heat") is None:
            recovered = hours.optional("recovered_heat_mbtu", HEAT_MBTU, scaled=True)
        if recovered is None:
            recovered = used + hours.get(question.unused_heat, HEAT_MBTU, "unused_heat", scaled=True)
        sides["heat_used_share"] = used, recovered
    with hours.part("electrical_efficiency_pct"):
        sides["electrical_efficiency_pct"] = 100 * power, _fuel_mbtu(hours, power, "electrical_efficiency_pct")
    with hours.part("chp_efficiency_pct"):
        sides["chp_efficiency_pct"] = 100 * (power + useful()), _fuel_mbtu(hours, power, "chp_efficiency_pct")
    with hours.part("waste_heat_used_share"):
        sides["waste_heat_used_share"] = useful(), _fuel_mbtu(hours, power, "chp_efficiency_pct") - power
    return sides


def _fuel_mbtu(hours: SiteHours, power: Floats, efficiency: str) -> Floats:
    """Without the hours in which the plant made power and the hourly `efficiency` does not pass."""
    if not (fuels := hours.plan.fuels("lhv")):
        keys = [f"fuel.lhv{ending}" for channel, ending in FUELS.items() if hours.plan.has(channel)]
        lacking = f"gives no {' and '.join(keys)}" if keys else 'has no channel "generator_fuel_cf"'
        raise LackError("", f"site {hours.site.id} {lacking}.")
    fuel = np.zeros(power.size)
    for channel, lhv in fuels.items():
        in_force = np.array(lhv.values)[np.searchsorted(lhv.since_ms, hours.hour_ms, "right")]
        fuel += hours.scaled(channel) * in_force / 1000
    if efficiency in hours.plan.outputs:
        fuel[(power > 0) & ~present(hours.values(efficiency))] = np.nan
    return fuel
