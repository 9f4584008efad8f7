"""A channel's totals over any span of whole hours, and each of its hours by origin."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import pairwise
from math import fsum, hypot
from typing import Any, NamedTuple

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.totals.channels import drivers, points_behind, summed
from dgmon.analysis.totals.gap_fill import GapFiller
from dgmon.analysis.totals.gaps import DECIMALS, Gap
from dgmon.analysis.totals.runs import joined, shares_by_hour
from dgmon.analysis.totals.window import ReadDays, TotalsWindow
from dgmon.core.corrections import Correction
from dgmon.core.origins import ENTERED, MEASURED
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

ORIGINS = ("measured", "entered", "recovered", "estimated")
_EVER_MS = 2**62


class Total(NamedTuple):
    measured: float
    entered: float
    recovered: float
    estimated: float
    total: float
    low: float
    high: float
    hours_missing: float
    apportioned: float
    """The part of `recovered` that is a share of gaps which cross the span's edge, and so is not itself proven."""


class FilledHour(NamedTuple):
    """An hour's amount by origin, and its time by origin, which adds up to 1."""

    start_ms: int
    measured: float
    entered: float
    recovered: float
    estimated: float
    measured_h: float
    entered_h: float
    recovered_h: float
    estimated_h: float
    missing_h: float

    @property
    def origin(self) -> str:
        """The weakest among its intervals: one of `ORIGINS`, or `missing`."""
        return next(name for name in ("missing", *ORIGINS[::-1]) if getattr(self, f"{name}_h"))

    def counted(self, origins: Iterable[str] = ORIGINS) -> tuple[float, float]:
        """Gives the amount of these origins, and the hours behind it."""
        pairs = [(getattr(self, name), getattr(self, f"{name}_h")) for name in origins]
        return fsum(amount for amount, _ in pairs), round(fsum(hours for _, hours in pairs), 9)


class RegisterRead(NamedTuple):
    at_ms: int
    value: float


class ChannelTotals(ABC):
    """Its methods take spans of whole hours, within the span that it was made for."""

    @abstractmethod
    def total(self, span: Span) -> Total: ...

    @abstractmethod
    def hours(self, span: Span) -> list[FilledHour]: ...

    @abstractmethod
    def missing(self, span: Span) -> list[Span]: ...

    def gaps(self, span: Span) -> list[Gap]:
        """Lists the gaps that touch the span, whole. A channel that adds up others has none of its own."""
        return []

    def readings(self, span: Span) -> dict[str, tuple[RegisterRead, RegisterRead]]:
        """Gives each counter's first and last good reading from the start of the span to its end."""
        return {}


class Totals(NamedTuple):
    channels: dict[str, ChannelTotals]
    basis: Span
    """The time on which they rest, with that in which data that has yet to come would bear on them."""


def totals_of(
    read: ReadDays,
    held: Span | None,
    plan: Plan,
    corrections: Sequence[Correction],
    log: Sequence[LogEntry],
    span: Span,
    channels: Iterable[str] | None = None,
) -> Totals:
    """Accounts for a span of whole hours. `held` is all the site's hours, and the corrections are oldest first."""
    wanted = list(summed(plan) if channels is None else channels)
    metered = [part for name in wanted for part in plan.outputs[name].calculated_from or (name,)]
    sums = dict.fromkeys([*metered, *(name for name in drivers(plan) if name in summed(plan))])
    held = held or Span(span.start_ms, span.start_ms)
    asked, span = span, Span(*(min(max(at_ms, held.start_ms), held.end_ms) for at_ms in (span.start_ms, span.end_ms)))
    window = TotalsWindow(read, held, span, sums, plan, corrections, log)

    @cache
    def hours_of(name: str) -> list[float | None]:
        return filler_of(name).rates if name in sums else window.driver(name)

    @cache
    def filler_of(name: str) -> GapFiller:
        own = set(points_behind(name, plan))  # a channel from the same meter would repeat its faults
        others = (other for other in drivers(plan) if own.isdisjoint(points_behind(other, plan)))
        return GapFiller(name, window, {other: partial(hours_of, other) for other in others})

    @cache
    def totals(name: str) -> ChannelTotals:
        if parts := plan.outputs[name].calculated_from:
            return _Added([totals(part) for part in parts], window.flagged(name))
        return _Metered(name, filler_of(name), window, span, held)

    return Totals({name: totals(name) for name in wanted}, window.basis(asked))


