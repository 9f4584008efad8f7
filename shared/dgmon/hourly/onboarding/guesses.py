"""What a draft is made of: guesses, each with its reason, and the user's answers, which replace them."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, Field, JsonValue, TypeAdapter, ValidationError

from dgmon.core import units
from dgmon.core.errors import Fault, InvalidInputError, nearest, printable, quoted
from dgmon.core.models import Model
from dgmon.core.unit_systems import BY_METRIC_NAME
from dgmon.core.units import Unit
from dgmon.hourly.site.about import About, PrimeMover
from dgmon.hourly.site.fields import Number, Section, SectionWithUnits
from dgmon.hourly.site.loading import fault_of
from dgmon.hourly.site.model import Channel, Fuel, Site
from dgmon.hourly.site.model import Unit as Equipment
from dgmon.hourly.site.sources import Point, Source, Time

_Value = TypeVar("_Value")
AS_ANSWERED = "as answered"
#: What a guess rests on. An `option` was given beforehand, and a `derived` value follows from other settings.
Basis = Literal["answer", "option", "header", "data", "file-name", "derived", "default", "unsettled"]


class DraftDoubt(Model):
    """What else could be true of a guess."""

    code: Literal[
        "other-zone", "other-clock", "other-marks", "other-kind", "other-channel", "other-column", "columns-added",
        "no-unit", "unit-assumed", "unit-convention", "heating-value", "factor-not-applied", "negative-output",
        "range-from-data", "other-technology",
    ]  # fmt: skip
    message: str
    edit: str | None = None
    """What to write in the site file if the message holds. An answer to the question does the same."""

    def __str__(self) -> str:
        return f"{self.message}, {self.edit}" if self.edit else self.message


@dataclass(frozen=True)
class Guess(Generic[_Value]):
    """A setting's value and what it rests on. `why` is for people: no code reads it."""

    value: _Value
    basis: Basis
    why: str = ""
    is_sure: bool = False
    """The user gave it, or the files leave no doubt."""
    doubts: tuple[DraftDoubt, ...] = ()

    @property
    def is_answered(self) -> bool:
        return self.basis == "answer"

    @property
    def is_open(self) -> bool:
        """Nothing settles it, so it is left for the user to fill in."""
        return self.basis == "unsettled"


def answered(value: _Value) -> Guess[_Value]:
    """Return the user's answer, in the place of a guess."""
    return Guess(value, "answer", AS_ANSWERED, is_sure=True)


@dataclass(frozen=True)
class Given:
    """What the user said beforehand."""

    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    time_format: str | None = None
    answers: Mapping[str, JsonValue] = field(default_factory=dict)
    """By the key of a question."""


class Steam(Section):
    steam_btu_per_lb: Annotated[Number, Field(ge=500, le=1600)] | None = None


#: Each heating value's keys: at a US site, at a metric one, and there beside a meter of normal cubic metres.
HEATING_VALUES = (
    ("lhv", "lhv_kwh_per_m3", "lhv_kwh_per_nm3"),
    ("hhv", "hhv_kwh_per_m3", "hhv_kwh_per_nm3"),
    ("lhv_gal", "lhv_kwh_per_l", "lhv_kwh_per_l"),
)
_TIME = {"column": 1, "clock": "utc", "marks": "end"}
_SOURCE = {"interval_minutes": 1, "time": _TIME, "points": {"p": {"column": 2}}}
_CHANNEL = {"value": "p"}
_OF_A_CHANNEL_OR_UNIT = re.compile(
    r"(equipment\.\w+\.)?channels\.\w+\.range|equipment\.\w+\.(technology|rated_kw|capacity_kwh)"
)
_NUMBER: TypeAdapter[float | None] = TypeAdapter(float | None)
#: Each part of a site file: a valid one to try an answer in, and the keys that take answers.
_PARTS: dict[type[BaseModel], tuple[dict[str, Any], tuple[str, ...]]] = {
    Site: (
        {"id": "a", "name": "a", "timezone": "UTC", "sources": {"s": _SOURCE}, "channels": {"c": _CHANNEL}},
        ("id", "name", "timezone", "private", "metering", "unit_system", "currency"),
    ),
    Source: (_SOURCE, ("interval_minutes", "decimal", "missing", "hold_minutes")),
    Time: (_TIME, ("clock", "marks", "day_first", "read_at", "format")),
    Point: ({"column": 1}, ("scale",)),
    Equipment: ({"technology": "battery"}, ("rated_kw", "capacity_kwh")),
    Steam: ({}, ("steam_btu_per_lb",)),
    Channel: (_CHANNEL, ("range",)),
    About: ({}, ("city", "state", "programme", "rated_kw")),
    PrimeMover: ({}, ("technology",)),
    Fuel: ({}, tuple(key for forms in HEATING_VALUES for key in dict.fromkeys(forms))),
}


