"""Tables of hours, as `process` and `simulate run` write them, read back as a source of hours."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dgmon.analysis.research.hours import NO_ROWS, HourSource, Rows
from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.small_tables import Locale, check_given_once, read_csv, refusal
from dgmon.core import limits
from dgmon.core.catalogue import EFFICIENCIES, STANDARD
from dgmon.core.errors import quoted
from dgmon.core.hours import SIMULATED
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR, instant_ms
from dgmon.core.timezones import HOUR_MS, Span, Zone, offset_text, to_ms, zone_named
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan

if TYPE_CHECKING:
    import polars as pl

#: The unit and hourly rule that the end of its name gives a channel that is no standard one.
_FUEL_ENERGY = "generator_fuel_mbtu"
_UNIT_BY_ENDING = {
    "_kwh": ("kWh", "sum"),
    "_mbtu": ("MBtu", "sum"),
    "_gal": ("gal", "sum"),
    "_f": ("°F", "mean"),
    "_c": ("°C", "mean"),
    "_m_s": ("m/s", "mean"),
    "_mph": ("mph", "mean"),
    "_w_m2": ("W/m²", "mean"),
    "_kpa": ("kPa", "mean"),
}
#: Zones whose standard time is no whole number of hours from UTC.
_FRACTIONAL_ZONES = (
    *("Asia/Kolkata", "Asia/Kathmandu", "Asia/Kabul", "Asia/Tehran", "Asia/Yangon", "Australia/Darwin"),
    *("Australia/Eucla", "Australia/Lord_Howe", "Pacific/Chatham", "Pacific/Marquesas", "America/St_Johns"),
)
_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "null", "none"}

_Cells = list[str] | Floats
"""A column: text that is still to be read, or the numbers of a frame."""


class HourColumn(NamedTuple):
    values: Floats
    levels: Ints | None = None
    intervals: Floats | None = None


@dataclass(frozen=True)
class HourTable(HourSource):
    labels: Mapping[int, str]
    """For the start of each hour that has a row, that time as the row gave it."""


def zone_at(offset_ms: int, line: int | None = None) -> Zone:
    """Give a zone whose standard time has this offset from UTC."""
    hours, rest_ms = divmod(offset_ms, HOUR_MS)
    if not rest_ms and -12 <= hours <= 14:
        return zone_named(f"Etc/GMT{-hours:+}" if hours else "UTC")
    for zone in map(zone_named, _FRACTIONAL_ZONES):
        if zone.offset_ms(to_ms(datetime.fromisoformat("2025-01-01T00Z"))) == offset_ms:
            return zone
    raise refusal(f"no time zone lies at {offset_text(offset_ms)}", line)


def site_document(names: Iterable[str], timezone: str) -> dict[str, Any]:
    """Give the site file of a table with these channels."""
    units = {name: {} if name in STANDARD else _unit_of(name) for name in names}
    source = {
        "interval_minutes": 60,
        "time": {"column": "hour", "clock": "standard", "marks": "start", "earliest": "1971-01-01"},
        "points": {name: {"column": name} for name in units},
    }
    channels = {name: {"value": name, **(unit or {})} for name, unit in units.items()}
    return {"id": "input", "name": "input", "timezone": timezone, "sources": {"hours": source}, "channels": channels}


def table_of(plan: Plan, labels: Mapping[int, str], columns: Mapping[str, HourColumn]) -> HourTable:
    """Give the source of these columns, whose rows are in the order of the labels."""
    hour_ms = np.array(list(labels), np.int64)

    def read(channel: str, span: Span) -> Rows:
        output = plan.outputs[channel]
        if channel in columns:
            values, levels, intervals = columns[channel]
            share = np.ones(values.size) if intervals is None else intervals / output.intervals_per_hour
            return Rows(hour_ms, values, np.full(values.size, 3) if levels is None else levels, share)
        meters = plan.meters()
        is_plain_sum = output.hourly and not meters.battery and not (meters.output and meters.output.taken_off)
        if not (is_plain_sum and output.calculated_from and set(output.calculated_from) <= set(columns)):
            return NO_ROWS
        _, values, levels, shares = map(
            np.array, zip(*(read(name, span) for name in output.calculated_from), strict=True)
        )
        return Rows(hour_ms, values.sum(axis=0), levels.min(axis=0), shares.min(axis=0))

    return HourTable(plan, Span(min(labels), max(labels) + HOUR_MS), read, labels)


def hours_of_csv(text: str, plan: Plan | None = None) -> HourTable:
    """Read hourly CSV. `plan` is that of the site that it came from; without it, names give the units."""
    table = read_csv(text, ["hour"], str.lower)
    _check_header(table.header, table.header_line)
    for line, cells in table.rows.items():
        if any(cells[table.width :]):
            raise refusal("there are more cells than columns", line)
    times = dict(zip(table.rows, table.column("hour"), strict=True))
    return _hour_table(table.header, table.header_line, times, table.column, table.separator, plan)


def hours_of_frame(frame: "pl.DataFrame", plan: Plan | None = None) -> HourTable:
    """Take hours from a frame. Errors number its rows as the lines of a CSV file, so the first is line 2."""
    import polars as pl

    header = [name.strip().lower() for name in frame.columns]
    _check_header(header, 1)
    frame = frame.rename(dict(zip(frame.columns, header, strict=True)))
    is_filled = frame.select(pl.any_horizontal(pl.all().is_not_null())).to_series()
    lines, frame = (is_filled.arg_true() + 2).to_list(), frame.filter(is_filled)

    def as_text(name: str) -> list[str]:
        return ["" if cell is None else str(cell).strip() for cell in frame[name].to_list()]

    def column(name: str) -> _Cells:
        values = frame[name]
        if not values.dtype.is_numeric():
            return as_text(name)
        # A Float32 stands for its shortest decimal: 0.1, and not 0.10000000149.
        return (values.cast(pl.String) if values.dtype == pl.Float32 else values).cast(pl.Float64).to_numpy()

    return _hour_table(header, 1, dict(zip(lines, as_text("hour"), strict=True)), column, ",", plan)


def _check_header(header: list[str], header_line: int) -> None:
    if "hour" not in header:
        raise refusal('expected hourly CSV with a column "hour", as `dgmon process` writes it, or a TMY3 or EPW file')
    if len(header) > limits.COLUMNS:
        raise refusal(f"a table may have {limits.COLUMNS:,} columns", header_line)
    check_given_once(header, header_line)


def _hour_table(
    header: list[str],
    header_line: int,
    times: dict[int, str],
    column: Callable[[str], _Cells],
    separator: str,
    plan: Plan | None,
) -> HourTable:
    """`times` has each row's timestamp by its line number, and `column` gives a column's cells in the same order."""
    if not times:
        raise refusal("there is no hour below the header", header_line)
    timestamps = [_parse_timestamp(text, line, plan.zone if plan else None) for line, text in times.items()]
    names = [name for name in header if (name in plan.outputs if plan else name in STANDARD or _unit_of(name))]
    if not names:
        raise refusal("no column is a channel, such as facility_kwh or ambient_f")
    wanted = {name + ending for name in (*names, *EFFICIENCIES) for ending in ("", "_dq", "_n")}
    lines = list(times)
    numbers = _numbers({name: column(name) for name in header if name in wanted}, lines, separator)
    rows = _distinct_rows(timestamps, numbers, lines)
    lines, numbers = [lines[row] for row in rows], {name: values[rows] for name, values in numbers.items()}
    labels = {to_ms(timestamps[row]): timestamps[row].isoformat() for row in rows}
    columns = {name: _column(name, numbers, lines, bool(plan)) for name in (*names, *EFFICIENCIES) if name in numbers}
    if plan:
        site = plan.site.model_copy(update={"synthetic": plan.site.synthetic or SIMULATED in header})
    else:
        if _FUEL_ENERGY not in names and {"generator_kwh", "electrical_efficiency_pct"} <= set(columns):
            columns[_FUEL_ENERGY] = _fuel(columns["generator_kwh"], columns["electrical_efficiency_pct"])
            names.append(_FUEL_ENERGY)
        names = [name for name in names if name != "generator_fuel_cf" or _FUEL_ENERGY not in names]
        # Daylight saving adds to the offset, so the lowest is that of standard time.
        offset_ms = min(to_ms(timestamp.replace(tzinfo=UTC)) - to_ms(timestamp) for timestamp in timestamps)
        site = Site.model_validate(site_document(names, zone_at(offset_ms).name) | {"synthetic": SIMULATED in header})
    table = table_of(Plan(site), labels, columns)
    for line, (at_ms, label) in zip(lines, labels.items(), strict=True):
        if table.plan.zone.hour_start_ms(at_ms) != at_ms:
            raise refusal(f"{label} is not the start of an hour. `dgmon process` makes hours.", line, "hour")
    return table


def _unit_of(name: str) -> dict[str, str] | None:
    ending = (
        next(filter(name.endswith, _UNIT_BY_ENDING), None) if re.fullmatch(r"[a-z]\w{0,63}", name, re.ASCII) else None
    )
    return dict(zip(("unit", "hourly"), _UNIT_BY_ENDING[ending], strict=True)) if ending else None


def _parse_timestamp(text: str, line: int, zone: Zone | None) -> datetime:
    """Read an ISO timestamp. Only the site's `zone` can stand in for its offset from UTC."""
    try:
        timestamp = datetime.fromisoformat(text)
    except ValueError:
        raise refusal(f"{quoted(text)} is no time such as 2024-07-01T13:00:00-05:00", line, "hour") from None
    if not FIRST_YEAR <= timestamp.year <= LAST_YEAR:
        raise refusal(f"the year must lie from {FIRST_YEAR} to {LAST_YEAR}", line, "hour")
    if timestamp.tzinfo:
        return timestamp
    if not zone:
        raise refusal(f"{quoted(text)} needs its offset from UTC, such as -05:00", line, "hour")
    return datetime.fromisoformat(zone.label(instant_ms(timestamp.isoformat(), zone)))


