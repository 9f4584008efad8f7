"""Fits each kind of system to measured hours, and backtests it on hours that were held back.

Each part is fitted on its own meters where there are any, and then the whole (Load Research Manual, vol. 3, 2.3.4).
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.research.curves import Scatter, means_by
from dgmon.analysis.research.hours import HourSource, LackError
from dgmon.analysis.research.results import Floats, Mask, present, ratio
from dgmon.analysis.simulation.fitting import Fitting
from dgmon.analysis.simulation.generators import USUAL_RATED_M_S, Engine, WindResource, equivalent_m_s
from dgmon.analysis.simulation.params import CalibrationQuestion
from dgmon.analysis.simulation.plant import ModelInputs
from dgmon.analysis.simulation.randomness import Randomness
from dgmon.analysis.simulation.running import RowWatcher, plant_of
from dgmon.analysis.simulation.system import (
    CalibrationRecord,
    CogenerationSystem,
    CollectorField,
    GeneratorSystem,
    SolarHeater,
    SolarSystem,
    SpaceHeater,
    System,
    WaterHeater,
    WindTurbine,
)
from dgmon.analysis.simulation.validation import WHOLE, SimulationAnswer, validation
from dgmon.core.timezones import HOUR_MS
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly import accounts

_Solar = TypeVar("_Solar", bound=SolarSystem)

_DAYLIGHT_W_M2, _SUNNY_W_M2 = 10, 300
_SUNNY_HOURS = f"hours of {_SUNNY_W_M2} W/m² or more"
_HEAT, _AUXILIARY, _DEMAND = "solar_heat_mbtu", "auxiliary_heat_mbtu", "heat_demand_mbtu"


def fit_collector(system: CollectorField, fitting: Fitting) -> CollectorField:
    """Fit the efficiency line and the field's heat capacity to the hours with light."""
    measured, light = fitting.inputs.driver(_HEAT), _light_w_m2(fitting)
    system = _without_cover_loss(system, fitting)
    system = fitting.with_fitted(system, **fitting.least_squares(system, system.FITTABLE, {_HEAT: measured}, light > 0))
    modelled = fitting.modelled(system)[_HEAT][:, 0]
    fitting.score("collector", _HEAT, modelled, measured, light >= _SUNNY_W_M2, _SUNNY_HOURS)
    # The nights' zeros would lower the mean, and so raise the scatter, though they hold no error.
    fitting.score(WHOLE, _HEAT, modelled, measured, light >= _DAYLIGHT_W_M2, "daylight hours")
    return system


def fit_heater(system: SolarHeater, fitting: Fitting) -> SolarHeater:
    """Fit a water or space heater to whichever of its heats are metered."""
    inputs = fitting.inputs
    measured = {name: values for name in (_HEAT, _AUXILIARY) if (values := inputs.optional(name)) is not None}
    system = _without_cover_loss(system, fitting)
    if isinstance(system, WaterHeater) and "hot_water_gal" in inputs.drivers:
        system = _with_metered_draws(system, fitting)
    if isinstance(system, SpaceHeater) and (demand := inputs.optional(_DEMAND)) is not None:
        fitted = fitting.least_squares(system, ("building_loss_w_k", "gains_kw"), {_DEMAND: demand})
        system = fitting.with_fitted(system, **fitted)
        fitting.score("building", _DEMAND, fitting.modelled(system)[_DEMAND][:, 0], demand)
    has_inlet = _HEAT in measured and inputs.optional("collector_inlet_f") is not None
    if has_inlet:
        system = _with_collector_fitted_alone(system, fitting, measured[_HEAT])
    names = [name for name in system.FITTABLE if name != "draws_per_day"]  # it changes no mean
    if _AUXILIARY not in measured:
        names = [name for name in names if name != "backup_loss_w_k"]
        inputs.notes.append(f"Without {_AUXILIARY}, what is bought from the grid was not tested.")
    system = fitting.with_fitted(system, **fitting.least_squares(system, names, measured))
    modelled = fitting.modelled(system)
    if _HEAT in measured:
        sunny = _light_w_m2(fitting) >= _SUNNY_W_M2
        fitting.score("collector and storage", _HEAT, modelled[_HEAT][:, 0], measured[_HEAT], sunny, _SUNNY_HOURS)
    if _AUXILIARY in measured:
        fitting.score(WHOLE, _AUXILIARY, modelled[_AUXILIARY][:, 0], measured[_AUXILIARY])
    if isinstance(system, WaterHeater) and "hot_water_gal" not in inputs.drivers:
        inputs.notes.append(
            "Without hot_water_gal the draws follow a mean profile, and one home's hours stray far from it."
        )
    return system


