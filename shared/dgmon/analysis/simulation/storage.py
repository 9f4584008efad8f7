"""Stores of heat (Load Research Manual, vol. 3, 3.4.2 to 3.4.4).

Each exchange is solved by itself, in a way that cannot overshoot, so that any store is stable at any step.
"""

from typing import NamedTuple

import numpy as np

from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.plant import PerCustomer


def approach(conductance_kwh_f: PerCustomer, capacity_kwh_f: PerCustomer) -> Floats:
    """Give the share of the way to a fixed temperature that a mixed store goes, which solves C dT/dt = K (T' - T).

    The conductance is K times the length of the step.
    """
    return np.asarray(-np.expm1(-conductance_kwh_f / capacity_kwh_f))


def cooling_by_draw_f(warmer_f: Floats, rise_f: PerCustomer, tanks: PerCustomer) -> Floats:
    """Give the °F that a mixed tank loses to a draw through a tempering valve.

    The tank is `warmer_f` above the mains, and the tap wants `tanks` times its volume at `rise_f` above them. While the
    tank is hotter than that it gives just the heat that is wanted. After that it is diluted, exponentially.
    """
    surplus_f, wanted_f = np.maximum(warmer_f - rise_f, 0), tanks * rise_f
    served_f = np.minimum(wanted_f, surplus_f)
    return np.asarray(served_f + (warmer_f - surplus_f) * (1 - np.exp((served_f - wanted_f) / rise_f)))


class StorageMedium(NamedTuple):
    """What a mixed store is made of. Its heat is counted in kWh from the solid at the melting point."""

    capacity_kwh_f: PerCustomer
    latent_kwh: PerCustomer = 0.0
    melting_f: PerCustomer = 0.0

    def temperature_f(self, heat_kwh: Floats) -> Floats:
        sensible_kwh = np.minimum(heat_kwh, 0) + np.maximum(heat_kwh - self.latent_kwh, 0)
        return np.asarray(self.melting_f + sensible_kwh / self.capacity_kwh_f)

    def heat_kwh(self, temperature_f: PerCustomer) -> PerCustomer:
        above_f = temperature_f - self.melting_f
        return above_f * self.capacity_kwh_f + self.latent_kwh * (above_f > 0)

    def exchange_kwh(self, heat_kwh: Floats, other_f: PerCustomer, conductance_kwh_f: PerCustomer) -> Floats:
        """Give the heat that flows in from a fixed temperature, through a conductance times the length of the step.

        Latent heat that lies on the way counts as capacity. Without any, the answer is exact.
        """
        room_kwh = self.heat_kwh(other_f) - heat_kwh
        apart_f = np.abs(other_f - self.temperature_f(heat_kwh))
        return room_kwh * approach(conductance_kwh_f * apart_f, np.abs(room_kwh) + 1e-12)


def blow(layers_f: Floats, inlet_f: PerCustomer, air_layers: PerCustomer) -> tuple[Floats, PerCustomer]:
    """Give the change in °F of each layer of a rock bed, in the order that the air meets them, and the outlet's °F.

    `air_layers` is the heat capacity of the air that passes, over that of one layer. This is Schumann's bed with air
    that leaves each layer at the rock's temperature.
    """
    share, changes_f, air_f = approach(air_layers, 1.0), np.empty_like(layers_f), inlet_f
    for place, rock_f in enumerate(layers_f):
        changes_f[place] = share * (air_f - rock_f)
        air_f = air_f - changes_f[place] / air_layers
    return changes_f, air_f
