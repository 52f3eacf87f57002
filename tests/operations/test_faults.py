"""Whatever stops a run, the next one leaves what an unbroken run leaves.

EXDATE_TEST_EVERY_STEP=1 steps in after every statement, which takes some minutes.
"""

import os
import signal
import sqlite3
import time
from contextlib import closing

import pytest

from pipeline.store.connection import Store
from tests.desk import SAMPLE_NIGHT, Desk
from tests.operations.nights import (
    assert_next_run_finishes,
    at_each_step,
    at_step,
    finish,
    forked,
    lay_out,
    result_of,
    start,
    status_of,
)

resource = pytest.importorskip("resource", reason="these faults are made with POSIX signals and limits")
psycopg = pytest.importorskip("psycopg")
pytestmark = pytest.mark.usefixtures("no_workers")
EVERY_STEP = bool(os.environ.get("EXDATE_TEST_EVERY_STEP"))


def steps_of_a_night(desk):
    steps = []
    with at_each_step(steps.append):
        desk.sample_night()
    return steps


def commits_in(steps):
    """Stopped before one commit, a run leaves what the one before stored. The tables' commits are all alike."""
    commits = [number for number, step in enumerate(steps) if step == "commit"]
    assert len(commits) > 7
    return commits if EVERY_STEP else [*commits[:3], *commits[-4:]]


