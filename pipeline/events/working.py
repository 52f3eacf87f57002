"""Putting numbers into formulas, in one currency, and comparing two formulas."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from pipeline.events.policy import Formulas
from schemas.expression import Expression, Name, Number, evaluate, leaves, substitute
from schemas.money import Money
from schemas.notice import Term

# What the market supplies on the cum date, as opposed to what the company decides.
MARKET_INPUTS = ("cum_price", "offeror_price", "demerged_price", "shares_outstanding")
RATE = "fx_rate"

# Prices are multiples of the largest amount in the event, so that a wrong cent shows whatever the scale.
_PROBES = (
    {"cum_price": "7.31", "offeror_price": "5.17", "demerged_price": "0.0137", "shares_outstanding": "11.3"},
    {"cum_price": "3.77", "offeror_price": "9.43", "demerged_price": "0.0291", "shares_outstanding": "23.9"},
)


@dataclass(frozen=True)
class Rate:
    """One unit of `base` costs `price` units of `quote`."""

    base: str
    quote: str
    price: Decimal

    def __str__(self) -> str:
        return f"{self.base}/{self.quote}:{self.price:f}"


@dataclass(frozen=True)
class Unit:
    """The currency that a calculation is done in."""

    currency: str
    rate: Rate | None = None

    def of(self, value: Term) -> Fraction | None:
        """None where an exchange rate is missing."""
        if isinstance(value, Decimal):
            return Fraction(value)
        if (amount := value.amount_in(self.currency)) is not None:
            return Fraction(amount)
        if rate := self.rate:
            price = Fraction(rate.price)
            for source, target, factor in (rate.base, rate.quote, price), (rate.quote, rate.base, 1 / price):
                amount, one = value.amount_in(source), Money(target, Decimal(1)).amount_in(self.currency)
                if amount is not None and one is not None:
                    return Fraction(amount) * factor * Fraction(one)
        return None


@dataclass(frozen=True)
class Working:
    """Formulas with whatever could be worked out: `values` has the inputs and each formula's result."""

    formulas: Formulas
    values: Mapping[str, Fraction]
    missing: tuple[str, ...]

    @property
    def ratio(self) -> Fraction | None:
        """None where an input is missing or the formula divides by zero."""
        return self.values.get("ratio")


def as_term(number: Number) -> Term:
    return Money(number.currency, number.value) if number.currency else number.value


def figures(formulas: Formulas) -> list[Number]:
    return [leaf for formula in formulas for leaf in leaves(formula.expression) if isinstance(leaf, Number)]


def inputs_of(formulas: Formulas) -> tuple[str, ...]:
    defined = {formula.name for formula in formulas}
    names = (leaf.name for formula in formulas for leaf in leaves(formula.expression) if isinstance(leaf, Name))
    return tuple(name for name in dict.fromkeys(names) if name not in defined)


def work(formulas: Formulas, terms: Mapping[str, Term], unit: Unit) -> Working:
    values: dict[str, Fraction] = {}
    missing: list[str] = []

    def take(name: str, term: Term | None) -> None:
        if term is not None and (value := unit.of(term)) is not None:
            values[name] = value
        else:
            missing.append(name if term is None else RATE)

    def named(leaf: Number | Name) -> Expression:
        if isinstance(leaf, Name) or leaf.currency in (None, unit.currency):
            return leaf
        take(str(as_term(leaf)), as_term(leaf))
        return Name(str(as_term(leaf)))

    for name in inputs_of(formulas):
        take(name, terms.get(name))
    aligned = [(formula.name, substitute(formula.expression, named)) for formula in formulas]
    for _ in aligned:  # repeated, since a notice may define a name after using it
        for name, expression in aligned:
            try:
                if name not in values:
                    values[name] = evaluate(expression, values)
            except (KeyError, ZeroDivisionError):
                continue
    return Working(formulas, values, tuple(dict.fromkeys(missing)))


def probes(formulas: Formulas, terms: Mapping[str, Term], unit: Unit) -> Iterator[dict[str, Term]]:
    """The terms, with made-up market inputs where the real ones are not known yet."""
    stated = [*terms.values(), *map(as_term, figures(formulas))]
    amounts = [term.amount_in(unit.currency) or term.amount for term in stated if isinstance(term, Money)]
    counts = [term for term in stated if isinstance(term, Decimal)]
    for probe in _PROBES:
        made_up: dict[str, Term] = {
            name: Money(unit.currency, Decimal(times) * max(amounts, default=Decimal(100)))
            for name, times in probe.items()
        }
        made_up["shares_outstanding"] = Decimal(probe["shares_outstanding"]) * max([*counts, Decimal(1000)])
        if isinstance(tender := terms.get("tender_price"), Money):  # an offer matters only above the price
            made_up["cum_price"] = Money(
                tender.currency, tender.amount - Decimal(probe["cum_price"]) * tender.amount / 50
            )
        yield {**made_up, **terms}


def gap(printed: Formulas, policy: Formulas, terms: Mapping[str, Term], unit: Unit) -> Fraction | None:
    """How far apart two formulas' ratios lie, relative to the policy's. None where they cannot be compared."""
    if {"offeror_price", "demerged_price", "shares_outstanding"} & (
        set(inputs_of(policy)) - set(inputs_of(printed)) - set(terms)
    ):
        return None  # the printed formula has a figure in place of an input that the notice does not name
    widest = Fraction(0)
    for probe in probes(printed, terms, unit):
        ours, theirs = work(policy, probe, unit), work(printed, probe, unit)
        if ours.missing or theirs.missing or not ours.ratio:
            return None
        widest = max(widest, Fraction(1) if theirs.ratio is None else abs(theirs.ratio / ours.ratio - 1))
    return widest


def unit_of(currency: str | None, terms: Mapping[str, Term], formulas: Formulas, rate: Rate | None = None) -> Unit:
    stated = [terms.get("cum_price"), *terms.values(), *map(as_term, figures(formulas))]
    # XXX is the ISO code for "no currency": a split has no amounts at all.
    return Unit(currency or next((term.currency for term in stated if isinstance(term, Money)), "XXX"), rate)
