import json

from dgmon.analysis.energy_balance import EnergyBalance
from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.performance.figures import figures, performance_tally
from dgmon.core.hours import Hour, Value
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.loading import load_site

START = "2024-07-01"


def site_of(*names, **settings):
    """Each channel is a column of the same name, logged every 15 minutes."""
    return {
        "id": "mill",
        "name": "Example Mill",
        "timezone": "America/New_York",
        "sources": {
            "logger": {
                "interval_minutes": 15,
                "time": {"column": "time", "clock": "standard", "marks": "start"},
                "points": {name: {"column": name, "kind": "amount"} for name in names},
            }
        },
        "channels": {name: {"value": name} for name in names},
        **settings,
    }


def plan_of(*names, **settings):
    return load_site(json.dumps(site_of(*names, **settings)).encode())


def value_of(given):
    """A number is a whole hour at level 3. A tuple adds the level, and then the count of intervals."""
    if given is None:
        return Value(None, 0, 0, False)
    given = given if isinstance(given, tuple) else (given,)
    return Value(*given, *(3, 4)[len(given) - 1 :], False)


def hours_of(plan, **columns):
    first_ms = instant_ms(START, plan.zone)
    return [
        Hour(first_ms + place * HOUR_MS, dict(zip(columns, map(value_of, row), strict=True)))
        for place, row in enumerate(zip(*columns.values(), strict=True))
    ]


def figures_of(settings=None, **columns):
    """The figures of a site that has these channels, over just these hours."""
    plan = plan_of(*columns, **(settings or {}))
    hours = hours_of(plan, **columns)
    return figures(
        performance_tally(EnergyBalance(hours, plan)), [], Span(hours[0].start_ms, hours[-1].start_ms + HOUR_MS), plan
    )


def log_of(plan, *rows):
    """Each row is a line of CSV."""
    return read_log("\n".join(["kind,start,end,hours,cost_usd,note", *rows]).encode(), plan)
