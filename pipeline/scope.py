"""Divide the store into groups of shares and events that can be folded on their own, and gather each one's facts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import sqlalchemy as sa

from pipeline.book.fold import Facts
from pipeline.book.positions import Holdings
from pipeline.events.assemble import assemble
from pipeline.events.assess import assess
from pipeline.events.date_checks import cum_date_of
from pipeline.events.event import Event
from pipeline.events.link import Linked, decisions_on, key, link
from pipeline.events.naming import company_key
from pipeline.events.reviewing import overlay
from pipeline.partition import Partition
from pipeline.store import bulk, decisions, journal, market, notices, snapshots
from pipeline.store.journal import EVERYTHING, Touched
from pipeline.store.nearby import marks_near
from schemas.review import Decision
from schemas.tables import book
from schemas.tables.market import listings
from schemas.tables.notices import instructions

_BATCH = 100  # shares and notices read from the store at a time
_LONE_SHARE = 5  # a share with no notice is there for its series, so it counts for more


@dataclass
class Group:
    """Nothing outside a group bears on anything in it. `reach` gives each event's shares, by its first reading."""

    events: list[Linked] = field(default_factory=list)
    isins: set[str] = field(default_factory=set)
    notice_keys: set[str] = field(default_factory=set)
    reach: dict[int, set[str]] = field(default_factory=dict)

    @property
    def touched(self) -> set[Touched]:
        return {("isin", isin) for isin in self.isins} | {("notice", name) for name in self.notice_keys}


class Scope:
    """`extra` decisions count as if they had been recorded, for asking "what if"."""

    def __init__(self, db: sa.Connection, extra: Sequence[Decision] = ()) -> None:
        self._db = db
        self._rulebook = journal.rulebook(db)
        self._decisions = decisions.in_force(db)
        for decision in extra:
            self._decisions.setdefault(key(decision.notice_no), []).append(decision)
        self._holdings = Holdings(days=market.account_days(db))

    def groups(self, touched: set[Touched]) -> list[Group]:
        """The groups that contain anything touched."""
        db = self._db
        ids, near = None, None
        if EVERYTHING not in touched:
            near = marks_near(db, (name for _, name in touched), chain(*self._decisions.values()))
            ids = [mark for mark in near if isinstance(mark, int)]
        events = link(notices.load(db, "head", ids), self._decisions)
        reach = self._reach(events)
        together: Partition[Touched] = Partition()
        for linked, isins in zip(events, reach, strict=True):
            companies = {company_key(filed.notice.company) for filed in linked.readings} - {""}
            together.join(
                *(("notice", key(filed.name)) for filed in linked.readings),
                *(("notice", key(other)) for _, other in linked.doubts),
                *(("isin", isin) for isin in isins),
                *(("company", company) for company in companies),
            )
        # What belonged together at the last apply is rewritten together.
        for event, member, _ in db.execute(book.event_notices.select()).all():
            if near is None or key(event) in near:
                together.join(("notice", key(event)), ("notice", key(member)))
        for event, isin in db.execute(book.event_isins.select()).all():
            if near is None or isin in near:
                together.join(("notice", key(event)), ("isin", isin))
        if EVERYTHING in touched:
            shares = db.scalars(sa.union(sa.select(listings.c.isin), sa.select(book.series_versions.c.isin)))
            touched = {("isin", isin) for isin in shares} | {items[0] for items in together.groups()}
        groups = {together.root(item): Group() for item in sorted(touched)}
        for items in together.groups():
            if group := groups.get(together.root(items[0])):
                group.isins = {name for kind, name in items if kind == "isin"}
                group.notice_keys = {name for kind, name in items if kind == "notice"}
        for linked, isins in zip(events, reach, strict=True):
            if group := groups.get(together.root(("notice", key(linked.readings[0].name)))):
                group.events.append(linked)
                group.reach[linked.readings[0].parse_id] = isins
        return list(groups.values())

    def _reach(self, events: Sequence[Linked]) -> list[set[str]]:
        """The shares that each event names, or on which the user has one of its contract codes."""
        ordered = defaultdict(set)
        query = sa.select(instructions.c.parse_id, instructions.c.isin).where(instructions.c.isin.is_not(None))
        for parse_id, isin in self._db.execute(query):
            ordered[parse_id].add(isin)
        stated = []
        for linked in events:
            versions = [filed.notice for filed in linked.readings]
            for decision in decisions_on(linked.readings, self._decisions):
                versions.append(overlay(versions[-1], decision.name, decision.value))
            stated.append(versions)
        codes = {contract.code for versions in stated for notice in versions for contract in notice.contracts}
        listed = defaultdict(set)
        for row in bulk.select_in(self._db, listings.select(), listings.c.contract_code, codes):
            listed[row.market, row.contract_code].add(row.isin)
        reach = []
        for linked, versions in zip(events, stated, strict=True):
            markets = {notice.market for notice in versions}
            isins = {entry.isin for notice in versions for entry in notice.isins}
            isins.update(*(ordered[filed.parse_id] for filed in linked.readings))
            isins.update(*(listed[m, c.code] for m in markets for notice in versions for c in notice.contracts))
            reach.append(isins)
        return reach

    def facts(self, groups: Sequence[Group], depth: notices.Depth = "values") -> list[Facts]:
        db = self._db
        ids = [filed.parse_id for group in groups for linked in group.events for filed in linked.readings]
        readings = {filed.parse_id: filed for filed in notices.load(db, depth, ids)}
        events = [
            [
                assemble(
                    replace(linked, readings=tuple(readings[filed.parse_id] for filed in linked.readings)),
                    decisions_on(linked.readings, self._decisions),
                )
                for linked in group.events
            ]
            for group in groups
        ]
        every = [event for some in events for event in some]
        isins = {isin for group in groups for isin in group.isins}
        cum_dates = {day for e in every if (day := cum_date_of(e, self._rulebook.calendar(e.stated.market)))}
        prices = market.load_prices(db, cum_dates, isins)
        sheets = defaultdict(list)
        for sheet in snapshots.load(db, isins):
            sheets[sheet.isin].append(sheet)
        codes = _codes(every) | self._listed_codes(isins if every else set())
        settlements = market.load_settlements(db, cum_dates, codes)
        positions = defaultdict(list)
        days = {day for event in every if (day := event.stated.effective_date)}
        for position in market.load_positions(db, self._holdings, days, codes):
            positions[position.key.contract_code].append(position)
        found = []
        for group, its_events in zip(groups, events, strict=True):
            its_sheets = [sheet for isin in sorted(group.isins) for sheet in sheets[isin]]
            its_codes = _codes(its_events) | self._listed_codes(group.isins if positions and its_events else set())
            holdings = replace(
                self._holdings, positions=[p for code in sorted(its_codes) for p in positions.get(code, ())]
            )
            plans = [assess(event, prices, self._rulebook) for event in its_events]
            found.append(Facts(plans, its_sheets, settlements, holdings))
        return found

    def _listed_codes(self, isins: set[str]) -> set[str]:
        rows = bulk.select_in(self._db, sa.select(listings.c.contract_code), listings.c.isin, isins)
        return {row.contract_code for row in rows}


def _codes(events: Sequence[Event]) -> set[str]:
    listed = {contract.code for event in events for contract in event.stated.contracts}
    return listed.union(*(event.stated.new_contract_codes for event in events))


def batches(groups: Sequence[Group]) -> Iterator[list[Group]]:
    batch: list[Group] = []
    size = 0
    for group in groups:
        batch.append(group)
        size += len(group.isins) + len(group.notice_keys) if group.notice_keys else _LONE_SHARE
        if size >= _BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
