"""A field of flat-plate collectors."""

import numpy as np

from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.chance import Chance
from dgmon.analysis.simulation.inputs import ModelInputs
from dgmon.analysis.simulation.plant import KW_F_PER_W_K, KWH_F_PER_KJ_K, Flows, PerCustomer, Plant
from dgmon.analysis.simulation.sunlight import Sunlight
from dgmon.analysis.simulation.system import CollectorField, SolarSystem


def stagnation_f(
    irradiance_w_m2: PerCustomer, ambient_f: PerCustomer, intercept: PerCustomer, loss_w_m2_k: PerCustomer
) -> PerCustomer:
    """Give the inlet temperature in °F at which a collector's gain and loss cancel.

    Hottel, Whillier and Bliss's q = A (intercept G - loss (inlet - ambient)) is then A loss (stagnation - inlet).
    See the Load Research Manual, vol. 3, 3.4.1.
    """
    return ambient_f + irradiance_w_m2 * (1.8 * intercept / loss_w_m2_k)


def conductance_kw_f(system: SolarSystem) -> PerCustomer:
    """Give the field's heat in kW for each °F by which its inlet lies below stagnation."""
    return system.area_m2 * system.loss_w_m2_k * KW_F_PER_W_K


def warming_f(inlet_f: Floats) -> Floats:
    """Give the rise within each hour in °F, from the means of the hours around it."""
    steps = np.diff(inlet_f, prepend=np.nan, append=np.nan)
    sides = np.array([steps[:-1], steps[1:]])
    return np.asarray(np.nansum(sides, axis=0) / np.maximum(np.isfinite(sides).sum(axis=0), 1))


class CollectorPlant(Plant):
    """The pump runs while there is light and heat to gain."""

    def __init__(self, system: CollectorField, inputs: ModelInputs, chance: Chance) -> None:
        self._system, self._sunlight = system, Sunlight(system, inputs)
        self._ambient_f = inputs.driver("ambient_f")
        is_measured = system.inlet_f is None
        self._inlet_f = inputs.driver("collector_inlet_f", "give inlet_f") if is_measured else np.zeros(inputs.size)
        if system.inlet_f is not None:
            inputs.worked_out["collector_inlet_f"] = self._inlet_f + np.mean(system.inlet_f)
        self._warming_f = warming_f(self._inlet_f)
        self._kw_f = conductance_kw_f(system)
        self._kwh_f = system.area_m2 * system.capacity_kj_m2_k * KWH_F_PER_KJ_K

    def step(self, row: int) -> Flows:
        system = self._system
        inlet_f = self._inlet_f[row] if system.inlet_f is None else system.inlet_f
        heat: PerCustomer = 0.0
        if (light := self._sunlight.passed_w_m2(row)) is not None:
            hottest_f = stagnation_f(light, self._ambient_f[row], system.intercept, system.loss_w_m2_k)
            heat = np.maximum(self._kw_f * (hottest_f - inlet_f) - self._kwh_f * self._warming_f[row], 0)
        return {"solar_heat": heat, "inlet": inlet_f, "consumed": np.where(heat > 0, system.pump_kw, 0.0)}

    def weather(self) -> dict[str, Floats]:
        return self._sunlight.weather()
