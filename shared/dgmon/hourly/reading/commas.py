"""Numbers that a comma without quotes has split in two, where the count of cells alone does not show it."""

import math
import re
from bisect import bisect

from dgmon.core.errors import UnreadableFileError, quoted
from dgmon.hourly.reading.lines import is_number
from dgmon.hourly.reading.notes import Notes

_THOUSANDS = re.compile(r"(?:^|(?<=,))-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?(?=,|$)")
_DECIMALS = re.compile(r"(?:^|(?<=,))-?\d+,\d+(?=,|$)")
_REMARKS = re.compile(r"(?i)\b(notes?|notas?|comment|remar[kq]|bemerkung|kommentar|opmerking|message|spare|unused)")
_CODES = re.compile(r"(?i)\b(status|flags?|quality|alarms?|events?|errors?)\W*$")
_MOST_SPLITS = 8
_ROWS_COMPARED = 8
_CLEARLY = 0.25  # in `_unlikeness`, how much better one reading must fit than the other
_FEWEST_ROWS = 3


def split_rows(lines: list[bytes], commas: list[bytes], named: int | None) -> tuple[int, list[int]] | None:
    """Return the true number of cells and the places of the rows that have more, if numbers were split in those.

    Rows of two widths have other causes too: a cut, or blanks left off at the end. So rows that stand near each other
    are compared, once cell by cell and once with the numbers put together again. `commas` has each line's
    commas, and `named` is the header's width.
    """
    widths = [len(own) + 1 if line != own else 0 for line, own in zip(lines, commas, strict=True)]
    present = sorted(set(widths) - {0, 1})
    for width in [width for width in present[:-1] if present[-1] - width <= _MOST_SPLITS][:_MOST_SPLITS]:
        is_whole = width >= named if named else widths.count(width) > 1
        if named and not is_whole and widths.count(width) < 2:
            continue
        narrow = [place for place, own in enumerate(widths) if own == width]
        wide = [place for place, own in enumerate(widths) if own > width]
        for number in (_THOUSANDS, _DECIMALS) if is_whole else (_THOUSANDS,):
            tried = wide[:: len(wide) // 50 + 1]
            if sum(bool(number.search(lines[place].decode())) for place in tried) < 0.9 * len(tried):
                continue
            gains = [
                _gain(lines[cell].decode().split(","), lines[other].decode().split(","), number)
                for cell, other in _neighbours(narrow, wide)
            ]
            if sum(gain > _CLEARLY for gain in gains) >= 0.75 * len(gains):
                return width, wide
    return None


def _neighbours(narrow: list[int], wide: list[int]) -> list[tuple[int, int]]:
    few, many = sorted([narrow, wide], key=len)
    pairs = [
        (place, other) if few is narrow else (other, place)
        for place in few[:: len(few) // _ROWS_COMPARED + 1]
        for other in many[max(bisect(many, place) - 1, 0) : bisect(many, place) + 1]
    ]
    return sorted(pairs, key=lambda pair: abs(pair[0] - pair[1]))[:_ROWS_COMPARED]


def _gain(narrow: list[str], wide: list[str], number: re.Pattern[str]) -> float:
    """How much more like the narrow row the wide one is, once the likeliest of its cells are joined."""
    # For each count of joins so far, the least unlikeness up to this cell.
    best = {0: 0.0}
    for place, cell in enumerate(narrow):
        reached: dict[int, float] = {}
        for joins, cost in best.items():
            for more in range(min(len(wide) - len(narrow) - joins, 3) + 1):
                text = ",".join(wide[place + joins : place + joins + more + 1])
                if not more or number.fullmatch(text):
                    own = cost + _unlikeness(cell, text.replace(",", "" if number is _THOUSANDS else "."))
                    reached[joins + more] = min(own, reached.get(joins + more, math.inf))
        best = reached
    # Left over at the end, a value counts against a reading. A separator that merely ends the line does not.
    costs = {joins: cost + 0.5 * any(map(str.strip, wide[len(narrow) + joins :])) for joins, cost in best.items()}
    return costs[0] - min((cost for joins, cost in costs.items() if joins), default=math.inf)


def _unlikeness(first: str, other: str) -> float:
    """0 for cells of one size, and 1 from a factor of ten."""
    sizes = [_size(cell.strip()) for cell in (first, other)]
    if sizes[0] is None or sizes[1] is None:
        return 0 if sizes[0] is sizes[1] and bool(first.strip()) == bool(other.strip()) else 1.5
    return min(abs(sizes[0] - sizes[1]), 1) + (re.match(r"0\d\d", other) is not None and first[:1] != "0")


def _size(cell: str) -> float | None:
    try:
        return math.log10(abs(float(cell)) + 1) if cell[-1:].isdigit() else None
    except ValueError:
        return None


def check_every_row(rows: list[list[str]], header: list[str], used: set[int], setting: str, notes: Notes) -> None:
    """Doubt a file in which nearly every row could hold one split number, so that widths cannot be compared."""
    if header and all(len(row) == len(header) + 1 and not row[-1].strip() for row in rows):
        # What looks like a separator at the end of each line may be the remarks, one cell too far right.
        shorter = [row[:-1] for row in rows]
        rows = shorter if _REMARKS.search(header[-1]) and _is_for_remarks(header[-1], shorter) else rows
    width = max(map(len, rows), default=0)
    full = [row for row in rows if len(row) == width and row[-1].strip()] if width == len(header) else rows
    if len(full) < _FEWEST_ROWS or len({len(row) for row in full}) > 1 or width < len(header):
        return
    # A column for remarks that is left off while it is empty takes the overflow.
    has_spare = width == len(header) and width - 1 not in used and _is_for_remarks(header[-1], full)
    is_decimal = has_spare and _REMARKS.search(header[-1]) and all(row[-1].isdigit() for row in full)
    for place in range(1, min(max(used, default=0) + 1, width - 1)):
        pairs = [f"{row[place]},{row[place + 1]}" for row in full]
        if not all(map((_DECIMALS if is_decimal else _THOUSANDS).fullmatch, pairs)):
            continue
        is_padded = {row[place + 1].startswith("0") for row in full} == {True, False}
        is_wider = width > len(header) > 0
        is_last_used = place in used and place + 1 not in used
        if not (has_spare or is_wider or (not header and (is_padded or is_last_used))):
            continue
        doubt = (
            f"columns {place + 1} and {place + 2} look like one number with a comma and no quotes, as in "
            f"{quoted(pairs[0])}. If so, export the file with quotes or another separator. "
            f"If not, set {setting} to {width}."
        )
        if has_spare or (is_wider and is_padded):
            raise UnreadableFileError(doubt)
        notes.warn("split-numbers", doubt)
        return


def _is_for_remarks(name: str, rows: list[list[str]]) -> bool:
    """Whether the last column is named for words or a few codes, yet holds ever other numbers."""
    cells = [row[-1].strip() for row in rows]
    is_named = _REMARKS.search(name) or _CODES.search(name)
    return bool(is_named) and all(map(is_number, cells)) and len(set(cells)) > max(len(cells) // 2, 2)
