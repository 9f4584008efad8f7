"""A report's inputs from local files. The one module here that needs polars."""

from collections import defaultdict
from collections.abc import Sequence

from dgmon.analysis.anomalies.finding import find
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.inputs import MONTHS_BACK, ReportInputs, last_month_of, year_to_date
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.local import LocalTotals
from dgmon.core.errors import DgmonError
from dgmon.core.hours import Day
from dgmon.core.periods import Period
from dgmon.core.timezones import Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.calculation import calculate_in_pieces, span_of
from dgmon.hourly.method.results import days_of


def last_month_in(site: LocalSite) -> Period:
    if (span := span_of(site.files, site.plan)) is None:
        raise DgmonError("The files hold no records. To report on a month with no data, name it with --month.")
    return last_month_of(span, site.plan.zone)


def inputs_of(site: LocalSite, log: Sequence[LogEntry], month: Period, now_ms: int) -> ReportInputs:
    plan = site.plan
    span = Span(month.plus(-MONTHS_BACK).span(plan.zone).start_ms, month.span(plan.zone).end_ms)
    result = site.result(span)
    days: dict[Period, list[Day]] = defaultdict(list)
    for day in days_of(result):
        days[Period.of(day.day)].append(day)
    own = days.pop(month, [])
    earlier = {other: Sums.of(held, plan).performance for other, held in days.items()}
    totals = LocalTotals(site, log).over(year_to_date(month, plan.zone))
    pieces = calculate_in_pieces(site.files, plan, corrections=site.corrections)
    anomalies = find(History.of((piece() for piece in pieces), plan, log))
    return ReportInputs(plan, month, own, result.episodes(), earlier, log, now_ms, totals, anomalies)
