"""A period's figures, from its tally and the operations log: the equation that each takes, or why it has none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from operator import sub
from typing import NamedTuple

from dgmon.analysis.energy_balance import CoincidentHours, EnergyBalance
from dgmon.analysis.performance.equations import Equation, Formula, UndefinedError, is_battery_reversed, value_of
from dgmon.analysis.performance.factors import Factors, factor_changes, factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import LogEntry, log_figures
from dgmon.analysis.performance.tally import TallyKeys, tally
from dgmon.core.catalogue import FIGURES, OUTPUT
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span, Zone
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


class _Rule(NamedTuple):
    match: CoincidentHours
    equation: Equation
    constants: tuple[float, ...] = ()
    changes_ms: tuple[int, ...] = ()
    """From each of these times the sums are taken once more, for the constants that say how the weights change."""


_Rules = dict[str, _Rule | str]
"""By figure. A text says why the site cannot have it."""


class Formulas(NamedTuple):
    """All that a site's settings give to the figures of its data, as plain values that can be stored."""

    by_figure: dict[str, Formula]
    """Of those that the site can have."""
    battery_surplus: Formula | None
    spoiled_by_battery: list[str]


def performance_tally(*balances: EnergyBalance, before: Mapping[str, float] | None = None) -> dict[str, float]:
    """All the sums that the figures of a site, or of its units, need."""
    singles: list[Quantity] = [*_TOTALS.values(), "generation", "solar_generation", "cycled"]
    matches = [*((quantity,) for quantity in singles), *(rule.match for rule in _RATIOS.values()), _IN_THE_SUN]
    sums: dict[str, float] = {}
    for balance in balances:
        accounts = balance.accounts
        over_rating = [] if accounts.has_fixed_rating else [_OVER_RATING]
        sums |= tally(balance, [*matches, *over_rating, _savings_match(accounts)], before)
        for since_ms in _factor_changes_ms(accounts):
            sums |= tally(balance, [_savings_match(accounts)], before, since_ms)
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
    period = _Figuring(sums, span, accounts := Accounts(plan, equipment=equipment))
    surplus, spoiled = _battery_check(accounts)
    why = "the battery gave more than it took and can hold, so its meter's sign is probably reversed"
    return {
        **{name: period.figure(name, rule) for name, rule in _rules(accounts).items()},
        **{name: _null(name, why) for name in spoiled if is_battery_reversed(surplus, sums)},
        **log_figures(log, span, plan, now_ms, open_start, has_data=bool(sums), equipment=equipment),
    }


def formulas_of(plan: Plan) -> Formulas:
    keys = TallyKeys(accounts := Accounts(plan))
    rules = {name: rule for name, rule in _rules(accounts).items() if isinstance(rule, _Rule)}
    return Formulas({name: _formula(rule, keys) for name, rule in rules.items()}, *_battery_check(accounts))


def hours_in(span: Span, zone: Zone) -> int:
    """How many start in it."""
    return len(range(zone.hour_start_ms(span.start_ms + HOUR_MS - 1), span.end_ms, HOUR_MS))


def _formula(rule: _Rule, keys: TallyKeys) -> Formula:
    hours_key = keys.of(rule.match, "h")
    inputs = [*keys.of_values(rule.match), *([hours_key] if rule.equation == "mean" else [])]
    inputs += [key for since_ms in rule.changes_ms for key in keys.since(since_ms).of_values(rule.match)]
    return Formula(rule.equation, list(rule.constants), inputs, hours_key)


def _null(name: str, why: str, coverage: float = 0) -> Figure:
    return Figure.null(FIGURES[name].unit, why, coverage)


