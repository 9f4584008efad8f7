"""The operations log: outages, starts and maintenance, and the figures that follow from them."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from dgmon.analysis.performance.figure import Figure
from dgmon.core.catalogue import FIGURE_GROUPS
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

Kind = Literal["forced-outage", "scheduled-outage", "scheduled-off", "unloaded", "start", "failed-start", "maintenance"]
#: Where they overlap, a minute counts for the first of these.
SPAN_KINDS: tuple[Kind, ...] = ("forced-outage", "scheduled-outage", "scheduled-off", "unloaded")

_FIGURES = FIGURE_GROUPS["Operation"]


class LogEntry(Model):
    entry_id: str
    kind: Kind
    start_ms: int
    end_ms: int | None = None
    hours: float | None = None
    """Of labour."""
    cost_usd: float | None = None
    note: str | None = None
    equipment: str | None = None
    """The unit that it is about. None means the whole plant."""

    def concerns(self, equipment: str | None) -> bool:
        """Whether it names this unit, or none."""
        return self.equipment in (None, equipment)

    def touches(self, span: Span) -> bool:
        end_ms = self.start_ms + 1 if self.end_ms is None else self.end_ms
        return self.start_ms < span.end_ms and end_ms > span.start_ms


def covered_ms(entries: Iterable[LogEntry], span: Span) -> int:
    """How much of the span lies in at least one of the entries."""
    total_ms, reached_ms = 0, span.start_ms
    for entry in sorted(entries, key=lambda entry: entry.start_ms):
        end_ms = min(entry.start_ms if entry.end_ms is None else entry.end_ms, span.end_ms)
        total_ms += max(end_ms - max(entry.start_ms, reached_ms), 0)
        reached_ms = max(reached_ms, end_ms)
    return total_ms


def log_figures(
    log: Sequence[LogEntry],
    span: Span,
    plan: Plan,
    now_ms: int | None,
    open_start: bool,
    has_data: bool,
    equipment: str | None,
) -> dict[str, Figure]:
    if not log:
        return _nulls("the site has no operations log")
    period = monitored(span, plan, now_ms)
    if period.end_ms <= period.start_ms:
        return _nulls("the site was not monitored in this period")
    first_day = plan.zone.day(min(entry.start_ms for entry in log))
    begins_ms = plan.zone.days_span(first_day.replace(day=1), first_day).start_ms
    if period.end_ms <= begins_ms:
        return _nulls(f"the operations log begins on {first_day}")
    logged = Span(max(period.start_ms, begins_ms), period.end_ms)
    coverage = (logged.end_ms - logged.start_ms) / (span.end_ms - span.start_ms)
    if open_start:  # or the years before the log would all count as available
        period = logged
    entries = [entry for entry in log if entry.touches(period)]
    if not entries and not has_data:  # a silent log means no outage only while someone is watching
        return _nulls("the period has neither good data nor an entry in the log")
    # What was done for the plant as a whole is no one unit's start or cost.
    is_whole_plant = not equipment or len(plan.plant.units) == 1
    values = _events([entry for entry in entries if is_whole_plant or entry.equipment == equipment], period)
    whys = {"starting_reliability_pct": "the log holds no attempt to start in this period"}
    if isinstance(weights := _weights(period, plan, equipment), str):
        whys = dict.fromkeys(_FIGURES, weights) | whys
    else:
        values |= _mean_times(entries, weights)
    return {
        name: Figure.of(values[name], entry.unit, coverage)
        if name in values
        else Figure.null(entry.unit, whys[name], coverage)
        for name, entry in _FIGURES.items()
    }


def _nulls(why: str) -> dict[str, Figure]:
    return {name: Figure.null(entry.unit, why) for name, entry in _FIGURES.items()}


class _Weight(NamedTuple):
    equipment: str | None
    rated_kw: float
    in_service: Span


def _weights(period: Span, plan: Plan, equipment: str | None) -> list[_Weight] | str:
    """The units over which the log's times are averaged, or why they cannot be."""
    plant = plan.plant
    if equipment or not plant.units:
        return [_Weight(equipment, 1, period)]
    spans = {name: span for name in plant.generators or plant.batteries if (span := period.within(plant.service[name]))}
    if not spans:
        return "no unit was in service in this period"
    if len(spans) > 1 and not plant.size(spans):
        return "the site file gives no rated_kw for each unit, by which their times are weighted"
    return [_Weight(name, plant.size([name]) or 1, span) for name, span in spans.items()]


def _mean_times(entries: Sequence[LogEntry], weights: list[_Weight]) -> dict[str, float]:
    """Each unit's share of time in each state, weighted by its rating and its time in service."""
    lost_kwh = dict.fromkeys(SPAN_KINDS, 0.0)
    for equipment, rated_kw, in_service in weights:
        own, taken_h = [entry for entry in entries if entry.concerns(equipment)], 0.0
        for place, kind in enumerate(SPAN_KINDS, 1):
            up_to_h = covered_ms((entry for entry in own if entry.kind in SPAN_KINDS[:place]), in_service) / HOUR_MS
            lost_kwh[kind] += rated_kw * (up_to_h - taken_h)
            taken_h = up_to_h
    served = Span(min(span.start_ms for *_, span in weights), max(span.end_ms for *_, span in weights))
    mean_kw = sum(rated_kw * span.hours for _, rated_kw, span in weights) / served.hours
    values = {f"{kind.replace('-', '_')}_hours": kwh / mean_kw for kind, kwh in lost_kwh.items()}
    available_h = served.hours - values["forced_outage_hours"] - values["scheduled_outage_hours"]
    values["availability_pct"] = 100 * available_h / served.hours  # equation 10
    values["operating_hours"] = available_h - values["unloaded_hours"] - values["scheduled_off_hours"]  # equation 11
    return values


def monitored(span: Span, plan: Plan, now_ms: int | None) -> Span:
    """A plant is not available before it is commissioned, nor in hours that have yet to come."""
    about, zone = plan.site.about, plan.zone
    start_ms, end_ms = span.start_ms, span.end_ms if now_ms is None else min(span.end_ms, now_ms)
    first, last = zone.day(span.start_ms), zone.day(span.end_ms)
    if (about.start_date or first) > last or (about.end_date or last) < first:
        return Span(start_ms, start_ms)
    days = zone.days_span(max(about.start_date or first, first), min(about.end_date or last, last))
    return Span(max(start_ms, days.start_ms), min(end_ms, days.end_ms))


def _events(entries: Sequence[LogEntry], period: Span) -> dict[str, float]:
    begun = [entry for entry in entries if entry.start_ms >= period.start_ms]
    started = sum(entry.kind == "start" for entry in begun)
    attempts = started + sum(entry.kind == "failed-start" for entry in begun)
    timed_ms = sum(covered_ms([e], period) for e in entries if e.kind == "maintenance" and e.hours is None)
    values = {
        "start_attempts": attempts,
        "successful_starts": started,
        "om_hours": sum(entry.hours or 0 for entry in begun) + timed_ms / HOUR_MS,
        "om_cost_usd": sum(entry.cost_usd or 0 for entry in begun),
    }
    return values | ({"starting_reliability_pct": 100 * started / attempts} if attempts else {})  # equation 12
