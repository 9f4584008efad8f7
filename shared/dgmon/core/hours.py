"""Hourly data as plain Python, for the code that must not import polars."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from dgmon.core.timezones import HOUR_MS

#: The column that marks a table of simulated hours. Only a synthetic site takes a file that has it.
SIMULATED = "dgmon_simulated"


class Value(NamedTuple):
    value: float | None
    level: int
    intervals: int
    corrected: bool


NO_VALUE = Value(None, 0, 0, False)


class Heartbeat(NamedTuple):
    """Signs of life from one source in one hour that holds a record."""

    last_ms: int
    """The start of the last interval with a record."""
    has_values: bool
    steady: list[float | None] | None
    """Each point's value, if none of them moved within the hour."""
    active: bool
    """Whether any of the source's channels is away from zero."""
    stale: dict[str, bool]
    """The stale checks that fired all hour, and whether a channel that they flag is away from zero."""


@dataclass(frozen=True)
class Hour:
    start_ms: int
    values: dict[str, Value]

    def __getitem__(self, channel: str) -> Value:
        return self.values.get(channel, NO_VALUE)


@dataclass(frozen=True)
class Day:
    """The hours of one day in the site's standard time."""

    day: date
    start_ms: int
    first_ms: int
    last_ms: int
    """The first and last hour that hold a record or a value."""
    channels: dict[str, list[Value]]
    heartbeats: dict[str, list[Heartbeat | None]] = field(default_factory=dict)

    def hours(self) -> Iterator[Hour]:
        for number, values in enumerate(zip(*self.channels.values(), strict=True)):
            yield Hour(self.start_ms + number * HOUR_MS, dict(zip(self.channels, values, strict=True)))
