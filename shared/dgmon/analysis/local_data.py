"""A site's data from logger files on this machine, for the questions in `analysis.questions`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby

import polars as pl

from dgmon.analysis import questions
from dgmon.analysis.anomalies.anomaly import Anomaly, Occurrence
from dgmon.analysis.anomalies.history import History
from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.research.bills import Bill
from dgmon.analysis.savings.flows import DayFlows
from dgmon.analysis.savings.recording import flows_of
from dgmon.analysis.sums import Sums
from dgmon.analysis.totals.filled_hours import ORIGIN, fillable, filled_cells
from dgmon.analysis.totals.recording import origins_of
from dgmon.analysis.totals.totals import months_in
from dgmon.core.flags import Episode
from dgmon.core.hours import Day
from dgmon.core.origins import DayOrigins
from dgmon.core.periods import Period
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.calculation import Result, span_of
from dgmon.hourly.method.results import dates_of, days_of


class LocalData:
    """Implements `SiteRecords`. Whatever a stack would have stored is calculated when it is asked for."""

    is_recalculating = False
    dismissed_anomalies: Sequence[Occurrence] = ()

    def __init__(self, site: LocalSite, log: Sequence[LogEntry] = (), bills: Sequence[Bill] = ()) -> None:
        self.bills = bills
        self.site, self.plan, self.corrections, self.log = site, site.plan, site.corrections, log

    @cached_property
    def span(self) -> Span | None:
        if not self.corrections or self.site.span == span_of(self.site.files, self.plan):
            return self.site.span
        # A correction enters values beyond the records. A later one may have deleted them, which only the hours show.
        bounds_ms = [(day.first_ms, day.last_ms + HOUR_MS) for day in self._days(self.site.span)]
        return Span(bounds_ms[0][0], bounds_ms[-1][1]) if bounds_ms else None

    def days(self, span: Span) -> list[Day]:
        return list(self._days(span))

    def episodes(self, span: Span) -> list[Episode]:
        return self.result(span).episodes()

    def origins(self, span: Span) -> list[DayOrigins]:
        # Two days back, since a day on which the zone changes its offset is longer than 24 hours.
        return [day for day in self._all_origins if span.start_ms - 2 * DAY_MS < day.start_ms < span.end_ms]

    def flows(self, span: Span) -> list[DayFlows]:
        return [day for day in self._all_flows if span.start_ms - 2 * DAY_MS < day.start_ms < span.end_ms]

    def kept_totals(self, span: Span) -> None:
        return None

    def monthly_sums(self, span: Span) -> dict[Period, Sums]:
        by_month = groupby(self._days(span), lambda day: Period.of(day.day))
        return {month: Sums.of(list(days), self.plan, span) for month, days in by_month}

    def known_anomalies(self) -> list[Anomaly]:
        return questions.anomalies(self, self.span) if self.span else []

    def result(self, span: Span) -> Result:
        return self.site.result(span)

    def history(self, span: Span, calculated: Result | None = None) -> History:
        with_data = (self.span and span.within(self.span)) or Span(0, 0)
        results = [calculated] if calculated and calculated.span == with_data else self.site.pieces(with_data)
        return History.of(results, self.plan, self.log)

    def filled(self, table: pl.DataFrame) -> pl.DataFrame:
        """Gap fill the sums in the table of all the site's hours, and add a column of origins after each."""
        span, names = self.site.span or Span(0, 0), list(table.columns)
        channels = questions.totals_over(self, span, fillable(self.plan.outputs, self.plan)).channels
        cells: dict[str, list[tuple[float | None, int, str]]] = {name: [] for name in channels}
        for month in months_in(span, self.plan.zone).values():
            for name, totals in channels.items():
                cells[name] += map(filled_cells, totals.hours(month))
        for name in channels:
            schema = {name: pl.Float64, f"{name}_dq": pl.UInt8, name + ORIGIN: pl.String}
            table = table.with_columns(pl.DataFrame(cells[name], schema, orient="row"))
            last = f"{name}_corrected" if f"{name}_corrected" in names else f"{name}_dq"
            names.insert(names.index(last) + 1, name + ORIGIN)
        return table.select(names)

    @cached_property
    def _all_origins(self) -> list[DayOrigins]:
        origins: list[DayOrigins] = []
        for result in self._whole_days(self.span):
            if dates := dates_of(result):
                origins += origins_of(result, dates).values()
        return origins

    @cached_property
    def _all_flows(self) -> list[DayFlows]:
        return [day for result in self._whole_days(self.span) for day in flows_of(result)]

    def _days(self, span: Span | None) -> Iterator[Day]:
        return (day for result in self._whole_days(span) for day in days_of(result))

    def _whole_days(self, span: Span | None) -> Iterator[Result]:
        """Calculate, piece by piece, the whole days that touch both the span and the site's data."""
        if span and (extent := self.site.span):
            zone = self.plan.zone
            days = [zone.days_span(zone.day(part.start_ms), zone.day(part.end_ms - 1)) for part in (span, extent)]
            if shared := days[0].within(days[1]):
                yield from self.site.pieces(shared)
