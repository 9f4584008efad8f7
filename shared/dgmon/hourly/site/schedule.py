"""Settings that change on dates: a site's `changes`, turned into a schedule for each setting."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, pairwise
from typing import Generic, TypeVar

from dgmon.core.errors import nearest, quoted
from dgmon.core.time_parsing import instant_ms, on_grid
from dgmon.core.timezones import ALWAYS, HOUR_MS, Span, midnight_ms
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.model import Change, ClockError, Fuel, PointChange, Site
from dgmon.hourly.site.prices import Prices
from dgmon.hourly.site.sources import Point

T = TypeVar("T")
Bounds = tuple[float, float]


@dataclass(frozen=True)
class Schedule(Generic[T]):
    values: tuple[T, ...]
    since_ms: tuple[int, ...] = ()
    """When each value but the first takes over."""

    @classmethod
    def of(cls, first: T, changes: Iterable[tuple[int, T | None]]) -> "Schedule[T]":
        given = [(since_ms, value) for since_ms, value in changes if value is not None]
        return cls((first, *(value for _, value in given)), tuple(since_ms for since_ms, _ in given))

    @classmethod
    def sampled(cls, value_at: Callable[[int], T], edges_ms: Iterable[int]) -> "Schedule[T]":
        """The schedule of a value that can change only at these instants."""
        since_ms = sorted({at_ms for at_ms in edges_ms if ALWAYS.start_ms < at_ms < ALWAYS.end_ms})
        return cls(tuple(map(value_at, (ALWAYS.start_ms, *since_ms))), tuple(since_ms))

    @property
    def spans(self) -> list[tuple[Span, T]]:
        """Each value, with the time in which it holds."""
        edges_ms = pairwise((ALWAYS.start_ms, *self.since_ms, ALWAYS.end_ms))
        return [(Span(*edges), value) for edges, value in zip(edges_ms, self.values, strict=True)]

    def at(self, instant_ms: int) -> T:
        return self.values[bisect_right(self.since_ms, instant_ms)]

    def between(self, start_ms: int, end_ms: int) -> tuple[T, ...]:
        """Gives the values that hold at some time from the start up to the end."""
        return self.values[bisect_right(self.since_ms, start_ms) : bisect_right(self.since_ms, end_ms - 1) + 1]


class Changes:
    """A site's `changes`, checked against its other settings."""

    def __init__(self, site: Site, points: dict[str, Point], channels: Collection[str]) -> None:
        self._site, self._points = site, points
        for number, change in enumerate(site.changes):
            _check_names(change.constants, site.constants, "constant", "changes", number, "constants")
            _check_names(change.points, points, "point", "changes", number, "points")
            _check_names(change.ranges, channels, "channel", "changes", number, "ranges")
            _check_names(change.channels, channels, "channel", "changes", number, "channels")
            _check_names(change.clocks, site.sources, "source", "changes", number, "clocks")
            for key in change.fuel.model_fields_set:
                if getattr(site.fuel, key) is None:
                    raise PlanError(f"give the value before the change in fuel.{key}", "changes", number, "fuel", key)
        dated = [(instant_ms(change.since, site.zone), change) for change in site.changes]
        self._changes = sorted(dated, key=lambda pair: pair[0])
        values = self.heating_values()
        for number, (at_ms, _) in enumerate(dated):
            for lower, higher in (("lhv", "hhv"), ("lhv_gal", "hhv_gal")):
                if lower in values and higher in values and values[higher].at(at_ms) < values[lower].at(at_ms):
                    raise PlanError(f"from then on {higher} would be below {lower}. Change both.", "changes", number)

    def constants(self) -> dict[str, Schedule[float]]:
        return {
            name: Schedule.of(value, ((at, change.constants.get(name)) for at, change in self._changes))
            for name, value in self._site.constants.items()
        }

    def formulas(self, channel: str) -> list[tuple[int, str, Place]]:
        """Each formula that the channel gets from a date, and where in the site file that stands."""
        return [
            (at, change.channels[channel].value, ("changes", self._site.changes.index(change), "channels", channel))
            for at, change in self._changes
            if channel in change.channels
        ]

    def ranges(self, channel: str, first: Bounds | None) -> Schedule[Bounds | None]:
        def range_in(change: Change) -> Bounds | None:
            return change.ranges.get(channel) or (
                change.channels[channel].range if channel in change.channels else None
            )

        return Schedule.of(first, ((at, range_in(change)) for at, change in self._changes))

    def columns(self) -> dict[str, Schedule[list[str | int]]]:
        return {
            name: Schedule.of(point.column, ((at, change.column) for at, change in self._of_point(name)))
            for name, point in self._points.items()
        }

    def scales(self) -> dict[str, Schedule[float]]:
        return {
            name: Schedule.of(point.scale, ((at, change.scale) for at, change in self._of_point(name)))
            for name, point in self._points.items()
        }

    def clock_errors(self) -> dict[str, Schedule[ClockError]]:
        return {
            name: Schedule.of(ClockError(), ((at, change.clocks.get(name)) for at, change in self._changes))
            for name in self._site.sources
        }

    def heating_values(self) -> dict[str, Schedule[float]]:
        return {
            key: Schedule.of(value, ((at, getattr(change.fuel, key)) for at, change in self._changes))
            for key in Fuel.model_fields
            if (value := getattr(self._site.fuel, key))
        }

    def prices(self) -> Schedule[Prices]:
        given = [(self._billed_from_ms(change.since), change.prices) for _, change in self._changes if change.prices]
        dated = sorted(given, key=lambda pair: pair[0])
        merged = accumulate([self._site.prices, *(prices for _, prices in dated)], Prices.followed_by)
        return Schedule(tuple(merged), tuple(at_ms for at_ms, _ in dated))

    def _billed_from_ms(self, since: str) -> int:
        """Bills go by whole hours, and a utility's day begins at midnight on the wall clock."""
        zone = self._site.zone
        is_day = len(since) == len("2025-07-01")
        at_ms = (
            zone.first_instant_ms(midnight_ms(date.fromisoformat(since)), "local")
            if is_day
            else instant_ms(since, zone)
        )
        return on_grid(at_ms, HOUR_MS, zone)

    def _of_point(self, name: str) -> list[tuple[int, PointChange]]:
        return [(at, change.points[name]) for at, change in self._changes if name in change.points]


def _check_names(names: Iterable[str], known: Iterable[str], noun: str, *place: str | int) -> None:
    for name in names:
        if name not in known:
            raise PlanError(f"no {noun} {quoted(name)}.{nearest(name, known)}", *place, name)
