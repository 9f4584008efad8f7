"""Times that are given as the number of an hour or a period of the day."""

import re
from dataclasses import dataclass

import polars as pl

from dgmon.core.errors import UnreadableFileError
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, Zone
from dgmon.hourly.reading.instants import OFFSET, SERIES, WALL, each_series, local_changes
from dgmon.hourly.reading.notes import Notes
from dgmon.hourly.reading.numbers import without_wrapping
from dgmon.hourly.records import LINE
from dgmon.hourly.site.sources import Source

NUMBER = "number"
# Grid operators mark autumn's two passes as 2 and 2*, 02 and 02X, or 3A and 3B. The order of the rows tells as much.
_NUMBER = r"(?i)^(?:(?:he|h|hour|p|period) ?)?(\d{1,4})(?:\.0+)? ?[*xab]?$"
_HOUR_WORDS = re.compile(r"(?i)\b(h(e|h|r|our|ora|eure)s?|ora|stunde|uur)\b")
_PERIOD_WORDS = re.compile(r"(?i)p[eé]r[ií]od|interval|quart|cuart|half|slot")


@dataclass(frozen=True)
class Numbering:
    numbers: pl.Series
    step_ms: int
    from_one: bool = False
    """Number 1 is known to be the day's first interval."""

    def times_of_day(self) -> pl.Series:
        """Near enough to the true times for their steps to tell day from month."""
        of_day_ms = ((self.numbers - 1) * self.step_ms).clip(0, DAY_MS - MINUTE_MS)
        return (of_day_ms * 1_000_000).cast(pl.Time).dt.to_string("%H:%M")


