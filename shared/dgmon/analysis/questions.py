"""The questions that can be asked of a site: totals, performance, savings, a report, anomalies and commissioning.

Each is one function over `SiteData`, which has two implementations: `analysis.local_data` for files on this machine,
and `service.stored_data` for a stack. The commands, the Python API and the routes only parse and print.

The api and reports functions import this module, and have no polars. So the questions that need it take a
`SiteRecords`, and import their code when they are asked.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, Protocol

from dgmon.analysis.anomalies.anomaly import Anomaly, Occurrence
from dgmon.analysis.performance.factors import factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.inputs import MONTHS_BACK, ReportInputs, year_to_date
from dgmon.analysis.research.bills import Bill
from dgmon.analysis.savings.answer import SavingsAnswer, SavingsBy, savings_answer
from dgmon.analysis.savings.flows import DayFlows
from dgmon.analysis.savings.months import Books
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.answer import TotalsAnswer, periods_asked, span_of_periods, totals_answer
from dgmon.analysis.totals.channels import chosen
from dgmon.analysis.totals.totals import KeptTotals, Totals
from dgmon.core.corrections import Correction
from dgmon.core.errors import Fault, InvalidInputError
from dgmon.core.flags import Episode
from dgmon.core.hours import Day
from dgmon.core.models import AboutData
from dgmon.core.origins import DayOrigins
from dgmon.core.periods import By, Period
from dgmon.core.time_parsing import span_between
from dgmon.core.timezones import DAY_MS, Span, now_ms
from dgmon.hourly.site.plan import Plan

if TYPE_CHECKING:
    from dgmon.analysis.anomalies.history import History
    from dgmon.analysis.commissioning.verdicts import Commissioning
    from dgmon.hourly.method.calculation import Result


class SiteData(Protocol):
    """A site's settings and its calculated hours, in plain Python."""

    @property
    def plan(self) -> Plan: ...

    @property
    def span(self) -> Span | None:
        """From the site's first hour to the end of its last. None if it has no data."""

    @property
    def is_recalculating(self) -> bool:
        """Whether some hours may still be those from before a change."""

    @property
    def corrections(self) -> Sequence[Correction]:
        """Those in force, oldest first."""

    @property
    def log(self) -> Sequence[LogEntry]:
        """The whole operations log."""

    @property
    def bills(self) -> Sequence[Bill]:
        """The utility's, as the site has sent them."""

    def flows(self, span: Span) -> Iterable[DayFlows]:
        """What bills need of the days that touch the span, in order. Nothing for a site without prices."""

    def days(self, span: Span) -> Sequence[Day]:
        """The whole days that touch the span and hold a record or a value, in order."""

    def episodes(self, span: Span) -> Sequence[Episode]:
        """Why values in the span are below level 3."""

    def origins(self, span: Span) -> Iterable[DayOrigins]:
        """What totals need of the days that touch the span, in order."""

    def kept_totals(self, span: Span) -> KeptTotals | None:
        """The months in the span whose totals need not be calculated."""

    def monthly_sums(self, span: Span) -> dict[Period, Sums]:
        """The sums of the hours that start in the span, for each month that has any."""

    def known_anomalies(self) -> Sequence[Anomaly]:
        """Of any time, without the dismissed ones. A stack gives what its daily search has found."""


class SiteRecords(SiteData, Protocol):
    """Adds what needs polars: the intervals behind the hours, and the whole history as one frame."""

    @property
    def dismissed_anomalies(self) -> Sequence[Occurrence]: ...

    def result(self, span: Span) -> "Result":
        """The span's intervals and hours, calculated from the records."""

    def history(self, span: Span, calculated: "Result | None" = None) -> "History":
        """The hours that start in the span. `calculated` is a result of the caller's, which need not be made again."""


def totals(
    data: SiteData,
    by: By | Literal["total"] = "total",
    start: str | None = None,
    end: str | None = None,
    channels: Iterable[str] = (),
) -> TotalsAnswer:
    """Give a row for each period and channel, with the gaps and readings behind them. By default, for all sums."""
    names = chosen(channels, data.plan)
    periods = list(periods_asked(by, start, end, data.span, data.plan.zone))
    return totals_answer(totals_over(data, span_of_periods(periods), names), data.plan, periods)


def totals_over(data: SiteData, span: Span, channels: Iterable[str] | None = None) -> Totals:
    """Account for a span of whole hours. Statements, reports, traces and filled hours are made from this."""
    return Totals(
        data.origins, data.span, data.plan, data.corrections, data.log, span, channels, data.kept_totals(span)
    )


