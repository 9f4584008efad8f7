"""What a header says that a point measures."""

import re
from dataclasses import dataclass, replace

import polars as pl

from dgmon.core.catalogue import CHARGE, DISCHARGE, LOAD, OUTPUT, STANDARD, bare_name
from dgmon.core.units import conversion
from dgmon.hourly.onboarding.kinds import Kind
from dgmon.hourly.onboarding.measurements import Measurement
from dgmon.hourly.onboarding.subjects import BATTERY, BOILER, FLARE, MACHINE, PHASE, words

SOLD, OTHER, NOTHING = "sold", "other", "nothing"
BOUGHT, CHARGE_LEVEL = "purchased_kwh", "battery_soc_pct"
HEATS = tuple(f"{heat}_heat_mbtu" for heat in ("useful", "unused", "recovered", "chiller"))
USEFUL, DUMPED, RECOVERED, TO_CHILLER = HEATS
FUEL_PRESSURE, SUPPLY, RETURN = "fuel_pressure_psig", "heat_loop_outlet_f", "heat_loop_inlet_f"
ROLES = (*(name for name in STANDARD if f"{name}h" not in STANDARD), SOLD, OTHER, NOTHING)
"""What a user can say that a point measures. A power takes the role of its energy."""
_NO_VALUE = (
    r"theor|expect|forecast|predict|estimated|possible|psble|potential|avail|curtail|\blos[st]|\brated|nominal|capacity|"
    r"budget|target|set.?point|\bsp\b|soll|command|reference|limit|cost|price|status|alarm|"
    r"\b(min(?<!\d min)|minimum|max|maximum|std?|sd|std?dev|dev|deviation|variance|sigma)\b"
)
_NO_FLOW = (
    r"reactive|apparent|factor\b|pct|%|irradia|\bw?dc\b|volt|current(?! power)|temp|press|freq|speed|methane|effici|"
    r"parasit|aux|self.?cons|eigenverbr|spe[cz]if|wh?/(kw|wp|d\b|day)|btu/kwh|\bco ?2|emission"
)
_HOTTEST_C = 45  # below it, an outdoor temperature with no unit could be in either scale
_FASTEST_WIND = 80  # in any unit, so a bare "Wind" above it is a turbine's output
_GAS = r"(?<!\bab)(?<!rauch)(?<!exhaust )(?<!flue )gas|fuel|\b(ng|lfg)\b|brennstoff"
_NO_GAS = r"\bair\b|luft|water|wasser|exhaust|flue|\babgas|rauchgas|steam|dampf"
_OIL = r"fuel|diesel|\boil\b|propane|\blpg\b"
_HEAT = r"heat(?!er| pump)|therm|w(ä|ae)rme(?!pump)|\b[km]?wh? ?th\b|steam(?! turbine)|hot water|\bdhw\b|\bhrsg\b"
_HEAT_INPUT = r"(heat|therm\w*|energy) input|input (heat|therm|energy)|firing|feuerung"
_HEAT_USE = r"\buse|utili[sz]ed|delivered|sold|\bto\b|heating|\bdhw\b|hot water|process|digester|nutz"
_CHILLER = r"chill|absor[bp]|cooling"
_POWER = (
    r"power|pwr|energ|leistung|potenza|puissance|potencia|vermogen|generation|production|import|export|yield|electric|"
    r"output|\bp (avg|mean)\b|\bpac\b"
)
_SOLD = r"export|inject|\bsold\b|received|feed.?in|einspeis|teruglever|to (the )?(grid|utility)|grid.* from\b"
_BOUGHT = (
    r"import|purchas|bought|offtake|bezug|afname|grid|utility|\bmains\b|\bnet meter|\bnetz|to user"
    r"|main.?me?te?r|\bpcc\b|\bnet (load|demand)"
)
_USED = r"usage|\bused?\b|consum|consomm|verbr"
_LOAD = r"load|demand|facility|building|site|house|home|haus|\blast\b"
_MADE = r"generat|produ[ck]|\bprod\b|yield|ertrag|erzeug"
_DISCHARGE = r"d(is|[eé])charg|entlad|entnahme"
_CHARGED = (
    rf"(?<!dis)(?<!d[eé])charg|(?<!ent)lad(ung|en|e)|\b(to|into|stored in) (the )?({BATTERY})|({BATTERY})\w* in(put)?\b"
)
_DISCHARGED = rf"{_DISCHARGE}|from (the )?({BATTERY})|({BATTERY})\w* (out|output|to)\b"
_WEATHER = {
    "ambient_f": r"ambient|\bt?amb\b|outdoor|outside|\boat?\b|au(ss|ß)en|^air temp|dry.?bulb|^tmp[cf]$",
    "wind_speed_m_s": r"^(?!.*gust).*(wind|\bws\b)",
    "irradiance_w_m2": r"plane|\bpoa",
    "relative_humidity_pct": r"humid|\brh\b",
}
#: The ends of the heat loop, as the plant sees them: the supply leaves it hot.
_LOOP_ENDS = {
    SUPPLY: r"vorlauf|supply|\bflow\b|aanvoer|mandata|d[eé]part",
    RETURN: r"r(ü|ue?)cklauf|return|retour|ritorno",
}
_LOOP = r"lauf|aanvoer|mandata|ritorno|retour|d[eé]part\b|heat|hot water|\bl?t?hw\b"
_OTHER_LOOP = rf"{_CHILLER}|{BOILER}|k(ü|ue)hl|k[aä]e?lt|\bair\b|luft|solar|[ck]olle[ck]tor|\boil\b|öl|diff|delta"
_OTHER_PRESSURE = rf"{FLARE}|{BOILER}|diff|delta|drop|digester|fermenter|holder|speicher|storage|\boil\b|turbine"
_ABSOLUTE = r"\babs|(psi|bar|pa) ?\(?a\b"
_USUAL_ROLES = (
    *(OUTPUT, BOUGHT, SOLD, LOAD, DISCHARGE, CHARGE, CHARGE_LEVEL, "parasitic_kwh", "generator_fuel_cf"),
    *("other_fuel_cf", "generator_fuel_gal", "generator_fuel_mbtu", "generator_fuel_hhv_mbtu"),
    *(*HEATS, "cooling_ton_h", "runtime_h", *_WEATHER, SUPPLY, RETURN, FUEL_PRESSURE),
)
_RATE_UNITS = {"kWh": "kW", "cf": "cf/h", "gal": "gal/h", "MBtu": "MBtu/h", "h": "1", "ton-h": "tons", "lb": "lb/h"}
_Reading = tuple[str, bool]
"""A role, and whether the header names it."""


