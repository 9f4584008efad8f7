"""Tables in which each point has a column of timestamps beside it."""

import re
from collections.abc import Collection

import polars as pl

from dgmon.hourly.reading.lines import is_number, named_width
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.reading.points import is_state
from dgmon.hourly.reading.timestamp_formats import could_be_stamp

_OTHER_TIMES = re.compile(r"(?i)(?<![a-z])(start|end|from|to|begin|von|bis|utc|gmt|local|max|min|peak|tm[xn])")


def trail(sets: list[list[int]], header: list[str], rows: list[list[str]], places: Collection[int]) -> bool:
    """Tell whether stamps follow their values: nothing but a status or a unit then stands after the last."""
    if len(sets) == 1 or not min(sets[0]) or max(places, default=0) > max(sets[-1]):
        return False
    after = [[row[at] for row in rows if at < len(row)] for at in range(max(sets[-1]) + 1, named_width(header))]
    are_words = all(
        any(map(str.strip, cells)) and not any(re.search(r"\d", cell) or is_state(cell) for cell in cells)
        for cells in after
    )
    return are_words or min(places, default=min(sets[0])) < min(sets[0])


def with_their_values(
    table: pl.DataFrame, sets: list[list[int]], places: set[int], stamps_trail: bool
) -> list[tuple[list[int], set[int]]]:
    """Give each column of values to the stamps on its left, or on its right where they trail."""
    pairs = (pair for columns in sets[1:] for pair in zip(sets[0], columns, strict=True))
    if all(table[str(first)].equals(table[str(other)]) for first, other in pairs):
        return [(sets[0], places)]
    before = {place: sum(min(columns) < place for columns in sets) for place in places}
    owners = {place: min(max(count - (not stamps_trail), 0), len(sets) - 1) for place, count in before.items()}
    return [(sets[number], {at for at in places if owners[at] == number}) for number in sorted(set(owners.values()))]


def unread(sets: list[list[int]], header: list[str], rows: list[list[str]], places: Collection[int]) -> dict[int, int]:
    """Find the columns of values that stand just after stamps of another header, as the time's own values do."""
    if len(sets) > 1 or len(sets[0]) > 1 or not rows:
        return {}
    row, ((time,),) = rows[0], sets

    def has_own(place: int) -> bool:
        cell, name = row[place - 1], "".join(header[place - 1 : place])
        return ":" in cell and could_be_stamp(cell) and not _OTHER_TIMES.search(name)

    if not any(map(is_number, row[time + 1 : time + 2])):
        return {}
    return {place: place - 1 for place in places if 0 < place < len(row) and place - 1 != time and has_own(place)}


def warn_of_unread(label: str, stamps_at: int, lines: pl.Series, notes: Notes) -> None:
    if len(lines):
        message = (
            f"{label} is taken at the stamps of the time's column, but those beside it in column {stamps_at + 1} "
            "differ. If they are its own, give both columns of stamps the same header."
        )
        notes.warn("other-stamps", message, lines)
