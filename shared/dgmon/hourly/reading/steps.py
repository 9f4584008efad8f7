"""What the steps from stamp to stamp tell: how far a stamp may move onto a boundary, and where the clock went back."""

import polars as pl

from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, SECOND_MS, Zone
from dgmon.hourly.reading.instants import SERIES
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.records import INSTANT, LINE, interval_start, point_column, snapped
from dgmon.hourly.site.sources import Source

_CROWDED = 0.9  # of the usual step: stamps that are closer do not come from one pass


def usual_step_ms(frame: pl.DataFrame) -> float | None:
    """Return the lower median of the steps between one point's distinct stamps."""
    if SERIES in frame:
        steps_ms = frame.select(pl.col(INSTANT).sort().diff().over(SERIES)).to_series()
    else:
        steps_ms = (frame[INSTANT] if frame[INSTANT].is_sorted() else frame[INSTANT].sort()).diff()
    step_ms = steps_ms.filter(steps_ms > 0).quantile(0.5, "lower")
    return step_ms if isinstance(step_ms, float) else None


def on_boundaries(frame: pl.DataFrame, source: Source, source_name: str, zone: Zone, notes: Notes) -> pl.DataFrame:
    """Snap the stamps, and report those that do not fit the source's interval."""
    if ((frame[INSTANT] - zone.phase_ms) % source.interval_ms).max():
        distinct, step_ms = frame[INSTANT].n_unique(), usual_step_ms(frame)
        frame = frame.with_columns(snapped(pl.col(INSTANT), source, zone, step_ms))
        _warn_of_lost_amounts(frame, distinct, source, notes)
        if not _is_read_by_hand(source, step_ms):
            _warn_of_uneven_intervals(frame, source, zone, notes)
    _warn_of_other_step(frame, source, source_name, notes)
    return frame


def stepped_back(rows: pl.DataFrame, source: Source) -> pl.Series | None:
    """Mark, among one point's instants and values from the oldest row on, two passes over a time that disagree.

    Rows that repeat others, or that come late and fill a gap, contradict nothing.
    """
    instant, value = pl.col(INSTANT), pl.col(rows.columns[1])
    own = rows.filter(value.is_not_null())
    steps_ms = own[INSTANT].diff()
    if not (backs := (steps_ms < 0).sum()):
        return None
    step_ms = steps_ms.filter(steps_ms > 0).quantile(0.5, "lower")
    step_ms = step_ms if isinstance(step_ms, float) else source.interval_ms
    if backs * 4 > own.height:  # rows in no order have no step of their own
        step_ms = min(step_ms, source.interval_ms)
    own = own.with_columns(run=(steps_ms < 0).fill_null(False).cum_sum(), reached=instant.cum_max().shift())
    own = own.sort(INSTANT, maintain_order=True)
    apart_ms, of_two_runs = instant.diff(), pl.col("run") != pl.col("run").shift()
    is_near = apart_ms < _CROWDED * step_ms
    clashes = of_two_runs & pl.when(apart_ms == 0).then(value != value.shift()).otherwise(is_near)
    overlaps = (
        own.with_columns(clashes=clashes.fill_null(False) | clashes.shift(-1).fill_null(False))
        .filter(pl.col("run") > 0, instant <= pl.col("reached"))
        .group_by("run")
        .agg(pl.col("clashes").any(), pl.col("reached").min(), first=instant.min(), last=instant.max())
        .filter("clashes")
        .sort("first")
        .select("first", last=pl.min_horizontal("reached", pl.col("last") + int(step_ms) - 1).cum_max())
    )
    if overlaps.is_empty():
        return None
    begun = overlaps["first"].search_sorted(rows[INSTANT], side="right").cast(pl.Int64)
    is_inside = (begun > 0) & (rows[INSTANT] <= overlaps["last"].gather((begun - 1).clip(0)))
    return is_inside & rows.to_series(1).is_not_null()


def _is_read_by_hand(source: Source, step_ms: float | None) -> bool:
    """Registers that are read once a day or month give totals, and are not meant to fit the interval."""
    return source.has_only_counters and (step_ms or 0) >= 12 * HOUR_MS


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


def _warn_of_other_step(frame: pl.DataFrame, source: Source, source_name: str, notes: Notes) -> None:
    if source.hold_minutes or frame.height < 3 or not (usual_ms := usual_step_ms(frame)):
        return
    if abs(usual_ms - source.interval_ms) > source.interval_ms / 10 and not _is_read_by_hand(source, usual_ms):
        step = f"{usual_ms / MINUTE_MS:g} minutes" if usual_ms >= MINUTE_MS else f"{usual_ms / SECOND_MS:g} seconds"
        notes.warn(
            "other-step",
            f"the stamps are mostly {step} apart, but sources.{source_name}.interval_minutes is "
            f"{source.interval_minutes}",
        )
