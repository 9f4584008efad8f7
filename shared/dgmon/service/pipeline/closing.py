"""Closes the periods that the admin asked for, and notes how closed ones have moved since.

It runs only on a site that has settled, and as the one writer of its results, so all that it reads belongs together.
"""

from collections.abc import Iterator
from hashlib import sha256

from dgmon.analysis import questions
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.statements.settlement import Settlement, adjustments, calculate_settlement
from dgmon.analysis.statements.statement import (
    THIS_RELEASE,
    Overlap,
    StatedCorrection,
    StatedLogEntry,
    StatedUpload,
    Statement,
    WithdrawnUpload,
)
from dgmon.core.timezones import HOUR_MS, Span, now_ms, utc_text
from dgmon.service.aws.messages import ReportsTask
from dgmon.service.changes import changes_since
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import journal, statements, uploads
from dgmon.service.store.events import JournalChange, entries_of
from dgmon.service.store.statements import Closing
from dgmon.service.store.uploads import Upload
from dgmon.service.stored_data import StoredData

_BY = "dgmon"


def list_new(work: Workspace) -> None:
    """Puts the statements that this site's progress has not heard of on its list."""
    progress = work.site.progress
    known = {*progress.statement_days, *progress.statements_due}
    progress.statements_due += [name for name in statements.closings(work.cloud, work.site.id) if name not in known]


def list_changed(work: Workspace) -> None:
    """Puts those on it that rest on a day that has changed."""
    progress = work.site.progress
    for statement_id, (first, last) in progress.statement_days.items():
        is_touched = progress.changed and first <= progress.changed[1] and last >= progress.changed[0]
        if is_touched and statement_id not in progress.statements_due:
            progress.statements_due.append(statement_id)


def review_next(work: Workspace) -> bool:
    """Tells whether another may follow in this run. If not, a message is on its way that will go on."""
    cloud, site, zone = work.cloud, work.site, work.site.plan.zone
    closings = statements.closings(cloud, site.id)
    due = (closings[statement_id] for statement_id in site.progress.statements_due)
    ready = (closing for closing in due if closing.closed or not uploads.unread(cloud, site.id, closing.asked.at_ms))
    if (closing := next(ready, None)) is None:
        return False
    # Under another time zone, the period's edges may no longer be those of hours.
    span = Span(zone.hour_start_ms(closing.span.start_ms), zone.hour_start_ms(closing.span.end_ms))
    data = StoredData(cloud, site)
    totals = questions.totals_over(data, span)
    now = calculate_settlement(totals, data.days(span), data.log, span, site.plan)
    if (latest := journal.catch_up(cloud, site.id)) is None or latest.head != site.head:
        return False
    if closing.closed:
        stored = statements.content(cloud, site.id, closing.id)
    else:
        made = _statement(work, closing, closings, now, totals.basis, data.log)
        stored = cloud.data.put_once(
            statements.key(site.id, closing.id, "json"), made.model_dump_json(indent=1).encode()
        )
    changes = list(_journal_changes(work, closing, stored, now, totals.basis))
    for change in changes:
        journal.append(cloud, site.id, _BY, lambda _, change=change: change)  # type: ignore[misc]
    if closing.id not in site.progress.statement_days:
        cloud.send(ReportsTask(site=site.id, statement=closing.id))
    site.progress.statement_days[closing.id] = zone.day(totals.basis.start_ms), zone.day(totals.basis.end_ms)
    site.progress.statements_due.remove(closing.id)
    return not changes


