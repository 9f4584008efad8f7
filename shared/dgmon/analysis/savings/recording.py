"""Records each day's flows from a result, since only its intervals show the demand."""

from collections.abc import Iterator

import polars as pl

from dgmon.analysis.savings.flows import BOUGHT, COOLING, HEAT, DayFlows, load_meter
from dgmon.analysis.totals.recording import flagged_hours
from dgmon.core.catalogue import LOAD, OUTPUT, bare_name
from dgmon.core.periods import periods
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.accounts import Accounts, Amount, Quantity, is_implausible, sides_mbtu
from dgmon.hourly.method import columns
from dgmon.hourly.method.calculation import Result
from dgmon.hourly.method.columns import DECIMALS, START
from dgmon.hourly.method.hours import EXPRESSIONS, amount_of, amounts_of, hour_of, powers, shared_minutes
from dgmon.hourly.method.night import is_dark
from dgmon.hourly.site.plan import Plan


def flows_of(result: Result) -> Iterator[DayFlows]:
    """Of each day with a good interval. The result is of whole days. A site without prices has none."""
    plan, meter, span = result.plan, load_meter(result.plan), result.span
    if not (span.hours and plan.demand_minutes and (supply := plan.meters().supply_channels)):
        return
    channels = [*supply, *([meter] if meter else [])]
    own_minutes = shared_minutes(channels, plan)
    minutes = own_minutes if plan.demand_minutes % own_minutes else plan.demand_minutes
    starts = pl.int_range(span.start_ms, span.end_ms, minutes * MINUTE_MS, eager=True).alias(START).to_frame()
    intervals = starts.join(_powers_kw(result, channels, minutes), on=START, how="left", maintain_order="left")
    hours, per_hour = result.hours.frame.select(**_hourly(plan)), 60 // minutes
    for day in periods(plan.zone.day(span.start_ms), plan.zone.day(span.end_ms - 1), "day"):
        own = day.span(plan.zone)
        first, count = (own.start_ms - span.start_ms) // HOUR_MS, round(own.hours)
        _, grid_kw, plant_kw = intervals.slice(first * per_hour, count * per_hour).get_columns()
        if grid_kw.count():
            hourly = hours.slice(first, count).to_dict(as_series=False)
            yield DayFlows(own.start_ms, minutes, grid_kw.to_list(), plant_kw.to_list(), hourly)


def _powers_kw(result: Result, channels: list[str], minutes: int) -> pl.DataFrame:
    """The start, and the grid's and the plant's power, of the intervals in which all the channels are good."""
    plan, meter = result.plan, load_meter(result.plan)
    frame, kw = powers(channels, result.grids, plan, minutes)
    good: dict[str, pl.Expr] = {name: pl.when(pl.col(columns.level(name)) == 3).then(kw[name]) for name in channels}
    for name in (name for name in channels if _is_array(name, plan)):  # many inverters log nothing while they sleep
        good[name] = good[name].fill_null(pl.when(is_dark(frame[START], minutes, plan)).then(0.0))
    read = {name: Amount(power_kw, power_kw, 1, 3) for name, power_kw in good.items()}
    plant_kw = Accounts(plan).derive(read, EXPRESSIONS)["supply"].measured
    grid_kw = good[BOUGHT] if meter == BOUGHT else (good[meter] if meter else 0) - plant_kw
    burning_idle = result.hours.frame.filter(pl.any_horizontal(False, *map(_burns_for_nothing, _burners(plan))))
    flagged = pl.concat([burning_idle[START], *(flagged_hours(name, result) for name in (*channels, LOAD))])
    return (
        frame.filter(~hour_of(plan).is_in(flagged.implode()))
        .select(START, grid_kw=grid_kw.round(DECIMALS), plant_kw=plant_kw.round(DECIMALS))
        .drop_nulls()
    )


def _is_array(channel: str, plan: Plan) -> bool:
    meters = plan.meters()
    is_pv = bare_name(channel) == OUTPUT and meters.technologies == {"solar-pv"} and not meters.carries_battery
    return is_pv and plan.site.about.place is not None


def _hourly(plan: Plan) -> dict[str, pl.Expr]:
    """The amounts of whole hours, where they are good. A stuck gas meter reads a good zero, which would be a saving."""
    accounts, burners = Accounts(plan), _burners(plan)
    amounts, found = amounts_of(accounts), {name: amount_of(name, plan) for name in accounts.meters.fuel_channels}
    too_little_fuel = pl.any_horizontal(False, *(_cannot_be(own, ()) for own in burners))
    doubted = dict.fromkeys(found, too_little_fuel)
    if heat := amounts.get("useful_heat"):
        to_chiller = amounts.get("chiller_heat")
        found[HEAT] = EXPRESSIONS.plus(heat, to_chiller, -1) if to_chiller else heat
        with_heat = (_cannot_be(own, ("useful_heat",)) for own in burners if "useful_heat" in own.known)
        doubted[HEAT] = pl.any_horizontal(False, *with_heat) & ~too_little_fuel
    if cooling := amounts.get("cooling"):
        found[COOLING] = cooling
    return {
        name: pl.when((amount.level == 3) & ~doubted.get(name, pl.lit(False))).then(amount.whole.round(DECIMALS))
        for name, amount in found.items()
    }


def _burners(plan: Plan) -> list[Accounts]:
    """Of the site and of each unit, where both the output and the fuel's energy are known."""
    every = (Accounts(plan, equipment=name) for name in (None, *plan.plant.fuelled))
    return [own for own in every if "fuelled_generation" in own.known and own.known & {"lhv", "hhv"}]


def _sides_mbtu(accounts: Accounts, heats: tuple[Quantity, ...]) -> tuple[pl.Expr, pl.Expr]:
    """What was made and what was burned, in the hours in which all of it is good."""
    amounts = amounts_of(accounts)
    inputs = [amounts["fuelled_generation"], amounts.get("lhv") or amounts["hhv"], *(amounts[heat] for heat in heats)]
    is_good, (made, fuel) = pl.all_horizontal(amount.level == 3 for amount in inputs), sides_mbtu(amounts, heats)
    return pl.when(is_good).then(made), pl.when(is_good).then(fuel)


def _cannot_be(accounts: Accounts, heats: tuple[Quantity, ...]) -> pl.Expr:
    """As in `EnergyBalance.judged`: the hour's efficiency is implausible, and so is its day's."""
    sides, day = _sides_mbtu(accounts, heats), (pl.col(START) + accounts.plan.zone.usual_offset_ms) // DAY_MS
    made_in_day, fuel_in_day = (side.sum().over(day) for side in sides)
    both: pl.Expr = is_implausible(*sides, heats) & is_implausible(made_in_day, fuel_in_day, heats)
    return both.fill_null(False)


def _burns_for_nothing(accounts: Accounts) -> pl.Expr:
    """No output from more fuel than the rated output itself would be is no idling, but a stuck energy meter."""
    plant, (made_mbtu, fuel_mbtu) = accounts.plan.plant, _sides_mbtu(accounts, ())
    rated_kw = plant.size(accounts.meters.among(plant.fuelled)) or accounts.meters.rated_kw
    return ((made_mbtu == 0) & (fuel_mbtu > rated_kw * MBTU_PER_KWH)).fill_null(False) if rated_kw else pl.lit(False)
