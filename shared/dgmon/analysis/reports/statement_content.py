"""Everything that a statement's PDF says. It follows from the stored statement alone, but for the mark of a void."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from dgmon.analysis.reports import tables, wording
from dgmon.analysis.reports.headlines import Card
from dgmon.analysis.reports.wording import NONE, TextTable, channel_words, number, one_line, plain, sentence
from dgmon.analysis.statements.account import Line, sum_usd
from dgmon.analysis.statements.payments import PaymentInput
from dgmon.analysis.statements.settlement import Adjustment
from dgmon.analysis.statements.statement import Statement
from dgmon.analysis.totals.answer import GapRow, MissingRow, ReadingsRow, TotalRow
from dgmon.analysis.totals.channel_totals import ORIGINS
from dgmon.analysis.totals.channels import weights_at
from dgmon.core.catalogue import FIGURES, MONEY, OUTPUT
from dgmon.core.periods import Period
from dgmon.core.time_parsing import instant_ms
from dgmon.core.timezones import Span, from_ms, paper_in
from dgmon.core.unit_systems import Measure, UnitSystem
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


class VoidMark(NamedTuple):
    day: date
    by: str
    reason: str
    was_paid: bool


@dataclass(frozen=True)
class StatementContent:
    statement: Statement
    sha256: str
    period: str
    exact_period: str
    closed: str
    units_note: str
    paper: str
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
    lines: list[tuple[str, str, str]]
    """What each is, why, and its amount."""
    due: str
    overlaps: list[str]
    gaps_in: str
    gaps: TextTable
    corrections: TextTable
    withdrawn: TextTable
    figure_columns: list[list[tables.FigureGroup]]
    void: VoidMark | None


def compose_statement(statement: Statement, sha256: str, plan: Plan, void: VoidMark | None = None) -> StatementContent:
    """`plan` is that of the statement's own settings, and `sha256` is of its stored bytes."""
    zone, units = plan.zone, plan.site.units
    measures = {channel: units.measure(unit).of_difference for channel, unit in statement.units.items()}

    def when(text: str) -> str:
        at_ms = instant_ms(text, zone)
        return f"{wording.day_text(zone.day(at_ms))} {from_ms(at_ms + zone.offset_ms(at_ms)):%H:%M}"

    def words(channel: str) -> str:
        return wording.channel_title(channel, plan)

    span = Span(instant_ms(statement.start, zone), instant_ms(statement.end, zone))
    is_of_days = span == zone.days_span(zone.day(span.start_ms), zone.day(span.end_ms - 1))
    main = OUTPUT if OUTPUT in measures else next(iter(measures), "")
    gaps: list[GapRow | MissingRow] = [*statement.gaps, *statement.missing]
    gaps = [gap for gap in gaps if gap.channel == main]
    gaps.sort(key=lambda gap: instant_ms(gap.start, zone) - instant_ms(gap.end, zone))
    return StatementContent(
        statement=statement,
        void=void,
        sha256=sha256,
        period=wording.days_text(span, zone) if is_of_days else f"{when(statement.start)} to {when(statement.end)}",
        exact_period=f"from {when(statement.start)} up to {when(statement.end)}",
        closed=when(statement.closed_at),
        paper=paper_in(plan.site.timezone),
        units_note=wording.units_note(units),
        paid_for=wording.listed(list(statement.counts), 4),
        cards=list(_cards(statement, words(OUTPUT), units, is_void=bool(void))),
        payments=[
            PaymentRow(
                sentence(name.replace("_", " ")),
                one_line(payment.formula, 400),
                units.money(payment.amount_usd),
                sentence(payment.why or ""),
                [_input(name, term, units) for name, term in payment.inputs.items()],
            )
            for name, payment in statement.payments.items()
        ],
        total=units.money(statement.total_usd),
        windows=[f"{name} is {text}" for name, text in plan.site.incentive.windows.items()],
        holidays=wording.listed(
            [wording.day_text(day) for day in plan.site.incentive.holidays if span.within(zone.days_span(day, day))], 15
        ),
        totals=TextTable(
            [[words(row.channel), measures[row.channel].unit, *_cells(row, measures)] for row in statement.totals]
        ),
        readings=_cut(
            [
                [
                    words(reading.channel),
                    reading.counter,
                    plain(reading.opening),
                    when(reading.opening_at),
                    plain(reading.closing),
                    when(reading.closing_at),
                    f"{measures[reading.channel].value(_worth(reading, plan)):,.7g}",
                    measures[reading.channel].number(_advance(reading, plan)),
                ]
                for reading in statement.readings
                if reading.channel not in plan.sums  # its units' own rows have the same readings
            ]
        ),
        reconciled=[
            f"{words(row.channel)}: {text}" for row in statement.totals if (text := _reconciled(row, statement, plan))
        ],
        months=TextTable([[Period.month(row.period).name, "kWh", *_cells(row, measures)] for row in statement.months]),
        differences=_cut([_difference(adjustment, plan) for adjustment in statement.differences]),
        lines=[(line.text, _why(line, units), units.money(line.amount_usd)) for line in statement.lines],
        due=units.money(statement.due_usd),
        overlaps=[
            f"{overlap.statement_id} ({when(overlap.start)} up to {when(overlap.end)})"
            for overlap in statement.overlaps
        ],
        gaps_in=f"{channel_words(main, plan)}, {measures[main].unit}" if main else "",
        gaps=_cut([[when(gap.start), when(gap.end), *_gap(gap, measures[main])] for gap in gaps], _GAPS),
        corrections=_cut(
            [
                [
                    words(correction.channel),
                    when(correction.start),
                    when(correction.end),
                    f"{correction.action} {correction.numbers(plan)}",
                    correction.author or correction.by,
                    one_line(correction.reason or "", 240),
                ]
                for correction in statement.corrections
                if span.within(Span(instant_ms(correction.start, zone), instant_ms(correction.end, zone)))
            ]
        ),
        withdrawn=_cut(
            [
                [one_line(upload.filename, 80), one_line(upload.reason or NONE, 240)]
                for upload in statement.withdrawn_uploads
            ]
        ),
        figure_columns=tables.figure_columns(statement.figures, units),
    )


