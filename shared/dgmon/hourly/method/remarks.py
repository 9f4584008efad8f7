"""What the method has to say about files, for their receipts."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import accumulate

import polars as pl

from dgmon.core.errors import counted, quoted
from dgmon.core.receipts import LINES_SHOWN, Levels, Problem, Replacement
from dgmon.core.timezones import HOUR_MS, MINUTE_MS, Span
from dgmon.hourly.method import columns, formulas
from dgmon.hourly.method.calculation import Records, Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.merging import stacked
from dgmon.hourly.method.period_means import is_by_period, period_means
from dgmon.hourly.records import INSTANT, LINE, UPLOAD, interval_start, point_column
from dgmon.hourly.site.calendar import period_at
from dgmon.hourly.site.measures import in_words, value_text
from dgmon.hourly.site.plan import Plan

_FOREIGN_READINGS = 4  # fewer can be where two exports meet


class Remarks:
    """Only what lies inside the span is remarked on, so that the pieces of a long file add up."""

    def __init__(self, result: Result, span: Span | None = None) -> None:
        self._result, self._plan, self._span = result, result.plan, span or result.span
        self._frames = result.grids.frames

    def problems(self, files: Mapping[int, Records]) -> dict[int, list[Problem]]:
        """Lists the values that each file replaced, and its counters' readings and days' amounts that give none.

        The keys are the files' places among the uploads. A query costs more than a day's rows, so all share each.
        """
        found = {upload: self._duplicates(upload) for upload in files}
        for name, source in self._plan.site.sources.items():
            counters = [point for point in source.points if source.points[point].kind == "counter"]
            own = {upload: file[name] for upload, file in files.items() if name in file and file[name].height}
            for upload, problem in self._counters(name, counters, own) if counters and own else ():
                found[upload].append(problem)
            for upload, problem in self._periods_outside(name, own) if source.period else ():
                found[upload].append(problem)
        return found

    def replaced(self, upload: int, filenames: Sequence[str | None]) -> Replacement | None:
        """Sums up the values of earlier files that this one replaced, among the points that feed a channel."""
        if (rows := self._replaced.get((upload,))) is None:
            return None
        plan, old, new, rows = self._plan, pl.col("old"), pl.col("new"), self._between_files(rows)
        hours_ms: set[int] = set()
        for (point,), own in rows.group_by("point"):
            source = plan.site.sources[plan.source_of[point]]
            starts_ms = own[START] - (own[START] - plan.zone.phase_ms) % HOUR_MS
            for span in (period_at(at_ms, source, plan.zone) for at_ms in starts_ms) if source.period else ():
                hours_ms.update(range(span.start_ms, span.end_ms, HOUR_MS))
            hours_ms.update(starts_ms.unique())
        if not hours_ms:
            return None
        example = rows.sort((new - old).abs() / (new.abs() + old.abs()), maintain_order=True).row(-1, named=True)
        return Replacement(
            hours=len(hours_ms),
            first_hour=plan.zone.label(min(hours_ms)),
            last_hour=plan.zone.label(max(hours_ms)),
            earlier_file=filenames[example["old_upload"]],
            **{name: example[name] for name in ("point", "old", "new")},
        )

    def replaced_later(self, upload: int, filenames: Sequence[str | None]) -> list[Problem]:
        """Says which later files took the place of this one's values."""
        problems = []
        for (later,), all_rows in sorted(self._replaced.items()):
            if later > upload and (rows := self._between_files(all_rows.filter(old_upload=upload))).height:
                name, label = filenames[later], self._plan.zone.label
                message = (
                    f"a later file{f', {quoted(name)},' if name else ''} replaced {rows.height:,} of its values, from "
                    f"{label(rows[INSTANT][0])} to {label(rows[INSTANT][-1])}. Those count again if it is withdrawn."
                )
                problems.append(Problem(kind="replaced-later", message=message, count=rows.height))
        return problems

    def _between_files(self, replaced: pl.DataFrame) -> pl.DataFrame:
        used = [point for channel in self._plan.channels for point in self._plan.points_behind(channel)]
        return replaced.filter(pl.col("old_upload") != pl.col(UPLOAD), pl.col("point").is_in(used))

    def hours_by_level(self) -> Levels:
        """Counts each channel's hours."""
        return {channel: _counts(self._levels_in(channel, self._span)) for channel in self._plan.outputs}

    def hours_of_file(self, extent: tuple[int, int], sources: Collection[str]) -> Levels:
        """Counts the hours from a file's first instant to its last, for the channels that its sources feed.

        Its first and last hour are left out where all that they lack would come with the file before or after.
        """
        spanned, counts = hours_spanned(extent, sources, self._plan), {}
        first_ms, last_ms = spanned.start_ms, spanned.end_ms - HOUR_MS
        own = Span(max(first_ms, self._span.start_ms), min(last_ms + HOUR_MS, self._span.end_ms))
        edges_ms = [hour_ms for hour_ms in {first_ms, last_ms} if own.start_ms <= hour_ms < own.end_ms]
        awaited_ms = cache(partial(self._awaited_ms, extent))
        for channel in (channel for channel, behind in self._sources.items() if not behind.isdisjoint(sources)):
            counts[channel] = _counts(self._levels_in(channel, own))
            for hour_ms in edges_ms:
                if (level := self._level(channel, hour_ms)) < 3 and self._waits(channel, hour_ms, awaited_ms):
                    counts[channel][str(level)] -= 1
        return counts

    @cached_property
    def _sources(self) -> dict[str, set[str]]:
        """The sources that feed each channel."""
        return {
            channel: {
                source for name in output.calculated_from or [channel] for source in self._plan.sources_behind[name]
            }
            for channel, output in self._plan.outputs.items()
        }

    @cached_property
    def _levels(self) -> dict[str, bytes]:
        frame = self._result.hours.frame
        return {channel: bytes(frame[columns.level(channel)].to_list()) for channel in self._plan.outputs}

    def _levels_in(self, channel: str, span: Span) -> bytes:
        first, end = (max(at_ms - self._result.span.start_ms, 0) // HOUR_MS for at_ms in (span.start_ms, span.end_ms))
        return self._levels[channel][first:end]

    def _level(self, channel: str, hour_ms: int) -> int:
        return self._levels[channel][(hour_ms - self._result.span.start_ms) // HOUR_MS]

    def _awaited_ms(self, extent: tuple[int, int], source_name: str, hour_ms: int) -> list[int]:
        """The intervals beyond the extent that have no record, in an hour and just before it."""
        source = self._plan.site.sources[source_name]
        first_ms, last_ms = (interval_start(at_ms, source, self._plan.zone) for at_ms in extent)
        starts_ms = range(hour_ms - source.interval_ms, hour_ms + HOUR_MS, source.interval_ms)
        if not (beyond_ms := [at_ms for at_ms in starts_ms if not first_ms <= at_ms <= last_ms]):
            return []
        span = Span(beyond_ms[0], beyond_ms[-1] + 1)
        has_record = self._by_start(columns.has_record(source_name), source.interval_minutes, span)
        return [at_ms for at_ms in beyond_ms if not has_record.get(at_ms)]

    def _waits(self, channel: str, hour_ms: int, awaited_ms: Callable[[str, int], list[int]]) -> bool:
        """Whether the hour's only fault is that records beyond the file have not come."""
        plan, output = self._plan, self._plan.outputs[channel]
        if not any(awaited_ms(source, hour_ms) for source in self._sources[channel]):
            return False
        if output.calculated_from:
            low = [name for name in output.calculated_from if self._level(name, hour_ms) < 3]
            return bool(low) and all(self._waits(name, hour_ms, awaited_ms) for name in low)
        step_ms, excused = output.interval_minutes * MINUTE_MS, set()
        for point in plan.points_in_use(channel, hour_ms):
            # A counter's reading is needed by the next interval too.
            lags_ms = [0, plan.point_minutes(point) * MINUTE_MS] if plan.points[point].kind == "counter" else [0]
            needing_ms = (at_ms + lag_ms for at_ms in awaited_ms(plan.source_of[point], hour_ms) for lag_ms in lags_ms)
            excused |= {at_ms - (at_ms - hour_ms) % step_ms for at_ms in needing_ms}
        levels = self._by_start(columns.level(channel), output.interval_minutes, Span(hour_ms, hour_ms + HOUR_MS))
        low_ms = [at_ms for at_ms in range(hour_ms, hour_ms + HOUR_MS, step_ms) if levels.get(at_ms) != 3]
        return bool(low_ms) and all(at_ms in excused and not levels.get(at_ms) for at_ms in low_ms)

    def _by_start(self, column: str, minutes: int, span: Span) -> dict[int, int | None]:
        frame = self._frames[minutes]
        starts = frame[START]
        # A search in Python is quicker than one call of polars' own.
        first = bisect_left(range(len(starts)), span.start_ms, key=starts.__getitem__)
        most = (span.end_ms - span.start_ms) // (minutes * MINUTE_MS) + 1
        return dict(zip(starts.slice(first, most).to_list(), frame[column].slice(first, most).to_list(), strict=True))

    @cached_property
    def _replaced(self) -> dict[tuple[int, ...], pl.DataFrame]:
        if (replaced := self._result.replaced).is_empty():
            return {}
        starts_ms = (
            pl.when(pl.col("point").is_in(list(source.points))).then(
                interval_start(pl.col(INSTANT), source, self._plan.zone)
            )
            for source in self._plan.site.sources.values()
        )
        inside = replaced.with_columns(pl.coalesce(starts_ms).alias(START)).filter(
            pl.col(START).is_between(self._span.start_ms, self._span.end_ms, closed="left")
        )
        return inside.sort(INSTANT, "point").partition_by(UPLOAD, as_dict=True)

    def _duplicates(self, upload: int) -> list[Problem]:
        if (replaced := self._replaced.get((upload,))) is None:
            return []
        problems = []
        for (point, is_own), rows in replaced.group_by(
            "point", is_own=pl.col("old_upload") == upload, maintain_order=True
        ):
            first, source = rows.row(0, named=True), self._plan.site.sources[self._plan.source_of[point]]
            what = "an earlier row's differing value" if is_own else "an earlier file's differing value"
            example = f"{first['new']:.12g} replaces {first['old']:.12g} at {self._plan.zone.label(first[INSTANT])}"
            if not is_own and source.points[point].kind == "counter" and rows.height >= _FOREIGN_READINGS:
                example += ". A counter's past does not change, so this may be another site's file."
            problems.append(
                _problem("differing-duplicate", f"{point}: {what} is replaced", example, rows[LINE].to_list())
            )
        return problems

    def _periods_outside(self, source_name: str, files: Mapping[int, pl.DataFrame]) -> Iterator[tuple[int, Problem]]:
        """No hour is flagged for a day or month that totals leave out, so its receipt must tell."""
        plan, source = self._plan, self._plan.site.sources[source_name]
        for channel in plan.declared:
            if not is_by_period(channel, plan) or source_name not in plan.sources_behind[channel]:
                continue
            means = period_means(channel, self._result).filter(formulas.excess(channel, plan.ranges[channel]) > 0)
            means = means.filter(pl.col(START).is_between(self._span.start_ms, self._span.end_ms, closed="left"))
            amounts = pl.col([point_column(point) for point in plan.points_behind(channel) if point in source.points])
            for upload, records in files.items() if means.height else ():
                blank = pl.DataFrame(schema={point_column(point): pl.Float64 for point in source.points})
                given = stacked([records], blank).filter(pl.any_horizontal(amounts.is_not_null()))
                starts = interval_start(pl.col(INSTANT), source, plan.zone).alias(START)
                if (rows := given.select(starts, LINE).join(means, START).sort(START)).height:
                    period = period_at(rows[START][0], source, plan.zone)
                    amount = rows[channel][0] * (period.end_ms - period.start_ms) / source.interval_ms
                    what = f"{channel} is outside its range, so its {source.period} stays missing in totals"
                    what = in_words(what, plan.site)
                    since = plan.zone.label(period.start_ms, "local")
                    example = f"{value_text(amount, channel, plan)} in the {source.period} from {since}"
                    yield upload, _problem("outside-range", what, example, rows[LINE].to_list())

    def _breaks(self, point: str) -> dict[int, tuple[float, float]]:
        """Gives the earlier and the new reading, by interval, where a counter moved and gives no amount."""
        frame = self._frames[self._plan.point_minutes(point)]
        rows = frame[point_column(point)].is_null().arg_true()
        empty = frame[[START, columns.before(point), columns.reading(point)]][rows].drop_nulls()
        return {
            start_ms: (before, reading)
            for start_ms, before, reading in empty.iter_rows()
            if round(reading - before, DECIMALS) and self._span.start_ms <= start_ms < self._span.end_ms
        }

    def _counters(
        self, source_name: str, points: list[str], files: Mapping[int, pl.DataFrame]
    ) -> Iterator[tuple[int, Problem]]:
        """Looks only at the few rows in which a counter breaks, since most files have some."""
        source, zone = self._plan.site.sources[source_name], self._plan.zone
        breaks = {point: found for point in points if (found := self._breaks(point))}
        if not breaks:
            return
        label, uploads, ends = cache(zone.label), list(files), list(accumulate(map(len, files.values())))
        records = stacked(
            list(files.values()), pl.DataFrame(schema=dict.fromkeys(map(point_column, breaks), pl.Float64))
        )
        near = records[INSTANT].is_between(self._span.start_ms, self._span.end_ms).arg_true()
        starts = interval_start(records[INSTANT].gather(near), source, zone)
        is_break = starts.is_in(list({start_ms for found in breaks.values() for start_ms in found}))
        rows = near.filter(is_break)
        places = [
            (uploads[bisect_right(ends, row)], at_ms) for row, at_ms in zip(rows, starts.filter(is_break), strict=True)
        ]
        lines = records[LINE].gather(rows).to_list()
        for point, found in breaks.items():
            own = zip(places, lines, records[point_column(point)].gather(rows), strict=True)
            line_at = {place: line for place, line, value in own if value is not None and place[1] in found}
            alike: dict[tuple[int, bool], list[int]] = {}
            for upload, start_ms in sorted(line_at):
                alike.setdefault((upload, found[start_ms][1] < found[start_ms][0]), []).append(start_ms)
            for (upload, fell), starts_ms in alike.items():
                before, reading = found[starts_ms[0]]
                example = f"from {before:.12g} to {reading:.12g} in the interval from {label(starts_ms[0])}"
                kind, what = ("counter-fell", "fell") if fell else ("counter-gap", "advanced across a gap")
                own_lines = [line_at[upload, start_ms] for start_ms in starts_ms]
                yield upload, _problem(kind, f"counter {point} {what}, which gives no value", example, own_lines)


def hours_spanned(extent: tuple[int, int], sources: Collection[str], plan: Plan) -> Span:
    """From the hour of a file's first record to the end of that of its last."""
    starts_ms = [interval_start(at_ms, plan.site.sources[name], plan.zone) for name in sources for at_ms in extent]
    return Span(plan.zone.hour_start_ms(min(starts_ms)), plan.zone.hour_start_ms(max(starts_ms)) + HOUR_MS)


def _counts(levels: bytes) -> dict[str, int]:
    return {str(level): levels.count(level) for level in (3, 2, 1, 0)}


def _problem(kind: str, what: str, example: str, lines: list[int]) -> Problem:
    message = f"{what}: {example}" if len(lines) == 1 else f"{what}, {counted(len(lines), 'time')}: first {example}"
    return Problem(kind=kind, message=message, count=len(lines), lines=sorted(lines)[:LINES_SHOWN])
