"""Bring the book up to date with the facts: fold each group that a new fact touches, and write what differs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

import sqlalchemy as sa

from pipeline.book.fold import fold
from pipeline.changes import MOVES_THE_BOOK, Change, changes_between
from pipeline.events.link import key
from pipeline.record import rows_of
from pipeline.scope import Group, Scope, batches
from pipeline.store import book as book_store
from pipeline.store import bulk, journal, snapshots
from pipeline.store.book import Rows
from pipeline.store.connection import Store
from pipeline.store.journal import Run, Touched
from pipeline.worklist import Queue, queue
from schemas.tables import book
from schemas.tables.journal import run_changes
from schemas.tables.market import listings
from schemas.version import VERSION

READY = "Ready: the next `exdate apply` makes the adjustment."


def apply(run: Run, as_of: date | None, *, rewind: bool = False) -> list[Change]:
    """In one transaction, so that nobody ever sees half an event. With no date, for the next trading day."""
    with run.store.writing() as db:
        return _apply(run, db, as_of, rewind=rewind, keep_rows=False)


def dry_run(store: Store, as_of: date | None, wait: float, *, rewind: bool = False) -> tuple[list[Change], Queue]:
    """The very same work, rolled back."""
    with store.locked(wait), store.writing() as db:
        changes = _apply(journal.begin_run(store, db, "apply"), db, as_of, rewind=rewind, keep_rows=True)
        result = changes, queue(db)
        db.rollback()
    return result


def take_in(run: Run) -> None:
    """Show new series, events and findings at once, but leave every adjustment to `apply`."""
    with run.store.writing() as db:
        _refresh(run, db, adjust=False, keep_rows=False)


def next_trading_day(db: sa.Connection, after: date) -> date:
    """The first day on which any of the store's markets opens."""
    rulebook = journal.rulebook(db)
    markets = set(db.scalars(sa.union(sa.select(listings.c.market), sa.select(book.events.c.market)))) - {None}
    return min(rulebook.calendar(market).following(after) for market in markets or {"amsterdam", "london"})


def _apply(run: Run, db: sa.Connection, as_of: date | None, *, rewind: bool, keep_rows: bool) -> list[Change]:
    before = journal.horizon(db)
    as_of = as_of or next_trading_day(db, date.today())
    run.as_of = horizon = as_of if rewind else max(as_of, before or as_of)
    journal.date_run(db, run)
    if journal.change_setting(db, run, "horizon", horizon.isoformat()):
        low, high = sorted((before or date.min, horizon))
        events = book.events.c
        crossed = sa.or_(*(sa.and_(day > low, day <= high) for day in (events.due_on, events.returns_on)))
        journal.touch_notices(db, db.scalars(sa.select(events.notice_no).where(crossed)))
    upgraded = journal.setting(db, "release") is not None
    if journal.change_setting(db, run, "release", VERSION) and upgraded:
        journal.touch(db, [journal.EVERYTHING])  # so that a corrected calculation restates, and says so
    return _refresh(run, db, adjust=True, keep_rows=keep_rows)


def _refresh(run: Run, db: sa.Connection, *, adjust: bool, keep_rows: bool) -> list[Change]:
    if not (touched := journal.pending(db)):
        return []
    scope, at = Scope(db), journal.now()
    groups = scope.groups(touched)
    plain = snapshots.first_seen_once(db, [isin for g in groups if not g.notice_keys for isin in g.isins])
    book_store.copy_snapshots(db, run.run_id, at, plain)
    changes: list[Change] = []
    deferred: set[Touched] = set()
    for batch in compare(db, scope, [group for group in groups if group.notice_keys or not group.isins <= plain]):
        pairs = []
        for group, stored, wanted in batch:
            found = changes_between(stored, wanted)
            if not adjust and any(change.kind in MOVES_THE_BOOK for change in found):
                deferred |= group.touched
                wanted, found = _without_adjusting(stored, wanted), []
            pairs.append((stored, wanted))
            changes += found if keep_rows else [replace(change, adjustments=[]) for change in found]
        book_store.write(db, run.run_id, at, pairs)
    journal.keep_pending(db, deferred)
    numbered = enumerate(changes, bulk.next_id(db, run_changes))
    bulk.insert(db, run_changes, ((n, run.run_id, c.notice_no, c.kind, c.series_count, c.detail) for n, c in numbered))
    return changes


def compare(db: sa.Connection, scope: Scope, groups: Sequence[Group]) -> Iterator[list[tuple[Group, Rows, Rows]]]:
    """In batches: each group with the rows that the store has, and the rows that the facts give."""
    horizon = journal.horizon(db)
    stored_names = {key(name): name for name in book_store.event_names(db)}
    for batch in batches(groups):
        stored = [Rows() for _ in batch]
        owners = list(zip(batch, stored, strict=True))
        by_isin = {isin: rows for group, rows in owners for isin in group.isins}
        by_event = {
            stored_names[name]: rows for group, rows in owners for name in group.notice_keys if name in stored_names
        }
        book_store.read(db, by_isin, by_event)
        yield [
            (group, rows, rows_of(fold(facts, horizon), group.reach))
            for (group, rows), facts in zip(owners, scope.facts(batch), strict=True)
        ]


def _without_adjusting(stored: Rows, wanted: Rows) -> Rows:
    """The stored figures, the stored state of events in force, and the new state of the others."""
    result = Rows()
    for table in book_store.FIGURES:
        result.of[table] = stored.of[table]
    in_force = {row["notice_no"] for row in stored.named(book.adjustments)}
    in_force |= {row["notice_no"] for row in stored.named(book.events) if row["status"] == "applied"}
    kept = {key(row["member_notice_no"]) for row in stored.named(book.event_notices) if row["notice_no"] in in_force}
    skipped = {row["notice_no"] for row in wanted.named(book.event_notices) if key(row["member_notice_no"]) in kept}
    for table in book_store.STATE:
        for row in stored.named(table):
            if row["notice_no"] in (*in_force, None):
                result.add(table, **row)
        for row in wanted.named(table):
            if row["notice_no"] not in (*skipped, None) and row.get("code") != "book_mismatch":
                ready = {"status": "scheduled", "reason": READY} if row.get("status") == "applied" else {}
                result.add(table, **row | ready)
    return result
