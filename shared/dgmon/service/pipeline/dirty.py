"""Sets of days, kept as sorted ranges."""

from collections.abc import Iterable
from datetime import date, timedelta

from dgmon.core.periods import Period
from dgmon.service.store.sites import Days

DAY = timedelta(days=1)
ALL_DAYS = (date(1900, 1, 1), date(2200, 12, 31))


def merged(ranges: Iterable[Days]) -> list[Days]:
    whole: list[Days] = []
    for first, last in sorted(ranges):
        if whole and first <= whole[-1][1] + DAY:
            whole[-1] = whole[-1][0], max(whole[-1][1], last)
        else:
            whole.append((first, last))
    return whole


def hull(*ranges: Days | None) -> Days | None:
    given = [days for days in ranges if days]
    return (min(first for first, _ in given), max(last for _, last in given)) if given else None


def next_piece(ranges: list[Days]) -> tuple[Days, list[Days]]:
    """The oldest days that share a month, and the rest."""
    (first, last), *rest = ranges
    end = min(last, Period.of(first).last)
    return (first, end), [(end + DAY, last), *rest] if end < last else rest


def each(days: Days) -> list[date]:
    return [days[0] + number * DAY for number in range((days[1] - days[0]).days + 1)]
