"""Closed periods."""

from typing import Literal

from pydantic import Field

from dgmon.analysis.statements.settlement import Adjustment
from dgmon.analysis.statements.statement import Statement
from dgmon.core import limits
from dgmon.core.errors import ConflictError, NotFoundError, quoted
from dgmon.core.models import Model
from dgmon.core.time_parsing import TimeText, instant_ms
from dgmon.core.timezones import DAY_MS, Span, now_ms, utc_text
from dgmon.hourly.site.fields import Reason, Section
from dgmon.service.api.http import Request, Response, link_response
from dgmon.service.api.paging import PAGE_BYTES, page_at
from dgmon.service.api.parameters import Linking, invalid
from dgmon.service.api.routing import Routes
from dgmon.service.store import journal, sites, statements, uploads
from dgmon.service.store.events import JournalChange, new_id
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.statements import Closing

routes = Routes("Statements")
_LONG_LISTS = ("uploads", "withdrawn_uploads", "corrections", "log", "gaps", "missing")


class StatementRequest(Section):
    start: TimeText
    end: TimeText
    """It is exclusive: the year 2025 ends at 2026-01-01."""
    reason: Reason
    again: bool = True
    """With false, a period that has a statement keeps it, and the answer is that one."""


class StatementInfo(Model):
    statement_id: str
    status: Literal["pending", "closed"]
    start: str
    end: str
    reason: str
    by: str
    closed_at: str | None = None
    statement_sha256: str | None = None
    """Of the JSON document. The PDF and the audit trail have it too."""
    payments_usd: dict[str, float | None] = {}
    total_usd: float | None = None
    supersedes: str | None = None
    superseded_by: str | None = None
    adjusted: bool = False
    """The period's figures have moved since it was closed."""


class PendingStatement(StatementInfo):
    waiting_for: list[str]
    """The first files that arrived before the request, and have yet to be read."""


class ClosedStatement(Statement, StatementInfo):
    adjustments: list[Adjustment]
    """Each amount that would be another if the period were closed now."""
    adjusted_because: str | None
    metering: Literal["net", "gross"]
    """Whether `generator_kwh` was net or gross, by the settings that it was closed with."""
    recalculating: bool
    """A change is still being worked in, so the adjustments may be the old ones."""
    left_out: list[str]
    """The lists that are empty here because they are too long for an answer. The JSON document has them."""


class StatementsQuery(Section):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=100, ge=1, le=200)


class StatementPage(Model):
    statements: list[StatementInfo]
    """Newest first."""
    next: str | None


class DocumentQuery(Linking):
    format: Literal["pdf", "json"] = "pdf"


@routes("POST ~/statements", "admin", status=202)
def close_period(request: Request, body: StatementRequest) -> StatementInfo:
    """Close a period, such as a contract year.

    The statement is pending until every file that has arrived is read and the site has settled. Closing a period
    again makes a new statement, which states the difference.
    """
    span, statement_id = _period(request, body), new_id()

    def decide(_: StoredSite | None) -> JournalChange | None:
        nonlocal statement_id
        for closing in reversed(statements.closings(request.cloud, request.site_id).values()):
            is_repeat = not closing.closed and closing.asked.reason == body.reason
            if closing.span == span and (is_repeat or not body.again):
                statement_id = closing.id
                return None
        period = {"start_ms": span.start_ms, "end_ms": span.end_ms}
        return JournalChange(kind="statement", added={statement_id: period}, reason=body.reason)

    journal.append(request.cloud, request.site_id, request.caller.name, decide)
    return _infos(request, statements.closings(request.cloud, request.site_id))[statement_id]


@routes("GET ~/statements", "edit")
def list_statements(request: Request, query: StatementsQuery) -> StatementPage:
    """A site's statements."""
    infos = list(reversed(_infos(request, statements.closings(request.cloud, request.site.id)).values()))
    page, next_url = page_at(request, infos, query.offset, query.limit, lambda info: info)
    return StatementPage(statements=page, next=next_url)


