"""A site's channels as formulas: its own, its units', the units' sums, and formulas that change on a date.

Dates become ordinary formulas, by way of *switches*: constants that are 1 or 0 by the date. A unit's channel is
`formula if in_service else 0`, and a channel with a new formula is `new if since_then else old`.

A *part* is a channel that has intervals and no hours. `generator_kwh@1` is the channel's formula after its first
change, on that formula's own interval. `generator_kwh#1` is the first of the terms that it adds, for the totals.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from dgmon.core.catalogue import CORE, EFFICIENCIES, STANDARD, Hourly, bare_name, equipment_of
from dgmon.core.errors import nearest, quoted
from dgmon.core.timezones import ALWAYS, Span
from dgmon.core.unit_systems import BY_METRIC_NAME, METRIC
from dgmon.hourly.site import formula
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.formula import Operation, Term
from dgmon.hourly.site.model import Channel, Site
from dgmon.hourly.site.plant import ALL_UNITS, RUNTIME, Plant
from dgmon.hourly.site.schedule import Changes, Schedule


@dataclass(frozen=True)
class Rule:
    formula: Term
    place: Place
    """Of the formula in the site file."""
    owner: str
    """The channel itself, or the one that it is a part of."""
    service: Span = ALWAYS
    """When it counts: its unit's time in service, or for a part that of its formula."""


class Addend(NamedTuple):
    """One of the terms of a sum."""

    channel: str
    sign: int
    span: Span


class ChannelRules:
    def __init__(self, site: Site, plant: Plant, points: Collection[str]) -> None:
        self._plant, self._points = plant, points
        #: The channels that the site file spells out.
        self.declared: dict[str, Channel] = site.channels | {
            f"{name}.{bare}": channel for name, unit in plant.units.items() for bare, channel in unit.channels.items()
        }
        kinds = {name: _kind(name, channel) for name, channel in self.declared.items()}
        sums, lacks = plant.sums(kinds)
        #: The channels that add up the units', each with those that it adds.
        self.sums = {f"{ALL_UNITS}.{name}" if name in site.channels else name: parts for name, parts in sums.items()}
        #: Why the site has no channel of a name that some of its units have.
        self.lacks = {name: why for name, why in lacks.items() if name not in site.channels}
        kinds |= {name: kinds[parts[0]] for name, parts in self.sums.items()}
        #: Each channel's unit of measure and hourly rule. The site's come first.
        self.kinds = {name: kinds[name] for name in sorted([*self.sums, *self.declared], key=lambda name: "." in name)}
        self.rules: dict[str, Rule] = {}
        self.switches: dict[str, Schedule[float]] = {}
        #: For a channel whose formula changes, its part in each era.
        self.eras: dict[str, Schedule[str]] = {}
        self.texts: dict[str, Schedule[str]] = {}
        self.addends: dict[str, list[Addend]] = {}
        #: For each part that is a term, the channel or part on whose intervals it is calculated.
        self.term_of: dict[str, str] = {}

    def build(self, changes: Changes, constants: Collection[str]) -> None:
        for name in self.kinds:
            if name in self.sums:
                self._add_sum(name, changes)
            else:
                self._add_declared(name, changes, constants)

    def _add_sum(self, name: str, changes: Changes) -> None:
        for _, _, place in changes.formulas(name):
            advice = f"Change the units' channels, or list {bare_name(name)} under the site's own channels."
            raise PlanError(f"{name} is the sum of the units, and has no formula. {advice}", *place)
        parts = self.sums[name]
        if bare_name(name) == RUNTIME:
            running = (part if bare_name(part) == RUNTIME else f"hours * ({part} > 0)" for part in parts)
            texts = list(running)
            term, text = Operation("max", tuple(map(formula.parse, texts))), f"max({', '.join(texts)})"
        else:
            term, text = Operation("+", tuple(parts)), " + ".join(parts)
            if self.kinds[name][1] == "sum":
                self.addends[name] = [Addend(part, 1, self._plant.service[str(equipment_of(part))]) for part in parts]
        self.rules[name], self.texts[name] = Rule(term, ("equipment",), name), Schedule((text,))

    def _add_declared(self, name: str, changes: Changes, constants: Collection[str]) -> None:
        unit, dated = equipment_of(name), changes.formulas(name)
        service = self._plant.service[unit] if unit else ALWAYS
        texts = self.texts[name] = Schedule.of(self.declared[name].value, ((at_ms, text) for at_ms, text, _ in dated))
        places = [(*place, "value") for place in (place_of(name), *(place for _, _, place in dated))]
        names = [f"{name}@{number}" for number in range(len(places))] if dated else [name]
        for part, (span, text), place in zip(names, texts.spans, places, strict=True):
            self.rules[part] = Rule(self._qualified(text, name), place, name, span.within(service) or Span(0, 0))
            if self.kinds[name][1] == "sum":
                self._add_addends(part, constants)
        term = names[0] if dated else self.rules[name].formula
        for since_ms, part in zip(texts.since_ms, names[1:], strict=True):
            term = Operation("if", (self._switch(f"{part} has begun", Span(since_ms, ALWAYS.end_ms)), part, term))
        if dated:
            self.eras[name] = Schedule(tuple(names), texts.since_ms)
        standard = STANDARD.get(bare_name(name))
        if service != ALWAYS and (self.kinds[name][1] == "sum" or (standard and standard.is_additive)):
            term = Operation("if", (self._switch(f"{unit} is in service", service), term, 0.0))
        self.rules[name] = Rule(term, places[0], name, service)

    def _add_addends(self, whole: str, constants: Collection[str]) -> None:
        rule = self.rules[whole]
        terms = formula.signed_addends(rule.formula, constants)
        is_units_sum = len(terms) == 1 and terms[0][0] in self.sums
        if (len(terms) < 2 and not is_units_sum) or any(formula.is_constant(term, constants) for term, _ in terms):
            return
        addends = self.addends.setdefault(rule.owner, [])
        for term, sign in terms:
            is_own_point = term == bare_name(rule.owner) and term in self._points
            if isinstance(term, str) and term in self.kinds and self.kinds[term][1] == "sum" and not is_own_point:
                addends.append(Addend(term, sign, rule.service))
            else:
                part = f"{rule.owner}#{len(addends) + 1}"
                self.rules[part], self.term_of[part] = Rule(term, rule.place, rule.owner, rule.service), whole
                addends.append(Addend(part, sign, rule.service))

    def _qualified(self, text: str, channel: str) -> Term:
        """In a unit's formula, a bare name means the unit's own channel, if it has one of that name."""
        if not (unit := equipment_of(channel)):
            return formula.parse(text)
        own = self._plant.units[unit].channels
        names = {name: f"{unit}.{name}" for name in own if name != bare_name(channel) or name not in self._points}
        return formula.renamed(formula.parse(text), names)

    def _switch(self, name: str, span: Span) -> str:
        self.switches[name] = Schedule.sampled(lambda at_ms: float(span.holds(at_ms)), (span.start_ms, span.end_ms))
        return name


