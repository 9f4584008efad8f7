"""A formula over plain numbers, for the functions that lack polars. A test holds it to `hourly.method.formulas`."""

import math
import operator
from collections.abc import Callable, Mapping

from dgmon.hourly.site import formula
from dgmon.hourly.site.formula import Operation, Term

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


def number_of(text: str, values: Mapping[str, float]) -> float | None:
    """None where the formula divides by zero, or gives no real number."""
    try:
        return _number(formula.parse(text), values)
    except (ArithmeticError, ValueError):
        return None


def _number(term: Term, values: Mapping[str, float]) -> float:
    if not isinstance(term, Operation):
        return values[term] if isinstance(term, str) else term
    # Lazily, so that `a / b if b else 0` is guarded.
    numbers = (_number(operand, values) for operand in term.operands)
    truths = (round(number, _DECIMALS) != 0 for number in numbers)
    match term.operator:
        case "if":
            return _number(term.operands[1 if next(truths) else 2], values)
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
