"""What was not read and could matter: lines that look like figures, and sentences that would change the adjustment."""

from collections.abc import Sequence
from functools import partial

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.grammar.changes import unknown_change
from parsers.grammar.departures import departure_in
from parsers.grammar.outcomes import called_off, still_stands
from parsers.grammar.sentences import COUNT, Sentence
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from parsers.text import Span
from schemas.numbers import places_of

_MOST_REPORTS = 20

_LIKE_A_ROW = Pattern(
    rf"\d\W{{0,3}}{labels.ARROW}|{labels.ARROW}\W{{0,3}}\d"
    rf"|^\W*+(?:{labels.FACTOR}|{labels.CLOSE})(?:(?! is | will | of the | on )[^.]){{0,60}}?\d[\dO]*+[.,]\w"
    rf"|^\W*+{labels.FACTOR}\W++\d"
)
_NO_RESULT = Words(r"rate|[a-z]{3} ?/ ?[a-z]{3}|fx\b|value of|theoretical|shares?\b(?! per)")

_CONTRACT = r"(?:contracts?|options?|futures?|series|calls?|puts?|positions?)\b"
_TERM = rf"(?:(?:contract|lot)[ -]?sizes?|(?:its|their) sizes?|trading units?|{labels.STRIKES})"
_PART = r"(?:series|expir|maturit|calls?\b|puts?\b|version|flex)"

_OF_CONTRACTS = Words(rf"{_CONTRACT}|{_TERM}|open interest|multiplier|lots?\b|settlement price")
_OTHER_METHOD = Words(
    r"positions?\b(?! limit)[^.;]{0,80}(?:multipl|doubl|tripl|halv|divided|split (?:in|by)|closed|increas|reduc)"
    r"|(?:multipl|doubl|tripl|halv|clos)\w* (?:out )?(?:all |the |open |their |existing )*positions?\b(?! limit)"
    r"|number of (?:open )?contracts|position factor"
    r"|basket|package (?:method|of)|fair[ -]value|intrinsic"
)
_OTHER_FIGURES = Words(
    rf"{_TERM}[^.;]{{0,70}}(?:unchanged|unadjusted|remain|stay|kept|not (?:be )?(?:adjust|chang|round)"
    r"|reduced|lowered|raised|increased|set (?:to|at)|fixed at|halved|doubled|rounded (?:up|down)|[#¤])"
    rf"|(?:keeps?|retains?) (?:\w+ ){{0,3}}{_TERM}"
    r"|deliverable|deliver(?:s|ed|y)?\b[^.;]{0,60}(?:#|¤|instead|addition|together|plus)"
)
_NEVER_ROUTINE = Words(
    rf"(?:{_TERM}|lots?\b)[^.;]{{0,40}}(?:truncated|rounded (?:up|down)\b(?! or))"
    rf"|{labels.STRIKES}[^.;]{{0,30}} to # decimal place\b"
    r"|multiplier (?:\w+ ){1,3}#|no change (?:to|in) the (?:number of shares|(?:contract|lot) size)"
    r"|underlying will be (?:the )?\w shares|(?:options|futures) (?:are|will be) delisted on"
    rf"|sizes? (?:is|are|will be) multiplied by the (?:ratio|{labels.FACTOR})"
    rf"|{labels.STRIKES} (?:is|are|will be) divided by the (?:ratio|{labels.FACTOR})"
)
_EARLY_END = Words(
    rf"{_CONTRACT}[^.;]{{0,80}}(?:(?:settled|settlement) in cash|cash[ -]settle(?!d (?:\w+ )?(?:future|option))"
    r"|expire (?:early|on §)|terminated|closed out|brought forward)"
    r"|(?:expir\w+|last trading day)[^.;]{0,50}(?:brought forward|moved|changed)"
)
_NEW_CODE = Words(
    rf"{_CONTRACT}[^.;]{{0,80}}(?:new|another|different) (?:product )?(?:code|id)\b"
    r"|(?:code|id)s?\b[^.;]{0,50}(?:chang|becom|replaced)"
)
_SOME_SERIES = Words(
    rf"(?:only|except|exclud|exempt|other than|apart from)[^.;]{{0,50}}{_PART}"
    rf"|(?:{_PART}|options|futures)[^.;]{{0,70}}(?:not (?:be )?adjusted|unadjusted|excluded|exempt|left out)"
)
_CASH = Words(
    rf"(?:holders?|writers?|buyers?|sellers?) of [^.;]{{0,30}}{_CONTRACT}[^.;]{{0,60}}(?:receiv|pay|credit|debit)"
    r"|(?:compensation|cash (?:payment|amount)|¤)[^.;]{0,40} (?:per|for each) (?:\w+ )?(?:contract|lot|option|future)"
)
_POSTPONED = Words(r"(?:adjustment|ex[ -]da(?:te|y)|split|dividend|issue)[^.;]{0,50}(?:postponed|suspended|deferred)")
_ORDERS = (_OTHER_FIGURES, _EARLY_END, _NEW_CODE, _SOME_SERIES, _CASH, _POSTPONED)
# With a new underlying ISIN, this only says the same in words.
_MOVED = Words(rf"{_CONTRACT}[^.;]{{0,80}}(?:renamed|re-?designated|convert|moved? to|transferred|re-?booked|replaced)")

