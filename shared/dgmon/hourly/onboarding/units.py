"""The units that headers name, and what they are worth in the standard channels' units."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

Quantity = Literal["electric", "volume", "heat", "temperature", "time", "other"]

CF_PER_M3 = 35.3147


@dataclass(frozen=True)
class Unit:
    symbol: str
    quantity: Quantity = "other"
    factor: float = 1
    """To kW or kWh; cf/h or cf; MBtu/h or MBtu; hours."""
    adds_up: bool = False
    """So much of something, rather than a rate or a level."""


def _spelled(spellings: str, quantity: Quantity, factor: float = 1, adds_up: bool = False) -> dict[str, Unit]:
    unit = Unit(spellings.split()[0], quantity, factor, adds_up)
    return dict.fromkeys(spellings.casefold().split(), unit)


_UNITS = {
    **_spelled("W watt watts wac wdc", "electric", 0.001),
    **_spelled("kW kwe kwel kwth kilowatts", "electric"),
    **_spelled("MW", "electric", 1000),
    **_spelled("Wh watt-hours", "electric", 0.001, adds_up=True),
    **_spelled("kWh kilowatt-hours", "electric", adds_up=True),
    **_spelled("MWh", "electric", 1000, adds_up=True),
    **_spelled("cf/h cfh scfh scf/h cf/hr ft3/h", "volume"),
    **_spelled("cf/min cfm scfm", "volume", 60),
    **_spelled("m3/h nm3/h sm3/h m3/hr", "volume", CF_PER_M3),
    **_spelled("cf scf ft3", "volume", adds_up=True),
    **_spelled("ccf", "volume", 100, adds_up=True),
    **_spelled("Mcf", "volume", 1000, adds_up=True),
    **_spelled("m3 nm3 sm3", "volume", CF_PER_M3, adds_up=True),
    **_spelled("Btu/h btu/hr btuh", "heat", 0.001),
    **_spelled("MBtu/h mbtu/hr mbtuh mbh kbtu/h kbtu/hr", "heat"),
    **_spelled("MMBtu/h mmbtu/hr", "heat", 1000),
    **_spelled("Btu", "heat", 0.001, adds_up=True),
    **_spelled("MBtu kbtu", "heat", adds_up=True),
    **_spelled("MMBtu", "heat", 1000, adds_up=True),
    **_spelled("therms therm", "heat", 100, adds_up=True),
    **_spelled("°F degf f fahrenheit tmpf", "temperature"),
    **_spelled("°C degc c celsius tmpc", "temperature"),
    **_spelled("h hr hrs hours", "time", adds_up=True),
    **_spelled("V volts vac vdc", "other"),
    **_spelled("A amps iac idc", "other"),
    **_spelled("% pct percent", "other"),
    **_spelled("gal gallons", "other", adds_up=True),
    **{symbol.casefold(): Unit(symbol, adds_up=True) for symbol in ("kvarh", "kVAh", "kg", "lb", "L", "kWh/m2")},
    **{
        symbol.casefold(): Unit(symbol)
        for symbol in "kV Hz var kvar kVA W/m2 m/s mph rpm psi psig bar mbar kPa hPa gpm gph L/min L/h ppm °".split()  # noqa: SIM905
    },
}
_LONG = sorted((re.escape(name) for name in _UNITS if len(name) > 1 or name == "%"), key=len, reverse=True)
_INSIDE = re.compile(rf"(?i:(?<![a-z/])({'|'.join(_LONG)})(?![a-z/]))|(?<=[a-z])(kWh|kW|Wh|MWh|MW)(?![a-z])")


def _plain(text: str) -> str:
    return re.sub(r"(?i)(deg(rees)?[ ._]?|° )(?=[cf]\b)", "°", unicodedata.normalize("NFKC", text.replace("º", "°")))


def named(cell: str) -> Unit | None:
    """The unit that a whole cell names, as in a row or column of units."""
    return _UNITS.get(_plain(cell).strip(" ()[]").casefold())


def in_header(header: str) -> Unit | None:
    text = _plain(header)
    # One letter is a unit only in brackets or at the end, where "Phase A" and "Pump C" must not count.
    apart = [
        *re.findall(r"[(\[]([^()\[\]]*)[)\]]", text),
        *re.findall(r"(?:[ _](?=[WwV]$)|, ?|(?i:temp\w*[ _]))(\w)$", text),
    ]
    if unit := next(filter(None, map(named, apart)), None):
        return unit
    found = [_UNITS[(inside or suffix).casefold()] for inside, suffix in _INSIDE.findall(text)]
    return next((unit for unit in found if unit.quantity != "time"), found[0] if found else None)
