"""A period's figures, from its tally and the operations log. Equations are numbered as in the protocol."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence

from dgmon.analysis.energy_balance import CoincidentHours, EnergyBalance
from dgmon.analysis.performance.factors import factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import LogEntry, log_figures
from dgmon.analysis.performance.tally import TallyKeys, tally
from dgmon.core.catalogue import FIGURES, OUTPUT
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.core.units import MBTU_PER_KWH, MBTU_PER_TON_H
from dgmon.hourly.accounts import METERS, Accounts, Quantity
from dgmon.hourly.site.plan import Plan

_BASES: CoincidentHours = ("lhv", "hhv")
_TOTALS: dict[str, Quantity] = {
    "net_energy_kwh": "net",
    "gross_energy_kwh": "gross",
    "parasitic_kwh": "parasitic_load",
    "run_hours": "runtime",
    "fuel_cf": "fuel_cf",
    "fuel_gal": "fuel_gal",
    "fuel_lhv_mbtu": "lhv",
    "fuel_hhv_mbtu": "hhv",
    "heat_recovered_mbtu": "recovered_heat",
    "heat_dumped_mbtu": "dumped_heat",
    "heat_used_mbtu": "useful_heat",
    "chiller_heat_mbtu": "chiller_heat",
    "cooling_ton_h": "cooling",
    "site_load_kwh": "site_load",
    "battery_charged_kwh": "charge",
    "battery_discharged_kwh": "discharge",
}
_OVER_RATING: CoincidentHours = ("generation", "in_service")
_IN_THE_SUN: CoincidentHours = ("solar_generation", "insolation")


class _UndefinedError(ArithmeticError):
    """The sums exist, but the equation has no meaning for them."""


def performance_tally(*balances: EnergyBalance) -> dict[str, float]:
    """All the sums that the figures of a site, or of its units, need."""
    singles: list[Quantity] = [*_TOTALS.values(), "generation", "solar_generation", "cycled"]
    matches = [*((quantity,) for quantity in singles), *(match for match, _ in _RATIOS.values()), _IN_THE_SUN]
    sums: dict[str, float] = {}
    for balance in balances:
        accounts = balance.accounts
        over_rating = [] if accounts.has_fixed_rating else [_OVER_RATING]
        sums |= tally(balance, [*matches, *over_rating, _savings_match(accounts)])
    return sums


def figures(
    sums: Mapping[str, float],
    log: Sequence[LogEntry],
    span: Span,
    plan: Plan,
    now_ms: int | None = None,
    open_start: bool = False,
    equipment: str | None = None,
) -> dict[str, Figure]:
    """`sums` is the tally of the hours that start in `span`, and `log` the site's whole log.

    With `open_start` nobody chose the span's start, so the log's figures begin where the log does. A unit's figures
    are over its time in service.
    """
    if equipment and span.hours and not span.within(plan.plant.service[equipment]):
        return {name: _null(name, f"{equipment} was not in service in this period") for name in FIGURES}
    span = (span.within(plan.plant.service[equipment]) or span) if equipment else span
    period = _Figuring(sums, span, Accounts(plan, equipment=equipment))
    return {
        **{name: period.figure(name, (quantity,), float) for name, quantity in _TOTALS.items()},
        **_rates(period),
        **{name: period.figure(name, match, equation) for name, (match, equation) in _RATIOS.items()},
        **_effective_efficiencies(period),
        **_savings(period),
        **_solar(period),
        "battery_cycles": _battery_cycles(period),
        **_spoiled_by_battery(period),
        **log_figures(log, span, plan, now_ms, open_start, has_data=bool(sums), equipment=equipment),
    }


def _null(name: str, why: str, coverage: float = 0) -> Figure:
    return Figure.null(FIGURES[name].unit, why, coverage)


class _Figuring:
    def __init__(self, sums: Mapping[str, float], span: Span, accounts: Accounts) -> None:
        self.plan, self.accounts, self.meters = accounts.plan, accounts, accounts.meters
        self._sums, self._keys = sums, TallyKeys(accounts)
        first_ms = self.plan.zone.hour_start_ms(span.start_ms + HOUR_MS - 1)
        self._hours = len(range(first_ms, span.end_ms, HOUR_MS))

    def figure(self, name: str, match: CoincidentHours, equation: Callable[..., float]) -> Figure:
        if lacking := [quantity for quantity in match if quantity not in self.accounts.known]:
            return _null(name, self.accounts.why_not(lacking[0]))
        if (hours := self._hours_behind(match)) <= 0 or not self._hours:
            return _null(name, self._why_left_out(match) or "no hour has all its inputs at level 3")
        coverage = min(hours / self._hours, 1)
        try:
            return Figure.of(equation(*self._values(match)), FIGURES[name].unit, coverage)
        except _UndefinedError as error:
            # The plant ran, but only its idle hours count.
            is_idle = match[-1] in _BASES and self._values(match)[-1] <= 0 < self._values(("generation",))[0]
            why = self._why_left_out(match, " with output") if is_idle else None
            return _null(name, why or str(error), coverage)

    def mean(self, name: str, quantity: Quantity, per: float = 1) -> Figure:
        return self.figure(name, (quantity,), lambda total: total / self._hours_behind((quantity,)) / per)

    def _values(self, match: CoincidentHours) -> list[float]:
        return [self._sums.get(key, 0.0) for key in self._keys.of_values(match)]

    def _hours_behind(self, match: CoincidentHours) -> float:
        return self._sums.get(self._keys.of(match, "h"), 0.0)

    def _why_left_out(self, match: CoincidentHours, which: str = "") -> str | None:
        """Names the meter to look at: the fuel's where the efficiency cannot be, or else the one that counts least."""
        if count := round(self._sums.get(self._keys.of(match, "implausible"), 0)):
            fuel = " and ".join(self.meters.fuel_channels)
            return f"the efficiency is implausible in {counted(count, 'hour')}. Check {fuel}, and the heating value"
        behind = self.accounts.channels_behind(match)
        hours = {
            name: self._hours_behind((quantity,))
            for quantity, standard in _SINGLE_METERS.items()
            if (name := self.meters.channel(standard)) and name in behind
        }
        weakest = [name for name in hours if hours[name] == min(hours.values())]
        return f"no hour{which} has {' and '.join(weakest)} at level 3" if len(weakest) < len(hours) else None


