"""The parts that all answers share."""

import math
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BeforeValidator

from dgmon.core.models import Model

Floats = NDArray[np.float64]
"""NaN stands for an hour that does not count."""
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]


def _rounded(value: Any) -> float | None:
    return None if value is None or not math.isfinite(value) else round(float(value), 6) + 0.0


Figure = Annotated[float | None, BeforeValidator(_rounded)]


def ratio(part: float, whole: float) -> float:
    """NaN unless the whole is positive: a share of nothing, or of an export, means nothing."""
    return float(part / whole) if whole > 0 else math.nan


def present(*series: Floats) -> Mask:
    """The hours in which every series counts."""
    return np.asarray(np.isfinite(series).all(axis=0))


def total(values: Floats) -> float:
    """Of the hours that count. Without one there is no total, which is not the same as zero."""
    return float(np.nansum(values)) if present(values).any() else math.nan


def mean(values: Floats) -> float:
    return ratio(total(values), present(values).sum())


def highest(values: Floats) -> float:
    return float(np.fmax.reduce(values, initial=math.nan))


def lowest(values: Floats) -> float:
    return -highest(-values)


class Ratio(Model):
    """A ratio of two sums over the same hours."""

    value: Figure
    hours: int

    @classmethod
    def of(cls, parts: Floats, wholes: Floats) -> "Ratio":
        both = present(parts, wholes)
        return cls(value=ratio(parts[both].sum(), wholes[both].sum()), hours=both.sum())


class Estimate(Model):
    """A value with its confidence interval."""

    value: Figure
    low: Figure
    high: Figure


class Answer(Model):
    start: str | None = None
    end: str | None = None
    period_hours: int = 0
    min_dq: int = 3
    synthetic: bool = False
    """Made-up data stands behind this answer."""
    recalculating: bool = False
    """A change is still being worked in, so some figures may be the old ones."""
    notes: list[str] = []
    """What was assumed, and what to bear in mind."""
    lacks: dict[str, str] = {}
    """Why figures are null: what each part of the answer lacks, and the channels in which no hour counts."""


class SiteAnswer(Answer):
    site: str = ""
    channels: list[str] = []
    """Those that the answer rests on."""
