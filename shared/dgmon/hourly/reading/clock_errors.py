"""Moves the stamps of a logger whose clock was wrong, as the site file's `changes` say."""

import polars as pl

from dgmon.core.timezones import DAY_MS, MINUTE_MS
from dgmon.hourly.records import INSTANT, interval_start, snapped
from dgmon.hourly.site.plan import Plan


def mended(frame: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    """Move each stamp by whole intervals, so that a record stays one interval's and no amount is split."""
    source, errors = plan.site.sources[source_name], plan.clock_errors[source_name]
    if not errors.since_ms:
        return frame
    start_ms = frame.select(interval_start(snapped(pl.col(INSTANT), source, plan.zone), source, plan.zone)).to_series()
    since_ms = pl.Series([0, *errors.since_ms])
    era = since_ms[1:].search_sorted(start_ms, side="right")
    fast = pl.Series([one.fast_minutes for one in errors.values], dtype=pl.Float64).gather(era)
    gain = pl.Series([one.gains_minutes_a_day for one in errors.values], dtype=pl.Float64).gather(era)
    # By whole days, so that a drift's steps fall at the time of day of `since`.
    fast_ms = (fast + gain * ((start_ms - since_ms.gather(era)) // DAY_MS)) * MINUTE_MS
    intervals = (fast_ms / source.interval_ms).round().cast(pl.Int64)
    return frame.with_columns(frame[INSTANT] - intervals * source.interval_ms)
