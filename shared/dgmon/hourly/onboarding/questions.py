"""What a draft decided, as questions that a form can put to its user."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Literal

from pydantic import JsonValue

from dgmon.core import units
from dgmon.core.catalogue import CHARGE, DISCHARGE, STANDARD
from dgmon.core.models import Model
from dgmon.hourly.onboarding import meanings
from dgmon.hourly.onboarding.channels import ChannelDraft, key_of
from dgmon.hourly.onboarding.equipment import GENERATORS, SITE, EquipmentDraft
from dgmon.hourly.onboarding.guesses import AS_ANSWERED, Basis, DraftDoubt, Guess
from dgmon.hourly.onboarding.kinds import KINDS
from dgmon.hourly.onboarding.points import PointDraft, free_name
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.site.sources import INTERVALS_MINUTES

_CHOICES: dict[str, Sequence[Any]] = {
    "interval_minutes": INTERVALS_MINUTES,
    "decimal": (".", ","),
    "clock": ("local", "standard", "utc"),
    "marks": ("start", "end"),
    "day_first": (True, False),
    "technology": GENERATORS,
}
_SIZES = {
    "rated_kw": Guess(None, "default", "the capacity factor and the ranges need it"),
    "capacity_kwh": Guess(None, "default", "the count of cycles needs it"),
}
_UNIT_REASONS = {"answer": AS_ANSWERED, "data": "the rows say so", "header": "the header says so"}
_ONLY_ASSUMED = DraftDoubt(code="unit-assumed", message="it is only assumed")
_CAN_WAIT = (".scale", ".rated_kw", ".capacity_kwh")
_SAMPLED = 4
_RATES = (
    "kW W MW cf/h cf/min m3/h Nm3/h MBtu/h Btu/h MMBtu/h gal/h gal/min L/h tons lb/h °F °C m/s mph W/m² psig mbar %"
)
_AMOUNTS = "kWh Wh MWh cf ccf Mcf m3 Nm3 MBtu MMBtu therms Gcal ton-h lb gal L h"


class DraftQuestion(Model):
    """Something that a draft had to decide."""

    key: str
    """Such as `sources.logger.time.marks`. An answer goes by it."""
    column: str | None = None
    """For a point, its header."""
    sample: list[float] = []
    """For what a point measures, a few of its values in a row, to know it by."""
    value: JsonValue
    state: Literal["open", "guess", "sure", "answered", "optional"]
    """An `open` one has no value yet, and files may be rejected until it is answered. An `optional` one can wait."""
    code: Basis
    """What the value rests on. An `option` was given beforehand, and a `derived` value follows from other settings."""
    why: str
    doubt: str | None
    """What else could be true: `doubts` as one sentence."""
    doubts: list[DraftDoubt]
    alternatives: list[JsonValue]
    """The usual other answers. Empty where the answer is free text or a number."""
    answerable: bool
    """If not, it is changed in the site file's text."""


def questions_of(
    top: Mapping[str, Guess[Any]],
    sources: Sequence[SourceDraft],
    equipment: EquipmentDraft,
    channels: Mapping[str, ChannelDraft],
    answerable: Collection[str],
    is_metric: bool,
) -> list[DraftQuestion]:
    """List the guesses, and the settings that take an answer although the files leave no doubt."""

    def question(key: str, guess: Guess[Any], choices: Sequence[Any], column: str | None = None) -> DraftQuestion:
        return DraftQuestion(
            key=key,
            column=column,
            value=list(guess.value) if isinstance(guess.value, tuple) else guess.value,
            state="optional"
            if key.endswith(_CAN_WAIT) and guess.value is None and not guess.doubts
            else state_of(guess),
            code=guess.basis,
            why=guess.why,
            doubt="; ".join(map(str, guess.doubts)) or None,
            doubts=list(guess.doubts),
            alternatives=[choice for choice in choices if choice != guess.value],
            answerable=key in answerable,
        )

    def of_settings(at: str, settings: Mapping[str, Guess[Any]]) -> Iterator[DraftQuestion]:
        for name, guess in settings.items():
            if not guess.is_sure or at + name in answerable:
                yield question(at + name, guess, _CHOICES.get(name, ()))

    questions = list(of_settings("", top))
    for source in sources:
        questions += [*of_settings(source.key, source.settings), *of_settings(f"{source.key}time.", source.time)]
        for point in source.points:
            own = _of_point(point, equipment, is_metric)
            questions += [question(point.key + name, *guess, point.series.title) for name, guess in own]
            questions[-1].sample = _sample(point)
    for unit in equipment.units:
        sizes = {key: unit.settings.get(key, _SIZES[key]) for key in _SIZES if key == "rated_kw" or unit.is_battery}
        questions += of_settings(f"equipment.{unit.name}.", unit.settings | sizes)
    for name, channel in channels.items():
        # A formula that is open waits for the answer about its point.
        formula = {} if channel.formula.is_open else {"value": channel.formula}
        questions += of_settings(f"{key_of(name)}.", formula | {"range": channel.range})
    return questions


def _sample(point: PointDraft) -> list[float]:
    """From the middle of those that are not zero, since a solar plant's first are all night."""
    lit = (point.values != 0).arg_true()
    start = min(lit[len(lit) // 2] if len(lit) else 0, max(len(point.values) - _SAMPLED, 0))
    return point.values.slice(start, _SAMPLED).to_list()


def state_of(guess: Guess[Any]) -> Literal["open", "guess", "sure", "answered"]:
    if guess.is_sure:
        return "answered" if guess.is_answered else "sure"
    return "open" if guess.is_open else "guess"


def _is_us(symbol: str) -> bool:
    return symbol == "tons" or bool((unit := units.named(symbol)) and unit.is_us)


def _of_point(
    point: PointDraft, equipment: EquipmentDraft, is_metric: bool
) -> Iterator[tuple[str, tuple[Guess[Any], Sequence[str]]]]:
    series, kind = point.series, point.kind
    yield "kind", (kind.as_guess(kind.name), list(KINDS))
    usual = [sorted(symbols.split(), key=lambda it: is_metric and _is_us(it)) for symbols in (_RATES, _AMOUNTS)]
    if series.unit:
        is_sure = series.unit_basis == "answer" or "unit" in series.settings
        yield (
            "unit",
            (
                Guess(series.unit.symbol, series.unit_basis, _UNIT_REASONS[series.unit_basis], is_sure),
                usual[kind.kind != "reading"],
            ),
        )
    elif not series.is_switch:
        doubts = (_ONLY_ASSUMED,) if point.assumed_unit else ()
        yield (
            "unit",
            (Guess(point.assumed_unit, "default", "the file names none", doubts=doubts), [*usual[0], *usual[1]]),
        )
    if not series.is_switch:
        yield "scale", (point.scale, ())
    role = STANDARD.get(CHARGE if point.measures.is_open else str(point.measures.value))
    if equipment.units and point.equipment.value and role and role.of not in ("site", None):
        names = [unit.name for unit in equipment.units if unit.can_have(point.measures.value or CHARGE)]
        new = free_name("new unit", {unit.name for unit in equipment.units})
        yield "equipment", (point.equipment, [*names, new] if role.of == "battery" else [*names, SITE, new])
    ways = [DISCHARGE, CHARGE, meanings.OTHER, meanings.NOTHING]
    yield "measures", (point.measures, ways if point.measures.is_open else meanings.roles_for(series, kind))
