"""Units that stand above a column: in a row of units, or in its header's brackets."""

import re
from dataclasses import dataclass
from functools import lru_cache

from dgmon.core import units
from dgmon.hourly.reading.layout import Layout
from dgmon.hourly.reading.lines import bare, folded, is_number

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_STATISTICS = ("Min", "MIN")  # as loggers write beside Avg and Max


@dataclass(frozen=True)
class Heading:
    unit: str
    is_in_header: bool
    """A header is also a name, so its unit is less sure than one in a row of units."""


def of_column(place: int, header: list[str], layout: Layout) -> Heading | None:
    """`header` is the layout's, a later one in the same file, or the names in a long file."""
    name = header[place] if place < len(header) else ""
    if rows := [] if layout.source.long else layout.above_data[layout.header_line or layout.data_line :]:
        same = (at for at, first in enumerate(layout.header) if folded(first) == folded(name))
        at = place if header == layout.header else next(same, None)
        cells = [bare(row[at]) for row in rows if at is not None and at < len(row)]
        if unit := next(filter(_is_unit, cells), None):
            return Heading(unit, is_in_header=False)
    return Heading(unit, is_in_header=True) if (unit := in_brackets(name)) else None


@lru_cache(maxsize=16_384)
def in_brackets(header: str) -> str | None:
    return next(filter(_is_unit, map(str.strip, _BRACKETS.findall(header))), None)


def _is_unit(text: str) -> bool:
    """Any letter but W is as likely a phase."""
    inner = text.strip(" ()[]")
    is_plain = (len(inner) > 1 or inner == "W") and inner not in _STATISTICS and not is_number(inner)
    return is_plain and units.named(inner) is not None
