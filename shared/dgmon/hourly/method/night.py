"""Finds PV output at night that cannot be real, as when a logger repeats its last power while the inverter sleeps.

Real energy can be stamped at night too. So a day is judged only if its daylight looks normal, which it does not under
a wrong clock, and only if a battery cannot have given the output.
"""

import math
from types import ModuleType, SimpleNamespace
from typing import Any, cast

import polars as pl

from dgmon.core import sun
from dgmon.core.catalogue import DISCHARGE
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.grids import Grids
from dgmon.hourly.site.plan import Plan

_DEEP_MS = 3 * HOUR_MS  # from sunset and sunrise. A clock that is wrong by less moves no output this far
_DARK, _BRIGHT = math.sin(math.radians(-6)), math.sin(math.radians(10))  # the sun's height
_NOISE_SHARE = 0.01  # of the day's peak
_KNOWN_SHARE = 0.9
_SERIES_MATHS = cast(ModuleType, SimpleNamespace(sin=pl.Series.sin, cos=pl.Series.cos))
_DAY, _VALUE = pl.col("day"), pl.col("value")


def output_at_night(channel: str, grids: Grids, plan: Plan) -> pl.Series:
    """Give the starts of the intervals with output in the dark, on the days that have some in deep night."""
    step_ms = plan.minutes[channel] * MINUTE_MS
    frame = grids.frames[plan.minutes[channel]]
    deep = frame[START].filter(frame[channel] > 0)
    for shift_ms in (0, -_DEEP_MS, _DEEP_MS):
        deep = deep.filter(_height(deep + step_ms // 2 + shift_ms, plan) < 0)
    if deep.is_empty():
        return deep
    days = (deep - (deep + plan.zone.usual_offset_ms) % DAY_MS).unique().sort()
    rows = _whole_days(channel, days, grids, plan)
    is_suspect = pl.col("is_dark") & (_VALUE > 0)
    if any(plan.points[point].kind == "amount" for point in plan.points_behind(channel)):
        # One amount may hold all that was made since the last record. One that is repeated does not.
        is_suspect &= ((_VALUE.shift() == _VALUE) | (_VALUE.shift(-1) == _VALUE)).over(_DAY)
    rows, bright = rows.with_columns(is_suspect=is_suspect), _VALUE.filter("is_bright")
    is_normal = (bright.min() > 0) & (bright.count() >= _KNOWN_SHARE * bright.len())
    is_shown = (
        pl.col("is_suspect") & pl.col(START).is_in(deep.implode()) & (_NOISE_SHARE * bright.max() < _VALUE)
    ).any()
    hours = step_ms / HOUR_MS if plan.hourly_rule(channel) != "sum" else 1
    judged = rows.group_by(_DAY).agg(is_wrong=is_normal & is_shown).filter("is_wrong")
    suspects = rows.filter("is_suspect", _DAY.is_in(judged["day"].implode())).with_columns(kwh=_VALUE * hours)
    if plan.has(DISCHARGE):
        suspects = suspects.filter(~_DAY.is_in(_days_of_battery(suspects, days, grids, plan).implode()))
    return suspects[START]


def _days_of_battery(suspects: pl.DataFrame, days: pl.Series, grids: Grids, plan: Plan) -> pl.Series:
    """The days on which the night's output may be the battery's discharge of the same hours, seen by both meters."""
    hour = (pl.col(START) - (pl.col(START) - plan.zone.phase_ms) % HOUR_MS).alias("hour")
    given = (
        _whole_days(DISCHARGE, days, grids, plan)
        .group_by(hour)
        .agg(given_kwh=_VALUE.sum(), known=_VALUE.count() / pl.len())
    )
    both = suspects.group_by(_DAY, hour).agg(pl.sum("kwh")).join(given, on="hour")
    nights = both.group_by(_DAY).agg(pl.sum("kwh", "given_kwh"), pl.mean("known"))
    is_alike = pl.col("kwh").is_between(pl.col("given_kwh") / 2, pl.col("given_kwh") * 2)
    return nights.filter(is_alike | (pl.col("known") < _KNOWN_SHARE))["day"]


def _whole_days(channel: str, days: pl.Series, grids: Grids, plan: Plan) -> pl.DataFrame:
    """Every interval of the days, with the channel's value and how the sun stands."""
    step_ms = plan.minutes[channel] * MINUTE_MS
    rows = days.to_frame("day").with_columns(pl.int_ranges(_DAY, _DAY + DAY_MS, step_ms).alias(START)).explode(START)
    own = grids.frames[plan.minutes[channel]].select(START, value=channel)
    first, last = (_height(rows[START] + shift_ms, plan) for shift_ms in (0, step_ms))
    return rows.join(own, on=START, how="left", maintain_order="left").with_columns(
        is_dark=is_dark(rows[START], plan.minutes[channel], plan), is_bright=first + last > 2 * _BRIGHT
    )


def is_dark(starts_ms: pl.Series, minutes: int, plan: Plan) -> pl.Series:
    """Whether each of these intervals lies between dusk and dawn."""
    return (_height(starts_ms, plan) < _DARK) & (_height(starts_ms + minutes * MINUTE_MS, plan) < _DARK)


def _height(instants_ms: pl.Series, plan: Plan) -> pl.Series:
    """The sine of the sun's elevation."""
    latitude, longitude = plan.site.about.place or (0, 0)
    return cast(pl.Series, sun.direction(cast(Any, instants_ms), latitude, longitude, _SERIES_MATHS).up)
