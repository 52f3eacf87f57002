"""Tables without vertical rules, whose columns are known from how their figures line up."""

from itertools import groupby

from parsers.readers.pdf.figures import is_data, is_date, is_number, is_short, parted_figures
from parsers.readers.pdf.headings import (
    MOST_HEADING_LINES,
    Span,
    column_of,
    heading_rows,
    overlapping,
    span_of,
    stacked,
    top_of_headings,
)
from parsers.readers.pdf.lines import ARROWS, Cell, Line, text_of
from parsers.readers.pdf.rows import Row


def find_tables(lines: list[Line]) -> list[Row]:
    """A row for each line, except that headings are joined. The lines may run over pages."""
    lines = _with_wrapped_cells([parted_figures(line) for line in lines])
    data = [is_data(line.cells) and not any(word.text in ARROWS for word in line.words) for line in lines]
    rows: list[Row] = []
    done = index = 0
    while index < len(lines):
        if not data[index]:
            index += 1
            continue
        before = lines[max(done, index - MOST_HEADING_LINES) : index]
        end, columns, repeats = _body(lines, data, index, {_print_of(line) for line in before})
        top = top_of_headings(lines, done, index, columns)
        rows += [Row(line.cells, line) for line in lines[done:top]]
        rows += _table(lines[top:index], lines[index:end], repeats, columns)
        done = index = end
    return rows + [Row(line.cells, line) for line in lines[done:]]


def _with_wrapped_cells(lines: list[Line]) -> list[Line]:
    """Where a row of figures and a line or two of words huddle apart from the rest, they are one row."""
    huddles: list[list[Line]] = []
    for line in lines:
        if not huddles or line.page != huddles[-1][-1].page or line.top - huddles[-1][-1].bottom > 0.4 * line.size:
            huddles.append([])
        huddles[-1].append(line)
    return [line for huddle in huddles for line in _as_one_row(huddle) or huddle]


def _as_one_row(huddle: list[Line]) -> list[Line] | None:
    figures = [line for line in huddle if is_data(line.cells)] if 1 < len(huddle) < 4 else []
    if len(figures) != 1:
        return None
    row = figures[0]
    taken = [span_of(cell) for cell in row.cells if is_number(cell) or is_date(cell)]
    rest = [cell for line in huddle if line is not row for cell in line.cells]
    if not all(map(is_short, huddle)) or any(
        is_number(c) or is_date(c) or overlapping(taken, span_of(c)) for c in rest
    ):
        return None
    cells = [words for _, words in stacked([line.cells for line in huddle])]
    words = [word for cell in cells for word in cell]
    return [Line(words, cells, row.base, row.size, huddle[0].top, huddle[-1].bottom)]


def _print_of(line: Line) -> tuple[int, str]:
    return round(line.x0), text_of(line.words)


def _body(
    lines: list[Line], data: list[bool], start: int, headings: set[tuple[int, str]]
) -> tuple[int, list[Span], set[Line]]:
    """Where the rows that share columns end, those columns, and the headings that later pages repeat among them."""
    columns = [span_of(cell) for cell in lines[start].cells]
    end = start + 1
    repeats: set[Line] = set()
    titles = 0
    for index in range(start + 1, len(lines)):
        line, previous = lines[index], lines[index - 1]
        turned = line.page != previous.page
        if not turned and line.top - previous.bottom > 3 * line.size:
            break
        if data[index] or _is_sparse_row(line, columns):
            widened = _widened(columns, line.cells)
            resumed = (turned or index > end) and len(line.cells) >= len(columns)
            if widened is None or (resumed and len(widened) > len(line.cells)):
                break
            columns, end, titles = widened, index + 1, 0
        elif (turned or previous in repeats) and _print_of(line) in headings:
            repeats.add(line)
        elif (titles := titles + 1) > 2 or len(line.cells) > 1 or not is_short(line):
            break
    return end, columns, repeats


def _is_sparse_row(line: Line, columns: list[Span]) -> bool:
    return (
        any(map(is_number, line.cells)) and is_short(line) and all(overlapping(columns, span_of(c)) for c in line.cells)
    )


def _widened(columns: list[Span], cells: list[Cell]) -> list[Span] | None:
    """The columns with one more row in them, or None if it does not fit."""
    widened = list(columns)
    taken = set()
    for cell in cells:
        x0, x1 = span = span_of(cell)
        hits = overlapping(columns, span)
        if not hits:
            widened.append(span)
        elif len(hits) > 1 or hits[0] in taken:
            return None
        else:
            taken.add(hits[0])
            widened[hits[0]] = (min(x0, columns[hits[0]][0]), max(x1, columns[hits[0]][1]))
    return sorted(widened)


def _table(headings: list[Line], body: list[Line], repeats: set[Line], columns: list[Span]) -> list[Row]:
    figures = _without_strays(columns, [line for line in body if line not in repeats])
    rows, columns = heading_rows(headings, figures)
    own = {_print_of(line) for line in headings}
    for repeated, group in groupby(body, lambda line: line in repeats and _print_of(line) in own):
        lines = list(group)
        rows += heading_rows(lines, figures)[0] if repeated else [_row(line, columns) for line in lines]
    table = object()
    for row in rows:
        row.table = table
    return rows


def _row(line: Line, columns: list[Span]) -> Row:
    cells: list[Cell] = [[] for _ in columns]
    title = len(line.cells) == 1 and not is_number(line.cells[0])
    for cell in line.cells:
        cells[0 if title else column_of(columns, span_of(cell))] += cell
    return Row(cells, line)


def _without_strays(columns: list[Span], body: list[Line]) -> list[Span]:
    """A dash or a short figure that is aligned unlike the rest of its column is no column of its own."""
    if any(len(line.cells) == len(columns) for line in body):
        return columns
    filled = [{column_of(columns, span_of(cell)) for cell in line.cells} for line in body if len(line.cells) > 1]
    kept = columns[:1]
    for index in range(1, len(columns)):
        close = columns[index][0] - columns[index - 1][1] < 0.7 * body[0].size
        if close and not any({index - 1, index} <= row for row in filled):
            kept[-1] = (kept[-1][0], columns[index][1])
        else:
            kept.append(columns[index])
    return kept
