"""Checks of one channel at a time: what an analyst would see in its graph."""

from collections.abc import Iterator, Mapping

import polars as pl

from dgmon.analysis.commissioning.evidence import BY_PERIOD, Evidence, number
from dgmon.analysis.commissioning.verdicts import Case, Verdict, spelled
from dgmon.core.catalogue import OUTPUT, bare_name, equipment_of
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.core.unit_systems import Measure
from dgmon.hourly.method import formulas
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.period_means import is_by_period
from dgmon.hourly.method.reasons import gaps_between
from dgmon.hourly.site.channels import place_of
from dgmon.hourly.site.loading import dotted
from dgmon.hourly.site.measures import channel_measure

_VALUE, _OPEN = pl.col("value"), ~pl.col("settled")
_SPIKE_STEPS, _SPIKE_SHARE, _SPIKE_WINDOW = 10, 0.25, 5
#: A trip or a short run takes a channel no further than the plant does at other times.
_IS_ORDINARY = _VALUE.is_between(_VALUE.quantile(0.01).clip(upper_bound=0), 1.5 * _VALUE.quantile(0.99))
_FLAT_HOURS = 24
_STATUS = "runtime_h"  # steady while all is well, and jumps at every stop


def limits(evidence: Evidence) -> Iterator[Verdict]:
    for channel in evidence.metered:
        case, ranges = Case("limits", channel, [channel]), evidence.plan.ranges[channel]
        if not any(ranges.values):
            yield case.skipped(f"no range is set: give {dotted(place_of(channel))}.range")
            continue
        rows = evidence.intervals(channel, excess=formulas.excess(channel, ranges))
        if rows.is_empty():
            yield case.unjudged("it has no values")
            continue
        outside = rows.filter(pl.col("excess") > 0, _OPEN)
        lowest, highest = number(rows, _VALUE.min()), number(rows, _VALUE.max())
        measure = channel_measure(channel, evidence.plan)
        yield case.judged(
            outside.height > 0,
            f"{outside.height:,} of {counted(rows.height, 'value')} outside the range; "
            f"they run from {_shown(lowest, measure)} to {_shown(highest, measure)}",
            evidence.worst(outside, evidence.group(channel).interval_ms, _VALUE, pl.col("excess")),
            outside=outside.height,
            lowest=lowest,
            highest=highest,
        )


def _shown(stored: float, measure: Measure, digits: int = 6) -> str:
    """A value that is no longer in the unit of the channel's name says its own."""
    return (
        f"{spelled(measure.served(stored) or 0, digits)} {measure.unit}"
        if measure.converts
        else spelled(stored, digits)
    )


def holes(evidence: Evidence) -> Iterator[Verdict]:
    for channel, span in evidence.metered.items():
        # Records begin and end in the middle of an hour, and a counter's first reading gives no value.
        first_ms, end_ms = span.start_ms + HOUR_MS, span.end_ms - HOUR_MS
        case, step_ms = Case("holes", channel, [channel]), evidence.group(channel).interval_ms
        if end_ms <= first_ms:
            yield case.unjudged("it needs three hours or more")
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
    jumps = {name: _jumps(evidence, name) for name in evidence.metered if bare_name(name) != _STATUS}
    starts_and_trips = _starts_and_trips(evidence, jumps)
    for channel, (rows, limit) in jumps.items():
        case = Case("spikes", channel, [channel])
        if is_by_period(channel, evidence.plan):
            yield case.skipped(BY_PERIOD)
            continue
        if rows.height < 4 * _SPIKE_WINDOW:
            yield case.unjudged(f"it needs {4 * _SPIKE_WINDOW} values, and has {rows.height}")
            continue
        is_explained = pl.col("hour").is_in(starts_and_trips) & _IS_ORDINARY
        found = rows.filter(pl.col("jump") > limit, _VALUE != 0, _OPEN, ~is_explained)
        measure = channel_measure(channel, evidence.plan).of_difference
        yield case.judged(
            found.height > 0,
            f"{counted(found.height, 'value')} more than {_shown(limit, measure, 3)} away from those around",
            evidence.worst(found, evidence.group(channel).interval_ms, _VALUE, pl.col("jump")),
            spikes=found.height,
            limit=limit,
        )


def _jumps(evidence: Evidence, channel: str) -> tuple[pl.DataFrame, float]:
    """The values with their `hour` and their `jump` from those around, and the largest jump that is no spike."""
    rows, step = evidence.intervals(channel), _VALUE.diff().abs()
    # Steps of zero say nothing of a coarse meter's noise, unless the channel hardly ever moves.
    moves = rows.filter(step > 0).height >= 10 * _SPIKE_WINDOW
    usual_step = number(rows, step.filter(step > 0).quantile(0.9) if moves else step.median())
    limit = max(_SPIKE_STEPS * usual_step, _SPIKE_SHARE * number(rows, _VALUE.abs().quantile(0.95, "lower")))
    around = _VALUE.rolling_median(_SPIKE_WINDOW, center=True, min_samples=3)
    hour = (pl.col(START) - evidence.plan.zone.phase_ms) // HOUR_MS
    return rows.with_columns(jump=(_VALUE - around).abs(), is_dip=around > _VALUE, hour=hour), limit


def _starts_and_trips(evidence: Evidence, jumps: Mapping[str, tuple[pl.DataFrame, float]]) -> list[int]:
    """The hours in which a generator's output jumps because the plant itself did: a trip, a short run or a cloud.

    A channel from other points must jump with it. Where no fuel meter could show that, a dip is taken on trust.
    """
    plan, found = evidence.plan, set[int]()
    moved = {name: rows.filter(pl.col("jump") > limit / 2, _IS_ORDINARY) for name, (rows, limit) in jumps.items()}
    hours = {name: set(rows["hour"]) for name, rows in moved.items()}
    points = {name: set(plan.points_behind(name)) for name in jumps}
    for output in (name for name in jumps if bare_name(name) == OUTPUT):
        for witness in (name for name in jumps if not points[output] & points[name]):
            found |= hours[output] & hours[witness]
        if not plan.meters(equipment_of(output)).fuel_channels:
            found |= set(moved[output].filter("is_dip")["hour"])
    return sorted(found)


def flat_lines(evidence: Evidence) -> Iterator[Verdict]:
    for channel in (name for name in evidence.metered if bare_name(name) != _STATUS):
        case, step_ms = Case("flat-line", channel, [channel]), evidence.group(channel).interval_ms
        if is_by_period(channel, evidence.plan):
            yield case.skipped(BY_PERIOD)
            continue
        rows = evidence.intervals(channel)
        if rows.height * step_ms < _FLAT_HOURS * HOUR_MS:
            yield case.unjudged(f"it needs {_FLAT_HOURS} hours of values")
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
