"""What the tests of the workers run in them. Run as a module, it is a parent that holds a lock and waits."""

import ctypes
import os
import re
import signal
import sys
import time
from pathlib import Path

from pipeline.workers import map_isolated
from schemas.errors import Refused


def refuse():
    raise Refused("it is no notice")


ACTIONS = {
    "pid": os.getpid,
    "nap": lambda: time.sleep(0.2),
    "print": lambda: os.write(1, b"noise"),
    "sleep": lambda: time.sleep(600),
    "spin": lambda: re.match("(a+)+$", "a" * 99 + "b"),  # in C, holding the interpreter lock
    "segfault": lambda: ctypes.memset(0, 0, 1) if os.name == "posix" else os._exit(5),
    "abort": os.abort,
    "hoard": lambda: len(bytearray(2**30)),
    "divide": lambda: 1 / 0,
    "refuse": refuse,
    "exit": sys.exit,
    "unpicklable": lambda: lambda: None,
}


def act(item):
    return ACTIONS[item]() if item in ACTIONS else item


def announce_and_act(request):
    folder, action = request
    (folder / f"{os.getpid()}.pid").touch()
    return act(action)


def hold_lock_and_wait(folder, action):
    from filelock import FileLock

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell starts background jobs with it ignored

    with FileLock(folder / "lock"):
        try:
            list(map_isolated(announce_and_act, [(folder, action)] * 4, jobs=2, seconds=600))
        except KeyboardInterrupt:
            print("interrupted")


if __name__ == "__main__":
    from tests import worker_tasks  # a worker cannot import from __main__

    worker_tasks.hold_lock_and_wait(Path(sys.argv[1]), sys.argv[2])
