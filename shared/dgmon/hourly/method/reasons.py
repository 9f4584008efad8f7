"""Gives every value below level 3 its reasons, as episodes."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from dgmon.core.flags import Cause, Episode, clipped, joined
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import Accounts
from dgmon.hourly.method import columns, overlay
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.hours import Hours
from dgmon.hourly.method.intervals import Finding, Intervals
from dgmon.hourly.records import point_column
from dgmon.hourly.site.channels import EFFICIENCIES
from dgmon.hourly.site.plan import Plan


def episodes(groups: list[Intervals], hours: Hours, span: Span, plan: Plan) -> list[Episode]:
    found = [episode for group in groups for episode in _of_intervals(group, span, plan)]
    return joined(clipped([*found, *_of_hours(hours, plan)], span.start_ms, span.end_ms))


def _found(frame: pl.DataFrame, findings: list[Finding], step_ms: int) -> Iterator[tuple[int, int, int, Cause]]:
    """The start, end, level and cause of each stretch of consecutive rows in which a finding holds."""
    marks = frame.lazy().select(START, *(one.where.alias(str(place)) for place, one in enumerate(findings))).collect()
    for place, finding in enumerate(findings):
        if (starts := marks[START].filter(marks[str(place)])).len():
            firsts = starts.filter((starts.diff() != step_ms).fill_null(True))
            lasts = starts.filter((starts.diff(-1) != -step_ms).fill_null(True))
            for first_ms, last_ms in zip(firsts, lasts, strict=True):
                yield first_ms, last_ms + step_ms, finding.level, finding.cause


def _of_intervals(group: Intervals, span: Span, plan: Plan) -> Iterator[Episode]:
    frame, step_ms = group.frame, group.interval_ms
    holes = [(*hole, 0, Cause("no-record")) for hole in gaps_between(frame[START], step_ms, span).rows()]
    for channel in group.findings:
        found = [*holes, *_found(frame, list(_interval_findings(channel, group, plan)), step_ms)]
        for origin in _with_ancestors(channel, plan):
            for point in plan.inputs[origin].points:
                if plan.points[point].kind == "counter":
                    found += _breaks(point, _is_empty(channel, origin, frame), group)
        yield from (Episode(channel, *one, "interval") for one in found)


def _deleted(origin: str, frame: pl.DataFrame) -> pl.Expr:
    """Whether a correction took away a value that was there."""
    if not overlay.is_corrected(frame, origin):
        return pl.lit(False)
    return overlay.acts(origin, "delete") & pl.col(columns.corrected(origin))


def _is_empty(channel: str, origin: str, frame: pl.DataFrame) -> pl.Expr:
    return pl.col(channel).is_null() & pl.col(origin).is_null() & ~_deleted(origin, frame)


def _interval_findings(channel: str, group: Intervals, plan: Plan) -> Iterator[Finding]:
    """The channel's own, and those of the channels that it is calculated from."""
    for origin in _with_ancestors(channel, plan):
        inherited, inputs = "" if origin == channel else origin, plan.inputs[origin]
        for finding in group.findings[origin]:
            # A correction on the way here stops a reason from coming through.
            passes = pl.col(columns.level(channel)).is_between(1, finding.level)
            yield Finding(finding.where & passes, finding.level, finding.cause._replace(origin=inherited))
        yield Finding(pl.col(channel).is_null() & _deleted(origin, group.frame), 0, Cause("deleted", origin=inherited))
        is_empty = _is_empty(channel, origin, group.frame)
        for point in inputs.points:
            lacks = is_empty & pl.col(point_column(point)).is_null()
            has_record = pl.col(columns.has_record(plan.source_of[point])).is_not_null()
            yield Finding(lacks & ~has_record, 0, Cause("no-record"))
            if plan.points[point].kind == "counter":
                is_read = pl.col(columns.reading(point)).is_not_null()
                yield Finding(
                    lacks & is_read & pl.col(columns.before(point)).is_null(), 0, Cause("counter-first", point)
                )
                lacks &= ~is_read
            yield Finding(lacks & has_record, 0, Cause("blank", point))
        present = [pl.col(name).is_not_null() for name in (*map(point_column, inputs.points), *inputs.channels)]
        yield Finding(pl.all_horizontal(is_empty, *present), 0, Cause("undefined", origin=inherited))


def _with_ancestors(channel: str, plan: Plan) -> list[str]:
    found = [channel]
    for name in found:
        found += [other for other in plan.inputs[name].channels if other not in found]
    return found


def gaps_between(starts: pl.Series, step_ms: int, span: Span) -> pl.DataFrame:
    """The start and `end_ms` of each stretch that none of the sorted intervals covers."""
    ends_before = pl.concat([pl.Series([span.start_ms]), starts + step_ms])
    starts_after = pl.concat([starts, pl.Series([span.end_ms])])
    return pl.DataFrame({START: ends_before, "end_ms": starts_after}).filter(pl.col(START) < pl.col("end_ms"))


def _breaks(point: str, is_empty: pl.Expr, group: Intervals) -> Iterator[tuple[int, int, int, Cause]]:
    """Where a counter's reading gives no value, although there was an earlier one."""
    reading, before = pl.col(columns.reading(point)), pl.col(columns.before(point))
    follows = (pl.col(START).diff() == group.interval_ms) & reading.shift().is_not_null()
    numbers = [one.round(DECIMALS) for one in (before, reading, (reading - before).abs().alias("amount"))]
    breaks = group.frame.select(
        START, follows.alias("follows"), *numbers, lacks=is_empty & pl.col(point_column(point)).is_null()
    )
    for start_ms, is_next, old, new, amount, _ in breaks.filter("lacks").drop_nulls().rows():
        code = "counter-fell" if is_next else "counter-gap" if new >= old else "counter-fell-in-gap"
        yield start_ms, start_ms + group.interval_ms, 0, Cause(code, point, (old, new), amount)


def _of_hours(hours: Hours, plan: Plan) -> Iterator[Episode]:
    for channel, output in plan.outputs.items():
        findings, has_value = [*hours.findings[channel]], pl.col(channel).is_not_null()
        findings += [
            Finding(pl.col(columns.level(other)) == level, level, Cause("low-input", other, (level,)))
            for other in output.calculated_from
            for level in (1, 2)
        ]
        findings = [replace(finding, where=finding.where & has_value) for finding in findings]
        if output.calculated_from:
            lacks_input = pl.any_horizontal(pl.col(output.calculated_from).is_null())
            findings.append(Finding(lacks_input, 0, Cause("no-input")))
            if channel in EFFICIENCIES:
                findings += _without_fuel(~lacks_input & ~has_value, plan)
        yield from (Episode(channel, *one, "hour") for one in _found(hours.frame, findings, HOUR_MS))


def _without_fuel(is_null: pl.Expr, plan: Plan) -> list[Finding]:
    if "lhv" not in (accounts := Accounts(plan)).known:
        return [Finding(is_null, 0, Cause("fuel-unknown", accounts.why_not("lhv")))]
    runs = pl.col("generator_kwh") > 0
    unfuelled = Cause("unfuelled", " and ".join(plan.fuel_channels))
    return [Finding(is_null & runs, 0, unfuelled), Finding(is_null & ~runs, 0, Cause("no-fuel"))]
