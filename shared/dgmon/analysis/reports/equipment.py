"""A site's units side by side, and its battery's mean day, for the report and the console alike."""

from collections import defaultdict
from statistics import fmean

from dgmon.analysis.reports import wording
from dgmon.analysis.reports.headlines import whole_text
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import NONE
from dgmon.core.catalogue import DISCHARGE, OUTPUT
from dgmon.core.models import Model
from dgmon.core.timezones import DAY_MS, HOUR_MS
from dgmon.hourly.accounts import Amounts

FLOWS = ("Site load", "Made", "Battery", "From the grid")
#: A unit shows the first of these that it has, with the words that tell them apart.
_EFFICIENCIES = {
    "net_electrical_efficiency_lhv_pct": "net, LHV",
    "gross_electrical_efficiency_lhv_pct": "gross, LHV",
    "net_electrical_efficiency_hhv_pct": "net, HHV",
    "gross_electrical_efficiency_hhv_pct": "gross, HHV",
    "round_trip_efficiency_pct": "round trip",
    "performance_ratio_pct": "performance ratio",
}


class UnitRow(Model):
    equipment: str
    label: str
    kind: str
    """Its technology and its rating."""
    output_kwh: str
    """Its whole total. A battery's is what it discharged."""
    remark: str
    """What stands out about that total."""
    capacity_factor: str
    efficiency: str
    efficiency_basis: str
    run_hours: str
    availability: str


def unit_rows(inputs: ReportInputs) -> list[UnitRow]:
    """One for each unit that was in service in the month. A single unit is the site itself, and has none."""
    return [_row(name, inputs) for name in inputs.unit_figures] if len(inputs.plan.plant.units) > 1 else []


def _row(name: str, inputs: ReportInputs) -> UnitRow:
    plant, figures = inputs.plan.plant, inputs.unit_figures[name]
    efficiency = next((figure for figure in _EFFICIENCIES if figures[figure].value is not None), None)
    rated_kw, is_battery = plant.size([name]), name in plant.batteries
    output, remark = NONE, "no meter of its own"
    if channel := inputs.plan.meters(name).channel(DISCHARGE if is_battery else OUTPUT):
        totals = inputs.totals.channels[channel]
        total = totals.total(inputs.span)
        output = whole_text(total, totals.has_data(inputs.span), inputs.units.measure("kWh"))
        remarks = {
            "discharged": is_battery,
            "stopped": totals.has_data(inputs.span) and total.total <= 0,
            f"{wording.number(total.estimated)} estimated": round(total.estimated),
            f"{wording.duration(round(total.hours_missing * HOUR_MS))} missing": total.hours_missing,
        }
        remark = ", ".join(text for text, applies in remarks.items() if applies)
    return UnitRow(
        equipment=name,
        label=wording.equipment_label(name),
        kind=wording.sentence(wording.words(plant.units[name].technology))
        + (f", {wording.plain(rated_kw)} kW" if rated_kw else ""),
        output_kwh=output,
        remark=remark,
        capacity_factor=wording.spelled("capacity_factor", figures["capacity_factor"], inputs.units),
        efficiency=wording.spelled(efficiency, figures[efficiency], inputs.units) if efficiency else NONE,
        efficiency_basis=_EFFICIENCIES[efficiency] if efficiency else "",
        run_hours=wording.shown("run_hours", figures["run_hours"], inputs.units)[0],
        availability=wording.spelled("availability_pct", figures["availability_pct"], inputs.units),
    )


def daily_cycle(inputs: ReportInputs) -> dict[str, list[float | None]]:
    """Give each of the `FLOWS` that the site has, in kW, as a mean for each hour of the day. It needs a battery.

    All are over the same hours, so that they add up.
    """
    known, zone = inputs.accounts.known, inputs.plan.zone
    needed = known & {"charge", "discharge", "site_load", "on_site_energy", "purchased_energy"}
    by_hour: dict[int, list[dict[str, float]]] = defaultdict(list)
    for hour, amounts in zip(inputs.hours, inputs.amounts, strict=True):
        if inputs.accounts.meters.battery and amounts.keys() >= needed:
            by_hour[(hour.start_ms + zone.offset_ms(hour.start_ms)) % DAY_MS // HOUR_MS].append(_flows_kw(amounts))
    return {
        flow: [round(fmean(kw[flow] for kw in by_hour[hour]), 3) if by_hour.get(hour) else None for hour in range(24)]
        for flow in next(iter(by_hour.values()), [{}])[0]
    }


def _flows_kw(amounts: Amounts) -> dict[str, float]:
    battery = amounts["discharge"]._replace(whole=amounts["discharge"].whole - amounts["charge"].whole)
    flows = (amounts.get("site_load"), amounts.get("on_site_energy"), battery, amounts.get("purchased_energy"))
    return {name: amount.whole for name, amount in zip(FLOWS, flows, strict=True) if amount}
