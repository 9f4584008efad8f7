"""What an owner should look into, most urgent first."""

from collections.abc import Iterator
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from dgmon.analysis.performance.log import SPAN_KINDS, covered_ms
from dgmon.analysis.reports import overview
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import (
    channel_words,
    day_text,
    duration,
    equipment_label,
    listed,
    moment,
    number,
    plain,
    sentence,
    share,
    spelled,
)
from dgmon.analysis.savings.wording import outage_text
from dgmon.core.catalogue import FIGURES, equipment_of
from dgmon.core.errors import counted
from dgmon.core.periods import Period
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.accounts import EFFICIENCY_INPUTS
from dgmon.hourly.site.measures import in_words
from dgmon.hourly.site.model import calibration_months

_EFFICIENCY_DROP = 0.05
_OUTPUT_DROP = 0.15
_OVERLOAD = 1.1
_HEAT_USED_PCT = 75
_ANOMALIES = 3


class Concern(NamedTuple):
    title: str
    text: str


def attention(inputs: ReportInputs) -> list[Concern]:
    checks = (
        *(_two_loggers, _anomalies, _data, _implausible, _corrections, _outages, _demand, _stops),
        *(_contradictions, _declines, _battery, _heat, _calibration),
    )
    return [Concern(title, in_words(text, inputs.plan.site)) for check in checks for title, text in check(inputs)]


def _two_loggers(inputs: ReportInputs) -> Iterator[Concern]:
    mixed = {episode.channel for episode in inputs.episodes if episode.cause.code == "two-loggers"}
    if names := sorted(channel_words(channel, inputs.plan) for channel in mixed):
        yield Concern(
            "Two loggers",
            f"Two loggers give different values for {listed(names, 3)}. Neither counts there, but while one is silent "
            "the other's values do, and may be another meter's. Give each logger a source in the site file.",
        )


def _data(inputs: ReportInputs) -> Iterator[Concern]:
    if not inputs.has_data and inputs.has_totals:
        text = f"No hour of {inputs.month.name} has a value of its own, so only the whole totals can be stated."
        yield Concern("No hourly data", f"{text} If the site has an interval logger, check it and its connection.")
        return
    if not inputs.has_data:
        yield Concern("No data", f"No value arrived for {inputs.month.name}. Check the logger and its connection.")
        return
    own = {name: coverage for name in inputs.plan.declared if (coverage := _coverage(inputs, name)) is not None}
    if low := sorted((coverage, name) for name, coverage in own.items() if coverage < overview.TOTALS_COMPARE_FROM):
        names = listed([f"{channel_words(name, inputs.plan)} ({share(coverage)})" for coverage, name in low], 3)
        if len(low) == len(own) > 1 and share(low[0][0]) == share(low[-1][0]):
            names = f"every channel ({share(low[0][0])})"
        text = f"Good data covers only part of the month for {names}."
        yield Concern("Incomplete data", f"{text} {_longest_gap(inputs, low[0][1])}")


def _coverage(inputs: ReportInputs, channel: str) -> float | None:
    """A unit's is over the hours in which it was meant to run, since a stopped engine's controller may log nothing."""
    if not (unit := equipment_of(channel)):
        return inputs.channels[channel].coverage
    service, intervals = inputs.plan.service(channel), inputs.plan.outputs[channel].intervals_per_hour
    stops = [entry for entry in inputs.log if entry.kind in SPAN_KINDS and entry.equipment == unit]
    stops = [entry for entry in stops if entry.touches(inputs.span)]
    shares = [
        hour[channel].intervals / intervals if hour[channel].level == 3 else 0
        for hour in inputs.hours
        if service.holds(hour.start_ms) and not covered_ms(stops, Span(hour.start_ms, hour.start_ms + HOUR_MS))
    ]
    return fmean(shares) if shares else None


def _longest_gap(inputs: ReportInputs, channel: str) -> str:
    runs = groupby(inputs.hours, lambda hour: hour[channel].level == 3)
    if not (longest := max((list(hours) for is_good, hours in runs if not is_good), key=len, default=None)):
        return ""
    since = moment(longest[0].start_ms, inputs.plan.zone)
    if longest[-1] is inputs.hours[-1]:
        return f"The longest gap began on {since}, and had not ended when the month did."
    return f"The longest gap lasted {duration(len(longest) * HOUR_MS)}, from {since}."


def _implausible(inputs: ReportInputs) -> Iterator[Concern]:
    if (inputs.figures["capacity_factor"].value or 0) > _OVERLOAD:
        yield Concern("Implausible output", "Mean output is above the plant's rating. Check the meter and the rating.")
    judged = [inputs.balance.judged(match) for match in EFFICIENCY_INPUTS.values()]
    if left_out := max(sum(not is_plausible for _, is_plausible in hours) for hours in judged):
        text = f"In {counted(left_out, 'hour')} the output cannot have come from the fuel that was metered."
        yield Concern(
            "Implausible efficiency", f"{text} Efficiencies leave them out. Check the meters and heating value."
        )
    limits = inputs.plan.site.efficiency_limits
    for name in overview.efficiency_names(inputs):
        low, high = limits.chp_efficiency_pct if "_chp_" in name else limits.electrical_efficiency_pct
        figure = inputs.figures[name]
        if figure.value is not None and not low <= figure.value <= high:
            value = spelled(name, figure, inputs.units)
            text = f"{FIGURES[name].label} is {value}, outside {plain(low)} to {plain(high)} %."
            yield Concern("Unusual efficiency", f"{text} Check the meters and the heating value.")


