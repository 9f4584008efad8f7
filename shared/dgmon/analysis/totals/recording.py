"""Records the origins of a result's intervals. Each day stands alone, however time was cut into pieces."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import NamedTuple

import polars as pl

from dgmon.analysis.totals.channels import (
    counters_by_era,
    counters_of,
    hourly_drivers,
    recorded,
    rests_on_counter,
    summed,
)
from dgmon.core.origins import CONTRADICTED, ENTERED, MEASURED, NIGHT, OPEN, SENDERS_ESTIMATE, DayOrigins, Entries
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns, overlay
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.grids import Grids
from dgmon.hourly.method.intervals import Intervals, bearing_on

_EDGE_MINUTES = 10  # beside a gap, this much is kept apart from the rest of its hour, for a line to start from
_SOUND_READINGS = ("below-range", "above-range", "bridged", "check", "catching-up", "rejected")
_OF_POINTS = ("bridged", "status", "stepped-back")  # findings that a sum shares with one of its terms
_START, _STATE = pl.col(START), pl.col("state")
_NEVER = pl.Series(START, dtype=pl.Int64)


def origins_of(result: Result, days: Iterable[date]) -> dict[date, DayOrigins]:
    """Gives the origins of each of the days, which are in order. The result must hold all their records."""
    plan = result.plan
    spans = {day: plan.zone.days_span(day, day) for day in days}
    if not spans:
        return {}
    on_days = _OnDays(result, list(spans.values()))
    sums = {name: _entries(name, result, on_days) for name in recorded(plan)}
    hours = _grid(spans.values(), HOUR_MS).join(result.hours.frame, on=START, how="left", maintain_order="left")
    good = {
        name: hours.select(pl.when(pl.col(columns.level(name)) == 3).then(name)).to_series().to_list()
        for name in hourly_drivers(plan)
    }
    flagged = {name: set(flagged_hours(name, result)) for name in summed(plan) if name not in sums}
    flagged |= {name: set(_overruled_hours(name, result)) for name in plan.addends}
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


class _OnDays:
    """Lays columns of a result on every interval of some days. Each grid is joined once, for all its channels."""

    def __init__(self, result: Result, days: list[Span]) -> None:
        self.days, self._frames = days, {group.minutes: group.frame for group in result.intervals}
        self.grid = cache(lambda minutes: _grid(days, minutes * MINUTE_MS))
        self._rows: dict[tuple[int, int], pl.Series] = {}

    def columns(self, minutes: int, of_minutes: int, **named: pl.Expr | str) -> pl.DataFrame:
        """For each interval of `minutes`, those of the interval of `of_minutes` that ends with it."""
        frame = self._frames[of_minutes]
        if (key := (minutes, of_minutes)) not in self._rows:
            rows = frame.select(_START - (minutes - of_minutes) * MINUTE_MS).with_row_index()
            self._rows[key] = self.grid(minutes).join(rows, on=START, how="left", maintain_order="left")["index"]
        return frame.select(**named).select(pl.all().gather(self._rows[key]))


def _entries(channel: str, result: Result, on_days: _OnDays) -> list[Entries]:
    counters, group = counters_of(channel, result.plan), _group_of(channel, result)
    frame = _intervals(channel, counters, result, on_days)
    ends_run = _ends_run(channel, group.minutes, result)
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
        for rows in (_rows(runs[START], day) for day in on_days.days)
    ]


def _group_of(channel: str, result: Result) -> Intervals:
    return next(group for group in result.intervals if channel in group.findings)


def _intervals(channel: str, counters: list[str], result: Result, on_days: _OnDays) -> pl.DataFrame:
    """Every interval's state and amount, and the good readings at its end."""
    plan, group = result.plan, _group_of(channel, result)
    own = on_days.columns(group.minutes, group.minutes, value=channel, level=columns.level(channel))
    frame = on_days.grid(group.minutes).hstack(own)
    marks = _marks(channel, result)
    has_value = pl.col("value").is_not_null()
    flagged = _floor(HOUR_MS, result).is_in(flagged_hours(channel, result).implode()) & has_value
    is_good = (pl.col("level") == 3).fill_null(False)
    frame = frame.with_columns(
        state=pl.when(is_good & marks.entered)
        .then(pl.lit(ENTERED))
        .when(is_good & ~flagged)
        .then(pl.lit(MEASURED))
        .when(_START.is_in(_found(channel, group, "night").implode()))
        .then(pl.lit(NIGHT))
        .when((marks.contradicted | flagged) & ~marks.frozen)  # a frozen logger says nothing against its meter
        .then(pl.lit(CONTRADICTED))
        .when((pl.col("level") == 2) & marks.senders_estimate & ~marks.doubted_by_us)
        .then(pl.lit(SENDERS_ESTIMATE))
        .otherwise(pl.lit(OPEN))
    )
    has_amount = _STATE.is_in([MEASURED, ENTERED, SENDERS_ESTIMATE])
    if not counters and rests_on_counter(channel, plan):
        has_amount |= (_STATE == OPEN) & _START.is_in(_found(channel, group, "above-range").implode())
    frame = frame.with_columns(amount=pl.when(has_amount).then("value").otherwise(0.0))
    for name in counters:
        minutes, reading = plan.site.sources[plan.source_of[name]].interval_minutes, columns.reading(name)
        source = next(other for other in result.intervals if other.minutes == minutes).frame
        counts = ~pl.col(columns.passed_over(name)).fill_null(False) if columns.passed_over(name) in source else True
        frame = frame.hstack(on_days.columns(group.minutes, minutes, **{reading: pl.when(counts).then(reading)}))
    return frame.with_columns(pl.when(~marks.unsound_reading).then(columns.reading(name)) for name in counters)


