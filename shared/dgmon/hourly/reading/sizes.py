"""Keeps the memory that reading takes in proportion to a file's values, and those within their limit."""

from collections.abc import Callable
from typing import TypeVar

import polars as pl

from dgmon.core import limits
from dgmon.core.errors import UnreadableFileError

SLICE_ROWS = 200_000

_Rows = TypeVar("_Rows", pl.Series, pl.DataFrame)


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > limits.CELLS_READ:
        raise UnreadableFileError(
            f"has {rows:,} rows of {columns:,} columns to read, and the limit is {limits.CELLS_READ:,} cells. "
            "Send it in several parts."
        )


def in_slices(work: Callable[[_Rows], pl.DataFrame], rows: _Rows) -> pl.DataFrame:
    """For work on each row by itself, whose steps take many times the memory of its result."""
    if len(rows) <= SLICE_ROWS:
        return work(rows)
    results = [work(rows.slice(first, SLICE_ROWS)) for first in range(0, len(rows), SLICE_ROWS)]
    return pl.concat(results, how="vertical_relaxed")
