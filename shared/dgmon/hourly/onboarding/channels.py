"""Drafts the channels: standard ones where headers allow, and one of its own for each other point."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TypeVar

import polars as pl

from dgmon.core.errors import quoted
from dgmon.hourly.onboarding.guesses import Guess, refusal
from dgmon.hourly.onboarding.meanings import (
    LOAD,
    NOTHING,
    OTHER,
    SOLD,
    Meaning,
    meaning_as,
    meaning_of,
    roles_for,
    words,
)
from dgmon.hourly.onboarding.points import PointDraft
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.onboarding.table_words import factor_in
from dgmon.hourly.site.channels import STANDARD

_Value = TypeVar("_Value")

OWN_CHANNELS = 24
_CAVEATS = {
    "MBtu": "an MBtu is taken as a thousand Btu",
    "MBtu/h": "an MBtu is taken as a thousand Btu",
    "Nm3": "normal cubic metres are at 0 °C, and cubic feet at 60 °F",
    "Nm3/h": "normal cubic metres are at 0 °C, and cubic feet at 60 °F",
    "generator_fuel_mbtu": "this must be on the lower heating value, and gas is mostly billed on the higher",
}
_OR_ELSE = {
    "generator_kwh": "if it is what was bought, call it purchased_kwh",
    "purchased_kwh": "if it is the whole site's load, call it facility_kwh",
    LOAD: "it is taken for what was bought, as nothing here is generated",
}
_NO_RANGE: Guess[tuple[float, float] | None] = Guess(None, "the data shows no range")
_SIBLINGS = r"\d+(?!\d| ?(min|h\b))|\b(day|night|dag|nacht|peak|off.?peak|high|low|ht|nt|flare|boiler|[a-d])\b"


@dataclass
class ChannelDraft:
    value: str
    why: str
    unit: str | None = None
    hourly: str | None = None
    doubt: str = ""
    range: Guess[tuple[float, float] | None] = _NO_RANGE
    is_gross: bool = False
    """Its header says so."""

    def guess(self, value: _Value) -> Guess[_Value]:
        """Return something about the channel, with the channel's reasons."""
        return Guess(value, self.why, doubt=self.doubt)


@dataclass(frozen=True)
class _Candidate:
    source: SourceDraft
    point: PointDraft
    meaning: Meaning

    @property
    def is_rate(self) -> bool:
        return self.point.kind.kind == "reading"

    @property
    def is_gross(self) -> bool:
        return bool(re.search(r"\b(gross|brutto)\b", words(self.point.series.label)))

    @property
    def family(self) -> tuple[object, ...]:
        """What the units of one plant, or the tariffs of one meter, have in common."""
        stem = re.sub(_SIBLINGS, "", words(self.point.series.label))
        return stem, self.meaning, self.point.kind.kind, self.point.step_minutes, self.source.interval_minutes


def draft_channels(sources: Sequence[SourceDraft]) -> dict[str, ChannelDraft]:
    """Draft the channels, and drop the points that none of them uses."""
    candidates = [
        _Candidate(source, point, meaning)
        for source in sources
        for point in source.points
        if (meaning := _meaning(point))
    ]
    channels = _standard_channels(candidates)
    used = {name for channel in channels.values() for name in re.findall(r"\w+", channel.value)}
    for source in sources:
        others = [point for point in source.points if point.name not in used]
        ranked = sorted(others, key=lambda point: (point.kind.kind == "reading", point.series.unit is None))
        kept = {point.name for point in ranked[: OWN_CHANNELS if len(sources) < 20 else 2]}
        kept |= {point.name for point in others if point.is_answered}
        kept -= {point.name for point in others if point.measures.value == NOTHING}
        channels |= {point.name: _own_channel(point) for point in others if point.name in kept}
        source.spare = [point for point in others if point.name not in kept]
        source.points = [point for point in source.points if point.name in used | kept]
        if not source.points:
            raise refusal(f"{others[-1].key}measures", "every column of its files would be left out. Keep one.")
    return channels


def _meaning(point: PointDraft) -> Meaning | None:
    series, kind, role = point.series, point.kind, point.measures.value
    if not point.measures.is_sure:
        return meaning_of(series, kind, point.values)
    if role in (OTHER, NOTHING):
        return None
    if meaning := meaning_as(role, True, series, kind):
        return meaning
    what = f"a point of the kind {kind.name}" + (f" in {series.unit.symbol}" if series.unit else "")
    hint = f"Change its kind or its unit, or use {', '.join(roles_for(series, kind))}."
    raise refusal(f"{point.key}measures", f"{what} cannot give {role}. {hint}")


def _own_channel(point: PointDraft) -> ChannelDraft:
    unit = point.series.unit
    hourly = "mean" if point.kind.kind == "reading" else "sum"
    if point.series.is_switch:
        return ChannelDraft(point.name, "the share of the time that it is on", "1", hourly)
    why = "no standard channel seems to fit" + ("" if unit else ", and the header names no unit")
    return ChannelDraft(point.name, why, unit.symbol if unit else "unknown", hourly)


