"""Drafts the channels: standard ones where headers allow, and one of its own for each other point."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import polars as pl

from dgmon.core.catalogue import STANDARD
from dgmon.core.errors import quoted
from dgmon.hourly.onboarding.guesses import AS_ANSWERED, DraftDoubt, Guess, refusal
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

OWN_CHANNELS = 24
_THOUSAND_BTU = DraftDoubt(code="unit-convention", message="an MBtu is taken as a thousand Btu")
_NORMAL_M3 = DraftDoubt(code="unit-convention", message="normal cubic metres are at 0 °C, and cubic feet at 60 °F")
#: By a point's role, or by its unit.
_CAVEATS = {
    "MBtu": _THOUSAND_BTU,
    "MBtu/h": _THOUSAND_BTU,
    "Nm3": _NORMAL_M3,
    "Nm3/h": _NORMAL_M3,
    "generator_fuel_mbtu": DraftDoubt(
        code="heating-value", message="this must be on the lower heating value, and gas is mostly billed on the higher"
    ),
}
#: By the role that a header was taken for, where it does not name one.
_OR_ELSE = {
    "generator_kwh": DraftDoubt(code="other-channel", message="if it is what was bought", edit="call it purchased_kwh"),
    "purchased_kwh": DraftDoubt(
        code="other-channel", message="if it is the whole site's load", edit="call it facility_kwh"
    ),
    LOAD: DraftDoubt(code="other-channel", message="it is taken for what was bought, as nothing here is generated"),
}
_NO_RANGE: Guess[tuple[float, float] | None] = Guess(None, "default", "the data shows no range")
_SIBLINGS = r"\d+(?!\d| ?(min|h\b))|\b(day|night|dag|nacht|peak|off.?peak|high|low|ht|nt|flare|boiler|[a-d])\b"


@dataclass
class ChannelDraft:
    formula: Guess[str]
    points: Sequence[str] = ()
    """The names of those in the formula."""
    unit: str | None = None
    hourly: str | None = None
    range: Guess[tuple[float, float] | None] = _NO_RANGE
    is_gross: bool = False
    """Its header says that it is the output before the plant's own load."""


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
    used = {name for channel in channels.values() for name in channel.points}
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
    if not point.measures.is_answered:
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
        return ChannelDraft(Guess(point.name, "data", "the share of the time that it is on"), [point.name], "1", hourly)
    why = "no standard channel seems to fit" + ("" if unit else ", and the header names no unit")
    return ChannelDraft(Guess(point.name, "default", why), [point.name], unit.symbol if unit else "unknown", hourly)


def _standard_channels(candidates: list[_Candidate]) -> dict[str, ChannelDraft]:
    def best(role: str, is_rate: bool | None = None, beside: Sequence[_Candidate] = ()) -> list[_Candidate]:
        fitting = [candidate for candidate in candidates if candidate.meaning.role == role]
        # Beside a grid meter, "Usage" is the whole site's load, whichever of the two is a rate.
        rivals = [candidate for candidate in fitting if role == "purchased_kwh" or is_rate in (None, candidate.is_rate)]
        if any(candidate.meaning.is_named for candidate in rivals):
            fitting = [candidate for candidate in fitting if candidate.meaning.is_named]
        fitting = [candidate for candidate in fitting if is_rate in (None, candidate.is_rate)]
        if beside:
            fitting = [
                candidate
                for candidate in fitting
                if candidate.source.interval_minutes == beside[0].source.interval_minutes
            ]
        first = sorted(
            fitting, key=lambda candidate: (candidate.is_gross, bool(candidate.meaning.assumed_unit), candidate.is_rate)
        )[:1]
        # An answer displaces the guesses, or a flow and its totaliser would both count. Only its siblings stay.
        families = {
            candidate.family
            for candidate in [candidate for candidate in fitting if candidate.point.measures.is_answered] or first
        }
        chosen = [candidate for candidate in fitting if candidate.family in families]
        return _merge_alternatives(chosen, candidates) if len(families) == 1 else chosen

    roles = {candidate.meaning.role for candidate in candidates}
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
                Guess(f"{prefix}_kw * hours", "derived", "from the power"), is_gross=drafts[True].is_gross
            )
            channels[f"{prefix}_kw"] = drafts.get(True) or ChannelDraft(
                Guess(f"{prefix}_kwh / hours", "derived", "from the energy")
            )
    for name, standard in STANDARD.items():
        if name not in channels and (found := best(name)):
            adds_up = standard.hourly == "sum"
            channels[name] = _sum_of(found if adds_up else found[:1], [], candidates, as_amount=adds_up)
    return channels


