"""The work queue: what needs a person, and what is coming."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from pipeline.store import bulk, decisions, journal
from pipeline.store.journal import Refusal
from schemas.review import Decision
from schemas.tables import book
from schemas.tables.journal import refusals, runs

_OPEN = ("held", "waiting", "scheduled")


@dataclass(frozen=True)
class Item:
    """An event. `due` once its day has come; `imminent` if its day is the next trading day and it lacks something."""

    notice_no: str
    company: str | None
    market: str | None
    event_types: str
    effective_date: date | None
    status: str
    ratio: Decimal | None
    reason: str | None
    series_count: int
    due: bool
    imminent: bool
    remedies: list[str]


@dataclass(frozen=True)
class Queue:
    """`stopped` is most urgent first. `mismatches` are the messages of the open book_mismatch findings."""

    as_of: date | None
    stopped: list[Item] = field(default_factory=list)
    coming: list[Item] = field(default_factory=list)
    mismatches: list[str] = field(default_factory=list)
    awaiting_approval: list[Decision] = field(default_factory=list)
    warnings: int = 0
    awaits_apply: bool = False

    @property
    def needs_a_person(self) -> bool:
        return bool(self.mismatches) or any(item.due for item in self.stopped)


def queue(db: sa.Connection) -> Queue:
    items = events(db, book.events.c.status.in_(_OPEN))
    findings = book.findings.c
    mismatches = sa.select(findings.message).where(findings.code == "book_mismatch").order_by(findings.finding_id)
    return Queue(
        journal.horizon(db),
        stopped=sorted((i for i in items if i.status != "scheduled"), key=lambda item: not item.due),
        coming=[item for item in items if item.status == "scheduled"],
        mismatches=list(db.scalars(mismatches)),
        awaiting_approval=[each for each in decisions.all_decisions(db) if each.state == "awaiting_approval"],
        warnings=db.scalar(sa.select(sa.func.count()).where(findings.severity == "warning")) or 0,
        awaits_apply=bool(journal.pending(db)),
    )


def last_refusals(db: sa.Connection) -> list[Refusal]:
    """What the last reading of an inbox refused, and the last `load` if that came later."""
    commands = runs.c.command
    read = db.scalar(sa.select(sa.func.max(runs.c.run_id)).where(commands.in_(("run", "ingest")))) or 0
    loaded = db.scalar(sa.select(sa.func.max(runs.c.run_id)).where(commands == "load", runs.c.run_id > read)) or 0
    query = sa.select(*(refusals.c[name] for name in Refusal._fields)).order_by(refusals.c.refusal_id)
    return [Refusal(*row) for row in db.execute(query.where(refusals.c.run_id.in_((read, loaded))))]


def events(db: sa.Connection, *where: Any) -> list[Item]:
    """By date; those with none come last."""
    rows = db.execute(book.events.select().where(*where)).all()
    remedies = defaultdict(list)
    query = book.event_remedies.select().order_by(*book.event_remedies.primary_key)
    for row in bulk.select_in(db, query, book.event_remedies.c.notice_no, [r.notice_no for r in rows if r.reason]):
        remedies[row.notice_no].append(row.command)
    horizon, rulebook = journal.horizon(db), journal.rulebook(db)
    tomorrow = {market: rulebook.calendar(market).following(horizon) for market in {r.market for r in rows} if horizon}
    items = []
    for row in sorted(rows, key=lambda row: (row.due_on or date.max, row.notice_no)):
        due = bool(horizon and row.due_on and row.due_on <= horizon)
        lacks = row.status in _OPEN and bool(row.reason)
        imminent = lacks and not due and bool(horizon and row.due_on and row.due_on <= tomorrow[row.market])
        stated = {name: getattr(row, name) for name in Item.__dataclass_fields__ if name in row._fields}
        items.append(Item(**stated, due=due, imminent=imminent, remedies=remedies[row.notice_no]))
    return items
