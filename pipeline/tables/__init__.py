"""The tables that users bring, read from CSV or a workbook into rows of canonical text. See docs/tables.md."""

from pathlib import Path

from pipeline.tables.model import COLUMNS, BadRow, Table, TableKind, TableOptions

__all__ = ["COLUMNS", "BadRow", "Table", "TableKind", "TableOptions", "read_table"]


def read_table(kind: TableKind, path: Path, options: TableOptions) -> Table:
    """The file's sound rows and its bad ones. A problem of the whole file raises Refused."""
    from pipeline.tables.reading import read  # imports pandas

    return read(kind, path, options)
