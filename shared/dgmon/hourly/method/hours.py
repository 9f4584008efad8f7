"""Interval values to hours, by the site's policy; then the hourly checks and the calculated channels."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl

from dgmon.core.catalogue import DISCHARGE, LOAD, LOAD_PEAK, SUM_OF_PEAKS, bare_name, equipment_of
from dgmon.core.flags import Cause
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import EFFICIENCY_INPUTS, Accounts, Amount, Amounts, Arithmetic, sides_mbtu
from dgmon.hourly.method import columns, formulas, overlay
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import rounded
from dgmon.hourly.method.grids import Grids, side_by_side
from dgmon.hourly.method.intervals import Finding, Intervals, level_of, outside
from dgmon.hourly.site.plan import Output, Plan

EXPRESSIONS = Arithmetic(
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
    grids = Grids({group.minutes: group.frame for group in groups}, plan.zone)
    for by_hour in (*(_by_hour(group, plan) for group in groups), *_peaks(grids, plan)):
        frame = frame.join(by_hour, on=START, how="left", maintain_order="left")
    frame = frame.with_columns(
        pl.col([columns.count(name) for name in plan.channels]).fill_null(0),
        *(
            (pl.col(column).fill_null(False) if column in frame else pl.lit(False)).alias(column)
            for name in plan.channels
            for column in (columns.corrected(name), _accepted(name))
        ),
    )
    calculated = {name: output for name, output in plan.outputs.items() if output.calculated_from}
    # The site's load can depend on an hour meter's level, and that on a check that names the load. So the calculated
    # channels come first from the levels before the hourly checks, and then from those after.
    findings = {name: [_too_few(name, plan)] for name in plan.channels}
    frame = _with_calculated(frame, findings, plan)
    findings = {name: [*findings.get(name, ()), *_findings(name, frame, plan)] for name in plan.outputs}
    if any(check.per == "hour" for check in plan.site.checks):
        frame = _with_calculated(frame, findings, plan)
    frame = frame.with_columns(
        level_of(name, findings[name], [pl.col(columns.level(other)) for other in output.calculated_from]).alias(
            columns.level(name)
        )
        for name, output in calculated.items()
    )
    return Hours(frame, findings)


def _with_calculated(frame: pl.DataFrame, findings: dict[str, list[Finding]], plan: Plan) -> pl.DataFrame:
    """Adds the levels of the site's own channels, and the values of the calculated ones."""
    frame = frame.with_columns(
        level_of(name, findings[name], [pl.col(_lowest(name))]).alias(columns.level(name)) for name in plan.channels
    )
    return frame.with_columns(
        column for name, output in plan.outputs.items() if output.calculated_from for column in _calculated(name, plan)
    )


def hour_of(plan: Plan) -> pl.Expr:
    return pl.col(START) - (pl.col(START) - plan.zone.phase_ms) % HOUR_MS


def _peak(channel: str) -> str:
    """The highest mean power in one of the hour's intervals."""
    return f"peak:{channel}"


def _peaks(grids: Grids, plan: Plan) -> Iterator[pl.DataFrame]:
    """The hourly peaks that only the intervals can give: of the site's load, and of the battery's discharge."""
    calculated_from = {name: output.calculated_from for name, output in plan.outputs.items()}
    if inputs := calculated_from.get(LOAD_PEAK):
        frame, kw = powers(inputs, grids, plan)
        read = {name: Amount(kw[name], kw[name], 1, 3) for name in inputs}
        yield _highest(frame, Accounts(plan).derive(read, EXPRESSIONS)["site_load"].measured, LOAD_PEAK, plan)
    if DISCHARGE in calculated_from.get(SUM_OF_PEAKS, ()):
        frame, kw = powers([DISCHARGE], grids, plan)
        yield _highest(frame, kw[DISCHARGE], DISCHARGE, plan)


def shared_minutes(channels: Sequence[str], plan: Plan) -> int:
    return math.lcm(*(plan.minutes[name] for name in channels))


def powers(
    energies: Sequence[str], grids: Grids, plan: Plan, minutes: int = 0
) -> tuple[pl.DataFrame, dict[str, pl.Expr]]:
    """The energies and their levels on one interval, by default the shortest they share, and each as a mean in kW."""
    minutes = minutes or shared_minutes(energies, plan)
    rules: dict[int, dict[str, str]] = defaultdict(dict)
    for name in energies:
        rules[plan.minutes[name]] |= {name: "sum", columns.level(name): "min"}
    frames = [
        grids.frames[own].select(START, *rule) if own == minutes else grids.coarsened(rule, own, minutes)
        for own, rule in rules.items()
    ]
    frame = side_by_side(frames).with_columns(level=pl.min_horizontal(map(columns.level, energies)))
    return frame, {name: pl.col(name) * 60 / minutes for name in energies}