def find_numbering(cells: pl.Series, header: str, interval_ms: int) -> Numbering | None:
    """Tell numbers of hours or periods from times such as 1345, and from minutes of the day."""
    if cells.head(20).str.contains(":").any():
        return None
    digits = cells.to_frame("cell").select(without_wrapping(pl.col("cell")).str.extract(_NUMBER)).to_series()
    numbers = digits.cast(pl.Int64)
    distinct = numbers.drop_nulls().unique().sort()
    if numbers.count() * 2 <= len(cells) or digits.str.contains(r"^0\d{3}$").any():
        return None
    high = int(numbers.quantile(0.99, "higher") or 0)
    if high <= 25:
        is_hours = _HOUR_WORDS.search(header.replace("_", " ")) or high >= 23
        counts_hours = is_hours and not _PERIOD_WORDS.search(header)
        # 0 and 15 are more likely 00:00 and 00:15.
        is_packed = not is_hours and len(distinct) > 1 and distinct.diff().min() == interval_ms / MINUTE_MS > 1
        return None if is_packed else Numbering(numbers, HOUR_MS if counts_hours else interval_ms)
    skips_to_hundreds = high >= 100 and not (distinct % 100 >= 60).any()
    is_packed = skips_to_hundreds and (interval_ms == MINUTE_MS or (distinct // 100).n_unique() > 1)
    is_count = distinct.diff().median() in (1, None) and high * interval_ms <= 25 * HOUR_MS
    return Numbering(numbers, interval_ms) if is_count and not is_packed else None


def with_numbered_times(
    frame: pl.DataFrame, numbering: Numbering, source: Source, zone: Zone, setting: str, notes: Notes
) -> pl.DataFrame:
    """Move each row from anywhere in its day to its time. A day that counts through a clock change keeps one offset."""
    number, step_ms = pl.col(NUMBER), numbering.step_ms
    usual = DAY_MS // step_ms
    if not numbering.from_one:
        _doubt_length(frame, step_ms, setting.removesuffix(".time"), notes)
    day = ["day", *([SERIES] if SERIES in frame else [])]
    frame = _with_day_lengths(frame.with_columns(day=pl.col(WALL) // DAY_MS * DAY_MS), step_ms, source, zone)
    if step_ms == HOUR_MS:
        # Some write the repeated hour in its place, and call it 25.
        before, after = each_series(number.shift(), frame), each_series(number.shift(-1), frame)
        is_inserted = (number == 25) & (pl.col("length") == 25) & ((after - before).abs() == 1) & (before < 24)
        frame = frame.with_columns(
            pl.when(is_inserted).then(pl.min_horizontal(before, after)).otherwise(number).alias(NUMBER)
        )
    length, holds_something = pl.col("length"), pl.any_horizontal(False, pl.col(pl.Float64).fill_null(0) != 0)
    # Zeros past a short day's end only fill its row up, if the hour that its clock skipped has a value.
    is_skipped = number.is_between(pl.col("skipped"), pl.col("skipped") + usual - length)
    fills_skipped = number.filter(is_skipped & holds_something).n_unique().over(day) > usual - length
    is_filled_up = (length < usual) & fills_skipped & ~(holds_something & (number > length)).any().over(day)
    frame = frame.filter(~(is_filled_up & (number > length) & (number.min().over(day) >= 1)))
    low, high = number.min().over(day), number.max().over(day)
    # With a row lost, a day still counts if it has a number that its clock never showed.
    has_no_such_label = (high > usual) | (number.filter(is_skipped).n_unique().over(day) > usual - length) & (
        length < usual
    )
    is_whole = (number.n_unique().over(day) == length) & (high == length)
    frame = frame.with_columns(counts=(low >= 1) & (high <= length) & (is_whole | has_no_such_label))
    counts = pl.col("counts")
    from_one = numbering.from_one or frame.select((number.min() >= 1) & (counts | (number == usual)).any()).item()
    back = int(bool(from_one) and source.time.marks == "start")
    if source.time.marks == "start" and not numbering.from_one and frame[NUMBER].min() == 1:
        notes.warn(
            "numbered-times",
            f"number 1 is taken for the day's {'first' if back else 'second'} interval. "
            f"If a day's numbers begin at 1, set {setting}.marks to end, so that part of a day is read rightly too.",
        )
    is_beyond = ~counts & (number > usual)
    notes.set_aside(
        "no-stamp", "their day has no interval of that number", frame.filter(is_beyond & holds_something)[LINE]
    )
    timed = frame.filter(~is_beyond).with_columns(
        (pl.col("day") + (number - pl.when(counts).then(source.time.marks == "start").otherwise(back)) * step_ms).alias(
            WALL
        ),
        pl.when(counts).then("midnight_offset").alias(OFFSET),
    )
    return timed.drop("day", "length", "skipped", "midnight_offset", "counts")


def _doubt_length(frame: pl.DataFrame, step_ms: int, setting: str, notes: Notes) -> None:
    """Periods 1 to 48 on every day are half-hours, whatever the source's interval says."""
    number = pl.col(NUMBER)
    days = frame.group_by(pl.col(WALL) // DAY_MS).agg(first=number.min(), last=number.max())
    last = int(days["last"].quantile(0.5, "higher") or 0)
    minutes = DAY_MS // MINUTE_MS // max(last, 1)
    if last * step_ms == DAY_MS or last * minutes * MINUTE_MS != DAY_MS or minutes not in (5, 10, 15, 30, 60):
        return
    if not (whole_days := days.filter(first=1, last=last).height):
        return
    doubt = (
        f"its periods run from 1 to {last}, as in a day of {minutes}-minute intervals, but "
        f"{setting}.interval_minutes is {step_ms // MINUTE_MS}"
    )
    if whole_days > 1 or last * step_ms > DAY_MS:
        raise UnreadableFileError(doubt)
    notes.warn("other-step", f"{doubt}, so they are taken for part of a day")


def _with_day_lengths(frame: pl.DataFrame, step_ms: int, source: Source, zone: Zone) -> pl.DataFrame:
    """Each day's number of intervals, and for a day of a clock change its first offset and first skipped number."""
    days = frame["day"].unique()
    near = days.filter(days.is_between(0, 300 * 366 * DAY_MS)) if source.time.clock == "local" else days.clear()
    changes = local_changes(zone, near.min(), near.max() + DAY_MS) if len(near) else []  # type: ignore[arg-type, operator]
    rows = [
        (
            change.first_ms // DAY_MS * DAY_MS,
            (DAY_MS + change.before_ms - change.after_ms) // step_ms,
            change.first_ms % DAY_MS // step_ms,
            change.before_ms,
        )
        for change in changes
    ]
    schema = dict.fromkeys(["day", "length", "skipped", "midnight_offset"], pl.Int64)
    lengths = pl.DataFrame(rows, schema, orient="row").unique("day")
    frame = frame.join(lengths, on="day", how="left", maintain_order="left")
    return frame.with_columns(pl.col("length").fill_null(DAY_MS // step_ms))
