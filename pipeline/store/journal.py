"""Runs, settings, refusals, and the list of what awaits `apply`."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from typing import Literal, NamedTuple

import sqlalchemy as sa

from pipeline.rules.rulebook import RuleBook
from pipeline.store import bulk
from pipeline.store.connection import Store
from schemas.errors import ExdateError
from schemas.limits import DEFAULT_WAIT
from schemas.tables import journal
from schemas.version import VERSION

log = logging.getLogger("exdate")
current_run: ContextVar[int | None] = ContextVar("current_run", default=None)

Setting = Literal["horizon", "rules", "four_eyes", "release"]
Touched = tuple[str, str]
EVERYTHING: Touched = ("everything", "")


class Refusal(NamedTuple):
    path: str
    cause: str
    place: str | None = None
    content: str | None = None
    source_id: int | None = None
    parser_version: str | None = None

    def __str__(self) -> str:
        return f"{self.path}{f', {self.place}' if self.place else ''}: {self.cause}"


@dataclass
class Run:
    """A command that holds the store's lock."""

    store: Store
    run_id: int
    as_of: date | None = None
    exit_status: int = 0
    refusals: list[Refusal] = field(default_factory=list)

    def refuse(self, db: sa.Connection, refusals: Iterable[Refusal]) -> None:
        refusals = list(refusals)
        self.refusals += refusals
        rows = ((n, self.run_id, *each) for n, each in enumerate(refusals, bulk.next_id(db, journal.refusals)))
        bulk.insert(db, journal.refusals, rows, ("refusal_id", "run_id", *Refusal._fields))


def now() -> datetime:
    """In UTC, without a zone, as the store keeps times."""
    return datetime.now(UTC).replace(tzinfo=None)


@contextmanager
def running(store: Store, command: str, wait: float = DEFAULT_WAIT) -> Iterator[Run]:
    with store.locked(wait):
        with store.writing() as db:
            last = db.execute(journal.runs.select().order_by(journal.runs.c.run_id.desc()).limit(1)).first()
            run = begin_run(store, db, command)
        token = current_run.set(run.run_id)
        log.info("%s started on %s", command, store.name)
        if last and last.finished_at is None:
            applied = f" It had applied events: exdate export --run {last.run_id}" if last.as_of else ""
            log.warning("Run %d did not finish. What it had stored stands.%s", last.run_id, applied)
        try:
            yield run
            with store.writing() as db:
                finish_run(db, run)
        except BaseException:
            run.exit_status = 1
            with suppress(ExdateError), store.writing() as db:  # the database may be what failed
                finish_run(db, run)
            raise
        finally:
            log.info("%s finished with status %d", command, run.exit_status)
            current_run.reset(token)


def begin_run(store: Store, db: sa.Connection, command: str) -> Run:
    run = Run(store, bulk.next_id(db, journal.runs))
    db.execute(journal.runs.insert().values(run_id=run.run_id, command=command, release=VERSION, started_at=now()))
    return run


def finish_run(db: sa.Connection, run: Run) -> None:
    ended = {"finished_at": now(), "exit_status": run.exit_status}
    db.execute(journal.runs.update().where(journal.runs.c.run_id == run.run_id).values(ended))


def date_run(db: sa.Connection, run: Run) -> None:
    """Call in the transaction that applies events: `export` finds a night's work by it, even that of a killed run."""
    db.execute(journal.runs.update().where(journal.runs.c.run_id == run.run_id).values(as_of=run.as_of))


def setting(db: sa.Connection, name: Setting) -> str | None:
    table = journal.settings
    query = sa.select(table.c.value).where(table.c.name == name).order_by(table.c.setting_id.desc()).limit(1)
    value: str | None = db.scalar(query)
    return value


def change_setting(db: sa.Connection, run: Run, name: Setting, value: str, by: str | None = None) -> bool:
    """Whether it was a change."""
    if setting(db, name) == value:
        return False
    bulk.insert(db, journal.settings, [(bulk.next_id(db, journal.settings), run.run_id, name, value, by)])
    return True


def horizon(db: sa.Connection) -> date | None:
    """The date up to which events are applied; None before the first `apply`."""
    return date.fromisoformat(value) if (value := setting(db, "horizon")) else None


def rulebook(db: sa.Connection) -> RuleBook:
    return RuleBook(setting(db, "rules") or "")


def pending(db: sa.Connection) -> set[Touched]:
    return {(kind, name) for kind, name in db.execute(journal.pending.select())}


def touch(db: sa.Connection, touched: Iterable[Touched]) -> None:
    """Call in the transaction that stores the fact, so that a crash cannot lose the work."""
    touched, table = set(touched), journal.pending
    for kind in {kind for kind, _ in touched}:
        names = {name for of_kind, name in touched if of_kind == kind}
        known = bulk.select_in(db, sa.select(table.c.name).where(table.c.kind == kind), table.c.name, names)
        bulk.insert(db, table, ((kind, name) for name in names - {row.name for row in known}))


def touch_notices(db: sa.Connection, names: Iterable[str]) -> None:
    touch(db, (("notice", name.upper()) for name in names))


def keep_pending(db: sa.Connection, touched: Iterable[Touched]) -> None:
    db.execute(journal.pending.delete())
    bulk.insert(db, journal.pending, set(touched))
