"""A setting that changes on dates."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Schedule(Generic[T]):
    values: tuple[T, ...]
    since_ms: tuple[int, ...] = ()
    """When each value but the first takes over."""

    @classmethod
    def of(cls, first: T, changes: Iterable[tuple[int, T | None]]) -> "Schedule[T]":
        given = [(since_ms, value) for since_ms, value in changes if value is not None]
        return cls((first, *(value for _, value in given)), tuple(since_ms for since_ms, _ in given))

    def at(self, instant_ms: int) -> T:
        return self.values[bisect_right(self.since_ms, instant_ms)]

    def between(self, start_ms: int, end_ms: int) -> tuple[T, ...]:
        """Gives the values that hold at some time from the start up to the end."""
        return self.values[bisect_right(self.since_ms, start_ms) : bisect_right(self.since_ms, end_ms - 1) + 1]
