"""Dates and numbers as a spreadsheet shows them, to ISO dates and plain numbers."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from dgmon.core.errors import quoted

_DATE_AND_TIME = re.compile(r"(.*?)(?:[, ]+(\d\d?:\d\d(?::\d\d)?) ?([AP]M)?)?", re.IGNORECASE)
_FIXED_ORDERS = {r"\d{4} ": "%Y %m %d", r"\d+ [^\d]": "%d %b %Y", r"[^\d]": "%b %d %Y"}
_SERIAL_DAY = re.compile(r"[3-6]\d{4}([.,]\d+)?")  # a date that has lost its format, from 1982 to 2091
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_NUMBERS = {
    ".": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([, ]\d{3})+)(\.\d+)?"),
    ",": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([. ]\d{3})+)(,\d+)?"),
}


class Locale:
    """How a table writes dates and numbers, as far as its cells show it."""

    def __init__(self, times: Sequence[str], numbers: Sequence[str], separator: str) -> None:
        dotted = any(re.match(r"\d\d?\.\d\d?\.", cell) for cell in times)
        self.orders = _shown([_times(cell) for cell in times]) or ({"day"} if dotted else set())
        is_american = self.orders == {"month"} or any("$" in cell for cell in numbers)
        has_points = is_american or (separator == "," and not dotted)
        self.marks = _shown([_numbers(cell) for cell in numbers]) or ({"."} if has_points else set())

    def time(self, cell: str) -> str:
        """Return the cell as an ISO date or time, or as it is if it is none. Raises ValueError if it could be two."""
        return _settled(cell, _times(cell), self.orders, "Write dates with the year first")

    def number(self, cell: str) -> str:
        """Return the cell as a plain number, or as it is if it is none. Raises ValueError if it could be two."""
        return _settled(cell, _numbers(cell), self.marks, "Write it with no thousands mark, or with two decimals")


def _shown(cells: list[dict[str, str]]) -> set[str]:
    """The conventions that some cell can only be read by."""
    return {convention for readings in cells if len(readings) == 1 for convention in readings}


def _settled(cell: str, readings: dict[str, str], shown: set[str], fix: str) -> str:
    values = set(readings.values())
    if len(values) > 1 and len(shown) == 1:
        return readings[min(shown)]
    if len(values) > 1:
        raise ValueError(f"{quoted(cell)} could be {' or '.join(sorted(values))}, and no other cell settles it. {fix}.")
    return min(values, default=cell)


def _times(cell: str) -> dict[str, str]:
    """The cell's value with the day first and with the month first. An ISO time keeps its spelling."""
    if _SERIAL_DAY.fullmatch(cell):
        moment = _SERIAL_ORIGIN + timedelta(minutes=round(float(cell.replace(",", ".")) * 24 * 60))
        return dict.fromkeys(("day", "month"), _iso(moment))
    found = _DATE_AND_TIME.fullmatch(" ".join(cell.split())) if len(cell) < 50 else None
    if not found or re.match(r"\d{4}-\d\d-\d\d($|.\d\d[^M]*$)|\d\d-\d\d-\d\d\b", cell):
        return {}
    day, time, half = re.sub(r"[-/., ]+", " ", found[1]), found[2] or "0:00", found[3] or ""
    clock = ("%I" if half else "%H") + (":%M", ":%M:%S")[time.count(":") - 1] + "%p" * bool(half)
    day, year = re.sub(r"(?i)(?<=[a-z]{3})[a-z]+", "", day), "%Y" if re.search(r"\d{4}", day) else "%y"
    fixed = next((spelling for shape, spelling in _FIXED_ORDERS.items() if re.match(shape, day)), None)
    readings = {}
    for order, spelling in (("day", fixed or "%d %m %Y"), ("month", fixed or "%m %d %Y")):
        with suppress(ValueError):
            moment = datetime.strptime(f"{day} {time}{half}", f"{spelling.replace('%Y', year)} {clock}")
            readings[order] = _iso(moment)
    return readings


def _iso(moment: datetime) -> str:
    return moment.isoformat().removesuffix(":00").removesuffix("T00:00")


def _numbers(cell: str) -> dict[str, str]:
    """The cell's value with a decimal point and with a decimal comma."""
    cell = "".join(unicodedata.normalize("NFKC", sign) if sign >= "！" else sign for sign in cell)  # full-width
    text = re.sub(r"(US)?\$ ?|USD", "", re.sub(r"[\s'’]+", " ", cell)).strip().replace("−", "-")
    text = re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", text)  # as accountants write a credit
    return {
        mark: re.sub(rf"[^-\d{mark}]", "", text).replace(",", ".")
        for mark, pattern in _NUMBERS.items()
        if text[-1:].isdigit() and pattern.fullmatch(text)
    }
