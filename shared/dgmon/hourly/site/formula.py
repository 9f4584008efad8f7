"""Formulas, parsed into a small tree. Python's parser reads the text, and nothing ever evaluates it as Python."""

import ast
import keyword
import math
import re
import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

from dgmon.core import limits
from dgmon.core.errors import nearest, quoted

HOURS = "hours"
FUNCTIONS = ("min", "max", "abs", "heat_rate")
RESERVED = (HOURS, "and", "or", "not", "if", "else", "True", "False", "None")
#: Plants have points called import, return and yield. Python's parser gets a stand-in of the same length for each.
_STAND_INS = {word: chr(0x4E00 + n) * len(word) for n, word in enumerate(keyword.kwlist) if word not in RESERVED}
_WORDS = {stand_in: word for word, stand_in in _STAND_INS.items()}
_ALLOWED = " Use names, numbers, + - * / **, comparisons, and, or, not, a if c else b, min, max, abs and heat_rate."
_COMMON_MISTAKES = {
    r"(?<![<>=!])=(?![=<>])": "Write == to compare.",
    r"<>|=[<>]|[≤≥≠]": "The comparisons are < <= > >= == and !=.",
    r"[&|]|!(?!=)|\b(AND|OR|NOT|IF|ELSE)\b": "Write and, or, not, if and else, in lower case.",
    r"\d,\d": "Write numbers with a decimal point and no thousands separators.",
    "%": "Write 5 % as 0.05.",
}

_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.And: "and", ast.Or: "or", ast.Not: "not", ast.USub: "negate", ast.UAdd: "+",
}  # fmt: skip


class FormulaError(ValueError):
    pass


class _NotAllowedError(Exception):
    """Valid Python that formulas do not allow."""


@dataclass(frozen=True)
class Operation:
    operator: str
    operands: tuple["Term", ...]


Term = float | str | Operation


@lru_cache(maxsize=4096)
def parse(text: str) -> Term:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise FormulaError(f"a formula may have {limits.FORMULA_CHARACTERS:,} characters at most")
    if "#" in text:  # Python would drop the rest of the formula as a comment
        raise FormulaError('"#" is not allowed in a formula')
    source = re.sub(r"\w+", lambda word: _STAND_INS.get(word[0], word[0]), " ".join(text.split()))
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval")
    except (SyntaxError, ValueError) as error:
        place = f" (at character {offset})" if (offset := getattr(error, "offset", None)) else ""
        raise FormulaError(f"{quoted(text)} is no formula{place}.{_advice(text)}") from None
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    try:
        return _term(tree.body, depth=1)
    except _NotAllowedError as error:
        raise FormulaError(f"{quoted(error)} is not allowed in a formula.{_advice(text) or _ALLOWED}") from None


def _advice(text: str) -> str:
    return next((f" {advice}" for pattern, advice in _COMMON_MISTAKES.items() if re.search(pattern, text)), "")


def names(text: str) -> tuple[str, ...]:
    """The points and channels that a formula names, each once."""
    return names_in(parse(text))


def names_in(term: Term) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for name in _names(term) if name != HOURS))


def renamed(term: Term, new_names: Mapping[str, str]) -> Term:
    if isinstance(term, Operation):
        return Operation(term.operator, tuple(renamed(operand, new_names) for operand in term.operands))
    return new_names.get(term, term) if isinstance(term, str) else term


def taken(term: Term, settings: Mapping[str, float]) -> Term:
    """Replace each `a if c else b` whose `c` is one of the settings by the branch that is taken."""
    match term:
        case Operation("if", (str(test), then, otherwise)) if test in settings:
            return taken(then if settings[test] else otherwise, settings)
        case Operation(operator, operands):
            return Operation(operator, tuple(taken(operand, settings) for operand in operands))
    return term


