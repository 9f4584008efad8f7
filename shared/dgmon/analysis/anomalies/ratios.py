"""Ratios that should hold steady, by the day. A channel alone cannot show a bias: load and seasons move it too."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import polars as pl

from dgmon.analysis.anomalies.changes import Daily, quantile, usual_move
from dgmon.analysis.anomalies.history import OUTPUT, History, daily, idle_below, throughout
from dgmon.hourly.accounts import Accounts, Quantity
from dgmon.hourly.method.hours import amounts_of
from dgmon.hourly.site.plan import Plan
from dgmon.hourly.site.sections import Agreement

EFFICIENCY = "electrical_efficiency_pct"
#: A demand may be a sample or a peak rather than a mean, so it is held against the energy only loosely.
_DEMAND_TOLERANCE_PCT = 10
_HOURS_A_DAY = 3
_FUELS: tuple[Quantity, ...] = ("lhv", "hhv", "fuel_cf", "fuel_gal")


@dataclass(frozen=True)
class Side:
    channels: list[str]
    logs: Daily
    """The logarithm of its mean over each day's hours that count."""


@dataclass(frozen=True)
class Ratio:
    name: str
    """For a sentence."""
    subject: str
    """For a list: a channel, or what is held against what."""
    channel: str
    top: Side
    bottom: Side
    logs: Daily
    """The logarithm of top over bottom, with what load and air temperature explain taken out."""
    least_step: float = 0.03
    seasonal_swing: float = 0
    load: Daily | None = None
    """The logarithm of the output, if the ratio depends on it."""
    suspects: list[str] | None = None
    """The side at fault, if the comparison itself shows it."""
    output_error_shown: float = 1
    """The share of an error in the output's meter that `logs` shows. The rest is taken out, as a change of load."""


def ratios_of(history: History) -> list[Ratio]:
    """List the ratios that a site's channels and its `commissioning` settings give."""
    settings = history.site.commissioning
    stated = [
        ratio for group in (*settings.same_quantity, *settings.identical_units) for ratio in _meters(history, group)
    ]
    demands = [ratio for group in energy_against_demand(history.plan) for ratio in _meters(history, group, 0.1, 0.25)]
    return [*_of_engine(history), *stated, *demands]


def energy_against_demand(plan: Plan) -> Iterator[Agreement]:
    """Give each energy channel with its demand channel, where they come from different points."""
    for meter in ("generator", "purchased"):
        energy, demand = f"{meter}_kwh", f"{meter}_kw"
        if energy in plan.inputs and demand in plan.inputs:
            own = [set(plan.inputs[name].points) for name in (energy, demand)]
            if all(own) and not own[0] & own[1]:
                values = [f"{energy} / hours", demand]
                yield Agreement(name=f"{energy} and {demand}", values=values, tolerance_pct=_DEMAND_TOLERANCE_PCT)


def channels_of(texts: Sequence[str], plan: Plan) -> list[str]:
    """List the channels that formulas name, and those that their points feed."""
    named = [plan.resolve(text) for text in texts]
    return [
        name
        for name, own in plan.inputs.items()
        if any(name in inputs.channels or set(own.points) & set(inputs.points) for inputs in named)
    ]


def _of_engine(history: History) -> Iterator[Ratio]:
    plan, accounts = history.plan, Accounts(history.plan)
    if "generation" not in (amounts := amounts_of(plan)):
        return
    air = next((name for name in ("inlet_air_f", "ambient_f") if plan.has(name)), None)
    air_f = daily(history.hours, history.value(air).mean()) if air else {}

    def sides(other: Quantity) -> tuple[Side, Side]:
        kwh, amount = (pl.when(amounts[one].level >= 2).then(amounts[one].whole) for one in ("generation", other))
        hours = history.hours.with_columns(kwh=kwh, amount=amount).drop_nulls(["kwh", "amount"])
        hours = hours.filter(throughout(pl.col("kwh") > idle_below(pl.col("kwh"))))
        return _side([OUTPUT], hours, "kwh"), _side(accounts.channels_behind([other]), hours, "amount")

    if fuel := next((one for one in _FUELS if one in amounts), None):
        made, burned = sides(fuel)
        logs, slope = _corrected(_over(made, burned), made.logs, 0, 0.5)
        logs, _ = _corrected(logs, air_f, -0.004, 0)
        channel = EFFICIENCY if EFFICIENCY in plan.outputs else burned.channels[0]
        yield Ratio(
            "electrical efficiency", channel, channel, made, burned, logs, 0.03, 0.1, made.logs, None, 1 - slope
        )
    if "recovered_heat" in amounts:
        made, heat = sides("recovered_heat")
        logs, slope = _corrected(_over(heat, made), made.logs, -1, 0)
        logs, _ = _corrected(logs, air_f, -0.03, 0.01)
        least, swing = 0.04, 0.25
        if heat.channels == ["useful_heat_mbtu"]:
            # Useful heat alone follows the demand for it, unless the site takes all that there is.
            least, swing = 0.1 if usual_move(logs) <= 0.05 else math.inf, math.inf
        name, shown = "the ratio of heat to power", max(1 + slope, 0.5)
        yield Ratio(name, "heat to power", heat.channels[0], heat, made, logs, least, swing, made.logs, None, shown)


def _meters(history: History, group: Agreement, least_step: float = 0.03, swing: float = 0) -> Iterator[Ratio]:
    plan, names = history.plan, [str(number) for number in range(len(group.values))]
    sizes = {name: history.formula(text).abs() for name, text in zip(names, group.values, strict=True)}
    hours = history.hours.with_columns(**sizes).drop_nulls(names)
    hours = hours.filter(throughout(pl.min_horizontal(names) > idle_below(pl.max_horizontal(names))))
    # Of two, either may be the one at fault. Of more, each is held against the middle one.
    is_pair = len(names) == 2
    hours = hours.with_columns(yardstick=pl.col("1") if is_pair else pl.concat_list(names).list.median())
    other = group.values[1] if is_pair else group.name
    bottom = _side(channels_of(group.values[1:], plan) if is_pair else [], hours, "yardstick")
    for name, text in zip(names[:1] if is_pair else names, group.values, strict=False):
        top, subject = _side(channels_of([text], plan), hours, name), f"{text} against {other}"
        channel, suspects = next(iter((*top.channels, *bottom.channels)), text), None if is_pair else top.channels
        yield Ratio(subject, subject, channel, top, bottom, _over(top, bottom), least_step, swing, None, suspects)


def _side(channels: list[str], hours: pl.DataFrame, column: str) -> Side:
    return Side(channels, daily(hours, pl.when(pl.len() >= _HOURS_A_DAY).then(pl.col(column).mean().log())))


def _over(top: Side, bottom: Side) -> Daily:
    return {day: value - bottom.logs[day] for day, value in top.logs.items() if day in bottom.logs}


def _corrected(logs: Daily, cause: Daily, lowest: float, highest: float) -> tuple[Daily, float]:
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
