"""Channels' values and levels in each interval: formulas, corrections, ranges and checks.

A fault is found apart from acting on it. The same findings lower the levels and give the reasons, so the two agree.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.flags import Cause
from dgmon.core.timezones import ALWAYS, DAY_MS, HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns, formulas, overlay
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.grids import Grids, side_by_side
from dgmon.hourly.method.night import output_at_night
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
    """Calculates every channel and part, on the least common multiple of its inputs' intervals."""
    checked = [plan.check_inputs(check) for check in plan.site.checks if check.per != "hour"]
    lengths = {
        *plan.minutes.values(),
        *map(plan.point_minutes, plan.points),
        *filter(None, map(plan.minutes_of, checked)),
    }
    frames = {minutes: _first_frame(by_source, minutes, plan, corrections, span) for minutes in sorted(lengths)}
    grids = Grids(frames, plan.zone)
    for minutes, names in _in_rounds(plan):
        frame = _with_inputs([plan.inputs[name] for name in names], minutes, grids, plan)
        for name in names:
            frame = _with_value(frame, name, plan)
        frames[minutes] = frame
    for inputs in checked:
        if minutes := plan.minutes_of(inputs):
            frames[minutes] = _with_inputs([inputs], minutes, grids, plan)
    findings = {}
    for name in plan.order:
        findings[name], levels = _levels(name, grids, plan)
        frames[plan.minutes[name]] = frames[plan.minutes[name]].with_columns(levels)
    return [
        Intervals(minutes, frame, {name: findings[name] for name in plan.order if plan.minutes[name] == minutes})
        for minutes, frame in frames.items()
    ]


def _first_frame(
    by_source: Mapping[str, pl.DataFrame], minutes: int, plan: Plan, corrections: Sequence[Correction], span: Span
) -> pl.DataFrame:
    """The points and the corrections on one interval."""
    own = [frame for name, frame in by_source.items() if plan.site.sources[name].interval_minutes == minutes]
    channels = [name for name in plan.channels if plan.minutes[name] == minutes]
    starts = pl.Series(START, dtype=pl.Int64)
    if any(plan.service(name) != ALWAYS for name in channels):
        # A unit that is out of service is zero whenever the site logs anything, though its own logger may not exist.
        logged, hour = pl.concat(frame[START] for frame in by_source.values()), pl.col(START)
        hours = (logged - (logged - plan.zone.phase_ms) % HOUR_MS).unique().sort().to_frame()
        starts = hours.select(pl.int_ranges(hour, hour + HOUR_MS, minutes * MINUTE_MS).explode().drop_nulls())[START]
    frame = side_by_side([*own, starts.to_frame()] if len(starts) or not own else own)
    applying = [
        replace(correction, start_ms=in_service.start_ms, end_ms=in_service.end_ms)
        for correction in corrections
        if correction.channel in channels
        and (in_service := plan.service(correction.channel).within(Span(correction.start_ms, correction.end_ms)))
    ]
    # Output at night is judged by the corrected values of its whole day.
    reach = Span(span.start_ms - DAY_MS, span.end_ms + DAY_MS) if plan.dark_at_night else span
    return overlay.with_corrections(frame, applying, reach, minutes * MINUTE_MS)


def _in_rounds(plan: Plan) -> list[tuple[int, list[str]]]:
    """Groups the channels by interval, so that each group's inputs are calculated before it.

    A formula draws on intervals that divide its own, so the shortest go first. Only a channel whose formula changes
    draws on longer ones, and so begins another round.
    """
    round_of: dict[str, int] = {}
    groups: dict[tuple[int, int], list[str]] = defaultdict(list)
    for name in plan.order:
        inputs = plan.inputs[name].channels
        round_of[name] = max(
            (round_of[other] + (plan.minutes[other] > plan.minutes[name]) for other in inputs), default=0
        )
        groups[round_of[name], plan.minutes[name]].append(name)
    return [(minutes, names) for (_, minutes), names in sorted(groups.items())]


def _with_inputs(named: list[Inputs], minutes: int, grids: Grids, plan: Plan) -> pl.DataFrame:
    """The frame of one interval, with the named inputs that it still lacks brought over from other intervals."""
    frame, rules = grids.frames[minutes], defaultdict[int, dict[str, str]](dict)
    for inputs in named:
        for name in inputs.points:
            rules[plan.point_minutes(name)][point_column(name)] = (
                "mean" if plan.points[name].kind == "reading" else "sum"
            )
        for name in inputs.channels:
            rules[plan.minutes[name]][name] = str(plan.hourly_rule(name))
    brought = []
    for other, own in rules.items():
        if other != minutes and (lacking := {name: rule for name, rule in own.items() if name not in frame}):
            brought.append((grids.coarsened if other < minutes else grids.spread)(lacking, other, minutes))
            frame = frame.drop(columns.has_every_row(other), strict=False)
    return side_by_side([frame, *brought])


