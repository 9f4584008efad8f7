"""What a commissioning check cannot know from the channels alone. None of it changes the hours."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from dgmon.hourly.site.fields import Formula, Number, Place, Section, Text

Percent = Annotated[Number, Field(ge=0, le=100)]


class Agreement(Section):
    name: Text
    values: Annotated[list[Formula], Field(min_length=2, max_length=200)]
    """Formulas that should give the same, in one unit."""
    tolerance_pct: Percent = 5


class Correlation(Section):
    name: Text
    values: Annotated[list[Formula], Field(min_length=2, max_length=2)]
    minimum: Annotated[Number, Field(gt=0, le=1)] = 0.8
    """The lowest correlation coefficient that passes."""


class CommissioningSettings(Section):
    same_quantity: list[Agreement] = Field(default=[], max_length=50)
    """Meters that measure one quantity."""
    identical_units: list[Agreement] = Field(default=[], max_length=50)
    """Units of one build at one setpoint."""
    correlated: list[Correlation] = Field(default=[], max_length=50)
    """Pairs that should rise and fall together."""
    allowed_pct: Percent = 1
    """The share of the data that may be missing, disagree or give an implausible efficiency."""
    drift_pct: Percent = 5
    """How far a ratio that should be steady may move over the whole period."""

    def formulas(self) -> Iterator[tuple[Place, str]]:
        for key in ("same_quantity", "identical_units", "correlated"):
            for number, group in enumerate(getattr(self, key)):
                for index, text in enumerate(group.values):
                    yield ("commissioning", key, number, "values", index), text
