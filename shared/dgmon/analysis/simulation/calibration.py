"""Fits a system to measured hours, and tests it on others (Load Research Manual, vol. 3, 2.3.4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from dgmon.analysis.research.curves import Scatter
from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.results import Floats, present
from dgmon.analysis.simulation.chance import Chance
from dgmon.analysis.simulation.fit_generators import fit_engine, fit_turbine
from dgmon.analysis.simulation.fit_solar import fit_collector, fit_heater
from dgmon.analysis.simulation.fitting import Fitting
from dgmon.analysis.simulation.inputs import ModelInputs
from dgmon.analysis.simulation.params import CalibrationQuestion
from dgmon.analysis.simulation.stepping import RowWatcher, plant_of
from dgmon.analysis.simulation.system import CalibrationRecord, System
from dgmon.analysis.simulation.validation import SimulationAnswer, validation
from dgmon.core.timezones import HOUR_MS

_HEATS = ("auxiliary_heat_mbtu", "solar_heat_mbtu")
#: For each kind, what fits it, and the measured channels of which it needs one.
_FITS: dict[str, tuple[Callable[[Any, Fitting], System], tuple[str, ...]]] = {
    "collector": (fit_collector, ("solar_heat_mbtu",)),
    "solar-water-heater": (fit_heater, _HEATS),
    "solar-space-heater": (fit_heater, _HEATS),
    "wind-turbine": (fit_turbine, ("generator_kwh",)),
    "cogeneration": (fit_engine, ("generator_kwh",)),
}
_RANGED = ("irradiance_w_m2", "ambient_f", "collector_inlet_f", "wind_speed_m_s", "heat_demand_mbtu", "facility_kwh")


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
    inputs, (fit, needed), left_open = (
        ModelInputs(source, question, system.channels),
        _FITS[system.kind],
        system.left_open,
    )
    given = system.model_dump(exclude_unset=True, exclude={"calibration", *left_open})
    system = system.model_validate(given)
    plant_of(system, inputs, Chance())  # which asks for its drivers
    if not (measured := [values for name in needed if (values := inputs.optional(name)) is not None]):
        raise inputs.lack(needed[0], *(f"give {name}" for name in needed[1:]))
    fitting = Fitting(inputs, np.asarray(np.isfinite(measured).any(axis=0)), left_open, progress)
    system = fit(system, fitting)
    label, used_ms = source.plan.zone.label, inputs.hours.hour_ms[fitting.seen | fitting.held_back].tolist()
    ranged = {name: values[fitting.seen] for name in _RANGED if (values := inputs.ranged(name)) is not None}
    record = CalibrationRecord(
        start=label(used_ms[0]),
        end=label(used_ms[-1] + HOUR_MS),
        synthetic=inputs.site.synthetic,
        fitted=fitting.fitted,
        fingerprint=system.fingerprint,
        scores=fitting.scores,
        ranges={name: _range(values) for name, values in ranged.items()},
    )
    system = system.changed(calibration=record.model_dump())
    if len(used_ms) < 180 * 24:
        inputs.notes.append("The hours are fewer than half a year's, so the test may not hold in other seasons.")
    answer = CalibrationSummary(
        kind=system.kind,
        validation=validation(system, inputs),
        fitted_hours=fitting.seen.sum(),
        held_back_hours=fitting.held_back.sum(),
        fitted=fitting.fitted,
        system=system.model_dump(mode="json", exclude_unset=True),
        scatters=fitting.scatters,
    )
    return Calibration(system, inputs.signed(answer))


def _range(values: Floats) -> tuple[float, float]:
    """Rounded outwards."""
    values = values[present(values)]
    return math.floor(values.min() * 10) / 10, math.ceil(values.max() * 10) / 10
