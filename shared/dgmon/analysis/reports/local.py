"""A report's inputs from local files. The one module here that needs polars."""

from collections import defaultdict
from collections.abc import Sequence

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.inputs import MONTHS_BACK, ReportInputs
from dgmon.analysis.sums import Sums
from dgmon.core.errors import DgmonError
from dgmon.core.hours import Day
from dgmon.core.periods import Period
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.calculation import span_of
from dgmon.hourly.method.days import days_of


def last_month_in(site: LocalSite) -> Period:
    """The last month that the records reach the end of, or else the only one."""
    plan = site.plan
    if (span := span_of(site.files, plan)) is None:
        raise DgmonError("The files hold no records. To report on a month with no data, name it with --month.")
    return max(Period.of(plan.zone.day(span.end_ms)).plus(-1), Period.of(plan.zone.day(span.start_ms)))


def inputs_of(site: LocalSite, log: Sequence[LogEntry], month: Period, now_ms: int) -> ReportInputs:
    plan = site.plan
    span = Span(month.plus(-MONTHS_BACK).span(plan.zone).start_ms, month.span(plan.zone).end_ms)
    result = site.result(span)
    days: dict[Period, list[Day]] = defaultdict(list)
    for day in days_of(result):
        days[Period.of(day.day)].append(day)
    own = days.pop(month, [])
    earlier = {other: Sums.of(held, plan).performance for other, held in days.items()}
    return ReportInputs(plan, month, own, result.episodes(), earlier, log, now_ms)
