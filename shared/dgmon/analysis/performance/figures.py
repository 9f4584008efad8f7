"""A period's figures, from its tally and the operations log. Equations are numbered as in the protocol."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from dgmon.analysis.energy_balance import CoincidentHours
from dgmon.analysis.performance.factors import burns_nothing, factors_of
from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.log import LogEntry, log_figures
from dgmon.analysis.performance.tally import hours_behind, hours_implausible, values_of
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.core.units import MBTU_PER_KWH
from dgmon.hourly.accounts import METERS, Accounts, Quantity
from dgmon.hourly.site.plan import Plan

_BASES: CoincidentHours = ("lhv", "hhv")
_TOTALS: dict[str, tuple[Quantity, str]] = {
    "net_energy_kwh": ("net", "kWh"),
    "gross_energy_kwh": ("gross", "kWh"),
    "parasitic_kwh": ("parasitic_load", "kWh"),
    "run_hours": ("runtime", "h"),
    "fuel_cf": ("fuel_cf", "cf"),
    "fuel_gal": ("fuel_gal", "gal"),
    "fuel_lhv_mbtu": ("lhv", "MBtu"),
    "fuel_hhv_mbtu": ("hhv", "MBtu"),
    "heat_recovered_mbtu": ("recovered_heat", "MBtu"),
    "heat_dumped_mbtu": ("dumped_heat", "MBtu"),
    "heat_used_mbtu": ("useful_heat", "MBtu"),
    "site_load_kwh": ("site_load", "kWh"),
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
    period = _Figuring(sums, span, plan)
    return {
        **{name: period.figure((quantity,), unit, float) for name, (quantity, unit) in _TOTALS.items()},
        **_rates(period),
        **{name: period.figure(match, "%", equation) for name, (match, equation) in _RATIOS.items()},
        **_effective_efficiencies(period),
        **_savings(period),
        **_solar(period),
        **log_figures(log, span, plan, now_ms, open_start, has_data=bool(sums)),
    }


class _Figuring:
    def __init__(self, sums: Mapping[str, float], span: Span, plan: Plan) -> None:
        self.sums, self.plan, self.accounts = sums, plan, Accounts(plan)
        first_ms = plan.zone.hour_start_ms(span.start_ms + HOUR_MS - 1)
        self._hours = len(range(first_ms, span.end_ms, HOUR_MS))

    def figure(self, match: CoincidentHours, unit: str, equation: Callable[..., float]) -> Figure:
        if lacking := [quantity for quantity in match if quantity not in self.accounts.known]:
            return Figure.null(unit, self.accounts.why_not(lacking[0]))
        if (hours := hours_behind(self.sums, match)) <= 0 or not self._hours:
            return Figure.null(unit, self._why_left_out(match) or "no hour has all its inputs at level 3")
        coverage = min(hours / self._hours, 1)
        try:
            return Figure.of(equation(*values_of(self.sums, match)), unit, coverage)
        except _UndefinedError as error:
            # The plant ran, but only its idle hours count.
            is_idle = (
                match[-1] in _BASES and values_of(self.sums, match)[-1] <= 0 < values_of(self.sums, ("generation",))[0]
            )
            why = self._why_left_out(match, " with output") if is_idle else None
            return Figure.null(unit, why or str(error), coverage)

    def mean(self, quantity: Quantity, unit: str, per: float = 1) -> Figure:
        return self.figure((quantity,), unit, lambda total: total / hours_behind(self.sums, (quantity,)) / per)

    def _why_left_out(self, match: CoincidentHours, which: str = "") -> str | None:
        """Names the meter to look at: the fuel's where the efficiency cannot be, or else the one that counts least."""
        if count := hours_implausible(self.sums, match):
            fuel = " and ".join(self.plan.fuel_channels)
            return f"the efficiency is implausible in {counted(count, 'hour')}. Check {fuel}, and the heating value"
        behind = set(self.accounts.channels_behind(match)) - {"runtime_h"}
        hours = {name: hours_behind(self.sums, (quantity,)) for quantity, name in METERS.items() if name in behind}
        weakest = [name for name in hours if hours[name] == min(hours.values())]
        return f"no hour{which} has {' and '.join(weakest)} at level 3" if len(weakest) < len(hours) else None


def _pct(part: float, whole: float, why: str = "no fuel was burned in the hours that count") -> float:
    if whole <= 0:
        raise _UndefinedError(why)
    return 100 * part / whole


def _rates(period: _Figuring) -> dict[str, Figure]:
    rated_kw = period.plan.site.about.total_rated_kw
    unrated = Figure.null("1", "the site file gives no rated_kw, in about or for each prime mover")
    return {
        "mean_output_kw": period.mean("generation", "kW"),
        "mean_parasitic_kw": period.mean("parasitic_load", "kW"),  # equation 3
        "capacity_factor": period.mean("generation", "1", per=rated_kw) if rated_kw else unrated,
    }


