"""Calendar days, months and years, in a site's standard time."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Literal, NamedTuple

from dgmon.core.errors import Fault, InvalidInputError, quoted
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR
from dgmon.core.timezones import Span, Zone

By = Literal["day", "month", "year"]

# Spelled out, since the calendar module's names follow the locale.
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


class Period(NamedTuple):
    first: date
    by: By = "month"

    @classmethod
    def of(cls, day: date, by: By = "month") -> "Period":
        """The period that holds a day."""
        return cls(day if by == "day" else date(day.year, day.month if by == "month" else 1, 1), by)

    @classmethod
    def month(cls, text: str, field: str = "month") -> "Period":
        """The month that a label names."""
        match = re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", text, re.ASCII)
        if not match or not FIRST_YEAR <= int(match[1]) <= LAST_YEAR:
            raise InvalidInputError([Fault(field, f"{quoted(text)} is no month, such as 2024-07")])
        return cls(date(int(match[1]), int(match[2]), 1))

    def __str__(self) -> str:
        """The label: 2024-07-13, 2024-07 or 2024."""
        return self.first.isoformat()[: {"day": 10, "month": 7, "year": 4}[self.by]]

    @property
    def name(self) -> str:
        return f"{MONTH_NAMES[self.first.month - 1]} {self.first.year}" if self.by == "month" else str(self)

    @property
    def short_name(self) -> str:
        return re.sub(r"(?<=[A-Za-z]{3})[a-z]+", "", self.name)

    @property
    def last(self) -> date:
        return self.plus(1).first - timedelta(days=1)

    @property
    def days(self) -> list[date]:
        return [day.first for day in periods(self.first, self.last, "day")]

    def plus(self, count: int) -> "Period":
        if self.by == "day":
            return Period(self.first + timedelta(days=count), "day")
        year, month = divmod(self.first.year * 12 + self.first.month - 1 + count * (12 if self.by == "year" else 1), 12)
        return Period(date(year, month + 1, 1), self.by)

    def span(self, zone: Zone) -> Span:
        return zone.days_span(self.first, self.last)


def periods(first: date, last: date, by: By) -> Iterator[Period]:
    """The whole periods that hold the days from `first` to `last`."""
    while first <= last:
        yield (period := Period.of(first, by))
        first = period.plus(1).first


def day_name(day: date) -> str:
    """Spell a day for a sentence: 6 October 2017."""
    return f"{day.day} {MONTH_NAMES[day.month - 1]} {day.year}"
