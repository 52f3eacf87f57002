"""The calculation of a ratio, step by step, with the numbers put in."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from pipeline.events.assess import Plan
from pipeline.events.calculation import Calculation, approximately
from pipeline.events.working import Working, as_term, inputs_of
from schemas.expression import Expression, Name, Number, substitute
from schemas.money import Money
from schemas.notice import term_text
from schemas.numbers import printed, round_half_up, shortest


@dataclass(frozen=True)
class Input:
    name: str
    value: str | None
    origin: str


@dataclass(frozen=True)
class Line:
    """`numbers` is the expression with each known value in place of its name. A long value is cut at 8 decimals."""

    name: str
    expression: Expression
    numbers: Expression
    result: str | None


def inputs(plan: Plan) -> list[Input]:
    calculation, event = plan.calculation, plan.event
    if calculation is None:
        return []
    workings = [working for working in (calculation.printed, calculation.policy) if working]
    found = []
    for name in dict.fromkeys(name for working in workings for name in inputs_of(working.formulas)):
        term = calculation.terms.get(name)
        if decision := event.decided(name):
            origin = f"decided by {decision.decided_by}" if decision.decided_by else "as asked"
        elif name in plan.stated.terms:
            origin = f"from {event.origin(f'terms.{name}').name}"
        else:
            unknown = "not stated, and not needed" if calculation.basis in ("published", "reviewed") else "not known"
            origin = unknown if term is None else f"from your price table, {plan.cum_date}"
        found.append(Input(name, None if term is None else term_text(term), origin))
    if rate := calculation.unit.rate:
        found.append(Input("fx_rate", str(rate), "decided"))
    return found


def lines(working: Working, calculation: Calculation) -> list[Line]:
    def filled(leaf: Number | Name) -> Expression:
        term = as_term(leaf) if isinstance(leaf, Number) else calculation.terms.get(leaf.name)
        if isinstance(term, Decimal) or (isinstance(term, Money) and term.currency == calculation.unit.currency):
            return Number(term if isinstance(term, Decimal) else term.amount)
        value = working.values.get(leaf.name if isinstance(leaf, Name) else str(term))
        return leaf if value is None else Number(Decimal(_short(value)))

    return [
        Line(
            formula.name,
            formula.expression,
            substitute(formula.expression, filled),
            _short(working.values[formula.name]) if formula.name in working.values else None,
        )
        for formula in working.formulas
    ]


def conclusion(plan: Plan) -> str | None:
    """Which ratio is used, and why that one."""
    calculation = plan.calculation
    if calculation is None or calculation.ratio is None:
        return calculation.worthless if calculation else None
    ratio = printed(calculation.ratio)
    if calculation.basis == "published":
        return f"{ratio}, as published in {plan.event.origin('ratio').name}"
    if calculation.basis == "reviewed":
        return f"{ratio}, as decided"
    which = "printed" if calculation.used is calculation.printed else "policy"
    return f"{ratio}, by the {which} formula, rounded to {plan.rules.ratio_places} decimals"


def _short(value: Fraction) -> str:
    return shortest(round_half_up(value, 8)) if round_half_up(value, 8) == value else approximately(value)
