"""Calibrates collectors and solar heaters: each part on its own meters where there are any, and then the whole."""

from typing import TypeVar

import numpy as np

from dgmon.analysis.research.curves import means_by
from dgmon.analysis.research.results import Floats, Mask, present
from dgmon.analysis.simulation.fitting import Fitting
from dgmon.analysis.simulation.system import CollectorField, SolarHeater, SolarSystem, SpaceHeater, WaterHeater
from dgmon.analysis.simulation.validation import WHOLE

_Solar = TypeVar("_Solar", bound=SolarSystem)

_DAYLIGHT_W_M2, _SUNNY_W_M2 = 10, 300
_SUNNY = f"hours of {_SUNNY_W_M2} W/m² or more"
_HEAT, _AUXILIARY, _DEMAND = "solar_heat_mbtu", "auxiliary_heat_mbtu", "heat_demand_mbtu"


def fit_collector(system: CollectorField, fitting: Fitting) -> CollectorField:
    """Fit the efficiency line and the field's heat capacity to the hours with light."""
    measured, light = fitting.inputs.driver(_HEAT), _light_w_m2(fitting)
    system = _through_cover(system, fitting)
    system = fitting.settle(system, **fitting.least_squares(system, system.FITTABLE, {_HEAT: measured}, light > 0))
    modelled = fitting.modelled(system)[_HEAT][:, 0]
    fitting.score("collector", _HEAT, modelled, measured, light >= _SUNNY_W_M2, _SUNNY)
    # The nights' zeros would lower the mean, and so raise the scatter, though they hold no error.
    fitting.score(WHOLE, _HEAT, modelled, measured, light >= _DAYLIGHT_W_M2, "daylight hours")
    return system


def fit_heater(system: SolarHeater, fitting: Fitting) -> SolarHeater:
    """Fit a water or space heater to whichever of its heats are metered."""
    inputs = fitting.inputs
    measured = {name: values for name in (_HEAT, _AUXILIARY) if (values := inputs.optional(name)) is not None}
    system = _through_cover(system, fitting)
    if isinstance(system, WaterHeater) and "hot_water_gal" in inputs.drivers:
        system = _with_metered_draws(system, fitting)
    if isinstance(system, SpaceHeater) and (demand := inputs.optional(_DEMAND)) is not None:
        fitted = fitting.least_squares(system, ("building_loss_w_k", "gains_kw"), {_DEMAND: demand})
        system = fitting.settle(system, **fitted)
        fitting.score("building", _DEMAND, fitting.modelled(system)[_DEMAND][:, 0], demand)
    has_inlet = _HEAT in measured and inputs.optional("collector_inlet_f") is not None
    if has_inlet:
        system = _with_own_collector(system, fitting, measured[_HEAT])
    names = [name for name in system.FITTABLE if name != "draws_per_day"]  # it changes no mean
    if _AUXILIARY not in measured:
        names = [name for name in names if name != "backup_loss_w_k"]
        inputs.notes.append(f"Without {_AUXILIARY}, what is bought from the grid was not tested.")
    system = fitting.settle(system, **fitting.least_squares(system, names, measured))
    modelled = fitting.modelled(system)
    if _HEAT in measured:
        sunny = _light_w_m2(fitting) >= _SUNNY_W_M2
        fitting.score("collector and storage", _HEAT, modelled[_HEAT][:, 0], measured[_HEAT], sunny, _SUNNY)
    if _AUXILIARY in measured:
        fitting.score(WHOLE, _AUXILIARY, modelled[_AUXILIARY][:, 0], measured[_AUXILIARY])
    if isinstance(system, WaterHeater) and "hot_water_gal" not in inputs.drivers:
        inputs.notes.append(
            "Without hot_water_gal the draws follow a mean profile, and one home's hours stray far from it."
        )
    return system


def _light_w_m2(fitting: Fitting) -> Floats:
    light = fitting.inputs.ranged("irradiance_w_m2")
    assert light is not None
    return light


def _through_cover(system: _Solar, fitting: Fitting) -> _Solar:
    """A line fitted to light in the plane holds the cover's losses, which horizontal data must not take off again."""
    is_held = "irradiance_w_m2" in fitting.inputs.drivers and "intercept" in fitting.left_open
    return system.changed(incidence_b0=0.0) if is_held and "incidence_b0" not in system.model_fields_set else system


def _with_own_collector(system: SolarHeater, fitting: Fitting, heat_mbtu: Floats) -> SolarHeater:
    """With its inlet measured the collector stands alone. A full store stops the pump, so those hours are left out."""
    shared = system.model_dump(include=set(SolarSystem.parameters()), exclude_unset=True)
    collector, drivers = CollectorField(kind="collector", **shared), dict(fitting.inputs.drivers)
    inlet_f = fitting.inputs.driver("collector_inlet_f")
    is_free: Mask = (_light_w_m2(fitting) >= _SUNNY_W_M2) & (inlet_f < system.storage_max_f - 15)
    values = fitting.least_squares(
        collector, ("intercept", "loss_w_m2_k"), {_HEAT: heat_mbtu}, is_free & fitting.inputs.counts
    )
    system = fitting.settle(system, **values)
    alone = fitting.modelled(collector.changed(intercept=system.intercept, loss_w_m2_k=system.loss_w_m2_k))[_HEAT][:, 0]
    fitting.score("collector", _HEAT, alone, heat_mbtu, is_free, _SUNNY)
    fitting.inputs.drivers = drivers
    return system


def _with_metered_draws(system: WaterHeater, fitting: Fitting) -> WaterHeater:
    gal, hour = np.where(fitting.seen, fitting.inputs.drivers["hot_water_gal"], np.nan), fitting.inputs.wall.hour
    by_hour = np.nan_to_num(means_by(hour, gal, 24)[0])
    if not by_hour.any():
        return system
    draws = max(24 * float((gal[present(gal)] > 0).mean()), 1)
    return fitting.settle(system, draw_gal_day=by_hour.sum(), draw_profile=by_hour, draws_per_day=draws)
