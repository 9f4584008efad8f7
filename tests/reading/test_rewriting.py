"""Rewriting a table in any mix of the forms that loggers use, or cutting it into files, changes no hour."""

import json
import random
from datetime import UTC, datetime, timedelta
from itertools import groupby, pairwise
from zoneinfo import ZoneInfo

import pytest

from dgmon.hourly.method.calculation import calculate
from dgmon.hourly.method.results import as_csv, hourly_table
from dgmon.hourly.reading.files import read_file
from dgmon.hourly.site.loading import load_site
from tests.reading.builders import NOW_MS, document, gzipped, source, workbook, zipped

ZONE = ZoneInfo("America/New_York")
NAMES = ["Energy", "Power", "Temp °F"]
POINTS = {"energy": {"column": "Energy", "kind": "counter"}, "power": {"column": "Power"}, "air": {"column": "Temp °F"}}


def _midnight_as_24(at):
    return f"{at - timedelta(days=1):%Y-%m-%d} 24:00" if (at.hour, at.minute) == (0, 0) else f"{at:%Y-%m-%d %H:%M}"


STAMPS = [
    *(
        lambda at, pattern=pattern: at.strftime(pattern)
        for pattern in (
            *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.000", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M:%S %p", "%d-%b-%Y %H:%M"),
            *("%B %d %Y %I:%M %p", "%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M %Z"),
        )
    ),
    _midnight_as_24,
    lambda at: str(int(at.timestamp())),
    lambda at: str(int(at.timestamp()) * 1000),
    lambda at: f"{(at.replace(tzinfo=None) - datetime(1899, 12, 30)) / timedelta(days=1):.8f}",
]
NUMBERS = [
    lambda value: f"{value:.2f}",
    lambda value: f"{value:.2f}".replace(".", ","),
    lambda value: f"{value:,.2f}",
    lambda value: f"{value:,.2f}".translate(str.maketrans(",.", ".,")),
    lambda value: f"{value:.9e}",
    lambda value: f"{value:.2f}".replace("-", "−"),
]


def table_of(rng):
    """Three days and nights, over a change of the clocks or the end of a month."""
    first = datetime(2024, *rng.choice([(3, 9), (11, 2), (5, 31), (1, 4)]), 5, tzinfo=UTC)
    rows = []
    for step in range(288):
        values = [1_234_000 + 31.25 * step, rng.uniform(0, 2_000), rng.uniform(-20, 20)]
        blanked = [None if rng.random() < 0.03 else round(value, 2) for value in values]
        rows.append(((first + timedelta(minutes=15 * step)).astimezone(ZONE), blanked))
    return rows


def hours(files, **keys):
    plan = load_site(json.dumps(document({"log": source(**{"points": POINTS} | keys)})).encode())
    readings = [read_file(f"{number}.csv", content, plan, NOW_MS) for number, content in enumerate(files)]
    assert [one.receipt.problems for one in readings if one.receipt.status != "processed"] == []
    return as_csv(hourly_table(calculate([one.records for one in readings], plan), True))


def plain(rows):
    lines = (",".join([at.isoformat(), *("" if v is None else str(v) for v in values)]) for at, values in rows)
    return "\n".join([",".join(["Time", *NAMES]), *lines, ""]).encode()


def rewritten(rows, rng):
    """The file, and the settings of its source."""
    stamp, number, layout = (
        rng.choice(STAMPS),
        rng.choice(NUMBERS),
        rng.choice(["wide", "wide", "apart", "long", "bare"]),
    )
    keys, time_names = {"time": {"clock": "local"}}, ["Time"]
    if layout == "apart":
        stamp, time_names = (lambda at: f"{at:%d/%m/%Y}\t{at:%H:%M}"), ["Date", "At"]
        keys["time"]["column"] = time_names
    header = [*time_names, *NAMES, "Spare"]
    body = [[*stamp(at).split("\t"), *("" if v is None else number(v) for v in values), "ok"] for at, values in rows]
    if layout == "long":
        header, keys["long"] = ["Time", "Tag", "Value"], {"name": "Tag", "value": "Value"}
        body = [[row[0], name, cell] for row in body for name, cell in zip(NAMES, row[1:], strict=False)]
    body = body[:: rng.choice([1, -1])]
    if layout == "bare":
        keys["time"]["column"] = 1
        keys["points"] = {name: point | {"column": place} for place, (name, point) in enumerate(POINTS.items(), 2)}
        return packed(body, rng), keys
    order = rng.sample(range(len(header)), len(header))
    header, *body = (
        [row[place] for place in order] for row in [list(map(rng.choice([str, str.upper]), header)), *body]
    )
    top = [["Plant 7 export"], []] * rng.randint(0, 1) + [header] + [["unit"] * len(header)] * rng.randint(0, 1)
    middle, foot = rng.choice([[], [[]], [header]]), rng.choice([[], [[], ["Total", "12"]]])
    return packed([*top, *body[:150], *middle, *body[150:], *foot], rng), keys


def packed(rows, rng):
    if rng.random() < 0.1:
        return workbook({"Data": rows})
    separator, ending, quotes_all = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"]), rng.random() < 0.2
    lines = [separator.join(f'"{cell}"' if quotes_all or separator in cell else cell for cell in row) for row in rows]
    tail = rng.choice(["", separator])
    text = ending.join([f"sep={separator}"] * (rng.random() < 0.2) + [line + tail for line in lines] + [""])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-8" if "−" in text else "cp1252"])
    content = (text + "\0" * rng.choice([0, 0, 512])).encode(encoding)
    return rng.choice([bytes, bytes, gzipped, lambda one: zipped({"a.csv": one, "read me.txt": b"Thank you"})])(content)


