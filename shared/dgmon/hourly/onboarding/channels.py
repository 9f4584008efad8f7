"""Drafts the channels: standard ones where headers allow, and one of its own for each other point."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import polars as pl

from dgmon.core.catalogue import CHARGE, DISCHARGE, FUEL_ENERGIES, LOAD, OUTPUT, STANDARD, bare_name, equipment_of
from dgmon.core.errors import quoted
from dgmon.hourly.onboarding.candidates import Candidate, added, best, hourly_of, is_within, of_role, ratio
from dgmon.hourly.onboarding.equipment import SITE, EquipmentDraft, UnitDraft
from dgmon.hourly.onboarding.guesses import AS_ANSWERED, DraftDoubt, Guess, refusal
from dgmon.hourly.onboarding.meanings import (
    BOUGHT,
    DUMPED,
    FUEL_PRESSURE,
    HEATS,
    NOTHING,
    RECOVERED,
    SOLD,
    TO_CHILLER,
    USEFUL,
    meaning_of,
)
from dgmon.hourly.onboarding.points import PointDraft
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.site.channels import place_of

OWN_CHANNELS = 24
STEAM_HEAT = "steam_btu_per_lb"
"""The constant that turns steam into heat."""
_THOUSAND_BTU = DraftDoubt(code="unit-convention", message="an MBtu is taken as a thousand Btu")
_NORMAL_M3 = DraftDoubt(code="unit-convention", message="normal cubic metres are at 0 °C, and cubic feet at 60 °F")
#: By a point's role, or by its unit.
_CAVEATS = {
    "MBtu": _THOUSAND_BTU,
    "MBtu/h": _THOUSAND_BTU,
    "Nm3": _NORMAL_M3,
    "Nm3/h": _NORMAL_M3,
    "generator_fuel_mbtu": DraftDoubt(
        code="heating-value",
        message="if it is on the higher heating value, as gas is billed",
        edit="call it generator_fuel_hhv_mbtu",
    ),
    FUEL_PRESSURE: DraftDoubt(code="unit-convention", message="it is taken to be gauge pressure, above the air's"),
    "cooling_ton_h": DraftDoubt(code="other-channel", message="only a chiller that runs on the plant's heat counts"),
}
_OR_ALL_USED = DraftDoubt(
    code="other-channel", message="if the recovered heat is without the dumped", edit="call it useful_heat_mbtu"
)
#: By the role that a header was taken for, where it does not name one.
_OR_ELSE = {
    OUTPUT: DraftDoubt(code="other-channel", message="if it is what was bought", edit="call it purchased_kwh"),
    RECOVERED: _OR_ALL_USED,
    BOUGHT: DraftDoubt(code="other-channel", message="if it is the whole site's load", edit="call it facility_kwh"),
    LOAD: DraftDoubt(code="other-channel", message="if it is what was bought", edit="call it purchased_kwh"),
    USEFUL: DraftDoubt(code="other-channel", message="if some of it is dumped", edit="call it recovered_heat_mbtu"),
}
_NEGATIVE = DraftDoubt(
    code="negative-output", message="its values are NEGATIVE; if the meter counts output so, its multiplier is -1"
)
_SIGN_UNKNOWN = "nothing shows which way the battery's column counts. Say what it measures while it is positive"
_NO_RANGE: Guess[tuple[float, float] | None] = Guess(None, "default", "the data shows no range")
_PERIOD_HOURS = {"day": 24, "month": 730}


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
    period_means: pl.Series | None = None
    """Where rows hold the amounts of days or months, which give no intervals: each one's mean for an hour."""


def owned_by(unit: str | None, channels: Mapping[str, ChannelDraft]) -> dict[str, ChannelDraft]:
    """Return a unit's channels, or the site's, by their bare names."""
    return {bare_name(name): channel for name, channel in channels.items() if equipment_of(name) == unit}


def key_of(channel: str) -> str:
    """Return where a channel stands in the site file."""
    return ".".join(map(str, place_of(channel)))


