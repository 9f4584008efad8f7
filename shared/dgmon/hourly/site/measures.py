"""A site's channels in a unit system: the name and the unit that each has there, and the texts that mention them."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from dgmon.core.catalogue import CHANNELS, bare_name
from dgmon.core.errors import DgmonError
from dgmon.core.flags import Episode
from dgmon.core.timezones import is_outside_us
from dgmon.core.unit_systems import BY_METRIC_NAME, METRIC, Measure, SystemName, UnitSystem
from dgmon.hourly.site import formula
from dgmon.hourly.site.model import Fuel, Site
from dgmon.hourly.site.sections import Displaced

if TYPE_CHECKING:
    from dgmon.hourly.site.plan import Plan

COLUMN_ENDINGS = ("", "_dq", "_n", "_corrected", "_coverage", "_origin")
_DIFFERENCE = re.compile(r"delta|diff|(^|_)(dt|rise|drop|spread|approach|lift)(_|$)")
#: A range that ends no higher is taken to be in °C: air and mains water get warmer than 60 °F, and a loop than 110.
_CELSIUS_UP_TO, _HOT_CELSIUS_UP_TO = 60, 110
_HOT = re.compile("heat_loop|collector")
#: What a metric site's people read for the names that have a US unit in them.
_METRIC_WORDS = {
    **{name: f"“{entry.label}”" for name, entry in CHANNELS.items() if METRIC.measure(entry.unit).converts},
    **{
        f"{section}.{mark.in_place_of}": f"{section}.{name}"
        for section, model in (("fuel", Fuel), ("displaced", Displaced))
        for name, mark in reversed(model.metric_keys().items())
    },
}
#: A place in the site file, such as channels.ambient_f.range, keeps its name.
_US_NAME = re.compile(rf"\b(?!channels\.)(?<!channels\.)(?:(\w+)\.)?({'|'.join(map(re.escape, _METRIC_WORDS))})\b")


def channel_measure(channel: str, plan: "Plan", units: UnitSystem | None = None) -> Measure:
    """By default as the site's people see it."""
    measure = (units or plan.site.units).measure(plan.outputs[channel].unit)
    return measure.of_difference if measure.offset and is_difference(channel, plan) else measure


def is_difference(channel: str, plan: "Plan") -> bool:
    """Whether a temperature is one between two others, or degree-hours, which have no 32 °F to take off."""
    if plan.has(channel) or not METRIC.measure(plan.outputs[channel].unit).offset:
        return False
    if plan.outputs[channel].hourly == "sum" or _DIFFERENCE.search(bare_name(channel)):
        return True
    if channel not in plan.declared:
        return any(is_difference(part, plan) for part in plan.sums.get(channel, ()))
    terms = formula.signed_addends(formula.parse(plan.declared[channel].value), plan.site.constants)
    signs = [sign for term, sign in terms if not formula.is_constant(term, plan.site.constants)]
    return len(signs) > 1 and sum(signs) == 0


class ServedChannels:
    """A site's channels as a program asks for them, and gets them."""

    def __init__(self, plan: "Plan", system: SystemName) -> None:
        self._plan, self._units = plan, UnitSystem(system, plan.site.currency)
        self._names = {name: self._units.renamed(name, output.unit) for name, output in plan.outputs.items()}
        self._uses = Counter(name + ending for name in self._names.values() for ending in COLUMN_ENDINGS)

    def stored_names(self, texts: Iterable[str]) -> list[str]:
        """Takes names of either system, with commas between them. An unknown one stays, for the caller to refuse."""
        stored = {served: name for name, served in self._names.items()} | {name: name for name in self._names}
        return [stored.get(name.strip(), name) for text in texts for name in text.split(",")]

    def name(self, channel: str) -> str:
        """Refuses one that would pass for another channel, or for one of its columns."""
        served = self._names[channel]
        if served != channel and any(self._uses[served + ending] > 1 for ending in COLUMN_ENDINGS):
            both = " and ".join(name for name, own in self._names.items() if _share_a_column(own, served))
            raise DgmonError(f"in metric units {both} would both be {served}. Rename the site's own channel.")
        return served

    def measure(self, channel: str) -> Measure:
        return channel_measure(channel, self._plan, self._units)

    def units(self, channels: Iterable[str]) -> dict[str, str]:
        return {self.name(channel): self.measure(channel).unit for channel in channels}

    def renamed_in(self, text: str) -> str:
        return re.sub(r"\w+(\.\w+)?", lambda word: self._names.get(word[0], word[0]), text)


