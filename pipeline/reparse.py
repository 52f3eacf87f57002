"""Read the stored sources again with today's parsers, and say what would change before anything does."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import sqlalchemy as sa

from parsers import PARSER_VERSION
from pipeline.events.event import Filed
from pipeline.events.link import key
from pipeline.ingest import filed_as, supersede
from pipeline.notice_json import flat_values
from pipeline.reading import Reading, attempt
from pipeline.store import decisions, journal, notices
from pipeline.store.connection import Store
from pipeline.store.journal import Run
from pipeline.workers import Failure, map_isolated
from schemas import limits
from schemas.errors import Refused
from schemas.tables.notices import parses, sources


class Difference(NamedTuple):
    """`old` is None for a value gained, `new` for one lost."""

    notice_no: str
    field: str
    old: str | None
    new: str | None

    @property
    def kind(self) -> str:
        return "gained" if self.old is None else "lost" if self.new is None else "changed"


@dataclass
class Reparsed:
    """`unreadable` are sources that had a reading and are now refused. They keep the reading."""

    sources: int = 0
    differences: list[Difference] = field(default_factory=list)
    unreadable: list[tuple[str, str]] = field(default_factory=list)
    replaced: int = 0


class _Source(NamedTuple):
    source_id: int
    sha256: str
    path: str
    data: bytes


def _read(source: _Source) -> list[Reading] | Refused:
    return attempt(source.data)


def reparse(store: Store, names: Collection[str], jobs: int, run: Run | None = None) -> Reparsed:
    """The sources of these notices, or all. Readings are replaced only within a `run`."""
    result = Reparsed()
    with store.reading() as db:
        current: dict[int, list[int]] = defaultdict(list)
        ever, wanted = set(), set()
        for row in db.execute(
            sa.select(parses.c.source_id, parses.c.parse_id, parses.c.notice_no, parses.c.superseded_at)
        ):
            ever.add(row.source_id)
            if row.superseded_at is None:
                current[row.source_id].append(row.parse_id)
                wanted |= {row.source_id} if not names or row.notice_no in names else set()
        if not names:
            wanted |= set(db.scalars(sa.select(sources.c.source_id))) - ever  # refused so far
        decided = {key(decision.notice_no) for decision in decisions.all_decisions(db)}
        for source, outcome in map_isolated(
            _read, _sources(db, wanted), jobs=jobs, seconds=limits.SECONDS_PER_DOCUMENT
        ):
            result.sources += 1
            old = notices.load(db, "whole", current[source.source_id])
            if not isinstance(outcome, list):
                cause = outcome.cause if isinstance(outcome, Failure) else str(outcome)
                result.unreadable += [(source.path, cause)] if old else []
                continue
            new = _keeping_names(filed_as(outcome, source.source_id, source.sha256), old, decided)
            result.differences += _differences(old, new)
            if run and [(f.name, f.notice) for f in old] != [(f.name, f.notice) for f in new]:
                _replace(run, source.source_id, new)
                result.replaced += 1
    return result


def _sources(db: sa.Connection, ids: Collection[int]) -> Iterator[_Source]:
    for source_id in sorted(ids):
        query = sa.select(sources.c.sha256, sources.c.path, sources.c.content).where(sources.c.source_id == source_id)
        sha256, path, content = db.execute(query).one()
        yield _Source(source_id, sha256, path, bytes(content))


def _keeping_names(new: list[Filed], old: list[Filed], decided: set[str]) -> list[Filed]:
    """Decisions are filed under a notice's name, so a notice that has any keeps it; so does one with no number."""
    names = {filed.part: filed.name for filed in old}
    return [
        replace(filed, name=name)
        if (name := names.get(filed.part)) and (key(name) in decided or filed.notice.notice_no is None)
        else filed
        for filed in new
    ]


def _differences(old: list[Filed], new: list[Filed]) -> Iterator[Difference]:
    names = {filed.part: filed.name for filed in (*new, *old)}
    before, after = ({filed.part: _values(filed) for filed in side} for side in (old, new))
    for part, name in names.items():
        was, now = before.get(part, {}), after.get(part, {})
        yield from (
            Difference(name, path, was.get(path), now.get(path)) for path in was | now if was.get(path) != now.get(path)
        )


def _values(filed: Filed) -> dict[str, str]:
    findings = {f"finding {f.code} {f.field or ''}".strip(): f.severity for f in filed.notice.findings}
    return flat_values(filed.notice) | findings


def _replace(run: Run, source_id: int, readings: list[Filed]) -> None:
    with run.store.writing() as db:
        supersede(db, source_id)
        notices.save(db, run.run_id, PARSER_VERSION, readings)
        journal.touch_notices(db, (filed.name for filed in readings))
