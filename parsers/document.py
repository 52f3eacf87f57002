"""The one form that every reader produces and every exchange's parser reads."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from schemas.evidence import Box, Evidence

Carrier = Literal["text", "html", "pdf"]
UNMAPPED = "\ufffd"


class Word(NamedTuple):
    """The place on the page of `text[start:end]`."""

    start: int
    end: int
    box: Box


@dataclass(frozen=True)
class Document:
    """A notice as text, in reading order.

    A text file is given as decoded, with `\\n` line ends; its Markdown and LaTeX are the parser's to clean. From a PDF
    or HTML the text is plain: a blank line between paragraphs, a tab between the cells of a row (empty cells kept,
    a wrapped heading joined into its cell), a stacked fraction as `((numerator) / (denominator))` on its formula's
    line, and a form feed between pages. A glyph with no known meaning is UNMAPPED.

    `furniture` holds the spans of running headers and footers. They stay in the text, since the first may be the only
    place of the notice's number. `words` are in text order.
    """

    text: str
    carrier: Carrier = "text"
    words: tuple[Word, ...] = ()
    furniture: tuple[tuple[int, int], ...] = ()

    def cite(self, field: str, start: int, end: int) -> Evidence:
        page = bisect_right(self._page_breaks, start - 1) + 1
        return Evidence(field, self.text[start:end], start, end, page, self._boxes(start, end))

    def _boxes(self, start: int, end: int) -> tuple[Box, ...]:
        """One box for each run of words on a line."""
        boxes: list[Box] = []
        for index in range(bisect_right(self._word_ends, start), len(self.words)):
            word_start, _, box = self.words[index]
            if word_start >= end:
                break
            last = boxes[-1] if boxes else None
            if last and last.page == box.page and abs(last.bottom - box.bottom) < 3 and box.x0 >= last.x0:
                boxes[-1] = Box(last.page, last.x0, min(last.top, box.top), box.x1, max(last.bottom, box.bottom))
            else:
                boxes.append(box)
        return tuple(Box(box.page, *(round(side, 1) for side in box[1:])) for box in boxes)

    @cached_property
    def _word_ends(self) -> list[int]:
        return [word.end for word in self.words]

    @cached_property
    def _page_breaks(self) -> list[int]:
        breaks = []
        position = -1
        while (position := self.text.find("\f", position + 1)) >= 0:
            breaks.append(position)
        return breaks