def place_of(channel: str) -> Place:
    unit = equipment_of(channel)
    return ("equipment", unit, "channels", bare_name(channel)) if unit else ("channels", channel)


def _kind(channel_name: str, channel: Channel) -> tuple[str, Hourly]:
    """The channel's unit of measure and hourly rule."""
    name, place = bare_name(channel_name), place_of(channel_name)
    if name in EFFICIENCIES:
        raise PlanError("dgmon calculates this channel. To narrow its range, set efficiency_limits.", *place)
    if standard := CORE.get(name):
        if channel.hourly not in (None, standard.hourly):
            raise PlanError(f"{name} is a standard channel, whose hours are a {standard.hourly}", *place, "hourly")
        if not standard.is_spelled(channel.unit):
            message = f"{name} is a standard channel, in {standard.unit}. Convert in the formula."
            raise PlanError(message, *place, "unit")
        return standard.unit, standard.hourly
    if standard := STANDARD.get(name):
        unit = standard.unit if standard.is_spelled(channel.unit) else str(channel.unit)
        return unit, channel.hourly or standard.hourly
    if channel.unit is None or channel.hourly is None:
        if us_name := BY_METRIC_NAME.get(name):
            unit, measure = STANDARD[us_name].unit, METRIC.measure(STANDARD[us_name].unit)
            offset = f" + {measure.stored(0):.10g}" if measure.offset else ""
            raise PlanError(
                f"a site file has this channel as {us_name}, in {unit}, also at a metric site. "
                f"For a point x in {measure.unit}, its value is x * {1 / measure.factor:.10g}{offset}",
                *place,
            )
        hint = nearest(name, STANDARD) or f" The main standard channels are {', '.join(CORE)}."
        raise PlanError(f"{quoted(name)} is no standard channel, so it needs unit and hourly.{hint}", *place)
    return channel.unit, channel.hourly
