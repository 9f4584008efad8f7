"""Cuts a file where a different header appears midway, as it does in exports that were joined."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from dgmon.core.errors import UnreadableFileError, quoted
from dgmon.hourly.reading.layout import Layout, columns_of
from dgmon.hourly.reading.lines import bare, folded, is_number, split
from dgmon.hourly.reading.timestamp_formats import could_be_stamp

_MOST_SECTIONS = 10_000
# A header has letters, and neither a time of day nor a cell of Unix time, though it may name an offset or a serial
# number. Data rows nearly always have one of the two, so few lines are looked at closely.
_MAYBE_HEADER = re.compile(
    rb"""\n(?![-/.\d"']{6,12}[ T,;]\d\d?:)(?![^\n]{0,80}?(?<![-+])(?<![-+]\d)\d:\d\d)"""
    rb"""(?!(?:[^\n]{0,80}?[,;|\t])?["']?\d{9})([^\nA-Za-z]*[A-Za-z][^\n]*)"""
)


@dataclass(frozen=True)
class Joints:
    """How a table's body was put together from the bodies of several files."""

    sizes_bytes: Sequence[int]
    """Without the line end that a file may have been given."""
    regular_width: int | None
    """The number of cells, if every line is known to have it."""


@dataclass(frozen=True)
class FileSection:
    header: list[str]
    first_line: int
    body: bytes
    joints: Joints | None = None

    def by_file(self) -> Iterator["FileSection"]:
        at, line = 0, self.first_line
        for size_bytes in self.joints.sizes_bytes if self.joints else [len(self.body)]:
            body = self.body[at : at + size_bytes]
            yield FileSection(self.header, line, body)
            is_unended = not body.endswith(b"\n")
            at, line = at + size_bytes + is_unended, line + body.count(b"\n") + is_unended


def whole(content: bytes, layout: Layout, joints: Joints | None = None) -> FileSection:
    return FileSection(layout.header, layout.data_line, content[layout.data_offset :], joints)


def cut_at_headers(section: FileSection, layout: Layout) -> list[FileSection]:
    """Lines that repeat the titles, header or units are emptied, which keeps the numbers of the others."""
    if not layout.above_data:
        return [section]
    known = {_key(row) for row in layout.above_data}
    wanted = {folded(column) for column in columns_of(layout.source) if isinstance(column, str)}
    by_number = any(isinstance(column, int) for column in columns_of(layout.source))
    sections: list[FileSection] = []
    header, first_line, kept, at = section.header, section.first_line, [], 0
    for found in _MAYBE_HEADER.finditer(section.body):
        row = split(found[1].decode(), layout.separator)
        is_other = _key(row) != _key(header) and _is_header(row, layout.header, wanted)
        if not is_other and _key(row) not in known and _key(row) != _key(header):
            if at and found.start() == at:  # just under a header
                line = section.first_line + section.body.count(b"\n", 0, found.start(1))
                _refuse_other_units(dict(zip(map(folded, header), row, strict=False)), layout, wanted, line)
            continue
        kept.append(section.body[at : found.start(1)])
        at = found.end()
        if is_other and not (by_number and _key(row) in known):
            sections.append(FileSection(header, first_line, b"".join(kept)))
            header, first_line, kept = row, first_line + sections[-1].body.count(b"\n"), []
            if by_number or len(sections) > _MOST_SECTIONS:
                raise UnreadableFileError(
                    f"line {first_line} is a different header, so the columns change midway. "
                    "Name the columns by header in the site file, or send each part as a file of its own."
                )
    if not at:
        return [section]
    if section.joints:
        raise UnreadableFileError("a header comes again in one of a batch's files")
    return [*sections, FileSection(header, first_line, b"".join([*kept, section.body[at:]]))]


def _refuse_other_units(cells: dict[str, str], layout: Layout, wanted: set[str], line: int) -> None:
    units = layout.above_data[layout.header_line or len(layout.above_data) :]
    if not units or any(is_number(cell) or could_be_stamp(cell) for cell in cells.values()):
        return
    for name, *before in zip(layout.header, *units, strict=False):
        now = bare(cells.get(folded(name), ""))
        if folded(name) in wanted and now and bare(before[0]) and now not in map(bare, before):
            raise UnreadableFileError(
                f"line {line}: the unit of column {quoted(bare(name))} changes from {quoted(bare(before[0]))} to "
                f"{quoted(now)}. Send each part as a file of its own, with a change of scale in the site file."
            )


def _key(row: list[str]) -> tuple[str, ...]:
    cells = list(map(folded, row))
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def _is_header(row: list[str], first_header: list[str], wanted: set[str]) -> bool:
    if len(_key(row)) < 2:
        return False
    matches = len(wanted.intersection(map(folded, row)))
    if matches > 1:
        return True
    if any(is_number(cell) or could_be_stamp(cell) for cell in row):
        return False
    return bool(matches) or SequenceMatcher(None, str(_key(row))[:300], str(_key(first_header))[:300]).ratio() > 0.75
