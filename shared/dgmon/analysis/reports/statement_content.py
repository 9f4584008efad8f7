"""Everything that a statement's PDF says. It follows from the stored statement alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from dgmon.analysis.reports import tables, wording
from dgmon.analysis.reports.headlines import Card
from dgmon.analysis.reports.tables import TextTable
from dgmon.analysis.reports.wording import NONE, amount, channel_words, dollars, number, one_line, plain, sentence
from dgmon.analysis.statements.payments import OUTPUT, PaymentInput
from dgmon.analysis.statements.settlement import Adjustment
from dgmon.analysis.statements.statement import StatedCorrection, Statement
from dgmon.analysis.totals.answer import GapRow, MissingRow, ReadingsRow, TotalRow
from dgmon.analysis.totals.channels import weights_at
from dgmon.analysis.totals.totals import ORIGINS
from dgmon.core.catalogue import FIGURES
from dgmon.core.periods import Period
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span, from_ms
from dgmon.hourly.site.plan import Plan

_GAPS, _ROWS = 12, 40
_PAID_ENERGIES = {OUTPUT: "", "net_kwh": ", net", "gross_kwh": ", gross"}


class PaymentRow(NamedTuple):
    name: str
    formula: str
    amount: str
    why: str
    inputs: list[tuple[str, str]]
    """Each with its value, and the hours behind it."""


@dataclass(frozen=True)
class StatementContent:
    statement: Statement
    sha256: str
    period: str
    exact_period: str
    closed: str
    paid_for: str
    cards: list[Card]
    payments: list[PaymentRow]
    total: str
    windows: list[str]
    holidays: str
    totals: TextTable
    readings: TextTable
    reconciled: list[str]
    """Why a total is not its meters' advance."""
    months: TextTable
    differences: TextTable
    balance: str
    overlaps: list[str]
    gaps_in: str
    gaps: TextTable
    corrections: TextTable
    withdrawn: TextTable
    figure_columns: list[list[tables.FigureGroup]]


def compose_statement(statement: Statement, sha256: str, plan: Plan) -> StatementContent:
    """`plan` is that of the statement's own settings, and `sha256` is of its stored bytes."""
    zone, units = plan.zone, statement.units

    def when(text: str) -> str:
        at_ms = instant_ms(text, zone)
        return f"{wording.day_text(zone.day(at_ms))} {from_ms(at_ms + zone.offset_ms(at_ms)):%H:%M}"

    def words(channel: str) -> str:
        return wording.channel_title(channel, plan)

    span = Span(instant_ms(statement.start, zone), instant_ms(statement.end, zone))
    is_of_days = span == zone.days_span(zone.day(span.start_ms), zone.day(span.end_ms - 1))
    main = OUTPUT if OUTPUT in units else next(iter(units), "")
    gaps: list[GapRow | MissingRow] = [*statement.gaps, *statement.missing]
    gaps = [one for one in gaps if one.channel == main]
    gaps.sort(key=lambda one: instant_ms(one.start, zone) - instant_ms(one.end, zone))
    return StatementContent(
        statement=statement,
        sha256=sha256,
        period=wording.days_text(span, zone) if is_of_days else f"{when(statement.start)} to {when(statement.end)}",
        exact_period=f"from {when(statement.start)} up to {when(statement.end)}",
        closed=when(statement.closed_at),
        paid_for=wording.listed(list(statement.counts), 4),
        cards=list(_cards(statement, words(OUTPUT))),
        payments=[
            PaymentRow(
                sentence(name.replace("_", " ")),
                one_line(payment.formula, 400),
                dollars(payment.amount_usd),
                sentence(payment.why or ""),
                [_input(name, one) for name, one in payment.inputs.items()],
            )
            for name, payment in statement.payments.items()
        ],
        total=dollars(statement.total_usd),
        windows=[f"{name} is {text}" for name, text in plan.site.incentive.windows.items()],
        holidays=wording.listed(
            [wording.day_text(day) for day in plan.site.incentive.holidays if span.within(zone.days_span(day, day))], 15
        ),
        totals=TextTable([[words(row.channel), units[row.channel], *_cells(row, units)] for row in statement.totals]),
        readings=_cut(
            [
                [
                    words(one.channel),
                    one.counter,
                    plain(one.opening),
                    when(one.opening_at),
                    plain(one.closing),
                    when(one.closing_at),
                    f"{_worth(one, plan):,.7g}",
                    amount(_advance(one, plan), units[one.channel]),
                ]
                for one in statement.readings
            ]
        ),
        reconciled=[
            f"{words(row.channel)}: {text}" for row in statement.totals if (text := _reconciled(row, statement, plan))
        ],
        months=TextTable([[Period.month(row.period).name, "kWh", *_cells(row, units)] for row in statement.months]),
        differences=_cut([_difference(one, plan) for one in statement.differences]),
        balance=_balance(statement),
        overlaps=[f"{one.statement_id} ({when(one.start)} up to {when(one.end)})" for one in statement.overlaps],
        gaps_in=f"{channel_words(main, plan)}, {units.get(main)}",
        gaps=_cut([[when(one.start), when(one.end), *_gap(one, units[main])] for one in gaps], _GAPS),
        corrections=_cut(
            [
                [
                    words(one.channel),
                    when(one.start),
                    when(one.end),
                    _deed(one),
                    one.author or one.by,
                    one_line(one.reason or "", 240),
                ]
                for one in statement.corrections
                if span.within(Span(instant_ms(one.start, zone), instant_ms(one.end, zone)))
            ]
        ),
        withdrawn=_cut(
            [[one_line(one.filename, 80), one_line(one.reason or NONE, 240)] for one in statement.withdrawn_uploads]
        ),
        figure_columns=tables.figure_columns(statement.figures),
    )


