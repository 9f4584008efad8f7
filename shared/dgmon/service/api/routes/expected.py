"""Actual against expected."""

from itertools import islice

from dgmon.analysis.expectations.answer import ExpectedAnswer, Grouping, expected, is_promised
from dgmon.analysis.totals.answer import periods_asked
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import Between, Format
from dgmon.service.api.routing import Routes
from dgmon.service.store import anomalies
from dgmon.service.stored_data import recalculating_if_outdated

routes = Routes("Performance")
_PAGE_PERIODS = {"month": 48, "year": 4, "total": 1}  # as for totals, which may have to be calculated


class ExpectedQuery(Between):
    by: Grouping = "month"
    equipment: str | None = None
    """One of the site file's units, and not the whole site."""
    format: Format = "json"
    """CSV holds the rows' output and parts."""


class ExpectedPage(ExpectedAnswer):
    next: str | None


# It has no ETag, since the clock and the daily search for anomalies move it, and neither moves the site's version.
@routes("GET ~/expected", "anyone", answer=ExpectedPage, gives=(CSV,))
def get_expected(request: Request, query: ExpectedQuery) -> ExpectedPage | Response:
    """Actual output and efficiency against what the site file says was promised, by month or year, or in total.

    The shortfall is split into logged outages, low output that an anomaly found, missing data, the weather, and the
    rest. The parts add up, and one that cannot be judged is null with the reason.
    """
    with recalculating_if_outdated(request.cloud, request.site) as data:
        zone, has_promise = data.plan.zone, is_promised(data.plan)
        later = islice(periods_asked(query.by, query.start, query.end, data.span, zone), _PAGE_PERIODS[query.by], None)
        rest_from = next((zone.label(span.start_ms) for _, span in later if has_promise), None)
        is_searched = has_promise and anomalies.findings(request.cloud, request.site_id).judged_ms is not None
        answer = expected(data, query.by, query.start, rest_from or query.end, query.equipment, is_searched)
    next_url = request.url_with(start=rest_from) if rest_from else None
    if query.format == "csv":
        return csv_response(answer.as_csv(), next_url)
    return ExpectedPage(**dict(answer), next=next_url)
