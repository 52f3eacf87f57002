"""Read new notice files into the store. One bad file never stops the others."""

import hashlib
import logging
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from parsers import PARSER_VERSION
from pipeline import inbox
from pipeline.events.event import Filed
from pipeline.events.naming import name_of
from pipeline.reading import Reading, attempt
from pipeline.store import bulk, journal, notices
from pipeline.store.journal import Refusal, Run
from pipeline.workers import Failure, map_isolated
from schemas import limits
from schemas.errors import Refused
from schemas.tables.journal import refusals
from schemas.tables.notices import parses, source_files, sources

log = logging.getLogger("exdate")
Progress = Callable[[int, int], None]
_FILES_PER_COMMIT = 40
_BYTES_PER_COMMIT = 20 * 2**20


@dataclass
class Ingested:
    files: int = 0
    known: int = 0
    notices: list[str] = field(default_factory=list)
    still_arriving: list[str] = field(default_factory=list)


class _File(NamedTuple):
    path: str
    stamp: str
    sha256: str
    data: bytes


_Done = tuple[_File, list[Reading] | Refused | Failure]


def _read(file: _File) -> list[Reading] | Refused:
    return attempt(file.data)


def filed_as(readings: Sequence[Reading], source_id: int, sha256: str) -> list[Filed]:
    return [Filed(name_of(r.notice, sha256), r.notice, 0, source_id, sha256, r.carrier, r.part) for r in readings]


def supersede(db: sa.Connection, source_id: int) -> None:
    """Set a source's readings aside; their events are worked out again without them."""
    current = (parses.c.source_id == source_id, parses.c.superseded_at.is_(None))
    journal.touch_notices(db, db.scalars(sa.select(parses.c.notice_no).where(*current)))
    db.execute(parses.update().where(*current).values(superseded_at=journal.now()))


def ingest(run: Run, paths: Sequence[Path], jobs: int, progress: Progress = lambda done, total: None) -> Ingested:
    """A file that was refused is reported again for as long as it stays, without being read again."""
    return _Ingest(run, progress).all(inbox.find_files(paths), jobs)


class _Ingest:
    def __init__(self, run: Run, progress: Progress) -> None:
        self.run, self.progress, self.result = run, progress, Ingested()
        self.refused: list[Refusal] = []
        self.seen: list[tuple[str, str, str]] = []
        with run.store.writing() as db:
            self.files = {path: (stamp, source_id) for path, stamp, source_id in db.execute(source_files.select())}
            self.ids: dict[str, int] = dict(db.execute(sa.select(sources.c.sha256, sources.c.source_id)).all())
            self.parsed = set(db.scalars(sa.select(parses.c.source_id)))
            lasting = sa.select(refusals.c.source_id, refusals.c.cause).where(
                refusals.c.parser_version == PARSER_VERSION
            )
            self.causes: dict[int, str] = dict(db.execute(lasting.distinct()).all())

    def all(self, found: Sequence[inbox.Found], jobs: int) -> Ingested:
        self.result.files = len(found)
        outcomes = map_isolated(_read, self._unread(found), jobs=jobs, seconds=limits.SECONDS_PER_DOCUMENT)
        for batch in _batches(outcomes):
            with self.run.store.writing() as db:
                self._save(db, batch)
        with self.run.store.writing() as db:
            for path, stamp, sha256 in self.seen:
                if not self._settled(self.ids.get(sha256, 0)):  # its twin was still being written
                    self.result.still_arriving.append(path)
                    continue
                self._remember(db, path, stamp, self.ids[sha256])
                self._already_read(path, self.ids[sha256])
            self.run.refuse(db, self.refused)
        for path in self.result.still_arriving:
            log.warning("%s is still being written, and is left for the next run.", path)
        return self.result

    def _unread(self, found: Sequence[inbox.Found]) -> Iterator[_File]:
        queued = set()
        for number, (path, stamp, problem) in enumerate(found):
            self.progress(number, len(found))
            known_stamp, source_id = self.files.get(_absolute(path), (None, 0))
            if known_stamp == stamp and self._settled(source_id):
                self._already_read(path, source_id)
                continue
            try:
                if problem:
                    raise Refused(problem)
                data, stamp = inbox.read_whole(path)
            except inbox.StillBeingWritten:
                self.result.still_arriving.append(path)
            except Refused as refusal:
                self.refused.append(Refusal(path, str(refusal)))
            else:
                sha256 = hashlib.sha256(data).hexdigest()
                if sha256 in queued or self._settled(self.ids.get(sha256, 0)):
                    self.seen.append((path, stamp, sha256))
                else:
                    queued.add(sha256)
                    yield _File(path, stamp, sha256, data)

    def _settled(self, source_id: int) -> bool:
        return source_id in self.parsed or source_id in self.causes

    def _already_read(self, path: str, source_id: int) -> None:
        if source_id in self.parsed:
            self.result.known += 1
        else:
            self.refused.append(Refusal(path, self.causes[source_id], source_id=source_id))

    def _save(self, db: sa.Connection, batch: Sequence[_Done]) -> None:
        readings, refused = [], []
        for file, outcome in batch:
            if inbox.has_changed(file.path, file.stamp, file.data):
                self.result.still_arriving.append(file.path)
                continue
            if file.sha256 not in self.ids:
                self.ids[file.sha256] = bulk.next_id(db, sources)
                row = (self.ids[file.sha256], self.run.run_id, file.sha256, _absolute(file.path), file.data)
                bulk.insert(db, sources, [row])
            source_id = self.ids[file.sha256]
            self._remember(db, file.path, file.stamp, source_id)
            if isinstance(outcome, list):
                readings += filed_as(outcome, source_id, file.sha256)
                self.parsed.add(source_id)
                continue
            self.causes[source_id] = outcome.cause if isinstance(outcome, Failure) else str(outcome)
            version = None if isinstance(outcome, Failure) else PARSER_VERSION
            refused.append(Refusal(file.path, self.causes[source_id], source_id=source_id, parser_version=version))
        notices.save(db, self.run.run_id, PARSER_VERSION, readings)
        journal.touch_notices(db, (filed.name for filed in readings))
        self.run.refuse(db, refused)
        self.result.notices += [filed.name for filed in readings]

    def _remember(self, db: sa.Connection, path: str, stamp: str, source_id: int) -> None:
        path = _absolute(path)
        _, earlier = self.files.get(path, (None, None))
        if earlier is not None:
            db.execute(source_files.delete().where(source_files.c.path == path))
        if earlier in self.parsed and earlier != source_id and _grew(db, earlier, source_id):
            log.info("%s has grown since it was read; the whole file replaces the part", path)
            supersede(db, earlier)
        bulk.insert(db, source_files, [(path, stamp, source_id)])
        self.files[path] = stamp, source_id


def _batches(outcomes: Iterable[_Done]) -> Iterator[list[_Done]]:
    batch: list[_Done] = []
    for done in outcomes:
        batch.append(done)
        if len(batch) == _FILES_PER_COMMIT or sum(len(file.data) for file, _ in batch) > _BYTES_PER_COMMIT:
            yield batch
            batch = []
    if batch:
        yield batch


def _grew(db: sa.Connection, earlier: int, later: int) -> bool:
    """Whether the earlier bytes were the start of the later ones: a file read while it was being copied."""
    part = notices.source_bytes(db, earlier).rstrip(b"\0")  # some copiers reserve the whole length first
    return notices.source_bytes(db, later).startswith(part)


def _absolute(path: str) -> str:
    return os.path.abspath(path).encode(errors="backslashreplace").decode()  # noqa: PTH100