#: The channels whose good hours a tally counts one by one.
_SINGLE_METERS: dict[Quantity, str] = {
    "generation": OUTPUT,
    "parasitic_load": "parasitic_kwh",
    "lhv": "generator_fuel_mbtu",
    "hhv": "generator_fuel_hhv_mbtu",
    **{quantity: name for quantity, name in METERS.items() if quantity in _TOTALS.values() and quantity != "runtime"},
}


def _ratio(part: float, whole: float, why: str) -> float:
    if whole <= 0:
        raise _UndefinedError(why)
    return part / whole


def _pct(part: float, whole: float, why: str = "no fuel was burned in the hours that count") -> float:
    return _ratio(100 * part, whole, why)


def _rates(period: _Figuring) -> dict[str, Figure]:
    return {
        "mean_output_kw": period.mean("mean_output_kw", "generation"),
        "mean_parasitic_kw": period.mean("mean_parasitic_kw", "parasitic_load"),  # equation 3
        "capacity_factor": _capacity_factor(period),
    }


def _capacity_factor(period: _Figuring) -> Figure:
    name, why = "capacity_factor", "no generator was in service in the hours that count"
    if not (rated_kw := period.meters.rated_kw):
        where = "for each unit" if period.plan.plant.units else "in about or for each prime mover"
        is_metered = "generation" in period.accounts.known or not period.accounts.equipment
        return _null(
            name, f"the site file gives no rated_kw, {where}" if is_metered else period.accounts.why_not("net")
        )
    if period.accounts.has_fixed_rating:
        return period.mean(name, "generation", per=rated_kw)
    return period.figure(name, _OVER_RATING, lambda kwh, hours: _ratio(kwh, rated_kw * hours, why))


