"""The names that the trade gives to each type of event."""

from typing import NamedTuple

from parsers.patterns import Pattern
from schemas.notice import EventType

_STOCK = r"(?:stock|shares?)"
SPECIAL = (
    r"(?:special|extra-?ordinary|exceptional|super|one[ -]off|one[ -]time|jubilee|anniversary|non-recurring"
    r"|supplement(?:ary|al)|extra|bonus)"
)

# Where two names start at the same word, the earlier entry wins.
_NAMES: dict[EventType, str] = {
    "consolidation": rf"reverse[ -](?:{_STOCK}[ -])?split|(?:{_STOCK} |capital )?consolidat(?:ion|ed?|ing)|"
    rf"(?:{_STOCK} )?re-?group(?:ing|ed|ement|ment)?|reverse {_STOCK}",
    "demerger": r"de-?merge[rd]?|spin(?:ning)?[ -]?(?:off|out)|spun[ -]off|split[ -](?:off|up)|hive[ -]off|"
    r"distribution in (?:specie|kind)|(?:partial )?scission",
    "stock_split": rf"(?:{_STOCK}[ -])?(?:split(?:ting|s)?|sub-?divi(?:sion|ded?))"
    r"|division of (?:the )?(?:shares|nominal)",
    "bonus_issue": rf"(?:bonus|scrip|capitali[sz]ation|free) (?:{_STOCK} )?(?:issue|allotment|allocation|attribution)|"
    r"(?:(?:issue|allotment|allocation|attribution|distribution) of )?(?:bonus|free) shares?|"
    r"capitali[sz]ation of reserves|(?:free|bonus) capital increase|"
    r"capital increase (?:from|out of) (?:the )?(?:company|corporate|own)(?:'s)? (?:funds|reserves|resources)",
    "rights_issue": r"rights?'? (?:issue|offer(?:ing)?)|open offer|entitlement offer|"
    r"(?:capital increase|share issue|offering)[\w ,]{0,30}? (?:subscription|pre-?emptive|pre-?emption) rights|"
    r"(?:preferential|pre-?emptive) (?:subscription )?(?:rights|offer|issue)|subscription rights",
    "stock_dividend": rf"(?:{SPECIAL} )?(?:(?:{_STOCK}|scrip) dividend|dividend (?:\w+ )?in (?:the form of )?"
    rf"(?:\w+ )?{_STOCK})",
    "special_dividend": rf"{SPECIAL} (?:(?:cash|interim|final|gross|and \w+) )?"
    r"(?:dividends?|distribution(?! of capital))"
    r"|(?:additional|anniversary|jubilee) (?:cash )?dividend",
    "capital_return": r"(?:capital|cash|share premium|(?:par|nominal) value) (?:return|re-?payment|reimbursement"
    r"|distribution|redemption|refund)|"
    r"(?:return|re-?payment|reimbursement|distribution|reduction|refund) (?:of|from) (?:the )?(?:share |paid-in )?"
    r"(?:capital|cash|value|premium)|capital reduction|(?:return|repay) capital|b share scheme",
    "repurchase_offer": rf"(?:(?:public |partial )?(?:tender )?offer (?:to|for(?: the)?) )?(?:{_STOCK} )?"
    r"(?:re-?purchase|buy[ -]?back)"
    r"(?: (?:by (?:way of )?)?(?:public )?(?:tender )?(?:offer|tender))?|(?:self|issuer)[ -]tender(?: offer)?|opra|"
    r"(?:tender )?offer for (?:its )?own shares",
    "takeover": r"take[ -]?over|merg(?:er|ed?)|acquisition|scheme of arrangement|squeeze[ -]out|buy-?out|"
    r"(?:cash|share|exchange|public|mixed|mandatory|voluntary|recommended|paper) (?:tender |exchange )?(?:offer|bid)|"
    r"offer (?:by|from|for)|business combination|absorption",
    "delisting": r"de-?list(?:ing|ed)?|(?:cancellation|termination|withdrawal|removal) (?:of|from) (?:the )?"
    r"(?:listing|admission)",
    "name_change": r"name(?= (?:and|&) isin(?: code)? change)|(?:company )?name change|re-?nam(?:ing|ed)|"
    r"chang(?:e|es|ing) (?:of |in |its |the )(?:company |corporate |company's )?name|new name|"
    r"(?:(?<=change of isin and )|(?<=change of isin code and ))name",
    "isin_change": r"isin(?: code)?(?= (?:and|&) name change)|isin(?: code)? change|change (?:of|in) (?:the )?isin"
    r"|new isin|"
    r"(?:(?<=name and )|(?<=name & )|(?<=name and of ))isin",
}
_EVENT = Pattern(r"\b(?:" + "|".join(f"(?P<{event}>{names})" for event, names in _NAMES.items()) + r")\b")
_VAGUE: dict[EventType, Pattern] = {
    "repurchase_offer": Pattern(r"\btender offer\b"),
    "rights_issue": Pattern(r"\bcapital increase\b"),
    "delisting": Pattern(r"\b(?:bankrupt(?:cy)?|liquidation|insolvency|nationali[sz]ation)\b"),
    "special_dividend": Pattern(r"\bdividend\b"),
}
_DENIED = Pattern(r"\b(?:no|not|without|nor)\b(?: \w+){0,2} $")


class Mention(NamedTuple):
    event: EventType
    start: int
    end: int


def named_events(text: str) -> list[Mention]:
    return [
        Mention(event, *match.span())
        for match in _EVENT.finditer(text)
        for event in _NAMES
        if match.lastgroup == event and not _DENIED.search(text[max(0, match.start() - 30) : match.start()])
    ]


def hinted_events(text: str) -> list[Mention]:
    """The best guess for a title that names no event outright, such as "Tender offer"."""
    return [Mention(event, *match.span()) for event, hint in _VAGUE.items() if (match := hint.search(text))][:1]