def _light_w_m2(fitting: Fitting) -> Floats:
    light = fitting.inputs.range_input("irradiance_w_m2")
    assert light is not None
    return light


def _without_cover_loss(system: _Solar, fitting: Fitting) -> _Solar:
    """A line fitted to light in the plane holds the cover's losses, which horizontal data must not take off again."""
    includes_cover = "irradiance_w_m2" in fitting.inputs.drivers and "intercept" in fitting.left_open
    return (
        system.changed(incidence_b0=0.0) if includes_cover and "incidence_b0" not in system.model_fields_set else system
    )


def _with_collector_fitted_alone(system: SolarHeater, fitting: Fitting, heat_mbtu: Floats) -> SolarHeater:
    """With its inlet measured the collector stands alone. A full store stops the pump, so those hours are left out."""
    shared = system.model_dump(include=set(SolarSystem.parameters()), exclude_unset=True)
    collector, drivers = CollectorField(kind="collector", **shared), dict(fitting.inputs.drivers)
    inlet_f = fitting.inputs.driver("collector_inlet_f")
    is_unthrottled: Mask = (_light_w_m2(fitting) >= _SUNNY_W_M2) & (inlet_f < system.storage_max_f - 15)
    values = fitting.least_squares(
        collector, ("intercept", "loss_w_m2_k"), {_HEAT: heat_mbtu}, is_unthrottled & fitting.inputs.has_drivers
    )
    system = fitting.with_fitted(system, **values)
    alone = fitting.modelled(collector.changed(intercept=system.intercept, loss_w_m2_k=system.loss_w_m2_k))[_HEAT][:, 0]
    fitting.score("collector", _HEAT, alone, heat_mbtu, is_unthrottled, _SUNNY_HOURS)
    fitting.inputs.drivers = drivers
    return system


def _with_metered_draws(system: WaterHeater, fitting: Fitting) -> WaterHeater:
    gal, hour = (
        np.where(fitting.training, fitting.inputs.drivers["hot_water_gal"], np.nan),
        fitting.inputs.wall_clock.hour,
    )
    by_hour = np.nan_to_num(means_by(hour, gal, 24)[0])
    if not by_hour.any():
        return system
    draws = max(24 * float((gal[present(gal)] > 0).mean()), 1)
    return fitting.with_fitted(system, draw_gal_day=by_hour.sum(), draw_profile=by_hour, draws_per_day=draws)


_POWER, _FUEL, _RECOVERED = "generator_kwh", "generator_fuel_mbtu", "recovered_heat_mbtu"
_BIN_M_S, _LEAST_BIN_HOURS = 0.5, 3
_STOPPED_LOAD = 0.005  # of the rating
_TURNING_LOAD = 0.03  # of the rating: where the usual hour gives more, an hour of nothing is a stop
_OVER_RATING = 1.15
_USUAL_LOWEST_LOAD = 0.5
_RUNNING_HOURS = "hours in which it ran"


def fit_turbine(system: WindTurbine, fitting: Fitting) -> WindTurbine:
    """Fit the power curve by the method of bins, to the hours without a stop; and the availability to all hours."""
    measured, wind = _output_kw(system, fitting), WindResource(system, fitting.inputs)
    hub_m_s = wind.measured_m_s * wind.hub_factor
    speed, unit_kw = equivalent_m_s(hub_m_s, wind.density_kg_m3), measured / system.units
    is_running = ~_is_stopped(speed, unit_kw / system.rated_kw, fitting.training) & (hub_m_s < system.cut_out_m_s)
    if not system.power_coefficient and "power_curve" in fitting.left_open:
        hours = fitting.training & is_running
        system = fitting.with_fitted(
            system, power_curve=_binned(speed[hours], unit_kw[hours] / system.curve_scale, system)
        )
    ready = fitting.modelled(system.changed(availability=1))[_POWER][:, 0]
    uptime = 1 - system.forced_outage_rate
    if (share := ratio(measured[fitting.training].sum(), uptime * ready[fitting.training].sum())) > 0:
        system = fitting.with_fitted(system, availability=min(share, 1))
    fitting.score("power curve", _POWER, ready, measured, is_running, "hours without a stop")
    fitting.score(WHOLE, _POWER, ready * uptime * system.availability, measured)
    return system


