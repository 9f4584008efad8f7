"""Finds, from a file's first lines, its separator, its header and the source that it belongs to."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dgmon.core import limits
from dgmon.core.errors import NotOursError, UnreadableFileError, nearest, quoted
from dgmon.hourly.reading.lines import SEPARATORS, bare, ends_inside_quotes, folded, is_number, split
from dgmon.hourly.reading.spellings import could_be_stamp
from dgmon.hourly.site.sources import Source

_QUICK_LINES = 12  # enough for nearly every file, so the rest of the sample is split only when these fail


class Sample:
    """A file's first lines."""

    def __init__(self, content: bytes, line_count: int = limits.TITLE_LINES + 50) -> None:
        self.content = content
        self.lines: list[str] = []
        self.offsets = [0]
        while len(self.lines) < line_count and self.offsets[-1] < min(len(content), 4 * limits.LINE_BYTES):
            end = content.find(b"\n", self.offsets[-1])
            end = len(content) if end < 0 else end
            self.lines.append(content[self.offsets[-1] : end].decode())
            self.offsets.append(end + 1)
        self._rows: dict[str, list[list[str]]] = {}

    @cached_property
    def separators(self) -> list[str]:
        for line in self.lines[:3]:
            if declared := re.fullmatch(r'(?i)"?sep=([,;|\t])"?[,;|\t]*', line.strip(" ")):
                # A spreadsheet that saves the file again keeps the line, but not always the separator.
                return [declared[1], *(other for other in SEPARATORS if other != declared[1])]
        return [mark for mark in SEPARATORS if any(mark in line for line in self.lines)] or [","]

    def rows(self, separator: str) -> list[list[str]]:
        if separator not in self._rows:
            widest = max((line.count(separator) for line in self.lines), default=0) + 1
            if widest > 4 * limits.COLUMNS:
                raise too_wide(widest)
            self._rows[separator] = [split(line, separator) for line in self._joined(separator)]
        return self._rows[separator]

    def _joined(self, separator: str) -> list[str]:
        """A header whose quoted cells hold line breaks moves to its first line, and leaves the others empty."""
        lines = list(self.lines)
        for first, line in enumerate(lines):
            last = first
            while '"' in line and ends_inside_quotes(line, separator) and last + 1 < len(lines):
                last += 1
                if could_be_stamp(lines[last].partition(separator)[0]) or len(line) > 64 * 1024:
                    return lines
                line = f"{line} {lines[last]}"
            if last > first and not ends_inside_quotes(line, separator):
                lines[first : last + 1] = [line, *[""] * (last - first)]
            elif last > first:
                break
        return lines


def too_wide(columns: int) -> UnreadableFileError:
    return UnreadableFileError(f"has {columns:,} columns, and the limit is {limits.COLUMNS:,}")


@dataclass(frozen=True)
class Layout:
    source_name: str
    source: Source
    separator: str
    header: list[str]
    """Empty for a file without one."""
    header_line: int | None
    data_line: int
    data_offset: int
    above_data: list[list[str]]
    """Titles, header and units rows, which a file may repeat further down."""


def columns_of(source: Source) -> list[str | int]:
    """The columns that a source reads from a file."""
    if source.long:
        return [*source.time.column, source.long.name, source.long.value]
    return [*source.time.column, *(column for point in source.points.values() for column in point.column)]


def place_of(column: str | int, header: list[str]) -> int | None:
    """A column's index from 0. Two columns under one header cannot be told apart, so neither is taken."""
    if isinstance(column, int):
        return column - 1
    wanted = folded(column)
    places = [index for index, cell in enumerate(header) if folded(cell) == wanted]
    if len(places) > 1:
        numbers = " and ".join(str(index + 1) for index in places[:5])
        raise UnreadableFileError(
            f"columns {numbers} share the header {quoted(column)}. Give the column's number in the site file."
        )
    return places[0] if places else None


def sources_named_for(names: Sequence[str], sources: dict[str, Source]) -> list[str]:
    """Those that a file's name, or that of an archive around it, does not rule out."""
    return [name for name, source in sources.items() if any(map(source.fits_name, names))]