@dataclass(frozen=True)
class Meaning:
    role: str
    """The standard channel that it feeds, or SOLD."""
    factor: float = 1
    offset: float = 0
    """To the standard channel's unit, or for a rate to that unit in an hour. For steam, to pounds."""
    assumed_unit: str | None = None
    is_named: bool = True
    """False for a bare "Power", which is taken for the generator's only if nothing else is. For a battery's column,
    False where the header does not say which way is positive."""
    is_steam: bool = False


def meaning_of(series: Measurement, kind: Kind, values: pl.Series) -> Meaning | None:
    """Return what a point gives to the standard channels, if its header and its unit agree on something."""
    if standard := series.standard:
        return meaning_as(name if (name := bare_name(standard)) in ROLES else f"{name}h", True, series, kind)
    found = _read(series.label, series, kind, values)
    if series.context and (not found[1] and found[0] != LOAD if found else series.unit):
        found = _read(f"{series.context} {series.label}", series, kind, values) or found
    return meaning_as(*found, series, kind) if found else None


def meaning_as(role: str, is_named: bool, series: Measurement, kind: Kind) -> Meaning | None:
    """Return how a point would feed this role, or None if its unit or its kind cannot."""
    standard = STANDARD.get(role, STANDARD[BOUGHT])
    if standard.hourly != "sum" and kind.kind != "reading":
        return None
    is_steam = role in HEATS and bool(series.unit and "mass" in series.unit.quantity)
    amount = "lb" if is_steam else standard.unit
    wanted = _RATE_UNITS.get(amount, amount) if kind.kind == "reading" else amount
    meaning = Meaning(role, is_named=is_named, is_steam=is_steam)
    if not series.unit:
        return replace(meaning, assumed_unit=wanted)
    if role == FUEL_PRESSURE and not re.search(_ABSOLUTE, words(f"{series.label} {series.said}")):
        wanted = "psi" if series.unit.quantity == "pressure" else wanted  # a fuel line's mbar are above the air's
    found = conversion(series.unit.symbol, wanted)
    return replace(meaning, factor=found[0], offset=found[1]) if found else None


def flow_in(series: Measurement) -> list[tuple[str, str]]:
    """For a header such as "PV to battery": the role that it has for each of its two ends, and that end's name."""
    ends = re.fullmatch(r"(?:from )?(.+?) to (?:the )?([^(\[]+).*", words(series.label))
    if not ends or re.search(f"{_HEAT}|{_GAS}|{_NO_VALUE}|{_NO_FLOW}", ends[0]):
        return []
    sources = {DISCHARGE: BATTERY, OUTPUT: MACHINE, BOUGHT: _BOUGHT}
    sinks = {CHARGE: BATTERY, SOLD: _BOUGHT, LOAD: f"{_LOAD}|{_USED}"}
    found = [
        next(((role, end) for role, pattern in roles.items() if re.search(pattern, end)), None)
        for end, roles in ((ends[1], sources), (ends[2].strip(), sinks))
    ]
    return [end for end in found if end] if all(found) else []


