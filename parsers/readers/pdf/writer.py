"""Rows into a Document: the text, and the place of each word in it."""

from itertools import chain, groupby, pairwise
from statistics import median

from parsers.document import Document
from parsers.readers.pdf.hyphens import Hyphens
from parsers.readers.pdf.lines import LIST_MARK, Cell
from parsers.readers.pdf.page import Page, Run
from parsers.readers.pdf.rows import Row


def write_document(pages: list[Page], rows: list[Row]) -> Document:
    """`rows` are in page order."""
    writer = _Writer(Hyphens(rows))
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
    by_page = groupby(writer.words, lambda word: word[2].page)
    placements = tuple(chain.from_iterable(pages[number - 1].place(words) for number, words in by_page))
    return Document("".join(writer.pieces) + "\n", "pdf", placements, tuple(writer.furniture))


def _leading(rows: list[Row]) -> float:
    """The usual space between the lines of a paragraph, in ems."""
    gaps = [
        (row.line.top - previous.line.bottom) / row.line.size
        for previous, row in pairwise(rows)
        if not row.table and row.line.words[0].text[0].islower() and previous.line.page == row.line.page
    ]
    return min(max(median(gaps), 0.2), 1.3) if gaps else 0.3


def _starts_paragraph(previous: Row, row: Row, leading: float) -> bool:
    if row.table or previous.table or row.furniture != previous.furniture:
        return row.table is not previous.table or row.furniture != previous.furniture
    first, line = row.cells[0], row.line
    gap = (line.top - previous.line.bottom) / line.size
    mid_sentence = first[0].text[0].islower() and previous.cells[-1][-1].text[-1] not in ".:;" and len(first) > 1
    if gap > leading + (0.6 if mid_sentence else 0.22) or (len(row.cells) > 1 and first[-1].text.endswith(":")):
        return True
    if first[0].text == "•":
        return True
    # A wrapped line may begin with a dash or a number too, but then no tab stop follows it.
    return len(first) > 1 and first[1].x0 - first[0].x1 > 0.6 * line.size and bool(LIST_MARK.fullmatch(first[0].text))


class _Writer:
    def __init__(self, hyphens: Hyphens) -> None:
        self.pieces: list[str] = []
        self.words: list[tuple[int, int, Run]] = []  # each with its start and end in the text
        self.furniture: list[tuple[int, int]] = []
        self._hyphens = hyphens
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
            start, end, word = self.words[-1]
            self.words[-1] = (start, end - 1, word)
        return joint is not None

    def _add_words(self, words: list[Run]) -> None:
        previous = None
        for word in words:
            if previous and not (word.base > previous.base + 4 and self.rejoin([previous], [word])):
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
                self.words.append((start, self._length, word))
