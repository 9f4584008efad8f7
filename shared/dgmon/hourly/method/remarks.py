"""What the method has to say about one file, for its receipt."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from functools import cached_property

import polars as pl

from dgmon.core.errors import counted
from dgmon.core.receipts import LINES_SHOWN, Levels, Problem
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Records, Result, extent_of
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.records import INSTANT, LINE, UPLOAD, interval_start, point_column


class Remarks:
    """Only what lies inside the span is remarked on, so that the pieces of a long file add up."""

    def __init__(self, result: Result, span: Span | None = None) -> None:
        self._result, self._plan, self._span = result, result.plan, span or result.span

    def problems(self, upload: int, file: Records) -> list[Problem]:
        """Lists the values that the file replaced, and the readings of its counters that give no value."""
        return [*self._duplicates(upload), *(one for name in file for one in self._counters(name, file[name]))]

    def hours_by_level(self) -> Levels:
        """Counts each channel's hours."""
        return {channel: _counts(self._levels_in(channel, self._span)) for channel in self._plan.outputs}

    def hours_of_file(self, extent: tuple[int, int], sources: Collection[str]) -> Levels:
        """Counts the hours from a file's first instant to its last, for the channels that its sources feed.

        Its first and last hour are left out where all that they lack would come with the file before or after.
        """
        plan, counts = self._plan, {}
        starts_ms = [interval_start(at_ms, plan.site.sources[name], plan.zone) for name in sources for at_ms in extent]
        first_ms, last_ms = plan.zone.hour_start_ms(min(starts_ms)), plan.zone.hour_start_ms(max(starts_ms))
        own = Span(max(first_ms, self._span.start_ms), min(last_ms + HOUR_MS, self._span.end_ms))
        edges_ms = [hour_ms for hour_ms in {first_ms, last_ms} if own.start_ms <= hour_ms < own.end_ms]
        for channel, output in plan.outputs.items():
            if any(
                source in sources
                for name in output.calculated_from or [channel]
                for source in plan.sources_behind[name]
            ):
                counts[channel] = _counts(self._levels_in(channel, own))
                for hour_ms in edges_ms:
                    if (level := self._level(channel, hour_ms)) < 3 and self._waits(channel, hour_ms, extent):
                        counts[channel][str(level)] -= 1
        return counts

    @cached_property
    def _levels(self) -> dict[str, bytes]:
        frame = self._result.hours.frame
        return {channel: bytes(frame[columns.level(channel)].to_list()) for channel in self._plan.outputs}

    def _levels_in(self, channel: str, span: Span) -> bytes:
        first, end = (max(at_ms - self._result.span.start_ms, 0) // HOUR_MS for at_ms in (span.start_ms, span.end_ms))
        return self._levels[channel][first:end]

    def _level(self, channel: str, hour_ms: int) -> int:
        return self._levels_in(channel, Span(hour_ms, hour_ms + HOUR_MS))[0]

    def _waits(self, channel: str, hour_ms: int, extent: tuple[int, int]) -> bool:
        """Whether the hour's only fault is that records beyond the extent have not come."""
        plan, output = self._plan, self._plan.outputs[channel]
        if output.calculated_from:
            low = [name for name in output.calculated_from if self._level(name, hour_ms) < 3]
            return bool(low) and all(self._waits(name, hour_ms, extent) for name in low)
        step_ms, excused = output.interval_minutes * MINUTE_MS, set()
        for point in {point for name in plan.lineage(channel) for point in plan.inputs[name].points}:
            name = plan.source_of[point]
            source = plan.site.sources[name]
            first_ms, last_ms = (interval_start(at_ms, source, plan.zone) for at_ms in extent)
            has_record = self._around(columns.has_record(name), source.interval_minutes, hour_ms)
            for at_ms in range(hour_ms - source.interval_ms, hour_ms + HOUR_MS, source.interval_ms):
                if not first_ms <= at_ms <= last_ms and not has_record.get(at_ms):
                    needing_ms = [at_ms, at_ms + source.interval_ms][: 1 + (plan.points[point].kind == "counter")]
                    excused |= {one_ms - (one_ms - hour_ms) % step_ms for one_ms in needing_ms}
        levels = self._around(columns.level(channel), output.interval_minutes, hour_ms)
        low_ms = [at_ms for at_ms in range(hour_ms, hour_ms + HOUR_MS, step_ms) if levels.get(at_ms) != 3]
        return bool(low_ms) and all(at_ms in excused and not levels.get(at_ms) for at_ms in low_ms)

    def _around(self, column: str, minutes: int, hour_ms: int) -> dict[int, int | None]:
        """A column's values by start, in an hour and the one before."""
        frame = self._result.grids.frames[minutes]
        first, end = (frame[START].search_sorted(at_ms) for at_ms in (hour_ms - HOUR_MS, hour_ms + HOUR_MS))
        return dict(zip(frame[START][first:end], frame[column][first:end], strict=True))

    @cached_property
    def _replaced(self) -> dict[tuple[int, ...], pl.DataFrame]:
        return self._result.replaced.sort(INSTANT, "point").partition_by(UPLOAD, as_dict=True)

    def _duplicates(self, upload: int) -> list[Problem]:
        if (replaced := self._replaced.get((upload,))) is None:
            return []
        problems = []
        for (point, is_own), rows in replaced.group_by(
            "point", is_own=pl.col("old_upload") == upload, maintain_order=True
        ):
            starts = interval_start(
                rows[INSTANT], self._plan.site.sources[self._plan.source_of[point]], self._plan.zone
            )
            rows = rows.filter(starts.is_between(self._span.start_ms, self._span.end_ms, closed="left"))
            if rows.height:
                first = rows.row(0, named=True)
                what = "an earlier row's differing value" if is_own else "an earlier file's differing value"
                example = f"{first['new']:.12g} replaces {first['old']:.12g} at {self._plan.zone.label(first[INSTANT])}"
                problems.append(
                    _problem("differing-duplicate", f"{point}: {what} is replaced", example, rows[LINE].to_list())
                )
        return problems

    @cached_property
    def _breaks(self) -> dict[str, dict[int, tuple[float, float]]]:
        """For each counter, by start, the readings that give no value although there was one before, with that one."""
        breaks = {}
        for group in self._result.intervals:
            for point in (name for name in self._plan.points if columns.reading(name) in group.frame):
                names = START, columns.before(point), columns.reading(point)
                empty = group.frame[list(names)].filter(group.frame[point_column(point)].is_null()).drop_nulls()
                breaks[point] = {
                    start_ms: (before, reading)
                    for start_ms, before, reading in empty.iter_rows()
                    if round(reading - before, DECIMALS) and self._span.start_ms <= start_ms < self._span.end_ms
                }
        return breaks

    @cached_property
    def _breaks_ms(self) -> list[int]:
        return sorted({start_ms for breaks in self._breaks.values() for start_ms in breaks})

    def _counters(self, source_name: str, records: pl.DataFrame) -> Iterator[Problem]:
        """Looks only at the few rows in which a counter breaks, since most files have some."""
        source, zone = self._plan.site.sources[source_name], self._plan.zone
        points = [name for name in source.points if self._breaks.get(name) and point_column(name) in records]
        if not points or records.is_empty():
            return
        first_ms, last_ms = (interval_start(at_ms, source, zone) for at_ms in extent_of({source_name: records}))
        if not (
            near_ms := self._breaks_ms[bisect_left(self._breaks_ms, first_ms) : bisect_right(self._breaks_ms, last_ms)]
        ):
            return
        starts = interval_start(records[INSTANT], source, zone)
        rows = starts.is_in(near_ms).arg_true()
        starts_ms, lines = starts[rows].to_list(), records[LINE][rows].to_list()
        for point in points:
            breaks, values = self._breaks[point], records[point_column(point)][rows].to_list()
            own = zip(starts_ms, lines, values, strict=True)
            line_at = {start_ms: line for start_ms, line, value in own if value is not None and start_ms in breaks}
            by_fall: dict[bool, list[int]] = {}
            for start_ms in sorted(line_at):
                by_fall.setdefault(breaks[start_ms][1] < breaks[start_ms][0], []).append(start_ms)
            for fell, alike_ms in by_fall.items():
                before, reading = breaks[alike_ms[0]]
                example = f"from {before:.12g} to {reading:.12g} in the interval from {zone.label(alike_ms[0])}"
                kind, what = ("counter-fell", "fell") if fell else ("counter-gap", "advanced across a gap")
                lines_at = [line_at[start_ms] for start_ms in alike_ms]
                yield _problem(kind, f"counter {point} {what}, which gives no value", example, lines_at)


def _counts(levels: bytes) -> dict[str, int]:
    return {str(level): levels.count(level) for level in (3, 2, 1, 0)}


def _problem(kind: str, what: str, example: str, lines: list[int]) -> Problem:
    message = f"{what}: {example}" if len(lines) == 1 else f"{what}, {counted(len(lines), 'time')}: first {example}"
    return Problem(kind=kind, message=message, count=len(lines), lines=sorted(lines)[:LINES_SHOWN])
