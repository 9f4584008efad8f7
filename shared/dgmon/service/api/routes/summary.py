"""Days, months, years and totals."""

from collections.abc import Iterator
from itertools import islice
from typing import Literal

from dgmon.analysis.ledger import Ledger
from dgmon.analysis.summaries import Tallies, added, summarise, tallies_of
from dgmon.core.periods import By, Period, periods
from dgmon.core.spreadsheet import Cell, to_csv
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.parameters import AboutData, Format, Level, OfChannels, about_data
from dgmon.service.api.routing import Routes
from dgmon.service.api.spans import sums_by_month, sums_of
from dgmon.service.store import days

routes = Routes("Data")
_PAGE_FIGURES = 16_000
_PAGE_PERIODS = 1_100


class SummaryQuery(OfChannels):
    by: Literal[By, "total"] = "month"
    min_dq: Level = 3
    """Only hours at this level or above count."""
    format: Format = "json"


class SummaryPage(AboutData):
    units: dict[str, str]
    rows: list[dict[str, str | float | None]]
    """`period`, then NAME and NAME_coverage for each channel. A figure is null where no hour counts."""
    next: str | None


@routes("GET ~/summary", "anyone", answer=SummaryPage, gives=(CSV,), cached=True)
def get_summary(request: Request, query: SummaryQuery) -> SummaryPage | Response:
    """Figures by day, month or year, or in total.

    Sums add, peaks take the maximum, means average, and an efficiency is a ratio of sums over the hours in which all
    its inputs count. Nothing is scaled up for missing data: coverage, from 0 to 1, is the share of the period's
    intervals behind a figure. A period is the calendar's, in standard time, and is cut only by `start` and `end`.
    """
    plan = request.site.plan
    channels = query.chosen(plan.outputs)
    found, next_url = _total(request, query) if query.by == "total" else _by_period(request, query, query.by)
    rows: list[list[Cell]] = []
    for label, span, tallies in found:
        summaries = summarise(tallies, span, plan)
        rows.append([label, *(cell for name in channels for cell in summaries[name])])
    header = ["period", *(name + ending for name in channels for ending in ("", "_coverage"))]
    if query.format == "csv":
        return csv_response(to_csv(header, rows), next_url)
    return SummaryPage(
        units={name: plan.outputs[name].unit for name in channels},
        rows=[dict(zip(header, row, strict=True)) for row in rows],
        next=next_url,
        **about_data(request.site),
    )


_Found = tuple[list[tuple[str, Span, Tallies]], str | None]


def _whole_hours(span: Span, request: Request) -> Span:
    return Span(*(on_grid(at_ms, HOUR_MS, request.site.plan.zone) for at_ms in (span.start_ms, span.end_ms)))


def _total(request: Request, query: SummaryQuery) -> _Found:
    span = _whole_hours(query.span(request.site) or Span(0, 0), request)
    return [("total", span, sums_of(request.cloud, request.site, span).by_level[max(query.min_dq, 1)])], None


def _by_period(request: Request, query: SummaryQuery, by: By) -> _Found:
    site, zone = request.site, request.site.plan.zone
    if not (held := query.held_span(site)):
        return [], None
    most = min(_PAGE_PERIODS, _PAGE_FIGURES // len(site.plan.outputs))
    page = list(islice(periods(zone.day(held.start_ms), zone.day(held.end_ms - 1), by), most + 1))
    next_url = request.url_with(start=page.pop().first) if len(page) > most else None
    whole, asked = zone.days_span(page[0].first, page[-1].last), query.span(site) or held
    span = _whole_hours(
        Span(
            max(asked.start_ms, whole.start_ms) if query.start else whole.start_ms,
            min(asked.end_ms, whole.end_ms) if query.end else whole.end_ms,
        ),
        request,
    )
    return list(_tallied(request, page, span, by, max(query.min_dq, 1))), next_url


def _tallied(request: Request, page: list[Period], span: Span, by: By, bar: int) -> Iterator[tuple[str, Span, Tallies]]:
    site = request.site
    if by == "day":
        stored = days.touching(request.cloud, site, span)
        parts = {Period(one.day.day, by): tallies_of(Ledger(one.day.hours(), site.plan, span), bar) for one in stored}
    else:
        parts = {month: sums.by_level[bar] for month, sums in sums_by_month(request.cloud, site, span).items()}
    for period in page:
        if part := period.span(site.plan.zone).within(span):
            inside = (tallies for one, tallies in parts.items() if Period.of(one.first, by) == period)
            yield str(period), part, added(inside)
