"""Engines or turbines with heat recovery and a back-up boiler (Load Research Manual, vol. 3, 5.2)."""

import numpy as np

from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.chance import Chance, Outages
from dgmon.analysis.simulation.inputs import CustomerLoad, ModelInputs
from dgmon.analysis.simulation.plant import Flows, PerCustomer, Plant
from dgmon.analysis.simulation.system import CogenerationSystem
from dgmon.core.units import MBTU_PER_KWH

_SLACK = 1e-6  # a demand that is just a unit's limit may have been rounded


class Engine:
    """A unit at each point of its part-load curve, in shares of its rated power."""

    def __init__(self, system: CogenerationSystem) -> None:
        self.loads = np.array([point.load for point in system.part_load])
        self.fuels = self.loads / [point.efficiency for point in system.part_load]

    def fuel(self, load: PerCustomer) -> Floats:
        """Give the fuel's lower heating value at a load, both as shares of the rated power."""
        return np.asarray(np.interp(load, self.loads, self.fuels))


def dispatch(wanted: PerCustomer, ready: PerCustomer, outputs: Floats, loads: Floats) -> tuple[Floats, Floats]:
    """Give the number of units that run and their equal load, for the fewest that give what is wanted and no more.

    A unit gives `outputs` at `loads`, in the unit of `wanted`. One that would push all below the first load stays off.
    """
    running = np.minimum(np.ceil(wanted / outputs[-1] - _SLACK), ready)
    running = np.maximum(running - (wanted < running * outputs[0] - _SLACK), 0)
    return running, np.asarray(np.interp(wanted / np.maximum(running, 1), outputs, loads))


class CogenerationPlant(Plant):
    def __init__(self, system: CogenerationSystem, inputs: ModelInputs, chance: Chance) -> None:
        self._system, self._inputs = system, inputs
        self._engine, self._outages = Engine(system), Outages(system, chance)
        self._power = CustomerLoad(inputs.driver("facility_kwh"), system) if system.control == "follow-power" else None
        self._heat = None
        if system.heat_demand_kw is None:
            if system.control == "follow-heat":
                inputs.driver("heat_demand_mbtu", "give heat_demand_kw")
            if (mbtu := inputs.optional("heat_demand_mbtu")) is None:
                inputs.notes.append("Without heat_demand_mbtu or heat_demand_kw, no heat is used.")
            else:
                self._heat = CustomerLoad(mbtu / MBTU_PER_KWH, system)

    def step(self, row: int) -> Flows:
        system, engine = self._system, self._engine
        steady_kw = 0.0 if system.heat_demand_kw is None else system.heat_demand_kw * system.load_scale
        demand = self._heat.at(row) if self._heat else steady_kw
        running = self._outages.units_ready(self._inputs.hour_number[row])
        load: PerCustomer = np.maximum(system.base_load, engine.loads[0])
        if self._power:
            running, load = dispatch(self._power.at(row) / system.rated_kw, running, engine.loads, engine.loads)
        elif system.control == "follow-heat":
            waste = demand / np.maximum(system.rated_kw * system.heat_recovery, 1e-12)
            running, load = dispatch(waste, running, engine.fuels - engine.loads, engine.loads)
        rated_kw = running * system.rated_kw
        power, fuel = rated_kw * load, rated_kw * engine.fuel(load)
        recovered = (fuel - power) * system.heat_recovery
        useful = np.minimum(recovered, demand)
        short = demand - useful
        auxiliary = short if system.boiler_kw is None else np.minimum(short, system.boiler_kw)
        return {
            "generator": power,
            "generator_fuel": fuel,
            "runtime": np.minimum(running, 1),
            "heat_demand": demand,
            "recovered_heat": recovered,
            "useful_heat": useful,
            "unused_heat": recovered - useful,
            "auxiliary_heat": auxiliary,
            "unmet_heat": short - auxiliary,
            "boiler_fuel": auxiliary / system.boiler_efficiency,
        }
