"""Solar thermal plants: flat-plate collectors, heat storage, and the water and space heaters made of them.

A water heater's collectors warm a mixed tank, which feeds an ordinary electric heater. A space heater's charge a store,
which warms a building before an electric back-up does. Each exchange of heat is solved by itself, in a way that cannot
overshoot, so any store is stable at any step (Load Research Manual, vol. 3, 3.4.2 to 3.4.4).
"""

from typing import NamedTuple

import numpy as np

from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.simulation.plant import (
    KW_F_PER_W_K,
    KWH_F_PER_KJ_K,
    WATER_KJ_KG_K,
    WATER_KWH_GAL_F,
    CustomerLoad,
    Flows,
    ModelInputs,
    PerCustomer,
    PlantModel,
)
from dgmon.analysis.simulation.randomness import Randomness
from dgmon.analysis.simulation.sunlight import Sunlight
from dgmon.analysis.simulation.system import CollectorField, SolarSystem, SpaceHeater, WaterHeater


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


class CollectorPlant(PlantModel):
    """The pump runs while there is light and heat to gain."""

    def __init__(self, system: CollectorField, inputs: ModelInputs, randomness: Randomness) -> None:
        self._system, self._sunlight = system, Sunlight(system, inputs)
        self._ambient_f = inputs.driver("ambient_f")
        is_measured = system.inlet_f is None
        self._inlet_f = inputs.driver("collector_inlet_f", "give inlet_f") if is_measured else np.zeros(inputs.size)
        if system.inlet_f is not None:
            inputs.derived["collector_inlet_f"] = self._inlet_f + np.mean(system.inlet_f)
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


def approach_share(conductance_kwh_f: PerCustomer, capacity_kwh_f: PerCustomer) -> Floats:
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
        headroom_kwh = self.heat_kwh(other_f) - heat_kwh
        apart_f = np.abs(other_f - self.temperature_f(heat_kwh))
        return headroom_kwh * approach_share(conductance_kwh_f * apart_f, np.abs(headroom_kwh) + 1e-12)


def pass_air(layers_f: Floats, inlet_f: PerCustomer, air_layers: PerCustomer) -> tuple[Floats, PerCustomer]:
    """Give the change in °F of each layer of a rock bed, in the order that the air meets them, and the outlet's °F.

    `air_layers` is the heat capacity of the air that passes, over that of one layer. This is Schumann's bed with air
    that leaves each layer at the rock's temperature.
    """
    share, changes_f, air_f = approach_share(air_layers, 1.0), np.empty_like(layers_f), inlet_f
    for index, rock_f in enumerate(layers_f):
        changes_f[index] = share * (air_f - rock_f)
        air_f = air_f - changes_f[index] / air_layers
    return changes_f, air_f


_WARMEST_MAINS_DAY = 225  # the middle of August, in the north


def mains_season(day: Ints, is_southern: bool) -> Floats:
    """Give a wave from -1 in late winter to 1 in late summer, for days counted from 1970."""
    return np.asarray(np.cos(2 * np.pi * (day - _WARMEST_MAINS_DAY) / 365.2425) * (-1 if is_southern else 1))


def draw_gal(quantiles: Floats, mean_gal: PerCustomer, probability: PerCustomer) -> Floats:
    """Give an hour's draw, which happens with a probability, is most often small, and has `mean_gal` as its mean."""
    return np.asarray(
        np.square(np.maximum(probability - quantiles, 0)) * (3 * mean_gal / (probability * probability * probability))
    )


def reheat_kwh(owed_kwh: PerCustomer, element_kwh: PerCustomer, tank_kwh: PerCustomer) -> tuple[Floats, Floats, Floats]:
    """Give the heat of a thermostat's element, what its tank still lacks, and what the taps went without.

    The tank can lack `tank_kwh` at most, and is then full of cold water.
    """
    heat_kwh = np.minimum(owed_kwh, element_kwh)
    short_kwh = owed_kwh - heat_kwh
    lacking_kwh = np.minimum(short_kwh, tank_kwh)
    return heat_kwh, lacking_kwh, short_kwh - lacking_kwh


