"""Which amount is the special payment and which the ordinary dividend, where the R-factor proves it.

Only one choice among a page's amounts can give its R-factor to the last decimal, however they are worded. Any other
amount is left to the shared grammar, so a second, different statement of a dividend is still a conflict.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product

from parsers.draft import Draft
from parsers.grammar.cues import amount_cue
from parsers.grammar.proportions import find_proportions
from parsers.grammar.sentences import AMOUNT, COUNT, Figure, Sentence
from parsers.patterns import Words
from schemas.money import Money
from schemas.numbers import places_of, rounds_to

_PAYING = {"special_dividend", "capital_return", "consolidation"}
_A_PAYMENT = Words(r"dividend|distribut|pay|return")
_FEWEST_DECIMALS = 6  # a shorter R-factor could fit by chance
_MOST_AMOUNTS = 10

Stated = tuple[Sentence, Figure]


def read_proven_dividends(draft: Draft, sentences: Sequence[Sentence], price: Decimal, currency: str | None) -> None:
    """`currency` is that of the closing price, if it has one."""
    ratio, events = draft.value("ratio"), set(draft.items("event_types"))
    if not ratio or places_of(ratio) < _FEWEST_DECIMALS or not events & _PAYING or "rights_issue" in events:
        return
    amounts = dict(list(_amounts(sentences, currency).items())[:_MOST_AMOUNTS])
    fitting = {
        (paid, ordinary)
        for paid, ordinary, scale in product(amounts, [Decimal(0), *amounts], _scales(sentences))
        if paid < price - ordinary and rounds_to((1 - Fraction(paid) / Fraction(price - ordinary)) * scale, ratio)
    }
    if len(fitting) != 1:
        return
    paid, ordinary = fitting.pop()
    if paid != ordinary and not _is_a_sum(draft, amounts[paid], amounts):
        for name, amount in ((_payment_name(draft, amounts[paid][0]), paid), ("ordinary_dividend", ordinary)):
            for _, figure in amounts.get(amount, ()):
                figure.currency = figure.currency or currency
                draft.state_figure(f"terms.{name}", figure)


def _amounts(sentences: Sequence[Sentence], currency: str | None) -> dict[Decimal, list[Stated]]:
    """Each amount in the unit of the closing price. One with no currency is in that unit."""
    found: dict[Decimal, list[Stated]] = {}
    for sentence in sentences:
        bare = currency and _A_PAYMENT.search(sentence.words)
        for figure in sentence.marked(AMOUNT + COUNT if bare else AMOUNT):
            if figure.value and (figure.currency or places_of(figure.value)):
                own = figure.currency or currency or ""
                if amount := Money(own, figure.value).amount_in(currency or own):
                    found.setdefault(amount, []).append((sentence, figure))
    return found


def _scales(sentences: Sequence[Sentence]) -> Iterator[Fraction]:
    yield Fraction(1)
    for proportion in [each for sentence in sentences for each in find_proportions(sentence)][:_MOST_AMOUNTS]:
        yield Fraction(max(proportion.got, proportion.per)) / Fraction(min(proportion.got, proportion.per))


def _is_a_sum(draft: Draft, stated: list[Stated], amounts: dict[Decimal, list[Stated]]) -> bool:
    """A total, where the words name another amount as the special dividend."""
    events = draft.items("event_types")
    named = {amount_cue(*each, events) for every in amounts.values() if every is not stated for each in every}
    return amount_cue(*stated[0], events) == (None, True) and ("special_dividend", True) in named


def _payment_name(draft: Draft, stated: Stated) -> str:
    events = draft.items("event_types")
    term, _ = amount_cue(*stated, events)
    if term in ("capital_return", "special_dividend"):
        return term
    if "special_dividend" in events or "capital_return" in events:
        return "special_dividend" if "special_dividend" in events else "capital_return"
    return "special_dividend" if "dividend" in stated[0].words else "capital_return"
