"""The one reader of small tables: the operations log, bills, tables of hours and weather files.

`text_of` decodes a file, `csv_rows` splits it into cells, `read_csv` finds its header, and `Locale` reads its dates and
numbers. `SmallTable` uses them all to check each row against a model. Nothing here needs polars or numpy.
"""

import csv
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from itertools import product
from typing import Any

from pydantic import BaseModel, ValidationError

from dgmon.core import limits
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.text import to_utf8
from dgmon.core.unit_systems import CURRENCY_SIGNS
from dgmon.hourly.reading.lines import SEPARATORS
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.loading import dotted, fault_of

_CODE_FENCE = re.compile(r"(?m)^```\w*(?=\r?$)")
_CELL_PADDING = re.compile(r'(?<!\0)\0++(?=[,;|\t"\r\n])')
_LINE = re.compile(r"[^\r\n]*(?:\r?\r?\n|\r)|[^\r\n]+")


def refusal(message: str, line: int | None = None, column: str = "") -> InvalidInputError:
    """Give the error for a fault in a table."""
    return InvalidInputError([Fault(column, message, line)])


def text_of(content: bytes) -> str:
    """Decode a table, and drop the NUL padding of its cells and its end, and any Markdown fence around it."""
    text = _CODE_FENCE.sub("", to_utf8(content)[0].decode().rstrip("\0\x1a"))
    return _CELL_PADDING.sub("", text) if "\0" in text else text


def lines_of(text: str) -> list[str]:
    """Split a text into lines. Each keeps its ending, which belongs to the cell if it lies within quotes."""
    return _LINE.findall(text)


def csv_rows(
    lines: list[str], skipped: int = 0, separator: str = ",", strict: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """Give the line number and cells of each row that is not blank, after the first `skipped` lines.

    `strict` refuses a stray quote. Tables with free text need that: an open quote would swallow the rows below it.
    """
    reader = csv.reader(lines[skipped:], delimiter=separator, skipinitialspace=True, strict=strict)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                yield skipped + reader.line_num, cells
    except csv.Error as error:
        raise refusal(f"not valid CSV: {error}", skipped + reader.line_num) from None


@dataclass(frozen=True)
class CsvTable:
    separator: str
    header: list[str]
    header_line: int
    rows: dict[int, list[str]]
    """The cells of each row, by its line number. A row may be shorter or longer than the header."""

    @cached_property
    def width(self) -> int:
        """The number of columns up to the last that has a name."""
        return max((number for number, name in enumerate(self.header, 1) if name), default=0)

    def column(self, name: str) -> list[str]:
        """Give a column's cell in each row, which is empty where the row ends before it."""
        index = self.header.index(name)
        return [cells[index] if index < len(cells) else "" for cells in self.rows.values()]


def read_csv(text: str, expected: Collection[str], name_of: Callable[[str], str], strict: bool = False) -> CsvTable:
    """Read CSV that may have title lines above its header, and the header again where files were joined.

    The header and the separator are the first that show the most `expected` names. `name_of` turns a cell of the
    header into its column's name.
    """
    lines = lines_of(text)

    def names_shown(candidate: tuple[int, str]) -> int:
        index, separator = candidate
        with suppress(csv.Error):
            cells = next(csv.reader([lines[index]], delimiter=separator, skipinitialspace=True))
            return len({name_of(cell.strip()) for cell in cells}.intersection(expected))
        return 0

    candidates = product(range(min(len(lines), limits.TITLE_LINES)), sorted(SEPARATORS))
    title_lines, separator = max(candidates, key=names_shown, default=(0, ","))
    rows = csv_rows(lines, title_lines, separator, strict)
    header_line, header_cells = next(rows, (1, []))
    header = [name_of(cell) for cell in header_cells]
    known = [(index, name) for index, name in enumerate(header) if name in expected]
    check_given_once([name for _, name in known], header_line)

    def is_header_again(cells: list[str]) -> bool:
        matches = [name_of(cells[index]) == name for index, name in known if index < len(cells) and cells[index]]
        return bool(matches) and all(matches)

    return CsvTable(separator, header, header_line, {line: cells for line, cells in rows if not is_header_again(cells)})


def check_given_once(names: Sequence[str], header_line: int) -> None:
    """Refuse a header in which one of these columns stands twice."""
    for name, count in Counter(names).items():
        if name and count > 1:
            raise refusal("this column is given twice", header_line, name)


_DATE_AND_TIME = re.compile(r"(.*?)(?:[, ]+(\d\d?:\d\d(?::\d\d)?) ?([AP]M)?)?", re.IGNORECASE)
#: ISO times need no reading, and 25-04-03 could have its year at either end.
_LEFT_AS_WRITTEN = re.compile(r"\d{4}-\d\d-\d\d($|.\d\d[^M]*$)|\d\d-\d\d-\d\d\b")
#: The formats of dates that can be read in one order only, by how they begin: 2025 4 3, 3 Apr 2025, Apr 3 2025.
_FIXED_ORDERS = {r"\d{4} ": "%Y %m %d", r"\d+ [^\d]": "%d %b %Y", r"[^\d]": "%b %d %Y"}
_SERIAL_DAY = re.compile(r"[3-6]\d{4}([.,]\d+)?")  # a spreadsheet's date that has lost its format, from 1982 to 2091
_SERIAL_ORIGIN = datetime(1899, 12, 30)
_NUMBER_BY_DECIMAL_MARK = {
    ".": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([, ]\d{3})+)(\.\d+)?"),
    ",": re.compile(r"[-+]?(\d*|[1-9]\d{0,2}([. ]\d{3})+)(,\d+)?"),
}


