"""Tells counters from amounts and readings, by their values first and their headers second."""

import re
from dataclasses import dataclass
from typing import TypeVar

import polars as pl

from dgmon.hourly.onboarding.guesses import AS_ANSWERED, Basis, DraftDoubt, Guess
from dgmon.hourly.onboarding.measurements import Measurement
from dgmon.hourly.onboarding.subjects import BATTERY, words

_Value = TypeVar("_Value")

_COUNTER_WORDS = re.compile(r"(?i)cumul|accum|counter|totali[sz]|lifetime|odometer|today|z(ä|ae)hler|stand\b")
_REGISTER_WORDS = re.compile(r"(?i)reading|register|index")
_READING_WORDS = re.compile(rf"{_REGISTER_WORDS.pattern}|(?<![a-z])(net|meter)(?![a-z])")
_INTERVAL_WORDS = re.compile(r"(?i)interval|delta|increment|\d ?min|hourly|(?<![a-z])tot$")
_METER_WORDS = re.compile(r"(?i)\bmeter\b|total|register|energ")
_AMOUNT_WORDS = re.compile(
    r"(?i)energ|usage|consum|consomm|verbr|pulses|production|yield|delivered|received|volume|quantity"
)
_RATE_WORDS = re.compile(r"(?i)power|demand|flow|(?<![a-z])avg$")
_LEVEL_WORDS = re.compile(r"(?i)temp|volt|press|speed|freq|level|humid|rate\b|_avg$")
#: What a store holds. "Level 2" is a floor of a building, or a kind of charger.
_CONTENT = r"level(?!\W*\d)|tank level|content|remain|stock|inventory|f(ü|ue?)llstand|inhalt|pegel|niveau|livello|nivel"
_OR_COUNTER = DraftDoubt(code="other-kind", message="if it is a meter's running total", edit="set kind: counter")
_OR_AMOUNT = DraftDoubt(
    code="other-kind", message="if each row holds so much for its interval", edit="set kind: amount"
)
_OR_READING = DraftDoubt(code="other-kind", message="if it is a rate such as kW", edit="set kind: reading")
_FEW_STEPS = 12
_FAULT_CODES = (-99999, -9999, -7999, -6999, -999.9, -999, -99.9, 6999, 7999, 9999, 99999, -32768, 32767, 65535)


@dataclass(frozen=True)
class Kind:
    kind: str
    basis: Basis
    why: str
    doubt: DraftDoubt | None = None
    resets: bool = False
    rollover: int | None = None
    drops_to_zero: bool = False
    signed: bool = False

    @property
    def name(self) -> str:
        """Its word in `KINDS`."""
        return "net counter" if self.signed else "resetting counter" if self.resets else self.kind

    def as_guess(self, value: _Value) -> Guess[_Value]:
        """Return `value` with the reasons for this kind."""
        return Guess(value, self.basis, self.why, self.basis == "answer", (self.doubt,) if self.doubt else ())


#: What a user can answer.
KINDS = {
    "reading": Kind("reading", "answer", AS_ANSWERED),
    "amount": Kind("amount", "answer", AS_ANSWERED),
    "counter": Kind("counter", "answer", AS_ANSWERED),
    "net counter": Kind("counter", "answer", AS_ANSWERED, signed=True),
    "resetting counter": Kind("counter", "answer", AS_ANSWERED, resets=True),
}


def fault_codes(values: pl.Series) -> set[float]:
    """Return the usual codes for "no value", where they lie far from the column's other values."""
    is_code = values.is_in([float(code) for code in _FAULT_CODES])
    others = values.filter(~is_code).drop_nulls()
    codes = set(values.filter(is_code).unique())
    return {code for code in codes if len(others) and not ((others - code).abs() < abs(code) / 2).any()}


