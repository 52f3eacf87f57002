"""The public Python API: these names, and no others, are kept stable. See docs/analysts.md."""

import os
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from schemas.errors import ExdateError
from schemas.version import VERSION

if TYPE_CHECKING:
    import pandas as pd

    from pipeline.store.connection import Store

__all__ = ["ExdateError", "parse", "query", "series"]
__version__ = VERSION


def parse(path: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """The notices in a file, each with the keys of `exdate parse --json`. Only an e-mail can hold more than one."""
    from pipeline.inbox import read_whole
    from pipeline.notice_json import notice_json
    from pipeline.reading import read_notices

    try:
        notices = read_notices(read_whole(os.fspath(path))[0])
    except ExdateError as error:
        raise ExdateError(f"{path}: {error}") from error
    return [{"source": os.fspath(path), **notice_json(notice)} for notice in notices]


def query(sql: str, db: str | Path | None = None) -> "pd.DataFrame":
    """One read-only query. Fractional numbers are Decimal, never float."""
    from pipeline.store.query import query as run

    with _open(db) as store, run(store, sql) as result:
        return _frame(list(result.columns), list(result.rows))


def series(on: date | None = None, known_at: datetime | None = None, db: str | Path | None = None) -> "pd.DataFrame":
    """The series live on a day (else the book as it stands), as known at a time (UTC unless it has a zone)."""
    from pipeline.extracts import series_on

    if known_at and known_at.tzinfo:
        known_at = known_at.astimezone(UTC).replace(tzinfo=None)
    with _open(db) as store, store.reading() as connection:
        result = connection.execute(series_on(on, known_at))
        return _frame(list(result.keys()), [tuple(row) for row in result])


def _open(db: str | Path | None) -> "Store":
    from pipeline.store.connection import Store

    return Store.open(str(db or os.environ.get("EXDATE_DB") or "exdate.db"))


def _frame(columns: list[str], rows: list[Any]) -> "pd.DataFrame":
    import pandas as pd

    # As objects, or pandas would turn whole numbers beside a null into floats.
    return pd.DataFrame(rows, columns=columns, dtype=object)
