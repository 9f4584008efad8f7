"""Reads one table: the steps of this package, in their order."""

import re
from dataclasses import dataclass

import polars as pl

from dgmon.core.errors import NotOursError, UnreadableFileError, counted, quoted
from dgmon.core.receipts import Problem, Understanding
from dgmon.core.timezones import MINUTE_MS, SECOND_MS, Zone
from dgmon.hourly.reading import eras, instants, strays
from dgmon.hourly.reading.containers import UnpackedFile
from dgmon.hourly.reading.instants import ABBREVIATION, OFFSET, SERIES, WALL
from dgmon.hourly.reading.layout import Layout, find_layout
from dgmon.hourly.reading.lines import SEPARATORS
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.reading.stamps import read_stamps
from dgmon.hourly.reading.text import to_text
from dgmon.hourly.reading.values import STAMP, ValueReader, widen
from dgmon.hourly.records import INSTANT, LINE, interval_start, point_column, snapped
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sources import Source


@dataclass(frozen=True)
class TableReading:
    records: pl.DataFrame
    understood: Understanding
    problems: list[Problem]


def read_table(member: UnpackedFile, plan: Plan, now_ms: int) -> TableReading | None:
    """None for a file with nothing in it."""
    text = to_text(member.content)
    if not re.search(rb'[^ \t\n,;|"]', text.content):
        return None
    layout = find_layout(text.content, member.names, eras.sources_with_eras(plan))
    notes = Notes()
    understood = Understanding(
        file=member.names[-1],
        source=layout.source_name,
        encoding="xlsx" if member.is_sheet else text.encoding,
        separator=None if member.is_sheet else SEPARATORS[layout.separator],
        header_line=layout.header_line,
    )
    values = ValueReader(text.content, layout, plan.stale_checks(layout.source_name), notes).read()
    if values.long_selection and values.long_selection.found_names and not values.long_selection.points:
        raise NotOursError(" ".join(list(notes.absent_points.values())[:3]))
    frame = _with_wall_times(values.frame, layout, understood, notes)
    frame = _with_instants(frame, layout, plan, now_ms, understood, notes)
    if frame.is_empty() and notes.rows_set_aside:
        raise UnreadableFileError(f"no row could be read. {_first_cause(notes)}")
    understood.decimal, understood.rows_read, understood.rows_set_aside = (
        values.decimal,
        frame.height,
        notes.rows_set_aside,
    )
    _refuse_shifted_cells(notes, frame.height)
    records = widen(frame, values.long_selection, INSTANT) if values.long_selection else frame
    records = eras.choose_eras(records, layout.source_name, plan, notes)
    return TableReading(records, understood, notes.problems)


def _first_cause(notes: Notes) -> str:
    aside = [problem for problem in notes.problems if "set aside" in problem.message]
    worst = max(aside, key=lambda problem: problem.count or 0)
    return f"{worst.message.rstrip('.')} (from line {worst.lines[0]})."


def _refuse_shifted_cells(notes: Notes, rows_read: int) -> None:
    """Where many rows have too many cells, those with the right number are likely split wrongly too."""
    for problem in notes.problems:
        if problem.kind == "long-row" and (problem.count or 0) > max(rows_read, 1):
            raise UnreadableFileError(
                f"most rows have more cells than the header, from line {problem.lines[0]}. "
                "If they hold decimal commas, export the file with quotes or another separator."
            )


def _with_wall_times(frame: pl.DataFrame, layout: Layout, understood: Understanding, notes: Notes) -> pl.DataFrame:
    if frame.is_empty():
        return frame.with_columns(pl.lit(None, pl.Int64).alias(WALL))
    setting = f"sources.{layout.source_name}.time"
    stamps = read_stamps(frame[STAMP], frame[LINE], layout.source.time, setting, notes)
    understood.stamps, understood.first_data_line = stamps.spelling, layout.data_line
    parts = {WALL: stamps.wall_ms, OFFSET: stamps.offset_ms, ABBREVIATION: stamps.abbreviation}
    frame = frame.hstack([part.alias(name) for name, part in parts.items() if part is not None])
    if not stamps.wall_ms.null_count():
        return frame
    holds_something = pl.any_horizontal(pl.col(STAMP).str.strip_chars() != "", pl.col(pl.Float64).is_not_null())
    unread = frame.filter(pl.col(WALL).is_null() & holds_something)
    if unread.height:
        example = unread[STAMP].drop_nulls().first() or ""
        hint = f". If that is one, give its pattern in {setting}.format" if unread.height * 2 > frame.height else ""
        notes.set_aside("no-stamp", f"no stamp that can be read, as in {quoted(example)}{hint}", unread[LINE])
    return frame.drop_nulls(WALL)


