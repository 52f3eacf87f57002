"""The safety net: a sentence that would change the contracts is either understood in full or reported.

A sentence about lots, strikes, positions, codes, deliverables or series passes only if each of its figures was
accounted for, it sets no limit or exception, its rounding is the usual one, and each of its verbs is either read
as an instruction or known to change nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.orders import LOT, STRIKE, SUBJECT
from parsers.grammar.sentences import AMOUNT, COUNT, MONTH, PERCENT
from parsers.patterns import Words
from schemas.money import Money
from schemas.numbers import places_of

_CORE = Words(
    rf"{LOT}|{STRIKE}|positions?\b(?! limit| report| keep)|open interest|(?:contract|trading|class|product) (?:codes?|symbols?)|deliverables?"
    r"|reference prices?|(?:contracts?|options?|futures?|series) (?:will|shall) (?:\w+ )?deliver|(?:up)?on (?:exercise|delivery|assignment)"
)
_CONTRACTS = Words(
    r"contracts?\b|series|options?\b|futures\b|expir(?:y|ies)|maturit(?:y|ies)|delivery months?|class(?:es)?\b|calls\b|puts\b|adjustments?\b|ratio\b"
)
_ASIDE = Words(
    r"(?:^|: )(?:(?:all|any|outstanding|open|resting|existing|new|unexecuted|pending|good-till-\w+|gtc|the) )*+(?:orders|quotes)\b"
    r"|(?:members|participants|clients|firms)\b[^.;]{0,40}(?:should|must|are (?:advised|asked|requested|reminded|urged|invited|responsible))"
    r"|this notice (?:is (?:issued|published|made|given)|requires)|position limits?|volatilit|^model|pricing model|binomial|please\b|trading hours"
)
_NEW_LISTINGS = Words(
    r"(?:further|new|additional|future|subsequent|fresh|later) (?:\w+ )?(?:series|maturit|expir|delivery month|contract month|strikes|listing)|newly (?:listed|introduced)"
    r"|(?:listed|introduced|opened|created|added) (?:on or |on and )?(?:after|from|thereafter|subsequently|later|as of)"
)
_LIMIT = Words(
    r"except|exclud|exclusion|other than|apart from|save (?:for|that|where)|but not|only\b|solely|unless|exempt|(?:limited|restricted|confined) to"
    r"|(?:not|n't) (?:apply|extend)|however|whereas|by contrast|instead\b(?! of [#¤])|(?:expir|matur)\w+(?: dates?| months?)? (?:on or |in or |that \w+ |falling )?(?:after|before|beyond|from|up to|until|later|earlier|in ¶|in #|on §|between|within)"
    r"|(?:in|out[ -]of|at)[ -]the[ -]money|(?:long|short|longer|near)[ -](?:dated|term)|front[ -]month|nearest (?:expir|matur)|(?:first|last|next) # (?:expir|matur|month)"
    r"|(?:above|below|over|under|than|exceeding) ¤|(?:call|put) (?:options|series)(?<!and put options)(?<!and put series)|(?:short|long) positions(?<!and short positions)"
    r"|at (?:least|most)|capped|floor|(?:minimum|maximum) of|twice|second time|in addition to the ratio|half of the|square"
)
_USUAL_LIMIT = Words(
    r"(?:only|unless)[^.;]{0,70}?(?:insofar|in so far|if|where|when|provided|to the extent|in the event|once|as long as)\b[^;]*"
    r"|unless[^;]*(?:entitlement|tender price|approv|uncondition|cum event)[^;]*|(?:other than|different from) (?:the )?(?:standard|#)|for (?:information|reference|illustration)(?: purposes)? only"
    r"|(?:both )?(?:call|put)s? (?:options )?and (?:put|call)s?(?: options| series)?|(?:long|short) and (?:short|long) positions|not only|only the name"
    r"|instead of (?:the )?(?:lot|adjusting|dividing|chang|increas|being)[^,;]*|instead[,.]|instead(?= (?:be )?multipl)"
)
_WITHOUT_INTEREST = Words(r"(?:without|no|zero) (?:any )?open (?:interest|positions?)")
_REMOVED = Words(r"delist|withdrawn|removed|deleted|suspended|cancelled|closed|expired")
_VERB = Words(
    r"(?:will|shall|must|is to|are to|is|are)(?P<denied> not| no longer)?(?: (?:also|then|therefore|further|instead|all|each|first|now|thus|still|again|[a-z]+ly))*+"
    r"(?: be)?(?: (?:also|then|further|[a-z]+ly))*+ (?P<verb>(?:cash[ -])?[a-z-]{3,}+)"
)
_CHANGING = Words(
    r"(?:multipl|divid|reduc|increas|decreas|lower|rais|halv|doubl|tripl|trebl|cut|convert|transfer|replac|mov|merg|split|consolidat|clos|terminat|re-?set|re-?bas"
    r"|swap|exchang|substitut|chang|amend|modif|alter|deduct|subtract|add|scal|re-?strike|re-?struck|re-?nam|re-?cod|re-?number|re-?list|re-?class|re-?assign|re-?book|migrat|roll|net|cancel|cash[ -]settl|settl"
    r"|deliver|includ|compris|consist|receiv|credit|exercised|expire|brought|shorten|extend|postpon|liquidat|exclud|exempt|set|fix|becom|shift|uplift|trim|carr(?:y|ied) over|delist|lapse|accelerat)"
)
_IN_CLOSING = Words(
    r"clos|terminat|settl|cash|cancel|delist|expire|lapse|receiv|exercised|liquidat|set|fix|deliver|includ|brought|credit|deduct"
)
_IN_PACKAGE = Words(r"deliver|includ|compris|consist|replac|becom|receiv|settl|cash|convert|chang|add")
_RESTATING = Words(
    r"chang|becom|increas|decreas|reduc|mov|amend|set|fix|deliver|rais|lower|compris|carr|replac|doubl|tripl|trebl|halv"
)
_CODING = Words(r"transfer|mov|receiv|credit|re-?|chang|becom|split|convert|includ|compris|carr|migrat|deliver|add|set")
_CONTRACT_SUBJECT = Words(
    r"(?:contracts?|series|options?|futures|expir(?:y|ies)|maturit(?:y|ies)|months?|class(?:es)?|calls|puts|ratio|holders?|writers?)\b(?:(?! and | which | that )[^,;:]){0,60}$"
)
_OTHER_SUBJECT = Words(
    r"(?:orders?|quotes?|dividends?|fractions?|fractional \w+|payments?|difference|amounts?|trading|name|margins?|fees?|notices?|attachment|table|figures|edsp)\b(?:(?! and | which |, )[^;:]){0,110}$"
)
_ROUNDING = Words(
    r"round(?:ed|ing|s)?\b(?! (?:diff|of the lot|error|effect|resid|will be (?:neutr|comp|sett)|is (?:neutr|comp|sett)))|truncat|decimal"
)
_DIRECTED = Words(
    r"round\w*(?: \w+){0,3}? (?:down|up)(?:wards?)?\b(?! or | to and)|truncat|(?:next|nearest) (?:lower|higher|even)|half[ -](?:down|even)|to even"
)
_HALVES_UP = Words(
    r"(?:halves|half|#|midpoints?|ties?|fractions? of #)[^.;]{0,40}?(?:up(?:wards?)?|away from zero)\b|up or down"
)
_PRECISION = Words(
    r"(?P<places>#) (?:decimal|place|d\.?p)|(?P<whole>(?:whole|integer|nearest|full) (?:number|share|unit|integer|lot)|integer|whole(?! (?:euro )?cent| penn))"
    r"|(?P<cent>(?:nearest|whole) (?:euro ?)?cent)|(?P<penny>(?:nearest|whole) (?:whole )?pen(?:ny|ce))|(?:nearest|multiples? of) (?:multiple of )?(?P<step>[¤#]|[a-z]+)"
)
_USUAL_PLACES = {"lot": 0, "strike": 2, "price": 4}
_EIGHT_PLACES_FROM = date(2017, 10, 27)
_FIELDS = {"lot": "adjusted_lot_size", "strike": "adjusted_strike", "price": "reference_price"}
_NOUNS = {
    "lot": "lot sizes",
    "strike": "exercise prices",
    "price": "settlement prices",
    "position": "positions",
    "code": "codes",
}
_NOT_A_QUANTITY = Words(
    r"#[ -](?:\w+ )?(?:days?|weeks?|months?|years?|decimals?|components?|companies|steps?|parts?|tables?|notices?|legs?|places|classes|of )"
)


@dataclass(slots=True)
class Understanding:
    """What was made of one statement. `strange` names the subjects of operations that the product cannot do."""

    statement: Statement
    actions: set[str] = field(default_factory=set)
    strange: list[str] = field(default_factory=list)
    open_ended: bool = False


def report_unread(draft: Draft, understood: Sequence[Understanding]) -> None:
    if draft.value("stage") == "cancellation":
        return
    for result in understood:
        statement = result.statement
        if statement.topic not in ("contracts", "company", "action", "reference") and (doubt := _doubt(draft, result)):
            span = statement.sentence.span()
            draft.flag("unread_instruction", f"This was not understood, as {doubt}: {draft.quote(span)}.", span)


def _doubt(draft: Draft, result: Understanding) -> str | None:
    statement = result.statement
    words, method = statement.words, draft.value("method")
    closing = method in ("fair_value", "intrinsic_value")
    if result.strange and not closing and not (method == "package" and set(result.strange) == {"price"}):
        return f"it changes {_NOUNS[result.strange[0]]} in a way that the product does not know"
    core = _CORE.search(words) or _CORE.search(statement.label) or result.actions - {"equalise"}
    if not (core or _CONTRACTS.search(words) or statement.scope) or not (
        statement.passage.prose or statement.section == "adjustments"
    ):
        return None
    if (
        not result.actions - {"standard_lot"}
        and (_ASIDE.search(words) or _NEW_LISTINGS.search(f"{statement.label} {words}"))
        and not _also_existing(words)
    ):
        return None
    if _WITHOUT_INTEREST.search(words) and _REMOVED.search(words) and not _LIMIT.search(words):
        return None
    return (
        _rounding(draft, statement)
        or _limit(result, bool(core), closing)
        or _figures(draft, result, bool(core), closing)
        or _verbs(result, method)
    )


_EXISTING = Words(
    r"(?:existing|open) (?:series|positions)[^.;]{0,40} (?:will|shall) be (?!listed|shown|adjusted)|(?:and|but|;) (?:all |the )?(?:exercise prices|lot sizes?|positions) (?:will|shall)"
)
_SELECTS = Words(r"adjust|appl(?:y|ies|ied)|ratio\b|affect|keep|retain|unchanged")
_SHOWS = Words(r"shown?\b|shows|list(?:s|ed) in|attachment (?:lists|gives|contains|covers)|table|attach")
_NOT_ADJUSTED = Words(
    r"not (?:be )?(?:adjusted|affected)|no adjustment|unadjusted|left (?:out|alone)|(?:keep|retain) (?:its|their)"
)
_SOME_SERIES = Words(r"series|expir|maturit|months?\b|¶|weekl|flex|calls?\b|puts?\b|positions")


def _also_existing(words: str) -> bool:
    return bool(_EXISTING.search(words))


def _limit(result: Understanding, core: bool, closing: bool) -> str | None:
    words = result.statement.words
    rest = _USUAL_LIMIT.remove(words)
    limit = _LIMIT.search(rest)
    if closing:
        limit = (
            limit
            if limit and limit[0].startswith(("except", "exclu", "other than", "apart", "save", "but not", "exempt"))
            else None
        )
    orders = result.actions - {"standard_lot", "equalise"}
    if limit and (
        orders
        or ((core or _SOME_SERIES.search(rest)) and _SELECTS.search(rest) and not _SHOWS.search(rest))
        or (closing and core)
    ):
        return f'"{limit[0].strip()}" limits it to some series or cases'
    if (
        _NOT_ADJUSTED.search(rest)
        and _SOME_SERIES.search(rest)
        and not orders
        and not closing
        and not _WITHOUT_INTEREST.search(rest)
    ):
        return "it leaves some series out"
    return None


def _figures(draft: Draft, result: Understanding, core: bool, closing: bool) -> str | None:
    statement = result.statement
    if (
        closing
        or "example" in statement.words
        or not (
            core or (statement.section == "adjustments" and "ratio" in statement.words and "=" not in statement.words)
        )
    ):
        return None
    known = [draft.value("ratio"), *(instruction.number for instruction in draft.items("instructions"))]
    known += [
        draft.value(f"terms.{term}")
        for term in (
            "cum_price",
            "special_dividend",
            "capital_return",
            "ordinary_dividend",
            "new_shares",
            "held_shares",
            "shares_before",
            "shares_after",
        )
    ]
    for figure in statement.sentence.marked(COUNT + AMOUNT + PERCENT + MONTH):
        value = figure.money or figure.value
        plain = figure.mark == COUNT and (figure.value == 1 or _NOT_A_QUANTITY.match(statement.words, figure.at))
        same = any(
            value.same_value(other) if isinstance(value, Money) and isinstance(other, Money) else value == other
            for other in known
            if other
        )
        if figure.mark == MONTH and not result.actions and not _SELECTS.search(statement.words):
            continue
        if not (figure.taken or plain or same):
            return f'the figure "{figure.written}" has no known meaning there'
    return None


def _verbs(result: Understanding, method: str | None) -> str | None:
    statement = result.statement
    words = statement.words
    allowed = [_IN_CLOSING] * (method in ("fair_value", "intrinsic_value")) + [_IN_PACKAGE] * (method == "package")
    allowed += [_RESTATING] * bool(
        result.actions
        & {"adjusted_lot", "standard_lot", "multiply_positions", "divide_lot", "multiply_strike", "multiply_price"}
    )
    allowed += [_CODING] * bool(result.actions & {"new_code", "remainder_code", "redesignate", "multiply_positions"})
    for match in _VERB.finditer(words):
        verb, before = match["verb"], words[: match.start()]
        if match["denied"] or not _CHANGING.match(verb) or any(pattern.match(verb) for pattern in allowed):
            continue
        if verb.startswith(("multipl", "divid")) and (result.actions or "dividend" in before):
            continue
        if (
            (
                verb.startswith(("set", "fix", "includ"))
                and _SHOWS.search(words[match.end() :] + " attach" * words.startswith(" out", match.end()))
            )
            or "equalise" in result.actions
            or _OTHER_SUBJECT.search(before)
            or before.startswith("no ")
            or " no " in before[-50:]
        ):
            continue
        if (
            _CORE.search(before)
            or _CORE.search(statement.label)
            or _CONTRACT_SUBJECT.search(before)
            or (_CORE.search(words) and statement.section != "details")
        ):
            return f'"{match[0]}" is no change that the product knows'
    return None


def _rounding(draft: Draft, statement: Statement) -> str | None:
    """A rounding passes if it is the usual one, or if the published figures show it."""
    words = statement.words
    if not _ROUNDING.search(words) or "fraction" in words and not _CORE.search(words):
        return None
    for match in _HALVES_UP.finditer(words):
        for figure in statement.sentence.marked(COUNT + AMOUNT, *match.span()):
            figure.taken = True
    if (
        _DIRECTED.search(_HALVES_UP.remove(words))
        and not ("equalis" in words or "equaliz" in words)
        and (_CORE.search(f"{statement.label} {words}") or "ratio" in words)
    ):
        return "it rounds in another way than to the nearest"
    for match in _PRECISION.finditer(words):
        subject = _rounded_subject(statement, match.start())
        if subject and _places(
            draft, statement, match.lastgroup, match.start(match.lastgroup or 0)
        ) not in _usual_places(draft, subject):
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
