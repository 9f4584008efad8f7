"""What a header says that a point measures."""

import re
from dataclasses import dataclass

import polars as pl

from dgmon.core.catalogue import STANDARD
from dgmon.core.units import conversion
from dgmon.hourly.onboarding.kinds import Kind
from dgmon.hourly.onboarding.measurements import Measurement

SOLD, LOAD, OTHER, NOTHING = "sold", "load", "other", "nothing"
ROLES = (*(name for name in STANDARD if f"{name}h" not in STANDARD), SOLD, OTHER, NOTHING)
"""What a user can say that a point measures. A power takes the role of its energy."""
_NO_FLOW = (
    r"theor|expect|forecast|predict|setpoint|limit|reactive|apparent|factor|pct|%|cost|price|irradia|\bw?dc\b|"
    r"\b(min(?<!\d min)|max|std)\b|volt|current|temp|press|freq|speed|status|alarm|methane|phase|\bl[123]\b|batter|"
    r"parasit|aux|self.?cons|eigenverbr|spe[cz]if|wh?/(kw|wp|d\b|day)"
)
_HOTTEST_C = 45  # below it, an outdoor temperature with no unit could be in either scale
_GAS = r"gas|fuel|\bng\b"
_OIL = r"fuel|diesel|\boil\b|propane|\blpg\b"
_HEAT = r"heat|therm|wärme|\bkwth\b"
_POWER = r"power|energ|leistung|potenza|puissance|potencia|vermogen|generation|production|import|export|yield"
_SOLD = r"export|inject|\bsold\b|received|feed.?in|einspeis|teruglever|to (the )?(grid|utility)|grid.* from\b"
_BOUGHT = r"import|purchas|bought|offtake|bezug|afname|grid|utility|\bmains\b|\bnet meter"
_USED = r"usage|\bused?\b|consum|consomm|verbr"
_LOAD = r"load|demand|facility|building|site|house|home"
_MADE = r"generat|produ[ck]|yield|ertrag|erzeug"
_MAKER = r"\b(gen|genset|engine|turbine|mt|pv|solar|inv|inverter|chp|cogen|bhkw)\b"
_WEATHER = {
    "ambient_f": r"ambient|\bt?amb\b|outdoor|outside|\boat?\b|au(ss|ß)en|^air temp|dry.?bulb|^tmp[cf]$",
    "wind_speed_m_s": r"^(?!.*(gust|max|min|dev|std)).*wind",
    "irradiance_w_m2": r"plane|\bpoa",
    "relative_humidity_pct": r"humid|\brh\b",
}
_USUAL_ROLES = (
    *("generator_kwh", "purchased_kwh", SOLD, "facility_kwh", "parasitic_kwh", "generator_fuel_cf", "other_fuel_cf"),
    *("generator_fuel_gal", "generator_fuel_mbtu", "useful_heat_mbtu", "unused_heat_mbtu", "runtime_h", *_WEATHER),
)
_RATE_UNITS = {"kWh": "kW", "cf": "cf/h", "gal": "gal/h", "MBtu": "MBtu/h", "h": "1"}


@dataclass(frozen=True)
class Meaning:
    role: str
    """The standard channel that it feeds, or SOLD or LOAD."""
    factor: float = 1
    offset: float = 0
    """To the standard channel's unit, or for a rate to that unit in an hour."""
    assumed_unit: str | None = None
    is_named: bool = True
    """False for a bare "Power", which is taken for the generator's only if nothing else is."""


