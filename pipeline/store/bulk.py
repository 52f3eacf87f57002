"""Many rows at once, by each database's fastest way."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TypeVar

import sqlalchemy as sa

from schemas.numbers import printed, shortest
from schemas.tables.columns import Exact, Printed

T = TypeVar("T")
Row = Sequence[Any]
_IN_LIST = 900  # old SQLite builds take no more parameters
_ROWS_AT_ONCE = 10_000


def chunks(items: Iterable[T], size: int = _IN_LIST) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def select_in(
    db: sa.Connection, query: sa.Select[Any], column: sa.ColumnElement[Any], keys: Iterable[Any]
) -> Iterator[Any]:
    for chunk in chunks(sorted(keys)):
        yield from db.execute(query.where(column.in_(chunk))).all()


def next_id(db: sa.Connection, table: sa.Table) -> int:
    (key,) = table.primary_key
    return int(db.scalar(sa.select(sa.func.max(key))) or 0) + 1


def insert(db: sa.Connection, table: sa.Table, rows: Iterable[Row], columns: Sequence[str] | None = None) -> None:
    """Rows of Python values, in the order of `columns` (by default, all the table's)."""
    columns = columns or table.c.keys()
    types = [table.c[name].type for name in columns]
    for chunk in chunks(rows, _ROWS_AT_ONCE):
        by_column = [_plain(type_, cells) for type_, cells in zip(types, zip(*chunk, strict=True), strict=True)]
        insert_plain(db, table, zip(*by_column, strict=True), columns)


def insert_plain(db: sa.Connection, table: sa.Table, rows: Iterable[tuple[Any, ...]], columns: Sequence[str]) -> None:
    """Rows whose numbers and dates are canonical text already."""
    names = ", ".join(f'"{name}"' for name in columns)
    driver: Any = db.connection.driver_connection
    if db.dialect.name == "sqlite":
        marks = f"({', '.join('?' * len(columns))})"
        for chunk in chunks(rows, _IN_LIST // len(columns)):  # far quicker than a statement for each row
            statement = f"INSERT INTO {table.name} ({names}) VALUES {', '.join([marks] * len(chunk))}"
            driver.execute(statement, list(chain.from_iterable(chunk)))
        return
    for chunk in chunks(rows, _ROWS_AT_ONCE):
        with driver.cursor() as cursor, cursor.copy(f"COPY {table.name} ({names}) FROM STDIN") as copy:
            for row in chunk:
                copy.write_row(row)


def storable(text: str) -> str:
    """PostgreSQL takes no NUL, and neither database a lone surrogate. The length stays, so offsets hold."""
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def _plain(type_: sa.types.TypeEngine[Any], cells: Sequence[Any]) -> Iterable[Any]:
    """A column as the drivers take it. Each distinct value is converted once."""
    if isinstance(type_, Printed):  # 1.5 and 1.50 are equal, but printed differently
        return [None if cell is None else printed(cell) for cell in cells]
    writers: list[tuple[type, Callable[[Any], str]]] = [
        (Exact, lambda value: shortest(Decimal(value))),
        (sa.DateTime, lambda value: datetime.isoformat(value, " ", "microseconds")),
        (sa.Date, date.isoformat),
        (sa.Text, storable),
    ]
    for kind, write in writers:
        if isinstance(type_, kind):
            return map({cell: write(cell) for cell in set(cells) if cell is not None}.get, cells)
    return cells
