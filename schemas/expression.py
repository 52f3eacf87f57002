"""Formulas as trees, evaluated exactly."""

import ast
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from schemas.evidence import Evidence
from schemas.numbers import printed

Operator = Literal["+", "-", "*", "/"]

_APPLY: dict[Operator, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2}
_SYMBOLS: dict[type[ast.operator], Operator] = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}


@dataclass(frozen=True, slots=True)
class Number:
    """A figure as printed, with the currency printed beside it, if any. Never negative: see `Operation`."""

    value: Decimal
    currency: str | None = None
    evidence: Evidence | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Name:
    """An input such as `cum_price`, or the name of another formula."""

    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    """A negation is written as a subtraction from zero."""

    operator: Operator
    left: "Expression"
    right: "Expression"


Expression = Number | Name | Operation


def leaves(expression: Expression) -> Iterator[Number | Name]:
    waiting = [expression]
    while waiting:
        if isinstance(node := waiting.pop(), Operation):
            waiting += node.right, node.left
        else:
            yield node


def substitute(expression: Expression, replace: Callable[[Number | Name], Expression]) -> Expression:
    if isinstance(expression, Operation):
        left, right = substitute(expression.left, replace), substitute(expression.right, replace)
        same = left is expression.left and right is expression.right
        return expression if same else Operation(expression.operator, left, right)
    return replace(expression)


def evaluate(expression: Expression, names: Mapping[str, Fraction]) -> Fraction:
    """Raises KeyError for a name with no value, and ZeroDivisionError. Currencies are the caller's to align."""
    if isinstance(expression, Operation):
        return _APPLY[expression.operator](evaluate(expression.left, names), evaluate(expression.right, names))
    return Fraction(expression.value) if isinstance(expression, Number) else names[expression.name]


def write(expression: Expression, *, currencies: bool = False) -> str:
    """`(cum_price - 35) / cum_price`, or with currencies `(cum_price - GBX(35)) / cum_price`, which `read` restores."""
    if isinstance(expression, Name):
        return expression.name
    if isinstance(expression, Number):
        digits = printed(expression.value)
        return f"{expression.currency}({digits})" if currencies and expression.currency else digits
    left, right = write(expression.left, currencies=currencies), write(expression.right, currencies=currencies)
    if binding(expression.left) < binding(expression):
        left = f"({left})"
    if binding(expression.right) <= binding(expression):
        right = f"({right})"
    return f"{left} {expression.operator} {right}"


def binding(expression: Expression) -> int:
    """How tightly an expression holds together; a looser one needs brackets inside a tighter one."""
    return _BINDING[expression.operator] if isinstance(expression, Operation) else 3


def read(text: str) -> Expression:
    """The inverse of `write`, for the product's own formulas. Python's parser builds the tree; nothing is run."""

    def convert(node: ast.expr) -> Expression:
        match node:
            case ast.BinOp(left, op, right) if type(op) in _SYMBOLS:
                return Operation(_SYMBOLS[type(op)], convert(left), convert(right))
            case ast.Name(name):
                return Name(name)
            case ast.Constant(int() | float()):
                return Number(Decimal(text[node.col_offset : node.end_col_offset]))
            case ast.Call(ast.Name(currency), [ast.Constant() as amount]):
                return Number(Decimal(text[amount.col_offset : amount.end_col_offset]), currency)
        raise ValueError(f"not a formula: {text}")

    try:
        return convert(ast.parse(text, mode="eval").body)
    except SyntaxError as error:
        raise ValueError(f"not a formula: {text}") from error
