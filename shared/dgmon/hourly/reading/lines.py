"""One line of text to its cells, and headers to the form in which they are compared."""

import csv
import re
import unicodedata
from functools import lru_cache

from dgmon.core import limits

SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "bar"}

csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))

_NUMBER = re.compile(r"[-+−–]?[\d.,' \u00a0\u202f’]*\d[.,]?([eE][-+]?\d+)?")


def split(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [""])


def ends_inside_quotes(line: str, separator: str) -> bool:
    return split(f"{line}{separator}end", separator)[-1] != "end"


def bare(cell: str) -> str:
    """Without the spaces and quotes that loggers and spreadsheets put around a cell."""
    cell = cell.strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.strip("'\" ")


@lru_cache(maxsize=16_384)
def folded(header: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", bare(header)).casefold().split())


def is_number(cell: str) -> bool:
    return len(cell) < 60 and _NUMBER.fullmatch(bare(cell)) is not None
