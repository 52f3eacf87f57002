"""Which notice this is: its number, its market and the notices that it refers to."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.labels import ATTACHMENT_HEADING, NOTICE_NUMBER
from parsers.euronext.layout import VERB, Passage
from parsers.patterns import Pattern
from parsers.text import Text, join_lines
from schemas.notice import Market

_SUFFIXES: dict[str, Market] = {
    "lo": "london",
    "a": "amsterdam",
    "b": "brussels",
    "p": "paris",
    "l": "lisbon",
    "li": "lisbon",
    "o": "oslo",
    "m": "milan",
}
_CITIES = r"london|amsterdam|brussels|paris|lisbon|oslo|milan"
_CITY = Pattern(rf"\b(?:{_CITIES})\b|(?P<london>\bice futures europe)|(?P<milan>borsa italiana|\bidem\b)")
_MARKET_LINE = Pattern(
    rf"\b(?:{_CITIES})(?= (?:equity |derivatives? )*market\b)|^(?:nyse )?(?:euronext|liffe)(?: derivatives)?\W++"
    rf"(?:{_CITIES})\b"
)
_OWN_NUMBER = Pattern(r"(?:\bnotice|\bno\.?|\bnumber|\bnr\.?|^)[\s:.-]*+$")
_ANOTHER = Pattern(
    r"replac|supersed|correct(?:s|ion (?:to|of))|further to|refer|withdraw|cancel|previous|earlier|prelim|amend|\bsee\b"
)
_OTHER_FORM = Pattern(r"(?:notice|circular) (?:no\.?|nr\.?|number):?\s++((?=\S*\d)[\w/-]{4,30})")


def read_identity(draft: Draft, passages: Sequence[Passage], furniture: Sequence[Text]) -> None:
    _read_number(draft, passages, furniture)
    own = {reading.value.upper() for reading in draft.readings("notice_no")}
    for passage in passages:
        text = passage.value
        for match in NOTICE_NUMBER.finditer(text.string):
            if (number := _number(match[0])).upper() not in own:
                draft.add("references", number, text.span(*match.span()))
    _read_market(draft, passages, furniture)


def _number(written: str) -> str:
    number = written.replace(" ", "").upper()
    return f"{number[:-1]}o" if number.endswith("/LO") else number


def _read_number(draft: Draft, passages: Sequence[Passage], furniture: Sequence[Text]) -> None:
    def state(text: Text) -> None:
        if match := NOTICE_NUMBER.search(text.string):
            draft.state("notice_no", _number(match[0]), text.span(*match.span()))

    for index, passage in enumerate(passages):
        if draft.readings("notice_no") and not passage.attached:
            continue
        text = Text.join([passage.heading or "", ": " if passage.heading else "", join_lines(passage.lines[:2], " ")])
        match = NOTICE_NUMBER.search(text.string)
        before = text.string[: match.start()] if match else ""
        if match is None:
            if index < 12 and not draft.readings("notice_no") and (other := _OTHER_FORM.match(text.string)):
                draft.state("notice_no", other[1], text.span(*other.span(1)))
        elif passage.attached:
            if ATTACHMENT_HEADING.match(text.string) and not _ANOTHER.search(before):
                state(text)
        elif index < 20 and passage.topic != "reference":
            heads = passage.topic == "notice_no" or _OWN_NUMBER.search(before) or index < 3
            if heads and not _ANOTHER.search(before) and not VERB.search(before):
                state(text)
    for line in furniture:
        if not _ANOTHER.search(line.string):
            state(line)


def _read_market(draft: Draft, passages: Sequence[Passage], furniture: Sequence[Text]) -> None:
    """The number's ending, the heading and the Location field must agree."""
    for reading in draft.readings("notice_no")[:1]:
        draft.state("market", _SUFFIXES.get(reading.value.rpartition("/")[2].lower()), reading.span)
    head = [passage for passage in passages[:20] if not passage.prose and not passage.attached]
    for passage in head:
        text = passage.value
        if passage.topic == "market" and (match := _CITY.search(text.string)):
            shares_market = bool(passage.label and passage.label.words.lower() == "exchange")
            draft.state("market", match.lastgroup or match[0].lower(), text.span(*match.span()), weak=shares_market)
        elif not passage.label and (match := _MARKET_LINE.search(text.string)):
            draft.state("market", match[0].split()[-1].lower(), text.span(*match.span()))
    for text in [
        *(passage.value for passage in head if not passage.label),
        *furniture,
        *(passage.value for passage in passages),
    ]:
        if draft.readings("market"):
            break
        if match := _CITY.search(text.string):
            draft.state("market", match.lastgroup or match[0].lower(), text.span(*match.span()), weak=True)
