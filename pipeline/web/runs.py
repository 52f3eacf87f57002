"""What each run read, refused, applied and restated."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from pipeline.changes import MOVES_THE_BOOK
from schemas.tables import book
from schemas.tables.journal import decision_actions, decisions, refusals, run_changes, runs, settings
from schemas.tables.market import loads
from schemas.tables.notices import parses, sources


def newest_first() -> sa.Select[Any]:
    return runs.select().order_by(runs.c.run_id.desc())


def one(db: sa.Connection, run_id: int) -> sa.Row[Any] | None:
    return db.execute(runs.select().where(runs.c.run_id == run_id)).first()


def last_night(db: sa.Connection) -> sa.Row[Any] | None:
    """The last `run` or `apply`, even if it failed."""
    return db.execute(newest_first().where(runs.c.command.in_(("run", "apply"))).limit(1)).first()


def tallies(db: sa.Connection, run_ids: Sequence[int]) -> dict[int, Counter[str]]:
    """For each run, its numbers of notices, tables, refusals and decisions, and of events by their change."""
    found: dict[int, Counter[str]] = defaultdict(Counter)
    counted = [(parses, "notices"), (loads, "tables"), (refusals, "refused")]
    for table, name in (*counted, (decisions, "decisions"), (decision_actions, "decisions")):
        query = sa.select(table.c.run_id, sa.func.count()).where(table.c.run_id.in_(run_ids)).group_by(table.c.run_id)
        for run_id, count in db.execute(query):
            found[run_id][name] += count
    kinds = (run_changes.c.run_id, run_changes.c.change)
    changes = sa.select(*kinds, sa.func.count()).where(run_changes.c.run_id.in_(run_ids)).group_by(*kinds)
    for run_id, change, count in db.execute(changes):
        found[run_id][change] = count
    return found


def moves(run_id: int) -> sa.Select[Any]:
    return _changes(run_id).where(run_changes.c.change.in_(MOVES_THE_BOOK))


def lists(run_id: int) -> dict[str, sa.Select[Any]]:
    read = (parses.c[name] for name in ("notice_no", "company", "stage", "carrier", "superseded_at"))
    acted = sa.select(decision_actions.c.decision_id).where(decision_actions.c.run_id == run_id)
    return {
        "changes": _changes(run_id),
        "refusals": sa.select(refusals, sources.c.sha256)
        .outerjoin_from(refusals, sources, refusals.c.source_id == sources.c.source_id)
        .where(refusals.c.run_id == run_id)
        .order_by(refusals.c.refusal_id),
        "notices": sa.select(*read, sources.c.path, sources.c.sha256)
        .join_from(parses, sources)
        .where(parses.c.run_id == run_id)
        .order_by(parses.c.parse_id),
        "tables": loads.select().where(loads.c.run_id == run_id).order_by(loads.c.load_id),
        "decisions": decisions.select()
        .where(sa.or_(decisions.c.run_id == run_id, decisions.c.decision_id.in_(acted)))
        .order_by(decisions.c.decision_id),
        "settings": settings.select()
        .where(settings.c.run_id == run_id, settings.c.name.in_(("four_eyes", "rules")))
        .order_by(settings.c.setting_id),
    }


def _changes(run_id: int) -> sa.Select[Any]:
    """What moved the book comes first. An event may have been renamed since, so it is found through its notices."""
    members = book.event_notices
    company = (
        sa.select(book.events.c.company).join(members).where(members.c.member_notice_no == run_changes.c.notice_no)
    )
    return (
        sa.select(run_changes, company.limit(1).scalar_subquery().label("company"))
        .where(run_changes.c.run_id == run_id)
        .order_by(run_changes.c.change.not_in(MOVES_THE_BOOK), run_changes.c.change_id)
    )