def _with_instants(
    frame: pl.DataFrame, layout: Layout, plan: Plan, now_ms: int, understood: Understanding, notes: Notes
) -> pl.DataFrame:
    source, setting = layout.source, f"sources.{layout.source_name}.time"
    if frame.height:
        frame = strays.without_wild_stamps(frame, source.time, now_ms, setting, notes)
    if frame.is_empty():
        return frame.rename({WALL: INSTANT}).drop(STAMP, OFFSET, ABBREVIATION, strict=False)
    understood.newest_first = instants.is_newest_first(frame)
    understood.clock = "each stamp's own offset" if OFFSET in frame else source.time.clock
    frame = instants.with_instants(frame, source, plan.zone, setting, notes)
    frame = strays.without_future(frame.drop_nulls(INSTANT) if frame[INSTANT].null_count() else frame, now_ms, notes)
    frame = frame.drop(STAMP, WALL, OFFSET, ABBREVIATION, strict=False)
    if ((frame[INSTANT] - plan.zone.phase_ms) % source.interval_ms).max():
        distinct = frame[INSTANT].n_unique()
        frame = frame.with_columns(snapped(pl.col(INSTANT), source, plan.zone))
        _warn_of_lost_amounts(frame, distinct, source, notes)
        _warn_of_uneven_intervals(frame, source, plan.zone, notes)
    _warn_of_other_step(frame[INSTANT], source, layout.source_name, notes)
    return frame


def _warn_of_lost_amounts(frame: pl.DataFrame, distinct_before: int, source: Source, notes: Notes) -> None:
    amounts = [name for name, point in source.points.items() if point.kind == "amount" and point_column(name) in frame]
    if amounts and SERIES not in frame and frame[INSTANT].n_unique() < distinct_before:
        notes.warn(
            "stamps-merged",
            f"stamps seconds apart fall on one interval boundary, where only the last row's {amounts[0]} counts. "
            "A shorter interval_minutes keeps more of them apart.",
            frame.filter(~pl.col(INSTANT).is_last_distinct())[LINE],
        )


def _warn_of_uneven_intervals(frame: pl.DataFrame, source: Source, zone: Zone, notes: Notes) -> None:
    """The method takes an interval with any record for whole, so these can pass every check with a wrong amount."""
    off_grid = frame.filter((pl.col(INSTANT) - zone.phase_ms) % source.interval_ms != 0)
    if off_grid.is_empty() or all(point.kind == "reading" for point in source.points.values()):
        return
    start = interval_start(pl.col(INSTANT), source, zone).alias("start")
    intervals = frame.group_by(start).agg(pl.col(LINE).min(), records=pl.col(INSTANT).n_unique()).sort("start")
    if (usual := intervals["records"].mode().max()) == 1:
        message = (
            f"{counted(off_grid.height, 'stamp')} too far from an interval's boundary to count as on it. If the "
            "logger's clock is off, their amounts land in the wrong interval."
        )
        notes.warn("off-grid", message, off_grid[LINE])
    # A file can begin and end inside an interval.
    elif (uneven := intervals[1:-1].filter(pl.col("records") != usual)).height:
        message = (
            f"{counted(uneven.height, 'interval')} without the usual {usual!r} records, so their amounts may be "
            "wrong and still pass. With interval_minutes set to the logger's own step, they are flagged."
        )
        notes.warn("uneven-intervals", message, uneven[LINE].sort())


def _warn_of_other_step(instant_ms: pl.Series, source: Source, source_name: str, notes: Notes) -> None:
    if source.hold_minutes or len(instant_ms) < 3:
        return
    steps_ms = (instant_ms if instant_ms.is_sorted() else instant_ms.sort()).diff()
    usual_ms = steps_ms.filter(steps_ms > 0).quantile(0.5, "lower")
    if isinstance(usual_ms, float) and abs(usual_ms - source.interval_ms) > source.interval_ms / 10:
        step = f"{usual_ms / MINUTE_MS:g} minutes" if usual_ms >= MINUTE_MS else f"{usual_ms / SECOND_MS:g} seconds"
        notes.warn(
            "other-step",
            f"the stamps are mostly {step} apart, but sources.{source_name}.interval_minutes is "
            f"{source.interval_minutes}",
        )
