"""Rows as CSV, JSON or a workbook."""

import csv
import io
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

from schemas.errors import ExdateError
from schemas.numbers import shortest

Rows = Iterable[Sequence[Any]]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_SHEET_ROWS, _CELL_CHARACTERS = 1_048_576, 32_767


def cell_text(cell: object) -> str:
    """The same text from SQLite and PostgreSQL."""
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return shortest(cell) if cell.is_finite() else str(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "microseconds")
    if isinstance(cell, bytes | memoryview):
        return bytes(cell).hex()
    return str(int(cell) if isinstance(cell, bool) else cell)


def write_rows(out: IO[bytes], file_format: str, columns: Sequence[str], rows: Rows) -> None:
    """As csv, json or xlsx."""
    if file_format == "xlsx":
        write_workbook(out, {"exdate": (columns, rows)})
        return
    text = io.TextIOWrapper(out, encoding="utf-8", newline="")
    try:
        (_write_csv if file_format == "csv" else _write_json)(text, columns, rows)
    finally:
        text.detach()


def _write_csv(out: IO[str], columns: Sequence[str], rows: Rows) -> None:
    def inert(cell: object) -> str:
        # An apostrophe is how a spreadsheet is told that a cell is text and no formula.
        return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell_text(cell)

    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(inert, columns))
    writer.writerows(map(inert, row) for row in rows)


def _write_json(out: IO[str], columns: Sequence[str], rows: Rows) -> None:
    """Numbers are written with their exact digits, never through a float."""

    def value(cell: object) -> str:
        is_number = isinstance(cell, int) or (isinstance(cell, Decimal) and cell.is_finite())
        return "null" if cell is None else cell_text(cell) if is_number else json.dumps(cell_text(cell))

    keys = [
        json.dumps(f"{name}_{columns[:i].count(name) + 1}" if name in columns[:i] else name)
        for i, name in enumerate(columns)
    ]
    out.write("[")
    for number, row in enumerate(rows):
        pairs = ", ".join(f"{key}: {value(cell)}" for key, cell in zip(keys, row, strict=True))
        out.write(f"{',' if number else ''}\n{{{pairs}}}")
    out.write("\n]\n")


def write_workbook(out: IO[bytes], sheets: dict[str, tuple[Sequence[str], Rows]]) -> None:
    """Text is written as text, whatever it begins with."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"constant_memory": True}) as workbook:
        bold, day = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "yyyy-mm-dd"})
        for title, (columns, rows) in sheets.items():
            sheet = workbook.add_worksheet(title)
            sheet.freeze_panes(1, 0)
            for index, name in enumerate(columns):
                sheet.set_column(index, index, max(12, len(name) + 2))
                sheet.write_string(0, index, name, bold)
            for number, row in enumerate(rows, 1):
                if number >= _SHEET_ROWS:
                    raise ExdateError(f"A sheet holds {_SHEET_ROWS:,} rows, and there are more. Use CSV.")
                for index, cell in enumerate(row):
                    if isinstance(cell, int) or (isinstance(cell, Decimal) and cell.is_finite()):
                        sheet.write_number(number, index, int(cell) if isinstance(cell, bool) else cell)
                    elif type(cell) is date:
                        sheet.write_datetime(number, index, cell, day)
                    elif cell is not None:
                        sheet.write_string(number, index, _fitting(cell_text(cell)))
    out.write(buffer.getvalue())


def _fitting(text: str) -> str:
    return text if len(text) <= _CELL_CHARACTERS else f"{text[: _CELL_CHARACTERS - 6]} [cut]"


@contextmanager
def atomically(path: Path) -> Iterator[IO[bytes]]:
    """A reader sees the old file or the whole new one."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as out:
            yield out
            out.flush()
            os.fsync(out.fileno())
        partial.replace(path)
    except OSError as error:
        raise ExdateError(f"Cannot write {path}: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            partial.unlink()
