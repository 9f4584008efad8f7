"""CSV that is safe to open in a spreadsheet, written without polars."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

Cell = str | float | int | bool | None


def to_csv(header: Sequence[str], rows: Iterable[Iterable[Cell]], with_points: bool = False) -> str:
    """`with_points` writes 1.0 for 1, or polars would take a column for integers by its first hundred rows."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(spelled, header))
    writer.writerows([spelled(cell, with_points) for cell in row] for row in rows)
    return text.getvalue()


def spelled(cell: Cell, with_point: bool = False) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).lower()
        case float():
            text = repr(cell)
            return (f"{Decimal(text):f}" if "e" in text else text).removesuffix("" if with_point else ".0")
        case str() if cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r")):
            return f"'{cell}"  # or a spreadsheet would run it as a formula
    return str(cell)
