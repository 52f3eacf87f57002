"""The company and the event, from the title or else from the opening sentence."""

import unicodedata
from collections.abc import Callable, Sequence
from itertools import chain

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.grammar.amounts import UNIT_BEFORE
from parsers.grammar.dates import DATE
from parsers.grammar.events import Mention, hinted_events, named_events
from parsers.grammar.sentences import Sentence
from parsers.patterns import Pattern
from parsers.text import Text
from schemas.notice import EventType

_LEGAL_FORM = (
    r"(?:(?:AG|SE|GmbH) & Co\.? KGaA|KGaA|AG|SE|S\.E\.|S\.?A\.?/N\.?V\.?|N\.?V\.?/S\.?A\.?|S\.A\.?|SA|N\.V\.?|NV"
    r"|S\.[pP]\.A\.?|S[pP]A"
    r"|PLC|[pP]lc|p\.l\.c\.|ASA|AB|A/S|Oyj|OYJ|Abp|SCA|S\.C\.A\.|Ltd|Limited|Inc|Corp(?:oration)?)(?![\w])"
)
_NOT_A_NAME = (
    r"(?:The|An?(?!\.)|On|At|In|As|By|For|From|With|Under|After|Following|Subject|Besides|Alongside|Along|Apart"
    r"|Together|Further|It"
    r"|This|Each|Every|All|Its|Their|Share(?:holder)?s?|Holders|Owners|Investors|Board|Directors|Management"
    r"|Supervisory|Annual"
    r"|Meeting|Extraordinary|[AE]GM|Eurex|EUR|CHF|GBP|GBp|USD|Euro|Details|Existing|Options?|Futures?|Contracts"
    r"|Update|Special"
    r"|January|February|March|April|May|June|July|August|September|October|November|December|Adjust\w+|Closing|Owing"
    r"|Due"
    r"|According|Because|Since|Once|To|Two|Three|Four|Five|Ten|One|New|Bonus|Rights|Correction|Note|Please|ISIN)\b"
    r"(?![-&])"
)
_PART = (
    rf"(?:(?!{_NOT_A_NAME}|General Meeting)(?:[A-ZÀ-Þ]|\d++[A-Za-z&]|[a-z]{{1,4}}[A-Z'’][A-Za-z])[\w&+.'-]{{0,30}}?"
    r"(?<!'s))"
)
_JOINER = r"(?:of|de|des|du|del|della|dei|di|van|der|den|la|le|et|und|and|y|e|for|für|&|\+|-)"
_NAME = rf"{_PART}(?:(?: {_JOINER}){{0,2}} {_PART}){{0,7}}"
_LOWER_CASE_PART = (
    r"(?:(?:^|(?<=of )|(?<=by )|(?<=, )|(?<=that ))"
    r"(?!(?:the|of|by|in|at|on|to|an?|and|that|for|from|when|where) )[a-z][\w-]++)"
)
_WITH_FORM = Pattern(
    rf"(?<![\w'-])(?:The (?!.{{0,60}}?{_LEGAL_FORM} (?:board|share|general|annual|stock|[AE]GM)))?"
    rf"(?:(?:{_LOWER_CASE_PART} )?{_NAME}|{_LOWER_CASE_PART}),? {_LEGAL_FORM}(?: {_LEGAL_FORM})?(?: \(publ\))?",
    cased=True,
)
_WITHOUT_FORM = Pattern(
    rf"(?<![\w'-]){_NAME}(?= |'s\b|[,:]|\.?$)(?<!\.)|^[a-z][\w-]++(?= (?:will|has|is) )", cased=True
)
_PART_BREAK = Pattern(r"(?<!\d) ?: ?|:(?!\d) ?|\t| - ")
_ABOUT_THE_PAGE = Pattern(
    rf"\b(?:xeur|eurex|{labels.RESULT}|(?:contract )?adjustments?|corporate actions?|update[ds]?|correct(?:ion|ed)"
    r"|revo(?:ked|cation)"
    r"|cancell(?:ed|ation)|reminder|(?:advance )?information|announcement|results?)\b"
    rf"(?: (?:on|of|for|to|due to|as of)\b)?|{DATE}|\(\W*+\)"
)
_EMPTY_BRACKETS = Pattern(r"\([\s\d]*+\)")
_LEADS_TO_NAME = Pattern(r" (?:of|for|by|at|on) (?-i:(?=[A-Z\d]))")
_LEADS_TO_BIDDER = Pattern(r" (?:by|with|into) ")
_HAS_FORM = Pattern(rf" {_LEGAL_FORM}", cased=True)
_BEFORE_EVENT = Pattern(
    r"(?:[\s,/-]|\b(?:planned|proposed|public|cash|special|capital|reverse|stock|share|\d+ ?: ?\d+)\b)*+$"
)
_WORDS = Pattern(r"[a-z\d]{2,}")
_COMMON = Pattern(rf"{_LEGAL_FORM}|\b(?:the|of|de|group|holdings?)\b")
_BACKGROUND = Pattern(r"\b(?:fund|financ(?:e|ing)|pay for|proceeds (?:of|from)) (?:the|its|an?) (?:\w++ )?$")
_ANOTHER_COMPANY = Pattern(r"\b(?:(?:acquisition|purchase|sale|disposal) of|stake in) $")
# An event that the prose describes without naming it.
_DESCRIBED: dict[EventType, Pattern] = {
    "rights_issue": Pattern(rf"\bsubscri(?:be|ption)|\bnew share[^.]{{0,80}}\b(?:at|price of) {UNIT_BEFORE}"),
    "capital_return": Pattern(rf"\b(?:repay|return)(?:s|ing)? (?:{UNIT_BEFORE} ?)?\d"),
}
_OPENING_SENTENCES = 4


