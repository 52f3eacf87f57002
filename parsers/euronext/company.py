"""The company that a notice is about, and whether some words name it."""

import unicodedata
from collections.abc import Sequence
from itertools import takewhile

from parsers.draft import Draft
from parsers.euronext.labels import NOTICE_NUMBER, TITLE
from parsers.euronext.layout import Passage, Statement
from parsers.euronext.subject import titles
from parsers.grammar.events import Mention, hinted_events, named_events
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
_LEGAL_END = Pattern(rf"\w,? {_LEGAL_FORM}(?!\w)")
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
    r"|\d+[ -]for[ -]\d+|\d+:\d+|and|of|an?|no|combined|interim|erratum|optional|elective|underwritten|fully|planned"
    r"|agreed)"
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


def read_company(
    draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement], codes: Sequence[str]
) -> None:
    prose = " ".join(statement.words for statement in statements if statement.section == "details")
    head = takewhile(lambda passage: passage.topic not in ("adjustments", "method"), passages)
    labelled = [
        passage.value for passage in head if passage.topic == "company" and passage.lines and not passage.attached
    ]
    name = labelled[0] if labelled else _in_titles(titles(passages), codes, prose) or _in_prose(statements)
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


def _in_titles(lines: list[Text], codes: Sequence[str], prose: str) -> Text | None:
    """Of the words around the event's name, those with a legal form, else those that the prose repeats."""
    candidates = _candidates(lines, codes)
    incorporated = [name for name in candidates if _LEGAL_END.search(name.string)]
    repeated = [name for name in candidates if name.string.split()[0].lower() in prose]
    return next(iter(incorporated or repeated or candidates), None)


def _candidates(lines: list[Text], codes: Sequence[str]) -> list[Text]:
    """The words before the event's name, the lines above it, and the words after it."""
    above: list[Text] = []
    for whole in lines:
        line = whole[title.end() :].strip(" :-") if (title := TITLE.search(whole.string)) else whole
        words = line.string.upper().replace(",", " ").split()
        if not words or NOTICE_NUMBER.search(line.string) or _NOT_A_TITLE.search(line.string):
            continue
        if mentions := named_events(line.string) or hinted_events(line.string):
            names = [_before(line[: mentions[0].start]), *above[:2], _after(line, mentions[-1])]
            if names := [name for name in names if name.string.strip()]:
                return names
        elif not _LEADING.fullmatch(line.string) and not (len(words) > 1 and set(words) <= set(codes)):
            above.insert(0, line)
    return above


def _before(words: Text) -> Text:
    end = _TRAILING.search(words.string[:300])
    words = words[: end.start() if end else None]
    lead = _LEADING.match(words.string)
    return (
        words[lead.end() :] if lead and (lead[0].rstrip().endswith((":", "-")) or lead.end() == len(words)) else words
    )


def _after(line: Text, event: Mention) -> Text:
    """In "takeover by Birch" and "demerger of Birch" the name is another company's."""
    gap = _AFTER_EVENT.match(line.string, event.end)
    another = gap and event.event in ("takeover", "demerger") and gap[0].strip() not in ("-", ":")
    words = line[gap.end() :] if gap and not another else line[:0]
    return line[:0] if _LEADING.fullmatch(words.string) else words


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
