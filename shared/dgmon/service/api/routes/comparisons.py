"""The protocol's figures of many sites: side by side, added up in groups, and as one site's peers."""

import gc
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Annotated

from pydantic import AfterValidator, Field

from dgmon.analysis.performance.fleet import IN_MONEY, Group, Standing, standing_of
from dgmon.analysis.search.descriptors import FACETS, OF_UNITS, usual_spellings
from dgmon.analysis.search.listings import Listing
from dgmon.core.catalogue import FIGURES
from dgmon.core.errors import nearest, quoted
from dgmon.core.models import AboutData, Model
from dgmon.core.spreadsheet import Cell, to_csv
from dgmon.core.unit_systems import Measure, UnitSystem
from dgmon.hourly.site.fields import fault
from dgmon.hourly.site.model import SITE_ID_PATTERN
from dgmon.service.api.fleet_figures import By, FiguredSite, all_figured, bounds, figured, in_groups
from dgmon.service.api.groups import OfGroup, group_label, real_apart
from dgmon.service.api.http import CSV, Request, Response, csv_response
from dgmon.service.api.paging import first_page, page_at
from dgmon.service.api.parameters import Between, Format, InUnits, about_data, invalid
from dgmon.service.api.routing import Routes

routes = Routes("Performance")
_PAGE_SITES, _PAGE_MS = 2_000, 8_000
_SIZE_FACTOR = 2
_THROTTLE = 2, 10  # one request can read the whole fleet
_GROUPS = ["site", "fleet", *FACETS]

_Row = dict[str, Cell]


def _groupable(group: str) -> str:
    if group not in _GROUPS:
        raise fault(f"cannot group by {quoted(group)}.{nearest(group, _GROUPS)} Use site, fleet or a search's filter.")
    return group


class FiguresQuery(Between, InUnits):
    figures: list[str] = Field(default=[], max_length=100)
    """Names, with commas between them. By default, all."""

    @cached_property
    def served(self) -> dict[str, tuple[str, Measure]]:
        """By each figure's own name, the one that it has in the answer, and its measure."""
        system = UnitSystem(self.unit_system)
        return {name: (system.renamed(name, entry.unit), system.measure(entry.unit)) for name, entry in FIGURES.items()}

    def names(self) -> list[str]:
        names = [name.strip() for text in self.figures for name in text.split(",") if name.strip()]
        known = {spelling: name for name, (served, _) in self.served.items() for spelling in (name, served)}
        if unknown := next((name for name in names if name not in known), None):
            raise invalid("figures", f"no figure {quoted(unknown)}.{nearest(unknown, known)}")
        return list(dict.fromkeys(known[name] for name in names or FIGURES))


class FleetPerformanceQuery(OfGroup, FiguresQuery):
    by: By = "month"
    group: Annotated[str, AfterValidator(_groupable), Field(json_schema_extra={"enum": [*_GROUPS]})] = "site"
    """A row for each site, for the whole fleet, or for each value of a descriptor such as `technology`."""
    format: Format = "json"
    limit: int = Field(default=_PAGE_SITES, ge=1, le=_PAGE_SITES)
    """The most sites on a page of `group=site`. A page can end sooner: follow `next`."""
    cursor: Annotated[str, Field(pattern=SITE_ID_PATTERN)] | None = None
    offset: int = Field(default=0, ge=0)
    """This and `cursor` are set by `next`."""


class FleetPerformance(Model):
    units: dict[str, str | None]
    """That of money is null where the rows differ in their `currency`."""
    rows: list[dict[str, str | int | float | None]]
    """`group`, `period`, `sites`, then NAME and NAME_coverage for each figure. `group` is null for the sites that do
    not state the descriptor. With a figure that is money, `currency` comes last. Both are null where a group's sites
    differ in it."""
    synthetic: list[str]
    """The sites in these rows whose data is made up."""
    left_out: list[str]
    """Sites with made-up data that were found beside real ones, and so are in no group."""
    recalculating: list[str]
    """Those with a change still being worked in, so that some figures may be the old ones."""
    next: str | None


