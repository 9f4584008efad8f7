"""Collects what a receipt says about one table while it is read."""

from collections.abc import Callable, Sequence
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
    headings: dict[str, set[str]] = field(default_factory=dict)
    """Likewise, those that stand above its columns."""
    multipliers: dict[str, set[str]] = field(default_factory=dict)
    """By point, what a column of multipliers or prefixes holds beside its values."""
    timestamps_need_whole_file: bool = False
    """How its timestamps were read was inferred from the rows, so another file must not be read along with it."""


@dataclass(frozen=True)
class RowProblem:
    """A problem with all of its rows, from which each file of a batch takes its share."""

    kind: str
    describe: Callable[[int, str], str]
    """Words it, for a count of rows and the first of their cells."""
    lines: Sequence[int] | pl.Series
    cells: Sequence[str | None] | pl.Series = ()
    sets_aside: bool = False


@dataclass
class Notes:
    problems: list[Problem] = field(default_factory=list)
    row_problems: list[RowProblem] = field(default_factory=list)
    """Those of `problems` that came through `report`."""
    rows_set_aside: int = 0
    absent_points: dict[str, str] = field(default_factory=dict)
    """What to say of each point whose column is missing, should the file's dates call for that column."""
    clues: Clues = field(default_factory=Clues)
    stated_units: dict[str, str] = field(default_factory=dict)
    """By point, for the receipt."""

    def warn(self, kind: str, message: str, lines: Sequence[int] | pl.Series = ()) -> None:
        shown = list(dict.fromkeys(map(int, lines[:LINES_SHOWN])))  # a day's row holds many records
        self.problems.append(Problem(kind=kind, message=message, count=len(lines) or None, lines=shown))

    def set_aside(self, kind: str, why: str, lines: Sequence[int] | pl.Series) -> None:
        self.report(RowProblem(kind, lambda count, _: set_aside_for(why, count), lines, sets_aside=True))

    def report(self, problem: RowProblem) -> None:
        if count := len(problem.lines):
            self.rows_set_aside += count * problem.sets_aside
            self.row_problems.append(problem)
            example = next((cell for cell in problem.cells if cell is not None), "")
            self.warn(problem.kind, problem.describe(count, example), problem.lines)


def set_aside_for(why: str, count: int) -> str:
    return f"{counted(count, 'row')} set aside: {why}"
