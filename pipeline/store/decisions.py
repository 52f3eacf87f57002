"""Decisions, as the store has them."""

from collections import defaultdict
from dataclasses import fields

import sqlalchemy as sa

from pipeline.events.link import key
from schemas.review import Decision

_LOG = sa.table(
    "decision_log",
    *(sa.column(field.name, sa.DateTime if field.name.endswith("_at") else None) for field in fields(Decision)),
)


def all_decisions(db: sa.Connection) -> list[Decision]:
    return [Decision(*row) for row in db.execute(_LOG.select().order_by(_LOG.c.decision_id))]


def in_force(db: sa.Connection) -> dict[str, list[Decision]]:
    """Oldest first, by the key of their notice."""
    found = defaultdict(list)
    for decision in all_decisions(db):
        if decision.state == "in_force":
            found[key(decision.notice_no)].append(decision)
    return dict(found)
