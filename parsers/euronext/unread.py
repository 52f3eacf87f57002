"""The safety net: a sentence that would change the contracts is either understood in full or reported.

A sentence about lots, strikes, positions, codes, deliverables or series passes only if its rounding is the usual one,
it sets no limit or exception, each of its figures is accounted for, and each change that it names was read.
"""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.rounding import unusual_rounding
from parsers.euronext.understanding import Understanding, is_about_new_listings
from parsers.grammar.changes import LOT, STRIKE, unknown_change
from parsers.grammar.departures import DELIVERY, EXCESS, MORE_CONTRACTS, SOME_SERIES, departure_in
from parsers.grammar.sentences import AMOUNT, COUNT, MONTH, PERCENT, Figure
from parsers.grammar.superseded import is_superseded, recalls_an_error
from parsers.patterns import Words
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS, Instruction

_CORE = Words(
    rf"{LOT}|{STRIKE}|positions?\b(?! limit| report| keep)|open interest"
    r"|(?:contract|trading|class|product) (?:codes?|symbols?)"
    r"|deliverables?|(?<!technical )reference prices?|(?:contracts?|options?|futures?|series) (?:\w+ ){0,3}?deliver"
    r"|(?:up)?on (?:exercise|delivery|assignment)|per (?:contract|option|future)"
)
_CONTRACTS = Words(
    r"contracts?\b|series|options?\b|futures\b|expir(?:y|ies)|maturit(?:y|ies)|(?:delivery|contract) months?|writers"
    r"|holders of (?:the )?(?:long|short|call|put)|class(?:es)?\b|calls\b|puts\b"
    r"|adjustments?\b|ratio\b"
)
_ASIDE = Words(
    r"(?:^|: )(?:(?:all|any|outstanding|open|resting|existing|new|unexecuted|pending|good-till-\w+|gtc|the) )*+"
    r"(?:orders|quotes)\b"
    r"|(?:members|participants|clients|firms|brokers)\b[^.;]{0,40}"
    r"(?:should|must|are (?:advised|asked|requested|reminded|urged|invited|responsible))"
    r"|this notice (?:is (?:issued|published|made|given)|requires)|position limits?|volatilit|^model|pricing model"
    r"|binomial"
    r"|please\b|kindly|trading hours|corporate actions? policy|†"
)
# What follows these words is as much an order as it would be without them.
_PREAMBLE = Words(
    r"(?:please|kindly|(?:members|participants|clients|firms) (?:should|must|are \w+(?: to)?)) "
    r"(?:(?:also )?(?:note|be aware) )?that|(?:in (?:line|accordance) with|under|pursuant to) [^,;]{0,40}policy,"
)
_ALSO_EXISTING = Words(
    r"(?:existing|open) (?:series|positions)[^.;]{0,40} (?:will|shall) be (?!listed|shown|adjusted)"
    r"|(?:and|but|;) (?:all |the |open )?(?:exercise prices|lot sizes?|positions) (?:will|shall)"
)
_EXCEPTION = (
    r"except(?!ional)|exclud|exclusion|other than|apart from|save (?:for|that|where)|but not|exempt|carved? out"
)
_LIMIT = Words(
    rf"(?P<exception>{_EXCEPTION})|only\b|solely|alone\b|unless|(?:limited|restricted|confined) to|not (?:apply|extend)"
    r"|(?:expir|matur)\w+(?: dates?| months?)? (?:on or |in or |that \w+ |falling |is )?"
    r"(?:after|before|beyond|from|up to|until|later|earlier|in ¶|in #|on §|between|within|more than)"
    r"|(?:in|out[ -]of|at)[ -]the[ -]money|(?:long|short|longer|near)[ -](?:dated|term)|front[ -]month"
    r"|nearest (?:expir|matur)|(?:first|last|next) # (?:expir|matur|month)|(?:above|below|over|under|than|exceeding) ¤"
    r"|(?:call|put) (?:options|series)|(?:for|of) (?:calls|puts)\b|(?:short|long) positions|at (?:least|most)|capped"
    r"|floor|(?:minimum|maximum) of|twice|(?:separate|different|own|second) ratio|second time"
    r"|in addition to the ratio|half of the|square"
)
_USUAL_LIMIT = Words(
    r"(?:only|unless)[^.;]{0,70}?\b(?:insofar|in so far|if|where|when|provided|to the extent|in the event|once"
    r"|as long as|should|after)\b(?![^;]*(?:expir|matur|strike|open interest))[^;]*"
    r"|unless[^;]*(?:entitlement|rights|tender price|approv|uncondition|cum event)[^;]*"
    r"|(?:other than|different from) (?:the )?(?:standard|#)"
    r"|for (?:information|reference|illustration)(?: purposes)? only"
    r"|(?:for |of )?(?:both )?(?:call|put)s? (?:options )?(?:and|or) (?:for |of )?(?:put|call)s?(?: options| series)?"
    r"|(?:long|short) (?:and|or) (?:short|long) positions|not only|without exception|no exceptions?"
    r"|(?:to|for) (?:the )?existing (?:series|contracts) only(?=\.)"
    r"|only (?:the )?(?:name|isin|special|exceptional|extraordinary|change|underlying|whole)"
    r"|(?:dividend|part|element|component|amount|underlying|isin|name) (?:only|alone)"
    r"|(?:other than|apart from|except(?: for)?|save for) (?:that|this|the (?:name|isin|underlying|new|change))"
    r"|(?:expir|matur)\w+ (?:on or after|from) (?:the effective date|§ onwards?)"
)
_WITHOUT_INTEREST = Words(r"(?:without|no|zero) (?:any )?open (?:interest|positions?)|nobody holds")
_REMOVED = Words(r"delist|withdrawn|removed|deleted|suspended|cancelled|closed|expired")
_SELECTS = Words(r"adjust|appl(?:y|ies|ied)|ratio\b|affect|keep|retain|unchanged|as they are|untouched")
_SHOWS = Words(r"shown?\b|shows|list(?:s|ed) (?:in|below)|table|attach|annex|appendix|printed|appear")
_NOT_ADJUSTED = Words(
    r"not (?:be |being )?(?:adjusted|affected)|no adjustment|unadjusted|left (?:out|alone|as|un)"
    r"|(?:keeps?|retains?) (?:its|their)\b(?! (?:expiry|maturity) (?:da|month))"
    r"|untouched|outside (?:the|this)|stay as"
)
_SOME_SERIES = Words(
    r"(?<!all )(?<!every )(?<!each )(?<!adjusted )series|expir|maturit|(?:delivery|contract|back|far|later) months?|¶"
    r"|weekl|flex|calls\b|puts\b"
)
_NOT_A_QUANTITY = Words(r"#[ -](?:\w+ )?(?:days?|weeks?|years?|decimals?|places|d\.?p|series|expiries|of )")
_PRICES_ASIDE = Words(r"fees?\b|tick|nominal|par value")
_NEW_CODE = Words(r"(?:new|separate|different|another) (?:contract|trading|class|product) (?:code|symbol)")
_FOR_ONE_KIND = Words(
    r"(?<!and )for (?:the )?(?:\w+ ){0,2}(?<!and )(?:futures|options)(?: only)?,? (?:the ratio|is #)"
    r"|^the (?:\w+ ){0,2}(?<!and )(?:futures|options) (?:will )?(?:use|have|get) a ratio"
    r"|(?:used for|applie[sd] to) the (?:\w+ ){0,2}(?<!and )(?:futures|options)(?: only)?\."
)
_DENIAL = Words(r"(?:no|not|without|nor|neither|if|should)\b")
_QUANTIFIES = Words(r"(?:by|to|of|nearest|delivers?|receives?|into|plus|additional|further) $")