def _merge_alternatives(family: list[_Candidate], candidates: list[_Candidate]) -> list[_Candidate]:
    """Tariffs that take turns become one point, since a sum has no value where one of its terms has none."""
    if (
        len(family) < 2
        or family[0].point.kind.kind == "counter"
        or len({candidate.source.name for candidate in family}) > 1
    ):
        return family
    if not pl.concat([candidate.point.instants_ms for candidate in family]).is_unique().all():
        return family
    for candidate in family[1:]:
        family[0].point.columns += candidate.point.columns
        candidate.source.points = [point for point in candidate.source.points if point is not candidate.point]
        candidates[:] = [other for other in candidates if other is not candidate]
    return family[:1]


def _rival(chosen: list[_Candidate], candidates: list[_Candidate]) -> _Candidate | None:
    """A column that was passed over, though its header fits just as well."""

    def claim(candidate: _Candidate) -> tuple[object, ...]:
        return candidate.meaning.role, candidate.meaning.is_named, candidate.is_rate, candidate.is_gross

    others = (candidate for candidate in candidates if all(candidate is not own for own in chosen))
    return next((candidate for candidate in others if claim(candidate) == claim(chosen[0])), None)


def _sum_of(
    plus: list[_Candidate], minus: list[_Candidate], candidates: list[_Candidate], as_amount: bool = False
) -> ChannelDraft:
    def scaling(candidate: _Candidate) -> str:
        factor, offset = candidate.meaning.factor, candidate.meaning.offset
        text = {1: "", 0.001: " / 1000"}.get(factor, f" * {factor:.7g}") + (
            " * hours" if as_amount and candidate.is_rate else ""
        )
        return text + (f" {'+' if offset > 0 else '-'} {abs(offset):g}" if offset else "")

    def terms(some: list[_Candidate], are_taken_off: bool) -> list[str]:
        alike = [(more, [candidate.point.name for candidate in run]) for more, run in groupby(some, scaling)]
        return [
            f"({' + '.join(names)}){more}" if len(names) > 1 and (more or are_taken_off) else " + ".join(names) + more
            for more, names in alike
        ]

    text = " - ".join([" + ".join(terms(plus, False)), *terms(minus, True)])
    first, doubts = plus[0], tuple(_doubts(plus, minus, candidates))
    if first.point.measures.is_answered:
        formula = Guess(text, "derived", AS_ANSWERED, doubts=doubts)
    elif first.meaning.is_named:
        formula = Guess(text, "header", "by the header", doubts=doubts)
    else:
        formula = Guess(text, "default", "the header does not say of what", doubts=doubts)
    for candidate in (*plus, *minus):
        candidate.point.assumed_unit = candidate.meaning.assumed_unit
        if not candidate.point.measures.is_answered:
            candidate.point.measures = replace(
                formula, value="purchased_kwh" if candidate.meaning.role == LOAD else candidate.meaning.role
            )
    return ChannelDraft(formula, [candidate.point.name for candidate in (*plus, *minus)], is_gross=first.is_gross)


def _doubts(plus: list[_Candidate], minus: list[_Candidate], candidates: list[_Candidate]) -> Iterator[DraftDoubt]:
    """Say what could be wrong with a channel that adds the points in `plus` and subtracts those in `minus`."""
    point, meaning = plus[0].point, plus[0].meaning
    for key in (meaning.role, point.series.unit.symbol if point.series.unit else None):
        if key in _CAVEATS:
            yield _CAVEATS[key]
    if not meaning.is_named and meaning.role in _OR_ELSE:
        yield _OR_ELSE[meaning.role]
    if len(plus) > 1:
        message = f"{len(plus)} columns are added, which is wrong if one includes another"
        yield DraftDoubt(code="columns-added", message=message)
    if not point.measures.is_answered and (rival := _rival(plus, candidates)):
        message = f"{quoted(rival.point.series.label)} could be it instead, or as well"
        yield DraftDoubt(code="other-column", message=message)
    if factor := next(filter(None, (factor_in(candidate.point.series.label) for candidate in (*plus, *minus))), None):
        message = f"{quoted(factor)} in the header is NOT APPLIED; if the values lack it, give the point a scale"
        yield DraftDoubt(code="factor-not-applied", message=message)
    if meaning.role == "generator_kwh" and point.values.sum() < 0:
        message = "its values are NEGATIVE; if the meter counts output so, give the point scale: -1, and a range"
        yield DraftDoubt(code="negative-output", message=message)
    assumed_units = {
        candidate.meaning.assumed_unit for candidate in (*plus, *minus) if not candidate.point.series.is_switch
    }
    for symbol in sorted(filter(None, assumed_units)):
        yield DraftDoubt(code="no-unit", message=f"NO UNIT is given, and {symbol} is assumed")
