"""Each step from the points of an hour to its value: formulas, ranges, checks and flags."""

from collections.abc import Iterator
from typing import Literal

import polars as pl

from dgmon.core.flags import COLUMNS, Episode, clipped
from dgmon.core.models import Model
from dgmon.core.timezones import MINUTE_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.formulas import rounded
from dgmon.hourly.records import point_column
from dgmon.hourly.site.measures import shown_episode
from dgmon.hourly.site.plan import Plan


class PointValue(Model):
    interval: str
    value: float | None
    """After `scale`. For a counter, how far it advanced."""


class PointStep(Model):
    point: str
    source: str
    column: list[str | int]
    kind: str
    scale: float
    intervals: list[PointValue]


class ChannelValue(Model):
    interval: str
    uncorrected: float | None
    """What the formula gives with no correction in force."""
    value: float | None
    level: int


class HourValue(Model):
    value: float | None
    level: int
    intervals: int
    corrected: bool


class CheckStep(Model):
    name: str
    when: str | None
    """Null for a check that looks for a frozen logger."""
    unless: str | None
    per: Literal["interval", "hour"]
    fired: bool
    """It lowered a level in this hour."""


class ChannelStep(Model):
    channel: str
    unit: str
    formula: str | None
    """Null for a channel that is calculated by the hour, from those before it in the list."""
    constants: dict[str, float]
    range: tuple[float, float] | None
    checks: list[CheckStep]
    intervals: list[ChannelValue]
    flags: list[dict[str, str | float | None]]
    """As in `GET ~/flags`."""
    hourly: str | None
    """How the intervals become the hour. Null for an efficiency."""
    hour: HourValue


def channels_behind(channel: str, plan: Plan, hour: Span) -> list[str]:
    """Gives the channel and all that it is calculated from in the hour, each after its own inputs."""
    inputs = plan.outputs[channel].calculated_from or [channel]
    behind = {name for part in inputs for at_ms in _ends_of(hour) for name in plan.lineage_at(part, at_ms)}
    return list(dict.fromkeys([*(name for name in plan.order if name in behind and name in plan.channels), channel]))


def points_of(channels: list[str], plan: Plan, hour: Span) -> list[str]:
    """Gives the points that the channels' formulas use in the hour."""
    metered = (name for name in channels if name in plan.channels)
    return list(
        dict.fromkeys(point for name in metered for ms in _ends_of(hour) for point in plan.points_in_use(name, ms))
    )


def _ends_of(hour: Span) -> tuple[int, int]:
    return hour.start_ms, hour.end_ms - 1


def point_steps(result: Result, points: list[str], hour: Span) -> Iterator[PointStep]:
    plan = result.plan
    for point in points:
        values = _by_interval(result, plan.point_minutes(point), hour, rounded(pl.col(point_column(point))))
        yield PointStep(
            point=point,
            source=plan.source_of[point],
            column=list(plan.columns[point].at(hour.start_ms)),
            kind=plan.points[point].kind,
            scale=plan.scales[point].at(hour.start_ms),
            intervals=[PointValue(interval=plan.zone.label(at_ms), value=value) for at_ms, value in values.rows()],
        )


def channel_steps(result: Result, uncorrected: Result, channels: list[str], hour: Span) -> Iterator[ChannelStep]:
    """`uncorrected` is of the same hour and records, with no correction."""
    plan, episodes = result.plan, clipped(result.episodes(), hour.start_ms, hour.end_ms)
    row = result.hours.frame.row(by_predicate=pl.col(START) == hour.start_ms, named=True)
    for name in channels:
        flags, is_metered = [episode for episode in episodes if episode.channel == name], name in plan.channels
        parts = plan.eras[name].between(hour.start_ms, hour.end_ms) if name in plan.eras else [name]
        constants = [constant for part in parts if is_metered for constant in plan.inputs[part].constants]
        yield ChannelStep(
            channel=name,
            unit=plan.outputs[name].unit,
            formula=plan.formula_texts[name].at(hour.start_ms) if is_metered else None,
            constants={constant: plan.constants[constant].at(hour.start_ms) for constant in constants},
            range=plan.ranges[name].at(hour.start_ms) if is_metered else None,
            checks=list(_checks(name, flags, plan)),
            intervals=list(_values(result, uncorrected, name, hour)) if is_metered else [],
            flags=[
                dict(zip(COLUMNS, shown_episode(episode, plan).published(plan.zone.label), strict=True))
                for episode in flags
            ],
            hourly=plan.outputs[name].hourly,
            hour=HourValue(
                value=row[name],
                level=row[columns.level(name)],
                intervals=row[columns.count(name)],
                corrected=row[columns.corrected(name)],
            ),
        )


def _checks(channel: str, flags: list[Episode], plan: Plan) -> Iterator[CheckStep]:
    fired = {
        episode.cause.name
        for episode in flags
        if episode.cause.code in ("check", "catching-up") and not episode.cause.origin
    }
    for check in plan.site.checks:
        if channel in check.flag:
            yield CheckStep(**check.model_dump(include={"name", "when", "unless", "per"}), fired=check.name in fired)


def _values(result: Result, uncorrected: Result, channel: str, hour: Span) -> Iterator[ChannelValue]:
    minutes, value = result.plan.outputs[channel].interval_minutes, rounded(pl.col(channel))
    now = _by_interval(result, minutes, hour, value, pl.col(columns.level(channel)).fill_null(0))
    for (at_ms, now_value, level), before in zip(
        now.rows(), _by_interval(uncorrected, minutes, hour, value)[channel], strict=True
    ):
        yield ChannelValue(interval=result.plan.zone.label(at_ms), uncorrected=before, value=now_value, level=level)


def _by_interval(result: Result, minutes: int, hour: Span, *values: pl.Expr) -> pl.DataFrame:
    starts = pl.int_range(hour.start_ms, hour.end_ms, minutes * MINUTE_MS, eager=True).alias(START).to_frame()
    return starts.join(result.grids.frames[minutes], on=START, how="left", maintain_order="left").select(START, *values)