def signed_addends(term: Term, constants: Collection[str]) -> list[tuple[Term, int]]:
    """The terms that a formula adds (1) or subtracts (-1). So `(a - b) * hours` gives `a * hours` and `b * hours`."""

    def scaled(operator: str, whole: Term, factor: Term) -> list[tuple[Term, int]]:
        size, turn = factor, 1
        if isinstance(factor, Operation) and factor.operator == "negate":
            size, turn = factor.operands[0], -1
        return [(Operation(operator, (part, size)), sign * turn) for part, sign in signed_addends(whole, constants)]

    match term:
        case Operation("+", operands):
            return [addend for operand in operands for addend in signed_addends(operand, constants)]
        case Operation("negate", (negated,)):
            return [(part, -sign) for part, sign in signed_addends(negated, constants)]
        case Operation("*" | "/" as operator, (left, right)) if is_constant(right, constants):
            return scaled(operator, left, right)
        case Operation("*", (left, right)) if is_constant(left, constants):
            return scaled("*", right, left)
    return [(term, 1)]


def is_constant(term: Term, constants: Collection[str]) -> bool:
    return all(name in constants for name in names_in(term))


def _names(term: Term) -> list[str]:
    if isinstance(term, Operation):
        return [name for operand in term.operands for name in _names(operand)]
    return [term] if isinstance(term, str) else []


def _too_deep() -> FormulaError:
    return FormulaError(f"a formula may be nested {limits.FORMULA_DEPTH} deep at most")


def _term(node: ast.expr, depth: int) -> Term:
    if depth > limits.FORMULA_DEPTH:
        raise _too_deep()

    def apply(operator: str, *operands: ast.expr) -> Operation:
        return Operation(operator, tuple(_term(operand, depth + 1) for operand in operands))

    match node:
        case ast.Name(id=name):
            return _WORDS.get(name, name)
        case ast.Attribute(value=ast.Name(id=equipment), attr=name):
            return f"{_WORDS.get(equipment, equipment)}.{_WORDS.get(name, name)}"
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            if abs(number) > 1e300 or not math.isfinite(number):
                raise FormulaError("a number in the formula is too large")
            return float(number)
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            return apply("+", *_addends(node))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return apply(_OPERATORS[type(op)], left, right)
        case ast.BinOp(op=ast.BitXor()):
            raise FormulaError('"^" is not allowed in a formula: write ** for a power')
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return apply(_OPERATORS[type(op)], operand)
        case ast.BoolOp(op=op, values=values):
            return apply(_OPERATORS[type(op)], *values)
        case ast.Compare(left=left, ops=ops, comparators=rights) if all(type(op) in _OPERATORS for op in ops):
            if len(ops) > 1 and any(
                isinstance(part, ast.Compare) for middle in rights[:-1] for part in ast.walk(middle)
            ):
                raise _too_deep()  # a chain holds its middle terms twice, so nested chains would double at each level
            links = zip(ops, [left, *rights], rights, strict=False)
            return Operation("and", tuple(apply(_OPERATORS[type(op)], a, b) for op, a, b in links))
        case ast.IfExp(test=test, body=body, orelse=otherwise):
            return apply("if", test, body, otherwise)
        case ast.Call(func=ast.Name(id=function), args=arguments, keywords=[]):
            _check_call(_WORDS.get(function, function), len(arguments))
            return apply(function, *arguments)
    raise _NotAllowedError(type(node).__name__ if depth > 10 else _spelled(node))


def _spelled(node: ast.expr) -> str:
    try:
        return re.sub(r"\w+", lambda word: _WORDS.get(word[0], word[0]), ast.unparse(node))
    except RecursionError:
        raise _too_deep() from None


def _addends(node: ast.expr) -> list[ast.expr]:
    """A sum as one level, so that adding up two hundred inverters does not count as nesting."""
    addends: list[ast.expr] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        addends.append(node.right if isinstance(node.op, ast.Add) else ast.UnaryOp(ast.USub(), node.right))
        node = node.left
    return [node, *reversed(addends)]


def _check_call(function: str, arguments: int) -> None:
    if function not in FUNCTIONS:
        choices = "The functions are min, max, abs and heat_rate. A column is named by its point, not by its header."
        raise FormulaError(f"no function {quoted(function)}.{nearest(function, FUNCTIONS)} {choices}")
    if function == "abs" and arguments != 1:
        raise FormulaError("abs takes one value")
    if function == "heat_rate" and arguments != 5:
        raise FormulaError("heat_rate takes the flow, the outlet and inlet temperatures, specific heat and density")
    if function != "abs" and arguments < 2:
        raise FormulaError(f"{function} takes two values or more")
