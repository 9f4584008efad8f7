"""The units of measure, their spellings, and the conversions between them."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

MBTU_PER_KWH = 3.412  # an MBtu is a thousand Btu
MBTU_PER_TON_H = 12.0  # of cooling
KW_PER_TON = MBTU_PER_TON_H / MBTU_PER_KWH
M_PER_FT = 0.3048
_CF_PER_M3 = 1 / M_PER_FT**3
_KG_PER_LB = 0.45359237
_CF_PER_GAL = 231 / 1728
M3_PER_NM3 = (459.67 + 60) / (459.67 + 32)  # normal is 0 °C, where standard is taken as 60 °F
_PREFIXES = {"k": ("kilo", 1e3), "M": ("mega", 1e6), "G": ("giga", 1e9), "m": ("milli", 1e-3), "h": ("hecto", 100.0)}
_AMOUNTS = {"energy", "volume", "time", "mass", "reactive energy", "apparent energy", "irradiation"}
_RATE_OF = {"energy": "power", "volume": "flow", "mass": "mass flow"}

Conversion = tuple[float, float]
"""A factor, and what is added after it."""
Medium = Literal["electricity", "heat", "cooling", "gas", "liquid"]


@dataclass(frozen=True)
class Unit:
    symbol: str
    quantity: str
    size: float
    """In the unit of its quantity whose size is 1."""
    zero: float = 0
    usual_for: Medium | None = None

    @property
    def adds_up(self) -> bool:
        """Whether it counts so much of something, rather than a rate or a level."""
        return self.quantity in _AMOUNTS

    @property
    def is_us(self) -> bool:
        """Tons are left out: they may be of cooling, or of manure."""
        return bool(re.search("Btu|therms|ton-h|cf|gal|°F|mph|inHg|psi|lb", self.symbol))


_BY_CASE: dict[str, Unit] = {}
_FOLDED: dict[str, Unit] = {}


def _key(text: str) -> str:
    """The text without what spellings differ in. Only the first letter's case can mean something."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).strip(" ()[]")
    text = text[:1] + text[1:].casefold()
    text = re.sub(r"(?i)^(deg(rees?)?|°)[ ._]*(?=[cfk])", "", text)
    text = re.sub(r"[\s^·*._-]", "", text.replace(" per ", "/"))
    return re.sub(r"/(hr|hour)\b", "/h", text).replace("/minute", "/min").replace("/sec", "/s").replace("/day", "/d")


def _add(
    spellings: str, quantity: str, size: float, medium: Medium | None = None, si: str = "", zero: float = 0
) -> None:
    """The first spelling is the symbol, and `si` lists its prefixes. Where case is lost, the earlier unit wins."""
    names = spellings.split()
    for prefix in ("", *si):
        word, times = _PREFIXES.get(prefix, ("", 1))
        unit = Unit(prefix + names[0], quantity, size * times, zero, medium)
        for key in (_key(before + name) for name in names for before in (prefix, word)):
            _BY_CASE.setdefault(key, unit)
            _FOLDED.setdefault(key.casefold(), unit)


def _add_with_rates(
    spellings: str,
    quantity: str,
    size: float,
    medium: Medium | None,
    hourly: str = "",
    minutely: str = "",
    daily: str = "",
) -> None:
    _add(spellings, quantity, size, medium)
    for per, times, others in (("/h", 1, hourly), ("/min", 60, minutely), ("/s", 3600, ""), ("/d", 1 / 24, daily)):
        names = " ".join(name + per for name in spellings.split())
        _add(f"{names} {others}", _RATE_OF[quantity], size * times, medium)


