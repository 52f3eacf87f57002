"""The labelled inputs of a result: the R-factor and the closing prices, and the currency that they are in."""

import re
from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low
from typing import NamedTuple

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.eurex.marks import distance, nearest, ways_to_read
from parsers.eurex.subject import shared_words
from parsers.grammar.amounts import UNIT_AFTER, UNIT_BEFORE, currency_of, money
from parsers.grammar.cues import amount_cue
from parsers.grammar.dates import DATE, read_date
from parsers.grammar.sentences import AMOUNT, Sentence
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS
from schemas.numbers import places_of

_QUALIFIER = (
    r"(?:(?:the|official|corrected|updated|new|final|old|previous|original|incorrect|adjusted|resulting|xetra) ){0,2}"
)
_START = rf"(?:^[ \t•]*+|(?<=[\d:;,.])[ \t]*+|(?<=[ \t])(?=[^\n:=]{{0,50}}[:=]))(?P<before>{_QUALIFIER})"
_THEN = rf"(?:\.?[ \t]*+$|[ \t]*+(?=[(*])|[;,/ \t]*+(?=(?:{labels.FACTOR}|{labels.CLOSE}|adjust|options?\b|futures\b)))"
_FACTOR = Pattern(
    rf"{_START}(?:{labels.FACTOR}|(?:^|(?<=\d ))(?:r|factor|ratio)(?= ?[:=]\s*+\d++[.,]\d{{4}}))"
    rf"(?P<name>(?:[^\n\d:=]|(?-i:(?<=[A-Z])\d)){{0,40}}?)[:=\s]*+(?:[^\n=a-z]{{3,80}}= *+)?"
    rf"(?P<number>\d{{1,5}}+(?:[.,]\d{{1,14}}+)?){_THEN}"
)
_OTHER_LABEL = (
    rf"^(?:[\w(]{{1,12}} ){{0,3}}?(?:{labels.CLOSE}|\(?close\b|(?:last|share|underlying|reference) price(?![^\n]*>))"
    r"(?=[^\n]{0,60}[:=\t])"
)
_CLOSE = Pattern(
    rf"{_START}(?:{labels.CLOSE}|{_OTHER_LABEL})(?P<name>[^\n]{{0,100}}?)[:=\s]*+"
    rf"(?:(?P<unit>{UNIT_BEFORE})[:)\s]*+|(?<![\w.,]))"
    rf"(?P<number>\d{{1,7}}+(?: \d{{3}}(?=[.,]))?(?:[.,']\d{{1,12}}+){{0,2}}+)"
    rf"(?:[ \t]*+\(?(?P<after>{UNIT_AFTER})\)?)?"
    rf"(?: per share)?(?P<day> (?:on|as of) {DATE})?{_THEN}"
)
_UNIT = Pattern(rf"(?<![a-z]){UNIT_BEFORE}(?![a-z])|\bpence\b")
_DAY = Pattern(DATE)
_SUPERSEDED = Pattern(r"\b(?:old|previous(?:ly)?|original(?:ly)?|incorrect|wrong)\b(?! (?:share|day|trading))")
_DERIVED = Pattern(r"\b(?:adjusted|theoretical|ex|less|minus|after|without|rights?)\b")
_UNNAMED = Pattern(rf"{DATE}|\b(?:of|the|on|in|at|as|for|shares?|underlying|cum)\b|{UNIT_BEFORE}|\W")
_DIGITS = Pattern(r"\d(?:[\d.,]*\d)?")
_FOR_COMPARISON = Pattern(r"premium|discount|%")
_OTHER_COMPANY = {"takeover": "offeror_price", "demerger": "demerged_price"}
_PENCE_REACH = 10  # a price in pounds is a hundred times away from one in pence


class Close(NamedTuple):
    whose: str
    written: str
    unit: str | None
    span: Span


def take_factor(draft: Draft, text: Text) -> Text:
    """States the ratio, and returns the text without its lines."""

    def take(match: re.Match[str]) -> str:
        if labels.VERB.search(match["name"]) or not ways_to_read(match["number"]):
            return match[0]
        if not _SUPERSEDED.search(f"{match['before']} {match['name']}"):
            span = text.span(match.start("before"), match.end("number"))
            draft.state("ratio", nearest(match["number"], None), span)
        return "\n"

    return text.sub(_FACTOR, take)


def take_closes(draft: Draft, text: Text) -> tuple[Text, list[Close]]:
    """The closing prices wait for the rest of the page, which may have to say their currency and their size."""
    closes = []

    def take(match: re.Match[str]) -> str:
        name, number = match["name"], match["number"]
        in_label = _UNIT.search(name)
        unit = match["unit"] or match["after"] or (in_label[0] if in_label else None)
        a_price = unit or not number.isdecimal() or match[0].rpartition(number)[0].rstrip().endswith((":", "="))
        if not a_price or not ways_to_read(number) or len(labels.VERB.compiled.findall(name)) > 1:
            return match[0]
        if not _SUPERSEDED.search(f"{match['before']} {name}") and not _DERIVED.search(f"{match['before']} {name}"):
            closes.append(Close(name, number, unit, text.group(match).strip(" \t•;,/").span()))
            if day := _DAY.search(match[0]):
                draft.state("cum_date", read_date(day[0], draft.value("effective_date")), closes[-1].span)
        return "\n"

    return text.sub(_CLOSE, take), closes


