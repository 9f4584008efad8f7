"""`ratio-shift` and `drift`: a ratio that should hold steady, such as efficiency, steps or drifts.

One channel alone cannot show that its meter is biased, because load and seasons move it too.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import polars as pl

from dgmon.analysis.anomalies import changes
from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.anomalies.baselines import days_apart
from dgmon.analysis.anomalies.changes import DailySeries, Step, quantile, usual_daily_change
from dgmon.analysis.anomalies.history import DAY, History, away_from_stops, daily, date_of, idle_below, span_words
from dgmon.core.catalogue import OUTPUT, STANDARD, bare_name, equipment_of
from dgmon.core.periods import day_name
from dgmon.core.time_parsing import instant_ms
from dgmon.hourly.accounts import Accounts, Quantity
from dgmon.hourly.method.columns import START
from dgmon.hourly.method.hours import amounts_of
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.plant import ALL_UNITS
from dgmon.hourly.site.sections import Agreement

EFFICIENCY = "electrical_efficiency_pct"
#: A demand may be a sample or a peak rather than a mean, so it is held against the energy only loosely.
_DEMAND_TOLERANCE_PCT = 10
_FEWEST_HOURS_A_DAY = 3
_FUELS: tuple[Quantity, ...] = ("lhv", "hhv", "fuel_cf", "fuel_gal")

_NEAR_DAYS = 14
#: A step is placed to within this.
_STEP_SLACK_DAYS = 3
#: A step is easier to tell than a drift, so it counts from this share of `drift_pct`.
_STEP_SHARE_OF_DRIFT = 0.6
#: The slope against load may be off by this share of its range. At half load, that is a fifth of the efficiency.
_PART_LOAD_SHARE = 0.7
#: How a ratio's logarithm can follow that of the output, by physics: the lowest and the highest slope.
_EFFICIENCY_SLOPES, _HEAT_SLOPES = (0, 0.5), (-1, 0)
#: Across a pause this long, the season has changed too.
_PAUSE_DAYS = 45
#: Units differ by their shade, their wakes and their setpoints, so only a large step between them counts.
_SIBLING_STEP, _SIBLING_SWING = 0.1, 0.5


@dataclass(frozen=True)
class RatioSide:
    channels: list[str]
    logs: DailySeries
    """The logarithm of its mean over each day's hours that count."""
    hours: pl.DataFrame
    """Those hours, with its `value`. Both sides of a ratio have the same."""


@dataclass(frozen=True)
class DailyRatio:
    name: str
    """For a sentence."""
    subject: str
    """For a list: a channel, or what is held against what."""
    channel: str
    top: RatioSide
    bottom: RatioSide
    logs: DailySeries
    """The logarithm of top over bottom, with what load and air temperature explain taken out."""
    least_step: float = 0.03
    seasonal_swing: float = 0
    load: DailySeries | None = None
    """The logarithm of the output, if the ratio depends on it."""
    suspects: list[str] | None = None
    """The side at fault, if the comparison itself shows it."""
    output_error_shown: float = 1
    """The share of an error in the output's meter that `logs` shows. The rest is taken out, as a change of load."""
    output: str = OUTPUT
    """The channel whose energy is at stake."""
    is_of_siblings: bool = False
    only_falls: bool = False
    """Of two units, the one that rises against the other has most likely not moved."""
    load_slopes: tuple[float, float] = (0, 0)
    """The lowest and the highest slope that it can have against `load`."""
    follows: str | None = None
    """What else can move it overnight, by any amount, while both meters are right."""


class RatioChange(NamedTuple):
    ratio: DailyRatio
    is_step: bool
    first: int
    settled: int
    """When the new level was reached."""
    last: int
    size: float
    """The logarithm of after over before."""
    output_error_shown: float | None = None
    """Where it was corrected for load by another slope than the ratio's days were."""


