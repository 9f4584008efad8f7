"""Plants with equipment, whose logger gives a row for each hour from 10 January 2024."""

import json
import math
import random

from dgmon.analysis import questions
from dgmon.analysis.performance.entries import read_log
from dgmon.core.timezones import Span
from tests.method.builders import Run, at, file, site
from tests.totals.builders import local

KWH = "generator_kwh"
ITHACA = {"latitude": 42.44, "longitude": -76.5}


def unit(technology, channels, **keys):
    """`channels` gives each a formula, or all its keys."""
    spelled = {name: {"value": own} if isinstance(own, str) else own for name, own in channels.items()}
    return {"technology": technology, "channels": spelled, **keys}


def engine(point, gas=None, rated_kw=200, **keys):
    channels = {KWH: point} | ({"generator_fuel_cf": gas} if gas else {})
    return unit("internal-combustion-engine", channels, rated_kw=rated_kw, **keys)


def array(point, rated_kw=100, **keys):
    return unit("solar-pv", {KWH: point}, rated_kw=rated_kw, **keys)


def battery(point, **keys):
    """The point is positive while it discharges."""
    channels = {"battery_charge_kwh": f"max(0, -{point})", "battery_discharge_kwh": f"max(0, {point})"}
    return unit("battery", channels, **{"rated_kw": 50, "capacity_kwh": 200} | keys)


def sunshine(days, peak=60):
    """January in Ithaca, without a cloud."""
    return [
        round(peak * max(math.cos((hour % 24 - 11.7) / 9.4 * math.pi), 0) * (7 <= hour % 24 < 17), 3)
        for hour in range(24 * days)
    ]


def wandering(seed, hours, around=100):
    """Output that other days do not foretell."""
    rng = random.Random(seed)
    levels = [rng.uniform(0.5, 1.5) for _ in range(hours // 6 + 1)]
    return [round(around * levels[hour // 6], 2) for hour in range(hours)]


class Plant:
    def __init__(self, columns, equipment=None, channels=(), counters=(), log=(), corrections=(), points=(), **keys):
        """The columns are amounts, unless `counters` names them. Each row of `log` is kind, start, end and unit."""
        kinds = {name: {"kind": "counter" if name in counters else "amount"} for name in columns}
        points = {name: kind | dict(points).get(name, {}) for name, kind in kinds.items()}
        said = keys.pop("said", None)
        self.plan = site(points, dict(channels), 60, equipment=equipment or {}, **keys)
        self.file, self.corrections = file(step=60, said=said, **columns), corrections
        rows = [dict(zip(("kind", "start", "end", "equipment"), row, strict=False)) for row in log]
        entries = read_log(json.dumps(rows).encode(), self.plan) if rows else []
        self.data = local(self.plan, self.file, corrections=corrections, log=entries)

    def run(self):
        return Run(self.plan, self.file, corrections=self.corrections)

    def figures(self, equipment=None, **period):
        return questions.performance(self.data, equipment=equipment, **period).figures

    def figure(self, name, equipment=None, **period):
        """Its value, or else why it has none."""
        figure = self.figures(equipment, **period)[name]
        return figure.why if figure.value is None else figure.value

    def totals(self, channel=KWH, **period):
        return questions.totals(self.data, channels=[channel], **period)

    def total(self, channel=KWH, **period):
        return self.totals(channel, **period).rows[0]

    def anomalies(self):
        return questions.anomalies(self.data, Span(at(0), at(60 * self.file["log"].height)))
