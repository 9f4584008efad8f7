"""A site's hours with their amounts, from which every sum and ratio picks the hours that count."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from dgmon.core.hours import Hour
from dgmon.core.timezones import Span
from dgmon.hourly.accounts import Accounts, Amounts, Quantity, is_implausible, sides_mbtu
from dgmon.hourly.site.plan import Plan

CoincidentHours = tuple[Quantity, ...]
"""Quantities that meet in a figure, and so are summed over the hours in which all of them count."""


class Line(NamedTuple):
    hour: Hour
    amounts: Amounts


class EnergyBalance:
    def __init__(self, hours: Iterable[Hour], plan: Plan, span: Span | None = None) -> None:
        """`hours` are in order, and hold whole days even where `span` cuts one, since a day is judged as a whole."""
        self.plan, self.accounts, self._span = plan, Accounts(plan), span
        lines = [Line(hour, self.accounts.of_hour(hour)) for hour in hours]
        self._days = [list(day) for _, day in groupby(lines, lambda line: plan.zone.day(line.hour.start_ms))]
        self.lines = list(filter(self._is_within, lines))

    def coincident(self, match: CoincidentHours, min_dq: int = 3) -> list[Amounts]:
        """The hours in which all of these count."""
        return [amounts for amounts, is_plausible in self.judged(match, min_dq) if is_plausible]

    def judged(self, match: CoincidentHours, min_dq: int = 3) -> Iterator[tuple[Amounts, bool]]:
        """The hours in which all of these pass the bar, and whether their efficiency lets them count.

        A coarse pulse meter makes single hours implausible and their sum right. So such hours are left out only where
        their day is implausible too.
        """
        is_efficiency = len(match) > 1 and match[-1] in ("lhv", "hhv")
        for day in self._days:
            lines = [line for line in day if all(q in line.amounts and line.amounts[q].level >= min_dq for q in match)]
            sides = [sides_mbtu(line.amounts, match) for line in lines] if is_efficiency else []
            is_suspect = sides and is_implausible(sum(made for made, _ in sides), sum(fuel for _, fuel in sides), match)
            for place, line in enumerate(lines):
                if self._is_within(line):
                    yield line.amounts, not (is_suspect and is_implausible(*sides[place], match))

    def _is_within(self, line: Line) -> bool:
        return self._span is None or self._span.start_ms <= line.hour.start_ms < self._span.end_ms


def covered_h(hours: Iterable[Amounts], match: CoincidentHours) -> float:
    """The time that stands behind all of these quantities."""
    return float(sum(min(amounts[quantity].share for quantity in match) for amounts in hours))
