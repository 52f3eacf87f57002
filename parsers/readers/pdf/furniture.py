"""Running headers and footers."""

import re
from collections import Counter
from functools import partial
from itertools import chain, pairwise, takewhile

from parsers.readers.pdf.figures import is_data, is_date, is_number, is_short
from parsers.readers.pdf.grids import Grid
from parsers.readers.pdf.lines import Line, text_of
from parsers.readers.pdf.page import Page

# Shares of the page's height.
_HEAD, _FOOT, _EDGE = 0.14, 0.18, 0.1
# In points. A browser prints the date and the title this close to the top, in type this small.
_PRINTER_MARGIN, _PRINTER_TYPE = 30, 9.5
_PAGE_NUMBER = re.compile(
    r"(?:page |p\. ?|\| ?|[-–] )?#(?: ?(?:/|of) ?(?:\d+|#)| [-–])?|.*(?:\bpage|\|) #(?: ?(?:/|of) ?[\d#]+)?"
)
_SUBSTANCE = re.compile(
    r"^(?:[*†‡⁰¹²³⁴-⁹]|\(?\d\)? |note\b)|(?<![\d.])\d+[.,]\d+(?![\d.])|->|→"
    r"|\b(?:adjust|ratio\b|strike|lots?\b|exercise|series\b|expir|dividend)",
    re.IGNORECASE,
)


def find_furniture(pages: list[Page], lines: list[list[Line]], grids: list[list[Grid]]) -> set[Line]:
    """Lines at a page's edge, set off from its body, that recur, number the page or are a footer's small print."""
    margins = [_margins(*page) for page in zip(pages, lines, grids, strict=True)]
    body_size = _body_size(lines)
    places: dict[str, list[tuple[int, float]]] = {}
    for page, (head, foot) in zip(pages, margins, strict=True):
        for line in {line for block in head + foot for line in block}:
            for wording in _wordings(line):
                places.setdefault(wording, []).append((page.number, _offset(page, line)))

    def recurs(page: Page, line: Line) -> bool:
        offset = _offset(page, line)
        found = {number for wording in _wordings(line) for number, y in places[wording] if abs(y - offset) < 3}
        # What recurs on a few pages only is a title of the attachment, unless it is at the very edge.
        return len(found) > 1 and (len(found) >= len(pages) - 1 or _at_edge(page, line))

    def is_furniture(page: Page, block: list[Line]) -> bool:
        offsets = [_offset(page, line) for line in block]
        if all(_at_edge(page, line) for line in block) and any(map(_numbers_page, block)):
            return True
        if all(recurs(page, line) or _numbers_page(line) for line in block):
            return True
        if offsets[0] > 0:
            return offsets[-1] < _PRINTER_MARGIN and all(line.size < _PRINTER_TYPE for line in block)
        return all((_is_small_print(line, body_size) and _is_wordy(line)) or _numbers_page(line) for line in block)

    return {
        line
        for page, ends in zip(pages, margins, strict=True)
        for blocks in ends
        for block in takewhile(partial(is_furniture, page), blocks)
        for line in block
    }


def _body_size(pages: list[list[Line]]) -> int:
    """The largest type that a fifth of the text is in."""
    sizes: Counter[int] = Counter()
    for line in chain.from_iterable(pages):
        sizes[round(line.size)] += len(line.words[::4])
    return max((size for size, count in sizes.items() if count >= 0.2 * sizes.total()), default=0)


def _margins(page: Page, lines: list[Line], grids: list[Grid]) -> tuple[list[list[Line]], list[list[Line]]]:
    """The blocks of lines that could be a header, from the top down, and a footer, from the bottom up."""
    _, top, _, bottom = page.bounds
    blocks: list[list[Line]] = []
    for line in lines:
        if not blocks or line.top - blocks[-1][-1].bottom > 0.75 * min(line.size, blocks[-1][-1].size):
            blocks.append([])
        blocks[-1].append(line)
    tabular = _tabular(lines, grids, top + _HEAD * (bottom - top), bottom - _FOOT * (bottom - top))
    head: list[list[Line]] = []
    foot: list[list[Line]] = []
    for block in blocks:
        if block[-1].base > top + _HEAD * (bottom - top) or tabular.intersection(block):
            break
        head.append(block)
    for block in reversed(blocks):
        if block[0].base < bottom - _FOOT * (bottom - top) or tabular.intersection(block):
            break
        foot.append(block)
    return head, foot


def _tabular(lines: list[Line], grids: list[Grid], head_end: float, foot_start: float) -> set[Line]:
    """The lines in the margins that belong to a table. Its headings recur too, but are not furniture."""
    found = set()
    # A header may be a ruled box of its own.
    grids = [grid for grid in grids if not _is_box(grid, lines, head_end, foot_start)]
    for index, line in enumerate(lines):
        if head_end < line.base < foot_start:
            continue
        if any(grid.holds(line) for grid in grids) or is_data(line.cells[:-1]):
            found.add(line)
            continue
        figures = is_data(line.cells) or is_date(line.words) or is_number(line.words)
        heading = len(line.cells) > 1 and is_short(line) and _leads_to_data(lines[index : index + 5])
        if (figures or heading) and not _numbers_page(line):
            found.add(line)
    return found


def _is_box(grid: Grid, lines: list[Line], head_end: float, foot_start: float) -> bool:
    in_margin = grid.bottom < head_end or grid.top > foot_start
    return in_margin and not any(is_number(cell) for line in lines if grid.holds(line) for cell in line.cells)


def _leads_to_data(lines: list[Line]) -> bool:
    for above, line in pairwise(lines):
        if line.top - above.bottom > 1.6 * line.size:
            return False
        if is_data(line.cells):
            return True
    return False


def _wordings(line: Line) -> set[str]:
    """The text, and the same with the page's number hidden."""
    return {text_of(line.words).lower(), *_unnumbered(text_of(line.words), line.page)}


def _unnumbered(text: str, number: int) -> list[str]:
    matches = re.finditer(r"(?<![\w.,])\d{1,3}(?![\w.,])", text)
    return [f"{text[: m.start()]}#{text[m.end() :]}".lower() for m in matches if int(m[0]) == number]


def _numbers_page(line: Line) -> bool:
    if is_data(line.cells) and all(map(is_number, line.cells)):
        return False
    ends = (line.cells[0], line.cells[-1]) if len(line.cells) < 4 else ()
    return any(_PAGE_NUMBER.fullmatch(text) for cell in ends for text in _unnumbered(text_of(cell), line.page))


def _is_small_print(line: Line, body_size: float) -> bool:
    """A footnote is small too, but it is part of the notice, as is anything that states figures or an adjustment."""
    return line.size < 0.86 * body_size and not _SUBSTANCE.search(text_of(line.words))


def _is_wordy(line: Line) -> bool:
    text = text_of(line.words)
    return sum(map(str.isalpha, text)) > 0.3 * len(text)


def _offset(page: Page, line: Line) -> float:
    """From the nearer edge, so that portrait and landscape pages compare."""
    return min(line.base - page.bounds[1], line.base - page.bounds[3], key=abs)


def _at_edge(page: Page, line: Line) -> bool:
    return abs(_offset(page, line)) < _EDGE * max(page.bounds[3] - page.bounds[1], page.bounds[2] - page.bounds[0])