class _Figuring:
    def __init__(self, sums: Mapping[str, float], span: Span, accounts: Accounts) -> None:
        self.accounts, self.meters = accounts, accounts.meters
        self._sums, self._keys, self._hours = sums, TallyKeys(accounts), hours_in(span, accounts.plan.zone)

    def figure(self, name: str, rule: _Rule | str) -> Figure:
        if isinstance(rule, str):
            return _null(name, rule)
        match = rule.match
        if (hours := self._hours_behind(match)) <= 0 or not self._hours:
            return _null(name, self._why_left_out(match) or "no hour has all its inputs at level 3")
        coverage = min(hours / self._hours, 1)
        try:
            return Figure.of(value_of(_formula(rule, self._keys).terms(self._sums)), FIGURES[name].unit, coverage)
        except UndefinedError as error:
            # The plant ran, but only its idle hours count.
            is_idle = match[-1] in _BASES and self._values(match)[-1] <= 0 < self._values(("generation",))[0]
            why = self._why_left_out(match, " with output") if is_idle else None
            return _null(name, why or str(error), coverage)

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


def _rules(accounts: Accounts) -> _Rules:
    rules: _Rules = {
        **{name: _Rule((quantity,), "total") for name, quantity in _TOTALS.items()},
        "mean_output_kw": _Rule(("generation",), "mean", (1,)),
        "mean_parasitic_kw": _Rule(("parasitic_load",), "mean", (1,)),  # equation 3
        "capacity_factor": _capacity_factor(accounts),
        **_RATIOS,
        **_effective_efficiencies(accounts),
        **_savings(accounts),
        **_solar(accounts),
        "battery_cycles": _battery_cycles(accounts),
    }
    for name, rule in rules.items():
        if isinstance(rule, _Rule) and (lacking := [needed for needed in rule.match if needed not in accounts.known]):
            rules[name] = accounts.why_not(lacking[0])
    return rules


def _capacity_factor(accounts: Accounts) -> _Rule | str:
    if not (rated_kw := accounts.meters.rated_kw):
        where = "for each unit" if accounts.plan.plant.units else "in about or for each prime mover"
        is_metered = "generation" in accounts.known or not accounts.equipment
        return f"the site file gives no rated_kw, {where}" if is_metered else accounts.why_not("net")
    if accounts.has_fixed_rating:
        return _Rule(("generation",), "mean", (rated_kw,))
    return _Rule(_OVER_RATING, "capacity_factor", (rated_kw,))


def _ratios() -> Iterator[tuple[str, _Rule]]:
    yield "heat_used_pct", _Rule(("useful_heat", "dumped_heat"), "heat_used")
    yield "load_met_pct", _Rule(("load_served", "site_load"), "load_met")
    yield "round_trip_efficiency_pct", _Rule(("discharge", "charge"), "round_trip")
    yield "chiller_cop", _Rule(("cooling", "chiller_heat"), "chiller_cop")
    for basis in _BASES:
        yield f"net_electrical_efficiency_{basis}_pct", _Rule(("fuelled_net", basis), "electrical")
        yield f"gross_electrical_efficiency_{basis}_pct", _Rule(("fuelled_gross", basis), "electrical")
        yield f"net_chp_efficiency_{basis}_pct", _Rule(("fuelled_net", "useful_heat", basis), "chp")
        yield f"gross_chp_efficiency_{basis}_pct", _Rule(("fuelled_gross", "recovered_heat", basis), "chp")


#: A line here and its equation are all that a new ratio needs: the tallies keep the sums for its quantities.
_RATIOS = dict(_ratios())


def _effective_efficiencies(accounts: Accounts) -> _Rules:
    boiler_efficiency = accounts.plan.site.displaced.boiler_efficiency
    names = ("effective_electrical_efficiency_pct", "effective_electrical_efficiency_hhv_pct")
    return {
        name: _Rule(("fuelled_net", "useful_heat", basis), "effective", (boiler_efficiency,))
        for name, basis in zip(names, _BASES, strict=True)
    }


def _savings_match(accounts: Accounts) -> CoincidentHours:
    """What the savings add up. A fuel that weighs nothing, as biogas does in CO2, needs no higher heating value."""
    if accounts.meters.burns_nothing:
        return ("supply",)
    heats: CoincidentHours = ("useful_heat", "chiller_heat", "cooling")
    fuel: Quantity = "hhv" if "hhv" in accounts.known else "lhv"
    return ("supply", *(quantity for quantity in heats if quantity in accounts.known), fuel)


