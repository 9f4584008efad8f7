"""All the sites that a search finds, in few enough bytes for a map of the whole fleet."""

from collections import defaultdict

from dgmon.core.models import Model
from dgmon.core.timezones import from_ms, now_ms
from dgmon.service.api.groups import OfGroup, group_label, real_apart
from dgmon.service.api.http import Request
from dgmon.service.api.paging import Paged, page_at
from dgmon.service.api.routing import Routes

routes = Routes("Sites")


class FleetMapQuery(OfGroup, Paged):
    pass


class MappedSite(Model):
    id: str
    name: str
    latitude: float | None
    longitude: float | None
    technology: str | None
    """Several are joined, as in `battery; solar-pv`."""
    kw: float | None


class Capacity(Model):
    technology: str | None
    sites: int
    unrated: int
    """How many of them state no rating."""
    kw: float | None


class FleetMap(Model):
    sites: list[MappedSite]
    capacity: list[Capacity]
    """Largest first, and the same on every page. It counts public sites alone, and of those the real ones, if any.
    It leaves out those whose `about.end_date` is past."""
    synthetic: bool
    """Whether the sites that are counted are made up."""
    first_day: str | None
    last_day: str | None
    """Of their data."""
    next: str | None


@routes("GET /v1/map", "anyone", cached=True)
def get_map(request: Request, query: FleetMapQuery) -> FleetMap:
    """Each site's name, place, technology and rating, and the capacity of each technology.

    Give the sites as `sites`, or with the filters of `GET /v1/sites`. A page holds some 25,000 sites, where
    `/v1/sites.geojson`, which has every descriptor, holds a few thousand.
    """
    index, site_ids = request.index, query.member_ids(request)
    technologies = {site_id: group_label(index, site_id, "technology") or None for site_id in site_ids}
    latitudes, longitudes, ratings_kw, is_public = map(index.column, ("latitude", "longitude", "kw", "is_public"))
    counted, _ = real_apart(index, [site_id for site_id in site_ids if is_public[site_id]])
    groups: dict[str | None, list[float]] = defaultdict(list)
    names, end_dates, today = index.column("title"), index.column("end_date"), str(from_ms(now_ms()).date())
    for site_id in counted:
        if (end_dates[site_id] or today) >= today:
            groups[technologies[site_id]].append(ratings_kw[site_id] or 0)
    capacity = [
        Capacity(technology=technology, sites=len(kw), unrated=kw.count(0), kw=round(sum(kw), 6) or None)
        for technology, kw in groups.items()
    ]

    def mapped(site_id: str) -> MappedSite:
        own = {"name": names[site_id], "latitude": latitudes[site_id], "longitude": longitudes[site_id]}
        return MappedSite(id=site_id, technology=technologies[site_id], kw=ratings_kw[site_id], **own)

    page, next_url = page_at(request, site_ids, query.offset, None, mapped)
    return FleetMap(
        sites=page,
        capacity=sorted(capacity, key=lambda group: -(group.kw or 0)),
        synthetic=any(map(index.column("synthetic").get, counted)),
        first_day=min(filter(None, map(index.column("first_day").get, counted)), default=None),
        last_day=max(filter(None, map(index.column("last_day").get, counted)), default=None),
        next=next_url,
    )
