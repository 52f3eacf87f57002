"""A user's own SQL, which can read and nothing else."""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

from pipeline.store.connection import Store
from schemas.errors import ExdateError
from schemas.tables.columns import exact

_MAY = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_HINT = "`exdate sql` takes one query, and only reads."


class Result(NamedTuple):
    """Fractional numbers are Decimal on both databases."""

    columns: Sequence[str]
    rows: Iterable[Sequence[Any]]


@contextmanager
def query(store: Store, sql: str) -> Iterator[Result]:
    """The rows stream, so use them inside the block."""
    with _sqlite(store) if store.path else _postgres(store) as cursor:
        try:
            cursor.execute(sql)
            if cursor.description is None:
                raise ExdateError(f"That is no query. {_HINT}")
            yield Result([column[0] for column in cursor.description], (_plain(row) for row in cursor))
        except (store.engine.dialect.loaded_dbapi.Error, UnicodeError) as error:
            cause = str(error).strip().splitlines()[0].rstrip(".")
            raise ExdateError(f"The query failed: {cause}. {_HINT}") from None


def _plain(row: Sequence[Any]) -> list[Any]:
    return [exact(cell) if isinstance(cell, float | Decimal) else cell for cell in row]


@contextmanager
def _sqlite(store: Store) -> Iterator[Any]:
    assert store.path
    with (
        store.explained(),
        closing(sqlite3.connect(f"{store.path.resolve().as_uri()}?mode=ro", uri=True, timeout=30)) as connection,
    ):
        # Read-only mode alone would still let ATTACH and VACUUM INTO write other files.
        connection.set_authorizer(_authorize)
        yield connection.cursor()


def _authorize(action: int, name: str | None, *_: str | None) -> int:
    describes = action == sqlite3.SQLITE_PRAGMA and (name or "").lower() in ("table_info", "table_list")
    return sqlite3.SQLITE_OK if action in _MAY or describes else sqlite3.SQLITE_DENY


@contextmanager
def _postgres(store: Store) -> Iterator[Any]:
    """A server-side cursor takes exactly one SELECT, and the read-only transaction around it is rolled back."""
    with store.reading() as db:
        db.exec_driver_sql("SELECT 1")  # after its first query a transaction cannot be made writable
        driver: Any = db.connection.driver_connection
        with driver.cursor("exdate_sql") as cursor:
            yield cursor