def refusal(key: str, message: str) -> InvalidInputError:
    """Return the error for an answer that cannot be taken."""
    return InvalidInputError([Fault(printable(key[:200]), message)])


def check_together(part: type[BaseModel], settings: dict[str, Any]) -> None:
    """Refuse answers that are each valid, but do not fit each other."""
    try:
        part.model_validate(_PARTS[part][0] | settings)
    except ValidationError as error:
        raise InvalidInputError([fault_of(error.errors()[0])]) from None


class Answers:
    def __init__(self, by_key: Mapping[str, JsonValue]) -> None:
        self._by_key = by_key
        self.asked: set[str] = set()
        """The keys that the draft has looked for."""

    def _has(self, key: str) -> bool:
        self.asked.add(key)
        return key in self._by_key

    def settings(self, at: str, part: type[BaseModel]) -> dict[str, Guess[Any]]:
        """Return the answers for one part of the site file, whose keys begin with `at`."""
        valid, names = _PARTS[part]
        found = {}
        for name in (name for name in names if self._has(at + name)):
            try:
                tried = part.model_validate(valid | {name: self._by_key[at + name]})
            except ValidationError as error:
                raise InvalidInputError([replace(fault_of(error.errors()[0]), field=printable(at + name))]) from None
            is_metric_key = isinstance(tried, SectionWithUnits) and name in tried.metric_keys()  # which loading empties
            found[name] = answered(
                _NUMBER.validate_python(self._by_key[at + name]) if is_metric_key else getattr(tried, name)
            )
        return found

    def choice(self, key: str, choices: Collection[str]) -> str | None:
        """Return an answer that must be one of these words."""
        if not self._has(key):
            return None
        if isinstance(word := self._by_key[key], str) and word in choices:
            return word
        hint = nearest(BY_METRIC_NAME.get(str(word), word), choices) or f" Use {', '.join(choices)}"
        raise refusal(key, f"{quoted(word)} is not a choice.{hint}")

    def name(self, key: str) -> str | None:
        """Return an answer that must be fit to name a unit."""
        if not self._has(key):
            return None
        if isinstance(text := self._by_key[key], str) and re.fullmatch(r"[a-z][a-z0-9_]{0,39}", text):
            return text
        raise refusal(key, f"{quoted(text)} cannot be a unit's name. Use one such as engine_2.")

    def unit(self, key: str) -> Unit | None:
        """Return an answer that must be a unit."""
        if not self._has(key):
            return None
        if isinstance(text := self._by_key[key], str) and (unit := units.named(text)):
            return unit
        raise refusal(key, f"no unit {quoted(text)}. Use one such as kWh, W, cf/h, Nm3 or MBtu.")

    def unused(self) -> list[str]:
        """List the answers for channels and units that the draft no longer has. Any other unknown key is an error."""
        keys = [key for key in self._by_key if key not in self.asked]
        for key in keys:
            if not _OF_A_CHANNEL_OR_UNIT.fullmatch(key):
                raise refusal(key, f"the draft has no such question.{nearest(key, sorted(self.asked), 0.7)}")
        return keys
