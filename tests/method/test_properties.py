"""Seeded random sites and troubled histories."""

import json
import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from functools import cache

import pytest

from dgmon.core.flags import clipped, joined
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import days_of
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import load_site
from tests.method import reference
from tests.method.builders import MISSING, Run, at, correction, document, frame, plan_of, source

BLOCK = ["e", "kw", "g"]
STATUS = {"column": "status", "estimated": ["guess"], "bad": ["fault"]}
DAYS = 3
PLANTS = range(100, 110)  # these seeds give a site with equipment


def random_site(rng):
    step = rng.choice([10, 15, 30, 60])
    counter = {"kind": "counter"} | rng.choice([{}, {"rollover": 2000}, {"resets": True}, {"signed": True}])
    counter |= rng.choice([{}, {"bridge_minutes": 3 * step}, {"bridge_minutes": 200}])
    points = {"e": counter, "kw": {}, "g": {"kind": "amount"}}
    points = {name: point | {"status": STATUS} for name, point in points.items()}
    other = source({"f": {"kind": "counter"}, "t": {}}, rng.choice([12, 15, 20, 30]), "end")
    log = source(points, step, rng.choice(["start", "end"]), hold_minutes=rng.choice([None, 25, 180]))
    channels = {
        "generator_kwh": {"value": "e", "range": [0, 24], "hourly": "sum"},
        "generator_kw": {"value": "kw", "range": [0, 95], "hourly": "max"},
        "generator_fuel_cf": {"value": "g", "range": [0, 480], "hourly": "sum"},
        "ratio": {"value": "generator_kwh / hours / max(kw, 0)", "range": [0, 5], "hourly": "mean", "unit": "1"},
        "both": {"value": "e + f + t * hours", "range": [0, 150], "hourly": "sum", "unit": "kWh"},
        "top": {"value": "generator_kw + t", "range": [0, 150], "hourly": "max", "unit": "kW"},
    }
    if rng.random() < 0.5:  # `t` stands for a methane analyser, on the other logger
        channels["generator_fuel_mbtu"] = {"value": "g * t / 100 * 0.911", "range": [0, 900], "hourly": "sum"}
    checks = [
        {"name": "no gas", "when": "generator_kwh > 10 and generator_fuel_cf <= 0", "flag": ["generator_fuel_cf"]},
        {"name": "hot", "when": "both > 10 * t", "flag": ["generator_kw"]},
        {"name": "slow", "when": "kw < 5", "flag": ["both"]},
        {"name": "weak", "per": "hour", "when": "generator_kw < 70", "flag": ["generator_kwh"]},
        {
            "name": "frozen",
            "stale": {"first": "e", "last": "g", "share": 0.6},
            "unless": "generator_kw == 0",
            "flag": ["generator_kwh", "generator_kw", "both"],
        },
    ]
    quality = rng.choice([{"policy": "strict"}, {"policy": "threshold", "share": rng.choice([0.5, 0.75])}])
    return document({"log": log, "other": other}, channels, checks=checks, quality=quality, fuel={"lhv": 600})


def random_plant(rng):
    """The same loggers at a plant: an engine, an array that comes and goes, and formulas that move between loggers."""
    site = random_site(rng)

    def hour():
        return f"{datetime(2024, 1, 10) + timedelta(hours=rng.randrange(DAYS * 24)):%Y-%m-%dT%H:%M}"

    def summed(formula, most):
        return {"value": formula, "range": [0, most], "hourly": "sum"}

    engine = {"generator_kwh": summed("e", 24), "generator_fuel_cf": summed("g", 480)}
    engine["runtime_h"] = summed("hours if kw > 30 else 0", 1)
    roof = {"generator_kwh": summed("f", 30), "runtime_h": summed("hours * (t > 20)", 1)}
    service = dict(zip(("since", "until"), sorted([hour(), "2024-01-11T11:00"]), strict=True))
    dates = {key: service[key] for key in rng.choice([["since"], ["until"], list(service)])}
    site["equipment"] = {
        "engine": {"technology": "internal-combustion-engine", "channels": engine},
        "roof": {"technology": "wind", "channels": roof} | dates,
    }
    lazy = summed("engine.generator_kwh if kw > 40 else g / 20 if t > 30 else generator_kwh", 40) | {"unit": "kWh"}
    site["channels"] = {
        "generator_kw": site["channels"]["generator_kw"],
        "either": lazy,
        "purchased_kwh": summed("g", 450),
    }
    site["checks"] = [{"name": "hot", "when": "t > 55", "flag": ["generator_kwh"]}]
    site["changes"] = [
        {"since": "2024-01-10T17:00", "channels": {"purchased_kwh": {"value": "f", "range": [0, 25]}}},
        {"since": hour()[:11] + "09:00", "channels": {"generator_kw": {"value": "t", "range": [0, 50]}}},
    ]
    return site


