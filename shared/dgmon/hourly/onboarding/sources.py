"""Drafts one source from the tables that look alike, by reading them on trial."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from dgmon.core.errors import UnreadableFileError, printable
from dgmon.core.timezones import DAY_MS, zone_named
from dgmon.hourly.onboarding import kinds, table_words, timing
from dgmon.hourly.onboarding.guesses import Answers, DraftDoubt, Given, Guess
from dgmon.hourly.onboarding.measurements import Measurement, find_long, series_of
from dgmon.hourly.onboarding.points import PointDraft, draft_point
from dgmon.hourly.onboarding.survey import Survey
from dgmon.hourly.reading import cross_file_checks
from dgmon.hourly.reading.lines import folded
from dgmon.hourly.reading.numbers import TwoValuesError
from dgmon.hourly.reading.table import TableReading, read_table
from dgmon.hourly.records import INSTANT, point_column
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sources import Source, Time

_SERIES_TRIED = 400
_OR_UTC = DraftDoubt(code="other-clock", message="they could be utc too")


@dataclass
class SourceDraft:
    name: str
    tables: Sequence[Survey]
    time: dict[str, Guess[Any]] = field(default_factory=dict)
    settings: dict[str, Guess[Any]] = field(default_factory=dict)
    """One whose value is None is left for the user to fill in."""
    points: list[PointDraft] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    spare: list[PointDraft] = field(default_factory=list)
    """Those left out to keep the draft short, or as answered."""

    @property
    def key(self) -> str:
        """What the keys of its questions begin with."""
        return f"sources.{self.name}."

    @property
    def interval_minutes(self) -> int:
        return int(self.settings["interval_minutes"].value)


def known(settings: dict[str, Guess[Any]]) -> dict[str, Any]:
    return {key: guess.value for key, guess in settings.items() if guess.value is not None}


def draft_source(
    name: str, tables: Sequence[Survey], zone: str, given: Given, answers: Answers, taken: set[str], now_ms: int
) -> SourceDraft:
    """Draft a source. Its points' names are added to `taken`."""
    first, draft = tables[0], SourceDraft(name, tables)
    columns = [first.reference(place) for place in first.stamps.places]
    draft.time["column"] = Guess(
        columns if len(columns) > 1 else columns[0], "data", f"as in {first.example}", is_sure=True
    )
    if pattern := first.stamps.chosen.format:
        found = Guess(pattern, "data", "a year, its day, and a time such as 930")
        draft.time["format"] = Guess(pattern, "option", is_sure=True) if given.time_format else found
    draft.time["clock"] = timing.stated_clock(first) or timing.NO_CLOCK
    draft.time["marks"] = timing.marks_of(first, first.stamps.chosen.is_date_alone, 1)
    if given.day_first is not None:
        draft.time["day_first"] = Guess(given.day_first, "option", is_sure=True)
    elif order := timing.day_order(tables):
        draft.time["day_first"] = order
    draft.settings["interval_minutes"] = Guess(first.stamps.chosen.numbered_minutes or 1, "default")
    if first.encoding:
        detected = Guess(first.encoding, "header", "the header reads as words in it")
        draft.settings["encoding"] = Guess(first.encoding, "option", is_sure=True) if given.encoding else detected
    if first.day_rows:
        draft.settings["day_rows"] = Guess(
            True, "header", "a row for each day, with the times across the header", is_sure=True
        )
    if given.decimal:
        draft.settings["decimal"] = Guess(given.decimal, "option", is_sure=True)
    settings, time = answers.settings(draft.key, Source), answers.settings(f"{draft.key}time.", Time)
    draft.settings |= settings
    draft.time |= time
    series = _find_series(draft)
    records = _read_on_trial(draft, series, zone, now_ms)
    codes = _find_points(draft, series, records, answers, taken)
    _find_interval(draft)
    _find_missing(draft, codes)
    draft.settings |= settings
    if not timing.stated_clock(first) and (clock := clock_shown(draft, zone, now_ms)):
        draft.time["clock"] = clock
    has_counters = any(point.kind.kind == "counter" for point in draft.points)
    draft.time["marks"] = timing.marks_of(first, has_counters, draft.interval_minutes)
    draft.time |= time
    by_number = [*columns, *(column for point in draft.points for column in point.columns)]
    by_number += draft.settings["long"].value.values() if "long" in draft.settings else []
    if any(isinstance(column, int) for column in by_number) and not first.day_rows:
        why = "columns go by number, so a file with other fields must not pass for one of these"
        draft.settings["width"] = Guess(first.width, "data", why, is_sure=True)
    return draft


