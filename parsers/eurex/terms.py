"""The event's terms, read with the shared grammars, and a check that none was missed."""

from collections.abc import Sequence
from decimal import Decimal

from parsers.draft import Draft
from parsers.eurex.dividends import read_proven_dividends
from parsers.eurex.inputs import Close, rough_price, state_closes
from parsers.eurex.marks import ways_to_read
from parsers.eurex.subject import shared_words
from parsers.grammar.amounts import currency_of
from parsers.grammar.cues import amount_cue
from parsers.grammar.sentences import AMOUNT, COUNT, Figure, Sentence
from parsers.grammar.superseded import is_superseded
from parsers.grammar.terms import read_terms
from parsers.patterns import Pattern, Words
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS

_DIGITS = Pattern(r"\d[\d.,]*\d")
_ABOUT_SHARES = Words(r"shares?\b|ratio\b|split|consolidat|rights?\b")
_NO_DIVIDEND = Words(r"(?:no|without an?y?) (?:other|regular|ordinary|further) (?:cash )?(?:dividend|distribution)")
_YEAR = Pattern(r"(?:19|20)\d\d")
_NEEDS_COUNTS = {"rights_issue", "bonus_issue", "stock_dividend", "stock_split", "consolidation"}
_NEEDS_AMOUNT = {
    "rights_issue": ("subscription_price",),
    "special_dividend": ("special_dividend", "capital_return"),
    "capital_return": ("capital_return", "special_dividend"),
}


def read_event_terms(
    draft: Draft, sentences: Sequence[Sentence], closes: Sequence[Close], strikes: Sequence[Decimal]
) -> None:
    """`strikes` are the old ones, as printed."""
    company, price = draft.value("company") or "", rough_price(closes, strikes)
    for figure in (figure for sentence in sentences for figure in sentence.marked(AMOUNT)):
        _settle_mark(figure, price)
    if price:
        read_proven_dividends(draft, sentences, price, closes[0].unit and currency_of(closes[0].unit))
    read_terms(draft, sentences, lambda name: shared_words(name, company) > 0 if name else None)
    state_closes(draft, closes, strikes)
    _read_denied_dividend(draft, sentences)


def _read_denied_dividend(draft: Draft, sentences: Sequence[Sentence]) -> None:
    """A page that rules an ordinary dividend out leaves no unstated input to excuse a wrong R-factor."""
    price = draft.value("terms.cum_price")
    pays = {"special_dividend", "capital_return"} & set(draft.items("event_types"))
    if pays and isinstance(price, Money) and not draft.readings("terms.ordinary_dividend"):
        for sentence in sentences:
            if match := _NO_DIVIDEND.search(sentence.words):
                draft.state("terms.ordinary_dividend", Money(price.currency, Decimal(0)), sentence.span(*match.span()))


def _settle_mark(figure: Figure, price: Decimal | None) -> None:
    """An amount per share is below the share's price, so "EUR 1,125" is no thousand unless the share costs more."""
    digits = _DIGITS.search(figure.written)
    ways = ways_to_read(digits[0]) if digits else []
    if len(ways) == 2 and figure.value in ways and figure.currency != "GBX":
        figure.value = figure.value if price and ways[1] < price and figure.currency != "GBP" else ways[0]


def report_missed_terms(draft: Draft, sentences: Sequence[Sentence]) -> None:
    """A page may state no terms. One that has figures where a term is missing has probably not been understood."""
    events = draft.items("event_types")
    missed: dict[str, Sentence | None] = {}
    if _NEEDS_COUNTS & set(events) and not (draft.readings("terms.new_shares") or draft.readings("terms.shares_after")):
        path = "shares_after" if {"stock_split", "consolidation"} & set(events) else "new_shares"
        missed[path] = next((sentence for sentence in sentences if _has_spare_count(sentence)), None)
    for event, names in _NEEDS_AMOUNT.items():
        if event in events and not any(draft.readings(f"terms.{name}") for name in names):
            missed[names[0]] = next((sentence for sentence in sentences if _has_spare_amount(draft, sentence)), None)
    for name, sentence in missed.items():
        if sentence:
            message = f"The event's terms were not understood: {draft.quote(sentence.span())}."
            draft.flag("unread_instruction", message, sentence.span(), field=f"terms.{name}")


def _has_spare_count(sentence: Sentence) -> bool:
    return bool(_ABOUT_SHARES.search(sentence.words)) and any(
        not (figure.taken or figure.in_millions or _YEAR.fullmatch(figure.written)) and 0 < (figure.value or 0) < 10_000
        for figure in sentence.marked(COUNT)
    )


def _has_spare_amount(draft: Draft, sentence: Sentence) -> bool:
    used = {reading.span for term in AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")}
    bare = [f for f in sentence.marked(COUNT) if not (f.taken or f.in_millions) and _DIGITS.fullmatch(f.written)]
    return any(not figure.written.isdecimal() for figure in bare) or any(
        figure.span not in used
        and not is_superseded(sentence, figure.at)
        and amount_cue(sentence, figure, draft.items("event_types")) != (None, True)
        for figure in sentence.marked(AMOUNT)
    )
