"""Figures, times and users' text as the report spells them."""

from datetime import date

from dgmon.analysis.performance.figure import Figure
from dgmon.core.periods import MONTH_NAMES
from dgmon.core.timezones import DAY_MS, HOUR_MS, MINUTE_MS, Span, Zone, from_ms
from dgmon.hourly.site.plan import Plan

NONE = "–"

#: The figures, by heading, in the order of the report's table.
GROUPS = {
    "Electricity": {
        "net_energy_kwh": "Net electricity",
        "gross_energy_kwh": "Gross electricity",
        "parasitic_kwh": "Parasitic energy",
        "mean_parasitic_kw": "Mean parasitic load",
        "mean_output_kw": "Mean output",
        "capacity_factor": "Capacity factor",
        "solar_yield_kwh_per_kw": "Yield",
        "performance_ratio_pct": "Performance ratio",
        "run_hours": "Hours run, from the data",
        "site_load_kwh": "Site load",
        "load_met_pct": "Share of site load met",
    },
    "Fuel and heat": {
        "fuel_cf": "Gas burned",
        "fuel_gal": "Liquid fuel burned",
        "fuel_lhv_mbtu": "Fuel energy (LHV)",
        "fuel_hhv_mbtu": "Fuel energy (HHV)",
        "heat_recovered_mbtu": "Heat recovered",
        "heat_dumped_mbtu": "Heat dumped",
        "heat_used_mbtu": "Heat used",
        "heat_used_pct": "Share of recovered heat used",
    },
    "Efficiency": {
        "net_electrical_efficiency_lhv_pct": "Net electrical efficiency (LHV)",
        "net_electrical_efficiency_hhv_pct": "Net electrical efficiency (HHV)",
        "gross_electrical_efficiency_lhv_pct": "Gross electrical efficiency (LHV)",
        "gross_electrical_efficiency_hhv_pct": "Gross electrical efficiency (HHV)",
        "net_chp_efficiency_lhv_pct": "Net CHP efficiency (LHV)",
        "net_chp_efficiency_hhv_pct": "Net CHP efficiency (HHV)",
        "gross_chp_efficiency_lhv_pct": "Gross CHP efficiency (LHV)",
        "gross_chp_efficiency_hhv_pct": "Gross CHP efficiency (HHV)",
        "effective_electrical_efficiency_pct": "Effective electrical efficiency (LHV)",
        "effective_electrical_efficiency_hhv_pct": "Effective electrical efficiency (HHV)",
    },
    "Operation": {
        "availability_pct": "Availability",
        "operating_hours": "Operating hours",
        "forced_outage_hours": "Forced outage",
        "scheduled_outage_hours": "Scheduled outage",
        "scheduled_off_hours": "Scheduled off",
        "unloaded_hours": "Running unloaded",
        "start_attempts": "Attempts to start",
        "successful_starts": "Successful starts",
        "starting_reliability_pct": "Starting reliability",
        "om_hours": "O&M labour",
        "om_cost_usd": "O&M cost",
    },
    "Savings": {"fuel_saved_mbtu": "Fuel saved (HHV)", "co2_saved_lb": "CO₂ saved"},
}
LABELS = {name: label for group in GROUPS.values() for name, label in group.items()}
_CHANNELS = {
    "generator_kwh": "electricity made",
    "generator_kw": "peak output",
    "generator_fuel_cf": "gas burned",
    "generator_fuel_gal": "liquid fuel burned",
    "generator_fuel_mbtu": "fuel energy",
    "parasitic_kwh": "parasitic energy",
    "purchased_kwh": "electricity bought, less exports",
    "purchased_kw": "peak demand",
    "other_fuel_cf": "gas flared or burned elsewhere",
    "useful_heat_mbtu": "heat used",
    "unused_heat_mbtu": "heat dumped",
    "recovered_heat_mbtu": "heat recovered",
    "runtime_h": "hours run",
    "ambient_f": "outdoor temperature",
    "facility_kwh": "site load",
    "wind_speed_m_s": "wind speed",
    "irradiance_w_m2": "irradiance",
    "solar_heat_mbtu": "solar heat",
    "auxiliary_heat_mbtu": "back-up heat",
    "facility_kw": "peak site load",
    "collector_inlet_f": "collector inlet temperature",
    "collector_outlet_f": "collector outlet temperature",
    "wind_speed_upper_m_s": "upper wind speed",
    "wind_speed_cubed_m3_s3": "wind speed cubed",
    "air_pressure_kpa": "air pressure",
}
_DECIMALS = {"%": 1, "kWh/kW": 1, "h": 1, "kW": 1, "kWh": 0, "MBtu": 0, "cf": 0, "gal": 0, "lb": 0, "USD": 0}