def _found(channel: str, group: Intervals, code: str) -> pl.Series:
    """The intervals in which the channel has a finding of this code, unless an analyst has thrown their value out."""
    if not any(finding.cause.code == code for finding in group.findings[channel]):
        return _NEVER
    found, rejected = (
        pl.any_horizontal(False, *(finding.where for finding in group.findings[channel] if finding.cause.code == own))
        for own in (code, "rejected")
    )
    return group.frame.filter(found & ~rejected.fill_null(False))[START]


def flagged_hours(channel: str, result: Result) -> pl.Series:
    checks = [finding.where for finding in result.hours.findings.get(channel, ()) if finding.cause.code == "check"]
    return result.hours.frame.filter(pl.any_horizontal(checks))[START] if checks else _NEVER


def _overruled_hours(channel: str, result: Result) -> pl.Series:
    """The hours in which a sum's own range, checks or corrections act, which go before its terms."""
    group = _group_of(channel, result)
    acting = [finding.where for finding in group.findings[channel] if finding.cause.code not in _OF_POINTS]
    if overlay.is_corrected(group.frame, channel):
        acting.append(overlay.acts(channel, "change", "delete", "accept"))
    hours = (
        group.frame.filter(pl.any_horizontal(acting)).select(_floor(HOUR_MS, result)).to_series() if acting else _NEVER
    )
    return pl.concat([hours, flagged_hours(channel, result)])


def _floor(step_ms: int, result: Result) -> pl.Expr:
    return _START - (_START - result.plan.zone.phase_ms) % step_ms


class _Marks(NamedTuple):
    """What holds for an interval of a channel, or of one that it is calculated from."""

    entered: pl.Expr
    unsound_reading: pl.Expr
    frozen: pl.Expr
    """Or catching up."""
    contradicted: pl.Expr
    senders_estimate: pl.Expr
    doubted_by_us: pl.Expr


def _marks(channel: str, result: Result) -> _Marks:
    plan, grids = result.plan, result.grids
    stale_names = {check.name for check in plan.site.checks if check.stale}
    marks: dict[str, list[pl.Expr]] = {field: [] for field in _Marks._fields}
    for name, bears in bearing_on(channel, grids, plan).items():
        group, own = _group_of(name, result), defaultdict[str, list[pl.Expr]](list)
        if overlay.is_corrected(group.frame, name):
            own["entered"].append(overlay.acts(name, "change"))
        for finding in group.findings[name]:
            code = finding.cause.code
            is_repeat = code == "check" and finding.cause.name in stale_names
            holds = {
                "unsound_reading": is_repeat or code not in _SOUND_READINGS,
                "frozen": is_repeat or code == "catching-up",
                "contradicted": code == "check" and not is_repeat,
                "senders_estimate": code == "status",
                "doubted_by_us": code != "status",
            }
            for field in filter(holds.get, holds):
                own[field].append(finding.where)
        for field, conditions in own.items():
            starts = group.frame.filter(bears & pl.any_horizontal(conditions))[[START]]
            if starts.height:
                own_grid = Grids({group.minutes: starts}, plan.zone)
                is_same = group.minutes == plan.minutes[channel]
                marks[field].append(
                    _START.is_in(starts[START].implode())
                    if is_same
                    else own_grid.carried(_START.is_not_null(), group.minutes, plan.minutes[channel])
                )
    return _Marks(*(pl.any_horizontal(False, *where) for where in marks.values()))


def _ends_run(channel: str, minutes: int, result: Result) -> pl.Expr:
    """True after the intervals at which something happens that a register delta or an estimate needs to know."""
    counters, eras_ms = counters_of(channel, result.plan), counters_by_era(channel, result.plan).since_ms
    hour, is_open = _floor(HOUR_MS, result), _STATE.is_in([OPEN, CONTRADICTED])
    edge, day = max(_EDGE_MINUTES // minutes, 1), pl.col("day")
    ends = (hour != hour.shift(-1)).fill_null(True) | (_STATE.shift(-1) != _STATE)
    cuts = [
        ends,
        (~is_open & is_open.shift(-1) & (day == day.shift(-1))).shift(-edge) & (day == day.shift(-edge)),
        (is_open & ~is_open.shift(-1)).shift(edge) & (day == day.shift(edge)),
    ]
    readings = {name: pl.col(columns.reading(name)) for name in counters}
    if eras_ms:
        cuts.append((_START + minutes * MINUTE_MS).is_in(eras_ms))
    if readings:
        is_read = pl.any_horizontal if eras_ms else pl.all_horizontal  # an era has only some of the counters
        cuts.append((_STATE == OPEN) & is_read(value.is_not_null() for value in readings.values()))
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
