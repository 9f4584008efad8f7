"""Hourly data."""

from collections.abc import Iterator

from dgmon.analysis import questions
from dgmon.analysis.totals.filled_hours import fillable
from dgmon.core.hours import Value
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.measures import ServedChannels
from dgmon.service.api import series
from dgmon.service.api.http import CSV, Request, Response
from dgmon.service.api.routing import Routes
from dgmon.service.api.series import Series, SeriesQuery
from dgmon.service.store import days
from dgmon.service.stored_data import recalculating_if_outdated

routes = Routes("Data")
_PAGE_VALUES = 400_000  # bounds the days that are unpacked, however few channels are asked for
_PAGE_HOURS = 366 * 24


class HourlyQuery(SeriesQuery):
    fill: bool = False
    """Fills the gaps of each sum as `totals` does, and adds NAME_origin. A filled hour is level 2."""


@routes("GET ~/hourly", "anyone", answer=Series, gives=(CSV,), cached=True)
def get_hourly(request: Request, query: HourlyQuery) -> Response:
    """Hourly values with their quality levels.

    There is a row for every hour from the site's first to its last. Level 3 passes all checks; 2 is contradicted by
    another channel; 1 is out of range, frozen or too incomplete; 0 is no data. CSV is what `dgmon process` writes.
    """
    plan = request.site.plan
    channels = query.chosen(plan.outputs, ServedChannels(plan, query.unit_system))
    sums = fillable(channels, plan) if query.fill else []
    if not (span := query.held_span(request.site)):
        return series.page(request, query, "hour", channels, [], filled={name: {} for name in sums})
    start_ms = on_grid(span.start_ms, HOUR_MS, plan.zone)
    most_hours = min(query.limit, _PAGE_HOURS, _PAGE_VALUES // len(plan.outputs))
    end_ms = min(span.end_ms, start_ms + most_hours * HOUR_MS)
    page = Span(start_ms, on_grid(end_ms, HOUR_MS, plan.zone))
    with recalculating_if_outdated(request.cloud, request.site) as data:
        totals = questions.totals_over(data, page, sums).channels if sums else {}
        filled = {name: {hour.start_ms: hour for hour in totals[name].hours(page)} for name in totals}
    rest_from_ms = end_ms if end_ms < span.end_ms else None
    return series.page(request, query, "hour", channels, _every_hour(request, page), rest_from_ms, filled)


def _every_hour(request: Request, span: Span) -> Iterator[tuple[int, dict[str, Value]]]:
    held = {
        hour.start_ms: hour.values for hour in days.hours_in(days.touching(request.cloud, request.site, span), span)
    }
    return ((start_ms, held.get(start_ms, {})) for start_ms in range(span.start_ms, span.end_ms, HOUR_MS))