@routes("GET ~/statements/{statement_id}", "edit", answer=ClosedStatement | PendingStatement)
def get_statement(request: Request) -> ClosedStatement | PendingStatement:
    """A statement as it was closed, and beside it the adjustments that have come since."""
    cloud, site = request.cloud, request.site
    closings = statements.closings(cloud, site.id)
    closing = _named(request, closings)
    info = _infos(request, closings)[closing.id]
    if not closing.closed:
        return PendingStatement(**dict(info), waiting_for=uploads.unread(cloud, site.id, closing.asked.at_ms)[:20])
    stored = statements.content(cloud, site.id, closing.id)
    statement = statements.parsed(stored)
    left_out = list(_LONG_LISTS) if len(stored) > PAGE_BYTES else []
    latest = journal.entries(cloud, site.id, "adjustment").get(closing.id)
    return ClosedStatement(
        **dict(info) | dict(statement) | {name: [] for name in left_out},
        adjustments=latest.body["adjustments"] if latest else [],
        adjusted_because=latest.added.reason if latest and info.adjusted else None,
        metering=sites.plan_of(statement.settings).site.metering,
        recalculating=site.is_recalculating or closing.id in site.progress.statements_due,
        left_out=left_out,
    )


@routes("GET ~/statements/{statement_id}/document", "edit", links=True)
def get_statement_document(request: Request, query: DocumentQuery) -> Response:
    """A link to a closed statement, as the PDF for an invoice or as the JSON that an auditor verifies."""
    closing = _named(request, statements.closings(request.cloud, request.site.id))
    key = statements.key(request.site_id, closing.id, query.format)
    if not closing.closed or not request.cloud.data.find(key):
        raise ConflictError(f"the {query.format.upper()} of statement {closing.id} is not ready. Try again shortly.")
    name = f"{request.site_id}-statement-{closing.id}.{query.format}"
    return link_response(request.cloud.data.link(key, name, f"application/{query.format}"), query.redirect)


def _period(request: Request, body: StatementRequest) -> Span:
    site, zone = request.site, request.site.plan.zone
    span = Span(instant_ms(body.start, zone), instant_ms(body.end, zone))
    named = f"the period from {zone.label(span.start_ms)} up to {zone.label(span.end_ms)}"
    for field, at_ms in (("start", span.start_ms), ("end", span.end_ms)):
        if at_ms != zone.hour_start_ms(at_ms):
            raise invalid(field, f"{named} does not {field} on the hour. `end` is exclusive: a year ends on 1 January.")
    if span.end_ms <= span.start_ms:
        raise invalid("end", f"{named} is empty. `end` is exclusive, and must lie after `start`.")
    if span.end_ms > now_ms():
        raise invalid("end", f"{named} is not over yet")
    if span.end_ms - span.start_ms > limits.STATEMENT_DAYS * DAY_MS:
        raise invalid("start", f"{named} is longer than {limits.STATEMENT_DAYS:,} days")
    # Files first: one that is taken in between the two looks then shows in the site's progress.
    if not (site.progress.span and span.within(site.progress.span)) and not uploads.unread(
        request.cloud, site.id, now_ms()
    ):
        latest = request.site_named(site.id)
        if not latest.is_recalculating and not ((held := latest.progress.span) and span.within(held)):
            has = f"its data runs from {zone.label(held.start_ms)} up to {zone.label(held.end_ms)}" if held else None
            raise invalid("start", f"{named} is empty: {has or 'the site has no data'}")
    return span


def _named(request: Request, closings: dict[str, Closing]) -> Closing:
    if (closing := closings.get(request.path["statement_id"])) is None:
        raise NotFoundError(f"this site has no statement {quoted(request.path['statement_id'])}")
    return closing


def _infos(request: Request, closings: dict[str, Closing]) -> dict[str, StatementInfo]:
    label, adjusted = request.site.plan.zone.label, statements.adjustments(request.cloud, request.site_id)
    successors = {
        closing.closed.added[closing.id]["supersedes"]: closing.id for closing in closings.values() if closing.closed
    }
    return {
        closing.id: StatementInfo(
            **(closing.closed.added[closing.id] if closing.closed else {}),
            statement_id=closing.id,
            status="closed" if closing.closed else "pending",
            start=label(closing.span.start_ms),
            end=label(closing.span.end_ms),
            reason=closing.asked.reason or "",
            by=closing.asked.by,
            closed_at=utc_text(closing.closed.at_ms) if closing.closed else None,
            superseded_by=successors.get(closing.id),
            adjusted=bool(adjusted.get(closing.id)),
        )
        for closing in closings.values()
    }
