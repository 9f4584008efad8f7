"""A workbook's sheets as comma-separated text, so that one reader serves both. A line is a row of the sheet."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from dgmon.core import limits
from dgmon.core.errors import NotOursError, UnreadableFileError

_CELL_REFERENCE = re.compile(rb"""[<:]c\s[^>]*?\br=["']([A-Za-z]{1,8})(\d{1,12})["'][^>]*(?<!/)>""")


def check_extent(xml: bytes) -> None:
    """The parser fills the rectangle around all cells, so one cell in a far corner would take all memory."""
    last_letters, last_row = b"A", 1
    for found in _CELL_REFERENCE.finditer(xml):
        letters, row = found.groups()
        if len(letters) >= len(last_letters) and (len(letters) > len(last_letters) or letters > last_letters):
            last_letters = letters
        last_row = max(last_row, int(row))
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last_letters.upper())))
    if columns * last_row > limits.SHEET_CELLS:
        raise UnreadableFileError(
            f"has a sheet of {last_row:,} rows by {columns:,} columns, and the limit is {limits.SHEET_CELLS:,} cells. "
            "Save it as CSV."
        )


def sheets_as_text(content: bytes, kind: str) -> Iterator[tuple[str, bytes]]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for sheet in book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                text = io.StringIO()
                writer = csv.writer(text, lineterminator="\n")
                for row in book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False):
                    writer.writerow(map(_spelled, row))
                    if text.tell() > limits.UNPACKED_BYTES:
                        raise UnreadableFileError(f"unpacks to more than {limits.UNPACKED_BYTES // limits.MB} MB.")
                yield sheet.name, text.getvalue().encode()
    except CalamineError as error:
        if kind == "xls":  # its container also holds Word's documents, and any workbook with a password
            raise NotOursError(f"is a damaged xls file, one with a password, or no workbook ({error})") from None
        raise UnreadableFileError(f"is a damaged xlsx file ({error}). Send it again.") from None


def _spelled(cell: object) -> str:
    match cell:
        case float() if cell.is_integer() and abs(cell) < 1e18:
            return str(int(cell))
        case float():
            # A fourth decimal, so that a number cell is never taken for thousands with a separator.
            return f"{cell!r}0" if repr(cell)[-4:-3] == "." and "e" not in repr(cell) else repr(cell)
        case datetime():
            # Serial days are binary fractions, which miss the second by a hair.
            return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")
        case date():
            return f"{cell.isoformat()} 00:00:00"
        case time():
            return _spelled(datetime.combine(date.min, cell) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(cell).splitlines())
