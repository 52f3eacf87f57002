"""Rows into a Document: the text, and the place of each word in it."""

from itertools import pairwise
from statistics import median

from parsers.document import Document, Word
from parsers.readers.pdf.hyphens import Hyphens
from parsers.readers.pdf.lines import LIST_MARK, Cell
from parsers.readers.pdf.page import Page, Run
from parsers.readers.pdf.rows import Row


def write_document(pages: list[Page], rows: list[Row]) -> Document:
    """`rows` are in page order."""
    writer = _Writer(pages, Hyphens(rows))
    leading = _leading(rows)
    previous = None
    for row in rows:
        if previous is None or previous.line.page != row.line.page:
            writer.turn_to(row.line.page)
        elif _starts_paragraph(previous, row, leading):
            writer.add("\n\n")
        elif row.table or not writer.rejoin(previous.cells[-1], row.cells[0]):
            writer.add("\n")
        writer.add_row(row)
        previous = row
    writer.turn_to(len(pages))
    return Document("".join(writer.pieces) + "\n", "pdf", tuple(writer.words), tuple(writer.furniture))


def _leading(rows: list[Row]) -> float:
    """The usual space between the lines of a paragraph, in ems."""
    gaps = [
        (row.line.top - previous.line.bottom) / row.line.size
        for previous, row in pairwise(rows)
        if not row.table and row.line.words[0].text[0].islower() and previous.line.page == row.line.page
    ]
    return min(median(gaps), 1.3) if gaps else 0.3


def _starts_paragraph(previous: Row, row: Row, leading: float) -> bool:
    if row.table or previous.table or row.furniture != previous.furniture:
        return row.table is not previous.table or row.furniture != previous.furniture
    first, line = row.cells[0], row.line
    gap = (line.top - previous.line.bottom) / line.size
    if gap > leading + 0.22 or (len(row.cells) > 1 and first[-1].text.endswith(":")):
        return True
    if first[0].text == "•":
        return True
    # A wrapped line may begin with a dash or a number too, but then no tab stop follows it.
    return len(first) > 1 and first[1].x0 - first[0].x1 > 0.6 * line.size and bool(LIST_MARK.fullmatch(first[0].text))


class _Writer:
    def __init__(self, pages: list[Page], hyphens: Hyphens) -> None:
        self.pieces: list[str] = []
        self.words: list[Word] = []
        self.furniture: list[tuple[int, int]] = []
        self._pages, self._hyphens = pages, hyphens
        self._length, self._page = 0, 1

    def add(self, text: str) -> None:
        self.pieces.append(text)
        self._length += len(text)

    def turn_to(self, page: int) -> None:
        if page > self._page:
            self.add("\n" + "\f" * (page - self._page))
            self._page = page

    def add_row(self, row: Row) -> None:
        start = self._length
        for index, cell in enumerate(row.cells):
            if index:
                self.add("\t")
            self._add_words(cell)
        if row.furniture:
            self.furniture.append((start, self._length))

    def rejoin(self, before: Cell, after: Cell) -> bool:
        """If the last word written goes on in `after`, leave the text ready for its second half."""
        if not before[-1].text.endswith("-"):
            return False
        joint = self._hyphens.joint(before[-1], after[0], any("=" in word.text for word in before))
        if joint == "":
            self.pieces[-1] = self.pieces[-1][:-1]
            self._length -= 1
            self.words[-1] = self.words[-1]._replace(end=self._length)
        return joint is not None

    def _add_words(self, words: list[Run]) -> None:
        box = self._pages[self._page - 1].box
        previous = None
        for word in words:
            if previous and not (word.x0 < previous.x0 and self.rejoin([previous], [word])):
                self.pieces.append(" ")
                self._length += 1
            previous = word
            if word.stack:
                self.add("((")
                self._add_words(word.stack.numerator)
                self.add(") / (")
                self._add_words(word.stack.denominator)
                self.add("))")
            else:
                start = self._length
                self._length += len(word.text)
                self.pieces.append(word.text)
                self.words.append(Word(start, self._length, box(word)))