def _find_interval(draft: SourceDraft) -> None:
    name = printable(draft.tables[0].member.names[-1])
    if (
        draft.tables[0].stamps.chosen.is_date_alone
        or min(point.step_minutes for point in draft.points) >= timing.DAILY_MINUTES
    ):
        _leave_out(draft, [point for point in draft.points if point.kind.kind != "counter"])
        if not draft.points:
            raise UnreadableFileError(
                f"{name}: its stamps are a day or more apart, and no column is a meter's running total. "
                "dgmon needs a row for each hour or less."
            )
    # Where one column has hours and another their quarters, the quarters say more.
    amounts = [point for point in draft.points if point.kind.kind == "amount" and 0 < point.step_minutes <= 60]
    finest = {
        measured.family: measured.step_minutes
        for measured in sorted(amounts, key=lambda measured: -measured.step_minutes)
    }
    _leave_out(draft, [point for point in amounts if point.step_minutes > finest[point.family]])
    interval, hold = timing.interval_of([point.instants_ms for point in draft.points[:20]])
    # An amount that is logged more seldom would leave gaps in every hour.
    coarse = [point.instants_ms for point in amounts if point.step_minutes == max(finest.values()) > interval.value]
    if coarse and not hold and (longer := timing.interval_of(coarse)[0]).is_sure:
        interval = Guess(longer.value, "data", "the step of its amounts, though other columns come more often")
    draft.settings["interval_minutes"] = interval
    if hold:
        draft.settings["hold_minutes"] = hold
    if draft.tables[0].stamps.chosen.is_date_alone:
        draft.time["read_at"] = Guess("00:00", "default", "the time of day at which the meter is read")


def _leave_out(draft: SourceDraft, points: list[PointDraft]) -> None:
    draft.left_out += [point.series.label for point in points]
    draft.points = [point for point in draft.points if all(point is not other for other in points)]


def _find_series(draft: SourceDraft) -> list[Measurement]:
    found: dict[str, Measurement] = {}
    first = draft.tables[0]
    alike = [table for table in draft.tables if table.header == first.header]
    if long := next(filter(None, map(find_long, alike[:10])), None):
        layout = {"name": first.reference(long.name_at), "value": first.reference(long.value_at)}
        draft.settings["long"] = Guess(layout, "data", "stamps repeat, and this column tells their rows apart")
        draft.left_out += [first.header[at] for at in first.numeric if at not in (long.name_at, long.value_at)]
    # The first table that has a column describes it, so another with the same columns adds nothing.
    shapes = [(table.header, table.numeric) for table in draft.tables]
    telling = alike if long else [table for at, table in enumerate(draft.tables) if shapes.index(shapes[at]) == at]
    by_table = [series_of(table, long) for table in telling]
    for series in by_table:
        found = {folded(str(member.column)): member for member in series} | found
    in_order = [found.pop(folded(str(member.column))) for member in by_table[0]] + list(found.values())
    if len(in_order) > _SERIES_TRIED:
        in_order.sort(key=lambda member: member.unit is None)
        draft.left_out += [member.label for member in in_order[_SERIES_TRIED:]]
    return in_order[:_SERIES_TRIED]


def _trial(
    draft: SourceDraft, series: Sequence[Measurement], zone: str, now_ms: int, **time: str
) -> Iterable[TableReading]:
    kind = "counter" if draft.tables[0].stamps.chosen.is_date_alone else "reading"
    source = known(draft.settings) | {
        # An order that is still open changes the dates, but not the steps or the values.
        "time": known(draft.time) | ({"day_first": False} if is_open(draft.time, "day_first") else {}) | time,
        "points": {
            f"p{number}": {"column": member.column, "kind": kind} | member.settings
            for number, member in enumerate(series)
        },
    }
    source |= {"decimal": "."} if is_open(draft.settings, "decimal") else {}
    channels = {"trial": {"value": "p0", "unit": "1", "hourly": "mean"}}
    site = {"id": "trial", "name": "trial", "timezone": zone, "sources": {draft.name: source}, "channels": channels}
    plan = Plan(Site.model_validate(site | {"synthetic": True}))  # which lets simulated hours in
    refusals = []
    for table in draft.tables:
        try:
            if read := read_table(table.member, plan, now_ms):
                yield read
        except TwoValuesError:
            raise
        except UnreadableFileError as error:
            refusals.append(f"{printable(table.member.names[-1])}: {error}")
    if len(refusals) == len(draft.tables) and not time:
        raise UnreadableFileError(refusals[0])


