"""Corrections to interval values."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from dgmon.core.corrections import Action, correction_from
from dgmon.core.errors import ConflictError
from dgmon.core.models import Model
from dgmon.core.timezones import DAY_MS, Span, now_ms, utc_text
from dgmon.hourly.corrections import CorrectionDraft, warnings_about
from dgmon.hourly.site.fields import Reason, Section
from dgmon.hourly.site.plan import Plan
from dgmon.service.api.http import Request
from dgmon.service.api.paging import page_at
from dgmon.service.api.parameters import Why
from dgmon.service.api.routing import Routes
from dgmon.service.changes import Changes
from dgmon.service.store import edits, journal, uploads
from dgmon.service.store.edits import Edits
from dgmon.service.store.events import Entry, JournalChange, entries_of, new_id
from dgmon.service.store.sites import StoredSite

routes = Routes("Corrections")


class CorrectionRequest(CorrectionDraft):
    reason: Reason


class Previewed(Section):
    based_on: Annotated[str, Field(pattern=r"^[0-9]{1,12}\.[0-9]{1,12}$")] | None = None
    """That of the dry run. If someone has changed the same hours since, the answer is 409."""


class CorrectionInfo(Model):
    correction_id: str
    action: Action
    channel: str
    start: str
    end: str
    """Moved onto the channel's intervals."""
    value: float | None = None
    scale: float | None = None
    offset: float | None = None
    reason: str | None
    author: str | None = None
    by: str
    at: str
    undone_by: str | None
    undone_author: str | None
    undone_at: str | None
    undone_reason: str | None
    overrides: list[str]
    """The earlier corrections that this one replaces where they overlap it."""
    overridden_by: list[str]
    """The later corrections that replace this one where they overlap it."""
    warnings: list[str]
    """What it does that may not be meant."""
    withdrawal_id: str | None
    """Set where it was discarded with the site's staging data."""


class CorrectionsQuery(Section):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=200, ge=1, le=200)


class CorrectionPage(Model):
    corrections: list[CorrectionInfo]
    """Newest first, with those that were undone."""
    next: str | None


@routes("POST ~/corrections", "edit", status=201)
def create_correction(request: Request, query: Previewed, body: CorrectionRequest) -> CorrectionInfo:
    """Correct a channel's interval values.

    It applies to the intervals that start from `start` up to `end`, before the hours are formed, and outlives later
    uploads. Where two overlap, the later alone applies, except that recalibrations multiply and lie beneath the
    rest. Raw data is never altered.
    """
    stored, correction_id = body.stored(request.site.plan), new_id()

    def decide(site: StoredSite | None) -> JournalChange | None:
        nonlocal correction_id
        latest = edits.load(request.cloud, request.site_id).in_force[-1:]
        if latest and (latest[0].body, latest[0].added.reason) == (stored, body.reason):  # a request sent again
            correction_id = latest[0].id
            return None
        if query.based_on:
            _check_unchanged(request, site or request.site, query.based_on, Span(stored["start_ms"], stored["end_ms"]))
        return JournalChange(kind="correction", added={correction_id: stored}, reason=body.reason)

    journal.append(request.cloud, request.site_id, request.caller.name, decide)
    made = edits.load(request.cloud, request.site_id)
    return _info(entries_of(made.correction_events)[correction_id], made, request.site.plan)


def _check_unchanged(request: Request, site: StoredSite, based_on: str, span: Span) -> None:
    (head, step), changes = map(int, based_on.split(".")), Changes(request.cloud, site, keeps_terms=True)
    events = [event for event in changes.events if event.number > head and event.kind != "log"]
    recent = uploads.since(request.cloud, site.id, now_ms() - DAY_MS)
    late = [upload for upload in recent if upload.ready_at_step > step or upload.counted_until_ms is not None]
    # Less a moment, since a change that ends where this one begins does not overlap it.
    if found := changes.to(Span(span.start_ms + 1, span.end_ms), events, late, "these hours"):
        told = " ".join(change.detailed for change in found[:3])
        raise ConflictError(
            f"These hours have changed since your preview. {told} Nothing was saved. Preview it again.",
            code="version-overtaken",
        )


@routes("GET ~/corrections", "edit")
def list_corrections(request: Request, query: CorrectionsQuery) -> CorrectionPage:
    """A site's corrections."""
    made = edits.load(request.cloud, request.site_id)
    entries = list(reversed(entries_of(made.correction_events).values()))
    page, next_url = page_at(
        request, entries, query.offset, query.limit, lambda correction: _info(correction, made, request.site.plan)
    )
    return CorrectionPage(corrections=page, next=next_url)


@routes("DELETE ~/corrections/{correction_id}", "edit")
def undo_correction(request: Request, query: Why) -> None:
    """Undo a correction, which restores exactly what was there."""
    journal.undo(
        request.cloud, request.site_id, request.caller.name, "correction", request.path["correction_id"], **dict(query)
    )


def corrections_in(span: Span, channels: Sequence[str], made: Edits, plan: Plan) -> list[CorrectionInfo]:
    """Those in force on any of the channels, oldest first."""
    return [
        _info(entry, made, plan)
        for entry, correction in zip(made.in_force, made.corrections, strict=True)
        if correction.channel in channels and span.within(Span(correction.start_ms, correction.end_ms))
    ]


def _info(entry: Entry, made: Edits, plan: Plan) -> CorrectionInfo:
    withdrawal_id, correction = made.withdrawals.sweeping(entry.added.at_ms), correction_from(entry.id, entry.body)
    is_in_force = not (entry.undone or withdrawal_id)
    return CorrectionInfo(
        **entry.body,
        overrides=correction.overrides(made.corrections) if is_in_force else [],
        overridden_by=correction.overridden_by(made.corrections),
        warnings=list(warnings_about(correction, made.corrections, plan)) if is_in_force else [],
        withdrawal_id=withdrawal_id,
        correction_id=entry.id,
        start=plan.zone.label(entry.body["start_ms"]),
        end=plan.zone.label(entry.body["end_ms"]),
        reason=entry.added.reason,
        by=entry.added.by,
        at=utc_text(entry.added.at_ms),
        undone_by=entry.undone.by if entry.undone else None,
        undone_author=entry.undone.author if entry.undone else None,
        undone_reason=entry.undone.reason if entry.undone else None,
        undone_at=utc_text(entry.undone.at_ms) if entry.undone else None,
    )
