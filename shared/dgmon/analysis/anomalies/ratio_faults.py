"""`ratio-shift` and `drift`: a ratio that should be steady steps or creeps."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from dgmon.analysis.anomalies import changes, seasons
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.anomalies.changes import Daily, Step
from dgmon.analysis.anomalies.history import OUTPUT, History, date_of, span_words
from dgmon.analysis.anomalies.ratios import Ratio

_NEAR_DAYS = 14
#: A step is easier to tell than a drift, so it counts from this share of `drift_pct`.
_STEP_OF_A_DRIFT = 0.6
#: An engine at half load loses about a fifth of its efficiency. So much of a change of load may show in a ratio.
_PART_LOAD = 0.35
#: Across a pause this long, the season has changed too.
_PAUSE_DAYS = 45
_METERS = {
    "generator_kwh": "the generator's energy meter",
    "generator_kw": "the generator's power reading",
    "generator_fuel_cf": "the generator's gas meter",
    "generator_fuel_gal": "the generator's fuel meter",
    "generator_fuel_mbtu": "the generator's fuel meter",
    "purchased_kwh": "the utility's energy meter",
    "useful_heat_mbtu": "the meter of useful heat",
    "unused_heat_mbtu": "the meter of unused heat",
    "recovered_heat_mbtu": "the meter of recovered heat",
}


class Move(NamedTuple):
    ratio: Ratio
    is_step: bool
    first: int
    settled: int
    """When the new level was reached."""
    last: int
    size: float
    """The logarithm of after over before."""


def ratio_faults(history: History, ratios: Sequence[Ratio]) -> list[tuple[Move, Anomaly]]:
    """Find each ratio's steps and drifts. Each lasts until a step undoes it."""
    moves = [move for ratio in ratios for move in _moves(ratio, history.site.commissioning.drift_pct)]
    return [(move, _anomaly(move, _suspects(move, moves), history)) for move in moves]


def _moves(ratio: Ratio, drift_pct: float) -> list[Move]:
    """List a ratio's steps and drifts, without the steps that bring it back."""
    steps = changes.steps(ratio.logs, max(ratio.least_step, _STEP_OF_A_DRIFT * drift_pct / 100))
    ended: list[Move] = []
    standing: list[Move] = []
    for stretch, step in zip(changes.stretches(ratio.logs, steps), [None, *steps], strict=True):
        if step and not _is_explained(step, steps, ratio):
            undone = [place for place in range(len(standing)) if _undoes(step, standing[place:])]
            if undone:
                last = max(day for day in ratio.logs if day < step.day)
                ended += [move._replace(last=last) for move in standing[undone[0] :]]
                del standing[undone[0] :]
            else:
                standing.append(Move(ratio, True, step.day, step.day, max(ratio.logs), step.size))
        ramp = changes.creep(stretch, math.log1p(drift_pct / 100), ratio.seasonal_swing)
        if ramp and abs(ramp.size) >= math.log1p(drift_pct / 100) + _by_load(ratio, ramp.first, ramp.last):
            standing.append(Move(ratio, False, ramp.first, ramp.last, max(ratio.logs), ramp.size))
    return ended + standing


def _undoes(step: Step, moves: Sequence[Move]) -> bool:
    return abs(step.size + sum(move.size for move in moves)) < abs(step.size) / 2


def _is_explained(step: Step, steps: Sequence[Step], ratio: Ratio) -> bool:
    """By a change of load, or by the season."""
    if abs(step.size) < ratio.least_step + _by_load(ratio, step.day, step.day):
        return True
    pause = step.day - max(day for day in ratio.logs if day < step.day)
    recurs = any(
        abs(other.day - step.day) > 300 and seasons.days_apart(other.day, step.day) <= 30 and other.size * step.size > 0
        for other in steps
    )
    return abs(step.size) < ratio.seasonal_swing and (pause > _PAUSE_DAYS or (recurs and ratio.seasonal_swing > 0.1))


