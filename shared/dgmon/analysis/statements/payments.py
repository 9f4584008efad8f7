"""Calculates a period's payments from the formulas in a site's `incentive` section."""

import math
import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from math import fsum

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.performance.figures import figures
from dgmon.analysis.totals.channel_totals import FilledHour
from dgmon.analysis.totals.channels import summed
from dgmon.analysis.totals.filled_hours import filled_amounts
from dgmon.analysis.totals.totals import Totals, months_in
from dgmon.core.catalogue import FIGURES, OUTPUT
from dgmon.core.errors import nearest, quoted
from dgmon.core.models import Model
from dgmon.core.timezones import HOUR_MS, Span, from_ms
from dgmon.core.unit_systems import METRIC
from dgmon.core.windows import parse_windows
from dgmon.hourly.accounts import Accounts, Quantity
from dgmon.hourly.site import formula
from dgmon.hourly.site.fields import PlanError
from dgmon.hourly.site.formula import Operation, Term
from dgmon.hourly.site.plan import Plan

_LARGEST_USD = 1e13  # beyond it, a float no longer holds cents

_ENERGIES: dict[str, Quantity] = {"net_kwh": "net", "gross_kwh": "gross"}
_WINDOW_SUFFIXES = ("kw", "kwh", "hours")
_DECIMALS = 6

_LARGEST = 1e100
_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": lambda *addends: sum(addends),
    "negate": operator.neg,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "abs": abs,
    "min": min,
    "max": max,
    "heat_rate": lambda flow, outlet, inlet, heat, density: (outlet - inlet) * heat * flow * density / 1000,
}
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


class PaymentInput(Model):
    value: float | None
    unit: str
    hours: float
    """The time behind the value."""
    of_hours: float
    """The time that it could have had: that of the period, or of the window within it."""
    why: str | None = None
    """Why the value is null."""


class Payment(Model):
    formula: str
    amount_usd: float | None
    why: str | None = None
    """Why the amount is null."""
    inputs: dict[str, PaymentInput]


def calculate_payments(
    totals: Totals, figures: Mapping[str, Figure], span: Span, plan: Plan, terms: Plan | None = None
) -> dict[str, Payment]:
    """Each is rounded to the cent, and is null where an input that it needs is. `terms` is as in `PaymentInputs`."""
    return PaymentInputs(totals, figures, span, plan, terms).payments


def total_usd(payments: Mapping[str, Payment]) -> float | None:
    """Null unless every payment has an amount, since a part would pass for the whole."""
    amounts = [payment.amount_usd for payment in payments.values() if payment.amount_usd is not None]
    return _rounded_to_cents(sum(amounts)) if amounts and len(amounts) == len(payments) else None


def _payment(text: str, available: "PaymentInputs") -> Payment:
    inputs = {name: available.named(name) for name in formula.names(text)}
    values = {name: term.value for name, term in inputs.items() if term.value is not None}
    values[formula.HOURS] = available.period_h
    # A window with no hour in the period has no mean, as with a summer peak in a winter quarter.
    empty = {name for name, term in inputs.items() if not term.of_hours}
    measured = inputs.keys() - empty - available.terms.constants.keys()
    term = _without({name for name in empty if name not in values}, measured, formula.parse(text))
    lacking = _needed(term, values) - values.keys()
    if null_inputs := [f"{name} is null: {given.why}" for name, given in inputs.items() if name in lacking]:
        return Payment(formula=text, amount_usd=None, why="; ".join(null_inputs), inputs=inputs)
    amount = evaluate_formula(term, values)
    if amount is None or abs(amount) >= _LARGEST_USD:
        why = "the formula divides by zero, or gives no amount of money"
        return Payment(formula=text, amount_usd=None, why=why, inputs=inputs)
    return Payment(formula=text, amount_usd=_rounded_to_cents(amount), inputs=inputs)


def _without(absent: set[str], measured: set[str], term: Term) -> Term:
    """Make zero of each part that rests on what is absent, and on nothing that was measured.

    So a payment for demand alone is zero, and one for energy and demand keeps its energy.
    """
    names = set(formula.names_in(term))
    if names & absent and not names & measured:
        return 0.0
    if isinstance(term, Operation):
        return Operation(term.operator, tuple(_without(absent, measured, operand) for operand in term.operands))
    return term


def _needed(term: Term, values: Mapping[str, float]) -> set[str]:
    """The names that need a value. Those in a branch of `a if c else b` that is not taken need none."""
    if not isinstance(term, Operation):
        return {term} if isinstance(term, str) else set()
    operands = term.operands
    if term.operator == "if" and _needed(operands[0], values) <= values.keys():
        with suppress(ArithmeticError, ValueError):
            operands = operands[0], operands[1 if round(_evaluate(operands[0], values), _DECIMALS) else 2]
    return {name for operand in operands for name in _needed(operand, values)}


def _rounded_to_cents(amount_usd: float) -> float:
    # By way of text, so that the noise in a float's last bits does not decide a half cent.
    return float(Decimal(f"{amount_usd:.6f}").quantize(Decimal("0.01"), ROUND_HALF_UP)) + 0.0


