"""Utility bills as users enter them: JSON, or CSV with the same names in its header."""

import hashlib
import json
from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from dgmon.analysis.small_tables import SmallTable
from dgmon.core.errors import Fault, InvalidInputError, nearest, quoted
from dgmon.core.limits import BILLS_AT_ONCE, BILLS_BYTES, LONGEST_BILL_DAYS
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span, Zone
from dgmon.hourly.site.fields import Number, PlanError, Section, Text
from dgmon.hourly.site.plan import Plan


class Bill(Section):
    start: TimeText
    """When the meter was read before."""
    end: TimeText
    """When it was read for this bill. Not included: the next bill starts here."""
    amount: Annotated[Number, Field(ge=-1e15, le=1e15)]
    """In the channel's unit: kWh bought less kWh exported, unless another channel is named."""
    channel: Annotated[Text, Field(max_length=100)] = "purchased_kwh"
    demand_kw: Annotated[Number, Field(ge=0, le=1e9)] | None = None
    """The demand that was billed."""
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

    def take(bill: Bill) -> None:
        _check(bill, plan, known)
        bills[bill.id], known[bill.id] = bill, (bill, bill.span(plan.zone))

    table = SmallTable(
        "list of bills", Bill, BILLS_BYTES, BILLS_AT_ONCE, for_show=["demand_kw"], currency=plan.site.currency
    )
    table.read(content, take, origin)
    if not bills:
        raise InvalidInputError([Fault("", "no bill was given")], origin)
    return list(bills.values())


def _check(bill: Bill, plan: Plan, known: dict[str, tuple[Bill, Span]]) -> None:
    span, own_id = bill.span(plan.zone), bill.id
    sums = [name for name, output in plan.outputs.items() if output.hourly == "sum"]
    if bill.channel not in sums:
        message = f"the site has no channel {quoted(bill.channel)} that adds up.{nearest(bill.channel, sums)}"
        raise PlanError(message, "channel")
    if not HOUR_MS <= span.end_ms - span.start_ms <= LONGEST_BILL_DAYS * DAY_MS:
        raise PlanError(f"must lie from an hour to {LONGEST_BILL_DAYS} days after start", "end")
    for other_id, (other, taken) in known.items():
        overlaps = taken.start_ms < span.end_ms and span.start_ms < taken.end_ms
        if overlaps and other.channel == bill.channel and other_id != own_id:
            message = f"overlaps the bill from {other.start} to {other.end}. Withdraw that one, or mend the dates."
            raise PlanError(message, "start")
