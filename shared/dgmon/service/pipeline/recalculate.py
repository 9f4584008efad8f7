"""Calculates some days of one month from their records, and stores all that follows from them."""

from collections.abc import Iterator

from dgmon.analysis.savings.recording import flows_of
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.recording import origins_of
from dgmon.core.flags import clipped
from dgmon.core.periods import Period
from dgmon.core.timezones import now_ms
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.results import days_of
from dgmon.service.pipeline import dirty, keeping, parquet
from dgmon.service.pipeline.counting import Counting
from dgmon.service.pipeline.workspace import Workspace
from dgmon.service.store import days, month_stamps, sums, uploads
from dgmon.service.store.days import StoredDay


def calculate_next(work: Workspace) -> None:
    cloud, site, plan, progress = work.cloud, work.site, work.site.plan, work.site.progress
    piece, rest = dirty.next_piece(progress.dirty)
    result, context = work.calculate(plan.zone.days_span(*piece))
    fresh = {stored.day.day: stored for stored in _stored_days(result)}
    period = Period.of(piece[0])
    month = {stored.day.day: stored for stored in days.between(cloud, site.id, period.first, period.last)}
    changes = {day: fresh.get(day) for day in dirty.each(piece) if fresh.get(day) != month.get(day)}
    counting = Counting(work, result, context)
    uploads.save(cloud, site.id, counting.outdated(month, changes))  # first, since a second try would see no change
    days.save(cloud, site.id, changes)
    # Even where no day differs: an earlier try may have failed just after writing them.
    had_days = bool(month)
    month = {day: stored for day, stored in month.items() if not piece[0] <= day <= piece[1]} | fresh
    _save_sums(work, period, Sums.of([month[day].day for day in sorted(month)], plan) if month else None)
    parquet.replace_days(cloud, plan, piece, [stored.day for stored in fresh.values()])
    month_stamps.note(cloud, site.id, period, [month[day].day for day in sorted(month)], had_days)
    history, held_before = Sums.combined(sums.years(cloud, site.id)), progress.span
    progress.first_ms, progress.last_ms = history.first_ms, history.last_ms
    keeping.reopen_for_days(site, piece, held_before)
    progress.step, progress.updated_ms = progress.step + 1, now_ms()
    progress.dirty, progress.changed = rest, dirty.hull(progress.changed, piece)
    uploads.save(cloud, site.id, counting.opened())


def _save_sums(work: Workspace, month: Period, own: Sums | None) -> None:
    year = Period.of(month.first, "year")
    months = sums.months(work.cloud, work.site.id, year.first, year.last) | {month: own}
    held = [month_sums for _, month_sums in sorted(months.items()) if month_sums]
    sums.save(work.cloud, work.site.id, {month: own, year: Sums.combined(held) if held else None})


def _stored_days(result: Result) -> Iterator[StoredDay]:
    if held := list(days_of(result)):
        episodes, origins = result.episodes(), origins_of(result, [day.day for day in held])
        flows = {own.start_ms: own for own in flows_of(result)}
        for day in held:
            span = result.plan.zone.days_span(day.day, day.day)
            yield StoredDay(
                day, clipped(episodes, span.start_ms, span.end_ms), origins[day.day], flows.get(day.start_ms)
            )