def _share_a_column(first: str, second: str) -> bool:
    return any(first + ending == second or second + ending == first for ending in COLUMN_ENDINGS)


def in_words(text: str, site: Site) -> str:
    """A reason for a site's people. At a metric site, a label or a metric key stands for each name with a US unit."""
    if not site.units.is_metric:
        return text
    return _US_NAME.sub(lambda found: _METRIC_WORDS[found[2]] + (f" of {found[1]}" if found[1] else ""), text)


def value_text(stored: float, channel: str, plan: "Plan", style: str = ".12g") -> str:
    """A channel's value in a message. One that is converted says its unit, which the channel's name does not."""
    measure = channel_measure(channel, plan)
    return measure.setting(stored) if measure.converts else format(stored, style)


def shown_episode(episode: Episode, plan: "Plan") -> Episode:
    """With its reason as the site's people read it."""
    cause, site = episode.cause, plan.site
    if not site.units.is_metric:
        return episode
    if cause.code in ("below-range", "above-range") and (channel := cause.origin or episode.channel) in plan.outputs:
        measure = channel_measure(channel, plan)
        if measure.converts:
            bounds = tuple(float(f"{round(measure.value(bound), 6):.4g}") for bound in cause.numbers)
            cause = cause._replace(numbers=bounds, name=measure.unit)
    return episode._replace(cause=cause._replace(name=in_words(cause.name, site), origin=in_words(cause.origin, site)))


def warnings_abroad(plan: "Plan") -> Iterator[str]:
    """What dgmon's US origins can hide from a site elsewhere."""
    site = plan.site
    keys = ("grid_co2_lb_per_mwh", "grid_btu_per_kwh")
    unset = [in_words(f"displaced.{key}", site) for key in keys if getattr(site.displaced, key) is None]
    if unset and is_outside_us(site.timezone):
        yield f"the default grid factors behind CO₂ and fuel saved are American. Set {' and '.join(unset)}."
    if is_outside_us(site.timezone) and "currency" not in site.model_fields_set and _has_money(site):
        yield "its money is shown as US dollars, since it names no currency. Set currency, such as EUR, or USD."
    if site.units.is_metric or is_outside_us(site.timezone):
        yield from _ranges_in_celsius(plan)
    for name in plan.declared if site.units.is_metric else ():
        if standard := BY_METRIC_NAME.get(bare_name(name)):
            yield f"{name} is a channel of the site's own, which no figure uses. The standard one is {standard}."


def _has_money(site: Site) -> bool:
    has_prices = site.prices.model_fields_set or any(change.prices for change in site.changes)
    return bool(
        has_prices or site.incentive.payments_usd or site.about.system_cost_usd or site.about.savings_12_months_usd
    )


def _ranges_in_celsius(plan: "Plan") -> Iterator[str]:
    celsius = METRIC.measure("°F")
    for name in plan.declared:
        if not (plan.has(name) and plan.outputs[name].unit == "°F"):
            continue
        for low, high in dict.fromkeys(filter(None, plan.ranges[name].values)):
            if high <= (_HOT_CELSIUS_UP_TO if _HOT.match(bare_name(name)) else _CELSIUS_UP_TO):
                yield (
                    f"the range of {name} is in °F, so [{low:g}, {high:g}] makes all above {celsius.text(high)} bad. "
                    f"If it means °C, write [{celsius.stored(low):g}, {celsius.stored(high):g}]."
                )