def _electrical(energy_kwh: float, fuel_mbtu: float) -> float:
    """Equations 1 and 2, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu)


def _chp(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
    """Equations 7 to 9, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH + heat_mbtu, fuel_mbtu)


def _round_trip(discharged_kwh: float, charged_kwh: float) -> float:
    """Energy out over energy in, in percent."""
    if discharged_kwh > charged_kwh:
        raise _UndefinedError(
            "the battery gave more than it took. Its meter's sign may be reversed, or the period too short"
        )
    return _pct(discharged_kwh, charged_kwh, "the battery was not charged in the hours that count")


def _chiller_cop(cooling_ton_h: float, heat_mbtu: float) -> float:
    """The coefficient of performance: cooling over the heat that drove it."""
    return _ratio(cooling_ton_h * MBTU_PER_TON_H, heat_mbtu, "no heat went to the chiller in the hours that count")


def _ratios() -> Iterator[tuple[str, tuple[CoincidentHours, Callable[..., float]]]]:
    yield (
        "heat_used_pct",
        (("useful_heat", "dumped_heat"), lambda used, dumped: _pct(used, used + dumped, "no heat was recovered")),
    )
    yield "load_met_pct", (("load_served", "site_load"), lambda met, load: _pct(met, load, "the site had no load"))
    yield "round_trip_efficiency_pct", (("discharge", "charge"), _round_trip)
    yield "chiller_cop", (("cooling", "chiller_heat"), _chiller_cop)
    for basis in _BASES:
        yield f"net_electrical_efficiency_{basis}_pct", (("fuelled_net", basis), _electrical)
        yield f"gross_electrical_efficiency_{basis}_pct", (("fuelled_gross", basis), _electrical)
        yield f"net_chp_efficiency_{basis}_pct", (("fuelled_net", "useful_heat", basis), _chp)
        yield f"gross_chp_efficiency_{basis}_pct", (("fuelled_gross", "recovered_heat", basis), _chp)


#: A line here is all that a new ratio needs: the tallies keep the sums for its quantities.
_RATIOS = dict(_ratios())


def _effective_efficiencies(period: _Figuring) -> dict[str, Figure]:
    boiler_efficiency = period.plan.site.displaced.boiler_efficiency

    def effective(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
        if fuel_mbtu <= 0:
            return _electrical(energy_kwh, fuel_mbtu)
        why = "a boiler would have burned all of the plant's fuel, or more, for the heat alone"
        return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu - heat_mbtu / boiler_efficiency, why)

    names = ("effective_electrical_efficiency_pct", "effective_electrical_efficiency_hhv_pct")
    return {
        name: period.figure(name, ("fuelled_net", "useful_heat", basis), effective)
        for name, basis in zip(names, _BASES, strict=True)
    }


def _savings_match(accounts: Accounts) -> CoincidentHours:
    """What the savings add up. A fuel that weighs nothing, as biogas does in CO2, needs no higher heating value."""
    if accounts.meters.burns_nothing:
        return ("supply",)
    heats: CoincidentHours = ("useful_heat", "chiller_heat", "cooling")
    fuel: Quantity = "hhv" if "hhv" in accounts.known else "lhv"
    return ("supply", *(quantity for quantity in heats if quantity in accounts.known), fuel)


