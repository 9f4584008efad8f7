"""Tables of hours, as `process` and `simulate run` write them, read back as a source of hours."""

import csv
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np

from dgmon.analysis.research.hours import NO_ROWS, HourSource, Rows
from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.typed_cells import Locale
from dgmon.core import limits
from dgmon.core.errors import Fault, InvalidInputError, quoted
from dgmon.core.hours import SIMULATED
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR, instant_ms
from dgmon.core.timezones import HOUR_MS, Span, Zone, offset_text, to_ms, zone_named
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.site.channels import EFFICIENCIES, FUEL_ENERGY, STANDARD
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan

#: The unit and hourly rule that the end of its name gives a channel that is no standard one.
_ENDINGS = {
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
_ODD_ZONES = (
    *("Asia/Kolkata", "Asia/Kathmandu", "Asia/Kabul", "Asia/Tehran", "Asia/Yangon", "Australia/Darwin"),
    *("Australia/Eucla", "Australia/Lord_Howe", "Pacific/Chatham", "Pacific/Marquesas", "America/St_Johns"),
)
_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "null", "none"}
_SEPARATORS = ",;\t|"


class HourColumn(NamedTuple):
    values: Floats
    levels: Ints | None = None
    intervals: Floats | None = None


@dataclass(frozen=True)
class HourTable(HourSource):
    labels: Mapping[int, str]
    """For the start of each hour that has a row, that time as the row gave it."""


def refusal(message: str, line: int | None = None, column: str = "") -> InvalidInputError:
    """Give the error for a fault in a table."""
    return InvalidInputError([Fault(column, message, line)])


def zone_at(offset_ms: int, line: int | None = None) -> Zone:
    """Give a zone whose standard time has this offset from UTC."""
    hours, rest_ms = divmod(offset_ms, HOUR_MS)
    if not rest_ms and -12 <= hours <= 14:
        return zone_named(f"Etc/GMT{-hours:+}" if hours else "UTC")
    for zone in map(zone_named, _ODD_ZONES):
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
        if not (output.hourly and output.calculated_from and set(output.calculated_from) <= set(columns)):
            return NO_ROWS
        _, values, levels, shares = map(
            np.array, zip(*(read(name, span) for name in output.calculated_from), strict=True)
        )
        return Rows(hour_ms, values.sum(axis=0), levels.min(axis=0), shares.min(axis=0))

    return HourTable(plan, Span(min(labels), max(labels) + HOUR_MS), read, labels)


def read_hours(text: str, plan: Plan | None = None) -> HourTable:
    """Read hourly CSV. `plan` is that of the site that it came from; without it, names give the units."""
    header, rows, separator = _cells(text)
    labels, rows, offset_ms = _hours(rows, header.index("hour"), plan.zone if plan else None)
    names = [name for name in header if (name in plan.outputs if plan else name in STANDARD or _unit_of(name))]
    if not names:
        raise refusal("no column is a channel, such as facility_kwh or ambient_f")
    wanted = {name + ending for name in (*names, *EFFICIENCIES) for ending in ("", "_dq", "_n")}
    cells = {name: [row[place] for row in rows.values()] for place, name in enumerate(header) if name in wanted}
    numbers = _numbers(cells, list(rows), separator)
    columns = {
        name: _column(name, numbers, list(rows), bool(plan)) for name in (*names, *EFFICIENCIES) if name in numbers
    }
    if plan:
        site = plan.site.model_copy(update={"synthetic": plan.site.synthetic or SIMULATED in header})
    else:
        if FUEL_ENERGY not in names and {"generator_kwh", "electrical_efficiency_pct"} <= set(columns):
            columns[FUEL_ENERGY] = _fuel(columns["generator_kwh"], columns["electrical_efficiency_pct"])
            names.append(FUEL_ENERGY)
        names = [name for name in names if name != "generator_fuel_cf" or FUEL_ENERGY not in names]
        site = Site.model_validate(site_document(names, zone_at(offset_ms).name) | {"synthetic": SIMULATED in header})
    table = table_of(Plan(site), labels, columns)
    for line, (at_ms, label) in zip(rows, labels.items(), strict=True):
        if table.plan.zone.hour_start_ms(at_ms) != at_ms:
            raise refusal(f"{label} is not the start of an hour. `dgmon process` makes hours.", line, "hour")
    return table