def ratios_of(history: History) -> list[DailyRatio]:
    """List the ratios that a site's channels and its `commissioning` settings give."""
    settings = history.site.commissioning
    stated = [
        ratio
        for group in (*settings.same_quantity, *settings.identical_units)
        for ratio in _meter_ratios(history, group)
    ]
    loose = [
        ratio for group in energy_against_demand(history.plan) for ratio in _meter_ratios(history, group, 0.1, 0.25)
    ]
    summed = [
        ratio for group in meter_against_units(history.plan) for ratio in _meter_ratios(history, group, 0.03, 0.1)
    ]
    engines = [ratio for unit in (None, *history.plan.plant.fuelled) for ratio in _engine_ratios(history, unit)]
    return [*engines, *stated, *loose, *summed, *_sibling_ratios(history)]


def meter_against_units(plan: Plan) -> Iterator[Agreement]:
    """Give each sum that the site meters as a whole, with the sum of its units' own meters."""
    for name in plan.site.channels:
        if (
            (of_units := f"{ALL_UNITS}.{name}") in plan.sums
            and plan.is_own_meter(name)
            and plan.hourly_rule(name) == "sum"
        ):
            # A parasitic load may lie between the two.
            is_apart = name == OUTPUT and any(
                unit.metering != plan.site.metering for unit in plan.site.equipment.values()
            )
            values = [f"{name} / hours", f"{of_units} / hours"]
            yield Agreement(name=f"{name} and its units' sum", values=values, tolerance_pct=15 if is_apart else 5)


def energy_against_demand(plan: Plan) -> Iterator[Agreement]:
    """Give each energy channel with its demand channel, where they come from different points."""
    for meter in ("generator", "purchased", *(f"{name}.generator" for name in plan.plant.generators)):
        energy, demand = f"{meter}_kwh", f"{meter}_kw"
        if energy in plan.declared and demand in plan.declared:
            points = [set(plan.inputs[name].points) for name in (energy, demand)]
            if all(points) and not points[0] & points[1]:
                values = [f"{energy} / hours", demand]
                yield Agreement(name=f"{energy} and {demand}", values=values, tolerance_pct=_DEMAND_TOLERANCE_PCT)


def channels_of(texts: Sequence[str], plan: Plan) -> list[str]:
    """List the channels that formulas name, and those that their points feed."""
    named = [plan.resolve(text) for text in texts]
    return [
        name
        for name in plan.channels
        if any(name in inputs.channels or set(plan.inputs[name].points) & set(inputs.points) for inputs in named)
    ]


