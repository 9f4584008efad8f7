"""What all plant models share: the weather and loads that drive them, and how they step through an hour."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from dgmon.analysis.research.calendar import Calendar
from dgmon.analysis.research.hours import (
    HEAT_MBTU,
    IRRADIANCE_W_M2,
    PERCENT,
    POWER_KW,
    PRESSURE_KPA,
    SPEED_M_S,
    TEMPERATURE_F,
    HourSource,
    LackError,
    Rows,
    SiteHours,
    WantedUnits,
)
from dgmon.analysis.research.params import Question
from dgmon.analysis.research.results import Answer, Floats, Ints, Mask, present
from dgmon.analysis.simulation.system import System
from dgmon.core import limits
from dgmon.core.errors import TooLargeError, counted, nearest, quoted
from dgmon.core.timezones import HOUR_MS, Span

_Answer = TypeVar("_Answer", bound=Answer)


class InputChannel(NamedTuple):
    units: WantedUnits
    low: float = 0
    high: float = 1e12
    """Beyond these lie loggers' codes for a missing value, such as -9999."""


_IRRADIANCE = InputChannel(IRRADIANCE_W_M2, -50, 2_000)
_HEAT = InputChannel(HEAT_MBTU)
_HEAT_SUPPLIES = ("useful_heat_mbtu", "auxiliary_heat_mbtu")
#: The channels that models read, and that `channels` in a system file can fill from others.
INPUT_CHANNELS = {
    "facility_kwh": InputChannel(POWER_KW, -1e12),
    "heat_demand_mbtu": _HEAT,
    "hot_water_gal": InputChannel(WantedUnits("a sum of gallons or litres", "gal/h", "gal")),
    "cold_water_f": InputChannel(TEMPERATURE_F, 25, 150),
    "ambient_f": InputChannel(TEMPERATURE_F, -130, 150),
    "collector_inlet_f": InputChannel(TEMPERATURE_F, -130, 600),
    "irradiance_w_m2": _IRRADIANCE,
    "horizontal_irradiance_w_m2": _IRRADIANCE,
    "diffuse_irradiance_w_m2": _IRRADIANCE,
    "direct_irradiance_w_m2": _IRRADIANCE,
    "wind_speed_m_s": InputChannel(SPEED_M_S, 0, 120),
    "solar_heat_mbtu": InputChannel(HEAT_MBTU, -1e12),
    "auxiliary_heat_mbtu": _HEAT,
    "air_pressure_kpa": InputChannel(PRESSURE_KPA, 30, 115),
    "relative_humidity_pct": InputChannel(PERCENT, 0, 110),
    "generator_kwh": InputChannel(POWER_KW, -1e12),
}