def channel_words(name: str, plan: Plan) -> str:
    """For a reader who need not know the channels' names. One of the site's own is known only by its name."""
    if name == "other_fuel_cf" and plan.has(name):
        points = [point for part in plan.lineage(name) for point in plan.inputs[part].points]
        if all("flar" in f"{point} {plan.points[point].column}".lower() for point in points):
            return "gas flared"
    return _CHANNELS[name] if name in _CHANNELS and name not in plan.foreign else name.replace("_", " ")


def amount(value: float, unit: str) -> str:
    """With as many decimals as the unit calls for."""
    return number(value, _DECIMALS.get(unit, 1 if abs(value) >= 10 else 3))


def dollars(value: float | None) -> str:
    return NONE if value is None else f"{'−' * (value < 0)}${number(abs(value), 2)}"


def number(value: float, decimals: int = 0) -> str:
    if abs(value) >= 1e13:
        return f"{value:.3e}"
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def plain(value: float) -> str:
    """A setting, with as many decimals as it has."""
    return number(value, 4).rstrip("0").removesuffix(".") if abs(value) < 1e13 else number(value)


def shown(name: str, figure: Figure) -> tuple[str, str]:
    """The number and its unit."""
    if figure.value is None:
        return NONE, ""
    if name == "capacity_factor":
        return number(100 * figure.value, 1), "%"
    if name in ("start_attempts", "successful_starts"):
        return number(figure.value), ""
    return amount(figure.value, figure.unit), "" if figure.unit == "1" else figure.unit


def spelled(name: str, figure: Figure) -> str:
    return " ".join(shown(name, figure)).strip()


def with_coverage(name: str, figure: Figure | None) -> str:
    if figure is None or figure.value is None:
        return "not stated"
    return spelled(name, figure) + ("" if figure.coverage == 1 else f" (coverage {share(figure.coverage)})")


def share(fraction: float) -> str:
    """Never rounded to all or to nothing: 100 % means that no hour is missing."""
    return f"{min(max(100 * fraction, 0.1), 99.9):.1f} %" if 0 < fraction < 1 else f"{100 * fraction:.0f} %"


def duration(length_ms: int) -> str:
    if length_ms < HOUR_MS:
        return f"{length_ms // MINUTE_MS} min"
    return f"{length_ms / DAY_MS:.1f} days" if length_ms >= 5 * DAY_MS else f"{length_ms / HOUR_MS:.1f} h"


def day_text(day: date) -> str:
    return f"{day.day} {MONTH_NAMES[day.month - 1][:3]} {day.year}"


def days_text(span: Span, zone: Zone) -> str:
    """The days that a span touches."""
    return " to ".join(dict.fromkeys(day_text(zone.day(at_ms)) for at_ms in (span.start_ms, span.end_ms - 1)))


def moment(instant_ms: int, zone: Zone) -> str:
    wall = from_ms(instant_ms + zone.offset_ms(instant_ms))
    return f"{wall.day} {MONTH_NAMES[wall.month - 1][:3]} {wall:%H:%M}"


def words(choice: str) -> str:
    return choice.replace("-", " ").replace("solar pv", "solar PV")


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def one_line(text: object, limit: int = 10_000) -> str:
    """Users' text without control characters, which could reorder or hide what stands beside it."""
    line = " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())
    return line if len(line) <= limit else line[: limit - 1] + "…"


def listed(items: list[str], most: int) -> str:
    items = items if len(items) <= most + 1 else [*items[:most], f"{len(items) - most:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