def words(label: str) -> str:
    """Return a header in lower case, with spaces between its words."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)|(?<=\d)(?=[A-Za-z])|_", " ", label)
    return spaced.casefold()


def meaning_of(series: Measurement, kind: Kind, values: pl.Series) -> Meaning | None:
    """Return what a point gives to the standard channels, if its header and its unit agree on something."""
    if series.label in STANDARD:
        return meaning_as(series.label if series.label in ROLES else f"{series.label}h", True, series, kind)
    text = re.sub("fuel.?cell", "generator", words(f"{series.label} {series.commodity}").strip())
    found = _weather(text, series, values) or _flow(text, series, kind.kind == "reading")
    if found == ("generator_kwh", False) and re.search(r"\bnet\b", text) and (values < 0).any():
        found = "purchased_kwh", False
    return meaning_as(*found, series, kind) if found else None


def meaning_as(role: str, is_named: bool, series: Measurement, kind: Kind) -> Meaning | None:
    """Return how a point would feed this role, or None if its unit or its kind cannot."""
    standard = STANDARD.get(role, STANDARD["purchased_kwh"])
    if standard.hourly != "sum" and kind.kind != "reading":
        return None
    wanted = _RATE_UNITS.get(standard.unit, standard.unit) if kind.kind == "reading" else standard.unit
    if not series.unit:
        return Meaning(role, assumed_unit=wanted, is_named=is_named)
    found = conversion(series.unit.symbol, wanted)
    return Meaning(role, *found, is_named=is_named) if found else None


def roles_for(series: Measurement, kind: Kind) -> list[str]:
    """List the usual roles that a point could have."""
    return [*(role for role in _USUAL_ROLES if meaning_as(role, True, series, kind)), OTHER, NOTHING]


def _weather(text: str, series: Measurement, values: pl.Series) -> tuple[str, bool] | None:
    if not series.unit:
        if "irrad" in text and re.search(_WEATHER["irradiance_w_m2"], text):
            return "irradiance_w_m2", True
        is_fahrenheit = "temp" in text and (values > _HOTTEST_C).any()
        return ("ambient_f", True) if is_fahrenheit and re.search(_WEATHER["ambient_f"], text) else None
    for role, pattern in _WEATHER.items():
        if re.search(pattern, text) and conversion(series.unit.symbol, STANDARD[role].unit):
            return role, True
    return ("ambient_f", False) if re.match(r"temp(erature)?\W+°?[cf]\b", text) else None


def _flow(text: str, series: Measurement, is_rate: bool) -> tuple[str, bool] | None:
    def says(*patterns: str) -> bool:
        return re.search("|".join(patterns), text) is not None

    medium = series.unit.usual_for or series.unit.quantity if series.unit else None
    is_the_generators, is_anothers = says(_MADE, _MAKER), says("flare|boiler|other")
    if series.is_switch:
        return (
            ("runtime_h", is_the_generators) if says(_MAKER, _MADE, r"^run") and not says("alarm|fault|trip") else None
        )
    if medium in ("time", None) and says(r"run.?(time|hours)|(operating|engine|run) h(ou)?rs|betriebsstunden"):
        return None if is_rate else ("runtime_h", True)
    if medium == "electricity" and says("parasit") and not says(r"\b(net|less|after|minus|excl\w*|incl\w*)\b"):
        return "parasitic_kwh", True
    if says(_NO_FLOW):
        return None
    if medium == "liquid":
        return ("generator_fuel_gal", is_the_generators) if says(_OIL) and not says("tank|level|lube|boiler") else None
    # A "gas engine" makes electricity, where an "engine's gas" is its fuel.
    is_output = medium != "gas" and says(r"gas.?(engine|turbine|gen|motor)") and not says(_USED, "fuel|input|flow")
    if (says(_GAS) and not is_output) or (medium == "gas" and says("flare")):
        if medium in ("heat", "electricity") and is_the_generators and not is_anothers:
            return "generator_fuel_mbtu", True
        if medium == "gas" or (not medium and not says("energ|therm") and (not is_rate or says("flow|rate"))):
            # A digester's "production" is more than its engine burns.
            return ("other_fuel_cf", True) if is_anothers else ("generator_fuel_cf", says("generator", _MAKER))
        return None
    if says(_HEAT) and not says("pump|heater"):
        role = "unused_heat_mbtu" if says("dump|reject|unused|radiator") else "useful_heat_mbtu"
        return (role, says("dump|reject|use|utili[sz]ed")) if medium or says("rate|recover") else None
    if medium != "electricity" and (medium or not says(_POWER, _USED, r"^grid$")):
        return None
    if says(_SOLD) and not says(r"from (the )?grid"):
        return SOLD, True
    if is_the_generators and not says("consum|import"):
        return "generator_kwh", True
    if says(_BOUGHT):
        return "purchased_kwh", True
    if says("pump|fan|chiller|heater|light"):
        return None
    if says(_LOAD):
        return LOAD, False
    return ("purchased_kwh", False) if says(_USED, "delivered") else ("generator_kwh", False)
