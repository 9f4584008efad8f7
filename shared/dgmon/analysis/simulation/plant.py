"""What every model is: something that goes through the hours, for many customers at once."""

from abc import ABC, abstractmethod

from dgmon.analysis.research.results import Floats

PerCustomer = float | Floats
"""One for all customers, or one for each."""
Flows = dict[str, PerCustomer]
"""What happened in an hour, by the names in `outputs.PUBLISHED`. Every energy is in kWh, heat and fuel too."""

KW_F_PER_W_K = 1 / 1_800
KWH_F_PER_KJ_K = 1 / 3_600 / 1.8
WATER_KJ_KG_K = 4.18
WATER_KWH_GAL_F = 3.785 * WATER_KJ_KG_K * KWH_F_PER_KJ_K


class Plant(ABC):
    #: The hours to run ahead, so that the period does not start with an arbitrary store.
    lead_in_h = 0
    has_store = False

    @abstractmethod
    def step(self, row: int) -> Flows:
        """Go through the hour at this place of the inputs."""

    def weather(self) -> dict[str, Floats]:
        """Give the standard channels that were worked out from the inputs, for a single customer."""
        return {}

    def cautions(self) -> list[str]:
        """Give what to bear in mind about the results."""
        return []
