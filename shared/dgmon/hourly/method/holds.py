"""Points that are logged on change: a reading's time-weighted mean in each interval, and a counter's standing still."""

import polars as pl

from dgmon.core.timezones import MINUTE_MS, Zone
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.marks import marks_in
from dgmon.hourly.records import INSTANT, interval_start, missing_column, point_column
from dgmon.hourly.site.sources import Source

READ_IN = "read_in_ms"  # the start of the interval in which a held reading was taken
_NEXT = "next_ms"


def held_means(records: pl.DataFrame, name: str, source: Source, zone: Zone) -> pl.DataFrame:
    """Gives the mean of the readings that cover each interval, with their marks."""
    instant, interval_ms, value = pl.col(INSTANT), source.interval_ms, pl.col(point_column(name))
    last_ms = interval_start(records[INSTANT][-1], source, zone) + interval_ms
    first_start = instant - (instant - zone.phase_ms) % interval_ms
    start, until, weight = pl.col(START), pl.col("until_ms"), pl.col("weight")
    covered_ms = pl.min_horizontal(until, start + interval_ms) - pl.max_horizontal(instant, start)
    marks = pl.col(list(marks_in(records, name, source.points[name])))
    return (
        _with_next(records, name, source)
        .with_columns(until_ms=pl.min_horizontal(_NEXT, instant + (source.hold_minutes or 0) * MINUTE_MS, last_ms))
        .filter(until > instant)
        .with_columns(pl.int_ranges(first_start, until, interval_ms).alias(START))
        .explode(START)
        .with_columns(weight=covered_ms / interval_ms)
        .group_by(START, maintain_order=True)
        .agg((value * weight).sum() / weight.sum(), marks.any())
    )


def held_readings(records: pl.DataFrame, name: str, source: Source, zone: Zone) -> pl.DataFrame:
    """Gives a counter's reading in each interval between a record and a next one that comes in time."""
    own_ms, next_ms = (interval_start(pl.col(column), source, zone) for column in (INSTANT, _NEXT))
    is_in_time = pl.col(_NEXT) - pl.col(INSTANT) <= (source.hold_minutes or 0) * MINUTE_MS
    return (
        _with_next(records, name, source)
        .filter(is_in_time, next_ms - own_ms > source.interval_ms)
        .with_columns(
            own_ms.alias(READ_IN), pl.int_ranges(own_ms + source.interval_ms, next_ms, source.interval_ms).alias(START)
        )
        .drop(INSTANT, _NEXT)
        .explode(START)
    )


def _with_next(records: pl.DataFrame, name: str, source: Source) -> pl.DataFrame:
    """The point's values, each with the instant of its next value, or of a `missing` one. An empty cell is neither."""
    column, missing = point_column(name), missing_column(name)
    tells = pl.col(column).is_not_null() | (pl.col(missing) if missing in records else False)
    return (
        records.select(pl.col(INSTANT, column, *marks_in(records, name, source.points[name])).filter(tells))
        .with_columns(pl.col(INSTANT).shift(-1).alias(_NEXT))
        .drop_nulls(column)
    )
