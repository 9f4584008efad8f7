"""Finds the unit in a column's header."""

import re

from dgmon.core import units
from dgmon.core.units import Unit
from dgmon.hourly.site.channels import STANDARD

#: Outside brackets these are more often something else: "Phase A", "Min Power", "Second Meter".
_MERE_WORDS = re.compile(r"(?i)[^\W_]|mins?|sec(ond)?|k[ant]s?|pa|ma|mv|pu|gals|hour|deg|scm|therm")
#: Units of several words, which must not be found by one of them: a kilowatt-hour is no kilowatt.
_PHRASES = {
    r"(deg(rees)?[ ._]?|[°º] ?)(?=[cf]\b)": " °",
    r"^(tmp|dwp)(?=[cf]$)": r"\1 °",  # as airports' records have them
    r"watts?[ _-]?(hours?|hrs?|stunden?|heures?)\b": "watthour",
    r"(?<![a-z])([km]) (?=wh?\b)": r"\1",
    r"(?<![a-z])([km]?w)[ ·*.-]?h(rs?|ours?)?\b": r"\1h",
    r"cu(bic|\.)?[ _-]?(feet|foot|ft)\b": "cf",
    r"(?<![\d.,])100 ?s?cf\b": "ccf",
    r"(?<![\d.,])1,?000 ?s?cf\b": "Mcf",
    r"cubic[ _-]?met(er|re)s?\b|m\^3": "m3",
    r"\bnorm(al)?[ _-]?m[3³]|\bm[3³] ?(\(n\)|_n\b|i\. ?n\.)": "Nm3",
    r"( per | ?/ ?)(?=(h|hr|hour|min|minute|s|sec)\b)": "/",
    r"/(interval|period)": "",
}
_POWER_OF_TEN = r"(?:1(?:,?0)+|0[.,]0*1)(?![\d.,])"
_FACTOR = re.compile(
    rf"(?i)(?:(?<![a-z])x|[×*/]) ?{_POWER_OF_TEN}(?! ?(?:min|m\b|s\b|sec))"
    rf"|(?<=[(\[]){_POWER_OF_TEN} ?(?:[km]?wh?|m[3³]|gal|btu)\b"
)


def factor_in(header: str) -> str | None:
    """Return a header's words such as "x10" or "0.1 kWh". They do not tell whether the values include the factor."""
    return found[0] if (found := _FACTOR.search(header)) else None


def named(cell: str) -> Unit | None:
    """Return the unit that a whole cell names, as in a row or column of units. A bare 1 is a number."""
    return None if cell.strip(" ()[]").isdigit() else units.named(cell)


def in_header(header: str) -> Unit | None:
    """Return the unit that a header names."""
    if standard := STANDARD.get(header):
        return units.named(standard.unit)
    text = header
    for phrase, unit in _PHRASES.items():
        text = re.sub(phrase, unit, text, flags=re.IGNORECASE)
    text = re.sub(r"\b([WV]) ?[(\[][A-C][)\]]", r"(\1)", text)
    apart = [
        *re.findall(r"[(\[]([^()\[\]]*)[)\]]", text),
        *re.findall(r"(?:[ _](?=[WwV]$)|, ?|(?i:temp\w*[ _]))(\w)$", text),
    ]
    tokens = re.findall(r"(?i)(?<![a-z/])(?:°?[a-z]+[23²³]?(?:/[a-z]+[23²³]?)*)|%", text)
    words = [word if named(word) else word.rstrip("23") for word in tokens if not _MERE_WORDS.fullmatch(word)]
    words = [word for word in words if not _MERE_WORDS.fullmatch(word)]
    words += re.findall(r"(?<=[a-z])(kWh|kW|(?<!k)Wh|MWh|MW)(?![a-z/])", text)
    inside = sorted(filter(None, map(named, words)), key=lambda unit: unit.quantity == "time")
    # In "Wh (A)" the letter is a phase, and "kW (min)" is a minimum.
    is_phase = bool(inside) and inside[0].quantity != "time"
    found = [named(part) for part in apart if not (is_phase and re.fullmatch(r"(?i)[a-cls]|min", part.strip()))]
    return next(filter(None, [*found, *inside]), None)
