"""Drafts one source from the tables that look alike, by reading them on trial."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from dgmon.core.errors import UnreadableFileError, printable
from dgmon.hourly.onboarding import kinds, timing
from dgmon.hourly.onboarding.guess import Given, Guess
from dgmon.hourly.onboarding.kinds import Kind
from dgmon.hourly.onboarding.series import Measurement, find_long, series_of, words_for_no_value
from dgmon.hourly.onboarding.survey import Survey
from dgmon.hourly.reading.lines import folded
from dgmon.hourly.reading.numbers import TwoValuesError
from dgmon.hourly.reading.table import TableReading, read_table
from dgmon.hourly.records import INSTANT, point_column
from dgmon.hourly.site.model import Site
from dgmon.hourly.site.plan import Plan

_SERIES_TRIED = 400


@dataclass
class PointDraft:
    series: Measurement
    kind: Kind
    instants_ms: pl.Series
    """When it has a value."""
    values: pl.Series
    columns: list[str | int]
    name: str = ""


@dataclass
class SourceDraft:
    name: str
    tables: Sequence[Survey]
    time: dict[str, Guess[Any]] = field(default_factory=dict)
    settings: dict[str, Guess[Any]] = field(default_factory=dict)
    """One whose value is None is left for the user to fill in."""
    points: list[PointDraft] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    @property
    def interval_minutes(self) -> int:
        return int(self.settings["interval_minutes"].value)


def slug(text: str, joint: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return joint.join(re.findall(r"[a-z0-9]+", plain.lower()))[:40].strip(joint)


def known(settings: dict[str, Guess[Any]]) -> dict[str, Any]:
    return {key: guess.value for key, guess in settings.items() if guess.value is not None}


def draft_source(name: str, tables: Sequence[Survey], zone: str, given: Given, now_ms: int) -> SourceDraft:
    first, draft = tables[0], SourceDraft(name, tables)
    columns = [first.reference(place) for place in first.stamps.places]
    draft.time["column"] = Guess(columns if len(columns) > 1 else columns[0], f"as in {first.stamps.cells[0]}", True)
    draft.time["clock"] = timing.stated_clock(first) or Guess("local", "use standard if it ignores daylight saving")
    draft.time["marks"] = Guess("start", "")
    if given.day_first is not None:
        draft.time["day_first"] = Guess(given.day_first, "", is_sure=True)
    elif order := timing.day_order(tables):
        draft.time["day_first"] = order
    draft.settings["interval_minutes"] = Guess(1, "")
    if given.decimal:
        draft.settings["decimal"] = Guess(given.decimal, "", is_sure=True)
    series = _find_series(draft)
    records = _read_on_trial(draft, series, zone, now_ms)
    codes = _find_points(draft, series, records)
    interval, hold = timing.interval_of([point.instants_ms for point in draft.points[:20]])
    draft.settings["interval_minutes"] = interval
    if hold:
        draft.settings["hold_minutes"] = hold
    _find_missing(draft, codes)
    if not timing.stated_clock(first) and (clock := clock_shown(draft, zone, now_ms)):
        draft.time["clock"] = clock
    return draft


def _find_series(draft: SourceDraft) -> list[Measurement]:
    found: dict[str, Measurement] = {}
    first = draft.tables[0]
    if long := find_long(first):
        layout = {"name": first.reference(long.name_at), "value": first.reference(long.value_at)}
        draft.settings["long"] = Guess(layout, "stamps repeat, and this column tells their rows apart")
        draft.left_out += [first.header[at] for at in first.numeric if at not in (long.name_at, long.value_at)]
    for table in draft.tables:
        if not long or table.header == first.header:
            found = {folded(str(one.column)): one for one in series_of(table, long)} | found
    in_order = [found.pop(folded(str(one.column))) for one in series_of(first, long)] + list(found.values())
    if len(in_order) > _SERIES_TRIED:
        in_order.sort(key=lambda one: one.unit is None)
        draft.left_out += [one.label for one in in_order[_SERIES_TRIED:]]
    return in_order[:_SERIES_TRIED]


def _trial(
    draft: SourceDraft, series: Sequence[Measurement], zone: str, now_ms: int, **time: str
) -> Iterable[TableReading]:
    source = known(draft.settings) | {
        # An order that is still open changes the dates, but not the steps or the values.
        "time": known(draft.time) | ({"day_first": False} if is_open(draft.time, "day_first") else {}) | time,
        "points": {f"p{number}": {"column": one.column} for number, one in enumerate(series)},
    }
    source |= {"decimal": "."} if is_open(draft.settings, "decimal") else {}
    channels = {"trial": {"value": "p0", "unit": "1", "hourly": "mean"}}
    site = {"id": "trial", "name": "trial", "timezone": zone, "sources": {draft.name: source}, "channels": channels}
    plan = Plan(Site.model_validate(site))
    for table in draft.tables:
        try:
            if read := read_table(table.member, plan, now_ms):
                yield read
        except TwoValuesError:
            raise
        except UnreadableFileError as error:
            if len(series) > 1 and table is draft.tables[0]:
                raise UnreadableFileError(f"{printable(table.member.names[-1])}: {error}") from None


def is_open(settings: dict[str, Guess[Any]], key: str) -> bool:
    return key in settings and settings[key].value is None


def _read_on_trial(draft: SourceDraft, series: Sequence[Measurement], zone: str, now_ms: int) -> pl.DataFrame:
    try:
        frames = [table.records for table in _trial(draft, series, zone, now_ms)]
    except TwoValuesError:
        why = "nothing in the files settles whether 1,234 is over a thousand, so process refuses them"
        draft.settings["decimal"] = Guess(None, why)
        frames = [table.records for table in _trial(draft, series, zone, now_ms)]
    blank = pl.DataFrame(schema={INSTANT: pl.Int64})
    return pl.concat([blank, *frames], how="diagonal").sort(INSTANT, maintain_order=True)


def _find_points(draft: SourceDraft, series: Sequence[Measurement], records: pl.DataFrame) -> set[float]:
    codes: set[float] = set()
    for number, one in enumerate(series):
        column = point_column(f"p{number}")
        own = records.select(INSTANT, column).drop_nulls() if column in records else records.clear()
        if own.height:
            own = own.unique(INSTANT, keep="last", maintain_order=True)
            codes |= (found := kinds.fault_codes(own[column]))
            values = own[column].filter(~own[column].is_in(list(found)))
            draft.points.append(PointDraft(one, kinds.kind_of(one, values), own[INSTANT], values, [one.column]))
        else:
            draft.left_out.append(one.label)
    if not draft.points:
        raise UnreadableFileError(
            f"{printable(draft.tables[0].member.names[-1])}: no row holds a value that can be read"
        )
    counters = [point.series.unit for point in draft.points if point.kind.kind == "counter"]
    for point in draft.points:
        is_like_the_counters = point.series.unit and counters.count(point.series.unit) > 1
        if counters and ("long" in draft.settings or is_like_the_counters):
            point.kind = kinds.kind_of(point.series, point.values, among_counters=True)
    return codes


def _find_missing(draft: SourceDraft, codes: set[float]) -> None:
    first = draft.tables[0]
    missing: list[object] = [*words_for_no_value(first, first.numeric), *sorted(codes)]
    # The list holds for all of a source's points, and for most of them zero is a value.
    if all(point.kind.drops_to_zero for point in draft.points):
        missing.append(0)
    if missing:
        draft.settings["missing"] = Guess(missing, "these seem to stand for no value")


def clock_shown(draft: SourceDraft, zone: str, now_ms: int) -> Guess[str] | None:
    """A change of the clocks inside the files shows whether the logger follows it."""
    contradicted = {
        clock
        for clock in ("local", "standard")
        for table in _trial(draft, [draft.points[0].series], zone, now_ms, clock=clock)
        if any(problem.kind in ("clock-change", "skipped-hour") for problem in table.problems)
    }
    if contradicted == {"standard"}:
        return Guess("local", "the stamps follow a change of the clocks", is_sure=True)
    if contradicted == {"local"}:
        return Guess("standard", "the stamps ignore a change of the clocks; they could be utc too")
    return None
