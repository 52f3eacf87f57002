"""Contracts that move to another share, for good or for the time of an offer."""

from collections.abc import Sequence
from datetime import date

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.understanding import Understanding
from parsers.grammar.sentences import DAY, ISIN
from parsers.patterns import Words
from schemas.notice import Instruction

_REDESIGNATE = Words(
    r"(?:contracts?|options?|futures|series|exercis\w*|settle\w*|deliver\w*|underlying)\b[^.;]{0,80} non-assent"
    r"|non-assent[^.;]{0,80} (?:underl|deliver|contracts|options|futures)"
    r"|(?:contracts?|options?|futures)\b[^.;]{0,40} (?:written|pass over|carry on as contracts|contracts) "
    r"(?:on|to|upon) (?:the )?(?:\S+ ){1,3}shares"
    r"|re-?designat|re-?based? on|(?:contracts?|options?|futures?|series)\b[^.;]{0,70}? "
    r"(?:be based on|based on the (?:new|non)|(?:will|shall) (?:\w+ ){0,2}?"
    r"(?:refer|relate|switch|transfer|move|reference|track|follow)(?:red|e?d)?(?: over)? (?:to |onto )?(?:the )?"
    r"(?:[^\s.;]+ ){0,5}?(?:shares?|isin|®|line)|renamed|become (?:contracts|options|futures) (?:on|over)"
    r"|as (?:their|its|the) underlying|on the (?:new|non-assenting) (?:[^\s.;]+ ){0,4}?(?:shares?|isin|line))"
    r"|underlying(?: \w+){0,6}? (?:will|shall) (?:\w+ )?(?:be|become|change|switch)"
    r"|(?:becomes?|be|shares? as|over as) the (?:new )?(?:deliverable|underlying)(?! value| price)|new underlying"
)
_DENIED = Words(r"(?:no|not|without|nor)\b")
_BACK = Words(r"revert|back to|return to|again|thereafter|restored|once more")
_TO_NON_ASSENTING = Words(r"(?:on|to|upon|onto) (?:the )?non-assent")
_UNTIL = Words(
    r"(?:including|until|through|till|to|and|with|end(?:s|ing)|last day|-)"
    r"(?: (?:at )?(?:the )?(?:close|end) (?:of \w+ )?(?:on|of)| on)? $"
)
_TWO_LINES = Words(r"assent|(?:second|separate|#|temporary) (?:\w+ )?(?:lines?|listings?)")
_ANOTHER_SECURITY = Words(r"(?:class )?[b-d] shares|prefer\w+ shares|receipts|certificates|instead of|in place of")
_SAME_SHARE = frozenset({"special_dividend", "capital_return", "rights_issue", "bonus_issue", "stock_dividend"})
_HINTS = ("designat", "based", "underl", "deliver", "assent", "share", "isin", ISIN, "line", "renamed", "become")


def end_of_offer(draft: Draft, statements: Sequence[Statement]) -> date | None:
    """The last day on which assenting and non-assenting shares are listed apart."""
    days = (_last_day(draft, statement) for statement in statements if _TWO_LINES.search(statement.words))
    return next(filter(None, days), None)


def read_redesignation(result: Understanding, offer_ends: date | None) -> None:
    statement, draft = result.statement, result.draft
    words = statement.words
    if "package" in words or "basket" in words or not any(hint in words for hint in _HINTS):
        return
    match = _REDESIGNATE.search(words)
    if not match or _DENIED.search(words, max(0, match.start() - 16), match.end()):
        return
    result.actions.add("redesignate")
    if (_BACK.search(words) and not _TO_NON_ASSENTING.search(words)) or "continue" in match[0] or "remain" in match[0]:
        return
    isins = {entry.role: entry.isin for entry in draft.items("isins")}
    own = [isins.get(role) for role in ("old", "underlying", "assenting")]
    named = [written for figure in statement.sentence.marked(ISIN) if (written := figure.written.upper()) not in own]
    bidder = isins.get("other") if "takeover" in draft.items("event_types") else None
    isin = next(iter(named), None) or isins.get("non_assenting") or isins.get("new") or bidder
    if not isin and _SAME_SHARE.issuperset(draft.items("event_types")) and _ANOTHER_SECURITY.search(words):
        result.doubts.append("it moves the contracts to a security that has no ISIN here")
    until = _last_day(draft, statement)
    if isin and isin == isins.get("non_assenting"):
        until = until or offer_ends
        if not until and "notice" not in words:
            result.doubts.append("no end was read for the contracts' time on the non-assenting shares")
    result.order(Instruction("redesignate", isin=isin, until=until), result.scope(0, match.end()))


def _last_day(draft: Draft, statement: Statement) -> date | None:
    """The end of a period that runs on past the effective date."""
    effective = draft.value("effective_date")
    for figure in statement.sentence.marked(DAY):
        day = figure.day(effective)
        if day and day >= (effective or day) and _UNTIL.search(statement.words, max(0, figure.at - 50), figure.at):
            return day
    return None
