"""Channels' values and levels in each interval: formulas, corrections, ranges and checks.

A fault is found apart from acting on it. The same findings lower the levels and give the reasons, so the two agree.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.flags import Cause
from dgmon.core.timezones import MINUTE_MS, Span
from dgmon.hourly.method import columns, formulas, overlay
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.grids import Grids, side_by_side
from dgmon.hourly.method.points import marks_in
from dgmon.hourly.records import point_column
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
    by_source: Mapping[str, pl.DataFrame], plan: Plan, corrections: Sequence[Correction], span: Span
) -> list[Intervals]:
    """Calculates every channel, on the least common multiple of its sources' intervals."""
    frames: dict[int, pl.DataFrame] = {}
    grids, formulas_on = Grids(frames, plan.zone), _formulas_by_minutes(plan)
    # Shortest first, since a formula can draw only on intervals that divide its own.
    channels_on = {
        minutes: [name for name in plan.order if plan.outputs[name].interval_minutes == minutes]
        for minutes in sorted(formulas_on)
    }
    for minutes, channels in channels_on.items():
        own = [frame for name, frame in by_source.items() if plan.site.sources[name].interval_minutes == minutes]
        frame = side_by_side([*own, *_shorter_inputs(formulas_on[minutes], minutes, grids, plan)])
        applying = [correction for correction in corrections if correction.channel in channels]
        frame = overlay.with_corrections(frame, applying, span, minutes * MINUTE_MS)
        for name in channels:
            text, terms = plan.site.channels[name].value, terms_of(plan.inputs[name], plan)
            frame = frame.with_columns(formulas.value_of(text, terms, minutes / 60, frame).alias(name))
            frame = overlay.corrected(frame, name) if overlay.is_corrected(frame, name) else frame
        frames[minutes] = frame
    findings = {}
    for minutes, channels in channels_on.items():
        for name in channels:
            findings[name], levels = _levels(name, grids, plan)
            frames[minutes] = frames[minutes].with_columns(levels)
    return [
        Intervals(minutes, frames[minutes], {name: findings[name] for name in channels})
        for minutes, channels in channels_on.items()
    ]


def _formulas_by_minutes(plan: Plan) -> dict[int, list[Inputs]]:
    """What the formulas name, by the interval that they are calculated on. Every source's interval is there."""
    found: dict[int, list[Inputs]] = {source.interval_minutes: [] for source in plan.site.sources.values()}
    for inputs in (
        *plan.inputs.values(),
        *(plan.check_inputs(check) for check in plan.site.checks if check.per != "hour"),
    ):
        if minutes := plan.minutes_of(inputs):
            found.setdefault(minutes, []).append(inputs)
    return found


def _shorter_inputs(named: list[Inputs], minutes: int, grids: Grids, plan: Plan) -> list[pl.DataFrame]:
    rules: dict[int, dict[str, str]] = defaultdict(dict)
    for inputs in named:
        for name in inputs.points:
            rule = "mean" if plan.points[name].kind == "reading" else "sum"
            rules[plan.point_minutes(name)][point_column(name)] = rule
        for name in inputs.channels:
            rules[plan.outputs[name].interval_minutes][name] = str(plan.outputs[name].hourly)
    return [grids.coarsened(own, shorter, minutes) for shorter, own in rules.items() if shorter != minutes]


