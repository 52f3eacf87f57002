"""The unit of the share's price, its strikes and any bare amount."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.grammar.sentences import AMOUNT
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.expression import Number, leaves
from schemas.notice import AMOUNT_TERMS

_IN_POUNDS = Pattern(r"\bin (?:pounds|(?-i:GBP))\b|\((?:£|(?-i:GBP))\)")
_IN_PENCE = Pattern(r"\bin pence\b|(?<=[a-z] )\((?:pence|gbx|(?-i:p|GBp))\)")
_HOME_CURRENCY = {"oslo": "NOK", "london": None}


def read_currency(draft: Draft, text: Text, statements: Sequence[Statement]) -> None:
    """That of the cum price, else of the formula, the terms, the market or any amount."""
    found: list[tuple[str, Span]] = [
        (reading.value.currency, reading.span) for reading in draft.readings("terms.cum_price")
    ]
    numbers = [
        leaf for formula in draft.items("formulas") for leaf in leaves(formula.expression) if isinstance(leaf, Number)
    ]
    found += [
        (number.currency, (number.evidence.start, number.evidence.end))
        for number in numbers
        if number.currency and number.evidence
    ]
    if draft.value("market") == "london" and (match := _IN_PENCE.search(text.string)):
        found.append(("GBX", text.span(*match.span())))
    terms = [reading for term in AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")]
    found += [(reading.value.currency, reading.span) for reading in terms]
    for market in draft.readings("market")[:1]:
        if currency := _HOME_CURRENCY.get(market.value, "EUR"):
            found.append((currency, market.span))
    found += [
        (figure.currency, figure.span) for s in statements for figure in s.sentence.marked(AMOUNT) if figure.currency
    ]
    for currency, span in found[:1]:
        # Shares are quoted in pence even where a dividend is declared in pounds.
        pounds = {reading.value.amount for reading in terms if reading.value.currency == "GBP"}
        bare_pounds = any(number.value in pounds for number in numbers if not number.currency)
        in_pence = currency == "GBP" and not bare_pounds and not _IN_POUNDS.search(text.string)
        draft.state("currency", "GBX" if in_pence else currency, span)
