"""`output-low`: runs of days on which output is too far below its baseline, for too long, to be chance."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean, median
from typing import NamedTuple

import polars as pl

from dgmon.analysis.anomalies import baselines
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.anomalies.baselines import Bar, Yardstick, days_apart
from dgmon.analysis.anomalies.changes import quantile
from dgmon.analysis.anomalies.history import DAY, HOUR, OUTPUT, History, daily, date_of, span_words
from dgmon.analysis.anomalies.neighbours import Drive, drive_of

STOPPED = "Output stopped"
_FEWEST_WITNESSES = 3
_FREEZING_F = 34
_LOG_IT = "If it was planned, enter it in the operations log."
_REMEDIES: dict[tuple[Drive, bool], str] = {
    ("sun", True): "Check the inverters, the breakers and the meter, and whether snow covers the modules.",
    ("sun", False): "Look for an inverter or string that is off, for dirt or new shade, and check the meter.",
    ("wind", True): "Check the turbine's fault log, its breaker and the meter.",
    ("wind", False): "Look for a power limit, ice, or a pitch or yaw fault, and check the meter.",
    ("operator", True): "Find out why the plant is off. If it runs, check the meter.",
    ("operator", False): "Look for a unit that is off, a lowered setpoint or a lack of fuel, and check the meter.",
}

_LONGEST_GAP_DAYS = 45
_EDGE_DAYS = 10
_NORMAL = 0.9
#: Output that was lower from the very start, and for longer than this, is a plant that has grown since.
_GROWN_AFTER_DAYS = 180
#: Chance should bring a run that counts in one of so many histories, if runs' lengths are geometric.
_ONE_IN = 1000


class Shortfall(NamedTuple):
    days: list[int]
    is_stop: bool
    yardstick: Yardstick


def drive_seen(history: History) -> Drive:
    """Give what drives the plant: by the site file, or else by how its output behaves."""
    if stated := drive_of(history.plan):
        return stated
    kwh, hours = pl.col("kwh"), history.output
    top = kwh.max().over(DAY)
    running = hours.select(kwh / top).filter(kwh > 0.005, kwh.is_finite())["kwh"]
    if running.is_empty():
        return "operator"
    # Sunlight leaves the nights empty, and rises and falls through hours that an engine would cross in minutes.
    dark_hours = (hours.group_by(HOUR).agg(kwh.sum())["kwh"] > 0.002 * float(hours["kwh"].sum())).sum() <= 19
    if dark_hours and (running < 0.25).sum() >= 0.12 * len(running) and (running > 0.9).sum() <= 0.4 * len(running):
        return "sun"
    sensor = baselines.SENSORS["wind"]
    follows_wind = history.plan.has(sensor) and (hours.select(pl.corr(kwh, history.value(sensor))).item() or 0) > 0.7
    return "wind" if follows_wind else "operator"


def low_output(history: History, drive: Drive, neighbours: Sequence[History]) -> Iterator[Anomaly]:
    """Find each shortfall by the best yardstick that the site has for those days."""
    return (_anomaly(one, history, drive) for one in _at_each_size(history, drive, neighbours))


def _at_each_size(history: History, drive: Drive, neighbours: Sequence[History]) -> list[Shortfall]:
    """A plant that was enlarged is two plants, and neither is a yardstick for the other."""
    found = _unexplained(history, drive, neighbours)
    if day := min(filter(None, map(enlarged_by, found)), default=None):
        return [one for part in history.split(day) for one in _at_each_size(part, drive, neighbours)]
    return found


def _unexplained(history: History, drive: Drive, neighbours: Sequence[History]) -> list[Shortfall]:
    if drive == "operator":
        return [one for one in _by_best([baselines.by_habit(history)]) if not _is_summer_rest(one, history)]
    own, nearby = baselines.by_best_hours(history, drive), baselines.by_neighbours(history, neighbours)
    return [
        one
        for one in _by_best([baselines.by_sensor(history, drive), nearby, own])
        if not (one.yardstick is nearby and _is_neighbours_fault(one, own, neighbours))
        and not (drive == "sun" and _may_be_snow(one, history))
    ]


def _by_best(ranked: Sequence[Yardstick | None]) -> list[Shortfall]:
    found: list[Shortfall] = []
    covered: set[int] = set()
    for yardstick in filter(None, ranked):
        for one in shortfalls(yardstick):
            if fmean(day in covered for day in one.days) < 0.5:
                found = [old for old in found if old.is_stop != one.is_stop or not {*old.days} & {*one.days}] + [one]
        covered |= yardstick.covered
    return found


def _is_neighbours_fault(found: Shortfall, own: Yardstick | None, neighbours: Sequence[History]) -> bool:
    """One or two neighbours cannot outvote each other, so the site must fall short of its own best hours too."""
    witnesses = sum(found.days[len(found.days) // 2] in neighbour.kwh for neighbour in neighbours)
    days = [day for day in found.days if own and day in own.shares]
    return witnesses < _FEWEST_WITNESSES and own is not None and bool(days) and own.level(days) >= 0.85


def _may_be_snow(found: Shortfall, history: History) -> bool:
    if not history.plan.has("ambient_f") or len(found.days) > 30:
        return False
    air_f = daily(history.output, history.value("ambient_f").mean())
    return fmean(air_f.get(day, _FREEZING_F) < _FREEZING_F for day in found.days) >= 0.8


def _is_summer_rest(found: Shortfall, history: History) -> bool:
    """With no other year to tell, a stop from spring on is a rest if it outlasts summer, or the plant heats rooms."""
    if not found.is_stop or fmean(day in found.yardstick.seasoned for day in found.days) >= 0.5:
        return False
    about = history.site.about
    southern = 182 * ((about.latitude or 0) < 0)
    first, last = (date_of(day + southern) for day in (found.days[0], found.days[-1]))
    is_for_rooms = about.primary_heat_use == "space-heat-cooling"
    return 3 <= first.month <= 6 and last.year == first.year and (9 <= last.month <= 11 or is_for_rooms)


def _anomaly(found: Shortfall, history: History, drive: Drive) -> Anomaly:
    days, yardstick = found.days, found.yardstick
    expected, shares = yardstick.expected_kwh, yardstick.shares
    expected_kwh = sum(expected[day] for day in days)
    left = sum(expected[day] * shares[day] for day in days) / expected_kwh
    made_kwh = sum(history.kwh[day] for day in days)
    if yardstick.is_ceiling:
        left = yardstick.level(days)
        if not found.is_stop and left:  # what it did make shows the weather of those very days
            expected_kwh = made_kwh / left
    # A stop begins and ends in the middle of a day.
    first, last = (
        day + step if found.is_stop and not yardstick.is_ceiling and shares.get(day + step, 1) < 0.8 else day
        for day, step in ((days[0], -1), (days[-1], 1))
    )
    lost_kwh = expected_kwh * (1 - left) + sum(expected[day] * (1 - shares[day]) for day in {first, last} - {*days})
    if ongoing := days[-1] == max(shares) and max(history.kwh) - days[-1] <= 14:
        last = max(history.kwh)
    made = f"{100 * left:.0f} % of what is expected from {yardstick.name}"
    if found.is_stop:
        made = f"{'next to ' * (left >= 0.005)}nothing, though output is expected from {yardstick.name}"
    return Anomaly(
        site=history.site.id,
        kind="output-low",
        channel=OUTPUT,
        title=STOPPED if found.is_stop else "Output is low",
        start=date_of(first),
        end=date_of(last),
        ongoing=ongoing,
        size=round(left, 2),
        energy_kwh=round(lost_kwh),
        message=f"{span_words(first, last, ongoing)} the generator {'has ' * ongoing}made {made}. "
        f"About {float(f'{lost_kwh:.2g}'):,.15g} kWh {'have been' if ongoing else 'were'} lost.",
        remedy=f"{_REMEDIES[drive, found.is_stop]} {_LOG_IT}",
        suspects=[OUTPUT],
        held_against=yardstick.name,
        evidence={
            "days_judged": len(days),
            "made_kwh": round(made_kwh),
            "expected_kwh": round(expected_kwh),
        },
    )


def shortfalls(yardstick: Yardstick) -> Iterator[Shortfall]:
    """Find them bar by bar, so that a stop within a long poor stretch is told apart from it."""
    left = list(yardstick.shares)
    for bar in yardstick.bars:
        runs = _runs(left, bar, yardstick)
        for run in runs:
            if len(run) < bar.days or len(run) < _longest_by_chance(run, runs) or not _follows_output(run, yardstick):
                continue
            level = yardstick.level(run)
            beside = [yardstick.level(side) for side in _beside(run, left) if side]
            # One that merely dips under this bar is part of a longer run under the next.
            stands_out = bar == yardstick.bars[-1] or all(other >= level + 0.15 for other in beside)
            is_stop = bar == yardstick.bars[0]
            if level < bar.share and stands_out and (is_stop or _is_no_season(run, left, yardstick)):
                yield Shortfall(run, is_stop, yardstick)
                left = [day for day in left if not run[0] <= day <= run[-1]]


def enlarged_by(found: Shortfall) -> int | None:
    """Give a day by which the plant was larger, if output never fell, and is low only beside what came after that."""
    run, yardstick = found.days, found.yardstick
    made = {day: share * yardstick.norms[day] for day, share in yardstick.shares.items()}
    norm = median(yardstick.norms[day] for day in run)
    reached = [day for day, value in made.items() if value >= _NORMAL * norm][2:]  # one or two can be chance
    if found.is_stop or len(reached) < _EDGE_DAYS or reached[0] <= max(run[0], min(made) + _GROWN_AFTER_DAYS):
        return None
    # Over a month on each side, since a dull spell can be what starts the run.
    before = [value for day, value in made.items() if day < run[0]][-3 * _EDGE_DAYS :]
    top = 0.85 if yardstick.is_ceiling else 0.5
    fell = before and quantile((made[day] for day in run[: 3 * _EDGE_DAYS]), top) < 0.8 * quantile(before, top)
    return None if fell else reached[0]


def _runs(days: list[int], bar: Bar, yardstick: Yardstick) -> list[list[int]]:
    """Page's cumulative sum: a day under the bar adds one, a day over it costs more, and a run ends at its peak."""
    cost, give_up = (8, 9) if yardstick.is_ceiling else (2, 7)
    runs, first, last, score, peak = [], 0, 0, 0, 0
    for place, day in enumerate(days):
        if peak and (score <= max(peak - give_up, 0) or day - days[place - 1] > _LONGEST_GAP_DAYS):
            runs.append(days[first : last + 1])
            score = peak = 0
        if (share := yardstick.shares[day]) >= bar.share:
            score = 0 if yardstick.is_ceiling and share >= _NORMAL else max(score - cost, 0)
            continue
        first, score = first if peak else place, score + 1
        if score >= peak:
            last, peak = place, score
    if peak:
        runs.append(days[first : (len(days) if yardstick.shares[days[-1]] < bar.share and score else last + 1)])
    return runs