def spread(steps, count):
    return range(len(steps)) if EVERY_STEP else [len(steps) * n // (count + 1) for n in range(1, count + 1)]


def test_killed_at_commits_and_between_statements(new_desk, unbroken):
    steps = steps_of_a_night(new_desk())
    for number in sorted({*commits_in(steps), *spread(steps, 4)}):
        desk = lay_out(new_desk())

        def doomed(desk=desk, number=number):
            with at_step(number, lambda: os.kill(os.getpid(), signal.SIGKILL)):
                desk.exdate(SAMPLE_NIGHT, expect=None)

        assert status_of(forked(doomed)) == -signal.SIGKILL, steps[number]
        assert_next_run_finishes(desk, unbroken)


@pytest.mark.parametrize(
    ("after", "seconds", "signal_"),
    [("positions", 0.2, signal.SIGTERM), ("new notices", 0.01, signal.SIGKILL)],
)
def test_killed_by_the_clock(new_desk, unbroken, after, seconds, signal_):
    desk = lay_out(new_desk())
    run = start(desk)
    assert any(after in line.decode() for line in run.stderr)
    time.sleep(seconds)
    run.send_signal(signal_)
    assert finish(run).status in (-signal_, 3)  # it may win the race
    assert_next_run_finishes(desk, unbroken)


def test_the_next_run_says_that_a_killed_one_had_applied_events(desk):
    last_commit = commits_in(steps_of_a_night(Desk(desk.folder / "trial")))[-1]

    def doomed():
        with at_step(last_commit, lambda: os.kill(os.getpid(), signal.SIGKILL)):
            desk.sample_night()

    assert status_of(forked(doomed)) == -signal.SIGKILL
    assert "Run 1 did not finish" in (said := desk.exdate(SAMPLE_NIGHT, expect=3).err)
    assert "exdate export --run 1" in said
    assert "did not finish" not in desk.exdate(SAMPLE_NIGHT, expect=3).err


def test_two_first_runs_at_once(new_desk, unbroken):
    desk = lay_out(new_desk())
    both = [finish(run) for run in [start(desk), start(desk)]]
    assert [done.status for done in both] == [3, 3], both
    assert sorted("No series changed" in done.out for done in both) == [False, True]
    assert desk.sql("select count(*) from runs a, runs b where a.finished_at <= b.started_at") == [("1",)]
    assert result_of(desk) == unbroken
    desk.exdate("verify")


def test_a_second_run_gives_up_clearly_and_a_killed_one_leaves_no_lock(new_desk, unbroken):
    desk = lay_out(new_desk())

    def stuck():
        with at_each_step(lambda step: step.startswith("SELECT adjustments.") and hang()):
            desk.exdate(SAMPLE_NIGHT, expect=None)

    def hang():
        (desk.folder / "stuck").touch()
        time.sleep(100)

    first = forked(stuck)
    while first.is_alive() and not (desk.folder / "stuck").exists():
        time.sleep(0.02)
    assert "Another run is still writing" in desk.exdate(f"{SAMPLE_NIGHT} --wait 0.2", expect=1).err
    assert desk.sql("select count(*) from runs") == [("1",)]
    desk.exdate("status")
    first.kill()
    assert status_of(first) == -signal.SIGKILL
    assert_next_run_finishes(desk, unbroken)


def test_out_of_disk_on_sqlite(tmp_path, unbroken):
    """From one commit on no file may grow by a whole page, so that commit is torn."""
    for number in commits_in(steps_of_a_night(Desk(tmp_path / "trial"))):
        desk = lay_out(Desk(tmp_path / str(number)))

        def fill(desk=desk):
            room = (desk.folder / "store.db-wal").stat().st_size + 2000
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        def cramped(desk=desk, number=number):
            with at_step(number, fill):
                assert "Is the disk full?" in desk.exdate(SAMPLE_NIGHT, expect=1).err

        assert status_of(forked(cramped)) == 0
        assert_next_run_finishes(desk, unbroken)
        with closing(sqlite3.connect(desk.location)) as connection:
            assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


@pytest.mark.parametrize("table", ["evidence", "account_effects"])
def test_out_of_disk_on_postgres(tmp_path, new_postgres, unbroken, table):
    """A trigger raises the server's own error for a full disk."""
    desk = Desk(tmp_path, new_postgres())
    desk.exdate("ingest inbox")
    with psycopg.connect(desk.location, autocommit=True) as admin:
        admin.execute(
            "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;"
            f"CREATE TRIGGER no_space BEFORE INSERT ON {table} FOR EACH ROW EXECUTE FUNCTION no_space()"
        )
        assert "No space left" in lay_out(desk).exdate(SAMPLE_NIGHT, expect=1).err
        admin.execute("DROP FUNCTION no_space CASCADE")
    assert desk.sql("select exit_status from runs order by run_id") == [("0",), ("1",)]
    assert_next_run_finishes(desk, unbroken)


def test_cut_off_from_postgres(tmp_path, new_postgres, unbroken):
    steps = steps_of_a_night(Desk(tmp_path / "trial", new_postgres()))
    commits = commits_in(steps)
    for number in sorted({*commits[-2:], *spread(steps, 4)}):
        desk = lay_out(Desk(tmp_path / str(number), new_postgres()))

        def cut(desk=desk):
            with psycopg.connect(desk.location, autocommit=True) as admin:
                admin.execute(
                    "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
                    "WHERE datname = current_database() AND application_name = 'exdate'"
                )

        with at_step(number, cut):
            done = desk.exdate(SAMPLE_NIGHT, expect=None)
        # Only a connection that held no lock and had done its work may be lost unnoticed.
        assert (done.status == 1 and "failed:" in done.err) or number < commits[0], (steps[number], done.err)
        assert_next_run_finishes(desk, unbroken)


def test_an_analyst_never_sees_half_an_event(new_desk):
    desk = lay_out(new_desk())
    desk.exdate("load series series.csv")
    look = (
        "select (select count(*) from event_status where status = 'applied'), "
        "(select count(*) from series_adjustments), (select count(*) from position_effects), "
        "count(*), sum(lot_size) from series_current"
    )
    is_file = desk.location.endswith(".db")
    connection = (
        sqlite3.connect(desk.location, timeout=0) if is_file else psycopg.connect(desk.location, autocommit=True)
    )
    with closing(connection) as analyst:
        before, seen = analyst.execute(look).fetchall()[0], set()
        with at_each_step(lambda _: seen.update(analyst.execute(look).fetchall())):
            desk.exdate(SAMPLE_NIGHT, expect=3)
        after = analyst.execute(look).fetchall()[0]
    assert after[0] > before[0]
    assert seen == {before, after}


def test_a_long_query_neither_blocks_a_run_nor_sees_it(new_desk):
    desk = lay_out(new_desk())
    desk.exdate("load series series.csv")
    with Store.open(desk.location) as store, store.reading() as db:
        before = db.exec_driver_sql("select * from series_current order by series_id").all()
        desk.exdate(SAMPLE_NIGHT, expect=3)
        assert db.exec_driver_sql("select * from series_current order by series_id").all() == before
    assert desk.sql("select count(*) from series_adjustments") != [("0",)]