def _engine_ratios(history: History, equipment: str | None) -> Iterator[DailyRatio]:
    """Efficiency and heat to power, wherever the fuel or the heat has its meter: at the site, or at a unit."""
    plan, accounts = history.plan, Accounts(history.plan, equipment=equipment)
    if "fuelled_generation" not in (amounts := amounts_of(accounts)):
        return
    air = next(filter(None, map(accounts.meters.channel, ("inlet_air_f", "ambient_f"))), None)
    air_f = daily(history.hours, history.value(air).mean()) if air else {}
    outputs, of_unit = accounts.channels_behind(["fuelled_generation"]), f" of {equipment}" if equipment else ""
    output = outputs[0] if len(outputs) == 1 else OUTPUT

    def sides(compared: Quantity | None) -> tuple[RatioSide, RatioSide] | None:
        channels = accounts.channels_behind([compared]) if compared in amounts else []
        if not compared or not any(name in plan.declared and equipment_of(name) == equipment for name in channels):
            return None
        kwh, amount = (
            pl.when(amounts[quantity].level >= 2).then(amounts[quantity].whole)
            for quantity in ("fuelled_generation", compared)
        )
        hours = history.hours.select(START, DAY, kwh=kwh, amount=amount).drop_nulls()
        hours = hours.filter(away_from_stops(pl.col("kwh") > idle_below(pl.col("kwh"))))
        return _side(outputs, hours, "kwh"), _side(channels, hours, "amount")

    if both := sides(next((quantity for quantity in _FUELS if quantity in amounts), None)):
        made, burned = both
        logs, slope = _corrected(_log_ratio(made, burned), made.logs, *_EFFICIENCY_SLOPES)
        logs, _ = _corrected(logs, air_f, -0.004, 0)
        efficiency = f"{equipment}.{EFFICIENCY}" if equipment else EFFICIENCY
        channel, name = (
            efficiency if efficiency in plan.outputs else burned.channels[0],
            f"electrical efficiency{of_unit}",
        )
        yield DailyRatio(
            name,
            channel,
            channel,
            made,
            burned,
            logs,
            seasonal_swing=0.1,
            load=made.logs,
            output_error_shown=1 - slope,
            output=output,
            load_slopes=_EFFICIENCY_SLOPES,
        )
    if both := sides("recovered_heat"):
        made, heat = both
        logs, slope = _corrected(_log_ratio(heat, made), made.logs, *_HEAT_SLOPES)
        logs, _ = _corrected(logs, air_f, -0.03, 0.01)
        least, swing, follows = 0.04, 0.25, None
        if list(map(bare_name, heat.channels)) == ["useful_heat_mbtu"]:
            # Useful heat alone follows the demand for it, unless the site takes all that there is.
            least, swing = 0.1 if usual_daily_change(logs) <= 0.05 else math.inf, math.inf
            follows = "the demand for heat"
        yield DailyRatio(
            f"the ratio of heat to power{of_unit}",
            f"heat to power{of_unit}",
            heat.channels[0],
            heat,
            made,
            logs,
            least,
            swing,
            load=made.logs,
            output_error_shown=max(1 + slope, 0.5),
            output=output,
            load_slopes=_HEAT_SLOPES,
            follows=follows,
        )


def _sibling_ratios(history: History) -> Iterator[DailyRatio]:
    """Each unit's output while it runs, against the units that the same weather drives, or that are of its build."""
    plant, groups = history.plan.plant, defaultdict[object, list[str]](list)
    for name in (name for name in plant.generators if history.plan.has(f"{name}.{OUTPUT}")):
        unit = plant.units[name]
        build = (unit.manufacturer, unit.model, unit.rated_kw) if name in plant.fuelled else ()
        groups[unit.technology, build].append(f"{name}.{OUTPUT}")
    for channels in (channels for channels in groups.values() if channels[1:]):
        loads = history.hours.select(START, DAY, *(_load_share(history.value(name)).alias(name) for name in channels))
        running, is_pair = pl.concat_list(channels).list.drop_nulls(), len(channels) == 2
        loads = loads.with_columns(middle=pl.when(running.list.len() >= 3).then(running.list.median()))
        for name in channels:
            others = [other for other in channels if other != name] if is_pair else []
            hours = loads.select(START, DAY, own=name, reference=others[0] if is_pair else "middle").drop_nulls()
            top, bottom = _side([name], hours, "own"), _side(others, hours, "reference")
            subject = f"{equipment_of(name)} against {equipment_of(others[0]) if is_pair else 'its siblings'}"
            yield DailyRatio(
                f"the output of {subject}",
                subject,
                name,
                top,
                bottom,
                _log_ratio(top, bottom),
                _SIBLING_STEP,
                _SIBLING_SWING,
                suspects=[name, *others],
                output=name,
                is_of_siblings=True,
                only_falls=is_pair,
                follows="the units' setpoints" if equipment_of(name) in plant.fuelled else None,
            )


def _load_share(kwh: pl.Expr) -> pl.Expr:
    """Of the unit's usual top, in the hours in which it runs throughout."""
    return pl.when(away_from_stops(kwh > idle_below(kwh))).then(kwh / kwh.filter(kwh > 0).quantile(0.95))


