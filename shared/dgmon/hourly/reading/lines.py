"""A file's first lines, one line's cells, and headers in the form in which they are compared."""

import csv
import re
import unicodedata
from functools import cached_property, lru_cache

from dgmon.core import limits
from dgmon.core.errors import UnreadableFileError
from dgmon.hourly.reading.timestamp_formats import could_be_stamp

SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}

csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))

_NUMBER = re.compile(r"[-+−–]?[\d.,' \u00a0\u202f’]*\d[.,]?([eE][-+]?\d+)?")


def split(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [""])


def ends_inside_quotes(line: str, separator: str) -> bool:
    return split(f"{line}{separator}end", separator)[-1] != "end"


def bare(cell: str) -> str:
    """Without the spaces and quotes that loggers and spreadsheets put around a cell."""
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'\" ")


@lru_cache(maxsize=16_384)
def folded(header: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", bare(header)).casefold().split())


def named_width(header: list[str]) -> int:
    """Count the header's cells up to its last name."""
    return max((index + 1 for index, cell in enumerate(header) if cell.strip()), default=0)


def is_number(cell: str) -> bool:
    return len(cell) < 60 and _NUMBER.fullmatch(bare(cell)) is not None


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
