"""Channels' values and levels in each interval: formulas, corrections, ranges and checks.

A fault is found apart from acting on it. The same findings lower the levels and give the reasons, so the two agree.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.flags import Cause
from dgmon.core.timezones import MINUTE_MS, Span
from dgmon.hourly.method import columns, dated, formulas, overlay
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.records import point_column
from dgmon.hourly.site.model import Check
from dgmon.hourly.site.plan import Inputs, Plan
from dgmon.hourly.site.schedule import Schedule


@dataclass(frozen=True)
class Finding:
    where: pl.Expr
    level: int
    cause: Cause


@dataclass(frozen=True)
class Intervals:
    """The channels that share one interval length. Only intervals that hold something have a row."""

    minutes: int
    frame: pl.DataFrame
    findings: dict[str, list[Finding]]
    """By channel, without those that it inherits."""

    @property
    def interval_ms(self) -> int:
        return self.minutes * MINUTE_MS


def channel_values(
    by_source: list[pl.DataFrame], minutes: int, plan: Plan, corrections: Sequence[Correction], span: Span
) -> Intervals:
    frame = by_source[0]
    for other in by_source[1:]:
        frame = frame.join(other, on=START, how="full", coalesce=True)
    if len(by_source) > 1:
        frame = frame.sort(START)
    channels = [name for name in plan.order if plan.outputs[name].interval_minutes == minutes]
    own = [correction for correction in corrections if correction.channel in channels]
    frame = overlay.with_corrections(frame, own, span, minutes * MINUTE_MS)
    for name in channels:
        value = formulas.value_of(plan.site.channels[name].value, terms_of(plan.inputs[name], plan), minutes / 60)
        if overlay.is_corrected(frame, name):
            corrected = overlay.corrected_value(value, name)
            # Where there was no value and is none, nothing was corrected.
            applies = (
                pl.col(columns.correction("action", name)).is_not_null() & value.fill_null(corrected).is_not_null()
            )
            frame = frame.with_columns(corrected.alias(name), applies.alias(columns.corrected(name)))
        else:
            frame = frame.with_columns(value.alias(name))
    findings = {name: _findings(name, minutes, plan) for name in channels}
    for name in channels:
        inherited = [pl.col(columns.level(other)) for other in plan.inputs[name].channels]
        touched = [columns.corrected(other) for other in (name, *plan.inputs[name].channels)]
        marked = [pl.col(column) for column in touched if column in frame]
        if overlay.is_corrected(frame, name):
            vouched = overlay.acts(name, "accept", "change")
            inherited = [pl.when(~vouched).then(level) for level in inherited]
            findings[name] = [replace(finding, where=finding.where & ~vouched) for finding in findings[name]]
            findings[name].append(Finding(overlay.acts(name, "reject"), 1, Cause("rejected")))
        frame = frame.with_columns(
            level_of(name, findings[name], inherited).alias(columns.level(name)),
            *([pl.any_horizontal(marked).alias(columns.corrected(name))] if marked else []),
        )
    return Intervals(minutes, frame, findings)


def level_of(channel: str, findings: list[Finding], others: list[pl.Expr]) -> pl.Expr:
    lowered = [pl.when(finding.where).then(pl.lit(finding.level, pl.UInt8)) for finding in findings]
    lowest = pl.min_horizontal(pl.lit(3, pl.UInt8), *lowered, *others)
    return pl.when(pl.col(channel).is_not_null()).then(lowest).otherwise(0).cast(pl.UInt8)


def outside(channel: str, bounds: tuple[float, float]) -> list[Finding]:
    value, (low, high) = pl.col(channel).round(DECIMALS), bounds
    return [
        Finding(value < round(low, DECIMALS), 1, Cause("below-range", numbers=bounds)),
        Finding(value > round(high, DECIMALS), 1, Cause("above-range", numbers=bounds)),
    ]


def terms_of(inputs: Inputs, plan: Plan) -> dict[str, pl.Expr]:
    return (
        {name: dated.number_in_force(plan.constants[name]) for name in inputs.constants}
        | {name: pl.col(point_column(name)) for name in inputs.points}
        | {name: pl.col(name) for name in inputs.channels}
    )


def _findings(channel: str, minutes: int, plan: Plan) -> list[Finding]:
    ranges, points = plan.ranges[channel], plan.inputs[channel].points
    era = dated.in_force(Schedule(tuple(range(len(ranges.values))), ranges.since_ms), pl.lit)
    findings = [
        replace(finding, where=finding.where & (era == number)) if ranges.since_ms else finding
        for number, bounds in enumerate(ranges.values)
        if bounds
        for finding in outside(channel, bounds)
    ]
    findings += [
        Finding(pl.col(columns.estimated(name)).is_not_null(), 2, Cause("bridged", name))
        for name in points
        if plan.points[name].bridge_minutes
    ]
    for number, check in enumerate(plan.site.checks):
        if check.per == "interval" and channel in check.flag:
            firing = fires(number, check, channel, plan)
            findings.append(Finding(firing, check.drops_to, Cause("check", check.name)))
            if check.stale and any(plan.points[name].kind == "counter" for name in points):
                after = firing.shift() & (pl.col(START).diff() == minutes * MINUTE_MS) & ~firing
                findings.append(Finding(after, check.drops_to, Cause("catching-up", check.name)))
    return findings


def fires(number: int, check: Check, channel: str, plan: Plan) -> pl.Expr:
    def truth(text: str) -> pl.Expr:
        return formulas.truth_of(text, terms_of(plan.resolve(text), plan), plan.outputs[channel].interval_minutes / 60)

    if check.when:
        firing = truth(check.when)
    else:
        sources = plan.sources_behind[channel]
        firing = pl.any_horizontal(columns.frozen(number, source) for source in sources).fill_null(False)
    return firing & ~truth(check.unless) if check.unless else firing
