"""Readings that are logged on change, to the time-weighted mean of each interval."""

import polars as pl

from dgmon.core.timezones import MINUTE_MS, Zone
from dgmon.hourly.method.columns import START
from dgmon.hourly.records import INSTANT, interval_start
from dgmon.hourly.site.sources import Source


def held_means(records: pl.DataFrame, column: str, source: Source, zone: Zone) -> pl.DataFrame:
    instant, interval_ms = pl.col(INSTANT), source.interval_ms
    last_ms = interval_start(records[INSTANT][-1], source, zone) + interval_ms
    until_ms = pl.min_horizontal(instant.shift(-1), instant + (source.hold_minutes or 0) * MINUTE_MS, last_ms)
    first_start = instant - (instant - zone.phase_ms) % interval_ms
    start, until = pl.col(START), pl.col("until_ms")
    covered_ms = pl.min_horizontal(until, start + interval_ms) - pl.max_horizontal(instant, start)
    return (
        records.select(INSTANT, column)
        .drop_nulls()
        .with_columns(until_ms=until_ms)
        .filter(until > instant)
        .with_columns(pl.int_ranges(first_start, until, interval_ms).alias(START))
        .explode(START)
        .with_columns(weight=covered_ms / interval_ms)
        .group_by(START)
        .agg((pl.col(column) * pl.col("weight")).sum() / pl.col("weight").sum())
    )
