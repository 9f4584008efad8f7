"""Records the origins of a result's intervals. Each day stands alone, however time was cut into pieces."""

from bisect import bisect_left
from collections.abc import Iterable
from datetime import date

import polars as pl

from dgmon.analysis.totals.channels import counters_of, drivers, rests_on_counter, summed
from dgmon.core.origins import CONTRADICTED, ENTERED, MEASURED, OPEN, DayOrigins, Entries
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns, overlay
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.intervals import Intervals

_EDGE_MINUTES = 10  # beside a gap, this much is kept apart from the rest of its hour, for a line to start from
_SOUND_READINGS = ("below-range", "above-range", "bridged", "check", "catching-up", "rejected")
_START, _STATE = pl.col(START), pl.col("state")
_NEVER = pl.Series(START, dtype=pl.Int64)


def origins_of(result: Result, days: Iterable[date]) -> dict[date, DayOrigins]:
    """Gives the origins of each of the days, which are in order. The result must hold all their records."""
    plan = result.plan
    spans = {day: plan.zone.days_span(day, day) for day in days}
    if not spans:
        return {}
    sums = {name: _entries(name, result, list(spans.values())) for name in summed(plan) if name in plan.site.channels}
    hours = _grid(spans.values(), HOUR_MS).join(result.hours.frame, on=START, how="left", maintain_order="left")
    good = {
        name: hours.select(pl.when(pl.col(columns.level(name)) == 3).then(name)).to_series().to_list()
        for name in drivers(plan)
        if name not in sums
    }
    flagged = {name: set(_flagged_hours(name, result)) for name in summed(plan) if name not in sums}
    starts_ms = hours[START].to_list()
    return {
        day: DayOrigins(
            span.start_ms,
            {name: entries[place] for name, entries in sums.items()},
            {name: values[_rows(starts_ms, span)] for name, values in good.items()},
            {
                name: [hour for hour, at_ms in enumerate(starts_ms[_rows(starts_ms, span)]) if at_ms in hours_ms]
                for name, hours_ms in flagged.items()
            },
        )
        for place, (day, span) in enumerate(spans.items())
    }


def _grid(days: Iterable[Span], step_ms: int) -> pl.DataFrame:
    bounds = pl.DataFrame([(day.start_ms, day.end_ms) for day in days], ["day", "end"], orient="row")
    return bounds.select("day", pl.int_ranges("day", "end", step_ms).alias(START)).explode(START)


def _rows(starts_ms: list[int], span: Span) -> slice:
    return slice(bisect_left(starts_ms, span.start_ms), bisect_left(starts_ms, span.end_ms))


def _entries(channel: str, result: Result, days: list[Span]) -> list[Entries]:
    counters, group = counters_of(channel, result.plan), _group_of(channel, result)
    frame = _intervals(channel, counters, result, _grid(days, group.interval_ms))
    ends_run = _ends_run(counters, group.minutes, result)
    runs = (
        frame.group_by(ends_run.shift(fill_value=False).cum_sum().alias("run").set_sorted(), maintain_order=True)
        .agg(_START.first(), _STATE.first(), pl.sum("amount"), pl.len(), *map(pl.last, map(columns.reading, counters)))
        # A counter's amounts keep more decimals than are shown, so that a year of them still adds up to its advance.
        .with_columns(pl.col("amount").round(9 if counters else DECIMALS) + 0.0, minutes=pl.col("len") * group.minutes)
        .to_dict(as_series=False)
    )
    return [
        Entries(
            runs["minutes"][rows],
            "".join(runs["state"][rows]),
            runs["amount"][rows],
            {name: runs[columns.reading(name)][rows] for name in counters},
        )
        for rows in (_rows(runs[START], day) for day in days)
    ]


def _group_of(channel: str, result: Result) -> Intervals:
    return next(group for group in result.intervals if channel in group.findings)


def _intervals(channel: str, counters: list[str], result: Result, grid: pl.DataFrame) -> pl.DataFrame:
    """Every interval's state and amount, and the good readings at its end."""
    plan, group = result.plan, _group_of(channel, result)
    own = group.frame.select(START, value=channel, level=columns.level(channel))
    frame = grid.join(own, on=START, how="left", maintain_order="left")
    entered, doubted, frozen, contradicted = _marks(channel, result)
    has_value = pl.col("value").is_not_null()
    flagged = _floor(HOUR_MS, result).is_in(_flagged_hours(channel, result).implode()) & has_value
    is_good = (pl.col("level") == 3).fill_null(False)
    frame = frame.with_columns(
        state=pl.when(is_good & entered)
        .then(pl.lit(ENTERED))
        .when(is_good & ~flagged)
        .then(pl.lit(MEASURED))
        .when((contradicted | flagged) & ~frozen)  # what a frozen logger repeats says nothing against its meter
        .then(pl.lit(CONTRADICTED))
        .otherwise(pl.lit(OPEN))
    )
    has_amount = _STATE.is_in([MEASURED, ENTERED])
    if not counters and rests_on_counter(channel, plan):
        has_amount |= (_STATE == OPEN) & _START.is_in(_above_range(channel, group).implode())
    frame = frame.with_columns(amount=pl.when(has_amount).then("value").otherwise(0.0))
    for name in counters:
        minutes, reading = plan.site.sources[plan.source_of[name]].interval_minutes, columns.reading(name)
        source = next(other for other in result.intervals if other.minutes == minutes).frame
        if columns.passed_over(name) in source:
            source = source.filter(~pl.col(columns.passed_over(name)).fill_null(False))
        at_end = source.select(_START - (group.minutes - minutes) * MINUTE_MS, reading)
        frame = frame.join(at_end, on=START, how="left", maintain_order="left")
    return frame.with_columns(pl.when(~doubted).then(columns.reading(name)) for name in counters)