def kind_of(series: Measurement, values: pl.Series, among: str = "") -> Kind:
    """Guess a point's kind from its values in the order of time. `among` is the kind that its company suggests."""
    values, texts = values.drop_nulls(), (series.label, series.said)

    def says(pattern: re.Pattern[str]) -> bool:
        return any(map(pattern.search, texts))

    if series.is_switch:
        return Kind("reading", "data", "on is 1, and off is 0")
    if series.unit and not series.unit.adds_up:
        return Kind("reading", "header", f"{series.unit.symbol} is a rate or a level")
    if _is_a_stores_content(series):
        return Kind("reading", "header", "it is what a store holds", _OR_AMOUNT)
    is_called_counter = says(_COUNTER_WORDS)
    if not series.unit and not is_called_counter and _LEVEL_WORDS.search(series.label):
        return Kind("reading", "header", "by its header")
    is_likely = is_called_counter or among == "counter" or bool(series.unit) or says(_METER_WORDS)
    is_amount = among == "amount" or says(_INTERVAL_WORDS)
    is_called_meter = is_called_counter or (says(_READING_WORDS) and not is_amount)
    steps = values.diff().drop_nulls().abs()
    steps = steps.filter(steps > 0).sort()
    # How many usual steps the values keep from zero. A meter that has run for long is far above its steps.
    height = values.abs().sort()[0] / steps[len(steps) // 2] if len(steps) else None
    if counter := _as_counter(values, is_likely, is_called_meter):
        # Amounts can rise for a few rows, and all through a morning.
        has_little_proof = is_amount or (len(steps) < _FEW_STEPS and among != "counter")
        is_idle = height is None and not is_amount and len(values) > _FEW_STEPS
        is_high = len(steps) > 0 and (values > 10 * steps[(len(steps) - 1) // 2]).any()
        if not has_little_proof or is_called_counter or (is_called_meter and is_high) or is_idle or (height or 0) > 20:
            return counter
        return Kind("amount", "data", "it does not fall, but amounts need not", _OR_COUNTER)
    is_one_way = len(values) > 24 and (values.is_sorted() or values.is_sorted(descending=True))
    if is_likely and (values < 0).any() and (is_one_way or is_called_counter or (among == "counter" and series.unit)):
        return Kind("counter", "data", "it is a running total that goes below zero, as a net meter does", signed=True)
    least_height = 10 if is_called_counter or says(_REGISTER_WORDS) else 100 if is_called_meter else 1000
    if is_likely and not is_amount and (height or 0) >= least_height and _wanders(values, height, is_called_meter):
        return Kind(
            "counter", "data", "it moves up and down by small steps, as a net meter does", _OR_AMOUNT, signed=True
        )
    if is_called_counter:
        return Kind("counter", "header", "by its header, though its values do not show it", _OR_AMOUNT)
    if series.unit:
        return Kind("amount", "data", "it rises and falls, as each interval's amount does", _OR_COUNTER)
    if (is_amount or says(_AMOUNT_WORDS)) and not says(_RATE_WORDS):
        return Kind("amount", "header", "it seems to be each interval's amount", _OR_READING)
    return Kind("reading", "default", "it is no running total", _OR_AMOUNT)


def _is_a_stores_content(series: Measurement) -> bool:
    """A tank's litres and a battery's kWh are levels, though their units add up."""
    text = words(series.label)
    is_stored = (series.unit and series.unit.quantity in ("volume", "mass")) or re.search(f"{BATTERY}|tank", text)
    is_flow = re.search(r"\buse|consum|verbr|deliver|total|cumul|charg", text)
    return bool(is_stored and re.search(_CONTENT, text) and not is_flow)


def _wanders(values: pl.Series, height: float | None, is_called_meter: bool) -> bool:
    """A net meter keeps its direction for hours, where the amounts of a steady load jitter about their level."""
    steps = values.diff().drop_nulls()
    ways = steps.filter(steps != 0).sign()
    return bool((ways != ways.shift()).sum() * 2 < len(ways)) or (is_called_meter and (height or 0) >= 1000)


def _as_counter(values: pl.Series, is_likely: bool, is_called_meter: bool) -> Kind | None:
    steps = pl.DataFrame({"before": values.shift(), "now": values}).drop_nulls()
    before, now = pl.col("before"), pl.col("now")
    rises, falls = steps.filter(now > before), steps.filter(now < before)
    if falls.is_empty() and rises.is_empty():
        # An idle meter stands still, far from zero. So does a steady load, but at a small figure.
        is_idle = is_likely and (values > 500).any()
        return Kind("counter", "data", "it stands still, as an idle meter does", _OR_AMOUNT) if is_idle else None
    if rises.height < (1 if is_likely else 8) or (values < 0).any():
        return None
    if falls.is_empty():
        return Kind("counter", "data", "it never falls", _OR_AMOUNT if rises.height < 100 else None)
    lit = values.filter(values != 0)
    if lit.is_sorted() and rises.height > 2 * falls.height:
        return Kind("counter", "data", "it only rises, but for dropping to zero and back", drops_to_zero=True)
    is_one_slip = is_called_meter and falls.height == 1 and rises.height >= 3
    if falls.height * (5 if is_likely else 10) > rises.height and not is_one_slip:
        return None
    restarts = falls.filter(now < before / 2)
    if restarts.height * 2 <= falls.height:
        is_slight = is_one_slip and falls["before"][0] - falls["now"][0] < min(rises["now"] - rises["before"]) / 2
        return (
            Kind("counter", "data", "it nearly always rises")
            if is_slight or falls.height * 20 <= rises.height
            else None
        )
    top, usual_step = max(restarts["before"]), (rises["now"] - rises["before"]).sort()[rises.height * 9 // 10]
    for rollover in sorted([*(10**digits for digits in range(3, 13)), 2**16, 2**32]):
        if top < rollover and ((restarts["now"] + rollover - restarts["before"]) <= 2 * usual_step).all():
            return Kind("counter", "data", f"it rises, and starts again on reaching {rollover}", rollover=rollover)
    # With resets: true, a dip that comes back would count its whole depth as output.
    after = values.set(values == 0, None).fill_null(strategy="backward").shift(-1).filter(values < values.shift() / 2)
    if (after >= restarts["before"]).sum() * 2 >= restarts.height:
        return Kind("counter", "data", "it rises, with dips", drops_to_zero=bool((restarts["now"] == 0).any()))
    if restarts.height == 1 and top > 500 * usual_step:
        return Kind("counter", "data", "it rises, and fell once, as when a meter is replaced")
    return Kind("counter", "data", "it rises, and restarts from zero", _OR_AMOUNT, resets=True)