def _standard_channels(candidates: list[_Candidate]) -> dict[str, ChannelDraft]:
    def best(role: str, is_rate: bool | None = None, beside: Sequence[_Candidate] = ()) -> list[_Candidate]:
        fitting = [one for one in candidates if one.meaning.role == role]
        # Beside a grid meter, "Usage" is the whole site's load, whichever of the two is a rate.
        rivals = [one for one in fitting if role == "purchased_kwh" or is_rate in (None, one.is_rate)]
        if any(one.meaning.is_named for one in rivals):
            fitting = [one for one in fitting if one.meaning.is_named]
        fitting = [one for one in fitting if is_rate in (None, one.is_rate)]
        if beside:
            fitting = [one for one in fitting if one.source.interval_minutes == beside[0].source.interval_minutes]
        first = sorted(fitting, key=lambda one: (one.is_gross, bool(one.meaning.assumed_unit), one.is_rate))[:1]
        # An answer displaces the guesses, or a flow and its totaliser would both count. Only its siblings stay.
        families = {one.family for one in [one for one in fitting if one.point.measures.is_sure] or first}
        chosen = [one for one in fitting if one.family in families]
        return _merge_alternatives(chosen, candidates) if len(families) == 1 else chosen

    roles = {one.meaning.role for one in candidates}
    # With nothing generated or sold, the load is what was bought.
    bought = "purchased_kwh" if roles & {"purchased_kwh", "generator_kwh", SOLD} else LOAD
    channels = {}
    for role, prefix in (("generator_kwh", "generator"), (bought, "purchased")):
        drafts = {}
        for is_rate in (False, True):
            if plus := best(role, is_rate):
                drafts[is_rate] = _sum_of(plus, best(SOLD, is_rate, plus) if role == bought else [], candidates)
        if drafts:
            channels[f"{prefix}_kwh"] = drafts.get(False) or ChannelDraft(
                f"{prefix}_kw * hours", "from the power", is_gross=drafts[True].is_gross
            )
            channels[f"{prefix}_kw"] = drafts.get(True) or ChannelDraft(f"{prefix}_kwh / hours", "from the energy")
    for name, standard in STANDARD.items():
        if name not in channels and (found := best(name)):
            adds_up = standard.hourly == "sum"
            channels[name] = _sum_of(found if adds_up else found[:1], [], candidates, as_amount=adds_up)
    return channels


def _merge_alternatives(family: list[_Candidate], candidates: list[_Candidate]) -> list[_Candidate]:
    """Tariffs that take turns become one point, since a sum has no value where one of its terms has none."""
    if len(family) < 2 or family[0].point.kind.kind == "counter" or len({one.source.name for one in family}) > 1:
        return family
    if not pl.concat([one.point.instants_ms for one in family]).is_unique().all():
        return family
    for one in family[1:]:
        family[0].point.columns += one.point.columns
        one.source.points = [point for point in one.source.points if point is not one.point]
        candidates[:] = [other for other in candidates if other is not one]
    return family[:1]


def _rival(chosen: list[_Candidate], candidates: list[_Candidate]) -> _Candidate | None:
    """A column that was passed over, though its header fits just as well."""

    def claim(one: _Candidate) -> tuple[object, ...]:
        return one.meaning.role, one.meaning.is_named, one.is_rate, one.is_gross

    others = (one for one in candidates if all(one is not own for own in chosen))
    return next((one for one in others if claim(one) == claim(chosen[0])), None)


def _sum_of(
    plus: list[_Candidate], minus: list[_Candidate], candidates: list[_Candidate], as_amount: bool = False
) -> ChannelDraft:
    def scaling(one: _Candidate) -> str:
        factor, offset = one.meaning.factor, one.meaning.offset
        text = {1: "", 0.001: " / 1000"}.get(factor, f" * {factor:.7g}") + " * hours" * (as_amount and one.is_rate)
        return text + (f" {'+' if offset > 0 else '-'} {abs(offset):g}" if offset else "")

    def terms(some: list[_Candidate], are_taken_off: bool) -> list[str]:
        alike = [(more, [one.point.name for one in run]) for more, run in groupby(some, scaling)]
        return [
            f"({' + '.join(names)}){more}" if len(names) > 1 and (more or are_taken_off) else " + ".join(names) + more
            for more, names in alike
        ]

    meaning, unit = plus[0].meaning, plus[0].point.series.unit
    why = "by the header" if meaning.is_named else "the header does not say of what"
    why = plus[0].point.measures.why if plus[0].point.measures.is_sure else why
    doubts = [_CAVEATS[key] for key in (meaning.role, unit and unit.symbol) if key in _CAVEATS]
    if not meaning.is_named and meaning.role in _OR_ELSE:
        doubts.append(_OR_ELSE[meaning.role])
    if len(plus) > 1:
        doubts.append(f"{len(plus)} columns are added, which is wrong if one includes another")
    if not plus[0].point.measures.is_sure and (rival := _rival(plus, candidates)):
        doubts.append(f"{quoted(rival.point.series.label)} could be it instead, or as well")
    if factor := next(filter(None, (factor_in(one.point.series.label) for one in (*plus, *minus))), None):
        doubts.append(f"{quoted(factor)} in the header is NOT APPLIED; if the values lack it, give the point a scale")
    if meaning.role == "generator_kwh" and plus[0].point.values.sum() < 0:
        doubts.append("its values are NEGATIVE; if the meter counts output so, give the point scale: -1, and a range")
    assumed = {one.meaning.assumed_unit for one in (*plus, *minus) if not one.point.series.is_switch} - {None}
    doubts += [f"NO UNIT is given, and {symbol} is assumed" for symbol in sorted(map(str, assumed))]
    value = " - ".join([" + ".join(terms(plus, False)), *terms(minus, True)])
    channel = ChannelDraft(value, why, doubt="; ".join(doubts), is_gross=plus[0].is_gross)
    for one in (*plus, *minus):
        one.point.assumed_unit = one.meaning.assumed_unit
        if not one.point.measures.is_sure:
            one.point.measures = channel.guess("purchased_kwh" if one.meaning.role == LOAD else one.meaning.role)
    return channel
