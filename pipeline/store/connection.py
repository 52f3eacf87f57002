"""Open a store: a SQLite file or a PostgreSQL database."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from pipeline.store import locking, migrate
from pipeline.store.location import check_access, shown, url_of, without_secrets
from schemas.errors import ExdateError, UsageError
from schemas.limits import DEFAULT_WAIT

# The URL may set each otherwise. With these a silent network ends a run in about two minutes, where it would hang.
_POSTGRES_OPTIONS = {
    "application_name": "exdate",
    "client_encoding": "utf8",
    "connect_timeout": 15,
    "keepalives_idle": 60,
    "keepalives_interval": 10,
    "keepalives_count": 6,
    "tcp_user_timeout": 120_000,
}


class Store:
    """Database failures leave its context managers as ExdateError, with no password in the message."""

    def __init__(self, location: str) -> None:
        self.url = url_of(location)
        self.path = Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None
        self.name = shown(self.url)
        self.engine = self._sqlite() if self.path else self._postgres()
        self._writer: sa.Connection | None = None

    @classmethod
    def open(cls, location: str, *, create: bool = False, wait: float = DEFAULT_WAIT) -> "Store":
        """Brings the store up to this release's format. One from a newer release is refused untouched."""
        store = cls(location)
        try:
            store._prepare(create, wait)
        except BaseException:
            store.engine.dispose()
            raise
        return store

    def _prepare(self, create: bool, wait: float) -> None:
        if self.path and not self.path.is_file():
            if not create:
                raise ExdateError(
                    f"There is no store at {self.name}. `exdate run INBOX` creates one; --db names another."
                )
            if self.path.is_dir() or not self.path.parent.is_dir():
                raise ExdateError(f"Cannot create a store at {self.name}: name a file in a folder that exists.")
        if self.path:
            check_access(self.path, writes=create)
        with self.reading() as db:
            revision = migrate.revision_of(db, self.name)
        if revision is None and not create:
            raise ExdateError(f"{self.name} holds no store yet. `exdate run INBOX` creates one.")
        if not migrate.is_current(revision):
            with self.locked(wait):
                migrate.upgrade(self.engine, self.path, self.name)

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *_: object) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """One consistent picture of the store, whatever a run commits meanwhile."""
        options: dict[str, Any] = (
            {} if self.path else {"isolation_level": "REPEATABLE READ", "postgresql_readonly": True}
        )
        with self.explained(), self.engine.connect().execution_options(**options) as db:
            yield db

    @contextmanager
    def locked(self, wait: float = DEFAULT_WAIT) -> Iterator[None]:
        """Be the only writer. On PostgreSQL the lock lives and dies with the connection that writes."""
        if self.path:
            check_access(self.path, writes=True)
        with self.explained(), self.engine.connect().execution_options(writes=True) as db:
            lock = locking.file_lock(self.path, self.name, wait) if self.path else locking.advisory(db, self.name, wait)
            with lock:
                self._writer = db
                try:
                    yield
                finally:
                    self._writer = None

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """One transaction, inside `locked`."""
        assert self._writer is not None, "the store must be locked"
        with self.explained(), self._writer.begin():
            yield self._writer

    @contextmanager
    def explained(self) -> Iterator[None]:
        try:
            yield
        except (sa.exc.DBAPIError, self.engine.dialect.loaded_dbapi.Error) as error:
            cause = " ".join(without_secrets(str(getattr(error, "orig", error)), self.url).split())
            if getattr(getattr(error, "orig", error), "sqlite_errorname", "").startswith("SQLITE_IOERR"):
                cause += ". Is the disk full?"
            raise ExdateError(f"The store {self.name} failed: {cause}") from None

    def _sqlite(self) -> sa.Engine:
        engine = sa.create_engine(self.url, connect_args={"timeout": 30})

        @sa.event.listens_for(engine, "connect")
        def configure(connection: sqlite3.Connection, _: object) -> None:
            connection.isolation_level = None  # the driver's own transactions leave out SELECT and DDL
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA cache_size = -16000")

        @sa.event.listens_for(engine, "begin")
        def begin(db: sa.Connection) -> None:
            db.exec_driver_sql("BEGIN IMMEDIATE" if db.get_execution_options().get("writes") else "BEGIN")

        return engine

    def _postgres(self) -> sa.Engine:
        options = {name: value for name, value in _POSTGRES_OPTIONS.items() if name not in self.url.query}
        try:
            return sa.create_engine(self.url, connect_args=options, pool_pre_ping=True, hide_parameters=True)
        except ImportError:
            raise ExdateError("PostgreSQL needs the `postgres` extra: install exdate[postgres].") from None
        except sa.exc.ArgumentError:
            raise UsageError("The store's URL is not valid: check its host and port.") from None
