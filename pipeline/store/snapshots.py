"""Snapshots of the user's series. Only the rows that differ from a share's last snapshot are written."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from hashlib import blake2b
from operator import itemgetter
from typing import Any

import sqlalchemy as sa

from pipeline.book.snapshots import Sheet
from pipeline.store import bulk, journal
from pipeline.store.market import TextRow, as_text
from pipeline.tables import COLUMNS
from schemas.series import Series
from schemas.tables import book
from schemas.tables.market import listings, snapshot_rows, snapshots

_CONTENT = [name for name in COLUMNS["series"] if name != "as_of"]
_content = itemgetter(*(COLUMNS["series"].index(name) for name in _CONTENT))
_sheet_key = itemgetter(*(COLUMNS["series"].index(name) for name in ("as_of", "market", "isin")))
_CODE = _CONTENT.index("contract_code")
_SERIES_COLUMNS = [name for name in Series._fields if name != "reference_price"]


def save(db: sa.Connection, load_id: int, rows: Sequence[TextRow], *, overrules: bool) -> tuple[int, int]:
    """Returns the number of rows that were new, and of shares whose other rows for the same day stay."""
    sheets: dict[tuple[str, str, str], list[TextRow]] = defaultdict(list)
    for row in rows:
        sheets[_sheet_key(row)].append(row)
    writer = _Writer(db, load_id, overrules, {date.fromisoformat(day) for day, _, _ in sheets})
    for (day, market, isin), its_rows in sorted(sheets.items()):
        writer.add(date.fromisoformat(day), market, isin, [_content(row) for row in its_rows])
    writer.finish()
    return writer.new_rows, writer.added_to


class _Writer:
    def __init__(self, db: sa.Connection, load_id: int, overrules: bool, days: Collection[date]) -> None:
        self.db, self.load_id, self.overrules = db, load_id, overrules
        self.snapshot_id, self.row_id = bulk.next_id(db, snapshots), bulk.next_id(db, snapshot_rows)
        self.new_rows = self.added_to = 0
        self.snapshots: list[bulk.Row] = []
        self.rows: list[tuple[Any, ...]] = []
        self.unwritten: set[tuple[str, str]] = set()
        self.listings: set[tuple[str, str, str]] = set()
        self.touched: set[str] = set()
        s = snapshots.c
        newest = sa.select(sa.func.max(s.snapshot_id)).group_by(s.isin, s.market)
        self.last = {
            (r.market, r.isin): (r.digest, r.as_of)
            for r in db.execute(snapshots.select().where(s.snapshot_id.in_(newest)))
        }
        of_days = bulk.select_in(db, snapshots.select().order_by(s.snapshot_id), s.as_of, days)
        self.same_day = {(r.as_of, r.market, r.isin): (r.digest, r.overrules) for r in of_days}
        self.latest_day = dict(db.execute(sa.select(s.isin, sa.func.max(s.as_of)).group_by(s.isin)).all())
        self.unsettled = _unsettled_until(db)

    def add(self, day: date, market: str, isin: str, rows: list[TextRow]) -> None:
        lines = sorted("|".join([cell or "" for cell in row]) for row in rows)
        digest = blake2b("\n".join(lines).encode(), digest_size=12).hexdigest()
        known, overruled = self.same_day.get((day, market, isin), (None, False))
        if known == digest and (overruled or not self.overrules):
            return
        self.added_to += known is not None and not self.overrules
        last_digest, last_day = self.last.get((market, isin), (None, date.min))
        if last_digest != digest:
            self._write_difference(market, isin, rows, is_first=last_digest is None)
        # The same rows a day later change nothing, unless an event fell in between.
        quiet = (
            last_digest == digest and last_day == self.latest_day.get(isin) and last_day < day and not self.overrules
        )
        if not quiet or self.unsettled.get(isin, date.min) > last_day:
            self.touched.add(isin)
        self.snapshots.append((self.snapshot_id, self.load_id, market, isin, day, digest, self.overrules))
        self.last[market, isin] = digest, day
        self.snapshot_id += 1

    def _write_difference(self, market: str, isin: str, rows: list[TextRow], *, is_first: bool) -> None:
        if not is_first:
            if (market, isin) in self.unwritten:
                self._flush()
            r = snapshot_rows.c
            present = (r.isin == isin, r.market == market, r.dropped_snapshot_id.is_(None))
            query = sa.select(r.row_id, *(r[name] for name in _CONTENT)).where(*present)
            stored = {as_text(row[1:]): row[0] for row in self.db.execute(query)}
            rows = [row for row in rows if stored.pop(row, None) is None]
            for gone in bulk.chunks(stored.values()):
                self.db.execute(
                    snapshot_rows.update().where(r.row_id.in_(gone)).values(dropped_snapshot_id=self.snapshot_id)
                )
        self.rows += [(row_id, self.snapshot_id, *row) for row_id, row in enumerate(rows, self.row_id)]
        self.row_id += len(rows)
        self.new_rows += len(rows)
        self.unwritten.add((market, isin))
        self.listings.update((market, code or "", isin) for code in {row[_CODE] for row in rows})
        if len(self.rows) > 50_000:
            self._flush()

    def _flush(self) -> None:
        bulk.insert_plain(self.db, snapshot_rows, self.rows, ("row_id", "first_snapshot_id", *_CONTENT))
        self.rows, self.unwritten = [], set()

    def finish(self) -> None:
        self._flush()
        bulk.insert(self.db, snapshots, self.snapshots)
        if self.listings:
            bulk.insert(self.db, listings, self.listings - set(self.db.execute(listings.select())))
        journal.touch(self.db, (("isin", isin) for isin in self.touched))


def _unsettled_until(db: sa.Connection) -> dict[str, date]:
    """For each share, the last day on which an event changes it; never-ending while its book disagrees."""
    events, scope = book.events.c, book.event_isins.c
    last_day = sa.func.max(sa.func.coalesce(events.returns_on, events.due_on))
    query = sa.select(scope.isin, last_day).join_from(book.event_isins, book.events).group_by(scope.isin)
    found = {isin: day for isin, day in db.execute(query) if day}
    disputed = db.scalars(sa.select(book.findings.c.isin).where(book.findings.c.isin.is_not(None)))
    return found | dict.fromkeys(disputed, date.max)


def load(db: sa.Connection, isins: Collection[str]) -> Iterator[Sheet]:
    """One sheet per share, market and day."""
    r, s = snapshot_rows.c, snapshots.c
    arrivals: dict[int, dict[int, Series]] = defaultdict(dict)
    departures: dict[int | None, list[int]] = defaultdict(list)
    query = sa.select(r.row_id, r.first_snapshot_id, r.dropped_snapshot_id, *(r[name] for name in _SERIES_COLUMNS))
    for row_id, first, dropped, *series in bulk.select_in(db, query, r.isin, isins):
        arrivals[first][row_id] = Series(*series)
        departures[dropped].append(row_id)
    present: dict[tuple[str, str], dict[int, Series]] = defaultdict(dict)
    sheets: dict[tuple[str, str, date], Sheet] = {}
    for snapshot in bulk.select_in(db, snapshots.select().order_by(s.snapshot_id), s.isin, isins):
        share, number = (snapshot.market, snapshot.isin), snapshot.snapshot_id
        if number in arrivals or number in departures:
            present[share] = present[share] | arrivals.get(number, {})
            for row_id in departures.get(number, ()):
                del present[share][row_id]
        day = (*share, snapshot.as_of)
        sheets[day] = Sheet(snapshot.as_of, *share, present[share], snapshot.overrules).after(sheets.get(day))
    return iter(sheets.values())


def first_seen_once(db: sa.Connection, isins: Collection[str]) -> set[str]:
    """The shares with one snapshot on each market and no book yet: their rows are their book."""
    s, versions = snapshots.c, book.series_versions.c
    query = sa.select(s.isin).where(~sa.exists().where(versions.isin == s.isin)).group_by(s.isin)
    query = query.having(sa.func.count() == sa.func.count(s.market.distinct()))
    return {row.isin for row in bulk.select_in(db, query, s.isin, isins)}
