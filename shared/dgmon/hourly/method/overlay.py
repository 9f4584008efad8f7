"""Lays corrections over interval values.

Recalibrations all apply, oldest first. On top of them, of the other corrections that cover an interval, the latest
alone applies.
"""

from collections.abc import Sequence
from typing import get_args

import polars as pl

from dgmon.core.corrections import Action, Correction
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import finite
from dgmon.hourly.method.grids import side_by_side

_FIELDS = pl.Schema({"action": pl.Enum(get_args(Action))} | dict.fromkeys(("value", "scale", "offset"), pl.Float64))
_RECALIBRATION = pl.Schema(dict.fromkeys(("gain", "shift"), pl.Float64))


def with_corrections(
    frame: pl.DataFrame, corrections: Sequence[Correction], span: Span, interval_ms: int
) -> pl.DataFrame:
    """Adds a row for each interval that starts inside a correction, and for each channel what applies there."""
    # Start an hour early: a stale check's `unless` reads corrected values, and flags the interval after it too.
    reach = Span(span.start_ms - HOUR_MS, span.end_ms)
    by_channel: dict[str, list[Correction]] = {}
    for correction in corrections:
        if correction.start_ms < reach.end_ms and correction.end_ms > reach.start_ms:
            by_channel.setdefault(correction.channel, []).append(correction)
    if not by_channel:
        return frame
    starts = pl.int_range(reach.start_ms, reach.end_ms, interval_ms, eager=True).alias(START)
    return side_by_side([frame, *(_applying(own, channel, starts) for channel, own in by_channel.items())])


def _applying(corrections: list[Correction], channel: str, starts: pl.Series) -> pl.DataFrame:
    """Settles each stretch between two edges once, so that the cost does not grow with overlaps times intervals."""
    edges_ms = sorted({edge_ms for correction in corrections for edge_ms in (correction.start_ms, correction.end_ms)})
    after = {edge_ms: place for place, edge_ms in enumerate(edges_ms, start=1)}
    latest: list[tuple[object, ...]] = [(None,) * len(_FIELDS)] * (len(edges_ms) + 1)
    recalibrations: list[tuple[float, float] | None] = [None] * len(latest)
    for correction in corrections:
        first, end = after[correction.start_ms], after[correction.end_ms]
        scale, offset = 1 if correction.scale is None else correction.scale, correction.offset or 0
        if correction.action == "recalibrate":
            before = (earlier or (1, 0) for earlier in recalibrations[first:end])
            recalibrations[first:end] = [(gain * scale, shift * scale + offset) for gain, shift in before]
        else:
            latest[first:end] = [(correction.action, correction.value, scale, offset)] * (end - first)
    rows = [(*fields, *(both or (None, None))) for fields, both in zip(latest, recalibrations, strict=True)]
    stretches = pl.DataFrame(rows, {**_FIELDS, **_RECALIBRATION}, orient="row")
    return (
        stretches[pl.Series(edges_ms).search_sorted(starts, "right")]
        .with_columns(starts)
        .filter(pl.col("action").is_not_null() | pl.col("gain").is_not_null())
        .rename({field: columns.correction(field, channel) for field in stretches.columns})
    )


def is_corrected(frame: pl.DataFrame, channel: str) -> bool:
    return columns.correction("action", channel) in frame


def acts(channel: str, *actions: Action) -> pl.Expr:
    return pl.col(columns.correction("action", channel)).is_in(actions).fill_null(False)


def corrected(frame: pl.DataFrame, channel: str) -> pl.DataFrame:
    """Corrects the channel's column, and marks where that touched a value."""
    action, given, scale, offset, gain, shift = (
        pl.col(columns.correction(field, channel)) for field in (*_FIELDS, *_RECALIBRATION)
    )
    logged = pl.col(channel)
    recalibrated = finite(logged * gain.fill_null(1) + shift.fill_null(0))
    changed = finite(given.fill_null(recalibrated * scale + offset))
    value = pl.when(acts(channel, "change")).then(changed).when(~acts(channel, "delete")).then(recalibrated)
    # Where there was no value and is none, nothing was corrected.
    touches = (action.is_not_null() | gain.is_not_null()) & logged.fill_null(value).is_not_null()
    return frame.with_columns(value.alias(channel), touches.alias(columns.corrected(channel)))
