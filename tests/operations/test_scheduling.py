"""What a scheduler, and the person who reads its mail, can rely on."""

import ctypes
import json
import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from tests.desk import SAMPLE_NIGHT
from tests.operations.manual import example, section
from tests.operations.nights import finish, lay_out, start
from tests.shared import ROOT

posix = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's terminals, permissions and shell")
LOG_LINE = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ run=(\d+) (INFO|WARNING) \S.*")


def test_json_has_the_documented_keys_and_the_log_has_the_runs_id(desk, no_workers):
    (lay_out(desk).inbox / "menu\n2025.txt").write_text("Soup of the day")
    desk.exdate("load prices prices.csv")
    done = desk.exdate(f"{SAMPLE_NIGHT} --json", expect=3)
    report = json.loads(done.out)
    documented = dict(re.findall(r"^\| `(\w+)` \| (.*) \|$", section("`run --json`"), re.MULTILINE))
    assert list(report) == list(documented)
    for key in ("loaded", "ingested", "refused", "changes", "stopped"):
        item = report[key][0] if isinstance(report[key], list) else report[key]
        assert f"`{', '.join(item)}`" in documented[key]
    assert (report["run_id"], report["exit_status"], report["as_of"]) == (2, 3, "2025-06-02")
    assert {LOG_LINE.fullmatch(line)[1] for line in done.err.splitlines()} == {"2"}
    assert done.err.endswith("run finished with status 3\n")


def test_an_event_due_tomorrow_that_lacks_something_is_a_warning(desk, no_workers):
    lay_out(desk)
    line, warning = "run inbox/skerrow-return.txt --series series.csv --as-of", "due on the next trading day"
    assert warning not in desk.exdate(f"{line} 2025-06-10").out
    said = desk.exdate(f"{line} 2025-06-11").words.partition(warning)[2]
    assert "CA/2025/214/Lo" in said and "2025-06-11" in said
    desk.write("prices", "GB00BSK7DL44,2025-06-11,420,GBX")
    assert warning not in desk.exdate(f"{line} 2025-06-11 --prices prices.csv").out


@posix
def test_only_a_terminal_gets_a_progress_bar(desk, monkeypatch):
    import pty

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("FORCE_COLOR", "1")
    line = "ingest inbox/skerrow-return.txt --json"
    screen, terminal = pty.openpty()
    run, shown = start(lay_out(desk), line, stderr=terminal), b""
    os.close(terminal)
    with suppress(OSError):  # how Linux says that the other side has closed
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert json.loads(finish(run).out)["exit_status"] == 0
    assert b"Reading" in shown and b"INFO" not in shown
    assert all(LOG_LINE.fullmatch(each) for each in finish(start(desk, line)).err.split("\n")[:-1])


@pytest.mark.parametrize(("line", "status"), [("--help", 0), ("status", 3)])
def test_quick_commands_load_no_heavy_library(desk, no_workers, line, status):
    desk.sample_night()
    done = finish(start(desk, line, python=("-X", "importtime")))
    loaded = set(re.findall(r"\| +(\w+)", done.err))
    assert done.status == status and "typer" in loaded
    assert not loaded & {"pandas", "numpy", "pdfplumber", "pdfminer", "pypdfium2", "alembic", "flask"}


@posix
def test_the_cron_example(desk, tmp_path):
    program = tmp_path / "venv" / "bin" / "exdate"
    program.parent.mkdir(parents=True)
    program.write_text(f'#!/bin/sh\nPYTHONPATH="{ROOT}" exec "{sys.executable}" -m exdate "$@"\n')
    script = tmp_path / "nightly.sh"
    script.write_text(example("sh").replace("/srv/exdate", str(tmp_path)))
    for each in (program, script):
        each.chmod(0o755)
    *_, entry = example("crontab").replace("/srv/exdate", str(tmp_path)).splitlines()
    assert "%" not in entry  # cron would end the command there

    def cron():
        command = ["/bin/sh", "-c", entry.split(maxsplit=5)[5]]
        return subprocess.run(command, env={"PATH": "/usr/bin:/bin"}, cwd="/", capture_output=True, text=True)

    failed = cron()
    assert failed.returncode == 1 and "series.csv: no such file" in failed.stdout
    lay_out(desk)
    held = cron()
    assert held.returncode == 3 and "CA250528DE" in held.stdout
    assert json.loads((tmp_path / "last-run.json").read_text())["exit_status"] == 3
    assert "CA250411DE" in (tmp_path / "adjustments-1.csv").read_text()
    for line in ("review set CA250528DE subscription_price=7.40 --by ops --why prospectus", "apply --as-of 2025-06-02"):
        desk.exdate(f"{line} --db exdate.db", None)
    cron()
    since = (tmp_path / "adjustments-4.csv").read_text()
    assert "CA250528DE" in since and "CA250411DE" not in since
    assert "run=1 INFO" in (tmp_path / "exdate.log").read_text()


def as_an_ordinary_user():
    """Root may write to anything, so the command gives that right up before it starts."""
    drop, overrides = 24, (1, 2)  # PR_CAPBSET_DROP; CAP_DAC_OVERRIDE and CAP_DAC_READ_SEARCH
    for capability in overrides if os.geteuid() == 0 else ():
        assert ctypes.CDLL(None).prctl(drop, capability, 0, 0, 0) == 0


@posix
def test_what_is_read_only_is_named(desk):
    def said(line, status):
        done = finish(start(desk, line, preexec_fn=as_an_ordinary_user))
        assert done.status == status and "Traceback" not in done.err, done.err
        return done.words

    desk.exdate("ingest inbox")
    store = Path(desk.location)
    before = store.read_bytes()
    desk.folder.chmod(0o555)
    assert f"The folder {desk.folder} is read-only" in said("status", 1)
    assert f"The folder {desk.folder} is read-only" in said("ingest inbox --db new.db", 1)
    desk.folder.chmod(0o755)
    store.chmod(0o444)
    said("status", 0)
    assert f"Allow writing to {store}" in said("apply", 1)
    assert store.read_bytes() == before
    for file in desk.folder.glob("store.db*"):
        file.chmod(0o644)
    (desk.inbox / "secret.txt").touch(0o000)
    assert "secret.txt: Permission denied" in said("ingest inbox", 3)
