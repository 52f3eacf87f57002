"""A rounding that a notice orders passes if it is the usual one, or if the published figures show it."""

from datetime import date

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.orders import SUBJECT
from parsers.grammar.sentences import AMOUNT, COUNT
from parsers.patterns import Words
from schemas.numbers import places_of

_ROUNDING = Words(r"round(?:ed|ing|s)?\b|truncat|decimal|nearest|(?:cut|chopped) off")
_DIRECTED = Words(
    r"round\w*(?: \w+){0,3}? (?:down|up)(?:wards?)?\b(?! or | to and)|truncat|(?:next|nearest) (?:lower|higher|even)"
    r"|half[ -](?:down|even)|to even"
)
_HALVES_UP = Words(
    r"(?:halves|half|halfway|#(?! decimal)|midpoints?|ties?)[^.;]{0,40}?(?:up(?:wards?)?|away from zero)\b|up or down"
)
_PRECISION = Words(
    r"(?P<places>#) (?:decimal|place|d\.?p)|(?P<whole>(?:whole|integer|nearest|full) (?:number|share|unit|integer|lot)"
    r"|integer|whole(?! (?:euro ?)?cent| pen| of))"
    r"|(?P<cent>(?:nearest|whole|the) (?:whole )?(?:euro ?)?cent\b)"
    r"|(?P<penny>(?:nearest|whole) (?:whole )?pen(?:ny|ce))|(?:nearest|multiples? of) (?:multiple of )?"
    r"(?P<step>[¤#]|(?!whole|full)[a-z]+)"
)
# "106.7, rounded up to 107" reports a result, which is checked, and sets no rule.
_ILLUSTRATES = Words(r"(?:up|down) (?:to|from) #(?! decimal)")
_USUAL_PLACES = {"lot": 0, "strike": 2, "price": 4}
_EIGHT_PLACES_FROM = date(2017, 10, 27)
_FIELDS = {"lot": "adjusted_lot_size", "strike": "adjusted_strike", "price": "reference_price"}


def unusual_rounding(draft: Draft, statement: Statement) -> str | None:
    """Why the sentence's rounding cannot be followed, if it cannot. Accounts for the figures of one that can."""
    words = statement.words
    if not _ROUNDING.search(words):
        return None
    for match in _HALVES_UP.finditer(words):
        for figure in statement.sentence.marked(COUNT + AMOUNT, *match.span()):
            figure.taken = True
    directed = _DIRECTED.search(_HALVES_UP.compiled.sub(lambda match: " " * len(match[0]), words))
    if directed and _rounded_subject(statement, directed.start()) and not _ILLUSTRATES.search(words):
        return "it rounds in another way than to the nearest"
    for match in _PRECISION.finditer(words):
        subject = _rounded_subject(statement, match.start())
        places = _places(draft, statement, match.lastgroup, match.start(match.lastgroup or 0))
        if subject and places not in _usual_places(draft, subject):
            return "it rounds to another precision than the usual one"
    return None


def _rounded_subject(statement: Statement, at: int) -> str | None:
    words = statement.words
    subjects = [match for match in SUBJECT.finditer(words, 0, at) if match.lastgroup in _USUAL_PLACES]
    if "equali" in words[subjects[-1].end() if subjects else 0 : at]:
        return None
    own_ratio = words.rfind("ratio", 0, at)
    if own_ratio >= 0 and (
        not subjects
        or (
            own_ratio > subjects[-1].start()
            and not words.endswith(("by the ", "by ", "by that ", "by this "), 0, own_ratio)
        )
    ):
        return "ratio"
    match = subjects[-1] if subjects else SUBJECT.search(statement.label)
    return match.lastgroup if match and match.lastgroup in _USUAL_PLACES else None


def _places(draft: Draft, statement: Statement, form: str | None, at: int) -> int | None:
    figure = statement.sentence.figures.get(at)
    if figure is None or figure.value is None:
        return {"whole": 0, "cent": 2, "penny": 0 if draft.value("currency") == "GBX" else 2}.get(form or "")
    figure.taken = True
    step = figure.value.normalize()
    return (
        int(figure.value)
        if form == "places"
        else places_of(step)
        if step.as_tuple().digits == (1,) and step <= 1
        else None
    )


def _usual_places(draft: Draft, subject: str) -> set[int]:
    if subject == "ratio":
        if draft.readings("ratio"):
            return set(range(20))
        day = draft.value("effective_date") or draft.value("issue_date") or date.min
        return {8 if draft.value("market") != "london" and day >= _EIGHT_PLACES_FROM else 5}
    published = [getattr(row, _FIELDS[subject]) for row in draft.items("published_series")]
    return {_USUAL_PLACES[subject], *(places_of(figure) for figure in published if figure is not None)}
