"""Notes on method, with the settings that were in force in the month."""

from collections.abc import Iterator

from dgmon.analysis.performance.factors import Factors, factor_changes, factors_of
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import equipment_label, listed, moment, one_line, plain, units_note
from dgmon.core.catalogue import FIGURE_GROUPS, GAS_VOLUME
from dgmon.core.timezones import is_outside_us, offset_text
from dgmon.core.units import KW_PER_TON, M3_PER_NM3

Note = tuple[str, str]


def notes(inputs: ReportInputs) -> list[Note]:
    return [
        *_general(inputs),
        *_electricity(inputs),
        *_battery(inputs),
        *_fuel(inputs),
        *_operation(inputs),
        *_savings(inputs),
    ]


def _general(inputs: ReportInputs) -> Iterator[Note]:
    site, zone = inputs.plan.site, inputs.plan.zone
    offset = offset_text(zone.offset_ms(inputs.span.start_ms))
    yield (
        "Basis",
        "Figures follow the ASERTTI long-term monitoring protocol for distributed generation. "
        f"Times are standard time in {site.timezone} (UTC{offset}) all year. {units_note(site.units)}",
    )
    complete = "every one of its intervals has a value"
    if site.quality.policy == "threshold":
        complete = f"{plain(100 * site.quality.share)} % of its intervals are good"
    yield (
        "Coverage",
        f"Only hours at level 3 count, and an hour can reach it when {complete}. Coverage is the share of the month "
        "behind a figure. A ratio divides sums over the hours in which all its inputs count. Only the whole totals "
        "and the incentive fill gaps.",
    )
    if site.incentive.payments_usd:
        formulas = "; ".join(f"{name} = {one_line(text, 200)}" for name, text in site.incentive.payments_usd.items())
        currency = "dollars" if site.currency == "USD" else site.currency
        yield "Incentive", f"It pays for what is {listed(list(site.incentive.counts), 4)}. In {currency}: {formulas}."


def _electricity(inputs: ReportInputs) -> Iterator[Note]:
    site, known, meters = inputs.plan.site, inputs.accounts.known, inputs.accounts.meters
    if "generation" not in known:
        return
    side = "before" if site.metering == "gross" else "after"
    text = f"The generator's meter is {site.metering}: it reads {side} the plant's own (parasitic) load, which "
    sides = {name: inputs.plan.meters(name).side for name in inputs.plan.plant.with_parasitic_load}
    if len(set(sides.values())) > 1 and not inputs.plan.is_own_meter("generator_kwh"):
        gross = listed([equipment_label(name) for name, own in sides.items() if own == "gross"], 5)
        text = f"The meters are gross at {gross}, and net elsewhere. Output is as metered. "
        text += (
            "Net figures take off the gross units' own (parasitic) load."
            if "net" in known
            else "Net output is not known."
        )
    elif inputs.plan.has("parasitic_kwh"):
        text += "is metered."
    elif site.parasitic_kw is not None:
        text += f"was measured once as {plain(site.parasitic_kw)} kW while running."
    else:
        text += "is given for each unit." if "parasitic_load" in known else "is not known."
    if not inputs.accounts.has_fixed_rating:
        text += " Capacity factor is the meter's output over the rating that was in service."
    elif rated_kw := meters.rated_kw:
        text += f" Capacity factor is the meter's mean output over the rated {plain(rated_kw)} kW."
    if "site_load" in known and "net" not in known and not inputs.plan.is_own_meter("facility_kwh"):
        text += " The site's load is as metered, so it holds the plant's own load too."
    if meters.fuelled and meters.fuelled is not meters.output:
        text += " Efficiencies count only the units that burn fuel."
    yield "Electricity", text
    if meters.array_kw_dc:
        rating = "the modules'" if site.solar.array_kw_dc else "the array's rated"
        yield (
            "Solar",
            f"Yield is the electricity made for each of {rating} {plain(meters.array_kw_dc)} kW. The performance ratio "
            "holds it against what a lossless array would have made in the sunlight that was measured.",
        )


def _battery(inputs: ReportInputs) -> Iterator[Note]:
    if inputs.accounts.meters.battery:
        yield (
            "Battery",
            "It makes no electricity, and its losses count against the savings. The site's load is what was made, "
            "discharged and bought, less what was charged. A full cycle is a discharge of its whole capacity.",
        )


