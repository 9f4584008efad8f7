"""The hours that a logger sleeps through. An inverter's writes no rows at night, and its days say nothing of them."""

from collections.abc import Iterator, Sequence
from statistics import fmean

AROUND_HOURS = 10 * 24
"""How far on each side of a day its habits are judged."""
_FEWEST_DAYS = 2
_SELDOM = 0.25  # as often as the time of day that is best known


def asleep(values: Sequence[float | None]) -> set[int]:
    """Finds the unknown hours at a time of day that is seldom known, where the channel dies away on both sides.

    The values are whole days.
    """
    found: set[int] = set()
    for day in range(AROUND_HOURS, len(values) - AROUND_HOURS - 23, 24):
        around = values[day - AROUND_HOURS : day + AROUND_HOURS + 24]
        if None in values[day : day + 24] and around.count(None) < len(around):
            seen = [[value for value in around[hour::24] if value is not None] for hour in range(24)]
            if (most := max(map(len, seen))) >= _FEWEST_DAYS:
                profile = [fmean(some) if len(some) > _SELDOM * most else None for some in seen]
                found.update(day + hour for hour in _night(profile) if values[day + hour] is None)
    return found


def _night(profile: list[float | None]) -> Iterator[int]:
    peak = max(abs(value or 0) for value in profile)

    def dies_away(hour: int, step: int) -> bool:
        """At the nearest known time it is all but nothing, or falls fast enough to be so within two hours."""
        while (edge := profile[hour % 24]) is None:
            hour += step
        inner = profile[(hour + step) % 24] or 0
        return abs(edge) <= peak / 10 or 0 < edge <= min(peak / 2, inner / 1.5)

    return (hour for hour in range(24) if profile[hour] is None and dies_away(hour, -1) and dies_away(hour, 1))
