"""The measurements in a table: its columns of numbers, or in the long layout the names in one column."""

import re
from dataclasses import dataclass

import polars as pl

from dgmon.core.units import Unit
from dgmon.hourly.onboarding import header_units
from dgmon.hourly.onboarding.survey import Survey
from dgmon.hourly.reading.lines import bare, folded

_VALUE_WORDS = re.compile(r"(?i)val(ue|eur|or)|wert|waarde|volume|reading|usage|quantity|amount")
_NAME_WORDS = re.compile(r"(?i)name|tag|point|register|channel|code|variable|sensor|parameter|metric")
_BOOKKEEPING = re.compile(r"(?i)#|(rec(ord)?|row|index|line|n[or]|seq(uence)?|id|ean|serial)[ _.]*(no|num(ber)?|#)?\.?")


@dataclass(frozen=True)
class Measurement:
    column: str | int
    label: str
    unit: Unit | None


@dataclass(frozen=True)
class LongLayout:
    name_at: int
    value_at: int


def find_long(table: Survey) -> LongLayout | None:
    """Where stamps repeat, and one column tells their rows apart."""
    stamps = table.stamps.cells
    if stamps.n_unique() > 0.8 * len(stamps):
        return None

    def tells_apart(place: int) -> bool:
        names = table.cells[place]
        if not 1 < names.n_unique() <= len(names) / 2 or names.str.contains(r"^-?\d+[.,]\d+$").any():
            return False
        return pl.DataFrame({"stamp": stamps, "name": names}).n_unique() > 0.9 * len(stamps)

    others = [place for place in range(min(len(table.cells), 60)) if place not in table.stamps.all_places]
    name_at = min(
        filter(tells_apart, others),
        key=lambda at: (at in table.numeric, not _NAME_WORDS.search(table.header[at]), table.cells[at].n_unique()),
        default=None,
    )
    values = [at for at in table.numeric if at != name_at and not _BOOKKEEPING.fullmatch(table.header[at])]
    if name_at is None or not values:
        return None
    value_at = max(values, key=lambda at: (bool(_VALUE_WORDS.search(table.header[at])), table.cells[at].n_unique()))
    return LongLayout(name_at, value_at)


def series_of(table: Survey, long: LongLayout | None) -> list[Measurement]:
    unit_cells = next(
        (
            cells
            for name, cells in zip(table.header, table.cells, strict=True)
            if re.match(r"(?i)unit|uom|einheit", name)
        ),
        None,
    )
    if long is None:
        places = [place for place in table.numeric if not _BOOKKEEPING.fullmatch(table.header[place])] or table.numeric
        # A column of units speaks of the one value that a row holds.
        valued = next((at for at in places if _VALUE_WORDS.search(table.header[at])), places[0])
        return [
            Measurement(
                table.reference(place),
                table.header[place] or f"column {place + 1}",
                _column_unit(table, place) or (_only_unit(unit_cells) if place == valued else None),
            )
            for place in places
        ]
    names = table.cells[long.name_at]
    found: dict[str, Measurement] = {}
    for name in names.drop_nulls().unique(maintain_order=True):
        unit = None if unit_cells is None else _only_unit(unit_cells.filter(names == name))
        unit = unit or header_units.in_header(bare(name)) or _column_unit(table, long.value_at)
        if bare(name):
            found.setdefault(folded(name), Measurement(bare(name), bare(name), unit))
    return list(found.values())


def _column_unit(table: Survey, place: int) -> Unit | None:
    return header_units.in_header(table.header[place]) or next(
        filter(None, map(header_units.named, table.said_of(place))), None
    )


def _only_unit(cells: pl.Series | None) -> Unit | None:
    found = (
        set() if cells is None else {header_units.named(bare(cell)) for cell in cells.drop_nulls().unique().head(20)}
    )
    return found.pop() if len(found) == 1 else None


def words_for_no_value(table: Survey, places: list[int]) -> list[str]:
    """Short words that stand among numbers more than once."""
    cells = pl.concat([table.cells[place].head(20_000).alias("cell") for place in places]).str.strip_chars()
    counts = cells.filter(cells.str.contains(r"^[^\d]{1,12}$")).value_counts().sort("count", "cell", descending=True)
    return [word for word, count in counts.head(5).rows() if count > 1]
