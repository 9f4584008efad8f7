"""A small synthetic plant with a counter, checks and a held second source, and what `process` makes of its files."""

import json
import random
from datetime import datetime, timedelta

from dgmon.core.timezones import now_ms
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import as_csv, hourly_table
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import load_site

FIRST_DAY = datetime(2024, 1, 29)
HEADER = "time,energy,power,gas"


def site(site_id="plant", **keys):
    return {
        "id": site_id,
        "name": "Synthetic Plant",
        "timezone": "America/New_York",
        "fuel": {"lhv": 600},
        "sources": {
            "logger": {
                "files": "log*",
                "interval_minutes": 15,
                "time": {"column": "time", "clock": "standard", "marks": "end"},
                "points": {
                    "energy": {"column": "energy", "kind": "counter"},
                    "power": {"column": "power"},
                    "gas": {"column": "gas"},
                },
            },
            "air": {
                "files": "air*",
                "interval_minutes": 60,
                "hold_minutes": 180,
                "time": {"column": "time", "clock": "utc", "marks": "start"},
                "points": {"outdoor": {"column": "outdoor"}},
            },
        },
        "channels": {
            "generator_kwh": {"value": "energy", "range": [0, 60]},
            "generator_kw": {"value": "power", "range": [0, 200]},
            "generator_fuel_cf": {"value": "gas * hours", "range": [0, 1200]},
            "ambient_f": {"value": "outdoor", "range": [-30, 130]},
        },
        "checks": [
            {"name": "output without gas", "when": "generator_kwh > 10 and generator_fuel_cf <= 0"}
            | {"flag": ["generator_fuel_cf"]}
        ],
        "about": {"prime_movers": [{"technology": "internal-combustion-engine", "rated_kw": 180}]},
    } | keys


def steady(day, days=1, kw=100):
    """Whole days, counted from FIRST_DAY, at one power and 25 % efficiency. The first row only anchors the counter."""
    rows = (
        f"{_stamp(step)},{step * kw / 4},{kw},{kw * 3412 * 4 / 600:.4f}"
        for step in range(day * 96, (day + days) * 96 + 1)
    )
    return f"log-{day}.csv", "\n".join([HEADER, *rows, ""]).encode()


def rough(day, days=1, seed=0):
    """With holes, blanks, spikes and a gas meter that drops out. Another seed revises the same stamps."""
    rng, rows = random.Random(f"{day} {seed}"), []
    for step in range(day * 96 + 1, (day + days) * 96 + 1):
        cells = [step * 30 + rng.randint(0, 9), rng.randint(100, 140), rng.randint(2_400, 2_900)]
        cells[2] *= rng.random() > 0.03
        cells[1] += 500 * (rng.random() < 0.02)
        if rng.random() > 0.03:
            rows.append(",".join([_stamp(step), *("" if rng.random() < 0.02 else str(cell) for cell in cells)]))
    return f"log-{day}-{seed}.csv", "\n".join([HEADER, *rows, ""]).encode()


def air(day, days=1, seed=0):
    rng = random.Random(f"air {day} {seed}")
    hours = [hour for hour in range(day * 24, (day + days) * 24) if rng.random() > 0.3]
    rows = (f"{_stamp(hour * 4)},{rng.randint(10, 50)}" for hour in hours)
    return f"air-{day}-{seed}.csv", "\n".join(["time,outdoor", *rows, ""]).encode()


def afresh(document, files, corrections=()):
    """The result of the method, with no stack."""
    plan = load_site(json.dumps(document).encode())
    readings = [read_file(name, content, plan, now_ms()) for name, content in files]
    return calculate([reading.records for reading in readings], plan, None, corrections)


def processed(document, files, corrections=()):
    """What `dgmon process --detail` writes."""
    return as_csv(hourly_table(afresh(document, files, corrections), True))


def _stamp(step):
    return f"{FIRST_DAY + timedelta(minutes=15 * step):%Y-%m-%d %H:%M}"
