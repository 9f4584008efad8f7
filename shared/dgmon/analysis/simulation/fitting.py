"""What the calibration of every kind shares: the hours that are held back, least squares, and scores."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
import scipy

from dgmon.analysis.research.curves import Scatter, scatter
from dgmon.analysis.research.hours import LackError
from dgmon.analysis.research.results import Floats, Mask, present
from dgmon.analysis.simulation.outputs import PUBLISHED
from dgmon.analysis.simulation.plant import ModelInputs
from dgmon.analysis.simulation.randomness import Randomness
from dgmon.analysis.simulation.running import RowWatcher, flow_arrays, plant_of, step_through
from dgmon.analysis.simulation.system import Score, System
from dgmon.analysis.simulation.validation import MOST_BIAS_PCT, MOST_SCATTER_PCT, errors_pct
from dgmon.core.errors import counted

_System = TypeVar("_System", bound=System)

_LEAST_HOURS = 24
LEAST_SCORED_HOURS = 3
_DERIVATIVE_STEP = 1e-4
_MOST_PASSES = 25
#: Holds a parameter that the hours say nothing about at its default, and is too weak to move any other.
_RIDGE_WEIGHT = 1e-3
#: The size of a parameter whose default is too near 0 to tell it.
_SCALES = {"capacity_kj_m2_k": 10.0}


class Fitting:
    """Measured hours, of which every fourth week is held back; in a short period, every fourth day or less."""

    def __init__(self, inputs: ModelInputs, measured: Mask, left_open: Sequence[str], progress: RowWatcher) -> None:
        self.inputs, self._progress, usable = inputs, progress, measured & inputs.has_drivers
        if (count := int(usable.sum())) < _LEAST_HOURS:
            found = f"{counted(count, 'hour')} in which the inputs and what was measured all count"
            raise LackError("", f"there are only {found}. Calibration needs {_LEAST_HOURS}, and is better with a year.")
        block_h = next((hours for hours in (168, 24) if count >= 8 * hours), count // 8)
        self.held_back: Mask = usable & ((usable.cumsum() - 1) // block_h % 4 == 3)
        self.training: Mask = usable & ~self.held_back
        self.left_open = list(left_open)
        self.fitted: list[str] = []
        self.scores: list[Score] = []
        self.scatters: list[Scatter] = []

    def modelled(self, system: System, count: int = 1) -> dict[str, Floats]:
        """Give each channel, with a column for each of `count` systems. Nothing is left to chance."""
        steps = step_through(plant_of(system, self.inputs, Randomness(count)), self.inputs, self._progress)
        flows = flow_arrays(steps, self.inputs.size, count)
        return {name: flows[flow] * factor for flow, (name, factor) in PUBLISHED.items() if flow in flows}

    def with_fitted(self, system: _System, **values: Any) -> _System:
        """Give the system with those of these values that are still open."""
        values = {name: _rounded(value) for name, value in values.items() if name in self.left_open}
        system = system.changed(**values)
        self.fitted += values
        self.left_open = [name for name in self.left_open if name not in values]
        return system

    def least_squares(
        self, system: System, names: Sequence[str], measured: Mapping[str, Floats], hours: Mask | bool = True
    ) -> dict[str, Any]:
        """Give the values of the open ones among `names` with which the model best meets the measured channels."""
        used = {name: self.training & hours & present(values) for name, values in measured.items()}
        means = {name: values[used[name]].mean() for name, values in measured.items() if values[used[name]].sum() > 0}
        if not (names := [name for name in names if name in self.left_open]) or not means:
            return {}
        starts = {name: np.atleast_1d(getattr(system, name)) for name in names}
        name_by_index = np.repeat(names, [start.size for start in starts.values()])
        scales = np.array([_SCALES.get(name) or starts[name].mean() or 1 for name in name_by_index])
        low, high = np.array([system.bounds(name) or (0, 1e6) for name in name_by_index]).T / scales
        start, last = np.concatenate(list(starts.values())) / scales, dict[str, Floats]()

        def values_at(x: Floats) -> dict[str, Any]:
            scaled = (x.T * scales).T
            return {
                name: scaled[name_by_index == name] if starts[name].size > 1 else scaled[name_by_index == name][0]
                for name in names
            }

        def residuals(x: Floats) -> Floats:
            # Each nudged parameter is one more customer, so one pass gives the derivatives too.
            tried = x[:, None] + _DERIVATIVE_STEP * np.eye(x.size, x.size + 1, 1)
            modelled = self.modelled(system.model_copy(update=values_at(tried)), x.size + 1)
            errors = [
                (modelled[name][used[name]] - measured[name][used[name], None]) / (mean * used[name].sum() ** 0.5)
                for name, mean in means.items()
            ]
            found = np.concatenate([*errors, _RIDGE_WEIGHT * (tried - start[:, None])])
            last["slopes"] = (found[:, 1:] - found[:, :1]) / _DERIVATIVE_STEP
            return np.asarray(found[:, 0])

        def jacobian_at(_: Floats) -> Floats:
            return last["slopes"]

        inside = np.clip(start, low + 0.01, high - 0.01)
        best = scipy.optimize.least_squares(
            residuals, inside, jacobian_at, (low, high), ftol=1e-4, xtol=1e-4, max_nfev=_MOST_PASSES
        )
        for name, x, least, most, slopes in zip(name_by_index, best.x, low, high, np.asarray(best.jac).T, strict=True):
            if starts[name].size == 1 and np.linalg.norm(slopes) < 2 * _RIDGE_WEIGHT:
                self.inputs.notes.append(f"These hours say little about {name}. Give it, if it is known.")
            elif starts[name].size == 1 and (most - x < 1e-3 or (least > 0 and x - least < 1e-3)):
                self.inputs.notes.append(f"{name} was fitted to its limit. Check the sizes given, and the units.")
        return values_at(best.x)

    def score(
        self,
        part: str,
        channel: str,
        modelled: Floats,
        measured: Floats,
        hours: Mask | bool = True,
        over: str = "all hours",
    ) -> None:
        """Hold a model against the hours that were held back."""
        tested = self.held_back & hours & present(modelled, measured)
        if tested.sum() < LEAST_SCORED_HOURS or not measured[tested].sum() > 0:
            self.inputs.notes.append(f"The {part} could not be tested: the held-back hours have too little {channel}.")
            return
        nmbe, cv_rmse = (round(pct, 2) + 0.0 for pct in errors_pct(modelled[tested], measured[tested]))
        passes = abs(nmbe) <= MOST_BIAS_PCT and cv_rmse <= MOST_SCATTER_PCT
        self.scores.append(
            Score(
                part=part,
                channel=channel,
                over=over,
                hours=tested.sum(),
                nmbe_pct=nmbe,
                cv_rmse_pct=cv_rmse,
                passes=passes,
            )
        )
        self.scatters.append(scatter(measured[tested], modelled[tested]))


def _rounded(value: Any) -> Any:
    """As a file would hold it: more digits than these would claim too much."""
    if isinstance(value, dict):
        return {key: _rounded(entry) for key, entry in value.items()}
    if isinstance(value, list | np.ndarray):
        return [_rounded(entry) for entry in value]
    return 0.0 if abs(value) < 1e-6 else float(f"{value:.4g}")
