"""The pack's workbook: every value with its quote and page, the adjustments in the book, and the decisions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, fields
from typing import IO, Any

import sqlalchemy as sa

from pipeline.events.link import key
from pipeline.export import Rows, write_workbook
from pipeline.store import bulk
from pipeline.store.decisions import all_decisions
from schemas.review import Decision
from schemas.tables import book
from schemas.views import VIEWS

_SHEET_ROWS = 1_000_000
_COLUMNS = {view.name: list(view.columns) for view in VIEWS}


def write_values(db: sa.Connection, out: IO[bytes], event_of: Mapping[str, str]) -> None:
    """`event_of` gives the event of each notice in the pack."""
    audit = sa.table("field_audit", *map(sa.column, _COLUMNS["field_audit"]))
    in_order = audit.select().order_by(audit.c.notice_no, audit.c.source_sha256, audit.c.start_offset, audit.c.field)
    values = ((event_of[row.notice_no], *row) for row in bulk.select_in(db, in_order, audit.c.notice_no, event_of))
    keys = {key(name) for name in event_of}
    decisions = (astuple(each) for each in all_decisions(db) if key(each.notice_no) in keys)
    write_workbook(
        out,
        {
            **_sheets("Values", ["event", *_COLUMNS["field_audit"]], values),
            **_sheets("Adjustments", _COLUMNS["series_adjustments"], _adjustments(db, event_of)),
            **_sheets("Decisions", [field.name for field in fields(Decision)], decisions),
        },
    )


def _adjustments(db: sa.Connection, names: Iterable[str]) -> Rows:
    """The view's rows, from its table, which knows the columns' types."""
    table = book.adjustments.c
    query = sa.select(*(table[name] for name in _COLUMNS["series_adjustments"])).where(table.superseded_at.is_(None))
    return bulk.select_in(db, query.order_by(table.notice_no, table.record_id), table.notice_no, names)


def _sheets(title: str, columns: Sequence[str], rows: Rows) -> dict[str, tuple[Sequence[str], Rows]]:
    """A list longer than a sheet goes on in the next."""
    parts: list[list[Any]] = list(bulk.chunks(rows, _SHEET_ROWS)) or [[]]
    return {f"{title} {number}" if number > 1 else title: (columns, part) for number, part in enumerate(parts, 1)}
