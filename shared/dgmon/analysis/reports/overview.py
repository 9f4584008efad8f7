"""The main figures, against last month and last year."""

from typing import NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.reports import wording
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.core.catalogue import FIGURES, FRACTION
from dgmon.core.unit_systems import UnitSystem

#: Totals with less behind them would differ by their gaps, and not by what the plant did.
TOTALS_COMPARE_FROM = 0.97
_RATES_COMPARE_FROM = 0.5
_RATE_UNITS = ("%", "1", "kW")


class Cell(NamedTuple):
    number: str
    unit: str
    coverage: str
    is_partial: bool
    change: str = ""
    """From this cell's month to the report's."""


class Row(NamedTuple):
    label: str
    cells: list[Cell]
    """This month, last month, and this month last year."""
    why: str | None


def efficiency_names(inputs: ReportInputs) -> list[str]:
    """Electrical, then CHP, as far as the site's meters allow."""
    known, basis = inputs.accounts.known, inputs.basis
    heating = next((key for key in ("lhv", "hhv") if key in known), None)
    if heating is None or basis not in known or inputs.accounts.meters.burns_nothing:
        return []
    kinds = (
        ["electrical", "chp"] if ("useful_heat" if basis == "net" else "recovered_heat") in known else ["electrical"]
    )
    return [f"{basis}_{kind}_efficiency_{heating}_pct" for kind in kinds]


def headline_names(inputs: ReportInputs) -> list[str]:
    known, meters = inputs.accounts.known, inputs.accounts.meters
    heat = (
        ["heat_used_mbtu"] if "useful_heat" in known else ["heat_recovered_mbtu"] if "recovered_heat" in known else []
    )
    fuel = [name for name in ("fuel_cf", "fuel_gal") if name in known]
    wanted: dict[str, object] = {
        "mean_output_kw": "generation" in known,
        "capacity_factor": "generation" in known and meters.rated_kw,
        "run_hours": "runtime" in known,
        **dict.fromkeys(fuel, True),
        "load_met_pct": "load_served" in known,
        "site_load_kwh": "site_load" in known and "load_served" not in known,
        "co2_saved_lb": any(month["co2_saved_lb"].value is not None for month in inputs.history.values()),
    }
    solar = (
        ["solar_yield_kwh_per_kw", *(["performance_ratio_pct"] if "insolation" in known else [])]
        if meters.array_kw_dc
        else []
    )
    made = [] if meters.has_no_generator else [f"{inputs.basis}_energy_kwh"]
    battery = ["battery_discharged_kwh", "round_trip_efficiency_pct"] if meters.battery else []
    cooling = ["cooling_ton_h"] if "cooling" in known else []
    first = [*made, *efficiency_names(inputs), *heat, *solar, *battery, *cooling]
    rest = [name for name, is_wanted in wanted.items() if is_wanted]
    if meters.burns_nothing and not inputs.log:
        return [*first, *rest]
    return [*first, "availability_pct", *rest]


def rows(inputs: ReportInputs) -> dict[str, Row]:
    found = {}
    for name in headline_names(inputs):
        now, *before = (inputs.history[inputs.month.plus(-back)][name] for back in (0, 1, 12))
        earlier = [cell(name, then, inputs.units)._replace(change=_change(name, now, then)) for then in before]
        found[name] = Row(FIGURES[name].label, [cell(name, now, inputs.units), *earlier], inputs.why(name))
    return found


def cell(name: str, figure: Figure, units: UnitSystem) -> Cell:
    if figure.value is None:
        return Cell(wording.NONE, "", "", False)
    return Cell(
        *wording.shown(name, figure, units), wording.share(figure.coverage), figure.coverage < TOTALS_COMPARE_FROM
    )


def pair(now: Figure, then: Figure) -> tuple[float, float] | None:
    """Both values, if enough data lies behind them to compare them."""
    needed = _RATES_COMPARE_FROM if now.unit in _RATE_UNITS else TOTALS_COMPARE_FROM
    if now.value is None or then.value is None or min(now.coverage, then.coverage) < needed:
        return None
    return now.value, then.value


def _change(name: str, now: Figure, then: Figure) -> str:
    if (values := pair(now, then)) is None:
        return ""
    if now.unit in ("%", "1"):
        change, unit = (values[0] - values[1]) * (100 if FIGURES[name].kind == FRACTION else 1), "pt"
    elif values[1] > 0:
        change, unit = 100 * (values[0] / values[1] - 1), "%"
    else:
        return ""
    return f"{'+' if round(change, 1) > 0 else ''}{wording.number(change, 1)} {unit}"
