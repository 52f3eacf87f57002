"""Turns sentences into instructions, each for the contracts that it is about."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from re import Match

from parsers.draft import Draft
from parsers.euronext.codes import read_new_codes
from parsers.euronext.layout import Scope, Statement
from parsers.euronext.lots import StatedLot, read_lots, settle_lots
from parsers.euronext.method import NO_ADJUSTMENT
from parsers.euronext.orders import SUBJECT, read_orders
from parsers.euronext.redesignation import end_of_offer, read_redesignation
from parsers.euronext.understanding import Understanding, is_about_new_listings
from parsers.patterns import Pattern, Words
from schemas.notice import Instruction

_EQUALISE = Words(
    r"equali[sz]ation|equali[sz]ed|compensat[^.;]{0,50}round"
    r"|round[^.;]{0,80}(?:neutrali[sz]ed|compensat|(?:settled|paid) in cash"
    r"|cash (?:payment|adjustment|settled))"
)
_LEFT_OUT = Words(
    r"(?:not|un) ?affected|excluded from (?:the|this) adjustment|left (?:out|alone|as (?:they are|it is)|untouched)"
    r"|outside the scope|not (?:be )?(?:included|concerned)"
)
_NO_INTEREST = Words(
    r"(?:no|zero|nil|without|absence of|lack of|not have|not any|nobody \w+|no one \w+) (?:any |an? )?"
    r"(?:open interest|(?:open )?positions?)|open interest[^.;]{0,40} (?:zero|nil)"
)
_SUPPOSED = Words(r"(?:if|should|unless|otherwise|in the event|in case|insofar|where)\b")
_SO = Words(r"(?:so|therefore|hence|thus|as|since|because|given)\b")
_ADJUSTED_ANYWAY = Words(
    r"nevertheless|although|though|anyway|regardless|all the same|delist|ratio\b|attach|listed|shown|table|rows?\b"
)
_OF_SOME_SERIES = Words(r"(?:series|expir\w+|maturit\w+|months?|calls|puts)\b")
_IN_RESPECT_OF = Words(
    r"(?:for|in respect of|on account of|because of|reflect) (?:the |this |an? |any )?(?:\w+ ){0,2}"
    r"(?:dividend|payment|distribution)|(?:ordinary|regular) dividend"
)
_OF_SOMETHING_ELSE = Pattern(
    r" ?(?:\w+ ){0,4}?(?:to|of) (?:the )?(?:position limit|margin|tick|fee|code|expiry date|order|trading)"
)
_CLAUSE_START = Pattern(
    r"[;:]|, (?![a-z\d]{2,4}\b(?:,| and))|\b(?:so|but|while|whereas|that)\b(?! contract)"
    r"|and(?= (?:it|they|will|is|are|therefore) )"
)
_PREDICATE = Pattern(
    r"will|shall|is|are|has|have|having|need|needs|do|does|remains?|stays?|which|with|without|on|being|therefore|we"
    r"|euronext"
)
_NAMES_CONTRACTS = Pattern(
    r"the|all|and|or|both|these|those|this|that|they|it|#|contracts?|class(?:es)?|options?|futures?|dividend|single"
    r"|stock|equity"
    r"|individual|universal|flexible|flex|weekly|consequently|accordingly|thus|hence|exchange|for|reason"
)
_NOT_PAID = Words(r"(?:no|not|without|nor)\b")
_NEGATIONS = ("no", "un", "left", "leav", "exclu", "outside", "zero", "nil", "without", "absence", "lack")
_NOUNS = {"lot": "lot sizes", "strike": "exercise prices", "price": "settlement prices", "position": "positions"}
_NO_ORDERS = frozenset(
    {"reference", "contact", "company", "action", "contracts", "notice_no", "issue_date", "market", "stage"}
)


def read_instructions(draft: Draft, statements: Sequence[Statement]) -> list[Understanding]:
    """Adds the instructions and the lot sizes, and says for each statement what was made of it."""
    kinds = {contract.code: contract.kind for contract in draft.items("contracts")}
    understood = [Understanding(draft, kinds, statement) for statement in statements if _may_order(statement)]
    offer_ends = end_of_offer(draft, statements)
    lots: list[StatedLot] = []
    for previous, result in zip([None, *understood], understood, strict=False):
        read_new_codes(result)
        _read_operations(result)
        lots += read_lots(result)
        read_redesignation(result, offer_ends)
        _read_exclusion(result, previous)
        _read_equalisation(result)
    settle_lots(draft, kinds, lots)
    _report_opposite_orders(draft)
    return understood


def _may_order(statement: Statement) -> bool:
    passage = statement.passage
    in_heading = not (passage.prose or passage.listed or statement.label) and statement.section in _NO_ORDERS | {""}
    return not in_heading and (statement.topic not in _NO_ORDERS or (passage.prose and statement.topic == "contracts"))


def _read_operations(result: Understanding) -> None:
    statement = result.statement
    words = statement.words
    orders = list(read_orders(statement, result.draft.value("ratio")))
    for order in orders:
        if order.action is None:
            result.doubts.append(f"it changes {_NOUNS[order.subject]} in a way that the product does not know")
            continue
        if order.action.startswith("keep") and (
            "standard" in words or _SUPPOSED.search(words) or is_about_new_listings(statement)
        ):
            continue
        scope = result.scope(order.start, None if len(orders) == 1 else order.end)
        # Only options have strikes, and only futures are given reference prices.
        if order.subject == "strike":
            scope = replace(scope, kinds=("option",) if "option" in scope.kinds else ())
        elif order.subject == "price":
            scope = replace(scope, kinds=tuple(kind for kind in scope.kinds if kind != "option"))
        result.order(Instruction(order.action, number=order.number), scope)


def _read_equalisation(result: Understanding) -> None:
    words = result.statement.words
    match = _EQUALISE.search(words) if "equali" in words or "round" in words else None
    if match and not _NOT_PAID.search(words, max(0, match.start() - 30), match.end() + 30):
        result.order(Instruction("equalise"), result.scope())


def _read_exclusion(result: Understanding, previous: Understanding | None) -> None:
    """A group that is left out whole. Some series of a group cannot be, and are left to the safety net."""
    words = result.statement.words
    if not any(negation in words for negation in _NEGATIONS):
        return
    idle = _NO_INTEREST.search(words)
    match = NO_ADJUSTMENT.search(words) or _LEFT_OUT.search(words)
    if not match and idle and _SO.search(words) and not _ADJUSTED_ANYWAY.search(words):
        match = idle
    if not match or _SUPPOSED.search(words) or _IN_RESPECT_OF.search(words) or "order" in words[: match.start()]:
        return
    if any(subject.lastgroup in ("lot", "strike", "price") for subject in SUBJECT.finditer(words)):
        return
    if match is not idle and not _is_said_of_contracts(result, match):
        return
    clause = max(words.rfind(mark, 0, match.start()) for mark in (";", ", but", ", while", ", whereas")) + 1
    just_named = previous.named() if previous and _NO_INTEREST.search(previous.statement.words) else Scope()
    scope = result.named(clause) or just_named or result.statement.scope
    series = _OF_SOME_SERIES.search(words)
    if scope and (not series or (idle and idle.end() < series.start() and "¶" not in words)):
        result.order(Instruction("exclude"), scope)


def _is_said_of_contracts(result: Understanding, denial: Match[str]) -> bool:
    """ "The futures are not affected", unlike "position limits in the futures are not affected"."""
    words = result.statement.words
    if "adjustment" in denial[0] or denial[0].startswith(("leav", "contracts", "options", "futures")):
        return not _OF_SOMETHING_ELSE.match(words, denial.end())
    opening = _CLAUSE_START.last(words, 0, denial.start())
    subject = words[opening.end() if opening else 0 : denial.start()].replace("(", " ").replace(")", " ").split()
    named = takewhile(lambda word: not _PREDICATE.fullmatch(word), subject)
    return all(word.strip(",").upper() in result.kinds or _NAMES_CONTRACTS.fullmatch(word.strip(",")) for word in named)


def _report_opposite_orders(draft: Draft) -> None:
    orders: list[Instruction] = draft.items("instructions")
    for order in orders:
        adjusting = [replace(order, action=action) for action in ("divide_lot", "multiply_strike")]
        if order.action == "exclude" and (other := next((each for each in adjusting if each in orders), None)):
            places = [draft.place_of("instructions", each) for each in (order, other)]
            message = (
                f"The same contracts are left out by {draft.quote(places[0])} and adjusted by {draft.quote(places[1])}."
            )
            draft.flag("unread_instruction", message, *places)