def _cards(statement: Statement, output_words: str, units: UnitSystem, is_void: bool) -> Iterator[Card]:
    def card(label: str, shown: str, unit: str, remark: str) -> Card:
        return Card(label=label, period="", number=shown, unit=unit, remark=remark)

    if statement.payments:
        if statement.standing:
            remark = "Void: do not pay this" if is_void else _due_remark(statement)
            yield card("Amount due", units.money(statement.due_usd), "", remark)
        if statement.total_usd != statement.due_usd or statement.total_usd is None:
            remark = "A payment cannot be stated" if statement.total_usd is None else "The sum of the payments below"
            yield card("This period is worth", units.money(statement.total_usd), "", remark)
    for row in (row for row in statement.totals if row.channel == OUTPUT):
        bounds = _bounds(row, units.measure("kWh"))
        yield card(f"{output_words}, whole total", number(row.total), "kWh", f"90 % bounds: {bounds}" if bounds else "")
        inputs = {name: term.value for payment in statement.payments.values() for name, term in payment.inputs.items()}
        if name := next((name for name in _PAID_ENERGIES if inputs.get(name) is not None), None):
            origins = sentence(wording.listed(list(statement.counts), 4))
            yield card(f"Counted for payment{_PAID_ENERGIES[name]}", number(inputs[name] or 0), "kWh", origins)
        yield card(
            "Hours missing", number(row.hours_missing, 1), "h", "They add to no amount" if row.hours_missing else ""
        )


def _worth(reading: ReadingsRow, plan: Plan) -> float:
    """Of one unit on the counter, by the site file alone."""
    opening_ms, closing_ms = (instant_ms(text, plan.zone) for text in (reading.opening_at, reading.closing_at))
    # The counter may be in the formula for only a part of the time.
    weights = (weights_at(reading.channel, at_ms, plan, ()) or {} for at_ms in (opening_ms, closing_ms - 1))
    return next((own[reading.counter] for own in weights if reading.counter in own), 0.0)


def _advance(reading: ReadingsRow, plan: Plan) -> float:
    return (reading.closing - reading.opening) * _worth(reading, plan)


