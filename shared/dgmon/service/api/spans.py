"""The sums of any span, from the stored ones. Only a month that the span cuts is added up from its days."""

from dgmon.analysis.sums import Sums
from dgmon.core.periods import Period
from dgmon.core.timezones import Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import days, sums
from dgmon.service.store.sites import StoredSite


def sums_by_month(cloud: Cloud, site: StoredSite, span: Span) -> dict[Period, Sums]:
    zone, found = site.plan.zone, {}
    if span.start_ms >= span.end_ms:
        return {}
    for month, stored in sums.months(cloud, site.id, zone.day(span.start_ms), zone.day(span.end_ms - 1)).items():
        held = Span(stored.first_ms or 0, (stored.last_ms or 0) + 1)
        if (part := span.within(held)) == held:
            found[month] = stored
        elif part:
            found[month] = Sums.of([one.day for one in days.touching(cloud, site, part)], site.plan, part)
    return found


def sums_of(cloud: Cloud, site: StoredSite, span: Span) -> Sums:
    return Sums.combined(sums_by_month(cloud, site, span).values())
