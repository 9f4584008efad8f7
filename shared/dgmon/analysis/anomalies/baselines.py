"""What a generator should have made each day: by its own sun or wind, by its neighbours, or by its other years."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median, median_high
from typing import NamedTuple

import polars as pl

from dgmon.analysis.anomalies.changes import YEAR_DAYS, DailySeries, quantile
from dgmon.analysis.anomalies.history import History, daily
from dgmon.analysis.anomalies.neighbours import Drive
from dgmon.core import sun
from dgmon.core.errors import counted
from dgmon.core.timezones import DAY_MS


class Threshold(NamedTuple):
    share: float
    days: int


@dataclass(frozen=True)
class Baseline:
    name: str
    shares: DailySeries
    """Of what the day should have brought."""
    expected_kwh: DailySeries
    norms: DailySeries
    """What a share of 1 stands for, in a measure that is the same on all days."""
    days_with_other_years: frozenset[int]
    """The days for which another year shows what the season does."""
    thresholds: Sequence[Threshold]
    """Deepest first."""
    covered_days: frozenset[int]
    """The days that it speaks for, with those too dull to judge."""
    is_ceiling: bool = False
    """Only the best weather reaches it. So a few good days say more than many poor ones."""

    def level(self, days: Sequence[int]) -> float:
        return quantile((self.shares[day] for day in days), 0.85 if self.is_ceiling else 0.5)


SENSORS: dict[Drive, str] = {"sun": "irradiance_w_m2", "wind": "wind_speed_m_s"}
OWN_HISTORY = "its own history"
_WITH_WEATHER = (Threshold(0.1, 3), Threshold(0.7, 5), Threshold(0.8, 21))
_WITHOUT_WEATHER = {"sun": (Threshold(0.01, 5), Threshold(0.7, 14)), "wind": (Threshold(0.01, 5), Threshold(0.7, 60))}
_DISPATCHED = (Threshold(0.05, 3), Threshold(0.7, 7))
#: A day that should bring less than this share of a good one says nothing.
_DULL_SHARE = 0.05
_FEWEST_SHARED_DAYS = 14
_WIND_BIN_M_S = 0.5

_HALF_MONTHS_A_YEAR = 24  # half months
_FEWEST_DAYS = 5
_MOST_OTHER_YEARS = 4


def by_sensor(history: History, drive: Drive) -> Baseline | None:
    """Hold output against the site's own irradiance, or against its usual output at each wind speed."""
    if not history.plan.has(sensor := SENSORS[drive]):
        return None
    kwh, weather = pl.col("kwh"), pl.col("weather")
    hours = history.output.with_columns(weather=history.value(sensor).clip(0)).drop_nulls("weather")
    if drive == "wind":
        hours = hours.with_columns(weather=kwh.quantile(0.6).over((weather / _WIND_BIN_M_S).round()))
    share = pl.col("usual").sum()
    implied, made = (daily(hours, pl.when(share >= 0.5).then(value.sum() / share)) for value in (weather, kwh))
    return _from_reference(f"its own {'irradiance' if drive == 'sun' else 'wind speed'}", made, implied)


def by_neighbours(history: History, neighbours: Sequence[History]) -> Baseline | None:
    """Hold output against the median neighbour's, each scaled to this site, so that a faulty one does no harm."""
    implied: dict[int, list[float]] = {day: [] for day in history.kwh}
    counts = Counter[str]()
    for neighbour in neighbours:
        neighbour_kwh = neighbour.kwh
        shared = [day for day in history.kwh if day in neighbour_kwh]
        ratios = [history.kwh[day] / neighbour_kwh[day] for day in shared if history.kwh[day] and neighbour_kwh[day]]
        if len(ratios) >= _FEWEST_SHARED_DAYS:
            counts["beside it" if neighbour.plan is history.plan else "nearby"] += 1
            scale = quantile(ratios, 0.6)
            for day in shared:
                implied[day].append(scale * neighbour_kwh[day])
    # Of two, the lower: the other may have been scaled while it was faulty.
    middle = {day: median(values) if values[2:] else min(values) for day, values in implied.items() if values}
    names = (
        f"{counted(count, 'like site' if where == 'nearby' else 'like unit')} {where}"
        for where, count in counts.items()
    )
    return _from_reference(" and ".join(names), history.kwh, middle)


