"""Wind turbines, and engines or turbines with heat recovery and a back-up boiler.

See the Load Research Manual, vol. 3: 4.2 and 4.3 for wind, and 5.2 for cogeneration.
"""

import numpy as np

from dgmon.analysis.research.results import Floats
from dgmon.analysis.research.wind import filled_density_kg_m3, shear_factor
from dgmon.analysis.simulation.plant import CustomerLoad, Flows, ModelInputs, PerCustomer, PlantModel
from dgmon.analysis.simulation.randomness import Outages, Randomness
from dgmon.analysis.simulation.system import CogenerationSystem, WindTurbine
from dgmon.core.units import MBTU_PER_KWH

_STANDARD_KG_M3 = 1.225
_USUAL_CUT_IN_M_S, USUAL_RATED_M_S = 3.0, 12.0


def equivalent_m_s(speed_m_s: PerCustomer, density_kg_m3: PerCustomer) -> Floats:
    """Give the speed at which standard air carries the same power, which grows with density and the speed's cube."""
    return np.asarray(speed_m_s * np.cbrt(density_kg_m3 / _STANDARD_KG_M3))


def rotor_kw(speed_m_s: PerCustomer, diameter_m: PerCustomer, coefficient: PerCustomer) -> PerCustomer:
    """Give P = Cp ρ A V³ / 2 in kW, in standard air (Load Research Manual, vol. 3, 4.3.1)."""
    return coefficient * _STANDARD_KG_M3 * (np.pi / 4 * diameter_m**2) * speed_m_s**3 / 2_000


class WindResource:
    def __init__(self, system: WindTurbine, inputs: ModelInputs) -> None:
        self.measured_m_s = inputs.driver("wind_speed_m_s")
        ambient_f, kpa, humidity_pct = map(inputs.optional, ("ambient_f", "air_pressure_kpa", "relative_humidity_pct"))
        self.density_kg_m3 = filled_density_kg_m3(inputs.hours, ambient_f, kpa, humidity_pct, system.altitude_ft)
        given_m = system.anemometer_height_m
        anemometer_m = inputs.site.wind.anemometer_height_m if given_m is None else given_m
        self.hub_factor = 1.0
        if system.hub_height_m is not None and anemometer_m is not None:
            self.hub_factor = shear_factor(system.hub_height_m, anemometer_m, system.shear_exponent)
        else:
            lacking = "hub_height_m" if system.hub_height_m is None else "anemometer_height_m"
            inputs.notes.append(f"Without {lacking}, the measured speed is taken for the hub's.")
        inputs.derived["wind_speed_m_s"] = self.measured_m_s * np.mean(self.hub_factor)


def turbine_kw(system: WindTurbine, hub_m_s: PerCustomer, density_kg_m3: PerCustomer) -> Floats:
    """Give the kW of one turbine that is ready to run."""
    speed = equivalent_m_s(hub_m_s, density_kg_m3)
    cut_in_m_s = (0.0 if system.power_curve else _USUAL_CUT_IN_M_S) if system.cut_in_m_s is None else system.cut_in_m_s
    if curve := system.power_curve:
        kw = (
            np.interp(speed, [point.speed_m_s for point in curve], [point.kw for point in curve], left=0)
            * system.curve_scale
        )
    elif system.power_coefficient is not None and system.rotor_diameter_m is not None:
        kw = np.minimum(rotor_kw(speed, system.rotor_diameter_m, system.power_coefficient), system.rated_kw)
    else:
        kw = system.rated_kw * np.minimum(speed / USUAL_RATED_M_S, 1) ** 3
    return np.asarray(kw * ((hub_m_s >= cut_in_m_s) & (hub_m_s < system.cut_out_m_s)))


class WindPlant(PlantModel):
    def __init__(self, system: WindTurbine, inputs: ModelInputs, randomness: Randomness) -> None:
        self._system, self._inputs = system, inputs
        self._wind, self._outages = WindResource(system, inputs), Outages(system, randomness)

    def cautions(self) -> list[str]:
        system = self._system
        if system.power_curve and np.any(system.curve_peak_kw < 0.75 * system.rated_kw):
            return ["The power curve stays far below rated_kw, and it is what counts. curve_scale resizes it."]
        usual = f"from {_USUAL_CUT_IN_M_S:g} m/s, with the cube of the speed up to rated_kw at {USUAL_RATED_M_S:g}"
        is_given = system.power_curve or system.power_coefficient is not None
        return [] if is_given else [f"Without power_curve or power_coefficient, a turbine is taken to run {usual}."]

    def step(self, row: int) -> Flows:
        wind, ready = self._wind, self._outages.units_ready(self._inputs.hour_number[row])
        kw = turbine_kw(self._system, wind.measured_m_s[row] * wind.hub_factor, wind.density_kg_m3[row])
        return {"generator": kw * ready * self._system.availability}


_TOLERANCE = 1e-6  # a demand that is just a unit's limit may have been rounded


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
    running = np.minimum(np.ceil(wanted / outputs[-1] - _TOLERANCE), ready)
    running = np.maximum(running - (wanted < running * outputs[0] - _TOLERANCE), 0)
    return running, np.asarray(np.interp(wanted / np.maximum(running, 1), outputs, loads))


class CogenerationPlant(PlantModel):
    def __init__(self, system: CogenerationSystem, inputs: ModelInputs, randomness: Randomness) -> None:
        self._system, self._inputs = system, inputs
        self._engine, self._outages = Engine(system), Outages(system, randomness)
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
