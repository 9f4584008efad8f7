"""What an owner reads first, in the report and in the console alike: the cards, and the whole totals."""

from collections.abc import Iterator
from math import fsum

from dgmon.analysis.reports import overview, wording
from dgmon.analysis.reports.inputs import ReportInputs
from dgmon.analysis.reports.wording import NONE, number, sentence
from dgmon.analysis.totals.channel_totals import ORIGINS, ChannelTotals, Total
from dgmon.core.catalogue import FIGURES, OUTPUT, STANDARD
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, Span
from dgmon.core.unit_systems import Measure
from dgmon.hourly.site.measures import channel_measure

_CARDS = 5
_BOUGHT = "purchased_kwh"
_WHOLE_TOTALS = sorted(
    (name for name, channel in STANDARD.items() if channel.report_row), key=lambda name: STANDARD[name].report_row or 0
)


class Card(Model):
    label: str
    """It says whether the figure is net or gross."""
    period: str
    number: str
    unit: str
    remark: str


class WholeRow(Model):
    label: str
    unit: str
    origins: list[str]
    """Measured, entered, recovered and estimated."""
    total: str
    hours_missing: str
    year_to_date: str
    year_has_missing_hours: bool = False
    """`year_to_date` then ends in an asterisk."""


def cards(inputs: ReportInputs, saved: Card | None, promised: Card | None) -> list[Card]:
    """Made, saved and against the promise, and then the main figures."""
    first = [*_output_cards(inputs), *_incentive_card(inputs)]
    found = [*first[:1], *filter(None, (saved, promised)), *first[1:]]
    for name in overview.headline_names(inputs)[bool(first) :][: _CARDS - len(found)]:
        why, cell = inputs.why(name), overview.cell(name, inputs.figures[name], inputs.units)
        remark = sentence(why) if why else f"Good data for {cell.coverage} of the month"
        label = FIGURES[name].title(inputs.plan.site.metering)
        period = inputs.month.short_name
        found.append(Card(label=label, period=period, number=cell.number, unit=cell.unit, remark=remark))
    return [card.model_copy(update={"period": f"{card.period}, so far"}) if inputs.until_ms else card for card in found]


def year_name(inputs: ReportInputs) -> str:
    return f"{'Jan to ' if inputs.month.first.month > 1 else ''}{inputs.month.short_name}"


def _output_cards(inputs: ReportInputs) -> Iterator[Card]:
    if output := inputs.totals.channels.get(OUTPUT):
        periods = ((STANDARD[OUTPUT].label, inputs.month.short_name), ("Year to date", year_name(inputs)))
        for (label, period), span in zip(periods, (inputs.span, inputs.year_span), strict=True):
            total = output.total(span)
            yield Card(
                label=f"{label}, {inputs.plan.site.metering}",
                period=period,
                number=whole_text(total, output.has_data(span), inputs.units.measure("kWh")),
                unit="kWh",
                remark=_make_up(total, has_terms=OUTPUT in inputs.plan.addends),
            )


def _make_up(total: Total, has_terms: bool) -> str:
    filled = [f"{number(getattr(total, origin))} {origin}" for origin in ORIGINS[1:] if round(getattr(total, origin))]
    length = wording.duration(round(total.hours_missing * HOUR_MS))
    lacking = f"For {length} a meter has no data" if has_terms else f"Without {length} that have no data"
    parts = [f"With {wording.listed(filled, 3)}" if filled else "", lacking if total.hours_missing else ""]
    return ". ".join(filter(None, parts)) or "All of it measured"


def _incentive_card(inputs: ReportInputs) -> Iterator[Card]:
    if year := inputs.payments[1]:
        known = [payment.amount_usd for payment in year.values() if payment.amount_usd is not None]
        unknown = [_payment_words(name) for name, payment in year.items() if payment.amount_usd is None]
        yield Card(
            label="Incentive earned",
            period=year_name(inputs),
            number=inputs.units.money(fsum(known) if known else None),
            unit="",
            remark=f"Cannot be stated for {wording.listed(unknown, 2)}" if unknown else "Until the period is closed",
        )


def whole_rows(inputs: ReportInputs) -> Iterator[WholeRow]:
    plan, spans = inputs.plan, (inputs.span, inputs.year_span)
    for name in (name for name in _WHOLE_TOTALS if plan.has(name)):
        channel = inputs.totals.channels[name]
        parts = {wording.channel_title(name, plan): [channel.total(span) for span in spans]}
        # A day's amount is net of what flowed each way within it, and cannot be split again.
        if name == _BOUGHT and not any(map(plan.period_of, plan.points_behind(name))):
            ways = (("Electricity bought", 1), ("Electricity exported", -1))
            parts = {label: [_one_way(channel, span, sign) for span in spans] for label, sign in ways}
            parts = {label: both for label, both in parts.items() if both[1].total or label == ways[0][0]}
        for label, (month, year) in parts.items():
            measure = channel_measure(name, plan)
            yield WholeRow(
                label=label,
                unit=measure.unit,
                origins=[
                    measure.number(getattr(month, origin)) if getattr(month, origin) else "" for origin in ORIGINS
                ],
                total=whole_text(month, channel.has_data(inputs.span), measure),
                hours_missing=number(month.hours_missing, 1) if month.hours_missing else "",
                year_to_date=whole_text(year, channel.has_data(inputs.year_span), measure)
                + ("*" if year.hours_missing else ""),
                year_has_missing_hours=year.hours_missing > 0,
            )
    for name, payment in inputs.payments[0].items():
        yield WholeRow(
            label=f"Incentive: {_payment_words(name)}",
            unit="",
            origins=[""] * len(ORIGINS),
            total=inputs.units.money(payment.amount_usd),
            hours_missing="",
            year_to_date=inputs.units.money(inputs.payments[1][name].amount_usd),
        )


def _one_way(channel: ChannelTotals, span: Span, sign: int) -> Total:
    """Of the hours in which the site took more from the grid than it gave, or with -1 the other way."""
    hours = [hour for hour in channel.hours(span) if sign * hour.counted()[0] > 0]
    amounts = {origin: sign * fsum(hour.counted([origin])[0] for hour in hours) for origin in ORIGINS}
    return channel.total(span)._replace(**amounts, total=fsum(amounts.values()))


def whole_text(total: Total, has_data: bool, measure: Measure) -> str:
    return measure.number(total.total) if has_data else NONE


def _payment_words(name: str) -> str:
    return name.replace("_", " ")
