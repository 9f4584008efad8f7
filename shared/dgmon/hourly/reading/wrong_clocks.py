"""Timestamps from a wrong clock: wild ones are set aside, and an error that `changes` declares is taken out."""

from dataclasses import dataclass

import polars as pl

from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, from_ms, midnight_ms
from dgmon.hourly.reading.instants import WALL
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.records import INSTANT, LINE, interval_start, snapped
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sources import Time

_CLOCK_FAST_MS = HOUR_MS
STRAY_GAP_MS = 3_653 * DAY_MS
_POWER_ON_YEARS = (2000, 2001)  # where a clock without a battery starts, besides 1970 and 1980
_YEAR_MS = 360 * DAY_MS
_FUTURE = "their stamps lie in the future"


@dataclass(frozen=True)
class _Stretch:
    rows: int
    first_ms: int
    last_ms: int
    top: int
    """Its first line."""
    bottom: int

    @property
    def is_after_power_on(self) -> bool:
        start = from_ms(self.first_ms)
        is_brief = self.last_ms - self.first_ms < _YEAR_MS
        return is_brief and start.year in _POWER_ON_YEARS and (start.month, start.day) == (1, 1)

    def is_a_slip_in(self, main: "_Stretch") -> bool:
        """A few rows amid the others, with a wrong year, are no history of their own."""
        is_amid = main.top < self.top and self.bottom < main.bottom and self.rows * 10 <= main.rows
        return is_amid or self.is_after_power_on


def without_wild_stamps(frame: pl.DataFrame, time: Time, now_ms: int, setting: str, notes: Notes) -> pl.DataFrame:
    """Works on wall times, before the zone's rules are looked up for the years that they span."""
    earliest_ms, latest_ms = midnight_ms(time.earliest), now_ms + DAY_MS
    first_ms, last_ms = int(frame[WALL].min()), int(frame[WALL].max())  # type: ignore[arg-type]
    if first_ms < earliest_ms:
        why = f"their stamps lie before {time.earliest} ({setting}.earliest), so the logger's clock was likely reset"
        frame = _without(frame, frame[WALL] < earliest_ms, "stray-stamp", why, notes)
    if last_ms > latest_ms:
        frame = _without(frame, frame[WALL] > latest_ms, "future-stamp", _FUTURE, notes)
    if last_ms - first_ms > _YEAR_MS and frame.height:
        for gap_ms in (STRAY_GAP_MS, _YEAR_MS):
            main, *others = _stretches(frame, gap_ms)
            why = f"their stamps lie years from the rest, which begin on {from_ms(main.first_ms):%Y-%m-%d}"
            wild = [other for other in others if gap_ms == STRAY_GAP_MS or other.is_a_slip_in(main)]
            if wild:
                is_wild = pl.any_horizontal(
                    pl.col(WALL).is_between(stretch.first_ms, stretch.last_ms) for stretch in wild
                )
                frame = _without(frame, frame.select(is_wild).to_series(), "stray-stamp", why, notes)
    return frame


def without_future(frame: pl.DataFrame, now_ms: int, notes: Notes) -> pl.DataFrame:
    if frame.is_empty() or frame[INSTANT].max() <= now_ms + _CLOCK_FAST_MS:  # type: ignore[operator]
        return frame
    return _without(frame, frame[INSTANT] > now_ms + _CLOCK_FAST_MS, "future-stamp", _FUTURE, notes)


def _without(frame: pl.DataFrame, unwanted: pl.Series, kind: str, why: str, notes: Notes) -> pl.DataFrame:
    notes.set_aside(kind, why, frame[LINE].filter(unwanted))
    return frame.filter(~unwanted)


def _stretches(frame: pl.DataFrame, gap_ms: int) -> list[_Stretch]:
    """The runs of stamps between gaps longer than `gap_ms`, the likeliest to be right first."""
    wall_ms = frame[WALL] if frame[WALL].is_sorted() else frame[WALL].sort()
    starts_ms = wall_ms.filter((wall_ms.diff() > gap_ms).fill_null(True))
    wall, line = pl.col(WALL), pl.col(LINE)
    facts = {"rows": pl.len(), "first_ms": wall.min(), "last_ms": wall.max(), "top": line.min(), "bottom": line.max()}
    if len(starts_ms) == 1:
        found = frame.select(**facts)
    else:
        found = frame.group_by(starts_ms.search_sorted(frame[WALL], side="right").alias("run")).agg(**facts).drop("run")
    stretches = [_Stretch(**row) for row in found.to_dicts()]
    return sorted(
        stretches, key=lambda stretch: (not stretch.is_after_power_on, stretch.rows, stretch.first_ms), reverse=True
    )


def mended(frame: pl.DataFrame, source_name: str, plan: Plan) -> pl.DataFrame:
    """Move each stamp by whole intervals, so that a record stays one interval's and no amount is split."""
    source, errors = plan.site.sources[source_name], plan.clock_errors[source_name]
    if not errors.since_ms:
        return frame
    start_ms = frame.select(interval_start(snapped(pl.col(INSTANT), source, plan.zone), source, plan.zone)).to_series()
    since_ms = pl.Series([0, *errors.since_ms])
    era = since_ms[1:].search_sorted(start_ms, side="right")
    fast = pl.Series([error.fast_minutes for error in errors.values], dtype=pl.Float64).gather(era)
    gain = pl.Series([error.gains_minutes_a_day for error in errors.values], dtype=pl.Float64).gather(era)
    # By whole days, so that a drift's steps fall at the time of day of `since`.
    fast_ms = (fast + gain * ((start_ms - since_ms.gather(era)) // DAY_MS)) * MINUTE_MS
    intervals = (fast_ms / source.interval_ms).round().cast(pl.Int64)
    return frame.with_columns(frame[INSTANT] - intervals * source.interval_ms)
