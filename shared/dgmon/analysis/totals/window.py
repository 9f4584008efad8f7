"""The days that a span's totals depend on. A wider window gives the same figures."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.totals.backtest import NEAR_HOURS
from dgmon.analysis.totals.channels import counters_of, recorded, rests_on_counter, weights_at
from dgmon.analysis.totals.outages import Outages
from dgmon.analysis.totals.recovery import Recovery, recover
from dgmon.analysis.totals.registers import LONGEST_MS, ONE_COUNTER_MS
from dgmon.analysis.totals.runs import Run, hourly_rates, runs_of
from dgmon.core.corrections import Correction
from dgmon.core.origins import MEASURED, DayOrigins
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

ReadDays = Callable[[Span], Iterable[DayOrigins]]
"""Gives, in order, the recorded days that touch a span."""

_STEP_MS = 16 * DAY_MS
_CLOCK_OF_MS = 1_735_689_600_000  # weekends follow one offset, that of 2025, whatever the window


class TotalsWindow:
    def __init__(
        self,
        read: ReadDays,
        held: Span,
        span: Span,
        plan: Plan,
        corrections: Sequence[Correction],
        log: Sequence[LogEntry],
    ) -> None:
        """`held` reaches from the site's first hour to the end of its last."""
        self.plan, self.corrections, self._read, self.held = plan, corrections, read, held
        self._counters = {name: counters_of(name, plan) for name in recorded(plan)}
        self._from_counters = [name for name in self._counters if rests_on_counter(name, plan)]
        self._days: dict[int, DayOrigins] = {}
        self._loaded = Span(span.start_ms, span.start_ms)
        gap_ms = max(round(plan.site.estimate_days * 24) * HOUR_MS + HOUR_MS, ONE_COUNTER_MS)
        near_ms = NEAR_HOURS * HOUR_MS + max(2 * ONE_COUNTER_MS, gap_ms)
        self._reach_ms = gap_ms + near_ms + _STEP_MS
        self._load(_widened(span, self._reach_ms))
        # First to the ends of the gaps that touch the span, then as far again for what their estimates see.
        needed = self._settled(_widened(self._settled(_widened(span, gap_ms)), near_ms))
        self.span = plan.zone.days_span(plan.zone.day(needed.start_ms), plan.zone.day(needed.end_ms))
        self._load(self.span)
        self.days = [day for at_ms, day in sorted(self._days.items()) if self.span.start_ms <= at_ms < self.span.end_ms]
        self.first_ms, self.hours = self.span.start_ms, (self.span.end_ms - self.span.start_ms) // HOUR_MS
        self._runs: dict[str, list[Run]] = {}
        self.outages = Outages(log, self.span, plan, cache(self._measured_rates))

    def basis(self, asked: Span) -> Span:
        """Gives the window, and the time beyond the site's data that a recovery or an estimate could come to use."""
        reach = _widened(asked, self._reach_ms)
        start_ms, end_ms = min(self.span.start_ms, reach.start_ms), max(self.span.end_ms, reach.end_ms)
        for name in self._from_counters:
            moving_ms, service = [day.start_ms for day in self.days if _moves(day, name)], self.plan.service(name)
            if service.holds(asked.start_ms) and (not moving_ms or moving_ms[0] + DAY_MS > asked.start_ms):
                start_ms = min(start_ms, reach.start_ms - LONGEST_MS)
            if service.holds(asked.end_ms - 1) and (not moving_ms or moving_ms[-1] < asked.end_ms):
                end_ms = max(end_ms, reach.end_ms + LONGEST_MS)
        return Span(start_ms, end_ms)

    def flagged(self, channel: str) -> list[int]:
        """Lists the starts of the hours in which a sum's own range, checks or corrections act."""
        return [day.start_ms + hour * HOUR_MS for day in self.days for hour in day.flagged.get(channel, ())]

    def place(self, hour_ms: int) -> int:
        return (hour_ms - self.first_ms) // HOUR_MS

    def counters(self, channel: str) -> list[str]:
        return self._counters[channel]

    def runs(self, channel: str) -> list[Run]:
        if channel not in self._runs:
            self._runs[channel] = runs_of(channel, self._counters[channel], self.days, self.span)
        return self._runs[channel]

    def recovery(self, channel: str) -> Recovery:
        return recover(channel, self.runs(channel), self.plan, self.corrections)

    def runs_one_way(self, channel: str, at_ms: int) -> bool:
        """Tells whether the channel only adds up counters that only rise."""
        weights = weights_at(channel, at_ms, self.plan, self.corrections) or {}
        is_signed = any(self.plan.points[name].signed for name in self._counters[channel])
        return not is_signed and all(weight >= 0 for weight in weights.values())

    def driver(self, channel: str) -> list[float | None]:
        """Gives the level 3 hours of a channel that is no sum."""
        hours: list[float | None] = [None] * self.hours
        for day in self.days:
            at, values = self.place(day.start_ms), day.drivers.get(channel, [])
            hours[at : at + len(values)] = values
        return hours

    def _measured_rates(self, channel: str) -> list[float | None]:
        return hourly_rates((run for run in self.runs(channel) if run.has_amount), self.span)

    @cached_property
    def weekend(self) -> list[bool]:
        first_ms = self.first_ms + self.plan.zone.offset_ms(_CLOCK_OF_MS)
        return [((first_ms + hour * HOUR_MS) // DAY_MS + 3) % 7 >= 5 for hour in range(self.hours)]  # from a Thursday

    def _load(self, span: Span) -> None:
        loaded = self._loaded
        parts = [Span(span.start_ms, loaded.start_ms), Span(loaded.end_ms, span.end_ms)]
        for part in [span] if loaded.start_ms == loaded.end_ms else parts:
            if held := part.within(self.held):
                self._days |= {day.start_ms: day for day in self._read(held)}
        self._loaded = Span(min(span.start_ms, loaded.start_ms), max(span.end_ms, loaded.end_ms))

    def _settled(self, span: Span) -> Span:
        """Reaches on until every channel's counters are seen to move in measured time, which no recovery crosses."""
        return Span(self._settle(span.start_ms, -1), self._settle(span.end_ms, 1))

    def _settle(self, from_ms: int, sign: int) -> int:
        waiting = [name for name in self._from_counters if self.plan.service(name).holds(from_ms)]
        at_ms, step_ms = from_ms, _STEP_MS // 2
        edge_ms = self.held.end_ms if sign > 0 else self.held.start_ms
        while waiting and sign * (edge_ms - at_ms) > 0 and abs(at_ms - from_ms) <= LONGEST_MS:
            part = Span(*sorted((at_ms, at_ms + sign * step_ms)))
            self._load(part)
            days = [day for start_ms, day in self._days.items() if part.start_ms <= start_ms <= part.end_ms - DAY_MS]
            waiting = [name for name in waiting if not any(_moves(day, name) for day in days)]
            at_ms, step_ms = at_ms + sign * step_ms, min(2 * step_ms, 8 * _STEP_MS)
        return at_ms


def _moves(day: DayOrigins, channel: str) -> bool:
    entries = day.sums[channel]
    return any(amount and state == MEASURED for state, amount in zip(entries.states, entries.amounts, strict=True))


def _widened(span: Span, by_ms: int) -> Span:
    return Span(span.start_ms - by_ms, span.end_ms + by_ms)
