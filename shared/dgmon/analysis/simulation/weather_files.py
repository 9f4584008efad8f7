"""TMY3 and EPW weather files. Their stamps end an hour of standard time, and their months may come from any years."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.simulation.hour_tables import HourColumn, HourTable, site_document, table_of, zone_at
from dgmon.analysis.small_tables import csv_rows, lines_of, refusal
from dgmon.core.errors import quoted
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, midnight_ms
from dgmon.hourly.site.loading import explain
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan

#: A typical year is put on this one, or on the leap year before it if it has a 29 February.
TYPICAL_YEAR = 2025
_ANEMOMETER_M = 10
_TMY3_MISSING = -9_900


class _Field(NamedTuple):
    tmy3: str
    epw: int
    epw_missing: float
    tmy3_factor: float = 1
    epw_factor: float = 1
    offset: float = 0


_FIELDS = {
    "ambient_f": _Field("dry-bulb", 6, 99.9, 1.8, 1.8, 32),
    "relative_humidity_pct": _Field("rhum", 8, 999),
    "air_pressure_kpa": _Field("pressure", 9, 999_999, 0.1, 0.001),
    "horizontal_irradiance_w_m2": _Field("ghi", 13, 9_999),
    "direct_irradiance_w_m2": _Field("dni", 14, 9_999),
    "diffuse_irradiance_w_m2": _Field("dhi", 15, 9_999),
    "wind_speed_m_s": _Field("wspd", 21, 999),
}


class _Record(NamedTuple):
    line: int
    year: int
    month: int
    day: int
    ending_hour: int
    values: list[float]


def read_weather(text: str) -> HourTable | None:
    """Read a TMY3 or EPW file, or give None if the text is neither."""
    lines = lines_of(text.lstrip())
    is_epw = bool(lines) and bool(re.match(r'"?LOCATION"?,', lines[0], re.IGNORECASE))
    if not is_epw and not (len(lines) > 1 and re.match(r'"?Date \(MM/DD/YYYY\)"?,', lines[1], re.IGNORECASE)):
        return None
    station = next(csv_rows(lines[:1]))[1]
    indices = (6, 7, 8, 9) if is_epw else (4, 5, 3, 6)
    latitude, longitude, offset_h, altitude_m = (_number(station, index, 1) for index in indices)
    zone = zone_at(round(offset_h * 60) * MINUTE_MS, 1)
    hours = _hours(list(_epw(lines) if is_epw else _tmy3(lines)), may_repeat=is_epw and _epw_per_hour(lines) > 1)
    about = {"latitude": latitude, "longitude": longitude, "altitude_ft": round(altitude_m / 0.3048)}
    document = site_document(_FIELDS, zone.name) | {"about": about, "wind": {"anemometer_height_m": _ANEMOMETER_M}}
    try:
        plan = Plan(Site.model_validate(document))
    except ValidationError as error:
        location, message = explain(error.errors()[0])
        raise refusal(message, 1, str(location[-1])) from None
    means = np.array([np.mean(parts, axis=0) for parts in hours.values()])
    starts_ms = [wall_ms - round(offset_h * 60) * MINUTE_MS for wall_ms in hours]
    columns = {name: HourColumn(values) for name, values in zip(_FIELDS, means.T, strict=True)}
    return table_of(plan, {at_ms: zone.label(at_ms) for at_ms in starts_ms}, columns)


def _number(cells: list[str], index: int, line: int) -> float:
    if index >= len(cells):
        raise refusal(f"the line ends after {len(cells)} cells, and cell {index + 1} is needed", line)
    try:
        if abs(number := float(cells[index])) < 1e9:
            return number
    except ValueError:
        pass
    raise refusal(f"expected a number in cell {index + 1}, not {quoted(cells[index])}", line)


def _value(cells: list[str], index: int, line: int) -> float:
    return math.nan if cells[index : index + 1] == [""] else _number(cells, index, line)


def _tmy3(lines: list[str]) -> Iterator[_Record]:
    rows = csv_rows(lines, 1)
    header = [name.lower() for name in next(rows)[1]]
    indices = {
        field: next((index for index, name in enumerate(header) if name.startswith(f"{field.tmy3} (")), None)
        for field in _FIELDS.values()
    }
    for line, cells in rows:
        if not (timestamp := re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4}) (\d\d?):00(:00)?", " ".join(cells[:2]), re.ASCII)):
            raise refusal(f"expected a date and time such as 01/31/1988,24:00, not {quoted(','.join(cells[:2]))}", line)
        read = {field: math.nan if index is None else _value(cells, index, line) for field, index in indices.items()}
        values = [
            raw * field.tmy3_factor + field.offset if raw > _TMY3_MISSING else math.nan for field, raw in read.items()
        ]
        yield _Record(line, int(timestamp[3]), int(timestamp[1]), int(timestamp[2]), int(timestamp[4]), values)


def _epw_per_hour(lines: list[str]) -> float:
    periods = (row for row in csv_rows(lines[:20]) if row[1][0].upper() == "DATA PERIODS")
    return next((_number(cells, 2, line) for line, cells in periods), 1)


def _epw(lines: list[str]) -> Iterator[_Record]:
    first = next((number for number, line in enumerate(lines) if re.match(r' *"?\d', line)), len(lines))
    for line, cells in csv_rows(lines, first):
        year, month, day, hour = (int(_number(cells, index, line)) for index in range(4))
        read = {field: _value(cells, field.epw, line) for field in _FIELDS.values()}
        values = [
            raw * field.epw_factor + field.offset if raw < field.epw_missing else math.nan
            for field, raw in read.items()
        ]
        yield _Record(line, year, month, day, hour, values)


def _hours(records: list[_Record], may_repeat: bool) -> dict[int, list[list[float]]]:
    """Each hour's records, by its start on the station's clock."""
    if not records:
        raise refusal("the weather file has no hours")
    # Actual years follow each other. A typical one jumps between them.
    is_actual = FIRST_YEAR <= records[0].year <= records[-1].year <= LAST_YEAR and all(
        after.year - before.year == (after.month < before.month) for before, after in pairwise(records)
    )
    has_leap_day = any((record.month, record.day) == (2, 29) for record in records)
    typical = TYPICAL_YEAR - 1 if has_leap_day else TYPICAL_YEAR
    hours: dict[int, list[list[float]]] = defaultdict(list)
    for line, year, month, day, ending_hour, values in records:
        try:
            wall_ms = midnight_ms(date(year if is_actual else typical, month, day)) + (ending_hour - 1) * HOUR_MS
        except ValueError:
            raise refusal(f"month {month} has no day {day}", line) from None
        if not 1 <= ending_hour <= 24:
            raise refusal(f"a weather file's hours end at 1 to 24, not at {ending_hour}", line)
        if wall_ms in hours and not may_repeat:
            raise refusal("an earlier line has this hour too", line)
        hours[wall_ms].append(values)
    return hours
