"""Small sites and records, built without files."""

import json
from datetime import datetime

import polars as pl

from dgmon.core.corrections import Correction
from dgmon.core.timezones import MINUTE_MS, to_ms
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.results import hourly_table
from dgmon.hourly.records import (
    INSTANT,
    LINE,
    block_column,
    missing_column,
    point_column,
    raw_column,
    status_column,
    stepped_back_column,
)
from dgmon.hourly.site.loading import load_site

MISSING = "missing"
MIDNIGHT_MS = to_ms(datetime.fromisoformat("2024-01-10T00:00-05:00"))


def at(minute):
    return MIDNIGHT_MS + round(minute * MINUTE_MS)


def source(points, minutes=15, marks="start", **keys):
    """`points` gives each point's keys. Its column has its name."""
    return {
        "interval_minutes": minutes,
        "time": {"column": "time", "clock": "standard", "marks": marks},
        "points": {name: {"column": name, **point} for name, point in points.items()},
        **keys,
    }


def document(sources, channels, **keys):
    site = {"id": "test", "name": "Test", "timezone": "America/New_York", "sources": sources}
    channels = {name: {"value": value} if isinstance(value, str) else value for name, value in channels.items()}
    return site | {"channels": channels} | keys


def plan_of(sources, channels, **keys):
    return load_site(json.dumps(document(sources, channels, **keys)).encode())


def site(points, channels, minutes=15, marks="start", hold_minutes=None, **keys):
    return plan_of({"log": source(points, minutes, marks, hold_minutes=hold_minutes)}, channels, **keys)


def frame(instants_ms, columns, blocks=None):
    """`blocks` gives, by the number of a stale check, the columns that it compares.

    Beside each point's values, `columns` can give its (point, "status") and (point, "back").
    """
    table = {LINE: pl.Series(range(2, len(instants_ms) + 2), dtype=pl.UInt32)}
    table[INSTANT] = pl.Series(instants_ms, dtype=pl.Int64)
    for name, values in columns.items():
        if isinstance(name, tuple):
            point, said = name
            column, kind = (status_column, pl.String) if said == "status" else (stepped_back_column, pl.Boolean)
            table[column(point)] = pl.Series(values, dtype=kind)
            continue
        table[point_column(name)] = pl.Series([None if one == MISSING else one for one in values], dtype=pl.Float64)
        if MISSING in values:
            table[missing_column(name)] = pl.Series([one == MISSING or None for one in values])
    for number, names in (blocks or {}).items():
        table |= {raw_column(name): table[point_column(name)] for name in names}
        listed = json.dumps([raw_column(name) for name in names])
        table[block_column(number)] = pl.Series([listed] * len(instants_ms), dtype=pl.String)
    return pl.DataFrame(table)


def file(minutes=None, *, name="log", step=15, blocks=None, said=None, **columns):
    """One file's records, stamped at `minutes` after midnight, or else every `step` minutes."""
    if minutes is None:
        minutes = [row * step for row in range(len(next(iter(columns.values()))))]
    return {name: frame([at(minute) for minute in minutes], columns | (said or {}), blocks)}


def correction(action, channel, start_minute, end_minute, **numbers):
    return Correction(f"{action}-{start_minute}", action, channel, at(start_minute), at(end_minute), **numbers)


class Run:
    def __init__(self, plan, *files, corrections=(), span=None):
        self.result = calculate(files, plan, span, corrections)
        self.table = hourly_table(self.result, detail=True)

    def intervals(self, channel):
        """Value and level by the minute at which the interval starts, for the intervals that have a value."""
        group = next(group for group in self.result.intervals if channel in group.findings)
        rows = group.frame.select(START, pl.col(channel).round(6), f"level:{channel}").drop_nulls().rows()
        return {(start_ms - MIDNIGHT_MS) // MINUTE_MS: (value, level) for start_ms, value, level in rows}

    def values(self, channel):
        return {minute: value for minute, (value, _) in self.intervals(channel).items()}

    def levels(self, channel):
        return [level for _, level in self.intervals(channel).values()]

    def hours(self, channel):
        return self.table.select(channel, f"{channel}_dq").rows()

    def reasons(self, channel):
        """Each reason with its level and its minutes."""
        return [
            (e.reason, e.level, (e.start_ms - MIDNIGHT_MS) // MINUTE_MS, (e.end_ms - MIDNIGHT_MS) // MINUTE_MS)
            for e in self.result.episodes()
            if e.channel == channel
        ]
