"""A site's whole history as one file."""

import io
from itertools import count
from typing import Literal

import polars as pl

from dgmon import VERSION
from dgmon.core.errors import TooLargeError
from dgmon.core.timezones import HOUR_MS, Labels
from dgmon.hourly.method.results import as_csv, converted_table
from dgmon.service.api.http import Request, Response, link_response
from dgmon.service.api.parameters import InUnits, Linking
from dgmon.service.api.routing import Routes
from dgmon.service.pipeline import parquet
from dgmon.service.store import keys

routes = Routes("Data")
_MOST_VALUES = 15_000_000
_MEDIA_TYPES = {"csv": "text/csv; charset=utf-8", "parquet": "application/vnd.apache.parquet"}


class DownloadQuery(Linking, InUnits):
    format: Literal["csv", "parquet"] = "csv"
    labels: Labels = "standard"
    detail: bool = False
    """Adds NAME_n, the intervals behind each value, and NAME_corrected."""


@routes("GET ~/download", "anyone", links=True, throttle=(5, 20))
def download_history(request: Request, query: DownloadQuery) -> Response:
    """A link to all of a site's hourly data, in the columns of `dgmon process`.

    Parquet has a last column more, `hour_utc`, which is a timestamp.
    The file is made once for each version of the data.
    """
    site, data = request.site, request.cloud.data
    ending = f"{'-metric' if query.unit_system == 'metric' else ''}.{query.format}"
    key = keys.download(site.id, f"{VERSION}-{site.version}-{query.labels}{'-detail' if query.detail else ''}{ending}")
    if not data.find(key):
        if (span := site.progress.span) and (span.end_ms - span.start_ms) // HOUR_MS * len(
            site.plan.outputs
        ) > _MOST_VALUES:
            raise TooLargeError(f"the history has over {_MOST_VALUES:,} values. Page through hourly, or use Athena.")
        table = parquet.history(request.cloud, site, query.labels, query.detail)
        data.put(
            key, _packed(converted_table(table, site.plan, query.unit_system), query.format), _MEDIA_TYPES[query.format]
        )
    if request.method == "HEAD":  # polars and DuckDB ask for the size first
        return link_response(data.head_link(key), query.redirect)
    filename = f"{site.id}{'-synthetic' if site.plan.site.synthetic else ''}-hourly{ending}"
    return link_response(data.link(key, filename), query.redirect)


def _packed(table: pl.DataFrame, file_format: str) -> bytes:
    if file_format == "csv":
        return as_csv(table).encode()
    name = next(name for name in ("hour_utc" + "_" * n for n in count()) if name not in table)  # a channel may have it
    instants = table["hour"].str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_unit="ms", time_zone="UTC")
    table.with_columns(instants.alias(name)).write_parquet(packed := io.BytesIO())
    return packed.getvalue()
