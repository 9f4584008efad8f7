"""A site's hours with their amounts, from which every sum and ratio picks the hours that count."""

from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from dgmon.core.hours import Hour
from dgmon.core.timezones import ALWAYS, Span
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
        self._hours_by_day = [list(day) for _, day in groupby(hours, lambda hour: plan.zone.day(hour.start_ms))]
        self._account(Accounts(plan), span or ALWAYS)

    def _of_unit(self, equipment: str) -> "EnergyBalance":
        """The same hours for one unit, as far as it was in service."""
        own, in_service = copy(self), self._span.within(self.plan.plant.service[equipment])
        own._account(Accounts(self.plan, equipment=equipment), in_service or Span(0, 0))
        return own

    def since(self, start_ms: int) -> "EnergyBalance":
        """The same accounts, of which only the hours from this time on count."""
        later = copy(self)
        later._span = self._span.within(Span(start_ms, ALWAYS.end_ms)) or Span(0, 0)
        later.lines = [line for line in self.lines if later._span.holds(line.hour.start_ms)]
        return later

    def _account(self, accounts: Accounts, span: Span) -> None:
        self.plan, self.accounts, self._span = accounts.plan, accounts, span
        self._days = [[Line(hour, accounts.of_hour(hour)) for hour in day] for day in self._hours_by_day]
        self.lines = [line for day in self._days for line in day if span.holds(line.hour.start_ms)]

    @cached_property
    def units(self) -> dict[str, "EnergyBalance"]:
        """The balance of each of the site's units."""
        return {name: self._of_unit(name) for name in self.plan.plant.units}

    def coincident(self, match: CoincidentHours, min_dq: int = 3) -> list[Amounts]:
        """The hours in which all of these count."""
        return [amounts for amounts, is_plausible in self.judged(match, min_dq) if is_plausible]

    def judged(self, match: CoincidentHours, min_dq: int = 3) -> Iterator[tuple[Amounts, bool]]:
        """The hours in which all of these pass the bar, and whether their efficiency lets them count.

        A coarse pulse meter makes single hours implausible and their sum right. So such hours are left out only where
        their day is implausible too.
        """
        is_efficiency = len(match) > 1 and match[-1] in ("lhv", "hhv") and "fuelled_generation" in self.accounts.known
        for day in self._days:
            lines = day
            for quantity in (*match, "fuelled_generation") if is_efficiency else match:
                lines = [line for line in lines if (amount := line.amounts.get(quantity)) and amount.level >= min_dq]
            sides = [sides_mbtu(line.amounts, match) for line in lines] if is_efficiency else []
            is_suspect = sides and is_implausible(sum(made for made, _ in sides), sum(fuel for _, fuel in sides), match)
            for place, line in enumerate(lines):
                if self._span.holds(line.hour.start_ms):
                    yield line.amounts, not (is_suspect and is_implausible(*sides[place], match))


def covered_h(hours: Iterable[Amounts], match: CoincidentHours, start_h: float = 0) -> float:
    """The time that stands behind all of these quantities."""
    return float(sum((min(amounts[quantity].share for quantity in match) for amounts in hours), start_h))
