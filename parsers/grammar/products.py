"""Kinds of contract, and contract codes."""

from collections.abc import Collection, Iterator
from re import Match

from parsers.patterns import Pattern
from schemas.notice import Kind

PRODUCT = Pattern(
    r"\b(?:(?P<dividend_future>dividend (?:stock )?futures?|ssdfs?)|(?P<option>options?)"
    r"|(?P<future>futures?(?! europe| (?:series|expir|maturit|notice|date|listing|dividend(?! f)))|forwards"
    r"|[su]sfs?))\b"
)
CODE = r"(?<![\w/&'-])(?=\d?\d?[A-Z])(?!\d\d+[A-Z]\b)[A-Z\d]{1,6}(?![\w&'])"
_CODE = Pattern(r"(?<![\w&'])[A-Z\d]{2,6}(?![\w&'])", cased=True)
_IN_A_NAME = Pattern(r" (?:shares?|group|holdings?|s\.?[ae]\.?|n\.?v\.?|plc|ag|asa|ordinary|has|official|price)\b")
_PLAIN_FUTURE = Pattern(r"\b(?:in|any|all|for|near|the) future\b(?! contract)")


def kinds_in(text: str) -> list[Kind]:
    kinds: tuple[Kind, ...] = ("option", "future", "dividend_future")
    lower = text.lower()
    if not ("option" in lower or "future" in lower or "forward" in lower or "sf" in lower or "sdf" in lower):
        return []
    named = {match.lastgroup for match in PRODUCT.finditer(_PLAIN_FUTURE.remove(text))}
    return [kind for kind in kinds if kind in named]


def known_codes(text: str, codes: Collection[str]) -> Iterator[Match[str]]:
    """Where `text` names one of the codes. A code can also be the company's name, as in "RTL shares"."""
    for match in _CODE.finditer(text.upper() if text.islower() and text.isascii() else text):
        if match[0] in codes and not _IN_A_NAME.match(text, match.end()):
            yield match
