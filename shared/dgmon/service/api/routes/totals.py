"""Whole totals."""

from collections.abc import Iterable
from itertools import islice
from typing import Literal

from dgmon.analysis.totals.answer import TotalsAnswer, periods_asked, span_of_periods, totals_answer
from dgmon.analysis.totals.channels import chosen
from dgmon.analysis.totals.totals import Totals
from dgmon.core.periods import By
from dgmon.core.timezones import Span
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import AboutData, Format, OfChannels, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.store import sites
from dgmon.service.totals import OutdatedDaysError, stored_totals

routes = Routes("Data")
_PAGE_ROWS = 5_000  # with their readings and the lists of gaps, Lambda can still return them
_PAGE_PERIODS = {"day": 1_096, "month": 48, "year": 4, "total": 1}  # estimates take time, and API Gateway waits 29 s


class TotalsQuery(OfChannels):
    by: Literal[By, "total"] = "total"
    format: Format = "json"
    """CSV holds the rows alone."""


class TotalsPage(TotalsAnswer, AboutData):
    next: str | None


@routes("GET ~/totals", "anyone", answer=TotalsPage, gives=(CSV,), cached=True)
def get_totals(request: Request, query: TotalsQuery) -> TotalsPage | Response:
    """All that each sum adds up to, by day, month or year, or in total.

    A total is what was measured, entered by a correction, recovered from counters, and estimated. It comes with 90 %
    bounds, the hours that are still missing, the counters' opening and closing readings, and the gaps.
    """
    site, plan = request.site, request.site.plan
    channels = chosen(query.channels, plan)
    most = min(_PAGE_ROWS // max(len(channels), 1), _PAGE_PERIODS[query.by])
    page = list(islice(periods_asked(query.by, query.start, query.end, site.progress.span, plan.zone), most + 1))
    next_url = request.url_with(start=plan.zone.label(page.pop()[1].start_ms)) if len(page) > most else None
    answer = totals_answer(totals_for(request, span_of_periods(page), channels), plan, page)
    if query.format == "csv":
        return csv_response(answer.as_csv(), next_url)
    return TotalsPage(**dict(answer), next=next_url, **about_data(site))


def totals_for(request: Request, span: Span, channels: Iterable[str]) -> Totals:
    """Has a site recalculated if an earlier release stored its days, since no upload may ever come to do that."""
    try:
        return stored_totals(request.cloud, request.site, span, channels)
    except OutdatedDaysError:
        if not request.site.is_recalculating:
            sites.enqueue_recalculation(request.cloud, request.site.id)
        raise