def report_unread(draft: Draft, understood: Sequence[Understanding]) -> None:
    if draft.value("stage") == "cancellation":
        return
    for result in understood:
        statement = result.statement
        if doubt := _doubt(draft, result):
            span = statement.sentence.span()
            draft.flag("unread_instruction", f"This was not understood, as {doubt}: {draft.quote(span)}.", span)
    if draft.value("method") == "ratio" and not draft.flagged_code("unread_instruction"):
        _report_lost_value(draft)
        _report_ratio_of_one_kind(draft, understood)


def _doubt(draft: Draft, result: Understanding) -> str | None:
    statement = result.statement
    words, method = statement.words, draft.value("method")
    closing = method in ("fair_value", "intrinsic_value")
    if result.doubts and not closing and not (method == "package" and "settlement prices" in result.doubts[0]):
        return result.doubts[0]
    if not closing and (reason := _departure(draft, result)):
        return reason
    core = bool(_CORE.search(words) or _CORE.search(statement.label) or result.actions - {"equalise", "exclude"})
    if not (core or _CONTRACTS.search(words) or statement.scope) or _is_aside(draft, result):
        return None
    unnamed = (
        _NEW_CODE.search(words) and not draft.items("new_contract_codes") and draft.value("stage") != "preliminary"
    )
    if unnamed and not _DENIAL.search(words):
        return "it speaks of a new code, and none was read"
    if closing:
        limit = _LIMIT.search(words)
        excepts = limit and limit["exception"] and _SOME_SERIES.search(words)
        return "it leaves some series out" if excepts else None
    return (
        unusual_rounding(draft, statement)
        or _limit(result, core)
        or _stray_figure(draft, result, core)
        or unknown_change(words, statement.label, result.actions, method)
    )


