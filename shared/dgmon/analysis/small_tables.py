"""Reads the small tables that people send, as JSON or as a spreadsheet saves them, without polars."""

import csv
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError

from dgmon.analysis.typed_cells import Locale
from dgmon.core import limits
from dgmon.core.decoding import to_utf8
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.hourly.reading.lines import SEPARATORS, split
from dgmon.hourly.site.fields import Place, PlanError
from dgmon.hourly.site.loading import dotted, fault_of

_TIMES, _NUMBERS = ("start", "end"), ("amount", "hours", "cost_usd")
_NOTHING = re.compile(r"(?i)#?n/?a|[-–—]+")
_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|sum|summe|gesamt):?")
_CODE_FENCE = re.compile(r"(?m)^```\w*(?=\r?$)")

_Row = tuple[Place, int | None, Any]
"""A row's place in a JSON list, or its line in a CSV file; and what it holds."""


@dataclass(frozen=True)
class SmallTable:
    noun: str
    model: type[BaseModel]
    most_bytes: int
    most_rows: int

    def read(self, content: bytes, take: Callable[[Any], None], origin: str = "") -> None:
        """Hand each row to `take` as the model, and raise all faults together. `take` reports one as a PlanError."""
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
            raise _refusal(f"a {self.noun} may have {self.most_bytes // 1024:,} KB at most. Send it in parts.")
        text = _CODE_FENCE.sub("", to_utf8(content)[0].decode().rstrip("\0\x1a"))
        text = re.sub(r'(?<!\0)\0++(?=[,;|\t"\r\n])', "", text)  # a field padded to its width
        if "\0" in text:
            raise _refusal(f"this is not text. Save the {self.noun} as CSV.")
        if not text.strip():
            raise _refusal(f"the {self.noun} is empty: expected a JSON list, or CSV with a header")
        is_json = re.match(r"\s*+(//.*+\s*+)*+[\[{]", text)
        return self._json_rows(text) if is_json else self._csv_rows(text)

    def _check_count(self, count: int) -> None:
        if count > self.most_rows:
            raise _refusal(f"a {self.noun} may have {self.most_rows:,} rows at most. Send it in parts.")

    def _json_rows(self, text: str) -> list[_Row]:
        try:
            data = json.loads(text)
            json.dumps(data, ensure_ascii=False).encode()
        except json.JSONDecodeError as error:
            is_lax = text.startswith("/", error.pos) or text[: error.pos].rstrip().endswith(",")
            hint = ". JSON allows no comments, and no comma after the last entry." * is_lax
            raise _refusal(f"not valid JSON: {error.msg}{hint}", error.lineno) from None
        except UnicodeEncodeError:
            raise _refusal("the text holds an escape that is no character") from None
        except (ValueError, RecursionError):
            raise _refusal("the JSON is nested too deeply, or holds a number that is too long") from None
        rows = [((at,), row) for at, row in enumerate(data)] if isinstance(data, list) else [((), data)]
        self._check_count(len(rows))
        return [(place, None, self._filled(row) if isinstance(row, dict) else row) for place, row in rows]

    def _filled(self, row: dict[str, Any]) -> dict[str, Any]:
        return {name: cell for name, cell in row.items() if cell != "" or name not in self.model.model_fields}

    def _csv_rows(self, text: str) -> list[_Row]:
        lines = re.findall(r"[^\r\n]*(?:\r?\r?\n|\r)|[^\r\n]+", text)
        known = self.model.model_fields.keys()
        _, at, separator = min(
            (-len(known & map(_name, split(line.strip("\r\n"), separator))), at, separator)
            for at, line in enumerate(lines[: limits.TITLE_LINES])
            for separator in SEPARATORS
        )
        records = list(_records(lines, at, separator))
        header = [_name(cell) for cell in records[0][1]] if records else []
        self._check_header(header, records[0][0] if records else 1)
        self._check_count(len(records) - 1)
        rows: dict[int, dict[str, str]] = {}
        for line, cells in records[1:]:
            _check_width(cells, header, separator, line)
            row = {name: cell for name, cell in zip(header, cells, strict=False) if cell and name in known}
            if all(name == _name(cell) for name, cell in row.items()):  # it is blank, or the header again
                continue
            if not any(map(str.isdigit, row.get("start", ""))) and any(map(_TOTAL.fullmatch, cells)):
                continue
            if (
                not rows
                and "start" not in row
                and not any(map(str.isdigit, "".join(cells)))
                and row.keys() <= {*_NUMBERS}
            ):
                raise _refusal("this is a row of units. Remove it, if the numbers are in the units expected.", line)
            rows[line] = {name: cell for name, cell in row.items() if name == "note" or not _NOTHING.fullmatch(cell)}
        times, numbers = ([row[n] for row in rows.values() for n in names if n in row] for names in (_TIMES, _NUMBERS))
        locale = Locale(times, numbers, separator)
        for line, row in rows.items():
            for name in filter(row.__contains__, (*_TIMES, *_NUMBERS)):
                try:
                    row[name] = locale.time(row[name]) if name in _TIMES else locale.number(row[name])
                except ValueError as error:
                    raise _refusal(str(error), line, name) from None
        return [((), line, row) for line, row in rows.items()]

    def _check_header(self, header: list[str], line: int) -> None:
        """A spare column is passed over, unless it looks like one that would then be missed."""
        known = self.model.model_fields
        absent = [name for name in known if name not in header]
        for name in header:
            if name in known and header.count(name) > 1:
                raise _refusal("this column is given twice", line, name)
            if name not in known:
                words = set(name.split("_"))
                meant = [other for other in absent if other.partition("_")[0] in words]
                hint = nearest(name, meant, 0) or nearest(name, absent, 0.75)
                if hint or name in ("time", "start_time", "end_time"):
                    hint = hint or " Give a date and its time in one cell."
                    raise _refusal(f"unknown column {quoted(name)}.{hint}", line)
        for name in absent:
            if known[name].is_required():
                raise _refusal(f"this column is required. The columns are {', '.join(known)}.", line, name)


def _refusal(message: str, line: int | None = None, field: str = "") -> InvalidInputError:
    return InvalidInputError([Fault(field, message, line)])


def _name(header: str) -> str:
    return "_".join(re.findall(r"\w+", header.casefold().replace("$", " usd")))


def _records(lines: list[str], at: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines[at:], delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            if any(cells := [cell.strip() for cell in row]):
                yield at + reader.line_num, cells
    except csv.Error as error:
        raise _refusal(f"not valid CSV: {error}", at + reader.line_num) from None


def _check_width(cells: list[str], header: list[str], separator: str, line: int) -> None:
    width = max(at for at, name in enumerate(header, start=1) if name)
    for at, name in enumerate(header[: len(cells) - 1] if separator == "," else ()):
        if name in _NUMBERS and re.fullmatch(r"\D*\d{1,3},\d{3}(\.\d+)?", number := ",".join(cells[at : at + 2])):
            if len(cells) > len(header):
                raise _refusal(f"more cells than columns. Write {quoted(number)} without its comma.", line, name)
            # Blank cells that are left off at the row's end make room for the overflow.
            if header[at + 1] != "amount" and ("$" in number or header[at + 1] == "note" or cells[at + 1][:1] == "0"):
                fix = f"If so, write it without its comma. If not, write {quoted(f'{cells[at]}.00')}."
                raise _refusal(f"{quoted(number)} looks like one number in two cells. {fix}", line, name)
    if any(cells[width:]):
        raise _refusal("a cell lies in no named column. Put a cell that holds the separator in double quotes.", line)
