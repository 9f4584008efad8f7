"""A channel's entries, laid end to end."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, repeat
from typing import NamedTuple

from dgmon.core.origins import ENTERED, MEASURED, OPEN, DayOrigins
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span, Zone


class Run(NamedTuple):
    start_ms: int
    end_ms: int
    state: str
    amount: float
    readings: tuple[float | None, ...]
    """Of the channel's counters, at the end of the run."""

    @property
    def has_amount(self) -> bool:
        return self.state in (MEASURED, ENTERED)

    @property
    def hours(self) -> float:
        return (self.end_ms - self.start_ms) / HOUR_MS


def runs_of(channel: str, counters: list[str], days: Sequence[DayOrigins], window: Span) -> list[Run]:
    """Gives runs that cover the window. Where a day has no record they are open, and can last many days."""
    runs: list[Run] = []
    at_ms, unread = window.start_ms, (None,) * len(counters)
    for day in days:
        if at_ms < day.start_ms:
            runs.append(Run(at_ms, day.start_ms, OPEN, 0.0, unread))
        entries = day.sums[channel]
        edges_ms = list(accumulate((minutes * MINUTE_MS for minutes in entries.minutes), initial=day.start_ms))
        readings = zip(*(entries.readings[name] for name in counters), strict=True) if counters else repeat(())
        runs += map(Run, edges_ms, edges_ms[1:], entries.states, entries.amounts, readings)
        at_ms = edges_ms[-1]
    if at_ms < window.end_ms:
        runs.append(Run(at_ms, window.end_ms, OPEN, 0.0, unread))
    return runs


def joined(parts: Iterable[Run | Span]) -> list[Span]:
    """Joins the parts that meet. They must be in order."""
    spans: list[Span] = []
    for part in parts:
        start_ms = spans.pop().start_ms if spans and spans[-1].end_ms == part.start_ms else part.start_ms
        spans.append(Span(start_ms, part.end_ms))
    return spans


def shares_by_hour(spans: Iterable[Run | Span], zone: Zone) -> dict[int, float]:
    """Gives how much of each hour, from 0 to 1, the spans cover. They must not overlap."""
    covered_ms: dict[int, int] = {}
    for span in spans:
        for hour_ms in range(zone.hour_start_ms(span.start_ms), span.end_ms, HOUR_MS):
            inside_ms = min(span.end_ms, hour_ms + HOUR_MS) - max(span.start_ms, hour_ms)
            covered_ms[hour_ms] = covered_ms.get(hour_ms, 0) + inside_ms
    return {hour_ms: inside_ms / HOUR_MS for hour_ms, inside_ms in covered_ms.items()}