def _above_range(channel: str, group: Intervals) -> pl.Series:
    """The intervals whose value may be a frozen counter's catching up, unless an analyst has thrown it out."""
    above, rejected = (
        pl.any_horizontal(False, *(finding.where for finding in group.findings[channel] if finding.cause.code == code))
        for code in ("above-range", "rejected")
    )
    return group.frame.filter(above & ~rejected.fill_null(False))[START]


def _flagged_hours(channel: str, result: Result) -> pl.Series:
    checks = [finding.where for finding in result.hours.findings[channel] if finding.cause.code == "check"]
    return result.hours.frame.filter(pl.any_horizontal(False, *checks))[START]


def _floor(step_ms: int, result: Result) -> pl.Expr:
    return _START - (_START - result.plan.zone.phase_ms) % step_ms


def _marks(channel: str, result: Result) -> list[pl.Expr]:
    """Whether an interval is entered, ends in a doubtful reading, is frozen or catching up, and is contradicted."""
    plan, found = result.plan, []
    stale_names = {check.name for check in plan.site.checks if check.stale}
    for name in plan.lineage(channel):
        group = _group_of(name, result)
        findings = group.findings[name]
        repeats = [
            finding.where for finding in findings if finding.cause.code == "check" and finding.cause.name in stale_names
        ]
        conditions = (
            [overlay.acts(name, "change")] if overlay.is_corrected(group.frame, name) else [],
            [*repeats, *(finding.where for finding in findings if finding.cause.code not in _SOUND_READINGS)],
            [*repeats, *(finding.where for finding in findings if finding.cause.code == "catching-up")],
            [
                finding.where
                for finding in findings
                if finding.cause.code == "check" and finding.cause.name not in stale_names
            ],
        )
        start = _floor(_group_of(channel, result).interval_ms, result)
        found.append(
            [
                group.frame.select(start.filter(pl.any_horizontal(some))).to_series() if some else _NEVER
                for some in conditions
            ]
        )
    return [_START.is_in(pl.concat(starts).implode()) for starts in zip(*found, strict=True)]


def _ends_run(counters: list[str], minutes: int, result: Result) -> pl.Expr:
    """True after the intervals at which something happens that a register delta or an estimate needs to know."""
    hour, is_open = _floor(HOUR_MS, result), _STATE.is_in([OPEN, CONTRADICTED])
    edge, day = max(_EDGE_MINUTES // minutes, 1), pl.col("day")
    ends = (hour != hour.shift(-1)).fill_null(True) | (_STATE.shift(-1) != _STATE)
    cuts = [
        ends,
        (~is_open & is_open.shift(-1) & (day == day.shift(-1))).shift(-edge) & (day == day.shift(-edge)),
        (is_open & ~is_open.shift(-1)).shift(edge) & (day == day.shift(edge)),
    ]
    readings = {name: pl.col(columns.reading(name)) for name in counters}
    if readings:
        cuts.append((_STATE == OPEN) & pl.all_horizontal(value.is_not_null() for value in readings.values()))
    for name, reading in readings.items():
        read_in = pl.when(reading.is_not_null()).then(hour)
        has_before = read_in.shift().forward_fill().eq_missing(hour)
        has_after = read_in.shift(-1).backward_fill().eq_missing(hour)
        before, after = reading.shift().forward_fill(), reading.shift(-1).backward_fill()
        at_next_end = pl.when(ends).then(reading.forward_fill()).backward_fill()
        is_repeat = (reading == reading.shift()) & (day == day.shift())
        # Where it stops moving, since that may turn out to be the start of a frozen stretch.
        cuts.append((reading == at_next_end) & ~is_repeat.fill_null(False))
        cuts.append(reading.is_not_null() & (~has_after | (~has_before & (_STATE != MEASURED))))
        if not result.plan.points[name].signed:
            cuts.append((has_before & (reading < before)) | (has_after & (after < reading)))
    return pl.any_horizontal(cuts).fill_null(False)
