"""The operations log: outages, starts and maintenance, and the figures that follow from them."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Literal, NamedTuple

from dgmon.analysis.performance.equations import Terms, value_of
from dgmon.analysis.performance.figure import Figure
from dgmon.core.catalogue import FIGURE_GROUPS
from dgmon.core.models import Model
from dgmon.core.time_parsing import LAST_YEAR
from dgmon.core.timezones import ALWAYS, HOUR_MS, Span
from dgmon.hourly.site.plan import Plan

Kind = Literal[
    "forced-outage", "scheduled-outage", "scheduled-off", "unloaded", "start", "failed-start", "maintenance", "note"
]
OUTAGE_KINDS: tuple[Kind, ...] = ("forced-outage", "scheduled-outage")
#: Where they overlap, a minute counts for the first of these.
SPAN_KINDS: tuple[Kind, ...] = (*OUTAGE_KINDS, "scheduled-off", "unloaded")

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


def without_notes(entries: Iterable[LogEntry]) -> list[LogEntry]:
    """The log as every calculation gets it. A note does not even show that a log is kept, or since when."""
    return [entry for entry in entries if entry.kind != "note"]


def covered_ms(entries: Iterable[LogEntry], span: Span) -> int:
    """How much of the span lies in at least one of the entries."""
    total_ms, reached_ms = 0, span.start_ms
    for entry in sorted(entries, key=lambda entry: entry.start_ms):
        end_ms = min(entry.start_ms if entry.end_ms is None else entry.end_ms, span.end_ms)
        total_ms += max(end_ms - max(entry.start_ms, reached_ms), 0)
        reached_ms = max(reached_ms, end_ms)
    return total_ms


class _Weight(NamedTuple):
    equipment: str | None
    rated_kw: float | None
    in_service: Span


class Operation(NamedTuple):
    """All that the log's figures need beside a period's own entries, as plain values that can be stored."""

    monitored: Span
    """A plant is not available before it is commissioned."""
    first_day: date
    begins_ms: int
    """The day of the log's first entry, and the start of that month."""
    units: list[_Weight]
    """Those over which the times are averaged."""
    only_events_of: str | None
    """What was done for the plant as a whole is no one unit's start or cost."""

    @classmethod
    def of(cls, log: Sequence[LogEntry], plan: Plan, equipment: str | None = None) -> "Operation":
        zone, plant = plan.zone, plan.plant
        first_day = min((zone.day(entry.start_ms) for entry in without_notes(log)), default=date(LAST_YEAR + 1, 12, 31))
        units = [_Weight(name, plant.size([name]), plant.service[name]) for name in plant.generators or plant.batteries]
        return cls(
            monitored=plan.site.monitored,
            first_day=first_day,
            begins_ms=zone.days_span(first_day.replace(day=1), first_day).start_ms,
            units=[_Weight(equipment, 1, ALWAYS)] if equipment or not units else units,
            only_events_of=None if len(plant.units) == 1 else equipment,
        )


class LogTerms(NamedTuple):
    by_figure: dict[str, Terms]
    coverage: float = 0
    why: str = ""
    """Why the others are null."""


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
        return {name: Figure.null(entry.unit, "the site has no operations log") for name, entry in _FIGURES.items()}
    terms, coverage, why = log_terms(Operation.of(log, plan, equipment), log, span, now_ms, open_start, has_data)
    whys = {"starting_reliability_pct": "the log holds no attempt to start in this period"} if terms else {}
    return {
        name: Figure.of(value_of(terms[name]), entry.unit, coverage)
        if name in terms
        else Figure.null(entry.unit, whys.get(name, why), coverage)
        for name, entry in _FIGURES.items()
    }


def log_terms(
    operation: Operation, log: Iterable[LogEntry], span: Span, now_ms: int | None, open_start: bool, has_data: bool
) -> LogTerms:
    """`log` needs only the entries that touch the span. Hours that have yet to come do not count."""
    past = span if now_ms is None else Span(span.start_ms, min(span.end_ms, now_ms))
    if not (period := past.within(operation.monitored)):
        return LogTerms({}, why="the site was not monitored in this period")
    if period.end_ms <= operation.begins_ms:
        return LogTerms({}, why=f"the operations log begins on {operation.first_day}")
    logged = Span(max(period.start_ms, operation.begins_ms), period.end_ms)
    coverage = (logged.end_ms - logged.start_ms) / (span.end_ms - span.start_ms)
    if open_start:  # or the years before the log would all count as available
        period = logged
    entries = [entry for entry in log if entry.touches(period)]
    if not entries and not has_data:  # a silent log means no outage only while someone is watching
        return LogTerms({}, why="the period has neither good data nor an entry in the log")
    terms = _events([entry for entry in entries if operation.only_events_of in (None, entry.equipment)], period)
    weights = [(name, kw, served) for name, kw, service in operation.units if (served := period.within(service))]
    if not weights:
        return LogTerms(terms, coverage, "no unit was in service in this period")
    if len(weights) > 1 and not all(rated_kw for _, rated_kw, _ in weights):
        why = "the site file gives no rated_kw for each unit, by which their times are weighted"
        return LogTerms(terms, coverage, why)
    return LogTerms(terms | _mean_times(entries, [(name, kw or 1, served) for name, kw, served in weights]), coverage)


def _mean_times(entries: Sequence[LogEntry], weights: list[tuple[str | None, float, Span]]) -> dict[str, Terms]:
    """Each unit's share of time in each state, weighted by its rating and its time in service."""
    lost_kwh, rated_kwh, served = dict.fromkeys(SPAN_KINDS, 0.0), 0.0, weights[0][2]
    for equipment, rated_kw, in_service in weights:
        up_to, taken_h = list[LogEntry](), 0.0
        for kind in SPAN_KINDS:
            if own := [entry for entry in entries if entry.kind == kind and entry.concerns(equipment)]:
                up_to += own
                up_to_h = covered_ms(up_to, in_service) / HOUR_MS
                lost_kwh[kind] += rated_kw * (up_to_h - taken_h)
                taken_h = up_to_h
        rated_kwh += rated_kw * in_service.hours
        served = served if in_service is served else served.hull(in_service)
    served_h = served.hours
    forced_h, scheduled_h, off_h, unloaded_h = [kwh / (rated_kwh / served_h) for kwh in lost_kwh.values()]
    available_h = served_h - forced_h - scheduled_h
    return {
        "forced_outage_hours": (forced_h, None),
        "scheduled_outage_hours": (scheduled_h, None),
        "scheduled_off_hours": (off_h, None),
        "unloaded_hours": (unloaded_h, None),
        "availability_pct": (100 * available_h, served_h),  # equation 10
        "operating_hours": (available_h - unloaded_h - off_h, None),  # equation 11
    }


def _events(entries: Sequence[LogEntry], period: Span) -> dict[str, Terms]:
    started, attempts, timed_ms, labour_h, cost_usd = 0, 0, 0, 0.0, 0.0
    for entry in entries:
        if entry.start_ms >= period.start_ms:
            started += entry.kind == "start"
            attempts += entry.kind in ("start", "failed-start")
            labour_h += entry.hours or 0
            cost_usd += entry.cost_usd or 0
        if entry.kind == "maintenance" and entry.hours is None:
            timed_ms += covered_ms([entry], period)
    terms: dict[str, Terms] = {
        "start_attempts": (attempts, None),
        "successful_starts": (started, None),
        "om_hours": (labour_h + timed_ms / HOUR_MS, None),
        "om_cost_usd": (cost_usd, None),
    }
    if attempts:
        terms["starting_reliability_pct"] = 100 * started, attempts  # equation 12
    return terms