# What Eurex does at every adjustment, and the adjustment code does or need not do.
_ROUTINE = Words(
    r"new (?:\w+ ){0,3}(?:series|contracts?|futures?|options?|products?|expir\w+|maturities)\b[^.;]{0,120}"
    r"(?:introduc|listed|standard|available|launch)|(?:introduc|list|launch)\w* (?:an? )?new"
    r"|fraction|non-integer|decimals?\b|whole (?:number|share)|equali[sz]ation|version number"
    rf"|orders|quotes|position limit|with open (?:interest|positions)|{labels.LOW_EXERCISE}"
    rf"|{labels.FOR_THE_ORDINARY}"
    rf"|(?:multipl|divid)\w+ (?:\w+ ){{0,4}}by (?:the |this )?(?:r\b|{labels.FACTOR}|factor\b(?! of))"
    r"|(?:value|worth)[^.;]{0,40}(?:unchanged|the same|preserved|maintained)"
)
_NO_CHANGE = Words(
    r"^(?:[\w']+ ){0,4}(?:codes?|ids?|positions?|number of contracts)(?: (?!sizes?|strikes?|prices?)[\w']+){0,5}? "
    r"(?:not|unchanged|unaffected|the same|as they are)\b[^,;]*$"
)
_NO_METHOD = Words(
    r"(?:with|have|has) open positions|(?:not|rather than|instead of) (?:an?|the) (?:basket|package|fair[ -]value)"
)


def report_unread_rows(draft: Draft, spans: Sequence[Span]) -> None:
    for span in spans[:_MOST_REPORTS]:
        draft.flag("unread_row", f"This looks like a result but was not read: {draft.quote(span)}.", span)
    if rest := spans[_MOST_REPORTS:]:
        draft.flag("unread_row", f"{len(rest)} more lines were not read.", *rest)


def figures_in_prose(sentences: Sequence[Sentence]) -> list[Span]:
    """The sentences with an arrow or a label of a result, or with a figure as fine as only a result has."""
    return [sentence.span() for sentence in sentences if _holds_a_result(sentence)]


def _holds_a_result(sentence: Sentence) -> bool:
    figures = sentence.figures.values()
    left = [f for f in sentence.marked(COUNT) if not f.taken and not is_superseded(sentence, f.at)]
    if _LIKE_A_ROW.search(sentence.text.string) and (left or not any(figure.taken for figure in figures)):
        return not any(figure.mark == "®" for figure in figures)
    fine = any(figure.value is not None and places_of(figure.value) >= 4 for figure in left)
    mostly_figures = (
        len(left) > 2
        and len(sentence.words.split()) < 2 * len(left)
        and any(f.value and places_of(f.value) for f in left)
    )
    return (fine and not _NO_RESULT.search(sentence.words)) or mostly_figures


def report_unread_orders(draft: Draft, sentences: Sequence[Sentence]) -> None:
    moves = draft.value("method") == "redesignation" or any(
        order.action == "redesignate" for order in draft.items("instructions")
    )
    doubtful = still_stands if draft.value("stage") == "cancellation" else partial(_is_an_order, moves=moves)
    orders = [sentence.span() for sentence in sentences if doubtful(sentence.words)]
    for span in orders[:_MOST_REPORTS]:
        message = f"This sentence may change the adjustment and was not understood: {draft.quote(span)}."
        draft.flag("unread_instruction", message, span)


def _is_an_order(words: str, *, moves: bool) -> bool:
    if departure_in(words) or called_off(words) or _NEVER_ROUTINE.search(words):
        return True
    if _NO_CHANGE.search(words):
        return False
    if _OTHER_METHOD.search(_NO_METHOD.remove(words)):
        return True
    if _ROUTINE.search(words):
        return False
    if _OF_CONTRACTS.search(words) and unknown_change(words, "", {"redesignate"} if moves else set(), "ratio"):
        return True
    return any(order.search(words) for order in (_ORDERS if moves else (*_ORDERS, _MOVED)))
