"""Stored sites as load research reads them, and how much one request may ask for."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

from dgmon.analysis.research.hours import HourSource
from dgmon.analysis.research.parquet import parquet_source
from dgmon.core import limits
from dgmon.core.errors import NotFoundError, TooLargeError, counted
from dgmon.core.timezones import DAY_MS, Span
from dgmon.service.api.http import Request
from dgmon.service.store import keys
from dgmon.service.store.sites import StoredSite

_FILES_KEPT = 32  # an analysis of several channels goes through a site's files once for each
_RESERVE_MS = 5_000
_INSTEAD = 'or use the Athena query under "Larger questions" in docs/load-research.md, which has no such limit.'


def sites_named(request: Request, site_ids: Sequence[str]) -> list[StoredSite]:
    if len(site_ids) > limits.LOAD_SITES:
        found = f"a group may have {limits.LOAD_SITES} sites, and this one has {len(site_ids):,}"
        raise TooLargeError(f"{found}. Ask for fewer, {_INSTEAD}", fields=["sites"])
    try:
        return request.sites_named(site_ids)
    except NotFoundError as error:
        raise NotFoundError(str(error), fields=["sites"]) from None


def sources_of(request: Request, sites: Sequence[StoredSite]) -> list[HourSource]:
    """Nothing is read until an analysis asks for a channel."""
    bucket = request.cloud.data

    @lru_cache(_FILES_KEPT)
    def fetch(site_id: str, year: int) -> bytes | None:
        return bucket.get(keys.hourly(site_id, year))

    def fetch_in_time(site_id: str, year: int) -> bytes | None:
        # Site-days do not bound the work where sites have hundreds of channels.
        if request.time_left_ms() < _RESERVE_MS:
            raise TooLargeError(f"the data takes too long to read. Ask for fewer sites or fewer years, {_INSTEAD}")
        return fetch(site_id, year)

    return [
        parquet_source(site.plan, site.progress.span or Span(0, 0), partial(fetch_in_time, site.id)) for site in sites
    ]


def check_size(site_count: int, span: Span) -> None:
    days = math.ceil((span.end_ms - span.start_ms) / DAY_MS)
    if site_count * days > limits.LOAD_SITE_DAYS:
        asked = f"{counted(site_count, 'site')} over {counted(days, 'day')} make {site_count * days:,} site-days"
        raise TooLargeError(
            f"{asked}, and a request may have {limits.LOAD_SITE_DAYS:,}. "
            f"Ask for {counted(limits.LOAD_SITE_DAYS // site_count, 'day')} at most, {_INSTEAD}",
            fields=["start", "end"],
        )
