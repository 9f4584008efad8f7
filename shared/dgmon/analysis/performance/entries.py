"""An operations log as users send it, a JSON list or CSV, to checked entries."""

import csv
import hashlib
import io
import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import Field, ValidationError, model_validator

from dgmon.analysis.performance.log import SPAN_KINDS, Kind, LogEntry
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import MINUTE_MS, Zone
from dgmon.hourly.site.fields import NotNegative, Prose, Section, fault, or_code
from dgmon.hourly.site.loading import dotted, explain

LOG_BYTES = 2 * 1024 * 1024
LOG_ROWS = 10_000
_FAULTS_SHOWN = 20
_COUNTED: tuple[Kind, ...] = ("start", "failed-start")

Row = tuple[tuple[int, ...], int | None, Any]
"""A row's place in a JSON list, or its line in a CSV file; and what it holds."""


class NewEntry(Section):
    kind: Annotated[Kind, or_code({})]
    start: TimeText
    end: TimeText | None = None
    """Needed for the kinds that are spans."""
    hours: Annotated[NotNegative, Field(le=1e6)] | None = None
    """Of labour, for the O&M hours."""
    cost_usd: Annotated[NotNegative, Field(le=1e12)] | None = None
    note: Prose | None = None

    @model_validator(mode="after")
    def _span_has_end(self) -> Self:
        if self.kind in SPAN_KINDS and self.end is None:
            raise fault(f"an entry of the kind {self.kind} is a span, so it needs an end", "end")
        return self


def read_log(content: bytes, zone: Zone, origin: str = "") -> list[LogEntry]:
    """All of the entries, or none. An entry's id comes from its content, so a log sent twice has the same ids."""
    entries: dict[str, LogEntry] = {}
    faults: list[Fault] = []
    seen: Counter[str] = Counter()
    for place, line, row in _rows(content, origin):
        try:
            entry = _entry(NewEntry.model_validate(row), zone)
        except ValidationError as error:
            faults += [Fault(dotted((*place, *at)), text, line) for at, text in map(explain, error.errors())]
            continue
        if entry.end_ms is not None and entry.end_ms < entry.start_ms + (entry.kind in SPAN_KINDS):
            faults.append(Fault(dotted((*place, "end")), "the end must lie at least a minute after the start", line))
            continue
        content_key = json.dumps([entry.kind, entry.start_ms, entry.end_ms, entry.hours, entry.cost_usd, entry.note])
        # An engine can be cranked twice in a minute, so equal starts in one log are told apart by their count.
        seen[content_key] += entry.kind in _COUNTED
        entry.entry_id = hashlib.sha256(f"{content_key}{seen[content_key]}".encode()).hexdigest()[:20]
        entries[entry.entry_id] = entry
    if faults:
        raise InvalidInputError(faults[:_FAULTS_SHOWN], origin)
    return list(entries.values())


def _entry(new: NewEntry, zone: Zone) -> LogEntry:
    def minute_ms(text: str) -> int:
        return instant_ms(text, zone) // MINUTE_MS * MINUTE_MS

    return LogEntry(
        entry_id="",
        kind=new.kind,
        start_ms=minute_ms(new.start),
        end_ms=minute_ms(new.end) if new.end else None,
        hours=new.hours,
        cost_usd=new.cost_usd,
        note=(new.note or "").replace("\r\n", "\n").strip() or None,
    )


def _rows(content: bytes, origin: str) -> list[Row]:
    try:
        if len(content) > LOG_BYTES:
            raise _refusal(f"a log may have {LOG_BYTES // 1024**2} MB at most. Send it in parts.")
        text = _decoded(content)
        rows = _json_rows(text) if text.lstrip().startswith(("[", "{")) else list(_csv_rows(text))
        if len(rows) > LOG_ROWS:
            raise _refusal(f"a log may have {LOG_ROWS:,} rows at most. Send it in parts.")
    except InvalidInputError as error:
        raise InvalidInputError(error.faults, origin) from None
    return rows


def _refusal(message: str, line: int | None = None, field: str = "") -> InvalidInputError:
    return InvalidInputError([Fault(field, message, line)])


def _decoded(content: bytes) -> str:
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")


def _json_rows(text: str) -> list[Row]:
    try:
        data = json.loads(text)
        json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise _refusal(f"not valid JSON: {error.msg}", error.lineno) from None
    except UnicodeEncodeError:
        raise _refusal("the text holds an escape that is no character") from None
    except (ValueError, RecursionError):
        raise _refusal("the JSON is nested too deeply, or holds a number that is too long") from None
    if not isinstance(data, list):
        raise _refusal("expected a list of entries, in square brackets")
    return [((place,), None, _without_blanks(row)) for place, row in enumerate(data)]


def _without_blanks(row: Any) -> Any:
    if not isinstance(row, dict):
        return row
    return {key: value for key, value in row.items() if value != "" or key not in NewEntry.model_fields}


def _csv_rows(text: str) -> Iterator[Row]:
    separator = re.search(r"[,;\t]", text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator[0] if separator else ",", strict=True)
    header: list[str] = []
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if not any(cells):
                continue
            if not header:
                header = _header(cells, reader.line_num)
                continue
            if any(cell for place, cell in enumerate(cells) if place >= len(header) or not header[place]):
                message = "a cell lies in no named column. Put a note that holds the separator in double quotes."
                raise _refusal(message, reader.line_num)
            yield (), reader.line_num, {name: cell for name, cell in zip(header, cells, strict=False) if cell}
    except csv.Error as error:
        raise _refusal(f"not valid CSV: {error}", reader.line_num) from None
    if not header:
        raise _refusal("the log is empty: expected a JSON list, or CSV with the columns kind and start")


def _header(cells: list[str], line: int) -> list[str]:
    names, known = [cell.casefold() for cell in cells], NewEntry.model_fields
    for name in filter(None, names):
        if name not in known:
            hint = nearest(name, known) or f" The columns are {', '.join(known)}."
            raise _refusal(f"unknown column {quoted(name)}.{hint}", line)
        if names.count(name) > 1:
            raise _refusal("this column is given twice", line, name)
    for name in ("kind", "start"):
        if name not in names:
            raise _refusal("this column is required", line, name)
    return names
