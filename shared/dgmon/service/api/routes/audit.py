"""The audit trail."""

from typing import Any, Literal

from pydantic import Field

from dgmon.core.models import Model
from dgmon.core.timezones import Zone, utc_text
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.routing import Routes
from dgmon.service.store import journal
from dgmon.service.store.events import Event, Kind

routes = Routes("Corrections")
_ENTRIES_SHOWN = 10
_NEVER_SHOWN = ("sha256", "document")


class AuditQuery(Section):
    kind: Kind | None = None
    before: int | None = None
    """An event's number."""
    limit: int = Field(default=50, ge=1, le=100)


class AuditEvent(Model):
    number: int
    at: str
    by: str
    kind: Kind
    action: Literal["add", "undo"]
    reason: str | None
    count: int
    entries: list[dict[str, Any]]
    """The first ten that it added or undid, each with its `id`."""


class AuditPage(Model):
    events: list[AuditEvent]
    """Newest first."""
    next: str | None


@routes("GET ~/audit", "edit")
def get_audit_trail(request: Request, query: AuditQuery) -> AuditPage:
    """Who changed what, when and why.

    Nothing is ever removed from it: undoing is an event of its own.
    """
    events = journal.events(request.cloud, request.site_id, query.kind)
    bodies = {(event.kind, entry_id): body for event in events for entry_id, body in event.added.items()}
    older = [event for event in reversed(events) if query.before is None or event.number < query.before]
    page = [_described(event, bodies, request.site.plan.zone) for event in older[: query.limit]]
    return AuditPage(events=page, next=request.url_with(before=page[-1].number) if older[query.limit :] else None)


def _described(event: Event, bodies: dict[tuple[Kind, str], dict[str, Any]], zone: Zone) -> AuditEvent:
    touched = event.added or {entry_id: bodies[event.kind, entry_id] for entry_id in event.undone}
    return AuditEvent(
        number=event.number,
        at=utc_text(event.at_ms),
        by=event.by,
        kind=event.kind,
        action="add" if event.added else "undo",
        reason=event.reason,
        count=len(touched),
        entries=[{"id": entry_id} | _readable(body, zone) for entry_id, body in list(touched.items())[:_ENTRIES_SHOWN]],
    )


def _readable(body: dict[str, Any], zone: Zone) -> dict[str, Any]:
    return {
        name.removesuffix("_ms"): zone.label(value) if name.endswith("_ms") else value
        for name, value in body.items()
        if name not in _NEVER_SHOWN and value is not None
    }