def roles_for(series: Measurement, kind: Kind) -> list[str]:
    """List the usual roles that a point could have."""
    return [*(role for role in _USUAL_ROLES if meaning_as(role, True, series, kind)), OTHER, NOTHING]


def _read(label: str, series: Measurement, kind: Kind, values: pl.Series) -> _Reading | None:
    text = re.sub("fuel.?cell", "generator", words(f"{label} {series.commodity}").strip())
    header = _Header(text, series, kind.kind == "reading", values)
    if header.says(_NO_VALUE) and not series.is_switch and header.medium != "time":
        return None
    found = header.weather() or header.condition() or header.flow()
    # A generator's meter is below zero only by its own small load.
    goes_both_ways = (values > 0).any() and (values < -0.1 * (values.abs().quantile(0.9) or 0)).any()
    is_net = (header.says(r"\bnet\b") and (values < 0).any()) or (header.says(r"\bmeter\b") and goes_both_ways)
    if found == (OUTPUT, False) and is_net:
        return BOUGHT, False
    # An inverter calls its own output by phase "Grid power".
    is_an_inverters = found and found[0] == BOUGHT and header.says(PHASE) and not goes_both_ways
    return None if is_an_inverters else found


@dataclass(frozen=True)
class _Header:
    text: str
    series: Measurement
    is_rate: bool
    values: pl.Series

    def says(self, *patterns: str) -> bool:
        return re.search("|".join(patterns), self.text) is not None

    @property
    def medium(self) -> str | None:
        unit = self.series.unit
        return unit.usual_for or unit.quantity if unit else None

    @property
    def is_the_generators(self) -> bool:
        return self.says(_MADE, MACHINE)

    def weather(self) -> _Reading | None:
        if unit := self.series.unit:
            for role, pattern in _WEATHER.items():
                if self.says(pattern) and conversion(unit.symbol, STANDARD[role].unit):
                    return role, True
            return ("ambient_f", False) if self.says(r"^temp(erature)?\W+°?[cf]\b") else None
        if self.says("irrad") and self.says(_WEATHER["irradiance_w_m2"]):
            return "irradiance_w_m2", True
        if self.says(r"wind.?speed|\bws (avg|mean)") and self.says(_WEATHER["wind_speed_m_s"]):
            return "wind_speed_m_s", True
        is_fahrenheit = self.says("temp") and (self.values > _HOTTEST_C).any()
        return ("ambient_f", True) if is_fahrenheit and self.says(_WEATHER["ambient_f"]) else None

    def condition(self) -> _Reading | None:
        """The state of the plant's fuel line or of its heat loop."""
        if "pressure" in str(self.medium) and self.says(_GAS) and not self.says(_OTHER_PRESSURE):
            return FUEL_PRESSURE, True
        if self.medium == "temperature" and self.says(_LOOP) and not self.says(_OTHER_LOOP):
            ends = [role for role, pattern in _LOOP_ENDS.items() if self.says(pattern)]
            return (ends[0], True) if len(ends) == 1 else None
        return None

    def flow(self) -> _Reading | None:
        says, medium, is_the_generators = self.says, self.medium, self.is_the_generators
        if self.series.is_switch:
            is_running = says(MACHINE, _MADE, r"^run") and not says("alarm|fault|trip")
            return ("runtime_h", is_the_generators) if is_running else None
        if medium in ("time", None) and says(r"run.?(time|hours)|(operating|engine|run) h(ou)?rs|betriebsstunden"):
            return None if self.is_rate else ("runtime_h", True)
        if (
            medium == "electricity"
            and says("parasit|station.?service")
            and not says(r"\b(net|less|after|minus|excl\w*|incl\w*)\b")
        ):
            return "parasitic_kwh", True
        is_level = says(BATTERY) and medium == "fraction" and not says("health|soh|effici")
        if is_level or says(r"\bso ?c\b|state of (charge|energy)|ladezustand|energy remaining.*%"):
            return (CHARGE_LEVEL, True) if medium in ("fraction", None) else None
        if says(_NO_FLOW):
            return None
        if medium == "liquid":
            is_burned = says(_OIL) and not says("tank|level|lube", BOILER)
            return ("generator_fuel_gal", is_the_generators) if is_burned else None
        # A "gas engine" makes electricity, where an "engine's gas" is its fuel.
        is_output = medium in ("electricity", None) and says(r"gas.?(engine|turbine|gen|motor)")
        is_burned = says(_GAS) and (not is_output or says(_USED, "fuel|input|flow"))
        is_gas = medium == "gas" and says(FLARE, MACHINE) and not says(_NO_GAS, _HEAT)
        is_billed = medium == "heat" and says(r"therms?\b|\bdth\b") and not says(r"heat|steam|water|recover")
        if is_burned or is_gas or is_billed or (says(_HEAT_INPUT) and not says(_CHILLER)):
            return self._fuel()
        if medium == "cooling":
            return ("cooling_ton_h", True) if says(_CHILLER, r"\bchw\b") and not says("electric|tower") else None
        if says(_HEAT) or (medium == "heat" and says(_CHILLER, MACHINE)):
            return self._heat()
        return self._electricity()

    def _fuel(self) -> _Reading | None:
        says, medium, unit = self.says, self.medium, self.series.unit
        is_anothers = says(FLARE, BOILER, "burner|brenner|other")
        if medium in ("heat", "electricity") and unit and not is_anothers:
            is_as_billed = unit.symbol.startswith(("therms", "MMBtu")) and not says(r"\b(lhv|ncv|lower)\b")
            is_higher = is_as_billed or says(r"\b(hhv|gcv|higher)\b")
            return f"generator_fuel{'_hhv' if is_higher else ''}_mbtu", self.is_the_generators or says(_HEAT_INPUT)
        if medium == "gas" or (not medium and not says("energ|therm|heat") and (not self.is_rate or says("flow|rate"))):
            # A digester's "production" is more than its engine burns.
            return ("other_fuel_cf", True) if is_anothers else ("generator_fuel_cf", says(MACHINE))
        return None

    def _heat(self) -> _Reading | None:
        says = self.says
        is_anothers = says(BOILER, "solar|collector|demand") and not says("recover|waste")
        is_water = "mass" in str(self.medium) and not says("steam|hrsg")
        if is_anothers or is_water or says("to (the )?turbine") or not (self.medium or says("rate|recover")):
            return None
        if says(r"dump|reject|unused|radiator|\bvent"):
            return DUMPED, True
        if says(_CHILLER):
            is_input = says(_HEAT) and not says(r"tower|engine cool|jacket")
            return (TO_CHILLER, True) if is_input else None
        if says(_HEAT_USE):
            return USEFUL, True
        return (RECOVERED if says("recover|output", _MADE, MACHINE) else USEFUL), False

    def _electricity(self) -> _Reading | None:
        says, medium = self.says, self.medium
        is_bare_name = re.fullmatch(rf"(p )?({MACHINE}|{BATTERY}|solar|grid|netz|home|house|load)\W*\d*", self.text)
        is_a_machines_count = not self.is_rate and says(rf"({MACHINE})\W*\d*$")
        # A column "INV" that never changes holds the inverter's number.
        is_named_only = (is_bare_name or is_a_machines_count) and self.values.n_unique() > 1
        if medium != "electricity" and (medium or not (says(_POWER, _USED, _CHARGED, _DISCHARGED) or is_named_only)):
            return None
        if not medium and self.text == "wind" and not (self.values > _FASTEST_WIND).any():
            return None
        if says(BATTERY, _DISCHARGE) or re.fullmatch(r"p? ?charge\w*( power| energy)?(\W+\w?wh?\W*)?", self.text):
            return self._battery()
        if says(r"pump|\bfans?\b|chiller|heater|light|blower|compressor|charger|vehicle|\binput\b"):
            return None
        if says(_SOLD) and not says(r"from (the )?grid"):
            # A unit's own meter exports what the unit makes.
            return (OUTPUT, False) if says(MACHINE) and not says("grid|utility|netz") else (SOLD, True)
        if self.is_the_generators and not says("consum|import|verbr"):
            return OUTPUT, not says(r"\bto (the )?(home|house|load)")
        if says(MACHINE) and not says("grid|utility|netz"):
            return None
        if says(_BOUGHT):
            return BOUGHT, True
        if says(_USED) or (says(_LOAD) and not says("output")):
            return LOAD, False
        return (BOUGHT, False) if says("delivered") else (OUTPUT, False)

    def _battery(self) -> _Reading | None:
        if self.says("stored(?! in)|remain|level|content"):
            return None
        if self.says(_CHARGED) != self.says(_DISCHARGED):
            return (CHARGE if self.says(_CHARGED) else DISCHARGE), True
        # Energy that is never negative may be what the battery holds.
        return (DISCHARGE, False) if self.is_rate or (self.values < 0).any() else None
