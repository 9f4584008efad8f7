"""A report's inputs from the store."""

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.inputs import MONTHS_BACK, ReportInputs, year_to_date
from dgmon.core.periods import Period
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import anomalies, days, sums
from dgmon.service.store.sites import StoredSite
from dgmon.service.totals import stored_totals


def stored_inputs(cloud: Cloud, site: StoredSite, month: Period, log: list[LogEntry], at_ms: int) -> ReportInputs:
    span = month.span(site.plan.zone)
    stored = list(days.touching(cloud, site, span))
    earlier = sums.months(cloud, site.id, month.plus(-MONTHS_BACK).first, month.plus(-1).first)
    return ReportInputs(
        plan=site.plan,
        month=month,
        days=[one.day for one in stored],
        flags=days.episodes_in(stored, span, site),
        earlier={other: one.performance for other, one in earlier.items()},
        log=log,
        now_ms=at_ms,
        totals=stored_totals(cloud, site, year_to_date(month, site.plan.zone)),
        anomalies=anomalies.of_site(cloud, site.id),
    )
