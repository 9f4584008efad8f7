"""Confidence intervals of a population's figures, from how its batches of customers differ."""

import math

import numpy as np
import scipy

from dgmon.analysis.research.params import Precision
from dgmon.analysis.research.results import Estimate, Floats, Ints
from dgmon.analysis.research.sampling import SiteMean, sample_mean

_RESAMPLES = 200
_HOURS_AT_ONCE = 4_096


class Sampling:
    def __init__(self, sizes: Ints, confidence: float, seed: int) -> None:
        self._sizes, self._count, self._wanted = sizes, int(sizes.sum()), Precision(confidence=confidence)
        taken = np.random.default_rng(seed).multinomial(sizes.size, np.full(sizes.size, 1 / sizes.size), _RESAMPLES)
        #: A column for each resample, scaled to the number of customers.
        self._weights = (taken * (self._count / (taken @ sizes))[:, None]).T

    def mean(self, sums: Floats) -> SiteMean:
        """Give the mean for each customer with Student's interval, from each batch's sum."""
        centre, freedom = sums.sum() / self._count, self._sizes.size - 1
        squares = (self._sizes * (sums / self._sizes - centre) ** 2).sum()
        deviation = math.sqrt(squares / freedom) if freedom else math.nan
        return sample_mean(self._count, centre, deviation, freedom, self._wanted)

    def total(self, sums: Floats) -> Estimate:
        """Give the class's sum with its interval."""
        centre, freedom = sums.sum(), self._sizes.size - 1
        squares = (self._sizes * (sums / self._sizes - centre / self._count) ** 2).sum()
        return self.around(centre, math.sqrt(self._count * squares / freedom) if freedom else math.nan)

    def resampled(self, sums: Floats) -> Floats:
        """Give the class's sum in each resample."""
        return sums @ self._weights

    def resampled_peaks(self, batch_kw: Floats) -> Floats:
        """Give the class's highest hour in each resample, since the hour itself is uncertain too."""
        parts = (batch_kw[first : first + _HOURS_AT_ONCE] for first in range(0, len(batch_kw), _HOURS_AT_ONCE))
        return np.asarray(np.max([self.resampled(part).max(axis=0) for part in parts], axis=0))

    def bootstrapped(self, value: float | None, resampled: Floats) -> Estimate:
        """Give a figure with an interval as wide as its resamples scatter."""
        batches = self._sizes.size
        error = resampled.std(ddof=1) * math.sqrt(batches / (batches - 1)) if batches > 1 else math.nan
        return self.around(math.nan if value is None else value, error)

    def around(self, value: float, error: float, freedom: int | None = None) -> Estimate:
        """Give a value with the interval of its standard error."""
        freedom = self._sizes.size - 1 if freedom is None else freedom
        half = scipy.special.stdtrit(freedom, (1 + self._wanted.confidence) / 2) * error
        return Estimate(value=value, low=value - half, high=value + half)