class ModelInputs:
    """Hands out channels on one grid, with NaN where an hour does not count, and remembers which drive the model."""

    def __init__(self, source: HourSource, question: Question, channels: Mapping[str, str]) -> None:
        span = question.span(source.plan.zone, source.held)
        if (count := (span.end_ms - span.start_ms) // HOUR_MS) > limits.SIMULATED_HOURS:
            raise TooLargeError(f"the period has {count:,} hours, and {limits.SIMULATED_HOURS:,} can be simulated")
        if not count:
            raise LackError("", "the input has no hour in the period.")
        self._source, self._channels, self._min_dq = source, channels, question.min_dq
        self.hours = SiteHours(replace(source, read=self._read), question)
        self.site, self.notes, self.size = self.hours.site, self.hours.notes, self.hours.hour_ms.size
        #: People keep to the wall clock.
        self.wall_clock = Calendar(self.hours.hour_ms, source.plan.zone, "local")
        self.hour_number: list[int] = (self.hours.hour_ms // HOUR_MS).tolist()
        #: The lowest among the values that were read.
        self.level: Ints = np.full(self.size, 3)
        self.drivers: dict[str, Floats] = {}
        self.derived: dict[str, Floats] = {}
        self._found: dict[str, Floats | None] = {}

    @property
    def has_drivers(self) -> Mask:
        """The hours in which every driver has a value."""
        return present(np.zeros(self.size), *self.drivers.values())

    def optional(self, channel: str) -> Floats | None:
        """Give a channel in its standard unit, or None if no hour of it counts."""
        if channel not in self._found:
            values = self._values(channel)
            if values is not None:
                _, low, high = INPUT_CHANNELS[channel]
                if impossible := int((is_impossible := (values < low) | (values > high)).sum()):
                    self.notes.append(f"{channel} is impossible in {counted(impossible, 'hour')}, which are left out.")
                values = np.where(is_impossible, np.nan, values)
            self._found[channel] = values if values is not None and present(values).any() else None
        return self._found[channel]

    def driver(self, channel: str, instead: str = "") -> Floats:
        """Give a channel without which an hour cannot be simulated. `instead` names the ways around it."""
        if (values := self.optional(channel)) is None:
            raise self.lack(channel, instead)
        self.drivers[channel] = values
        return values

    def range_input(self, name: str) -> Floats | None:
        """Give what a model's range of validity is stated in: a driver, or what the model works out from them."""
        return self.derived.get(name, self.drivers.get(name))

    def with_context(self, answer: _Answer) -> _Answer:
        """Give the answer with the period and all that was noted on the way."""
        label, hour_ms = self.hours.plan.zone.label, self.hours.hour_ms
        answer.start, answer.end = label(int(hour_ms[0])), label(int(hour_ms[-1]) + HOUR_MS)
        answer.period_hours, answer.min_dq, answer.synthetic = self.size, self._min_dq, True
        answer.notes = list(dict.fromkeys(self.notes))
        return answer

    def lack(self, channel: str, instead: str = "") -> LackError:
        """Give the error for a channel that is needed."""
        name, known = self._channels.get(channel, channel), self.hours.plan.outputs
        if name in known:
            return LackError("", f"no hour of {name} in the period has a value at level {self._min_dq} or above.")
        if name != channel:
            return LackError(f"channels.{channel}", f"the input has no channel {quoted(name)}.{nearest(name, known)}")
        others = f"Name another for it under channels{f', or {instead}' if instead else ''}."
        return LackError("", f"the input has no channel {quoted(channel)}. {others}")

    def _values(self, channel: str) -> Floats | None:
        name, outputs = self._channels.get(channel, channel), self.hours.plan.outputs
        if name == "facility_kwh" == channel:
            with suppress(LackError):
                return np.asarray(self.hours.amounts("site_load")["site_load"].whole)
            if "generator_kwh" not in outputs:
                name = "purchased_kwh"
        if name in outputs:
            return self.hours.get(name, INPUT_CHANNELS[channel].units, scaled=True)
        if channel in self._channels:
            raise self.lack(channel)
        if channel == "heat_demand_mbtu" and all(map(self.hours.plan.has, _HEAT_SUPPLIES)):
            self.notes.append(f"The heat demand is taken as {' plus '.join(_HEAT_SUPPLIES)}.")
            return np.asarray(sum(map(self.hours.scaled, _HEAT_SUPPLIES)))
        return None

    def _read(self, channel: str, span: Span) -> Rows:
        rows = self._source.read(channel, span)
        index = (rows.hour_ms - self.hours.hour_ms[0]) // HOUR_MS
        used = (index >= 0) & (index < self.size) & (rows.level >= self._min_dq) & np.isfinite(rows.value)
        np.minimum.at(self.level, index[used], rows.level[used])
        return rows


class CustomerLoad:
    """One of the input's loads, as each customer has it: scaled, and moved in time."""

    def __init__(self, values: Floats, system: System) -> None:
        self._values, self._scale = values, system.load_scale
        self._shift = np.asarray(system.load_shift_h).astype(np.int64) if np.any(system.load_shift_h) else None

    def at(self, row: int) -> Floats:
        """Where the hour that it would be moved from is missing, an hour keeps its own load."""
        value = self._values[row]
        if self._shift is not None and np.isfinite(value):
            moved = self._values.take(row - self._shift, mode="clip")
            has_source = (row >= self._shift) & (row - self._shift < self._values.size) & np.isfinite(moved)
            value = np.where(has_source, moved, value)
        return np.asarray(value * self._scale)


PerCustomer = float | Floats
"""One for all customers, or one for each."""
Flows = dict[str, PerCustomer]
"""What happened in an hour, by the names in `outputs.PUBLISHED`. Every energy is in kWh, heat and fuel too."""

KW_F_PER_W_K = 1 / 1_800
KWH_F_PER_KJ_K = 1 / 3_600 / 1.8
WATER_KJ_KG_K = 4.18
WATER_KWH_GAL_F = 3.785 * WATER_KJ_KG_K * KWH_F_PER_KJ_K


class PlantModel(ABC):
    #: The hours to run ahead, so that the period does not start with an arbitrary store.
    lead_in_h = 0
    has_store = False

    @abstractmethod
    def step(self, row: int) -> Flows:
        """Go through the hour at this place of the inputs."""

    def weather(self) -> dict[str, Floats]:
        """Give the standard channels that were worked out from the inputs, for a single customer."""
        return {}

    def cautions(self) -> list[str]:
        """Give what to bear in mind about the results."""
        return []