def _cards(statement: Statement, output_words: str) -> Iterator[Card]:
    def card(label: str, shown: str, unit: str, remark: str) -> Card:
        return Card(label=label, period="", number=shown, unit=unit, remark=remark)

    if statement.payments:
        remark = "A payment cannot be stated" if statement.total_usd is None else "The sum of the payments below"
        label = "Total for the period" if statement.supersedes else "Total payable"  # some may have been paid
        yield card(label, dollars(statement.total_usd), "", remark)
    for row in (row for row in statement.totals if row.channel == OUTPUT):
        bounds = _bounds(row, "kWh")
        yield card(f"{output_words}, whole total", number(row.total), "kWh", f"90 % bounds: {bounds}" * bool(bounds))
        inputs = {name: one.value for payment in statement.payments.values() for name, one in payment.inputs.items()}
        if name := next((name for name in _PAID_ENERGIES if inputs.get(name) is not None), None):
            origins = sentence(wording.listed(list(statement.counts), 4))
            yield card(f"Counted for payment{_PAID_ENERGIES[name]}", number(inputs[name] or 0), "kWh", origins)
        yield card(
            "Hours missing", number(row.hours_missing, 1), "h", "They add to no amount" * bool(row.hours_missing)
        )


def _worth(reading: ReadingsRow, plan: Plan) -> float:
    """Of one unit on the counter, by the site file alone."""
    at_ms = instant_ms(reading.opening_at, plan.zone)
    return (weights_at(reading.channel, at_ms, plan, ()) or {}).get(reading.counter, 0.0)


def _advance(reading: ReadingsRow, plan: Plan) -> float:
    return (reading.closing - reading.opening) * _worth(reading, plan)