def _meter_ratios(
    history: History, group: Agreement, least_step: float = 0.03, swing: float = 0
) -> Iterator[DailyRatio]:
    plan, names = history.plan, [str(number) for number in range(len(group.values))]
    sizes = {name: history.formula(text).abs() for name, text in zip(names, group.values, strict=True)}
    hours = history.hours.with_columns(**sizes).drop_nulls(names)
    hours = hours.filter(away_from_stops(pl.min_horizontal(names) > idle_below(pl.max_horizontal(names))))
    # Of two, either may be the one at fault. Of more, each is held against the middle one.
    is_pair = len(names) == 2
    hours = hours.with_columns(reference=pl.col("1") if is_pair else pl.concat_list(names).list.median())
    reference_name = group.values[1] if is_pair else group.name
    bottom = _side(channels_of(group.values[1:], plan) if is_pair else [], hours, "reference")
    for name, text in zip(names[:1] if is_pair else names, group.values, strict=False):
        top, subject = _side(channels_of([text], plan), hours, name), f"{text} against {reference_name}"
        channel, suspects = next(iter((*top.channels, *bottom.channels)), text), None if is_pair else top.channels
        yield DailyRatio(
            subject, subject, channel, top, bottom, _log_ratio(top, bottom), least_step, swing, None, suspects
        )


def _side(channels: list[str], hours: pl.DataFrame, column: str) -> RatioSide:
    logs = daily(hours, pl.when(pl.len() >= _FEWEST_HOURS_A_DAY).then(pl.col(column).mean().log()))
    return RatioSide(channels, logs, hours.select(START, DAY, value=column))


def _log_ratio(top: RatioSide, bottom: RatioSide) -> DailySeries:
    return {day: value - bottom.logs[day] for day, value in top.logs.items() if day in bottom.logs}


def _corrected(logs: DailySeries, cause: DailySeries, lowest: float, highest: float) -> tuple[DailySeries, float]:
    """Takes out what a cause explains, and gives the slope, which is within what physics allows.

    The slope comes from the changes from one day to the next, which neither a step nor a drift disturbs.
    """
    known = [day for day in logs if day in cause]
    moves = [(cause[later] - cause[day], logs[later] - logs[day]) for day, later in pairwise(known)]
    if len(known) < 0.8 * len(logs) or len(moves) < 20:
        return logs, 0
    large = quantile((abs(move) for move, _ in moves), 0.6)
    slope = median([effect / move for move, effect in moves if move and abs(move) >= large] or [0])
    slope, usual = min(max(slope, lowest), highest), median(cause[day] for day in known)
    return {day: logs[day] - slope * (cause[day] - usual) for day in known}, slope


def ratio_faults(history: History, ratios: Sequence[DailyRatio]) -> list[tuple[RatioChange, Anomaly]]:
    """Find each ratio's steps and drifts. Each lasts until a step undoes it."""
    drift_pct = history.site.commissioning.drift_pct
    return as_anomalies([move for ratio in ratios for move in _changes_of(ratio, drift_pct)], history)


def as_anomalies(moves: Sequence[RatioChange], history: History) -> list[tuple[RatioChange, Anomaly]]:
    """Describe each change, with the meter that all of them together point to."""
    moves = [move for move in moves if move.size < 0 or not move.ratio.only_falls]
    return [(move, _anomaly(move, _suspects(move, moves), history)) for move in moves]


