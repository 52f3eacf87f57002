"""Formulas, typeset by the browser."""

from markupsafe import Markup

from schemas.expression import Expression, Name, Number, Operation, binding
from schemas.numbers import printed

_SIGNS = {"+": "+", "-": "−", "*": "×"}


def mathml(expression: Expression) -> Markup:
    return Markup('<math displaystyle="true">{}</math>').format(_node(expression))


def _node(expression: Expression) -> Markup:
    if isinstance(expression, Name):
        return Markup("<mi>{}</mi>").format(expression.name.replace("_", " "))
    if isinstance(expression, Number):
        unit = f"{expression.currency}\N{NO-BREAK SPACE}" if expression.currency else ""
        return Markup("<mn>{}{}</mn>").format(unit, printed(expression.value))
    left, right = _node(expression.left), _node(expression.right)
    if expression.operator == "/":
        return Markup('<mfrac displaystyle="true">{}{}</mfrac>').format(left, right)
    if _hold(expression.left) < _hold(expression):
        left = _bracketed(left)
    if _hold(expression.right) <= _hold(expression):
        right = _bracketed(right)
    return Markup('<mrow>{}<mo class="sign">{}</mo>{}</mrow>').format(left, _SIGNS[expression.operator], right)


def _hold(expression: Expression) -> int:
    """A stacked fraction needs no brackets, any more than a name does."""
    stacked = isinstance(expression, Operation) and expression.operator == "/"
    return binding(Name("") if stacked else expression)


def _bracketed(inner: Markup) -> Markup:
    return Markup("<mrow><mo>(</mo>{}<mo>)</mo></mrow>").format(inner)