def _fuel(inputs: ReportInputs) -> Iterator[Note]:
    span, units, values = inputs.span, inputs.units, []
    for key, schedule in inputs.plan.heating_values.items():
        unit = "Btu/gal" if key.endswith("_gal") else "Btu/cf"
        text = f"{key[:3].upper()} {units.setting(schedule.at(span.start_ms), unit)}"
        for since_ms in schedule.since_ms:
            if span.start_ms < since_ms < span.end_ms:
                text += f", {units.setting(schedule.at(since_ms), unit)} from {moment(since_ms, inputs.plan.zone)}"
        values.append(text)
    if values:
        yield "Heating values", f"{'; '.join(values)}. LHV is the lower heating value, HHV the higher."
    if units.is_metric and any(output.unit == GAS_VOLUME.unit for output in inputs.plan.outputs.values()):
        yield (
            "Gas",
            "A cubic metre is taken to be at 15.6 °C, in heating values too. A meter's own m³ are not corrected. "
            f"A normal cubic metre (Nm³, at 0 °C) counts as {M3_PER_NM3:.3f} m³.",
        )
    known = inputs.accounts.known
    if "useful_heat" in known:
        no_dump = "" if "dumped_heat" in known else " No dump is metered, so heat recovered is taken to be heat used."
        alpha = plain(100 * inputs.plan.site.displaced.boiler_efficiency)
        yield (
            "Heat",
            f"Net CHP efficiency counts the heat used, and gross CHP efficiency all the heat recovered.{no_dump} "
            f"Effective electrical efficiency first takes off the fuel that a boiler of {alpha} % would burn for it.",
        )


def _operation(inputs: ReportInputs) -> Iterator[Note]:
    if inputs.figures["availability_pct"].value is not None:
        yield (
            "Operation",
            "Availability is the month less forced and scheduled outages, from the operations log. Operating hours "
            "also leave out the time logged as off or unloaded. Hours run come from the meters, not from the log."
            + (" Each unit counts by its rating and its time in service." if inputs.plan.plant.units else ""),
        )


def _savings(inputs: ReportInputs) -> Iterator[Note]:
    if all(inputs.figures[name].value is None for name in FIGURE_GROUPS["Savings"]):
        return
    site, units = inputs.plan.site, inputs.units
    factors = factors_of(site, inputs.span.start_ms)

    def emitted(lb_per_mmbtu: float) -> str:
        return units.setting(lb_per_mmbtu, "lb/MMBtu").replace("/MMBtu", " per million Btu")

    def grid(own: Factors) -> str:
        co2 = units.setting(own.grid_co2_lb_per_mwh, "lb/MWh").replace("/", " of CO₂ per ")
        return f"burns {units.setting(own.grid_btu_per_kwh, 'Btu/kWh')} and emits {co2}"

    dated = factor_changes(site)
    text = f"Against a grid that {grid(factors)}"
    for since_ms in (at_ms for at_ms, _ in dated if inputs.span.start_ms < at_ms < inputs.span.end_ms):
        text += f" (from {moment(since_ms, inputs.plan.zone)} it {grid(factors_of(site, since_ms))})"
    if "useful_heat" in inputs.accounts.known:
        text += f", and a boiler of {plain(100 * factors.boiler_efficiency)} % that emits "
        text += emitted(factors.boiler_co2_lb_per_mmbtu)
    text += "."
    if "cooling" in inputs.accounts.known:
        kw_per_ton = factors.chiller_kw_per_ton
        chiller = f"COP {KW_PER_TON / kw_per_ton:.3g}" if units.is_metric else f"{plain(kw_per_ton)} kW a ton"
        text += f" Cooling displaces an electric chiller of {chiller}, and no boiler."
    if factors.fuel_co2_lb_per_mmbtu is not None and not inputs.accounts.meters.burns_nothing:
        text += f" The plant's fuel counts as {emitted(factors.fuel_co2_lb_per_mmbtu)}."
    given = [site.displaced, *(own for since_ms, own in dated if since_ms <= inputs.span.start_ms)]
    if any(all(getattr(own, key) is None for own in given) for key in ("grid_btu_per_kwh", "grid_co2_lb_per_mwh")):
        text += " Grid factors that the site does not set are those of US gas-fired plants (EIA, 2022)."
        if is_outside_us(site.timezone):
            text += " These defaults are American, and this site's grid may differ widely from them."
    yield "Fuel and CO₂ saved", f"{text} A negative saving is an increase."
