"""Hours from a stack's Parquet files, through arro3: polars and scipy do not fit into one function."""

import io
from collections.abc import Callable, Iterator

import numpy as np
from arro3.core import DataType, RecordBatch, dictionary_dictionary, dictionary_indices
from arro3.io import read_parquet

from dgmon.analysis.research.hours import NO_ROWS, HourSource, Rows
from dgmon.core.timezones import Span
from dgmon.hourly.site.plan import Plan

_BATCH_ROWS = 65_536


def parquet_source(plan: Plan, held: Span, fetch: Callable[[int], bytes | None]) -> HourSource:
    """`fetch` gives the site's file for a year of its standard time, if there is one."""

    def read(channel: str, span: Span) -> Rows:
        first_ms, last_ms = max(span.start_ms, held.start_ms), min(span.end_ms, held.end_ms) - 1
        years = range(plan.zone.day(first_ms).year, plan.zone.day(last_ms).year + 1) if first_ms <= last_ms else ()
        unit = plan.outputs[channel].unit
        parts = [rows for year in years if (content := fetch(year)) for rows in _rows(content, channel, unit)]
        return Rows(*map(np.concatenate, zip(NO_ROWS, *parts, strict=True)))

    return HourSource(plan, held, read)


def _rows(content: bytes, channel: str, unit: str) -> Iterator[Rows]:
    for batch in read_parquet(io.BytesIO(content), batch_size=_BATCH_ROWS):
        batch = _where(batch, "channel", channel)
        # Until a change of the site file has been recalculated, the values are in the old unit.
        batch = _where(batch, "unit", unit)
        # An hour that a correction deleted has a row, and no value.
        if batch.num_rows and (batch := batch.take(np.flatnonzero(np.array(batch["dq"])))).num_rows:
            hour_ms, level = (np.array(batch[name].cast(DataType.int64())) for name in ("hour_utc", "dq"))
            share = np.array(batch["intervals"]) / np.array(batch["intervals_per_hour"])
            yield Rows(hour_ms, np.array(batch["value"]), level, share)


def _where(batch: RecordBatch, column: str, text: str) -> RecordBatch:
    coded = batch[column].cast(DataType.dictionary(DataType.int32(), DataType.string()))
    texts = list(dictionary_dictionary(coded).to_pylist())
    if text not in texts:
        return batch.slice(0, 0)
    return batch.take(np.flatnonzero(np.asarray(dictionary_indices(coded)) == texts.index(text)))
