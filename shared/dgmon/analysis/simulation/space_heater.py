"""A solar space heater: collectors charge a store, which warms a building before an electric back-up does."""

import numpy as np

from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.chance import Chance
from dgmon.analysis.simulation.collector import conductance_kw_f, stagnation_f
from dgmon.analysis.simulation.inputs import ModelInputs
from dgmon.analysis.simulation.plant import KW_F_PER_W_K, KWH_F_PER_KJ_K, WATER_KJ_KG_K, Flows, PerCustomer, Plant
from dgmon.analysis.simulation.storage import StorageMedium, approach, blow
from dgmon.analysis.simulation.sunlight import Sunlight
from dgmon.analysis.simulation.system import SpaceHeater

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
        self._to_room = approach(system.storage_loss_w_k * KW_F_PER_W_K / steps, capacity_kwh_f)
        #: The share of the way to stagnation that the air goes in the collectors.
        self._warmed = np.minimum(conductance_kw_f(system) / steps / air_kwh_f, 1)
        #: The share of its inlet's temperature that the air still has at the outlet.
        self._kept = blow(np.zeros((_LAYERS, start_f.size)), 1.0, self._air_layers / 2)[1]
        self._layers_f = np.tile(start_f, (_LAYERS, 1))

    @property
    def heat_kwh(self) -> Floats:
        return np.asarray(self._layers_f.sum(axis=0) * self._layer_kwh_f)

    def temperatures_f(self) -> tuple[Floats, Floats]:
        return self._layers_f.mean(axis=0), self._layers_f[-1]

    def charge(self, hottest_f: PerCustomer) -> Floats:
        # The bed's outlet is the collectors' inlet, and both are linear, so the loop has a closed solution.
        of_rock_f, back = blow(self._layers_f, 0.0, self._air_layers / 2)[1], 1 - self._warmed
        inlet_f = (self._warmed * hottest_f + back * of_rock_f) / np.maximum(1 - back * self._kept, 1e-12)
        changes_f, _ = blow(self._layers_f, np.minimum(inlet_f, self._system.storage_max_f), self._air_layers / 2)
        return self._add(changes_f * ((changes_f.sum(axis=0) > 0) & (self._warmed > 0)))

    def discharge(self, wanted_kwh: PerCustomer) -> Floats:
        changes_f = blow(self._layers_f[::-1], self._system.indoor_f, self._air_layers)[0][::-1]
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


class SpaceHeaterPlant(Plant):
    has_store = True

    def __init__(self, system: SpaceHeater, inputs: ModelInputs, chance: Chance) -> None:
        self._system, self._sunlight = system, Sunlight(system, inputs)
        self._ambient_f, self._store = inputs.driver("ambient_f"), store_of(system, chance.count)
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
