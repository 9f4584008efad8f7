"""Interval values, which are calculated from the records on demand."""

from collections.abc import Iterator

import polars as pl

from dgmon.core.hours import Value
from dgmon.core.time_parsing import on_grid
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.formulas import rounded
from dgmon.hourly.site.measures import ServedChannels
from dgmon.hourly.site.plan import Plan
from dgmon.service.api import series
from dgmon.service.api.http import CSV, Request, Response
from dgmon.service.api.parameters import invalid
from dgmon.service.api.routing import Routes
from dgmon.service.api.series import Series, SeriesQuery
from dgmon.service.pipeline.workspace import Workspace

routes = Routes("Data")
_PAGE_DAYS = 31  # what one anonymous request can make us calculate
_PAGE_ROWS = 10_080


@routes("GET ~/intervals", "anyone", answer=Series, gives=(CSV,), cached=True, throttle=(10, 20))
def get_intervals(request: Request, query: SeriesQuery) -> Response:
    """Values and levels at the logger's own interval, before the hours are formed.

    Each row's `interval` is its start. The channels must share an interval; by default they are those with the
    shortest. A page covers 31 days at most.
    """
    plan = request.site.plan
    channels, minutes = _channels(query, plan)
    if not (span := query.held_span(request.site)):
        return series.page(request, query, "interval", channels, [])
    step_ms = minutes * MINUTE_MS
    start_ms = on_grid(span.start_ms, step_ms, plan.zone)
    end_ms = min(span.end_ms, start_ms + min(_PAGE_DAYS * DAY_MS, min(query.limit, _PAGE_ROWS) * step_ms))
    values = _values(request, channels, minutes, Span(start_ms, end_ms)) if start_ms < end_ms else iter(())
    return series.page(request, query, "interval", channels, values, end_ms if end_ms < span.end_ms else None)


def _channels(query: SeriesQuery, plan: Plan) -> tuple[list[str], int]:
    chosen = (
        query.chosen(plan.outputs, ServedChannels(plan, query.unit_system)) if query.channels else list(plan.channels)
    )
    minutes = min(plan.outputs[name].interval_minutes for name in chosen)
    for name in chosen if query.channels else ():
        if plan.outputs[name].calculated_from:
            raise invalid("channels", f"{name} exists only by the hour")
        if (own := plan.outputs[name].interval_minutes) != minutes:
            raise invalid("channels", f"{name} has intervals of {own} minutes, and another of {minutes}. Ask apart.")
    return [name for name in chosen if plan.outputs[name].interval_minutes == minutes], minutes


def _values(request: Request, channels: list[str], minutes: int, span: Span) -> Iterator[tuple[int, dict[str, Value]]]:
    zone = request.site.plan.zone
    hours = Span(zone.hour_start_ms(span.start_ms), on_grid(span.end_ms, HOUR_MS, zone))
    result, _ = Workspace.for_reading(request.cloud, request.site).calculate(hours)
    frame = next(group.frame for group in result.intervals if group.minutes == minutes)
    frame = frame.filter(pl.col(columns.START).is_between(span.start_ms, span.end_ms, closed="left"))
    by_channel = [
        frame.select(
            rounded(pl.col(name)),
            columns.level(name),
            pl.col(name).is_not_null().cast(pl.Int8).alias("intervals"),
            pl.col(columns.corrected(name)).fill_null(False) if columns.corrected(name) in frame else pl.lit(False),
        ).iter_rows()
        for name in channels
    ]
    held = dict(zip(frame[columns.START], zip(*by_channel, strict=True), strict=True))
    for start_ms in range(span.start_ms, span.end_ms, minutes * MINUTE_MS):
        yield start_ms, dict(zip(channels, map(Value._make, held.get(start_ms, ())), strict=False))
