"""Finds a table in a file of which nothing is known: its separator, first row of data, stamps and header."""

import re
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from dgmon.core import limits
from dgmon.core.errors import NotOursError
from dgmon.hourly.onboarding import header_units
from dgmon.hourly.onboarding.stamp_columns import TIME_WORDS, StampColumns, find_stamps
from dgmon.hourly.reading import cells
from dgmon.hourly.reading.containers import UnpackedFile
from dgmon.hourly.reading.layout import Sample, refuse_day_rows, too_wide
from dgmon.hourly.reading.lines import bare, folded, is_number
from dgmon.hourly.reading.sections import FileSection
from dgmon.hourly.reading.spellings import could_be_stamp
from dgmon.hourly.reading.text import to_text
from dgmon.hourly.records import LINE

_HEADER_ROWS = 8
_HEAD_BYTES, _TAIL_BYTES = 8 * limits.MB, 2 * limits.MB
_NUMBER = r"""^[\s'"=(]*[-+−–]?[\d.,' \u00a0\u202f’]*\d[.,]?([eE][-+]?\d+)?[\s'")]*$"""


@dataclass(frozen=True)
class Survey:
    member: UnpackedFile
    cells: list[pl.Series]
    """Each column as text. Of a large file, only the first and last rows."""
    stamps: StampColumns
    header: list[str]
    above: list[list[str]]
    """The other rows just above the data: units, and whatever else the logger says of each column."""

    def reference(self, place: int) -> str | int:
        """How a site file names a column: by its header, if that is its alone."""
        name = self.header[place]
        return name if name and self._folded.count(folded(name)) == 1 else place + 1

    def said_of(self, place: int) -> list[str]:
        return [cell for row in self.above if place < len(row) and (cell := bare(row[place]))]

    @cached_property
    def _folded(self) -> list[str]:
        return list(map(folded, self.header))

    @cached_property
    def numeric(self) -> list[int]:
        return [
            place
            for place, column in enumerate(self.cells)
            if place not in self.stamps.all_places and _holds_numbers(column)
        ]


def _holds_numbers(column: pl.Series) -> bool:
    is_numeric = column.str.contains(_NUMBER)
    # A sensor that is mostly "NaN" or "M" repeats a word or two.
    return bool(is_numeric.any()) and column.filter(~is_numeric).n_unique() <= max(3, is_numeric.sum() / 10)


def survey(member: UnpackedFile) -> Survey:
    content = to_text(member.content).content
    sample = Sample(content)
    cause = "no column holds dates with times of day, beside a column of numbers"
    # Decimal commas would split a row too, so the comma is tried last.
    for separator in sorted(sample.separators, key=lambda mark: mark == ","):
        rows = sample.rows(separator)
        if (data_at := _first_data_row(rows)) is None:
            continue
        above = [row for row in rows[max(data_at - _HEADER_ROWS, 0) : data_at] if any(map(bare, row))]
        width = max(map(len, rows[data_at : data_at + 5]))
        if width > limits.COLUMNS:
            raise too_wide(width)
        header_row = max(above, key=lambda row: _header_score(row, width), default=[])
        if _header_score(header_row, width) <= 0:
            header_row = []
        refuse_day_rows(header_row)
        width = max(width, len(header_row))
        header = [bare(cell) for cell in header_row] + [""] * (width - len(header_row))
        body = _ends(content[sample.offsets[data_at] :])
        table = cells.read_cells(FileSection(header_row, data_at + 1, body), separator, [*range(width)], cells.Damage())
        if stamps := find_stamps(table.drop(LINE).get_columns(), header):
            others = [row for row in above if row is not header_row and len(row) * 2 > width]
            found = Survey(member, table.drop(LINE).filter(stamps.is_data).get_columns(), stamps, header, others)
            if found.numeric:
                return found
            cause = "no column holds numbers"
    raise NotOursError(f"{cause}. For stamps in a rare spelling, write the site file with time.format.")


def _ends(body: bytes) -> bytes:
    if len(body) <= _HEAD_BYTES + _TAIL_BYTES:
        return body
    return body[: body.rfind(b"\n", 0, _HEAD_BYTES)] + body[body.find(b"\n", len(body) - _TAIL_BYTES) :]


def _first_data_row(rows: list[list[str]]) -> int | None:
    """A title can hold a date too, but the rows after it do not go on in the same way."""

    def dated(row: list[str]) -> set[int]:
        places = {place for place, cell in enumerate(row) if place < 40 or place == len(row) - 1 if _is_date(cell)}
        has_year = len(row) > 4 and any(re.fullmatch(r"(19|20)\d\d", bare(cell)) for cell in row[:6])
        return places | ({-1} if has_year else set()) if len(row) > 1 else set()

    filled = [index for index, row in enumerate(rows) if any(map(bare, row))]
    for number, index in enumerate(filled):
        if places := dated(rows[index]):
            following = [rows[later] for later in filled[number + 1 : number + 5]]
            alike = [bool(places & dated(row)) for row in following]
            is_label = re.fullmatch(r"(?i)[a-z ]+:?", bare(rows[index][0])) and len(rows[index]) == 2
            if all(alike[:1]) and sum(alike) * 2 >= len(alike) and not (is_label and not all(alike)):
                return index
    return None


def _is_date(cell: str) -> bool:
    return could_be_stamp(bare(cell))


def _header_score(row: list[str], width: int) -> float:
    """A header has a name of its own for each column. Titles are narrower or wider, and units repeat."""
    filled = [bare(cell) for cell in row if bare(cell)]
    if len(filled) * 2 < width - 1 or len(row) < 2:
        return 0
    names = {folded(cell) for cell in filled if not _is_date(cell)}
    score = sum(0.3 if header_units.named(name) else 0.1 if is_number(name) else 1 for name in names)
    names_stamp = any(TIME_WORDS.search(cell) and not cell.endswith(":") for cell in filled)
    return score / (2 if len(filled) > width else 1) + 1.5 * names_stamp - 2 * any(map(_is_date, filled))
