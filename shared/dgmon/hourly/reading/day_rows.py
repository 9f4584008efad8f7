"""Files with a row for each day and the times across the header, rewritten with a row for each time."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

from dgmon.core import limits
from dgmon.core.errors import UnreadableFileError
from dgmon.core.timezones import MINUTE_MS
from dgmon.hourly.reading.lines import Sample, bare, folded, is_number, named_width, split
from dgmon.hourly.reading.timestamp_formats import could_be_stamp

TIME_OF_DAY, VALUE = "time of day", "value"
Marks = Literal["start", "end"]

_DAY_MINUTES = 24 * 60
_FEWEST_TIMES = 12
_TIME = r"(\d\d?)(?::(\d\d)(?::\d\d)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m?\.?(?![a-z]))?"
_CLOCK = re.compile(rf"(?:1899-12-3\d |1900-01-01 )?[^\d]{{0,20}}{_TIME}(?: ?(?:-|–|to) ?{_TIME})?[^\d]{{0,20}}")
_NUMBER = re.compile(r"([^\d]{0,20})(\d{1,4})([^\d]{0,20})")


@dataclass(frozen=True)
class _Times:
    """A header's columns of times."""

    places: list[int]
    minutes: list[int]
    """Of the day: for a span its start, and for a number its interval's end."""
    step_minutes: int
    marks: Marks | None
    names_both_ends: bool

    @property
    def is_whole_day(self) -> bool:
        first = self.step_minutes * (self.marks == "end")
        is_even = self.minutes == list(range(first, first + len(self.minutes) * self.step_minutes, self.step_minutes))
        return is_even and self.marks is not None and len(self.minutes) * self.step_minutes >= _DAY_MINUTES


@dataclass
class Unfolded:
    content: bytes
    """The titles, then the columns that are no times, with `time of day` and `value`."""
    marks: Marks | None
    """Which end of its interval a time names, where the header tells."""
    step_ms: int | None
    """If `time of day` holds the intervals' numbers from 1, and not the clock's time: their length."""
    lines: list[int]
    """The line in the file that each line comes from."""
    names_both_ends: bool = False
    """The header has spans or numbers, which suit either `marks`."""
    misfits: dict[str, list[int]] = field(default_factory=dict)
    """The lines that were left out, by the kind of fault."""
    overlong: list[int] = field(default_factory=list)
    """The lines with an hour more than the header, which is right only where the day has 25."""


def has_day_rows(sample: Sample) -> bool:
    return _header(sample) is not None


def unfold(content: bytes, marks: Marks | None = None) -> Unfolded | None:
    """Return None for a file of another layout. With the source's `marks`, a whole day's times become numbers."""
    sample = Sample(content)
    if (found := _header(sample)) is None:
        return None
    separator, header_at, times = found
    rows = sample.rows(separator)
    header = rows[header_at]
    named = named_width(header)
    # A number after the times is the day's total, and no value of each time.
    below = [row for row in rows[header_at + 1 : header_at + 6] if len(row) >= named]
    after = [place for place in range(times.places[-1] + 1, named) if not any(is_number(row[place]) for row in below)]
    kept = [*range(times.places[0]), *after]
    counts = marks is not None and times.is_whole_day and (times.names_both_ends or marks == times.marks)
    extra = 60 // times.step_minutes * (counts and named == times.places[-1] + 1 == times.places[0] + len(times.places))
    places = [*times.places, *range(named, named + extra)]
    shift = times.step_minutes * ((marks == "end") - (times.marks == "end")) * (times.names_both_ends and bool(marks))
    clocks = [f"{(minutes + shift) // 60:02}:{(minutes + shift) % 60:02}" for minutes in times.minutes]
    labels = [str(number + 1) for number in range(len(places))] if counts else clocks

    def cell_text(cell: str) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if separator in cell or '"' in cell else cell

    top = separator.join([*(cell_text(header[place]) for place in kept), TIME_OF_DAY, VALUE])
    step_ms = times.step_minutes * MINUTE_MS if counts else None
    unfolded = Unfolded(b"", times.marks, step_ms, [*range(1, header_at + 2)], times.names_both_ends)
    parts, size_bytes = [content[: sample.offsets[header_at]], f"{top}\n".encode()], 0
    lines = content[sample.offsets[header_at + 1] :].decode().split("\n")
    for number, line in enumerate(lines, start=header_at + 2):
        row = split(line, separator)
        _refuse_other_header(row, header, times, number)
        if fault := _fault(row, header, times, named + extra, number == header_at + 1 + len(lines)):
            if fault != "title":
                unfolded.misfits.setdefault(fault, []).append(number)
            continue
        start = "".join(cell_text(row[place] if place < len(row) else "") + separator for place in kept)
        cells = [
            (label, row[at]) for label, at in zip(labels, places, strict=True) if at < len(row) and row[at].strip()
        ]
        size_bytes += len(line) + len(cells) * (len(start) + 6)
        if size_bytes > limits.UNPACKED_BYTES // 2 or len(unfolded.lines) > limits.ROWS:
            raise UnreadableFileError("has too many days and times for one file. Send it in several parts.")
        parts.append("".join(f"{start}{label}{separator}{cell_text(cell)}\n" for label, cell in cells).encode())
        unfolded.lines += [number] * len(cells)
        unfolded.overlong += [number] * any(cell.strip() for cell in row[named:])
    unfolded.content = b"".join(parts)
    return unfolded


