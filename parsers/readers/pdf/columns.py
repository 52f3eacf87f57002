"""Tables without vertical rules, whose columns are known from how their figures line up."""

from parsers.readers.pdf.figures import is_data, is_number, is_short
from parsers.readers.pdf.headings import Span, column_of, heading_rows, overlapping, span_of, top_of_headings
from parsers.readers.pdf.lines import ARROWS, Cell, Line
from parsers.readers.pdf.rows import Row


def find_tables(lines: list[Line]) -> list[Row]:
    """A row for each line, except that headings are joined. The lines may run over pages."""
    data = [is_data(line.cells) and not any(word.text in ARROWS for word in line.words) for line in lines]
    rows: list[Row] = []
    done = index = 0
    while index < len(lines):
        if not data[index]:
            index += 1
            continue
        end, columns = _body(lines, data, index)
        top = top_of_headings(lines, done, index, columns)
        rows += [Row(line.cells, line) for line in lines[done:top]]
        rows += _table(lines[top:index], lines[index:end], columns)
        done = index = end
    return rows + [Row(line.cells, line) for line in lines[done:]]


def _body(lines: list[Line], data: list[bool], start: int) -> tuple[int, list[Span]]:
    """Where the rows that share columns end, and those columns."""
    columns = [span_of(cell) for cell in lines[start].cells]
    end = start + 1
    for index in range(start + 1, len(lines)):
        line, previous = lines[index], lines[index - 1]
        resumed = index > end or line.page != previous.page
        if line.page == previous.page and line.top - previous.bottom > 3 * line.size:
            break
        if data[index] or _is_sparse_row(line, columns):
            widened = _widened(columns, line.cells)
            if widened is None or (resumed and len(line.cells) >= len(columns) and len(widened) > len(line.cells)):
                break
            columns, end = widened, index + 1
        elif index - end > 1 or len(line.cells) > 1 or not is_short(line):
            break
    return end, columns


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


def _table(headings: list[Line], body: list[Line], columns: list[Span]) -> list[Row]:
    table = object()
    columns = _without_strays(columns, body)
    rows, columns = heading_rows(headings, columns)
    for line in body:
        cells: list[Cell] = [[] for _ in columns]
        title = len(line.cells) == 1 and not is_number(line.cells[0])
        for cell in line.cells:
            cells[0 if title else column_of(columns, span_of(cell))] += cell
        rows.append(Row(cells, line))
    for row in rows:
        row.table = table
    return rows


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