def _from_reference(name: str, made: DailySeries, implied: DailySeries) -> Baseline | None:
    if not any(implied.values()):
        return None
    dull = _DULL_SHARE * quantile(filter(None, implied.values()), 0.9)
    ratios = {day: made[day] / value for day, value in implied.items() if value > dull}
    if not (levels := half_month_levels(ratios, 0.5)):
        return None
    seasonal, overall = levels_in_other_years(levels, ratios), quantile(levels.values(), 0.85)
    # A season in which other years made nothing is no baseline: they may have been stopped.
    seasonal = {day: level for day, level in seasonal.items() if level > 0.1 * overall}
    usual = {day: level for day in ratios if (level := seasonal.get(day, overall))}
    shares = {day: ratios[day] / level for day, level in usual.items()}
    expected = {day: implied[day] * level for day, level in usual.items()}
    return Baseline(name, shares, expected, usual, frozenset(seasonal), _WITH_WEATHER, frozenset(implied))


def by_best_hours(history: History, drive: Drive) -> Baseline | None:
    """Hold each day's best hour against the best of the season. Even poor weeks have a bright or a windy hour."""
    peaks, place = daily(history.output, pl.col("kwh").max()), history.site.about.place
    shapes = _clear_noons(history, peaks, *place) if place and drive == "sun" else [dict.fromkeys(peaks, 1.0)]
    shape = {day: fmean(array_shape[day] for array_shape in shapes) for day in peaks}
    relative = {day: peak / shape[day] for day, peak in peaks.items() if shape[day] > 2 * _DULL_SHARE}
    if not any((levels := half_month_levels(relative, 0.9)).values()):
        return None
    # With no other year, the least that the season allows: for the array flat or tilted, or its worst half month.
    share = 0.5 if drive == "wind" else 0.75 if place else 0
    tops = []
    for array_shape in shapes:
        array_levels = half_month_levels(
            {day: peaks[day] / array_shape[day] for day in relative if array_shape[day]}, 0.9
        )
        tops.append(quantile([*filter(None, array_levels.values())] or [0], share))
    seasonal = levels_in_other_years(levels, relative)
    usual = {
        day: min(top * array_shape[day] for top, array_shape in zip(tops, shapes, strict=True)) for day in relative
    }
    usual |= {day: level * shape[day] for day, level in seasonal.items()}
    shares = {day: peaks[day] / peak for day, peak in usual.items() if peak > _DULL_SHARE * max(levels.values())}
    if not any(shares.values()):
        return None
    hours = seasonal_means({day: history.kwh[day] / usual[day] for day, share in shares.items() if share}, shares)
    expected, norms = {day: usual[day] * hours[day] for day in shares}, {day: usual[day] / shape[day] for day in shares}
    return Baseline(
        OWN_HISTORY, shares, expected, norms, frozenset(seasonal), _WITHOUT_WEATHER[drive], frozenset(peaks), True
    )


def _clear_noons(history: History, days: DailySeries, latitude: float, longitude: float) -> list[DailySeries]:
    """The share of full sun at a clear noon, on a flat array and on one tilted by the latitude."""
    flat, tilted = {}, {}
    for day in days:
        noon_ms = sun.solar_noon_ms(history.midnight_ms(day) + DAY_MS / 2, longitude)
        towards = sun.direction(noon_ms, latitude, longitude)
        flat[day] = sun.clear_sky_w_m2(towards.up) / 1000
        tilted[day] = flat[day] and flat[day] / towards.up * sun.incidence_cosine(towards, latitude, 180.0)
    return [flat, tilted]