class Locale:
    """How a table writes dates and numbers: the day or the month first, and a decimal point or comma.

    A cell that can be read one way only, such as 14/5/2025 or 6,5, settles the others, such as 3/4/2025 or 1,250.
    """

    def __init__(self, times: Sequence[str], numbers: Sequence[str], separator: str) -> None:
        has_dotted_dates = any(re.match(r"\d\d?\.\d\d?\.", cell) for cell in times)
        self.date_orders = _proven_conventions([_possible_times(cell) for cell in times])
        if not self.date_orders and has_dotted_dates:
            self.date_orders = {"day"}
        is_american = self.date_orders == {"month"} or any("$" in cell for cell in numbers)
        self.decimal_marks = _proven_conventions([_possible_numbers(cell) for cell in numbers])
        if not self.decimal_marks and (is_american or (separator == "," and not has_dotted_dates)):
            self.decimal_marks = {"."}

    def time(self, cell: str) -> str:
        """Give the cell as an ISO date or time, or as it is if it is none. Raises ValueError if it is ambiguous."""
        return _choose(cell, _possible_times(cell), self.date_orders, "Write dates with the year first")

    def number(self, cell: str) -> str:
        """Give the cell as a plain number, or as it is if it is none. Raises ValueError if it is ambiguous."""
        fix = "Write it with no thousands mark, or with two decimals"
        return _choose(cell, _possible_numbers(cell), self.decimal_marks, fix)


def _proven_conventions(cells: list[dict[str, str]]) -> set[str]:
    """Give each convention that is the only one by which some cell can be read."""
    return {convention for by_convention in cells if len(by_convention) == 1 for convention in by_convention}


def _choose(cell: str, by_convention: dict[str, str], conventions: set[str], fix: str) -> str:
    values = set(by_convention.values())
    if len(values) <= 1:
        return min(values, default=cell)
    if len(conventions) == 1:
        return by_convention[min(conventions)]
    raise ValueError(f"{quoted(cell)} could be {' or '.join(sorted(values))}, and no other cell settles it. {fix}.")


def _possible_times(cell: str) -> dict[str, str]:
    """Give the cell's ISO time with the "day" first and with the "month" first, where it can be read so."""
    if _SERIAL_DAY.fullmatch(cell):
        moment = _SERIAL_ORIGIN + timedelta(minutes=round(float(cell.replace(",", ".")) * 24 * 60))
        return dict.fromkeys(("day", "month"), _iso(moment))
    parts = _DATE_AND_TIME.fullmatch(" ".join(cell.split())) if len(cell) < 50 else None
    if not parts or _LEFT_AS_WRITTEN.match(cell):
        return {}
    date, time, am_pm = re.sub(r"[-/., ]+", " ", parts[1]), parts[2] or "0:00", parts[3] or ""
    date = re.sub(r"(?i)(?<=[a-z]{3})[a-z]+", "", date)  # "April" to "Apr"
    minutes_format = ":%M:%S" if time.count(":") == 2 else ":%M"
    time_format = f"%I{minutes_format}%p" if am_pm else f"%H{minutes_format}"
    year_format = "%Y" if re.search(r"\d{4}", date) else "%y"
    fixed_format = next((date_format for start, date_format in _FIXED_ORDERS.items() if re.match(start, date)), None)
    by_order = {}
    for order, usual_format in (("day", "%d %m %Y"), ("month", "%m %d %Y")):
        date_format = (fixed_format or usual_format).replace("%Y", year_format)
        with suppress(ValueError):
            by_order[order] = _iso(datetime.strptime(f"{date} {time}{am_pm}", f"{date_format} {time_format}"))
    return by_order


def _iso(moment: datetime) -> str:
    return moment.isoformat().removesuffix(":00").removesuffix("T00:00")


