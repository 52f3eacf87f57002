"""Which events a pack holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import sqlalchemy as sa

from pipeline.explain import find_notice
from pipeline.store import journal
from schemas.errors import UsageError
from schemas.tables import book
from schemas.tables.notices import parses


@dataclass(frozen=True)
class Selection:
    """Events that have one of `notices`, if any are given, and take effect from `start` to `end`, both included."""

    notices: Sequence[str] = ()
    start: date | None = None
    end: date | None = None

    def __post_init__(self) -> None:
        if self.start and self.end and self.start > self.end:
            raise UsageError(f"--from {self.start} is after --to {self.end}.")

    def __str__(self) -> str:
        limits = [f"{word} {day}" for word, day in (("from", self.start), ("up to", self.end)) if day]
        which = f"The events of {', '.join(self.notices)}" if self.notices else "All events"
        return f"{which} that take effect {' '.join(limits)}" if limits else which

    def includes(self, effective: date | None) -> bool:
        if not (self.start or self.end):
            return True
        return effective is not None and (self.start or date.min) <= effective <= (self.end or date.max)

    def candidates(self, db: sa.Connection) -> list[str]:
        """Notices whose events may be included. An event with facts that await `apply` may have moved its date."""
        if self.notices:
            return [find_notice(db, name) for name in self.notices]
        if journal.pending(db):
            return list(db.scalars(sa.select(parses.c.notice_no).where(parses.c.superseded_at.is_(None)).distinct()))
        events = db.execute(sa.select(book.events.c.notice_no, book.events.c.effective_date))
        return [name for name, effective in events if self.includes(effective)]
