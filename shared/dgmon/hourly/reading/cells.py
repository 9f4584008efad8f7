"""Lines to columns of cells. Regular stretches go straight to polars, and only damaged ones are split in Python."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter

import polars as pl

from dgmon.core import limits
from dgmon.hourly.reading import commas
from dgmon.hourly.reading.lines import ends_inside_quotes, named_width, split
from dgmon.hourly.reading.notes import Notes, RowProblem
from dgmon.hourly.reading.sections import FileSection
from dgmon.hourly.reading.text import DAMAGE
from dgmon.hourly.reading.timestamp_formats import could_be_stamp
from dgmon.hourly.records import LINE

_PIECE_BYTES = 2 * limits.MB
_LINES_IN_A_CELL = 20
_SAMPLE_BYTES = 64 * 1024

_Row = tuple[int, list[str]]  # a line's number and its cells

_WHY = {
    "long-row": "more cells than the header has, so they cannot be told apart (a comma in a number without quotes?)",
    "short-row": "fewer cells or digits than the other rows, so the line was cut short",
    "split-number": "a number with a comma and no quotes, such as 1,200, was split into two cells",
    "other-header": "they stand under a different header, which lacks this source's columns",
    "damaged-row": "NUL bytes or an unclosed quote broke the line",
}
_ENDS_EARLY = "some rows end early, and their last cells are taken as blank"
_UNENDED = "the last line has no line end: check that it was not cut short"


@dataclass
class Damage:
    """The lines of each kind of fault, gathered over all of a file's sections."""

    lines: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def report(self, notes: Notes) -> None:
        for kind, why in _WHY.items():
            notes.set_aside(kind, why, sorted(self.lines[kind]))
        notes.report(RowProblem("missing-cells", lambda *_: _ENDS_EARLY, sorted(self.lines["kept-short"])))
        notes.report(RowProblem("no-line-end", lambda *_: _UNENDED, self.lines["unended"]))


@dataclass(frozen=True)
class _Shape:
    """What a whole row looks like, judged from the header and the first rows."""

    separator: str
    named: int
    """Cells up to the last one that has a header."""
    usual: int
    writes_blank_ends: bool
    whole_rows: list[list[str]]
    declared: int | None
    """The cells of the header, or the source's `width`."""

    def fits(self, width: int | None, columns: list[int]) -> bool:
        """Whether lines of so many cells are whole, and hold the columns."""
        return width is not None and width > max(columns) and width >= min(self.usual, self.named)

    def decimals(self, index: int) -> int:
        """Return the column's number of decimals, if it always has the same."""
        found = {_decimals(row[index]) for row in self.whole_rows if index < len(row) and row[index].strip()}
        return found.pop() if len(found) == 1 and len(self.whole_rows) > 2 else 0


def first_rows(section: FileSection, separator: str, count: int) -> list[list[str]]:
    """Return the cells of up to so many lines that are whole and not blank."""
    end = section.body.find(b"\n", _SAMPLE_BYTES) + 1 or len(section.body)
    lines = section.body[:end].split(b"\n", count)[:count]
    is_cut = len(lines) > 1 and not section.body.endswith(b"\n") and section.body.endswith(b"\n" + lines[-1])
    return [split(line.decode(), separator) for line in lines[: len(lines) - is_cut] if line.strip()]


def _shape(section: FileSection, separator: str, width: int | None) -> _Shape:
    rows = first_rows(section, separator, 200)
    widths = Counter(map(len, rows))
    usual = max(widths, key=lambda width: (widths[width], width), default=len(section.header))
    named = named_width(section.header) or usual
    if width:
        usual, named = width, min(named, width) if section.header else width
    whole = [row for row in rows if len(row) == usual]
    writes_blank_ends = bool(width) or any(not row[-1].strip() and any(row) for row in whole)
    return _Shape(separator, named, usual, writes_blank_ends, whole, len(section.header) or width)


def _decimals(cell: str) -> int:
    whole, mark, fraction = cell.strip().replace(",", ".").rpartition(".")
    return len(fraction) if mark and whole[-1:].isdigit() and fraction.isdigit() else 0


