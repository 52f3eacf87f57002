"""Whether a document is one of Eurex's. Many never name the exchange, so its labels and layout decide."""

from parsers.eurex.labels import ARROW, CLOSE, FACTOR, RESULT, SIZE
from parsers.grammar.events import hinted_events, named_events
from parsers.patterns import Pattern
from parsers.text import Text

_OPENING = 20_000  # characters within which an announcement shows what it is
_MARKS = {
    "result": Pattern(rf"\b{RESULT}"),
    "factor": Pattern(rf"\b{FACTOR}[^\n\d]{{0,40}}\s{{0,4}}\d"),
    "strikes": Pattern(rf"\d[ \t]{{1,9}}\d[ \t]{{0,9}}{ARROW}[ \t]{{0,9}}\d{{1,7}}[ \t]{{1,9}}\d\b"),
    "size": Pattern(rf"\b(?:adjusted|new) ?{SIZE}|\bversion ?\d[^\n]{{0,40}}{ARROW}"),
    "close": Pattern(rf"^ *+{CLOSE}[^\n]{{0,100}}\d"),
}
_OWN_HEADING = Pattern(
    r"^\W{0,9}(?:corporate actions|kapitalma(?:ß|ss)nahmen|trade)[ \t]*+(?:$|[-:/,]|\d|\w{3,9} \d)|\bxeur\b"
)
_CONTRACTS = Pattern(r"\b(?:contracts?|options?|futures|products?|series)\b")
_ADJUSTED = Pattern(r"\b(?:adjust|re-?designat|amend)")
_LISTED_ABOVE = Pattern(
    r"\b(?:contracts|products)\s(?:\w++\s)?(?:above|concerned)\b"
    r"|\babove(?:[-\s]\w++)?\s(?:eurex\s)?(?:contracts|products)"
    r"|\beurex(?:'s)?\s(?:\w++\s){0,4}(?:contracts|options?|futures)\b"
)
_NUMBERED = Pattern(r"\bCA ?/ ?\d{2,4} ?/ ?\d|\bCA\d{6}|^\W*+corporate actions? notice\b")
_ANOTHER_EXCHANGE = Pattern(r"\b(?:liffe|ice futures|corporate actions? notice|euronext derivatives)\b")


def claims(text: Text) -> bool:
    opening = text.string[:_OPENING]
    foreign = _NUMBERED.search(opening) or _ANOTHER_EXCHANGE.search(opening)
    firm = sum(bool(_MARKS[name].search(opening)) for name in ("factor", "strikes"))
    if foreign and not firm:
        return False
    firm += bool(_MARKS["result"].search(opening))
    if firm > 1 or foreign:
        return firm > 1
    if firm and (_MARKS["size"].search(opening) or _MARKS["close"].search(opening)):
        return True
    # Before the result is out, there is only the event and the word that contracts are to be adjusted for it.
    own = _OWN_HEADING.search(opening) or _LISTED_ABOVE.search(opening)
    adjusts = _CONTRACTS.search(opening) and _ADJUSTED.search(opening)
    return bool(own and adjusts and (named_events(opening) or hinted_events(opening)))