def _corrections(inputs: ReportInputs) -> Iterator[Concern]:
    hours = {name: sum(hour[name].corrected for hour in inputs.hours) for name in inputs.plan.channels}
    if touched := [f"{channel_words(name, inputs.plan)} ({counted(n, 'hour')})" for name, n in hours.items() if n]:
        yield Concern("Corrected data", f"An editor corrected {listed(touched, 3)}. The site's audit trail says why.")


def _outages(inputs: ReportInputs) -> Iterator[Concern]:
    figures = inputs.figures
    if hours := figures["forced_outage_hours"].value:
        count = sum(entry.kind == "forced-outage" and entry.touches(inputs.span) for entry in inputs.log)
        lost = {unit: own["forced_outage_hours"].value for unit, own in inputs.unit_figures.items()}
        of_units = [f"{number(unit_h, 1)} h of {equipment_label(unit)}" for unit, unit_h in lost.items() if unit_h]
        length = listed(of_units, 3) if lost else f"{number(hours, 1)} h"
        yield Concern("Forced outage", f"{length} were lost to {counted(count, 'forced outage')}.")
    attempts = figures["start_attempts"].value or 0
    if failed := attempts - (figures["successful_starts"].value or 0):
        yield Concern("Failed starts", f"{number(failed)} of {counted(int(attempts), 'attempt')} to start failed.")


def _demand(inputs: ReportInputs) -> Iterator[Concern]:
    if inputs.saved and inputs.saved.outages:
        yield Concern("Demand saving lost", outage_text(inputs.saved.outages[0], inputs.units))


def _stops(inputs: ReportInputs) -> Iterator[Concern]:
    if stops := inputs.stops:
        longest, unit = max(stops, key=lambda stop: stop.span.hours)
        total = duration(sum(span.end_ms - span.start_ms for span, _ in stops))
        since = moment(longest.start_ms, inputs.plan.zone) + (f" ({equipment_label(unit)})" if unit else "")
        when = f"{total} from {since}" if len(stops) == 1 else f"{total} in all, the longest from {since}"
        has_log = inputs.figures["availability_pct"].value is not None
        effect = "Availability counts this time as available." if has_log else "Availability needs an operations log."
        yield Concern("Stops not in the log", f"The data shows {counted(len(stops), 'stop')}: {when}. {effect}")
    elif not inputs.log and inputs.has_data and not inputs.accounts.meters.burns_nothing:
        yield Concern("No operations log", "Availability and operating hours cannot be stated without one.")


def _contradictions(inputs: ReportInputs) -> Iterator[Concern]:
    if warnings := list(inputs.totals.warnings(inputs.span)):
        more = f" Output contradicts {len(warnings) - 1:,} more." if warnings[1:] else ""
        yield Concern("Log and data disagree", sentence(warnings[0]) + more)


def _battery(inputs: ReportInputs) -> Iterator[Concern]:
    charged, discharged = (inputs.figures[name].value for name in ("battery_charged_kwh", "battery_discharged_kwh"))
    if charged is not None and discharged is not None:
        if not discharged:
            yield Concern(
                "Battery idle", "It gave nothing in the hours with good data. Check its controller and meter."
            )
        elif why := inputs.figures["round_trip_efficiency_pct"].why:
            yield Concern("Battery", f"{sentence(why)}.")


def _declines(inputs: ReportInputs) -> Iterator[Concern]:
    # Sun and wind follow the seasons, so their month is judged against the same month.
    before = inputs.month.plus(-12 if inputs.accounts.meters.burns_nothing else -1)
    drops = dict.fromkeys(overview.efficiency_names(inputs)[:1], ("Lower efficiency", _EFFICIENCY_DROP))
    for name, (title, drop) in (drops | {"mean_output_kw": ("Lower output", _OUTPUT_DROP)}).items():
        now, then = inputs.figures[name], inputs.history[before][name]
        if (values := overview.pair(now, then)) and values[1] > 0 and values[0] < values[1] * (1 - drop):
            now_text, then_text = (spelled(name, figure, inputs.units) for figure in (now, then))
            yield Concern(title, f"{FIGURES[name].label} was {now_text}, against {then_text} in {before.name}.")


def _anomalies(inputs: ReportInputs) -> Iterator[Concern]:
    found = [anomaly for anomaly in inputs.anomalies if anomaly.touches(inputs.month.first, inputs.month.last)]
    for anomaly in sorted(found, key=lambda anomaly: -anomaly.energy_kwh)[:_ANOMALIES]:
        yield Concern(anomaly.title, f"{anomaly.message} {anomaly.remedy}")
    if len(found) > _ANOMALIES:
        yield Concern("More anomalies", f"The site's page lists {len(found) - _ANOMALIES:,} more for this month.")


def _heat(inputs: ReportInputs) -> Iterator[Concern]:
    used_pct = inputs.figures["heat_used_pct"].value
    if used_pct is not None and used_pct < _HEAT_USED_PCT:
        yield Concern("Heat dumped", f"{number(100 - used_pct)} % of the recovered heat was dumped.")


def _calibration(inputs: ReportInputs) -> Iterator[Concern]:
    site, due = inputs.plan.site, []
    for instrument in site.instruments:
        months = calibration_months(site, instrument)
        if (day := instrument.calibrated_on) and Period.of(day).plus(months) <= inputs.month:
            due.append(f"{instrument.name[:60]} (last on {day_text(day)})")
    if due:
        yield Concern("Calibration due", f"{listed(due, 3)}.")
