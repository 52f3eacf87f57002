import itertools
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from filelock import FileLock, Timeout

from pipeline.workers import ITEMS_AHEAD_PER_JOB, Failure, default_jobs, map_isolated
from schemas.errors import ExdateError
from tests.shared import ROOT
from tests.worker_tasks import act, announce_and_act

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this")


def results(items, jobs=1, seconds=60, **limits):
    return [result for _, result in map_isolated(act, items, jobs=jobs, seconds=seconds, **limits)]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_results_come_in_order_with_their_items():
    items = ["nap", *range(100), b"\r\n\x1a" * 2**20]
    assert list(map_isolated(act, items, jobs=3, seconds=60)) == [("nap", None), *((item, item) for item in items[1:])]


def test_workers_are_reused_and_end_with_the_work():
    pids = set(results(["pid"] * 50, jobs=2))
    assert len(pids) <= 2
    assert all(map(is_gone, pids))


def test_no_worker_starts_without_an_item():
    before = psutil.Process().children()

    def nothing():
        assert psutil.Process().children() == before
        yield from ()

    assert results(nothing(), jobs=2) == []


def test_items_are_read_only_a_little_ahead():
    numbers = itertools.count()
    assert len(list(itertools.islice(map_isolated(act, numbers, jobs=2, seconds=60), 100))) == 100
    assert next(numbers) <= 100 + 2 * ITEMS_AHEAD_PER_JOB


def test_work_goes_on_while_the_consumer_is_busy(tmp_path):
    folders = [tmp_path / str(number) for number in range(ITEMS_AHEAD_PER_JOB)]
    for folder in folders:
        folder.mkdir()
    outcomes = map_isolated(announce_and_act, [(folder, "pid") for folder in folders], jobs=1, seconds=60)
    next(outcomes)
    assert eventually(lambda: any(folders[-1].iterdir()))


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ("sleep", "longer than the limit of 1 seconds"),
        ("spin", "longer than the limit of 1 seconds"),
        ("segfault", "crashed"),
        ("abort", "crashed"),
        pytest.param("hoard", "more memory than the limit", marks=linux_only),
    ],
)
def test_dead_worker_is_replaced(action, cause):
    seconds = 1 if "longer" in cause else 60
    first, failure, second = results(["pid", action, "pid"], seconds=seconds, memory_bytes=2**29)
    assert cause in failure.cause
    assert isinstance(second, int)
    assert second != first


def test_exceptions_and_noise_cost_no_worker():
    first, *outcomes, unpicklable, last = results(["pid", "divide", "refuse", "exit", "print", "unpicklable", "pid"])
    assert outcomes == [
        Failure("ZeroDivisionError: division by zero"),
        Failure("it is no notice"),
        Failure("SystemExit: "),
        5,
    ]
    assert isinstance(unpicklable, Failure)
    assert first == last


def test_time_in_the_queue_does_not_count():
    assert results(["nap"] * 8, seconds=1.2) == [None] * 8


def test_closing_early_ends_a_hung_worker():
    outcomes = map_isolated(act, ["pid", "spin", "spin"], jobs=1, seconds=600)
    _, pid = next(outcomes)
    outcomes.close()
    assert is_gone(pid)


def test_worker_that_cannot_start_is_not_blamed_on_an_item(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with pytest.raises(ExdateError, match="cannot start a worker"):
        results([1])


@pytest.fixture
def busy_parent(tmp_path, request):
    """A process that holds a lock, and the ids of its two workers, once both are stuck."""
    command = [sys.executable, "-m", "tests.worker_tasks", tmp_path, request.param]
    with subprocess.Popen(
        command,
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as parent:
        try:
            assert eventually(lambda: len(list(tmp_path.glob("*.pid"))) == 2)
            yield parent, [int(path.stem) for path in tmp_path.glob("*.pid")]
        finally:
            parent.kill()


@pytest.mark.parametrize("busy_parent", ["sleep", pytest.param("spin", marks=linux_only)], indirect=True)
def test_killed_parent_frees_its_lock_at_once_and_leaves_no_worker(busy_parent, tmp_path):
    parent, pids = busy_parent
    lock = FileLock(tmp_path / "lock", timeout=0)
    with pytest.raises(Timeout):
        lock.acquire()
    assert not any(psutil.Process(pid).open_files() for pid in pids if os.name == "posix")
    parent.kill()
    parent.wait()
    with lock:
        assert eventually(lambda: all(map(is_gone, pids)))


@pytest.mark.skipif(os.name != "posix", reason="sends Ctrl-C as a POSIX terminal does")
@pytest.mark.parametrize("busy_parent", ["spin"], indirect=True)
def test_ctrl_c_is_left_to_the_parent(busy_parent):
    parent, pids = busy_parent
    assert parent.pid not in map(os.getpgid, pids)
    os.killpg(parent.pid, signal.SIGINT)
    assert parent.communicate(timeout=60)[0] == b"interrupted\n"
    assert all(map(is_gone, pids))


@linux_only
def test_default_jobs_counts_only_usable_cores():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        assert default_jobs() == 1
    finally:
        os.sched_setaffinity(0, cores)
    assert default_jobs() == len(cores)
