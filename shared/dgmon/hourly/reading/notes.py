"""Collects what a receipt says about one table while it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from dgmon.core.errors import counted
from dgmon.core.receipts import LINES_SHOWN, Problem


@dataclass(frozen=True)
class ShortDates:
    """The days of a table whose dates, such as 24/07/13, could have the year first."""

    as_read: frozenset[date]
    year_first: frozenset[date]
    example: str
    pattern: str
    setting: str


@dataclass
class Clues:
    """What a table is compared in with the files that are given with it."""

    short_dates: ShortDates | None = None
    units: dict[str, str] = field(default_factory=dict)
    """By the setting of each point that has no `unit`, the one that the table gives it."""


@dataclass
class Notes:
    problems: list[Problem] = field(default_factory=list)
    rows_set_aside: int = 0
    absent_points: dict[str, str] = field(default_factory=dict)
    """What to say of each point whose column is missing, should the file's dates call for that column."""
    clues: Clues = field(default_factory=Clues)

    def warn(self, kind: str, message: str, lines: Sequence[int] | pl.Series = ()) -> None:
        shown = [int(line) for line in lines[:LINES_SHOWN]]
        self.problems.append(Problem(kind=kind, message=message, count=len(lines) or None, lines=shown))

    def set_aside(self, kind: str, why: str, lines: Sequence[int] | pl.Series) -> None:
        if len(lines):
            self.rows_set_aside += len(lines)
            self.warn(kind, f"{counted(len(lines), 'row')} set aside: {why}", lines)
