"""What a draft decided, as questions that a form can put to its user."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Literal

from pydantic import JsonValue

from dgmon.core.models import Model
from dgmon.hourly.onboarding import meanings
from dgmon.hourly.onboarding.channels import ChannelDraft
from dgmon.hourly.onboarding.guesses import AS_ANSWERED, Basis, DraftDoubt, Guess
from dgmon.hourly.onboarding.kinds import KINDS
from dgmon.hourly.onboarding.points import PointDraft
from dgmon.hourly.onboarding.sources import SourceDraft
from dgmon.hourly.site.sources import INTERVALS_MINUTES

_CHOICES: dict[str, Sequence[Any]] = {
    "interval_minutes": INTERVALS_MINUTES,
    "decimal": (".", ","),
    "clock": ("local", "standard", "utc"),
    "marks": ("start", "end"),
    "day_first": (True, False),
}
_UNIT_REASONS = {"answer": AS_ANSWERED, "data": "the rows say so", "header": "the header says so"}
_ONLY_ASSUMED = DraftDoubt(code="unit-assumed", message="it is only assumed")
_SAMPLED = 4
_RATES = "kW W MW cf/h cf/min m3/h Nm3/h MBtu/h Btu/h MMBtu/h gal/h gal/min °F °C m/s mph W/m² %"
_AMOUNTS = "kWh Wh MWh cf ccf Mcf m3 Nm3 MBtu MMBtu therms gal L h"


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
    channels: Mapping[str, ChannelDraft],
    answerable: Collection[str],
) -> list[DraftQuestion]:
    """List the guesses, and the settings that take an answer although the files leave no doubt."""

    def question(key: str, guess: Guess[Any], choices: Sequence[Any], column: str | None = None) -> DraftQuestion:
        return DraftQuestion(
            key=key,
            column=column,
            value=list(guess.value) if isinstance(guess.value, tuple) else guess.value,
            state=_state(guess),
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
            questions += [question(point.key + name, *guess, point.series.label) for name, guess in _of_point(point)]
            questions[-1].sample = _sample(point)
    for name, channel in channels.items():
        questions += of_settings(f"channels.{name}.", {"value": channel.formula, "range": channel.range})
    return questions


def _sample(point: PointDraft) -> list[float]:
    """From the middle of those that are not zero, since a solar plant's first are all night."""
    lit = (point.values != 0).arg_true()
    start = min(lit[len(lit) // 2] if len(lit) else 0, max(len(point.values) - _SAMPLED, 0))
    return point.values.slice(start, _SAMPLED).to_list()


def _state(guess: Guess[Any]) -> Literal["open", "guess", "sure", "answered"]:
    if guess.is_sure:
        return "answered" if guess.is_answered else "sure"
    return "open" if guess.is_open else "guess"


def _of_point(point: PointDraft) -> Iterator[tuple[str, tuple[Guess[Any], Sequence[str]]]]:
    series, kind = point.series, point.kind
    yield "kind", (kind.as_guess(kind.name), list(KINDS))
    usual = _RATES.split(), _AMOUNTS.split()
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
    yield "measures", (point.measures, meanings.roles_for(series, kind))
