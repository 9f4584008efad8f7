"""What a site pays for electricity and fuel, and is paid for exports. All amounts are in its currency."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from dgmon.core import units
from dgmon.core.errors import quoted
from dgmon.hourly.site.fields import Count, Date, Section, Text, fault
from dgmon.hourly.site.tariff import Exports, PlainRates, Rate, Tariff
from dgmon.hourly.site.urdb import UrdbRecord

_DEAREST_KWH = 1.5
_DEAREST_MBTU = 0.06  # or a cubic foot of natural gas, which holds about one


class FuelPrice(Section):
    price: Rate
    per: Text
    """A unit of energy, on the higher heating value, or of volume: therm, MMBtu, kWh, ccf, m3, gal, litre."""

    @model_validator(mode="before")
    @classmethod
    def _free_needs_no_unit(cls, given: Any) -> Any:
        if isinstance(given, dict | FuelPrice):
            return given
        if given != 0 or given is False:
            raise fault("expected a price with its unit, such as {price: 0.85, per: therm}, or 0 for a free fuel")
        return {"price": 0, "per": "MMBtu"}

    @model_validator(mode="after")
    def _per_energy_or_volume(self) -> Self:
        if self.of("MBtu") is None and self.of("cf") is None:
            raise fault(f"{quoted(self.per)} is no unit of energy or volume, such as therm, kWh, ccf or m3", "per")
        return self

    @property
    def is_for_liquid(self) -> bool:
        return (unit := units.named(self.per)) is not None and unit.usual_for == "liquid"

    def of(self, unit: str) -> float | None:
        """The price of one such unit. None if it measures another quantity than `per`."""
        conversion = units.conversion(unit, self.per)
        return conversion and self.price * conversion[0]


def _record_or_rates(given: Any) -> Any:
    """Chooses first, so that a fault is told of only the form that was meant."""
    if not isinstance(given, dict):
        raise fault("expected a record of the Utility Rate Database, or plain rates such as {per_kwh: 0.14}")
    return (UrdbRecord if UrdbRecord.is_meant(given) else PlainRates).model_validate(given)


class Prices(Section):
    """In `changes`, each key that is given replaces the one before."""

    electricity: Annotated[PlainRates | UrdbRecord, BeforeValidator(_record_or_rates)] | None = None
    exports: Exports | None = None
    """By default the record's rule, or else net metering. With plain rates, net billing."""
    export_per_kwh: Rate | None = None
    """What an exported kWh earns. Under net metering, one that is left over at the true-up."""
    true_up_month: Annotated[Count, Field(le=12)] = 12
    """The last of the year for net metering and for a yearly minimum charge."""
    fuel: FuelPrice | None = None
    """The plant's."""
    liquid_fuel: FuelPrice | None = None
    """Where the plant burns a gas too."""
    boiler_fuel: FuelPrice | None = None
    """Of the boiler that would otherwise make the heat."""

    @model_validator(mode="after")
    def _boiler_is_by_energy(self) -> Self:
        if self.boiler_fuel and self.boiler_fuel.of("MBtu") is None:
            message = "give it for a unit of energy, such as therm, MMBtu or kWh. Divide a volume's price by its energy"
            raise fault(
                f"{message}: heating oil has about 10.7 kWh a litre, or 0.1385 MMBtu a gallon", "boiler_fuel", "per"
            )
        return self

    @cached_property
    def tariff(self) -> Tariff | None:
        return self.electricity.tariff() if self.electricity else None

    @property
    def export_rule(self) -> Exports:
        return self.exports or (self.tariff and self.tariff.exports) or "net-metering"

    def doubts(self) -> Iterator[tuple[str, str]]:
        """Each key whose price is so high, in dollars, euros or pounds, that its unit is likely a slip."""
        tiers = self.tariff.energy.tiers if self.tariff and self.tariff.energy else ()
        if (lowest := min((own[0].rate for own in tiers), default=0)) > _DEAREST_KWH:
            yield "electricity", f"{lowest:g} for a kWh. Rates are not in cents"
        if (self.export_per_kwh or 0) > _DEAREST_KWH:
            yield "export_per_kwh", f"{self.export_per_kwh:g} for a kWh. Rates are not in cents"
        for key, price in (("fuel", self.fuel), ("liquid_fuel", self.liquid_fuel), ("boiler_fuel", self.boiler_fuel)):
            if price and (price.of("MBtu") or (0 if price.is_for_liquid else price.of("cf")) or 0) > _DEAREST_MBTU:
                yield key, f"{price.price:g} for one {price.per}. Check the unit"

    def followed_by(self, change: "Prices") -> "Prices":
        both = {key: getattr(change if key in change.model_fields_set else self, key) for key in Prices.model_fields}
        return Prices.model_construct(**both)


class SitePrices(Prices):
    """They stay private, and so do the savings, unless `publish_savings` says otherwise."""

    holidays: list[Date] = Field(default=[], max_length=1_000)
    """They are billed as Sundays."""
    publish_savings: bool = False
    """Puts the savings into the public report and the search."""
