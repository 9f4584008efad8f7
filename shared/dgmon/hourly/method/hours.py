"""Interval values to hours, by the site's policy; then the hourly checks and the calculated channels."""

import math
from dataclasses import dataclass

import polars as pl

from dgmon.core.catalogue import EFFICIENCIES
from dgmon.core.flags import Cause
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import EFFICIENCY_INPUTS, Accounts, Amount, Amounts, Arithmetic, sides_mbtu
from dgmon.hourly.method import columns, formulas, overlay
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import rounded
from dgmon.hourly.method.intervals import Finding, Intervals, level_of, outside
from dgmon.hourly.site.plan import Output, Plan

_EXPRESSIONS = Arithmetic(
    pl.min_horizontal, lambda holds, then, other: pl.when(holds).then(then).otherwise(other), formulas.number_in_force
)


@dataclass(frozen=True)
class Hours:
    """A row for every hour of a span, with each channel's value, level and count of intervals."""

    frame: pl.DataFrame
    findings: dict[str, list[Finding]]


def _short(channel: str) -> str:
    """True where the hour has too few intervals for the site's policy."""
    return f"short:{channel}"


def _accepted(channel: str) -> str:
    """True where corrections accept or change every interval of the hour, so that no hourly check applies."""
    return f"accepted:{channel}"


def _lowest(channel: str) -> str:
    """The lowest level among the intervals that the hour uses."""
    return f"lowest:{channel}"


def hourly_values(groups: list[Intervals], span: Span, plan: Plan) -> Hours:
    frame = pl.int_range(span.start_ms, span.end_ms, HOUR_MS, eager=True).alias(START).to_frame()
    for group in groups:
        frame = frame.join(_by_hour(group, plan), on=START, how="left", maintain_order="left")
    frame = frame.with_columns(
        pl.col([columns.count(name) for name in plan.site.channels]).fill_null(0),
        *(
            (pl.col(column).fill_null(False) if column in frame else pl.lit(False)).alias(column)
            for name in plan.site.channels
            for column in (columns.corrected(name), _accepted(name))
        ),
    )
    calculated = {name: output for name, output in plan.outputs.items() if output.calculated_from}
    frame = frame.with_columns(column for name in calculated for column in _calculated(name, plan))
    findings = {name: _findings(name, frame, plan) for name in plan.outputs}
    frame = frame.with_columns(
        level_of(name, findings[name], [pl.col(_lowest(name))]).alias(columns.level(name))
        for name in plan.site.channels
    )
    frame = frame.with_columns(
        level_of(name, findings[name], [pl.col(columns.level(other)) for other in output.calculated_from]).alias(
            columns.level(name)
        )
        for name, output in calculated.items()
    )
    return Hours(frame, findings)


def _needed(output: Output, plan: Plan) -> int:
    quality = plan.site.quality
    share = quality.share if quality.policy == "threshold" else 1
    return max(math.ceil(round(share * output.intervals_per_hour, 9)), 1)


