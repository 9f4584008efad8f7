"""A running total's readings to the amount in each interval."""

import polars as pl

from dgmon.core.timezones import MINUTE_MS
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.records import point_column
from dgmon.hourly.site.sources import Point


def with_amounts(
    frame: pl.DataFrame, counters: dict[str, Point], interval_ms: int, new_meters_ms: dict[str, tuple[int, ...]]
) -> pl.DataFrame:
    """Replaces each counter's readings by its amounts. Bridging can add rows for intervals that had no record."""
    frame = frame.rename({point_column(name): columns.reading(name) for name in counters})
    bridges = {
        name: _bridges(
            frame.select(START, value=columns.reading(name)).drop_nulls(), point, interval_ms, new_meters_ms[name]
        )
        for name, point in counters.items()
        if point.bridge_minutes
    }
    for name, bridged in bridges.items():
        frame = frame.join(bridged.rename({"value": columns.estimated(name)}), on=START, how="full", coalesce=True)
    if bridges:
        frame = frame.sort(START)
    follows = pl.col(START).diff() == interval_ms
    amounts = []
    for name, point in counters.items():
        reading = pl.col(columns.reading(name))
        previous, before = reading.shift(), reading.shift().forward_fill()
        if new_meters_ms[name]:
            meter = _meter(pl.col(START), new_meters_ms[name])
            previous, before = previous.over(meter), before.over(meter)
        amount = _amount(reading, pl.when(follows).then(previous), point)
        if name in bridges:
            amount = pl.col(columns.estimated(name)).fill_null(amount)
        amounts += [amount.alias(point_column(name)), before.alias(columns.before(name))]
    return frame.lazy().with_columns(amounts).collect(engine="in-memory")


def _meter(start_ms: pl.Expr, new_meters_ms: tuple[int, ...]) -> pl.Expr:
    return pl.sum_horizontal(start_ms >= since_ms for since_ms in new_meters_ms)


def _amount(reading: pl.Expr, previous: pl.Expr, point: Point) -> pl.Expr:
    step = reading - previous
    amount = pl.when(step.round(DECIMALS) >= 0).then(step.clip(lower_bound=0))
    if point.rollover:
        wrapped = step + point.rollover
        if point.signed:
            return _short_way_round(step, point.rollover)
        amount = amount.when((previous > point.rollover / 2) & (wrapped >= 0)).then(wrapped)  # type: ignore[assignment]
    if point.resets:
        amount = amount.when((reading < previous / 2) & (reading >= 0)).then(reading)  # type: ignore[assignment]
    return amount.otherwise(step if point.signed else None)


def _short_way_round(step: pl.Expr, rollover: float) -> pl.Expr:
    """A net meter can wrap either way."""
    return step - (step / rollover).round() * rollover


def _bridges(readings: pl.DataFrame, point: Point, interval_ms: int, new_meters_ms: tuple[int, ...]) -> pl.DataFrame:
    """The estimated value of each interval that a bridge spans."""
    reach_ms = (point.bridge_minutes or 0) * MINUTE_MS
    start, value = pl.col(START), pl.col("value")
    level = readings["value"].round(DECIMALS)
    falls = pl.lit(False) if point.signed else value.shift(-1).round(DECIMALS) < value.round(DECIMALS)
    last_good = readings.with_row_index("row").filter((start.diff(-1) != -interval_ms) | falls)
    # A net meter's lower reading is no dip, so its gap ends at the very next reading.
    ends = last_good["row"] + 1 if point.signed else _next_at_or_above(level, last_good["row"], reach_ms // interval_ms)
    far = readings.with_row_index("end").rename({START: "end_ms", "value": "end_value"})
    spans = (
        last_good.with_columns(end=ends)
        .join(far, on="end", maintain_order="left")
        .filter(pl.col("end_ms") - start <= reach_ms)
    )
    if new_meters_ms:
        spans = spans.filter(_meter(start, new_meters_ms) == _meter(pl.col("end_ms"), new_meters_ms))
    if not point.signed:
        spans = spans.filter(pl.col("end_value").round(DECIMALS) >= value.round(DECIMALS))
    # A span that starts inside another starts at a dip, and always ends inside it too.
    spans = spans.filter(start >= pl.col("end_ms").cum_max().shift().fill_null(start))
    advance = pl.col("end_value") - value
    if point.signed and point.rollover:
        advance = _short_way_round(advance, point.rollover)
    return spans.select(
        pl.int_ranges(start + interval_ms, pl.col("end_ms") + 1, interval_ms).alias(START),
        value=advance / ((pl.col("end_ms") - start) // interval_ms),
    ).explode(START)


def _next_at_or_above(values: pl.Series, rows: pl.Series, reach: int) -> pl.Series:
    """For each row, the first later row whose value is at least its own, or else some row beyond `reach`.

    Skips ahead by halves, over maxima of 1, 2, 4 … rows, so the cost grows only with the logarithm of the reach.
    """
    if rows.is_empty():
        return rows
    padded = values.clone().append(pl.Series([float("inf")]))
    maxima = [padded]
    while 2 ** len(maxima) <= reach:
        ahead = maxima[-1].shift(-(2 ** (len(maxima) - 1)), fill_value=float("inf"))
        maxima.append(maxima[-1].zip_with(maxima[-1] > ahead, ahead))
    target, at = values.gather(rows), rows + 1
    for power in reversed(range(len(maxima))):
        at = at + (maxima[power].gather(at) < target).cast(pl.UInt32) * 2**power
    return at