def _output_kw(system: GeneratorSystem, fitting: Fitting) -> Floats:
    measured, rated_kw = fitting.inputs.driver(_POWER), system.rated_kw * system.units
    if (high_kw := np.quantile(measured[fitting.training], 0.99)) > _OVER_RATING * rated_kw:
        raise LackError("rated_kw", f"the plant gave {high_kw:,.0f} kW, and rated_kw times units is {rated_kw:,.0f}.")
    if not high_kw > _STOPPED_LOAD * rated_kw:
        raise LackError("", f"{_POWER} is next to nothing in these hours. Check rated_kw, and the period.")
    return measured


def _is_stopped(speed_m_s: Floats, load: Floats, training: Mask) -> Mask:
    """An hour of nothing is a stop at any speed from the lowest at which the turbine usually runs."""
    bins = np.rint(speed_m_s / _BIN_M_S)
    turning = (
        number for number in np.unique(bins[training]) if np.median(load[training & (bins == number)]) > _TURNING_LOAD
    )
    return np.asarray((load <= _STOPPED_LOAD) & (bins >= next(turning, math.inf)))


def _binned(speed_m_s: Floats, kw: Floats, system: WindTurbine) -> list[dict[str, float]]:
    """A bin with few hours joins the one below. Beyond the last, a curve that still rises goes on with the cube."""
    bins = np.rint(speed_m_s / _BIN_M_S).astype(np.int64)
    if (full := np.flatnonzero(np.bincount(bins) >= _LEAST_BIN_HOURS)).size < 2:
        raise LackError("", "these hours hold too few wind speeds for a power curve.")
    keys = (np.searchsorted(full, bins, "right") - 1).clip(0)
    speeds, kws = (means_by(keys, values, full.size)[0].tolist() for values in (speed_m_s, kw))
    rated_kw = system.rated_kw / system.curve_scale
    while speeds[-1] < USUAL_RATED_M_S - 1 and 0 < kws[-1] < 0.9 * rated_kw:
        kws.append(min(kws[-1] * (1 + 1 / max(speeds[-1], 1)) ** 3, rated_kw))
        speeds.append(speeds[-1] + 1)
    points = {
        round(speed, 2): min(max(mean_kw, 0), _OVER_RATING * rated_kw)
        for speed, mean_kw in zip(speeds, kws, strict=True)
    }
    return [{"speed_m_s": speed, "kw": point_kw} for speed, point_kw in points.items()]


def fit_engine(system: CogenerationSystem, fitting: Fitting) -> CogenerationSystem:
    """Fit fuel and heat to the measured output, and then the load and the outages to what the control would do."""
    inputs, measured = fitting.inputs, _output_kw(system, fitting)
    running = np.ceil(measured / system.rated_kw / 1.05 - _STOPPED_LOAD).clip(0, system.units)
    load = measured / np.maximum(running, 1) / system.rated_kw
    # An hour with a start or a stop is no hour at part load.
    is_steady = (running > 0) & ~np.diff(running == 0, prepend=False) & ~np.diff(running == 0, append=False)
    if inputs.hours.plan.has("runtime_h"):
        is_steady = (running > 0) & ~(inputs.hours.scaled("runtime_h") < 0.99)
    fuel_kw = _fuel_kw(system, inputs)
    if fuel_kw is None:
        inputs.notes.append(f"Without {_FUEL}, or generator_fuel_cf and lhv, the efficiency is not fitted or tested.")
    elif "part_load" in fitting.left_open and (hours := fitting.training & is_steady & (fuel_kw > measured)).any():
        system = _with_part_load(
            system, fitting, load[hours], (fuel_kw / np.maximum(running, 1))[hours] / system.rated_kw
        )
    burned_kw = running * system.rated_kw * _fuel_share(system, load)
    if fuel_kw is not None:
        fitting.score("engine", _FUEL, burned_kw * MBTU_PER_KWH, fuel_kw * MBTU_PER_KWH, running > 0, _RUNNING_HOURS)
    system = _with_heat_recovery(system, fitting, (burned_kw - measured) * MBTU_PER_KWH, running > 0)
    if system.control == "base-load" and (hours := fitting.training & is_steady).any():
        system = fitting.with_fitted(system, base_load=np.clip(load[hours].mean(), system.part_load[0].load, 1))
    if "part_load" in fitting.fitted:
        system = _with_lowest_load(system, fitting, measured)
    wanted = fitting.modelled(system)[_POWER][:, 0]
    system = _with_outages(system, fitting, wanted, measured, running)
    fitting.score("control", _POWER, wanted, measured, running > 0, _RUNNING_HOURS)
    fitting.score(WHOLE, _POWER, wanted * (1 - system.forced_outage_rate), measured)
    return system


def _accounted(inputs: ModelInputs, quantity: accounts.Quantity) -> Floats | None:
    with suppress(LackError):
        if present(whole := np.asarray(inputs.hours.amounts(quantity)[quantity].whole)).any():
            return whole
    return None


