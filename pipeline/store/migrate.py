"""Bring a store to this release's format, in one transaction."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import sqlalchemy as sa

import migrations
from schemas.errors import ExdateError
from schemas.version import VERSION
from schemas.views import VIEWS

log = logging.getLogger("exdate")


def revision_of(db: sa.Connection, name: str) -> str | None:
    """None for an empty database."""
    if not sa.inspect(db).has_table("alembic_version"):
        return None
    revision: str | None = db.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if revision is not None and revision not in migrations.REVISIONS:
        raise ExdateError(
            f"{name} has format {revision}, from a newer release than exdate {VERSION}. "
            "It was left untouched; upgrade exdate."
        )
    return revision


def is_current(revision: str | None) -> bool:
    return revision == migrations.REVISIONS[-1]


def upgrade(engine: sa.Engine, path: Path | None, name: str) -> None:
    """Call with the store's lock held. Views are rebuilt from their definitions, so revisions hold only tables."""
    from alembic import command
    from alembic.config import Config

    with engine.connect() as db:
        revision = revision_of(db, name)
    if is_current(revision):
        return  # another run got here first
    if path:
        with closing(sqlite3.connect(path, timeout=30)) as plain:
            if revision:
                _back_up(plain, path.with_name(f"{path.name}.format-{revision}.bak"))
            plain.execute("PRAGMA journal_mode = WAL")  # analysts read while a run writes
    config = Config()
    config.set_main_option("script_location", migrations.__path__[0].replace("%", "%%"))
    with engine.connect().execution_options(writes=True) as db, _rebuilding(db), db.begin():
        for view in reversed(VIEWS) if path else ():
            db.exec_driver_sql(f"DROP VIEW IF EXISTS {view.name}")
        config.attributes["connection"] = db
        command.upgrade(config, "head")
        for view in VIEWS:  # replacing, on PostgreSQL, keeps grants and analysts' own views
            db.exec_driver_sql(f"CREATE {'' if path else 'OR REPLACE '}VIEW {view.name} AS {view.query}")
        if path and (orphan := db.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise ExdateError(f"{name} was not migrated: a row of {orphan[0]} has lost its row of {orphan[2]}.")


@contextmanager
def _rebuilding(db: sa.Connection) -> Iterator[None]:
    """SQLite alters a table by copying and renaming it, which keys and analysts' own views would forbid."""
    if isinstance(driver := db.connection.driver_connection, sqlite3.Connection):
        driver.executescript("PRAGMA foreign_keys = OFF; PRAGMA legacy_alter_table = ON")
    try:
        yield
    finally:
        db.invalidate()  # so that no other work gets a connection with these settings


def _back_up(store: sqlite3.Connection, target: Path) -> None:
    partial = target.with_suffix(".partial")
    partial.unlink(missing_ok=True)  # of a run that was killed
    try:
        with closing(sqlite3.connect(partial)) as copy:
            store.backup(copy)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    log.warning("Migrating the store; its old format is kept as %s.", target)
