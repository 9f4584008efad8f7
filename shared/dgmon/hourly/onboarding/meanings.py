"""What a header says that a point measures."""

import re
from dataclasses import dataclass
from typing import Literal

import polars as pl

from dgmon.core.units import conversion
from dgmon.hourly.onboarding.kinds import Kind
from dgmon.hourly.onboarding.series import Measurement

Role = Literal["generated", "bought", "sold", "fuel", "other fuel", "useful heat", "unused heat", "runtime", "ambient"]

_NO_FLOW = (
    r"theor|expect|forecast|predict|setpoint|limit|reactive|apparent|factor|pct|%|cost|price|irradia|\bw?dc\b|"
    r"\b(min|max|std)\b|volt|current|temp|press|freq|speed|status|alarm|methane|phase|\bl[123]\b|batter|parasit|aux"
)
_HOTTEST_C = 45  # below it, an outdoor temperature with no unit could be in either scale
_GAS = r"gas|fuel"
_HEAT = r"heat|therm|wärme|\bkwth\b"
_POWER = r"power|energ|leistung|potenza|puissance|potencia|vermogen"
_SOLD = r"export|inject|\bsold\b|received|feed.?in|einspeis|teruglever|to (the )?(grid|utility)|grid.* from\b"
_BOUGHT = r"import|purchas|bought|offtake|delivered|usage|consum|bezug|verbr|afname|grid|utility"
_MADE = r"generat|produ[ck]|yield|ertrag|erzeug"
_MAKER = r"\b(gen|genset|engine|turbine|mt|pv|solar|inv|inverter|chp|cogen)\b"


@dataclass(frozen=True)
class Meaning:
    role: Role
    factor: float = 1
    """To the standard channel's unit."""
    assumed_unit: str | None = None
    is_named: bool = True
    """False for a bare "Power", which is taken for the generator's only if nothing else is."""


def words(label: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)|(?<=\d)(?=[A-Za-z])|_", " ", label)
    return spaced.casefold()


def meaning_of(series: Measurement, kind: Kind, values: pl.Series) -> Meaning | None:
    text, unit = words(series.label), series.unit
    is_rate = kind.kind == "reading"

    def says(pattern: str) -> bool:
        return re.search(pattern, text) is not None

    def measured(role: Role, rate: str, amount: str, is_named: bool = True) -> Meaning:
        if not unit:
            return Meaning(role, 1, rate if is_rate else amount, is_named)
        factor, _ = conversion(unit.symbol, amount if unit.adds_up else rate) or (1, 0)
        return Meaning(role, factor, None, is_named)

    quantity = unit.usual_for or unit.quantity if unit else None
    if quantity == "temperature" or (not unit and says("temp") and (values > _HOTTEST_C).any()):
        if says(r"ambient|outdoor|outside|\boat?\b|au(ss|ß)en|^air temp|dry.?bulb|^tmp[cf]$"):
            return Meaning("ambient", assumed_unit=None if unit else "°F")
        return Meaning("ambient", is_named=False) if unit and re.match(r"temp(erature)?\W+°?[cf]\b", text) else None
    if quantity in ("time", None) and says(r"run.?(time|hours)|(operating|engine) hours|betriebsstunden"):
        return None if is_rate else measured("runtime", "", "hours")
    if says(_NO_FLOW):
        return None
    if says(_GAS) or (quantity == "gas" and says("flare")):
        is_gas = quantity == "gas" or (not unit and (not is_rate or says("flow|rate")))
        role: Role = "other fuel" if says("flare|boiler|other") else "fuel"
        return measured(role, "cf/h", "cf", is_named=role != "fuel" or says(f"{_MADE}|{_MAKER}")) if is_gas else None
    if says(_HEAT) and not says("pump|heater"):
        if quantity in ("heat", "electricity") or (not unit and says("rate|recover")):
            role = "unused heat" if says("dump|reject|unused|radiator") else "useful heat"
            return measured(role, "MBtu/h", "MBtu", is_named=says("dump|reject|use|utili[sz]ed"))
        return None
    if quantity != "electricity" and (unit or not says(f"{_POWER}|generation|production|import|export|usage|yield")):
        return None
    if says(_SOLD) and not says(r"from (the )?grid"):
        return measured("sold", "kW", "kWh")
    if says(f"{_MADE}|{_MAKER}") and not says("consum|import"):
        return measured("generated", "kW", "kWh")
    if says(_BOUGHT):
        # Beside a grid meter, "Usage" is the whole site's load.
        return measured("bought", "kW", "kWh", is_named=says("import|purchas|bought|offtake|bezug|afname|grid|utility"))
    is_a_load = says("load|demand|facility|building|site|pump|fan|chiller|heater|light")
    return None if is_a_load else measured("generated", "kW", "kWh", is_named=False)
