"""A parsed formula as a polars expression. Every term is a float: true is 1, and false is 0."""

import operator
from collections.abc import Callable, Mapping

import polars as pl

from dgmon.hourly.method.columns import DECIMALS
from dgmon.hourly.site import formula
from dgmon.hourly.site.formula import Operation, Term

_LARGEST = 1e100  # anything beyond is no measurement, and sums of such values would overflow
_COMPARISONS: dict[str, Callable[[pl.Expr, pl.Expr], pl.Expr]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne,
}  # fmt: skip


def value_of(text: str, terms: Mapping[str, pl.Expr], hours: float) -> pl.Expr:
    """Null where any named input is null, or the result is no finite number. `terms` gives each name's value."""
    result = finite(_expression(formula.parse(text), terms, hours))
    present = [terms[name].is_not_null() for name in formula.names(text)]
    return pl.when(pl.all_horizontal(present)).then(result) if present else result


def truth_of(text: str, terms: Mapping[str, pl.Expr], hours: float) -> pl.Expr:
    """False where an input is null."""
    return _truth(value_of(text, terms, hours)).fill_null(False)


def heat_rate_mbtu_per_h(
    flow_gph: pl.Expr,
    outlet_f: pl.Expr,
    inlet_f: pl.Expr,
    specific_heat_btu_per_lb_f: pl.Expr,
    density_lb_per_gal: pl.Expr,
) -> pl.Expr:
    """Equation 5 of the ASERTTI long-term monitoring protocol."""
    return (outlet_f - inlet_f) * specific_heat_btu_per_lb_f * flow_gph * density_lb_per_gal / 1000


def rounded(value: pl.Expr) -> pl.Expr:
    # Adding zero turns -0.0 into 0.0.
    return value.round(DECIMALS) + 0.0


def finite(value: pl.Expr) -> pl.Expr:
    # This names `value` once. `fill_nan` would name it three times, and so triple a nested formula at each level.
    return value.clip(-_LARGEST, _LARGEST).replace([-_LARGEST, _LARGEST, float("nan")], None)


def _truth(value: pl.Expr) -> pl.Expr:
    return value.round(DECIMALS) != 0


def _can_fail(term: Term) -> bool:
    return isinstance(term, Operation) and (term.operator in ("/", "**") or any(map(_can_fail, term.operands)))


def _left_to_right(operands: list[pl.Expr], goes_on: float) -> pl.Expr:
    """The first operand that settles it, so that `b != 0 and a / b > 1` is guarded and `a / b > 1 or c` is not."""
    settled = [_truth(value).cast(pl.Float64).fill_null(-1).replace(goes_on, None) for value in operands]
    return pl.coalesce(*settled, goes_on).replace(-1, None)


def _expression(term: Term, terms: Mapping[str, pl.Expr], hours: float) -> pl.Expr:
    if not isinstance(term, Operation):
        if isinstance(term, str) and term != formula.HOURS:
            return terms[term]
        return pl.lit(hours if isinstance(term, str) else term, pl.Float64)
    operands = [_expression(operand, terms, hours) for operand in term.operands]
    match term.operator, operands:
        case "+", _:
            return pl.sum_horizontal(operands, ignore_nulls=False)
        case "negate", [value]:
            return -value
        case "*", [left, right]:
            return left * right
        case "/", [left, right]:
            return finite(left / right)
        case "**", [left, right]:
            return finite(left.pow(right))
        case "abs", [value]:
            return value.abs()
        case "heat_rate", [flow_gph, outlet_f, inlet_f, specific_heat, density]:
            return heat_rate_mbtu_per_h(flow_gph, outlet_f, inlet_f, specific_heat, density)
        case "min", _:
            return finite(pl.min_horizontal(value.fill_null(float("-inf")) for value in operands))
        case "max", _:
            return finite(pl.max_horizontal(value.fill_null(float("inf")) for value in operands))
        case "if", [test, then, otherwise] if _can_fail(term.operands[0]):
            # An undefined test picks neither. A second `when` would name it twice, and double at each level.
            return pl.concat_list(otherwise, then).list.get(_truth(test).cast(pl.Int32))
        case "if", [test, then, otherwise]:
            return pl.when(_truth(test)).then(then).otherwise(otherwise)
        case "not", [value]:
            return (~_truth(value)).cast(pl.Float64)
        case "and" | "or", _ if _can_fail(term):
            return _left_to_right(operands, goes_on=float(term.operator == "and"))
        case "and", _:
            return pl.all_horizontal(map(_truth, operands)).cast(pl.Float64)
        case "or", _:
            return pl.any_horizontal(map(_truth, operands)).cast(pl.Float64)
        case _:
            left, right = (value.round(DECIMALS) for value in operands)
            return _COMPARISONS[term.operator](left, right).cast(pl.Float64)
