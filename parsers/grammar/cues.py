"""What an amount of money is, by the words around it."""

from collections.abc import Callable, Collection

from parsers.grammar.events import SPECIAL
from parsers.grammar.sentences import AMOUNT, Figure, Sentence
from parsers.patterns import Pattern, Words
from schemas.notice import EventType

_ORDINARY = (
    r"(?:ordinary|regular|normal|usual|final|interim|annual|yearly|quarterly|(?<!non-)recurring|standard|scheduled"
    r"|routine|base|basic|customary)"
)
_PAYMENT = r"(?:dividends?|distribution|payment|pay-?out|component|part|portion|element|amount)"
_QUALIFIERS = r"(?:(?:cash|gross|interim|final|annual|quarterly|#) ){0,2}"
_PER_SHARE = (
    r"(?:,? \(?(?:gross|net|in cash|each|(?:per|a|for each|for every) (?:[^\s¤]+ ){0,3}?share(?: held)?)\)?){0,3}"
)

# Cues that stand before an amount. The nearest one wins. "ignored" is a figure that is no term of the event.
_BEFORE = {
    "ignored": r"(?:nominal|par|face|accounting) (?:value|amount)|nominal\b|proceeds"
    r"|rais(?:e|es|ing)\b(?! (?:its|the) )"
    r"|(?:in )?total(?:l?ing)?\b(?! (?:special|cash))|aggregate|valu(?:es|ing|ed)\b|worth|fraction|withholding|net\b"
    r"|tax"
    r"|theoretical|terp\b|premium (?:of|to|over)|discount|fees?\b|debts?\b|share capital of|below|less than|more than"
    r"|exceed"
    r"|nearest|multiples? of|tick|implied|value of (?:the|each|one|a) (?:entitlement|right|offer)|entitlement value"
    r"|average"
    r"|last traded|exchange rate|rate of(?= ¤ [=tp])|earnings|(?:exercise|strike|settlement|reference) prices?"
    r"(?! of the new)",
    "special_dividend": rf"{SPECIAL} {_QUALIFIERS}{_PAYMENT}|additional {_QUALIFIERS}(?:dividend|payment)"
    rf"|{SPECIAL}(?: one)?(?::| of| at)",
    "ordinary_dividend": rf"{_ORDINARY} {_QUALIFIERS}{_PAYMENT}|{_ORDINARY}(?: one)?(?::| of)",
    "capital_return": r"(?:capital|premium) (?:return|re-?payment|reimbursement|distribution|reduction|redemption"
    r"|refund)"
    r"|(?:return|re-?payment|reimbursement|distribution|reduction|refund) of (?:share |paid-in )?"
    r"(?:capital|cash|value|premium)",
    "subscription_price": r"(?:subscription|issue|rights) price|price (?:of|for|per) (?:the |each |a )?new share",
    "tender_price": r"(?:tender|re-?purchase|buy-?back)(?: offer)? price",
    "offer_cash": r"cash (?:offer|consideration|component|element|part|portion|amount|payment|bid|sum)",
    "offeror_price": r"(?:offeror|bidder|acquirer)(?:'s)? (?:\w+ ){0,2}price",
    "cum_price": r"cum[ -](?:\w+[ -])?price",
    "close": r"closing (?:\w+ )?price|(?:closed|ended|finished|stood|fixed) (?:[^\s¤]+ ){0,5}?(?:at\b|on(?= ¤))"
    r"|official (?:close|price)|(?:last|auction|market) (?:\w+ )?(?:price|quot)"
    r"|close\b(?! of (?:business|trad|the offer))",
    "closing_value": r"(?:value|price) of (?:an?|the|each|#) (?:[^\s¤]+ ){0,3}share"
    r"|(?:share|underlying) (?:value|price)",
    "offered": r"(?:offer|purchase|fixed|bid|acquisition) price|consideration",
    "dividend": r"dividends?",
    "paid": r"return(?:s|ed|ing)?\b|repa(?:y|id)|reimburs|redee?m|distribut|hand(?:s|ed|ing)?\b",
    "vague": r"pric(?:e|ed)\b|subscri|offer|bid\b",
}
_CUE_BEFORE = Words("|".join(f"(?P<{name}>{cue})" for name, cue in _BEFORE.items()))
_LINK = (
    r"(?: \(|,? (?:(?:which|that) (?:[a-z]+ ){0,5}?(?:as|is) |as |by way of |in the form of |being |representing |of "
    r"|(?:is|constitutes|represents"
    r"|will be|to be|has been)(?: (?:paid|treated|regarded|classified|considered|deemed|qualified))?(?: as| to be)? "
    r"|qualifies as )?)(?:an? |the |its )?"
)
_CUE_AFTER = Words(
    rf"¤(?: \(¤\))?{_PER_SHARE}{_LINK}(?:(?P<ignored>nominal|par\b|in (?:total|aggregate|all)|net of"
    r"|after (?:\w+ )?tax)"
    rf"|(?P<special_dividend>{SPECIAL}\b(?! general| meeting))"
    rf"|(?P<ordinary_dividend>{_ORDINARY}\b(?! shares?| general| notice))"
    rf"|(?P<capital_return>{_BEFORE['capital_return']})|(?P<subscription_price>subscription price)"
    r"|(?P<cum_price>cum[ -]event))"
)
_BESIDE = Words(r"alongside|together with|addition(?:ally)? to|on top of|besides|as well as")
_SPECIAL = Words(rf"{SPECIAL}\b|capital")
_VAGUE = ("vague", "paid", "dividend")
_CONNECTOR = Pattern(r"(?: per share)?:? (?:(?:of|is|at|amounting to|totalling) |\()?")
_NOMINAL = Words(r"(?:shares?|stock) of (?:# ?)?$")
_PER = Words(r"¤(?:,? \(?(?:gross|in cash)\)?)? ?(?:per|an?|for each|for every|each|apiece|/ ?share|in cash)\b")
MISSED = Words(
    r"reserved (?:for|to)|only (?:to |on |for )?(?:the )?(?:existing|old)|denied|not get|lack"
    r"|not (?:be )?(?:entitl|eligible|rank|carry|qualify|participat|receiv|benefit|confer|give|bear)"
    r"|no (?:right|entitlement)"
    r"|disadvantage|excluded from|without (?:the )?(?:right|entitlement)|miss|forgo|ex-dividend|do not share|unlike"
    r"|except (?:for )?the"
)
_RESTATED = Words(
    r"¤[^¤#]{0,25}?(?:\(|, |\bor |i\.e\.,? |being |equivalent (?:to|of) |equal to )(?:or |i\.e\.,? |approximately "
    r"|equivalent to )?$"
)
_RESPECTIVELY = Words(
    rf"(?P<ordinary_dividend>{_ORDINARY}\b(?! share))|(?P<special_dividend>{SPECIAL}\b)|(?P<capital_return>capital)"
)
_PARTS = Words(r"of which|compris|consist|made up|composed|split (?:into|between)|includ")
_BESIDE = Words(
    r"and\b|plus|in addition|on top|besides|alongside|together|as well|along with|over and above|apart from"
)
_A_SUM = Words(r"bring|tak(?:es|ing)|mak(?:es|ing)|part of|within|out of|to ¤")

