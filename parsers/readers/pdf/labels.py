"""Forms without rules: a column of labels beside a column of values."""

from parsers.readers.pdf.lines import Cell
from parsers.readers.pdf.rows import Row


def mend_labels(rows: list[Row]) -> list[Row]:
    """Put each label, whole, before the first line of its value."""
    _close_up_justified_labels(rows)
    rows = _with_whole_centred_labels(rows)
    value_starts = {round(row.cells[1][0].x0) for row in rows if _is_pair(row) and _has_colon(row.cells[0])}
    mended: list[Row] = []
    pair = None
    for row in rows:
        if pair and _ends_label(pair, row, value_starts):
            pair.cells = [pair.cells[0] + row.cells[0], *pair.cells[1:]]
            row.cells = row.cells[1:]
        elif _is_pair(row):
            pair = row
        if row.cells:
            mended.append(row)
    return _raise_centred_labels(mended)


def _with_whole_centred_labels(rows: list[Row]) -> list[Row]:
    """Join a label of two lines that has a line of its value between them."""
    for first, value, second in zip(rows, rows[1:], rows[2:], strict=False):
        if first.table or len(first.cells) != 1 or len(second.cells) != 1 or not value.cells:
            continue
        start, end = first.cells[0], second.cells[0]
        close = 0 < second.line.base - first.line.base < 1.6 * first.line.size and abs(start[0].x0 - end[0].x0) < 1
        if close and not _has_colon(start) and value.cells[0][0].x0 > max(start[-1].x1, end[-1].x1):
            value.cells, first.cells, second.cells = [start + end, *value.cells], [], []
    return [row for row in rows if row.cells]


def _is_pair(row: Row) -> bool:
    return not row.table and len(row.cells) > 1


def _has_colon(cell: Cell) -> bool:
    return cell[-1].text.endswith(":")


def _close_up_justified_labels(rows: list[Row]) -> None:
    """Justification pulls the two words on a wrapped label's first line as far apart as cells."""
    for index, row in enumerate(rows):
        if not _is_pair(row) or any(len(cell) > 1 or not cell[0].text.rstrip("-").isalpha() for cell in row.cells[:2]):
            continue
        (first,), (second,) = row.cells[:2]
        below = [other for other in rows[index + 1 : index + 3] if 0 < other.line.base - first.base < 1.6 * first.size]
        ended = any(_is_label(other) and abs(other.line.x0 - first.x0) < 1 for other in below)
        values = row.cells[2:] or [other.cells[0] for other in below if other.line.x0 > second.x1]
        if ended and values and values[0][0].x0 - second.x1 < 2 * first.size:
            row.cells = [[first, second], *row.cells[2:]]


def _ends_label(pair: Row, row: Row, value_starts: set[int]) -> bool:
    """Whether the row begins with the rest of a label that wrapped."""
    label, value = pair.cells[:2]
    if row.table or _has_colon(label) or row.line.page != pair.line.page:
        return False
    rest = row.cells[0]
    if abs(rest[0].x0 - label[0].x0) > 1 or rest[-1].x1 > value[0].x0 or len(label) + len(rest) > 7:
        return False
    if not 0 < rest[0].base - label[-1].base < 1.5 * rest[0].size:
        return False
    if len(row.cells) > 1 and abs(row.cells[1][0].x0 - value[0].x0) > 1:
        return False
    in_form = round(value[0].x0) in value_starts or value[0].x0 - label[-1].x1 < 3 * rest[0].size
    return (_has_colon(rest) and in_form) or (rest[0].text[0].islower() and label[0].text[0].isupper())


def _raise_centred_labels(rows: list[Row]) -> list[Row]:
    """A browser sets each label halfway down its value. Move it to the value's first line."""
    index = 0
    while index < len(rows):
        if not _is_label(rows[index]):
            index += 1
            continue
        start, end = _extent_of_form(rows, index)
        for labelled, first in _centred(rows[start:end], rows[index].cells[0][-1].x1):
            label, labelled.cells = labelled.cells[0], labelled.cells[1:]
            first.cells = [label, *first.cells]
        index = end
    return [row for row in rows if row.cells]


def _is_label(row: Row) -> bool:
    return not row.table and bool(row.cells) and _has_colon(row.cells[0]) and len(row.cells[0]) <= 5


def _extent_of_form(rows: list[Row], index: int) -> tuple[int, int]:
    """The range of rows around a label that are labels under it, or values to its right."""
    label = rows[index].cells[0]
    value_start = next((row.cells[1][0].x0 for row in rows[index:] if _is_pair(row) and _is_label(row)), None)

    def is_value(row: Row, exactly: bool) -> bool:
        if row.table or not row.cells or row.line.page != label[0].page:
            return False
        x = row.cells[0][0].x0
        return x > label[-1].x1 and (not exactly or value_start is None or abs(x - value_start) < 1)

    def is_sibling(row: Row) -> bool:
        return _is_label(row) and row.line.page == label[0].page and abs(row.cells[0][0].x0 - label[0].x0) < 1

    start, end = index, index + 1
    while start and is_value(rows[start - 1], True):
        start -= 1
    while end < len(rows) and (is_value(rows[end], False) or is_sibling(rows[end])):
        end += 1
    return start, end


def _centred(form: list[Row], margin: float) -> list[tuple[Row, Row]]:
    """Each label's row with the first row of its value. Empty unless every label is midway, and no row is left."""
    labels = [row for row in form if row.cells[0][0].x0 < margin]
    values = [row for row in form if row.cells[-1][0].x0 > margin]
    moves = []
    for row in labels:
        if not values:
            return []
        first = values[0]
        mirror = row.cells[0][0].base + row.cells[0][-1].base - first.line.base
        last = next((index for index, value in enumerate(values) if abs(value.line.base - mirror) < 2.5), None)
        if last is None or mirror < first.line.base - 2.5:
            return []
        moves.append((row, first))
        values = values[last + 1 :]
    return [] if values else moves
