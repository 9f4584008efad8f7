"""Savings as they are served: rows by period, the utility's own bills beside the calculated ones, and the payback."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from math import fsum
from typing import Literal

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.research.bills import Bill
from dgmon.analysis.savings.billing import UtilityAccount
from dgmon.analysis.savings.flows import BOUGHT, load_meter
from dgmon.analysis.savings.months import Books, local_span
from dgmon.analysis.savings.rows import BillParts, SavingsRow, added_up, cents, month_row
from dgmon.core.models import Model
from dgmon.core.periods import Period, periods
from dgmon.core.spreadsheet import to_csv
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import HOUR_MS, Span, Zone

SavingsBy = Literal["month", "year", "total"]
_HOURS_A_MONTH = 365.25 * 24 / 12
_SPILL_MS = 3 * HOUR_MS
_ENOUGH_FOR_A_RATE = 0.9
_PLAIN_COLUMNS = ("heat", "cooling", "fuel", "maintenance", "saved", "coverage", "demand_may_be_understated", "why")


class BillFigures(Model):
    kwh: float | None
    """Bought, less exported."""
    demand_kw: float | None
    cost: float | None


class BillCheck(Model):
    bill_id: str
    start: str
    end: str
    billed: BillFigures
    calculated: BillFigures
    """Over the bill's own dates, from the good intervals."""
    difference: float | None
    """In cost: calculated less billed."""
    coverage: float


class Payback(Model):
    system_cost: float
    saved: float
    """In all the site's months that are over, whatever period was asked for. Incentives are no part of it."""
    share: float
    since: str
    coverage: float
    paid_back_in: str | None
    """The month from which the savings have stayed above the cost."""
    years_left: float | None
    """At the rate of the last twelve whole months, if they have nine tenths of their data, and saved anything."""


class SavingsAnswer(Model):
    currency: str
    rows: list[SavingsRow]
    bills: list[BillCheck]
    """The electricity bills that the site has sent for these months."""
    payback: Payback | None
    """Needs about.system_cost_usd."""

    def as_csv(self) -> str:
        bills = [f"{bill}_{part}" for bill in ("bill_without", "bill_with") for part in BillParts.model_fields]
        return to_csv(
            ["period", "currency", *bills, *_PLAIN_COLUMNS, "notes"],
            (
                [
                    row.period,
                    self.currency,
                    *(amount for bill in (row.bill_without, row.bill_with) for _, amount in bill),
                    *(getattr(row, name) for name in _PLAIN_COLUMNS),
                    " ".join(note.text for note in row.notes),
                ]
                for row in self.rows
            ),
            with_points=True,
        )


def months_of(span: Span | None, zone: Zone) -> list[Period]:
    """Those that it touches, but for the hours at each end by which a file, or the wall clock, can spill over."""
    if not span:
        return []
    margin_ms = _SPILL_MS if span.end_ms - span.start_ms > 2 * _SPILL_MS else 0
    return list(periods(zone.day(span.start_ms + margin_ms), zone.day(span.end_ms - 1 - margin_ms), "month"))


def monthly_rows(books: Books, log: Sequence[LogEntry], months: Sequence[Period]) -> dict[Period, SavingsRow]:
    """From the first of the months to the last."""
    found = books.months(min(months), max(months)) if months else ()
    return {month: month_row(month, bills, books, log) for month, bills in found}


def over(period: str, rows: dict[Period, SavingsRow], months: Sequence[Period], zone: Zone) -> SavingsRow:
    return added_up(period, [rows[month] for month in months], [local_span(month, zone).hours for month in months])


def savings_answer(
    books: Books,
    log: Sequence[LogEntry],
    bills: Sequence[Bill],
    by: SavingsBy,
    span: Span | None,
    with_payback: bool = True,
) -> SavingsAnswer:
    site, zone = books.plan.site, books.plan.zone
    asked, history = (
        months_of(span, zone),
        months_of(books.held, zone) if with_payback and site.about.system_cost_usd else [],
    )
    rows = monthly_rows(books, log, [*asked, *history])
    groups = groupby(asked, lambda month: str(month.first.year) if by == "year" else by)
    return SavingsAnswer(
        currency=site.currency,
        rows=[rows[month] for month in asked]
        if by == "month"
        else [over(label, rows, list(own), zone) for label, own in groups],
        bills=list(bill_checks(books, bills, local_span(asked[0], zone).hull(local_span(asked[-1], zone))))
        if asked
        else [],
        payback=payback(books, rows, history),
    )