def check_payment_names(plan: Plan) -> Plan:
    """Refuses a site file whose payments name what no period will have, or one thing by two meanings."""
    incentive = plan.site.incentive
    known = [*figures({}, [], Span(0, 0), plan), *_ENERGIES, *summed(plan), *plan.site.constants, formula.HOURS]
    for window in incentive.windows:
        window_names = [f"{window}_{suffix}" for suffix in _WINDOW_SUFFIXES]
        if not plan.has(OUTPUT):
            raise PlanError(f"a window needs a {OUTPUT} channel", "incentive", "windows", window)
        if taken := next((name for name in window_names if name in known), None):
            raise PlanError(f"{taken} means something else already. Rename the window.", "incentive", "windows", window)
        known += window_names
    known += _metric_names(plan)
    for payment, text in incentive.payments_usd.items():
        for name in formula.names(text):
            if name not in known:
                why = f"no total, figure, window or constant {quoted(name)}.{nearest(name, known)}"
                if name in plan.outputs:
                    why = f"{name} is no sum, so it has no total. Name a figure, such as mean_output_kw, or a window."
                raise PlanError(why, "incentive", "payments_usd", payment)
    return plan


def _metric_names(plan: Plan) -> dict[str, str]:
    """Gives the total or figure behind each metric name that means nothing else at the site."""
    units = {name: entry.unit for name, entry in FIGURES.items()}
    units |= {name: plan.outputs[name].unit for name in summed(plan)}
    windows = (f"{window}_{suffix}" for window in plan.site.incentive.windows for suffix in _WINDOW_SUFFIXES)
    taken = {*units, *plan.outputs, *plan.site.constants, *_ENERGIES, *windows}
    renamed = {name: METRIC.renamed(name, unit) for name, unit in units.items()}
    uses = Counter(renamed.values())
    return {metric: name for name, metric in renamed.items() if metric not in taken and uses[metric] == 1}


def names_paid_on(payments: Mapping[str, Payment], plan: Plan) -> list[str]:
    """What the payments name, with each total under its channel's own name."""
    stored = _metric_names(plan)
    return [stored.get(name, name) for payment in payments.values() for name in payment.inputs]


class _Counted:
    """Adds up hours that come a month at a time, to the same bits as if they came at once."""

    def __init__(self) -> None:
        self.of_hours = 0
        self._amounts: list[float] = []
        self._hours: list[float] = []

    def add(self, counted: Sequence[tuple[float, float]]) -> None:
        """Each is an hour's amount, and the time behind it."""
        self.of_hours += len(counted)
        for place, kept in enumerate((self._amounts, self._hours)):
            addends = [*kept, *(pair[place] for pair in counted)]
            kept[:] = (total := fsum(addends)), fsum([*addends, -total])  # the sum, and what its rounding lost

    @property
    def sums(self) -> tuple[float, float]:
        return round(fsum(self._amounts), _DECIMALS) + 0.0, round(fsum(self._hours), _DECIMALS) + 0.0


