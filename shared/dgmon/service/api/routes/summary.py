"""Days, months, years and totals."""

from dgmon.core.models import AboutData
from dgmon.core.spreadsheet import to_csv
from dgmon.hourly.site.measures import ServedChannels
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import InUnits, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.api.summaries import SummaryQuery, columns_of, summary_rows

routes = Routes("Data")


class SiteSummaryQuery(SummaryQuery, InUnits):
    pass


class SummaryPage(AboutData):
    units: dict[str, str]
    rows: list[dict[str, str | float | None]]
    """`period`, then NAME and NAME_coverage for each channel. A figure is null where no hour counts."""
    next: str | None


@routes("GET ~/summary", "anyone", answer=SummaryPage, gives=(CSV,), cached=True)
def get_summary(request: Request, query: SiteSummaryQuery) -> SummaryPage | Response:
    """Figures by day, month or year, or in total.

    Sums add, peaks take the maximum, means average, and an efficiency is a ratio of sums over the hours in which all
    its inputs count. Nothing is scaled up for missing data: coverage, from 0 to 1, is the share of the period's
    intervals behind a figure. A period is the calendar's, in standard time, and is cut only by `start` and `end`.
    """
    plan = request.site.plan
    served = ServedChannels(plan, query.unit_system)
    channels = query.chosen(plan.outputs, served)
    units = served.units(channels)
    rows, rest_from = summary_rows(request.cloud, request.site, query, channels)
    for place, measure in enumerate(map(served.measure, channels)):
        for row in rows:
            if isinstance(value := row[1 + 2 * place], int | float):
                row[1 + 2 * place] = measure.served(value)
    header, next_url = columns_of(list(units)), request.url_with(start=rest_from) if rest_from else None
    if query.format == "csv":
        return csv_response(to_csv(header, rows), next_url)
    return SummaryPage(
        units=units,
        rows=[dict(zip(header, row, strict=True)) for row in rows],
        next=next_url,
        **about_data(request.site),
    )
