"""Made-up logger files with ordinary faults, the same on every run, and the site files that describe them."""

import json
import math
import random
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import polars as pl

_ZONE = "America/New_York"
_START = datetime(2015, 1, 1, 5, tzinfo=UTC)
_DAYS_BETWEEN_FAULTS = 2  # of each kind, on average
#: The shortest and longest episode of each kind of fault, in minutes.
_FAULT_MINUTES = {
    "stop": (45, 360),
    "rows lost briefly": (1, 12),
    "rows lost for long": (20, 180),
    "counters stuck": (60, 180),
    "counter reset": (1, 1),
    "gas meter dead": (60, 180),
    "gas meter wild": (1, 30),
    "blank cells": (1, 30),
}
_DAYS_BETWEEN_DAMAGE = 5


@dataclass(frozen=True)
class Shape:
    title: str
    days: int
    is_wide: bool = False
    is_one_file: bool = False
    has_faults: bool = True
    is_damaged: bool = False
    """Some files also have a row that is cut short, runs into the next, or holds noise."""
    bridge_minutes: int | None = None

    @property
    def suits_pandas(self) -> bool:
        """Whether the hand-written baselines can give the same hours."""
        return not (self.is_damaged or self.bridge_minutes)

    @property
    def minutes(self) -> int:
        return 15 if self.is_wide else 1


SHAPES = {
    "year": Shape("a year of one-minute daily files", 365),
    "damaged": Shape("the same, with a damaged row on a day in five", 365, is_damaged=True),
    "bridged": Shape("that year, with its counters bridged", 365, bridge_minutes=60),
    "spotless": Shape("that year without its faults", 365, has_faults=False),
    "decade": Shape("ten years of one-minute daily files", 3653),
    "wide": Shape("a year of 15-minute daily files, 92 columns", 365, is_wide=True),
    "large": Shape("one file of six years of minutes", 2191, is_one_file=True),
}


def write(shape: Shape, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    whole, chance = table(shape), random.Random(2)
    for number, part in enumerate([whole] if shape.is_one_file else whole.partition_by("day"), start=1):
        text = part.drop("day").write_csv(line_terminator="\r\n")
        if shape.is_damaged and number % _DAYS_BETWEEN_DAMAGE == 0:
            text = _damaged(text, chance)
        (folder / f"plant_{part['day'][0]}.csv").write_bytes(text.encode())
    (folder / "site.yaml").write_text(json.dumps(site(shape), indent=1))


def _damaged(text: str, chance: random.Random) -> str:
    lines = text.split("\r\n")
    at = chance.randrange(1, len(lines) - 2)
    line, cut = lines[at], chance.randrange(22, len(lines[at]) - 15)
    lines[at] = chance.choice([line[:cut], line[:cut] + lines[at + 1], f"{line[:cut]}#?{line[cut:]}"])
    return "\r\n".join(lines)


def _faults(shape: Shape, rows: int, chance: random.Random) -> dict[str, pl.Series]:
    """For each kind, whether a row lies in one of its episodes."""
    row, faults = pl.int_range(rows, eager=True), {}
    for kind, minutes in _FAULT_MINUTES.items():
        firsts = chance.sample(range(1, rows), shape.days // _DAYS_BETWEEN_FAULTS if shape.has_faults else 0)
        hit = [first + step for first in firsts for step in range(math.ceil(chance.randint(*minutes) / shape.minutes))]
        faults[kind] = row.is_in(hit)
    return faults


def table(shape: Shape) -> pl.DataFrame:
    step, rows = timedelta(minutes=shape.minutes), shape.days * 1440 // shape.minutes
    local = pl.datetime_range(_START, _START + step * (rows - 1), step, eager=True).dt.convert_time_zone(_ZONE)
    chance = random.Random(1)
    pool = pl.Series([chance.random() for _ in range(100_003)])
    row, fault = pl.int_range(rows, eager=True), _faults(shape, rows, chance)

    def around(middle: float) -> pl.Series:
        return middle * (0.9 + 0.2 * pool.gather((row + chance.randrange(len(pool))) % len(pool)))

    def counter(unit: int) -> pl.Series:
        total = 500_000 + around(0.95 * shape.minutes).set(fault["stop"] | fault["counters stuck"], 0).cum_sum()
        at_reset = total.set(~fault["counter reset"] | (row % 4 != unit - 1), None)
        return (total - at_reset.forward_fill().fill_null(0)).round(2)

    gas = around(4800).round(1).set(fault["stop"] | fault["gas meter dead"], 0).set(fault["gas meter wild"], 65_535)
    columns = {
        "Timestamp": local.dt.strftime("%m/%d/%Y %H:%M" if shape.is_wide else "%Y-%m-%d %H:%M:%S"),
        **{f"MT{unit} Energy kWh": counter(unit) for unit in range(1, 5)},
        "Turbine Gas CFH": gas,
        "Flare Gas CFH": around(400).round(1).set(fault["blank cells"], None),
        "Boiler Gas CFH": around(900).round(1),
        **{f"Sensor {number:02}": around(100 + 3 * number).round(2) for number in range(1, 85) if shape.is_wide},
    }
    # pandas needs all of autumn's repeated hour to tell its two passes apart.
    is_lost = (fault["rows lost briefly"] | fault["rows lost for long"]) & (local.dt.hour() != 1)
    return pl.DataFrame(columns | {"day": local.dt.date()}).filter(~is_lost)


def site(shape: Shape) -> dict[str, Any]:
    counter: dict[str, Any] = {"kind": "counter", "bridge_minutes": shape.bridge_minutes}
    points = {f"turbine_{unit}": {"column": f"MT{unit} Energy kWh"} | counter for unit in range(1, 5)}
    points |= {f"{use.lower()}_gas": {"column": f"{use} Gas CFH"} for use in ("Turbine", "Flare", "Boiler")}
    time = {"column": "Timestamp", "clock": "local", "marks": "start"} | ({"day_first": False} if shape.is_wide else {})
    hourly_checks = {
        "generator_kw": "generator_fuel_cf > 700 and generator_kw < 30",
        "generator_kwh": "generator_fuel_cf > 700 and generator_kwh < 30",
        "generator_fuel_cf": "generator_fuel_cf < 100 and generator_kw > 30",
    }
    checks: list[dict[str, Any]] = [
        {"name": f"{name} disagrees", "per": "hour", "when": when, "flag": [name]}
        for name, when in hourly_checks.items()
    ]
    if shape.is_wide:
        checks += [
            {"name": f"{first} on are frozen", "stale": {"first": first, "last": last, "share": 0.8}, "flag": [name]}
            for first, last, name in (
                ("Sensor 01", "Sensor 42", "generator_kwh"),
                ("Sensor 43", "Sensor 84", "generator_fuel_cf"),
            )
        ]
    return {
        "id": "plant",
        "name": "A made-up plant with four microturbines",
        "timezone": _ZONE,
        "fuel": {"lhv": 600},
        "quality": {"policy": "threshold", "share": 0.75},
        "sources": {"logger": {"interval_minutes": shape.minutes, "time": time, "points": points}},
        "channels": {
            "generator_kwh": {
                "value": "turbine_1 + turbine_2 + turbine_3 + turbine_4",
                "range": [0, 5 * shape.minutes],
            },
            "generator_kw": {"value": "generator_kwh / hours", "range": [0, 300]},
            "generator_fuel_cf": {"value": "turbine_gas * hours", "range": [0, 200 * shape.minutes]},
            "other_fuel_cf": {"value": "(flare_gas + boiler_gas) * hours", "range": [0, 167 * shape.minutes]},
        },
        "checks": checks,
    }
