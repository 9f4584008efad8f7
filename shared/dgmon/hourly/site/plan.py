"""A site with its names resolved: what each formula means, on which interval, and in which order."""

import hashlib
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import cached_property, reduce
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from typing import Any

from dgmon.core.addresses import address_fault
from dgmon.core.catalogue import (
    CHANNELS,
    DISCHARGE,
    EFFICIENCIES,
    LOAD,
    LOAD_PEAK,
    OUTPUT,
    STANDARD,
    SUM_OF_PEAKS,
    Hourly,
    bare_name,
    equipment_of,
)
from dgmon.core.errors import nearest, quoted
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import ALWAYS, Span
from dgmon.core.unit_systems import CURRENCY_SIGNS
from dgmon.hourly.site import formula
from dgmon.hourly.site.channels import ChannelRules, place_of
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.formula import Term
from dgmon.hourly.site.measures import warnings_abroad
from dgmon.hourly.site.metering import Meters
from dgmon.hourly.site.model import Check, Site
from dgmon.hourly.site.plant import ALL_UNITS, Plant
from dgmon.hourly.site.schedule import Bounds, Changes, Schedule
from dgmon.hourly.site.sources import Point
from dgmon.hourly.site.tariff import DEMAND_MINUTES

_DAY_MINUTES = 24 * 60
_STATION_CHARACTERS = 4
_TAKEN_NAMES = ("hour", "period", "interval")
_SUFFIXES = ("_dq", "_n", "_corrected", "_coverage")


@dataclass(frozen=True)
class Inputs:
    points: tuple[str, ...]
    channels: tuple[str, ...]
    constants: tuple[str, ...] = ()


@dataclass(frozen=True)
class Output:
    """A column of the hourly data."""

    unit: str
    hourly: Hourly | None
    """None for an efficiency, which is a ratio of sums."""
    interval_minutes: int
    calculated_from: tuple[str, ...] = ()

    @property
    def intervals_per_hour(self) -> int:
        return 60 // self.interval_minutes