def draft_channels(
    sources: Sequence[SourceDraft], equipment: EquipmentDraft, knows_steam: bool
) -> dict[str, ChannelDraft]:
    """Draft the channels, a unit's under a name such as engine_1.generator_kwh, and drop the points that none uses."""
    channels: dict[str, ChannelDraft] = {}
    everything = [candidate for _, candidates in equipment.owners() for candidate in candidates]
    _settle_heat_and_fuel(everything, equipment)
    for unit, candidates in reversed(list(equipment.owners())):
        own = _standard_channels(candidates, unit, knows_steam)
        channels = {f"{unit.name}.{name}" if unit else name: channel for name, channel in own.items()} | channels
        used = {name for channel in own.values() for name in channel.points}
        for point in (candidate.point for candidate in candidates if candidate.point.name in used):
            if not point.equipment.value:
                point.equipment = Guess(unit.name if unit else SITE, "header")
    used = {name for channel in channels.values() for name in channel.points}
    uncounted = {candidate.point.name for candidate in equipment.uncounted}
    for source in sources:
        others = [point for point in source.points if point.name not in used]
        ranked = sorted(
            others, key=lambda it: (it.name not in uncounted, it.kind.kind == "reading", it.series.unit is None)
        )
        kept = {point.name for point in ranked[: OWN_CHANNELS if len(sources) < 20 else 2]}
        kept |= {point.name for point in others if point.is_answered}
        kept -= {point.name for point in others if point.measures.value == NOTHING}
        channels |= {point.name: _own_channel(point) for point in others if point.name in kept}
        source.spare = [point for point in others if point.name not in kept]
        source.points = [point for point in source.points if point.name in used | kept]
        if not source.points:
            raise refusal(f"{others[-1].key}measures", "every column of its files would be left out. Keep one.")
    return channels


def _settle_heat_and_fuel(everything: list[Candidate], equipment: EquipmentDraft) -> None:
    """Settle the roles that depend on what else the files have."""
    if not any(heat.meaning.is_named for heat in of_role(everything, USEFUL, DUMPED, TO_CHILLER)):
        for heat in of_role(everything, RECOVERED):
            heat.meaning = heat.meaning if heat.is_answered else replace(heat.meaning, role=USEFUL)
    has_burner = any(unit.can_have(USEFUL) for unit in [*equipment.units, equipment.lone] if unit)
    has_named_fuel = any(it.meaning.is_named for it in everything if it.role.startswith("generator_fuel"))

    def is_the_plants(candidate: Candidate) -> bool:
        if candidate.is_answered or (candidate.role in FUEL_ENERGIES and candidate.meaning.is_named):
            return True
        if candidate.role.startswith("generator_fuel") and not candidate.meaning.is_named and has_named_fuel:
            return False  # a building's gas meter also sees its boilers
        return has_burner or candidate.role not in (*FUEL_ENERGIES, TO_CHILLER, "cooling_ton_h")

    equipment.site[:] = filter(is_the_plants, equipment.site)


def _own_channel(point: PointDraft) -> ChannelDraft:
    unit = point.series.unit
    hourly = "mean" if point.kind.kind == "reading" else "sum"
    if point.series.is_switch:
        return ChannelDraft(Guess(point.name, "data", "the share of the time that it is on"), [point.name], "1", hourly)
    why = "no standard channel seems to fit" + ("" if unit else ", and the header names no unit")
    return ChannelDraft(Guess(point.name, "default", why), [point.name], unit.symbol if unit else "unknown", hourly)


def _standard_channels(
    candidates: list[Candidate], unit: UnitDraft | None, knows_steam: bool
) -> dict[str, ChannelDraft]:
    channels: dict[str, ChannelDraft] = {}
    for role in (OUTPUT, BOUGHT, LOAD):
        channels |= _energy_and_power(role, candidates)
    if unit and unit.is_battery:
        channels |= _battery_flows(candidates)
    for name, standard in STANDARD.items():
        rivals = of_role(candidates, name, *([TO_CHILLER] if name == USEFUL else []))
        if name in (*channels, CHARGE, DISCHARGE) or not rivals:
            continue
        found = _each_use(rivals) if name in HEATS else _merge_alternatives(best(rivals), candidates)
        if steam := [candidate for candidate in found if candidate.meaning.is_steam]:
            for candidate in steam:
                candidate.point.is_steam = True
            if not knows_steam:  # the other uses alone would pass for all of the heat
                continue
        adds_up = standard.hourly == "sum"
        channels[name] = _sum_of(found if adds_up and name != "runtime_h" else found[:1], [], candidates, adds_up)
    if RECOVERED in channels and DUMPED in channels and not of_role(candidates, USEFUL, TO_CHILLER):
        channels[USEFUL] = ChannelDraft(
            Guess(f"{RECOVERED} - {DUMPED}", "derived", "what is not dumped", doubts=(_OR_ALL_USED,))
        )
    return channels


