"""A site with its names resolved: what each formula means, on which interval, and in which order."""

import hashlib
import json
import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Any, Literal

from dgmon.core.addresses import address_fault
from dgmon.core.catalogue import CHANNELS, CORE, EFFICIENCIES, FUEL_ENERGY, FUELS, STANDARD, TOTALS, Hourly
from dgmon.core.errors import nearest, quoted
from dgmon.hourly.site import formula
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.model import Check, Site
from dgmon.hourly.site.schedule import Changes, Schedule
from dgmon.hourly.site.sources import Point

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
        self.site = site
        self.zone = site.zone
        self.points: dict[str, Point] = {}
        self.source_of: dict[str, str] = {}
        self._collect_points()
        changes = Changes(site, self.points)
        self.constants, self.ranges = changes.constants(), changes.ranges()
        self.columns, self.scales = changes.columns(), changes.scales()
        self.heating_values, self.clock_errors = changes.heating_values(), changes.clock_errors()
        self.inputs = {
            name: self.resolve(channel.value, "channels", name, "value", own=name)
            for name, channel in site.channels.items()
        }
        #: The site's channels, each after those that it is calculated from.
        self.order = self._sort_channels()
        self.sources_behind: dict[str, list[str]] = {}
        for name in self.order:
            self.sources_behind[name] = self._sources(self.inputs[name])
        self.outputs = {name: self._output(name) for name in site.channels}
        self._add_calculated()
        self._check_names()
        for number, check in enumerate(site.checks):
            self._check_check(check, ("checks", number))
        for place, text in site.commissioning.formulas():
            self._check_one_interval(self.resolve(text, *place), *place)

    def resolve(self, text: str, *place: str | int, own: str | None = None) -> Inputs:
        """A name that is both a point and a channel means the channel, except in that channel's own formula."""
        points, channels, constants = [], [], []
        for name in formula.names(text):
            if name in self.site.channels and not (name == own and name in self.points):
                channels.append(name)
            elif name in self.points:
                points.append(name)
            elif name in self.constants:
                constants.append(name)
            elif name in TOTALS or name in EFFICIENCIES:
                raise PlanError(f"{name} exists only by the hour, so only a per: hour check can use it", *place)
            else:
                known = [
                    other
                    for other in (*self.points, *self.site.channels, *self.constants, formula.HOURS)
                    if other != own
                ]
                raise PlanError(f"no point or channel {quoted(name)}.{nearest(name, known)}", *place)
        return Inputs(tuple(points), tuple(channels), tuple(constants))

    def check_inputs(self, check: Check) -> Inputs:
        """Gives what the formulas of a check by the interval name, together."""
        both = [astuple(self.resolve(text)) for text in (check.when, check.unless) if text]
        return Inputs(*(tuple(name for inputs in both for name in inputs[kind]) for kind in range(3)))

    def minutes_of(self, inputs: Inputs) -> int:
        """Gives the interval of a formula: the least common multiple of its inputs', or 0 if it has none."""
        minutes = [self.site.sources[name].interval_minutes for name in self._sources(inputs)]
        return math.lcm(*minutes) if minutes else 0

    def point_minutes(self, point: str) -> int:
        return self.site.sources[self.source_of[point]].interval_minutes

    def lineage(self, channel: str) -> list[str]:
        """Gives the channel, and all that it is calculated from."""
        found = [channel]
        for name in found:
            found += [other for other in self.inputs[name].channels if other not in found]
        return found

    def has(self, standard: str) -> bool:
        """Whether the site has this standard channel, in its standard meaning."""
        if (output := self.outputs.get(standard)) is None:
            return False
        return (output.unit, output.hourly) == (STANDARD[standard].unit, STANDARD[standard].hourly)

    @property
    def foreign(self) -> dict[str, str]:
        """The channels that have a standard name and another meaning, each with the reason that no figure uses it."""
        return {
            name: f"{name} is a {output.hourly} in {quoted(output.unit)}, "
            f"where the standard channel is a {STANDARD[name].hourly} in {STANDARD[name].unit}"
            for name, output in self.outputs.items()
            if name in STANDARD and not self.has(name)
        }

    @property
    def warnings(self) -> list[str]:
        """What is valid, but unlikely to be meant."""
        advice = "Figures that need it will be null. Convert in the formula, or give the channel another name."
        units = [f"{why}. {advice}" for why in self.foreign.values()]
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
        return [*units, *addresses, *stations]

    @property
    def fuel_channels(self) -> list[str]:
        """Those that the fuel's energy comes from."""
        return [FUEL_ENERGY] if self.has(FUEL_ENERGY) else [name for name in FUELS if name in self.site.channels]

    def unset_heating_values(self, basis: str) -> list[str]:
        """The keys that the fuel's energy on this heating value needs, and that the site file lacks."""
        keys = [basis + FUELS[name] for name in self.fuel_channels if name in FUELS]
        if self.has(FUEL_ENERGY) and basis == "hhv":
            keys = [key + self._metered_fuel_ending for key in ("lhv", "hhv")]
        return [f"fuel.{key}" for key in keys if key not in self.heating_values]

    def fuels(self, basis: Literal["lhv", "hhv"]) -> dict[str, Schedule[float]]:
        """The Btu in one unit of each fuel channel, or nothing unless all of them have a heating value."""
        if self.unset_heating_values(basis):
            return {}
        if not self.has(FUEL_ENERGY):
            return {name: self.heating_values[basis + FUELS[name]] for name in self.fuel_channels}
        if basis == "lhv":
            return {FUEL_ENERGY: Schedule((1000.0,))}
        # A fuel's strength moves both of its heating values alike, so only their ratio is taken from the settings.
        lower, higher = (self.heating_values[key + self._metered_fuel_ending] for key in ("lhv", "hhv"))
        since_ms = sorted({*lower.since_ms, *higher.since_ms})
        btu = [1000 * higher.at(at_ms) / lower.at(at_ms) for at_ms in (-(2**62), *since_ms)]
        return {FUEL_ENERGY: Schedule(tuple(btu), tuple(since_ms))}

    @property
    def _metered_fuel_ending(self) -> str:
        return "_gal" if "lhv_gal" in self.heating_values and "lhv" not in self.heating_values else ""

    def stale_checks(self, source: str) -> dict[int, Check]:
        """The stale checks, by their place in the list, that flag a channel fed by this source."""
        return {
            number: check
            for number, check in enumerate(self.site.checks)
            if check.stale and any(source in self.sources_behind[channel] for channel in check.flag)
        }

    @property
    def reach_minutes(self) -> int:
        """How far in time one record can change the values around it."""
        # A bridge can start from a held reading.
        held_and_bridged = max(
            (source.hold_minutes or 0) + max(point.bridge_minutes or 0 for point in source.points.values())
            for source in self.site.sources.values()
        )
        # A stale check looks one interval back, and flags one ahead.
        return held_and_bridged + 2 * self.minutes_of(Inputs(tuple(self.points), ()))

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
        return _digest([sources, blocks, dated, *clocks])

    @property
    def method_fingerprint(self) -> str:
        """Changes whenever the history must be recalculated."""
        keys = {"timezone", "fuel", "quality", "efficiency_limits", "sources", "channels", "checks"}
        keys |= {"constants", "changes", "metering", "parasitic_kw"}
        return _digest(self.site.model_dump(mode="json", include=keys, exclude_defaults=True))

    def _collect_points(self) -> None:
        for source_name, source in self.site.sources.items():
            for name, point in source.points.items():
                if name in self.points:
                    message = f"source {quoted(self.source_of[name])} has a point of this name too. Rename one."
                    raise PlanError(message, "sources", source_name, "points", name)
                self.points[name], self.source_of[name] = point, source_name

    def _sort_channels(self) -> list[str]:
        graph = {name: inputs.channels for name, inputs in self.inputs.items()}
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            circle = error.args[1]
            message = f"the channel is calculated from itself: {' → '.join(circle)}"
            raise PlanError(message, "channels", circle[0], "value") from None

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

    def _output(self, name: str) -> Output:
        channel, place = self.site.channels[name], ("channels", name)
        minutes = self._own_minutes(self.inputs[name], *place, "value")
        if name in EFFICIENCIES:
            raise PlanError("dgmon calculates this channel. To narrow its range, set efficiency_limits.", *place)
        if standard := CORE.get(name):
            if channel.hourly not in (None, standard.hourly):
                raise PlanError(f"{name} is a standard channel, whose hours are a {standard.hourly}", *place, "hourly")
            if not standard.is_spelled(channel.unit):
                message = f"{name} is a standard channel, in {standard.unit}. Convert in the formula."
                raise PlanError(message, *place, "unit")
            return Output(standard.unit, standard.hourly, minutes)
        if standard := STANDARD.get(name):
            unit = standard.unit if standard.is_spelled(channel.unit) else str(channel.unit)
            return Output(unit, channel.hourly or standard.hourly, minutes)
        if channel.unit is None or channel.hourly is None:
            hint = nearest(name, STANDARD) or f" The main standard channels are {', '.join(CORE)}."
            raise PlanError(f"{quoted(name)} is no standard channel, so it needs unit and hourly.{hint}", *place)
        return Output(channel.unit, channel.hourly, minutes)

    def _add_calculated(self) -> None:
        recipes = {name: (STANDARD[name].unit, STANDARD[name].hourly, inputs) for name, inputs in TOTALS.items()}
        fuels = self.fuel_channels if len(self.unset_heating_values("lhv")) < len(self.fuel_channels) else []
        ratios = {
            name: (CHANNELS[name].unit, None, (*outputs, *fuels)) for name, outputs in EFFICIENCIES.items() if fuels
        }
        for name, (unit, hourly, inputs) in (*recipes.items(), *ratios.items()):
            if name not in self.outputs and all(channel in self.site.channels for channel in inputs):
                minutes = min(self.outputs[channel].interval_minutes for channel in inputs)
                self.outputs[name] = Output(unit, hourly, minutes, inputs)

    def _check_names(self) -> None:
        taken = {*_TAKEN_NAMES, *(name + suffix for name in self.outputs for suffix in _SUFFIXES)}
        for name in self.site.channels:
            if name in taken:
                raise PlanError(f"the results already have a column {quoted(name)}", "channels", name)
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
            raise PlanError(f"no channel {quoted(name)}.{nearest(name, known)}", *place)

    def _check_check(self, check: Check, place: Place) -> None:
        formulas = {key: text for key, text in (("when", check.when), ("unless", check.unless)) if text}
        self._check_known(check.flag, self.outputs if check.per == "hour" else self.site.channels, (*place, "flag"))
        if check.per == "hour":
            for key, text in formulas.items():
                for name in formula.names(text):
                    if name in self.points and name not in self.outputs:
                        raise PlanError(f"{name} is a point, and a per: hour check sees only channels", *place, key)
                self._check_known(formula.names(text), [*self.outputs, *self.constants], (*place, key))
            return
        for key, text in formulas.items():
            self.resolve(text, *place, key)


def _digest(settings: Any) -> str:
    return hashlib.sha256(json.dumps(settings).encode()).hexdigest()[:16]
