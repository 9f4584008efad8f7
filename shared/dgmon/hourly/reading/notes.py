"""Collects what a receipt says about one table while it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from dgmon.core.errors import counted
from dgmon.core.receipts import LINES_SHOWN, Problem


@dataclass
class Notes:
    problems: list[Problem] = field(default_factory=list)
    rows_set_aside: int = 0
    absent_points: dict[str, str] = field(default_factory=dict)
    """What to say of each point whose column is missing, should the file's dates call for that column."""

    def warn(self, kind: str, message: str, lines: Sequence[int] | pl.Series = ()) -> None:
        shown = [int(line) for line in lines[:LINES_SHOWN]]
        self.problems.append(Problem(kind=kind, message=message, count=len(lines) or None, lines=shown))

    def set_aside(self, kind: str, why: str, lines: Sequence[int] | pl.Series) -> None:
        if len(lines):
            self.rows_set_aside += len(lines)
            self.warn(kind, f"{counted(len(lines), 'row')} set aside: {why}", lines)
