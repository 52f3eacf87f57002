"""The store checks itself: sources against their hashes, values against their sources, the book against the facts."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import sqlalchemy as sa

from parsers import PARSER_VERSION
from pipeline.apply import compare
from pipeline.events.event import Filed
from pipeline.export import cell_text
from pipeline.ingest import Progress
from pipeline.notice_json import flat_values
from pipeline.scope import Scope
from pipeline.second_reading import Stored, second_reading
from pipeline.store import book as book_store
from pipeline.store import bulk, journal, notices
from pipeline.store.book import Rows
from pipeline.store.connection import Store
from pipeline.workers import Failure, map_isolated
from schemas import limits
from schemas.tables import book
from schemas.tables.notices import parses, sources, values
from schemas.version import VERSION

# What tells one row of a derived table from the next.
_IDENTITY = {
    book.series_versions: ("series_id", "valid_from"),
    book.adjustments: ("notice_no", "series_id", "effective_date"),
    book.deliverables: ("series_id", "isin"),
    book.account_effects: ("notice_no", "series_id", "account"),
    book.events: ("notice_no",),
}


class Difference(NamedTuple):
    where: str
    what: str


@dataclass
class Verified:
    """`awaiting_apply` counts groups of shares with new facts, whose book cannot be compared until the next apply."""

    sources: int = 0
    quotes: int = 0
    book_rows: int = 0
    awaiting_apply: int = 0
    older_readings: int = 0
    differences: list[Difference] = field(default_factory=list)


def verify(store: Store, jobs: int, progress: Progress = lambda done, total: None) -> Verified:
    result = Verified()
    with store.reading() as db:
        seconds = 5 * limits.SECONDS_PER_DOCUMENT  # the second reader is the slow one
        stored = _check_sources(db, result, progress)
        for source, faults in map_isolated(second_reading, stored, jobs=jobs, seconds=seconds):
            name = source.readings[0].name
            found = [f"its source could not be read again: {faults.cause}"] if isinstance(faults, Failure) else faults
            result.differences += [Difference(name, fault) for fault in found]
        try:
            _check_book(db, result)
        except (ValueError, ArithmeticError, TypeError, KeyError) as error:
            result.differences.append(
                Difference("book", f"cannot be recomputed, as a stored fact is malformed: {error!r}")
            )
    return result


def _check_sources(db: sa.Connection, result: Verified, progress: Progress) -> Iterator[Stored]:
    """Checks what needs no reader, and yields the sources that are to be read again."""
    current = defaultdict(list)
    query = sa.select(parses.c.source_id, parses.c.parse_id, parses.c.parser_version)
    for source_id, parse_id, version in db.execute(query.where(parses.c.superseded_at.is_(None))):
        current[source_id].append((parse_id, version))
    known = db.execute(
        sa.select(sources.c.source_id, sources.c.sha256, sources.c.path).order_by(sources.c.source_id)
    ).all()
    for source_id, sha256, path in known:
        progress(result.sources, len(known))
        result.sources += 1
        data = notices.source_bytes(db, source_id)
        if (actual := hashlib.sha256(data).hexdigest()) != sha256:
            result.differences.append(Difference(f"source {path}", f"its bytes hash to {actual}, not {sha256}"))
            continue
        try:
            readings = notices.load(db, "whole", [parse_id for parse_id, _ in current[source_id]])
        except (ValueError, ArithmeticError) as error:
            result.differences.append(Difference(f"source {path}", f"a value read from it is malformed: {error!r}"))
            continue
        for filed in readings:
            result.quotes += len(filed.notice.evidence)
            result.differences += (Difference(filed.name, fault) for fault in _check_reading(db, filed))
        if readings:
            same_parsers = all(version == PARSER_VERSION for _, version in current[source_id])
            result.older_readings += not same_parsers
            yield Stored(data, readings, same_parsers)


def _check_reading(db: sa.Connection, filed: Filed) -> Iterator[str]:
    notice = filed.notice
    for entry in (*notice.evidence, *(place.evidence for finding in notice.findings for place in finding.places)):
        if notice.text[entry.start : entry.end] != entry.quote:
            yield f"{entry.field}: the quote {entry.quote!r} is not at its place in the text"
    query = sa.select(values.c.field, values.c.value).where(values.c.parse_id == filed.parse_id)
    audited, used = dict(db.execute(query).all()), flat_values(notice)
    for path in audited | used:
        if audited.get(path) != (bulk.storable(used[path]) if path in used else None):
            yield f"{path}: the calculation uses {used.get(path)}, but the audit trail has {audited.get(path)}"


def _check_book(db: sa.Connection, result: Verified) -> None:
    scope, pending = Scope(db), journal.pending(db)
    groups = scope.groups({journal.EVERYTHING})
    upgraded = journal.setting(db, "release") not in (None, VERSION)
    settled = [] if upgraded or journal.EVERYTHING in pending else [g for g in groups if g.touched.isdisjoint(pending)]
    result.awaiting_apply = len(groups) - len(settled)
    for batch in compare(db, scope, settled):
        for _, stored, wanted in batch:
            for table in (*book_store.FIGURES, *book_store.STATE):
                result.book_rows += len(stored.of[table])
                result.differences += _differing_rows(table, stored, wanted)


def _differing_rows(table: sa.Table, stored: Rows, wanted: Rows) -> Iterator[Difference]:
    names = book_store.columns(table)
    identity = _IDENTITY.get(table, names)

    def by_identity(rows: list[book_store.Row]) -> dict[str, dict[str, Any]]:
        named = (dict(zip(names, row, strict=True)) for row in rows)
        return {" ".join(cell_text(row[name]) for name in identity if row[name] is not None): row for row in named}

    found, due = by_identity(stored.without(wanted, table)), by_identity(wanted.without(stored, table))
    for which, row in (found | due).items():
        if which in found and which in due:
            changed = [name for name in names if found[which][name] != row[name]]
            what = "; ".join(f"{n} is {_shown(found[which][n])}, the facts give {_shown(row[n])}" for n in changed)
        else:
            what = "is missing from the store" if which in due else "does not follow from the facts"
        code = row.get("contract_code") or row.get("old_contract_code")
        yield Difference(f"{table.name} {which}{f' ({code})' if code else ''}", what)


def _shown(cell: object) -> str:
    return cell_text(cell) or "null"
