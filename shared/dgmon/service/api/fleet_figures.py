"""The figures of many stored sites by period: from their yearbooks, or where those do not serve, from their hours."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import cache, partial
from typing import Literal, NamedTuple

from dgmon.analysis.performance.figures import hours_in
from dgmon.analysis.performance.fleet import Basis, Share, SiteFigures, Yearbook
from dgmon.core.errors import ConflictError, NotFoundError, TooLargeError
from dgmon.core.periods import periods
from dgmon.core.slicing import slices
from dgmon.core.time_parsing import FIRST_YEAR, LAST_YEAR, instant_ms, span_between
from dgmon.core.timezones import ALWAYS, HOUR_MS, Span, Zone, now_ms, to_ms, zone_named
from dgmon.service.api.http import Request
from dgmon.service.api.parameters import Between
from dgmon.service.store import yearbooks
from dgmon.service.stored_data import StoredData

_SITES_AT_ONCE = 400
#: Sites in one answer whose figures take their site file and hours, and not their yearbooks.
_MOST_FROM_HOURS = 100
_RESERVE_MS = 5_000

By = Literal["month", "year", "total"]


class FiguredSite(NamedTuple):
    id: str
    is_recalculating: bool
    currency: str
    periods: list[tuple[str, int, dict[str, Share]]]
    """Each one's label, hours and figures."""
    timezone: str
    held: Span | None


def in_groups(
    request: Request, query: Between, by: By, site_ids: Sequence[str], names: Sequence[str]
) -> Iterator[tuple[FiguredSite, list[tuple[str, Span, int]]]]:
    """Each site, with the periods in which it counts in a group, and the hours of each that it should have data for.

    A silent logger must lower a group's coverage, or it would pass for a fall. So a site counts until its monitoring
    ends, up to the last period in which any of the sites has data.
    """
    calendar, at_ms = _Calendar(query, by), now_ms()
    last_hours, end_dates = map(request.index.column, ("last_hour", "end_date"))
    lasts = filter(None, set(map(last_hours.get, site_ids)))
    latest_ms = max((to_ms(datetime.fromisoformat(hour)) + HOUR_MS for hour in lasts), default=ALWAYS.start_ms)
    for site in all_figured(request, query, by, site_ids, names):
        zone, held = zone_named(site.timezone), site.held
        until_ms = zone.hour_start_ms(at_ms)
        if (end := end_dates[site.id]) and (last := date.fromisoformat(end)) < zone.day(at_ms):
            until_ms = zone.days_span(last, last).end_ms
        due = Span(ALWAYS.start_ms, max(until_ms, held.end_ms) if held else until_ms)
        reach = held and Span(held.start_ms, max(held.end_ms, min(until_ms, latest_ms)))
        counted = []
        for label, span, hours in calendar.periods(site.timezone, reach):
            if span.end_ms > due.end_ms:
                hours = hours_in(part, zone) if (part := span.within(due)) else 0
            counted.append((label, span, hours))
        yield site, counted


def all_figured(
    request: Request, query: Between, by: By, site_ids: Sequence[str], names: Sequence[str]
) -> Iterator[FiguredSite]:
    """For an answer that would be wrong with only some of them."""
    for site in figured(request, query, by, site_ids, names, _MOST_FROM_HOURS):
        if request.time_left_ms() < _RESERVE_MS:
            raise TooLargeError(f"{len(site_ids):,} sites take too long. Ask for fewer sites, months or figures.")
        yield site


