"""Steps plants through the hours, and sums up the run of one system."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.curves import Duration, Load, Profiles, duration_curve, load_of, profiles
from dgmon.analysis.research.hours import HourSource, LackError
from dgmon.analysis.research.results import Figure, Floats, highest, present, ratio, total
from dgmon.analysis.simulation.generators import CogenerationPlant, WindPlant
from dgmon.analysis.simulation.hour_tables import HourTable
from dgmon.analysis.simulation.outputs import PUBLISHED, SimulatedHours
from dgmon.analysis.simulation.params import RunQuestion
from dgmon.analysis.simulation.plant import CustomerLoad, Flows, ModelInputs, PerCustomer, PlantModel
from dgmon.analysis.simulation.randomness import Randomness, RandomStream
from dgmon.analysis.simulation.solar_thermal import CollectorPlant, SpaceHeaterPlant, WaterHeaterPlant
from dgmon.analysis.simulation.system import CogenerationSystem, GeneratorSystem, SolarHeater, System
from dgmon.analysis.simulation.validation import SimulationAnswer, validation
from dgmon.core.errors import counted
from dgmon.core.models import Model

RowWatcher = Callable[[Sequence[int]], Iterable[int]]
"""Passes on the rows that are gone through. It may draw a bar, or raise when time has run out."""

_PLANTS: dict[str, Callable[[Any, ModelInputs, Randomness], PlantModel]] = {
    "collector": CollectorPlant,
    "solar-water-heater": WaterHeaterPlant,
    "solar-space-heater": SpaceHeaterPlant,
    "wind-turbine": WindPlant,
    "cogeneration": CogenerationPlant,
}


def plant_of(system: System, inputs: ModelInputs, randomness: Randomness) -> PlantModel:
    """Give a system's model, as it starts."""
    return _PLANTS[system.kind](system, inputs, randomness)


class GridMeter:
    """What customers use and buy, with their system and without it."""

    def __init__(self, system: System, inputs: ModelInputs) -> None:
        facility_kwh = inputs.optional("facility_kwh")
        self._load = None if facility_kwh is None else CustomerLoad(facility_kwh, system)
        self._includes_heating = isinstance(system, SolarHeater) and system.in_facility_load
        if self._includes_heating and not self._load:
            raise inputs.lack("facility_kwh", "leave out in_facility_load")
        if not self._load:
            inputs.notes.append("The input has no facility_kwh, so purchased_kwh is that of the system alone.")
        elif isinstance(system, SolarHeater) and not self._includes_heating:
            inputs.notes.append("The heating is added to the input's load. If that holds it, set in_facility_load.")
        elif inputs.hours.plan.has("generator_kwh"):
            inputs.notes.append("The input's own generator is taken away: its load is what it made and bought.")

    def read(self, row: int, flows: Flows) -> tuple[PerCustomer, PerCustomer, PerCustomer]:
        """Give an hour's kWh: the facility's load, what is bought, and what would be without the system."""
        used, without = flows.get("consumed", 0.0), flows.get("consumed_without", 0.0)
        if self._load:
            other = self._load.at(row) - without if self._includes_heating else self._load.at(row)
            used, without = other + used, other + without
        return used, used - flows["generator"] if "generator" in flows else used, without


def rows_to_simulate(plants: Sequence[PlantModel], inputs: ModelInputs, progress: RowWatcher) -> Iterable[int]:
    """Give the rows in which every driver counts, with each plant's store run ahead to where it would be."""
    rows: list[int] = np.flatnonzero(inputs.has_drivers).tolist()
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
        kept = " Through them the storage keeps its heat." if plants[0].has_store else ""
        inputs.notes.append(f"Left out, for want of {lacking}: {counted(gaps, 'hour')}.{kept}")
    return progress(rows)


def step_through(plant: PlantModel, inputs: ModelInputs, progress: RowWatcher = iter) -> Iterator[tuple[int, Flows]]:
    """Give each row that can be simulated, with what happens in it."""
    return ((row, plant.step(row)) for row in rows_to_simulate([plant], inputs, progress))


def flow_arrays(steps: Iterable[tuple[int, Flows]], hours: int, count: int = 1) -> dict[str, Floats]:
    """Give each flow with a row for each hour and a column for each of `count` customers, and NaN in the gaps."""
    found: dict[str, Floats] = defaultdict(lambda: np.full((hours, count), np.nan))
    for row, flows in steps:
        for name, value in flows.items():
            found[name][row] = value
    return dict(found)


class Purchases(Load):
    """What is bought from the grid. An export is negative."""

    duration_kw: Duration
    profiles: Profiles | None

    @classmethod
    def of(cls, kw: Floats, calendar: Calendar) -> "Purchases":
        return cls(**dict(load_of(kw, calendar)), duration_kw=duration_curve(kw), profiles=profiles(kw, calendar))