def _levels(channel: str, grids: Grids, plan: Plan) -> tuple[list[Finding], list[pl.Expr]]:
    """The channel's own findings, and the columns of its level and of whether a correction touches it."""
    minutes, findings = plan.outputs[channel].interval_minutes, _findings(channel, grids, plan)
    inherited, touched = [], []
    for other in plan.inputs[channel].channels:
        level, own_minutes = pl.col(columns.level(other)), plan.outputs[other].interval_minutes
        if own_minutes == minutes:
            inherited.append(level)
        else:
            inherited += [pl.when(grids.carried(level == low, own_minutes, minutes)).then(low) for low in (1, 2)]
        if columns.corrected(other) in grids.frames[own_minutes]:
            touched.append(grids.carried(pl.col(columns.corrected(other)), own_minutes, minutes))
    if overlay.is_corrected(grids.frames[minutes], channel):
        is_accepted = overlay.acts(channel, "accept", "change")
        inherited = [pl.when(~is_accepted).then(level) for level in inherited]
        findings = [replace(finding, where=finding.where & ~is_accepted) for finding in findings]
        findings.append(Finding(overlay.acts(channel, "reject"), 1, Cause("rejected")))
        touched.append(pl.col(columns.corrected(channel)))
    levels = [level_of(channel, findings, inherited).alias(columns.level(channel))]
    return findings, levels + ([pl.any_horizontal(touched).alias(columns.corrected(channel))] if touched else [])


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
        {name: formulas.number_in_force(plan.constants[name]) for name in inputs.constants}
        | {name: pl.col(point_column(name)) for name in inputs.points}
        | {name: pl.col(name) for name in inputs.channels}
    )


def _findings(channel: str, grids: Grids, plan: Plan) -> list[Finding]:
    ranges, points, minutes = plan.ranges[channel], plan.inputs[channel].points, plan.outputs[channel].interval_minutes
    period = formulas.in_force(Schedule(tuple(range(len(ranges.values))), ranges.since_ms), pl.lit)
    findings = [
        replace(finding, where=finding.where & (period == number)) if ranges.since_ms else finding
        for number, bounds in enumerate(ranges.values)
        if bounds
        for finding in outside(channel, bounds)
    ]

    def add(where: pl.Expr, own_minutes: int, level: int, cause: Cause) -> None:
        findings.append(Finding(grids.carried(where, own_minutes, minutes), level, cause))

    for name in points:
        own_minutes = plan.point_minutes(name)
        if plan.points[name].bridge_minutes:
            add(pl.col(columns.estimated(name)).is_not_null(), own_minutes, 2, Cause("bridged", name))
        for column, mark in marks_in(grids.frames[own_minutes], name, plan.points[name]).items():
            add(pl.col(column), own_minutes, *mark)
    for number, check in enumerate(plan.site.checks):
        if check.per == "hour" or channel not in check.flag:
            continue
        if check.when:
            own_minutes = plan.minutes_of(plan.check_inputs(check)) or minutes
            firing = _truth(check.when, own_minutes, grids, plan) & ~_truth(check.unless, own_minutes, grids, plan)
            add(firing, own_minutes, check.drops_to, Cause("check", check.name))
            continue
        sources = {name: plan.site.sources[name].interval_minutes for name in plan.sources_behind[channel]}
        for own_minutes in sorted(set(sources.values())):
            firing = is_stale(number, [name for name in sources if sources[name] == own_minutes], grids, plan)
            add(firing, own_minutes, check.drops_to, Cause("check", check.name))
            if any(plan.points[name].kind == "counter" and plan.point_minutes(name) == own_minutes for name in points):
                after = firing.shift() & (pl.col(START).diff() == own_minutes * MINUTE_MS) & ~firing
                add(after, own_minutes, check.drops_to, Cause("catching-up", check.name))
    return findings


def is_stale(check_number: int, sources: list[str], grids: Grids, plan: Plan) -> pl.Expr:
    """Tells where a stale check fires for any of the sources, which share an interval."""
    check, minutes = plan.site.checks[check_number], plan.site.sources[sources[0]].interval_minutes
    frozen = pl.any_horizontal(columns.frozen(check_number, source) for source in sources).fill_null(False)
    own_minutes = plan.minutes_of(plan.check_inputs(check)) or minutes
    exempt = _truth(check.unless, own_minutes, grids, plan)
    if own_minutes != minutes:  # exempt only if all the overlapping intervals are
        exempt = grids.carried(exempt, own_minutes, minutes) & ~grids.carried(~exempt, own_minutes, minutes)
    return frozen & ~exempt


def _truth(text: str | None, minutes: int, grids: Grids, plan: Plan) -> pl.Expr:
    if not text:
        return pl.lit(False)
    return formulas.truth_of(text, terms_of(plan.resolve(text), plan), minutes / 60, grids.frames[minutes])