def last_twelve_months(books: Books, rows: dict[Period, SavingsRow], months: Sequence[Period]) -> float | None:
    """What the last twelve whole months among these saved. None unless each is known, and they are nearly complete."""
    whole = list(filter(books.is_over, months))[-12:]
    if len(whole) < 12 or any(rows[month].saved is None for month in whole):
        return None
    year = over("", rows, whole, books.plan.zone)
    return year.saved if year.coverage >= _ENOUGH_FOR_A_RATE else None


def payback(books: Books, rows: dict[Period, SavingsRow], months: Sequence[Period]) -> Payback | None:
    """An unfinished month is left out: its first day already holds most of a month's demand saving."""
    cost, months = books.plan.site.about.system_cost_usd, list(filter(books.is_over, months))
    if not (cost and months) or (whole := over("", rows, months, books.plan.zone)).saved is None:
        return None
    amounts = (-rows[month].maintenance if (saved := rows[month].saved) is None else saved for month in months)
    short = [number for number, so_far in enumerate(accumulate(amounts, initial=0.0)) if so_far < cost]
    is_paid, a_year = whole.saved >= cost, last_twelve_months(books, rows, months)
    return Payback(
        system_cost=cost,
        saved=whole.saved,
        share=round(whole.saved / cost, 6),
        since=str(months[0]),
        coverage=whole.coverage,
        paid_back_in=str(months[min(short[-1], len(months) - 1)]) if is_paid else None,
        years_left=round((cost - whole.saved) / a_year, 1) if not is_paid and a_year and a_year > 0 else None,
    )


def bill_checks(books: Books, bills: Sequence[Bill], span: Span) -> Iterator[BillCheck]:
    """Bills each of them that ends in the span as the utility did, after the time that bears on it."""
    zone = books.plan.zone
    dated = sorted(
        ((bill.span(zone), bill) for bill in bills if bill.channel == BOUGHT), key=lambda pair: pair[0].start_ms
    )
    dated = [(own, bill) for own, bill in dated if span.start_ms + HOUR_MS < own.end_ms <= span.end_ms + HOUR_MS]
    if not (dated and load_meter(books.plan)):
        return
    account = UtilityAccount()
    first = books.first_that_bears_on(Period.of(zone.day(dated[0][0].start_ms)))
    reached_ms = local_span(first, zone).start_ms
    for own, bill in dated:
        _billed(books, account, Span(reached_ms, own.start_ms))
        calculated, coverage = _billed(books, account, own)
        reached_ms = own.end_ms
        yield BillCheck(
            bill_id=bill.id,
            start=bill.start,
            end=bill.end,
            billed=BillFigures(kwh=bill.amount, demand_kw=bill.demand_kw, cost=bill.cost_usd),
            calculated=calculated,
            difference=None
            if calculated.cost is None or bill.cost_usd is None
            else cents(calculated.cost - bill.cost_usd),
            coverage=coverage,
        )


def _billed(books: Books, account: UtilityAccount, span: Span) -> tuple[BillFigures, float]:
    """Gives the figures and their coverage. A span of several months is billed as so many equal periods."""
    zone, count = books.plan.zone, max(round(span.hours / _HOURS_A_MONTH), 1)
    length_ms = span.end_ms - span.start_ms
    edges_ms = [on_grid(span.start_ms + length_ms * number // count, HOUR_MS, zone) for number in range(count + 1)]
    parts = [Span(*edges) for edges in pairwise(edges_ms) if edges[0] < edges[1]]
    found, good_h, has_cost = [], 0.0, True
    for part in parts:
        if metered := books.metered(part, electricity_only=True):
            found.append(account.bill(Period.of(zone.day((part.start_ms + part.end_ms) // 2)), metered.with_plant))
            good_h += metered.electric_h
        has_cost &= bool(metered and all(stretch.tariff.energy for stretch in metered.with_plant))
    if not good_h:
        return BillFigures(kwh=None, demand_kw=None, cost=None), 0
    figures = BillFigures(
        kwh=round(fsum(bill.net_kwh for bill in found), 3),
        demand_kw=round(max(bill.billing_kw for bill in found), 3),
        cost=cents(fsum(bill.total for bill in found)) if has_cost else None,
    )
    return figures, round(good_h / fsum(part.hours for part in parts), 6)
