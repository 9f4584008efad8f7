"""What a file itself says against a point's values. Each mark is a true-or-false column that follows the value."""

import polars as pl

from dgmon.core.flags import Cause
from dgmon.hourly.method import columns
from dgmon.hourly.records import status_column, stepped_back_column
from dgmon.hourly.site.sources import Point, Source


def marks_in(frame: pl.DataFrame, name: str, point: Point) -> dict[str, tuple[int, Cause]]:
    """Gives the point's marks that the frame has, each with the level that it lowers a value to, and why."""
    levels = point.status.levels if point.status else {}
    marks = {columns.status(name, word): (level, Cause("status", word)) for word, level in levels.items()}
    marks[stepped_back_column(name)] = (2, Cause("stepped-back", name))
    return {column: mark for column, mark in marks.items() if column in frame}


def with_status_marks(records: pl.DataFrame, source: Source) -> pl.DataFrame:
    """Replaces each column of the sender's words by a mark for each word that occurs."""
    for name in source.points:
        if (column := status_column(name)) in records:
            words = records[column]
            marks = [(words == word).alias(columns.status(name, word)) for word in words.drop_nulls().unique()]
            records = records.drop(column).with_columns(marks)
    return records
