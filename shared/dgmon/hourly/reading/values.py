"""The rows under a file's header, or headers, to a frame of stamp cells and numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from dgmon.core import limits
from dgmon.core.errors import UnreadableFileError
from dgmon.hourly.reading import cells, columns, sections
from dgmon.hourly.reading.instants import SERIES
from dgmon.hourly.reading.layout import Layout, place_of
from dgmon.hourly.reading.lines import folded, split
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.reading.numbers import NumberReader, without_wrapping
from dgmon.hourly.reading.sections import FileSection
from dgmon.hourly.reading.stamps import join_columns
from dgmon.hourly.records import LINE
from dgmon.hourly.site.model import Check

STAMP = "stamp"
VALUE = "value"  # in a long file


@dataclass
class Values:
    frame: pl.DataFrame
    """The line and the stamp's cell; then the records' columns, or in a long file the series and the value."""
    decimal: str
    long_selection: columns.Selection | None = None


class ValueReader:
    def __init__(self, content: bytes, layout: Layout, checks: dict[int, Check], notes: Notes) -> None:
        self._layout, self._source, self._checks, self._notes = layout, layout.source, checks, notes
        self._whole = sections.whole(content, layout)
        self._damage = cells.Damage()
        head = self._whole.body[:200]
        # Where semicolons separate, or dates have dots, 1.234 may well be a thousand and more.
        continental = layout.separator == ";" or (layout.separator != "," and re.search(rb"\d\.\d\d?\.\d", head))
        self._numbers = NumberReader(
            setting=f"sources.{layout.source_name}.decimal",
            decimal=self._source.decimal,
            point_is_usual=not continental,
            missing=self._source.missing,
            all_columns=self._all_columns,
            notes=notes,
            commas_separate=layout.separator == ",",
            may_be_cut=not content.endswith(b"\n"),
        )

    def read(self) -> Values:
        selection = None
        if self._source.long:
            frame, selection = self._read_long()
        else:
            frame = self._read_wide()
        cells.warn_of_spare_names(self._whole, self._layout.separator, self._notes)
        self._damage.report(self._notes)
        return Values(frame, "," if self._numbers.marks_used == {","} else ".", selection)

    def _width(self, section: FileSection) -> int:
        first_lines = section.body[: limits.LINE_BYTES].split(b"\n", 5)[:5] if self._by_number else []
        rows = [split(line.decode(errors="ignore"), self._layout.separator) for line in first_lines]
        return max(map(len, [section.header, *rows]))

    @property
    def _by_number(self) -> bool:
        return any(isinstance(column, int) for point in self._source.points.values() for column in point.column)

    def _places(self, wanted: list[str | int], section: FileSection) -> list[int] | None:
        """None, with the section's rows set aside, where its header lacks a column that no row can do without."""
        places = [place for column in wanted if (place := place_of(column, section.header)) is not None]
        if len(places) == len(wanted):
            return places
        self._pass_over(section)
        return None

    def _pass_over(self, section: FileSection) -> None:
        lines = cells.read_cells(section, self._layout.separator, [0], cells.Damage())[LINE]
        self._damage.lines["other-header"] += lines.to_list()

    def _read_wide(self) -> pl.DataFrame:
        if (frame := self._read_clean()) is not None:
            return frame
        by_header: dict[tuple[str, ...], list[FileSection]] = {}
        for section in sections.cut_at_headers(self._whole, self._layout):
            by_header.setdefault(tuple(section.header), []).append(section)
        frames: list[pl.DataFrame] = []
        for alike in by_header.values():
            stamp_places = [self._places(self._source.time.column, section) for section in alike][0]  # noqa: RUF015
            if stamp_places is None:
                continue
            chosen = columns.select(alike[0].header, self._width(alike[0]), self._source, self._checks, self._notes)
            if frames and not chosen.points:
                for section in alike:
                    self._pass_over(section)
                continue
            places = sorted({*stamp_places, *chosen.places})
            table = pl.concat(cells.read_cells(part, self._layout.separator, places, self._damage) for part in alike)
            frames.append(self._assemble(table, stamp_places, chosen))
        return frames[0] if len(frames) == 1 else pl.concat(frames, how="diagonal").sort(LINE)

    def _read_clean(self) -> pl.DataFrame | None:
        if self._source.decimal != "." and (self._source.decimal or self._layout.separator != ","):
            return None
        stamp_places, warnings = self._places(self._source.time.column, self._whole) or [], Notes()
        chosen = columns.select(self._whole.header, self._width(self._whole), self._source, self._checks, warnings)
        table = cells.read_clean(self._whole, self._layout.separator, set(stamp_places), chosen.places)
        if table is None:
            return None
        self._notes.problems += warnings.problems
        self._notes.absent_points |= warnings.absent_points
        return self._assemble(table, stamp_places, chosen)

    def _assemble(self, table: pl.DataFrame, stamp_places: list[int], chosen: columns.Selection) -> pl.DataFrame:
        values = {
            place: self._numbers.read(table[str(place)], table[LINE], chosen.labels.get(place))
            for place in sorted(chosen.places)
        }
        stamps = join_columns([table[str(place)] for place in stamp_places]).alias(STAMP)
        return pl.DataFrame([table[LINE], stamps, *chosen.assemble(values, table.height)])

    def _read_long(self) -> tuple[pl.DataFrame, columns.Selection]:
        assert self._source.long
        frames = []
        for section in sections.cut_at_headers(self._whole, self._layout):
            wanted = [self._source.long.name, self._source.long.value, *self._source.time.column]
            if places := self._places(wanted, section):
                table = cells.read_cells(section, self._layout.separator, sorted(set(places)), self._damage)
                name, value, *stamps = (table[str(place)] for place in places)
                frames.append(
                    pl.DataFrame({LINE: table[LINE], STAMP: join_columns(stamps), SERIES: name, VALUE: value})
                )
        frame = pl.concat(frames).with_columns(without_wrapping(pl.col(SERIES)))
        spelled = frame[SERIES].drop_nulls().unique(maintain_order=True)
        if len(spelled) > 25 * limits.COLUMNS:
            raise UnreadableFileError(f"has {len(spelled):,} different names in the column that long.name points to")
        names = {folded(name): name for name in reversed(spelled)}
        header = [names[key] for key in dict.fromkeys(map(folded, spelled))]
        chosen = columns.select(header, len(header), self._source, self._checks, self._notes if header else Notes())
        place = {folded(name): number for number, name in enumerate(header)}
        series = frame[SERIES].replace_strict({name: place[folded(name)] for name in spelled}, return_dtype=pl.Int32)
        frame = frame.with_columns(series).filter(pl.col(SERIES).is_in(list(chosen.places)))
        values = self._numbers.read(frame[VALUE], frame[LINE], "the column of values")
        return frame.with_columns(values.alias(VALUE)), chosen

    def _all_columns(self) -> Iterator[pl.Series]:
        width = max(len(self._whole.header), self._width(self._whole))
        stamps = {place_of(column, self._whole.header) for column in self._source.time.column}
        others = [place for place in range(width) if place not in stamps]
        yield from cells.read_cells(self._whole, self._layout.separator, others, cells.Damage()).drop(LINE)


def widen(frame: pl.DataFrame, selection: columns.Selection, instant: str) -> pl.DataFrame:
    """A long file's rows as records. A point's second value for one instant goes into a second record."""
    keys = [instant, "repeat"]
    frame = frame.with_columns(repeat=pl.int_range(pl.len()).over(instant, SERIES))
    records = frame.group_by(keys).agg(pl.col(LINE).min()).sort(keys)
    by_series = frame.partition_by(SERIES, as_dict=True)
    values = {
        place: records.join(by_series.get((place,), frame.clear()), on=keys, how="left", maintain_order="left")[VALUE]
        for place in selection.places
    }
    return pl.DataFrame([records[LINE], records[instant], *selection.assemble(values, records.height)])