def _highest(frame: pl.DataFrame, kw: pl.Expr, channel: str, plan: Plan) -> pl.DataFrame:
    good = pl.col("kw").filter(pl.col("level") >= _good_from(plan)).max()
    by_hour = frame.select(hour_of(plan), "level", kw=kw).group_by(START)
    return by_hour.agg(good.fill_null(pl.max("kw")).alias(_peak(channel)))


def _good_from(plan: Plan) -> int:
    """The lowest level of the intervals that an hour uses, if it has enough of them."""
    return 2 if plan.site.quality.policy == "threshold" else 1


def _needed(output: Output, plan: Plan) -> int:
    quality = plan.site.quality
    share = quality.share if quality.policy == "threshold" else 1
    return max(math.ceil(round(share * output.intervals_per_hour, 9)), 1)


def _by_hour(group: Intervals, plan: Plan) -> pl.DataFrame:
    good_from = _good_from(plan)
    prepared, parts, chosen = [hour_of(plan)], [], []
    for name in (name for name in group.findings if name in plan.channels):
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


def amounts_of(accounts: Accounts) -> Amounts:
    """Give the accounts' quantities as expressions over a frame of hours. `level` needs the channels' levels."""
    return accounts.derive({name: amount_of(name, accounts.plan) for name in accounts.channels}, EXPRESSIONS)


def amount_of(channel: str, plan: Plan) -> Amount:
    return Amount.of(pl.col(channel), _share(channel, plan), pl.col(columns.level(channel)))


def _share(channel: str, plan: Plan) -> pl.Expr:
    return pl.col(columns.count(channel)) / plan.outputs[channel].intervals_per_hour


def _calculated(name: str, plan: Plan) -> list[pl.Expr]:
    output = plan.outputs[name]
    if name == LOAD:
        value = amounts_of(Accounts(plan))["site_load"].measured
    elif name == LOAD_PEAK:
        value = pl.col(_peak(name))
    elif name == SUM_OF_PEAKS:
        peaks = (_peak(channel) if channel == DISCHARGE else channel for channel in output.calculated_from)
        value = pl.sum_horizontal(peaks, ignore_nulls=False)
    else:
        value = _efficiency_pct(name, plan)
    shares = (_share(channel, plan) for channel in output.calculated_from)
    fewest = (pl.min_horizontal(shares) * output.intervals_per_hour).round().clip(1)
    count = pl.when(value.is_not_null()).then(fewest).otherwise(0).cast(pl.Int32)
    corrected = pl.any_horizontal(map(columns.corrected, output.calculated_from))
    return [rounded(value).alias(name), count.alias(columns.count(name)), corrected.alias(columns.corrected(name))]


def _efficiency_pct(name: str, plan: Plan) -> pl.Expr:
    accounts, inputs = Accounts(plan, equipment=equipment_of(name)), EFFICIENCY_INPUTS[bare_name(name)]
    if not accounts.known.issuperset(inputs):
        return pl.lit(None, pl.Float64)
    made_mbtu, fuel_mbtu = sides_mbtu(amounts_of(accounts), inputs)
    return pl.when(fuel_mbtu != 0).then(100 * made_mbtu / fuel_mbtu)


def _too_few(name: str, plan: Plan) -> Finding:
    output = plan.outputs[name]
    too_few = Cause("too-few", numbers=(_needed(output, plan), output.intervals_per_hour))
    return Finding(pl.col(_short(name)), 1, Cause("incomplete") if plan.site.quality.policy == "strict" else too_few)


def _findings(name: str, frame: pl.DataFrame, plan: Plan) -> list[Finding]:
    """Of an efficiency's limits, and of the site's hourly checks."""
    output, findings = plan.outputs[name], []
    if not output.hourly:
        findings += outside(name, getattr(plan.site.efficiency_limits, bare_name(name)))
    if not (checks := [check for check in plan.site.checks if check.per == "hour" and name in check.flag]):
        return findings
    terms = {channel: pl.col(channel) for channel in plan.outputs}
    terms |= {constant: formulas.number_in_force(schedule) for constant, schedule in plan.constants.items()}
    for check in checks:
        if check.when:
            fires = formulas.truth_of(check.when, terms, hours=1, frame=frame)
            if check.unless:
                fires &= ~formulas.truth_of(check.unless, terms, hours=1, frame=frame)
            if not output.calculated_from:
                fires &= ~pl.col(_accepted(name))
            findings.append(Finding(fires, check.drops_to, Cause("check", check.name)))
    return findings