class Plan:
    def __init__(self, site: Site) -> None:
        self.plant = Plant(site)
        self.site = site = self.plant.described_site()
        self.zone = site.zone
        self.points: dict[str, Point] = {}
        self.source_of: dict[str, str] = {}
        self._collect_points()
        self._rules = rules = ChannelRules(site, self.plant, self.points)
        changes = Changes(site, self.points, rules.kinds)
        rules.build(changes, site.constants)
        #: The channels that have both intervals and hours. `rules` also has their parts, which have no hours.
        self.channels = rules.kinds.keys()
        self.rules, self.declared, self.sums, self.addends = rules.rules, rules.declared, rules.sums, rules.addends
        self.eras, self.switches, self.formula_texts = rules.eras, rules.switches, rules.texts
        self.constants = changes.constants() | self.switches
        self.columns, self.scales = changes.columns(), changes.scales()
        self.heating_values, self.clock_errors = changes.heating_values(), changes.clock_errors()
        self.prices = changes.prices()
        self.inputs = {
            name: self._resolve(rule.formula, rule.place, own=bare_name(rule.owner))
            for name, rule in self.rules.items()
        }
        #: The channels and their parts, each after those that it is calculated from.
        self.order = self._sort_channels()
        self.sources_behind: dict[str, list[str]] = {}
        self.minutes: dict[str, int] = {}
        for name in self.order:
            self.sources_behind[name] = self._sources(self.inputs[name])
            self.minutes[name] = self._minutes(name)
        self.ranges = {name: self._ranges(name, changes) for name in self.rules}
        self.outputs = {name: Output(*kind, self.minutes[name]) for name, kind in rules.kinds.items()}
        self._lineages: dict[str, list[str]] = {}
        self._meters: dict[str | None, Meters] = {}
        self._add_calculated()
        self._check_names()
        for number, check in enumerate(site.checks):
            self._check_check(check, ("checks", number))
        for place, text in site.commissioning.formulas():
            self._check_one_interval(self.resolve(text, *place), *place)

    def resolve(self, text: str, *place: str | int) -> Inputs:
        return self._resolve(formula.parse(text), place)

    def _resolve(self, term: Term, place: Place, own: str | None = None) -> Inputs:
        """A name that is both a point and a channel means the channel, except in that channel's own formula."""
        points, channels, constants = [], [], []
        for name in formula.names_in(term):
            if name in self.rules and not (name == own and name in self.points):
                channels.append(name)
            elif name in self.points:
                points.append(name)
            elif name in self.constants:
                constants.append(name)
            elif name in (LOAD, SUM_OF_PEAKS, LOAD_PEAK) or bare_name(name) in EFFICIENCIES:
                raise PlanError(f"{name} exists only by the hour, so only a per: hour check can use it", *place)
            else:
                known = [other for other in (*self.points, *self.channels, *self.site.constants) if other != own]
                why = self.why_no_sum(name)
                hint = f" The site has none, since {why}." if why else nearest(name, [*known, formula.HOURS])
                raise PlanError(f"no point or channel {quoted(name)}.{hint}", *place)
        return Inputs(tuple(points), tuple(channels), tuple(constants))

    def check_inputs(self, check: Check) -> Inputs:
        """Gives what the formulas of a check by the interval name, together."""
        both = [astuple(self.resolve(text)) for text in (check.when, check.unless) if text]
        return Inputs(*(tuple(name for inputs in both for name in inputs[kind]) for kind in range(3)))

    def minutes_of(self, inputs: Inputs) -> int:
        """Gives the interval of a formula: the least common multiple of its inputs', or 0 if it has none."""
        minutes = [*map(self.point_minutes, inputs.points), *(self.minutes[name] for name in inputs.channels)]
        return math.lcm(*minutes) if minutes else 0

    def period_of(self, point: str) -> str | None:
        """`day` or `month`, where the point's values are the amounts of such periods."""
        return self.site.sources[self.source_of[point]].period

    def point_minutes(self, point: str) -> int:
        return self.site.sources[self.source_of[point]].interval_minutes

    def lineage(self, channel: str) -> list[str]:
        """Gives the channel, and all that it is calculated from."""
        if channel not in self._lineages:
            found = [channel]
            for name in found:
                found += [other for other in self.inputs[name].channels if other not in found]
            self._lineages[channel] = found
        return self._lineages[channel]

    def formula_at(self, channel: str, at_ms: int) -> Term:
        """The channel's formula at one time, without its switches."""
        named = (name for name in self.inputs[channel].constants if name in self.switches)
        return formula.taken(self.rules[channel].formula, {name: self.switches[name].at(at_ms) for name in named})

    def lineage_at(self, channel: str, at_ms: int) -> list[str]:
        """The lineage at one time: without the channel's other formulas, and what lies behind units out of service."""
        found = [channel]
        for name in found:
            used = formula.names_in(self.formula_at(name, at_ms))
            found += [other for other in self.inputs[name].channels if other in used and other not in found]
        return found

    def points_in_use(self, channel: str, at_ms: int) -> list[str]:
        """The points behind a channel at one time."""
        named = ((name, formula.names_in(self.formula_at(name, at_ms))) for name in self.lineage_at(channel, at_ms))
        return list(dict.fromkeys(point for name, used in named for point in self.inputs[name].points if point in used))

    def hourly_rule(self, channel: str) -> Hourly | None:
        """A part has that of its channel."""
        return self.outputs[self.rules[channel].owner].hourly

    def service(self, channel: str) -> Span:
        """When a channel counts: a unit's while that is in service, and a term while its formula holds."""
        if channel in self.rules:
            return self.rules[channel].service
        return self.plant.service.get(equipment_of(channel) or "", ALWAYS)

    def time_in_use(self, point: str) -> Span:
        """From when a formula first needs the point until the last that does has ended."""
        return self._times_in_use.get(point, ALWAYS)

    @cached_property
    def _times_in_use(self) -> dict[str, Span]:
        """Of the points that are needed only for a time."""
        spans: dict[str, list[Span]] = {}
        for name, inputs in self.inputs.items():
            for point in inputs.points if self.rules[name].service.hours else ():
                spans.setdefault(point, []).append(self.rules[name].service)
        return {point: span for point, own in spans.items() if (span := reduce(Span.hull, own)) != ALWAYS}

    def meters(self, equipment: str | None = None) -> Meters:
        """What measures the site, or one of its units."""
        if equipment not in self._meters:
            self._meters[equipment] = Meters(self, equipment)
        return self._meters[equipment]

    def has(self, channel: str) -> bool:
        """Whether the site, or the unit in the name, has this standard channel in its standard meaning."""
        output, standard = self.outputs.get(channel), STANDARD.get(bare_name(channel))
        if output is None or standard is None or self._is_declared_own(channel):
            return False
        return (output.unit, output.hourly) == (standard.unit, standard.hourly)

    def _is_declared_own(self, name: str) -> bool:
        channel = self.site.channels.get(name)
        return bool(channel and STANDARD[name].yields_to_own and channel.unit and channel.hourly)

    def is_own_meter(self, channel: str) -> bool:
        """Whether the site measures this itself, and does not take it from its units."""
        return channel in self.site.channels and f"{ALL_UNITS}.{channel}" not in self.lineage(channel)

    def why_no_sum(self, channel: str) -> str | None:
        """Why the site lacks a channel that some of its units have."""
        return self._rules.lacks.get(channel)

    @property
    def foreign(self) -> dict[str, str]:
        """The channels that have a standard name and another meaning, each with the reason that no figure uses it."""
        found = {}
        for name, output in self.outputs.items():
            if (standard := STANDARD.get(bare_name(name))) and not self.has(name):
                found[name] = (
                    f"{name} gives its own unit and hourly, which the standard channel must leave out"
                    if (output.unit, output.hourly) == (standard.unit, standard.hourly)
                    else f"{name} is a {output.hourly} in {quoted(output.unit)}, "
                    f"where the standard channel is a {standard.hourly} in {standard.unit}"
                )
        return found

    @cached_property
    def dark_at_night(self) -> list[str]:
        """The channels of PV output whose value at night must be wrong. A counter may be catching up, so is not one."""
        if not self.site.about.place or self.meters().carries_battery:
            return []
        arrays = [f"{name}." for name in self.plant.arrays] + (
            [""] if self.meters().technologies == {"solar-pv"} else []
        )
        return [
            name
            for name in (f"{array}{output}" for array in arrays for output in (OUTPUT, "generator_kw"))
            if name in self.declared
            and not any(self.points[point].kind == "counter" for point in self.points_behind(name))
        ]

    def points_behind(self, channel: str) -> list[str]:
        """Lists the points that the channel's value depends on."""
        return list(dict.fromkeys(point for name in self.lineage(channel) for point in self.inputs[name].points))

    @property
    def dates(self) -> list[tuple[str, int]]:
        """Each time that the site file gives, with what happens then, to show on both clocks."""
        found = [(f"changes[{number}] holds from", change.since) for number, change in enumerate(self.site.changes)]
        for name, unit in self.site.equipment.items():
            times = (("is in service from", unit.since), ("is retired at", unit.until))
            found += [(f"{name} {what}", text) for what, text in times if text]
        return [(what, instant_ms(text, self.zone)) for what, text in found]

    @property
    def warnings(self) -> list[str]:
        """What is valid, but unlikely to be meant."""
        advice = "Figures that need it will be null. Convert in the formula, or give the channel another name."
        units = [f"{why}. {advice}" for why in self.foreign.values()]
        advice = "Give each unit that channel, or list a meter of the whole under the site's own channels."
        units += [f"the site has no {name}, since {why}. {advice}" for name, why in self._rules.lacks.items()]
        if self.meters().carries_battery and self.has("purchased_kwh"):
            units.append(
                "the battery has no battery_charge_kwh and battery_discharge_kwh, so the site's load and its peak "
                "are right only if the generator's meter carries the battery too."
            )
        addresses = [
            f"{quoted(contact.email)} will get no mail, since SES refuses it: {fault}. Give another address."
            for contact in self.site.contacts
            if contact.email and (fault := address_fault(contact.email))
        ]
        stations = [
            f"sources.{name}.airport: {quoted(source.airport)} will get no weather, since the service takes only ids "
            "of three or four characters. Give the airport's code, such as ITH or EGLL."
            for name, source in self.site.sources.items()
            if source.airport and len(source.airport) > _STATION_CHARACTERS
        ]
        return [*units, *addresses, *stations, *self._doubts_on_money(), *warnings_abroad(self)]

    def _doubts_on_money(self) -> Iterator[str]:
        site = self.site
        dated = {f"changes[{number}].prices": change.prices for number, change in enumerate(site.changes)}
        for place, prices in ({"prices": site.prices} | dated).items() if site.currency in CURRENCY_SIGNS else ():
            yield from (f"{place}.{key} gives {what}." for key, what in (prices.doubts() if prices else ()))
        for name in (None, *site.equipment):
            expected = (site.equipment[name] if name else site).expected
            if expected and (rated_kw := self.meters(name).rated_kw) and (doubt := expected.doubt(rated_kw)):
                yield f"{f'equipment.{name}.' if name else ''}expected.output_kwh {doubt}."

    def stale_checks(self, source: str) -> dict[int, Check]:
        """The stale checks, by their place in the list, that flag a channel fed by this source."""
        return {
            number: check
            for number, check in enumerate(self.site.checks)
            if check.stale and any(source in self.sources_behind[channel] for channel in check.flag)
        }

    @cached_property
    def demand_minutes(self) -> int:
        """The interval at which flows are kept for bills. It is 0 for a site that prices no electricity."""
        priced = (prices for prices in self.prices.values if prices.tariff or prices.export_per_kwh is not None)
        return math.gcd(*(prices.tariff.demand_minutes if prices.tariff else DEMAND_MINUTES for prices in priced))

    @property
    def reach_minutes(self) -> int:
        """How far in time one record can change the values around it."""
        # A bridge can start from a held reading.
        held_and_bridged = max(
            source.longest_hold_minutes + max(point.bridge_minutes or 0 for point in source.points.values())
            for source in self.site.sources.values()
        )
        # A stale check looks one interval back, and flags one ahead.
        stale = 2 * self.minutes_of(Inputs(tuple(self.points), ()))
        # Output at night is judged by the rest of its day.
        return held_and_bridged + stale + (_DAY_MINUTES if self.dark_at_night else 0)

    @property
    def reading_fingerprint(self) -> str:
        """Changes whenever files must be read again."""
        # A site that is no longer synthetic must refuse the simulated files that it took.
        sources = self.site.model_dump(mode="json", include={"timezone", "sources", "synthetic"}, exclude_defaults=True)
        blocks = [
            [source, number, check.stale.first, check.stale.last]
            for source in self.site.sources
            for number, check in self.stale_checks(source).items()
            if check.stale
        ]
        dated = {name: astuple(columns) for name, columns in self.columns.items() if columns.since_ms}
        clocks = [
            [name, errors.since_ms, [error.model_dump() for error in errors.values]]
            for name, errors in self.clock_errors.items()
            if errors.since_ms
        ]
        needed = [
            [point, *astuple(span)] for point, span in self._times_in_use.items()
        ]  # receipts name what is lacking
        return _digest([sources, blocks, dated, *clocks, *needed])

    @property
    def method_fingerprint(self) -> str:
        """Changes whenever the history must be recalculated."""
        keys = {"timezone", "fuel", "quality", "efficiency_limits", "sources", "channels", "checks"}
        keys |= {"constants", "changes", "metering", "parasitic_kw", "equipment"}
        settings = without_remarks(self.site, include=keys, exclude_defaults=True)
        settings |= {"flows": [self.demand_minutes, self.site.about.place]} if self.demand_minutes else {}
        # What the plant is decides how its meters are accounted for, and its place decides when it is night.
        return _digest([settings, sorted(self.site.technologies), self.dark_at_night and self.site.about.place])

    def _collect_points(self) -> None:
        for source_name, source in self.site.sources.items():
            for name, point in source.points.items():
                if name in self.points:
                    message = f"source {quoted(self.source_of[name])} has a point of this name too. Rename one."
                    raise PlanError(message, "sources", source_name, "points", name)
                # A day's or a month's amount is known only as a whole, like the step between a counter's readings.
                as_counter = {"kind": "counter", "signed": True} if source.period else {}
                self.points[name], self.source_of[name] = point.model_copy(update=as_counter), source_name

    def _sort_channels(self) -> list[str]:
        graph = {name: inputs.channels for name, inputs in self.inputs.items() if name not in self._rules.term_of}
        try:
            return [*TopologicalSorter(graph).static_order(), *self._rules.term_of]
        except CycleError as error:
            circle = [name for name, _ in groupby(self.rules[name].owner for name in error.args[1])]
            message = f"the channel is calculated from itself: {' → '.join(circle if circle[1:] else 2 * circle)}"
            places = (self.rules[name].place for name in error.args[1])
            raise PlanError(message, *next(place for place in places if place[1:])) from None

    def _minutes(self, name: str) -> int:
        if name in self.eras:  # so that a short interval of today is not lost to a long one of the past
            return math.gcd(*(self.minutes[part] for part in self.eras[name].values))
        if name in self._rules.term_of:
            return self.minutes[self._rules.term_of[name]]
        return self._own_minutes(self.inputs[name], *self.rules[name].place)

    def _ranges(self, name: str, changes: Changes) -> Schedule[Bounds | None]:
        """The ranges for the channel's own intervals, which can be shorter than those that they were given for."""
        ranges = changes.ranges(name, self.declared[name].range if name in self.declared else None)
        if name not in self.eras or self._rules.kinds[name][1] != "sum":
            return ranges

        def scaled(at_ms: int) -> Bounds | None:
            share, bounds = self.minutes[name] / self.minutes[self.eras[name].at(at_ms)], ranges.at(at_ms)
            return bounds and (bounds[0] * share, bounds[1] * share)

        return Schedule.sampled(scaled, ranges.since_ms)

    def _sources(self, inputs: Inputs) -> list[str]:
        inherited = [source for channel in inputs.channels for source in self.sources_behind[channel]]
        return list(dict.fromkeys([*(self.source_of[point] for point in inputs.points), *inherited]))

    def _own_minutes(self, inputs: Inputs, *place: str | int) -> int:
        if not (minutes := self.minutes_of(inputs)):
            raise PlanError("the formula names no point, so it has no records to apply to", *place)
        return minutes

    def _check_one_interval(self, inputs: Inputs, *place: str | int) -> None:
        minutes = self._own_minutes(inputs, *place)
        own = {name: self.point_minutes(name) for name in inputs.points}
        for name, shorter in (own | {name: self.outputs[name].interval_minutes for name in inputs.channels}).items():
            if shorter != minutes:
                message = f"{name} has intervals of {shorter} minutes, and the formula of {minutes}."
                raise PlanError(f"{message} Make the formula a channel, and name that.", *place)

    def _add_calculated(self) -> None:
        meters = self.meters()
        if supply := meters.supply_channels:
            load = [LOAD] if self.has(LOAD) else [*supply, "purchased_kwh"]
            self._calculate(LOAD, "sum", load)
            if self.plant.units or meters.battery:
                self._calculate(LOAD_PEAK, "max", load)
        if meters.battery is not None:
            peaks = [*([] if meters.has_no_generator else ["generator_kw"]), "purchased_kw"]
            self._calculate(SUM_OF_PEAKS, "max", [*peaks, *([DISCHARGE] if meters.battery else [])])
        for equipment in (None, *self.plant.fuelled):
            meters = self.meters(equipment)
            # With one meter for an engine and an array, the column stays, and its flags say why it is null.
            metering, fuels = meters.fuelled or (None if equipment else meters.output), meters.fuel_channels
            if metering and fuels and len(meters.unset_heating_values("lhv")) < len(fuels):
                for name, (_, *heats) in EFFICIENCIES.items():
                    inputs = [*(channel for channel, _ in metering.output), *map(meters.channel, heats), *fuels]
                    self._calculate(f"{equipment}.{name}" if equipment else name, None, inputs)

    def _calculate(self, name: str, hourly: Hourly | None, inputs: Sequence[str | None]) -> None:
        """Add a channel that is calculated by the hour, if the site has its inputs and does not meter it."""
        known = tuple(channel for channel in inputs if channel and channel in self.channels)
        if name not in self.outputs and len(known) == len(inputs):
            minutes = min(self.minutes[channel] for channel in known)
            self.outputs[name] = Output(CHANNELS[bare_name(name)].unit, hourly, minutes, known)

    def _check_names(self) -> None:
        taken = {*_TAKEN_NAMES, *(name + suffix for name in self.outputs for suffix in _SUFFIXES)}
        for name in self.declared:
            if name in taken:
                raise PlanError(f"the results already have a column {quoted(name)}", *place_of(name))
        for name in self.constants:
            if name in self.points or name in self.outputs:
                raise PlanError("a point or channel has this name too", "constants", name)
        for number, instrument in enumerate(self.site.instruments):
            self._check_known(instrument.channels, self.outputs, ("instruments", number, "channels"))

    def _check_known(self, names: Iterable[str], known: Iterable[str], place: Place) -> None:
        for name in names:
            if name in known:
                continue
            if name in self.outputs:
                raise PlanError(f"{name} exists only by the hour, so only a per: hour check can use it", *place)
            if name in self.points:
                raise PlanError(f"{name} is a point. Name a channel that is calculated from it.", *place)
            hint = f" The site has none, since {why}." if (why := self.why_no_sum(name)) else nearest(name, known)
            raise PlanError(f"no channel {quoted(name)}.{hint}", *place)

    def _check_check(self, check: Check, place: Place) -> None:
        formulas = {key: text for key, text in (("when", check.when), ("unless", check.unless)) if text}
        self._check_known(check.flag, self.outputs if check.per == "hour" else self.channels, (*place, "flag"))
        if check.per == "hour":
            for key, text in formulas.items():
                for name in formula.names(text):
                    if name in self.points and name not in self.outputs:
                        raise PlanError(f"{name} is a point, and a per: hour check sees only channels", *place, key)
                self._check_known(formula.names(text), [*self.outputs, *self.constants], (*place, key))
            return
        for key, text in formulas.items():
            self.resolve(text, *place, key)


def without_remarks(site: Site, **options: Any) -> dict[str, Any]:
    """The settings without the descriptions, promises and prices that stand among those which move hours."""
    described = {"__all__": {"description"}}
    remarks: dict[str, Any] = {
        "channels": described,
        "equipment": {"__all__": {"channels": described, "expected": True}},
        "changes": {"__all__": {"prices"}},
    }
    changes = [own for own in site.changes if own.model_fields_set - {"since", "note", "prices"}]
    return site.model_copy(update={"changes": changes}).model_dump(mode="json", exclude=remarks, **options)


def _digest(settings: Any) -> str:
    return hashlib.sha256(json.dumps(settings).encode()).hexdigest()[:16]
