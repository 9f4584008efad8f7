"""Totals from files on this machine, by the same steps as on the stack."""

from collections.abc import Iterable, Sequence

import polars as pl

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.totals.filled import ORIGIN, fillable, filled_cells
from dgmon.analysis.totals.recording import origins_of
from dgmon.analysis.totals.totals import Totals, totals_of
from dgmon.core.origins import DayOrigins
from dgmon.core.timezones import DAY_MS, HOUR_MS, Span
from dgmon.hourly.local import LocalSite
from dgmon.hourly.method.calculation import calculate_in_pieces, span_of
from dgmon.hourly.method.results import days_of


class LocalTotals:
    """Records the origins of all the site's days once, and then gives the totals of any span."""

    def __init__(self, site: LocalSite, log: Sequence[LogEntry] = ()) -> None:
        self._site, self._log = site, log
        self._days: list[DayOrigins] = []
        #: From the site's first hour to the end of its last.
        self.held: Span | None = None
        if span := span_of(site.files, site.plan, site.corrections):
            zone = site.plan.zone
            whole_days = zone.days_span(zone.day(span.start_ms), zone.day(span.end_ms - 1))
            for piece in calculate_in_pieces(site.files, site.plan, site.corrections, whole_days):
                if days := list(days_of(result := piece())):
                    self._days += origins_of(result, [day.day for day in days]).values()
                    self.held = Span(self.held.start_ms if self.held else days[0].first_ms, days[-1].last_ms + HOUR_MS)

    def over(self, span: Span, channels: Iterable[str] | None = None) -> Totals:
        """Gives each channel's totals within a span of whole hours."""
        return totals_of(self._read, self.held, self._site.plan, self._site.corrections, self._log, span, channels)

    def filled(self, table: pl.DataFrame) -> pl.DataFrame:
        """Fills the sums in the table of all the site's hours, and adds their origins."""
        plan = self._site.plan
        span = span_of(self._site.files, plan, self._site.corrections) or Span(0, 0)
        names = list(table.columns)
        for name, totals in self.over(span, fillable(plan.outputs, plan)).channels.items():
            schema = {name: pl.Float64, f"{name}_dq": pl.UInt8, name + ORIGIN: pl.String}
            table = table.with_columns(pl.DataFrame(list(map(filled_cells, totals.hours(span))), schema, orient="row"))
            last = f"{name}_corrected" if f"{name}_corrected" in names else f"{name}_dq"
            names.insert(names.index(last) + 1, name + ORIGIN)
        return table.select(names)

    def _read(self, span: Span) -> list[DayOrigins]:
        return [day for day in self._days if span.start_ms - 2 * DAY_MS < day.start_ms < span.end_ms]