def _savings(accounts: Accounts) -> _Rules:
    """Against the grid, a boiler and an electric chiller, on the higher heating value.

    Heat that is not metered earns no credit. A battery's losses count against the site.
    """
    site, match, changes_ms = accounts.plan.site, _savings_match(accounts), _factor_changes_ms(accounts)
    factors = factors_of(site)

    def saved(
        per_mwh: Callable[[Factors], float], boiler_per_mmbtu: float, fuel_per_mmbtu: float | None
    ) -> _Rule | str:
        if why := _why_no_savings(accounts, match, fuel_per_mmbtu):
            return why
        boiler = boiler_per_mmbtu / factors.boiler_efficiency

        def weights(grid: float) -> list[float]:
            by_quantity = {
                "supply": grid,
                "cooling": grid * factors.chiller_kw_per_ton,
                "useful_heat": boiler,
                "chiller_heat": -boiler if "useful_heat" in match else 0,
                **dict.fromkeys(_BASES, -(fuel_per_mmbtu or 0)),
            }
            return [by_quantity[quantity] for quantity in match]

        eras = [weights(per_mwh(own)) for own in (factors, *(factors_of(site, at_ms) for at_ms in changes_ms))]
        steps = [step for before, after in pairwise(eras) for step in map(sub, after, before)]
        return _Rule(match, "saved", (*eras[0], *steps), changes_ms)

    return {
        "fuel_saved_mbtu": saved(lambda own: own.grid_btu_per_kwh, 1000, 1000),
        "co2_saved_lb": saved(
            lambda own: own.grid_co2_lb_per_mwh, factors.boiler_co2_lb_per_mmbtu, factors.fuel_co2_lb_per_mmbtu
        ),
    }


def _factor_changes_ms(accounts: Accounts) -> tuple[int, ...]:
    return tuple(dict.fromkeys(since_ms for since_ms, _ in factor_changes(accounts.plan.site)))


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


def _solar(accounts: Accounts) -> _Rules:
    specific_yield, ratio = "solar_yield_kwh_per_kw", "performance_ratio_pct"
    if not (array_kw := accounts.meters.array_kw_dc):
        is_other_unit = accounts.equipment and accounts.meters.technologies != {"solar-pv"}
        why = f"{accounts.equipment} is no PV array" if is_other_unit else "the site file gives no solar.array_kw_dc"
        return dict.fromkeys((specific_yield, ratio), why)
    return {
        specific_yield: _Rule(("solar_generation",), "per_size", (array_kw,)),
        ratio: _Rule(_IN_THE_SUN, "performance_ratio", (array_kw,)),
    }


def _capacity_kwh(accounts: Accounts) -> float | None:
    plant = accounts.plan.plant
    return plant.size(accounts.meters.among(plant.batteries), "capacity_kwh")


def _battery_check(accounts: Accounts) -> tuple[Formula | None, list[str]]:
    """Where a battery gave more than it took and can hold, the figures that count its flow are wrong."""
    if not (capacity_kwh := _capacity_kwh(accounts)) or not accounts.known >= {"discharge", "charge"}:
        return None, []
    names = ["fuel_saved_mbtu", "co2_saved_lb", "load_met_pct"]
    names += [] if accounts.plan.is_own_meter("facility_kwh") else ["site_load_kwh"]
    return _formula(_Rule(("discharge", "charge"), "surplus", (capacity_kwh,)), TallyKeys(accounts)), names


def _battery_cycles(accounts: Accounts) -> _Rule | str:
    """Energy out over the capacity."""
    if (capacity_kwh := _capacity_kwh(accounts)) is None and "discharge" in accounts.known:
        return "the site file gives no capacity_kwh for each battery under equipment"
    return _Rule(("cycled",), "per_size", (capacity_kwh or 1,))
