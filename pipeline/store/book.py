"""The derived tables as plain rows: read what stands, and write what differs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any

import sqlalchemy as sa

from pipeline.store import bulk
from schemas.series import Series
from schemas.tables import book
from schemas.tables.market import snapshot_rows, snapshots

Row = tuple[Any, ...]

# Tables whose rows are superseded, each with the column that names the share that a row belongs to.
FIGURES = {
    book.series_versions: "isin",
    book.adjustments: "old_isin",
    book.deliverables: "series_isin",
    book.account_effects: "series_isin",
}
# Tables that only say how things stand, and are rewritten. Parents come first.
STATE = (book.events, book.event_notices, book.event_isins, book.event_remedies, book.findings)
_BOOKKEEPING = ("record_id", "finding_id", "run_id", "recorded_at", "superseded_at", "superseded_run_id")


@cache
def columns(table: sa.Table) -> tuple[str, ...]:
    """The columns that the facts determine."""
    return tuple(column.name for column in table.c if column.name not in _BOOKKEEPING)


@dataclass
class Rows:
    """One group's rows in each derived table; for stored rows, `ids` has each one's own id where the table has any."""

    of: dict[sa.Table, list[Row]] = field(default_factory=lambda: defaultdict(list))
    ids: dict[sa.Table, list[int]] = field(default_factory=lambda: defaultdict(list))

    def add(self, table: sa.Table, **values: object) -> None:
        self.of[table].append(tuple([values.get(name) for name in columns(table)]))

    def named(self, table: sa.Table) -> list[dict[str, Any]]:
        return [dict(zip(columns(table), row, strict=True)) for row in self.of[table]]

    def without(self, other: "Rows", table: sa.Table) -> list[Row]:
        return list((Counter(self.of[table]) - Counter(other.of[table])).elements())


def read(db: sa.Connection, by_isin: Mapping[str, Rows], by_event: Mapping[str, Rows]) -> None:
    """Fill each group's Rows with what stands in the store. Events are named as stored."""
    for table, scope in FIGURES.items():
        _read(db, table, scope, by_isin, table.c.superseded_at.is_(None))
    for table in STATE:
        _read(db, table, "notice_no", by_event)
    _read(db, book.findings, "isin", by_isin, book.findings.c.notice_no.is_(None))


def _read(db: sa.Connection, table: sa.Table, scope: str, owners: Mapping[str, Rows], *where: Any) -> None:
    names = columns(table)
    own_id = [column for column in table.primary_key if column.name not in names]
    query, owner = sa.select(*(table.c[name] for name in names), *own_id).where(*where), names.index(scope)
    for row in bulk.select_in(db, query, table.c[scope], owners):
        rows = owners[row[owner]]
        rows.of[table].append(row[: len(names)])
        rows.ids[table] += row[len(names) :]


def event_names(db: sa.Connection) -> list[str]:
    return list(db.scalars(sa.select(book.events.c.notice_no)))


def write(db: sa.Connection, run_id: int, at: datetime, pairs: Sequence[tuple[Rows, Rows]]) -> None:
    """For each (stored, wanted) pair, make the store say what is wanted."""
    for table in FIGURES:
        gone, new = [], []
        for stored, wanted in pairs:
            keep = set(wanted.of[table])
            gone += [id_ for id_, row in zip(stored.ids[table], stored.of[table], strict=True) if row not in keep]
            new += wanted.without(stored, table)
        for ids in bulk.chunks(gone):
            db.execute(
                table.update().where(table.c.record_id.in_(ids)).values(superseded_at=at, superseded_run_id=run_id)
            )
        rows = ((number, run_id, at, *row) for number, row in enumerate(new, bulk.next_id(db, table)))
        bulk.insert(db, table, rows, ("record_id", "run_id", "recorded_at", *columns(table)))
    changed = [(s, w) for s, w in pairs if any(Counter(s.of[table]) != Counter(w.of[table]) for table in STATE)]
    for ids in bulk.chunks(id_ for stored, _ in changed for id_ in stored.ids[book.findings]):
        db.execute(book.findings.delete().where(book.findings.c.finding_id.in_(ids)))
    for names in bulk.chunks(row[0] for stored, _ in changed for row in stored.of[book.events]):
        for table in reversed(STATE[:-1]):
            db.execute(table.delete().where(table.c.notice_no.in_(names)))
    for table in STATE[:-1]:
        bulk.insert(db, table, (row for _, wanted in changed for row in wanted.of[table]))
    findings: Iterable[Row] = (row for _, wanted in changed for row in wanted.of[book.findings])
    bulk.insert(db, book.findings, ((n, *row) for n, row in enumerate(findings, bulk.next_id(db, book.findings))))


def copy_snapshots(db: sa.Connection, run_id: int, at: datetime, isins: Collection[str]) -> None:
    """The book of shares with one snapshot and no event, made inside the database. `verify` checks it by the fold."""
    rows, versions = snapshot_rows.c, book.series_versions
    names = [name for name in Series._fields if name != "reference_price"]
    for some in bulk.chunks(sorted(isins)):
        lowest = db.scalar(sa.select(sa.func.min(rows.row_id)).where(rows.isin.in_(some))) or 0
        query = (
            sa.select(
                rows.row_id + (bulk.next_id(db, versions) - lowest),  # gaps cost less than counting
                sa.literal("S") + sa.cast(rows.row_id, sa.Text),
                sa.literal(run_id),
                sa.literal(at, sa.DateTime),
                snapshots.c.as_of,
                *(rows[name] for name in names),
            )
            .join_from(snapshot_rows, snapshots, snapshots.c.snapshot_id == rows.first_snapshot_id)
            .where(rows.isin.in_(some))
        )
        db.execute(
            versions.insert().from_select(
                ["record_id", "series_id", "run_id", "recorded_at", "valid_from", *names], query
            )
        )