def _departure(draft: Draft, result: Understanding) -> str | None:
    statement = result.statement
    departure = departure_in(statement.words)
    if not departure or (draft.value("stage") == "correction" and recalls_an_error(statement.sentence)):
        return None
    followed = (
        (departure is SOME_SERIES and ("exclude" in result.actions or is_about_new_listings(statement)))
        or (departure is MORE_CONTRACTS and result.actions & {"multiply_positions", "remainder_code"})
        or (departure is EXCESS and bool(draft.items("new_contract_codes")))
        or (departure is DELIVERY and draft.value("method") == "package")
    )
    return None if followed else departure.reason


def _is_aside(draft: Draft, result: Understanding) -> bool:
    """About orders, later listings, models or whom to call, or about the mistake that a correction mends."""
    statement = result.statement
    words = statement.words
    if not (statement.passage.prose or statement.passage.listed or statement.label):
        return True
    if _WITHOUT_INTEREST.search(words) and _REMOVED.search(words) and not _LIMIT.search(words):
        return True
    if draft.value("stage") == "correction" and recalls_an_error(statement.sentence):
        return True
    aside = _ASIDE.search(_PREAMBLE.remove(words)) or is_about_new_listings(statement)
    return bool(aside) and not result.actions - {"standard_lot", "keep_lot"} and not _ALSO_EXISTING.search(words)


def _limit(result: Understanding, core: bool) -> str | None:
    rest = _USUAL_LIMIT.remove(result.statement.words)
    some = _SOME_SERIES.search(rest)
    orders = result.actions - {"standard_lot", "equalise"}
    if limit := _LIMIT.search(rest):
        selects = (
            (core or some or "ratio" in limit[0])
            and (_SELECTS.search(rest) or limit["exception"])
            and not _SHOWS.search(rest)
        )
        excludes_whole = orders == {"exclude"} and not some
        if (orders and not excludes_whole) or selects:
            return f'"{limit[0].strip()}" limits it to some series or cases'
    if _NOT_ADJUSTED.search(rest) and some and not orders and not _WITHOUT_INTEREST.search(rest) and "code" not in rest:
        return "it leaves some series out"
    return None


