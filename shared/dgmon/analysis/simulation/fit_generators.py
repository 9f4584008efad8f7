"""Calibrates wind turbines and engines."""

import math
from contextlib import suppress

import numpy as np
from pydantic import ValidationError

from dgmon.analysis.research.curves import means_by
from dgmon.analysis.research.hours import LackError
from dgmon.analysis.research.results import Floats, Mask, present, ratio
from dgmon.analysis.simulation.cogeneration import Engine
from dgmon.analysis.simulation.fitting import Fitting
from dgmon.analysis.simulation.inputs import ModelInputs
from dgmon.analysis.simulation.system import CogenerationSystem, GeneratorSystem, WindTurbine
from dgmon.analysis.simulation.validation import WHOLE
from dgmon.analysis.simulation.wind_turbine import USUAL_RATED_M_S, Air, equivalent_m_s
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly import accounts

_POWER, _FUEL, _RECOVERED = "generator_kwh", "generator_fuel_mbtu", "recovered_heat_mbtu"
_BIN_M_S, _LEAST_BIN_HOURS = 0.5, 3
_STOPPED = 0.005  # of the rating
_SURELY_TURNING = 0.03  # of the rating: where the usual hour gives more, an hour of nothing is a stop
_OVER_RATING = 1.15
_USUAL_LOWEST_LOAD = 0.5
_RUNNING = "hours in which it ran"


def fit_turbine(system: WindTurbine, fitting: Fitting) -> WindTurbine:
    """Fit the power curve by the method of bins, to the hours without a stop; and the availability to all hours."""
    measured, air = _output_kw(system, fitting), Air(system, fitting.inputs)
    hub_m_s = air.measured_m_s * air.to_hub
    speed, unit_kw = equivalent_m_s(hub_m_s, air.density_kg_m3), measured / system.units
    is_running = ~_is_stopped(speed, unit_kw / system.rated_kw, fitting.seen) & (hub_m_s < system.cut_out_m_s)
    if not system.power_coefficient and "power_curve" in fitting.left_open:
        hours = fitting.seen & is_running
        system = fitting.settle(system, power_curve=_binned(speed[hours], unit_kw[hours] / system.curve_scale, system))
    ready = fitting.modelled(system.changed(availability=1))[_POWER][:, 0]
    up = 1 - system.forced_outage_rate
    if (share := ratio(measured[fitting.seen].sum(), up * ready[fitting.seen].sum())) > 0:
        system = fitting.settle(system, availability=min(share, 1))
    fitting.score("power curve", _POWER, ready, measured, is_running, "hours without a stop")
    fitting.score(WHOLE, _POWER, ready * up * system.availability, measured)
    return system


def _output_kw(system: GeneratorSystem, fitting: Fitting) -> Floats:
    measured, rated_kw = fitting.inputs.driver(_POWER), system.rated_kw * system.units
    if (high_kw := np.quantile(measured[fitting.seen], 0.99)) > _OVER_RATING * rated_kw:
        raise LackError("rated_kw", f"the plant gave {high_kw:,.0f} kW, and rated_kw times units is {rated_kw:,.0f}.")
    if not high_kw > _STOPPED * rated_kw:
        raise LackError("", f"{_POWER} is next to nothing in these hours. Check rated_kw, and the period.")
    return measured


def _is_stopped(speed_m_s: Floats, load: Floats, seen: Mask) -> Mask:
    """An hour of nothing is a stop at any speed from the lowest at which the turbine usually runs."""
    bins = np.rint(speed_m_s / _BIN_M_S)
    turning = (one for one in np.unique(bins[seen]) if np.median(load[seen & (bins == one)]) > _SURELY_TURNING)
    return np.asarray((load <= _STOPPED) & (bins >= next(turning, math.inf)))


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
        round(speed, 2): min(max(one, 0), _OVER_RATING * rated_kw) for speed, one in zip(speeds, kws, strict=True)
    }
    return [{"speed_m_s": speed, "kw": one} for speed, one in points.items()]


