"""Glyphs that a PDF or an encoding gave no meaning to."""

from collections.abc import Iterable

from parsers.document import UNMAPPED
from parsers.draft import Draft
from parsers.patterns import Pattern
from parsers.text import Text

_BESIDE_A_FIGURE = Pattern(rf"\d[.,]? ?{UNMAPPED}|{UNMAPPED} ?(?:[€£$]|[a-z]{{3}} )?[.,]?\d")
_MOST_REPORTS = 20


def report_unmapped(draft: Draft, passages: Iterable[Text]) -> None:
    """One in or beside a figure, or in a formula, could be a digit, a currency or a minus sign."""
    doubtful = [
        text
        for text in passages
        if UNMAPPED in text.string
        and ("=" in text.string or "\t" in text.string or _BESIDE_A_FIGURE.search(text.string))
    ]
    for text in doubtful[:_MOST_REPORTS]:
        beside = _BESIDE_A_FIGURE.search(text.string)
        at = beside.start() if beside else text.string.index(UNMAPPED)
        span = text.span(max(0, at - 30), at + 30)
        message = f"A character that could not be read stands in or beside a figure or formula: {draft.quote(span)}."
        draft.flag("unmapped_glyph", message, span)
