"""Page one of a monthly report, for a frontend."""

from dataclasses import replace

from dgmon.analysis.reports.headlines import Card, WholeRow, cards, whole_rows
from dgmon.analysis.reports.inputs import last_month_of
from dgmon.core.errors import NotFoundError
from dgmon.core.periods import Period
from dgmon.core.timezones import DAY_MS, Span, now_ms
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import AboutData, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.report_inputs import stored_inputs
from dgmon.service.store import operations

routes = Routes("Performance")


class HeadlinesQuery(Section):
    month: str | None = None
    """Such as 2024-07. By default, the last month that the site's data completes, or else its only one."""


class Headlines(AboutData):
    month: str
    cards: list[Card]
    whole_totals: list[WholeRow]


@routes("GET ~/headlines", "anyone", cached=True)
def get_headlines(request: Request, query: HeadlinesQuery) -> Headlines:
    """A month's headline figures, in the words and the rounding of its report.

    A month that is still running counts up to the site's last hour.

    They are for showing, and their choice may change. Programs take numbers from `totals` and `performance`.
    """
    site = request.site
    if not (held := site.progress.span):
        raise NotFoundError("this site has no data yet")
    # The hour that a first file spills into the month before does not make that a month of the site's.
    begun = Span(min(held.start_ms + DAY_MS, held.end_ms - 1), held.end_ms)
    month = Period.month(query.month) if query.month else last_month_of(begun, site.plan.zone)
    inputs = stored_inputs(request.cloud, site, month, operations.log(request.cloud, site.id), now_ms())
    if inputs.span.start_ms < held.end_ms < inputs.span.end_ms and inputs.now_ms < inputs.span.end_ms:
        inputs = replace(inputs, until_ms=held.end_ms)
    return Headlines(month=str(month), cards=cards(inputs), whole_totals=list(whole_rows(inputs)), **about_data(site))
