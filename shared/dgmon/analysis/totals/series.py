"""A channel's known hours, with running sums from which the mean of any stretch, or of like days, comes at once.

The sums are whole numbers. So they are exact, and a mean does not depend on how much history was read before it.
"""

from itertools import accumulate
from operator import sub
from typing import NamedTuple

_MICRO = 1_000_000
_COUNT_BITS = 8
_COUNT = 2**_COUNT_BITS - 1


class Like(NamedTuple):
    """The hours that are like another: so many on each side, a day or a week apart."""

    count_a_side: int
    every_hours: int = 24
    weekend: bool | None = None
    """If given, only weekends count, or only the other days."""


class Series:
    """Hours are counted from the first of `values`. None is an hour that is not known."""

    def __init__(self, values: list[float | None], weekend: list[bool]) -> None:
        self.values, self.weekend = values, weekend
        self._micro = [0 if value is None else round(value * _MICRO) for value in values]
        self.known = [value is not None for value in values]
        self._sums, self._counts = [0, *accumulate(self._micro)], [0, *accumulate(self.known)]
        self._sums_until: dict[Like, list[int]] = {}

    def count(self, start: int, end: int) -> int:
        return self._counts[end] - self._counts[start]

    def sum(self, start: int, end: int) -> float:
        return (self._sums[end] - self._sums[start]) / _MICRO

    def mean_around(self, start: int, end: int, hours: int) -> float | None:
        """Gives the mean of so many hours before `start` and from `end` on."""
        count = self.count(start - hours, start) + self.count(end, end + hours)
        return (self.sum(start - hours, start) + self.sum(end, end + hours)) / count if count else None

    def like_hours(self, hours: range, hole: range, like: Like) -> list[float | None]:
        """Gives, for each hour, the mean of those that are like it, on both sides of the hole."""
        if like not in self._sums_until:
            self._sums_until[like] = self._sums_of(like)
        until, step = self._sums_until[like], like.every_hours
        start, end, reach = hole.start - 1, hole.stop - step, like.count_a_side * step
        both = [until[start - (start - hour) % step] + until[end + reach + (hour - end) % step] for hour in hours]
        return [(one >> _COUNT_BITS) / (count * _MICRO) if (count := one & _COUNT) else None for one in both]

    def _sums_of(self, like: Like) -> list[int]:
        """For each hour, the sum of the like hours up to it, with their count in the low bits."""
        running = [
            (micro << _COUNT_BITS) + is_known if like.weekend in (None, kind) else 0
            for micro, is_known, kind in zip(self._micro, self.known, self.weekend, strict=True)
        ]
        for hour in range(step := like.every_hours):
            running[hour::step] = accumulate(running[hour::step])
        return list(map(sub, running, [0] * (like.count_a_side * step) + running))
