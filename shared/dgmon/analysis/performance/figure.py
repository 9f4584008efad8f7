"""One figure: a value with its coverage, or null with the reason."""

import math

from dgmon.core.models import Model
from dgmon.core.unit_systems import Measure

DECIMALS = 6


class Figure(Model):
    value: float | None
    unit: str
    coverage: float
    """The share of the period behind the value, from 0 to 1."""
    why: str | None = None
    """Why the value is null."""

    @classmethod
    def of(cls, value: float, unit: str, coverage: float) -> "Figure":
        if not math.isfinite(value):
            return cls.null(unit, "the value is too large to be a number", coverage)
        return cls(value=round(value, DECIMALS) + 0.0, unit=unit, coverage=round(coverage, DECIMALS))

    @classmethod
    def null(cls, unit: str, why: str, coverage: float = 0) -> "Figure":
        return cls(value=None, unit=unit, coverage=round(coverage, DECIMALS), why=why)

    def converted(self, measure: Measure) -> "Figure":
        return self.model_copy(update={"value": measure.served(self.value), "unit": measure.unit})
