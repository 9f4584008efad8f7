"""`hourly/`: a Parquet file for each site and year, in one long schema for the whole fleet."""

import io
from collections.abc import Iterable

import polars as pl

from dgmon.core.hours import Day
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Labels, Span
from dgmon.hourly.method.results import labelled
from dgmon.hourly.site.plan import Plan
from dgmon.service.aws.cloud import Cloud
from dgmon.service.store import keys
from dgmon.service.store.days import between
from dgmon.service.store.sites import Days, StoredSite

#: The Glue table in template.yaml lists the same columns.
SCHEMA = pl.Schema(
    {
        "site": pl.String(),
        "channel": pl.String(),
        "hour_utc": pl.Datetime("ms"),
        "day": pl.Date(),
        "value": pl.Float64(),
        "dq": pl.Int32(),
        "intervals": pl.Int32(),
        "intervals_per_hour": pl.Int32(),
        "corrected": pl.Boolean(),
        "unit": pl.String(),
    }
)


def replace_days(cloud: Cloud, plan: Plan, piece: Days, days: Iterable[Day]) -> None:
    key, year = keys.hourly(plan.site.id, piece[0].year), Period.of(piece[0], "year")
    if content := cloud.data.peek(key):
        before = pl.read_parquet(content)
    else:  # a new year, a lost file or a false 404: the table knows what the rest of the year holds
        before = _rows((stored.day for stored in between(cloud, plan.site.id, year.first, year.last)), plan)
    kept = before.filter(~pl.col("day").is_between(*piece))
    after = pl.concat([kept, _rows(days, plan)]).sort("channel", "hour_utc")
    if content and after.equals(before):
        return
    if after.is_empty():
        if content or cloud.data.find(key):  # deleting nothing would leave a delete marker
            cloud.data.delete(key)
    else:
        after.write_parquet(packed := io.BytesIO())
        cloud.data.put(key, packed.getvalue())


def _rows(days: Iterable[Day], plan: Plan) -> pl.DataFrame:
    rows = [
        (
            *(plan.site.id, name, day.start_ms + number * HOUR_MS, day.day),
            *(value.value, value.level, value.intervals, output.intervals_per_hour, value.corrected, output.unit),
        )
        for day in days
        for name, output in plan.outputs.items()
        for number, value in enumerate(day.channels.get(name, ()))  # a day that waits its turn lacks a new channel
        if value.level or value.corrected
    ]
    return pl.DataFrame(rows, {**SCHEMA, "hour_utc": pl.Int64}, orient="row").cast(SCHEMA)


def history(cloud: Cloud, site: StoredSite, labels: Labels, detail: bool) -> pl.DataFrame:
    """Every hour of a site, in the columns that `dgmon process` writes."""
    zone, span = site.plan.zone, site.progress.span or Span(0, 0)
    years = range(zone.day(span.start_ms).year, zone.day(span.end_ms - 1).year + 1)
    contents = cloud.data.get_all([keys.hourly(site.id, year) for year in years])
    rows = pl.concat([SCHEMA.to_frame(), *(pl.read_parquet(content) for content in contents if content)])
    by_channel = rows.with_columns(pl.col("hour_utc").cast(pl.Int64)).partition_by("channel", as_dict=True)
    hours = pl.int_range(span.start_ms, span.end_ms, HOUR_MS, eager=True).alias("hour_utc").to_frame()
    nothing = SCHEMA.to_frame().cast({"hour_utc": pl.Int64})
    columns = [labelled(hours["hour_utc"], zone, labels).alias("hour")]
    for name in site.plan.outputs:
        own = hours.join(by_channel.get((name,), nothing), on="hour_utc", how="left", maintain_order="left")
        columns += [own["value"].alias(name), own["dq"].fill_null(0).cast(pl.UInt8).alias(f"{name}_dq")]
        if detail:
            columns.append(own["intervals"].fill_null(0).alias(f"{name}_n"))
            columns.append(own["corrected"].fill_null(False).alias(f"{name}_corrected"))
    return pl.DataFrame(columns)
