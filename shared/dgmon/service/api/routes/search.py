"""Search."""

from typing import Annotated

from pydantic import AfterValidator, Field

from dgmon.analysis.search.descriptors import SORTS
from dgmon.analysis.search.finding import Criteria, facet_counts, in_order, matching
from dgmon.analysis.search.listings import Listing
from dgmon.core.errors import nearest, quoted
from dgmon.core.models import Model
from dgmon.hourly.site.fields import fault
from dgmon.service.api.http import Request
from dgmon.service.api.routing import Routes

routes = Routes("Sites")
_PAGE_BYTES = 3_000_000


def _sortable(sort: str) -> str:
    if sort.removeprefix("-") not in SORTS:
        raise fault(f"cannot sort by {quoted(sort)}.{nearest(sort, SORTS)}")
    return sort


_ORDERS = [sign + name for name in SORTS for sign in ("", "-")]


class SearchQuery(Criteria):
    sort: Annotated[str, AfterValidator(_sortable), Field(json_schema_extra={"enum": [*_ORDERS]})] = "name"
    """A leading minus reverses the order. Sites without the value come last."""
    limit: int = Field(default=50, ge=1, le=500)
    offset: int = Field(default=0, ge=0)
    include_hidden: bool = False
    """Adds the private and staging sites that the caller has a token for."""


class SitePage(Model):
    sites: list[Listing]
    total: int
    facets: dict[str, dict[str, int]]
    """For each filter, how many sites each of its commonest values would find, given the other filters."""
    next: str | None


@routes("GET /v1/sites", "anyone")
def search_sites(request: Request, query: SearchQuery) -> SitePage:
    """Search the sites.

    A site must pass every filter that is given. For biogas microturbines in New York above 25 % efficiency:
    `?fuel=biogas&technology=microturbine&state=NY&min_electrical_efficiency_pct=25`.
    """
    listings = request.listings(query.include_hidden)
    found = in_order(matching(listings, query), query.sort)
    page, size_bytes = [], 0
    for listing in found[query.offset : query.offset + query.limit]:
        if (size_bytes := size_bytes + len(listing.model_dump_json().encode())) > _PAGE_BYTES:
            break
        page.append(listing)
    end = query.offset + len(page)
    next_url = request.url_with(offset=end) if end < len(found) else None
    return SitePage(sites=page, total=len(found), facets=facet_counts(listings, query), next=next_url)
