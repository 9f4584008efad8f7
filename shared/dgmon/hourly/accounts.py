"""Energy accounting: what a plant made, burned and took in an hour, from whichever meters it has.

These rules have no other home. They work alike on one hour's floats, on numpy arrays and on polars expressions, since
no Lambda function has room for both libraries. Equations are numbered as in the ASERTTI long-term monitoring protocol.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any, Literal, NamedTuple

from dgmon.core.catalogue import EFFICIENCIES, FUEL_ENERGY, PLAUSIBLE_PCT
from dgmon.core.hours import Hour
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.schedule import Schedule

Quantity = Literal[
    "generation",  # kWh, as the generator's meter shows it: net or gross
    "net",  # kWh, after the parasitic load
    "gross",  # kWh, before it
    "parasitic_load",  # kWh that the plant itself uses
    "on_site_energy",  # kWh left for the site: net where that is known, and else as metered
    "runtime",  # hours
    "lhv",  # MBtu of fuel, on the lower heating value
    "hhv",  # MBtu of fuel, on the higher
    "fuel_cf",
    "fuel_gal",
    "useful_heat",  # MBtu
    "recovered_heat",  # MBtu, used or dumped
    "dumped_heat",  # MBtu
    "site_load",  # kWh
    "load_served",  # kWh of the site's load that the plant met
    "purchased_energy",  # kWh, less exports
    "insolation",  # kWh of sunlight on a square metre
]

METERS: dict[Quantity, str] = {
    "generation": "generator_kwh",
    "parasitic_load": "parasitic_kwh",
    "runtime": "runtime_h",
    "fuel_cf": "generator_fuel_cf",
    "fuel_gal": "generator_fuel_gal",
    "lhv": FUEL_ENERGY,
    "useful_heat": "useful_heat_mbtu",
    "recovered_heat": "recovered_heat_mbtu",
    "dumped_heat": "unused_heat_mbtu",
    "site_load": "facility_kwh",
    "purchased_energy": "purchased_kwh",
    "insolation": "irradiance_w_m2",
}
#: What each hourly efficiency is a ratio of.
EFFICIENCY_INPUTS: dict[str, tuple[Quantity, ...]] = {
    name: (*(quantity for quantity, channel in METERS.items() if channel in outputs), "lhv")
    for name, outputs in EFFICIENCIES.items()
}


class Amount(NamedTuple):
    measured: Any
    """What the meters saw. Totals add these."""
    whole: Any
    """Scaled to a whole hour. Ratios add these, since a gap costs some meters more intervals than others."""
    share: Any
    """Of the hour's intervals."""
    level: Any

    @classmethod
    def of(cls, value: Any, share: Any, level: Any) -> "Amount":
        return cls(value, value / share, share, level)

    def times(self, factor: Any) -> "Amount":
        return Amount(self.measured * factor, self.whole * factor, self.share, self.level)


Amounts = dict[Quantity, Amount]


class Arithmetic(NamedTuple):
    """The three operations that floats, arrays and expressions spell differently."""

    lesser: Callable[[Any, Any], Any]
    where: Callable[[Any, Any, Any], Any]
    in_force: Callable[[Schedule[float]], Any]

    def plus(self, first: Amount, other: Amount, sign: int = 1) -> Amount:
        measured, whole = first.measured + sign * other.measured, first.whole + sign * other.whole
        return Amount(measured, whole, self.lesser(first.share, other.share), self.lesser(first.level, other.level))


def _of_floats(start_ms: int) -> Arithmetic:
    return Arithmetic(min, lambda holds, then, other: then if holds else other, lambda schedule: schedule.at(start_ms))


def sides_mbtu(amounts: Mapping[Quantity, Amount], quantities: Iterable[Quantity]) -> tuple[Any, Any]:
    """What the generator's meter and any heat among `quantities` show, and the fuel, on its lower value if known."""
    heat_mbtu = sum(amounts[heat].whole for heat in quantities if heat in ("useful_heat", "recovered_heat"))
    return amounts["generation"].whole * MBTU_PER_KWH + heat_mbtu, (amounts.get("lhv") or amounts["hhv"]).whole


