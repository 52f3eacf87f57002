"""Sentences, with each figure read and replaced by a mark, so that wording can be matched by its parts.

"Five (5) new shares for every 22 at €1.56 on 18 July 2012" has the words "# new shares for every # at ¤ on §".
"""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from parsers.grammar.amounts import UNIT_AFTER, UNIT_BEFORE, money
from parsers.grammar.dates import DATE, MONTH_OF_YEAR, read_date
from parsers.grammar.numbers import IN_DIGITS, IN_WORDS, PARTS, SCALES, read_number, scaled
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.errors import Refused
from schemas.money import Money

COUNT, AMOUNT, DAY, MONTH, PERCENT, ISIN, REFERENCE, OTHER = "#¤§¶%®№†"
LONGEST_SENTENCE = 4000

ISIN_SHAPE = r"[a-z]{2}(?=[a-z]{0,7}\d)[a-z0-9]{9}\d"
_NUMBER = rf"(?:{IN_DIGITS}|{IN_WORDS})"
# How a figure can start, in lower case.
_CANDIDATE = Pattern(
    r"[€£$+#¤§¶%®№†]|\b(?=[a-z]{0,11}+(?: ?/ ?)?\d|[\w.-]{1,60}+@"
    r"|(?:an?|half) (?:hu|th|half|qu|f[io]|s[ie]|ei|ni|t[ew]|of|an? |one)"
    r"|(?:sec|art|par|rul|ite|cha|cla|ann|app|att|tab|not|no\.)[a-z]*+ ?\d"
    r"|(?:eur|gb|us|ch|[nsd][oek][kr]|pl|cz|hu|ca|za|au|jp)[a-z]*+ ?[\d$]"
    r"|one|tw|thr|thir|fo[ur][rt]|fi[vf]|six|sev|eig|nin|ten|ele|htt|www|jan|feb|m[aä][reiy]|mrz|apr|ju[nl]|aug|sep"
    r"|o[ck]t|nov|de[cz]"
    r"|mon|tue|wed|thu|fri|sat|sun|an?-)",
    cased=True,
)
_FIGURE = Pattern(
    r"(?<![^\W_])(?=[\w€£$+])(?:"
    r"(?P<other>(?:https?://|www\.)\S{1,200}(?<![.,)])|[\w.-]{1,60}+@[\w.-]{1,60}\w|\+\d[\d ()-]{7,20}\d"
    r"|[012]?\d[:.h][0-5]\d ?(?:[ap]\.?m\b|ces?t|gmt|bst|hrs|hours|\(?[a-z]{4,9} time)"
    r"|(?:(?<=at )|(?<=by )|(?<=until )|(?<=from )|(?<=after )|(?<=before )|(?<=\d )|(?<=\d, ))[012]\d:[0-5][05]"
    r"|(?:(?<=coupon )|(?<=coupons ))(?:no\. ?)?\d{1,3}\b"
    r"|(?:section|article|paragraph|rule|item|chapter|clause|part|annex|appendix|attachment|table"
    r"|note)s? \d[\d.]{0,8}+)"
    rf"|(?P<isin>{ISIN_SHAPE}\b)|(?P<reference>[a-z]{{2,4}} ?/ ?\d{{2,4}}/ ?\d{{1,4}}(?:/ ?[a-z]{{1,2}})?\b"
    r"|ca\d{6}\w*+)"
    rf"|(?P<day>{DATE})|(?P<month>{MONTH_OF_YEAR})"
    rf"|(?P<part>(?P<above>{IN_WORDS}|an?)[ -](?P<below>{'|'.join(PARTS)})s?(?= of\b| an? | (?:\w++ ){{0,3}}share)"
    r"|half(?= (?:of )?(?:an?|one) )|(?:(?P<whole>\d{1,4}) )?(?P<top>\d{1,3})/(?P<bottom>[1-9]\d{0,3})(?:ths?)?"
    r"(?= ?(?:of |pence|p\b|(?:[a-z]++ ){0,3}share)))"
    r"|(?!one[ -](?:off|time)\b|six swiss)"
    r"(?!(?:(?<= old )|(?<= new )|(?<=existing )|(?<=former )|(?<=this )|(?<=that )(?<!so that )|(?<=each )"
    r"|(?<= no ))one\b"
    r"(?![ -](?:hundred|for|share)))"
    rf"(?:(?P<before>{UNIT_BEFORE}) ?|no\. ?(?=\d+ (?:\(|new|share|ordinary)))?(?P<number>{_NUMBER})"
    rf"(?: \((?P<again>{_NUMBER})\))?"
    rf"(?: ?(?P<scale>{'|'.join(SCALES)})\b)?"
    rf"(?:(?(before)(?!)|[ -]?(?P<after>{UNIT_AFTER})(?! ?\d+[.,]\d)(?: and (?P<cents>{_NUMBER}) (?:cents|pence))?)"
    r"| ?(?P<percent>%|per ?cent\b))?"
    r"(?:(?<![^\W_])|(?![^\W_])|(?=x\b)))"
    r"|[#¤§¶%®№†]"
)
_IN_FULL = {"won't": "will not", "can't": "cannot", "n't": " not", "'ll": " will", "'re": " are", "'ve": " have"}
_CONTRACTION = Pattern(r"(?:\b(?:won|can)'t|n't|(?<=[a-z])'(?:ll|re|ve))\b")
_SPACES = Pattern(r"  ++", cased=True)
_BROKEN_WORD = Pattern(
    r"(?<![^\W\d])(?P<head>[^\W\d]{1,20}+)-(?:\n *+(?=[^\W_])| (?=[a-z]{2})(?!and |or |to ))(?P<tail>\w*+)", cased=True
)
_KEEPS_HYPHEN = Pattern(
    r"(?:cum|ex|non|one|spin|buy|for|to|of|the|in|nil|all|cash|\w+ty)-\w+"
    r"|\w+-(?:for|off|back|of|the|to|\d+|(?-i:[A-Z]\w*))"
)
_SENTENCE_END = Pattern(r"[.!?](?P<gap>[\")]? )(?:(?=[^\sa-z])|(?<=[a-z\d)]{2}\. )(?=[a-z]{2}))", cased=True)
_ABBREVIATION = Pattern(
    r"(?:\b(?:nos?|nr|mr|mrs|ms|st|approx|incl|excl|ref|art|cf|vs|etc|tel|e\.g|i\.e|jan|feb|mar|apr|jun|jul|aug|sept?"
    r"|oct|nov|dec|[a-z])|^\d{1,2})\.$"
)
_LEGAL_FORM = Pattern(r"\b(?:[a-z]\.[a-z]|inc|ltd|co|corp|plc|cie)\.$")
_OPENER = Pattern(r"(?:The|This|These|Each|Every|All|For|It|As|On|In|If|Share|Holders|Members|An?) ", cased=True)