def _savings(period: _Figuring) -> dict[str, Figure]:
    """Against the grid, a boiler and an electric chiller, on the higher heating value.

    Heat that is not metered earns no credit. A battery's losses count against the site.
    """
    factors, match = factors_of(period.plan.site), _savings_match(period.accounts)

    def saved(name: str, per_mwh: float, boiler_per_mmbtu: float, fuel_per_mmbtu: float | None) -> Figure:
        if why := _why_no_savings(period.accounts, match, fuel_per_mmbtu):
            return _null(name, why)
        boiler = boiler_per_mmbtu / factors.boiler_efficiency
        weights = {
            "supply": per_mwh,
            "cooling": per_mwh * factors.chiller_kw_per_ton,
            "useful_heat": boiler,
            "chiller_heat": -boiler if "useful_heat" in match else 0,
            **dict.fromkeys(_BASES, -(fuel_per_mmbtu or 0)),
        }
        return period.figure(
            name, match, lambda *sums: sum(weights[q] * total for q, total in zip(match, sums, strict=True)) / 1000
        )

    grid_lb, boiler_lb = factors.grid_co2_lb_per_mwh, factors.boiler_co2_lb_per_mmbtu
    return {
        "fuel_saved_mbtu": saved("fuel_saved_mbtu", factors.grid_btu_per_kwh, 1000, 1000),
        "co2_saved_lb": saved("co2_saved_lb", grid_lb, boiler_lb, factors.fuel_co2_lb_per_mmbtu),
    }


def _why_no_savings(accounts: Accounts, match: CoincidentHours, fuel_per_mmbtu: float | None) -> str | None:
    burns = match[-1] in _BASES
    if burns and fuel_per_mmbtu is None:
        return "the site file gives neither one known fuel in about.fuels nor displaced.fuel_co2_lb_per_mmbtu"
    needed: list[Quantity] = [] if accounts.meters.has_no_generator else ["net"]
    if burns and fuel_per_mmbtu:
        needed.append("hhv")
    if "chiller_heat" in match or {"useful_heat", "cooling"} <= set(match):  # or the same heat would earn two credits
        needed += ["chiller_heat", "cooling"]
    if burns and accounts.equipment:  # a unit's share of what is metered only for the site is not known
        needed += _savings_match(Accounts(accounts.plan))[1:-1]
    return next((accounts.why_not(quantity) for quantity in needed if quantity not in accounts.known), None)


def _solar(period: _Figuring) -> dict[str, Figure]:
    """The performance ratio is the yield over that of a lossless array, whose rating holds at 1 kW/m²."""
    specific_yield, ratio = "solar_yield_kwh_per_kw", "performance_ratio_pct"
    if not (array_kw := period.meters.array_kw_dc):
        is_other_unit = period.accounts.equipment and period.meters.technologies != {"solar-pv"}
        why = (
            f"{period.accounts.equipment} is no PV array"
            if is_other_unit
            else "the site file gives no solar.array_kw_dc"
        )
        return {name: _null(name, why) for name in (specific_yield, ratio)}
    no_sun = "the sun did not shine in the hours that count"
    return {
        specific_yield: period.figure(specific_yield, ("solar_generation",), lambda kwh: kwh / array_kw),
        ratio: period.figure(ratio, _IN_THE_SUN, lambda kwh, sun: _pct(kwh, array_kw * sun, no_sun)),
    }


def _spoiled_by_battery(period: _Figuring) -> dict[str, Figure]:
    """Where a battery gave more than it took and can hold, all that counts its flow is wrong."""
    plant = period.plan.plant
    capacity_kwh = plant.size(period.meters.among(plant.batteries), "capacity_kwh")
    surplus_kwh = period.figure("battery_discharged_kwh", ("discharge", "charge"), operator.sub).value
    if not (capacity_kwh and surplus_kwh and surplus_kwh > capacity_kwh):
        return {}
    why = "the battery gave more than it took and can hold, so its meter's sign is probably reversed"
    names = ["fuel_saved_mbtu", "co2_saved_lb", "load_met_pct"]
    return {
        name: _null(name, why) for name in names + ["site_load_kwh"] * (not period.plan.is_own_meter("facility_kwh"))
    }


def _battery_cycles(period: _Figuring) -> Figure:
    """Energy out over the capacity."""
    plant = period.plan.plant
    capacity_kwh = plant.size(period.meters.among(plant.batteries), "capacity_kwh")
    if capacity_kwh is None and "discharge" in period.accounts.known:
        return _null("battery_cycles", "the site file gives no capacity_kwh for each battery under equipment")
    return period.figure("battery_cycles", ("cycled",), lambda kwh: kwh / (capacity_kwh or 1))