def _unit_of(name: str) -> dict[str, str] | None:
    ending = next(filter(name.endswith, _ENDINGS), None) if re.fullmatch(r"[a-z]\w{0,63}", name, re.ASCII) else None
    return dict(zip(("unit", "hourly"), _ENDINGS[ending], strict=True)) if ending else None


def records(lines: list[str], skipped: int, separator: str = ",") -> Iterator[tuple[int, list[str]]]:
    """Give each row after the first lines that holds something, with its line."""
    reader = csv.reader(lines[skipped:], delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                yield skipped + reader.line_num, cells
    except csv.Error as error:
        raise refusal(f"not valid CSV: {error}", skipped + reader.line_num) from None


def _cells(text: str) -> tuple[list[str], dict[int, list[str]], str]:
    lines = text.splitlines()
    for at, line in enumerate(lines[: limits.TITLE_LINES]):
        for separator in _SEPARATORS:
            if "hour" in (header := [cell.strip(' "').lower() for cell in line.split(separator)]):
                return header, _rows(records(lines, at + 1, separator), header, at + 1), separator
    raise refusal('expected hourly CSV with a column "hour", as `dgmon process` writes it, or a TMY3 or EPW file')


def _rows(found: Iterable[tuple[int, list[str]]], header: list[str], header_line: int) -> dict[int, list[str]]:
    if len(header) > limits.COLUMNS:
        raise refusal(f"a table may have {limits.COLUMNS:,} columns", header_line)
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise refusal(f"the column {quoted(twice[0])} is given twice", header_line)
    rows, width = {}, max(place for place, name in enumerate(header, 1) if name)
    for line, cells in found:
        if any(cells[width:]):
            raise refusal("there are more cells than columns", line)
        cells += [""] * (len(header) - len(cells))
        if cells[header.index("hour")].lower() != "hour":  # or it is the header again, where files were joined
            rows[line] = cells
    if not rows:
        raise refusal("there is no hour below the header", header_line)
    return rows


def _hours(
    rows: dict[int, list[str]], place: int, zone: Zone | None
) -> tuple[dict[int, str], dict[int, list[str]], int]:
    """The labels and the rows, each hour once, and the offset of standard time."""
    labels: dict[int, str] = {}
    kept: dict[int, list[str]] = {}
    lines: dict[int, int] = {}
    offsets_ms = set()
    for line, cells in rows.items():
        try:
            moment = datetime.fromisoformat(cells[place])
        except ValueError:
            raise refusal(
                f"{quoted(cells[place])} is no time such as 2024-07-01T13:00:00-05:00", line, "hour"
            ) from None
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise refusal(f"the year must lie from {FIRST_YEAR} to {LAST_YEAR}", line, "hour")
        if moment.tzinfo is None:
            if not zone:
                raise refusal(f"{quoted(cells[place])} needs its offset from UTC, such as -05:00", line, "hour")
            moment = datetime.fromisoformat(zone.label(instant_ms(moment.isoformat(), zone)))
        at_ms = to_ms(moment)
        offsets_ms.add(to_ms(moment.replace(tzinfo=UTC)) - at_ms)
        if at_ms not in lines:
            labels[at_ms], kept[line], lines[at_ms] = moment.isoformat(), cells, line
        elif cells != kept[lines[at_ms]]:
            raise refusal(f"line {lines[at_ms]} has this hour too, with other values", line, "hour")
    return labels, kept, min(offsets_ms)


def _numbers(cells: dict[str, list[str]], lines: list[int], separator: str) -> dict[str, Floats]:
    if separator == ",":
        with suppress(ValueError):
            return {name: np.array([float(cell or "nan") for cell in column]) for name, column in cells.items()}
    locale = Locale([], list({cell for column in cells.values() for cell in column}), separator)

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

    return {
        name: np.array([number(*one, name) for one in zip(column, lines, strict=True)])
        for name, column in cells.items()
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
