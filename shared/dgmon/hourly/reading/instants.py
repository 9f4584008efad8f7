"""The logger's wall times to UTC instants, across clock changes."""

from dataclasses import dataclass
from itertools import pairwise

import polars as pl

from dgmon.core.timezones import DAY_MS, HOUR_MS, Zone, ZoneRule, from_ms
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.records import INSTANT, LINE, snapped, snapping_tolerance_ms
from dgmon.hourly.site.sources import Source

WALL = "wall_ms"
OFFSET = "offset_ms"
ABBREVIATION = "abbreviation"
SERIES = "series"  # in a long file, the name of the row's point

_UNIVERSAL = {"z": 0, "utc": 0, "gmt": 0}


@dataclass(frozen=True)
class _Change:
    """A clock change, with the wall times from `first_ms` to before `end_ms` that it repeats or skips."""

    before_ms: int
    after_ms: int
    first_ms: int
    end_ms: int

    @property
    def repeats(self) -> bool:
        return self.after_ms < self.before_ms

    @property
    def day(self) -> str:
        return f"{from_ms(self.first_ms):%Y-%m-%d}"


def is_newest_first(frame: pl.DataFrame) -> bool:
    if frame[WALL].is_sorted():
        return False
    step = pl.col(WALL).diff()
    return bool(frame.select((step.over(SERIES) if SERIES in frame else step).sign().sum()).item() < 0)


def with_instants(frame: pl.DataFrame, source: Source, zone: Zone, setting: str, notes: Notes) -> pl.DataFrame:
    """Adds the instant, which is null for a stamp in spring's skipped hour."""
    periods = zone.periods(frame[WALL].min() - 2 * DAY_MS, frame[WALL].max() + 2 * DAY_MS)  # type: ignore[operator, arg-type]
    own = _own_offsets(frame, zone, periods)
    if own is None:
        offsets = _clock_offsets(frame, source, zone, periods, setting, notes)
    elif own.null_count():
        bare = own.is_null()
        by_clock = _clock_offsets(frame.filter(bare), source, zone, periods, setting, notes)
        offsets = own.scatter(bare.arg_true(), by_clock)
    else:
        offsets = own
    return frame.hstack([(frame[WALL] - offsets).alias(INSTANT)])


def _own_offsets(frame: pl.DataFrame, zone: Zone, periods: list[ZoneRule]) -> pl.Series | None:
    offsets: pl.Series | None = frame.get_column(OFFSET, default=None)
    if ABBREVIATION not in frame:
        return offsets
    around = zone.periods(periods[0].start_ms - 366 * DAY_MS, periods[-1].start_ms + 366 * DAY_MS)
    known = _UNIVERSAL | {period.abbreviation.lower(): period.local_offset_ms for period in [*around, *periods]}
    named = frame[ABBREVIATION].replace_strict(known, default=None, return_dtype=pl.Int64)
    return named if offsets is None else offsets.fill_null(named)


def _changes(starts_and_offsets: list[tuple[int, int]]) -> list[_Change]:
    return [
        _Change(before_ms, after_ms, at_ms + min(before_ms, after_ms), at_ms + max(before_ms, after_ms))
        for (_, before_ms), (at_ms, after_ms) in pairwise(starts_and_offsets)
        if before_ms != after_ms
    ]


