"""Makes up the hours in examples/simulation: `python -m scripts.simulation_examples`."""

from datetime import date
from pathlib import Path

import numpy as np
import scipy

from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.sunlight import hourly_sun
from dgmon.core.hours import SIMULATED
from dgmon.core.spreadsheet import to_csv
from dgmon.core.timezones import HOUR_MS, zone_named
from dgmon.core.units import MBTU_PER_KWH

FOLDER = Path(__file__).parent.parent / "examples" / "simulation"
ZONE = zone_named("America/New_York")
HOUR = np.arange(8760)
HOUR_STARTS_MS = ZONE.days_span(date(2025, 1, 1), date(2025, 1, 1)).start_ms + HOUR * HOUR_MS


def drifting(rng: np.random.Generator, memory: float) -> Floats:
    """Give standard normal noise in which each hour resembles the one before."""
    return np.asarray(scipy.signal.lfilter([(1 - memory**2) ** 0.5], [1, -memory], rng.normal(size=HOUR.size)))


def weather(rng: np.random.Generator) -> dict[str, Floats]:
    """Give a year of the kind that upstate New York has."""
    summer, afternoon = -np.cos(2 * np.pi * (HOUR - 480) / 8760), -np.cos(2 * np.pi * (HOUR - 3) / 24)
    clouds = drifting(rng, 0.95)
    return {
        "ambient_f": 47 + 23 * summer + 8 * afternoon + 6 * drifting(rng, 0.98) - 2 * clouds * afternoon,
        "horizontal_irradiance_w_m2": hourly_sun(HOUR_STARTS_MS, 42.5, -76.5)[2]
        * np.clip(0.68 + 0.1 * summer - 0.3 * clouds, 0.12, 1),
        "wind_speed_m_s": np.hypot(drifting(rng, 0.96), drifting(rng, 0.96)) * (3.7 - 0.7 * summer + 0.4 * afternoon),
    }


def farm(rng: np.random.Generator, ambient_f: Floats) -> dict[str, Floats]:
    """Give a dairy that milks twice a day, with a 200 kW engine that follows its load and breaks now and then."""
    milking = sum(np.exp(-(((HOUR % 24 - hour) / 2) ** 2)) for hour in (6, 17))
    load_kw = 115 + 70 * milking + 2.5 * (ambient_f - 65).clip(0) + 6 * drifting(rng, 0.7)
    kw = np.minimum(load_kw, 200) * (load_kw >= 100) * (drifting(rng, 0.995) < 1.2)
    fuel_kw = (95 + 2.75 * kw) * (kw > 0)
    return {
        "facility_kwh": load_kw,
        "heat_demand_mbtu": 420 + 250 * milking + 9 * (75 - ambient_f).clip(0),
        "generator_kwh": kw,
        "generator_fuel_mbtu": fuel_kw * MBTU_PER_KWH * rng.normal(1, 0.02, HOUR.size),
        "recovered_heat_mbtu": 0.55 * (fuel_kw - kw) * MBTU_PER_KWH * rng.normal(1, 0.04, HOUR.size),
    }


def _write(name: str, channels: dict[str, Floats], hours: slice) -> None:
    labels = list(map(ZONE.label, HOUR_STARTS_MS[hours].tolist()))
    rows = zip(
        labels, *(values[hours].round(1).tolist() for values in channels.values()), [1] * len(labels), strict=True
    )
    (FOLDER / name).write_text(to_csv(["hour", *channels, SIMULATED], rows))


if __name__ == "__main__":
    seeded = np.random.default_rng(1)
    _write("synthetic_weather.csv", year := weather(seeded), slice(None))
    _write("synthetic_farm.csv", farm(seeded, year["ambient_f"]), slice(151 * 24, 243 * 24))
