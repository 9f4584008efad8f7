"""A result in the shapes in which it leaves the method: the hourly table for users, and plain days for the store."""

from collections.abc import Iterator
from datetime import date, timedelta

import polars as pl

from dgmon.core.hours import Day, Heartbeat, Value
from dgmon.core.timezones import HOUR_MS, Labels, Zone, offset_text
from dgmon.core.unit_systems import SystemName
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.grids import Grids
from dgmon.hourly.method.intervals import is_stale
from dgmon.hourly.records import point_column
from dgmon.hourly.site.measures import COLUMN_ENDINGS, ServedChannels
from dgmon.hourly.site.plan import Plan


def labelled(instant_ms: pl.Series, zone: Zone, labels: Labels = "standard") -> pl.Series:
    """ISO times with their offset. The instants are sorted."""
    if instant_ms.is_empty():
        return pl.Series(dtype=pl.String)
    periods = zone.periods(instant_ms[0], instant_ms[-1])
    offsets_ms = [zone.label_offset_ms(period, labels) for period in periods]
    period = pl.Series([period.start_ms for period in periods[1:]], dtype=pl.Int64).search_sorted(instant_ms, "right")
    wall = (instant_ms + pl.Series(offsets_ms).gather(period)).cast(pl.Datetime("ms"))
    return wall.dt.strftime("%Y-%m-%dT%H:%M:%S") + pl.Series(list(map(offset_text, offsets_ms))).gather(period)


def hourly_table(result: Result, detail: bool = False) -> pl.DataFrame:
    frame = result.hours.frame
    shown = [pl.lit(labelled(frame[START], result.plan.zone)).alias("hour")]
    for channel in result.plan.outputs:
        shown += [pl.col(channel), pl.col(columns.level(channel)).alias(f"{channel}_dq")]
        if detail:
            shown += [
                pl.col(columns.count(channel)).alias(f"{channel}_n"),
                pl.col(columns.corrected(channel)).alias(f"{channel}_corrected"),
            ]
    return frame.select(shown)


def converted_table(table: pl.DataFrame, plan: Plan, system: SystemName) -> pl.DataFrame:
    """A table of hours in a unit system. Each channel's other columns follow its name."""
    served, values = ServedChannels(plan, system), []
    names: dict[str, str] = {}
    for channel in plan.outputs:
        if (measure := served.measure(channel)).converts:
            own = {channel + ending: served.name(channel) + ending for ending in COLUMN_ENDINGS}
            names |= {column: name for column, name in own.items() if column == channel or column not in plan.outputs}
            value = (pl.col(channel) * measure.factor + measure.offset).round(DECIMALS)
            values.append(pl.when(value == 0).then(0.0).otherwise(value).alias(channel))  # never -0.0
    return table.with_columns(values).rename(names, strict=False)


def as_csv(table: pl.DataFrame) -> str:
    return table.write_csv(float_scientific=False)


def days_of(result: Result) -> Iterator[Day]:
    """Gives the days that hold a record or a value. The first and last are cut to the result's span."""
    plan, frame, span = result.plan, result.hours.frame, result.span
    if frame.is_empty():
        return
    values = {
        name: list(
            map(
                Value._make,
                frame.select(name, columns.level(name), columns.count(name), columns.corrected(name)).rows(),
            )
        )
        for name in plan.outputs
    }
    heartbeats = {source: _heartbeats(result.grids, source, plan) for source in plan.site.sources}
    for day, hours_ms, held in _held_days(result, heartbeats):
        at = (hours_ms.start - span.start_ms) // HOUR_MS
        yield Day(
            day,
            hours_ms.start,
            held[0],
            held[-1],
            {name: hours[at : at + len(hours_ms)] for name, hours in values.items()},
            {source: [by_hour.get(hour_ms) for hour_ms in hours_ms] for source, by_hour in heartbeats.items()},
        )


def dates_of(result: Result) -> list[date]:
    """Lists the days that `days_of` gives, without unpacking their values."""
    if result.hours.frame.is_empty():
        return []
    heartbeats = {source: _heartbeats(result.grids, source, result.plan) for source in result.plan.site.sources}
    return [day for day, _, _ in _held_days(result, heartbeats)]


def _held_days(result: Result, heartbeats: dict[str, dict[int, Heartbeat]]) -> Iterator[tuple[date, range, list[int]]]:
    """Each day with its hours in the result's span, and those of them that hold a record or a value."""
    plan, span = result.plan, result.span
    valued = result.hours.frame.filter(pl.any_horizontal(pl.col(list(plan.outputs)).is_not_null()))[START]
    filled = {*valued, *(hour_ms for by_hour in heartbeats.values() for hour_ms in by_hour)}
    day = plan.zone.day(span.start_ms)
    while (bounds := plan.zone.days_span(day, day)).start_ms < span.end_ms:
        hours_ms = range(max(bounds.start_ms, span.start_ms), min(bounds.end_ms, span.end_ms), HOUR_MS)
        if held := [hour_ms for hour_ms in hours_ms if hour_ms in filled]:
            yield day, hours_ms, held
        day += timedelta(days=1)


def _heartbeats(grids: Grids, source: str, plan: Plan) -> dict[int, Heartbeat]:
    start, minutes = pl.col(START), plan.site.sources[source].interval_minutes
    points = [
        columns.reading(name) if plan.points[name].kind == "counter" else point_column(name)
        for name in plan.site.sources[source].points
    ]
    own = [name for name in plan.channels if source in plan.sources_behind[name]]

    def away_from_zero(channels: list[str]) -> pl.Expr:
        is_active = (
            grids.carried(pl.col(name).round(DECIMALS) != 0, plan.outputs[name].interval_minutes, minutes)
            for name in channels
        )
        return pl.any_horizontal(False, *is_active).fill_null(False)

    stale: dict[str, pl.Expr] = {}
    checks = plan.stale_checks(source)
    for number, check in checks.items():
        flagged = [name for name in check.flag if name in own]
        stale |= {
            f"fires:{number}": is_stale(number, [source], grids, plan),
            f"active:{number}": away_from_zero(flagged),
        }
    hours = (
        grids.frames[minutes]
        .select(START, columns.has_record(source), *points, **{"active:": away_from_zero(own)}, **stale)
        .filter(pl.col(columns.has_record(source)))
        .group_by((start - (start - plan.zone.phase_ms) % HOUR_MS).alias("hour"))
        .agg(
            start.max(),
            pl.col("^active:.*$").any(),
            pl.col("^fires:.*$").all(),
            pl.col(points).min().round(DECIMALS).name.prefix("min:"),
            pl.col(points).max().round(DECIMALS).name.prefix("max:"),
        )
    )
    heartbeats = {}
    for row in hours.iter_rows(named=True):
        lows, highs = ([row[f"{end}:{name}"] for name in points] for end in ("min", "max"))
        firing = {check.name: row[f"active:{number}"] for number, check in checks.items() if row[f"fires:{number}"]}
        has_values = any(low is not None for low in lows)
        heartbeats[row["hour"]] = Heartbeat(
            row[START], has_values, lows if lows == highs else None, row["active:"], firing
        )
    return heartbeats