def _energy_and_power(role: str, candidates: list[Candidate]) -> dict[str, ChannelDraft]:
    rivals, sold = of_role(candidates, role), of_role(candidates, SOLD) if role == BOUGHT else []
    # Beside a grid meter, "Delivered" is something else, whichever of the two is a rate.
    rivals = [it for it in rivals if it.meaning.is_named or role != BOUGHT] or rivals
    drafts = {}
    for is_rate in (False, True):
        plus, minus = (_merge_alternatives(best(some, is_rate), candidates) for some in (rivals, sold))
        if plus:
            minus = [it for it in minus if it.source.interval_minutes == plus[0].source.interval_minutes]
            # Purchases without the exports that another form of the meter has would be too high.
            if minus or not sold or not best(rivals, not is_rate) or not best(sold, not is_rate):
                drafts[is_rate] = _sum_of(plus, minus, candidates)
        elif minus and not rivals and (minus[0].why or minus[0].goes_both_ways):
            drafts[is_rate] = _sum_of([], minus, candidates)
    if not drafts:
        return {}
    # A day's energy tells no peak, and the load's is calculated where it is not metered.
    if any(candidate.source.period for candidate in rivals) or (role == LOAD and True not in drafts):
        return {role: drafts[False]} if False in drafts else {}
    power = role.removesuffix("h")
    return {
        role: drafts.get(False)
        or ChannelDraft(Guess(f"{power} * hours", "derived", "from the power"), is_gross=drafts[True].is_gross),
        power: drafts.get(True) or ChannelDraft(Guess(f"{role} / hours", "derived", "from the energy")),
    }


def _battery_flows(candidates: list[Candidate]) -> dict[str, ChannelDraft]:
    """Two columns give a way each. One gives its own way while it is positive, and the other while it is negative."""
    ways = {way: _each_use(rivals) for way in (CHARGE, DISCHARGE) if (rivals := of_role(candidates, way))}
    drafts = {way: _sum_of(columns, [], candidates, as_amount=True) for way, columns in ways.items()}
    if len(drafts) != 1:
        return drafts
    ((way, signed),) = drafts.items()
    point = ways[way][0].point
    by_header = meaning_of(point.series, point.kind, point.values)
    if by_header and by_header.is_named and by_header.role == way and not (point.values < 0).any():
        return drafts
    text = signed.formula.value
    formulas = {way: text, CHARGE if way == DISCHARGE else DISCHARGE: f"-({text})" if " + " in text else f"-{text}"}
    return {
        name: replace(signed, formula=replace(signed.formula, value=f"max(0, {formulas[name]})"))
        for name in (CHARGE, DISCHARGE)
    }


def _each_use(rivals: list[Candidate]) -> list[Candidate]:
    """Choose a column for each use, such as the pool's heat and the gym's, unless one of them holds all the others."""
    by_use: dict[object, list[Candidate]] = {}
    for candidate in rivals:
        by_use.setdefault((candidate.subject.words, candidate.subject.numbers, candidate.role), []).append(candidate)
    uses = list(by_use.values())
    for whole in uses if uses[1:] else ():
        parts = [use for use in uses if use is not whole]
        names_no_use = whole[0].role != TO_CHILLER and all(
            whole[0].subject.is_wider_than(use[0].subject) for use in parts
        )
        if any(candidate.is_answered for candidate in rivals):
            if names_no_use and not any(candidate.is_answered for candidate in whole):
                return _each_use([candidate for use in parts for candidate in use])
            continue
        hourly, of_parts = hourly_of(whole), added(map(hourly_of, parts))
        is_their_sum = len(parts) > 1 and is_within(0.01, hourly, of_parts)
        if is_their_sum or (names_no_use and (ratio(hourly, of_parts) or 1) > 0.9):
            return best(whole)
    return [candidate for use in uses for candidate in best(use)]


def _merge_alternatives(family: list[Candidate], candidates: list[Candidate]) -> list[Candidate]:
    """Tariffs that take turns become one point, since a sum has no value where one of its terms has none."""
    if len(family) < 2 or len({(candidate.source.name, candidate.family) for candidate in family}) > 1:
        return family
    instants_ms = pl.concat([candidate.point.instants_ms for candidate in family])
    if family[0].point.kind.kind == "counter" or not instants_ms.is_unique().all():
        return family
    for candidate in family[1:]:
        family[0].point.columns += candidate.point.columns
        candidate.source.points = [point for point in candidate.source.points if point is not candidate.point]
        candidates.remove(candidate)
    return family[:1]


