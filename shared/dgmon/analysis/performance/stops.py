"""Stops that the data shows and the operations log does not explain."""

from collections.abc import Iterable, Iterator, Sequence

from dgmon.analysis.performance.factors import burns_nothing
from dgmon.analysis.performance.log import SPAN_KINDS, LogEntry
from dgmon.core.hours import Hour
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.site.plan import Plan

#: A night or a calm is no stop.
_WEATHER_STOP_MS = 24 * HOUR_MS


def unexplained_stops(hours: Iterable[Hour], log: Sequence[LogEntry], plan: Plan) -> list[Span]:
    """Stretches of an hour or more in which good data shows no output. A gap in the data is never a stop."""
    shortest_ms = HOUR_MS if _is_dispatched(plan) else _WEATHER_STOP_MS
    logged = sorted((entry.start_ms, entry.end_ms or 0) for entry in log if entry.kind in SPAN_KINDS)
    return [
        part
        for stop in _idle_runs(hours, plan)
        for part in _outside(stop, logged)
        if part.end_ms - part.start_ms >= shortest_ms
    ]


def _is_dispatched(plan: Plan) -> bool:
    """Whether the plant runs at its operator's will, and not the weather's."""
    if plan.site.about.prime_movers:
        return not burns_nothing(plan.site)
    return bool(plan.site.about.fuels) or bool(plan.fuel_channels)


def _idle_runs(hours: Iterable[Hour], plan: Plan) -> list[Span]:
    accounts = Accounts(plan)
    runs: list[Span] = []
    for hour in hours:
        amount = accounts.of_hour(hour).get("generation" if "generation" in accounts.known else "runtime")
        if amount is None or amount.level < 3 or amount.measured > 0:
            continue
        start_ms = runs.pop().start_ms if runs and runs[-1].end_ms == hour.start_ms else hour.start_ms
        runs.append(Span(start_ms, hour.start_ms + HOUR_MS))
    return runs


def _outside(stop: Span, logged: list[tuple[int, int]]) -> Iterator[Span]:
    reached_ms = stop.start_ms
    for start_ms, end_ms in logged:
        if start_ms < stop.end_ms and end_ms > reached_ms:
            yield Span(reached_ms, max(start_ms, reached_ms))
            reached_ms = min(end_ms, stop.end_ms)
    yield Span(reached_ms, stop.end_ms)
