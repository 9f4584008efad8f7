"""A site's totals, month by month. A month is taken from those that are kept, or else calculated with its neighbours.

Both ways give the same subtotals, and the same code joins them, so it never shows which months were kept.
"""

import gc
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property, partial, reduce
from itertools import groupby
from typing import NamedTuple, Protocol

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.totals.accounting import accounting_in
from dgmon.analysis.totals.channel_totals import ChannelTotals, FilledHour, GapShare, Subtotal
from dgmon.analysis.totals.channels import summed
from dgmon.analysis.totals.metered import WindowTotals
from dgmon.analysis.totals.reach import Reach, ReadDays
from dgmon.analysis.totals.runs import inside, outside
from dgmon.analysis.totals.window import TotalsWindow
from dgmon.core.corrections import Correction
from dgmon.core.origins import DayOrigins
from dgmon.core.periods import Period, periods
from dgmon.core.timezones import HOUR_MS, Span, Zone
from dgmon.hourly.site.plan import Plan

MONTHS_A_WINDOW = 13
"""So many are calculated together, which bounds the memory. A year of data often spills into a thirteenth."""


class MonthTotals(NamedTuple):
    """Of a month's hours, or of some of them."""

    subtotals: dict[str, Subtotal]
    warnings: list[str]
    basis: Span


class KeptTotals(Protocol):
    """Months that were calculated earlier, and that nothing has reached since. None stands for what is not kept."""

    @property
    def spans(self) -> Collection[Span]:
        """As `months_in` gives them for all the site's hours."""

    def month(self, span: Span, channels: Iterable[str]) -> MonthTotals | None: ...

    def hours(self, span: Span, channel: str) -> list[FilledHour] | None:
        """`span` lies within one month."""


def months_in(span: Span, zone: Zone) -> dict[Period, Span]:
    """Cut a span at the edges of months."""
    months = periods(zone.day(span.start_ms), zone.day(span.end_ms - 1), "month")
    return {month: part for month in months if (part := month.span(zone).within(span))}


class _Calculation(NamedTuple):
    span: Span
    reach: Reach
    window: TotalsWindow
    of_channel: Callable[[str], WindowTotals]


class Totals:
    """It reads and calculates when it is asked, and then holds each month's subtotals, but only one window of days.

    So ask for the hours of a long span in the order of time, and not channel by channel.
    """

    def __init__(
        self,
        read: ReadDays,
        held: Span | None,
        plan: Plan,
        corrections: Sequence[Correction],
        log: Sequence[LogEntry],
        span: Span,
        channels: Iterable[str] | None = None,
        kept: KeptTotals | None = None,
        read_ahead: Span | None = None,
    ) -> None:
        """Account for a span of whole hours. `held` is all the site's hours, and the corrections are oldest first.

        The days of `read_ahead` are read at once, and are held throughout.
        """
        self._read, self._plan, self._corrections, self._log, self._kept = read, plan, corrections, log, kept
        self.span, self.held = span, held or Span(span.start_ms, span.start_ms)
        with_data = span.within(self.held)
        self._months = list(months_in(with_data, plan.zone).values()) if with_data else []
        self._reach_ahead = read_ahead and Reach(read, self.held, plan, log, read_ahead)
        self._known: dict[Span, MonthTotals] = {}
        self._last: _Calculation | None = None
        self.channels = {
            name: ChannelTotals(partial(self._subtotals, name), partial(self._hours, name), partial(self._shares, name))
            for name in (summed(plan) if channels is None else channels)
        }

    @cached_property
    def basis(self) -> Span:
        """The time on which they rest, with that in which data that has yet to come would bear on them."""
        empty = self._reach(self._read).basis_without_data(self.span)
        basis = reduce(Span.hull, [self.month(span).basis for span in self._months] or [empty])
        return Span(
            min(basis.start_ms, empty.start_ms) if self.span.start_ms < self.held.start_ms else basis.start_ms,
            max(basis.end_ms, empty.end_ms) if self.span.end_ms > self.held.end_ms else basis.end_ms,
        )

    def warnings(self, *spans: Span) -> list[str]:
        """Name the logged outages in the spans that measured output contradicts."""
        parts = (part for span in spans for part in inside(self._months, span))
        return list(dict.fromkeys(text for part in parts for text in self.month(part).warnings))

    def month(self, span: Span) -> MonthTotals:
        """`span` lies within one month, or else outside the site's hours."""
        if span not in self._known:
            self._known[span] = (self._kept and self._kept.month(span, self.channels)) or self._calculated(span)
        return self._known[span]

    def _subtotals(self, channel: str, span: Span) -> list[Subtotal]:
        return [self.month(part).subtotals[channel] for part in self._parts(span)]

    def _hours(self, channel: str, span: Span) -> list[FilledHour]:
        hours: list[FilledHour] = []
        for part in self._parts(span):
            kept = self._kept and self._kept.hours(part, channel)
            hours += kept or self._calculation(part).of_channel(channel).hours(part)
        return hours

    def _shares(self, channel: str, span: Span) -> list[GapShare]:
        return [
            share for part in self._parts(span) for share in self._calculation(part).of_channel(channel).shares(part)
        ]

    def _parts(self, span: Span) -> list[Span]:
        parts = [*inside(self._months, span), *outside([self.held], span)]
        return sorted(parts, key=lambda part: part.start_ms)

    def _calculated(self, span: Span) -> MonthTotals:
        _, reach, window, of_channel = self._calculation(span)
        subtotals = {name: of_channel(name).subtotal(span) for name in self.channels}
        basis = reach.basis(span) if span.within(self.held) else reach.basis_without_data(span)
        return MonthTotals(subtotals, list(window.outages.warnings(span)), basis)

    def _calculation(self, span: Span) -> _Calculation:
        if not span.within(self.held):
            return self._without_data
        if not (self._last and span.within(self._last.span) == span):
            if self._last:
                self._last = None
                gc.collect()  # a window's parts refer to each other, so it would linger beside the next
            self._last = self._calculate(self._reach_ahead or self._reach(self._read), self._months_around(span))
        return self._last

    def _months_around(self, span: Span) -> Span:
        """The months to calculate together with the span's. Beside one that is not kept, the kept ones are left out."""
        place = bisect_right(self._months, span.start_ms, key=lambda month: month.end_ms)
        first, kept = place - place % MONTHS_A_WINDOW, self._kept.spans if self._kept else ()
        months = self._months[first : first + MONTHS_A_WINDOW]
        if self._months[place] not in kept:
            runs = (list(run) for _, run in groupby(months, kept.__contains__))
            months = next(run for run in runs if self._months[place] in run)
        return months[0].hull(months[-1])

    @cached_property
    def _without_data(self) -> _Calculation:
        """Outside the site's hours nothing is filled. Only its last reading counts, which opens the time after it."""
        last_hour = Span(self.held.end_ms - HOUR_MS, self.held.end_ms)

        def read(span: Span) -> Iterable[DayOrigins]:
            return self._read(last_hour) if span.within(last_hour) and self.span.end_ms > last_hour.end_ms else ()

        return self._calculate(self._reach(read), last_hour)

    def _calculate(self, reach: Reach, span: Span) -> _Calculation:
        window = TotalsWindow(reach, span, self._corrections)
        return _Calculation(span, reach, window, accounting_in(window))

    def _reach(self, read: ReadDays) -> Reach:
        return Reach(read, self.held, self._plan, self._log)
