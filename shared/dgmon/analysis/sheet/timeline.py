"""All that has a date: monitoring, units, changed settings, calibrations, tests and the log's notes."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from dgmon.analysis.performance.log import LogEntry
from dgmon.analysis.reports.wording import channel_label, day_text, equipment_label, plain, sentence
from dgmon.analysis.sheet.method import HEATING_VALUES, clock_text, columns_text, public_constants, range_text
from dgmon.analysis.sheet.plant import calibrations, findings
from dgmon.analysis.sheet.sections import SheetSection, in_full, joined, lines, section, time_text
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Zone, from_ms
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.model import Change
from dgmon.hourly.site.plan import Plan


class _Event(NamedTuple):
    at: str
    """The ISO date, or date and time, in standard time. It sorts them."""
    when: str
    kind: str
    event: str


def timeline_section(plan: Plan, log_with_notes: Iterable[LogEntry]) -> SheetSection:
    events = sorted(
        [*_of_plant(plan), *_of_tests(plan), *_of_changes(plan), *_of_log(log_with_notes, plan.zone)],
        key=lambda event: event.at,
    )
    columns = {"when": "Date", "kind": "Kind", "event": "What happened"}
    rows = (event._asdict() for event in events)
    return section("timeline", "Timeline", columns, rows, None if events else "Nothing has a date yet.")


def _on(day: date, kind: str, *texts: str | None) -> _Event:
    return _Event(day.isoformat(), day_text(day), kind, lines(*texts))


def _at(at_ms: int, zone: Zone, kind: str, *texts: str | None) -> _Event:
    wall = from_ms(at_ms + zone.offset_ms(at_ms))
    return _Event(f"{wall:%Y-%m-%dT%H:%M}".removesuffix("T00:00"), time_text(at_ms, zone), kind, lines(*texts))


def _of_plant(plan: Plan) -> Iterator[_Event]:
    about, zone = plan.site.about, plan.zone
    for day, text in ((about.start_date, "Monitoring begins"), (about.end_date, "Monitoring ends")):
        if day:
            yield _on(day, "Monitoring", text)
    for name, unit in plan.site.equipment.items():
        for time, text in ((unit.since, "goes into service"), (unit.until, "is retired")):
            if time:
                yield _at(instant_ms(time, zone), zone, "Equipment", f"{equipment_label(name)} {text}")


def _of_tests(plan: Plan) -> Iterator[_Event]:
    site, zone = plan.site, plan.zone
    if baseline := site.baseline:
        span, what = baseline.span(zone), "A field test sets the baseline" if baseline.field_test else "The baseline"
        yield _at(span.start_ms, zone, "Baseline", f"{what}, up to {time_text(span.end_ms, zone)}", baseline.note)
    for instrument in site.instruments:
        for calibration in calibrations(instrument):
            yield _on(
                calibration.date, "Calibration", instrument.name, sentence(findings(calibration)), calibration.note
            )
    for test in site.emissions_tests:
        results = "; ".join(f"{result.pollutant} {in_full(result.value)} {result.unit}" for result in test.results)
        load = None if test.load_kw is None else f"at {plain(test.load_kw)} kW"
        setting = sentence(joined(test.agent and f"by {test.agent}", load))
        yield _on(test.date, "Emissions test", results, setting, test.note)


def _of_changes(plan: Plan) -> Iterator[_Event]:
    public = set(public_constants(plan))
    for change in plan.site.changes:
        # The note of a change to a price or a rate is likely to quote it.
        is_about_money = change.prices is not None or not public.issuperset(change.constants)
        changed, note = list(_changed(change, public, plan)), None if is_about_money else change.note
        if changed or note:
            at_ms = instant_ms(change.since, plan.zone)
            yield _at(at_ms, plan.zone, "Change" if changed else "Note", note, *changed)


def _changed(change: Change, public_constants: set[str], plan: Plan) -> Iterator[str]:
    units = plan.site.units
    for key, (label, unit) in HEATING_VALUES.items():
        if value := getattr(change.fuel, key):
            yield f"{label}: {units.setting(value, unit)}"
    yield from (f"{name} = {in_full(value)}" for name, value in change.constants.items() if name in public_constants)
    for name, point in change.points.items():
        column = columns_text(point.column) if point.column else None
        yield f"Point {name}: " + joined(column, f"scale {in_full(point.scale)}" if point.scale else None)
    yield from (f"{channel_label(name, plan)} = {channel.value}" for name, channel in change.channels.items())
    for name, bounds in ({name: channel.range for name, channel in change.channels.items()} | change.ranges).items():
        if bounds:
            unit = channel_measure(name, plan).unit
            yield f"{channel_label(name, plan)}: range {range_text(name, bounds, plan)} {unit}"
    yield from (f"Source {name}: {clock_text(error).lower()}" for name, error in change.clocks.items())
    if grid := change.displaced:
        factors = ((grid.grid_btu_per_kwh, "Btu/kWh", "fuel"), (grid.grid_co2_lb_per_mwh, "lb/MWh", "CO₂"))
        yield from (
            f"The grid's {of}: {units.setting(value, unit)}" for value, unit, of in factors if value is not None
        )


def _of_log(log: Iterable[LogEntry], zone: Zone) -> Iterator[_Event]:
    for entry in log:
        if entry.kind == "note":
            until = None if entry.end_ms is None else f"up to {time_text(entry.end_ms, zone)}"
            about = joined(entry.equipment and equipment_label(entry.equipment), until)
            yield _at(entry.start_ms, zone, "Note", entry.note, sentence(about))
