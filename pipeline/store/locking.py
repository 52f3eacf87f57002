"""One writer at a time. Both kinds of lock go with the process, so a crash leaves none behind."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from schemas.errors import ExdateError

log = logging.getLogger("exdate")
_ADVISORY_KEY = int.from_bytes(b"exdate")
# By default the server would keep the lock of a machine that lost power for two hours.
_SESSION = ("tcp_keepalives_idle = 60", "tcp_keepalives_interval = 10", "tcp_keepalives_count = 6")


@contextmanager
def file_lock(path: Path, name: str, wait: float) -> Iterator[None]:
    import filelock

    lock = filelock.FileLock(f"{path.resolve()}.lock")

    def attempt() -> bool:
        try:
            lock.acquire(blocking=False)
        except filelock.Timeout:
            return False
        return True

    _acquire(attempt, name, wait)
    try:
        yield
    finally:
        lock.release()


@contextmanager
def advisory(db: sa.Connection, name: str, wait: float) -> Iterator[None]:
    def attempt() -> bool:
        with db.begin():
            return bool(db.scalar(sa.text(f"SELECT pg_try_advisory_lock({_ADVISORY_KEY})")))

    with db.begin():
        for setting in _SESSION:
            db.exec_driver_sql(f"SET {setting}")
    _acquire(attempt, name, wait)
    try:
        yield
    finally:
        db.invalidate()  # closing the session frees the lock, even where the connection is broken


def _acquire(attempt: Callable[[], bool], name: str, wait: float) -> None:
    if attempt():
        return
    log.warning("Another run is writing to %s; waiting up to %g s.", name, wait)
    deadline = time.monotonic() + wait
    while time.monotonic() < deadline:
        time.sleep(0.1)
        if attempt():
            return
    raise ExdateError(f"Another run is still writing to {name}. Nothing was changed; try again, or raise --wait.")
