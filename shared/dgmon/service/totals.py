"""A site's totals from its stored days, for any function. An upload stores its own days' origins, and no more."""

from collections.abc import Iterable, Iterator

from dgmon.analysis.totals.channels import summed
from dgmon.analysis.totals.linear import counters_of
from dgmon.analysis.totals.totals import Totals, totals_of
from dgmon.core.errors import ConflictError
from dgmon.core.origins import DayOrigins
from dgmon.core.timezones import Span
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import days, edits, operations
from dgmon.service.store.sites import StoredSite


class OutdatedDaysError(ConflictError):
    """Days that were stored under other channels, or by a release without totals. Recalculating the site mends them."""


def stored_totals(cloud: Cloud, site: StoredSite, span: Span, channels: Iterable[str] | None = None) -> Totals:
    """Accounts for a span of whole hours."""
    plan = site.plan
    counters = {name: set(counters_of(name, plan)) for name in summed(plan) if name in plan.site.channels}

    def read(part: Span) -> Iterator[DayOrigins]:
        for day, origins in days.origins(cloud, site, part):
            if (
                origins is None
                or {name: set(entries.readings) for name, entries in origins.sums.items()} != counters
                or origins.start_ms != plan.zone.days_span(day, day).start_ms
            ):
                raise OutdatedDaysError("the site's days are being recalculated for its totals. Try again shortly.")
            yield origins

    corrections, log = edits.load(cloud, site.id).corrections, operations.log(cloud, site.id)
    return totals_of(read, site.progress.span, plan, corrections, log, span, channels)
