"""What is usual for the time of year, as a site's other years show it."""

from statistics import fmean, median, median_high

from dgmon.analysis.anomalies.changes import YEAR_DAYS, Daily, quantile

_A_YEAR = 24  # half months
_FEWEST_DAYS = 5
_YEARS = 4


def half_month(day: int) -> int:
    """Count half months as `Daily` counts days."""
    return int(day / YEAR_DAYS * _A_YEAR)


def levels(series: Daily, share: float) -> dict[int, float]:
    """Give a quantile of each half month that has enough days."""
    values: dict[int, list[float]] = {}
    for day, value in series.items():
        values.setdefault(half_month(day), []).append(value)
    return {half: quantile(own, share) for half, own in values.items() if len(own) >= _FEWEST_DAYS}


def lowest_around(by_half: dict[int, float]) -> dict[int, float]:
    """Give the lowest lasting level within a month, since an operator's season starts and ends when they choose."""

    def around(known: dict[int, float], half: int, reach: int) -> list[float]:
        return [known[other] for other in range(half - reach, half + reach + 1) if other in known]

    lasting = {half: median(around(by_half, half, 1)) for half in by_half}
    return {half: min(around(lasting, half, 2)) for half in by_half}


def in_other_years(by_half: dict[int, float], series: Daily) -> Daily:
    """Give the level of each day's half month in the nearest other years, where there are any.

    Of two middle ones it is the higher, since a fault only ever lowers output, and can last for years.
    """
    usual = {}
    for half in set(map(half_month, series)):
        others = sorted((abs(other - half), level) for other, level in by_half.items() if (other - half) % _A_YEAR == 0)
        if nearest := [level for distance, level in others if distance][:_YEARS]:
            usual[half] = median_high(nearest)
    return {day: usual[half_month(day)] for day in series if half_month(day) in usual}


def means_around(known: Daily, series: Daily) -> Daily:
    """Give each day of a series the mean of the known days at its time of year, or else of all of them."""
    means = {}
    for half in {half_month(day) % _A_YEAR for day in series}:
        near = [value for day, value in known.items() if days_apart(day, (half + 0.5) / _A_YEAR * YEAR_DAYS) <= 30]
        means[half] = fmean(near if len(near) >= 2 * _FEWEST_DAYS else known.values())
    return {day: means[half_month(day) % _A_YEAR] for day in series}


def days_apart(day: int, other: float) -> float:
    """Give how far two days lie apart in the calendar, whatever their years."""
    apart = (day - other) % YEAR_DAYS
    return min(apart, YEAR_DAYS - apart)