def _fuel_kw(system: CogenerationSystem, inputs: ModelInputs) -> Floats | None:
    if (mbtu := _accounted(inputs, "lhv")) is None and system.lhv and (cf := _accounted(inputs, "fuel_cf")) is not None:
        mbtu = cf * system.lhv / 1000
    return None if mbtu is None else mbtu / MBTU_PER_KWH


def _fuel_share(system: CogenerationSystem, load: Floats) -> Floats:
    """Beyond the curve's ends, at their efficiency: below the first point a unit ran for a part of the hour."""
    engine = Engine(system)
    within = load.clip(engine.loads[0], 1)
    return np.asarray(engine.fuel(within) * load / within)


def _with_part_load(system: CogenerationSystem, fitting: Fitting, load: Floats, fuel: Floats) -> CogenerationSystem:
    """The most points that the loads can tell and that make a possible engine; at one load, the usual curve, scaled."""
    low, high = np.quantile(load, [0.005, 0.995])
    first = min(max(math.floor(low * 100 + 1e-6) / 100, 0.05), 0.95)
    if system.control == "base-load":
        first = min(first, system.base_load)
    tried = [np.linspace(first, 1, count).round(3) for count, width in ((3, 0.3), (2, 0.1)) if high - low >= width]
    curves = []
    for knots in tried:
        basis = np.array([np.interp(load, knots, unit) for unit in np.eye(knots.size)]).T
        if np.linalg.matrix_rank(basis, 0.5) == knots.size:
            curves.append((knots, np.linalg.lstsq(basis, fuel * load.clip(first, 1) / load)[0]))
    knots = np.array([min(first, system.part_load[0].load, 0.95), 1])
    curves.append((knots, _fuel_share(system, knots) * fuel.sum() / _fuel_share(system, load).sum()))
    for number, (knots, fuels) in enumerate(curves, 1):
        points = [
            {"load": knot, "efficiency": knot / max(burned, 1e-9)} for knot, burned in zip(knots, fuels, strict=True)
        ]
        with suppress(ValidationError):
            system = fitting.with_fitted(system, part_load=points)
            if number == len(curves):
                fitting.inputs.notes.append(
                    "These hours do not tell how efficiency falls at part load, so it is assumed."
                )
            return system
    raise LackError("", f"{_POWER} and the fuel give an impossible efficiency. Check lhv, and the units.")


def _with_lowest_load(system: CogenerationSystem, fitting: Fitting, measured: Floats) -> CogenerationSystem:
    """An engine that was never asked for little can still give it: the curve is drawn on, unless that fits worse."""
    engine = Engine(system)
    if engine.loads[0] <= _USUAL_LOWEST_LOAD:
        return system
    slope = np.diff(engine.fuels)[0] / np.diff(engine.loads)[0]
    fuel = engine.fuels[0] - slope * (engine.loads[0] - _USUAL_LOWEST_LOAD)
    lowest = {"load": _USUAL_LOWEST_LOAD, "efficiency": round(_USUAL_LOWEST_LOAD / max(fuel, 1e-9), 4)}
    try:
        longer = system.changed(part_load=[lowest, *system.part_load[1:]])
    except ValidationError:
        return system

    def squared_error(candidate: CogenerationSystem) -> float:
        return float(np.square(fitting.modelled(candidate)[_POWER][:, 0] - measured)[fitting.training].sum())

    return longer if squared_error(longer) <= 1.01 * squared_error(system) else system


def _with_heat_recovery(
    system: CogenerationSystem, fitting: Fitting, waste_mbtu: Floats, runs: Mask
) -> CogenerationSystem:
    inputs = fitting.inputs
    if (recovered := _accounted(inputs, "recovered_heat")) is None:
        inputs.notes.append(f"Without useful_heat_mbtu or {_RECOVERED}, heat recovery is not fitted or tested.")
        return system
    if not any(map(inputs.hours.plan.has, (_RECOVERED, "unused_heat_mbtu"))):
        if (demand := inputs.optional("heat_demand_mbtu")) is None:
            inputs.notes.append("Only useful heat is metered, so heat_recovery reads low if any heat was dumped.")
        elif system.control != "follow-heat":
            runs = runs & (recovered < 0.98 * demand)  # or the rest was dumped
    hours = fitting.training & runs & present(recovered)
    if (share := ratio(recovered[hours].sum(), waste_mbtu[hours].sum())) >= 0:
        system = fitting.with_fitted(system, heat_recovery=min(share, 1))
    fitting.score("heat recovery", _RECOVERED, waste_mbtu * system.heat_recovery, recovered, runs, _RUNNING_HOURS)
    return system


