"""What a site's `incentive` section pays for a period."""

from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Decimal

from dgmon.analysis.performance.figure import Figure
from dgmon.analysis.statements.arithmetic import number_of
from dgmon.analysis.statements.terms import PaymentInput, Terms
from dgmon.analysis.totals.totals import Totals
from dgmon.core.models import Model
from dgmon.core.timezones import Span
from dgmon.hourly.site import formula
from dgmon.hourly.site.plan import Plan

_LARGEST_USD = 1e13  # beyond it, a float no longer holds cents


class Payment(Model):
    formula: str
    amount_usd: float | None
    why: str | None = None
    """Why the amount is null."""
    inputs: dict[str, PaymentInput]


def payments_of(totals: Totals, figures: Mapping[str, Figure], span: Span, plan: Plan) -> dict[str, Payment]:
    """Each is rounded to the cent, and is null where any of its inputs is."""
    terms = Terms(totals, figures, span, plan)
    return {name: _payment(text, terms) for name, text in plan.site.incentive.payments_usd.items()}


def total_usd(payments: Mapping[str, Payment]) -> float | None:
    """Null unless every payment has an amount, since a part would pass for the whole."""
    amounts = [one.amount_usd for one in payments.values() if one.amount_usd is not None]
    return _cents(sum(amounts)) if amounts and len(amounts) == len(payments) else None


def _payment(text: str, terms: Terms) -> Payment:
    inputs = {name: terms.named(name) for name in formula.names(text)}
    values = {name: one.value for name, one in inputs.items() if one.value is not None}
    if lacking := [f"{name} is null: {one.why}" for name, one in inputs.items() if name not in values]:
        return Payment(formula=text, amount_usd=None, why="; ".join(lacking), inputs=inputs)
    amount = number_of(text, {**values, formula.HOURS: terms.period_h})
    if amount is None or abs(amount) >= _LARGEST_USD:
        why = "the formula divides by zero, or gives no amount of money"
        return Payment(formula=text, amount_usd=None, why=why, inputs=inputs)
    return Payment(formula=text, amount_usd=_cents(amount), inputs=inputs)


def _cents(amount_usd: float) -> float:
    # By way of text, so that the noise in a float's last bits does not decide a half cent.
    return float(Decimal(f"{amount_usd:.6f}").quantize(Decimal("0.01"), ROUND_HALF_UP)) + 0.0