class Peers(AboutData):
    technologies: list[str]
    min_kw: float | None
    max_kw: float | None
    """What the peers have in common. A site that states no technology or no rating has none."""
    figures: dict[str, Standing]


@routes("GET /v1/performance", "anyone", answer=FleetPerformance, gives=(CSV,), cached=True, throttle=_THROTTLE)
def get_fleet_performance(request: Request, query: FleetPerformanceQuery) -> FleetPerformance | Response:
    """Many sites' figures by month or year or in total, for each site or added up in groups.

    Give the sites as `sites`, or with the filters of `GET /v1/sites`. A site's row has the figures of its own
    `performance`. In a group amounts add, and a ratio is one of sums over the sites that have it. Coverage is the share
    of all the group's hours behind a figure, and a silent site lowers it until its `about.end_date`. A site is grouped
    by the units in service in each period. Made-up data is never added to real data.
    """
    names, site_ids = query.names(), sorted(query.member_ids(request))
    is_synthetic, left_out = request.index.column("synthetic"), list[str]()
    if query.group == "site":
        rows, read, next_url = _by_site(request, query, site_ids, names)
    else:
        counted, left_out = real_apart(request.index, site_ids)
        rows, read, next_url = _by_group(request, query, counted, names)
    if query.format == "csv":
        header = [*_row(query, None, "", Group(), names)]
        return csv_response(to_csv(header, [list(row.values()) for row in rows], with_points=True), next_url)
    units: dict[str, str | None] = {served: measure.unit for served, measure in map(query.served.__getitem__, names)}
    if currencies := {str(row["currency"]) for row in rows if row.get("currency")}:
        units |= dict.fromkeys(IN_MONEY.intersection(names), currencies.pop() if len(currencies) == 1 else None)
    return FleetPerformance.model_construct(
        units=units,
        rows=rows,
        synthetic=[site_id for site_id in read if is_synthetic[site_id]],
        left_out=left_out,
        recalculating=[site_id for site_id, is_recalculating in read.items() if is_recalculating],
        next=next_url,
    )


@routes("GET ~/peers", "anyone", throttle=_THROTTLE)
def get_peers(request: Request, query: FiguresQuery) -> Peers:
    """Where the site stands among the public sites of its technology and size.

    Peers have the same kinds of generator, and from half to twice its rating, by the units in service in the period.
    Real and made-up sites are never each other's
    peers. Where under five have a figure, it has only the site's own value. An amount is ranked only with both
    `start` and `end`, among the sites whose data covers 90 % of that period. Money is ranked within one currency.
    """
    names, index, site = query.names(), request.index, request.site.plan.site
    ratings, is_synthetic, is_dated = map(index.column, ("kw", "synthetic", "dated_units"))

    def plant_of(site_id: str) -> tuple[list[str], float | None]:
        if not is_dated[site_id]:
            return _generators(index.values(site_id, "technology")), ratings[site_id]
        listing = index.listing(site_id)
        then = listing.during(bounds(query, listing.timezone))
        return _generators(FACETS["technology"].values(then)), then.rated_kw

    technologies, rated_kw = plant_of(site.id) if site.id in ratings else ([], None)
    min_kw, max_kw = (rated_kw / _SIZE_FACTOR, rated_kw * _SIZE_FACTOR) if rated_kw else (None, None)
    peer_ids = {
        site_id
        for site_id in (request.listed_ids() if technologies else ())
        if min_kw and max_kw and is_synthetic[site_id] == site.synthetic
        if (plant := plant_of(site_id))[0] == technologies and min_kw <= (plant[1] or 0) <= max_kw
    }
    found = list(all_figured(request, query, "total", sorted({site.id, *peer_ids}), names))
    shares = {peer.id: peer.periods[0][2] for peer in found}
    figures = {}
    for name in names:
        peers = (peer for peer in found if peer.id in peer_ids and name in shares[peer.id])
        alike = (shares[peer.id][name] for peer in peers if name not in IN_MONEY or peer.currency == site.currency)
        standing = standing_of(shares.get(site.id, {}).get(name), alike, bool(query.start and query.end))
        served, measure = query.served[name]
        standing.value, standing.median = measure.served(standing.value), measure.served(standing.median)
        figures[served] = standing
    return Peers(technologies=technologies, min_kw=min_kw, max_kw=max_kw, figures=figures, **about_data(request.site))


