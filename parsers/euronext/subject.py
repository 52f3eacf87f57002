"""What the notice is about: the company and the types of event."""

import unicodedata
from collections.abc import Sequence
from itertools import takewhile

from parsers.draft import Draft
from parsers.euronext.labels import NOTICE_NUMBER, TITLE
from parsers.euronext.layout import Passage, Statement
from parsers.grammar.events import Mention, hinted_events, named_events
from parsers.grammar.products import PRODUCT
from parsers.patterns import Pattern
from parsers.text import Text

_LEGAL_FORM = (
    r"(?:S\.?A\.?|N\.?V\.?|plc|PLC|p\.l\.c\.|S\.?E\.?|AG|ASA|S\.?p\.?A\.?|Oyj|OYJ|AB|A/S|Ltd\.?|Limited|Inc\.?|SCA"
    r"|SGPS|KGaA|B\.?V\.?)"
)
_NAME_WORD = (
    r"(?:[A-ZÀ-Þ][\w&'.-]*+|&|(?:de|du|des|van|der|den|of|la|le|di|do|da|et|and|[dl]'\w++)(?= [A-ZÀ-Þdl]|\b(?<=\w{4})))"
)
_NAME = rf"[A-ZÀ-Þ][\w&'.-]*+(?: {_NAME_WORD}){{0,7}}"
_INCORPORATED = Pattern(
    rf"(?!(?:On|The|Following|In|At|As|Further) ){_NAME}?,? {_LEGAL_FORM}(?:/NV|/SA)?(?!\w)", cased=True
)
_ANNOUNCER = Pattern(
    rf"(?:^|(?<=, ))(?!The |This )({_NAME})(?: \([^()]*\))? (?:has|announce|will|intends|proposes|is to)", cased=True
)
_TARGET = Pattern(r"\b(?:for|of|acquires?) (?:all )?(?:the )?(?:\w+ ){0,4}?(?:shares (?:of|in) )?$")
_NOT_A_TITLE = Pattern(
    r"\bmarkets?$|^(?:nyse|euronext|liffe|ice)\b(?! cream)"
    r"|^(?:to|from|dear|attention|for the attention|page|sent|cc)\b|@|^\W*\d[\d\s/.-]*(?:\w+ \d{4})?$"
)
_TITLE_WORDS = (
    r"(?:final|preliminary|corrected|correction|cancell?ation|withdrawal|revised|amended|amendment|update[d]?|notice"
    r"|proposed|recommended"
    r"|intended|conditional|cash|share|stock|public|mixed|all-share|partial|voluntary|mandatory|tender|ordinary"
    r"|dividend|contract|adjustments?"
    r"|\d+[ -]for[ -]\d+|\d+:\d+|and|of|an?|no|combined|interim|erratum)"
)
_TRAILING = Pattern(rf"(?:[\s:,(-]++{_TITLE_WORDS}\b)*+[\s:,(-]*+$")
_LEADING = Pattern(rf"(?:{_TITLE_WORDS}\b[\s:,-]*+)*+")
_AFTER_EVENT = Pattern(r"\s*+(?:[-:,]|by|of|for|on)?\s*+")
_COMPANY_ENDS = Pattern(
    r" \((?![^()]*\) \w)|\s-\s|\t|,? ISIN\b|,? (?:formerly|to be renamed|incorporated|listed)\b| (?:ordinary )?shares$"
)
_GENERIC = frozenset(
    [
        "the",
        "and",
        "of",
        "de",
        "du",
        "des",
        "la",
        "le",
        "van",
        "der",
        "sa",
        "nv",
        "plc",
        "se",
        "ag",
        "asa",
        "spa",
        "oyj",
        "ab",
        "ltd",
        "limited",
        "inc",
        "sca",
        "sgps",
        "group",
        "groupe",
        "holding",
        "holdings",
        "company",
        "compagnie",
        "koninklijke",
        "royal",
        "banco",
        "bank",
        "international",
        "societe",
    ]
)
_PLAIN_WORDS = frozenset(
    [
        "a",
        "an",
        "as",
        "at",
        "by",
        "for",
        "in",
        "is",
        "on",
        "to",
        "with",
        "per",
        "share",
        "shares",
        "price",
        "prices",
        "closing",
        "close",
        "official",
        "cum",
        "event",
        "value",
        "last",
        "day",
        "trading",
        "before",
        "effective",
        "date",
        "euronext",
        "nyse",
        "london",
        "paris",
        "amsterdam",
        "brussels",
        "lisbon",
        "oslo",
        "milan",
        "stock",
        "exchange",
        "isin",
        "code",
        "codes",
        "ordinary",
        "new",
        "old",
        "current",
        "existing",
        "underlying",
        "unchanged",
        "one",
        "each",
        "pence",
        "its",
        "which",
        "will",
        "be",
        "remains",
        "remain",
        "under",
        "trade",
        "there",
        "no",
        "change",
        "same",
        "not",
        "does",
        "issuer",
        "target",
        "from",
        "up",
        "including",
        "until",
        "after",
    ]
)
_WORD = Pattern(r"[^\W\d_]{2,}")


def titles(passages: Sequence[Passage]) -> list[Text]:
    """The Corporate action field and the unlabelled lines of the heading."""
    found = []
    for passage in passages:
        if (
            passage.attached
            or passage.topic in ("details", "adjustments", "method")
            or (passage.numbered and not passage.topic)
        ):
            break
        text = passage.value
        if passage.topic in ("action", "stage"):
            found.append(text)
        elif (
            not passage.topic
            and not passage.prose
            and not passage.listed
            and text.string
            and not PRODUCT.search(text.string)
        ):
            found.append(Text.join([passage.heading, ": ", text]) if passage.heading else text)
    return found