# The term that a price or payment is, where its cue does not say.
_MAIN_TERM: dict[EventType, str] = {
    "rights_issue": "subscription_price",
    "repurchase_offer": "tender_price",
    "takeover": "offer_cash",
    "capital_return": "capital_return",
    "special_dividend": "special_dividend",
}

# Whether some words name the company itself (True), another company (False) or none (None).
Ownership = Callable[[str], bool | None]


def main_term(events: Collection[EventType]) -> str | None:
    return next((term for event, term in _MAIN_TERM.items() if event in events), None)


def other_price(events: Collection[EventType]) -> str | None:
    """The term for the share price of the second company that an event involves, if it does."""
    return "offeror_price" if "takeover" in events else "demerged_price" if "demerger" in events else None


def amount_cue(sentence: Sentence, figure: Figure, events: Collection[EventType]) -> tuple[str | None, bool]:
    """The term that the amount states, and whether that is sure. None for sure is a known distractor."""
    words, at = sentence.words, figure.at
    if figure.in_millions or figure.value is None or figure.value >= 100_000:
        return None, figure.value is not None
    if words.startswith(("¤ per contract", "¤ per lot", "¤ a contract"), at):
        return None, False
    if _NOMINAL.search(words, max(0, at - 14), at) and not _PER.match(words.replace("¤ each", "¤ ----"), at):
        return None, True
    earlier = sentence.marked(AMOUNT, 0, at)
    start = earlier[-1].at + 1 if earlier else 0
    if earlier and earlier[-1].in_millions:
        earlier = []  # an amount per share does not restate a total
    cue = _named_cue(sentence, figure, start)
    if earlier and cue is None and earlier[-1].currency != figure.currency and _RESTATED.match(words, start - 1, at):
        return amount_cue(sentence, earlier[-1], events)
    if (
        earlier
        and cue is None
        and words.endswith((" to ", " be ", " read ", " is ", " now ", " said "), 0, at)
        and len(earlier) < 9
    ):
        return amount_cue(sentence, earlier[-1], events)
    return _term(cue, sentence, figure, events)


