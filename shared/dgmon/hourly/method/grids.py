"""Frames with a row for each interval: putting them side by side, and going from one interval length to another."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from dgmon.core.timezones import MINUTE_MS, Zone
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START


def side_by_side(frames: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """Joins frames that are sorted by their starts, and keeps every row."""
    if len(frames) == 1:
        return frames[0]
    starts, *longer = sorted((frame[START] for frame in frames), key=len)
    for own in longer:
        if not own.equals(starts):
            starts = starts.to_frame().merge_sorted(own.to_frame(), START).to_series()
            starts = starts.filter((starts.diff() != 0).fill_null(True))

    def spread(frame: pl.DataFrame) -> list[pl.Series]:
        values = frame.drop(START).get_columns()
        if frame.is_empty():
            return [column.clear(len(starts)) for column in values]
        if frame.height == len(starts):
            return values
        rows = pl.Series(dtype=pl.UInt32).extend_constant(None, len(starts))
        rows.scatter(starts.search_sorted(frame[START]), pl.int_range(frame.height, dtype=pl.UInt32, eager=True))
        return [column.gather(rows) for column in values]

    return pl.DataFrame([starts, *(column for frame in frames for column in spread(frame))])


@dataclass(frozen=True)
class Grids:
    frames: Mapping[int, pl.DataFrame]
    """By the minutes of their intervals."""
    zone: Zone

    def carried(self, where: pl.Expr, from_minutes: int, to_minutes: int) -> pl.Expr:
        """Restates a condition for other intervals: it holds in those that overlap one in which it held."""
        if from_minutes == to_minutes:
            return where
        start, step_ms = pl.col(START), math.gcd(from_minutes, to_minutes) * MINUTE_MS
        parts = pl.int_ranges(start, start + from_minutes * MINUTE_MS, step_ms).explode().drop_nulls()
        starts = self.frames[from_minutes].select(start.filter(where)).select(self._floor(parts, to_minutes).unique())
        return start.is_in(starts.to_series().implode())

    def coarsened(self, rules: Mapping[str, str], from_minutes: int, to_minutes: int) -> pl.DataFrame:
        """Combines columns by `sum`, `mean`, `max` or `min`. One has a value only where all its own intervals do."""
        needed = to_minutes // from_minutes
        combined = [
            pl.when(pl.count(name) == needed).then(getattr(pl.col(name), rule)()) for name, rule in rules.items()
        ]
        is_whole = (pl.len() == needed).alias(columns.has_every_row(from_minutes))
        starts = self._floor(pl.col(START), to_minutes)
        return self.frames[from_minutes].group_by(starts, maintain_order=True).agg(*combined, is_whole)

    def spread(self, rules: Mapping[str, str], from_minutes: int, to_minutes: int) -> pl.DataFrame:
        """Cuts longer intervals into shorter ones. A `sum` is shared out evenly, and any other value is repeated."""
        start, parts = pl.col(START), from_minutes // to_minutes
        return (
            self.frames[from_minutes]
            .select(
                pl.int_ranges(start, start + from_minutes * MINUTE_MS, to_minutes * MINUTE_MS),
                *(pl.col(name) / (parts if rule == "sum" else 1) for name, rule in rules.items()),
                pl.lit(True).alias(columns.has_every_row(from_minutes)),
            )
            .explode(START)
            .drop_nulls(START)
        )

    def _floor(self, start_ms: pl.Expr, minutes: int) -> pl.Expr:
        step_ms, phase_ms = minutes * MINUTE_MS, self.zone.phase_ms
        return (start_ms - phase_ms) // step_ms * step_ms + phase_ms
