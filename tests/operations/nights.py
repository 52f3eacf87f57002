"""Run the sample night in a real process, step in at a chosen point, and compare what is left."""

import multiprocessing
import os
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager

import sqlalchemy as sa

from pipeline.export import cell_text
from pipeline.store.connection import Store
from pipeline.store.query import query
from schemas.views import VIEWS
from tests.desk import SAMPLE_NIGHT, Done
from tests.shared import ROOT

# These say when and where the work was done, and nothing of its result.
_INCIDENTAL = {"run_id", "recorded_at", "superseded_at", "path", "decided_at", "approved_at", "withdrawn_at"}


def lay_out(desk):
    shutil.copytree(ROOT / "data", desk.folder, dirs_exist_ok=True)
    return desk


def picture(location):
    """Every view's rows as text, in no order."""
    found = {}
    with Store.open(location) as store:
        for view in VIEWS:
            columns = ", ".join(name for name in view.columns if name not in _INCIDENTAL)
            with query(store, f"select {columns} from {view.name}") as result:
                found[view.name] = Counter(tuple(map(cell_text, row)) for row in result.rows)
    return found


def result_of(desk):
    return picture(desk.location) | {"export": desk.exdate("export").out}


def assert_next_run_finishes(desk, unbroken):
    desk.exdate(f"{SAMPLE_NIGHT} --wait 20", expect=3)
    assert result_of(desk) == unbroken
    assert "Not compared" not in desk.exdate("verify").out


@contextmanager
def at_each_step(act):
    """Calls `act` with "begin" or "commit" before either, and with the SQL of each statement after it has run."""
    listeners = {
        "begin": lambda *_: act("begin"),
        "commit": lambda *_: act("commit"),
        "after_cursor_execute": lambda db, cursor, statement, *_: act(statement),
    }
    for name, listener in listeners.items():
        sa.event.listen(sa.Engine, name, listener)
    try:
        yield
    finally:
        for name, listener in listeners.items():
            sa.event.remove(sa.Engine, name, listener)


def at_step(number, act):
    steps = iter(range(sys.maxsize))
    return at_each_step(lambda _: next(steps) == number and act())


def forked(function):
    """Start `function` in a copy of this process, which has its imports loaded already."""
    process = multiprocessing.get_context("fork").Process(target=function, daemon=True)
    process.start()
    return process


def status_of(process):
    process.join(120)
    return process.exitcode


def start(desk, line=SAMPLE_NIGHT, *, python=(), **options):
    """The command as a scheduler starts it."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    environment = os.environ | {"EXDATE_DB": desk.location, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, *python, "-m", "exdate", *shlex.split(line)]
    return subprocess.Popen(command, cwd=desk.folder, env=environment, **options)


def finish(process):
    out, err = process.communicate(timeout=300)
    return Done(process.returncode, out, (err or b"").decode())
