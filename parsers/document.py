"""The one form that every reader produces and every exchange's parser reads."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from schemas.evidence import Box, Evidence

Carrier = Literal["text", "html", "pdf"]
UNMAPPED = "\ufffd"
# A word's start and end in the text, then the fields of its Box. Plain, since one is made for every word.
Placement = tuple[int, int, int, float, float, float, float]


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
    place of the notice's number. `placements` are in text order.
    """

    text: str
    carrier: Carrier = "text"
    placements: tuple[Placement, ...] = ()
    furniture: tuple[tuple[int, int], ...] = ()

    @property
    def words(self) -> list[Word]:
        return [Word(placement[0], placement[1], Box(*placement[2:])) for placement in self.placements]

    def cite(self, field: str, start: int, end: int) -> Evidence:
        page = bisect_right(self._page_breaks, start - 1) + 1
        return Evidence(field, self.text[start:end], start, end, page, self._boxes(start, end))

    def _boxes(self, start: int, end: int) -> tuple[Box, ...]:
        """One box for each run of words on a line."""
        lines: list[tuple[int, float, float, float, float]] = []
        for index in range(bisect_right(self._word_ends, start), len(self.placements)):
            word_start, _, page, x0, top, x1, bottom = self.placements[index]
            if word_start >= end:
                break
            if lines:
                last_page, left, upper, _, lower = lines[-1]
                if page == last_page and abs(lower - bottom) < 3 and x0 >= left:
                    lines[-1] = (page, left, top if top < upper else upper, x1, bottom if bottom > lower else lower)
                    continue
            lines.append((page, x0, top, x1, bottom))
        return tuple(
            Box(page, round(x0, 1), round(top, 1), round(x1, 1), round(bottom, 1))
            for page, x0, top, x1, bottom in lines
        )

    @cached_property
    def _word_ends(self) -> list[int]:
        return [placement[1] for placement in self.placements]

    @cached_property
    def _page_breaks(self) -> list[int]:
        breaks = []
        position = -1
        while (position := self.text.find("\f", position + 1)) >= 0:
            breaks.append(position)
        return breaks
