"""The audit trail."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any, Literal

from pydantic import Field

from dgmon.core.corrections import correction_from
from dgmon.core.models import Model
from dgmon.core.timezones import utc_text
from dgmon.hourly.site.differences import differences
from dgmon.hourly.site.fields import Section
from dgmon.service.api.http import Request
from dgmon.service.api.paging import first_page
from dgmon.service.api.routing import Routes
from dgmon.service.store import edits, journal, uploads
from dgmon.service.store.edits import Edits
from dgmon.service.store.events import Event, Kind

routes = Routes("Corrections")
_ENTRIES_SHOWN = 10
_DIFFERENCES_SHOWN = 200
_NEVER_SHOWN = ("sha256", "document", "lines")


class AuditQuery(Section):
    kind: Kind | None = None
    before: int | None = None
    """An event's number."""
    limit: int = Field(default=50, ge=1, le=100)


class AuditEvent(Model):
    number: int
    at: str
    by: str
    """The token."""
    author: str | None
    """The person who did this, if they gave a name. An entry's own `author` is who first made that entry."""
    kind: Kind
    action: Literal["add", "undo"]
    reason: str | None
    count: int
    entries: list[dict[str, Any]]
    """The first ten that it added or undid, each with its `id` and its content. A withdrawal has the `filename`, and a
    correction is `overridden_by` later ones. Settings have the first 200 `differences` from the version before, each
    with `key`, `before` and `after`, and their `difference_count`."""


class AuditPage(Model):
    events: list[AuditEvent]
    """Newest first."""
    next: str | None


@routes("GET ~/audit", "edit")
def get_audit_trail(request: Request, query: AuditQuery) -> AuditPage:
    """Who changed what, when and why.

    Nothing is ever removed from it: undoing is an event of its own.
    """
    trail = _Trail(request, journal.events(request.cloud, request.site_id, query.kind))
    page, has_more = first_page(trail.newest_first(query.before), query.limit)
    return AuditPage(events=page, next=request.url_with(before=page[-1].number) if has_more else None)


class _Trail:
    def __init__(self, request: Request, events: list[Event]) -> None:
        self._request, self._events = request, events
        self._bodies: dict[tuple[Kind, str], dict[str, Any]] = {}
        self._touched: dict[int, dict[str, dict[str, Any]]] = {}
        # In order, since an id that is added again can have another body than the one that was undone.
        for event in events:
            self._bodies |= {(event.kind, entry_id): body for entry_id, body in event.added.items()}
            undone = {entry_id: self._bodies.get((event.kind, entry_id), {}) for entry_id in event.undone}
            self._touched[event.number] = event.added or undone

    def newest_first(self, before: int | None) -> Iterator[AuditEvent]:
        return (self._described(event) for event in reversed(self._events) if before is None or event.number < before)

    def _described(self, event: Event) -> AuditEvent:
        touched = self._touched[event.number]
        first: dict[str, Any] = next(iter(event.added.values()), {})
        return AuditEvent(
            number=event.number,
            at=utc_text(event.at_ms),
            by=event.by,
            author=event.author or first.get("author"),
            kind=event.kind,
            action="undo" if event.undone or first.get("restored") else "add",
            reason=event.reason,
            count=len(touched),
            entries=[
                {"id": entry_id} | self._readable(body) | (self._context(event.kind, entry_id, body) if body else {})
                for entry_id, body in islice(touched.items(), _ENTRIES_SHOWN)
            ],
        )

    def _readable(self, body: dict[str, Any]) -> dict[str, Any]:
        zone = self._request.site.plan.zone
        return {
            name.removesuffix("_ms"): zone.label(value) if name.endswith("_ms") else value
            for name, value in body.items()
            if name not in _NEVER_SHOWN and value is not None
        }

    def _context(self, kind: Kind, entry_id: str, body: dict[str, Any]) -> dict[str, Any]:
        """What the entry itself does not hold."""
        cloud, site_id = self._request.cloud, self._request.site_id
        if kind == "settings" and (before := self._bodies.get((kind, str(int(entry_id) - 1)))):
            found = differences(before["document"], body["document"])
            return {"differences": found[:_DIFFERENCES_SHOWN], "difference_count": len(found)}
        if kind == "withdrawal" and "upload_id" in body:
            upload = uploads.find(cloud, site_id, body["upload_id"])
            manifest = upload.manifest if upload else uploads.manifest_of(cloud, site_id, body["upload_id"])
            return {"filename": manifest.filename} if manifest else {}
        if kind == "correction":
            return {"overridden_by": correction_from(entry_id, body).overridden_by(self._edits.corrections)}
        return {}

    @cached_property
    def _edits(self) -> Edits:
        return edits.load(self._request.cloud, self._request.site_id)