class Performance(AboutData):
    start: str | None
    end: str | None
    """The period. Null where it is empty."""
    equipment: str | None
    """The unit that the figures are of, over its time in service. Null for the whole site."""
    figures: dict[str, Figure]
    displaced: dict[str, float | None]
    """The factors behind effective efficiency and the savings, as they stand at the period's end."""


class Savings(SavingsAnswer, AboutData):
    pass


def performance(
    data: SiteData, start: str | None = None, end: str | None = None, equipment: str | None = None
) -> Performance:
    """Give the figures of the site or of one unit. Its first or last hour stands in for an end that is not given."""
    plan = data.plan
    if equipment and (why := plan.plant.why_unknown(equipment)):
        raise InvalidInputError([Fault("equipment", why)])
    span = span_between(start, end, plan.zone, data.span)
    tally = sums_over(data, span).performance if span else {}
    return Performance(
        equipment=equipment or None,
        synthetic=plan.site.synthetic,
        recalculating=data.is_recalculating,
        start=plan.zone.label(span.start_ms) if span else None,
        end=plan.zone.label(span.end_ms) if span else None,
        figures=figures(tally, data.log, span or Span(0, 0), plan, now_ms(), not start, equipment or None),
        displaced=factors_of(plan.site, span.end_ms - 1 if span else now_ms())._asdict(),
    )


def savings(
    data: SiteData, by: SavingsBy = "month", start: str | None = None, end: str | None = None, with_payback: bool = True
) -> Savings:
    """Give what the plant saved in each month that the period touches, with the real bills and the payback."""
    books = Books(data.plan, data.flows, data.span)
    answer = savings_answer(
        books, data.log, data.bills, by, span_between(start, end, data.plan.zone, data.span), with_payback
    )
    return Savings(**dict(answer), synthetic=data.plan.site.synthetic, recalculating=data.is_recalculating)


def sums_over(data: SiteData, span: Span) -> Sums:
    """Add up the hours that start in the span."""
    return Sums.combined(data.monthly_sums(span).values())


def report(data: SiteData, month: Period, at_ms: int) -> ReportInputs:
    """Gather all that a month's report shows the site's own people, if it is made at `at_ms`."""
    zone = data.plan.zone
    span = month.span(zone)
    months_before = Span(month.plus(-MONTHS_BACK).span(zone).start_ms, span.start_ms)
    before = data.monthly_sums(months_before)
    return ReportInputs(
        plan=data.plan,
        month=month,
        days=data.days(span),
        flags=data.episodes(span),
        earlier={earlier: sums.performance for earlier, sums in before.items()},
        earlier_channels={earlier: sums.by_level[3] for earlier, sums in before.items()},
        log=data.log,
        now_ms=at_ms,
        totals=totals_over(data, year_to_date(month, zone)),
        anomalies=data.known_anomalies(),
        books=(books := books_of(data)),
        bills=data.bills if books else (),
    )


def books_of(data: SiteData) -> Books | None:
    """None for a site that has no prices."""
    return Books(data.plan, data.flows, data.span) if data.plan.demand_minutes else None


def month_to_report(data: SiteData) -> Period | None:
    """Give the last month that the data reaches the end of, or else its only month. None if there is no data."""
    if not (span := data.span):
        return None
    zone = data.plan.zone
    # A first file often spills an hour into the month before, which does not make that a month of the site's.
    first_month = Period.of(zone.day(min(span.start_ms + DAY_MS, span.end_ms - 1)))
    return max(Period.of(zone.day(span.end_ms)).plus(-1), first_month)


def anomalies(data: SiteRecords, span: Span, nearby: Iterable[SiteRecords] = ()) -> list[Anomaly]:
    """Search the span for faults that pass every check, against the site's own past and the sites nearby."""
    from dgmon.analysis.anomalies.finding import find

    return find(data.history(span), [neighbour.history(span) for neighbour in nearby])


def commissioning(data: SiteRecords, span: Span | None, trends_from_ms: int = 0) -> "Commissioning":
    """Check the meters within the span, and their trends from `trends_from_ms` to its end. None is an empty span."""
    from dgmon.analysis.commissioning.procedure import check
    from dgmon.hourly.method.calculation import calculate

    if not span:
        return check(calculate([], data.plan))
    result = data.result(span)
    # While a change is worked in, the stored history does not fit the result. Trends then rest on the span alone.
    history = None if data.is_recalculating else data.history(Span(trends_from_ms, span.end_ms), result)
    return check(result, history, data.dismissed_anomalies)
