"""The sections about the plant: the site, its equipment and its instruments."""

from collections.abc import Iterator

from dgmon.analysis.reports.wording import channel_label, day_text, days_text, equipment_label, plain, sentence, words
from dgmon.analysis.sheet.sections import Row, SheetSection, joined, lines, section, terms, time_text
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span
from dgmon.hourly.site.about import Calibration, Instrument, PrimeMover
from dgmon.hourly.site.model import Unit
from dgmon.hourly.site.plan import Plan

_SIDES = {"net": "Net: after the plant's own load", "gross": "Gross: before the plant's own load"}


def site_section(plan: Plan, held: Span | None) -> SheetSection:
    """Each key of `about` is named, so that none of its amounts of money can get here."""
    site, about, units, zone = plan.site, plan.site.about, plan.site.units, plan.zone
    rated_kw, heat_btu_per_h = about.total_rated_kw, about.total_heat_recovery_btu_per_h
    heat_uses = [about.primary_heat_use, about.secondary_heat_use]
    texts = {
        "Organization": lines(about.organization),
        "Place": joined(about.city, about.county, about.state),
        "Latitude, longitude": about.place and ", ".join(map(plain, about.place)),
        "Elevation": None if about.altitude_ft is None else units.setting(about.altitude_ft, "ft"),
        "Facility": _choices(about.facility),
        "Utility": lines(about.utility),
        "Programme": lines(about.programme),
        "Application": _choices(about.application),
        "Rating": f"{plain(rated_kw)} kW" if rated_kw else None,
        "Voltage": f"{plain(about.nominal_voltage_v)} V" if about.nominal_voltage_v else None,
        "Fuels": _choices(*about.fuels),
        "Use of power": _choices(about.primary_power_use, about.secondary_power_use),
        "Heat recovery": units.setting(heat_btu_per_h, "Btu/h") if heat_btu_per_h else None,
        "Heat carried by": lines(about.heat_recovery_medium),
        "Use of heat": _choices(*heat_uses if any(heat_uses) else (unit.application for unit in about.heat_recovery)),
        "Excess heat": lines(about.excess_heat),
        "Cooling": _cooling(plan),
        "Enclosure": _choices(about.enclosure),
        "Runs without the grid": _choices(about.stand_alone),
        "Integration": _choices(about.integration),
        "Controller": _choices(about.controller),
        "Installer": lines(about.installer),
        "Output is metered": _SIDES[site.metering] if plan.meters().output else None,
        "Data logger": lines(about.data_logger),
        "Collection": lines(about.collection_method),
        "Time zone": lines(site.timezone, "Results, and the times on this sheet, are in standard time all year."),
        "Data": days_text(held, zone) if held else None,
    }
    return section("site", "The site", {}, terms(texts), about.description)


def _choices(*choices: str | None) -> str:
    return sentence(joined(*dict.fromkeys(words(choice) for choice in choices if choice)))


def _cooling(plan: Plan) -> str | None:
    if not (tons := plan.site.about.cooling_capacity_tons):
        return None
    hour = plan.site.units.measure("ton-h")  # a ton for an hour, in kWh, is a ton in kW
    return f"{plain(round(hour.value(tons), 1))} kW" if hour.converts else f"{plain(tons)} tons"


def equipment_section(plan: Plan) -> SheetSection:
    columns = {"unit": "Unit", "make": "Make and model", "rating": "Rating", "metering": "Meter"}
    rows = list(_equipment(plan))
    none = None if rows else "The site file names no equipment."
    return section("equipment", "Equipment", columns | {"service": "In service"}, rows, none)


def _equipment(plan: Plan) -> Iterator[Row]:
    about = plan.site.about
    for name, unit in plan.site.equipment.items():
        times = (("from", unit.since), ("until", unit.until))
        service = (f"{word} {time_text(instant_ms(text, plan.zone), plan.zone)}" for word, text in times if text)
        own_load = None if unit.parasitic_kw is None else f"Own load {plain(unit.parasitic_kw)} kW"
        yield _mover(unit, equipment_label(name)) | {
            "metering": "" if unit.technology == "battery" else lines(sentence(plan.meters(name).side), own_load),
            "service": sentence(joined(*service, by=" ")),
        }
    if not plan.site.equipment:
        yield from map(_mover, about.prime_movers)
    for recovery in about.heat_recovery:
        rating = plan.site.units.setting(recovery.rated_btu_per_h, "Btu/h") if recovery.rated_btu_per_h else ""
        make = joined(recovery.manufacturer, recovery.model, by=" ")
        yield _row(lines("Heat recovery", sentence(words(recovery.application))), make, rating, recovery.count)


def _mover(mover: PrimeMover, label: str | None = None) -> Row:
    kind = joined(sentence(words(mover.technology)), mover.generator and f"{mover.generator} generator")
    sizes = {"kW": mover.rated_kw, "kWh": mover.capacity_kwh if isinstance(mover, Unit) else None}
    rating = joined(*(f"{plain(size)} {unit}" for unit, size in sizes.items() if size))
    return _row(lines(label, kind), joined(mover.manufacturer, mover.model, by=" "), rating, mover.count)


def _row(unit: str, make: str, rating: str, count: int) -> Row:
    if count > 1:
        unit, rating = f"{count:,} × {unit}", rating and f"{rating} each"
    return {"unit": unit, "make": make, "rating": rating, "metering": "", "service": ""}


def instruments_section(plan: Plan) -> SheetSection:
    columns = {"instrument": "Instrument", "measures": "Measures", "make": "Make and model"}
    columns |= {"grade": "Grade, accuracy", "signal": "Signal", "calibrated": "Calibrated"}
    rows = [
        {
            "instrument": lines(instrument.name, _choices(instrument.kind)),
            "measures": "; ".join(channel_label(name, plan) for name in instrument.channels),
            "make": joined(instrument.manufacturer, instrument.model, by=" "),
            "grade": sentence(joined(instrument.grade, instrument.accuracy_class)),
            "signal": lines(instrument.signal),
            "calibrated": lines(*(joined(day_text(own.date), findings(own)) for own in calibrations(instrument)))
            or "Not stated",
        }
        for instrument in plan.site.instruments
    ]
    return section("instruments", "Instruments", columns, rows, None if rows else "The site file lists none.")


def calibrations(instrument: Instrument) -> list[Calibration]:
    """Latest first."""
    if not instrument.calibrated_on:
        return []
    latest = Calibration(date=instrument.calibrated_on, standard=instrument.calibration_standard)
    return [latest, *sorted(instrument.earlier_calibrations, key=lambda own: own.date, reverse=True)]


def findings(calibration: Calibration) -> str:
    error_pct = calibration.error_pct
    found = f"read {plain(abs(error_pct))} % {'high' if error_pct > 0 else 'low'}" if error_pct else "read true"
    return joined(calibration.standard, None if error_pct is None else found)