class _Metered(ChannelTotals):
    def __init__(self, channel: str, filler: GapFiller, window: TotalsWindow, span: Span, held: Span) -> None:
        self._channel, self._window, self._zone, self._counted = channel, window, window.plan.zone, filler.counted
        found = list(filler.gaps(span))
        self._gaps = sorted((hole for hole in found if isinstance(hole, Gap)), key=lambda gap: gap.spans[0].start_ms)
        inside = [part for hole in found if isinstance(hole, Span) and (part := hole.within(held))]
        self._missing = joined([Span(-_EVER_MS, held.start_ms), *inside, Span(held.end_ms, _EVER_MS)])

    def gaps(self, span: Span) -> list[Gap]:
        return self._gaps[_touching(self._gaps, span, lambda gap: gap.span)]

    def missing(self, span: Span) -> list[Span]:
        return [part for stretch in self._missing[_touching(self._missing, span)] if (part := stretch.within(span))]

    def total(self, span: Span) -> Total:
        runs = self._counted[_touching(self._counted, span)]
        shares = [(gap, *gap.share_of(span)) for gap in self.gaps(span)]
        return _total(
            [fsum(run.amount for run in runs if run.state == state) for state in (MEASURED, ENTERED)]
            + [fsum(amount for gap, amount, _, _ in shares if gap.origin == origin) for origin in ORIGINS[2:]],
            [(amount - low, high - amount) for _, amount, low, high in shares],
            self.missing(span),
            fsum(amount for gap, amount, _, _ in shares if gap.origin == "recovered" and not gap.lies_in(span)),
        )

    def hours(self, span: Span) -> list[FilledHour]:
        # Each hour's four amounts, and then their times.
        cells = {hour_ms: [0.0] * 8 for hour_ms in range(span.start_ms, span.end_ms, HOUR_MS)}

        def add(hour_ms: int, origin: str, amount: float, hours: float) -> None:
            if hour := cells.get(hour_ms):
                hour[place := ORIGINS.index(origin)] += amount
                hour[place + len(ORIGINS)] += hours

        for run in self._counted[_touching(self._counted, span)]:
            add(self._zone.hour_start_ms(run.start_ms), ORIGINS[run.state == ENTERED], run.amount, run.hours)
        for gap in self.gaps(span):
            for part in gap.spread.parts:
                add(part.hour_ms, gap.origin, part.amount, part.share)
        missing = shares_by_hour(self.missing(span), self._zone)
        return [_filled(hour_ms, [*hour, missing.get(hour_ms, 0.0)]) for hour_ms, hour in cells.items()]

    def readings(self, span: Span) -> dict[str, tuple[RegisterRead, RegisterRead]]:
        runs, found = self._window.runs(self._channel), {}
        runs = runs[_touching(runs, Span(span.start_ms - 1, span.end_ms))]
        for place, name in enumerate(self._window.counters(self._channel)):
            read = [RegisterRead(run.end_ms, value) for run in runs if (value := run.readings[place]) is not None]
            if read:
                found[name] = read[0], read[-1]
        return found