def _refuse_other_header(row: list[str], header: list[str], times: _Times, line: int) -> None:
    if len(row) <= _FEWEST_TIMES or any(map(could_be_stamp, row[: times.places[0]])):
        return
    other = _times_in(row)
    before = slice(times.places[0])
    if other and (other != times or [*map(folded, row[before])] != [*map(folded, header[before])]):
        raise UnreadableFileError(
            f"line {line} is a different header, so the columns change midway. Send each part as a file of its own."
        )


def _fault(row: list[str], header: list[str], times: _Times, allowed: int, is_unended: bool) -> str | None:
    if not any(is_number(cell) for cell in row[times.places[0] :]) or row[: len(header)] == header:
        return "title"
    if "\0" in "".join(row):
        return "damaged-row"
    if any(cell.strip() for cell in row[allowed:]):
        return "long-row"
    if len(row) > times.places[-1] and not any(cell.strip() for cell in header[max(len(row), times.places[-1] + 1) :]):
        return None
    # A day can lack an hour. Any other row that ends early was cut, or has its total among its values.
    ends_with_separator = not header[-1].strip() and not row[-1].strip()
    is_whole = (len(row) - ends_with_separator - times.places[0]) * times.step_minutes in (
        _DAY_MINUTES - 60,
        _DAY_MINUTES,
    )
    has_more = any(cell.strip() for cell in header[times.places[-1] + 1 :])
    return None if is_whole and not has_more and not is_unended else "short-row"


def _header(sample: Sample) -> tuple[str, int, _Times] | None:
    for separator in sample.separators:
        rows = sample.rows(separator)
        for index, row in enumerate(rows):
            if len(row) <= _FEWEST_TIMES:
                continue
            if (times := _times_in(row)) and times.places[0]:
                dates = [cell for below in rows[index + 1 : index + 6] for cell in below[: times.places[0]]]
                if not dates or any(could_be_stamp(cell) or is_number(cell) for cell in dates):
                    return separator, index, times
            if sum(map(is_number, row)) >= _FEWEST_TIMES:
                break
    return None


def _times_in(row: list[str]) -> _Times | None:
    return _clock_times(row) or _numbered_times(row) or _packed_times(row)


def _packed_times(row: list[str]) -> _Times | None:
    """Such as 0015 to 2400. They must make a whole day, since other columns are named by numbers too."""
    found = {place: int(bare(cell)) for place, cell in enumerate(row) if re.fullmatch("[0-9]{1,4}", bare(cell))}
    times = _clock_times([f"{found[at] // 100}:{found[at] % 100:02}" if at in found else "" for at in range(len(row))])
    return times if times and times.is_whole_day and all(minutes % 100 < 60 for minutes in found.values()) else None


def _clock_times(row: list[str]) -> _Times | None:
    found = {place: time for place, cell in enumerate(row) if (time := _CLOCK.fullmatch(folded(cell)))}
    if len(found) < _FEWEST_TIMES:
        return None
    minutes = [
        (int(hour) % 12 + 12 * (half == "p") if half else int(hour)) * 60 + int(minute or 0)
        for hour, minute, half in (time.groups()[:3] for time in found.values())
    ]
    step = min((later - earlier for earlier, later in pairwise(minutes) if later > earlier), default=0)
    if not step or 60 % step or any(earlier == later for earlier, later in pairwise(minutes[-3:])):
        return None
    is_spans = all(time[4] for time in found.values())
    minutes = [
        _DAY_MINUTES if (after, before) == (0, _DAY_MINUTES - step) else after
        for before, after in pairwise([0, *minutes])
    ]
    ends = minutes[0] == step and max(minutes) == _DAY_MINUTES
    marks: Marks | None = "start" if is_spans or (max(minutes) < _DAY_MINUTES and not minutes[0]) else None
    return _Times(list(found), minutes, step, marks or ("end" if ends else None), is_spans)


def _numbered_times(row: list[str]) -> _Times | None:
    """Such as HE1 to HE24, or 1 to 48."""
    runs: dict[tuple[str, str], dict[int, int]] = {}
    for place, cell in enumerate(row):
        if found := _NUMBER.fullmatch(bare(cell)):
            runs.setdefault((found[1], found[3]), {})[place] = int(found[2])
    run = max(runs.values(), key=len, default={})
    numbers = list(run.values())
    step = next(
        (hours * 60 // len(run) for hours in (24, 25) if len(run) in [hours * n for n in (1, 2, 4, 6, 12)]), None
    )
    if step is None or numbers != list(range(numbers[0], numbers[0] + len(run))) or numbers[0] > 1:
        return None
    return _Times(list(run), [number * step for number in numbers], step, "end" if numbers[0] else "start", True)
