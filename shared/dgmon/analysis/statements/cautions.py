"""What a period's own data says that a payer should know before money moves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from dgmon.analysis.anomalies.anomaly import Anomaly
from dgmon.analysis.performance.log import SPAN_KINDS, LogEntry
from dgmon.analysis.reports import wording
from dgmon.analysis.reports.wording import channel_words, days_text, listed, number, one_line
from dgmon.analysis.statements.payments import names_paid_on
from dgmon.analysis.statements.settlement import Settlement
from dgmon.analysis.statements.statement import StatedCorrection
from dgmon.analysis.totals.channel_totals import ORIGINS, FilledHour
from dgmon.analysis.totals.channels import rests_on_counter
from dgmon.analysis.totals.totals import Totals, months_in
from dgmon.core.catalogue import OUTPUT, equipment_of
from dgmon.core.errors import counted
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.hourly.site.measures import channel_measure
from dgmon.hourly.site.plan import Plan

_NAMED = 5
_FROZEN_HOURS = 24
_STILL_HOURS = 72  # longer than a weekend
_DONE = {
    "change": "entered",
    "recalibrate": "recalibrated",
    "accept": "accepted in spite of the checks",
    "reject": "rejected",
    "delete": "deleted",
}


def null_payments(settlement: Settlement) -> Iterator[str]:
    if not settlement.payments:
        yield "The site file has no payments under incentive, so the period is worth nothing."
    for name, payment in settlement.payments.items():
        if payment.amount_usd is None:
            yield f"The payment {name} cannot be stated, and counts as zero until it can: {payment.why}."


def missing_hours(settlement: Settlement, plan: Plan) -> Iterator[str]:
    named = names_paid_on(settlement.payments, plan)
    rows = [
        row
        for row in settlement.totals
        if row.hours_missing and (row.channel in named or not equipment_of(row.channel))
    ]
    if parts := [f"{number(row.hours_missing, 1)} h of {channel_words(row.channel, plan)}" for row in rows]:
        yield f"Hours are missing, and add to no amount: {listed(parts, _NAMED)}."


def unpaid_origins(settlement: Settlement, plan: Plan) -> Iterator[str]:
    named = {OUTPUT, *names_paid_on(settlement.payments, plan)}
    for row in (row for row in settlement.totals if row.channel in named and settlement.payments):
        measure, origins = (
            channel_measure(row.channel, plan),
            (origin for origin in ORIGINS if origin not in settlement.counts),
        )
        if parts := [f"{measure.text(amount)} {origin}" for origin in origins if (amount := getattr(row, origin))]:
            yield f"The terms do not pay for a part of {channel_words(row.channel, plan)}: {listed(parts, _NAMED)}."


def corrected_amounts(corrections: Iterable[StatedCorrection], span: Span, plan: Plan) -> Iterator[str]:
    alike: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for stated in corrections:
        correction = stated.applied(plan.zone)
        if shared := span.within(Span(correction.start_ms, correction.end_ms)):
            numbers = f" ({text})" if (text := stated.numbers(plan)) else ""
            alike[stated.channel, stated.action, who(stated.author, stated.by)].append(
                days_text(shared, plan.zone) + numbers
            )
    for (channel, action, person), days in alike.items():
        yield f"{wording.channel_label(channel, plan)} was {_DONE[action]} by {person} for {listed(days, _NAMED)}."


def open_anomalies(anomalies: Iterable[Anomaly], span: Span, plan: Plan) -> Iterator[str]:
    for anomaly in anomalies:
        if anomaly.touches(plan.zone.day(span.start_ms), plan.zone.day(span.end_ms - 1)):
            yield f"An anomaly is open. {anomaly.message}"


def frozen_stretches(
    settlement: Settlement, totals: Totals, log: Sequence[LogEntry], span: Span, plan: Plan
) -> Iterator[str]:
    """A logger that repeats its last power is paid for, and a counter that has stuck is not. Both pass for measured."""
    named = names_paid_on(settlement.payments, plan)
    paid_on = [name for name in dict.fromkeys([OUTPUT, *named]) if name in totals.channels and name in plan.channels]
    for channel in dict.fromkeys(part for name in paid_on for part in plan.sums.get(name, [name])):
        stretches = []
        hours = (
            hour for month in months_in(span, plan.zone).values() for hour in totals.channels[channel].hours(month)
        )
        for amount, stretch in _flat(hours):
            if amount:  # a counter that advances evenly is still moving
                is_suspect = stretch.hours >= _FROZEN_HOURS and not rests_on_counter(channel, plan)
            else:
                outages = (entry for entry in log if entry.kind in SPAN_KINDS and entry.concerns(equipment_of(channel)))
                is_suspect = stretch.hours >= _STILL_HOURS and not any(entry.touches(stretch) for entry in outages)
            if is_suspect:
                shown = plan.site.units.setting(amount, plan.outputs[channel].unit)
                stretches.append(f"{shown} for {counted(int(stretch.hours), 'hour')}, {days_text(stretch, plan.zone)}")
        if stretches:
            label = wording.channel_label(channel, plan)
            yield f"{label} counts as measured, but may be frozen. It stands at {listed(stretches, _NAMED)}."


def _flat(hours: Iterable[FilledHour]) -> Iterator[tuple[float, Span]]:
    """Each run of measured hours with one amount."""
    for amount, run in groupby(hours, lambda hour: round(hour.amounts[0], 6) if hour.origin == "measured" else None):
        if amount is not None:
            start_ms = next(run).start_ms
            yield amount, Span(start_ms, start_ms + (1 + sum(1 for _ in run)) * HOUR_MS)


def who(author: str | None, by: str) -> str:
    return one_line(f"{author} (as {by})" if author else by, 160)
