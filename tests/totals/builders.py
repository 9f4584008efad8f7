"""Totals of small sites, from records that are built without files."""

from itertools import accumulate
from types import SimpleNamespace

from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from dgmon.analysis.performance.log import LogEntry
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from tests.method.builders import at, file, site

DAY = 1440


def metered(minutes=60, most=200, point=None, **keys):
    """One counter, read at the moment of its stamp."""
    channels = {"generator_kwh": {"value": "meter", "range": [0, most]}}
    return site({"meter": {"kind": "counter", **(point or {})}, "power": {}}, channels, minutes, "end", **keys)


def logged(minutes=60, most=1000, **keys):
    """Amounts, which no counter backs, and the gas that goes with them."""
    channels = {"generator_kwh": {"value": "energy", "range": [0, most]}, "generator_fuel_cf": "gas"}
    return site({"energy": {"kind": "amount"}, "gas": {"kind": "amount"}}, channels, minutes, **keys)


def readings(amounts, opening=1000):
    return list(accumulate(amounts, initial=opening))


def hourly(**columns):
    """Counters and amounts by the hour. The points that are not given are blank."""
    blank = [None] * len(next(iter(columns.values())))
    return file(step=60, **dict.fromkeys(("power", "gas"), blank) | columns)


def without(values, start, end):
    return [None if start <= place < end else value for place, value in enumerate(values)]


def hours(start, end):
    return Span(at(60 * start), at(60 * end))


def outage(start, end, kind="forced-outage"):
    return LogEntry(entry_id="entry", kind=kind, start_ms=at(60 * start), end_ms=at(60 * end))


def local(plan, *files, corrections=(), log=()):
    return LocalData(LocalSite(plan, [SimpleNamespace(records=one) for one in files], corrections), log)


def channel(plan, span, *files, name="generator_kwh", **given):
    return questions.totals_over(local(plan, *files, **given), span).channels[name]


def answer(totals, plan, by="total", start=None, end=None):
    return questions.totals(totals, by, start, end)
