"""Time-of-use windows as users write them: `jun-sep mon-fri 12-18, mon-fri 7-9`."""

import re
from dataclasses import dataclass
from datetime import datetime

from dgmon.core.errors import quoted

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
HOLIDAY_WEEKDAY = _DAYS.index("sun")
_HOURS = re.compile(r"(\d\d?)(?::00)?-(\d\d?)(?::00)?", re.ASCII)


@dataclass(frozen=True)
class Window:
    """January, Monday and the hour that starts at midnight are 0."""

    months: tuple[int, ...] = tuple(range(12))
    weekdays: tuple[int, ...] = tuple(range(7))
    hours: tuple[int, ...] = tuple(range(24))

    def holds(self, wall: datetime, is_holiday: bool) -> bool:
        weekday = HOLIDAY_WEEKDAY if is_holiday else wall.weekday()
        return wall.hour in self.hours and wall.month - 1 in self.months and weekday in self.weekdays


def parse_windows(text: str) -> list[Window]:
    return [_window(part) for part in text.lower().split(",")]


def _window(text: str) -> Window:
    parts: dict[str, tuple[int, ...]] = {}
    for word in text.split() or [""]:
        key, numbers = _part(word)
        if key in parts:
            raise ValueError(f"{quoted(text.strip())} gives its {key} twice. Put a comma between two windows.")
        parts[key] = numbers
    return Window(**parts)


def _part(word: str) -> tuple[str, tuple[int, ...]]:
    first, dash, last = word.partition("-")
    last = last if dash else first
    for key, names in (("months", _MONTHS), ("weekdays", _DAYS)):
        if first in names and last in names:
            return key, _around(names.index(first), names.index(last), len(names))
    if match := _HOURS.fullmatch(word):
        start, end = int(match[1]), int(match[2])
        if start != end and start < 24 and end <= 24:
            return "hours", _around(start, end - 1, 24)
    raise ValueError(f"{quoted(word)} is no range of months, days or whole hours. A window reads jun-sep mon-fri 12-18")


def _around(first: int, last: int, count: int) -> tuple[int, ...]:
    """A range that may wrap, as nov-mar and 22-6 do."""
    return tuple((first + step) % count for step in range((last - first) % count + 1))
