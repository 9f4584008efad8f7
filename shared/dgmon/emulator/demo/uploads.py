"""Cuts a logger's records into files: its history in one, as a new site would bring it, and then a file a day."""

import gzip
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta

import polars as pl

from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Labels, midnight_ms
from dgmon.emulator.demo.year import ZONE
from dgmon.hourly.method.results import labelled

#: A logger's table can hold this column, to say which of its rows were never written.
LOST = "lost"
_DAY = timedelta(days=1)
_START = "start_ms"
_MONTHS = 13  # enough for a report to look a year back

File = tuple[str, bytes]


@dataclass(frozen=True)
class LastingFault:
    """Still going on today, so unlike all else it depends on the day of asking. Its files' names hold its date."""

    since: Callable[[date], date]
    hour: int
    spoil: Callable[[pl.DataFrame, pl.Series], pl.DataFrame]
    """Takes the table, and which of its rows lie in the fault."""


@dataclass(frozen=True)
class Logger:
    table: Callable[[pl.Series], pl.DataFrame]
    """The columns at some instants."""
    name: str = ""
    minutes: int = 15
    marks_end: bool = True
    stamp_header: str = "Timestamp"
    stamp_format: str = "%Y-%m-%d %H:%M"
    clock: Labels = "local"
    months: int = 2
    """The whole months of history before the present one that come first. The rest of `_MONTHS` can follow."""
    daily_files: int = 0
    """How many of the last days come in a file each."""
    lasting: LastingFault | None = None
    revises: str | None = None
    """A column that is zero in yesterday's file, until a revised file follows."""


def uploads(site_id: str, logger: Logger, today: date) -> list[File]:
    first = Period.of(today).plus(-logger.months).first
    log = _Log(site_id, logger, first, today)
    history_ends = today - _DAY * (logger.daily_files + 1)
    found = [log.packed(first, history_ends)]
    for day in (today - _DAY * back for back in range(logger.daily_files, 0, -1)):
        name, rows = log.name(day, day), log.rows(day, day)
        if logger.revises and day == today - _DAY:
            found.append((f"{name}_provisional.csv", _csv(rows.with_columns(pl.lit(0.0).alias(logger.revises)))))
            name += "_revised"
        found.append((f"{name}.csv", _csv(rows)))
    return found


def older_uploads(site_id: str, logger: Logger, today: date) -> list[File]:
    """The months before those of `uploads`."""
    first, end = (Period.of(today).plus(-back).first for back in (_MONTHS, logger.months))
    return [_Log(site_id, replace(logger, lasting=None), first, end).packed(first, end - _DAY)] if first < end else []


def _local_midnight_ms(day: date) -> int:
    standard_ms = ZONE.days_span(day, day).start_ms
    return midnight_ms(day) - ZONE.offset_ms(standard_ms, "local")


class _Log:
    def __init__(self, site_id: str, logger: Logger, first: date, today: date) -> None:
        self._prefix = "_".join(filter(None, ["synthetic", site_id, logger.name]))
        self._fault_since = logger.lasting.since(today) if logger.lasting else None
        step_ms = logger.minutes * MINUTE_MS
        starts_ms = pl.int_range(_local_midnight_ms(first), _local_midnight_ms(today), step_ms, eager=True)
        instants_ms = starts_ms + step_ms * logger.marks_end
        table = logger.table(instants_ms)
        if logger.lasting and self._fault_since:
            in_fault = starts_ms >= _local_midnight_ms(self._fault_since) + logger.lasting.hour * HOUR_MS
            table = logger.lasting.spoil(table, in_fault)
        wall = labelled(instants_ms, ZONE, logger.clock).str.head(19).str.to_datetime("%Y-%m-%dT%H:%M:%S")
        stamps = wall.dt.strftime(logger.stamp_format).alias(logger.stamp_header)
        table = table.select(stamps, pl.all(), starts_ms.alias(_START))
        self._table = table.filter(~pl.col(LOST)).drop(LOST) if LOST in table else table

    def name(self, first: date, last: date) -> str:
        span = str(first) if first == last else f"{first}_to_{last}"
        fault = f"_fault-since-{self._fault_since}" if self._fault_since and self._fault_since <= last else ""
        return f"{self._prefix}_{span}{fault}"

    def packed(self, first: date, last: date) -> File:
        return f"{self.name(first, last)}.csv.gz", gzip.compress(_csv(self.rows(first, last)), compresslevel=1, mtime=0)

    def rows(self, first: date, last: date) -> pl.DataFrame:
        inside = pl.col(_START).is_between(_local_midnight_ms(first), _local_midnight_ms(last + _DAY), closed="left")
        return self._table.filter(inside).drop(_START)


def _csv(table: pl.DataFrame) -> bytes:
    return table.write_csv(float_precision=2).encode()
