"""What a header says that its value is of: Engine 2, the roof's array, the pool."""

import re
import unicodedata
from dataclasses import dataclass

from dgmon.core import units
from dgmon.hourly.site.about import FUEL_FREE

BATTERY = r"batt|powerwall|\bb?ess\b|\bakku|\bbat\b|storage|speicher|li.?ion"
#: The first that fits counts.
_TECHNOLOGIES = {
    "battery": BATTERY,
    "fuel-cell": r"fuel.?cell|\b(so|pa)?fc\b(?!-\d+\.)",  # "FC-1." in a path is a field bus
    "microturbine": r"micro.?turbine|\bmt\b",
    "gas-turbine": r"(gas|combustion).?turbine|\b(gtg?|ctg)\b",
    "steam-turbine": r"steam.?turbine|\bstg\b",
    "wind": r"\bwind\b(?!.?(speed|dir))|\b(wtg?|wea)\b",
    "other": r"\bhydro\b",
    "solar-pv": r"solar|photovolt|\b(p?pv|array)\b",
    "internal-combustion-engine": r"engine|\b(eng|genset|bhkw|gasmotor|recip|diesel(?= gen|\W*\d*\W*kw))\b",
}
_ANY_MACHINE = r"\b(gen|generator|turbine|chp|cogen|dg)\b"
INVERTER = r"\b(inv|inverter|wr|wechselrichter)\b"
MACHINE = "|".join([*list(_TECHNOLOGIES.values())[1:], _ANY_MACHINE, INVERTER])
"""Any word for a generator."""
FLARE = r"flare|fa[ck]kel|torch[eè]|torcia|antorcha"
BOILER = r"boiler|kessel|ketel|chaudi[eè]re|caldaia|caldera"
PHASE = r"\b(?<!three )(?<!3.)(phase|ph\.?) ?[123abc]\b|\bl[123]\b"
_NO_NAME = rf"{PHASE}|\b(3|three).?ph\w*|\d+ ?-?(min\w*|h|hr|hour)\b|\b(x ?10+|[ns]?m ?[23]|ft ?3|tariff? ?\d)\b"
#: Words for a quantity, for how and when it is measured, or for the whole site.
_PLAIN = re.compile(
    r".*(power|pwr|energ|leistung|ertrag|erzeug|verbr|w(ä|ae)rme|gas|z(ä|ae)hler|charg|lad(ung|en)|entnahme).*|"
    r"(generat|prod|yield|elec|cumul|accum|total|gesamt|inst|meter|month|year|recover|utili[sz]|consum|run|"
    r"parasit|dump|reject|therm|poten|puissance|vermogen|export|deliver|operat|betrieb|entlad)\w*|"
    r"out|output|input|real|active|act|[pew]?ac|w?el|w?th|lv|mv|hv|p|net|gross|netto|brutto|tot|sum|all|combined|overall|"
    r"counter|lifetime|today|daily|interval|hourly|avg|average|mean|actual|current|measured|reading|register|value|"
    r"revenue|controller|plc|scada|demand|load|plant|site|farm|system|sys|facility|campus|unit|name|id|data|log|csv|"
    r"on|of|the|to|from|in|at|for|per|and|no|nr|number|fuel|natural|ng|lfg|lhv|hhv|flow|rate|use|used|useful|unused|usage|"
    r"volume|heat|time|status|state|speed|wind|ws|soc|level|remaining|day|night|off|peak|high|low|ht|nt|oggi|heute|grd|latest"
)


def spaced(label: str) -> str:
    """Return a header with spaces between its words."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)|(?<=\d)(?=[A-Za-z])|_", " ", label)


def words(label: str) -> str:
    """Return a header in lower case, with spaces between its words, also in "PVPower" and "ToGrid"."""
    tag = unicodedata.normalize("NFC", label).removesuffix(".PV")  # a historian's "process value"
    return re.sub(r"(?:(?<=[A-Z][A-Za-z])|(?<=^P))(?=[A-Z][a-z]{3})", " ", spaced(tag)).casefold()


@dataclass(frozen=True)
class Subject:
    technology: str | None = None
    is_machine: bool = False
    """It has a word for a machine, be it only "Generator"."""
    numbers: tuple[str, ...] = ()
    """Letters count too, as in "Engine B"."""
    words: tuple[str, ...] = ()
    """Those that tell it from others of its kind, such as "roof"."""

    @property
    def is_bare(self) -> bool:
        return not self.numbers and not self.words

    def is_wider_than(self, other: "Subject") -> bool:
        """Whether the other only adds to it, as "Engine 1 jacket" does to "Engine 1"."""
        return not self.words and self.numbers in ((), other.numbers)

    def could_be(self, other: "Subject") -> bool:
        """Whether the two could be one kind of machine. A bare "Generator" is no array and no wind turbine."""
        if self.technology and other.technology:
            return self.technology == other.technology
        known, unknown = (self, other) if self.technology else (other, self)
        return not (known.technology in FUEL_FREE and unknown.is_machine)

    def names(self, unit: "Subject") -> bool:
        """Whether this, of a column such as "Engine 2 gas", fits that unit, or all of several."""
        fits_number = not self.numbers or unit.numbers[-len(self.numbers) :] == self.numbers
        return fits_number and self.could_be(unit) and (self.is_machine or {*self.words} <= {*unit.words})


def subject_of(label: str) -> Subject:
    text = _without_units(label)
    technology = next((name for name, pattern in _TECHNOLOGIES.items() if re.search(pattern, text)), None)
    is_machine = bool(technology or re.search(_ANY_MACHINE, text))
    text = re.sub(rf"\w*(?:{MACHINE}|{BATTERY})\w*", " # ", text)
    letters = re.findall(r"# +([a-h]|i{1,3}|iv)\b", text)
    tokens = re.findall(r"[^\W\d_]+|\d+", text)
    return Subject(
        technology,
        is_machine,
        tuple(token.lstrip("0") or "0" for token in tokens if token.isdigit() or token in letters),
        tuple(token for token in tokens if not (token.isdigit() or token in letters or _PLAIN.fullmatch(token))),
    )


def name_in(label: str) -> str:
    """Return the words by which a header calls its subject: the "engine 2" of "Engine 2 output (kWh)"."""
    subject, text = subject_of(label), _without_units(label)
    machines = [found.span() for found in re.finditer(rf"{MACHINE}|{BATTERY}", text)]
    kept = (
        token[0]
        for token in re.finditer(r"[^\W_]+", text)
        if any(start < token.end() and token.start() < end for start, end in machines)
        or token[0] in subject.words
        or re.search(r"\d", token[0] + text[token.end() : token.end() + 2])
        or token[0] in subject.numbers
    )
    return " ".join(kept)


def _without_units(label: str) -> str:
    outside = re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda inner: " " if _is_remark(inner[1]) else inner[0], label)
    text = re.sub(_NO_NAME, " ", words(outside))
    return re.sub(r"[a-z°]{2,}(/\w+)?|(?<= )w$", lambda word: " " if units.named(word[0]) else word[0], text)


def _is_remark(text: str) -> bool:
    """Brackets mostly hold a unit, a phase or a serial number, but "Power (Engine 2)" has its subject there."""
    return bool(units.named(text)) or not re.search(rf"{MACHINE}|{BATTERY}|^[a-z ]{{4,}}\d*$", words(text))
