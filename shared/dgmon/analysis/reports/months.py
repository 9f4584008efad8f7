"""A calendar month, in a site's standard time."""

import calendar
import re
from datetime import date
from typing import NamedTuple

from dgmon.core.errors import Fault, InvalidInputError, quoted
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR
from dgmon.core.timezones import Span, Zone

# Spelled out, since the calendar module's names follow the locale.
NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


class Month(NamedTuple):
    year: int
    number: int

    @classmethod
    def of(cls, day: date) -> "Month":
        return cls(day.year, day.month)

    @classmethod
    def parse(cls, text: str, field: str = "month") -> "Month":
        found = re.fullmatch(r"(\d{4})-(0[1-9]|1[0-2])", text, re.ASCII)
        if not found or not FIRST_YEAR <= int(found[1]) <= LAST_YEAR:
            raise InvalidInputError([Fault(field, f"{quoted(text)} is no month, such as 2024-07")])
        return cls(int(found[1]), int(found[2]))

    def __str__(self) -> str:
        return f"{self.year}-{self.number:02}"

    @property
    def name(self) -> str:
        return f"{NAMES[self.number - 1]} {self.year}"

    @property
    def short_name(self) -> str:
        return f"{NAMES[self.number - 1][:3]} {self.year}"

    @property
    def days(self) -> list[date]:
        return [date(*self, day) for day in range(1, calendar.monthrange(*self)[1] + 1)]

    def plus(self, months: int) -> "Month":
        year, number = divmod(self.year * 12 + self.number - 1 + months, 12)
        return Month(year, number + 1)

    def span(self, zone: Zone) -> Span:
        return zone.days_span(self.days[0], self.days[-1])
