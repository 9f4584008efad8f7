"""Stored values in US or metric units, for people and for programs, and money in a site's currency.

All that is stored or calculated is in the catalogue's US units. It is converted here, once, as it leaves.
"""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from dgmon.core import units
from dgmon.core.catalogue import CONVERTIBLE, MONEY, STANDARD, MetricUnit, decimals_of

SystemName = Literal["us", "metric"]

NONE = "–"
_SERVED_DECIMALS = 6
_METRIC_DECIMALS = {kind.metric.unit: kind.metric.decimals for kind in CONVERTIBLE if kind.metric}
CURRENCY_SIGNS = {"USD": "$", "EUR": "€", "GBP": "£"}


def number(value: float, decimals: int = 0) -> str:
    if abs(value) >= 1e13:
        return f"{value:.3e}"
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def plain(value: float) -> str:
    """A setting, with as many decimals as it has."""
    return number(value, 4).rstrip("0").removesuffix(".") if abs(value) < 1e13 else number(value)


class Measure(NamedTuple):
    """A unit that people or programs get, and the way to it from the stored one."""

    unit: str
    decimals: int | None = None
    """None leaves them to the size of the value."""
    factor: float = 1
    offset: float = 0

    @property
    def converts(self) -> bool:
        return (self.factor, self.offset) != (1, 0)

    @property
    def of_difference(self) -> "Measure":
        """For the difference between two values: 9 °F warmer is 5 °C warmer."""
        return self._replace(offset=0)

    def value(self, stored: float) -> float:
        return stored * self.factor + self.offset

    def stored(self, value: float) -> float:
        """The way back, for what a person typed."""
        return (value - self.offset) / self.factor

    def served(self, stored: float | None) -> float | None:
        """For an answer to a program, without the digits that converting adds."""
        return round(self.value(stored), _SERVED_DECIMALS) + 0.0 if stored is not None and self.converts else stored

    def number(self, stored: float) -> str:
        value = self.value(stored)
        return number(value, self.decimals if self.decimals is not None else 1 if abs(value) >= 10 else 3)

    def text(self, stored: float) -> str:
        return f"{self.number(stored)} {self.unit}"

    def setting(self, stored: float) -> str:
        """A number of the site file: as it was typed, or to five figures where it is converted."""
        return f"{plain(float(f'{self.value(stored):.5g}') if self.converts else stored)} {self.unit}"


#: The units of a site file's factors, each with the metric one that its other key takes.
_METRIC_FACTORS = {
    "Btu/cf": ("kWh/m³", ("Btu", "kWh"), ("cf", "m³")),
    "Btu/gal": ("kWh/L", ("Btu", "kWh"), ("gal", "L")),
    "Btu/kWh": ("kWh/kWh", ("Btu", "kWh"), ("kWh", "kWh")),
    "Btu/lb": ("kJ/kg", ("Btu", "kJ"), ("lb", "kg")),
    "lb/MWh": ("kg/MWh", ("lb", "kg"), ("MWh", "MWh")),
    "lb/MMBtu": ("kg/MWh", ("lb", "kg"), ("MMBtu", "MWh")),
}
#: Those of a plant's description that no channel has.
_METRIC_SIZES = {
    "ft": Measure("m", None, units.M_PER_FT),
    "tons of cooling": Measure("kW", 1, units.KW_PER_TON),
}
#: Those that a frontend may meet at any site, whatever its channels are now.
DESCRIBED_UNITS = (*(kind.unit for kind in CONVERTIBLE), *_METRIC_SIZES, "Btu/h")


def _factor(given: str, wanted: str) -> float:
    found = units.conversion(given, wanted)
    assert found, (given, wanted)
    return found[0]


@lru_cache(maxsize=1024)
def _metric_unit(text: str) -> MetricUnit | None:
    """That of the catalogue's kind for any US unit: therms go as MBtu do, and gallons a minute as gallons an hour."""
    if (unit := units.named(text)) and unit.is_us:
        for kind in CONVERTIBLE:
            if (own := units.named(kind.unit)) and (own.quantity, own.usual_for) == (unit.quantity, unit.usual_for):
                return kind.metric
    return None


class UnitSystem(NamedTuple):
    name: SystemName = "us"
    currency: str = MONEY.unit

    @property
    def is_metric(self) -> bool:
        return self.name == "metric"

    def measure(self, unit: str) -> Measure:
        """How a value that is stored in `unit` is given. Any unit that is not a US one stays as it is."""
        if unit == MONEY.unit:
            return Measure(self.currency, MONEY.decimals)
        if self.is_metric and unit in _METRIC_FACTORS:
            metric_unit, above, below = _METRIC_FACTORS[unit]
            return Measure(metric_unit, None, _factor(*above) / _factor(*below))
        if self.is_metric and unit in _METRIC_SIZES:
            return _METRIC_SIZES[unit]
        if self.is_metric and (metric := _metric_unit(unit)):
            return Measure(metric.unit, metric.decimals, *units.conversion(unit, metric.unit) or ())
        return Measure(unit, _METRIC_DECIMALS.get(unit, decimals_of(unit)) if self.is_metric else decimals_of(unit))

    def renamed(self, name: str, unit: str) -> str:
        """`generator_fuel_m3` for `generator_fuel_cf`. A name that does not end in its unit gains the metric one."""
        if self.is_metric and (metric := _metric_unit(unit)):
            return f"{without_unit(name, unit)}_{metric.ending}"
        return name

    def setting(self, stored: float, unit: str) -> str:
        return self.measure(unit).setting(stored)

    def money(self, value: float | None, decimals: int = 2) -> str:
        """Such as "−€1,234.50" or "CHF 12.00". No rate of exchange is ever applied."""
        if value is None:
            return NONE
        sign = CURRENCY_SIGNS.get(self.currency, f"{self.currency} ")
        return f"{'−' if round(value, decimals) < 0 else ''}{sign}{number(abs(value), decimals)}"


US, METRIC = UnitSystem(), UnitSystem("metric")


def without_unit(name: str, unit: str) -> str:
    """`cooling` for `cooling_ton_h`, in whichever spelling the name has its unit."""
    for underscore in re.finditer("_", name):
        ending = name[underscore.end() :]
        if units.named(unit) in {units.named(ending), units.named(re.sub("_(per_)?", "/", ending))} - {None}:
            return name[: underscore.start()]
    return name


#: The standard channels that have another name in metric units.
BY_METRIC_NAME = {
    metric: name for name, channel in STANDARD.items() if (metric := METRIC.renamed(name, channel.unit)) != name
}
