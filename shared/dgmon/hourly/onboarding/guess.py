"""A setting, with the words that a draft puts beside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

from pydantic import JsonValue

from dgmon.core.models import Model

_Value = TypeVar("_Value")
ANSWERED = "as answered"


@dataclass(frozen=True)
class Guess(Generic[_Value]):
    value: _Value
    why: str
    is_sure: bool = False
    """The user gave it, or the files leave no doubt."""
    doubt: str = ""
    """What else could be true, and what to do then."""
    is_open: bool = False
    """Nothing settles it, so it is left for the user to fill in."""

    @property
    def remark(self) -> str:
        return "; ".join(filter(None, (self.why, self.doubt)))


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
    why: str
    doubt: str | None
    """What else could be true."""
    alternatives: list[JsonValue]
    """The usual other answers. Empty where the answer is free text or a number."""
    answerable: bool
    """If not, it is changed in the site file's text."""


@dataclass(frozen=True)
class Given:
    """What the user said beforehand."""

    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    time_format: str | None = None
    answers: Mapping[str, JsonValue] = field(default_factory=dict)
    """By the key of a question."""
