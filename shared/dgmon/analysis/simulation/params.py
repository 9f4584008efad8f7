"""What can be asked of a simulation. Each model is a route's query and a command's options, so none imports numpy."""

from typing import Annotated

from pydantic import Field

from dgmon.analysis.research.params import Confidence, PeakQuestion, Question
from dgmon.core import limits

Seed = Annotated[int, Field(ge=0, lt=2**63)]


class RunQuestion(Question):
    """Simulate one system, hour by hour.

    INPUT is hourly data as `dgmon process` writes it, or a TMY3 or EPW weather file.
    """

    seed: Seed | None = Field(
        None, description="Makes hot water draws random, and gives other outages. By default draws follow the profile."
    )


class CalibrationQuestion(Question):
    """Fit what the system file leaves open to measured hours, and test it on hours that are held back."""


class PopulationQuestion(PeakQuestion):
    """Draw customers by the system file's `vary`, and give what they buy together, with and without the system.

    INPUT is hourly data as `dgmon process` writes it, or a TMY3 or EPW weather file.
    """

    customers: Annotated[int, Field(ge=1, le=limits.CUSTOMERS, description="How many are drawn.")]
    seed: Seed = Field(0, description="The same seed gives the same answer.")
    confidence: Confidence = 0.9
