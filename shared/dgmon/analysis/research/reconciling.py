"""Holds each bill against what was logged over its own dates."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from dgmon.analysis.research.bills import Bill
from dgmon.analysis.research.hours import HourSource, SiteHours
from dgmon.analysis.research.params import BillsQuestion, Question, SpanParams
from dgmon.analysis.research.results import Figure, Floats, SiteAnswer, highest, lowest, ratio, total
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan

_ENOUGH_COVERAGE = 0.5

BillVerdict = Literal["agrees", "explained-by-gaps", "unexplained", "too-little-data"]


class Comparison(Model):
    bill_id: str
    start: str
    end: str
    channel: str
    unit: str | None
    billed: Figure
    logged: Figure
    difference: Figure
    """Logged less billed."""
    difference_pct: Figure
    hours: int
    coverage: Figure
    estimated: Figure
    """What was logged, with the gaps filled at its mean."""
    lowest_plausible: Figure
    highest_plausible: Figure
    """With the gaps filled at nothing (or at the greatest export), and at the highest hour that was logged."""
    verdict: BillVerdict
    flagged: bool


class Bills(SiteAnswer):
    tolerance_pct: float
    flagged: int
    bills: list[Comparison]


def chosen_bills(bills: Sequence[Bill], plan: Plan, question: SpanParams) -> tuple[list[Bill], Span]:
    """Those that reach into the period, in order, and the time that they cover."""
    spans = sorted(((bill.span(plan.zone), bill) for bill in bills), key=lambda pair: pair[0].start_ms)
    asked = question.span(plan.zone, _covering([span for span, _ in spans]))
    spans = [(span, bill) for span, bill in spans if span.start_ms < asked.end_ms and span.end_ms > asked.start_ms]
    return [bill for _, bill in spans], _covering([span for span, _ in spans])


def _covering(spans: list[Span]) -> Span:
    return Span(min((span.start_ms for span in spans), default=0), max((span.end_ms for span in spans), default=0))


def reconcile(source: HourSource, bills: Sequence[Bill], question: BillsQuestion) -> Bills:
    bills, whole = chosen_bills(bills, source.plan, question)
    hours = SiteHours(source, Question(min_dq=question.min_dq), whole)
    compared = []
    for bill in bills:
        span, output = bill.span(hours.plan.zone), hours.plan.outputs.get(bill.channel)
        within = slice(*np.searchsorted(hours.hour_ms, [span.start_ms, span.end_ms]))
        if output and output.hourly == "sum":
            values, shares = hours.values(bill.channel)[within], hours.shares(bill.channel)[within]
        else:
            hours.lacks[bill.channel] = f"site {hours.site.id} no longer has a channel {bill.channel} that adds up."
            values, shares = np.empty(0), np.empty(0)
        compared.append(_compare(bill, values, shares, output.unit if output else None, question.tolerance_pct))
    flagged = sum(comparison.flagged for comparison in compared)
    return hours.with_context(Bills(tolerance_pct=question.tolerance_pct, flagged=flagged, bills=compared))


def _compare(bill: Bill, values: Floats, shares: Floats, unit: str | None, tolerance_pct: float) -> Comparison:
    logged, coverage = total(values), ratio(shares.sum(), shares.size)
    rates, missing_hours = values / np.where(shares > 0, shares, 1), shares.size - shares.sum()
    # A logger often stops because the power has, so a gap may hold nothing.
    low, high = logged + missing_hours * min(lowest(rates), 0), logged + missing_hours * max(highest(rates), 0)
    # A net meter's bill can be near zero though much has flowed both ways.
    throughput = total(np.abs(values)) if lowest(values) < 0 else 0
    slack = tolerance_pct / 100 * max(abs(bill.amount), throughput) + 1e-6
    verdict: BillVerdict
    if not coverage >= _ENOUGH_COVERAGE:
        # So few hours say little of the others, but more than the whole bill is too much.
        verdict = "unexplained" if lowest(values) >= 0 and logged > bill.amount + slack else "too-little-data"
    elif abs(logged - bill.amount) <= slack:
        verdict = "agrees"
    else:
        verdict = "explained-by-gaps" if low - slack <= bill.amount <= high + slack else "unexplained"
    return Comparison(
        **bill.model_dump(include={"start", "end", "channel"}),
        bill_id=bill.id,
        unit=unit,
        billed=bill.amount,
        logged=logged,
        difference=logged - bill.amount,
        difference_pct=100 * ratio(logged - bill.amount, abs(bill.amount)),
        hours=np.count_nonzero(shares),
        coverage=coverage,
        estimated=ratio(logged, coverage),
        lowest_plausible=low,
        highest_plausible=high,
        verdict=verdict,
        flagged=verdict == "unexplained",
    )
