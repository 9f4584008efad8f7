"""Calculates some days of one month from their records, and stores all that follows from them."""

from collections.abc import Iterator

from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.recording import origins_of
from dgmon.core.flags import clipped
from dgmon.core.periods import Period
from dgmon.core.receipts import Problem, Receipt, add_levels, capped
from dgmon.core.timezones import Span, now_ms
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.remarks import Remarks
from dgmon.hourly.method.results import days_of
from dgmon.hourly.reading.cross_file_checks import unit_changes
from dgmon.service.pipeline import dirty, parquet
from dgmon.service.pipeline.neighbours import Context
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import days, month_stamps, sums, uploads
from dgmon.service.store.days import StoredDay
from dgmon.service.store.index import Extent
from dgmon.service.store.uploads import Upload


def calculate_next(work: Workspace) -> None:
    cloud, site, plan, progress = work.cloud, work.site, work.site.plan, work.site.progress
    piece, rest = dirty.next_piece(progress.dirty)
    result, context = work.calculate(plan.zone.days_span(*piece))
    fresh = {stored.day.day: stored for stored in _stored_days(result)}
    period = Period.of(piece[0])
    month = {stored.day.day: stored for stored in days.between(cloud, site.id, period.first, period.last)}
    days.save(cloud, site.id, {day: fresh.get(day) for day in dirty.each(piece) if fresh.get(day) != month.get(day)})
    # Even where no day differs: an earlier try may have failed just after writing them.
    had_days = bool(month)
    month = {day: stored for day, stored in month.items() if not piece[0] <= day <= piece[1]} | fresh
    _save_sums(work, period, Sums.of([month[day].day for day in sorted(month)], plan) if month else None)
    parquet.replace_days(cloud, plan, piece, [stored.day for stored in fresh.values()])
    month_stamps.note(cloud, site.id, period, [month[day].day for day in sorted(month)], had_days)
    history = Sums.combined(sums.years(cloud, site.id))
    progress.first_ms, progress.last_ms = history.first_ms, history.last_ms
    progress.step, progress.updated_ms = progress.step + 1, now_ms()
    progress.dirty, progress.changed = rest, dirty.hull(progress.changed, piece)
    uploads.save(cloud, site.id, _counted(work, result, context))


def _save_sums(work: Workspace, month: Period, own: Sums | None) -> None:
    year = Period.of(month.first, "year")
    months = sums.months(work.cloud, work.site.id, year.first, year.last) | {month: own}
    held = [month_sums for _, month_sums in sorted(months.items()) if month_sums]
    sums.save(work.cloud, work.site.id, {month: own, year: Sums.combined(held) if held else None})


def _stored_days(result: Result) -> Iterator[StoredDay]:
    if held := list(days_of(result)):
        episodes, origins = result.episodes(), origins_of(result, [day.day for day in held])
        for day in held:
            span = result.plan.zone.days_span(day.day, day.day)
            yield StoredDay(day, clipped(episodes, span.start_ms, span.end_ms), origins[day.day])


def _counted(work: Workspace, result: Result, context: Context) -> Iterator[Upload]:
    """Adds this piece to the open receipts. Pieces come oldest first, so one mark keeps each from counting twice."""
    places = {upload_id: place for place, upload_id in enumerate(context.files)}
    for upload in uploads.find_all(work.cloud, work.site.id, context.upload_ids):
        if upload.counted_until_ms is None or upload.counted_until_ms >= result.span.end_ms or not upload.extent:
            continue
        part = Span(max(result.span.start_ms, upload.counted_until_ms), result.span.end_ms)
        remarks, upload_id = Remarks(result, part), upload.manifest.upload_id
        if upload_id in places:
            place = places[upload_id]
            upload.remarks += remarks.problems({place: context.files[upload_id]})[place]
        sources = {table.source for table in upload.receipt.understood if table.rows_read}
        add_levels(upload.receipt.hours_by_level, remarks.hours_of_file(upload.extent, sources))
        upload.counted_until_ms = part.end_ms
        if result.plan.zone.day(part.end_ms) > work.neighbours.own_days(upload.extent)[1]:
            changes = _unit_changes(work, upload.receipt, upload.extent)
            upload.receipt.problems = capped([*changes, *upload.receipt.problems, *upload.remarks])
            upload.remarks, upload.counted_until_ms, upload.ready_at_step = [], None, work.site.progress.step
        yield upload


def _unit_changes(work: Workspace, receipt: Receipt, extent: Extent) -> list[Problem]:
    upload_ids = work.neighbours.adjoining(extent, {table.source for table in receipt.understood if table.units})
    return unit_changes(receipt, [upload.receipt for upload in uploads.find_all(work.cloud, work.site.id, upload_ids)])
