"""A site file while a change is written into it: its dates, its ranges, and its formulas' intervals."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import reduce
from typing import Any, Literal

import polars as pl

from dgmon.core.models import Model
from dgmon.core.time_parsing import instant_ms, on_grid
from dgmon.core.timezones import ALWAYS, DAY_MS, Span, Zone, zone_named
from dgmon.hourly.onboarding.guesses import refusal
from dgmon.hourly.plant_changes.events import When
from dgmon.hourly.reading.wrong_clocks import mended
from dgmon.hourly.records import INSTANT, interval_start, snapped
from dgmon.hourly.site import formula
from dgmon.hourly.site.calendar import clock_offset_ms
from dgmon.hourly.site.channels import place_of
from dgmon.hourly.site.fields import Place
from dgmon.hourly.site.formula import Operation, Term
from dgmon.hourly.site.loading import load_site
from dgmon.hourly.site.measures import channel_measure, in_words
from dgmon.hourly.site.plan import Inputs, Plan
from dgmon.hourly.site.rewriting import rewritten, settings_in
from dgmon.hourly.site.schedule import Bounds, Changes, Schedule
from dgmon.hourly.site.sources import Source

NOW_ON = ALWAYS.end_ms - 1
"""A time after every change that a site file holds."""
NoteCode = Literal["time", "meter", "range", "formula", "equipment", "unmetered", "check", "correction"]


class ChangeNote(Model):
    code: NoteCode
    """`unmetered`, `check` and `correction` tell of something that is lost, or needs a look."""
    message: str


@dataclass(frozen=True)
class Edited:
    text: str
    plan: Plan
    since_ms: int | None
    """No hour before it should change. None where the change holds for the whole history."""
    notes: list[ChangeNote]


def instant_of(when: When, plan: Plan, source_name: str, source: Source) -> int:
    """The instant that a typed time means. A logger's stamp is taken as the reader takes those in its files."""
    zone, clock = plan.zone, source.time.clock if when.clock == "logger" else when.clock
    wall_ms = instant_ms(when.time, zone_named("UTC"))
    has_offset = re.search(r"[Zz+ -]", when.time[len("2024-07-01T") :])
    if clock == "standard" or has_offset:
        at_ms = instant_ms(when.time, zone)
    elif clock != "local":
        at_ms = wall_ms - (source.time.fixed_offset_ms or 0)
    else:
        offsets = {period.local_offset_ms for period in zone.periods(wall_ms - DAY_MS, wall_ms + DAY_MS)}
        found = [wall_ms - offset for offset in offsets if zone.offset_ms(wall_ms - offset, "local") == offset]
        if len(found) != 1:
            what = "showed this time twice" if found else "skipped this time"
            raise refusal("when.time", f"the local clock {what}, as it changed that night. Give it in standard time.")
        (at_ms,) = found
    if when.clock != "logger":
        return at_ms
    return int(pl.select(snapped(pl.lit(_mended_ms(at_ms, plan, source_name), pl.Int64), source, zone)).item())


def as_stamped(at_ms: int, source: Source, zone: Zone) -> str:
    """What the logger's clock shows at an instant."""
    return zone.label(at_ms + clock_offset_ms(at_ms, source, zone), "utc")[:16].replace("T", " ")


def _mended_ms(stamp_ms: int, plan: Plan, source_name: str) -> int:
    """Without the error that the site file gives for this logger's clock."""
    is_known = source_name in plan.clock_errors
    return int(mended(pl.DataFrame({INSTANT: [stamp_ms]}), source_name, plan).item()) if is_known else stamp_ms