def _journal_changes(
    work: Workspace, closing: Closing, stored: bytes, now: Settlement, basis: Span
) -> Iterator[JournalChange]:
    closed, period = statements.parsed(stored), closing.asked.added[closing.id]
    if not closing.closed:
        body = closed.model_dump(include={"payments_usd", "total_usd", "supersedes"})
        body |= period | {"statement_sha256": sha256(stored).hexdigest()}
        yield JournalChange(kind="statement", added={closing.id: body}, reason=closed.reason)
    found = adjustments(closed, now)
    if found != statements.adjustments(work.cloud, work.site.id).get(closing.id, []):
        causes = changes_since(work.cloud, work.site, (closing.closed or closing.asked).at_ms, closing.span, basis)
        reason = " ".join(cause.detailed for cause in causes) if found else "The period is again as it was closed."
        body = period | {"adjustments": [adjustment.model_dump() for adjustment in found]}
        yield JournalChange(kind="adjustment", added={closing.id: body}, reason=reason)


def _statement(
    work: Workspace, closing: Closing, closings: dict[str, Closing], now: Settlement, basis: Span, log: list[LogEntry]
) -> Statement:
    cloud, site, zone, withdrawals = work.cloud, work.site, work.site.plan.zone, work.edits.withdrawals
    latest = {closing.span: closing.id for closing in closings.values() if closing.closed}
    supersedes = latest.pop(closing.span, None)
    earlier = statements.parsed(statements.content(cloud, site.id, supersedes)) if supersedes else now
    every = sorted(
        (upload for upload in uploads.since(cloud, site.id, 0) if upload.extent),
        key=lambda upload: upload.manifest.order,
    )
    withdrawn_by = [withdrawals.of(upload.manifest.upload_id, upload.manifest.arrived_ms) for upload in every]
    standing = [upload for upload, withdrawal in zip(every, withdrawn_by, strict=True) if not withdrawal]
    reasons = {withdrawal_id: entry.added.reason for withdrawal_id, entry in entries_of(withdrawals.events).items()}
    margin_ms = work.neighbours.reach_ms + HOUR_MS
    return Statement(
        **dict(now),
        statement_id=closing.id,
        reason=closing.asked.reason or "",
        by=closing.asked.by,
        closed_at=utc_text(now_ms()),
        versions=THIS_RELEASE,
        supersedes=supersedes,
        differences=adjustments(earlier, now),
        overlaps=[
            Overlap(statement_id=statement_id, start=zone.label(shared.start_ms), end=zone.label(shared.end_ms))
            for span, statement_id in latest.items()
            if (shared := span.within(closing.span))
        ],
        settings_version=site.settings.version,
        settings=site.settings.document,
        corrections=[
            StatedCorrection(
                **entry.body,
                correction_id=entry.id,
                start=zone.label(entry.body["start_ms"]),
                end=zone.label(entry.body["end_ms"]),
                reason=entry.added.reason,
                by=entry.added.by,
                at=utc_text(entry.added.at_ms),
            )
            for entry in work.edits.in_force
        ],
        log=[StatedLogEntry.of(entry, zone) for entry in log],
        uploads=list(map(_stated, _bearing_on(standing, Span(basis.start_ms - margin_ms, basis.end_ms + margin_ms)))),
        withdrawn_uploads=[
            WithdrawnUpload(**dict(_stated(upload)), reason=reasons[withdrawal])
            for upload, withdrawal in zip(every, withdrawn_by, strict=True)
            if withdrawal and upload.touches(closing.span)
        ],
    )


def _bearing_on(standing: list[Upload], span: Span) -> list[Upload]:
    """Those in the span, and each source's nearest on either side, which show that its records go on."""
    nearest: dict[tuple[str, bool], tuple[int, str]] = {}
    for upload in standing:
        if upload.extent and not upload.touches(span):
            is_later = upload.extent[0] >= span.end_ms
            distance = upload.extent[0] if is_later else -upload.extent[1], upload.manifest.upload_id
            for side in {(table.source, is_later) for table in upload.receipt.understood if table.rows_read}:
                nearest[side] = min(nearest.get(side, distance), distance)
    beside = {upload_id for _, upload_id in nearest.values()}
    return [upload for upload in standing if upload.touches(span) or upload.manifest.upload_id in beside]


def _stated(upload: Upload) -> StatedUpload:
    return StatedUpload(**upload.manifest.model_dump(), received_at=utc_text(upload.manifest.arrived_ms))