def warn_of_spare_names(section: FileSection, separator: str, notes: Notes) -> None:
    """A separator in a name that has no quotes puts every later name over the wrong column."""
    named = named_width(section.header)
    head = section.body[:_SAMPLE_BYTES]
    if head.partition(b"\n")[0].count(separator.encode()) + 1 >= named:
        return
    rows = [split(line, separator) for line in head.decode(errors="ignore").split("\n")[:-1] if line.strip()]
    if len(rows) > 1 and (widest := max(map(len, rows))) < named:
        notes.warn(
            "spare-names",
            f"the header has {named} names, but the first rows have {widest} cells at most. "
            "Check that each name stands over its own column.",
        )


def read_clean(section: FileSection, separator: str, texts: set[int], numbers: set[int]) -> pl.DataFrame | None:
    """The fast path: one parse, straight to floats. None unless every line is whole and every number plain."""
    if section.joints:
        width = section.joints.regular_width
    else:
        width = regular_width(skeleton_of(section.body, separator), separator) if section.body.endswith(b"\n") else None
    if width is None or max(texts | numbers) >= width or texts & numbers:
        return None
    if section.header and (width > len(section.header) or not section.header[width - 1].strip()):
        return None
    try:
        return _parse(section.body, section.first_line, separator, width, sorted(texts | numbers), numbers)
    except pl.exceptions.PolarsError:
        return None


def read_cells(
    section: FileSection,
    separator: str,
    columns: list[int],
    damage: Damage,
    numbers: Collection[int] = (),
    width: int | None = None,
) -> pl.DataFrame:
    """Columns named by their index from 0, and each row's line. They are text, but for `numbers` that are all plain."""
    frames: list[pl.DataFrame] = []
    run: list[_Stretch] = []

    def parse_run() -> None:
        frames.extend(_read_run(run, columns, set(numbers), damage) if run else ())
        run.clear()

    for file in section.by_file():
        shape = _shape(file, separator, width)
        for first_line, piece in pieces(file):
            stretch = _stretch(piece, first_line, shape, columns, damage)
            if run and (stretch.width != run[0].width or sum(len(line.regular) for line in run) >= _PIECE_BYTES):
                parse_run()
            run.append(stretch)
    parse_run()
    return pl.concat(frames or [_as_frame([], columns)], how="vertical_relaxed")


@dataclass(frozen=True)
class _Stretch:
    """Lines of one file, sorted into those that polars can parse and those that were split in Python."""

    first_line: int
    shape: _Shape
    width: int | None
    """The number of cells in `regular`. None if no line is left for polars."""
    regular: bytes
    """With blank cells in place of the `odd` lines."""
    odd: Sequence[int] = ()
    rows: Sequence[_Row] = ()
    """What could be read of the odd lines."""


def _stretch(piece: bytes, first_line: int, shape: _Shape, columns: list[int], damage: Damage) -> _Stretch:
    """Only the lines whose separators or quotes differ from the usual ones are split in Python."""
    skeleton = skeleton_of(piece, shape.separator)
    if piece.endswith(b"\n") and shape.fits(width := regular_width(skeleton, shape.separator), columns):
        return _Stretch(first_line, shape, width, piece)
    lines, delimiter_patterns = piece.split(b"\n"), skeleton.split(b"\n")
    may_be_split = shape.separator == "," and b'"' not in skeleton
    # The last is empty, or may have been cut. A line with NULs is damaged whatever its width.
    whole = (
        [b"" if b"\0" in pattern else pattern for pattern in delimiter_patterns]
        if b"\0" in skeleton
        else delimiter_patterns
    )
    if may_be_split and (found := commas.split_rows(lines[:-1], whole[:-1], shape.declared)):
        shape = replace(shape, usual=found[0])
        damage.lines["split-number"] += [first_line + place for place in found[1]]
        for place in found[1]:
            lines[place] = delimiter_patterns[place] = b""
    usual = Counter(delimiter_patterns).most_common(1)[0][0]
    tail = max(len(lines) - 1 - 5 * bool(lines[-1]), 0)  # a cut shows beside whole rows
    odd = [
        *(place for place, pattern in enumerate(delimiter_patterns[:tail]) if pattern != usual),
        *range(tail, len(lines)),
    ]
    width = regular_width(usual + b"\n", shape.separator)
    # A quote that its own line does not close may run on over the next.
    if not width or not shape.fits(width, columns) or any(delimiter_patterns[at].count(b'"') % 2 for at in odd):
        rows = _split_by_line(range(first_line, first_line + len(lines)), lines, shape, columns, damage)
        return _Stretch(first_line, shape, None, piece, rows=rows)
    rows = _split_by_line([first_line + at for at in odd], [lines[at] for at in odd], shape, columns, damage)
    if piece.endswith(b"\n"):
        del lines[odd.pop()]
    for place in odd:
        lines[place] = shape.separator.encode() * (width - 1)
    return _Stretch(first_line, shape, width, b"\n".join([*lines, b""]), [first_line + at for at in odd], rows)