def fit_engine(system: CogenerationSystem, fitting: Fitting) -> CogenerationSystem:
    """Fit fuel and heat to the measured output, and then the load and the outages to what the control would do."""
    inputs, measured = fitting.inputs, _output_kw(system, fitting)
    running = np.ceil(measured / system.rated_kw / 1.05 - _STOPPED).clip(0, system.units)
    load = measured / np.maximum(running, 1) / system.rated_kw
    # An hour with a start or a stop is no hour at part load.
    is_steady = (running > 0) & ~np.diff(running == 0, prepend=False) & ~np.diff(running == 0, append=False)
    if inputs.hours.plan.has("runtime_h"):
        is_steady = (running > 0) & ~(inputs.hours.scaled("runtime_h") < 0.99)
    fuel_kw = _fuel_kw(system, inputs)
    if fuel_kw is None:
        inputs.notes.append(f"Without {_FUEL}, or generator_fuel_cf and lhv, the efficiency is not fitted or tested.")
    elif "part_load" in fitting.left_open and (hours := fitting.seen & is_steady & (fuel_kw > measured)).any():
        system = _with_part_load(
            system, fitting, load[hours], (fuel_kw / np.maximum(running, 1))[hours] / system.rated_kw
        )
    burned_kw = running * system.rated_kw * _fuel_share(system, load)
    if fuel_kw is not None:
        fitting.score("engine", _FUEL, burned_kw * MBTU_PER_KWH, fuel_kw * MBTU_PER_KWH, running > 0, _RUNNING)
    system = _with_heat_recovery(system, fitting, (burned_kw - measured) * MBTU_PER_KWH, running > 0)
    if system.control == "base-load" and (hours := fitting.seen & is_steady).any():
        system = fitting.settle(system, base_load=np.clip(load[hours].mean(), system.part_load[0].load, 1))
    if "part_load" in fitting.fitted:
        system = _with_lowest_load(system, fitting, measured)
    wanted = fitting.modelled(system)[_POWER][:, 0]
    system = _with_outages(system, fitting, wanted, measured, running)
    fitting.score("control", _POWER, wanted, measured, running > 0, _RUNNING)
    fitting.score(WHOLE, _POWER, wanted * (1 - system.forced_outage_rate), measured)
    return system


def _account(inputs: ModelInputs, quantity: accounts.Quantity) -> Floats | None:
    with suppress(LackError):
        if present(whole := np.asarray(inputs.hours.amounts(quantity)[quantity].whole)).any():
            return whole
    return None


def _fuel_kw(system: CogenerationSystem, inputs: ModelInputs) -> Floats | None:
    if (mbtu := _account(inputs, "lhv")) is None and system.lhv and (cf := _account(inputs, "fuel_cf")) is not None:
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
            {"load": one, "efficiency": one / max(burned, 1e-9)} for one, burned in zip(knots, fuels, strict=True)
        ]
        with suppress(ValidationError):
            system = fitting.settle(system, part_load=points)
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
    errors = [np.square(fitting.modelled(one)[_POWER][:, 0] - measured)[fitting.seen].sum() for one in (longer, system)]
    return longer if errors[0] <= 1.01 * errors[1] else system


def _with_heat_recovery(
    system: CogenerationSystem, fitting: Fitting, waste_mbtu: Floats, runs: Mask
) -> CogenerationSystem:
    inputs = fitting.inputs
    if (recovered := _account(inputs, "recovered_heat")) is None:
        inputs.notes.append(f"Without useful_heat_mbtu or {_RECOVERED}, heat recovery is not fitted or tested.")
        return system
    if not any(map(inputs.hours.plan.has, (_RECOVERED, "unused_heat_mbtu"))):
        if (demand := inputs.optional("heat_demand_mbtu")) is None:
            inputs.notes.append("Only useful heat is metered, so heat_recovery reads low if any heat was dumped.")
        elif system.control != "follow-heat":
            runs = runs & (recovered < 0.98 * demand)  # or the rest was dumped
    hours = fitting.seen & runs & present(recovered)
    if (share := ratio(recovered[hours].sum(), waste_mbtu[hours].sum())) >= 0:
        system = fitting.settle(system, heat_recovery=min(share, 1))
    fitting.score("heat recovery", _RECOVERED, waste_mbtu * system.heat_recovery, recovered, runs, _RUNNING)
    return system


def _with_outages(
    system: CogenerationSystem, fitting: Fitting, wanted: Floats, measured: Floats, running: Floats
) -> CogenerationSystem:
    """A unit is broken where the control calls for it and the output falls short."""
    called = np.zeros(wanted.size) + system.units
    if system.control != "base-load":
        called = np.ceil(wanted / system.rated_kw - 1e-6)
    broken, is_told = np.where(measured < 0.99 * wanted, (called - running).clip(0), 0), fitting.seen & (called > 0)
    if not is_told.any():
        return system
    system = fitting.settle(system, forced_outage_rate=min(broken[is_told].sum() / called[is_told].sum(), 0.5))
    # A repair shows only where the unit is called for in both hours.
    pairs = is_told[:-1] & is_told[1:]
    repairs = (-np.diff(broken)[pairs]).clip(0).sum()
    return fitting.settle(system, repair_h=np.clip(broken[:-1][pairs].sum() / repairs, 1, 1e4)) if repairs else system