@dataclass(slots=True)
class Figure:
    """`at` is the place of the mark in the sentence's words.

    `value` is None where the figure cannot be read, and is to be divided by `per`. `again` is what a bracket right
    after it repeats: "five (5)". `taken` is set by whichever reader accounts for the figure, and `recalled` where a
    correction may be quoting it from the notice that it mends.
    """

    mark: str
    at: int
    written: str
    span: Span
    value: Decimal | None = None
    currency: str | None = None
    per: int = 1
    again: Decimal | None = None
    in_millions: bool = False
    taken: bool = False
    recalled: bool = False

    @property
    def money(self) -> Money | None:
        return Money(self.currency, self.value) if self.currency and self.value is not None else None

    def day(self, near: date | None = None) -> date | None:
        return read_date(self.written, near)


class Sentence:
    """`shape` is the text with marks in place of figures, and `words` is that in lower case."""

    def __init__(self, text: Text, decimal_comma: bool = False) -> None:
        self.text = text
        self.figures: dict[int, Figure] = {}
        self._marks: list[int] = []
        self._shortened = [0]  # by how much the shape is shorter than the text, after each mark
        parts, position = [], 0
        for match in _find_figures(text.string):
            at = match.start() - self._shortened[-1]
            figure = self.figures[at] = _figure(match, at, text.span(*match.span()), decimal_comma)
            self._marks.append(at)
            self._shortened.append(self._shortened[-1] + len(match[0]) - 1)
            parts += [text.string[position : match.start()], figure.mark]
            position = match.end()
        self.shape = "".join(parts) + text.string[position:]
        self.words = _lower(self.shape)

    def __repr__(self) -> str:
        return f"Sentence({self.words!r})"

    def span(self, start: int = 0, end: int | None = None) -> Span:
        """The stretch of the source that holds `words[start:end]`."""
        return self.text.span(self._in_text(start), None if end is None else self._in_text(end))

    def _in_text(self, at: int) -> int:
        return at + self._shortened[bisect_left(self._marks, at)]

    def marked(self, marks: str, start: int = 0, end: int = LONGEST_SENTENCE) -> list[Figure]:
        return [figure for at, figure in self.figures.items() if figure.mark in marks and start <= at < end]