def by_weekday_and_season(history: History) -> Baseline | None:
    """Hold a dispatched plant against what it usually makes on that weekday, in that season."""
    by_weekday: dict[int, list[float]] = {}
    for day, kwh in history.kwh.items():
        by_weekday.setdefault(day % 7, []).append(kwh)
    if not (busiest := max(map(fmean, by_weekday.values()), default=0)):
        return None
    weights = {weekday: fmean(values) / busiest for weekday, values in by_weekday.items()}
    working = {day: kwh / weights[day % 7] for day, kwh in history.kwh.items() if weights[day % 7] >= 0.3}
    if not any((levels := half_month_levels(working, 0.5)).values()):
        return None
    top = max(levels.values())
    overall = median(level for level in levels.values() if level >= 0.1 * top)
    seasonal = levels_in_other_years(lowest_around(levels), working)
    usual = {day: level for day in working if (level := seasonal.get(day, overall)) >= 0.1 * top}
    shares = {day: working[day] / level for day, level in usual.items()}
    expected = {day: level * weights[day % 7] for day, level in usual.items()}
    return Baseline(OWN_HISTORY, shares, expected, usual, frozenset(seasonal), _DISPATCHED, frozenset(history.kwh))


def half_month(day: int) -> int:
    """Count half months as `DailySeries` counts days."""
    return int(day / YEAR_DAYS * _HALF_MONTHS_A_YEAR)


def half_month_levels(series: DailySeries, share: float) -> dict[int, float]:
    """Give a quantile of each half month that has enough days."""
    values: dict[int, list[float]] = {}
    for day, value in series.items():
        values.setdefault(half_month(day), []).append(value)
    return {half: quantile(in_half, share) for half, in_half in values.items() if len(in_half) >= _FEWEST_DAYS}


def lowest_around(by_half: dict[int, float]) -> dict[int, float]:
    """Give the lowest lasting level within a month, since an operator's season starts and ends when they choose."""

    def around(known: dict[int, float], half: int, reach: int) -> list[float]:
        return [known[near] for near in range(half - reach, half + reach + 1) if near in known]

    lasting = {half: median(around(by_half, half, 1)) for half in by_half}
    return {half: min(around(lasting, half, 2)) for half in by_half}


def levels_in_other_years(by_half: dict[int, float], series: DailySeries) -> DailySeries:
    """Give the level of each day's half month in the nearest other years, where there are any.

    Of two middle ones it is the higher, since a fault only ever lowers output, and can last for years.
    """
    usual = {}
    for half in set(map(half_month, series)):
        others = sorted(
            (abs(other_half - half), level)
            for other_half, level in by_half.items()
            if (other_half - half) % _HALF_MONTHS_A_YEAR == 0
        )
        if nearest := [level for distance, level in others if distance][:_MOST_OTHER_YEARS]:
            usual[half] = median_high(nearest)
    return {day: usual[half_month(day)] for day in series if half_month(day) in usual}


def seasonal_means(known: DailySeries, series: DailySeries) -> DailySeries:
    """Give each day of a series the mean of the known days at its time of year, or else of all of them."""
    means = {}
    for half in {half_month(day) % _HALF_MONTHS_A_YEAR for day in series}:
        near = [
            value
            for day, value in known.items()
            if days_apart(day, (half + 0.5) / _HALF_MONTHS_A_YEAR * YEAR_DAYS) <= 30
        ]
        means[half] = fmean(near if len(near) >= 2 * _FEWEST_DAYS else known.values())
    return {day: means[half_month(day) % _HALF_MONTHS_A_YEAR] for day in series}


def days_apart(day: int, other: float) -> float:
    """Give how far two days lie apart in the calendar, whatever their years."""
    apart = (day - other) % YEAR_DAYS
    return min(apart, YEAR_DAYS - apart)
