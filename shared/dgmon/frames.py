"""The polars frames that the Python API returns, alike whether they come from files or from a stack."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import polars as pl

from dgmon.analysis.performance.fleet import IN_MONEY
from dgmon.analysis.search.descriptors import COLUMNS, NUMBERS
from dgmon.analysis.totals.answer import GapRow, MissingRow, ReadingsRow, TotalRow
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, Zone, now_ms

_ENDINGS: dict[str, pl.DataType] = {"": pl.Float64(), "_dq": pl.UInt8(), "_n": pl.Int32(), "_corrected": pl.Boolean()}
_YES_OR_NO = ("nox_data", "co_data", "synthetic", "private")


@dataclass(frozen=True)
class WholeTotals:
    """All that a plant made, by origin. The frames have the fields of the API's lists of these names."""

    rows: pl.DataFrame
    """`period`, `channel`, `measured`, `entered`, `recovered`, `estimated`, `total`, `low`, `high` and more."""
    gaps: pl.DataFrame
    """What was recovered or estimated, and how."""
    missing: pl.DataFrame
    """The time that adds to no amount."""
    readings: pl.DataFrame
    """Each counter's opening and closing readings."""
    units: dict[str, str]
    not_listed: int
    """How many of the shortest gaps and missing stretches are left off their frames. The rows count them all."""


def zoned(table: pl.DataFrame, zone: Zone) -> pl.DataFrame:
    """Turn the labels in `hour` into datetimes in standard time, so that their days and months are the API's.

    polars has fixed zones for whole hours only. Any other offset is shown in the site's own zone.
    """
    instants = table["hour"].str.to_datetime("%Y-%m-%dT%H:%M:%S%:z", time_unit="us", time_zone="UTC")
    last_ms = instants.dt.epoch("ms")[-1] if len(instants) else now_ms()
    hours_east, rest_ms = divmod(zone.offset_ms(last_ms), HOUR_MS)
    name = zone.name if rest_ms else f"Etc/GMT{-hours_east:+}" if hours_east else "UTC"  # POSIX counts westwards
    return table.with_columns(instants.dt.convert_time_zone(name))


def types_of(channels: Iterable[str]) -> dict[str, pl.DataType]:
    """Give the types of hourly columns, which a page with no value would not show."""
    return {name + ending: kind for ending, kind in reversed(_ENDINGS.items()) for name in channels}


def from_csv(pages: Iterable[bytes]) -> pl.DataFrame:
    """Join pages of hourly CSV, in either unit system. A channel is known by the level that follows it."""
    tables = []
    for page in pages:
        names = page.partition(b"\n")[0].decode().split(",")
        types = types_of([name for name, following in pairwise(names) if following == f"{name}_dq"])
        tables.append(pl.read_csv(page, schema={name: types.get(name, pl.String()) for name in names}))
    return pl.concat(tables, how="diagonal")


def summary_from(pages: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """Join the pages of the fleet's summary."""
    return _with_coverage(pages, {"site": pl.String, "period": pl.String})


def performance_from(pages: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """Join the pages of the fleet's performance."""
    trailing = ["currency"] if IN_MONEY.intersection(pages[0]["units"]) else []
    return _with_coverage(pages, {"group": pl.String, "period": pl.String, "sites": pl.Int64}, trailing)


def _with_coverage(
    pages: Sequence[Mapping[str, Any]], leading: dict[str, type[pl.DataType]], texts: Sequence[str] = ()
) -> pl.DataFrame:
    figures = [name + ending for page in pages for name in page["units"] for ending in ("", "_coverage")]
    types = leading | dict.fromkeys(figures, pl.Float64) | dict.fromkeys(texts, pl.String)
    return pl.DataFrame([row for page in pages for row in page["rows"]], types)


def totals_from(pages: Sequence[Mapping[str, Any]]) -> WholeTotals:
    """Join the API's pages. A gap across two of them is on both."""

    def frame(name: str, model: type[Model]) -> pl.DataFrame:
        return pl.DataFrame([row for page in pages for row in page[name]], _types_in(model)).unique(maintain_order=True)

    lists: dict[str, type[Model]] = {"rows": TotalRow, "gaps": GapRow, "missing": MissingRow, "readings": ReadingsRow}
    return WholeTotals(
        **{name: frame(name, model) for name, model in lists.items()},
        units=pages[0]["units"],
        not_listed=sum(page["not_listed"] for page in pages),
    )


def fleet_totals_from(pages: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """Join the pages of the fleet's totals."""
    return pl.DataFrame([row for page in pages for row in page["rows"]], {"site": pl.String} | _types_in(TotalRow))


def _types_in(model: type[Model]) -> dict[str, type[pl.DataType]]:
    kinds: dict[object, type[pl.DataType]] = {float: pl.Float64, bool: pl.Boolean}
    return {key: kinds.get(field.annotation, pl.String) for key, field in model.model_fields.items()}


def sites_from(features: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    """From GeoJSON, and not from CSV, which guards texts against spreadsheets."""
    types = {
        name: pl.Float64 if name in NUMBERS else pl.Boolean if name in _YES_OR_NO else pl.String for name in COLUMNS
    }
    return pl.DataFrame(
        [[feature["properties"].get(name) for name in COLUMNS] for feature in features], types, orient="row"
    )


def statements_from(rows: Iterable[Mapping[str, Any]]) -> pl.DataFrame:
    texts = ("site", "name", "programme", "statement_id", "status", "start", "end", "superseded_by", "absorbed_by")
    types = dict.fromkeys(texts, pl.String) | dict.fromkeys(("due_usd", "earlier_due_usd", "total_usd"), pl.Float64)
    schema = {**types, "voided": pl.Boolean, "note": pl.String, "currency": pl.String}
    return pl.DataFrame([[row[name] for name in schema] for row in rows], schema, orient="row")
