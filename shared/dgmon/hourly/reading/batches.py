"""Reads a run of like files as one table, since polars costs more for each call than a day's file does to parse.

Each file still gets just the records and the receipt that `read_file` gives it. Wherever that is in any doubt, because
only a whole file can tell something or there is something to report, the file is read by itself.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate

import polars as pl

from dgmon.core import limits
from dgmon.core.errors import UnreadableFileError
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.reading.files import Reading, holds_values, read_file
from dgmon.hourly.reading.layout import sources_named_for
from dgmon.hourly.reading.text import to_text
from dgmon.hourly.reading.wall_times import BY_NUMBER, OLD_DATE
from dgmon.hourly.records import INSTANT, LINE
from dgmon.hourly.site.plan import Plan

BATCH_BYTES = 4 * limits.MB
_NEAR_A_CHANGE_MS = 3 * HOUR_MS
_SHORT_YEAR = re.compile(rb"(?<![-/\d.:])\d\d?[-/. ]+\d\d?[-/. ]+\d\d?(?!\d)")


@dataclass
class Batch:
    """Files with the same bytes above their data as one that was read without a remark."""

    model: Reading
    head: bytes
    files: list[tuple[str, bytes]] = field(default_factory=list)
    bodies: list[memoryview] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    size_bytes: int = 0

    def takes(self, name: str, content: bytes, plan: Plan) -> bool:
        (table,) = self.model.receipt.understood
        try:
            text = to_text(content, plan.site.sources[table.source].encoding)
        except UnreadableFileError:
            return False
        is_alike = text.encoding == table.encoding and text.content.startswith(self.head)
        if not (is_alike and len(self.head) < len(text.content) < BATCH_BYTES and text.content.endswith(b"\n")):
            return False
        if sources_named_for([name], plan.site.sources) != sources_named_for([table.file], plan.site.sources):
            return False
        # Between commas, only quotes can hold a decimal comma.
        if not plan.site.sources[table.source].decimal and text.content.find(b'"', len(self.head)) >= 0:
            return False
        self.files.append((name, content))
        self.bodies.append(memoryview(text.content)[len(self.head) :])
        self.rows.append(text.content.count(b"\n", len(self.head)))
        self.size_bytes += len(content)
        return True


def batched(files: Iterable[tuple[str, bytes] | Reading], plan: Plan, now_ms: int) -> Iterator[Reading | Batch]:
    """In the order of the files. Each batch is for `read_batch`, in any thread."""
    batch = None
    for file in files:
        if batch and isinstance(file, tuple) and batch.takes(*file, plan):
            if batch.size_bytes >= BATCH_BYTES:
                yield batch
                batch = Batch(batch.model, batch.head)
            continue
        if batch and batch.files:
            yield batch
        yield (reading := read_file(*file, plan, now_ms) if isinstance(file, tuple) else file)
        batch = _batch_after(reading, file[1], plan) if isinstance(file, tuple) else None
    if batch and batch.files:
        yield batch


def _batch_after(model: Reading, content: bytes, plan: Plan) -> Batch | None:
    receipt = model.receipt
    if receipt.status != "processed" or receipt.problems or len(receipt.understood) > 1 or len(content) > BATCH_BYTES:
        return None
    (table,) = receipt.understood
    source = plan.site.sources[table.source]
    if (
        content.startswith((b"\x1f\x8b", b"PK", b"\xd0\xcf"))
        or source.long
        or table.newest_first
        or not table.header_line
    ):
        return None
    if (
        source.day_rows
        or (table.stamps or "").endswith((BY_NUMBER, OLD_DATE))
        or table.rows_read != model.records[table.source].height
    ):
        return None
    *above, first_row = to_text(content, source.encoding).content.split(b"\n")[: table.first_data_line]
    is_order_known = table.stamps not in ("day first", "month first") or source.time.day_first is not None
    if not is_order_known or table.stamps == "spreadsheet serial days" or _SHORT_YEAR.search(first_row):
        return None
    is_mark_known = source.decimal or table.separator == "comma"
    return Batch(model, b"".join(line + b"\n" for line in above)) if is_mark_known else None


def read_batch(batch: Batch, plan: Plan, now_ms: int) -> list[Reading]:
    (table,) = batch.model.receipt.understood
    whole = read_file(table.file, b"".join([batch.head, *batch.bodies]), plan, now_ms, is_batch=True)
    same = {"rows_read": sum(batch.rows), "encoding": "".join(one.encoding for one in whole.receipt.understood)}
    is_alike = whole.receipt.understood == [table.model_copy(update=same)] and whole.clues == batch.model.clues
    if whole.receipt.problems or not is_alike or whole.records[table.source].height != sum(batch.rows):
        return [read_file(name, content, plan, now_ms) for name, content in batch.files]
    parts = _parts(whole.records[table.source], batch, plan)
    return [part or read_file(*file, plan, now_ms) for part, file in zip(parts, batch.files, strict=True)]


def _parts(records: pl.DataFrame, batch: Batch, plan: Plan) -> Iterator[Reading | None]:
    (table,) = batch.model.receipt.understood
    firsts = pl.Series([0, *accumulate(batch.rows)][:-1], dtype=pl.UInt32)
    lasts = firsts + pl.Series(batch.rows, dtype=pl.UInt32) - 1
    steps_ms = records[INSTANT].diff()

    def count_by_file(steps: pl.Series) -> pl.Series:
        """Without each file's first step, which comes from the file before."""
        rows = steps.arg_true()
        return rows.search_sorted(lasts, "right") - rows.search_sorted(firsts, "right")

    odd_steps = count_by_file(steps_ms != plan.site.sources[table.source].interval_ms)
    back_steps = count_by_file(steps_ms <= 0)
    records = records.with_columns(records[LINE] - firsts.repeat_by(pl.Series(batch.rows)).explode())
    ends = zip(
        firsts, records[INSTANT].gather(firsts), records[INSTANT].gather(lasts), odd_steps, back_steps, strict=True
    )
    for place, (first, first_ms, last_ms, odd, back) in enumerate(ends):
        (name, content), rows = batch.files[place], batch.rows[place]
        own = records.slice(first, rows)
        if (
            back
            or 2 * odd >= rows - 1
            or last_ms - first_ms > 300 * DAY_MS
            or len(plan.zone.periods(first_ms - _NEAR_A_CHANGE_MS, last_ms + _NEAR_A_CHANGE_MS)) > 1
            or not holds_values(own)
        ):
            yield None
            continue
        told = {
            "filename": name,
            "size_bytes": len(content),
            "first_record": plan.zone.label(first_ms),
            "last_record": plan.zone.label(last_ms),
            "rows_read": rows,
            "understood": [table.model_copy(update={"file": name, "rows_read": rows})],
        }
        yield Reading(batch.model.receipt.model_copy(update=told), {table.source: own}, batch.model.clues)
