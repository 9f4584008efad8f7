"""A period's figures, from its tally and the operations log. Equations are numbered as in the protocol."""

from collections.abc import Callable, Mapping, Sequence

from dgmon.analysis.performance.amounts import Meters, Quantity
from dgmon.analysis.performance.factors import burns_nothing, factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import LogEntry, log_figures
from dgmon.analysis.performance.tally import Match, look_up
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.site.channels import FUELS
from dgmon.hourly.site.plan import Plan

__all__ = ["Figure", "figures"]

_TOTALS: dict[str, tuple[Quantity, str]] = {
    "net_energy_kwh": ("net", "kWh"),
    "gross_energy_kwh": ("gross", "kWh"),
    "parasitic_kwh": ("par", "kWh"),
    "run_hours": ("run", "h"),
    "fuel_cf": ("cf", "cf"),
    "fuel_gal": ("gal", "gal"),
    "fuel_lhv_mbtu": ("lhv", "MBtu"),
    "fuel_hhv_mbtu": ("hhv", "MBtu"),
    "heat_recovered_mbtu": ("rec", "MBtu"),
    "heat_dumped_mbtu": ("dump", "MBtu"),
    "heat_used_mbtu": ("used", "MBtu"),
    "site_load_kwh": ("load", "kWh"),
}
_NO_PARASITIC = "the site has neither a parasitic_kwh channel nor a parasitic_kw setting"
_LACKING: dict[Quantity, str] = {
    "gen": "the site has no generator_kwh channel",
    "net": f"the meter is gross, and {_NO_PARASITIC}",
    "gross": f"the meter is net, and {_NO_PARASITIC}",
    "par": _NO_PARASITIC,
    "run": "the site has neither a runtime_h nor a generator_kwh channel",
    "cf": "the site has no generator_fuel_cf channel",
    "gal": "the site has no generator_fuel_gal channel",
    "used": "the site has no useful_heat_mbtu channel",
    "rec": "the site has no recovered_heat_mbtu channel",
    "dump": "the site has no unused_heat_mbtu channel",
    "load": "the site has no facility_kwh channel, nor both generator_kwh and purchased_kwh",
    "met": "the site needs generator_kwh, and purchased_kwh or facility_kwh",
}


class _UndefinedError(ArithmeticError):
    """The sums exist, but the equation has no meaning for them."""


def figures(
    sums: Mapping[str, float],
    log: Sequence[LogEntry],
    span: Span,
    plan: Plan,
    now_ms: int | None = None,
    open_start: bool = False,
) -> dict[str, Figure]:
    """`sums` is the tally of the hours that start in `span`, and `log` the site's whole log.

    With `open_start` nobody chose the span's start, so the log's figures begin where the log does.
    """
    period = _Period(sums, span, plan)
    return {
        **{name: period.figure((quantity,), unit, float) for name, (quantity, unit) in _TOTALS.items()},
        **_rates(period),
        **_efficiencies(period),
        **_savings(period),
        **log_figures(log, span, plan, now_ms, open_start, has_data=bool(sums)),
    }


class _Period:
    def __init__(self, sums: Mapping[str, float], span: Span, plan: Plan) -> None:
        self.sums, self.plan, self.known = sums, plan, Meters(plan).known
        first_ms = plan.zone.hour_start_ms(span.start_ms + HOUR_MS - 1)
        self._hours = len(range(first_ms, span.end_ms, HOUR_MS))

    def figure(self, match: Match, unit: str, equation: Callable[..., float]) -> Figure:
        if lacking := [quantity for quantity in match if quantity not in self.known]:
            return Figure.null(unit, self._why_not(lacking[0]))
        values, hours = look_up(self.sums, match)
        if hours <= 0 or not self._hours:
            return Figure.null(unit, "no hour has all its inputs at level 3")
        coverage = min(hours / self._hours, 1)
        try:
            return Figure.of(equation(*values), unit, coverage)
        except _UndefinedError as error:
            return Figure.null(unit, str(error), coverage)

    def mean(self, quantity: Quantity, unit: str, per: float = 1) -> Figure:
        return self.figure((quantity,), unit, lambda total: total / look_up(self.sums, (quantity,)).hours / per)

    def _why_not(self, quantity: Quantity) -> str:
        if quantity in ("lhv", "hhv"):
            keys = [quantity + ending for channel, ending in FUELS.items() if self.plan.has(channel)]
            unset = [f"fuel.{key}" for key in keys if key not in self.plan.heating_values]
            return f"the site file gives no {' or '.join(unset)}" if keys else "the site has no fuel channel"
        return _LACKING["gen" if quantity in ("net", "gross") and "gen" not in self.known else quantity]


