"""Prices, settlement prices and positions: into the store where they are news, and back for the days that matter."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from pipeline.book.effects import Settlements
from pipeline.book.positions import Holdings
from pipeline.events.assess import Price, Prices
from pipeline.store import bulk, journal
from pipeline.tables import COLUMNS, TableKind
from schemas.money import Money
from schemas.numbers import shortest
from schemas.series import Position, SeriesKey
from schemas.tables import book
from schemas.tables.market import position_days, positions, prices, settlements

TextRow = tuple[str | None, ...]

# Each kind's table, its column of days, and the columns that are not part of a row's key.
_KINDS = {
    "prices": (prices, "date", ("close", "currency", "shares_outstanding")),
    "settlements": (settlements, "date", ("settlement_price",)),
    "positions": (positions, "as_of", ("quantity",)),
}


def as_text(row: Iterable[Any]) -> TextRow:
    """A stored row as `read_table` would give it."""
    return tuple(None if cell is None else shortest(cell) if isinstance(cell, Decimal) else str(cell) for cell in row)


def save(db: sa.Connection, load_id: int, kind: TableKind, rows: Sequence[TextRow]) -> int:
    """Append the rows that differ from what counts now, and return their number."""
    table, day_column, figures = _KINDS[kind]
    columns = COLUMNS[kind]
    day, keys = columns.index(day_column), [index for index, name in enumerate(columns) if name not in figures]

    def days_of(some: Iterable[TextRow]) -> set[date]:
        return {date.fromisoformat(text) for text in {row[day] for row in some} if text}

    query = sa.select(*(table.c[name] for name in columns)).order_by(table.c.row_id)
    stored = map(as_text, bulk.select_in(db, query, table.c[day_column], days_of(rows)))
    standing = set({tuple(row[index] for index in keys): row for row in stored}.values())
    new = [row for row in rows if row not in standing]
    numbered = ((row_id, load_id, *row) for row_id, row in enumerate(new, bulk.next_id(db, table)))
    bulk.insert_plain(db, table, numbered, ("row_id", "load_id", *columns))
    events = book.events.c
    if kind == "positions" and new:
        seen = {as_text(row) for row in bulk.select_in(db, position_days.select(), position_days.c.as_of, days_of(new))}
        bulk.insert_plain(db, position_days, {(row[0], row[day]) for row in new} - seen, ("account", "as_of"))
        journal.touch_notices(db, db.scalars(sa.select(events.notice_no).where(events.due_on > min(days_of(new)))))
    else:
        touched = bulk.select_in(db, sa.select(events.notice_no), events.cum_date, days_of(new))
        journal.touch_notices(db, [row.notice_no for row in touched])
    return len(new)


def load_prices(db: sa.Connection, days: Collection[date], isins: Collection[str]) -> Prices:
    return {
        (row.isin, row.date): Price(Money(row.currency, row.close), row.shares_outstanding)
        for row in _on_days(db, prices, "date", days, "isin", isins)
    }


def load_settlements(db: sa.Connection, days: Collection[date], codes: Collection[str]) -> Settlements:
    found: dict[tuple[SeriesKey, date], dict[int | None, Decimal]] = defaultdict(dict)
    for row in _on_days(db, settlements, "date", days, "contract_code", codes):
        found[_key(row), row.date][row.version] = row.settlement_price
    return dict(found)


def account_days(db: sa.Connection) -> dict[str, list[date]]:
    found = defaultdict(list)
    for account, day in db.execute(position_days.select().order_by(*position_days.primary_key)):
        found[account].append(day)
    return dict(found)


def load_positions(
    db: sa.Connection, holdings: Holdings, before: Collection[date], codes: Collection[str]
) -> list[Position]:
    """Each account's last positions before each of these days."""
    days = {last for day in before for last in holdings.last_days(day).values()}
    rows = _on_days(db, positions, "as_of", days, "contract_code", codes)
    standing = {(row.account, _key(row), row.version, row.as_of): row.quantity for row in rows}
    return [
        Position(account, key, version, quantity, day) for (account, key, version, day), quantity in standing.items()
    ]


def _on_days(
    db: sa.Connection, table: sa.Table, day: str, days: Collection[date], name: str, names: Collection[str]
) -> list[Any]:
    """In the order of loading, so that the last row for a key wins."""
    rows: list[Any] = []
    for some_days in bulk.chunks(days, 90):
        rows += bulk.select_in(db, table.select().where(table.c[day].in_(some_days)), table.c[name], names)
    return sorted(rows, key=lambda row: row.row_id)


def _key(row: Any) -> SeriesKey:
    return SeriesKey(row.market, row.contract_code, row.expiry, row.put_call, row.strike)
