"""Open a store: a SQLite file or a PostgreSQL database."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from pipeline.store import locking, migrate
from schemas.errors import ExdateError, UsageError

DEFAULT_WAIT = 60.0


class Store:
    """Database failures leave its context managers as ExdateError, with no password in the message."""

    def __init__(self, location: str) -> None:
        self.url = _url_of(location)
        self.path = Path(self.url.database or "") if self.url.get_backend_name() == "sqlite" else None
        shown = self.url.difference_update_query(["password", "sslpassword"]).set(drivername="postgresql")
        self.name = str(self.path) if self.path else shown.render_as_string(hide_password=True)
        self.engine = self._sqlite() if self.path else self._postgres()
        self._writer: sa.Connection | None = None

    @classmethod
    def open(cls, location: str, *, create: bool = False, wait: float = DEFAULT_WAIT) -> "Store":
        """Brings the store up to this release's format. One from a newer release is refused untouched."""
        store = cls(location)
        if store.path and not store.path.is_file():
            if not create:
                raise ExdateError(
                    f"There is no store at {store.name}. `exdate run INBOX` creates one; --db names another."
                )
            if store.path.is_dir() or not store.path.parent.is_dir():
                raise ExdateError(f"Cannot create a store at {store.name}: name a file in a folder that exists.")
        with store.reading() as db:
            revision = migrate.revision_of(db, store.name)
        if revision is None and not create:
            raise ExdateError(f"{store.name} holds no store yet. `exdate run INBOX` creates one.")
        if not migrate.is_current(revision):
            with store.locked(wait), store.explained():
                migrate.upgrade(store.engine, store.path, store.name)
        return store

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
            cause = " ".join(str(getattr(error, "orig", error)).split())
            for secret in (self.url.password, self.url.query.get("password")):
                cause = cause.replace(secret, "***") if isinstance(secret, str) and secret else cause
            raise ExdateError(f"The store {self.name} failed: {cause}") from None

    def _sqlite(self) -> sa.Engine:
        engine = sa.create_engine(self.url, connect_args={"timeout": 30})

        @sa.event.listens_for(engine, "connect")
        def configure(connection: sqlite3.Connection, _: object) -> None:
            connection.isolation_level = None  # the driver's own transactions leave out SELECT and DDL
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA cache_size = -64000")

        @sa.event.listens_for(engine, "begin")
        def begin(db: sa.Connection) -> None:
            db.exec_driver_sql("BEGIN IMMEDIATE" if db.get_execution_options().get("writes") else "BEGIN")

        return engine

    def _postgres(self) -> sa.Engine:
        patience = {} if "connect_timeout" in self.url.query else {"connect_timeout": 15}
        try:
            return sa.create_engine(self.url, connect_args=patience, pool_pre_ping=True, hide_parameters=True)
        except ImportError:
            raise ExdateError("PostgreSQL needs the `postgres` extra: install exdate[postgres].") from None


def _url_of(location: str) -> sa.URL:
    if not re.match(r"[a-z][\w+]+://", location, re.IGNORECASE):
        if re.search(r"\bpassword\s*=|^postgres\w*:", location) or location.strip() in ("", ":memory:"):
            raise UsageError("--db takes a file's path, or a URL such as postgresql://USER@HOST/DATABASE.")
        return sa.URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    if url is None or "@" in f"{url.host}{url.database}":
        raise UsageError("The store's URL is not valid. In a password, write @ as %40 and / as %2F.")
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database:
        return sa.URL.create("sqlite", database=url.database)
    raise UsageError("The store is a SQLite file or a postgresql:// URL.")