def _with_outages(
    system: CogenerationSystem, fitting: Fitting, wanted: Floats, measured: Floats, running: Floats
) -> CogenerationSystem:
    """A unit is broken where the control calls for it and the output falls short."""
    called = np.zeros(wanted.size) + system.units
    if system.control != "base-load":
        called = np.ceil(wanted / system.rated_kw - 1e-6)
    broken, is_observable = (
        np.where(measured < 0.99 * wanted, (called - running).clip(0), 0),
        fitting.training & (called > 0),
    )
    if not is_observable.any():
        return system
    system = fitting.with_fitted(
        system, forced_outage_rate=min(broken[is_observable].sum() / called[is_observable].sum(), 0.5)
    )
    # A repair shows only where the unit is called for in both hours.
    pairs = is_observable[:-1] & is_observable[1:]
    repairs = (-np.diff(broken)[pairs]).clip(0).sum()
    return (
        fitting.with_fitted(system, repair_h=np.clip(broken[:-1][pairs].sum() / repairs, 1, 1e4)) if repairs else system
    )


#: For each kind, what fits it, and the measured channels of which it needs one.
_FITS: dict[str, tuple[Callable[[Any, Fitting], System], tuple[str, ...]]] = {
    "collector": (fit_collector, (_HEAT,)),
    "solar-water-heater": (fit_heater, (_AUXILIARY, _HEAT)),
    "solar-space-heater": (fit_heater, (_AUXILIARY, _HEAT)),
    "wind-turbine": (fit_turbine, (_POWER,)),
    "cogeneration": (fit_engine, (_POWER,)),
}
_RANGE_INPUTS = (
    "irradiance_w_m2",
    "ambient_f",
    "collector_inlet_f",
    "wind_speed_m_s",
    "heat_demand_mbtu",
    "facility_kwh",
)


class CalibrationSummary(SimulationAnswer):
    fitted_hours: int
    held_back_hours: int
    fitted: list[str]
    system: dict[str, Any]
    """The system file with the fitted values, and the record of this test."""
    scatters: list[Scatter]
    """For each score, modelled against measured."""


@dataclass(frozen=True)
class Calibration:
    system: System
    summary: CalibrationSummary


def calibrate(
    system: System, source: HourSource, question: CalibrationQuestion, progress: RowWatcher = iter
) -> Calibration:
    """Give the system with what it leaves open fitted. The values that are tested are the ones that are kept."""
    inputs = ModelInputs(source, question, system.channels)
    fit, needed = _FITS[system.kind]
    left_open = system.left_open
    given = system.model_dump(exclude_unset=True, exclude={"calibration", *left_open})
    system = system.model_validate(given)
    plant_of(system, inputs, Randomness())  # which asks for its drivers
    if not (measured := [values for name in needed if (values := inputs.optional(name)) is not None]):
        raise inputs.lack(needed[0], *(f"give {name}" for name in needed[1:]))
    fitting = Fitting(inputs, np.asarray(np.isfinite(measured).any(axis=0)), left_open, progress)
    system = fit(system, fitting)
    label, used_ms = source.plan.zone.label, inputs.hours.hour_ms[fitting.training | fitting.held_back].tolist()
    range_input = {
        name: values[fitting.training] for name in _RANGE_INPUTS if (values := inputs.range_input(name)) is not None
    }
    record = CalibrationRecord(
        start=label(used_ms[0]),
        end=label(used_ms[-1] + HOUR_MS),
        synthetic=inputs.site.synthetic,
        fitted=fitting.fitted,
        fingerprint=system.fingerprint,
        scores=fitting.scores,
        ranges={name: _range(values) for name, values in range_input.items()},
    )
    system = system.changed(calibration=record.model_dump())
    if len(used_ms) < 180 * 24:
        inputs.notes.append("The hours are fewer than half a year's, so the test may not hold in other seasons.")
    answer = CalibrationSummary(
        kind=system.kind,
        validation=validation(system, inputs),
        fitted_hours=fitting.training.sum(),
        held_back_hours=fitting.held_back.sum(),
        fitted=fitting.fitted,
        system=system.model_dump(mode="json", exclude_unset=True),
        scatters=fitting.scatters,
    )
    return Calibration(system, inputs.with_context(answer))


def _range(values: Floats) -> tuple[float, float]:
    """Rounded outwards."""
    values = values[present(values)]
    return math.floor(values.min() * 10) / 10, math.ceil(values.max() * 10) / 10
