"""`output-low`: a generator makes much less than it should, or has stopped."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import polars as pl

from dgmon.analysis.anomalies import yardsticks
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.anomalies.history import DAY, HOUR, OUTPUT, History, daily, date_of, span_words
from dgmon.analysis.anomalies.neighbours import Drive, drive_of
from dgmon.analysis.anomalies.shortfalls import Shortfall, Yardstick, enlarged_by, shortfalls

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
    sensor = yardsticks.SENSORS["wind"]
    follows_wind = history.plan.has(sensor) and (hours.select(pl.corr(kwh, history.value(sensor))).item() or 0) > 0.7
    return "wind" if follows_wind else "operator"


def low_output(
    history: History, drive: Drive, neighbours: Sequence[History], with_stops: bool = True
) -> Iterator[Anomaly]:
    """Find each shortfall by the best yardstick that the site has for those days."""
    for shortfall in _at_each_size(history, drive, neighbours):
        if with_stops or not shortfall.is_stop:
            yield _anomaly(shortfall, history, drive)


def _at_each_size(history: History, drive: Drive, neighbours: Sequence[History]) -> list[Shortfall]:
    """A plant that was enlarged is two plants, and neither is a yardstick for the other."""
    found = _unexplained(history, drive, neighbours)
    if day := min(filter(None, map(enlarged_by, found)), default=None):
        return [one for part in history.split(day) for one in _at_each_size(part, drive, neighbours)]
    return found


def _unexplained(history: History, drive: Drive, neighbours: Sequence[History]) -> list[Shortfall]:
    if drive == "operator":
        return [one for one in _by_best([yardsticks.by_habit(history)]) if not _is_summer_rest(one, history)]
    own, nearby = yardsticks.by_best_hours(history, drive), yardsticks.by_neighbours(history, neighbours)
    return [
        one
        for one in _by_best([yardsticks.by_sensor(history, drive), nearby, own])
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
        title="Output stopped" if found.is_stop else "Output is low",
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
