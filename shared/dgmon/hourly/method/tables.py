"""Results in the shape that users get them."""

import polars as pl

from dgmon.core.timezones import Labels, Zone, offset_text
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import START


def labelled(instant_ms: pl.Series, zone: Zone, labels: Labels = "standard") -> pl.Series:
    """ISO times with their offset. The instants are sorted."""
    if instant_ms.is_empty():
        return pl.Series(dtype=pl.String)
    periods = zone.periods(instant_ms[0], instant_ms[-1])
    offsets_ms = [zone.label_offset_ms(period, labels) for period in periods]
    period = pl.Series([period.start_ms for period in periods[1:]], dtype=pl.Int64).search_sorted(instant_ms, "right")
    wall = (instant_ms + pl.Series(offsets_ms).gather(period)).cast(pl.Datetime("ms"))
    return wall.dt.strftime("%Y-%m-%dT%H:%M:%S") + pl.Series(list(map(offset_text, offsets_ms))).gather(period)


def hourly_table(result: Result, detail: bool = False) -> pl.DataFrame:
    frame = result.hours.frame
    shown = [pl.lit(labelled(frame[START], result.plan.zone)).alias("hour")]
    for channel in result.plan.outputs:
        shown += [pl.col(channel), pl.col(columns.level(channel)).alias(f"{channel}_dq")]
        if detail:
            shown += [
                pl.col(columns.count(channel)).alias(f"{channel}_n"),
                pl.col(columns.corrected(channel)).alias(f"{channel}_corrected"),
            ]
    return frame.select(shown)


def as_csv(table: pl.DataFrame) -> str:
    return table.write_csv(float_scientific=False)