def _pct(part: float, whole: float, why: str = "no fuel was burned in the hours that count") -> float:
    if whole <= 0:
        raise _UndefinedError(why)
    return 100 * part / whole


def _rates(period: _Period) -> dict[str, Figure]:
    rated_kw = period.plan.site.about.total_rated_kw
    unrated = Figure.null("1", "the site file gives no rated_kw, in about or for each prime mover")
    return {
        "mean_output_kw": period.mean("gen", "kW"),
        "mean_parasitic_kw": period.mean("par", "kW"),  # equation 3
        "capacity_factor": period.mean("gen", "1", per=rated_kw) if rated_kw else unrated,
        "heat_used_pct": period.figure(
            ("used", "dump"), "%", lambda used, dumped: _pct(used, used + dumped, "no heat was recovered")
        ),
        "load_met_pct": period.figure(("met", "load"), "%", lambda met, load: _pct(met, load, "the site had no load")),
    }


def _electrical(energy_kwh: float, fuel_mbtu: float) -> float:
    """Equations 1 and 2, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu)


def _chp(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
    """Equations 7 to 9, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH + heat_mbtu, fuel_mbtu)


def _efficiencies(period: _Period) -> dict[str, Figure]:
    boiler_efficiency = period.plan.site.displaced.boiler_efficiency

    def effective(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
        if fuel_mbtu <= 0:
            return _electrical(energy_kwh, fuel_mbtu)
        why = "a boiler would have burned all of the plant's fuel, or more, for the heat alone"
        return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu - heat_mbtu / boiler_efficiency, why)

    found: dict[str, Figure] = {}
    bases: Match = ("lhv", "hhv")
    for basis in bases:
        found |= {
            f"net_electrical_efficiency_{basis}_pct": period.figure(("net", basis), "%", _electrical),
            f"gross_electrical_efficiency_{basis}_pct": period.figure(("gross", basis), "%", _electrical),
            f"net_chp_efficiency_{basis}_pct": period.figure(("net", "used", basis), "%", _chp),
            f"gross_chp_efficiency_{basis}_pct": period.figure(("gross", "rec", basis), "%", _chp),
        }
    return found | {
        "effective_electrical_efficiency_pct": period.figure(("net", "used", "lhv"), "%", effective),
        "effective_electrical_efficiency_hhv_pct": period.figure(("net", "used", "hhv"), "%", effective),
    }


def _savings(period: _Period) -> dict[str, Figure]:
    """Against the grid and a boiler, on the higher heating value. Heat that is not metered earns no credit."""
    factors = factors_of(period.plan.site)

    def saved(unit: str, per_mwh: float, boiler_per_mmbtu: float, fuel_per_mmbtu: float) -> Figure:
        # A fuel that weighs nothing, as biogas does in CO2, needs no higher heating value.
        fuel: Quantity = "hhv" if fuel_per_mmbtu or "hhv" in period.known else "lhv"
        match: Match = ("net", "used", fuel) if "used" in period.known else ("net", fuel)
        if burns_nothing(period.plan.site):
            match = ("net",)
        weights = {"net": per_mwh, "used": boiler_per_mmbtu / factors.boiler_efficiency, fuel: -fuel_per_mmbtu}
        return period.figure(
            match, unit, lambda *sums: sum(weights[q] * total for q, total in zip(match, sums, strict=True)) / 1000
        )

    _, grid_btu, grid_lb, boiler_lb, fuel_lb = factors
    fuel = saved("MBtu", grid_btu, 1000, 1000)
    if fuel_lb is not None:
        return {"fuel_saved_mbtu": fuel, "co2_saved_lb": saved("lb", grid_lb, boiler_lb, fuel_lb)}
    why = "the site file gives neither one known fuel in about.fuels nor displaced.fuel_co2_lb_per_mmbtu"
    return {"fuel_saved_mbtu": fuel, "co2_saved_lb": Figure.null("lb", why)}
