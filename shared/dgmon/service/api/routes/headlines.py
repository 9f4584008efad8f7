"""Page one of a monthly report, for a frontend."""

from dataclasses import replace

from dgmon.analysis import questions
from dgmon.analysis.reports.equipment import UnitRow, daily_cycle, unit_rows
from dgmon.analysis.reports.headlines import Card, WholeRow, cards, whole_rows
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.promised import promised
from dgmon.analysis.reports.revisions import has_moved
from dgmon.analysis.reports.saved import saved_card
from dgmon.core.errors import NotFoundError
from dgmon.core.models import AboutData
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import about_data
from dgmon.service.api.routing import Routes
from dgmon.service.store import month_stamps, reports
from dgmon.service.stored_data import recalculating_if_outdated

routes = Routes("Performance")


class HeadlinesQuery(Section):
    month: str | None = None
    """Such as 2024-07. By default, the last month that the site's data completes, or else its only one."""


class Headlines(AboutData):
    month: str
    cards: list[Card]
    whole_totals: list[WholeRow]
    equipment: list[UnitRow]
    """The units side by side, where there are several."""
    daily_cycle: dict[str, list[float | None]]
    """For a site with a battery: its load and the flows that meet it, as mean kW in each hour of the day."""
    report_is_out_of_date: bool
    """The month's PDF has another year to date than this, since earlier months have changed."""


@routes("GET ~/headlines", "anyone", cached=True)
def get_headlines(request: Request, query: HeadlinesQuery) -> Headlines:
    """A month's headline figures, in the words and the rounding of its report.

    A month that is still running counts up to the site's last hour. Money saved is among the cards for those who may
    read the site, and for anyone if the site publishes it.

    They are for showing, and their choice may change. Programs take numbers from `totals` and `performance`.
    """
    with recalculating_if_outdated(request.cloud, request.site) as data:
        if not data.span or not (month := questions.month_to_report(data)):
            raise NotFoundError("this site has no data yet")
        inputs = questions.report(data, Period.month(query.month) if query.month else month, now_ms())
        inputs = inputs if request.sees_private else inputs.for_public
        is_running = inputs.now_ms < inputs.span.end_ms
        if is_running and inputs.span.start_ms < data.span.end_ms < inputs.span.end_ms:
            inputs = replace(inputs, until_ms=data.span.end_ms)
        against = promised(inputs)
        return Headlines(
            month=str(inputs.month),
            cards=cards(inputs, saved_card(inputs), against and against.card),
            whole_totals=list(whole_rows(inputs)),
            equipment=unit_rows(inputs),
            daily_cycle=daily_cycle(inputs),
            report_is_out_of_date=_is_out_of_date(request, inputs),
            **about_data(request.site),
        )


def _is_out_of_date(request: Request, inputs: ReportInputs) -> bool:
    if not (issue := reports.newest(request.cloud, request.site_id, inputs.month)):
        return False
    if issue.year_to_date is None:
        stamps = month_stamps.changed_ms(request.cloud, request.site_id).items()
        year = inputs.month.first.year
        return any(
            month.first.year == year and month < inputs.month and at_ms > issue.issued_ms for month, at_ms in stamps
        )
    now = inputs.year_figures
    return any(has_moved(then, now[name]) for name, then in issue.year_to_date.items() if name in now)