class SimulatedMonth(Model):
    period: str
    hours: int
    purchased_kwh: Figure
    peak_kw: Figure
    peak_without_kw: Figure
    solar_fraction: Figure
    solar_heat_mbtu: Figure = None
    generator_kwh: Figure = None


class RunSummary(SimulationAnswer):
    hours: int
    """Those that were simulated."""
    solar_fraction: Figure
    """The share of the back-up's heat that the sun saves."""
    peak_saved_kw: Figure
    with_system: Purchases
    without_system: Purchases
    totals: dict[str, Figure]
    """Of each channel that adds up."""
    months: list[SimulatedMonth]


@dataclass(frozen=True)
class SystemRun:
    hours: SimulatedHours
    summary: RunSummary


def run(system: System, source: HourSource, question: RunQuestion, progress: RowWatcher = iter) -> SystemRun:
    """Simulate one system as its file gives it, whatever it says under `vary`."""
    inputs = ModelInputs(source, question, system.channels)
    randomness = Randomness(stream=RandomStream(question.seed or 0, 1), has_random_hot_water=question.seed is not None)
    plant = plant_of(system, inputs, randomness)
    meter = GridMeter(system, inputs)

    def metered() -> Iterator[tuple[int, Flows]]:
        for row, flows in step_through(plant, inputs, progress):
            facility, purchased, purchased_without = meter.read(row, flows)
            yield row, flows | {"facility": facility, "purchased": purchased, "purchased_without": purchased_without}

    flows = flow_arrays(metered(), inputs.size)
    channels = {name: flows[flow][:, 0] * factor for flow, (name, factor) in PUBLISHED.items() if flow in flows}
    if isinstance(system, CogenerationSystem) and system.lhv:
        channels["generator_fuel_cf"] = channels["generator_fuel_mbtu"] * 1000 / system.lhv
    if isinstance(system, GeneratorSystem) and system.forced_outage_rate:
        inputs.notes.append("Outages fall at random, so the peak depends on the seed. A population shows the spread.")
    if isinstance(system, CogenerationSystem) and system.control != "base-load" and not total(channels["runtime_h"]):
        inputs.notes.append("The engine never runs, as the demand stays below its lowest part_load. Try a smaller one.")
    summary = _summary(system, inputs, channels)
    weather = inputs.drivers | plant.weather()
    channels |= {name: values for name, values in weather.items() if name not in channels}
    return SystemRun(listed_hours(source, inputs, channels), summary)


def listed_hours(source: HourSource, inputs: ModelInputs, channels: dict[str, Floats]) -> SimulatedHours:
    """Give the hours that a table has a row for, with its labels; or every hour of a stored site."""
    hour_ms, zone = inputs.hours.hour_ms, source.plan.zone
    labels = (
        source.labels if isinstance(source, HourTable) else {at_ms: zone.label(at_ms) for at_ms in hour_ms.tolist()}
    )
    kept = np.isin(hour_ms, list(labels))
    shown = {name: values[kept] for name, values in channels.items()}
    return SimulatedHours(
        hour_ms[kept], [labels[at_ms] for at_ms in hour_ms[kept].tolist()], zone.name, shown, inputs.level[kept]
    )


def _summary(system: System, inputs: ModelInputs, channels: dict[str, Floats]) -> RunSummary:
    calendar, counts = Calendar(inputs.hours.hour_ms, inputs.hours.plan.zone), inputs.has_drivers
    totals = {name: total(values) for name, values in channels.items() if not name.endswith("_f")}
    for name in ("purchased_kwh", "useful_heat_mbtu"):
        if name in channels and (unknown := int((counts & ~present(channels[name])).sum())):
            inputs.notes.append(
                f"The load is missing from {unknown:,} of the hours, so {name} and its total lack them."
            )
    bought, without = channels["purchased_kwh"], channels["purchased_without_kwh"]

    def solar_fraction(within: slice) -> float | None:
        if "auxiliary_heat_without_mbtu" not in channels:
            return None
        return 1 - ratio(*(total(channels[f"auxiliary_heat{case}_mbtu"][within]) for case in ("", "_without")))

    def month(period: str, within: slice) -> SimulatedMonth:
        return SimulatedMonth(
            period=period,
            hours=counts[within].sum(),
            purchased_kwh=total(bought[within]),
            peak_kw=highest(bought[within]),
            peak_without_kw=highest(without[within]),
            solar_fraction=solar_fraction(within),
            **{
                name: total(channels[name][within]) for name in ("solar_heat_mbtu", "generator_kwh") if name in channels
            },
        )

    answer = RunSummary(
        kind=system.kind,
        validation=validation(system, inputs),
        hours=counts.sum(),
        solar_fraction=solar_fraction(slice(None)),
        peak_saved_kw=highest(without) - highest(bought),
        with_system=Purchases.of(bought, calendar),
        without_system=Purchases.of(without, calendar),
        totals=totals,
        months=[month(period, within) for period, within in calendar.periods("month") if counts[within].any()],
    )
    return inputs.with_context(answer)
