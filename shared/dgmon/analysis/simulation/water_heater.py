"""A solar water heater of two tanks: collectors warm a mixed tank, which feeds an ordinary electric heater."""

import numpy as np

from dgmon.analysis.research.results import Floats, Ints
from dgmon.analysis.simulation.chance import Chance
from dgmon.analysis.simulation.collector import conductance_kw_f, stagnation_f
from dgmon.analysis.simulation.inputs import CustomerLoad, ModelInputs
from dgmon.analysis.simulation.plant import KW_F_PER_W_K, WATER_KWH_GAL_F, Flows, PerCustomer, Plant
from dgmon.analysis.simulation.storage import approach, cooling_by_draw_f
from dgmon.analysis.simulation.sunlight import Sunlight
from dgmon.analysis.simulation.system import WaterHeater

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


class WaterHeaterPlant(Plant):
    """Beside it runs the same electric heater, with the same draws and no sun."""

    has_store = True

    def __init__(self, system: WaterHeater, inputs: ModelInputs, chance: Chance) -> None:
        self._system, self._inputs, self._chance = system, inputs, chance
        self._sunlight, self._ambient_f = Sunlight(system, inputs), inputs.driver("ambient_f")
        self._season = mains_season(inputs.wall.day, (self._sunlight.latitude or 0) < 0)
        self._mains_f = None if inputs.optional("cold_water_f") is None else inputs.driver("cold_water_f")
        self._metered = None
        if inputs.optional("hot_water_gal") is not None:
            if chance.has_random_draws:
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
        self._to_stagnation = approach(conductance_kw_f(system) * step_h / 2, self._kwh_f)
        self._to_room = approach(system.storage_loss_w_k * KW_F_PER_W_K * step_h, self._kwh_f)
        self._standby_kwh = system.backup_loss_w_k * KW_F_PER_W_K * np.maximum(system.setpoint_f - system.room_f, 0)
        self.lead_in_h = 72 if system.start_f is None else 0
        self._tank_f = np.zeros(chance.count) + (system.room_f if system.start_f is None else system.start_f)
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
        mean_gal, probability = self._by_hour[int(self._inputs.wall.hour[row])]
        if not self._chance.has_random_draws:
            return mean_gal
        return draw_gal(self._chance.uniform("draws", self._inputs.hour_number[row]), mean_gal, probability)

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
