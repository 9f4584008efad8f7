"""Settles whether 03/04/2016 is in March or April: by the site file, the calendar, or the steps between stamps."""

import re
from dataclasses import dataclass
from typing import Literal

import polars as pl

from dgmon.core.errors import UnreadableFileError, quoted
from dgmon.core.timezones import DAY_MS, HOUR_MS, from_ms
from dgmon.hourly.reading.lines import bare
from dgmon.hourly.reading.notes import Notes, ShortDates

Order = Literal["day first", "month first", "year first"]
_STRAY_SHARE = 0.1  # of rows that may be garbled without casting doubt on the order of the rest


@dataclass(frozen=True)
class Doubt:
    """The same cells, read in each order that they could be in."""

    wall_ms: dict[Order, pl.Series]
    cells: pl.Series
    lines: pl.Series
    setting: str
    year_first_is_usual: bool


def settle(doubt: Doubt, day_first: bool | None, notes: Notes) -> Order:
    if day_first is not None:
        return _by_setting(doubt, day_first, notes)
    orders = _best_supported(doubt, list(doubt.wall_ms))
    could_be_year_first = "year first" in orders
    if len(orders) > 1 and not doubt.year_first_is_usual:
        orders = [order for order in orders if order != "year first"]
    for other in orders[1:]:
        if (differs := doubt.wall_ms[orders[0]].ne_missing(doubt.wall_ms[other])).any():
            raise _two_ways(doubt, orders[0], other, differs.arg_true()[0])
    _refuse_mixed(doubt, orders[0])
    if could_be_year_first:
        _note_short_dates(doubt, orders[0], notes)
    return orders[0]


def _note_short_dates(doubt: Doubt, order: Order, notes: Notes) -> None:
    as_read, year_first = (
        frozenset(from_ms(day * DAY_MS).date() for day in (wall_ms.drop_nulls() // DAY_MS).unique())
        for wall_ms in (doubt.wall_ms[order], doubt.wall_ms["year first"])
    )
    differs = (doubt.wall_ms[order] != doubt.wall_ms["year first"]).fill_null(False)
    at = (differs if differs.any() else doubt.wall_ms[order].is_not_null()).arg_max() or 0
    example = bare(doubt.cells[at])
    directives = iter(["%y", "%m", "%d", "%I" if re.search("(?i)[ap]m", example) else "%H", "%M", "%S"])
    pattern = re.sub("(?i)[ap]m", "%p", re.sub(r"\d+", lambda digits: next(directives, digits[0]), example))
    notes.clues.short_dates = ShortDates(as_read, year_first, example, pattern, doubt.setting)
    if differs.any():
        taken, other = (
            f"{from_ms(doubt.wall_ms[candidate][at]):%d %B %Y}".lstrip("0") for candidate in (order, "year first")
        )
        notes.warn(
            "year-order",
            f"{quoted(example)} is taken for {taken}. If it is {other}, set {doubt.setting}.format to "
            f"{quoted(pattern)}. If not, set {doubt.setting}.day_first to {str(order == 'day first').lower()}.",
            [doubt.lines[at]],
        )


def _best_supported(doubt: Doubt, orders: list[Order]) -> list[Order]:
    unread = {order: doubt.wall_ms[order].null_count() for order in orders}
    steps = {order: _smooth_midnights(doubt.wall_ms[order]) for order in orders}
    fewest, strays = min(unread.values()), _STRAY_SHARE * len(doubt.cells)
    # One garbled date must not decide against the steps of all the others.
    plausible = [order for order in orders if unread[order] - fewest <= strays]
    most = max(steps[order] for order in plausible)
    smoothest = [order for order in plausible if steps[order] * 2 > most or not most]
    fewest = min(unread[order] for order in smoothest)
    return [order for order in smoothest if unread[order] == fewest]


def _smooth_midnights(wall_ms: pl.Series) -> int:
    """How often the date changes between stamps that are under a day apart. In the wrong order it jumps a month."""
    stamps = wall_ms.drop_nulls().unique().sort()
    return int((((stamps // DAY_MS).diff() != 0) & (stamps.diff() < DAY_MS - HOUR_MS)).sum())


def _by_setting(doubt: Doubt, day_first: bool, notes: Notes) -> Order:
    order: Order = "day first" if day_first else "month first"
    other: Order = "month first" if day_first else "day first"
    if not day_first and "year first" in doubt.wall_ms:
        fitting = _best_supported(doubt, ["month first", "year first"])
        if fitting == ["year first"] and doubt.year_first_is_usual:
            return "year first"
    said = f"{doubt.setting}.day_first is {str(day_first).lower()}"
    only_other = doubt.wall_ms[order].is_null() & doubt.wall_ms[other].is_not_null()
    if only_other.sum() > _STRAY_SHARE * len(doubt.cells):
        at = only_other.arg_true()[0]
        raise UnreadableFileError(f"line {doubt.lines[at]}: {quoted(doubt.cells[at])} has the {other}, but {said}")
    if _best_supported(doubt, [order, other]) == [other]:
        notes.warn("day-order", f"the stamps look {other}, but {said}, and that holds")
    return order


def _refuse_mixed(doubt: Doubt, order: Order) -> None:
    """A spreadsheet swaps day and month in the dates where it can, and leaves the others."""
    if order == "year first":
        return
    other: Order = "month first" if order == "day first" else "day first"
    only_other = doubt.wall_ms[order].is_null() & doubt.wall_ms[other].is_not_null()
    if only_other.sum() > _STRAY_SHARE * len(doubt.cells):
        at = only_other.arg_true()[0]
        raise UnreadableFileError(
            f"line {doubt.lines[at]}: {quoted(doubt.cells[at])} has the {other}, but other lines have the {order}. "
            "Export the file again with one order."
        )


def _two_ways(doubt: Doubt, first: Order, other: Order, at: int) -> UnreadableFileError:
    readings = [doubt.wall_ms[order][at] for order in (first, other)]
    dates = " or ".join(f"{from_ms(wall_ms):%d %B %Y}".lstrip("0") for wall_ms in readings if wall_ms is not None)
    fix = f"Set {doubt.setting}.day_first to true or false"
    if "year first" in (first, other):
        fix += f', or {doubt.setting}.format (such as "%y-%m-%d %H:%M") if the year is first'
    return UnreadableFileError(
        f"line {doubt.lines[at]}: {quoted(doubt.cells[at])} could be {dates}, and nothing else in the file settles it. "
        f"{fix}."
    )