class WaterHeaterPlant(PlantModel):
    """Beside it runs the same electric heater, with the same draws and no sun."""

    has_store = True

    def __init__(self, system: WaterHeater, inputs: ModelInputs, randomness: Randomness) -> None:
        self._system, self._inputs, self._randomness = system, inputs, randomness
        self._sunlight, self._ambient_f = Sunlight(system, inputs), inputs.driver("ambient_f")
        self._season = mains_season(inputs.wall_clock.day, (self._sunlight.latitude or 0) < 0)
        self._mains_f = None if inputs.optional("cold_water_f") is None else inputs.driver("cold_water_f")
        self._metered = None
        if inputs.optional("hot_water_gal") is not None:
            if randomness.has_random_hot_water:
                inputs.notes.append("The draws are random, so the input's hot_water_gal is not used.")
            else:
                self._metered = CustomerLoad(inputs.driver("hot_water_gal"), system)
        profile, shift_h = np.array(system.draw_profile), np.asarray(system.load_shift_h).astype(np.int64)
        shares = (profile[(hour - shift_h) % 24] / profile.sum(axis=0) for hour in range(24))
        self._by_hour: list[tuple[PerCustomer, PerCustomer]] = [
            (system.draw_gal_day * system.load_scale * share, np.clip(system.draws_per_day * share, 1e-9, 1))
            for share in shares
        ]
        self._kwh_f, step_h = system.tank_gal * WATER_KWH_GAL_F, 1 / system.steps_per_hour
        self._to_stagnation = approach_share(conductance_kw_f(system) * step_h / 2, self._kwh_f)
        self._to_room = approach_share(system.storage_loss_w_k * KW_F_PER_W_K * step_h, self._kwh_f)
        self._standby_kwh = system.backup_loss_w_k * KW_F_PER_W_K * np.maximum(system.setpoint_f - system.room_f, 0)
        self.lead_in_h = 72 if system.start_f is None else 0
        self._tank_f = np.zeros(randomness.count) + (system.room_f if system.start_f is None else system.start_f)
        self._lacking_kwh: PerCustomer = 0.0
        self._lacking_without_kwh: PerCustomer = 0.0

    def step(self, row: int) -> Flows:
        system, gal = self._system, self._draw_gal(row)
        mains_f = (
            system.mains_f + system.mains_swing_f * self._season[row] if self._mains_f is None else self._mains_f[row]
        )
        rise_f, before_f = np.maximum(system.setpoint_f - mains_f, 1), self._tank_f
        flows = self._solar_tank(row, gal, mains_f, rise_f)
        demand, backup_kwh = gal * (rise_f * WATER_KWH_GAL_F), system.backup_gal * rise_f * WATER_KWH_GAL_F
        needed = demand + self._standby_kwh
        # The valve never passes more heat than is wanted, but for rounding.
        owed = self._lacking_kwh + np.maximum(needed - flows["solar_used"], 0)
        auxiliary, self._lacking_kwh, unmet = reheat_kwh(owed, system.backup_kw, backup_kwh)
        owed = self._lacking_without_kwh + needed
        without, self._lacking_without_kwh, _ = reheat_kwh(owed, system.backup_kw, backup_kwh)
        return flows | {
            "consumed": auxiliary + flows["consumed"],
            "consumed_without": without,
            "auxiliary_heat": auxiliary,
            "auxiliary_heat_without": without,
            "heat_demand": demand,
            "unmet_heat": unmet,
            "backup_loss": self._standby_kwh,
            "hot_water": gal,
            "storage": self._tank_f,
            "inlet": (before_f + self._tank_f) / 2,
        }

    def weather(self) -> dict[str, Floats]:
        return self._sunlight.weather()

    def _draw_gal(self, row: int) -> PerCustomer:
        if self._metered:
            return self._metered.at(row)
        mean_gal, probability = self._by_hour[int(self._inputs.wall_clock.hour[row])]
        if not self._randomness.has_random_hot_water:
            return mean_gal
        return draw_gal(self._randomness.uniform("draws", self._inputs.hour_number[row]), mean_gal, probability)

    def _solar_tank(self, row: int, gal: PerCustomer, mains_f: PerCustomer, rise_f: PerCustomer) -> Flows:
        """Half of a step's sun comes before its draw and half after, which makes the error one of second order."""
        system, steps, tank_f = self._system, self._system.steps_per_hour, self._tank_f
        light = self._sunlight.passed_w_m2(row)
        hottest_f = (
            None if light is None else stagnation_f(light, self._ambient_f[row], system.intercept, system.loss_w_m2_k)
        )
        gains, draws, losses = [], [], []
        for half in range(2 * steps):
            if half % 2:
                losses.append((tank_f - system.room_f) * self._to_room)
                tank_f = tank_f - losses[-1]
                draws.append(cooling_by_draw_f(tank_f - mains_f, rise_f, gal / (system.tank_gal * steps)))
                tank_f = tank_f - draws[-1]
            if hottest_f is not None:
                gain_f = np.minimum((hottest_f - tank_f) * self._to_stagnation, system.storage_max_f - tank_f)
                gains.append(np.maximum(gain_f, 0))
                tank_f = tank_f + gains[-1]
        self._tank_f = tank_f

        def kwh(changes_f: list[Floats]) -> PerCustomer:
            return sum(changes_f[1:], changes_f[0]) * self._kwh_f if changes_f else 0.0

        pumped = sum((gain > 0) * (system.pump_kw / (2 * steps)) for gain in gains)
        return {
            "solar_heat": kwh(gains),
            "solar_used": kwh(draws),
            "storage_loss": kwh(losses),
            "consumed": np.asarray(pumped),
        }