_add("W watt watts Wac Wdc Wel Wth", "power", 1e-3, "electricity", "kMGm")
_add("kW kWe", "power", 1, "electricity")
_add("Wh Whr watt-hour watt-hours Whel Whth", "energy", 1e-3, "electricity", "kMGm")
_add("Wh/h", "power", 1e-3, "electricity", "kM")
_add("J joule joules", "energy", 1 / 3.6e6, "heat", "kMG")
_add("J/h", "power", 1 / 3.6e6, "heat", "kMG")
_add_with_rates("Btu Btus", "energy", 1e-3 / MBTU_PER_KWH, "heat", "Btuh")
_add_with_rates("MBtu kBtu", "energy", 1 / MBTU_PER_KWH, "heat", "MBtuh kBtuh MBH")
_add_with_rates("therms therm thm", "energy", 100 / MBTU_PER_KWH, "heat")
_add_with_rates("MMBtu Dth dekatherm dekatherms", "energy", 1000 / MBTU_PER_KWH, "heat", "MMBtuh")
_add_with_rates("kcal", "energy", 1.163e-3, "heat")
_add_with_rates("Mcal", "energy", 1.163, "heat")
_add_with_rates("Gcal", "energy", 1163, "heat")
_add("ton-h ton-hr ton-hrs ton-hour ton-hours TRh RTh", "energy", KW_PER_TON, "cooling")
_add("tons ton", "power", KW_PER_TON, "cooling")
_add_with_rates("cf scf ft3 cuft cubic-feet cubic-foot", "volume", 1, "gas", "cfh scfh", "cfm scfm", "cfd scfd")
_add_with_rates("ccf hcf", "volume", 100, "gas")
_add_with_rates("Mcf Mscf kcf kscf", "volume", 1000, "gas", "Mcfh Mscfh kcfh kscfh", daily="Mcfd Mscfd")
_add_with_rates("MMcf MMscf", "volume", 1e6, "gas", "MMcfh MMscfh", daily="MMcfd MMscfd")
_add_with_rates("m3 Sm3 scm cubic-metres cubic-meters", "volume", _CF_PER_M3, "gas")
_add_with_rates("Nm3 m3n", "volume", _CF_PER_M3 * M3_PER_NM3, "gas")
_add_with_rates("gal gals gallon gallons US-gal", "volume", _CF_PER_GAL, "liquid", "gph", "gpm")
_add_with_rates("L litre litres liter liters", "volume", _CF_PER_M3 / 1000, "liquid", "lph", "lpm")
_add("°F fahrenheit tmpf", "temperature", 1)
_add("°C celsius tmpc", "temperature", 1.8, zero=32)
_add("K kelvin", "temperature", 1.8, zero=-459.67)
_add("h hr hrs hour hours", "time", 1)
_add("min mins minute minutes", "time", 1 / 60)
_add("s sec secs second seconds", "time", 1 / 3600)
_add("V volt volts Vac Vdc", "voltage", 1, si="kmM")
_add("A amp amps ampere amperes Iac Idc", "current", 1, si="km")
_add("var", "reactive power", 1, si="kM")
_add("varh", "reactive energy", 1, si="kM")
_add("VA", "apparent power", 1, si="kM")
_add("VAh", "apparent energy", 1, si="kM")
_add("Hz hertz", "frequency", 1)
_add("rpm", "rotation", 1)
_add("1 pu", "fraction", 1)
_add("% pct percent %RH", "fraction", 0.01)
_add("ppm", "fraction", 1e-6)
_add("m/s mps", "speed", 1)
_add("km/h kph kmh", "speed", 1 / 3.6)
_add("mph", "speed", 0.44704)
_add("knots knot kn kt kts", "speed", 1852 / 3600)
_add("m³/s³", "speed cubed", 1)
_add("W/m²", "irradiance", 1, si="k")
_add("Btu/h/ft²", "irradiance", 3.154591)
_add("Wh/m²", "irradiation", 1, si="k")
_add("Pa", "pressure", 1e-3, si="khM")
_add("bar", "pressure", 100, si="m")
_add("inHg", "pressure", 3.386389)
_add("psi psia", "pressure", 6.894757)
_add("psig", "gauge pressure", 6.894757)  # how far it is from absolute depends on the weather
_add("barg", "gauge pressure", 100, si="m")
_add_with_rates("kg", "mass", 1, None)
_add_with_rates("lb lbs lbm", "mass", _KG_PER_LB, None, "pph")
_add_with_rates("klb klbs", "mass", 1000 * _KG_PER_LB, None, "kpph")
_add("° deg degrees", "angle", 1)


def named(text: str) -> Unit | None:
    """Return the unit that the whole text names. All in lower case, "mw" is taken for MW."""
    key = _key(text)
    return (None if text.islower() else _BY_CASE.get(key)) or _FOLDED.get(key.casefold())


def conversion(given: str, wanted: str) -> Conversion | None:
    """Return what turns a value in one unit into another, or None unless both are known and of one quantity."""
    old, new = named(given), named(wanted)
    if not old or not new or old.quantity != new.quantity:
        return None
    # Rounded so that 0.001 is not 0.0010000000000000002.
    return float(f"{old.size / new.size:.15g}"), float(f"{(old.zero - new.zero) / new.size:.15g}")
