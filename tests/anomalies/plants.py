"""Seeded years of hours from engines, arrays and turbines, with ordinary weather, stops and gaps."""

from datetime import date, datetime, timedelta
from functools import cache

import numpy as np
import polars as pl
from scipy.signal import lfilter

from dgmon.analysis.anomalies.history import History
from dgmon.core import sun
from dgmon.core.timezones import HOUR_MS, to_ms
from dgmon.hourly.method import columns
from dgmon.hourly.method.columns import START
from tests.method.builders import site

FIRST = date(2021, 1, 1)
FIRST_MS = to_ms(datetime.fromisoformat(f"{FIRST}T00:00-05:00"))
ITHACA = {"latitude": 42.44, "longitude": -76.5}
HABITS = ("base-load", "follows-load", "by-day", "in-winter")


def day(text):
    return (date.fromisoformat(text) - FIRST).days


def wandering(rng, count, memory):
    """Noise of standard deviation 1 that forgets its past in about `memory` steps."""
    kept = np.exp(-1 / memory)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], rng.normal(size=count + 10 * memory))[-count:]


def winter(hours):
    """1 in the middle of January, and -1 in July."""
    return np.cos((hours / 24 - 15) / 365.25 * 2 * np.pi)


@cache
def engine(seed, days=730, habit="base-load"):
    """Its efficiency falls at part load and in warm air, its gas wanders by 0.7 %, and its gas meter pulses."""
    rng, hours = np.random.default_rng(seed), np.arange(days * 24)
    air_f = 50 - 24 * winter(hours) + 8 * wandering(rng, len(hours), 72) - 8 * np.cos(hours / 24 * 2 * np.pi)
    load = 0.97 + 0.01 * wandering(rng, len(hours), 6)
    if habit == "follows-load":
        load = np.clip(0.72 + 0.1 * winter(hours) + 0.12 * wandering(rng, len(hours), 30), 0.35, 1)
    if habit == "by-day":
        load *= (hours % 24 >= 7) & (hours % 24 < 19) & (hours // 24 % 7 > 1)
    if habit == "in-winter":
        load *= winter(hours) > rng.uniform(-0.2, 0.2, days // 180 + 2)[hours // (24 * 182)]
    for start in rng.integers(0, len(hours), days // 25):
        load[start : start + rng.integers(1, 40)] = 0
    efficiency = 0.31 * (0.7 + 0.3 * load) * (1 - 0.0012 * (air_f - 50))
    fuel_mbtu = 300 * load * 3.412 / efficiency
    gas_cf = fuel_mbtu / 0.6 * (1 + 0.007 * wandering(rng, len(hours), 120))
    recovered = fuel_mbtu * (0.75 - efficiency) * (1 + 0.02 * rng.normal(size=len(hours)))
    useful = recovered * np.clip(0.55 + 0.4 * winter(hours) + 0.1 * wandering(rng, len(hours), 48), 0, 1)
    channels = {"generator_kwh": 300 * load, "generator_fuel_cf": np.diff(gas_cf.cumsum() // 100 * 100, prepend=0)}
    return channels | {"useful_heat_mbtu": useful, "unused_heat_mbtu": recovered - useful, "ambient_f": air_f}


@cache
def array(seed, days=730, tilt=30, bearing=180, weather=0):
    """Under the cloud of upstate New York, which arrays with one `weather` share: most winter days are dull."""
    hours, sky, rng = np.arange(days * 24), np.random.default_rng(weather), np.random.default_rng([seed, 1])
    cloud = wandering(sky, len(hours), 36) + 0.6 * winter(hours) + 0.25 * wandering(rng, len(hours), 3)
    clear = 1 / (1 + np.exp(2.5 * cloud))
    irradiance = 0
    for part in (1 / 6, 1 / 2, 5 / 6):
        towards = sun.direction(FIRST_MS + (hours + part) * HOUR_MS, *ITHACA.values(), np)
        facing = np.clip(sun.incidence_cosine(towards, tilt, bearing, np), 0, 1) / np.maximum(towards.up, 0.1)
        irradiance += sun.clear_sky_w_m2(towards.up, np) * (0.15 + 0.85 * clear * facing) / 3
    return {"generator_kwh": irradiance / 10 * (1 + 0.05 * winter(hours)), "irradiance_w_m2": irradiance}


@cache
def turbine(seed, days=730):
    rng, hours = np.random.default_rng(seed), np.arange(days * 24)
    speed = np.hypot(*(wandering(rng, len(hours), 48) for _ in "xy")) * (5 + winter(hours))
    kwh = 100 * np.clip((speed**3 - 27) / 1700, 0, 1) * (1 + 0.05 * rng.normal(size=len(hours)))
    return {"generator_kwh": kwh, "wind_speed_m_s": speed}


def only(channels, *names):
    return {name: channels[name] for name in ("generator_kwh", *names)}


def scaled(channels, name, factor, first, end=None, ramp_days=0):
    """From the day `first` up to `end`, at once or over so many days."""
    days = np.arange(len(channels[name])) / 24
    part = np.clip((days - first) / ramp_days, 0, 1) if ramp_days else days >= first
    return channels | {name: channels[name] * (1 + (factor - 1) * part * (days < (end or np.inf)))}


def delayed(channels, minutes):
    """As a clock that is fast by `minutes(day)` would log the output."""
    hours = np.arange(len(channels["generator_kwh"]) + 1)
    total = np.concatenate([[0], channels["generator_kwh"].cumsum()])
    return {"generator_kwh": np.diff(np.interp(hours - minutes(hours // 24) / 60, hours, total)).clip(0)}


def history(channels, days=None, log=(), technology=None, **keys):
    """Two in a thousand hours are missing, and one stretch of three days."""
    about = keys.pop("about", ITHACA) | ({"prime_movers": [{"technology": technology}]} if technology else {})
    if "generator_fuel_cf" in channels:
        keys = {"fuel": {"lhv": 600}} | keys
    own = {
        name: {"value": f"p_{name}"} | ({} if "_" in name else {"unit": "kWh", "hourly": "sum"}) for name in channels
    }
    plan = site({f"p_{name}": {} for name in channels}, own, 60, about=about, **keys)
    count = len(channels["generator_kwh"])
    has_value = np.random.default_rng(count).random(count) > 0.002
    has_value[1000:1072] = False
    frame = {START: FIRST_MS + np.arange(count) * HOUR_MS}
    for name, values in channels.items():
        frame |= {name: np.where(has_value, values, np.nan), columns.level(name): 3 * has_value}
        frame[columns.count(name)] = 1 * has_value
    return History(plan, pl.DataFrame(frame, nan_to_null=True).head(24 * days if days else count), log)


def site_file(site_id, channels, **keys):
    time = {"column": "time", "clock": "standard", "marks": "start"}
    logger = {"interval_minutes": 60, "time": time, "points": {f"p_{name}": {"column": name} for name in channels}}
    own = {name: {"value": f"p_{name}"} for name in channels if "_" in name}
    document = {"id": site_id, "name": site_id.title(), "timezone": "America/New_York"}
    return document | {"sources": {"logger": logger}, "channels": own} | keys


def as_file(channels, first, end):
    rows = (
        [f"{datetime(2021, 1, 1) + timedelta(hours=hour)}", *(f"{values[hour]:.3f}" for values in channels.values())]
        for hour in range(24 * first, 24 * end)
    )
    return f"log-{first}.csv", "\n".join(map(",".join, [["time", *channels], *rows])).encode()
