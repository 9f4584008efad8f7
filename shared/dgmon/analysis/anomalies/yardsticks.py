"""What a generator should have made each day: by its own sun or wind, by its neighbours, or by its past."""

from collections.abc import Sequence
from statistics import fmean, median

import polars as pl

from dgmon.analysis.anomalies import seasons
from dgmon.analysis.anomalies.changes import Daily, quantile
from dgmon.analysis.anomalies.history import History, daily
from dgmon.analysis.anomalies.neighbours import Drive
from dgmon.analysis.anomalies.shortfalls import Bar, Yardstick
from dgmon.core import sun
from dgmon.core.errors import counted
from dgmon.core.timezones import DAY_MS

SENSORS: dict[Drive, str] = {"sun": "irradiance_w_m2", "wind": "wind_speed_m_s"}
OWN_HISTORY = "its own history"
_WITH_WEATHER = (Bar(0.1, 3), Bar(0.7, 5), Bar(0.8, 21))
_WITHOUT_WEATHER = {"sun": (Bar(0.01, 5), Bar(0.7, 14)), "wind": (Bar(0.01, 5), Bar(0.7, 60))}
_DISPATCHED = (Bar(0.05, 3), Bar(0.7, 7))
#: A day that should bring less than this share of a good one says nothing.
_DULL = 0.05
_FEWEST_SHARED_DAYS = 14
_WIND_BIN_M_S = 0.5


def by_sensor(history: History, drive: Drive) -> Yardstick | None:
    """Hold output against the site's own irradiance, or against its usual output at each wind speed."""
    if not history.plan.has(sensor := SENSORS[drive]):
        return None
    kwh, weather = pl.col("kwh"), pl.col("weather")
    hours = history.output.with_columns(weather=history.value(sensor).clip(0)).drop_nulls("weather")
    if drive == "wind":
        hours = hours.with_columns(weather=kwh.quantile(0.6).over((weather / _WIND_BIN_M_S).round()))
    share = pl.col("usual").sum()
    implied, made = (daily(hours, pl.when(share >= 0.5).then(value.sum() / share)) for value in (weather, kwh))
    return _against(f"its own {'irradiance' if drive == 'sun' else 'wind speed'}", made, implied)


def by_neighbours(history: History, neighbours: Sequence[History]) -> Yardstick | None:
    """Hold output against the median neighbour's, each scaled to this site, so that a faulty one does no harm."""
    implied: dict[int, list[float]] = {day: [] for day in history.kwh}
    count = 0
    for other in (neighbour.kwh for neighbour in neighbours):
        shared = [day for day in history.kwh if day in other]
        ratios = [history.kwh[day] / other[day] for day in shared if history.kwh[day] and other[day]]
        if len(ratios) >= _FEWEST_SHARED_DAYS:
            count, scale = count + 1, quantile(ratios, 0.6)
            for day in shared:
                implied[day].append(scale * other[day])
    # Of two, the lower: the other may have been scaled while it was faulty.
    middle = {day: median(values) if values[2:] else min(values) for day, values in implied.items() if values}
    return _against(f"{counted(count, 'like site')} nearby", history.kwh, middle)


def _against(name: str, made: Daily, implied: Daily) -> Yardstick | None:
    if not any(implied.values()):
        return None
    dull = _DULL * quantile(filter(None, implied.values()), 0.9)
    ratios = {day: made[day] / value for day, value in implied.items() if value > dull}
    if not (levels := seasons.levels(ratios, 0.5)):
        return None
    seasonal, overall = seasons.in_other_years(levels, ratios), quantile(levels.values(), 0.85)
    # A season in which other years made nothing is no yardstick: they may have been stopped.
    seasonal = {day: level for day, level in seasonal.items() if level > 0.1 * overall}
    usual = {day: level for day in ratios if (level := seasonal.get(day, overall))}
    shares = {day: ratios[day] / level for day, level in usual.items()}
    expected = {day: implied[day] * level for day, level in usual.items()}
    return Yardstick(name, shares, expected, usual, frozenset(seasonal), _WITH_WEATHER, frozenset(implied))


