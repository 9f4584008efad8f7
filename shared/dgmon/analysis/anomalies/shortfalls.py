"""Runs of days on which output is too far below a yardstick, for too long, to be chance."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import NamedTuple

from dgmon.analysis.anomalies.changes import Daily, quantile
from dgmon.analysis.anomalies.seasons import days_apart

_LONGEST_GAP_DAYS = 45
_EDGE_DAYS = 10
_NORMAL = 0.9
#: Output that was lower from the very start, and for longer than this, is a plant that has grown since.
_GROWN_AFTER_DAYS = 180
#: Chance should bring a run that counts in one of so many histories, if runs' lengths are geometric.
_ONE_IN = 1000


class Bar(NamedTuple):
    share: float
    days: int


@dataclass(frozen=True)
class Yardstick:
    name: str
    shares: Daily
    """Of what the day should have brought."""
    expected_kwh: Daily
    norms: Daily
    """What a share of 1 stands for, in a measure that is the same on all days."""
    seasoned: frozenset[int]
    """The days for which another year shows what the season does."""
    bars: Sequence[Bar]
    """Deepest first."""
    covered: frozenset[int]
    """The days that it speaks for, with those too dull to judge."""
    is_ceiling: bool = False
    """Only the best weather reaches it. So a few good days say more than many poor ones."""

    def level(self, days: Sequence[int]) -> float:
        return quantile((self.shares[day] for day in days), 0.85 if self.is_ceiling else 0.5)


class Shortfall(NamedTuple):
    days: list[int]
    is_stop: bool
    yardstick: Yardstick


def shortfalls(yardstick: Yardstick) -> Iterator[Shortfall]:
    """Find them bar by bar, so that a stop within a long poor stretch is told apart from it."""
    left = list(yardstick.shares)
    for bar in yardstick.bars:
        runs = _runs(left, bar, yardstick)
        for run in runs:
            if len(run) < bar.days or len(run) < _longest_by_chance(run, runs) or not _follows_output(run, yardstick):
                continue
            level = yardstick.level(run)
            beside = [yardstick.level(side) for side in _beside(run, left) if side]
            # One that merely dips under this bar is part of a longer run under the next.
            stands_out = bar == yardstick.bars[-1] or all(other >= level + 0.15 for other in beside)
            is_stop = bar == yardstick.bars[0]
            if level < bar.share and stands_out and (is_stop or _is_no_season(run, left, yardstick)):
                yield Shortfall(run, is_stop, yardstick)
                left = [day for day in left if not run[0] <= day <= run[-1]]


def enlarged_by(found: Shortfall) -> int | None:
    """Give a day by which the plant was larger, if output never fell, and is low only beside what came after that."""
    run, yardstick = found.days, found.yardstick
    made = {day: share * yardstick.norms[day] for day, share in yardstick.shares.items()}
    norm = median(yardstick.norms[day] for day in run)
    reached = [day for day, value in made.items() if value >= _NORMAL * norm][2:]  # one or two can be chance
    if found.is_stop or len(reached) < _EDGE_DAYS or reached[0] <= max(run[0], min(made) + _GROWN_AFTER_DAYS):
        return None
    # Over a month on each side, since a dull spell can be what starts the run.
    before = [value for day, value in made.items() if day < run[0]][-3 * _EDGE_DAYS :]
    top = 0.85 if yardstick.is_ceiling else 0.5
    fell = before and quantile((made[day] for day in run[: 3 * _EDGE_DAYS]), top) < 0.8 * quantile(before, top)
    return None if fell else reached[0]


def _runs(days: list[int], bar: Bar, yardstick: Yardstick) -> list[list[int]]:
    """Page's cumulative sum: a day under the bar adds one, a day over it costs more, and a run ends at its peak."""
    cost, give_up = (8, 9) if yardstick.is_ceiling else (2, 7)
    runs, first, last, score, peak = [], 0, 0, 0, 0
    for place, day in enumerate(days):
        if peak and (score <= max(peak - give_up, 0) or day - days[place - 1] > _LONGEST_GAP_DAYS):
            runs.append(days[first : last + 1])
            score = peak = 0
        if (share := yardstick.shares[day]) >= bar.share:
            score = 0 if yardstick.is_ceiling and share >= _NORMAL else max(score - cost, 0)
            continue
        first, score = first if peak else place, score + 1
        if score >= peak:
            last, peak = place, score
    if peak:
        runs.append(days[first : (len(days) if yardstick.shares[days[-1]] < bar.share and score else last + 1)])
    return runs


def _longest_by_chance(run: list[int], runs: list[list[int]]) -> float:
    """From the other runs of its season: dull spells, calms, or the rests of a plant that runs on demand."""
    middle = run[len(run) // 2]
    lengths = [len(other) for other in runs if other is not run and days_apart(other[0], middle) <= 60]
    if len(lengths) < 4:
        return 0
    longest = 4 * quantile(lengths, 0.75)  # beyond which one is a fault itself
    usual = fmean(min(length, longest) for length in lengths)
    return math.log(_ONE_IN * len(lengths)) / -math.log(1 - 1 / usual) if usual > 1 else 0


def _follows_output(run: list[int], yardstick: Yardstick) -> bool:
    """Whether the plant had been seen at its usual output, or soon was."""
    before = [share for day, share in yardstick.shares.items() if day < run[0]]
    if sum(share >= _NORMAL for share in before) >= _EDGE_DAYS / (3 if yardstick.is_ceiling else 1):
        return True
    has_run = any(before) or yardstick.level(run) > 0
    return has_run and run[-1] - min(yardstick.shares) <= _GROWN_AFTER_DAYS


def _beside(run: list[int], days: list[int]) -> tuple[list[int], list[int]]:
    before = [day for day in days if run[0] - _LONGEST_GAP_DAYS <= day < run[0]]
    after = [day for day in days if run[-1] < day <= run[-1] + _LONGEST_GAP_DAYS]
    return before[-_EDGE_DAYS:], after[:_EDGE_DAYS]


def _is_no_season(run: list[int], days: list[int], yardstick: Yardstick) -> bool:
    """Another year shows it, or else it began or ended suddenly, which seasons do not."""
    if median(day in yardstick.seasoned for day in run):
        return True
    if yardstick.is_ceiling and len(run) < 2 * yardstick.bars[-1].days:
        return False  # nothing shows yet how long this season's dull spells are
    edges = zip((run[:_EDGE_DAYS], run[-_EDGE_DAYS:]), _beside(run, days), strict=True)
    return any(outside and yardstick.level(inside) < 0.75 * yardstick.level(outside) for inside, outside in edges)
