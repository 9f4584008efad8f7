"""What the method has to say about one file, for its receipt."""

from bisect import bisect_left
from functools import cached_property

import polars as pl

from dgmon.core.errors import counted
from dgmon.core.receipts import LINES_SHOWN, Problem
from dgmon.core.timezones import Span
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Records, Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.records import INSTANT, LINE, UPLOAD, interval_start, point_column


class Remarks:
    """Only what lies inside the result's span is remarked on, so that the pieces of a long file add up."""

    def __init__(self, result: Result) -> None:
        self._result, self._plan, self._span = result, result.plan, result.span

    def problems(self, upload: int, file: Records, own: Span | None = None) -> list[Problem]:
        """Knowing the file's `own` span spares a look at most files."""
        has_breaks = own is None or bisect_left(self._breaks_ms, own.start_ms) < bisect_left(
            self._breaks_ms, own.end_ms
        )
        return [*self._duplicates(upload), *(self._counters(file) if has_breaks else ())]

    def hours_by_level(self, span: Span, sources: set[str] | None = None) -> dict[str, dict[str, int]]:
        """For the channels that the sources feed."""
        hours = self._result.hours.frame.filter(pl.col(START).is_between(span.start_ms, span.end_ms, closed="left"))
        return {
            channel: {str(level): int((hours[columns.level(channel)] == level).sum()) for level in (3, 2, 1, 0)}
            for channel, output in self._plan.outputs.items()
            if sources is None
            or any(
                sources.intersection(self._plan.sources_behind[name]) for name in output.calculated_from or [channel]
            )
        }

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
                problems.append(_problem("differing-duplicate", f"{point}: {what} is replaced", example, rows[LINE]))
        return problems

    @cached_property
    def _breaks(self) -> dict[str, pl.DataFrame]:
        """For each counter, the readings that give no value although there was an earlier one."""
        breaks = {}
        for group in self._result.intervals:
            for point in (name for name in self._plan.points if columns.reading(name) in group.frame):
                reading, before = pl.col(columns.reading(point)), pl.col(columns.before(point))
                if not (empty := group.frame[point_column(point)].is_null()).any():
                    continue
                found = group.frame.filter(
                    empty,
                    (reading - before).round(DECIMALS) != 0,
                    pl.col(START).is_between(self._span.start_ms, self._span.end_ms, closed="left"),
                )
                if found.height:
                    breaks[point] = found.select(START, reading=reading, before=before)
        return breaks

    @cached_property
    def _breaks_ms(self) -> list[int]:
        return sorted(start_ms for breaks in self._breaks.values() for start_ms in breaks[START])

    def _counters(self, file: Records) -> list[Problem]:
        problems = []
        for point, breaks in self._breaks.items():
            source_name = self._plan.source_of[point]
            if source_name not in file or point_column(point) not in file[source_name]:
                continue
            records = file[source_name]
            starts = interval_start(records[INSTANT], self._plan.site.sources[source_name], self._plan.zone)
            if not breaks[START].is_between(starts.min(), starts.max()).any():
                continue
            lines = (
                records.select(starts.alias(START), LINE, point_column(point)).drop_nulls().unique(START, keep="last")
            )
            own = breaks.join(lines, on=START).sort(START)
            for (fell,), rows in own.group_by(fell=pl.col("reading") < pl.col("before"), maintain_order=True):
                first = rows.row(0, named=True)
                example = (
                    f"from {first['before']:.12g} to {first['reading']:.12g} "
                    f"in the interval from {self._plan.zone.label(first[START])}"
                )
                kind, what = ("counter-fell", "fell") if fell else ("counter-gap", "advanced across a gap")
                problems.append(_problem(kind, f"counter {point} {what}, which gives no value", example, rows[LINE]))
        return problems


def _problem(kind: str, what: str, example: str, lines: pl.Series) -> Problem:
    message = f"{what}: {example}" if len(lines) == 1 else f"{what}, {counted(len(lines), 'time')}: first {example}"
    return Problem(kind=kind, message=message, count=len(lines), lines=lines.sort().head(LINES_SHOWN).to_list())