def _possible_numbers(cell: str) -> dict[str, str]:
    """Give the cell's plain number with "." and with "," as its decimal mark, where it can be read so."""
    cell = "".join(unicodedata.normalize("NFKC", sign) if sign >= "！" else sign for sign in cell)  # full-width digits
    text = re.sub(r"(US)?\$ ?|USD", "", re.sub(r"[\s'’]+", " ", cell)).strip().replace("−", "-")
    text = re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", text)  # accountants write a credit as (5) or 5-
    return {
        mark: re.sub(rf"[^-\d{mark}]", "", text).replace(",", ".")
        for mark, pattern in _NUMBER_BY_DECIMAL_MARK.items()
        if text[-1:].isdigit() and pattern.fullmatch(text)
    }


_TIME_COLUMNS, _NUMBER_COLUMNS = ("start", "end"), ("amount", "demand_kw", "hours", "cost_usd", "due_usd")
_NO_VALUE = re.compile(r"(?i)#?n/?a|[-–—]+")
_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|sum|summe|gesamt):?")
_STARTS_AS_JSON = re.compile(r"\s*+(//.*+\s*+)*+[\[{]")

_Row = tuple[Place, int | None, Any]
"""A row's place in a JSON list, its line in a CSV file, and what it holds."""


@dataclass(frozen=True)
class SmallTable:
    """A list that people type, as JSON or as CSV, in which each row is a `model`."""

    noun: str
    """What errors call the table."""
    model: type[BaseModel]
    most_bytes: int
    most_rows: int
    telltales: Mapping[str, Collection[str]] = field(default_factory=dict)
    """For a column that may be absent: the words by which a spare column's header or cells show that it is that one."""
    for_show: Collection[str] = ()
    """Columns that move no figure, so that a spare one with a like name, such as "Demand charge", does no harm."""
    currency: str = "USD"
    """Its sign or code may stand in a header, and beside a number."""

    def read(self, content: bytes, take: Callable[[Any], None], origin: str = "") -> None:
        """Hand each row to `take` as the model, and raise all faults together. `take` may raise a PlanError."""
        try:
            rows = self._rows(content)
        except InvalidInputError as error:
            raise InvalidInputError(error.faults, origin) from None
        faults: list[Fault] = []
        for place, line, row in rows:
            try:
                take(self.model.model_validate(row))
            except ValidationError as error:
                faults += [fault_of(details, place, line) for details in error.errors()]
            except PlanError as error:
                faults.append(Fault(dotted((*place, *error.place)), str(error), line))
        if faults:
            raise InvalidInputError(faults[:20], origin)

    def _rows(self, content: bytes) -> list[_Row]:
        if len(content) > self.most_bytes:
            raise refusal(f"a {self.noun} may have {self.most_bytes // 1024:,} KB at most. Send it in parts.")
        text = text_of(content)
        if "\0" in text:
            raise refusal(f"this is not text. Save the {self.noun} as CSV.")
        if not text.strip():
            raise refusal(f"the {self.noun} is empty: expected a JSON list, or CSV with a header")
        return self._json_rows(text) if _STARTS_AS_JSON.match(text) else self._csv_rows(text)

    def _check_count(self, count: int) -> None:
        if count > self.most_rows:
            raise refusal(f"a {self.noun} may have {self.most_rows:,} rows at most. Send it in parts.")

    def _json_rows(self, text: str) -> list[_Row]:
        try:
            data = json.loads(text)
            json.dumps(data, ensure_ascii=False).encode()
        except json.JSONDecodeError as error:
            is_lax = text.startswith("/", error.pos) or text[: error.pos].rstrip().endswith(",")
            hint = ". JSON allows no comments, and no comma after the last entry." if is_lax else ""
            raise refusal(f"not valid JSON: {error.msg}{hint}", error.lineno) from None
        except UnicodeEncodeError:
            raise refusal("the text holds an escape that is no character") from None
        except (ValueError, RecursionError):
            raise refusal("the JSON is nested too deeply, or holds a number that is too long") from None
        rows = [((index,), row) for index, row in enumerate(data)] if isinstance(data, list) else [((), data)]
        self._check_count(len(rows))
        return [(place, None, self._without_blanks(row) if isinstance(row, dict) else row) for place, row in rows]

    def _without_blanks(self, row: dict[str, Any]) -> dict[str, Any]:
        return {name: cell for name, cell in row.items() if cell != "" or name not in self.model.model_fields}

    def _csv_rows(self, text: str) -> list[_Row]:
        fields = self.model.model_fields
        table = read_csv(text, fields, lambda cell: _column_name(self._sign_as(cell, "$")), strict=True)
        self._check_header(table.header, table.header_line)
        self._check_count(len(table.rows))
        self._check_spare_columns(table)
        rows: dict[int, dict[str, str]] = {}
        for line, cells in table.rows.items():
            _check_width(table, line)
            row = {name: cell for name, cell in zip(table.header, cells, strict=False) if cell and name in fields}
            is_total = not _has_digit(row.get("start", "")) and any(map(_TOTAL.fullmatch, cells))
            if not row or is_total:
                continue
            if not rows and row.keys() <= set(_NUMBER_COLUMNS) and not _has_digit("".join(cells)):
                raise refusal("this is a row of units. Remove it, if the numbers are in the units expected.", line)
            rows[line] = {name: cell for name, cell in row.items() if name == "note" or not _NO_VALUE.fullmatch(cell)}
            if "cost_usd" in rows[line] and self.currency != "USD":  # a dollar sign also tells the decimal mark
                if "$" in rows[line]["cost_usd"] and self.currency in CURRENCY_SIGNS:
                    raise refusal(f"this is in dollars, and the site's currency is {self.currency}", line, "cost_usd")
                rows[line]["cost_usd"] = self._sign_as(rows[line]["cost_usd"], "").strip()
        _standardise(rows, table.separator)
        return [((), line, row) for line, row in rows.items()]

    def _sign_as(self, cell: str, replacement: str) -> str:
        signs = {self.currency, CURRENCY_SIGNS.get(self.currency, self.currency)} - {"USD"}
        return re.sub("(?i)" + "|".join(map(re.escape, signs)), replacement, cell)

    def _check_header(self, header: list[str], line: int) -> None:
        """An unknown column is ignored, unless it looks like a misspelling of one that is absent."""
        fields = self.model.model_fields
        absent = [known for known in fields if known not in (*header, *self.for_show)]
        for name in header:
            if name in fields:
                continue
            words = name.split("_")
            sharing_a_word = [known for known in absent if known.partition("_")[0] in words]
            hint = nearest(name, sharing_a_word, 0) or nearest(name, absent, 0.75)
            if not hint and name in ("time", "start_time", "end_time"):
                hint = " Give a date and its time in one cell."
            if hint:
                raise refusal(f"unknown column {quoted(name)}.{hint}", line)
        for known in absent:
            if fields[known].is_required():
                raise refusal(f"this column is required. The columns are {', '.join(fields)}.", line, known)

    def _check_spare_columns(self, table: CsvTable) -> None:
        for wanted in self.telltales.keys() - table.header:
            for place, name in enumerate(table.header):
                words = {name, *(_column_name(cells[place]) for cells in table.rows.values() if cells[place:])}
                if name not in self.model.model_fields and not words.isdisjoint(self.telltales[wanted]):
                    advice = f"If it holds the {wanted}, call it {quoted(wanted)}. If not, remove it."
                    raise refusal(f"unknown column {quoted(name)}. {advice}", table.header_line)


