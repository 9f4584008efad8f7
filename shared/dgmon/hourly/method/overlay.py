"""Lays corrections over interval values. Of several that cover an interval, the latest alone applies."""

from collections.abc import Sequence

import polars as pl

from dgmon.core.corrections import Action, Correction
from dgmon.core.timezones import Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import finite


def with_corrections(
    frame: pl.DataFrame, corrections: Sequence[Correction], span: Span, interval_ms: int
) -> pl.DataFrame:
    """Adds a row for each interval that starts inside a correction, and for each channel what applies there."""
    by_channel: dict[str, list[pl.DataFrame]] = {}
    for correction in corrections:
        # A stale check's `unless` sees corrected values, and its verdict reaches one interval ahead.
        first_ms, end_ms = max(correction.start_ms, span.start_ms - interval_ms), min(correction.end_ms, span.end_ms)
        first_ms += (span.start_ms - first_ms) % interval_ms
        covered = pl.int_range(first_ms, end_ms, interval_ms, eager=True).alias(START).to_frame()
        by_channel.setdefault(correction.channel, []).append(covered.with_columns(**_fields(correction)))
    for channel, parts in by_channel.items():
        latest = pl.concat(parts).unique(START, keep="last")
        latest = latest.rename(
            {field: columns.correction(field, channel) for field in latest.columns if field != START}
        )
        frame = frame.join(latest, on=START, how="full", coalesce=True)
    return frame.sort(START) if by_channel else frame


def _fields(correction: Correction) -> dict[str, pl.Expr]:
    return {
        "action": pl.lit(correction.action),
        "id": pl.lit(correction.correction_id),
        "value": pl.lit(correction.value, pl.Float64),
        "scale": pl.lit(1 if correction.scale is None else correction.scale, pl.Float64),
        "offset": pl.lit(correction.offset or 0, pl.Float64),
    }


def is_corrected(frame: pl.DataFrame, channel: str) -> bool:
    return columns.correction("action", channel) in frame


def acts(channel: str, *actions: Action) -> pl.Expr:
    return pl.col(columns.correction("action", channel)).is_in(actions).fill_null(False)


def corrected_value(value: pl.Expr, channel: str) -> pl.Expr:
    given, scale, offset = (pl.col(columns.correction(field, channel)) for field in ("value", "scale", "offset"))
    changed = finite(given.fill_null(value * scale + offset))
    return pl.when(acts(channel, "change")).then(changed).when(~acts(channel, "delete")).then(value)
