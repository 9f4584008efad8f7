"""A site's data from the store, for the questions in `analysis.questions`. It needs no polars."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.research.bills import Bill
from dgmon.analysis.savings.flows import DayFlows
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.channels import counters_of, recorded
from dgmon.core.corrections import Correction
from dgmon.core.errors import ConflictError
from dgmon.core.flags import Episode
from dgmon.core.hours import Day
from dgmon.core.origins import DayOrigins
from dgmon.core.periods import Period
from dgmon.core.timezones import Span, Zone
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import anomalies, days, edits, sites, sums
from dgmon.service.store.days import StoredDay
from dgmon.service.store.sites import StoredSite
from dgmon.service.store.totals import StoredTotals


class OutdatedDaysError(ConflictError):
    """Days that were stored under other channels, or by a release without totals. Recalculating the site mends them."""


class StoredData:
    """Implements `SiteData`. It remembers some of what it has read, so make one for each request or task."""

    def __init__(self, cloud: Cloud, site: StoredSite, zone: Zone | None = None) -> None:
        """With its `zone`, the sums of whole months are read without checking the site file."""
        self.cloud, self.site, self.zone = cloud, site, zone or site.plan.zone
        self.span, self.is_recalculating = site.progress.span, site.is_recalculating
        self._last_read: tuple[Span, list[StoredDay]] | None = None

    @property
    def plan(self) -> Plan:
        return self.site.plan

    @cached_property
    def corrections(self) -> Sequence[Correction]:
        return edits.load(self.cloud, self.site.id).corrections

    @cached_property
    def log(self) -> list[LogEntry]:
        return edits.log(self.cloud, self.site.id)

    @cached_property
    def bills(self) -> list[Bill]:
        return edits.bills(self.cloud, self.site.id)

    def flows(self, span: Span) -> Iterator[DayFlows]:
        return days.flows(self.cloud, self.site, span)

    def days(self, span: Span) -> list[Day]:
        return [stored.day for stored in self._stored_days(span)]

    def episodes(self, span: Span) -> list[Episode]:
        return days.episodes_in(self._stored_days(span), span, self.site)

    def origins(self, span: Span) -> Iterator[DayOrigins]:
        plan = self.plan
        counters = {name: set(counters_of(name, plan)) for name in recorded(plan)}
        for day, origins in days.origins(self.cloud, self.site, span):
            if (
                origins is None
                or {name: set(entries.readings) for name, entries in origins.sums.items()} != counters
                or not origins.flagged.keys() >= plan.addends.keys()
                or origins.start_ms != plan.zone.days_span(day, day).start_ms
            ):
                raise OutdatedDaysError("the site's days are being recalculated for its totals. Try again shortly.")
            yield origins

    def kept_totals(self, span: Span) -> StoredTotals:
        return StoredTotals(self.cloud, self.site, span)

    def monthly_sums(self, span: Span) -> dict[Period, Sums]:
        """Each month's sums are stored. Only a month that the span cuts is added up from its days."""
        if span.start_ms >= span.end_ms:
            return {}
        first, last = self.zone.day(span.start_ms), self.zone.day(span.end_ms - 1)
        by_month = {}
        for month, stored in sums.months(self.cloud, self.site.id, first, last).items():
            with_data = Span(stored.first_ms or 0, (stored.last_ms or 0) + 1)
            if (part := span.within(with_data)) == with_data:
                by_month[month] = stored
            elif part:
                by_month[month] = Sums.of(self.days(part), self.plan, part)
        return by_month

    def known_anomalies(self) -> list[Anomaly]:
        return anomalies.of_site(self.cloud, self.site.id)

    def _stored_days(self, span: Span) -> list[StoredDay]:
        """One item holds a day's hours and its episodes. A report asks for both, and pays for one read."""
        if self._last_read is None or self._last_read[0] != span:
            self._last_read = span, list(days.touching(self.cloud, self.site, span))
        return self._last_read[1]


@contextmanager
def recalculating_if_outdated(cloud: Cloud, site: StoredSite) -> Iterator[StoredData]:
    """Give a site's data. If its days prove outdated, start a recalculation, since no upload may come to start one."""
    try:
        yield StoredData(cloud, site)
    except OutdatedDaysError:
        if not site.is_recalculating:
            sites.enqueue_recalculation(cloud, site.id)
        raise
