"""CSV that is safe to open in a spreadsheet, written without polars."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

Cell = str | float | int | bool | None


def to_csv(header: Sequence[str], rows: Iterable[Iterable[Cell]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(spelled, header))
    writer.writerows(map(spelled, row) for row in rows)
    return text.getvalue()


def spelled(cell: Cell) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).lower()
        case float():
            text = repr(cell)
            return (f"{Decimal(text):f}" if "e" in text else text).removesuffix(".0")
        case str() if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")):
            return f"'{cell}"  # or a spreadsheet would run it as a formula
    return str(cell)