def _rival(chosen: list[Candidate], candidates: list[Candidate]) -> Candidate | None:
    """A column that was passed over, though its header fits just as well."""

    def claim(candidate: Candidate) -> tuple[object, ...]:
        return candidate.role, candidate.meaning.is_named, candidate.is_rate, candidate.is_gross, candidate.is_part

    return next((other for other in candidates if other not in chosen and claim(other) == claim(chosen[0])), None)


def _sum_of(
    plus: list[Candidate], minus: list[Candidate], candidates: list[Candidate], as_amount: bool = False
) -> ChannelDraft:
    def scaling(candidate: Candidate) -> str:
        factor, offset = candidate.meaning.factor, candidate.meaning.offset
        text = {1: "", 0.001: " / 1000"}.get(factor, f" * {factor:.7g}")
        text += f" * {STEAM_HEAT} / 1000" if candidate.meaning.is_steam else ""
        text += " * hours" if as_amount and candidate.is_rate else ""
        return text + (f" {'+' if offset > 0 else '-'} {abs(offset):g}" if offset else "")

    def terms(some: list[Candidate], are_taken_off: bool) -> list[str]:
        alike = [(more, [candidate.point.name for candidate in run]) for more, run in groupby(some, scaling)]
        return [
            f"({' + '.join(names)}){more}" if len(names) > 1 and (more or are_taken_off) else " + ".join(names) + more
            for more, names in alike
        ]

    text = " - ".join([" + ".join(terms(plus, False)), *terms(minus, True)]).strip()
    first = (plus or minus)[0]
    doubts = tuple(_doubts(plus or minus, [*plus, *minus], candidates))
    if first.is_answered:
        formula = Guess(text, "derived", AS_ANSWERED, doubts=doubts)
    elif first.is_open:
        formula = Guess(text, "unsettled", _SIGN_UNKNOWN, doubts=doubts)
    elif first.why:
        formula = Guess(text, "data", first.why, doubts=doubts)
    elif first.meaning.is_named:
        formula = Guess(text, "header", "by the header", doubts=doubts)
    else:
        formula = Guess(text, "default", "the header does not say of what", doubts=doubts)
    for candidate in (*plus, *minus):
        candidate.point.assumed_unit = candidate.meaning.assumed_unit
        if not candidate.point.measures.is_answered:
            role = None if candidate.is_open else candidate.role
            candidate.point.measures = Guess(role, formula.basis, formula.why, doubts=doubts)
    draft = ChannelDraft(formula, [candidate.point.name for candidate in (*plus, *minus)], is_gross=first.is_gross)
    if period := first.source.period:
        # Each term by itself, since a net amount may be as large as either.
        terms_alone = pl.concat([*(it.hourly for it in plus), *(-it.hourly for it in minus)])
        draft.period_means = terms_alone.drop_nulls() * max(len(plus), 1) / _PERIOD_HOURS[period]
    return draft


def _doubts(plus: list[Candidate], used: list[Candidate], candidates: list[Candidate]) -> Iterator[DraftDoubt]:
    """Say what could be wrong with a channel that adds the points in `plus`, of all that it has `used`."""
    first, unit = plus[0], plus[0].point.series.unit
    for key in (first.role, unit.symbol if unit else None):
        if key in _CAVEATS:
            yield _CAVEATS[key]
    yield from first.doubts
    if not (first.meaning.is_named or first.why) and first.role in _OR_ELSE:
        yield _OR_ELSE[first.role]
    if len(plus) > 1 and not first.end:
        message = f"{len(plus)} columns are added, which is wrong if one includes another"
        yield DraftDoubt(code="columns-added", message=message)
    elif first.is_phase:
        yield DraftDoubt(code="other-column", message="it may be only one of three phases")
    if not first.is_answered and (rival := _rival(plus, candidates)):
        message = f"{quoted(rival.point.series.label)} could be it instead, or as well"
        yield DraftDoubt(code="other-column", message=message)
    yield from next(filter(None, (candidate.point.scale.doubts for candidate in used)), ())
    if first.role == OUTPUT and first.hourly.sum() < 0:
        yield _NEGATIVE
    assumed_units = {candidate.meaning.assumed_unit for candidate in used if not candidate.point.series.is_switch}
    for symbol in sorted(filter(None, assumed_units)):
        yield DraftDoubt(code="no-unit", message=f"NO UNIT is given, and {symbol} is assumed")
