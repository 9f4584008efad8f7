"""Enters an upload into the index, and opens its receipt."""

from dgmon.service.pipeline import dirty
from dgmon.service.pipeline.record_cache import Outcome
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import sites, uploads
from dgmon.service.store.index import Index
from dgmon.service.store.uploads import Upload


def admit(work: Workspace, upload_id: str) -> None:
    """Saves the site's progress too."""
    progress, known = work.site.progress, uploads.find(work.cloud, work.site.id, upload_id)
    outcome = None if _is_current(known, work) else work.cache.outcome(upload_id)
    if outcome:
        progress.dirty = dirty.merged([*progress.dirty, *work.neighbours.days_touched(outcome.blocks)])
    # Its days are listed first: once an upload is in the index, a repeated message passes it by.
    sites.save_progress(work.cloud, work.site.id, progress)
    if outcome:
        _enter(work, outcome, known)
    else:  # `ingest` may have been reading it under the old settings while it was entered under the new
        work.cache.drop_superseded(upload_id)


def admit_again(work: Workspace, upload_id: str) -> None:
    """Under new settings, after which every day is calculated."""
    if not _is_current(known := uploads.find(work.cloud, work.site.id, upload_id), work):
        _enter(work, work.cache.outcome(upload_id), known)
    work.cache.drop_superseded(upload_id)


def _is_current(upload: Upload | None, work: Workspace) -> bool:
    return upload is not None and upload.reading == work.cache.reading


def _enter(work: Workspace, outcome: Outcome, before: Upload | None) -> None:
    work.index.add(outcome.blocks)
    upload = Upload(
        manifest=outcome.manifest,
        reading=work.cache.reading,
        receipt=outcome.receipt,
        months=[block.month for block in outcome.blocks],
        extent=outcome.blocks[0].upload_extent if outcome.blocks else None,
        counted_until_ms=0 if outcome.blocks else None,
    )
    uploads.save(work.cloud, work.site.id, [upload])
    if before:
        Index(work.cloud, work.site.id, before.reading).remove(outcome.manifest.upload_id, before.months)