class _Added(ChannelTotals):
    """A calculated channel. An hour is missing if a check flags it, or if its inputs lack different parts of it."""

    def __init__(self, parts: list[ChannelTotals], flagged_ms: list[int]) -> None:
        self._parts, self._flagged_ms = parts, flagged_ms

    def _uneven(self, span: Span) -> list[Span]:
        by_part = [_by_hour(part.missing(span), span) for part in self._parts]
        hours_ms = {
            at_ms for missing in by_part for at_ms in missing if any(o.get(at_ms) != missing[at_ms] for o in by_part)
        }
        hours_ms |= {at_ms for at_ms in self._flagged_ms if span.start_ms <= at_ms < span.end_ms}
        return joined(Span(at_ms, at_ms + HOUR_MS) for at_ms in sorted(hours_ms))

    def _even(self, span: Span) -> list[Span]:
        edges_ms = [
            span.start_ms,
            *(at for stretch in self._uneven(span) for at in (stretch.start_ms, stretch.end_ms)),
            span.end_ms,
        ]
        return [Span(*pair) for pair in zip(edges_ms[::2], edges_ms[1::2], strict=True) if pair[0] < pair[1]]

    def missing(self, span: Span) -> list[Span]:
        shared = [stretch for even in self._even(span) for stretch in self._parts[0].missing(even)]
        return joined(sorted([*shared, *self._uneven(span)], key=lambda stretch: stretch.start_ms))

    def total(self, span: Span) -> Total:
        totals = [part.total(even) for even in self._even(span) for part in self._parts]
        return _total(
            [fsum(total[place] for total in totals) for place in range(len(ORIGINS))],
            [(total.total - total.low, total.high - total.total) for total in totals],
            self.missing(span),
            fsum(total.apportioned for total in totals),
        )

    def hours(self, span: Span) -> list[FilledHour]:
        uneven, hours = _by_hour(self._uneven(span), span), []
        for parts in zip(*(part.hours(span) for part in self._parts), strict=True):
            if (start_ms := parts[0].start_ms) in uneven:
                hours.append(_filled(start_ms, [0.0] * 8 + [1.0]))
                continue
            amounts = [fsum(getattr(hour, name) for hour in parts) for name in ORIGINS]
            # Its time has the origin of its weaker input.
            at_least = [min(hour.counted(ORIGINS[:count])[1] for hour in parts) for count in range(len(ORIGINS) + 1)]
            times = [more - less for less, more in pairwise(at_least)]
            hours.append(_filled(start_ms, [*amounts, *times, parts[0].missing_h]))
        return hours


def _filled(start_ms: int, numbers: list[float]) -> FilledHour:
    return FilledHour._make([start_ms, *(round(number, 9) for number in numbers)])


def _by_hour(spans: list[Span], within: Span) -> dict[int, list[Span | None]]:
    found: dict[int, list[Span | None]] = {}
    for span in spans:
        for hour_ms in range(span.start_ms - (span.start_ms - within.start_ms) % HOUR_MS, span.end_ms, HOUR_MS):
            found.setdefault(hour_ms, []).append(span.within(Span(hour_ms, hour_ms + HOUR_MS)))
    return found


def _touching(ordered: Sequence[Any], span: Span, span_of: Callable[[Any], Any] = lambda stretch: stretch) -> slice:
    first = bisect_right(ordered, span.start_ms, key=lambda stretch: span_of(stretch).end_ms)
    return slice(first, bisect_left(ordered, span.end_ms, key=lambda stretch: span_of(stretch).start_ms))


def _total(amounts: list[float], doubts: list[tuple[float, float]], missing: list[Span], apportioned: float) -> Total:
    """Gaps err apart from each other, so their distances to their bounds add as squares."""
    amounts = list(map(_rounded, amounts))
    total = fsum(amounts)
    below, above = hypot(*(distance for distance, _ in doubts)), hypot(*(distance for _, distance in doubts))
    hours_missing = sum(stretch.end_ms - stretch.start_ms for stretch in missing) / HOUR_MS
    return Total._make(map(_rounded, (*amounts, total, total - below, total + above, hours_missing, apportioned)))


def _rounded(number: float) -> float:
    return round(number, DECIMALS) + 0.0