def _electrical(energy_kwh: float, fuel_mbtu: float) -> float:
    """Equations 1 and 2, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu)


def _chp(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
    """Equations 7 to 9, in percent."""
    return _pct(energy_kwh * MBTU_PER_KWH + heat_mbtu, fuel_mbtu)


def _ratios() -> Iterator[tuple[str, tuple[CoincidentHours, Callable[..., float]]]]:
    yield (
        "heat_used_pct",
        (("useful_heat", "dumped_heat"), lambda used, dumped: _pct(used, used + dumped, "no heat was recovered")),
    )
    yield "load_met_pct", (("load_served", "site_load"), lambda met, load: _pct(met, load, "the site had no load"))
    for basis in _BASES:
        yield f"net_electrical_efficiency_{basis}_pct", (("net", basis), _electrical)
        yield f"gross_electrical_efficiency_{basis}_pct", (("gross", basis), _electrical)
        yield f"net_chp_efficiency_{basis}_pct", (("net", "useful_heat", basis), _chp)
        yield f"gross_chp_efficiency_{basis}_pct", (("gross", "recovered_heat", basis), _chp)


#: A line here is all that a new ratio needs: the tallies keep the sums for its quantities.
_RATIOS = dict(_ratios())
_IN_THE_SUN: CoincidentHours = ("generation", "insolation")
MATCHES = [*(match for match, _ in _RATIOS.values()), _IN_THE_SUN]


def _effective_efficiencies(period: _Figuring) -> dict[str, Figure]:
    boiler_efficiency = period.plan.site.displaced.boiler_efficiency

    def effective(energy_kwh: float, heat_mbtu: float, fuel_mbtu: float) -> float:
        if fuel_mbtu <= 0:
            return _electrical(energy_kwh, fuel_mbtu)
        why = "a boiler would have burned all of the plant's fuel, or more, for the heat alone"
        return _pct(energy_kwh * MBTU_PER_KWH, fuel_mbtu - heat_mbtu / boiler_efficiency, why)

    return {
        "effective_electrical_efficiency_pct": period.figure(("net", "useful_heat", "lhv"), "%", effective),
        "effective_electrical_efficiency_hhv_pct": period.figure(("net", "useful_heat", "hhv"), "%", effective),
    }


def _savings(period: _Figuring) -> dict[str, Figure]:
    """Against the grid and a boiler, on the higher heating value. Heat that is not metered earns no credit."""
    factors = factors_of(period.plan.site)

    def saved(unit: str, per_mwh: float, boiler_per_mmbtu: float, fuel_per_mmbtu: float) -> Figure:
        # A fuel that weighs nothing, as biogas does in CO2, needs no higher heating value.
        fuel: Quantity = "hhv" if fuel_per_mmbtu or "hhv" in period.accounts.known else "lhv"
        match: CoincidentHours = (
            ("net", "useful_heat", fuel) if "useful_heat" in period.accounts.known else ("net", fuel)
        )
        if burns_nothing(period.plan.site):
            match = ("net",)
        weights = {"net": per_mwh, "useful_heat": boiler_per_mmbtu / factors.boiler_efficiency, fuel: -fuel_per_mmbtu}
        return period.figure(
            match, unit, lambda *sums: sum(weights[q] * total for q, total in zip(match, sums, strict=True)) / 1000
        )

    _, grid_btu, grid_lb, boiler_lb, fuel_lb = factors
    fuel = saved("MBtu", grid_btu, 1000, 1000)
    if fuel_lb is not None:
        return {"fuel_saved_mbtu": fuel, "co2_saved_lb": saved("lb", grid_lb, boiler_lb, fuel_lb)}
    why = "the site file gives neither one known fuel in about.fuels nor displaced.fuel_co2_lb_per_mmbtu"
    return {"fuel_saved_mbtu": fuel, "co2_saved_lb": Figure.null("lb", why)}


def _solar(period: _Figuring) -> dict[str, Figure]:
    """The performance ratio is the yield over that of a lossless array, whose rating holds at 1 kW/m²."""
    units = {"solar_yield_kwh_per_kw": "kWh/kW", "performance_ratio_pct": "%"}
    if not (array_kw := period.plan.site.array_kw_dc):
        return {name: Figure.null(unit, "the site file gives no solar.array_kw_dc") for name, unit in units.items()}
    return {
        "solar_yield_kwh_per_kw": period.figure(("generation",), "kWh/kW", lambda kwh: kwh / array_kw),
        "performance_ratio_pct": period.figure(
            _IN_THE_SUN,
            "%",
            lambda kwh, sun: _pct(kwh, array_kw * sun, "the sun did not shine in the hours that count"),
        ),
    }
