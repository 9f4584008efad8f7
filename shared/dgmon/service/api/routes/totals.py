"""Whole totals."""

from itertools import islice
from typing import Literal

from dgmon.analysis import questions
from dgmon.analysis.converted import converted_totals
from dgmon.analysis.questions import SiteData
from dgmon.analysis.totals.answer import TotalsAnswer, periods_asked
from dgmon.analysis.totals.channels import chosen
from dgmon.core.models import AboutData
from dgmon.core.periods import By
from dgmon.hourly.site.measures import ServedChannels
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import Format, InUnits, OfChannels, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.stored_data import recalculating_if_outdated

routes = Routes("Data")
_PAGE_ROWS = 5_000  # with their readings and the lists of gaps, Lambda can still return them
_PAGE_PERIODS = {"day": 1_096, "month": 48, "year": 4, "total": 1}  # estimates take time, and API Gateway waits 29 s


class TotalsQuery(OfChannels, InUnits):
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
    served = ServedChannels(request.site.plan, query.unit_system)
    query = query.model_copy(update={"channels": served.stored_names(query.channels)})
    with recalculating_if_outdated(request.cloud, request.site) as data:
        rest_from = _start_of_next_page(data, query)
        answer = questions.totals(data, query.by, query.start, rest_from or query.end, query.channels)
    answer = converted_totals(answer, served)
    next_url = request.url_with(start=rest_from) if rest_from else None
    if query.format == "csv":
        return csv_response(answer.as_csv(), next_url)
    return TotalsPage(**dict(answer), next=next_url, **about_data(request.site))


def _start_of_next_page(data: SiteData, query: TotalsQuery) -> str | None:
    channels, zone = chosen(query.channels, data.plan), data.plan.zone
    most_periods = min(_PAGE_ROWS // max(len(channels), 1), _PAGE_PERIODS[query.by])
    later = islice(periods_asked(query.by, query.start, query.end, data.span, zone), most_periods, None)
    return next((zone.label(span.start_ms) for _, span in later), None)
