"""What a plant made and burned in one hour, from whichever meters it has."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from dgmon.core.hours import Hour
from dgmon.hourly.site.plan import Plan

Quantity = Literal[
    "gen", "net", "gross", "par", "run", "lhv", "hhv", "cf", "gal", "used", "rec", "dump", "load", "met"
]  # fmt: skip
"""kWh: metered, net, gross, parasitic. Hours run. Fuel in MBtu, and by volume. MBtu of heat. kWh of load, and met."""

_METERS: dict[Quantity, str] = {
    "gen": "generator_kwh",
    "par": "parasitic_kwh",
    "cf": "generator_fuel_cf",
    "gal": "generator_fuel_gal",
    "used": "useful_heat_mbtu",
    "rec": "recovered_heat_mbtu",
    "dump": "unused_heat_mbtu",
}
_BASES: tuple[Literal["lhv", "hhv"], ...] = ("lhv", "hhv")


class Amount(NamedTuple):
    measured: float
    """What the meters saw. Totals add these."""
    whole: float
    """Scaled to a whole hour. Ratios add these, since a gap costs some meters more intervals than others."""
    share: float
    """Of the hour's intervals."""

    def times(self, factor: float) -> "Amount":
        return Amount(self.measured * factor, self.whole * factor, self.share)

    def plus(self, other: "Amount", factor: float = 1) -> "Amount":
        measured, whole = self.measured + factor * other.measured, self.whole + factor * other.whole
        return Amount(measured, whole, min(self.share, other.share))


Amounts = dict[Quantity, Amount]


class Meters:
    def __init__(self, plan: Plan) -> None:
        self._site = plan.site
        wanted = (*_METERS.values(), "runtime_h", "purchased_kwh", "facility_kwh")
        self._intervals = {
            name: plan.outputs[name].intervals_per_hour
            for name in wanted
            if plan.has(name) and name in plan.site.channels
        }
        self._fuels = {basis: plan.fuels(basis) for basis in _BASES}
        whole_hour = Amount(1, 1, 1)
        self.known = frozenset(self._derive(dict.fromkeys(self._intervals, whole_hour), 0))
        """The quantities that this site's meters and settings can give."""

    def amounts(self, hour: Hour) -> Amounts:
        """Only those whose inputs are all at level 3."""
        read = {}
        for name, intervals in self._intervals.items():
            value = hour[name]
            if value.level == 3 and value.value is not None and value.intervals:
                share = value.intervals / intervals
                read[name] = Amount(value.value, value.value / share, share)
        return self._derive(read, hour.start_ms)

    def _derive(self, read: dict[str, Amount], start_ms: int) -> Amounts:
        found = {quantity: read[name] for quantity, name in _METERS.items() if name in read}
        self._add_electricity(found, read.get("runtime_h"))
        self._add_heat(found)
        found.update(self._fuel(read, start_ms))
        self._add_load(found, read)
        return found

    def _add_electricity(self, found: Amounts, runtime: Amount | None) -> None:
        made = found.get("gen")
        if runtime:
            found["run"] = runtime
        if made is None:
            return
        running = min(runtime.whole, 1.0) if runtime else float(made.whole > 0)
        ran = Amount(running * made.share, running, made.share)
        if "runtime_h" not in self._intervals:
            found["run"] = ran
        if "parasitic_kwh" not in self._intervals and self._site.parasitic_kw is not None:
            found["par"] = ran.times(self._site.parasitic_kw)
        found[self._site.metering] = made
        if parasitic := found.get("par"):  # equation 4
            if self._site.metering == "gross":
                found["net"] = made.plus(parasitic, -1)
            else:
                found["gross"] = made.plus(parasitic)

    def _add_heat(self, found: Amounts) -> None:
        """Equation 6, solved for whichever heat has no meter."""
        used, recovered, dumped = found.get("used"), found.get("rec"), found.get("dump")
        unmetered = {quantity for quantity, name in _METERS.items() if name not in self._intervals}
        if "used" in unmetered and recovered and dumped:
            found["used"] = recovered.plus(dumped, -1)
        elif "dump" in unmetered and recovered and used:
            found["dump"] = recovered.plus(used, -1)
        elif "rec" in unmetered and used and dumped:
            found["rec"] = used.plus(dumped)
        elif {"rec", "dump"} <= unmetered and used:  # the protocol's figure 6: a loop with no dump
            found["rec"] = used

    def _fuel(self, read: dict[str, Amount], start_ms: int) -> Iterator[tuple[Quantity, Amount]]:
        for basis, fuels in self._fuels.items():
            if fuels and all(name in read for name in fuels):
                mbtu = Amount(0, 0, 1)
                for name, btu_per_unit in fuels.items():
                    mbtu = mbtu.plus(read[name], btu_per_unit.at(start_ms) / 1000)
                yield basis, mbtu

    def _add_load(self, found: Amounts, read: dict[str, Amount]) -> None:
        made, bought = found.get("gen"), read.get("purchased_kwh")
        if "facility_kwh" in read:
            found["load"] = read["facility_kwh"]
        elif made and bought and "facility_kwh" not in self._intervals:
            found["load"] = made.plus(bought)
        if made and (load := found.get("load")):
            # What is exported meets none of the site's load.
            share = min(made.share, load.share)
            found["met"] = Amount(min(made.measured, load.measured), min(made.whole, load.whole), share)
