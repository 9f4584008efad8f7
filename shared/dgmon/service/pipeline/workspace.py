"""What it takes to calculate any span of a site afresh."""

from collections.abc import Sequence
from dataclasses import dataclass

from dgmon.core.corrections import Correction
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.method.calculation import Result, calculate
from dgmon.service.aws.cloud import Cloud
from dgmon.service.pipeline.neighbours import Context, Neighbours
from dgmon.service.pipeline.record_cache import RecordCache, reading_of
from dgmon.service.store import edits
from dgmon.service.store.edits import Edits
from dgmon.service.store.index import Index
from dgmon.service.store.sites import StoredSite, busy_error


@dataclass(frozen=True)
class Workspace:
    cloud: Cloud
    site: StoredSite
    edits: Edits
    index: Index
    cache: RecordCache

    @classmethod
    def of(cls, cloud: Cloud, site: StoredSite, reading: str | None = None) -> "Workspace":
        reading = reading or reading_of(site.plan, site.progress)
        cache = RecordCache(cloud, site.id, site.plan, reading)
        return cls(cloud, site, edits.load(cloud, site.id), Index(cloud, site.id, reading), cache)

    @classmethod
    def for_reading(cls, cloud: Cloud, site: StoredSite) -> "Workspace":
        """For anyone but `aggregate`, who must not work from half an index."""
        # What an earlier release read stands until this one has read it again.
        workspace = cls.of(
            cloud, site, site.progress.reading if site.is_outdated and not site.is_recalculating else None
        )
        if site.progress.reading != workspace.cache.reading or site.progress.reread_after is not None:
            raise busy_error(site, "the site's files are being read again under new settings. Try again shortly.")
        return workspace

    @property
    def neighbours(self) -> Neighbours:
        return Neighbours(self.index, self.edits.withdrawals, self.site.plan)

    def calculate(self, span: Span) -> tuple[Result, Context]:
        return calculate_span(span, self.neighbours, self.cache, self.edits.corrections)


def calculate_span(
    span: Span, neighbours: Neighbours, cache: RecordCache, corrections: Sequence[Correction]
) -> tuple[Result, Context]:
    context = neighbours.context(span, cache)
    # A stale check's `unless` sees corrected values, and its verdict reaches one interval ahead.
    inside = [
        correction
        for correction in corrections
        if correction.start_ms < span.end_ms and correction.end_ms > span.start_ms - HOUR_MS
    ]
    return calculate(list(context.files.values()), neighbours.plan, span, inside), context