def _reconciled(row: TotalRow, statement: Statement, plan: Plan) -> str:
    """Whoever pays will subtract the readings, and must not be left with a difference that nothing explains."""
    readings = [reading for reading in statement.readings if reading.channel == row.channel]
    measure = plan.site.units.measure(statement.units[row.channel]).of_difference
    advance = sum(_advance(reading, plan) for reading in readings)
    if not readings or measure.number(advance) == measure.number(row.total):
        return ""
    start_ms, end_ms = (instant_ms(edge, plan.zone) for edge in (statement.start, statement.end))
    family = plan.lineage(row.channel)
    corrections = (
        correction.applied(plan.zone) for correction in statement.corrections if correction.channel in family
    )
    points = [plan.points[reading.counter] for reading in readings]
    causes = {
        "the time before the opening reading or after the closing one": any(
            (reading.opening_at, reading.closing_at) != (statement.start, statement.end) for reading in readings
        ),
        "corrections": any(correction.start_ms < end_ms and correction.end_ms > start_ms for correction in corrections),
        "estimates": row.estimated,
        "missing hours": row.hours_missing,
        "a counter that rolls over or resets": any(point.rollover or point.resets for point in points),
        "a change of meter or settings": any(start_ms < at_ms < end_ms for _, at_ms in plan.dates),
    }
    found = wording.listed([cause for cause, applies in causes.items() if applies], len(causes))
    size = f"{measure.text(abs(row.total - advance))} {'more' if row.total > advance else 'less'}"
    return f"the total is {size} than the advance. It allows for {found or 'the rest of its formula'}."


def _due_remark(statement: Statement) -> str:
    if statement.due_usd is None:
        return "Nothing is to be paid on this"
    return "The site owes this back" if statement.due_usd < 0 else "Pay this, and no other amount here"


def _why(line: Line, units: UnitSystem) -> str:
    now, paid = units.money(sum_usd(line.payments_usd.values())), units.money(line.paid_usd)
    worth = f"It is now worth {now}, and {paid} was due for it."
    return one_line(f"{worth if line.kind == 'adjustment' else ''} {line.why or ''}", 900)


def _input(name: str, term: PaymentInput, units: UnitSystem) -> tuple[str, str]:
    """In the unit of its name, which the formula calculates in."""
    unit = units.currency if term.unit == MONEY.unit else term.unit
    value = "not stated" if term.value is None else f"{number(term.value, 6).rstrip('0').rstrip('.')} {unit}"
    return f"{name} = {value}", f"from {number(term.hours, 1)} of {number(term.of_hours)} hours" if term.unit else ""


def _cells(row: TotalRow, measures: dict[str, Measure]) -> list[str]:
    shown = measures[row.channel].number
    parts = [shown(getattr(row, origin)) if getattr(row, origin) else "" for origin in ORIGINS]
    doubt = max(row.total - row.low, row.high - row.total)
    return [*parts, shown(row.total), f"± {shown(doubt)}" if doubt else "", number(row.hours_missing, 1)]


def _bounds(row: TotalRow | GapRow, measure: Measure) -> str:
    low, high = measure.number(row.low), measure.number(row.high)
    return f"{low} to {high}" if low != high else ""


def _gap(gap: GapRow | MissingRow, measure: Measure) -> list[str]:
    if isinstance(gap, MissingRow):
        return ["missing", NONE, NONE, ""]
    return [
        gap.origin + (f", {gap.only_in}" if gap.only_in else ""),
        gap.method,
        measure.number(gap.amount),
        _bounds(gap, measure),
    ]


def _difference(adjustment: Adjustment, plan: Plan) -> list[str]:
    channel, _, part = adjustment.name.rpartition(".")
    if part not in (*ORIGINS, "hours_missing") or not channel:  # a unit's channel has a dot too
        channel, part = adjustment.name, ""
    label = {
        "payment": f"Payment: {adjustment.name.replace('_', ' ')}",
        "total": f"{wording.channel_label(channel, plan)}, {part.replace('_', ' ') or 'whole total'}",
        "window": adjustment.name,
        "figure": FIGURES[adjustment.name].label if adjustment.name in FIGURES else adjustment.name,
    }[adjustment.kind]
    values = (adjustment.closed, adjustment.now, adjustment.difference)
    measure = plan.site.units.measure(adjustment.unit).of_difference
    return [
        label,
        "" if measure.unit == "1" else measure.unit,
        *(NONE if value is None else number(measure.value(value), 2) for value in values),
    ]


def _cut(rows: Sequence[list[str]], most: int = _ROWS) -> TextTable:
    return TextTable(list(rows[:most]), max(len(rows) - most, 0))
