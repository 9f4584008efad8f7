"""The figures of many sites: each one's from its yearbooks, and then those of groups and of peers.

A yearbook holds all that a site's figures for any months of one year follow from. So they need neither its site file
nor its hours, and come from the same equations as the site's own.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from operator import itemgetter
from statistics import median
from typing import Any, NamedTuple, Self

from dgmon.analysis.performance.equations import Terms, UndefinedError, is_battery_reversed, value_of
from dgmon.analysis.performance.figure import DECIMALS
from dgmon.analysis.performance.figures import Formulas, formulas_of
from dgmon.analysis.performance.log import LogEntry, Operation, log_terms
from dgmon.analysis.performance.tally import added_up
from dgmon.analysis.sums import Sums
from dgmon.core.catalogue import FIGURE_GROUPS, FIGURES, MONEY
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan

LEAST_PEERS = 5
#: An amount grows with the hours behind it, so it is ranked only where nearly all of the period is covered.
_LEAST_COVERAGE_OF_AMOUNTS = 0.9
_OF_THE_LOG = FIGURE_GROUPS["Operation"].keys()
IN_MONEY = frozenset(name for name, entry in FIGURES.items() if entry.unit == MONEY.unit)


class Basis(NamedTuple):
    """What a site's settings and log give to all its periods."""

    formulas: Formulas
    operation: Operation | None

    @classmethod
    def of(cls, plan: Plan, log: Sequence[LogEntry]) -> "Basis":
        return cls(formulas_of(plan), Operation.of(log, plan) if log else None)


class _Month(NamedTuple):
    first_ms: int
    last_ms: int
    """Its first and last hour with data."""
    sums: list[float] | None
    """In the order of the yearbook's keys. None where no hour counts."""


class Yearbook(Model):
    basis: Basis
    keys: list[str]
    months: list[_Month]
    log: list[Any]
    """The entries that touch the year, without their notes. They are checked only when they are needed."""
    log_figures: list[str] = []
    log_months: list[Any] = []
    """For each month that was over when this was made: its start and end, then a coverage and the terms of each of
    `log_figures`. Working them out for each request would slow it by a fifth."""

    @classmethod
    def of(cls, basis: Basis, months: Iterable[Sums], log: Iterable[LogEntry], span: Span) -> "Yearbook":
        """`months` are the sums of the hours that start in `span`."""
        formulas = filter(None, [*basis.formulas.by_figure.values(), basis.formulas.battery_surplus])
        keys = sorted({key for formula in formulas for key in (*formula.keys, formula.hours_key)})
        kept = [
            _Month(
                max(sums.first_ms or 0, span.start_ms),
                sums.last_ms or 0,
                [sums.performance.get(key, 0.0) for key in keys] if sums.performance else None,
            )
            for sums in months
        ]
        entries = [entry.model_dump(exclude={"note"}, exclude_none=True) for entry in log if entry.touches(span)]
        return cls(basis=basis, keys=keys, months=kept, log=entries)

    def settle_log(self, months: Iterable[Span], now_ms: int) -> None:
        """The log's figures depend on the present time only until their month is over."""
        if self.basis.operation:
            self.log_figures = list(_OF_THE_LOG)
            figures = SiteFigures([self], self.log_figures, now_ms, open_start=False)
            for month in (month for month in months if month.end_ms <= now_ms):
                shares = figures.shares(month, 0)
                coverage = max((covered for _, covered in shares.values()), default=0)
                terms = [shares[name][0] if name in shares else None for name in self.log_figures]
                self.log_months.append([month.start_ms, month.end_ms, coverage, terms])


Share = tuple[Terms, float]
"""What one site gives to a figure: its terms, and their coverage."""


