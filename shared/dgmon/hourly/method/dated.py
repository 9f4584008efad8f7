"""Settings that change on dates, as expressions."""

from collections.abc import Callable
from typing import TypeVar

import polars as pl

from dgmon.hourly.method.columns import START
from dgmon.hourly.site.schedule import Schedule

T = TypeVar("T")


def in_force(schedule: Schedule[T], expression: Callable[[T], pl.Expr]) -> pl.Expr:
    """For each row, the expression of the value that holds at its start."""
    chosen = expression(schedule.values[0])
    for since_ms, value in zip(schedule.since_ms, schedule.values[1:], strict=True):
        chosen = pl.when(pl.col(START) >= since_ms).then(expression(value)).otherwise(chosen)
    return chosen


def number_in_force(schedule: Schedule[float] | Schedule[float | None]) -> pl.Expr:
    return in_force(schedule, lambda number: pl.lit(number, pl.Float64))  # type: ignore[misc]