def _stray_figure(draft: Draft, result: Understanding, core: bool) -> str | None:
    statement = result.statement
    words = statement.words
    ordering = statement.section not in ("details", "conditions") and (core or draft.value("method") != "none")
    of_ratio = statement.section == "adjustments" and "ratio" in words and "=" not in words
    selects = bool(result.actions - {"equalise"} or _SELECTS.search(words))
    if "example" in words:
        return None
    for figure in statement.sentence.marked(COUNT + AMOUNT + PERCENT + MONTH):
        if figure.mark == MONTH:
            stray = ordering and bool(core or (selects and _SOME_SERIES.search(words.replace(MONTH, ""))))
            stray = stray and not _SHOWS.search(words) and "dividend" not in words
        elif figure.mark == AMOUNT:
            stray = (
                (core or (ordering and not figure.in_millions)) and "=" not in words and not _PRICES_ASIDE.search(words)
            )
            stray = stray and not (figure.taken and ("round" in words or "nearest" in words or not core))
        else:
            shares = ordering and words.startswith("# shares", figure.at)
            stray = (
                (core or shares or (of_ratio and figure.mark == COUNT))
                and not figure.taken
                and _is_quantity(words, figure)
            )
        if stray and not _is_known(draft, figure) and not is_superseded(statement.sentence, figure.at):
            return f'the figure "{figure.written}" has no known meaning there'
    return None


def _is_quantity(words: str, figure: Figure) -> bool:
    """Not the "two" of "these two", nor a number of days."""
    if figure.mark == COUNT and (figure.value == figure.per or _NOT_A_QUANTITY.match(words, figure.at)):
        return False
    return figure.written[0].isdigit() or bool(_QUANTIFIES.search(words, max(0, figure.at - 12), figure.at))


def _is_known(draft: Draft, figure: Figure) -> bool:
    """Whether it restates the ratio, a term or a lot, or is a step on the way to the adjusted lot."""
    ratio = draft.value("ratio")
    known = [reading.value for term in COUNT_TERMS | AMOUNT_TERMS for reading in draft.readings(f"terms.{term}")]
    if money := figure.money:
        return any(isinstance(other, Money) and money.same_value(other) for other in known)
    numbers = [order.number for order in draft.items("instructions") if order.number][:20]
    known += [ratio, *numbers, *(one - other for one in numbers for other in numbers)]
    known += [row.adjusted_lot_size for row in draft.items("published_series")[:200]]
    lots = [*numbers, *(lot / ratio for lot in (100, 1000) if ratio)]
    value = figure.value
    return (
        figure.mark == COUNT
        and value is not None
        and (value in known or any(abs(value - lot) < 1 < value - 2 for lot in lots))
    )


def _report_ratio_of_one_kind(draft: Draft, understood: Sequence[Understanding]) -> None:
    """A ratio that is given for the futures alone says nothing of the options."""
    readings = draft.readings("ratio")
    if len(readings) != 1:
        return
    listed = {contract.kind for contract in draft.items("contracts")}
    for result in understood:
        start, end = span = result.statement.sentence.span()
        states_it = start <= readings[0].span[0] < end and _FOR_ONE_KIND.search(result.statement.words)
        if states_it and listed - set(result.named().kinds):
            draft.flag("unread_instruction", f"The ratio is given for some contracts only: {draft.quote(span)}.", span)


def _report_lost_value(draft: Draft) -> None:
    """A lot that stays while strikes change is right only if positions or a second contract make up for it."""
    orders: list[Instruction] = draft.items("instructions")
    actions = {order.action for order in orders}
    if "divide_lot" in actions:
        actions.discard("new_code")  # the divided lot goes with the series to their new code
    if not actions & {"multiply_positions", "remainder_code", "new_code", "exclude"}:
        for order in orders:
            if order.action in ("keep_lot", "keep_strike"):
                span = draft.place_of("instructions", order)
                message = (
                    "This leaves a figure as it is under the ratio method, and nothing makes up for it: "
                    f"{draft.quote(span)}."
                )
                draft.flag("unread_instruction", message, span)
                return