def figured(
    request: Request, query: Between, by: By, site_ids: Sequence[str], names: Sequence[str], most_from_hours: int
) -> Iterator[FiguredSite]:
    calendar, at_ms, from_hours = _Calendar(query, by), now_ms(), list[bool]()
    open_start = by == "total" and not query.start
    for some in slices(site_ids, _SITES_AT_ONCE):
        shelves = yearbooks.shelves(request.cloud, some, calendar.years)
        stored = {
            site_id: figures
            for site_id, shelf in shelves.items()
            if not (figures := SiteFigures(shelf.books, names, at_ms, open_start)).cuts_a_month(
                calendar.bounds(shelf.outline.timezone)
            )
        }
        from_hours += [site_id in shelves for site_id in some if site_id not in stored]
        if len(from_hours) > most_from_hours:
            raise _too_many_from_hours(is_cut=any(from_hours))
        for site_id in some:
            if site_id in stored:
                figures = stored[site_id]
                outline, is_recalculating, _ = shelves[site_id]
                timezone, held, currency = outline.timezone, outline.span, outline.currency
            else:
                try:
                    data = StoredData(request.cloud, request.site_named(site_id))
                except NotFoundError:  # it has just been hidden
                    continue
                timezone, held, is_recalculating = data.plan.zone.name, data.span, data.is_recalculating
                currency = data.plan.site.currency
                figures = SiteFigures(_from_hours(data, query), names, at_ms, open_start)
            found = [
                (label, hours, figures.shares(span, hours)) for label, span, hours in calendar.periods(timezone, held)
            ]
            yield FiguredSite(site_id, is_recalculating, currency, found, timezone, held)


def bounds(query: Between, timezone: str) -> Span:
    zone, start, end = zone_named(timezone), query.start, query.end
    return Span(instant_ms(start, zone) if start else ALWAYS.start_ms, instant_ms(end, zone) if end else ALWAYS.end_ms)


def _from_hours(data: StoredData, query: Between) -> list[Yearbook]:
    """One book for all that is asked, where the stored ones do not serve."""
    span = query.span(data.site)
    months = data.monthly_sums(span).values() if span else ()
    return [Yearbook.of(Basis.of(data.plan, data.log), months, data.log, bounds(query, data.plan.zone.name))]


def _too_many_from_hours(is_cut: bool) -> Exception:
    if is_cut:
        return TooLargeError(
            f"for more than {_MOST_FROM_HOURS} sites, a period must begin and end with a month, in standard time",
            fields=["start", "end"],
        )
    return ConflictError(
        "too many of these sites have yet to be calculated by this release. The next daily run does that, or the "
        "admin can run `dgmon rebuild`.",
        code="recalculating",
    )


class _Calendar:
    """The periods that a request asks for, which most sites of a time zone share."""

    def __init__(self, query: Between, by: By) -> None:
        self._query, self._by = query, by
        self.bounds = cache(partial(bounds, query))
        self.years, self._periods = cache(self._years), cache(self._periods_of_days)

    def periods(self, timezone: str, held: Span | None) -> list[tuple[str, Span, int]]:
        """As in a summary, a site has none before its first hour or after its last, but always a total."""
        zone = zone_named(timezone)
        span = span_between(self._query.start, self._query.end, zone, held)
        if self._by == "total":
            return [("total", span, hours_in(span, zone))] if span else [("total", Span(0, 0), 0)]
        if not (span := span and held and span.within(held)):
            return []
        first, last = (zone.day(at_ms).replace(day=1) for at_ms in (span.start_ms, span.end_ms - 1))
        return self._periods(zone, first, last, self._by)

    def _periods_of_days(
        self, zone: Zone, first: date, last: date, by: Literal["month", "year"]
    ) -> list[tuple[str, Span, int]]:
        spans = ((str(period), period.span(zone).within(self.bounds(zone.name))) for period in periods(first, last, by))
        return [(label, span, hours_in(span, zone)) for label, span in spans if span]

    def _years(self, timezone: str) -> range:
        zone, asked = zone_named(timezone), self.bounds(timezone)
        first = zone.day(asked.start_ms).year if self._query.start else FIRST_YEAR - 1
        return range(first, (zone.day(asked.end_ms - 1).year if self._query.end else LAST_YEAR + 1) + 1)
