"""The summaries and the totals of many sites in one request."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from itertools import islice
from typing import Annotated, Generic, Literal, NamedTuple, TypeVar

from pydantic import Field

from dgmon.analysis import questions
from dgmon.analysis.converted import converted_totals
from dgmon.analysis.search.listings import units_of
from dgmon.analysis.totals.answer import TotalRow, TotalsAnswer, periods_asked, span_of_periods, total_row
from dgmon.analysis.totals.channels import chosen, summed
from dgmon.core import limits
from dgmon.core.catalogue import CHANNELS
from dgmon.core.errors import DgmonError, NotFoundError, TooLargeError
from dgmon.core.models import Model
from dgmon.core.periods import By
from dgmon.core.slicing import slices
from dgmon.core.spreadsheet import Cell, to_csv
from dgmon.core.unit_systems import METRIC, Measure, UnitSystem
from dgmon.hourly.site.measures import ServedChannels, channel_measure
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.api.groups import OfGroup
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.paging import first_page
from dgmon.service.api.parameters import Between, Format, InUnits, OfChannels, checked
from dgmon.service.api.routing import Routes
from dgmon.service.api.summaries import SummaryQuery, columns_of, summary_rows
from dgmon.service.aws.bucket import THREADS
from dgmon.service.store import sites, yearbooks
from dgmon.service.store.sites import StoredSite
from dgmon.service.stored_data import recalculating_if_outdated

routes = Routes("Data")
_PAGE_SITES = 200
_PAGE_FIGURES, _PAGE_TOTALS = 60_000, 5_000
_PAGE_MS = 8_000  # no further sites are begun after this, for API Gateway waits 29 s
#: Of one site's totals at a time. Any month may have to be calculated, and days always are.
_TOTALS_PERIODS = {"day": 366, "month": 48, "year": 4, "total": 1}
_KNOWN = {name: channel.unit for name, channel in CHANNELS.items()}

_Row = TypeVar("_Row")


class _Part(NamedTuple, Generic[_Row]):
    site: StoredSite
    rows: list[_Row]
    rest_from: date | None


class _OfFleet(OfGroup, OfChannels, InUnits):
    limit: int = Field(default=_PAGE_SITES, ge=1, le=_PAGE_SITES)
    """The most sites on a page. A page can end sooner: follow `next`."""
    cursor: Annotated[str, Field(pattern=rf"^{SITE_ID_PATTERN.strip('^$')}(:\d{{4}}-\d\d-\d\d)?$")] | None = None
    """Set by `next`."""

    def left(self, site_ids: Sequence[str]) -> list[str]:
        return [site_id for site_id in site_ids if site_id >= (self.cursor or "").partition(":")[0]]

    def start_at(self, site_id: str) -> str | None:
        """A page can begin in the middle of a site."""
        first_id, _, day = (self.cursor or "").partition(":")
        return checked(Between, {"start": day}).start if day and site_id == first_id else self.start


class FleetSummaryQuery(_OfFleet, SummaryQuery):
    pass


class FleetTotalsQuery(_OfFleet):
    by: Literal[By, "total"] = "total"
    format: Format = "json"


class _FleetPage(Model):
    units: dict[str, str | None]
    """Null where the sites differ in it. Each site's own are in its listing."""
    synthetic: list[str]
    """The sites on this page whose data is made up."""
    recalculating: list[str]
    """Those with a change still being worked in, so that some figures may be the old ones."""
    next: str | None


class FleetSummary(_FleetPage):
    rows: list[dict[str, str | float | None]]
    """`site`, `period`, then NAME and NAME_coverage for each channel. Both are null where a site lacks the channel."""


class SiteTotalRow(TotalRow):
    site: str


class FleetTotals(_FleetPage):
    rows: list[SiteTotalRow]
    """By site, period and channel. A site has none for a channel that it lacks."""