def _read_run(run: list[_Stretch], columns: list[int], numbers: set[int], damage: Damage) -> Iterator[pl.DataFrame]:
    """Parse stretches of one width that follow each other at one go, since each call to polars has its cost."""
    first, rows, frame = run[0], [row for stretch in run for row in stretch.rows], None
    if first.width:
        regular = b"".join(stretch.regular for stretch in run)
        frame = _parse_regular(regular, first.first_line, first.shape, first.width, columns, numbers)
        if frame is None or frame.height != regular.count(b"\n"):
            frame = None
            for stretch in run:
                lines = stretch.regular.split(b"\n")
                line_numbers = range(stretch.first_line, stretch.first_line + len(lines))
                rows += _split_by_line(line_numbers, lines, stretch.shape, columns, damage)
            rows.sort(key=itemgetter(0))
    if frame is None:
        yield _as_numbers(_as_frame(rows, columns), numbers)
        return
    if odd := [line for stretch in run for line in stretch.odd]:
        frame = frame.filter(~frame[LINE].is_in(odd))
    if rows:
        frame = pl.concat([frame, _as_numbers(_as_frame(rows, columns), numbers)], how="vertical_relaxed").sort(LINE)
    yield frame


def _as_frame(rows: Sequence[_Row], columns: list[int]) -> pl.DataFrame:
    cells = (pl.Series(str(index), [row[index] or None for _, row in rows], pl.String) for index in columns)
    return pl.DataFrame([pl.Series(LINE, [line for line, _ in rows], pl.UInt32), *cells])


def _as_numbers(frame: pl.DataFrame, numbers: set[int]) -> pl.DataFrame:
    """Cast those of the columns that lose nothing by it."""
    names = [str(index) for index in numbers]
    cast = frame.select(pl.col(names).cast(pl.Float64, strict=False))
    return frame.with_columns(column for column in cast if column.null_count() == frame[column.name].null_count())


def pieces(section: FileSection) -> Iterator[tuple[int, bytes]]:
    body, at, line = section.body, 0, section.first_line
    while at < len(body):
        end = body.find(b"\n", at + _PIECE_BYTES) + 1 or len(body)
        for _ in range(_LINES_IN_A_CELL):
            if body.count(b'"', at, end) % 2:
                end = body.find(b"\n", end) + 1 or len(body)
        yield line, body[at:end]
        line, at = line + body.count(b"\n", at, end), end


def skeleton_of(body: bytes, separator: str) -> bytes:
    """Keep only what decides where cells and lines end."""
    return body.translate(None, bytes(set(range(256)) - set(separator.encode() + b'\n"\0')))


def regular_width(skeleton: bytes, separator: str) -> int | None:
    """The number of cells, if every line has the same separators and quotes, and no quotes hold a separator."""
    first = skeleton[: skeleton.find(b"\n") + 1]
    if not first or len(skeleton) % len(first) or not skeleton.startswith(memoryview(skeleton)[len(first) :]):
        return None
    if b"\0" in first or b'"' in first.replace(b'""', b""):
        return None
    return first.count(separator.encode()) + 1


def _parse(
    body: bytes, first_line: int, separator: str, width: int, columns: list[int], numbers: set[int]
) -> pl.DataFrame:
    schema: Mapping[str, type[pl.DataType]] = {
        str(index): pl.Float64 if index in numbers else pl.String for index in range(width)
    }
    # A space in front keeps polars from taking the first bytes for a compressed file's.
    frame = pl.read_csv(
        b" " + body if body[:1] in b"x(\x1f" else body,
        has_header=False,
        separator=separator,
        schema=schema,
        columns=columns if len(columns) < width else None,
    )
    return frame.with_row_index(LINE, offset=first_line)


