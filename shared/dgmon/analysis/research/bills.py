"""Utility bills as users enter them: JSON, or CSV with the same names in its header."""

import csv
import hashlib
import io
import json
from collections.abc import Iterable, Iterator
from typing import Annotated, Any

from pydantic import Field, ValidationError

from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.limits import BILLS_AT_ONCE, BILLS_BYTES, LONGEST_BILL_DAYS
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span, Zone
from dgmon.hourly.site.fields import Number, Place, Section, Text
from dgmon.hourly.site.loading import dotted, explain
from dgmon.hourly.site.plan import Plan

_FAULTS_SHOWN = 20


class Bill(Section):
    start: TimeText
    """When the meter was read before."""
    end: TimeText
    """When it was read for this bill. Not included: the next bill starts here."""
    amount: Annotated[Number, Field(ge=-1e15, le=1e15)]
    """In the channel's unit: kWh bought less kWh exported, unless another channel is named."""
    channel: Annotated[Text, Field(max_length=100)] = "purchased_kwh"
    cost_usd: Annotated[Number, Field(ge=-1e12, le=1e12)] | None = None
    note: Text | None = None

    def span(self, zone: Zone) -> Span:
        return Span(instant_ms(self.start, zone), instant_ms(self.end, zone))

    @property
    def id(self) -> str:
        """So that a bill sent twice is one bill. Ids are public, so the cost and the note stay out of them."""
        content = [self.start, self.end, self.amount, self.channel]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]


def read_bills(content: bytes, plan: Plan, standing: Iterable[Bill] = (), origin: str = "") -> list[Bill]:
    """All of the bills, or none. `standing` are those entered before, which the new ones must not overlap."""
    known = {bill.id: (bill, bill.span(plan.zone)) for bill in standing}
    bills: dict[str, Bill] = {}
    faults: list[Fault] = []
    for place, line, row in _rows(content, origin):
        try:
            bill = Bill.model_validate(row)
        except ValidationError as error:
            faults += [Fault(dotted((*place, *at)), text, line) for at, text in map(explain, error.errors())]
            continue
        if found := _fault(bill, plan, known):
            faults.append(Fault(dotted((*place, found[0])), found[1], line))
        else:
            bills[bill.id], known[bill.id] = bill, (bill, bill.span(plan.zone))
    if faults or not bills:
        raise InvalidInputError(faults[:_FAULTS_SHOWN] or [Fault("", "no bill was given")], origin)
    return list(bills.values())


def _fault(bill: Bill, plan: Plan, known: dict[str, tuple[Bill, Span]]) -> tuple[str, str] | None:
    span, own_id = bill.span(plan.zone), bill.id
    sums = [name for name, output in plan.outputs.items() if output.hourly == "sum"]
    if bill.channel not in sums:
        return "channel", f"the site has no channel {quoted(bill.channel)} that adds up.{nearest(bill.channel, sums)}"
    if not HOUR_MS <= span.end_ms - span.start_ms <= LONGEST_BILL_DAYS * DAY_MS:
        return "end", f"must lie from an hour to {LONGEST_BILL_DAYS} days after start"
    for other_id, (other, taken) in known.items():
        overlaps = taken.start_ms < span.end_ms and span.start_ms < taken.end_ms
        if overlaps and other.channel == bill.channel and other_id != own_id:
            return (
                "start",
                f"overlaps the bill from {other.start} to {other.end}. Withdraw that one, or mend the dates.",
            )
    return None


def _rows(content: bytes, origin: str) -> list[tuple[Place, int | None, Any]]:
    def refusal(message: str, line: int | None = None) -> InvalidInputError:
        return InvalidInputError([Fault("", message, line)], origin)

    if len(content) > BILLS_BYTES:
        raise refusal(f"bills may have {BILLS_BYTES // 1024} KB at once. Send them in parts.")
    try:
        text = content.decode("utf-8-sig")
        rows = list(_json_rows(text) if text.lstrip().startswith(("[", "{")) else _csv_rows(text))
    except UnicodeError:
        raise refusal("the text is not UTF-8") from None
    except json.JSONDecodeError as error:
        raise refusal(f"not valid JSON: {error.msg}", error.lineno) from None
    except (csv.Error, ValueError, RecursionError):
        raise refusal("expected JSON or CSV, with start, end and amount for each bill") from None
    for _, line, row in rows:
        if line and None in row:
            raise refusal("more cells than columns. Write numbers without commas.", line)
    if len(rows) > BILLS_AT_ONCE:
        raise refusal(f"at most {BILLS_AT_ONCE} bills can be entered at once")
    return rows


def _json_rows(text: str) -> Iterator[tuple[Place, None, Any]]:
    data = json.loads(text)
    json.dumps(data, ensure_ascii=False).encode()  # an escape may stand for half a character
    yield from (
        (((place,), None, row) for place, row in enumerate(data)) if isinstance(data, list) else [((), None, data)]
    )


def _csv_rows(text: str) -> Iterator[tuple[Place, int, Any]]:
    reader = csv.DictReader(io.StringIO(text, newline=""), skipinitialspace=True, strict=True)
    reader.fieldnames = names = [name.strip().casefold() for name in reader.fieldnames or ()]
    if len(set(filter(None, names))) < len(list(filter(None, names))):
        raise csv.Error("a column is given twice")
    for row in reader:
        if cells := {name: cell for name, cell in row.items() if cell}:
            yield (), reader.line_num, cells
