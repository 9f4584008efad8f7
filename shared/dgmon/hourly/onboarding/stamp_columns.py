"""Which columns of an unknown table hold its stamps."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from dgmon.core.errors import UnreadableFileError
from dgmon.core.timezones import DAY_MS
from dgmon.hourly.reading.lines import bare, folded, is_number
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.reading.spellings import could_be_stamp
from dgmon.hourly.reading.stamps import Stamps, join_columns, read_stamps
from dgmon.hourly.site.sources import Time

TIME_WORDS = re.compile(
    r"(?i)time|date|stamp|epoch|unix|moment|datum|zeit|tijd|fecha|orario|heure|\b(ts|utc|valid|hora|ora)\b"
)
_PARTS = (
    "year|yr|yyyy|jahr",
    "month|mon|mo|monat",
    "day|dy|dd|tag",
    "hour|hr|hh|he|hour ending|stunde",
    "min(ute)?|mi",
)
_CLOCK = re.compile(r"(?i)(1899-12-3\d )?\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?(\s*[a-z]{1,5}|[-+][\d:]+)?")
_ROWS_TRIED = 2_000


@dataclass(frozen=True)
class StampColumns:
    places: tuple[int, ...]
    all_places: frozenset[int]
    """With the columns that say the time in other ways, and so are no points."""
    cells: pl.Series
    is_data: pl.Series
    """Which rows of the table have a stamp. `cells` holds only those."""


def try_reading(cells: pl.Series, day_first: bool | None) -> Stamps | None:
    time = Time(column=[1], clock="utc", marks="start", day_first=day_first)
    try:
        return read_stamps(cells, pl.int_range(len(cells), eager=True), time, "time", Notes())
    except UnreadableFileError:
        return None


def _either_way(cells: pl.Series) -> Stamps | None:
    return try_reading(cells, None) or try_reading(cells, False) or try_reading(cells, True)


def find_stamps(columns: list[pl.Series], header: list[str]) -> StampColumns | None:
    found: dict[tuple[int, ...], Stamps] = {}
    for places in _candidates(columns, header):
        stamps = _either_way(join_columns([columns[place].head(_ROWS_TRIED) for place in places]))
        if stamps and _is_plausible(stamps.wall_ms):
            found[places] = stamps
    if not found:
        return None
    # A stamp with its own offset leaves no doubt about the clock.
    best = min(found, key=lambda places: (found[places].offset_ms is None, places[0]))
    cells = join_columns([columns[place] for place in best])
    whole = _either_way(cells)
    is_data = whole.wall_ms.is_not_null() if whole else cells.is_not_null()
    return StampColumns(best, frozenset(place for places in found for place in places), cells.filter(is_data), is_data)


def _candidates(columns: list[pl.Series], header: list[str]) -> Iterator[tuple[int, ...]]:
    firsts = [bare(str(column.drop_nulls().first() or "")) for column in columns]
    names = list(map(folded, header))
    times = [
        place
        for place, cell in enumerate(firsts)
        if _CLOCK.fullmatch(cell)
        or re.fullmatch(_PARTS[3], names[place])
        or (re.fullmatch("time|uhrzeit|zeit", names[place]) and not could_be_stamp(cell))
    ]
    for place, cell in enumerate(firsts):
        # A meter's reading can look like Unix seconds or serial days.
        is_named = TIME_WORDS.search(header[place]) or (place == 0 and not header[place])
        if could_be_stamp(cell) and place not in times and (is_named or not is_number(cell)):
            has_no_time = not columns[place].head(_ROWS_TRIED).str.contains(r"[1-9]\d?:\d\d|:\d?[1-9]").any()
            nearest_first = sorted(times, key=lambda other: (other < place, abs(other - place)))
            yield from ((place, other) for other in nearest_first[:1] if has_no_time and not re.match(r"\d{9}", cell))
            yield (place,)
    parts = [next((at for at, name in enumerate(names) if re.fullmatch(part, name)), None) for part in _PARTS]
    if None not in parts[:4]:
        yield tuple(place for place in parts if place is not None)


def _is_plausible(wall_ms: pl.Series) -> bool:
    distinct = wall_ms.drop_nulls().unique().sort()
    if wall_ms.null_count() * 2 > len(wall_ms) or distinct.is_empty():
        return False
    if len(distinct) == 1:
        return len(wall_ms) < 50
    return bool((distinct.diff() < DAY_MS).any())
