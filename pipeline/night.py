"""The nightly job: load, ingest, apply, and report. Each stage can also be left out."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pipeline import apply, load
from pipeline.changes import Change
from pipeline.ingest import Ingested, Progress, ingest
from pipeline.store import journal
from pipeline.store.connection import Store
from pipeline.store.journal import Refusal
from pipeline.tables import TableKind, TableOptions
from pipeline.worklist import Queue, queue
from schemas.errors import NEEDS_A_PERSON
from schemas.limits import DEFAULT_WAIT

log = logging.getLogger("exdate")


@dataclass(frozen=True)
class Job:
    """`rules` is the text of a rules file. Without `applies`, facts are stored and no series is adjusted."""

    command: str
    tables: Mapping[TableKind, Path] = field(default_factory=dict)
    table_options: TableOptions = field(default_factory=TableOptions)
    overrule: bool = False
    rules: str | None = None
    paths: Sequence[Path] = ()
    jobs: int = 1
    applies: bool = False
    as_of: date | None = None
    rewind: bool = False
    wait: float = DEFAULT_WAIT


@dataclass
class Report:
    run_id: int
    command: str
    as_of: date | None = None
    new_rules: bool = False
    loaded: list[load.Loaded] = field(default_factory=list)
    ingested: Ingested | None = None
    refusals: list[Refusal] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    queue: Queue = field(default_factory=lambda: Queue(None))
    exit_status: int = 0


def perform(store: Store, job: Job, progress: Progress = lambda done, total: None) -> Report:
    with journal.running(store, job.command, job.wait) as run:
        report = Report(run.run_id, job.command, refusals=run.refusals)
        report.new_rules = job.rules is not None and load.load_rules(run, job.rules)
        for kind, path in job.tables.items():
            if loaded := load.load_table(run, kind, path, job.table_options, overrule=job.overrule):
                report.loaded.append(loaded)
                log.info(
                    "loaded %s: %d rows, %d new, %d refused", path, loaded.good_rows, loaded.new_rows, loaded.bad_rows
                )
        if job.paths:
            report.ingested = ingest(run, job.paths, job.jobs, progress)
            log.info("read %d new notices among %d files", len(report.ingested.notices), report.ingested.files)
        if job.applies:
            report.changes = apply.apply(run, job.as_of, rewind=job.rewind)
            report.as_of = job.as_of or run.as_of
            log.info("applied events up to %s: %d changed", report.as_of, len(report.changes))
        else:
            apply.take_in(run)
        with store.reading() as db:
            report.queue = queue(db)
        differs = "series" in job.tables and bool(report.queue.mismatches)
        if report.refusals or differs or (job.applies and report.queue.needs_a_person):
            run.exit_status = report.exit_status = NEEDS_A_PERSON
    return report