def _clock_offsets(
    frame: pl.DataFrame, source: Source, zone: Zone, periods: list[ZoneRule], setting: str, notes: Notes
) -> pl.Series | int:
    local = [(period.start_ms, period.local_offset_ms) for period in periods]
    if source.time.clock != "local":
        for change in _changes(local):
            _warn_of_unexpected_change(frame, change, source, setting, notes)
    if source.time.fixed_offset_ms is not None:
        return source.time.fixed_offset_ms
    rules = local if source.time.clock == "local" else [(p.start_ms, p.standard_offset_ms) for p in periods]
    changes = _changes(rules)
    if not changes:
        return rules[0][1]
    # A wall time inside a change takes the offset before it, until the rows say otherwise.
    passed = pl.Series([change.end_ms for change in changes]).search_sorted(frame[WALL], side="right")
    offsets = pl.Series([rules[0][1], *(change.after_ms for change in changes)], dtype=pl.Int64).gather(passed)
    rows = frame.select(LINE, WALL, *([SERIES] if SERIES in frame else [])).with_row_index("row")
    oldest_first = rows.reverse() if is_newest_first(frame) else rows
    for change in changes:
        if change.repeats:
            second = _second_pass(oldest_first, change, source, zone, setting, notes)
            offsets = offsets.scatter(second.sort(), change.after_ms)
        else:
            skipped = rows.filter(pl.col(WALL).is_between(change.first_ms, change.end_ms, closed="left"))
            why = (
                f"local time skipped these stamps on {change.day}. "
                f"If the logger ignores daylight saving, set {setting}.clock to standard."
            )
            notes.set_aside("skipped-hour", why, skipped[LINE])
            offsets = offsets.scatter(skipped["row"], None)
    return offsets


def _second_pass(
    oldest_first: pl.DataFrame, change: _Change, source: Source, zone: Zone, setting: str, notes: Notes
) -> pl.Series:
    wall = pl.col(WALL)
    near = oldest_first.filter(wall.is_between(change.first_ms, change.end_ms))
    inside = wall < change.end_ms
    if near.filter(inside).is_empty():
        return near["row"].clear()
    # A stamp that is a second late in one pass is still the same stamp, unless records come seconds apart.
    stamp = snapped(wall - change.before_ms, source, zone) if _seldom(near, source) else wall
    second = (stamp.diff() < 0).fill_null(False).cum_max() | ~stamp.is_first_distinct()
    rows = near.filter((second.over(SERIES) if SERIES in near else second) & inside)["row"]
    if oldest_first[WALL].min() >= change.first_ms:  # type: ignore[operator]
        if rows.is_empty():
            message = (
                f"the file begins inside the hour that local time repeated on {change.day}, and holds it once: "
                "it is taken as the first pass"
            )
            notes.warn("repeated-hour", message, near.filter(inside)[LINE])
    elif rows.is_empty() and oldest_first[WALL].max() > change.end_ms:  # type: ignore[operator]
        message = (
            f"local time repeated an hour on {change.day}, but the file holds it once: it is taken as the first pass. "
            f"If the logger ignores daylight saving, set {setting}.clock to standard."
        )
        notes.warn("clock-change", message, near.filter(inside)[LINE])
    return rows


def _seldom(near: pl.DataFrame, source: Source) -> bool:
    """Whether records are further apart than the stamps that snap to one boundary."""
    steps = near.select(pl.col(WALL).diff().over(SERIES) if SERIES in near else pl.col(WALL).diff()).to_series().abs()
    return near.height <= 3 or (steps > 2 * snapping_tolerance_ms(source)).sum() * 3 >= near.height


def _warn_of_unexpected_change(
    frame: pl.DataFrame, change: _Change, source: Source, setting: str, notes: Notes
) -> None:
    """A clock that is said to be fixed, yet skips or repeats just the hour that local time does."""
    near = frame.filter(pl.col(WALL).is_between(change.first_ms - 2 * HOUR_MS, change.end_ms + 2 * HOUR_MS))
    wall, step_ms = pl.col(WALL), source.interval_ms
    inside = near.filter(wall.is_between(change.first_ms, change.end_ms, closed="left"))
    keys = [WALL, SERIES] if SERIES in near else [WALL]
    if change.repeats:
        outside = near.filter(~wall.is_between(change.first_ms, change.end_ms))
        changed = inside.height > inside.n_unique(keys) and outside.height == outside.n_unique(keys)
    else:
        before = near[WALL].is_between(change.first_ms - step_ms, change.first_ms).any()
        after = near[WALL].is_between(change.end_ms, change.end_ms + step_ms).any()
        changed = bool(before and after) and inside.n_unique(WALL) <= (step_ms < HOUR_MS / 2)
    if changed:
        notes.warn(
            "clock-change",
            f"the stamps {'repeat' if change.repeats else 'skip'} an hour on {change.day}, just as local time did, but "
            f"{setting}.clock is {source.time.clock}. If the logger follows daylight saving, set it to local.",
        )