class PaymentInputs:
    """A total holds the origins that the site's `incentive.counts` names. A figure is the protocol's, as measured."""

    def __init__(
        self, totals: Totals, period_figures: Mapping[str, Figure], span: Span, plan: Plan, terms: Plan | None = None
    ) -> None:
        """`terms` is the plan that a period was closed with, whose `incentive` and constants it keeps."""
        self._totals, self._figures, self._span, self._plan = totals, period_figures, span, plan
        self.terms = terms or plan
        self._incentive = self.terms.site.incentive
        self._counts = list(dict.fromkeys(self._incentive.counts))
        self.period_h = (span.end_ms - span.start_ms) / HOUR_MS

    @cached_property
    def payments(self) -> dict[str, Payment]:
        return {name: _payment(text, self) for name, text in self._incentive.payments_usd.items()}

    @cached_property
    def windows(self) -> dict[str, PaymentInput]:
        return dict(self._windows())

    def named(self, name: str) -> PaymentInput:
        """Of a name in the payments. One of the site's own goes before a figure's."""
        if name in self.windows:
            return self.windows[name]
        if name in self._stored_names:
            stored = self.named(self._stored_names[name])
            measure = METRIC.measure(stored.unit).of_difference
            return stored.model_copy(update={"value": measure.served(stored.value), "unit": measure.unit})
        if name in self._totals.channels and name not in self.terms.constants:
            return self._sum(self._counted["total", name], self._plan.outputs[name].unit, self.period_h)
        if name in self.terms.constants:
            first, *later = self.terms.constants[name].between(self._span.start_ms, self._span.end_ms)
            if any(value != first for value in later):
                return self._null(
                    "",
                    "it changes within the period. Close the time before and after apart, "
                    "and void any statement of the whole",
                )
            return PaymentInput(value=first, unit="", hours=self.period_h, of_hours=self.period_h)
        if name in summed(self.terms):
            return self._null("", "the site no longer has this total")
        if quantity := _ENERGIES.get(name):
            if quantity not in self._accounts.known:
                return self._null("kWh", self._accounts.why_not(quantity))
            return self._sum(self._counted["energy", name], "kWh", self.period_h)
        figure = self._figures[name]
        hours = round(figure.coverage * self.period_h, 2)
        return PaymentInput(value=figure.value, unit=figure.unit, hours=hours, of_hours=self.period_h, why=figure.why)

    @cached_property
    def _stored_names(self) -> dict[str, str]:
        return _metric_names(self.terms)

    @cached_property
    def _accounts(self) -> Accounts:
        return Accounts(self._plan)

    @cached_property
    def _counted(self) -> dict[tuple[str, str], _Counted]:
        """All sums of hours, by kind and name. They come from one walk, which holds only a month at a time."""
        found: dict[tuple[str, str], _Counted] = defaultdict(_Counted)
        channels, counts = self._totals.channels, self._counts
        texts = self._incentive.payments_usd.values()
        names = {self._stored_names.get(name, name) for text in texts for name in formula.names(text)}
        energies = {name: own for name, own in _ENERGIES.items() if name in names and own in self._accounts.known}
        for month in months_in(self._span, self._plan.zone).values():
            for name in names & channels.keys():
                found["total", name].add([hour.counted(counts) for hour in channels[name].hours(month)])
            hours = filled_amounts(self._totals, self._plan, month, counts).values() if energies else ()
            for name, own in energies.items():
                found["energy", name].add([(hour[own].measured, hour[own].share) for hour in hours if own in hour])
            for name, inside in self._in_windows(month):
                found["window", name].add([hour.counted(counts) for hour in inside])
                # An hour in which one unit is silent has energy to pay for, but would lower the mean.
                found["mean", name].add([hour.counted(counts) for hour in inside if hour.counts_evenly(counts)])
        return found

    def _in_windows(self, span: Span) -> Iterator[tuple[str, list[FilledHour]]]:
        if not self._incentive.windows or OUTPUT not in self._totals.channels:
            return
        hours, holidays = self._totals.channels[OUTPUT].hours(span), set(self._incentive.holidays)
        local_times = [from_ms(hour.start_ms + self._plan.zone.offset_ms(hour.start_ms, "local")) for hour in hours]
        for name, text in self._incentive.windows.items():
            windows = parse_windows(text)
            inside = [
                hour
                for hour, local_time in zip(hours, local_times, strict=True)
                if any(window.holds(local_time, local_time.date() in holidays) for window in windows)
            ]
            yield name, inside

    def _windows(self) -> Iterator[tuple[str, PaymentInput]]:
        if OUTPUT not in self._totals.channels:
            names = (f"{window}_{suffix}" for window in self._incentive.windows for suffix in _WINDOW_SUFFIXES)
            yield from ((name, self._null("", f"the site no longer has {OUTPUT}")) for name in names)
            return
        for name in self._incentive.windows:
            inside_h = self._counted["window", name].of_hours
            energy, whole = (self._sum(self._counted[kind, name], "kWh", inside_h) for kind in ("window", "mean"))
            mean_kw = round(whole.value / whole.hours, _DECIMALS) if whole.value is not None and inside_h else None
            why = whole.why if inside_h else "the period has no hour in this window"
            if whole.why and not energy.why:
                why = "no hour has an amount for every unit"
            yield f"{name}_kw", whole.model_copy(update={"value": mean_kw, "unit": "kW", "why": why})
            yield f"{name}_kwh", energy
            yield f"{name}_hours", energy.model_copy(update={"value": energy.hours, "unit": "h", "why": None})

    def _sum(self, counted: _Counted, unit: str, of_hours: float) -> PaymentInput:
        amount, hours = counted.sums
        if of_hours and not hours:  # no data is not the same as no output
            why = f"no hour has an amount that is {' or '.join(self._counts)}"
            return PaymentInput(value=None, unit=unit, hours=0, of_hours=of_hours, why=why)
        return PaymentInput(value=amount, unit=unit, hours=hours, of_hours=of_hours)

    def _null(self, unit: str, why: str) -> PaymentInput:
        return PaymentInput(value=None, unit=unit, hours=0, of_hours=self.period_h, why=why)


def evaluate_formula(term: Term, values: Mapping[str, float]) -> float | None:
    """None where the formula divides by zero, or gives no real number."""
    try:
        return _evaluate(term, values)
    except (ArithmeticError, ValueError):
        return None


def _evaluate(term: Term, values: Mapping[str, float]) -> float:
    if not isinstance(term, Operation):
        return values[term] if isinstance(term, str) else term
    # Lazily, so that `a / b if b else 0` is guarded.
    numbers = (_evaluate(operand, values) for operand in term.operands)
    truths = (round(number, _DECIMALS) != 0 for number in numbers)
    match term.operator:
        case "if":
            return _evaluate(term.operands[1 if next(truths) else 2], values)
        case "and":
            return all(truths)
        case "or":
            return any(truths)
        case "not":
            return not next(truths)
        case name if name in _COMPARISONS:
            return bool(_COMPARISONS[name](*(round(number, _DECIMALS) for number in numbers)))
    if not abs(result := _OPERATIONS[term.operator](*numbers)) < _LARGEST:
        raise OverflowError
    return result