def _with_value(frame: pl.DataFrame, name: str, plan: Plan) -> pl.DataFrame:
    evaluated = plan.rules[name].formula, terms_of(plan.inputs[name], plan), plan.minutes[name] / 60, frame
    needs = {columns.needs(name, other): where for other, where in formulas.where_needed(*evaluated).items()}
    frame = frame.with_columns(formulas.value_of(*evaluated).alias(name), **needs)
    return overlay.corrected(frame, name) if overlay.is_corrected(frame, name) else frame


def is_needed(name: str, channel: str, grids: Grids, plan: Plan) -> pl.Expr:
    """Where the channel's formula takes a branch with this input, on the channel's intervals."""
    column = columns.needs(channel, name)
    return pl.col(column).fill_null(True) if column in grids.frames[plan.minutes[channel]] else pl.lit(True)


def bearing_on(channel: str, grids: Grids, plan: Plan) -> dict[str, pl.Expr]:
    """For the channel and all that it is calculated from: the intervals of each in which it counts for the channel."""
    lineage, masks = set(plan.lineage(channel)), defaultdict[str, list[pl.Expr]](list)
    always, bearing = {channel}, {}
    for name in (name for name in reversed(plan.order) if name in lineage):
        bearing[name] = pl.lit(True) if name in always else pl.any_horizontal(masks[name])
        for other in plan.inputs[name].channels:
            if name in always and columns.needs(name, other) not in grids.frames[plan.minutes[name]]:
                always.add(other)
            else:
                where = bearing[name] & is_needed(other, name, grids, plan)
                masks[other].append(grids.carried(where, plan.minutes[name], plan.minutes[other]))
    return bearing


def _levels(channel: str, grids: Grids, plan: Plan) -> tuple[list[Finding], list[pl.Expr]]:
    """The channel's own findings, and the columns of its level and of whether a correction touches it."""
    minutes, findings = plan.minutes[channel], _findings(channel, grids, plan)
    inherited: list[pl.Expr] = []
    touched = []
    for other in plan.inputs[channel].channels:
        level, own_minutes = pl.col(columns.level(other)), plan.minutes[other]
        needed = is_needed(other, channel, grids, plan)
        if own_minutes == minutes:
            inherited.append(pl.when(needed).then(level))
        else:
            inherited += [
                pl.when(needed, grids.carried(level == low, own_minutes, minutes)).then(low) for low in (1, 2)
            ]
        if columns.corrected(other) in grids.frames[own_minutes]:
            touched.append(needed & grids.carried(pl.col(columns.corrected(other)), own_minutes, minutes))
    if (service := plan.service(channel)) != ALWAYS:
        in_service = pl.col(START).is_between(service.start_ms, service.end_ms, closed="left")
        findings = [replace(finding, where=finding.where & in_service) for finding in findings]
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
    ranges, points, minutes = plan.ranges[channel], plan.inputs[channel].points, plan.minutes[channel]
    period = formulas.in_force(Schedule(tuple(range(len(ranges.values))), ranges.since_ms), pl.lit)
    findings = [
        replace(finding, where=finding.where & (period == number)) if ranges.since_ms else finding
        for number, bounds in enumerate(ranges.values)
        if bounds
        for finding in outside(channel, bounds)
    ]

    def add(where: pl.Expr, own_minutes: int, level: int, cause: Cause, needed: pl.Expr | bool = True) -> None:
        findings.append(Finding(grids.carried(where, own_minutes, minutes) & needed, level, cause))

    for name in points:
        own_minutes, needed = plan.point_minutes(name), is_needed(name, channel, grids, plan)
        if plan.points[name].bridge_minutes:
            add(pl.col(columns.estimated(name)).is_not_null(), own_minutes, 2, Cause("bridged", name), needed)
        for column, mark in marks_in(grids.frames[own_minutes], name, plan.points[name]).items():
            add(pl.col(column), own_minutes, *mark, needed)
    if channel in plan.dark_at_night:
        findings.append(
            Finding(pl.col(START).is_in(output_at_night(channel, grids, plan).implode()), 1, Cause("night"))
        )
    if channel in plan.eras:  # a stale check must know the counters of each of its formulas
        points = tuple(point for part in plan.eras[channel].values for point in plan.inputs[part].points)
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
