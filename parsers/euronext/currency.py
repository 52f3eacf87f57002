"""The unit of the share's price, its strikes and any bare amount."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.grammar.sentences import AMOUNT
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.expression import Number, leaves
from schemas.notice import AMOUNT_TERMS

_IN_PENCE = Pattern(r"\bin pence\b|(?<!event price )\((?:p|pence|gbx|(?-i:GBp))\)")
_HOME_CURRENCY = {"oslo": "NOK", "london": None}


def read_currency(draft: Draft, text: Text, statements: Sequence[Statement]) -> None:
    """The first that the notice has of: a mention of pence, the cum price, the formula, the terms, the market."""
    found: list[tuple[str, Span]] = []
    if draft.value("market") == "london" and (match := _IN_PENCE.search(text.string)):
        found.append(("GBX", text.span(*match.span())))
    found += [(reading.value.currency, reading.span) for reading in draft.readings("terms.cum_price")]
    numbers = [
        leaf for formula in draft.items("formulas") for leaf in leaves(formula.expression) if isinstance(leaf, Number)
    ]
    found += [
        (number.currency, (number.evidence.start, number.evidence.end))
        for number in numbers
        if number.currency and number.evidence
    ]
    found += [
        (reading.value.currency, reading.span) for term in AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")
    ]
    for market in draft.readings("market")[:1]:
        if currency := _HOME_CURRENCY.get(market.value, "EUR"):
            found.append((currency, market.span))
    found += [
        (figure.currency, figure.span) for s in statements for figure in s.sentence.marked(AMOUNT) if figure.currency
    ]
    if found:
        currency, span = found[0]
        amounts = [reading.value for term in AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")]
        pence = {amount.amount_in("GBX") for amount in amounts if amount.currency == "GBP"}
        bare_pence = currency == "GBP" and any(number.value in pence for number in numbers if not number.currency)
        draft.state("currency", "GBX" if bare_pence else currency, span)
