"""The stages from a file to a Table: split into cells, convert, check."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd

from parsers.readers.decode import decode_text
from pipeline.tables.checks import check_rows
from pipeline.tables.conversion import convert
from pipeline.tables.delimited import read_delimited
from pipeline.tables.grid import Grid
from pipeline.tables.model import BadRow, Table, TableKind, TableOptions
from pipeline.tables.verdicts import Verdicts
from pipeline.tables.words import tidy
from pipeline.tables.workbook import SIGNATURES, read_sheet
from pipeline.workers import Failure, map_isolated
from schemas import limits
from schemas.errors import Refused

WORKBOOK_SECONDS = 600
WORKBOOK_MEMORY_BYTES = 4 * 2**30
_ROWS_PER_BATCH = 10_000


def read(kind: TableKind, path: Path, options: TableOptions) -> Table:
    # Two steps, so that the file's text is freed before the rows are built.
    frame, bad_rows, sha256 = _sound_rows(kind, path, options)
    return Table(_tuples(frame), bad_rows, sha256)


def _sound_rows(kind: TableKind, path: Path, options: TableOptions) -> tuple[pd.DataFrame, list[BadRow], str]:
    grid, sha256 = _open(kind, path, options)
    verdicts = Verdicts(grid)
    frame = convert(kind, grid, options, verdicts)
    check_rows(kind, frame, grid, verdicts)
    return frame[verdicts.standing], verdicts.bad_rows(), sha256


def _open(kind: TableKind, path: Path, options: TableOptions) -> tuple[Grid, str]:
    try:
        if path.stat().st_size > limits.TABLE_BYTES:
            raise Refused(f"it is larger than the limit of {limits.TABLE_BYTES:,} bytes")
        data = path.read_bytes()
    except OSError as error:
        raise Refused(f"it cannot be read: {error.strerror}") from None
    sha256 = hashlib.sha256(data).hexdigest()
    if data.startswith(SIGNATURES):
        return _workbook_grid(kind, data, options.sheet), sha256
    text = decode_text(data)
    del data
    return read_delimited(kind, text), sha256


def _workbook_grid(kind: TableKind, data: bytes, name: str | None) -> Grid:
    ((_, sheet),) = map_isolated(
        read_sheet, [(kind, data, name)], jobs=1, seconds=WORKBOOK_SECONDS, memory_bytes=WORKBOOK_MEMORY_BYTES
    )
    if isinstance(sheet, Failure):
        raise Refused(sheet.cause)
    rows, first = sheet.rows, sheet.first_row
    grid = Grid(sheet.header, "row", lambda number: ", ".join(map(tidy, rows[number - first])))
    grid.shows_months = sheet.shows_months
    for start in range(0, len(rows), _ROWS_PER_BATCH):
        batch = rows[start : start + _ROWS_PER_BATCH]
        grid.add(range(first + start, first + start + len(batch)), batch)
    return grid


def _tuples(frame: pd.DataFrame) -> list[tuple[str | None, ...]]:
    """Rows that share each distinct string. A missing value's code is -1, which picks the None at the end."""
    columns = [
        (np.array([*column.cat.categories, None], dtype=object), column.cat.codes.to_numpy())
        for _, column in frame.items()
    ]
    rows: list[tuple[str | None, ...]] = []
    for start in range(0, len(frame), _ROWS_PER_BATCH):
        rows += zip(*(texts[codes[start : start + _ROWS_PER_BATCH]].tolist() for texts, codes in columns), strict=True)
    return rows
