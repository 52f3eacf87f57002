"""The order of work from pages of ink to a Document."""

from itertools import groupby

from parsers.document import Document
from parsers.readers.pdf.columns import find_tables
from parsers.readers.pdf.fractions import possible_bars, stack_fractions
from parsers.readers.pdf.furniture import find_furniture
from parsers.readers.pdf.grids import Grid, find_grids, grid_rows, titles_row
from parsers.readers.pdf.labels import mend_labels
from parsers.readers.pdf.lines import Line, find_lines, make_line
from parsers.readers.pdf.marks import add_drawn_signs, level_brackets
from parsers.readers.pdf.page import Page, Run
from parsers.readers.pdf.rows import Row
from parsers.readers.pdf.writer import write_document

_LONGEST_WATERMARK = 200


def lay_out(pages: list[Page]) -> Document:
    lines = [_lines(page) for page in pages]
    grids = [find_grids(page) for page in pages]
    furniture = find_furniture(pages, lines, grids)
    body = _body([[line for line in page if line not in furniture] for page in lines], grids)
    heads, feet = [], []
    for page, page_lines in zip(pages, lines, strict=True):
        middle = (page.bounds[1] + page.bounds[3]) / 2
        margins = [Row(line.cells, line, furniture=True) for line in page_lines if line in furniture]
        heads += [row for row in margins if row.line.base < middle]
        feet += _askew(page.askew) + [row for row in margins if row.line.base >= middle]
    return write_document(pages, sorted(heads + body + feet, key=lambda row: row.line.page))


def _lines(page: Page) -> list[Line]:
    bars = possible_bars(page)
    level_brackets(page, bars)
    add_drawn_signs(page, bars)
    stack_fractions(page, bars)
    return find_lines(page.runs, page.verticals)


def _body(pages: list[list[Line]], grids: list[list[Grid]]) -> list[Row]:
    """Lines outside ruled tables are laid out across pages, so that a table keeps its columns over a break."""
    rows: list[Row] = []
    free: list[Line] = []
    for lines, page_grids in zip(pages, grids, strict=True):
        for grid, group in groupby(lines, lambda line: next((g for g in page_grids if g.holds(line)), None)):  # noqa: B023
            members = list(group)
            if grid and not free and rows and members[0] is lines[0] and isinstance(rows[-1].table, Grid):
                grid.continue_from(rows[-1].table)
            ruled = grid_rows(grid, members) if grid else None
            if grid is None or ruled is None:
                free += members
                continue
            if free and (titles := titles_row(grid, free[-1])):
                ruled.insert(0, titles)
                free.pop()
            rows += mend_labels(find_tables(free)) + ruled
            free = []
    return rows + mend_labels(find_tables(free))


def _askew(runs: list[Run]) -> list[Row]:
    """Text that runs across the page's direction, in drawing order and apart from the rest."""
    words: list[Run] = []
    for run in runs:
        if words and not run.spaced:
            words[-1].text += run.text
        elif run.text:
            words.append(run)
    if not words:
        return []
    return [Row([words], make_line(words), furniture=sum(len(word.text) for word in words) <= _LONGEST_WATERMARK)]