def _parse_regular(
    piece: bytes, first_line: int, shape: _Shape, width: int, columns: list[int], numbers: set[int]
) -> pl.DataFrame | None:
    unnamed = list(range(shape.named, width))
    try:
        frame = _parse(piece, first_line, shape.separator, width, sorted({*columns, *unnamed}), numbers)
    except pl.exceptions.PolarsError:
        text = _parse_regular(piece, first_line, shape, width, columns, set()) if numbers else None
        return None if text is None else _as_numbers(text, numbers)
    if any(frame[str(index)].null_count() < frame.height for index in unnamed if index not in columns):
        return None
    return frame.select(LINE, *map(str, columns))


def _split_by_line(
    line_numbers: Sequence[int], texts: list[bytes], shape: _Shape, columns: list[int], damage: Damage
) -> list[_Row]:
    lines = [text.decode() for text in texts]
    last_used = max(columns)
    allowed = max(shape.named, last_used + 1)
    rows: list[_Row] = []
    for index, row in _rows(lines, shape):
        line, is_unended = line_numbers[index], index == len(lines) - 1
        fault = "damaged-row" if row is None else _fault(row, shape, allowed, is_unended)
        if not fault and is_unended and row and len(row) == last_used + 1:
            fault = _fault_of_last_cell(row[-1].strip(), [earlier[last_used].strip() for _, earlier in rows[-5:]])
        if fault:
            damage.lines[fault].append(line)
        if row is not None and fault in (None, "kept-short", "unended"):
            rows.append((line, row if len(row) > last_used else row + [""] * (last_used + 1 - len(row))))
    return rows


def _rows(lines: list[str], shape: _Shape) -> Iterator[tuple[int, list[str] | None]]:
    """Each line's cells, or None for a broken line. An unclosed quote never swallows the lines after it."""
    resume_at = 0
    for index, line in enumerate(lines):
        if index < resume_at or not line.strip(shape.separator + ' "\t'):
            continue
        if DAMAGE in line:
            yield index, None
        elif line.count('"') % 2 == 0 or not ends_inside_quotes(line, shape.separator):
            yield index, split(line, shape.separator)
        else:
            parts = _lines_of_one_row(lines[index : index + _LINES_IN_A_CELL], shape)
            resume_at = index + len(parts)
            yield index, split(" ".join(parts), shape.separator) if parts else None


def _lines_of_one_row(lines: list[str], shape: _Shape) -> list[str]:
    """The lines that a quoted cell with line breaks runs over, or none if its quote is a stray one."""
    for count, line in enumerate(lines[1:], start=2):
        if could_be_stamp(line.partition(shape.separator)[0]) and line.count(shape.separator) >= shape.usual - 1:
            break
        if line.count('"') % 2:
            is_whole = len(split(" ".join(lines[:count]), shape.separator)) in (shape.named, shape.usual)
            return lines[:count] if is_whole else []
    return []


def _fault(row: list[str], shape: _Shape, allowed: int, is_unended: bool) -> str | None:
    if len(row) > allowed and any(cell.strip() for cell in row[allowed:]):
        return "long-row"
    if len(row) == 1 and row[0].strip()[:1].isalpha() and not could_be_stamp(row[0]):
        return None  # a remark, which is set aside for having no stamp
    is_short = len(row) < min(shape.usual, shape.named)
    if is_short or is_unended:
        lost_decimals = bool(row[-1].strip()) and _decimals(row[-1]) < shape.decimals(len(row) - 1)
        if (lost_decimals and len(row) <= shape.named) or (is_short and (is_unended or shape.writes_blank_ends)):
            return "short-row"
    return "kept-short" if is_short else None


def _fault_of_last_cell(cell: str, earlier: list[str]) -> str | None:
    """Many programs end a whole file without a line end, so only a cell that looks cut is doubted."""
    if not cell or not earlier or len(cell) >= len(earlier[-1]):
        return None
    has_lost_digits = all(len(other.partition(".")[0]) > len(cell) for other in earlier)
    return "short-row" if has_lost_digits and earlier[-1].startswith(cell) and cell != "0" else "unended"
