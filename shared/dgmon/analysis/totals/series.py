"""A channel's known hours, with running sums from which the mean of any stretch, or of like days, comes at once.

The sums are whole numbers. So they are exact, and a mean does not depend on how much history was read before it.
"""

from functools import cached_property
from itertools import accumulate
from operator import add

_MICRO = 1_000_000


class Series:
    """Hours are counted from the first of `values`. None is an hour that is not known."""

    def __init__(self, values: list[float | None], weekend: list[bool]) -> None:
        self.values, self.weekend = values, weekend
        self._micro = [0 if value is None else round(value * _MICRO) for value in values]
        self.known = [value is not None for value in values]
        self._sums, self._counts = [0, *accumulate(self._micro)], [0, *accumulate(self.known)]

    def count(self, start: int, end: int) -> int:
        return self._counts[end] - self._counts[start]

    def sum(self, start: int, end: int) -> float:
        return (self._sums[end] - self._sums[start]) / _MICRO

    def mean_around(self, start: int, end: int, hours: int) -> float | None:
        """Gives the mean of so many hours before `start` and from `end` on."""
        count = self.count(start - hours, start) + self.count(end, end + hours)
        return (self.sum(start - hours, start) + self.sum(end, end + hours)) / count if count else None

    def like_hours(self, hours: range, hole: range, days: int, weekend: bool | None = None) -> list[float | None]:
        """Gives, for each hour's time of day, its mean over so many days on both sides of the hole.

        With `weekend`, only weekends count, or only the other days.
        """
        sums, counts = self._all_days if weekend is None else self._by_kind[weekend]
        start, end, reach = hole.start - 1, hole.stop - 24, 24 * days
        means: list[float | None] = []
        for hour in hours:
            before, after = start - (start - hour) % 24, end + (hour - end) % 24
            count = counts[before] - counts[before - reach] + counts[after + reach] - counts[after]
            total = sums[before] - sums[before - reach] + sums[after + reach] - sums[after]
            means.append(total / (count * _MICRO) if count else None)
        return means

    @cached_property
    def _all_days(self) -> tuple[list[int], list[int]]:
        (sums, counts), (more_sums, more_counts) = self._by_kind
        return list(map(add, sums, more_sums)), list(map(add, counts, more_counts))

    @cached_property
    def _by_kind(self) -> list[tuple[list[int], list[int]]]:
        def by_time_of_day(numbers: list[int] | list[bool], kind: bool) -> list[int]:
            running = [number if one == kind else 0 for number, one in zip(numbers, self.weekend, strict=True)]
            for hour in range(24):
                running[hour::24] = accumulate(running[hour::24])
            return running

        return [(by_time_of_day(self._micro, kind), by_time_of_day(self.known, kind)) for kind in (False, True)]
