"""Tells counters from amounts and readings, by their values first and their headers second."""

import re
from dataclasses import dataclass

import polars as pl

from dgmon.hourly.onboarding.series import Measurement

_COUNTER_WORDS = re.compile(r"(?i)cumul|accum|counter|totali[sz]|lifetime|odometer|today|z(ä|ae)hler|stand\b")
_METER_WORDS = re.compile(r"(?i)\bmeter\b|total|register|energ")
_AMOUNT_WORDS = re.compile(r"(?i)energ|usage|consum|verbr|pulses|_tot$")
_LEVEL_WORDS = re.compile(r"(?i)temp|volt|press|speed|freq|level|humid|rate\b|_avg$")
_FAULT_CODES = (-99999, -9999, -7999, -6999, -999.9, -999, -99.9, 6999, 7999, 9999, 99999, -32768, 32767, 65535)


@dataclass(frozen=True)
class Kind:
    kind: str
    why: str
    resets: bool = False
    rollover: int | None = None
    drops_to_zero: bool = False
    signed: bool = False


def fault_codes(values: pl.Series) -> set[float]:
    """The usual codes for "no value", where they lie far from the column's other values."""
    is_code = values.is_in([float(code) for code in _FAULT_CODES])
    others = values.filter(~is_code).drop_nulls()
    codes = set(values.filter(is_code).unique())
    return {code for code in codes if len(others) and not ((others - code).abs() < abs(code) / 2).any()}


def kind_of(series: Measurement, values: pl.Series, among_counters: bool = False) -> Kind:
    """`values` are in the order of time."""
    values = values.drop_nulls()
    if series.unit and not series.unit.adds_up:
        return Kind("reading", f"{series.unit.symbol} is a rate or a level")
    is_called_counter = bool(_COUNTER_WORDS.search(series.label))
    if not series.unit and not is_called_counter and _LEVEL_WORDS.search(series.label):
        return Kind("reading", "by its header")
    is_likely = is_called_counter or among_counters or bool(series.unit or _METER_WORDS.search(series.label))
    if counter := _as_counter(values, is_likely):
        return counter
    is_one_way = len(values) > 24 and (values.is_sorted() or values.is_sorted(descending=True))
    if is_likely and (values < 0).any() and (is_one_way or is_called_counter or (among_counters and series.unit)):
        return Kind("counter", "it is a running total that goes below zero, as a net meter does", signed=True)
    if is_called_counter:
        return Kind("counter", "by its header, though its values do not show it")
    if series.unit or _AMOUNT_WORDS.search(series.label):
        return Kind("amount", "it rises and falls, so each row holds its own interval's amount")
    return Kind("reading", "it is no running total; if each row holds so much for its interval, set kind: amount")


def _as_counter(values: pl.Series, is_likely: bool) -> Kind | None:
    steps = pl.DataFrame({"before": values.shift(), "now": values}).drop_nulls()
    before, now = pl.col("before"), pl.col("now")
    rises, falls = steps.filter(now > before), steps.filter(now < before)
    if falls.is_empty() and rises.is_empty():
        # An idle meter stands still, far from zero. So does a steady load, but at a small figure.
        return Kind("counter", "it stands still, as an idle meter does") if is_likely and (values > 500).any() else None
    if rises.height < (1 if is_likely else 8) or (values < 0).any():
        return None
    if falls.is_empty():
        return Kind("counter", "it never falls")
    lit = values.filter(values != 0)
    if lit.is_sorted() and rises.height > 2 * falls.height:
        return Kind("counter", "it only rises, but for dropping to zero and back", drops_to_zero=True)
    if falls.height * (5 if is_likely else 10) > rises.height:
        return None
    restarts = falls.filter(now < before / 2)
    if restarts.height * 2 <= falls.height:
        return Kind("counter", "it nearly always rises") if falls.height * 20 <= rises.height else None
    top, usual_step = max(restarts["before"]), (rises["now"] - rises["before"]).sort()[rises.height * 9 // 10]
    for rollover in sorted([*(10**digits for digits in range(3, 13)), 2**16, 2**32]):
        if top < rollover and ((restarts["now"] + rollover - restarts["before"]) <= 2 * usual_step).all():
            return Kind("counter", f"it rises, and starts again on reaching {rollover}", rollover=rollover)
    # With resets: true, a dip that comes back would count its whole depth as output.
    after = values.set(values == 0, None).fill_null(strategy="backward").shift(-1).filter(values < values.shift() / 2)
    if (after >= restarts["before"]).sum() * 2 >= restarts.height:
        return Kind("counter", "it rises, with dips", drops_to_zero=bool((restarts["now"] == 0).any()))
    if restarts.height == 1 and top > 500 * usual_step:
        return Kind("counter", "it rises, and fell once, as when a meter is replaced")
    return Kind("counter", "it rises, and restarts from zero", resets=True)
