"""Time a command as a user would meet it: a process of its own, start-up included."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

_PEAK_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Timing:
    """`cpu` includes the workers. `megabytes` is the peak resident memory of the largest process."""

    wall: float
    cpu: float
    megabytes: float
    out: str
    err: str

    def __str__(self) -> str:
        return f"{self.wall:.2f} s (CPU {self.cpu:.2f})"


def python(*arguments: object, cores: int | None = None) -> Timing:
    """Any status but 0 stops the benchmark: a figure for work that was refused or held would mean nothing."""

    def confine() -> None:
        if cores and sys.platform == "linux":
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-cores:])

    command = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=err, preexec_fn=confine)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        timing = Timing(
            wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _PEAK_UNIT / 1e6, out.read(), err.read()
        )
    if process.returncode:
        sys.exit(f"{' '.join(command)[:200]}: status {process.returncode}\n{timing.out[-2000:]}\n{timing.err[-2000:]}")
    return timing


def exdate(store: Path, *arguments: object, cores: int | None = None) -> Timing:
    return python("-m", "exdate", "--db", store, *arguments, cores=cores)


def best(*timings: Timing) -> Timing:
    return min(timings, key=lambda timing: timing.wall)