class SiteFigures:
    def __init__(self, books: Sequence[Yearbook], names: Sequence[str], now_ms: int, open_start: bool) -> None:
        """`books` are in order, and hold at least the periods that will be asked for."""
        self._now_ms, self._open_start = now_ms, open_start
        self._months = [(book.keys, month) for book in books for month in book.months]
        self._basis = basis = books[-1].basis if books else Basis(Formulas({}, None, []), None)
        # Made ready once, since a year of a large fleet takes hundreds of thousands of these.
        self._formulas = [
            (name, formula.function(), itemgetter(formula.hours_key, *formula.keys))
            for name in names
            if (formula := basis.formulas.by_figure.get(name))
        ]
        self._of_the_log = _OF_THE_LOG & set(names)
        self._books = books
        self._log_months = {
            (start_ms, end_ms): (book.log_figures, coverage, terms)
            for book in (books if self._of_the_log and not open_start else ())
            for start_ms, end_ms, coverage, terms in book.log_months
        }

    @cached_property
    def _log(self) -> list[LogEntry]:
        entries = {entry["entry_id"]: entry for book in self._books for entry in book.log}
        return list(map(LogEntry.model_validate, entries.values()))

    def cuts_a_month(self, span: Span) -> bool:
        """Whether it holds only some of a month's hours with data, which a yearbook cannot tell apart."""
        ends_ms = span.start_ms, span.end_ms
        return any(month.first_ms < at_ms <= month.last_ms for _, month in self._months for at_ms in ends_ms)

    def shares(self, span: Span, hours: int) -> dict[str, Share]:
        """Of the figures that are not null. `hours` is how many start in the span."""
        start_ms, end_ms = span.start_ms, span.end_ms
        inside = [
            dict(zip(keys, month.sums, strict=True))
            for keys, month in self._months
            if start_ms <= month.first_ms < end_ms and month.sums is not None
        ]
        sums, shares = inside[0] if len(inside) == 1 else added_up(inside), {}
        for name, function, inputs_of in self._formulas if sums and hours else ():
            inputs = inputs_of(sums)
            if (covered_h := inputs[0]) > 0:
                try:
                    shares[name] = function(*inputs[1:]), covered_h / hours if covered_h < hours else 1
                except UndefinedError:
                    continue
        if is_battery_reversed(self._basis.formulas.battery_surplus, sums):
            shares = {
                name: share for name, share in shares.items() if name not in self._basis.formulas.spoiled_by_battery
            }
        if settled := self._log_months.get((start_ms, end_ms)):
            names, coverage, kept = settled
            for name, own in zip(names, kept, strict=True):
                if own and name in self._of_the_log:
                    shares[name] = own, coverage
        elif self._of_the_log and (operation := self._basis.operation):
            terms, coverage, _ = log_terms(operation, self._log, span, self._now_ms, self._open_start, bool(inside))
            shares |= {name: (terms[name], coverage) for name in self._of_the_log if name in terms}
        return shares


class Group:
    """Adds up sites over one period."""

    def __init__(self) -> None:
        self.sites, self._hours = 0, 0
        self._sums: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
        self._currencies: set[str] = set()

    @property
    def currency(self) -> str | None:
        """That of its money. None where it has none, or where its sites differ in it."""
        return min(self._currencies) if len(self._currencies) == 1 else None

    def add(self, shares: Mapping[str, Share], hours: int, currency: str, due_h: int | None = None) -> Self:
        """The shares' coverage is of `hours`. The group's is of `due_h`, for which the site should have data."""
        due_h = hours if due_h is None else due_h
        self.sites, self._hours, by_name = self.sites + 1, self._hours + due_h, self._sums
        if not shares.keys().isdisjoint(IN_MONEY):
            self._currencies.add(currency)
        for name, ((numerator, denominator), coverage) in shares.items():
            sums = by_name[name]
            sums[0] += numerator
            if denominator:
                sums[1] += denominator
            sums[2] += covered_h if (covered_h := coverage * hours) < due_h else due_h
        return self

    def figure(self, name: str) -> tuple[float | None, float]:
        """The value, and the share of all the sites' hours that is behind it."""
        if name not in self._sums or (name in IN_MONEY and not self.currency):
            return None, 0.0
        numerator, denominator, covered_h = self._sums[name]
        return _rounded(value_of((numerator, denominator or None))), round(covered_h / max(self._hours, 1), DECIMALS)


class Standing(Model):
    value: float | None
    coverage: float
    percentile: float | None = None
    """The share of the peers with a lower value, from 0 to 100. An equal one counts half."""
    median: float | None = None
    sites: int | None = None
    """How many peers have the figure. A public site is one of its own peers."""


def standing_of(own: Share | None, peers: Iterable[Share], has_one_period: bool) -> Standing:
    """`has_one_period` is false where each site's figure is over its own history."""

    def is_comparable(share: Share) -> bool:
        (_, denominator), covered = share
        return denominator is not None or (has_one_period and covered >= _LEAST_COVERAGE_OF_AMOUNTS)

    value, coverage = (_value(own), round(own[1], DECIMALS)) if own else (None, 0.0)
    values = [found for share in peers if is_comparable(share) and (found := _value(share)) is not None]
    if len(values) < LEAST_PEERS:
        return Standing(value=value, coverage=coverage)
    percentile = None
    if own and value is not None and is_comparable(own):
        percentile = round(100 * (sum(other < value for other in values) + values.count(value) / 2) / len(values), 1)
    return Standing(
        value=value, coverage=coverage, percentile=percentile, median=_rounded(median(values)), sites=len(values)
    )


def _value(share: Share) -> float | None:
    return _rounded(value_of(share[0]))


def _rounded(value: float) -> float | None:
    return round(value, DECIMALS) + 0.0 if math.isfinite(value) else None
