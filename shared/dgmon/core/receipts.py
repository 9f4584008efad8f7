"""What the sender of a file is told about it."""

from typing import Literal

from dgmon.core.models import Model

Status = Literal["pending", "processed", "empty", "rejected", "withdrawn"]
Levels = dict[str, dict[str, int]]
"""For each channel, its hours at each level."""

LINES_SHOWN = 10
PROBLEMS_SHOWN = 100


class Problem(Model):
    kind: str
    """A fixed word for programs, such as `missing-column`."""
    message: str
    file: str | None = None
    """The file inside an archive, or the sheet of a workbook."""
    count: int | None = None
    """The rows or values that it concerns."""
    lines: list[int] = []
    """The first few of their lines."""


class Understanding(Model):
    """How one table was read."""

    file: str
    source: str
    encoding: str
    separator: str | None = None
    decimal: str = "."
    header_line: int | None = None
    first_data_line: int | None = None
    stamps: str | None = None
    clock: str | None = None
    newest_first: bool = False
    rows_read: int = 0
    rows_set_aside: int = 0


class Receipt(Model):
    filename: str
    status: Status
    upload_id: str | None = None
    received_at: str | None = None
    size_bytes: int | None = None
    first_record: str | None = None
    last_record: str | None = None
    rows_read: int = 0
    rows_set_aside: int = 0
    understood: list[Understanding] = []
    """One entry for each table in the file, up to a hundred."""
    problems: list[Problem] = []
    hours_by_level: Levels = {}
    """For each channel, how many of the hours that the file spans were at each level once it had been processed."""


def rejection(filename: str, cause: str) -> Receipt:
    return Receipt(filename=filename, status="rejected", problems=[Problem(kind="unreadable", message=cause)])


def add_levels(levels: Levels, more: Levels) -> None:
    for channel, hours in more.items():
        levels[channel] = {level: levels.get(channel, {}).get(level, 0) + count for level, count in hours.items()}


def capped(problems: list[Problem]) -> list[Problem]:
    if len(problems) <= PROBLEMS_SHOWN:
        return problems
    # One of each kind goes first, so that a flood of one kind cannot hide another.
    firsts = {problem.kind: id(problem) for problem in reversed(problems)}
    ranked = sorted(problems, key=lambda problem: firsts[problem.kind] != id(problem))
    hidden = len(problems) - PROBLEMS_SHOWN + 1
    return [*ranked[: PROBLEMS_SHOWN - 1], Problem(kind="more", message=f"{hidden:,} more problems", count=hidden)]