def is_implausible(made_mbtu: Any, fuel_mbtu: Any, quantities: Iterable[Quantity]) -> Any:
    """Whether an hour's or a day's efficiency cannot be true. A site's narrower limits play no part."""
    low, high = PLAUSIBLE_PCT[
        "chp_efficiency_pct" if {"useful_heat", "recovered_heat"} & {*quantities} else "electrical_efficiency_pct"
    ]
    is_too_high = (made_mbtu > 0) & (100 * made_mbtu > (high + 5e-7) * fuel_mbtu)  # as rounded to six decimals
    return is_too_high | (fuel_mbtu < 0) | ((fuel_mbtu > 0) & (100 * made_mbtu < low * fuel_mbtu))


class Accounts:
    def __init__(self, plan: Plan, stand_ins: Iterable[str] = ()) -> None:
        """`stand_ins` are standard channels that the caller fills from others."""
        self._plan, self._site = plan, plan.site
        #: The channels to read.
        self.channels = [name for name in METERS.values() if plan.has(name) or name in stand_ins]
        # A channel in a unit of its own is never read, but nothing may pass for it either.
        self._metered = {quantity for quantity, name in METERS.items() if name in (*plan.site.channels, *stand_ins)}
        self._fuels: dict[Quantity, dict[str, Schedule[float]]] = {"lhv": plan.fuels("lhv"), "hhv": plan.fuels("hhv")}
        self._has_net = (
            self._site.metering == "net" or "parasitic_load" in self._metered or self._site.parasitic_kw is not None
        )
        #: The quantities that this site's meters and settings can give.
        self.known = frozenset(self._tried({}))

    def of_hour(self, hour: Hour) -> Amounts:
        """The quantities whose inputs all have a value, each at the lowest of their levels."""
        read = {
            name: Amount.of(value.value, value.intervals / self._plan.outputs[name].intervals_per_hour, value.level)
            for name in self.channels
            if (value := hour[name]).value is not None and value.intervals
        }
        return self.derive(read, _of_floats(hour.start_ms))

    def derive(self, read: Mapping[str, Amount], arithmetic: Arithmetic) -> Amounts:
        """Every quantity that follows from the channels in `read`."""
        found = {quantity: read[name] for quantity, name in METERS.items() if name in read}
        if "generation" in found:
            self._add_electricity(found, arithmetic)
        if sun := found.get("insolation"):  # a mean, where the others are sums. It reads a little below zero at night
            kwh_m2 = (sun.measured + abs(sun.measured)) / 2000
            found["insolation"] = sun._replace(measured=kwh_m2 * sun.share, whole=kwh_m2)
        self._add_heat(found, arithmetic)
        self._add_load(found, arithmetic)
        for basis, fuels in self._fuels.items():
            if fuels and all(name in read for name in fuels):
                parts = (read[name].times(arithmetic.in_force(btu) / 1000) for name, btu in fuels.items())
                found[basis] = reduce(arithmetic.plus, parts)
        return found

    def channels_behind(self, quantities: Iterable[Quantity]) -> list[str]:
        """Those that bear on the value or the level of any of these quantities."""
        usual, changes = self._tried({}), (Amount(0.5, 0.5, 1, 3), Amount(1, 1, 1, 1))
        tried = {name: [self._tried({name: change}) for change in changes] for name in self.channels}
        return [
            name for name, both in tried.items() if any(changed[q] != usual[q] for changed in both for q in quantities)
        ]

    def why_not(self, quantity: Quantity) -> str:
        """What the site lacks for a quantity that is not known."""
        for name, why in self._plan.foreign.items():
            if quantity in Accounts(self._plan, [name]).known:
                return why
        if quantity in ("lhv", "hhv"):
            unset = self._plan.unset_heating_values(quantity)
            return f"the site file gives no {' or '.join(unset)}" if unset else "the site has no fuel channel"
        if (
            quantity in ("net", "gross", "parasitic_load", "on_site_energy", "load_served")
            and "generation" not in self.known
        ):
            return self.why_not("generation")
        no_parasitic = "the site has neither a parasitic_kwh channel nor a parasitic_kw setting"
        return {
            **dict.fromkeys(("net", "gross"), f"the meter is {self._site.metering}, and {no_parasitic}"),
            "parasitic_load": no_parasitic,
            "runtime": "the site has neither a runtime_h nor a generator_kwh channel",
            "site_load": "the site has no facility_kwh channel, nor both generator_kwh and purchased_kwh",
            "load_served": "the site needs generator_kwh, and purchased_kwh or facility_kwh",
        }.get(quantity) or f"the site has no {METERS[quantity]} channel"

    def _tried(self, changed: Mapping[str, Amount]) -> Amounts:
        return self.derive({**dict.fromkeys(self.channels, Amount(1, 1, 1, 3)), **changed}, _of_floats(0))

    def _add_electricity(self, found: Amounts, arithmetic: Arithmetic) -> None:
        made = found[self._site.metering] = found["generation"]
        running = 1.0 * (made.whole > 0)
        if runtime := found.get("runtime"):
            running = arithmetic.where(runtime.level == 3, arithmetic.lesser(runtime.whole, 1.0), running)
        ran = Amount(running * made.share, running, made.share, made.level)
        if "runtime" not in self._metered:
            found["runtime"] = ran
        if METERS["parasitic_load"] not in self.channels and self._site.parasitic_kw is not None:
            found["parasitic_load"] = ran.times(self._site.parasitic_kw)
        if parasitic := found.get("parasitic_load"):  # equation 4
            is_gross = self._site.metering == "gross"
            found["net" if is_gross else "gross"] = arithmetic.plus(made, parasitic, -1 if is_gross else 1)
        if own := found.get("net" if self._has_net else "generation"):
            found["on_site_energy"] = own

    def _add_heat(self, found: Amounts, arithmetic: Arithmetic) -> None:
        """Equation 6, solved for whichever heat has no meter."""
        used, recovered, dumped = found.get("useful_heat"), found.get("recovered_heat"), found.get("dumped_heat")
        if "useful_heat" not in self._metered and recovered and dumped:
            found["useful_heat"] = arithmetic.plus(recovered, dumped, -1)
        elif "dumped_heat" not in self._metered and recovered and used:
            found["dumped_heat"] = arithmetic.plus(recovered, used, -1)
        elif METERS["recovered_heat"] not in self.channels and used and dumped:
            found["recovered_heat"] = arithmetic.plus(used, dumped)
        elif (
            not {"recovered_heat", "dumped_heat"} & self._metered and used
        ):  # the protocol's figure 6: a loop with no dump
            found["recovered_heat"] = used

    def _add_load(self, found: Amounts, arithmetic: Arithmetic) -> None:
        """Without the plant its parasitic load would not exist, so that is no part of the site's."""
        own, bought = found.get("on_site_energy"), found.get("purchased_energy")
        if METERS["site_load"] not in self.channels or "site_load" not in self._metered:
            calculated = found.pop("site_load", None)
            if own and bought:
                load = arithmetic.plus(own, bought)
                # A check may flag the calculated facility_kwh, though both of its parts pass.
                found["site_load"] = load._replace(level=arithmetic.lesser(load.level, (calculated or load).level))
        if own and (load_of_site := found.get("site_load")):
            found["load_served"] = Amount(*map(arithmetic.lesser, own, load_of_site))  # exports meet none of the load
            if "purchased_energy" not in self._metered:
                found["purchased_energy"] = arithmetic.plus(load_of_site, own, -1)
