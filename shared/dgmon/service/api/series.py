"""A page of hourly or interval values, as JSON or CSV, cut by its size so that Lambda can always return it."""

import json
from collections.abc import Iterable, Mapping

from pydantic import Field

from dgmon.analysis.totals.channel_totals import FilledHour
from dgmon.analysis.totals.filled_hours import ORIGIN, filled_cells
from dgmon.core.hours import NO_VALUE, Value
from dgmon.core.models import AboutData
from dgmon.core.spreadsheet import Cell, spelled, to_csv
from dgmon.core.timezones import Labels
from dgmon.hourly.site.measures import ServedChannels
from dgmon.service.api.http import JSON, Request, Response, csv_response
from dgmon.service.api.paging import PAGE_BYTES
from dgmon.service.api.parameters import Format, InUnits, Level, OfChannels, about_data


class SeriesQuery(OfChannels, InUnits):
    min_dq: Level = 0
    """Below this level a value is null, and keeps its level."""
    detail: bool = False
    """Adds NAME_n, the intervals behind each value, and NAME_corrected."""
    labels: Labels = "standard"
    """The clock that times are written in."""
    format: Format = "json"
    limit: int = Field(default=50_000, ge=1, le=50_000)
    """The most rows on a page. A page can end sooner: follow `next`."""


class Series(AboutData):
    units: dict[str, str]
    rows: list[dict[str, str | float | bool | None]]
    """The start of the hour or interval, then NAME and NAME_dq for each channel. A value is null at level 0."""
    next: str | None


def page(
    request: Request,
    query: SeriesQuery,
    time_column: str,
    channels: list[str],
    values: Iterable[tuple[int, Mapping[str, Value]]],
    rest_from_ms: int | None = None,
    filled: Mapping[str, Mapping[int, FilledHour]] | None = None,
) -> Response:
    """`rest_from_ms` is where the next page starts if all of `values` fit this one. `filled` replaces values."""
    plan, filled = request.site.plan, filled or {}
    endings = ("", "_dq", "_n", "_corrected") if query.detail else ("", "_dq")
    served = ServedChannels(plan, query.unit_system)
    measures = {name: served.measure(name) for name in channels}
    header = [time_column]
    header += [served.name(name) + ending for name in channels for ending in endings + (ORIGIN,) * (name in filled)]
    lines: list[str] = []
    size_bytes = 0
    for start_ms, by_channel in values:
        row: list[Cell] = [plan.zone.label(start_ms, query.labels)]
        for name in channels:
            value = by_channel.get(name, NO_VALUE)
            origin: list[str] = []
            if name in filled:
                amount, level, *origin = filled_cells(filled[name][start_ms])
                value = value._replace(value=amount, level=level)
            shown = measures[name].served(value.value) if value.level >= query.min_dq else None
            row += (shown, *value[1 : len(endings)], *origin)
        line = _csv_line(row) if query.format == "csv" else _json(dict(zip(header, row, strict=True)))
        size_bytes += len(line) + 1
        if len(lines) == query.limit or size_bytes > PAGE_BYTES:
            rest_from_ms = start_ms
            break
        lines.append(line)
    next_url = None if rest_from_ms is None else request.url_with(start=plan.zone.label(rest_from_ms))
    if query.format == "csv":
        return csv_response(to_csv(header, []) + "".join(lines), next_url)
    opening = _json({"units": served.units(channels), **about_data(request.site), "next": next_url})[:-1]
    return Response(f'{opening},"rows":[{",".join(lines)}]}}'.encode(), JSON)


def _csv_line(row: list[Cell]) -> str:
    # A time, numbers and origins: nothing here needs quotes.
    return ",".join(map(spelled, row)) + "\n"


def _json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
