"""Split CSV and its relatives into cells.

pandas splits blocks of plain lines, which is faster. The csv module splits the rest, since pandas cannot
tell on which line an irregular row stood.
"""

import csv
import io
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import repeat

import pandas as pd

from pipeline.tables.grid import Grid
from pipeline.tables.headings import ROWS_SEARCHED, find_header
from pipeline.tables.model import TableKind
from schemas.errors import Refused

_DELIMITERS = ",;\t|"
_LINES_PER_BLOCK = 50_000
_LINES_PER_BATCH = 500  # small enough to stay in the processor's cache
_LINES_PER_ROW = 50


def read_delimited(kind: TableKind, text: str) -> Grid:
    lines = text.rstrip("\n\x1a").split("\n")
    if not any(map(str.strip, lines)):
        raise Refused("it is empty")
    (delimiter, start), header = find_header(kind, _header_candidates(lines))
    row_ends: dict[int, int] = {}
    grid = Grid(header, "line", lambda line: "\n".join(lines[line - 1 : row_ends.get(line, line)]))
    grid.comma_separated = delimiter == ","
    while start < len(lines):
        stop = min(start + _LINES_PER_BLOCK, len(lines))
        if (frame := _plain_block(lines[start:stop], delimiter, header.width)) is not None:
            grid.add_frame(range(start + 1, stop + 1), frame)
            start = stop
        while start < stop:
            start = _add_batch(grid, lines, range(start, min(start + _LINES_PER_BATCH, stop)), delimiter, row_ends)
    return grid


def _header_candidates(lines: list[str]) -> Iterator[tuple[tuple[str, int], list[str]]]:
    for start in range(min(len(lines), ROWS_SEARCHED)):
        for delimiter in _DELIMITERS:
            if found := _row_at(lines, start, delimiter):
                cells, end = found
                yield (delimiter, end), cells


def _plain_block(lines: list[str], delimiter: str, width: int) -> pd.DataFrame | None:
    """Columns of text, if there are no quotes and each line has just the header's cells."""
    text = "\n".join(lines)
    if '"' in text or "\0" in text or set(map(str.count, lines, repeat(delimiter))) != {width - 1}:
        return None
    # Not dtype="category", with which pandas can read 007 as 7.
    source = io.BytesIO(text.encode())
    return pd.read_csv(
        source, sep=delimiter, header=None, dtype=object, na_filter=False, skip_blank_lines=False, low_memory=False
    )


def _one_row_a_line(lines: list[str], delimiter: str) -> list[list[str]] | None:
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return rows if len(rows) == len(lines) else None


def _row_at(lines: list[str], start: int, delimiter: str) -> tuple[list[str], int] | None:
    """The row that starts at this index and the index after it, or None if its quotes do not pair up."""
    # Strict quoting keeps a stray quote from swallowing the rows below. It forbids a space after a closing quote.
    window = (
        line.replace(f'" {delimiter}', f'"{delimiter}').rstrip(" ") + "\n"
        for line in lines[start : start + _LINES_PER_ROW]
    )
    reader = csv.reader(window, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return next(reader), start + reader.line_num
    except csv.Error:
        return None


def _add_batch(grid: Grid, lines: list[str], batch: range, delimiter: str, row_ends: dict[int, int]) -> int:
    """Add the rows that start in the batch, and return where they end: a cell can hold line breaks."""
    if regular := _one_row_a_line(lines[batch.start : batch.stop], delimiter):
        _add(grid, range(batch.start + 1, batch.stop + 1), regular)
        return batch.stop
    numbers, rows, start = [], [], batch.start
    while start < batch.stop:
        found = _row_at(lines, start, delimiter)
        if found is None or _swallows_rows(found[0], delimiter, grid.header.width):
            start += 1
            grid.broken_lines[start] = "its quotation marks do not pair up, or a cell is far too long"
            continue
        numbers.append(start + 1)
        cells, row_ends[numbers[-1]] = found
        rows.append(cells)
        start = found[1]
    _add(grid, numbers, rows)
    return start


def _swallows_rows(cells: list[str], delimiter: str, width: int) -> bool:
    """Two stray quotes make one cell out of all that lies between them."""
    return any("\n" in cell and cell.count(delimiter) >= width - 1 for cell in cells)


def _add(grid: Grid, numbers: Sequence[int], rows: list[list[str]]) -> None:
    """Fill short rows, and set aside long ones: an unquoted decimal comma moves every later cell to the right."""
    named = grid.header.width
    widths = Counter(map(len, rows))
    if set(widths) <= {named}:
        grid.add(numbers, rows)
        return
    usual = max(len(grid.header.cells), widths.most_common(1)[0][0])  # some programs end each row with a delimiter
    kept = {}
    for number, cells in zip(numbers, rows, strict=True):
        if "".join(cells[named:]).strip() or (len(cells) > usual and "".join(cells).strip()):
            grid.broken_lines[number] = f"it has {len(cells)} cells, but the header names {named} columns"
        else:
            kept[number] = cells + [""] * (named - len(cells))
    grid.add(list(kept), list(kept.values()))
