"""A sound plant of three engines, logged each quarter hour, in which a test plants a fault."""

import json
import math
import random
from functools import cache

import polars as pl

from dgmon.analysis.commissioning.procedure import check
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.site.loading import load_site
from tests.method.builders import at, document, frame, source

POINTS = {name: {} for name in ("a", "b", "c", "revenue", "gas", "heat", "air")} | {"energy": {"kind": "amount"}}
CHANNELS = {
    "generator_kwh": {"value": "energy", "range": [0, 90]},
    "generator_kw": {"value": "a + b + c", "range": [0, 360]},
    "generator_fuel_cf": {"value": "gas * hours", "range": [0, 30_000]},
    "useful_heat_mbtu": {"value": "heat * hours", "range": [0, 3_000]},
    "ambient_f": {"value": "air", "range": [-30, 130]},
}
COMPARISONS = {
    "same_quantity": [{"name": "revenue meter", "values": ["generator_kw", "revenue"], "tolerance_pct": 3}],
    "identical_units": [{"name": "engines", "values": ["a", "b", "c"]}],
}


def site_file(channels=CHANNELS, **keys):
    keys = {"fuel": {"lhv": 600}, "commissioning": COMPARISONS} | keys
    return json.dumps(document({"log": source(POINTS)}, channels, **keys)).encode()


@cache
def records(days=20, seed=1, swing=0.2):
    """It follows a daily load, and stops for four hours on the third day. Every meter is within 1 %."""
    rng, rows = random.Random(seed), []
    for row in range(days * 96):
        cycle = math.sin(row / 96 * math.tau)
        unit_kw = 0 if 200 <= row < 216 else 80 * (1 + swing * cycle)
        fuel_mbtu_per_h = 3 * unit_kw * 3.412 / 0.3
        true = dict.fromkeys("abc", unit_kw) | {"revenue": 3 * unit_kw, "energy": 3 * unit_kw / 4}
        true |= {"gas": fuel_mbtu_per_h / 0.6, "heat": 0.4 * fuel_mbtu_per_h, "air": 40 + 10 * cycle}
        rows.append({"row": row} | {name: value * rng.uniform(0.99, 1.01) for name, value in true.items()})
    return pl.DataFrame(rows)


def checked(table, corrections=(), **keys):
    file = {"log": frame([at(15 * row) for row in table["row"]], table.drop("row").to_dict(as_series=False))}
    return check(calculate([file], load_site(site_file(**keys)), corrections=corrections))


def spoiled(column, value, first=0, end=10**9, table=None):
    table = records() if table is None else table
    inside = pl.col("row").is_between(first, end, closed="left")
    return table.with_columns(pl.when(inside).then(value).otherwise(column).cast(pl.Float64).alias(column))


def as_csv(table):
    stamps = pl.datetime(2024, 1, 10) + pl.duration(minutes=15 * pl.col("row"))
    return table.select(stamps.dt.strftime("%Y-%m-%d %H:%M").alias("time"), pl.exclude("row")).write_csv().encode()
