"""A line of results as tokens, each with a one-letter mark, so that a row can be matched by its shape.

"Current Version 0 contract size 100 --> adjusted Version 1 contract size 101,25" has the shape "VSn>VSn".
"""

from typing import NamedTuple

from parsers.eurex import labels
from parsers.eurex.codes import CODE
from parsers.grammar.amounts import UNIT_BEFORE
from parsers.grammar.dates import MONTH
from parsers.patterns import Pattern
from parsers.text import Span, Text

RESULT, SIZE, PRICE, STRIKES, SERIES, PAYMENT = "ASPKRQ"
PRODUCT, KIND, LOW_EXERCISE, VERSION, EXPIRY, PUT_CALL = "ckLVEC"
NUMBER, DIGIT, ARROW, LINE_END = "nd>\n"  # a DIGIT is a whole number small enough to be a version
WORD, NAME, GARBLED = "uUx"  # outside the vocabulary: in lower case, with a capital, or with a digit in it
LABELS = RESULT + SIZE + PRICE + STRIKES + SERIES + PAYMENT
FIGURES = NUMBER + DIGIT

_END = r"(?![^\W\d_])"
_WHOLE = r"(?!\d|[.,]\d)"
_EXPIRY = (
    rf"(?:[0-3]?\d[.-]?(?={MONTH}[.-]?\d)|[0-3]?\d\.? (?={MONTH}\.? 20\d\d{_WHOLE}))?"
    rf"{MONTH}\.?(?: ?[/'-]| )?(?:20\d\d|\d\d){_WHOLE}"
    r"|[0-3]?\d[./][01]?\d[./](?:20)?\d\d(?!\d)|20\d\d-[01]\d(?:-[0-3]\d)?(?!\d)"
    rf"|(?:0[1-9]|1[0-2])/(?:20)?[1-4]\d{_WHOLE}|20[1-4]\d(?:0[1-9]|1[0-2])(?=:?\s++\d++[.,]\d)"
)
_FILLER = (
    r"adj(?:usted|ustment|ust)?|current|existing|old|new|previous|before|after|daily|for|of|the|with|and|in|on|per"
    r"|from|by|all|each"
    r"|open ?interests?|oi|maturit(?:y|ies)|expir(?:y|ies|ations?)|months?|contracts?|products?|codes?|shares?"
    r"|single|stock"
    r"|equity|standard|regular|weekly|flex(?:ible)?|prices?|versions?|corrected|updated|revised|resulting|modified"
    r"|final|following|pence|is|are|will|be"
    r"|now|(?:chang|increas|decreas|reduc)e[sd]?|becomes?|rises?|falls?|european|american|style|alt|neu|angepasste[rs]?"
)
_MARKS = {
    "aside": (
        rf"[012]?\d:[0-5]\d(?![\d.,])|\+\d[\d ()-]{{7,24}}|(?:in|ex)cl(?:\.|uding)? {labels.LOW_EXERCISE}"
        rf"|(?:non|and|except)[ -]{labels.LOW_EXERCISE}"
    ),
    "A": labels.RESULT,
    "L": labels.LOW_EXERCISE,
    "Q": labels.PAYMENT,
    "S": labels.SIZE,
    "P": labels.PRICE,
    "K": labels.STRIKES,
    "R": r"serie[sn]?",
    "V": r"(?:vers?(?:ion)?\.?(?: no\.?| number)?[ :]{0,2}|v\.? ?)\d\d?(?![\d]|[.,]\d|(?-i:[A-Z]{1,2}\b))",
    "E": _EXPIRY,
    "k": rf"(?:(?:dividend|ssd)[ -]?(?:stock )?futures?|ssdfs?|option(?:s|en)?|futures?|ssfs?|e?trfs?){_END}",
    "arrow": rf"{labels.ARROW}|to{_END}",
    "C": r"(?:calls?|puts?|(?-i:[CP]))(?![^\W_])",
    "n": r"(?:(?<![\w)-])-)?(?:\d{1,2} 0\d\d(?!\d)|\d{1,9}+)(?:[.,']\d{1,12}+){0,3}+"
    rf"(?:(?![^\W_]|[.,]\d)|(?=version|adjusted|current|lepo|{UNIT_BEFORE}|p\b|(?-i:C)\b|{MONTH}\d\d))",
    "filler": rf"(?:{_FILLER}|{UNIT_BEFORE})(?:(?![^\W_])|(?=contract|settle|series|version|size|strike|exercise))"
    r"|(?:eur|chf|gb[px]|usd)(?=\d++[.,]\d)",
    "c": rf"{CODE}(?:(?![^\W_]|[.,]\d)|(?=(?-i:[A-Z][a-z]{{3}})|{MONTH}\d\d|version|contract|adjusted))",
    "x": r"[^\W\d_]{0,20}+\d[\w.,]*+|\ufffd",
    "u": r"[^\W\d_]++(?:'s)?",
}
_TOKEN = Pattern("|".join(f"(?P<{name}>{source})" for name, source in _MARKS.items()))
# The new version of one row and the old strike of the next, with the space between them lost.
_RUN_TOGETHER = Pattern(rf"(?<=\d) ++(\d) *+{labels.ARROW} *+\d++ ++(\d)(?=\d{{2,7}}+ ++\d *+{labels.ARROW})")


class Token(NamedTuple):
    mark: str
    written: str
    span: Span


def shape(tokens: list[Token]) -> str:
    return "".join(token.mark for token in tokens)


def version_of(token: Token) -> int:
    return int("".join(filter(str.isdecimal, token.written)))


def read_tokens(written: Text) -> list[Token]:
    """Filler words, currencies and punctuation leave no token."""
    line = written.sub(_RUN_TOGETHER, lambda match: Text.join([written.group(match), " "]))
    tokens: list[Token] = []
    for match in _TOKEN.finditer(line.string):
        plain_to = match[0].lower() == "to" and not (tokens and tokens[-1].mark in FIGURES + VERSION)
        if match.lastgroup not in ("aside", "filler") and not plain_to:
            token = Token(ARROW if match["arrow"] else match.lastgroup or WORD, match[0], line.span(*match.span()))
            tokens.append(token._replace(mark=_refined(token, tokens)))
    return tokens


def _refined(token: Token, earlier: list[Token]) -> str:
    if token.mark == WORD and not token.written.islower():
        return NAME
    if token.mark != NUMBER or not (token.written.isdecimal() and int(token.written) < 20):
        return token.mark
    next_version = shape(earlier[-2:]) == VERSION + ARROW and version_of(earlier[-2]) + 1 == int(token.written)
    return VERSION if next_version else DIGIT