def _by_hour(group: Intervals, plan: Plan) -> pl.DataFrame:
    start = pl.col(START)
    hour = start - (start - plan.zone.phase_ms) % HOUR_MS
    good_from = 2 if plan.site.quality.policy == "threshold" else 1
    prepared, parts, chosen = [hour], [], []
    for name in group.findings:
        output, level = plan.outputs[name], pl.col(columns.level(name))
        prepared += [
            pl.col(name).alias(f"all:{name}"),
            pl.when(level >= good_from).then(name).alias(f"good:{name}"),
            pl.when(level >= good_from).then(level).alias(_lowest(name)),
        ]
        for which in (f"all:{name}", f"good:{name}"):
            combine = {"max": pl.max, "min": pl.min}.get(str(output.hourly), pl.sum)
            parts += [combine(which), pl.count(which).alias(f"count:{which}")]
        parts.append(pl.min(_lowest(name)))
        enough = pl.col(f"count:good:{name}") >= _needed(output, plan)
        count = pl.when(enough).then(f"count:good:{name}").otherwise(f"count:all:{name}")
        # The order of adding leaves noise in the last bits, which must not decide how a half is rounded.
        value = pl.when(enough).then(f"good:{name}").otherwise(f"all:{name}").round(9)
        value = value / count if output.hourly == "mean" else value
        chosen += [
            pl.when(count > 0).then(rounded(value)).alias(name),
            count.cast(pl.Int32).alias(columns.count(name)),
            (~enough).alias(_short(name)),
            pl.col(_lowest(name)),
        ]
        if columns.corrected(name) in group.frame:
            prepared.append(pl.col(columns.corrected(name)))
            parts.append(pl.col(columns.corrected(name)).any())
            chosen.append(pl.col(columns.corrected(name)))
        if overlay.is_corrected(group.frame, name):
            prepared.append(overlay.acts(name, "accept", "change").alias(_accepted(name)))
            parts.append(pl.col(_accepted(name)).sum() == output.intervals_per_hour)
            chosen.append(pl.col(_accepted(name)))
    return group.frame.select(prepared).group_by(pl.col(START).set_sorted()).agg(parts).select(START, *chosen)


def amounts_of(plan: Plan) -> Amounts:
    """Give the accounts' quantities as expressions over a frame of hours. `level` needs the channels' levels."""
    accounts = Accounts(plan)
    read = {
        name: Amount.of(pl.col(name), _share(name, plan), pl.col(columns.level(name))) for name in accounts.channels
    }
    return accounts.derive(read, _EXPRESSIONS)


def _share(channel: str, plan: Plan) -> pl.Expr:
    return pl.col(columns.count(channel)) / plan.outputs[channel].intervals_per_hour


def _calculated(name: str, plan: Plan) -> list[pl.Expr]:
    output = plan.outputs[name]
    if name in EFFICIENCIES:
        value = pl.lit(None, pl.Float64)
        if "lhv" in (amounts := amounts_of(plan)):
            made_mbtu, fuel_mbtu = sides_mbtu(amounts, EFFICIENCY_INPUTS[name])
            value = pl.when(fuel_mbtu != 0).then(100 * made_mbtu / fuel_mbtu)
    else:
        value = pl.sum_horizontal(output.calculated_from, ignore_nulls=False)
    shares = (_share(channel, plan) for channel in output.calculated_from)
    fewest = (pl.min_horizontal(shares) * output.intervals_per_hour).round().clip(1)
    count = pl.when(value.is_not_null()).then(fewest).otherwise(0).cast(pl.Int32)
    corrected = pl.any_horizontal(map(columns.corrected, output.calculated_from))
    return [rounded(value).alias(name), count.alias(columns.count(name)), corrected.alias(columns.corrected(name))]


def _findings(name: str, frame: pl.DataFrame, plan: Plan) -> list[Finding]:
    output, findings = plan.outputs[name], []
    if name in EFFICIENCIES:
        findings += outside(name, getattr(plan.site.efficiency_limits, name))
    elif not output.calculated_from:
        strict = plan.site.quality.policy == "strict"
        too_few = Cause("too-few", numbers=(_needed(output, plan), output.intervals_per_hour))
        findings.append(Finding(pl.col(_short(name)), 1, Cause("incomplete") if strict else too_few))
    terms = {channel: pl.col(channel) for channel in plan.outputs}
    terms |= {constant: formulas.number_in_force(schedule) for constant, schedule in plan.constants.items()}
    for check in plan.site.checks:
        if check.per == "hour" and check.when and name in check.flag:
            fires = formulas.truth_of(check.when, terms, hours=1, frame=frame)
            if check.unless:
                fires &= ~formulas.truth_of(check.unless, terms, hours=1, frame=frame)
            if not output.calculated_from:
                fires &= ~pl.col(_accepted(name))
            findings.append(Finding(fires, check.drops_to, Cause("check", check.name)))
    return findings