def by_best_hours(history: History, drive: Drive) -> Yardstick | None:
    """Hold each day's best hour against the best of the season. Even poor weeks have a bright or a windy hour."""
    peaks, place = daily(history.output, pl.col("kwh").max()), history.site.about.place
    shapes = _clear_noons(history, peaks, *place) if place and drive == "sun" else [dict.fromkeys(peaks, 1.0)]
    shape = {day: fmean(one[day] for one in shapes) for day in peaks}
    relative = {day: peak / shape[day] for day, peak in peaks.items() if shape[day] > 2 * _DULL}
    if not any((levels := seasons.levels(relative, 0.9)).values()):
        return None
    # With no other year, the least that the season allows: for the array flat or tilted, or its worst half month.
    share = 0.5 if drive == "wind" else 0.75 if place else 0
    tops = []
    for one in shapes:
        own = seasons.levels({day: peaks[day] / one[day] for day in relative if one[day]}, 0.9)
        tops.append(quantile([*filter(None, own.values())] or [0], share))
    seasonal = seasons.in_other_years(levels, relative)
    usual = {day: min(top * one[day] for top, one in zip(tops, shapes, strict=True)) for day in relative}
    usual |= {day: level * shape[day] for day, level in seasonal.items()}
    shares = {day: peaks[day] / peak for day, peak in usual.items() if peak > _DULL * max(levels.values())}
    if not any(shares.values()):
        return None
    hours = seasons.means_around({day: history.kwh[day] / usual[day] for day, share in shares.items() if share}, shares)
    expected, norms = {day: usual[day] * hours[day] for day in shares}, {day: usual[day] / shape[day] for day in shares}
    return Yardstick(
        OWN_HISTORY, shares, expected, norms, frozenset(seasonal), _WITHOUT_WEATHER[drive], frozenset(peaks), True
    )


def _clear_noons(history: History, days: Daily, latitude: float, longitude: float) -> list[Daily]:
    """The share of full sun at a clear noon, on a flat array and on one tilted by the latitude."""
    flat, tilted = {}, {}
    for day in days:
        noon_ms = sun.solar_noon_ms(history.midnight_ms(day) + DAY_MS / 2, longitude)
        towards = sun.direction(noon_ms, latitude, longitude)
        flat[day] = sun.clear_sky_w_m2(towards.up) / 1000
        tilted[day] = flat[day] and flat[day] / towards.up * sun.incidence_cosine(towards, latitude, 180.0)
    return [flat, tilted]


def by_habit(history: History) -> Yardstick | None:
    """Hold a dispatched plant against what it usually makes on that weekday, in that season."""
    by_weekday: dict[int, list[float]] = {}
    for day, kwh in history.kwh.items():
        by_weekday.setdefault(day % 7, []).append(kwh)
    if not (busiest := max(map(fmean, by_weekday.values()), default=0)):
        return None
    weights = {weekday: fmean(values) / busiest for weekday, values in by_weekday.items()}
    working = {day: kwh / weights[day % 7] for day, kwh in history.kwh.items() if weights[day % 7] >= 0.3}
    if not any((levels := seasons.levels(working, 0.5)).values()):
        return None
    top = max(levels.values())
    overall = median(level for level in levels.values() if level >= 0.1 * top)
    seasonal = seasons.in_other_years(seasons.lowest_around(levels), working)
    usual = {day: level for day in working if (level := seasonal.get(day, overall)) >= 0.1 * top}
    shares = {day: working[day] / level for day, level in usual.items()}
    expected = {day: level * weights[day % 7] for day, level in usual.items()}
    return Yardstick(OWN_HISTORY, shares, expected, usual, frozenset(seasonal), _DISPATCHED, frozenset(history.kwh))