class Editor:
    def __init__(self, text: str) -> None:
        self._text = text
        self.before = self.plan = load_site(text.encode())
        self.settings: dict[str, Any] = settings_in(text)
        self.notes: list[ChangeNote] = []

    def replan(self) -> None:
        """Makes `plan` that of the settings as they are now."""
        self.plan = load_site(rewritten(self._text, self.settings).encode())

    def finished(self, since_ms: int | None) -> Edited:
        text = rewritten(self._text, self.settings)
        return Edited(text, load_site(text.encode()), since_ms, self.notes)

    def note(self, code: NoteCode, message: str) -> None:
        self.notes.append(ChangeNote(code=code, message=message))

    def interval_at(self, when: When, source_name: str, source: Source | None = None) -> Span:
        """The source's interval in which something happened, or that the row with this stamp belongs to."""
        source, zone = source or self.plan.site.sources[source_name], self.plan.zone
        at_ms = instant_of(when, self.plan, source_name, source)
        if when.clock == "logger":
            start_ms = interval_start(at_ms, source, zone)
        else:
            start_ms = on_grid(at_ms + 1, source.interval_ms, zone) - source.interval_ms
        return Span(start_ms, start_ms + source.interval_ms)

    def note_first_row(self, since_ms: int, source_name: str, source: Source | None = None) -> None:
        """Lets the user hold the change against the logger's file."""
        source = source or self.plan.site.sources[source_name]
        stamp_ms = since_ms + (source.interval_ms if source.time.marks == "end" else 0)
        error_ms = stamp_ms - _mended_ms(stamp_ms, self.plan, source_name)
        stamp = as_stamped(stamp_ms + error_ms, source, self.plan.zone)
        self.note("time", f"In the logger's files, the change begins with the row that is stamped {stamp}.")

    def spelled(self, at_ms: int) -> str:
        """As the wall clock showed it, with the offset that makes it unmistakable."""
        return datetime.fromisoformat(self.plan.zone.label(at_ms, "local")).isoformat(timespec="minutes")

    def section(self, *place: str | int) -> Any:
        """The mapping at a place in the settings, which is made if it is absent."""

        def inner(part: Any, key: str | int) -> Any:
            if isinstance(key, str) and part.get(key) is None:
                part[key] = {}
            return part[key]

        return reduce(inner, place, self.settings)

    def change_at(self, since_ms: int, note: str | None = None) -> Place:
        """The place of the entry of `changes` for this instant, which is added if there is none."""
        changes = self.settings["changes"] = self.settings.get("changes") or []
        for number in reversed(range(len(changes))):
            if instant_ms(changes[number]["since"], self.plan.zone) == since_ms:
                return "changes", number
        changes.append({"since": self.spelled(since_ms)} | ({"note": note} if note else {}))
        return "changes", len(changes) - 1

    def ranges(self, channel: str) -> Schedule[Bounds | None]:
        """As the site file gives them, each for one interval of the formula that holds then."""
        plan = self.plan
        declared = plan.declared[channel].range if channel in plan.declared else None
        return Changes(plan.site, plan.points, plan.channels).ranges(channel, declared)

    def move_ranges(self, channel: str, span: Span, moved: Callable[[Bounds, int], Bounds]) -> None:
        """Gives each range that holds within the span the bounds that `moved` makes of it and its first instant."""
        ranges = self.ranges(channel)
        edges_ms = {span.start_ms, *ranges.since_ms, *self.plan.formula_texts[channel].since_ms}
        last = None
        for at_ms in sorted(filter(span.holds, edges_ms)):
            if not (old := ranges.at(at_ms)):
                continue
            new = [_short(bound) for bound in moved(old, at_ms)]
            holding = last if last and at_ms not in ranges.since_ms else list(old)
            last = new
            if new == holding:
                continue
            if at_ms == ALWAYS.start_ms:
                self.section(*place_of(channel))["range"] = new
            else:
                self.section(*self.change_at(at_ms), "ranges")[channel] = new
            since = f", from {self.plan.zone.day(at_ms)}," if at_ms != span.start_ms else ""
            measure, name = channel_measure(channel, self.plan), in_words(channel, self.plan.site)
            now, before = (" to ".join(f"{measure.served(bound):,g}" for bound in both) for both in (new, old))
            bounds = f"{now} {measure.unit}, and was {before}"
            self.note("range", f"The range of {name} for one interval{since} becomes {bounds}.")

    def keep_meanings(self, renamed: Mapping[str, str] | None = None) -> None:
        """Where a logger's interval has changed that of a check or a derived channel, keeps what their numbers meant.

        `renamed` has the former name of each channel that has moved into a unit.
        """
        before, plan = self.before, self.plan
        for number, (old, check) in enumerate(zip(before.site.checks, plan.site.checks, strict=False)):
            minutes = 0 if check.per == "hour" else before.minutes_of(before.check_inputs(old))
            if minutes and minutes != plan.minutes_of(inputs := plan.check_inputs(check)):
                own = self.settings["checks"][number]
                for key in own.keys() & {"when", "unless"}:
                    own[key] = for_any_interval(str(own[key]), minutes, amounts_among(inputs, plan), is_sum=False)
        for name in plan.channels:
            minutes = before.minutes.get((renamed or {}).get(name, name), plan.minutes[name])
            if name in plan.eras or minutes == plan.minutes[name]:
                continue
            is_sum, share = plan.outputs[name].hourly == "sum", plan.minutes[name] / minutes
            if name in plan.declared:
                own = self.section(*place_of(name))
                own["value"] = for_any_interval(
                    str(own["value"]), minutes, amounts_among(plan.inputs[name], plan), is_sum
                )
            if is_sum:
                self.move_ranges(name, ALWAYS, lambda bounds, _, share=share: times(bounds, share))  # type: ignore[misc]

    def checks_naming(self, names: set[str]) -> Iterator[str]:
        for check in self.plan.site.checks:
            if any(names.intersection(formula.names(text)) for text in (check.when, check.unless) if text):
                yield check.name