#: The specific heat in kJ/(kg K), and the usual kg for each m² of collector.
_MATERIALS = {"water": (WATER_KJ_KG_K, 75), "rock-bed": (0.88, 400), "phase-change": (2.5, 35)}
_LAYERS = 5


def heat_loss_kw(ambient_f: PerCustomer, indoor_f: PerCustomer, loss_w_k: PerCustomer, gains_kw: PerCustomer) -> Floats:
    """Give the heating in kW that holds a building at its temperature: UA (indoor - ambient) less its gains."""
    return np.asarray(np.maximum(loss_w_k * KW_F_PER_W_K * (indoor_f - ambient_f) - gains_kw, 0))


class _MixedStore:
    """Water, or a material that melts. Each method moves heat for one step, or half of one, and gives its kWh."""

    def __init__(
        self, system: SpaceHeater, medium: StorageMedium, start_f: Floats, delivery_kwh_f: PerCustomer
    ) -> None:
        self._system, self._medium, self._delivery_kwh_f = system, medium, delivery_kwh_f
        self._collector_kwh_f = conductance_kw_f(system) / (2 * system.steps_per_hour)
        self._loss_kwh_f = system.storage_loss_w_k * KW_F_PER_W_K / system.steps_per_hour
        self._full_kwh = medium.heat_kwh(system.storage_max_f)
        self.heat_kwh = np.asarray(medium.heat_kwh(start_f))

    def temperatures_f(self) -> tuple[Floats, Floats]:
        """The mean, and what the collectors take in."""
        return (mixed_f := self._medium.temperature_f(self.heat_kwh)), mixed_f

    def charge(self, hottest_f: PerCustomer) -> Floats:
        offered = self._medium.exchange_kwh(self.heat_kwh, hottest_f, self._collector_kwh_f)
        return self._add(np.maximum(np.minimum(offered, self._full_kwh - self.heat_kwh), 0))

    def discharge(self, wanted_kwh: PerCustomer) -> Floats:
        offered = -self._medium.exchange_kwh(self.heat_kwh, self._system.indoor_f, self._delivery_kwh_f)
        return -self._add(-np.minimum(np.maximum(offered, 0), wanted_kwh))

    def lose(self) -> Floats:
        return -self._add(self._medium.exchange_kwh(self.heat_kwh, self._system.room_f, self._loss_kwh_f))

    def _add(self, kwh: Floats) -> Floats:
        self.heat_kwh = self.heat_kwh + kwh
        return kwh


