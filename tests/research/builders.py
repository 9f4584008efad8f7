"""Sites with given hours, built without files."""

import json
from datetime import datetime

import numpy as np

from dgmon.analysis.research.hours import NO_ROWS, HourSource, Rows
from dgmon.core.timezones import HOUR_MS, Span, to_ms
from dgmon.hourly.site.loading import load_site

GAP = np.nan
MONDAY = "2024-01-01T00:00-05:00"


def document(channels, site_id="a", minutes=15, **keys):
    """`channels` are standard names, or give each name its unit and hourly rule."""
    channels = channels if isinstance(channels, dict) else {name: {} for name in channels}
    source = {
        "interval_minutes": minutes,
        "time": {"column": "time", "clock": "standard", "marks": "start"},
        "points": {name: {"column": name} for name in channels},
    }
    return {
        "id": site_id,
        "name": f"Site {site_id}",
        "timezone": "America/New_York",
        "sources": {"log": source},
        "channels": {name: {"value": name, **own} for name, own in channels.items()},
    } | keys


def plan_of(channels, site_id="a", **keys):
    return load_site(json.dumps(document(channels, site_id, **keys)).encode())


def source(site_id="a", start=MONDAY, levels=None, shares=None, units=None, keys=None, **values):
    """Hours are whole and at level 3, unless `levels` and `shares` say otherwise for a channel."""
    calculated = ("electrical_efficiency_pct", "chp_efficiency_pct")
    own = {name: (units or {}).get(name, {}) for name in values if name not in calculated}
    plan, start_ms = plan_of(own, site_id, **(keys or {})), to_ms(datetime.fromisoformat(start))
    count = max(map(len, values.values()))

    def read(channel, _):
        if channel not in values and channel not in plan.outputs:
            return NO_ROWS
        # A calculated channel that is not given passes wherever its inputs do.
        inputs = [channel] if channel in values else plan.outputs[channel].calculated_from
        value = np.sum([np.array(values[name], float) for name in inputs], axis=0)
        level = np.min([(levels or {}).get(name, [3] * count) for name in inputs], axis=0)
        share = np.array((shares or {}).get(channel, [1.0] * count))
        return Rows(start_ms + HOUR_MS * np.arange(count), value, level, share)

    return HourSource(plan, Span(start_ms, start_ms + count * HOUR_MS), read)


def mean_in(unit):
    return {"unit": unit, "hourly": "mean"}


def rated(kw, technology="microturbine"):
    return {"about": {"prime_movers": [{"technology": technology, "rated_kw": kw}]}}


def csv_of(start="2024-01-01T00:00", **values):
    """A logger file with a row for each hour, for `document(..., minutes=60)`."""
    stamps = np.datetime64(start) + np.arange(max(map(len, values.values()))) * np.timedelta64(1, "h")
    rows = [
        ",".join([str(stamp), *("" if np.isnan(cell) else f"{cell:.6f}" for cell in cells)])
        for stamp, *cells in zip(stamps, *values.values(), strict=True)
    ]
    return "\n".join([",".join(["time", *values]), *rows, ""])


def drifting(rng, count, deviation, memory=0.9):
    """Noise in which each hour resembles the one before."""
    from scipy.signal import lfilter

    return lfilter([1], [1, -memory], rng.normal(0, deviation * (1 - memory**2) ** 0.5, count))


def outdoor_f(rng, count):
    hour = np.arange(count)
    return (
        60 - 22 * np.cos(2 * np.pi * hour / count) - 8 * np.cos(2 * np.pi * (hour - 3) / 24) + drifting(rng, count, 6)
    )
