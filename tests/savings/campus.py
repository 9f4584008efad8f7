"""A synthetic year of quarter hours with exports in summer, and tariffs that try each rule against NREL's SAM."""

import math
import random
from datetime import datetime, timedelta

FIRST = datetime(2018, 1, 1)  # a Monday, as SAM takes every year to begin
QUARTER_HOURS = 365 * 96


def powers_kw():
    """The load, and the output of an engine that trips now and then, beside an array."""
    rng, load, made, down_until = random.Random(7), [], [], 0
    for step in range(QUARTER_HOURS):
        day, hour = step // 96, step % 96 / 4
        summer = -math.cos(2 * math.pi * (day - 10) / 365)
        working = day % 7 < 5 and 7 <= hour < 19
        load.append(round(330 - 90 * summer + 220 * working + rng.uniform(-30, 30), 1))
        down_until = step + rng.randint(1, 40) if rng.random() < 0.0004 else down_until
        sun = max(math.sin(math.pi * (hour - 6) / 12), 0) * (260 + 140 * summer)
        made.append(round(sun + (0 if step < down_until else 270), 1))
    return load, made


def logger_file():
    rows = (
        f"{FIRST + timedelta(minutes=15 * step):%Y-%m-%d %H:%M},{made},{load - made:.1f}"
        for step, (load, made) in enumerate(zip(*powers_kw(), strict=True))
    )
    return "\n".join(["time,made_kw,bought_kw", *rows, ""])


def site(prices):
    points = {"made": {"column": "made_kw"}, "bought": {"column": "bought_kw"}}
    time = {"column": "time", "clock": "utc", "marks": "start"}
    return {
        "id": "campus",
        "name": "Campus",
        "timezone": "UTC",
        "synthetic": True,
        "sources": {"logger": {"interval_minutes": 15, "time": time, "points": points}},
        "channels": {"generator_kwh": {"value": "made * hours"}, "purchased_kwh": {"value": "bought * hours"}},
        "prices": prices,
    }


def amounts(rows):
    """In the order of sam.json: by month, the energy, demand and fixed charges without the plant, and with it."""
    return [amount for row in rows for bill in (row.bill_without, row.bill_with) for _, amount in bill]


def schedule(period_at=lambda month, hour: 0):
    return [[period_at(month, hour) for hour in range(24)] for month in range(12)]


def energy(*periods, weekdays=None):
    return {
        "energyratestructure": list(periods),
        "energyweekdayschedule": weekdays or schedule(),
        "energyweekendschedule": schedule(),
    }


AFTERNOONS = schedule(lambda month, hour: int(12 <= hour < 18))
FLAT = energy([{"rate": 0.11, "sell": 0.04}])
TIMED = energy([{"rate": 0.08, "sell": 0.03}], [{"rate": 0.15, "adj": 0.02, "sell": 0.07}], weekdays=AFTERNOONS)
MONTHLY_PEAK = {"flatdemandstructure": [[{"rate": 14, "max": 200}, {"rate": 9}]], "flatdemandmonths": [0] * 12}
PEAK_BY_TIME = {
    "demandratestructure": [[{"rate": 0}], [{"rate": 11}]],
    "demandweekdayschedule": AFTERNOONS,
    "demandweekendschedule": schedule(),
}
TIERS_BY_TIME = energy(
    [{"rate": 0.1, "max": 50_000}, {"rate": 0.06}], [{"rate": 0.2, "max": 50_000}, {"rate": 0.12}], weekdays=AFTERNOONS
)
NET_METERING, NET_BILLING = {"dgrules": "Net Metering"}, {"dgrules": "Net Billing Instantaneous"}
SUMMER = [5 <= month <= 7 for month in range(12)]

#: By name, the `prices` of a site file.
CASES = {
    "net metering": {
        "electricity": FLAT | MONTHLY_PEAK | NET_METERING | {"fixedchargefirstmeter": 80, "fixedchargeunits": "$/month"}
    },
    "net metering by time of use": {"electricity": TIMED | PEAK_BY_TIME | NET_METERING},
    "net metering with a true-up": {"electricity": FLAT | NET_METERING, "true_up_month": 9, "export_per_kwh": 0.03},
    "net metering with tiers": {"electricity": TIERS_BY_TIME | NET_METERING},
    "net billing": {"electricity": TIMED | MONTHLY_PEAK | PEAK_BY_TIME | NET_BILLING},
    "buy all, sell all": {"electricity": TIMED | MONTHLY_PEAK | {"dgrules": "Buy All Sell All"}},
    "daily tiers": {
        "electricity": energy([{"rate": 0.1, "max": 900, "unit": "kWh daily"}, {"rate": 0.07, "unit": "kWh daily"}])
    },
    "tiers by demand": {
        "electricity": energy([{"rate": 0.1, "max": 200, "unit": "kWh/kW"}, {"rate": 0.07, "unit": "kWh/kW"}])
        | MONTHLY_PEAK
    },
    "a ratchet": {"electricity": FLAT | MONTHLY_PEAK | {"lookbackpercent": 0.9, "lookbackrange": 11}},
    "a short ratchet": {"electricity": FLAT | MONTHLY_PEAK | {"lookbackpercent": 0.95, "lookbackrange": 2}},
    "a ratchet on summer": {
        "electricity": FLAT | MONTHLY_PEAK | {"lookbackpercent": 1, "lookbackrange": 11, "lookbackmonths": SUMMER}
    },
    "a monthly minimum": {"electricity": FLAT | NET_BILLING | {"mincharge": 4_000, "minchargeunits": "$/month"}},
    "a yearly minimum": {"electricity": FLAT | NET_METERING | {"mincharge": 90_000, "minchargeunits": "$/year"}},
}
