"""How a parameter differs between customers."""

import math
from typing import Annotated, Any, Self

import numpy as np
import scipy
from pydantic import Field, model_validator

from dgmon.analysis.research.results import Floats, Ints
from dgmon.hourly.site.fields import NotNegative, Number, Section, fault

_FORMS = ("uniform", "normal", "lognormal", "choices")
Pair = Annotated[list[Annotated[Number, Field(ge=-1e12, le=1e12)]], Field(min_length=2, max_length=2)]


class Distribution(Section):
    uniform: Pair | None = None
    """The lowest and the highest value."""
    normal: Pair | None = None
    """The mean and the standard deviation."""
    lognormal: Pair | None = None
    """The mean and the standard deviation of the value itself, not of its logarithm."""
    choices: Annotated[list[Any], Field(min_length=1, max_length=1_000)] | None = None
    weights: list[Annotated[NotNegative, Field(le=1e12)]] | None = None
    """One for each choice. They need not add up to 1, and are equal by default."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if sum(getattr(self, form) is not None for form in _FORMS) != 1:
            raise fault(f"give exactly one of {', '.join(_FORMS)}")
        if self.uniform and self.uniform[0] > self.uniform[1]:
            raise fault("give the low bound first", "uniform")
        if (bell := self.normal or self.lognormal) and bell[1] <= 0:
            raise fault("the second number is the standard deviation, which must be above 0", self.form)
        if self.lognormal and self.lognormal[0] < 1e-9:
            raise fault("the first number is the mean, which must be above 0", "lognormal")
        if self.weights is not None and (len(self.weights) != len(self.choices or ()) or not sum(self.weights)):
            raise fault("give one weight for each of the choices, and not all of them 0", "weights")
        return self

    @property
    def form(self) -> str:
        return next(form for form in _FORMS if getattr(self, form) is not None)

    @property
    def median(self) -> Any:
        if self.choices:
            return self.choices[self.chosen(np.array([0.5]))[0]]
        return float(self.values(np.array([0.5]), -math.inf, math.inf, False)[0])

    def chosen(self, quantiles: Floats) -> Ints:
        """Give the place among the choices for each quantile from 0 up to 1."""
        edges = np.cumsum(self.weights or np.ones(len(self.choices or ())))
        return np.searchsorted(edges / edges[-1], quantiles, "right")

    def values(self, quantiles: Floats, low: float, high: float, is_whole: bool) -> Floats:
        """Give the number at each quantile. A normal or lognormal distribution is cut off at `low` and `high`."""
        if self.choices:
            return np.array(self.choices, dtype=float)[self.chosen(quantiles)]
        if self.uniform:
            first, last = self.uniform
            drawn = first + quantiles * (last - first + is_whole)
            return np.floor(drawn) if is_whole else drawn
        below, within = self._shares(low, high)
        centre, deviation = self._bell()
        drawn = centre + deviation * scipy.special.ndtri(below + quantiles * within)
        drawn = np.clip(np.exp(drawn) if self.lognormal else drawn, low, high)
        return np.rint(drawn) if is_whole else drawn

    def share_cut_off(self, low: float, high: float) -> float:
        """Give the share of the distribution that lies outside the parameter's bounds."""
        return 1 - self._shares(low, high)[1] if self.normal or self.lognormal else 0.0

    def _bell(self) -> tuple[float, float]:
        mean, deviation = self.normal or self.lognormal or (0, 1)
        if not self.lognormal:
            return mean, deviation
        variance = max(math.log1p((deviation / mean) ** 2), 1e-30)
        return math.log(mean) - variance / 2, math.sqrt(variance)

    def _shares(self, low: float, high: float) -> tuple[float, float]:
        """Below the bounds, and within them."""
        centre, deviation = self._bell()
        ends = [math.log(max(end, 1e-300)) if self.lognormal else end for end in (low, high)]
        below, up_to = (float(scipy.special.ndtr((end - centre) / deviation)) for end in ends)
        return below, up_to - below