def _reconciled(row: TotalRow, statement: Statement, plan: Plan) -> str:
    """Whoever pays will subtract the readings, and must not be left with a difference that nothing explains."""
    readings, unit = [one for one in statement.readings if one.channel == row.channel], statement.units[row.channel]
    advance = sum(_advance(one, plan) for one in readings)
    if not readings or amount(advance, unit) == amount(row.total, unit):
        return ""
    start_ms, end_ms = (instant_ms(one, plan.zone) for one in (statement.start, statement.end))
    family = plan.lineage(row.channel)
    corrections = (one.applied(plan.zone) for one in statement.corrections if one.channel in family)
    points = [plan.points[one.counter] for one in readings]
    causes = {
        "the time before the opening reading or after the closing one": any(
            (one.opening_at, one.closing_at) != (statement.start, statement.end) for one in readings
        ),
        "corrections": any(one.start_ms < end_ms and one.end_ms > start_ms for one in corrections),
        "estimates": row.estimated,
        "missing hours": row.hours_missing,
        "a counter that rolls over or resets": any(point.rollover or point.resets for point in points),
        "a change of meter or settings": any(
            start_ms < instant_ms(one.since, plan.zone) < end_ms for one in plan.site.changes
        ),
    }
    found = wording.listed([cause for cause, applies in causes.items() if applies], len(causes))
    size = f"{amount(abs(row.total - advance), unit)} {unit} {'more' if row.total > advance else 'less'}"
    return f"the total is {size} than the advance. It allows for {found or 'the rest of its formula'}."


def _balance(statement: Statement) -> str:
    """A payment that was null or absent was not paid."""
    moved = [(one.now or 0) - (one.closed or 0) for one in statement.differences if one.kind == "payment"]
    if statement.total_usd is None or not round(sum(moved), 2):
        return ""
    return f"Its payments come to {dollars(abs(sum(moved)))} {'more' if sum(moved) > 0 else 'less'} than that one's."


def _input(name: str, one: PaymentInput) -> tuple[str, str]:
    value = "not stated" if one.value is None else f"{number(one.value, 6).rstrip('0').rstrip('.')} {one.unit}"
    return f"{name} = {value}", f"from {number(one.hours, 1)} of {number(one.of_hours)} hours" * bool(one.unit)


def _cells(row: TotalRow, units: dict[str, str]) -> list[str]:
    unit = units[row.channel]
    parts = [amount(getattr(row, origin), unit) if getattr(row, origin) else "" for origin in ORIGINS]
    doubt = max(row.total - row.low, row.high - row.total)
    return [*parts, amount(row.total, unit), f"± {amount(doubt, unit)}" * bool(doubt), number(row.hours_missing, 1)]


def _bounds(row: TotalRow | GapRow, unit: str) -> str:
    low, high = amount(row.low, unit), amount(row.high, unit)
    return f"{low} to {high}" * (low != high)


def _gap(gap: GapRow | MissingRow, unit: str) -> list[str]:
    if isinstance(gap, MissingRow):
        return ["missing", NONE, NONE, ""]
    return [gap.origin, gap.method, amount(gap.amount, unit), _bounds(gap, unit)]


def _deed(correction: StatedCorrection) -> str:
    numbers = (("to", correction.value), ("×", correction.scale), ("+", correction.offset))
    return " ".join([correction.action, *(f"{sign} {value:.10g}" for sign, value in numbers if value is not None)])


def _difference(one: Adjustment, plan: Plan) -> list[str]:
    channel, _, part = one.name.partition(".")
    label = {
        "payment": f"Payment: {one.name.replace('_', ' ')}",
        "total": f"{wording.channel_label(channel, plan)}, {part.replace('_', ' ') or 'whole total'}",
        "window": one.name,
        "figure": FIGURES[one.name].label if one.name in FIGURES else one.name,
    }[one.kind]
    values = (one.closed, one.now, one.difference)
    return [label, one.unit * (one.unit != "1"), *(NONE if value is None else number(value, 2) for value in values)]


def _cut(rows: Sequence[list[str]], most: int = _ROWS) -> TextTable:
    return TextTable(list(rows[:most]), max(len(rows) - most, 0))