def _named_cue(sentence: Sentence, figure: Figure, start: int) -> str | None:
    words, at = sentence.words, figure.at
    if "respectively" in words[at:]:
        amounts = sentence.marked(AMOUNT)
        listed = [match.lastgroup for match in _RESPECTIVELY.finditer(words, 0, amounts[0].at)]
        if len(listed) == len(amounts):
            return listed[amounts.index(figure)]
    cues = [cue for cue in _CUE_BEFORE.finditer(words, start, at + 4) if cue.end() <= at]
    firm = [cue for cue in cues if cue.lastgroup not in _VAGUE]
    after = _CUE_AFTER.match(words, at)
    if after and not (firm and after.lastgroup != "ignored" and _CONNECTOR.fullmatch(words[firm[-1].end() : at])):
        return after.lastgroup
    names = [cue.lastgroup for cue in cues]
    if "cum_price" in names and set(names[names.index("cum_price") :]) <= {
        "cum_price",
        "close",
        "closing_value",
        *_VAGUE,
    }:
        return "cum_price"
    if firm and firm[-1].lastgroup == "ignored":
        near = at - firm[-1].end() < (14 if _PER.match(words, at) else 30) or (
            firm[-1] is cues[-1] and at - firm[-1].end() < 30
        )
        if near or "fraction" in firm[-1][0]:
            return "ignored"
        return names[-1] if names[-1] != "ignored" else None
    return firm[-1].lastgroup if firm and at - firm[-1].end() < 60 else names[-1] if names else None


def _term(
    cue: str | None, sentence: Sentence, figure: Figure, events: Collection[EventType]
) -> tuple[str | None, bool]:
    words = sentence.words
    main = main_term(events)
    if cue == "ignored" or (cue == "closing_value" and "delisting" not in events and "intrinsic" not in words):
        return None, True
    if cue in ("dividend", "ordinary_dividend", "special_dividend"):
        return _dividend(cue, sentence, figure, events)
    if cue == "close":
        return "close", False
    if cue in ("offered", "offer_cash", "tender_price"):
        return main, cue != "offered" or main != "offer_cash"
    if cue == "paid" and "capital_return" in events:
        return "capital_return", bool(_PER.match(words, figure.at))
    if cue == "capital_return" and main == "special_dividend" and "capital" not in words:
        return main, False
    if cue in (None, "vague", "paid"):
        if main == "offer_cash" and words.startswith("¤ in cash", figure.at):
            return main, True
        plain = (
            cue
            or _PER.match(words, figure.at)
            or words.endswith(("at ", "plus ", "receive ", "against "), 0, figure.at)
        )
        return (main, bool(cue and main in ("subscription_price", "tender_price"))) if plain else (None, False)
    return cue, True


def _dividend(cue: str, sentence: Sentence, figure: Figure, events: Collection[EventType]) -> tuple[str | None, bool]:
    words = sentence.words
    pays = "special_dividend" in events or "capital_return" in events
    if "rights_issue" in events and MISSED.search(words):
        return "dividend_disadvantage", True
    if not pays:
        return None, True
    if cue != "dividend":
        return cue, True
    if len(sentence.marked(AMOUNT, figure.at)) > 1 and _PARTS.search(words, figure.at):
        return None, True
    special = "special_dividend" in events and not _stands_beside_special(sentence, figure)
    if _BESIDE.search(words, max(0, figure.at - 50), figure.at) and _SPECIAL.search(words):
        return "ordinary_dividend", False
    return ("special_dividend" if special else "ordinary_dividend"), False


def _stands_beside_special(sentence: Sentence, figure: Figure) -> bool:
    """In "a dividend of ¤ and a special dividend of ¤", the plain one is the ordinary one."""
    amounts = sentence.marked(AMOUNT)
    if len(amounts) != 2 or amounts[0].value == amounts[1].value or amounts[0].currency != amounts[1].currency:
        return False
    other, start = (amounts[1], figure.at + 1) if figure is amounts[0] else (amounts[0], 0)
    beside = _BESIDE.search(sentence.words) and not _A_SUM.search(sentence.words, amounts[0].at, amounts[1].at + 1)
    return bool(beside) and _named_cue(sentence, other, start) == "special_dividend"