def random_rows(rng, step):
    rows, minute, total, row = [], 0, 0, {}
    while minute < DAYS * 1440:
        total = (total + rng.randint(0, 25)) % 2000 if rng.random() > 0.02 else rng.randint(0, 9)
        if not row or rng.random() > 0.1:
            dip = rng.randint(1, 60) if rng.random() < 0.15 else rng.choices([0, -300], [20, 1])[0]
            row = {"e": max(total - dip, 0), "kw": max(rng.randint(-20, 100), 0), "g": max(rng.randint(-50, 500), 0)}
        cells = {name: rng.choices([value, None, MISSING], [50, 2, 1])[0] for name, value in row.items()}
        if rng.random() < 0.1 and cells[name := rng.choice(BLOCK)] not in (None, MISSING):
            said, what = rng.choice([("status", "guess"), ("status", "fault"), ("back", True)])
            cells[name, said] = what
        rows.append((minute, cells))
        if rng.random() < 0.1:
            rows.append((minute + rng.randrange(1, step), {"e": total, "kw": rng.randint(0, 100), "g": 5}))
        minute += step * rng.choices([1, 2, 4, 900 // step], [200, 10, 5, 2])[0]
    return rows


def other_rows(rng, step):
    minutes = (minute for minute in range(0, DAYS * 1440, step) if rng.random() > 0.04)
    return [(minute, {"f": minute + rng.randint(0, 9), "t": rng.randint(0, 60)}) for minute in minutes]


def random_correction(rng, channels):
    start = rng.choice([rng.randrange(DAYS * 1440), rng.randrange(DAYS) * 1440 - 60])
    action = rng.choice(["change", "change", "delete", "accept", "reject", "recalibrate", "recalibrate"])
    numbers = rng.choice([{"value": rng.choice([0, 7])}, {"scale": 0.5, "offset": 1}]) if action == "change" else {}
    numbers = {"scale": rng.choice([0.5, 1.25]), "offset": rng.choice([0, 1])} if action == "recalibrate" else numbers
    return {
        "action": action,
        "channel": rng.choice(channels),
        "start": start,
        "end": start + rng.randint(5, 400),
    } | numbers


def records_of(rows):
    columns = {name: [row.get(name) for _, row in rows] for name in dict.fromkeys(k for _, row in rows for k in row)}
    name, blocks = ("log", {4: BLOCK}) if "e" in columns else ("other", None)
    return {name: frame([at(t) for t, _ in rows], columns, blocks)}


@dataclass
class History:
    site: dict
    files: list
    corrections: list

    def calculate(self, files=None, span=None):
        frames = [records_of(rows) for rows in files or self.files if rows]
        corrections = [
            correction(*(c[key] for key in ("action", "channel", "start", "end")), **{k: c[k] for k in list(c)[4:]})
            for c in self.corrections
        ]
        return calculate(frames, load_site(json.dumps(self.site).encode()), span, corrections)


@cache
def history(seed):
    rng = random.Random(seed)
    site = random_plant(rng) if seed in PLANTS else random_site(rng)
    rows = random_rows(rng, site["sources"]["log"]["interval_minutes"])
    other = other_rows(rng, site["sources"]["other"]["interval_minutes"])
    revised = [(t, {"e": None, "kw": 50, "g": row["g"]}) for t, row in rng.sample(rows, 10)]
    names = [name.replace("__", ".") for name in reference.channels_of(site)]
    corrections = [random_correction(rng, names) for _ in range(rng.choice([0, 24]))]
    return History(site, [rows[len(rows) // 2 :], rows[: len(rows) // 2], revised, other], corrections)


def by_hour(result):
    return {hour.start_ms: hour.values for day in days_of(result) for hour in day.hours()}


@pytest.mark.parametrize("seed", [*range(20), *PLANTS])
def test_the_hours_are_those_of_an_independent_reference(seed):
    past = history(seed)
    found = by_hour(past.calculate())
    expected = reference.hourly(past.site, past.files, past.corrections, BLOCK)
    assert len(found) > 24
    for minute, channels in expected.items():
        for name, (value, *rest) in channels.items():
            if at(minute) not in found:
                assert value is None
                continue
            own = found[at(minute)][name]
            assert list(own[1:]) == rest, (minute, name)
            assert own.value == (value if value is None else pytest.approx(value, rel=1e-6, abs=2e-6)), (minute, name)


@pytest.mark.parametrize("seed", [*range(4), *PLANTS[:2]])
def test_a_value_is_null_exactly_at_level_0_and_below_level_3_it_has_a_reason(seed):
    result = history(seed).calculate()
    explained = {
        (episode.channel, hour_ms, episode.level)
        for episode in result.episodes()
        for hour_ms in range(result.plan.zone.hour_start_ms(episode.start_ms), episode.end_ms, HOUR_MS)
    }
    for hour_ms, values in by_hour(result).items():
        for name, value in values.items():
            assert (value.value is None) == (value.level == 0)
            assert value.level == 3 or (name, hour_ms, value.level) in explained


@pytest.mark.parametrize("seed", [*range(4), *PLANTS[:2]])
def test_repeating_files_or_cutting_them_elsewhere_changes_nothing(seed):
    past = history(seed)
    late, early, revised, other = past.files
    rows = early + late
    assert by_hour(past.calculate([rows[::3], rows[1::3][::-1], late, rows[2::3], revised, other])) == by_hour(
        past.calculate()
    )


def near(files, span, reach_minutes):
    """The records within twice the reach, each counter's nearest earlier reading, and the next later record."""
    low, high = span.start_ms - 2 * reach_minutes * MINUTE_MS, span.end_ms + 2 * reach_minutes * MINUTE_MS
    rows = [row for file in files for row in file]
    ends = {
        *(
            max((t for t, row in rows if at(t) < low and row.get(name) not in (None, MISSING)), default=0)
            for name in "ef"
        ),
        min((t for t, row in rows if at(t) >= high and "e" in row), default=0),
    }
    return [[(t, row) for t, row in file if low <= at(t) < high or t in ends] for file in files]


@pytest.mark.parametrize("seed", [*range(8), *PLANTS[:4]])
def test_a_day_needs_only_the_records_near_it(seed):
    past = history(seed)
    spans = [Span(at(0) + day * DAY_MS, at(0) + (day + 1) * DAY_MS) for day in range(-1, DAYS)]
    whole = past.calculate(span=Span(spans[0].start_ms, spans[-1].end_ms))
    days, episodes = {day.start_ms: day for day in days_of(whole)}, whole.episodes()
    for span in random.Random(seed).sample(spans, 2):
        piece = past.calculate(near(past.files, span, whole.plan.reach_minutes), span)
        assert next(days_of(piece), None) == days.get(span.start_ms)
        assert piece.episodes() == joined(clipped(episodes, span.start_ms, span.end_ms))


@pytest.mark.parametrize("marks", ["start", "end"])
@pytest.mark.parametrize(("step_s", "jitter_s"), [(1, 0), (5, 0), (5, 1), (12, 3), (60, 25), (300, 40)])
def test_a_logger_s_stamps_move_onto_boundaries_as_in_the_reference(step_s, jitter_s, marks):
    rng, log = random.Random(step_s), source({"pulses": {"kind": "amount"}}, 5, marks)
    logged = [(row * step_s + rng.randint(-jitter_s, jitter_s), rng.randint(1, 9)) for row in range(1, 400)]
    lines = (f"{datetime(2024, 1, 10) + timedelta(seconds=at_s)},{count}\n" for at_s, count in logged)
    plan = plan_of({"log": log}, {"generator_kwh": "pulses"})
    reading = read_file("log.csv", "".join(["time,pulses\n", *lines]).encode(), plan, at(9999))
    rows = reference.snapped([(Fraction(at_s, 60), {"pulses": count}) for at_s, count in logged], 5)
    found = Run(plan, reading.records).intervals("generator_kwh")
    assert found == reference.point_values(log, [rows])[1]["pulses"]
    assert sum(count for count, _ in found.values()) == sum(count for _, count in logged)
