"""The headings of a table without vertical rules: which lines they are, and which column each belongs to."""

from dataclasses import replace
from itertools import pairwise

from parsers.readers.pdf.figures import has_date, is_code, is_date, is_number, is_short
from parsers.readers.pdf.lines import Cell, Line, text_of
from parsers.readers.pdf.rows import Row

Span = tuple[float, float]
MOST_HEADING_LINES = 7
_UNITS = {"EUR", "GBP", "GBX", "USD", "NOK", "CHF", "SEK", "DKK"}


def span_of(cell: Cell) -> Span:
    first, last = cell[0], cell[-1]
    if first.base == last.base:
        return first.x0, last.x1
    return min(word.x0 for word in cell), max(word.x1 for word in cell)


def overlapping(columns: list[Span], span: Span) -> list[int]:
    x0, x1 = span
    return [index for index, (left, right) in enumerate(columns) if left < x1 and x0 < right]


def column_of(columns: list[Span], span: Span) -> int:
    """The column that overlaps the span most, or else the nearest."""
    x0, x1 = span
    overlaps = [(x1 if x1 < right else right) - (x0 if x0 > left else left) for left, right in columns]
    return overlaps.index(max(overlaps))


def top_of_headings(lines: list[Line], floor: int, body: int, columns: list[Span]) -> int:
    """The index of the first heading line over the rows that start at `body`, and not before `floor`."""
    top = body
    for index in range(body - 1, max(floor, body - MOST_HEADING_LINES) - 1, -1):
        line, below = lines[index], lines[index + 1]
        gap = (below.top - line.bottom) / line.size if line.page == below.page else 0
        cells = _cells(line, columns)
        dated = all(len(cell) <= 8 and has_date(cell) for cell in cells)
        earlier_page = line.page != below.page and index + 1 < body
        if gap > 2.2 or earlier_page or not (dated or is_short(replace(line, cells=cells))):
            break
        if len(cells) > 1:
            # Above the headings proper, only a tier of dates may stand off or hold digits.
            digits = any(map(str.isdigit, text_of(line.words)))
            if top < body and not dated and (gap > 1.2 or (digits and gap > 0.4)):
                break
            top = index
        elif top < body:
            if not _wraps_into(line, lines[index + 1 : body], columns, gap):
                break
            top = index
    return top


def _wraps_into(line: Line, below: list[Line], columns: list[Span], gap: float) -> bool:
    """Whether a lone phrase over the headings is the start of one of them, and not the table's title."""
    if gap > 0.55 or has_date(line.words) or abs(line.size - below[0].size) > 0.3:
        return False
    span = span_of(line.words)
    under = [cell for lower in below for cell in _cells(lower, columns) if overlapping([span], span_of(cell))]
    if column_of(columns, span) > 0 and line.x0 > columns[0][1]:
        return bool(under)
    return len(overlapping(columns, span)) < 2 and bool(under) and (gap < 0 or under[0][0].text[0].islower())


def _cells(line: Line, columns: list[Span]) -> list[Cell]:
    """The line's cells, parted again where headings stand almost as close as the words within one."""
    cells: list[Cell] = []
    for cell in line.cells:
        wide = len(overlapping(columns, span_of(cell))) > 1
        if wide and len(cell) < 40 and not is_date(cell) and (aligned := _aligned(cell, columns)):
            cells += aligned
            continue
        cells.append(cell[:1])
        drawn_spaces = any(word.spaced for word in cell[1:])
        for left, right in pairwise(cell):
            gap = (right.x0 - left.x1) / line.size
            parted = gap > 0.45 or (drawn_spaces and not right.spaced and not right.text[0].islower())
            if wide and parted and column_of(columns, span_of(cells[-1])) != column_of(columns, span_of([right])):
                cells.append([])
            cells[-1].append(right)
    return cells


def _aligned(words: Cell, columns: list[Span]) -> list[Cell] | None:
    """The words in groups, each flush with a column of its own or centred on it, if they can be so divided."""
    if not words:
        return []
    for length in range(1, min(len(words), 6) + 1):
        x0, x1 = span = span_of(words[:length])
        hits = overlapping(columns, span)
        if len(hits) == 1:
            left, right = columns[hits[0]]
            aligned = min(abs(x0 - left), abs(x1 - right), abs(x0 + x1 - left - right) / 2) < 0.8
            if aligned and (rest := _aligned(words[length:], columns[hits[0] + 1 :])) is not None:
                return [words[:length], *rest]
    return None


def heading_rows(lines: list[Line], columns: list[Span]) -> tuple[list[Row], list[Span]]:
    """The rows of the headings, and the columns, which gain any that have a heading and no figures."""
    parted = [_cells(line, columns) for line in lines]
    # The lines of one wrapped heading are close together.
    apart = [False] + [lower.top - upper.bottom > 0.72 * lower.size for upper, lower in pairwise(lines)]
    # Between the headings and the first row may stand a title of the rows that follow.
    end = len(parted)
    while end and _is_title(parted[end - 1], apart[end - 1], lines[0]):
        end -= 1
    start = max(end - 1, 0)
    while start and not apart[start] and not _is_tier(parted[start - 1], stacked(parted[start:end]), columns):
        start -= 1
    stacks = stacked(parted[start:end])
    columns = _with_headings(columns, [span for span, _ in stacks])
    names: list[Cell] = [[] for _ in columns]
    for span, words in stacks:
        names[column_of(columns, span)] += words
    above, below = (
        [Row(_tier(parted[index], columns, names), lines[index]) for index in tiers]
        for tiers in (range(start), range(end, len(lines)))
    )
    return [*above, *([Row(names, lines[start])] if stacks else []), *below], columns