def _changes_of(ratio: DailyRatio, drift_pct: float) -> list[RatioChange]:
    """List a ratio's steps and drifts, without the steps that bring it back."""
    steps = changes.steps(ratio.logs, max(ratio.least_step, _STEP_SHARE_OF_DRIFT * drift_pct / 100))
    ended: list[RatioChange] = []
    standing: list[RatioChange] = []
    for stretch, step in zip(changes.stretches(ratio.logs, steps), [None, *steps], strict=True):
        if step and not _is_explained(step, steps, ratio):
            undone = [place for place in range(len(standing)) if _undoes(step, standing[place:])]
            if undone:
                last = max(day for day in ratio.logs if day < step.day)
                ended += [move._replace(last=last) for move in standing[undone[0] :]]
                del standing[undone[0] :]
            else:
                standing.append(RatioChange(ratio, True, step.day, step.day, max(ratio.logs), step.size))
        ramp = changes.find_drift(stretch, math.log1p(drift_pct / 100), ratio.seasonal_swing)
        if ramp and abs(ramp.size) >= math.log1p(drift_pct / 100) + _part_load_allowance(ratio, ramp.first, ramp.last):
            standing.append(RatioChange(ratio, False, ramp.first, ramp.last, max(ratio.logs), ramp.size))
    return ended + standing


def _undoes(step: Step, moves: Sequence[RatioChange]) -> bool:
    return abs(step.size + sum(move.size for move in moves)) < abs(step.size) / 2


def _is_explained(step: Step, steps: Sequence[Step], ratio: DailyRatio) -> bool:
    """By a change of load, or by the season."""
    if abs(step.size) < ratio.least_step + _part_load_allowance(ratio, step.day, step.day):
        return True
    pause = step.day - max(day for day in ratio.logs if day < step.day)
    recurs = any(
        abs(other_step.day - step.day) > 300
        and days_apart(other_step.day, step.day) <= 30
        and other_step.size * step.size > 0
        for other_step in steps
    )
    return abs(step.size) < ratio.seasonal_swing and (pause > _PAUSE_DAYS or (recurs and ratio.seasonal_swing > 0.1))


def _part_load_allowance(ratio: DailyRatio, first: int, settled: int) -> float:
    """The ratio is corrected for such changes of load as come from day to day, but larger ones are unknown ground."""
    if not ratio.load:
        return 0
    moved = abs(_change_in_median(ratio.load, first, settled))
    by_load = _PART_LOAD_SHARE * (ratio.load_slopes[1] - ratio.load_slopes[0]) * moved
    return by_load if moved > 0.1 + 2 * changes.usual_daily_change(ratio.load) else 0


def _change_in_median(logs: DailySeries, first: int, settled: int) -> float:
    before = [value for day, value in logs.items() if day < first][-_NEAR_DAYS:] or [logs[min(logs)]]
    after = [value for day, value in logs.items() if day >= settled][:_NEAR_DAYS] or [logs[max(logs)]]
    return median(after) - median(before)


def _suspects(move: RatioChange, moves: Sequence[RatioChange]) -> list[str]:
    """Order a ratio's channels: first one that another moving ratio shares, and else the side that moved itself."""
    ratio = move.ratio
    if ratio.suspects is not None:
        return ratio.suspects
    top, bottom = (abs(_change_in_median(side.logs, move.first, move.settled)) for side in (ratio.top, ratio.bottom))
    is_top_first = top > bottom
    if ratio.load and min(top, bottom) > abs(move.size) / 3:
        # The load has hidden which moved, and meters of fuel and heat fail far more often than those of power.
        is_top_first = ratio.load is ratio.bottom.logs
    sides = (ratio.top, ratio.bottom) if is_top_first else (ratio.bottom, ratio.top)
    shared = {
        channel
        for other_move in moves
        if other_move.ratio is not ratio and abs(other_move.first - move.first) <= (5 if move.is_step else 90)
        for channel in (*other_move.ratio.top.channels, *other_move.ratio.bottom.channels)
    }
    return sorted(dict.fromkeys(name for side in sides for name in side.channels), key=lambda name: name not in shared)


def _meter_of(channel: str) -> str:
    standard, unit = STANDARD.get(bare_name(channel)), equipment_of(channel)
    if not (standard and standard.meter) or unit == ALL_UNITS:
        return "one of the units' meters" if unit == ALL_UNITS else f"the meter behind {channel}"
    return f"{standard.meter} at {unit}" if unit else standard.meter