@routes("GET /v1/summary", "anyone", answer=FleetSummary, gives=(CSV,), cached=True)
def get_fleet_summary(request: Request, query: FleetSummaryQuery) -> FleetSummary | Response:
    """Many sites' figures by day, month or year, or in total.

    Give the group as `sites`, or with the filters of `GET /v1/sites`; with neither, it is every public site. Sites come
    by id, and each one's rows are those of its own `summary`, in its own standard time. Whole months and years come
    from stored sums, so no hour is read for them.
    """
    site_ids = sorted(query.member_ids(request))
    units, left = _units(request, site_ids, query), query.left(site_ids)
    header, outlines = ["site", *columns_of(list(units))], yearbooks.outlines(request.cloud, left[: query.limit])
    listed = request.index.column("units")

    def read(site_id: str) -> _Part[list[Cell]]:
        site, outline = sites.find(request.cloud, site_id), outlines.get(site_id)
        if not (site and outline and outline.settings_version == site.settings.version):
            site, outline = request.site_named(site_id), None
        asked = query.model_copy(update={"start": query.start_at(site_id)})
        if query.unit_system == "us":
            return _Part(site, *summary_rows(request.cloud, site, asked, list(units), outline))
        own = _in_metric(site, (outline and listed[site_id]) or units_of(site.plan), units)
        rows, rest_from = summary_rows(request.cloud, site, asked, [name for name, _ in own], outline)
        for row in rows:
            row[1::2] = [
                measure.served(cell) if isinstance(cell, int | float) else cell
                for cell, (_, measure) in zip(row[1::2], own, strict=True)
            ]
        return _Part(site, rows, rest_from)

    parts, cursor = _page(request, query, left, read, query.by, _PAGE_FIGURES // max(len(units), 1))
    rows = [[part.site.id, *row] for part in parts for row in part.rows]
    entries, is_cut = first_page(dict(zip(header, row, strict=True)) for row in rows)
    if is_cut:
        site_id, period = rows[len(entries)][:2]
        # A site's first row keeps the request's own `start`, which may cut its period.
        cursor = f"{site_id}:{f'{period}-01-01'[:10]}" if site_id == entries[-1]["site"] else str(site_id)
    next_url = request.url_with(cursor=cursor) if cursor else None
    if query.format == "csv":
        return csv_response(to_csv(header, rows[: len(entries)], with_points=True), next_url)
    return FleetSummary(units=units, rows=entries, next=next_url, **_about(request, parts))


@routes("GET /v1/totals", "anyone", answer=FleetTotals, gives=(CSV,), cached=True, throttle=(2, 10))
def get_fleet_totals(request: Request, query: FleetTotalsQuery) -> FleetTotals | Response:
    """Many sites' whole totals by day, month or year, or in total.

    Give the group as for `GET /v1/summary`. Each site's rows are those of its own `totals`, which also has the gaps and
    the readings behind them. Whole months and years come from kept totals.
    """
    site_ids = sorted(query.member_ids(request))
    named = list(_units(request, site_ids, query)) if any(text.strip(", ") for text in query.channels) else []
    units_by_site: dict[str, dict[str, str]] = {}

    def read(site_id: str) -> _Part[SiteTotalRow]:
        with recalculating_if_outdated(request.cloud, site := request.site_named(site_id)) as data:
            plan, served = site.plan, ServedChannels(site.plan, query.unit_system)
            wanted = [name for name in served.stored_names(named) if name in plan.outputs] if named else summed(plan)
            if not (names := wanted and chosen(wanted, plan)):
                return _Part(site, [], None)
            most = min(_TOTALS_PERIODS[query.by], max(_PAGE_TOTALS // len(names), 1))
            asked = periods_asked(query.by, query.start_at(site_id), query.end, data.span, plan.zone)
            periods, rest = list(islice(asked, most)), next(asked, None)
            totals = questions.totals_over(data, span_of_periods(periods), names).channels
            rows = [total_row(period, span, name, totals[name]) for period, span in periods for name in names]
        units = {name: plan.outputs[name].unit for name in names}
        answer = TotalsAnswer(units=units, rows=rows, readings=[], gaps=[], missing=[], not_listed=0, warnings=[])
        answer = converted_totals(answer, served)
        units_by_site[site_id] = answer.units
        own = [SiteTotalRow(site=site_id, **dict(row)) for row in answer.rows]
        return _Part(site, own, plan.zone.day(rest[1].start_ms) if rest else None)

    parts, cursor = _page(request, query, query.left(site_ids), read, query.by, _PAGE_TOTALS)
    rows, next_url = [row for part in parts for row in part.rows], request.url_with(cursor=cursor) if cursor else None
    if query.format == "csv":
        header = ["site", *TotalRow.model_fields]
        cells = ([getattr(row, name) for name in header] for row in rows)
        return csv_response(to_csv(header, cells, with_points=True), next_url)
    units = _shared((row.channel, units_by_site[row.site][row.channel]) for row in rows)
    return FleetTotals(units=units, rows=rows, next=next_url, **_about(request, parts))


def _about(request: Request, parts: Sequence[_Part[_Row]]) -> dict[str, list[str]]:
    return {
        "synthetic": [part.site.id for part in parts if request.index.column("synthetic")[part.site.id]],
        "recalculating": [part.site.id for part in parts if part.site.is_recalculating],
    }


def _units(request: Request, site_ids: Sequence[str], query: _OfFleet) -> dict[str, str | None]:
    """Give the columns' units, from the whole group, so that every page has the same columns."""
    listed, system = request.index.column("units"), UnitSystem(query.unit_system)
    older = [site_id for site_id in site_ids if not listed[site_id]]  # listed by a release that kept no units
    if len(older) > limits.LOAD_SITES:
        if not query.channels:
            raise TooLargeError("name them, or else have the admin run `dgmon rebuild` once", fields=["channels"])
        older = older[: limits.LOAD_SITES]
    every = [*map(listed.__getitem__, site_ids), *(units_of(site.plan) for site in request.sites_named(older))]
    stored = dict.fromkeys(channel for units in every for channel in units.items())
    if query.channels:
        present = {name for name, _ in stored}
        stored |= dict.fromkeys((name, unit) for name, unit in _KNOWN.items() if name not in present)
    found = _shared((system.renamed(name, unit), system.measure(unit).unit) for name, unit in stored)
    columns = {name: system.renamed(name, unit) for name, unit in stored if query.channels}
    columns |= {name: name for name in found}
    names = dict.fromkeys(map(columns.__getitem__, query.chosen(columns)))
    if len(names) > limits.CHANNELS + len(_KNOWN):
        raise TooLargeError(f"these sites have {len(names):,} between them. Name some.", fields=["channels"])
    return {name: found[name] for name in names}


def _shared(units: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    """By channel, the unit that all its sites have."""
    shared: dict[str, str | None] = {}
    for name, unit in units:
        shared[name] = unit if shared.get(name, unit) == unit else None
    return shared


def _in_metric(site: StoredSite, units: Mapping[str, str], columns: Collection[str]) -> list[tuple[str, Measure]]:
    """For each column, the site's channel and its measure. The site file is slow to check, and seldom needed."""
    asked = {name: served for name, unit in units.items() if (served := METRIC.renamed(name, unit)) in columns}
    if len(stored := {served: name for name, served in asked.items()}) < len(asked):
        ServedChannels(site.plan, "metric").units(asked)  # which refuses two channels under one name

    def measure_of(name: str) -> Measure:
        measure = METRIC.measure(units[name])
        may_be_difference = measure.offset and _KNOWN.get(name) != units[name] and name in site.plan.outputs
        return channel_measure(name, site.plan, METRIC) if may_be_difference else measure

    return [(stored[name], measure_of(stored[name])) if name in stored else ("", Measure("")) for name in columns]


def _page(
    request: Request,
    query: _OfFleet,
    left: Sequence[str],
    read: Callable[[str], _Part[_Row]],
    by: By | Literal["total"],
    most_rows: int,
) -> tuple[list[_Part[_Row]], str | None]:
    """Give the first of the sites that are left, and the cursor of the next page."""

    def attempt(site_id: str) -> _Part[_Row] | None:
        try:
            return read(site_id)
        except NotFoundError:  # it has just been hidden
            return None
        except DgmonError as error:
            error.args = (f"{site_id}: {error}",)
            raise

    until_ms, parts, done = request.time_left_ms() - _PAGE_MS, list[_Part[_Row]](), 0
    at_once = 2 if by == "day" else THREADS  # days are added up from hours, which takes the processor
    with ThreadPoolExecutor(at_once) as pool:
        for batch in slices(left[: query.limit], at_once):
            for part in pool.map(attempt, batch):
                done += 1
                if part:
                    parts.append(part)
                    most_rows -= len(part.rows)
                    if part.rest_from:
                        return parts, f"{part.site.id}:{part.rest_from}"
                if most_rows < 0:
                    break
            if most_rows < 0 or request.time_left_ms() < until_ms:
                break
    return parts, left[done] if left[done:] else None
