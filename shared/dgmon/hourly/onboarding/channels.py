"""Drafts the channels: standard ones where headers allow, and one of its own for each other point."""

import keyword
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from dgmon.hourly.onboarding.meanings import LOAD, SOLD, Meaning, meaning_of, words
from dgmon.hourly.onboarding.sources import PointDraft, SourceDraft, slug
from dgmon.hourly.site.channels import EFFICIENCIES, STANDARD
from dgmon.hourly.site.formula import FUNCTIONS

OWN_CHANNELS = 24
_CAVEATS = {
    "MBtu": "an MBtu is taken as a thousand Btu",
    "MBtu/h": "an MBtu is taken as a thousand Btu",
    "Nm3": "normal cubic metres are at 0 °C, and cubic feet at 60 °F",
    "Nm3/h": "normal cubic metres are at 0 °C, and cubic feet at 60 °F",
    "generator_fuel_mbtu": "this must be on the lower heating value, and gas is mostly billed on the higher",
}
_RESERVED = {"hours", "hour", "period", "interval", *STANDARD, *EFFICIENCIES, *FUNCTIONS}
_SIBLINGS = r"\d+(?!\d| ?(min|h\b))|\b(day|night|dag|nacht|peak|off.?peak|high|low|ht|nt|flare|boiler|[a-d])\b"


@dataclass
class ChannelDraft:
    value: str
    why: str
    unit: str | None = None
    hourly: str | None = None
    range: tuple[float, float] | None = None


@dataclass(frozen=True)
class _Candidate:
    source: SourceDraft
    point: PointDraft
    meaning: Meaning

    @property
    def is_rate(self) -> bool:
        return self.point.kind.kind == "reading"

    @property
    def family(self) -> tuple[object, ...]:
        """What the units of one plant, or the tariffs of one meter, have in common."""
        stem = re.sub(_SIBLINGS, "", words(self.point.series.label))
        return stem, self.meaning, self.point.kind.kind, self.point.step_minutes, self.source.interval_minutes


def draft_channels(sources: Sequence[SourceDraft]) -> dict[str, ChannelDraft]:
    """Draft the channels, name the points, and drop those that no channel uses."""
    taken = set(_RESERVED)
    for point in (point for source in sources for point in source.points):
        point.name = _free_name(point.series.label, taken)
    candidates = [
        _Candidate(source, point, meaning)
        for source in sources
        for point in source.points
        if (meaning := meaning_of(point.series, point.kind, point.values))
    ]
    channels = _standard_channels(candidates)
    used = {name for channel in channels.values() for name in re.findall(r"\w+", channel.value)}
    for source in sources:
        others = [point for point in source.points if point.name not in used]
        ranked = sorted(others, key=lambda point: (point.kind.kind == "reading", point.series.unit is None))
        kept = {point.name for point in ranked[: OWN_CHANNELS if len(sources) < 20 else 2]}
        channels |= {point.name: _own_channel(point) for point in others if point.name in kept}
        source.left_out += [point.series.label for point in others if point.name not in kept]
        source.points = [point for point in source.points if point.name in used | kept]
    return channels


def _free_name(label: str, taken: set[str]) -> str:
    stem = slug(words(re.sub(r"\s*\([^()]{12,}\)", "", label)), "_") or "point"
    stem = stem if stem[0].isalpha() else f"point_{stem}"
    if stem in _RESERVED or keyword.iskeyword(stem) or stem.endswith(("_dq", "_n", "_corrected", "_coverage")):
        stem += "_raw"
    name = next(name for name in (stem, *(f"{stem}_{n}" for n in range(2, len(taken) + 3))) if name not in taken)
    taken.add(name)
    return name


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
        first = min(fitting, key=lambda one: (bool(one.meaning.assumed_unit), one.is_rate), default=None)
        return _merge_alternatives([one for one in fitting if first and one.family == first.family], candidates)

    roles = {one.meaning.role for one in candidates}
    # With nothing generated or sold, the load is what was bought.
    bought = "purchased_kwh" if roles & {"purchased_kwh", "generator_kwh", SOLD} else LOAD
    channels = {}
    for role, prefix in (("generator_kwh", "generator"), (bought, "purchased")):
        drafts = {}
        for is_rate in (False, True):
            if plus := best(role, is_rate):
                drafts[is_rate] = _sum_of(plus, best(SOLD, is_rate, plus) if role == bought else [])
        if drafts:
            channels[f"{prefix}_kwh"] = drafts.get(False) or ChannelDraft(f"{prefix}_kw * hours", "from the power")
            channels[f"{prefix}_kw"] = drafts.get(True) or ChannelDraft(f"{prefix}_kwh / hours", "from the energy")
    for name, standard in STANDARD.items():
        if name not in channels and (found := best(name)):
            adds_up = standard.hourly == "sum"
            channels[name] = _sum_of(found if adds_up else found[:1], [], per_hour=adds_up and found[0].is_rate)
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


def _sum_of(plus: list[_Candidate], minus: list[_Candidate], per_hour: bool = False) -> ChannelDraft:
    def scaled(terms: list[_Candidate], more: str) -> str:
        factor = terms[0].meaning.factor
        more = {1: "", 0.001: " / 1000"}.get(factor, f" * {factor:.7g}") + more
        more += f" {'+' if offset > 0 else '-'} {abs(offset):g}" if (offset := terms[0].meaning.offset) else ""
        total = " + ".join(one.point.name for one in terms)
        return f"({total}){more}" if len(terms) > 1 and (more or terms is minus) else total + more

    value = " - ".join(scaled(terms, " * hours" * per_hour) for terms in (plus, minus) if terms)
    meaning, unit = plus[0].meaning, plus[0].point.series.unit
    why = "by the header" if meaning.is_named else "the header does not say of what"
    if meaning.role == "purchased_kwh" and not meaning.is_named:
        why = "taken for what was bought; if it is the whole site's load, call it facility_kwh"
    if meaning.assumed_unit and not plus[0].point.series.is_switch:
        why += f"; NO UNIT is given, and {meaning.assumed_unit} is assumed"
    why += "".join(f"; {_CAVEATS[key]}" for key in (meaning.role, unit and unit.symbol) if key in _CAVEATS)
    return ChannelDraft(value, why)


def range_of(name: str, values: pl.Series) -> tuple[float, float] | None:
    """Return a range half as wide again as the data without its rare spikes, or None if the data shows no size."""
    if name == "ambient_f":
        return -40, 130
    if name == "relative_humidity_pct":
        return 0, 100
    sizes = values.filter(values != 0).abs().sort()
    if sizes.is_empty():
        return None
    ordinary = values.filter(values.abs() <= 2 * sizes[(len(sizes) - 1) * 99 // 100]).sort()
    low, high = min(ordinary[0], 0), max(ordinary[-1], 0)
    return -_rounded_up(-1.5 * low), _rounded_up(1.5 * high)


def _rounded_up(size: float) -> float:
    """To two digits."""
    if size < 1e-9:
        return 0
    step = 10.0 ** (math.floor(math.log10(size)) - 1)
    return float(f"{math.ceil(size / step) * step:.3g}")