def read_events(draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement]) -> None:
    fields = [passage.value for passage in passages if passage.topic == "action" and not passage.attached]
    narrative = [statement for statement in statements if statement.passage.prose and not statement.passage.attached]
    narrative.sort(key=lambda statement: statement.section != "details")
    opening = [[statement.sentence.text] for statement in narrative[:6]]
    searches = [
        (named_events, fields),
        (named_events, titles(passages)),
        *((named_events, texts) for texts in opening[:1]),
    ]
    searches += [(hinted_events, titles(passages)), *((named_events, texts) for texts in opening[1:])]
    company = draft.value("company") or ""
    for search, texts in searches:
        mentions = [
            (text, mention) for text in texts for mention in search(text.string) if not _in_name(text, mention, company)
        ]
        for text, mention in mentions:
            draft.add("event_types", mention.event, text.span(mention.start, mention.end))
        if mentions:
            return


def _in_name(text: Text, mention: Mention, company: str) -> bool:
    start = text.string.lower().find(company.lower()) if company else -1
    return 0 <= start <= mention.start < start + len(company)


def read_company(
    draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement], codes: Sequence[str]
) -> None:
    head = takewhile(lambda passage: passage.topic not in ("adjustments", "method"), passages)
    labelled = [
        passage.value for passage in head if passage.topic == "company" and passage.lines and not passage.attached
    ]
    name = labelled[0] if labelled else _in_titles(titles(passages), codes) or _in_prose(statements)
    if name:
        end = _COMPANY_ENDS.search(name.string)
        name = name[: end.start() if end else None].strip(" ,;:-")
        name = (
            name[:-1]
            if name.string.endswith(".")
            and "." not in name.string.split()[-1][:-1]
            and not name.string.endswith(("Inc.", "Ltd.", "Co."))
            else name
        )
    if name:
        draft.state("company", _as_printed(name, draft.document.text), name.span())


def _as_printed(name: Text, source: str) -> str:
    """With the source's own apostrophes and dashes."""
    characters = (
        source[start] if start >= 0 and source[start] in "’‘–`´" else character
        for character, start in zip(name.string, name.starts, strict=True)
    )
    return unicodedata.normalize("NFC", "".join(characters))


def _in_titles(lines: list[Text], codes: Sequence[str]) -> Text | None:
    """The words before the event's name, else after it, else the line above it."""
    plain: list[Text] = []
    for line in lines:
        if title := TITLE.search(line.string):
            line = line[title.end() :].strip(" :-")
        words = line.string.upper().replace(",", " ").split()
        listed = set(words) <= set(codes) and (
            len(words) > 1 or not any(words == old.string.upper().split() for old in plain)
        )
        if not words or NOTICE_NUMBER.search(line.string) or _NOT_A_TITLE.search(line.string):
            continue
        mentions = named_events(line.string) or hinted_events(line.string)
        if not mentions:
            if not _LEADING.fullmatch(line.string) and not (listed and len(words) > 1):
                plain.append(line)
            continue
        before = line[: mentions[0].start]
        before = before[: _end_of_name(before.string)]
        if lead := _LEADING.match(before.string):
            before = (
                before[lead.end() :] if lead[0].rstrip().endswith((":", "-")) or lead.end() == len(before) else before
            )
        if before.string.strip():
            return before
        if plain:
            return plain[-1]
        gap = _AFTER_EVENT.match(line.string, mentions[-1].end)
        after = line[gap.end() if gap else len(line) :]
        if not _LEADING.fullmatch(after.string) and not (
            mentions[-1].event in ("takeover", "demerger") and gap and gap[0].strip() not in ("-", ":")
        ):
            return after
    return next((line for line in plain if _INCORPORATED.search(line.string)), plain[-1] if plain else None)


def _end_of_name(text: str) -> int:
    match = _TRAILING.search(text[:300])
    return match.start() if match else len(text)


def _in_prose(statements: Sequence[Statement]) -> Text | None:
    narrative = sorted((s for s in statements if s.passage.prose), key=lambda statement: statement.section != "details")
    for statement in narrative[:6]:
        text = statement.sentence.text
        names = [match for match in _INCORPORATED.finditer(text.string) if not _NOT_A_TITLE.search(match[0])]
        takeover = any(mention.event == "takeover" for mention in named_events(text.string))
        targets = [
            match
            for match in names
            if takeover and _TARGET.search(text.string[max(0, match.start() - 70) : match.start()])
        ]
        if names:
            return text.group((targets or names)[0])
        if (match := _ANNOUNCER.search(text.string)) and not _NOT_A_TITLE.search(match[1]):
            return text.group(match, 1)
    return None


def _name_words(text: str) -> set[str]:
    plain = unicodedata.normalize("NFKD", text.lower()).encode("ascii", "ignore").decode().replace(".", "")
    return set(_WORD.compiled.findall(plain)) - _GENERIC


def names_company(text: str, company: str | None) -> bool | None:
    """True if the words name this company, False if they name another, None if they name none."""
    own = _name_words(company or "")
    named = _name_words(text) - (_PLAIN_WORDS - own)
    if not named:
        return None
    return bool(named & own) and not (own - named and 0 < len(named - own) <= 2 and len(named) <= 3)