def _recorded_changes(move: RatioChange, plan: Plan) -> Iterator[str]:
    """What the site file changes at a step, of all that bears on the ratio. It names no value, which may be a rate."""
    ratio, channels = move.ratio, {*move.ratio.top.channels, *move.ratio.bottom.channels}
    channels |= {term for name in channels for term in plan.sums.get(name, ())}
    inputs = [plan.inputs[name] for name in channels if name in plan.inputs]
    read = channels.union(*((*own.points, *own.channels, *own.constants) for own in inputs))
    dated = [
        (change.since, f"the site file changes {name}")
        for change in plan.site.changes
        for name in (*change.constants, *change.points, *change.channels)
        if name in read
    ]
    if ratio.load_slopes == _EFFICIENCY_SLOPES:
        of_fuel = (change for change in plan.site.changes if change.fuel.model_dump(exclude_none=True))
        dated += [(change.since, "the site file changes the fuel's heating value") for change in of_fuel]
    for name, unit in plan.site.equipment.items():
        if equipment_of(ratio.output) in (None, name):
            times = (unit.until, "is retired"), (unit.since, "goes into service")
            dated += [(time, f"the unit {name} {what}") for time, what in times if time]
    before = max((day for day in ratio.logs if day < move.first), default=move.first)
    for time, what in dated:
        day = plan.zone.day(instant_ms(time, plan.zone))
        if date_of(before - _STEP_SLACK_DAYS) < day <= date_of(move.first + _STEP_SLACK_DAYS):
            yield f"{what} on {day_name(day)}"


def _anomaly(move: RatioChange, suspects: list[str], history: History) -> Anomaly:
    ratio = move.ratio
    shown = move.output_error_shown or ratio.output_error_shown
    size = math.exp(move.size / (shown if suspects[:1] == [ratio.output] else 1))
    ongoing, amount = move.last >= max(ratio.logs), f"{100 * abs(size - 1):.1f} %"
    if move.is_step:
        what = (
            f"{'has been' if ongoing else 'was'} {amount} {'higher' if size > 1 else 'lower'} than before, after a step"
        )
    else:
        what = f"{'has ' if ongoing else ''}crept {'up' if size > 1 else 'down'} by {amount}"
    meter = _meter_of(suspects[0]) if suspects else "the meters"
    remedy = f"Check {meter}: its calibration, its scale, and any work done on it then."
    cause = f" The likeliest cause is {meter}." if suspects else ""
    if move.is_step and (recorded := list(dict.fromkeys(_recorded_changes(move, history.plan)))):
        cause = f" It coincides with a recorded change: {'; '.join(recorded[:3])}."
        remedy = (
            f"Check the change's values and its date, and dismiss this if it explains the step. If not, c{remedy[1:]}"
        )
    if ratio.is_of_siblings:
        remedy += " If it is right, look at the unit and its setpoint."
    elif ratio.load:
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
        energy_kwh=round(
            history.of_channel(ratio.output).kwh_between(move.first, move.last)
            * abs(size - 1)
            / (1 if move.is_step else 2)
        ),
        message=f"{span_words(move.first, move.last, ongoing)} {ratio.name} {what}.{cause}",
        remedy=f"{remedy} A correction with the action recalibrate mends a meter's hours.",
        suspects=suspects,
        held_against="its siblings" if ratio.is_of_siblings else "its own history",
        evidence={
            "days_judged": len(changes.between(ratio.logs, move.first, move.last)),
            "usual_daily_move_pct": round(100 * changes.usual_daily_change(ratio.logs), 1),
            **{
                f"{side.channels[0]}_after_over_before": round(
                    math.exp(_change_in_median(side.logs, move.first, move.settled)), 3
                )
                for side in (ratio.top, ratio.bottom)
                if side.channels
            },
        },
    )