def find_layout(content: bytes, names: Sequence[str], sources: dict[str, Source]) -> Layout:
    allowed = {name: sources[name] for name in sources_named_for(names, sources)}
    for sample in _samples(content):
        fits = [fit for name, source in allowed.items() if (fit := _best_fit(sample, name, source))]
        if fits := sorted(fits, key=lambda fit: fit[0], reverse=True):
            if len(fits) > 1 and fits[0][0] == fits[1][0]:
                raise UnreadableFileError(
                    f"fits the sources {quoted(fits[0][1].source_name)} and {quoted(fits[1][1].source_name)} equally. "
                    "Give each a files pattern in the site file."
                )
            if fits[0][1].data_line <= len(sample.lines) or len(sample.lines) != _QUICK_LINES:
                return fits[0][1]
    raise _why_no_fit(sample, sources, allowed)


def _samples(content: bytes) -> Iterator[Sample]:
    yield Sample(content, _QUICK_LINES)
    yield Sample(content)


_Score = tuple[int, float, bool]


def _best_fit(sample: Sample, name: str, source: Source) -> tuple[_Score, Layout] | None:
    fits = [fit for separator in sample.separators if (fit := _fit(sample, separator, name, source))]
    return max(fits, key=lambda fit: (_stamp_stands_alone(sample, fit[1]), fit[0]), default=None)


def _stamp_stands_alone(sample: Sample, layout: Layout) -> bool:
    """With no header to go by, decimal commas can pass for separators, and leave the true one inside a cell."""
    rows = sample.rows(layout.separator)[layout.data_line - 1 :][:1]
    places = [place_of(column, layout.header) or 0 for column in layout.source.time.column]
    cells = [cell for row in rows for place, cell in enumerate(row) if place in places]
    is_whole = not any(mark in cell for cell in cells for mark in ";|\t")
    return is_whole and (layout.separator == "," or all(cell.count(",") <= 2 for cell in cells))


def _fit(sample: Sample, separator: str, name: str, source: Source) -> tuple[_Score, Layout] | None:
    rows = sample.rows(separator)
    wanted = {folded(column) for column in columns_of(source) if isinstance(column, str)}
    header_at = _header_index(rows, wanted)
    if wanted and header_at is None:
        return None
    header = [] if header_at is None else _with_stamp_headers(rows, header_at, source)
    present = set(map(folded, header))
    if any(isinstance(column, str) and folded(column) not in present for column in _required(source)):
        return None
    stamp_at = [place_of(column, header) or 0 for column in source.time.column]
    data_at = _data_index(rows, header_at, stamp_at, source)
    if data_at is None:
        return None
    width = max(map(len, [header, *rows[data_at : data_at + 5]]))
    if width > limits.COLUMNS:
        raise too_wide(width)
    by_name, by_number = _points_found(sample, source, present, width)
    if not by_name + by_number:
        return None
    if header_at is None and data_at and len(rows[data_at - 1]) > 1 and folded(rows[data_at - 1][0]) != "sep=":
        header_at, header = data_at - 1, rows[data_at - 1]
    layout = Layout(
        source_name=name,
        source=source,
        separator=separator,
        header=header,
        header_line=None if header_at is None else header_at + 1,
        data_line=data_at + 1,
        data_offset=sample.offsets[data_at],
        above_data=rows[:data_at],
    )
    return (by_name, (by_name + by_number) / len(source.points), source.files is not None), layout


def _required(source: Source) -> list[str | int]:
    return [*source.time.column, *((source.long.name, source.long.value) if source.long else ())]


def _header_index(rows: list[list[str]], wanted: set[str]) -> int | None:
    matches = [len(wanted.intersection(map(folded, row))) if _has_words(row) else 0 for row in rows]
    best = max(matches, default=0)
    return matches.index(best) if best else None


def _has_words(row: list[str]) -> bool:
    # Spares folding every cell of every data row. Headers such as "40001" are found beside a stamp's header.
    return not (len(row) > 8 and all(map(is_number, row[1:6])) and could_be_stamp(row[0]))


def _with_stamp_headers(rows: list[list[str]], header_at: int, source: Source) -> list[str]:
    """In a header of several rows, the stamp's may stand in another row than the points'."""
    header = list(rows[header_at])
    around = [row for row in rows[max(header_at - 3, 0) : header_at + 4] if len(row) == len(header)]
    for column in columns_of(source):
        if isinstance(column, str) and folded(column) not in map(folded, header):
            for row in around:
                for index, cell in enumerate(row):
                    if not header[index].strip() and folded(cell) == folded(column):
                        header[index] = cell
    return header


