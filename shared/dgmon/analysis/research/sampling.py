"""A group as a sample: the mean for each site that reports, and the sample that a precision needs."""

import math

import numpy as np
import scipy

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import means_by, peak_index
from dgmon.analysis.research.params import GroupQuestion, Precision, SampleSizeQuestion
from dgmon.analysis.research.results import Estimate, Figure, Floats, Ints, mean, present, ratio
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.core.models import Model


class SampleSize(Model):
    sites: int
    cv: Figure
    precision: float
    confidence: float
    population: int | None


def sample_size(question: SampleSizeQuestion) -> SampleSize:
    return SampleSize(sites=sites_needed(question.cv, question), **dict(question))


def sites_needed(cv: float, wanted: Precision) -> int:
    """For a simple random sample: n = (z cv / precision)², and n / (1 + n / N) out of N sites."""
    sites = (scipy.special.ndtri((1 + wanted.confidence) / 2) * cv / wanted.precision) ** 2
    if wanted.population:
        sites /= 1 + sites / wanted.population
    return max(math.ceil(round(sites, 9)), 1)


class SiteMean(Estimate):
    """A mean over sites, in kW for each site."""

    sites: int
    cv: Figure
    """The standard deviation between the sites, over their mean."""
    sites_needed: int | None
    """For the precision and confidence that were asked for."""


def site_mean(values: Floats, wanted: Precision) -> SiteMean:
    """With Student's interval. Each site gives one value: its many hours are no independent draws."""
    values = values[present(values)]
    deviation = float(values.std(ddof=1)) if values.size > 1 else math.nan
    return sample_mean(values.size, mean(values), deviation, values.size - 1, wanted)


def sample_mean(count: int, centre: float, deviation: float, degrees_of_freedom: int, wanted: Precision) -> SiteMean:
    """Give the mean of `count` sites with its interval, from a standard deviation with these degrees of freedom."""
    unsampled = 1 - count / wanted.population if wanted.population else 1
    half = (
        scipy.special.stdtrit(degrees_of_freedom, (1 + wanted.confidence) / 2)
        * deviation
        * ratio(unsampled, count) ** 0.5
    )
    cv = ratio(deviation, round(abs(centre), 6))
    needed = sites_needed(cv, wanted) if math.isfinite(cv) else None
    return SiteMean(value=centre, low=centre - half, high=centre + half, sites=count, cv=cv, sites_needed=needed)


class PerSite(Model):
    """From whichever sites report, so that one site's gap costs the others nothing."""

    confidence: float
    precision: float
    hours: int
    """Those in which enough sites report."""
    site_hours: int
    mean_kw: SiteMean
    peak_kw: SiteMean
    """The highest hourly mean: the maximum diversified demand for each site."""
    peak_at: str
    average_day_kw: list[SiteMean]
    peak_day_kw: list[SiteMean]
    """By the hour from midnight."""


def per_site(kw: Floats, calendar: Calendar, question: GroupQuestion) -> PerSite | None:
    """`kw` has a row for each site."""
    if question.population and question.population < len(kw):
        raise InvalidInputError([Fault("population", f"is less than the group's {len(kw)} sites")])
    reporting = np.isfinite(kw).sum(axis=0)
    # The mean of the one large site that still reports would pass for a peak.
    is_enough = reporting >= max(round(question.min_reporting * len(kw), 9), min(len(kw), 2))
    if (peak := peak_index(np.nansum(kw, axis=0) / np.where(is_enough, reporting, np.nan))) is None:
        return None
    kw = np.where(is_enough, kw, np.nan)

    def day(chosen: Floats, hour: Ints) -> list[SiteMean]:
        by_hour = np.array([means_by(hour, row, 24)[0] for row in chosen])
        return [site_mean(column, question) for column in by_hour.T]

    on_peak_day = calendar.day == calendar.day[peak]
    return PerSite(
        confidence=question.confidence,
        precision=question.precision,
        hours=is_enough.sum(),
        site_hours=reporting[is_enough].sum(),
        mean_kw=site_mean(np.array([mean(row) for row in kw]), question),
        peak_kw=site_mean(kw[:, peak], question),
        peak_at=calendar.label(peak),
        average_day_kw=day(kw, calendar.hour),
        peak_day_kw=day(kw[:, on_peak_day], calendar.hour[on_peak_day]),
    )