@pytest.mark.parametrize("seed", range(110))
def test_another_form_gives_the_same_hours(seed):
    rows = table_of(rng := random.Random(seed))
    content, keys = rewritten(rows, rng)
    assert hours([content], **keys) == hours([plain(rows)])


QUARTER = timedelta(minutes=15)
READINGS = {name.lower(): {"column": name, "unit": "kW"} for name in ("Power", "Load")}


def whole_days(rng):
    """Each interval's start and number in its day, and its values, for three local days."""
    first = datetime(2024, *rng.choice([(3, 9), (11, 2), (5, 30)]), tzinfo=ZONE)
    at, end, rows = first.astimezone(UTC), (first + timedelta(days=3)).astimezone(UTC), []
    while at < end:
        local = at.astimezone(ZONE)
        number = (at - local.replace(hour=0, minute=0, fold=0).astimezone(UTC)) // QUARTER + 1
        rows.append((local, number, [round(rng.uniform(1, 900), 1) for _ in READINGS]))
        at += QUARTER
    return rows


def _end(start):
    return (start.astimezone(UTC) + QUARTER).astimezone(ZONE)


def _start_plus_length(start):
    return start.replace(tzinfo=None) + QUARTER


#: The time's headers, and its cells for an interval's start and number.
ENDINGS = [
    (["Time"], lambda start, _: [f"{_end(start):%Y-%m-%d %H:%M}"]),
    (["Time"], lambda start, _: [_midnight_as_24(_start_plus_length(start))]),
    (["Date", "At"], lambda start, _: [f"{start:%Y-%m-%d}", f"{_start_plus_length(start):%H:%M}"]),
    (["Date", "Period"], lambda start, number: [f"{start:%Y-%m-%d}", str(number)]),
    (["Year", "Day", "At"], lambda start, _: [str(int(f"{_end(start):{part}}")) for part in ("%Y", "%j", "%H%M")]),
]


def with_units(value, rng):
    return rng.choice([f"{value} kW", f"{value * 1000:.0f}W", f"{value / 1000:.4f} MW"])


def in_rows(rows, rng):
    names, cells_of = rng.choice(ENDINGS)
    times, keys = [cells_of(start, number) for start, number, _ in rows], {"time": {"column": names}}
    layout = rng.choice(["plain", "units in cells", "unit columns", "own stamps"])
    if layout == "own stamps":  # the second point's rows stand one line lower
        left = [[*time, str(row[2][0])] for time, row in zip(times, rows, strict=True)]
        right, blank = [[*time, str(row[2][1])] for time, row in zip(times, rows, strict=True)], [""] * len(left[0])
        body = [one + other for one, other in zip([*left, blank], [blank, *right], strict=True)]
        return [[*names, "Power", *names, "Load"], *body], keys
    header, spelled = {
        "plain": (["Power", "Load"], lambda value: [str(value)]),
        "units in cells": (["Power", "Load"], lambda value: [with_units(value, rng)]),
        "unit columns": (
            ["Power", "Unit", "Load", "Unit"],
            lambda v: rng.choice([[str(v), "kW"], [f"{v * 1000:.0f}", "W"]]),
        ),
    }[layout]
    body = [
        [*time, *(cell for value in row[2] for cell in spelled(value))] for time, row in zip(times, rows, strict=True)
    ]
    return [names + header, *body], keys


def in_day_rows(rows, rng):
    clocks = [f"{quarter // 4}:{quarter % 4 * 15:02}" for quarter in range(1, 97)]
    table = [["Date", "Register", *rng.choice([clocks, [str(number) for number in range(1, 101)]])]]
    for day, own in groupby(rows, lambda row: row[0].date()):
        values = [row[2] for row in own]
        table += [
            [str(day), name, *(str(one[place]) for one in values)] for place, name in enumerate(["Power", "Load"])
        ]
    return table, {"time": {"column": "Date"}, "day_rows": True, "long": {"name": "Register", "value": "value"}}


@pytest.mark.parametrize("seed", range(40))
def test_intervals_that_are_named_by_their_end_or_number_give_the_same_hours(seed):
    rows = whole_days(rng := random.Random(seed))
    table, keys = rng.choice([in_rows] * 4 + [in_day_rows])(rows, rng)
    keys["time"] |= {"clock": "local", "marks": "end"}
    truth = "".join(f"{start.isoformat()},{power},{load}\n" for start, _, (power, load) in rows)
    assert hours([packed(table, rng)], points=READINGS, **keys) == hours(
        [f"Time,Power,Load\n{truth}".encode()], points=READINGS
    )


@pytest.mark.parametrize("seed", range(20))
def test_cutting_into_files_that_overlap_and_come_in_any_order_gives_the_same_hours(seed):
    rows = table_of(rng := random.Random(seed))
    cuts = [0, *sorted(rng.sample(range(5, 283), 4)), len(rows)]
    files = [plain(rows[start : end + rng.randint(0, 9)]) for start, end in pairwise(cuts)]
    rng.shuffle(files)
    assert hours(files) == hours([zipped({f"{n}.csv": file for n, file in enumerate(files)})]) == hours([plain(rows)])