def _is_title(cells: list[Cell], apart: bool, first: Line) -> bool:
    # Under headings in capitals, a short word such as PRICE only looks like a code.
    code = is_code(cells[0]) and not text_of(first.words).isupper() and text_of(cells[0]) not in _UNITS
    return all(map(has_date, cells)) or (len(cells) == 1 and (apart or code))


def stacked(lines: list[list[Cell]]) -> list[tuple[Span, Cell]]:
    """Cells that stand over one another, joined."""
    stacks: list[tuple[Span, Cell]] = []
    for cells in lines:
        for cell in cells:
            x0, x1 = span_of(cell)
            if hits := overlapping([span for span, _ in stacks], (x0, x1)):
                (left, right), words = stacks[hits[0]]
                stacks[hits[0]] = ((min(left, x0), max(right, x1)), words + cell)
            else:
                stacks.append(((x0, x1), cell))
    return sorted(stacks, key=lambda stack: stack[0])


def _is_tier(cells: list[Cell], below: list[tuple[Span, Cell]], columns: list[Span]) -> bool:
    """Whether a line's headings each cover several columns, and are not the first lines of wrapped ones."""
    if any(has_date(cell) or is_number(cell) for cell in cells):
        return True
    spans = [span for span, _ in below]
    if any(len(overlapping(spans, span_of(cell))) > 1 for cell in cells):
        return True
    if len(below) < len(columns) or (len(cells) > 1 and len({text_of(cell) for cell in cells}) == 1):
        return False
    if any(not overlapping(spans, span_of(c)) and not overlapping(columns, span_of(c)) for c in cells):
        return True
    # Different words over equal sets of headings name those sets: "Calls" and "Puts".
    distinct = len({text_of(cell) for cell in cells}) == len(cells) > 1
    return distinct and _blocks(cells, spans, [words for _, words in below], 2) is not None


def _with_headings(columns: list[Span], headings: list[Span]) -> list[Span]:
    if len(headings) == len(columns) and all(
        overlapping(columns, heading) in ([], [index]) for index, heading in enumerate(headings)
    ):
        return [_union(column, heading) for column, heading in zip(columns, headings, strict=True)]
    result = list(columns)
    bare = {index for index, column in enumerate(columns) if not overlapping(headings, column)}
    for heading in headings:
        hits = overlapping(columns, heading)
        if not hits:
            # A heading set to the left may miss figures set to the right altogether.
            after = sum(left < heading[0] for left, _ in columns)
            hits = [index for index in (after, after - 1) if index in bare][:1]
            bare.difference_update(hits)
        if not hits:
            result.append(heading)
        elif len(hits) == 1:
            result[hits[0]] = _union(result[hits[0]], heading)
    return sorted(result)


def _union(first: Span, second: Span) -> Span:
    return min(first[0], second[0]), max(first[1], second[1])


def _tier(cells: list[Cell], columns: list[Span], names: list[Cell]) -> list[Cell]:
    """Each spanning heading in the first of its columns."""
    starts = _blocks(cells, columns, names, 1) or _flush_right_starts(cells, columns) or _centred_starts(cells, columns)
    row: list[Cell] = [[] for _ in columns]
    for start, cell in zip(starts, cells, strict=True):
        row[start] += cell
    return row


def _blocks(cells: list[Cell], columns: list[Span], names: list[Cell], narrowest: int) -> list[int] | None:
    """The first columns of equal blocks under the cells, which may follow a few columns common to all."""
    texts = [text_of(name).lower() for name in names]
    for common in range(min(4, len(columns))):
        width, rest = divmod(len(columns) - common, len(cells))
        if rest or width < narrowest:
            continue
        starts = list(range(common, len(columns), width))
        alike = all(texts[start : start + width] == texts[common : common + width] for start in starts)
        placed = all(s <= column_of(columns, span_of(c)) < s + width for s, c in zip(starts, cells, strict=True))
        if alike and placed and (len(cells) > 1 or has_date(cells[0]) or is_code(cells[0])):
            return starts
    return None


def _flush_right_starts(cells: list[Cell], columns: list[Span]) -> list[int] | None:
    """Cells set flush right each reach back to the one before. The first is as wide as the second."""
    ends = [column_of(columns, (cell[-1].x1 - 1, cell[-1].x1)) for cell in cells]
    flush = all(abs(columns[end][1] - cell[-1].x1) < 0.5 for end, cell in zip(ends, cells, strict=True))
    if not flush or len(set(ends)) < max(len(cells), 2):
        return None
    return [max(2 * ends[0] - ends[1] + 1, 0), *(end + 1 for end in ends[:-1])]


def _centred_starts(cells: list[Cell], columns: list[Span]) -> list[int]:
    """For each cell, the first of the columns over which it is centred or at which it begins."""
    starts, free = [], 0
    for index, cell in enumerate(cells):
        x0, x1 = span_of(cell)
        own = column_of(columns, (x0, x1))
        limit = column_of(columns, span_of(cells[index + 1])) if index + 1 < len(cells) else len(columns)
        ranges = [
            (abs(columns[first][0] + columns[last][1] - x0 - x1), first, last)
            for first in range(free, own + 1)
            for last in range(max(own, first + 1), limit)
        ]
        flush = next((first for first in range(free, own + 1) if abs(columns[first][0] - x0) < 1), None)
        _, first, last = min(ranges) if ranges and flush is None else (0, own if flush is None else flush, own)
        starts.append(first)
        free = last + 1
    return starts
