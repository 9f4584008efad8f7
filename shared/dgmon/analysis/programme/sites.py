"""What one site gives to its programme's report. It is small, so that a run can store it for thousands and go on."""

from collections.abc import Sequence
from datetime import date, timedelta

from dgmon.analysis import questions
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.performance.log import OUTAGE_KINDS, covered_ms
from dgmon.analysis.questions import SiteData
from dgmon.analysis.statements.account import Account
from dgmon.analysis.totals.channels import summed
from dgmon.analysis.totals.runs import joined
from dgmon.core.catalogue import OUTPUT
from dgmon.core.models import Model
from dgmon.core.periods import Period
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.site.about import About
from dgmon.hourly.site.model import Site, calibration_months
from dgmon.hourly.site.plan import Plan

#: Calendar periods of one kind differ in length by up to this.
_CALENDAR_SLACK_MS = 3 * DAY_MS


class Output(Model):
    """A month's whole total of the generator's meter."""

    total_kwh: float
    estimated_kwh: float
    missing_share: float
    """Of the month's hours. Those that are estimated are missing too."""


class Due(Model):
    """What a statement that was closed since the last report has due."""

    key: str
    first: date
    last: date
    due_usd: float
    currency: str


class SiteMonth(Model):
    id: str
    name: str
    is_monitored: bool
    """In the month. Any other site is in the report only for its money."""
    technology: str
    rated_kw: float | None
    currency: str
    is_recalculating: bool
    output: Output | None
    last_year: Output | None
    outage_hours: float
    """In the month, with a logged outage of any unit."""
    last_good_day: date | None
    is_late: bool
    alarm: str | None
    """The title of the worst open alarm about its data."""
    anomalies: list[Anomaly]
    """Those that touch the month, or began before its end and go on."""
    statements: list[Due]
    carried_usd: float
    """What the next closing will carry for the closed periods."""
    closed_until: date | None
    """The last day of the last closed period."""
    is_closing_due: bool
    calibrations: list[tuple[str, date]]
    """Each instrument that is due by the end of the next month, and the first day of the month in which it is."""


def output_of(data: SiteData, month: Period) -> Output | None:
    """None where the site has no such meter, or no data in the month."""
    span = month.span(data.plan.zone)
    if OUTPUT not in summed(data.plan) or not (data.span and span.within(data.span)):
        return None
    channel = questions.totals_over(data, span, [OUTPUT]).channels[OUTPUT]
    if not channel.has_data(span):
        return None
    total = channel.total(span)
    estimated = (gap.span.within(span) for gap in channel.gaps(span) if gap.origin == "estimated")
    lacking = joined([*channel.missing(span), *filter(None, estimated)])
    missing_share = sum(part.hours for part in lacking) / span.hours
    return Output(total_kwh=total.total, estimated_kwh=total.estimated, missing_share=missing_share)


def technology_of(about: About, last_year: About | None) -> str:
    """A plant that was replaced has a row of its own, or one technology would be held against another."""
    now, before = (
        " and ".join(sorted({mover.technology for mover in own.prime_movers})) for own in (about, last_year or about)
    )
    return now if now == before else f"{now}, last year {before}"


def outage_hours(data: SiteData, month: Period) -> float:
    outages = (entry for entry in data.log if entry.kind in OUTAGE_KINDS)
    return covered_ms(outages, month.span(data.plan.zone)) / HOUR_MS


def is_late(site: Site, last_good_day: date | None, month: Period) -> bool:
    """Whether its good data stops short of the month's last day, or of the last on which it was monitored."""
    return last_good_day is None or last_good_day < min(month.last, site.about.end_date or date.max)


def of_month(anomalies: Sequence[Anomaly], month: Period) -> list[Anomaly]:
    return [
        anomaly.model_copy(update={"remedy": "", "evidence": {}})
        for anomaly in anomalies
        if anomaly.start <= month.last and (anomaly.ongoing or anomaly.end >= month.first)
    ]


def closing_state(plan: Plan, account: Account, month: Period) -> tuple[date | None, bool]:
    """The last day that is closed, and whether a closing is due by the month's end.

    A site file does not say how often it is paid. So a period is due once one as long as the last has passed, and the
    first as soon as the site has a payment's formula. Once monitoring has ended, what is left up to then is due.
    """
    is_paid = bool(plan.site.incentive.payments_usd)
    if not (
        last := max((period.span for period in account.periods.values()), key=lambda span: span.end_ms, default=None)
    ):
        return None, is_paid
    if (ended := plan.site.about.end_date) and ended <= month.last:
        return (until := plan.zone.day(last.end_ms - 1)), is_paid and until < ended
    length_ms, since_ms = last.end_ms - last.start_ms, month.span(plan.zone).end_ms - last.end_ms
    return plan.zone.day(last.end_ms - 1), is_paid and since_ms > 0 and since_ms >= length_ms - _CALENDAR_SLACK_MS


def calibrations_due(site: Site, month: Period) -> list[tuple[str, date]]:
    """The report comes early in the next month, so it looks that far ahead."""
    due = (
        (instrument.name, Period.of(day).plus(calibration_months(site, instrument)).first)
        for instrument in site.instruments
        if (day := instrument.calibrated_on) and day <= month.last + timedelta(days=31)
    )
    return [(name, first) for name, first in due if first <= month.plus(1).first]
