"""The book on any day as known at any time, and the adjustments of a night."""

from datetime import date, datetime
from typing import Any

import sqlalchemy as sa

from schemas.errors import ExdateError
from schemas.series import Series
from schemas.tables import book
from schemas.tables.journal import runs


def series_on(day: date | None, known_at: datetime | None = None, **equal: str | None) -> sa.Select[Any]:
    """With no day, as the book stands. With one, the series live on it. `known_at` is in UTC."""
    v = book.series_versions.c
    query = sa.select(v.series_id, *(v[name] for name in Series._fields), v.valid_from, v.valid_to, v.notice_no)
    if day:
        query = query.where(v.valid_from <= day, sa.or_(v.valid_to.is_(None), v.valid_to > day), v.expiry >= day)
    else:
        query = query.where(v.valid_to.is_(None))
    if known_at:
        query = query.where(v.recorded_at <= known_at, sa.or_(v.superseded_at.is_(None), v.superseded_at > known_at))
    else:
        query = query.where(v.superseded_at.is_(None))
    query = query.where(*(v[name] == value for name, value in equal.items() if value))
    return query.order_by(v.market, v.contract_code, v.expiry, v.put_call.nulls_first(), v.strike, v.series_id)


def chosen_runs(db: sa.Connection, as_of: date | None, run_id: int | None, after: int | None) -> sa.Select[Any]:
    """The runs after one and up to another; else one run; else those for one date, by default the last applied."""
    ids = sa.select(runs.c.run_id)
    newest = db.scalar(sa.select(sa.func.max(runs.c.run_id))) or 0
    if (named := max(run_id or 0, after or 0)) > newest:
        raise ExdateError(f"There is no run {named}; the last is {newest}.")
    if after is not None:
        return ids.where(runs.c.run_id > after, runs.c.run_id <= (run_id or newest))
    if run_id:
        return ids.where(runs.c.run_id == run_id)
    last = db.scalar(sa.select(runs.c.as_of).where(runs.c.as_of.is_not(None)).order_by(runs.c.run_id.desc()).limit(1))
    if last is None:
        raise ExdateError("No run has applied events yet, so there is nothing to export.")
    if as_of and db.scalar(ids.where(runs.c.as_of == as_of).limit(1)) is None:
        raise ExdateError(f"No run applied events for {as_of}; the last was for {last}.")
    return ids.where(runs.c.as_of == (as_of or last))


def changed_by(table: sa.Table, night: sa.Select[Any]) -> sa.Select[Any]:
    """What some runs changed in `adjustments` or `account_effects`.

    `change` is "new" for a row that they recorded, and "withdrawn" for an earlier row that they superseded: a
    restatement is one of each. A row recorded and superseded within those runs is left out.
    """
    recorded, withdrawn = table.c.run_id.in_(night), sa.func.coalesce(table.c.superseded_run_id, 0).in_(night)
    hidden = ("record_id", "run_id", "superseded_run_id", "recorded_at", "superseded_at", "series_isin")
    shown = sorted((c for c in table.c if c.name not in hidden), key=lambda column: column.name != "notice_no")
    return (
        sa.select(sa.case((recorded, "new"), else_="withdrawn").label("change"), *shown)
        .where(recorded != withdrawn)
        .order_by(table.c.effective_date, table.c.notice_no, table.c.record_id)
    )
