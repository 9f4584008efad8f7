"""The polars frames that the Python API returns, alike whether they come from files or from a stack."""

from collections.abc import Iterable, Mapping

import polars as pl

from dgmon.core.timezones import HOUR_MS, Zone, now_ms

_ENDINGS: dict[str, pl.DataType] = {"": pl.Float64(), "_dq": pl.UInt8(), "_n": pl.Int32(), "_corrected": pl.Boolean()}
_COLUMNS_OF_TEXT = ("id", "site", "period", "channel", "hour")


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


def from_csv(pages: Iterable[bytes], types: Mapping[str, pl.DataType], others: pl.DataType) -> pl.DataFrame:
    """Join pages of CSV. A column that `types` does not name has the type `others`, or is one of the few of text."""
    known = dict.fromkeys(_COLUMNS_OF_TEXT, pl.String()) | dict(types)
    tables = []
    for page in pages:
        names = page.partition(b"\n")[0].decode().split(",")
        tables.append(pl.read_csv(page, schema={name: known.get(name, others) for name in names}))
    return pl.concat(tables, how="diagonal")
