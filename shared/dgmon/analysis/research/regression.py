"""Least squares with intervals that allow for one hour resembling the next."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy

from dgmon.analysis.research.results import Estimate, Floats, Ints, ratio

Block = Literal["week", "day", "hour"]
_FEWEST_WEEKS, _FEWEST_DAYS = 12, 5


@dataclass(frozen=True)
class Fit:
    coefficients: list[Estimate]
    residuals: Floats
    r_squared: float
    block: Block


def blocks(day: Ints) -> tuple[Block, Ints]:
    """The longest stretch of which there are enough to count as independent, and each hour's number among them."""
    choices: list[tuple[Block, Ints, int]] = [("week", day // 7, _FEWEST_WEEKS), ("day", day, _FEWEST_DAYS)]
    for block, keys, fewest in choices:
        distinct, numbers = np.unique(keys, return_inverse=True)
        if distinct.size >= fewest:
            return block, numbers
    return "hour", np.arange(day.size)


def is_determined(design: Floats) -> bool:
    return bool(len(design) > design.shape[1] == np.linalg.matrix_rank(design.round(9)))


def r_squared(observed: Floats, residuals: Floats) -> float:
    return 1 - ratio(float(residuals @ residuals), round(observed.var() * observed.size, 12))


def fit(design: Floats, observed: Floats, day: Ints, confidence: float) -> Fit:
    """`design` has a column for each coefficient.

    The errors are cluster-robust. The textbook's take every hour for a fresh draw, and come out far too small.
    """
    coefficients = scipy.linalg.lstsq(design, observed)[0]
    residuals = observed - design @ coefficients
    block, numbers = blocks(day)
    count, (rows, columns) = int(numbers.max()) + 1, design.shape
    scores = np.array([np.bincount(numbers, column * residuals) for column in design.T])
    influence = scipy.linalg.pinvh(design.T @ design) @ scores
    variances = (influence**2).sum(axis=1) * count / (count - 1) * (rows - 1) / (rows - columns)
    halves = scipy.stats.t.ppf((1 + confidence) / 2, count - 1) * np.sqrt(variances)
    estimates = [
        Estimate(value=value, low=value - half, high=value + half)
        for value, half in zip(coefficients, halves, strict=True)
    ]
    return Fit(estimates, residuals, r_squared(observed, residuals), block)


def block_note(block: Block) -> list[str]:
    narrow = f"With under {_FEWEST_DAYS} days, the intervals take hours for independent, and may be too narrow."
    return [narrow] if block == "hour" else []