class _RockBed:
    """Air from the collectors goes down through it, and air from the rooms goes up. The first layer is the top."""

    def __init__(
        self, system: SpaceHeater, capacity_kwh_f: PerCustomer, start_f: Floats, air_kwh_f: PerCustomer
    ) -> None:
        steps = system.steps_per_hour
        self._system, self._layer_kwh_f = system, capacity_kwh_f / _LAYERS
        self._air_layers = air_kwh_f / self._layer_kwh_f
        self._to_room = approach_share(system.storage_loss_w_k * KW_F_PER_W_K / steps, capacity_kwh_f)
        #: The share of the way to stagnation that the air goes in the collectors.
        self._collector_effectiveness = np.minimum(conductance_kw_f(system) / steps / air_kwh_f, 1)
        #: The share of its inlet's temperature that the air still has at the outlet.
        self._bypass_share = pass_air(np.zeros((_LAYERS, start_f.size)), 1.0, self._air_layers / 2)[1]
        self._layers_f = np.tile(start_f, (_LAYERS, 1))

    @property
    def heat_kwh(self) -> Floats:
        return np.asarray(self._layers_f.sum(axis=0) * self._layer_kwh_f)

    def temperatures_f(self) -> tuple[Floats, Floats]:
        return self._layers_f.mean(axis=0), self._layers_f[-1]

    def charge(self, hottest_f: PerCustomer) -> Floats:
        # The bed's outlet is the collectors' inlet, and both are linear, so the loop has a closed solution.
        of_rock_f, back = pass_air(self._layers_f, 0.0, self._air_layers / 2)[1], 1 - self._collector_effectiveness
        inlet_f = (self._collector_effectiveness * hottest_f + back * of_rock_f) / np.maximum(
            1 - back * self._bypass_share, 1e-12
        )
        changes_f, _ = pass_air(self._layers_f, np.minimum(inlet_f, self._system.storage_max_f), self._air_layers / 2)
        return self._add(changes_f * ((changes_f.sum(axis=0) > 0) & (self._collector_effectiveness > 0)))

    def discharge(self, wanted_kwh: PerCustomer) -> Floats:
        changes_f = pass_air(self._layers_f[::-1], self._system.indoor_f, self._air_layers)[0][::-1]
        offered = -changes_f.sum(axis=0) * self._layer_kwh_f
        fan_share = np.minimum(wanted_kwh / np.maximum(offered, 1e-12), 1) * (offered > 0)
        return -self._add(changes_f * fan_share)

    def lose(self) -> Floats:
        return -self._add((self._system.room_f - self._layers_f) * self._to_room)

    def _add(self, changes_f: Floats) -> Floats:
        self._layers_f = self._layers_f + changes_f
        return np.asarray(changes_f.sum(axis=0) * self._layer_kwh_f)


def store_of(system: SpaceHeater, count: int) -> _MixedStore | _RockBed:
    """Give the system's store as it starts, for `count` customers."""
    kj_kg_k, kg_m2 = _MATERIALS[system.storage]
    kg = np.maximum(system.area_m2 * kg_m2, 1) if system.storage_kg is None else system.storage_kg
    capacity_kwh_f = kg * kj_kg_k * KWH_F_PER_KJ_K
    delivery_w_k = 2 * system.building_loss_w_k if system.delivery_w_k is None else system.delivery_w_k
    delivery_kwh_f = delivery_w_k * KW_F_PER_W_K / system.steps_per_hour
    start_f = np.zeros(count) + (system.room_f if system.start_f is None else system.start_f)
    if system.storage == "rock-bed":
        return _RockBed(system, capacity_kwh_f, start_f, delivery_kwh_f)
    latent_kwh = kg * system.latent_kj_kg / 3_600 if system.storage == "phase-change" else 0.0
    return _MixedStore(system, StorageMedium(capacity_kwh_f, latent_kwh, system.melting_f), start_f, delivery_kwh_f)


class SpaceHeaterPlant(PlantModel):
    has_store = True

    def __init__(self, system: SpaceHeater, inputs: ModelInputs, randomness: Randomness) -> None:
        self._system, self._sunlight = system, Sunlight(system, inputs)
        self._ambient_f, self._store = inputs.driver("ambient_f"), store_of(system, randomness.count)
        self.lead_in_h = 72 if system.start_f is None else 0

    def step(self, row: int) -> Flows:
        system, store, steps, ambient_f = self._system, self._store, self._system.steps_per_hour, self._ambient_f[row]
        demand = heat_loss_kw(ambient_f, system.indoor_f, system.building_loss_w_k, system.gains_kw)
        light, (_, before_f) = self._sunlight.passed_w_m2(row), store.temperatures_f()
        hottest_f = None if light is None else stagnation_f(light, ambient_f, system.intercept, system.loss_w_m2_k)
        gains, used, lost = [], [], []
        for half in range(2 * steps):
            if half % 2:
                lost.append(store.lose())
                used.append(store.discharge(demand / steps))
            if hottest_f is not None:
                gains.append(store.charge(hottest_f))
        auxiliary, (mean_f, after_f) = np.maximum(demand - sum(used), 0), store.temperatures_f()
        pumped = sum((gain > 0) * (system.pump_kw / (2 * steps)) for gain in gains)
        return {
            "consumed": auxiliary / system.backup_cop + pumped,
            "consumed_without": demand / system.backup_cop,
            "solar_heat": sum(gains),
            "solar_used": sum(used),
            "auxiliary_heat": auxiliary,
            "auxiliary_heat_without": demand,
            "heat_demand": demand,
            "storage_loss": sum(lost),
            "storage": mean_f,
            "inlet": (before_f + after_f) / 2,
        }

    def weather(self) -> dict[str, Floats]:
        return self._sunlight.weather()
