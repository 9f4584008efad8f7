"""Two seeded years of quarter hours that repeat, so that even a running total depends on the instant alone."""

import math
import random
from array import array
from datetime import date
from functools import cache

import polars as pl

from dgmon.core.timezones import HOUR_MS, MINUTE_MS, zone_named

ZONE = zone_named("America/New_York")
QUARTER_H = 0.25
_QUARTER_MS = 15 * MINUTE_MS
_QUARTERS = 2 * 365 * 96
_BEGAN_MS = ZONE.days_span(date(2021, 1, 1), date(2021, 1, 1)).start_ms

QUARTER = pl.int_range(_QUARTERS, eager=True)
#: The day from 0, which is 1 January, and the hour of the day in standard time.
DAY, HOUR = QUARTER // 96, (QUARTER % 96 + 0.5) * QUARTER_H


def noise(seed: str, hours: float = QUARTER_H) -> pl.Series:
    """Wanders between -1 and 1, to a new random value every so many hours."""
    rng, quarters = random.Random(seed), round(hours / QUARTER_H)
    knots = pl.Series(array("b", rng.randbytes(math.ceil(_QUARTERS / quarters))).tolist()) / 128
    knot, part = QUARTER // quarters, QUARTER % quarters / quarters
    return knots.gather(knot) * (1 - part) + knots.gather((knot + 1) % len(knots)) * part


def wave(position: pl.Series, period: float, peak: float) -> pl.Series:
    return ((position - peak) * (math.tau / period)).cos()


def running(every_days: int, day: int, start_h: float, hours: float) -> pl.Series:
    """1, but 0 during a stop that recurs."""
    since_h = (QUARTER * QUARTER_H - day * 24 - start_h) % (every_days * 24)
    return (since_h >= hours).cast(pl.Float64)


@cache
def outdoor_f() -> pl.Series:
    seasonal = 48 + 22 * wave(QUARTER / 96, 365, 201) + 7 * wave(HOUR, 24, 15)
    return (
        seasonal
        + 4 * noise("mild and hard months", 900)
        + 13 * noise("fronts", 60)
        + 2 * noise("clouds", 3)
        + 0.3 * noise("air")
    )


def sampled(columns: dict[str, pl.Series], instants_ms: pl.Series, counters: tuple[str, ...] = ()) -> pl.DataFrame:
    """What a logger sees at each instant. A column that is a counter is given by its rate per hour."""
    elapsed_ms = instants_ms - _BEGAN_MS - 1
    cycles, quarter = elapsed_ms // (_QUARTERS * _QUARTER_MS), elapsed_ms // _QUARTER_MS % _QUARTERS
    to_go_h = (_QUARTER_MS - 1 - elapsed_ms % _QUARTER_MS) / HOUR_MS
    seen = {name: values.gather(quarter) for name, values in columns.items()}
    for name in counters:
        total = (columns[name] * QUARTER_H).cum_sum()
        seen[name] = cycles * total[-1] + total.gather(quarter) - seen[name] * to_go_h
    return pl.DataFrame(seen)


def monthly(instants_ms: pl.Series, day: int, start_h: float, hours: float) -> pl.Series:
    """True for some hours, in standard time, on one day of every month."""
    wall_ms = instants_ms + ZONE.offset_ms(_BEGAN_MS)
    since_h = wall_ms % (24 * HOUR_MS) / HOUR_MS - start_h
    return (wall_ms.cast(pl.Datetime("ms")).dt.day() == day) & (since_h > 0) & (since_h <= hours)
