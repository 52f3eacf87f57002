"""What was not read and could matter: lines that look like figures, and sentences that would change the adjustment."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.eurex import labels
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
_ORDERS = Words(
    rf"positions?\b[^.;]{{0,80}}(?:multipl|doubl|tripl|halv|divid(?!end)|split\b|closed|transfer|convert|increas"
    r"|reduc|re-?book|moved|replac)"
    r"|(?:multipl|doubl|tripl|halv|clos|transferr?)\w* (?:out )?(?:all |the |open |their |existing )*positions?"
    r"|number of (?:open )?contracts|position factor"
    rf"|(?:{labels.SIZE}|{labels.STRIKES})[^.;]{{0,70}}"
    r"(?:unchanged|unadjusted|remain|stay|kept|not (?:be )?(?:adjust|chang|round)"
    r"|reduced|lowered|raised|increased|set (?:to|at)|fixed at|halved|doubled|rounded (?:up|down)|[#¤])"
    rf"|(?:keeps?|retains?) (?:\w+ ){{0,3}}(?:{labels.SIZE}|{labels.STRIKES})"
    r"|basket|package|deliverable|deliver(?:s|ed|y)?\b[^.;]{0,60}(?:#|¤|instead|addition|together|plus)"
    r"|fair[ -]value|intrinsic"
    rf"|{_CONTRACT}[^.;]{{0,80}}(?:(?:settled|settlement) in cash|cash[ -]settle(?!d (?:\w+ )?(?:future|option))"
    r"|expire (?:early|on §)|terminated|closed out|brought forward"
    r"|renamed|(?:new|another|different) (?:product )?(?:code|id)\b|converted|moved? to|transferred)"
    r"|(?:product )?(?:code|id)s?\b[^.;]{0,50}(?:chang|becom|replaced)"
    r"|(?:expir\w+|last trading day)[^.;]{0,50}(?:brought forward|moved|changed)"
    r"|(?:only|except|exclud|exempt|other than|apart from)[^.;]{0,50}"
    r"(?:series|expir|maturit|calls?\b|puts?\b|version|flex)"
    r"|(?:series|expir|maturit|calls?\b|puts?\b|flex|options|futures)[^.;]{0,70}"
    r"(?:not (?:be )?adjusted|unadjusted|excluded|exempt|left out)"
    rf"|(?:holders?|writers?|buyers?|sellers?) of [^.;]{{0,30}}{_CONTRACT}[^.;]{{0,60}}(?:receiv|pay|credit|debit)"
    rf"|(?:compensation|cash (?:payment|amount)|¤)[^.;]{{0,40}} (?:per|for each) (?:\w+ )?"
    r"(?:contract|lot|option|future)"
    r"|(?:adjustment|ex[ -]da(?:te|y)|split|dividend|issue)[^.;]{0,50}(?:postponed|suspended|deferred|on hold)"
)
# What Eurex does at every adjustment, and the adjustment code does or need not do.
_ROUTINE = Words(
    r"new (?:\w+ ){0,3}(?:series|contracts?|futures?|options?|products?|expir\w+|maturities)\b[^.;]{0,120}"
    r"(?:introduc|listed|standard|available|launch)"
    r"|(?:introduc|list|launch)\w* (?:an? )?new|fraction|version number|non-integer|orders|quotes|position limit"
    r"|with open (?:interest|positions)"
    rf"|{labels.LOW_EXERCISE}|(?:multipl|divid)\w+ (?:\w+ ){{0,4}}by (?:the |this )?"
    rf"(?:r\b|{labels.FACTOR}|factor\b(?! of))|equali[sz]ation"
    r"|(?:value|worth)[^.;]{0,40}(?:unchanged|the same|preserved|maintained)|decimals?\b|whole (?:number|share)"
    r"|^(?:[\w']+ ){0,4}(?:codes?|ids?|positions?|number of contracts)(?: (?!sizes?|strikes?|prices?)[\w']+){0,5}? "
    r"(?:not|unchanged|unaffected|the same|as they are)\b[^,;]*$"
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
    if draft.value("stage") == "cancellation":
        return
    orders = [s.span() for s in sentences if _ORDERS.search(s.words) and not _ROUTINE.search(s.words)]
    for span in orders[:_MOST_REPORTS]:
        message = f"This sentence may change the adjustment and was not understood: {draft.quote(span)}."
        draft.flag("unread_instruction", message, span)
