"""Gives every value below level 3 its reasons, as episodes."""

from collections.abc import Iterator

import polars as pl

from dgmon.core.flags import NO_INPUT, NO_RECORD, Episode, clipped, joined
from dgmon.core.timezones import HOUR_MS, Span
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


def _runs(frame: pl.DataFrame, reason: pl.Expr, step_ms: int) -> list[tuple[int, int, str]]:
    """The stretches of consecutive rows that have the same reason."""
    start, text = pl.col(START), pl.col("reason")
    flagged = frame.select(START, reason=reason).drop_nulls()
    if flagged.is_empty():
        return []
    run = ((start.diff() != step_ms) | (text != text.shift())).fill_null(True).cum_sum().alias("run")
    return (
        flagged.group_by(run).agg(start.first(), (start.last() + step_ms).alias("end"), text.first()).drop("run").rows()
    )


def _where(channel: str, finding: Finding, prefix: str = "") -> pl.Expr:
    return pl.when(finding.where & pl.col(channel).is_not_null()).then(pl.lit(prefix + finding.reason))


def _of_intervals(group: Intervals, span: Span, plan: Plan) -> Iterator[Episode]:
    frame, step_ms = group.frame, group.interval_ms
    holes = gaps_between(frame[START], step_ms, span).rows()
    for channel in group.findings:
        yield from (Episode(channel, start_ms, end_ms, 0, NO_RECORD, "interval") for start_ms, end_ms in holes)
        for level, reason in _interval_reasons(channel, group, plan):
            for start_ms, end_ms, text in _runs(frame, reason, step_ms):
                yield Episode(channel, start_ms, end_ms, level, text, "interval")


def _interval_reasons(channel: str, group: Intervals, plan: Plan) -> Iterator[tuple[int, pl.Expr]]:
    """The channel's own reasons, and those of the channels that it is calculated from."""
    ancestors = _with_ancestors(channel, plan)
    for origin in ancestors:
        prefix = "" if origin == channel else f"{origin}: "
        # A correction on the way here stops a reason from coming through.
        passes = pl.col(columns.level(channel))
        for finding in group.findings[origin]:
            yield finding.level, pl.when(passes <= finding.level).then(_where(channel, finding, prefix))
        is_empty = pl.col(channel).is_null() & pl.col(origin).is_null()
        if overlay.is_corrected(group.frame, origin):
            deleted = overlay.acts(origin, "delete") & pl.col(columns.corrected(origin))  # and not missing anyway
            yield 0, pl.when(is_empty & deleted).then(pl.lit(f"{prefix}deleted by a correction"))
            is_empty &= ~deleted
        for point in plan.inputs[origin].points:
            yield 0, pl.when(is_empty).then(_why_blank(point, group.interval_ms, plan))
        yield 0, pl.when(is_empty).then(_why_undefined(origin, prefix, plan))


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


def _spelled(number: pl.Expr) -> pl.Expr:
    return number.round(DECIMALS).cast(pl.String).str.strip_suffix(".0")


def _why_blank(point: str, step_ms: int, plan: Plan) -> pl.Expr:
    why = pl.when(pl.col(point_column(point)).is_not_null()).then(None)
    why = why.when(pl.col(columns.has_record(plan.source_of[point])).is_null()).then(pl.lit(NO_RECORD))  # type: ignore[assignment]
    if plan.points[point].kind != "counter":
        return why.otherwise(pl.lit(f"{point} is blank"))
    reading, before = pl.col(columns.reading(point)), pl.col(columns.before(point))
    follows = (pl.col(START).diff() == step_ms) & reading.shift().is_not_null()
    return (
        why.when(reading.is_null())
        .then(pl.lit(f"{point} is blank"))
        .when(before.is_null())
        .then(pl.lit(f"counter {point} has no earlier reading"))
        .when(follows)
        .then(pl.format(f"counter {point} fell from {{}} to {{}}", _spelled(before), _spelled(reading)))
        .when(reading >= before)
        .then(pl.format(f"counter {point} advanced by {{}} across a gap, not counted", _spelled(reading - before)))
        .otherwise(pl.format(f"counter {point} fell by {{}} across a gap", _spelled(before - reading)))
    )


def _why_undefined(channel: str, prefix: str, plan: Plan) -> pl.Expr:
    inputs = plan.inputs[channel]
    present = [pl.col(name).is_not_null() for name in (*map(point_column, inputs.points), *inputs.channels)]
    reason = f"{prefix}the formula divides by zero, or gives no real number"
    return pl.when(pl.col(channel).is_null(), *present).then(pl.lit(reason))


def _of_hours(hours: Hours, plan: Plan) -> Iterator[Episode]:
    for channel, output in plan.outputs.items():
        reasons = [(finding.level, _where(channel, finding)) for finding in hours.findings[channel]]
        for other in output.calculated_from:
            for level in (1, 2):
                lowers = Finding(pl.col(columns.level(other)) == level, level, f"{other} is at level {level}")
                reasons.append((level, _where(channel, lowers)))
        if output.calculated_from:
            why = pl.when(pl.any_horizontal(pl.col(output.calculated_from).is_null())).then(pl.lit(NO_INPUT))
            if channel in EFFICIENCIES:
                why = why.when(pl.col(channel).is_null()).then(pl.lit("no fuel was burned"))  # type: ignore[assignment]
            reasons.append((0, why))
        for level, reason in reasons:
            for start_ms, end_ms, text in _runs(hours.frame, reason, HOUR_MS):
                yield Episode(channel, start_ms, end_ms, level, text, "hour")
