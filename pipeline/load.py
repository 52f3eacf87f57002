"""Load one of the user's tables, or a rules file."""

from dataclasses import dataclass
from pathlib import Path

from parsers.readers.decode import decode_text
from pipeline.rules.rulebook import RuleBook
from pipeline.store import bulk, journal, market, snapshots
from pipeline.store.journal import Refusal, Run
from pipeline.tables import TableKind, TableOptions, read_table
from schemas.errors import ExdateError, Refused
from schemas.tables.market import loads


@dataclass(frozen=True)
class Loaded:
    """`shares_added_to` counts the shares that already had other series for the same day."""

    kind: str
    path: str
    good_rows: int
    new_rows: int
    bad_rows: int
    shares_added_to: int = 0


def load_table(
    run: Run, kind: TableKind, path: Path, options: TableOptions, *, overrule: bool = False
) -> Loaded | None:
    """None where the whole file is refused. Refusals are recorded on the run."""
    try:
        table = read_table(kind, path, options)
    except (Refused, OSError) as error:
        with run.store.writing() as db:
            run.refuse(db, [Refusal(str(path), getattr(error, "strerror", None) or str(error))])
        return None
    with run.store.writing() as db:
        load_id = bulk.next_id(db, loads)
        counts = (len(table.rows), len(table.bad_rows))
        bulk.insert(db, loads, [(load_id, run.run_id, kind, str(path.absolute()), table.sha256, *counts)])
        if kind == "series":
            new_rows, added_to = snapshots.save(db, load_id, table.rows, overrules=overrule)
        else:
            new_rows, added_to = market.save(db, load_id, kind, table.rows), 0
        run.refuse(db, (Refusal(str(path), bad.cause, bad.place, bad.content) for bad in table.bad_rows))
    return Loaded(kind, str(path), counts[0], new_rows, counts[1], added_to)


def read_rules(path: Path) -> str:
    """The checked text of a rules file. A fault stops the job, since going on would round by the wrong rules."""
    try:
        data = path.read_bytes()
        text = decode_text(data) if data else ""
        RuleBook(text)
    except (Refused, OSError) as error:
        raise ExdateError(f"{path}: {getattr(error, 'strerror', None) or error}") from error
    return text


def load_rules(run: Run, text: str) -> bool:
    """The rules stay in the store until other rules are loaded. Returns whether they are new."""
    with run.store.writing() as db:
        if changed := journal.change_setting(db, run, "rules", text):
            journal.touch(db, [journal.EVERYTHING])
    return changed