def is_open(settings: dict[str, Guess[Any]], key: str) -> bool:
    return key in settings and settings[key].is_open


def _read_on_trial(draft: SourceDraft, series: Sequence[Measurement], zone: str, now_ms: int) -> pl.DataFrame:
    try:
        tables = list(_trial(draft, series, zone, now_ms))
    except TwoValuesError:
        why = "nothing in the files settles whether 1,234 is over a thousand, so process refuses them"
        draft.settings["decimal"] = Guess(None, "unsettled", why)
        tables = list(_trial(draft, series, zone, now_ms))
    short = next((table.clues.short_dates for table in tables if table.clues.short_dates), None)
    if (
        short
        and "format" not in draft.time
        and cross_file_checks.refusals([[replace(table.clues, units={})] for table in tables])
    ):
        draft.time["format"] = Guess(short.pattern, "data", "the days follow one another only with the year first")
        draft.time.pop("day_first", None)
        tables = list(_trial(draft, series, zone, now_ms))
    frames = [table.records for table in tables]
    blank = pl.DataFrame(schema={INSTANT: pl.Int64})
    return pl.concat([blank, *frames], how="diagonal").sort(INSTANT, maintain_order=True)


def _find_points(
    draft: SourceDraft, series: Sequence[Measurement], records: pl.DataFrame, answers: Answers, taken: set[str]
) -> set[float]:
    codes: set[float] = set()
    for number, member in enumerate(series):
        column = point_column(f"p{number}")
        own = records.select(INSTANT, column).drop_nulls() if column in records else records.clear()
        if own.height:
            own = own.unique(INSTANT, keep="last", maintain_order=True)
            codes |= kinds.fault_codes(own[column])
            draft.points.append(draft_point(draft.tables[0], draft.key, member, own, answers, taken))
        else:
            draft.left_out.append(member.label)
    if not draft.points:
        raise UnreadableFileError(
            f"{printable(draft.tables[0].member.names[-1])}: no row holds a value that can be read"
        )
    counters = [point.series.unit for point in draft.points if point.kind.kind == "counter"]
    guessed = [point for point in draft.points if point.kind.basis != "answer"]
    for point in guessed:
        is_like_the_counters = point.series.unit and counters.count(point.series.unit) > 1
        if counters and ("long" in draft.settings or is_like_the_counters):
            point.kind = kinds.kind_of(point.series, point.values, "counter")
    # Beside a "Consumption" that is an amount, a bare "Generation" is one too.
    if any(point.kind.kind == "amount" for point in draft.points):
        for point in guessed:
            if point.kind.kind == "reading" and re.search(r"(?i)generat|import|export|grid|solar", point.series.label):
                point.kind = kinds.kind_of(point.series, point.values, "amount")
    return codes


def _find_missing(draft: SourceDraft, codes: set[float]) -> None:
    first = draft.tables[0]
    missing: list[object] = [*table_words.words_for_no_value([first.cells[at] for at in first.numeric]), *sorted(codes)]
    # The list holds for all of a source's points, and for most of them zero is a value.
    if all(point.kind.drops_to_zero for point in draft.points):
        missing.append(0)
    if missing:
        draft.settings["missing"] = Guess(missing, "data", "these seem to stand for no value")


def clock_shown(draft: SourceDraft, zone: str, now_ms: int) -> Guess[str] | None:
    """A change of the clocks inside the files shows whether the logger follows it."""
    instants_ms = draft.points[0].instants_ms
    if len(zone_named(zone).periods(instants_ms[0] - DAY_MS, instants_ms[-1] + DAY_MS)) < 2:
        return None
    contradicted = {
        clock
        for clock in ("local", "standard")
        for table in _trial(draft, [draft.points[0].series], zone, now_ms, clock=clock)
        if any(problem.kind in ("clock-change", "skipped-hour") for problem in table.problems)
    }
    if contradicted == {"standard"}:
        return Guess("local", "data", "the stamps follow a change of the clocks", is_sure=True)
    if contradicted == {"local"}:
        return Guess("standard", "data", "the stamps ignore a change of the clocks", doubts=(_OR_UTC,))
    return None