def _find_figures(text: str) -> Iterator[re.Match[str]]:
    """Tries the long pattern only where a figure could start, which is several times as fast."""
    done = 0
    for candidate in _CANDIDATE.finditer(_lower(text)):
        if candidate.start() >= done and (match := _FIGURE.match(text, candidate.start())):
            done = match.end()
            yield match


def _lower(text: str) -> str:
    """Of the same length, which only one capital letter would spoil."""
    return text.replace("İ", "I").lower()


def _figure(match: re.Match[str], at: int, span: Span, decimal_comma: bool) -> Figure:
    figure = Figure(OTHER, at, match[0], span)
    if match["number"]:
        _read_quantity(figure, match, decimal_comma)
    elif match["part"]:
        figure.mark = COUNT
        figure.per = int(match["bottom"] or PARTS[(match["below"] or "half").lower()])
        count = read_number(match["top"] or match["above"] or "one") or Decimal(1)
        figure.value = count + int(match["whole"] or 0) * figure.per
    else:
        marks = {"isin": ISIN, "reference": REFERENCE, "day": DAY, "month": MONTH}
        figure.mark = marks.get(match.lastgroup or "", OTHER)
    return figure


def _read_quantity(figure: Figure, match: re.Match[str], decimal_comma: bool) -> None:
    unit = match["before"] or match["after"]
    figure.mark = AMOUNT if unit else PERCENT if match["percent"] else COUNT
    figure.value = read_number(match["number"], decimal_comma)
    if match["again"]:
        figure.again = read_number(match["again"], decimal_comma)
    if figure.value is not None and match["scale"]:
        figure.value, figure.in_millions = scaled(figure.value, match["scale"]), True
    if figure.value is not None and match["cents"]:
        figure.value += (read_number(match["cents"]) or Decimal(0)).scaleb(-2)
    if figure.value is not None and unit:
        amount = money(figure.value, unit)
        figure.value, figure.currency = amount.amount, amount.currency


def one_line(text: Text) -> Text:
    """A word that was broken at a line's end is whole again."""

    def mend(match: re.Match[str]) -> Text:
        hyphen = bool(_KEEPS_HYPHEN.fullmatch(f"{match['head']}-{match['tail']}")) or "=" in text.string
        return Text.join([text[match.start() : match.end("head") + hyphen], text.group(match, "tail")])

    broken = "-\n" in text.string or "- " in text.string
    whole = text.sub(_BROKEN_WORD, mend) if broken else text
    spaced = Text(whole.string.replace("\t", " ").replace("\n", " ").replace("\f", " "), whole.starts, whole.ends)
    return (spaced.sub(_SPACES, " ") if "  " in spaced.string else spaced).strip()


def split_sentences(paragraph: Text, decimal_comma: bool = False) -> Iterator[Sentence]:
    text = one_line(paragraph)
    if "'" in text.string:
        text = text.sub(_CONTRACTION, lambda match: _IN_FULL.get(match[0].lower(), match[0]))
    ends = [match.end() for match in _SENTENCE_END.finditer(text.string) if _ends_sentence(text.string, match)]
    for start, end in zip([0, *ends], [*ends, len(text)], strict=True):
        if end - start > LONGEST_SENTENCE:
            opening = text.string[start : start + 40]
            raise Refused(f'the sentence that starts "{opening}" has more than {LONGEST_SENTENCE:,} characters')
        if end > start:
            yield Sentence(text[start:end].strip(), decimal_comma)


def _ends_sentence(text: str, gap: re.Match[str]) -> bool:
    tail = text[max(0, gap.start() - 11) : gap.start("gap")]
    if _LEGAL_FORM.search(tail):
        return bool(_OPENER.match(text, gap.end())) and not tail.lower().endswith(("i.e.", "e.g."))
    return not _ABBREVIATION.search(tail)
