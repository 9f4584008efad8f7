"""Takes plants through the hours."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from dgmon.analysis.research.hours import LackError
from dgmon.analysis.research.results import Floats
from dgmon.analysis.simulation.chance import Chance
from dgmon.analysis.simulation.cogeneration import CogenerationPlant
from dgmon.analysis.simulation.collector import CollectorPlant
from dgmon.analysis.simulation.inputs import CustomerLoad, ModelInputs
from dgmon.analysis.simulation.plant import Flows, PerCustomer, Plant
from dgmon.analysis.simulation.space_heater import SpaceHeaterPlant
from dgmon.analysis.simulation.system import SolarHeater, System
from dgmon.analysis.simulation.water_heater import WaterHeaterPlant
from dgmon.analysis.simulation.wind_turbine import WindPlant
from dgmon.core.errors import counted

RowWatcher = Callable[[Sequence[int]], Iterable[int]]
"""Passes on the rows that are gone through. It may draw a bar, or raise when time has run out."""

_PLANTS: dict[str, Callable[[Any, ModelInputs, Chance], Plant]] = {
    "collector": CollectorPlant,
    "solar-water-heater": WaterHeaterPlant,
    "solar-space-heater": SpaceHeaterPlant,
    "wind-turbine": WindPlant,
    "cogeneration": CogenerationPlant,
}


def plant_of(system: System, inputs: ModelInputs, chance: Chance) -> Plant:
    """Give a system's model, as it starts."""
    return _PLANTS[system.kind](system, inputs, chance)


class GridMeter:
    """What customers use and buy, with their system and without it."""

    def __init__(self, system: System, inputs: ModelInputs) -> None:
        facility_kwh = inputs.optional("facility_kwh")
        self._load = None if facility_kwh is None else CustomerLoad(facility_kwh, system)
        self._holds_heating = isinstance(system, SolarHeater) and system.in_facility_load
        if self._holds_heating and not self._load:
            raise inputs.lack("facility_kwh", "leave out in_facility_load")
        if not self._load:
            inputs.notes.append("The input has no facility_kwh, so purchased_kwh is that of the system alone.")
        elif isinstance(system, SolarHeater) and not self._holds_heating:
            inputs.notes.append("The heating is added to the input's load. If that holds it, set in_facility_load.")
        elif inputs.hours.plan.has("generator_kwh"):
            inputs.notes.append("The input's own generator is taken away: its load is what it made and bought.")

    def read(self, row: int, flows: Flows) -> tuple[PerCustomer, PerCustomer, PerCustomer]:
        """Give an hour's kWh: the facility's load, what is bought, and what would be without the system."""
        used, without = flows.get("consumed", 0.0), flows.get("consumed_without", 0.0)
        if self._load:
            other = self._load.at(row) - without if self._holds_heating else self._load.at(row)
            used, without = other + used, other + without
        return used, used - flows["generator"] if "generator" in flows else used, without


def rows_to_simulate(plants: Sequence[Plant], inputs: ModelInputs, progress: RowWatcher) -> Iterable[int]:
    """Give the rows in which every driver counts, with each plant's store run ahead to where it would be."""
    rows: list[int] = np.flatnonzero(inputs.counts).tolist()
    if not rows:
        raise LackError("", f"in no hour of the period do {' and '.join(inputs.drivers) or 'the inputs'} count.")
    if lead_in := rows[: max(plant.lead_in_h for plant in plants)]:
        for row in progress(lead_in):
            for plant in plants:
                if plant.lead_in_h:
                    plant.step(row)
    inputs.notes += [note for plant in plants for note in plant.cautions()]
    if gaps := inputs.size - len(rows):
        lacking = " or ".join(name for name, values in inputs.drivers.items() if np.isnan(values).any())
        kept = " Through them the storage keeps its heat." * plants[0].has_store
        inputs.notes.append(f"Left out, for want of {lacking}: {counted(gaps, 'hour')}.{kept}")
    return progress(rows)


def stepped(plant: Plant, inputs: ModelInputs, progress: RowWatcher = iter) -> Iterator[tuple[int, Flows]]:
    """Give each row that can be simulated, with what happens in it."""
    return ((row, plant.step(row)) for row in rows_to_simulate([plant], inputs, progress))


def series(steps: Iterable[tuple[int, Flows]], hours: int, count: int = 1) -> dict[str, Floats]:
    """Give each flow with a row for each hour and a column for each of `count` customers, and NaN in the gaps."""
    found: dict[str, Floats] = defaultdict(lambda: np.full((hours, count), np.nan))
    for row, flows in steps:
        for name, value in flows.items():
            found[name][row] = value
    return dict(found)
