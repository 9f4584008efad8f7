"""Utility bills."""

from pydantic import Field

from dgmon.analysis.research.bills import Bill, read_bills
from dgmon.analysis.research.params import BillsQuestion, SpanParams
from dgmon.analysis.research.reconciling import Bills, chosen_bills, reconcile
from dgmon.core import limits
from dgmon.core.errors import TooLargeError
from dgmon.core.models import Model
from dgmon.service.api.http import CSV, JSON, Request
from dgmon.service.api.paging import page_at
from dgmon.service.api.parameters import Why
from dgmon.service.api.routing import Routes
from dgmon.service.api.studies import check_size, sources_of
from dgmon.service.store import edits, journal
from dgmon.service.store.events import JournalChange
from dgmon.service.store.sites import StoredSite

routes = Routes("Load research")


class BillReceipt(Model):
    bill_ids: list[str]
    """Of all the bills that were sent."""
    added: int
    """How many of them were new, or had a new cost, demand or note."""


class BillInfo(Model):
    bill_id: str
    start: str
    end: str
    channel: str
    amount: float
    demand_kw: float | None
    cost_usd: float | None
    note: str | None
    """This and the cost are null for callers who may not edit the site."""


class BillQuery(SpanParams):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=limits.BILLS_AT_ONCE, ge=1, le=limits.BILLS_AT_ONCE)


class BillPage(Model):
    bills: list[BillInfo]
    """Oldest first, without those that were withdrawn."""
    next: str | None


@routes("POST ~/bills", "edit", status=201, takes={JSON: list[Bill], CSV: str})
def add_bills(request: Request) -> BillReceipt:
    """Enter utility bills, from a JSON list or CSV.

    One faulty row refuses all, as does a bill that overlaps another of its channel. Sending a bill again does not
    double it, and replaces its cost, demand and note.
    """
    sent: list[Bill] = []

    def decide(site: StoredSite | None) -> JournalChange | None:
        standing = edits.bills(request.cloud, request.site_id)
        sent[:] = read_bills(request.body, (site or request.site).plan, standing)
        known = set(standing)
        new = {bill.id: bill.model_dump() for bill in sent if bill not in known}
        return JournalChange(kind="bill", added=new) if new else None

    event = journal.append(request.cloud, request.site_id, request.caller.name, decide)
    return BillReceipt(bill_ids=[bill.id for bill in sent], added=len(event.added) if event else 0)


@routes("GET ~/bills", "anyone", cached=True)
def list_bills(request: Request, query: BillQuery) -> BillPage:
    """The bills that reach into a period. With no `start` or `end`, the period is open on that side."""
    found, _ = chosen_bills(edits.bills(request.cloud, request.site_id), request.site.plan, query)
    withheld = {} if request.sees_private else {"cost_usd": None, "note": None}
    page, next_url = page_at(
        request,
        found,
        query.offset,
        query.limit,
        lambda bill: BillInfo(bill_id=bill.id, **bill.model_dump() | withheld),
    )
    return BillPage(bills=page, next=next_url)


@routes("GET ~/bills/comparison", "anyone", cached=True)
def compare_bills(request: Request, query: BillsQuestion) -> Bills:
    """Each bill against what was logged over its own dates.

    A bill is flagged where the difference is more than the tolerance, and more than the missing hours could hold.
    """
    found, span = chosen_bills(edits.bills(request.cloud, request.site_id), request.site.plan, query)
    if len(found) > limits.BILLS_AT_ONCE:
        most = f"{limits.BILLS_AT_ONCE} can be compared at once"
        raise TooLargeError(
            f"the period has {len(found):,} bills, and {most}. Ask for a shorter one.", fields=["start", "end"]
        )
    check_size(1, span)
    (source,) = sources_of(request, [request.site])
    answer = reconcile(source, found, query)
    answer.recalculating = request.site.is_recalculating
    return answer


@routes("DELETE ~/bills/{bill_id}", "edit")
def withdraw_bill(request: Request, query: Why) -> None:
    """Withdraw a bill.

    Sending it again brings it back.
    """
    journal.undo(request.cloud, request.site_id, request.caller.name, "bill", request.path["bill_id"], **dict(query))
