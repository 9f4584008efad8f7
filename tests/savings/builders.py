"""Sites with prices, and months of quarter hours whose bills can be worked out by hand."""

import json
from datetime import datetime, timedelta

from dgmon.analysis import questions
from dgmon.analysis.local_data import LocalData
from dgmon.analysis.performance.entries import read_log
from dgmon.analysis.research.bills import read_bills
from dgmon.analysis.site_files import checked_site
from dgmon.hourly.local import LocalSite
from dgmon.hourly.reading.files import read_file
from tests.method.builders import document, source

FORMULAS = {
    "made": ("generator_kwh", "made * hours"),
    "bought": ("purchased_kwh", "bought * hours"),
    "load": ("facility_kwh", "load * hours"),
    "gas": ("generator_fuel_cf", "gas * hours"),
    "therms": ("generator_fuel_hhv_mbtu", "therms * 100 * hours"),
    "oil": ("generator_fuel_gal", "oil * hours"),
    "heat": ("useful_heat_mbtu", "heat * hours"),
    "to_chiller": ("chiller_heat_mbtu", "to_chiller * hours"),
    "tons": ("cooling_ton_h", "tons * hours"),
}


def site_of(columns, prices, minutes=15, **keys):
    channels = dict(FORMULAS[name] for name in columns)
    return document({"log": source({name: {} for name in columns}, minutes)}, channels, prices=prices, **keys)


def logger_file(columns, start="2024-01-01", end="2024-02-01", minutes=15):
    """Each column is a rate, or a function of the standard time that gives one, or None for a blank."""
    first, step = datetime.fromisoformat(start), timedelta(minutes=minutes)
    rows = [",".join(["time", *columns])]
    for number in range((datetime.fromisoformat(end) - first) // step):
        at = first + number * step
        cells = (rate(at) if callable(rate) else rate for rate in columns.values())
        rows.append(",".join([f"{at:%Y-%m-%d %H:%M}", *("" if cell is None else str(cell) for cell in cells)]))
    return "\n".join([*rows, ""]).encode()


def data_of(site, content, log=(), bills=()):
    plan = checked_site(json.dumps(site).encode())
    return LocalData(
        LocalSite(plan, [read_file("log.csv", content, plan, 2**42)]),
        read_log(json.dumps(log).encode(), plan) if log else [],
        read_bills(json.dumps(bills).encode(), plan) if bills else [],
    )


def savings(prices, columns, start="2024-01-01", end="2024-02-01", by="month", log=(), bills=(), minutes=15, **keys):
    data = data_of(site_of(columns, prices, minutes, **keys), logger_file(columns, start, end, minutes), log, bills)
    return questions.savings(data, by)


def month(prices, columns, **more):
    (row,) = savings(prices, columns, **more).rows
    return row


def during(start, end, then, otherwise):
    return lambda at: then if datetime.fromisoformat(start) <= at < datetime.fromisoformat(end) else otherwise


def said(row):
    return " ".join(note.text for note in row.notes)
