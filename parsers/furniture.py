"""Removes running headers and footers, so that a sentence or a table reads on across a page break."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence

from parsers.patterns import Pattern
from parsers.text import Span, Text

PAGE_BREAK = "\f"

PAGE_NUMBER = Pattern(
    r"\bpage:? (?P<page>\d{1,3})(?: ?(?:of|/) ?(?P<pages>\d{1,3}))?(?![\w.,])|\bp\. ?\d{1,3}$"
    r"|(?:\t|  )(?:- ?\d\d? ?-|\d ?(?:/|of) ?\d)$"
    r"|^(?:- ?\d{1,3} ?-|\d{1,2} ?(?:/|of) ?\d{1,2}(?<!\d\d/\d\d)|\[\d{1,2}\])$"
)
_DIGITS = Pattern(r"^\s*+\d\d?(?!\S)|(?<!\S)\d\d?\s*+$")
_DIGIT = Pattern(r"[0-9]", cased=True)
# Every PAGE_NUMBER has one of these, which are far quicker to find.
_PAGE_SIGN = Pattern(r"[Pp](?:[Aa][Gg]|\.)|[Oo][Ff]|[-/\[]", cased=True)
_WORD = Pattern(r"[^\W\d]{2,}")
_CONTENT = Pattern(
    r"\b(?:will|shall|strike|exercise|lot|expiry|maturity|price|ratio)\b"
    r"|^(?:\S+ ){0,3}(?:options?|futures(?! europe))\b"
    r"|\d[.,]\d.*\d[.,]\d|\b(?:call|put)\b"
)
_SENTENCE = Pattern(r"\b(?:will|shall|see|on page|at page)\b")
_REACH = 3  # lines from a page break within which a repeated line is a header or footer


def without_furniture(
    lines: Sequence[Text], marked: Sequence[Span], is_furniture: Callable[[int], bool], keep: Callable[[int], bool]
) -> tuple[list[Text], list[Text]]:
    """The lines that are left, with one PAGE_BREAK line for each run of furniture, and the lines taken out.

    `marked` holds the spans that the reader found. The two tests are the exchange's own, by line number.
    """
    filled = [number for number, line in enumerate(lines) if line.string.strip(" \t")]
    spans = sorted(marked)
    furniture = {
        number
        for number in filled
        if _is_page_mark(lines[number].string) or is_furniture(number) or (spans and _within(lines[number], spans))
    }
    furniture |= _repeated(lines, filled, furniture)
    furniture = {number for number in furniture if not keep(number)}
    kept: list[Text] = []
    for number, line in enumerate(lines):
        if number in furniture:
            while kept and not kept[-1].string.strip():
                kept.pop()
            kept.append(Text.join([PAGE_BREAK]))
        elif line.string.strip() or not (kept and kept[-1].string == PAGE_BREAK):
            kept.append(line)
    return kept, [lines[number] for number in sorted(furniture)]


def _is_page_mark(line: str) -> bool:
    return line == PAGE_BREAK or (
        len(line) < 200
        and _PAGE_SIGN.search(line) is not None
        and _DIGIT.search(line) is not None
        and bool(PAGE_NUMBER.search(line.strip()))
        and not _SENTENCE.search(line)
    )


def _within(line: Text, spans: list[Span]) -> bool:
    start, end = line.strip().span()
    index = bisect_right(spans, (start, 2**31)) - 1
    last = bisect_right(spans, (end - 1, 2**31)) - 1
    return index >= 0 and start < spans[index][1] and end <= spans[last][1]


def _repeated(lines: Sequence[Text], filled: list[int], furniture: set[int]) -> set[int]:
    """Lines that come back beside page breaks, and bare page numbers beside a form feed."""
    edges = [index for index, number in enumerate(filled) if number in furniture]
    if not edges:
        return set()
    near = {index + step for index in [*edges, len(filled)] for step in range(-_REACH, _REACH + 1)}
    forms = {
        filled[index]: " ".join(_DIGITS.remove(lines[filled[index]].string).split())
        for index in near
        if 0 <= index < len(filled)
    }
    counts = Counter(forms.values())
    repeated = {
        number
        for number, form in forms.items()
        if counts[form] > 1 and len(_WORD.compiled.findall(form)) > 2 and not _CONTENT.search(form)
    }
    feeds = [index for index in edges if lines[filled[index]].string == PAGE_BREAK]
    beside = {filled[index - 1] for index in [*feeds, len(filled)] if feeds and index}
    return repeated | {
        number for number in beside if not forms.get(number, "?") and len(lines[number].string.strip()) < 3
    }