def _distinct_rows(timestamps: list[datetime], numbers: dict[str, Floats], lines: list[int]) -> list[int]:
    """Give the first row of each hour. Another row of that hour must have the same values."""
    first_rows: dict[int, int] = {}
    for row, timestamp in enumerate(timestamps):
        first = first_rows.setdefault(to_ms(timestamp), row)
        if first != row:
            earlier, later = ([values[index] for values in numbers.values()] for index in (first, row))
            if not np.array_equal(earlier, later, equal_nan=True):
                raise refusal(f"line {lines[first]} has this hour too, with other values", lines[row], "hour")
    return list(first_rows.values())


def _numbers(columns: dict[str, _Cells], lines: list[int], separator: str) -> dict[str, Floats]:
    """Give each column as numbers, with NaN for no value."""
    numeric = {name: cells for name, cells in columns.items() if not isinstance(cells, list)}
    texts = {name: cells for name, cells in columns.items() if isinstance(cells, list)}
    if separator == ",":
        with suppress(ValueError):  # plain numbers, the usual case, need no locale
            return numeric | {name: np.array([float(cell or "nan") for cell in cells]) for name, cells in texts.items()}
    locale = Locale([], list({cell for cells in texts.values() for cell in cells}), separator)

    def number(cell: str, line: int, name: str) -> float:
        if cell.lower() in _NO_VALUE:
            return math.nan
        try:
            plain = locale.number(cell)
        except ValueError as error:
            raise refusal(str(error), line, name) from None
        try:
            return float(plain)
        except ValueError:
            raise refusal(f"expected a number with no unit, not {quoted(cell)}", line, name) from None

    return numeric | {
        name: np.array([number(cell, line, name) for cell, line in zip(cells, lines, strict=True)])
        for name, cells in texts.items()
    }


def _column(name: str, numbers: dict[str, Floats], lines: list[int], knows_intervals: bool) -> HourColumn:
    levels, intervals = numbers.get(f"{name}_dq"), numbers.get(f"{name}_n")
    if levels is not None and not (is_level := np.isin(levels, range(4)) | np.isnan(levels)).all():
        raise refusal("a quality level is 0, 1, 2 or 3", lines[int(is_level.argmin())], f"{name}_dq")
    if intervals is not None and not knows_intervals:
        intervals = intervals / max(np.nan_to_num(intervals).max(), 1)
    return HourColumn(numbers[name], None if levels is None else np.nan_to_num(levels).astype(np.int64), intervals)


def _fuel(generator_kwh: HourColumn, efficiency_pct: HourColumn) -> HourColumn:
    """Without its site file a table has no heating value, but the efficiency was worked out with it."""
    share = np.where(efficiency_pct.values > 0, efficiency_pct.values / 100, np.nan)
    return HourColumn(generator_kwh.values * MBTU_PER_KWH / share, efficiency_pct.levels, generator_kwh.intervals)