def read_events(draft: Draft, title: Text | None, sentences: Sequence[Sentence]) -> None:
    texts = [*([title] if title else []), *(sentence.text for sentence in sentences[:_OPENING_SENTENCES])]
    opening = 2 if title else 1
    searches: list[tuple[Callable[[str], list[Mention]], Text]] = [
        *((named_events, text) for text in texts[:opening]),
        *((hinted_events, text) for text in texts[:1] if title),
        *((named_events, text) for text in texts[opening:]),
        *((_described_events, text) for text in texts),
        *((hinted_events, text) for text in texts),
    ]
    for find, text in searches:
        mentions = [each for each in find(text.string) if not _BACKGROUND.search(text.string, 0, each.start)]
        if mentions:
            for mention in mentions if text is title else _main_events(mentions):
                draft.add("event_types", mention.event, text.span(mention.start, mention.end))
            return


def _described_events(text: str) -> list[Mention]:
    return [Mention(event, *match.span()) for event, words in _DESCRIBED.items() if (match := words.search(text))][:1]


def _main_events(mentions: list[Mention]) -> list[Mention]:
    """A sentence may give the purchase that an issue pays for, or the sale that a dividend comes from."""
    others = [mention for mention in mentions if mention.event not in ("takeover", "repurchase_offer")]
    pays = any(mention.event in ("rights_issue", "special_dividend", "capital_return") for mention in others)
    return others if pays else mentions


def read_company(draft: Draft, title: Text | None, sentences: Sequence[Sentence]) -> None:
    name = _in_title(title) if title else None
    for sentence in sentences[:_OPENING_SENTENCES] if name is None else ():
        text = sentence.text
        names = chain(_WITH_FORM.finditer(text.string), _WITHOUT_FORM.finditer(text.string))
        if match := next((each for each in names if not _ANOTHER_COMPANY.search(text.string, 0, each.start())), None):
            name = text.group(match)
            break
    if name is not None:
        draft.state("company", " ".join(name.string.split()), name.span())


def _in_title(title: Text) -> Text | None:
    """The first of the parts between colons that is neither about the page nor the name of the event."""
    parts = list(title.split(_PART_BREAK))
    parts.sort(key=lambda part: bool(_ABOUT_THE_PAGE.search(part.string)) and not _HAS_FORM.search(part.string))
    names = (_without_event(part, alone=len(parts) == 1) for part in parts)
    return next((name for name in names if any(character.isalpha() for character in name.string)), None)


def _without_event(whole: Text, *, alone: bool) -> Text:
    """The name in "Alder AG Takeover" or in "Takeover of Alder AG by Birch SE"."""
    part = whole.sub(_ABOUT_THE_PAGE, "").sub(_EMPTY_BRACKETS, "").strip(" ,/-*")
    mentions = named_events(part.string) or hinted_events(part.string)
    if not mentions:
        return part[:0] if part.string != whole.string.strip() and part.string.islower() else part
    before, after = part[: mentions[0].start], part[mentions[-1].end :]
    tail, lead = _BEFORE_EVENT.search(before.string), _LEADS_TO_NAME.match(after.string)
    name = before[: tail.start()] if tail else before
    if name.string or not (lead or alone):
        return name
    return next(after[lead.end() if lead else 0 :].strip().split(_LEADS_TO_BIDDER))


def shared_words(one: str, other: str) -> int:
    """How many words two names have in common, apart from accents and legal forms."""
    return len(_words(one) & _words(other))


def _words(name: str) -> set[str]:
    plain = unicodedata.normalize("NFKD", _COMMON.remove(name)).encode("ascii", "ignore").decode()
    return set(_WORDS.compiled.findall(plain.lower()))
