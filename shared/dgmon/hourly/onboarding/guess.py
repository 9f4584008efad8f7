"""A setting, with the words that a draft puts beside it."""

from dataclasses import dataclass
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Guess(Generic[_Value]):
    value: _Value
    why: str
    is_sure: bool = False
    """The user gave it, or the files leave no doubt."""


@dataclass(frozen=True)
class Guessed:
    """A setting of a draft that its user should check."""

    key: str
    """Such as sources.logger.time.marks."""
    value: object
    """None where it is left for the user to fill in."""
    why: str


@dataclass(frozen=True)
class Given:
    """What the user said beforehand."""

    site_id: str | None = None
    timezone: str | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    time_format: str | None = None
