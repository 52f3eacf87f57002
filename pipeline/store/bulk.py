"""Many rows at once, by each database's fastest way."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Any, TypeVar

import sqlalchemy as sa

from schemas.numbers import printed, shortest
from schemas.tables.columns import Exact, Printed

T = TypeVar("T")
Row = Sequence[Any]
_IN_LIST = 900  # old SQLite builds take no more parameters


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
    writers = [_writer(table.c[name].type) for name in columns]
    plain = ([None if v is None else write(v) for write, v in zip(writers, row, strict=True)] for row in rows)
    insert_plain(db, table, map(tuple, plain), columns)


def insert_plain(db: sa.Connection, table: sa.Table, rows: Iterable[tuple[Any, ...]], columns: Sequence[str]) -> None:
    """Rows whose numbers and dates are canonical text already."""
    names = ", ".join(f'"{name}"' for name in columns)
    for chunk in chunks(rows, 50_000):
        if db.dialect.name == "sqlite":
            db.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({', '.join('?' * len(columns))})", chunk)
            continue
        driver: Any = db.connection.driver_connection
        with driver.cursor() as cursor, cursor.copy(f"COPY {table.name} ({names}) FROM STDIN") as copy:
            for row in chunk:
                copy.write_row(row)


def storable(text: str) -> str:
    """PostgreSQL takes no NUL, and neither database a lone surrogate. The length stays, so offsets hold."""
    return text.replace("\0", "\ufffd").encode(errors="replace").decode()


def _writer(type_: sa.types.TypeEngine[Any]) -> Callable[[Any], object]:
    writers: list[tuple[type, Callable[[Any], object]]] = [
        (Exact, lambda value: shortest(Decimal(value))),
        (Printed, printed),
        (sa.DateTime, lambda value: datetime.isoformat(value, " ", "microseconds")),
        (sa.Date, date.isoformat),
        (sa.Text, storable),
    ]
    return next((write for kind, write in writers if isinstance(type_, kind)), lambda value: value)
