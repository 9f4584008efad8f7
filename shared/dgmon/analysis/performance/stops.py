"""Stops that the data shows and the operations log does not explain."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dgmon.analysis.performance.log import SPAN_KINDS, LogEntry
from dgmon.core.hours import Hour
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.site.plan import Plan

#: A night or a calm is no stop.
_WEATHER_STOP_MS = 24 * HOUR_MS


class Stop(NamedTuple):
    span: Span
    equipment: str | None


def unexplained_stops(hours: Iterable[Hour], log: Sequence[LogEntry], plan: Plan) -> list[Stop]:
    """Stretches of an hour or more in which good data shows no output. A gap in the data is never a stop.

    Where the generators have meters of their own, each has its own stops.
    """
    hours, generators, stops = list(hours), plan.plant.generators, []
    is_by_unit = len(generators) > 1 and all(plan.meters(name).output for name in generators)
    for equipment in generators if is_by_unit else [None]:
        accounts = Accounts(plan, equipment=equipment)
        shortest_ms = HOUR_MS if _is_dispatched(accounts) else _WEATHER_STOP_MS
        explaining = (
            entry for entry in log if entry.kind in SPAN_KINDS and (not equipment or entry.concerns(equipment))
        )
        logged = sorted((entry.start_ms, entry.end_ms or 0) for entry in explaining)
        parts = (part for idle in _idle_runs(hours, accounts) for part in _outside(idle, logged))
        stops += [Stop(part, equipment) for part in parts if part.end_ms - part.start_ms >= shortest_ms]
    return sorted(stops, key=lambda stop: stop.span.start_ms)


def _is_dispatched(accounts: Accounts) -> bool:
    """Whether the plant runs at its operator's will, and not the weather's."""
    if accounts.meters.technologies:
        return not accounts.meters.burns_nothing
    return bool(accounts.plan.site.about.fuels) or bool(accounts.meters.fuel_channels)


def _idle_runs(hours: Iterable[Hour], accounts: Accounts) -> list[Span]:
    runs: list[Span] = []
    for hour in hours:
        amounts = accounts.of_hour(hour)
        amount = amounts.get("generation" if "generation" in accounts.known else "runtime")
        is_out_of_service = "in_service" in amounts and not amounts["in_service"].whole
        if amount is None or amount.level < 3 or amount.measured > 0 or is_out_of_service:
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