def _column_name(header_cell: str) -> str:
    """Turn "Cost ($)" into "cost_usd"."""
    return "_".join(re.findall(r"[^\W_]+", header_cell.casefold().replace("$", " usd")))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _standardise(rows: dict[int, dict[str, str]], separator: str) -> None:
    """Rewrite the rows' dates as ISO dates, and their numbers as plain numbers."""
    times = [row[name] for row in rows.values() for name in _TIME_COLUMNS if name in row]
    numbers = [row[name] for row in rows.values() for name in _NUMBER_COLUMNS if name in row]
    locale = Locale(times, numbers, separator)
    readers = dict.fromkeys(_TIME_COLUMNS, locale.time) | dict.fromkeys(_NUMBER_COLUMNS, locale.number)
    for line, row in rows.items():
        for name, read in readers.items():
            if name in row:
                try:
                    row[name] = read(row[name])
                except ValueError as error:
                    raise refusal(str(error), line, name) from None


def _check_width(table: CsvTable, line: int) -> None:
    """Refuse a row with a cell too many, as when a thousands comma outside quotes has split 1,250 into two cells."""
    header, cells = table.header, table.rows[line]
    for index, name in enumerate(header[: len(cells) - 1] if table.separator == "," else ()):
        joined = ",".join(cells[index : index + 2])
        if name not in _NUMBER_COLUMNS or not re.fullmatch(r"\D*\d{1,3},\d{3}(\.\d+)?", joined):
            continue
        if len(cells) > len(header):
            raise refusal(f"more cells than columns. Write {quoted(joined)} without its comma.", line, name)
        # A row that leaves off its last, blank cells is not too long even with the extra one.
        next_name, next_cell = header[index + 1], cells[index + 1]
        if next_name != "amount" and ("$" in joined or next_name == "note" or next_cell.startswith("0")):
            fix = f"If so, write it without its comma. If not, write {quoted(f'{cells[index]}.00')}."
            raise refusal(f"{quoted(joined)} looks like one number in two cells. {fix}", line, name)
    if any(cells[table.width :]):
        raise refusal("a cell lies in no named column. Put a cell that holds the separator in double quotes.", line)
