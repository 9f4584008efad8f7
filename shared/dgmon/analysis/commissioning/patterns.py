"""Checks of one channel at a time: what an analyst would see in its graph."""

from collections.abc import Iterator
from functools import partial

import polars as pl

from dgmon.analysis.commissioning.evidence import Evidence, number
from dgmon.analysis.commissioning.verdicts import Case, Verdict, spelled
from dgmon.core.catalogue import bare_name
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method import formulas
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.reasons import gaps_between
from dgmon.hourly.site.channels import place_of
from dgmon.hourly.site.loading import dotted

_VALUE, _OPEN = pl.col("value"), ~pl.col("settled")
_SPIKE_STEPS, _SPIKE_SHARE, _SPIKE_WINDOW = 10, 0.25, 5
_FLAT_HOURS = 24
_STATUS = "runtime_h"  # steady while all is well, and jumps at every stop


def limits(evidence: Evidence) -> Iterator[Verdict]:
    for channel in evidence.metered:
        case, ranges = Case("limits", channel, [channel]), evidence.plan.ranges[channel]
        if not any(ranges.values):
            yield case.skipped(f"no range is set: give {dotted(place_of(channel))}.range")
            continue
        excess = formulas.in_force(ranges, partial(_excess, channel))
        rows = evidence.intervals(channel, excess=excess)
        if rows.is_empty():
            yield case.skipped("it has no values")
            continue
        outside = rows.filter(pl.col("excess") > 0, _OPEN)
        lowest, highest = number(rows, _VALUE.min()), number(rows, _VALUE.max())
        yield case.judged(
            outside.height > 0,
            f"{outside.height:,} of {counted(rows.height, 'value')} outside the range; "
            f"they run from {spelled(lowest)} to {spelled(highest)}",
            evidence.worst(outside, evidence.group(channel).interval_ms, _VALUE, pl.col("excess")),
            outside=outside.height,
            lowest=lowest,
            highest=highest,
        )


def _excess(channel: str, bounds: tuple[float, float] | None) -> pl.Expr:
    if not bounds:
        return pl.lit(0.0)
    value = pl.col(channel).round(DECIMALS)
    return pl.max_horizontal(round(bounds[0], DECIMALS) - value, value - round(bounds[1], DECIMALS))


def holes(evidence: Evidence) -> Iterator[Verdict]:
    for channel, span in evidence.metered.items():
        # Records begin and end in the middle of an hour, and a counter's first reading gives no value.
        first_ms, end_ms = span.start_ms + HOUR_MS, span.end_ms - HOUR_MS
        case, step_ms = Case("holes", channel, [channel]), evidence.group(channel).interval_ms
        if end_ms <= first_ms:
            yield case.skipped("it needs three hours or more")
            continue
        starts = evidence.intervals(channel).filter(pl.col(START).is_between(first_ms, end_ms, closed="left"))[START]
        gaps = gaps_between(starts, step_ms, Span(first_ms, end_ms))
        gaps = gaps.with_columns(severity=pl.col("end_ms") - pl.col(START), value=None)
        missing_pct = 100 * number(gaps, pl.col("severity").sum()) / (end_ms - first_ms)
        longest_h = number(gaps, pl.col("severity").max()) / HOUR_MS
        where = f"in {counted(gaps.height, 'hole')} of up to {spelled(longest_h, 4)} h"
        yield case.judged(
            missing_pct > evidence.settings.allowed_pct,
            f"{missing_pct:.3g} % of the intervals have no value, {where}" if gaps.height else "nothing is missing",
            evidence.ranked(gaps),
            missing_pct=missing_pct,
            holes=gaps.height,
            longest_h=longest_h,
        )


def spikes(evidence: Evidence) -> Iterator[Verdict]:
    """A median filter follows steps and ramps, and leaves out what lasts only one or two intervals."""
    for channel in (name for name in evidence.metered if bare_name(name) != _STATUS):
        case, rows = Case("spikes", channel, [channel]), evidence.intervals(channel)
        if rows.height < 4 * _SPIKE_WINDOW:
            yield case.skipped(f"it needs {4 * _SPIKE_WINDOW} values, and has {rows.height}")
            continue
        step = _VALUE.diff().abs()
        # Steps of zero say nothing of a coarse meter's noise, unless the channel hardly ever moves.
        moves = rows.filter(step > 0).height >= 10 * _SPIKE_WINDOW
        usual_step = number(rows, step.filter(step > 0).quantile(0.9) if moves else step.median())
        limit = max(_SPIKE_STEPS * usual_step, _SPIKE_SHARE * number(rows, _VALUE.abs().quantile(0.95, "lower")))
        around = _VALUE.rolling_median(_SPIKE_WINDOW, center=True, min_samples=3)
        found = rows.with_columns(jump=(_VALUE - around).abs()).filter(pl.col("jump") > limit, _VALUE != 0, _OPEN)
        yield case.judged(
            found.height > 0,
            f"{counted(found.height, 'value')} more than {spelled(limit, 3)} away from those around",
            evidence.worst(found, evidence.group(channel).interval_ms, _VALUE, pl.col("jump")),
            spikes=found.height,
            limit=limit,
        )


def flat_lines(evidence: Evidence) -> Iterator[Verdict]:
    for channel in (name for name in evidence.metered if bare_name(name) != _STATUS):
        case, step_ms = Case("flat-line", channel, [channel]), evidence.group(channel).interval_ms
        rows = evidence.intervals(channel)
        if rows.height * step_ms < _FLAT_HOURS * HOUR_MS:
            yield case.skipped(f"it needs {_FLAT_HOURS} hours of values")
            continue
        if evidence.plan.inputs[channel].points and rows.filter((_VALUE != 0) | ~_OPEN).is_empty():
            whole = evidence.stretch(rows[START][0], rows[START][-1] + step_ms, 0)
            yield case.judged(True, "it is zero throughout, so its meter has not been seen to work", [whole])
            continue
        runs = (
            rows.with_columns(run=_VALUE.rle_id())
            .filter(_VALUE != 0, _OPEN)
            .group_by("run")
            .agg(pl.col(START).first(), _VALUE.first(), end_ms=pl.col(START).last() + step_ms, severity=pl.len())
        )
        longest_h = number(runs, pl.col("severity").max()) * step_ms / HOUR_MS
        yield case.judged(
            longest_h >= _FLAT_HOURS,
            f"a value other than zero stays the same for up to {spelled(longest_h, 4)} h",
            evidence.ranked(runs.filter(pl.col("severity") >= _FLAT_HOURS * HOUR_MS // step_ms)),
            longest_h=longest_h,
        )