def closes_in_prose(draft: Draft, sentences: Sequence[Sentence]) -> list[Close]:
    """A close that a sentence gives beside a result. With two companies it could be either's, and is left."""
    events, closes = draft.items("event_types"), []
    for sentence in sentences if not _OTHER_COMPANY.keys() & events else ():
        for figure in sentence.marked(AMOUNT):
            digits = _DIGITS.search(figure.written)
            is_close = amount_cue(sentence, figure, events)[0] in ("close", "cum_price")
            if is_close and digits and ways_to_read(digits[0]) and not _FOR_COMPARISON.search(sentence.words):
                figure.taken = True
                closes.append(Close("", digits[0], figure.currency, figure.span))
    return closes


def rough_price(closes: Sequence[Close], strikes: Sequence[Decimal]) -> Decimal | None:
    """The share's price as printed, for telling a decimal mark from one that groups thousands."""
    return _amount(closes[0], strikes) if closes else None


def state_closes(draft: Draft, closes: Sequence[Close], strikes: Sequence[Decimal]) -> None:
    """`strikes` are the old ones, as printed."""
    for close, term in zip(closes, _terms(draft, closes), strict=True):
        amount, path = _amount(close, strikes), f"terms.{term}"
        unit = next((each.unit for each in (close, *closes) if each.unit), None) or _unit_of_terms(
            draft, amount, strikes
        )
        quoted = draft.quote(close.span)
        if term is None:
            draft.flag("unread_row", f"It is not clear whose closing price this is: {quoted}.", close.span)
        elif unit is None:
            draft.state(path, amount, close.span)
            message = f"No currency is stated for the closing price, {quoted}."
            draft.flag("currency_not_stated", message, close.span, field=path, severity="warning")
        elif term == "cum_price" and currency_of(unit) == "GBP" and _is_in_pence(amount, strikes):
            draft.state(path, Money("GBX", amount), close.span)
            message = f"The closing price, {quoted}, is read in pence, since it is of the size of the strikes."
            draft.flag("read_as_pence", message, close.span, field=path, severity="warning")
        else:
            draft.state(path, money(amount, unit), close.span)


def _is_in_pence(amount: Decimal, strikes: Sequence[Decimal]) -> bool:
    """Whole strikes of a British share are pence."""
    return bool(strikes) and places_of(middle := median_low(strikes)) == 0 and distance(middle, amount) < _PENCE_REACH


def state_currency(draft: Draft) -> None:
    """A dividend may be declared in another currency than the share trades in, so only the close says it."""
    for reading in draft.readings("terms.cum_price")[:1]:
        if isinstance(price := reading.value, Money):
            futures = [row.settlement_price for row in draft.items("published_series") if row.settlement_price]
            in_pounds = bool(futures) and distance(max(futures), price.amount) < _PENCE_REACH
            draft.state(
                "currency", "GBX" if price.currency == "GBP" and not in_pounds else price.currency, reading.span
            )


def _amount(close: Close, strikes: Sequence[Decimal]) -> Decimal:
    in_pence = close.unit is not None and currency_of(close.unit) == "GBX"
    if not strikes:
        return ways_to_read(close.written)[-1 if in_pence else 0]
    middle = median_low(strikes)
    implied = not in_pence and places_of(middle) == 0
    return nearest(close.written, middle / 100 if implied else middle)


def _unit_of_terms(draft: Draft, amount: Decimal, strikes: Sequence[Decimal]) -> str | None:
    """The one currency of the event's amounts. Strikes are in pence, so they tell pence from pounds."""
    values = [reading.value for term in AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")]
    currencies = {value.currency for value in values if isinstance(value, Money)}
    if currencies and currencies <= {"GBP", "GBX"} and strikes:
        return "GBX" if _is_in_pence(amount, strikes) else "GBP"
    return currencies.pop() if len(currencies) == 1 else None


def _terms(draft: Draft, closes: Sequence[Close]) -> list[str | None]:
    """In a takeover or a demerger, the close whose name is most like the company's is its own."""
    other = next((term for event, term in _OTHER_COMPANY.items() if event in draft.items("event_types")), None)
    if other is None:
        return ["cum_price"] * len(closes)
    company = draft.value("company") or ""
    scores = [_likeness(close.whose, company) for close in closes]
    best = max(scores, default=0)
    if len({close.whose for close, score in zip(closes, scores, strict=True) if score == best}) > 1:
        return [None] * len(closes)
    return ["cum_price" if score == best and score > 0 else other for score in scores]


def _likeness(whose: str, company: str) -> int:
    name = _UNNAMED.remove(whose).strip()
    if not name:
        return 1
    shared = shared_words(name, company)
    return shared and 10 * shared - len(name.split()) + 1