def _generators(technologies: Iterable[str]) -> list[str]:
    """A battery beside a generator does not make it another kind of plant."""
    return sorted((kinds := set(technologies)) - {"battery"} or kinds)


@contextmanager
def _no_search_for_cycles() -> Iterator[None]:
    """Yearbooks are many small lists and no cycle. Searching them for one takes a quarter of a request's time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _by_site(
    request: Request, query: FleetPerformanceQuery, site_ids: Sequence[str], names: Sequence[str]
) -> tuple[list[_Row], dict[str, bool], str | None]:
    """Give a page of whole sites: its rows, whether each site is being recalculated, and the next page's address."""
    left = [site_id for site_id in site_ids if site_id >= (query.cursor or "")]
    until_ms, read = request.time_left_ms() - _PAGE_MS, list[FiguredSite]()

    def rows_by_site() -> Iterator[list[_Row]]:
        for site in figured(request, query, query.by, left[: query.limit], names, len(left)):
            read.append(site._replace(periods=[]))
            yield [
                _row(query, site.id, period, Group().add(shares, hours, site.currency), names)
                for period, hours, shares in site.periods
            ]
            if request.time_left_ms() < until_ms:
                return

    page, _ = first_page(rows_by_site())
    on_page = {site.id: site.is_recalculating for site in islice(read, len(page))}
    last = max(on_page) if on_page else left[: query.limit][-1] if left else ""
    cursor = next((site_id for site_id in left if site_id > last), None)
    return [row for rows in page for row in rows], on_page, request.url_with(cursor=cursor) if cursor else None


@_no_search_for_cycles()
def _by_group(
    request: Request, query: FleetPerformanceQuery, site_ids: Sequence[str], names: Sequence[str]
) -> tuple[list[_Row], dict[str, bool], str | None]:
    groups: dict[tuple[str, str], Group] = {}
    index, read = request.index, {}
    labels = {own: "fleet" if query.group == "fleet" else group_label(index, own, query.group) for own in site_ids}
    spellings, is_dated = usual_spellings(labels.values()), index.column("dated_units")
    for site, periods in in_groups(request, query, query.by, site_ids, names):
        label, read[site.id] = labels[site.id], site.is_recalculating
        changing = index.listing(site.id) if query.group in OF_UNITS and is_dated[site.id] else None
        with_data = {period: (hours, shares) for period, hours, shares in site.periods}
        for period, span, due_h in periods:
            if changing:
                label = _label_of(changing.during(span), query.group)
            label = spellings.setdefault(label.casefold(), label)
            hours, shares = with_data.get(period) or (0, {})
            if (label, period) not in groups:
                groups[label, period] = Group()
            groups[label, period].add(shares, hours, site.currency, due_h)
    in_order = sorted(groups, key=lambda key: (not key[0], key[0].casefold(), key[1]))
    rows, next_url = page_at(
        request, in_order, query.offset, None, lambda key: _row(query, key[0] or None, key[1], groups[key], names)
    )
    return rows, read, next_url


def _label_of(listing: Listing, descriptor: str) -> str:
    return "; ".join(sorted(usual_spellings(FACETS[descriptor].values(listing)).values(), key=str.casefold))


def _row(query: FiguresQuery, label: str | None, period: str, group: Group, names: Sequence[str]) -> _Row:
    row: _Row = {"group": label, "period": period, "sites": group.sites}
    for name in names:
        (served, measure), (value, coverage) = query.served[name], group.figure(name)
        row[served], row[f"{served}_coverage"] = measure.served(value), coverage
    if not IN_MONEY.isdisjoint(names):
        row["currency"] = group.currency
    return row
