"""The shapes of a load, small enough to send and to draw."""

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.results import Figure, Floats, Ints, highest, mean, present, ratio, total
from dgmon.core.models import Model

_CURVE_POINTS = 201
_SCATTER_POINTS = 600


class Duration(Model):
    """`values[i]` was reached or exceeded in `hours[i]` hours."""

    hours: list[int]
    values: list[Figure]


def duration_curve(values: Floats) -> Duration:
    falling = np.sort(values[present(values)])[::-1]
    indices = _even_indices(falling.size, _CURVE_POINTS)
    return Duration(hours=(indices + 1).tolist(), values=falling[indices].tolist())


def reached_in(values: Floats, share: float) -> float:
    """The highest value that at least `share` of the hours reached. Never interpolated: it is a promise."""
    falling = np.sort(values[present(values)])[::-1]
    return float(falling[max(int(np.ceil(round(share * falling.size, 9))), 1) - 1]) if falling.size else np.nan


class Scatter(Model):
    """At most 600 hours, evenly spread over the range of ranks in x."""

    x: list[Figure]
    y: list[Figure]


def scatter(x: Floats, y: Floats) -> Scatter:
    both = present(x, y)
    # By rank and not by time, since every 24th hour would show one time of day alone.
    chosen = np.argsort(x[both], kind="stable")[_even_indices(int(both.sum()), _SCATTER_POINTS)]
    return Scatter(x=x[both][chosen].tolist(), y=y[both][chosen].tolist())


def _even_indices(count: int, most: int) -> Ints:
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


class Profile(Model):
    """For each hour of the day from midnight, the mean and the number of hours behind it."""

    kw: list[Figure]
    hours: list[int]


def means_by(keys: Ints, values: Floats, count: int) -> tuple[Floats, Ints]:
    """The mean of the values that count, and their number, for each key from 0 up to `count`."""
    counts = present(values)
    hours = np.bincount(keys[counts], minlength=count)
    return np.bincount(keys[counts], values[counts], count) / np.where(hours, hours, np.nan), hours


def profile(hour: Ints, kw: Floats) -> Profile:
    means, hours = means_by(hour, kw, 24)
    return Profile(kw=means.tolist(), hours=hours.tolist())


class Profiles(Model):
    weekday: Profile
    weekend: Profile
    peak_day: Profile
    peak_date: str


def profiles(kw: Floats, calendar: Calendar, within: slice = slice(None)) -> Profiles | None:
    if (peak := peak_index(kw, within)) is None:
        return None
    kw, hour, is_weekend = kw[within], calendar.hour[within], calendar.is_weekend[within]
    on_peak_day = calendar.day[within] == calendar.day[peak]
    return Profiles(
        weekday=profile(hour[~is_weekend], kw[~is_weekend]),
        weekend=profile(hour[is_weekend], kw[is_weekend]),
        peak_day=profile(hour[on_peak_day], kw[on_peak_day]),
        peak_date=calendar.date(peak),
    )


def peak_index(kw: Floats, within: slice = slice(None)) -> int | None:
    """The first of equal peaks."""
    return int(np.nanargmax(kw[within].round(6))) + (within.start or 0) if present(kw[within]).any() else None


class Load(Model):
    hours: int
    """The hours that count. Every figure beside it is over these alone."""
    energy_kwh: Figure
    mean_kw: Figure
    peak_kw: Figure
    peak_at: str | None
    load_factor: Figure
    """Mean over peak."""


def load_of(kw: Floats, calendar: Calendar, within: slice = slice(None)) -> Load:
    peak, kw = peak_index(kw, within), kw[within]
    return Load(
        hours=present(kw).sum(),
        energy_kwh=total(kw),
        mean_kw=mean(kw),
        peak_kw=highest(kw),
        peak_at=None if peak is None else calendar.label(peak),
        load_factor=ratio(mean(kw), highest(kw)),
    )