def part_at(plan: Plan, channel: str, at_ms: int) -> str:
    """The name under which the plan has the formula that holds at a time."""
    return plan.eras[channel].at(at_ms) if channel in plan.eras else channel


def times(bounds: Bounds, *factors: float) -> Bounds:
    """The narrowest range that holds the bounds times each of the factors."""
    products = [bound * factor for bound in bounds for factor in factors]
    return min(products), max(products)


def _short(number: float) -> float:
    return plain(float(f"{number:.10g}"))


def plain(number: float) -> float:
    """10 for 10.0, as a person would write it."""
    return int(number) if float(number).is_integer() and abs(number) < 1e15 else number


def substituted(text: str, by_name: Mapping[str, str]) -> str:
    return re.sub(r"(?<![\w.])[A-Za-z][\w.]*", lambda name: by_name.get(name[0], name[0]), text)


def powers(term: Term, of_name: Callable[[str], set[float]]) -> set[float]:
    """By which powers of a factor a formula's parts grow, if its names grow by those that `of_name` gives.

    So `a * b + 3` gives 2 and 0 where both names give 1. NaN stands for a threshold that is crossed elsewhere then.
    """
    if not isinstance(term, Operation):
        return of_name(term) if isinstance(term, str) else {0.0} if term else set()
    each = [powers(operand, of_name) for operand in term.operands]
    together = set[float]().union(*each)
    threshold = {math.nan} if len(together) > 1 else set()
    match term.operator, term.operands:
        case "*" | "/", _:
            return {left + (right if term.operator == "*" else -right) for left in each[0] for right in each[1]}
        case "**", (_, float(exponent)):
            return {power * exponent for power in each[0]}
        case "heat_rate", _:
            return {flow + rise for flow in each[0] for rise in each[1] | each[2]}
        case "if", _:
            return each[1] | each[2] | set(filter(math.isnan, each[0]))
        case "+" | "negate" | "abs" | "max", _:
            return together
        case "min", _ if {0.0} not in each:
            return together
    return {0.0} | threshold


def amounts_among(inputs: Inputs, plan: Plan) -> set[str]:
    """The names that stand for so much in one interval. In a unit's own formulas, the bare ones serve."""
    channels = [name for name in inputs.channels if plan.hourly_rule(name) == "sum"]
    points = (name for name in inputs.points if plan.points[name].kind != "reading")
    return {*points, *channels, *(name.rpartition(".")[2] for name in channels)}


def for_any_interval(text: str, minutes: int, amounts: set[str], is_sum: bool) -> str:
    """A formula that was written for intervals of `minutes`, such as `energy * 4`, so that it holds for any."""
    growth = powers(formula.parse(text), lambda name: {float(name in amounts or name == formula.HOURS)})
    if growth <= {float(is_sum)}:
        return text
    length = f"{minutes / 60:g}" if minutes % 3 == 0 else f"({minutes} / 60)"
    then = substituted(text, {name: f"({name} * {length} / hours)" for name in amounts} | {formula.HOURS: length})
    return f"({then}) * hours / {length}" if is_sum else then