def _longest_by_chance(run: list[int], runs: list[list[int]]) -> float:
    """From the other runs of its season: dull spells, calms, or the rests of a plant that runs on demand."""
    middle = run[len(run) // 2]
    lengths = [len(other) for other in runs if other is not run and days_apart(other[0], middle) <= 60]
    if len(lengths) < 4:
        return 0
    longest = 4 * quantile(lengths, 0.75)  # beyond which one is a fault itself
    usual = fmean(min(length, longest) for length in lengths)
    return math.log(_ONE_IN * len(lengths)) / -math.log(1 - 1 / usual) if usual > 1 else 0


def _follows_output(run: list[int], yardstick: Yardstick) -> bool:
    """Whether the plant had been seen at its usual output, or soon was."""
    before = [share for day, share in yardstick.shares.items() if day < run[0]]
    if sum(share >= _NORMAL for share in before) >= _EDGE_DAYS / (3 if yardstick.is_ceiling else 1):
        return True
    has_run = any(before) or yardstick.level(run) > 0
    return has_run and run[-1] - min(yardstick.shares) <= _GROWN_AFTER_DAYS


def _beside(run: list[int], days: list[int]) -> tuple[list[int], list[int]]:
    before = [day for day in days if run[0] - _LONGEST_GAP_DAYS <= day < run[0]]
    after = [day for day in days if run[-1] < day <= run[-1] + _LONGEST_GAP_DAYS]
    return before[-_EDGE_DAYS:], after[:_EDGE_DAYS]


def _is_no_season(run: list[int], days: list[int], yardstick: Yardstick) -> bool:
    """Another year shows it, or else it began or ended suddenly, which seasons do not."""
    if median(day in yardstick.seasoned for day in run):
        return True
    if yardstick.is_ceiling and len(run) < 2 * yardstick.bars[-1].days:
        return False  # nothing shows yet how long this season's dull spells are
    edges = zip((run[:_EDGE_DAYS], run[-_EDGE_DAYS:]), _beside(run, days), strict=True)
    return any(outside and yardstick.level(inside) < 0.75 * yardstick.level(outside) for inside, outside in edges)