def _data_index(rows: list[list[str]], header_at: int | None, stamp_at: list[int], source: Source) -> int | None:
    """The first row of data, after any rows of units."""
    for index in range(0 if header_at is None else header_at + 1, len(rows)):
        row = rows[index]
        stamp = " ".join(bare(row[at]) for at in stamp_at if at < len(row))
        if header_at is None:
            if len(row) > 1 and could_be_stamp(stamp, source.time.format) and _continues(rows, index):
                return index
        elif could_be_stamp(stamp, source.time.format) or (stamp and any(map(is_number, row))):
            return index
    return None if header_at is None else len(rows)


def _continues(rows: list[list[str]], index: int) -> bool:
    """Tells a first row of data from a title line that holds a date, or a serial number."""
    later = Counter(len(row) for row in rows[index : index + 10] if any(row))
    return len(rows[index]) >= later.most_common(1)[0][0] or any(map(is_number, rows[index][1:]))


def _points_found(sample: Sample, source: Source, present: set[str], width: int) -> tuple[int, int]:
    if source.long:
        lowered = sample.content.lower()
        names = [[str(column).strip().encode().lower() for column in point.column] for point in source.points.values()]
        # A name that no row holds is reported once the rows are read; the header alone makes the file ours.
        return sum(any(name in lowered for name in alternatives) for alternatives in names), 1
    by_name = by_number = 0
    for point in source.points.values():
        if any(isinstance(column, str) and folded(column) in present for column in point.column):
            by_name += 1
        elif any(isinstance(column, int) and column <= width for column in point.column):
            by_number += 1
    return by_name, by_number


def _why_no_fit(sample: Sample, sources: dict[str, Source], allowed: dict[str, Source]) -> NotOursError:
    for name, source in sources.items():
        if name not in allowed and _best_fit(sample, name, source):
            return NotOursError(
                f"has the columns of source {quoted(name)}, but its name does not fit {quoted(source.files)} "
                f"(sources.{name}.files)"
            )
    if not allowed:
        patterns = ", ".join(quoted(source.files) for source in sources.values())
        return NotOursError(f"its name fits no source's files pattern: {patterns}")
    header = _likeliest_header(sample)
    present = set(map(folded, header))

    def overlap(name: str) -> int:
        return sum(isinstance(column, str) and folded(column) in present for column in columns_of(allowed[name]))

    name = max(allowed, key=overlap)
    return NotOursError(_what_is_absent(name, allowed[name], header, sample))


def _likeliest_header(sample: Sample) -> list[str]:
    rows = [row for separator in sample.separators for row in sample.rows(separator)[:50]]
    return max(rows, key=lambda row: sum(bool(cell.strip()) and not is_number(cell) for cell in row), default=[])


def refuse_day_rows(header: list[str]) -> None:
    if sum(bool(re.match(r"\d\d?:\d\d", bare(cell))) for cell in header) >= 12:
        raise NotOursError(
            "has a row for each day and a column for each time of day. dgmon needs a row for each stamp."
        )


def _what_is_absent(name: str, source: Source, header: list[str], sample: Sample) -> str:
    cells, present = [bare(cell) for cell in header], set(map(folded, header))
    refuse_day_rows(header)
    if len(header) < 2:
        first = next((line for line in sample.lines if line.strip()), "")
        return f"has no columns separated by commas, semicolons, tabs or bars. It begins {quoted(first)}."
    absent = [
        f"no column {quoted(column)} (sources.{name}.{'time' if column in source.time.column else 'long'})."
        + nearest(column, cells)
        for column in _required(source)
        if isinstance(column, str) and folded(column) not in present
    ]
    points = {} if source.long else source.points
    if not any(folded(str(column)) in present for point in points.values() for column in point.column):
        absent += [
            f"no column {quoted(point.column[0])} (point {point_name.partition('@')[0]})."
            + nearest(point.column[0], cells)
            for point_name, point in points.items()
            if isinstance(point.column[0], str) or point.column[0] > len(header)
        ]
    if not absent:
        return f"no line has a stamp in column {source.time.column[0]} (sources.{name}.time.column)"
    has = ", ".join(map(quoted, cells[:8])) + (", …" if len(cells) > 8 else "")
    more = f" And {len(absent) - 3} more." if len(absent) > 3 else ""
    said = " ".join([absent[0], *(sentence[0].upper() + sentence[1:] for sentence in absent[1:3])])
    return f"{said}{more} The file has {has}."