def _by_load(ratio: Ratio, first: int, settled: int) -> float:
    """The ratio is corrected for such changes of load as come from day to day, but larger ones are unknown ground."""
    if not ratio.load:
        return 0
    moved = abs(_moved(ratio.load, first, settled))
    return _PART_LOAD * moved if moved > 0.1 + 2 * changes.usual_move(ratio.load) else 0


def _moved(logs: Daily, first: int, settled: int) -> float:
    before = [value for day, value in logs.items() if day < first][-_NEAR_DAYS:] or [logs[min(logs)]]
    after = [value for day, value in logs.items() if day >= settled][:_NEAR_DAYS]
    return median(after) - median(before)


def _suspects(move: Move, moves: Sequence[Move]) -> list[str]:
    """Order a ratio's channels: first one that another moving ratio shares, and else the side that moved itself."""
    ratio = move.ratio
    if ratio.suspects is not None:
        return ratio.suspects
    top, bottom = (abs(_moved(side.logs, move.first, move.settled)) for side in (ratio.top, ratio.bottom))
    is_top_first = top > bottom
    if ratio.load and min(top, bottom) > abs(move.size) / 3:
        # The load has hidden which moved, and meters of fuel and heat fail far more often than those of power.
        is_top_first = ratio.load is ratio.bottom.logs
    sides = (ratio.top, ratio.bottom) if is_top_first else (ratio.bottom, ratio.top)
    shared = {
        channel
        for other in moves
        if other.ratio is not ratio and abs(other.first - move.first) <= (5 if move.is_step else 90)
        for channel in (*other.ratio.top.channels, *other.ratio.bottom.channels)
    }
    return sorted(dict.fromkeys(name for side in sides for name in side.channels), key=lambda name: name not in shared)


def _anomaly(move: Move, suspects: list[str], history: History) -> Anomaly:
    ratio = move.ratio
    size = math.exp(move.size / (ratio.output_error_shown if suspects[:1] == [OUTPUT] else 1))
    ongoing, amount = move.last == max(ratio.logs), f"{100 * abs(size - 1):.1f} %"
    if move.is_step:
        what = (
            f"{'has been' if ongoing else 'was'} {amount} {'higher' if size > 1 else 'lower'} than before, after a step"
        )
    else:
        what = f"{'has ' * ongoing}crept {'up' if size > 1 else 'down'} by {amount}"
    meter = _METERS.get(suspects[0], f"the meter behind {suspects[0]}") if suspects else "the meters"
    remedy = f"Check {meter}: its calibration, its scale, and any work done on it then."
    if ratio.load:
        remedy += " If it is right, look at the engine, its fuel's quality and its heat exchangers."
    return Anomaly(
        site=history.site.id,
        kind="ratio-shift" if move.is_step else "drift",
        channel=ratio.channel,
        title=f"{'A step' if move.is_step else 'A drift'} in {ratio.name}",
        start=date_of(move.first),
        end=date_of(move.last),
        ongoing=ongoing,
        size=round(size, 3),
        energy_kwh=round(history.kwh_between(move.first, move.last) * abs(size - 1) / (1 if move.is_step else 2)),
        message=f"{span_words(move.first, move.last, ongoing)} {ratio.name} {what}."
        + (f" The likeliest cause is {meter}." if suspects else ""),
        remedy=f"{remedy} A correction with the action recalibrate mends a meter's hours.",
        suspects=suspects,
        held_against="its own history",
        evidence={
            "days_judged": len(changes.between(ratio.logs, move.first, move.last)),
            "usual_daily_move_pct": round(100 * changes.usual_move(ratio.logs), 1),
            **{
                f"{side.channels[0]}_after_over_before": round(math.exp(_moved(side.logs, move.first, move.settled)), 3)
                for side in (ratio.top, ratio.bottom)
                if side.channels
            },
        },
    )
