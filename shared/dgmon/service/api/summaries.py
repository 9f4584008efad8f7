"""A stored site's figures by period, for its own summary and for the fleet's."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from typing import Literal

from dgmon.analysis import questions
from dgmon.analysis.energy_balance import EnergyBalance
from dgmon.analysis.summaries import Tallies, added, summarise, tallies_of
from dgmon.core.periods import By, Period, periods
from dgmon.core.spreadsheet import Cell
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.service.api.parameters import Format, Level, OfChannels
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import days
from dgmon.service.store.sites import StoredSite
from dgmon.service.stored_data import StoredData

_PAGE_FIGURES = 16_000
_PAGE_PERIODS = 1_100

_Tallied = tuple[str, Span, Tallies]


class SummaryQuery(OfChannels):
    by: Literal[By, "total"] = "month"
    min_dq: Level = 3
    """Only hours at this level or above count."""
    format: Format = "json"


def columns_of(channels: Sequence[str]) -> list[str]:
    return ["period", *(name + ending for name in channels for ending in ("", "_coverage"))]


def summary_rows(
    cloud: Cloud, site: StoredSite, query: SummaryQuery, channels: Sequence[str]
) -> tuple[list[list[Cell]], date | None]:
    """Give a page of rows, and the day on which the next starts. A channel that the site lacks is null."""
    found, rest_from = _total(cloud, site, query) if query.by == "total" else _by_period(cloud, site, query, query.by)
    rows: list[list[Cell]] = []
    for label, span, tallies in found:
        summaries = summarise(tallies, span, site.plan)
        rows.append([label, *(cell for name in channels for cell in summaries.get(name, (None, None)))])
    return rows, rest_from


def _whole_hours(span: Span, site: StoredSite) -> Span:
    return Span(*(on_grid(at_ms, HOUR_MS, site.plan.zone) for at_ms in (span.start_ms, span.end_ms)))


def _total(cloud: Cloud, site: StoredSite, query: SummaryQuery) -> tuple[list[_Tallied], None]:
    span = _whole_hours(query.span(site) or Span(0, 0), site)
    sums = questions.sums_over(StoredData(cloud, site), span)
    return [("total", span, sums.by_level[max(query.min_dq, 1)])], None


def _by_period(cloud: Cloud, site: StoredSite, query: SummaryQuery, by: By) -> tuple[list[_Tallied], date | None]:
    zone = site.plan.zone
    if not (held := query.held_span(site)):
        return [], None
    most = min(_PAGE_PERIODS, _PAGE_FIGURES // len(site.plan.outputs))
    page = list(islice(periods(zone.day(held.start_ms), zone.day(held.end_ms - 1), by), most + 1))
    rest_from = page.pop().first if len(page) > most else None
    whole, asked = zone.days_span(page[0].first, page[-1].last), query.span(site) or held
    span = Span(
        max(asked.start_ms, whole.start_ms) if query.start else whole.start_ms,
        min(asked.end_ms, whole.end_ms) if query.end else whole.end_ms,
    )
    return list(_tallied(cloud, site, page, _whole_hours(span, site), max(query.min_dq, 1))), rest_from


def _tallied(cloud: Cloud, site: StoredSite, page: list[Period], span: Span, bar: int) -> Iterator[_Tallied]:
    if (by := page[0].by) == "day":
        stored = days.touching(cloud, site, span)
        parts = {
            Period(kept.day.day, by): tallies_of(EnergyBalance(kept.day.hours(), site.plan, span), bar)
            for kept in stored
        }
    else:
        parts = {month: sums.by_level[bar] for month, sums in StoredData(cloud, site).monthly_sums(span).items()}
    inside: dict[Period, list[Tallies]] = {}
    for day_or_month, tallies in parts.items():
        inside.setdefault(Period.of(day_or_month.first, by), []).append(tallies)
    for period in page:
        if part := period.span(site.plan.zone).within(span):
            yield str(period), part, added(inside.get(period, []))
