"""How far a model can be believed (Load Research Manual, vol. 3, 2.3.4)."""

from typing import Literal

import numpy as np

from dgmon.analysis.research.results import Answer, Floats
from dgmon.analysis.simulation.plant import ModelInputs
from dgmon.analysis.simulation.system import Score, System
from dgmon.core.errors import counted
from dgmon.core.models import Model

#: The usual limits for hourly data.
MOST_BIAS_PCT, MOST_SCATTER_PCT = 10, 30
WHOLE = "whole system"
_SLACK = 0.02  # of a fitted range: so little beyond it is no new ground


class Validation(Model):
    status: Literal["validated", "failed", "changed", "not validated"]
    """`changed` where parameters differ from those that were tested."""
    scores: list[Score] = []
    hours_outside: dict[str, int] = {}
    """For each input, the hours in which it lies outside the range that the model was fitted on."""


class SimulationAnswer(Answer):
    simulated: Literal[True] = True
    kind: str
    validation: Validation


def errors_pct(modelled: Floats, measured: Floats) -> tuple[float, float]:
    """Give NMBE and CV(RMSE): the error's mean and root mean square, in % of the mean measured."""
    error = 100 * (modelled - measured) / measured.mean()
    return float(error.mean()), float(np.sqrt(np.square(error).mean()))


def validation(system: System, inputs: ModelInputs, is_population: bool = False) -> Validation:
    """Judge a system's use on these inputs, and add the warnings to their notes."""
    if not (record := system.calibration) or not record.scores:
        inputs.notes.insert(
            0, "This model has not been validated against measured hours. Calibrate it on a real plant."
        )
        return Validation(status="not validated")
    found, notes = Validation(status="validated", scores=record.scores), []
    if record.synthetic:
        found.status = "not validated"
        notes.append("This model has not been validated against measured hours: it was tested on made-up ones.")
    if not any(score.part == WHOLE for score in record.scores):
        found.status = "not validated"
        notes.append("Only parts of this model were tested, so it has not been validated as a whole.")
    if failed := [f"{score.channel} in {score.over}" for score in record.scores if not score.passes]:
        found.status = "failed"
        limit = f"a bias of {MOST_BIAS_PCT} % and a scatter of {MOST_SCATTER_PCT} %"
        notes.append(f"This model failed its validation: beyond {limit} for {'; '.join(failed)}.")
    if record.fingerprint != system.fingerprint:
        found.status = "changed" if found.status == "validated" else found.status
        notes.append("Parameters were changed after calibration, so the system as it is has not been validated.")
    elif is_population and system.vary:
        notes.append(f"One system was tested, not the spread of {', '.join(system.vary)}.")
    for name, (low, high) in record.ranges.items():
        values = inputs.range_input(name)
        slack = _SLACK * (high - low)
        if values is not None and (
            hours := int((inputs.has_drivers & ((values < low - slack) | (values > high + slack))).sum())
        ):
            found.hours_outside[name] = hours
            fitted = f"the range that the model was fitted on, {low:g} to {high:g}"
            notes.append(f"In {counted(hours, 'hour')}, {name} lies outside {fitted}.")
    inputs.notes[:0] = notes
    return found
