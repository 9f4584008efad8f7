"""What a report is made from, whether that comes from local files or from the store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.energy_balance import EnergyBalance
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures, performance_tally
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.performance.stops import Stop, unexplained_stops
from dgmon.analysis.performance.tally import added_up
from dgmon.analysis.reports.revisions import channel_figures
from dgmon.analysis.research.bills import Bill
from dgmon.analysis.savings.answer import monthly_rows
from dgmon.analysis.savings.months import Books
from dgmon.analysis.savings.rows import SavingsRow
from dgmon.analysis.statements.payments import Payment, calculate_payments
from dgmon.analysis.summaries import Tallies, tallies_of
from dgmon.analysis.totals.totals import Totals
from dgmon.core.catalogue import equipment_of
from dgmon.core.flags import Episode, clipped
from dgmon.core.hours import Day, Hour
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span, Zone
from dgmon.core.unit_systems import UnitSystem
from dgmon.hourly.accounts import Accounts, Amounts, Quantity
from dgmon.hourly.site.measures import in_words, shown_episode
from dgmon.hourly.site.plan import Plan

MONTHS_BACK = 12


def year_to_date(month: Period, zone: Zone) -> Span:
    return zone.days_span(Period.of(month.first, "year").first, month.last)


@dataclass(frozen=True)
class ReportInputs:
    plan: Plan
    month: Period
    days: Sequence[Day]
    """Those of the month's days that hold a record."""
    flags: Sequence[Episode]
    earlier: Mapping[Period, Mapping[str, float]]
    """The performance tallies of up to `MONTHS_BACK` months before."""
    log: Sequence[LogEntry]
    now_ms: int
    totals: Totals
    """Of `year_to_date`."""
    anomalies: Sequence[Anomaly]
    """Of any time."""
    until_ms: int | None = None
    """Where a month that is still running ends so far. The hours to come are not missing."""
    earlier_channels: Mapping[Period, Tallies] = field(default_factory=dict)
    """The same months' channels at level 3, for the sun and the wind."""
    books: Books | None = None
    """None where the site has no prices, or the reader may not see its savings."""
    bills: Sequence[Bill] = ()
    """The utility's, which only the site's own people see."""

    @property
    def for_public(self) -> "ReportInputs":
        return replace(self, books=self.books if self.plan.site.prices.publish_savings else None, bills=())

    @cached_property
    def saved(self) -> SavingsRow | None:
        return monthly_rows(self.books, self.log, [self.month])[self.month] if self.books else None

    @cached_property
    def span(self) -> Span:
        return self._so_far(self.month.span(self.plan.zone))

    @cached_property
    def year_span(self) -> Span:
        return self._so_far(year_to_date(self.month, self.plan.zone))

    @property
    def year_figures(self) -> dict[str, float | None]:
        """The site's whole totals and payments for the year to date."""
        span, of_site = (
            self.year_span,
            {name: own for name, own in self.totals.channels.items() if not equipment_of(name)},
        )
        totals = {name: own.total(span).total if own.has_data(span) else None for name, own in of_site.items()}
        return totals | {f"payments_usd.{name}": payment.amount_usd for name, payment in self.payments[1].items()}

    @property
    def units(self) -> UnitSystem:
        return self.plan.site.units

    def _so_far(self, span: Span) -> Span:
        return Span(span.start_ms, min(span.end_ms, self.until_ms or span.end_ms))

    @cached_property
    def hours(self) -> list[Hour]:
        """Every hour of the month, with or without data."""
        held = {hour.start_ms: hour for day in self.days for hour in day.hours()}
        return [held.get(at_ms) or Hour(at_ms, {}) for at_ms in range(self.span.start_ms, self.span.end_ms, HOUR_MS)]

    @cached_property
    def has_data(self) -> bool:
        return any(value.level for hour in self.hours for value in hour.values.values())

    @property
    def has_totals(self) -> bool:
        """A meter that is read daily, or an app's daily amounts, give totals though no hour has data."""
        return any(channel.has_data(self.span) for channel in self.totals.channels.values())

    @cached_property
    def balance(self) -> EnergyBalance:
        return EnergyBalance(self.hours, self.plan)

    @property
    def accounts(self) -> Accounts:
        return self.balance.accounts

    @cached_property
    def amounts(self) -> list[Amounts]:
        """For each hour, those at level 3."""
        return [{q: amount for q, amount in line.amounts.items() if amount.level == 3} for line in self.balance.lines]

    @property
    def basis(self) -> Quantity:
        """Net wherever it is known."""
        return "net" if "net" in self.accounts.known else self.plan.site.metering

    @cached_property
    def _tallies(self) -> dict[Period, Mapping[str, float]]:
        return {**self.earlier, self.month: performance_tally(self.balance)}

    @cached_property
    def history(self) -> dict[Period, dict[str, Figure]]:
        """The figures of this month and of those before it, oldest first."""
        spans = {month: month.span(self.plan.zone) for month in map(self.month.plus, range(-MONTHS_BACK, 1))}
        return {
            month: figures(self._tallies.get(month, {}), self.log, self._so_far(span), self.plan, self.now_ms)
            for month, span in spans.items()
        }

    def why(self, figure: str) -> str | None:
        """Why one of the month's figures is null, for the site's people."""
        return (why := self.figures[figure].why) and in_words(why, self.plan.site)

    @property
    def figures(self) -> dict[str, Figure]:
        return self.history[self.month]

    @cached_property
    def unit_figures(self) -> dict[str, dict[str, Figure]]:
        """This month's figures of each unit that was in service in it."""
        return {
            name: figures(performance_tally(balance), self.log, self.span, self.plan, self.now_ms, equipment=name)
            for name, balance in self.balance.units.items()
            if self.span.within(self.plan.plant.service[name])
        }

    @cached_property
    def payments(self) -> tuple[dict[str, Payment], dict[str, Payment]]:
        """What the month alone would be paid if it were closed, and what the year to date would."""
        year = added_up(sums for month, sums in self._tallies.items() if month.first.year == self.month.first.year)
        year_figures = figures(year, self.log, self.year_span, self.plan, self.now_ms)
        return (
            calculate_payments(self.totals, self.figures, self.span, self.plan),
            calculate_payments(self.totals, year_figures, self.year_span, self.plan),
        )

    @cached_property
    def channels(self) -> dict[str, Figure]:
        return channel_figures(tallies_of(self.balance), self.span, self.plan)

    @cached_property
    def episodes(self) -> list[Episode]:
        """Of the site's own channels: a calculated one, or a sum of units, only repeats their reasons."""
        own = (episode for episode in self.flags if episode.channel in self.plan.declared)
        return [shown_episode(episode, self.plan) for episode in clipped(own, self.span.start_ms, self.span.end_ms)]

    @cached_property
    def stops(self) -> list[Stop]:
        return unexplained_stops(self.hours, self.log, self.plan)
