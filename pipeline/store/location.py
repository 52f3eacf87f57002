"""What `--db` names: a SQLite file or a PostgreSQL database. No message here repeats it, as it may hold a password."""

import os
import re
from pathlib import Path

import sqlalchemy as sa

from schemas.errors import ExdateError, UsageError

_SECRET_OPTIONS = ("password", "sslpassword")
_MISTYPED_URL = re.compile(r"://|:[^/\\]*@|\bpassword\s*=|^\s*postgres\w*:", re.IGNORECASE)


def url_of(location: str) -> sa.URL:
    if not re.match(r"[a-z][\w+]+://", location, re.IGNORECASE):
        if _MISTYPED_URL.search(location) or location.strip() in ("", ":memory:"):
            raise UsageError("--db takes a file's path, or a URL such as postgresql://USER@HOST/DATABASE.")
        return sa.URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = sa.make_url(location)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    if url is not None and url.get_backend_name() == "sqlite" and url.database:
        return sa.URL.create("sqlite", database=url.database)
    if url is None or location.count("@") > (url.username is not None):
        raise UsageError("The store's URL is not valid. In a user's name or password, write @ as %40 and / as %2F.")
    if url.get_backend_name().lower() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    raise UsageError("The store is a SQLite file or a postgresql:// URL.")


def shown(url: sa.URL) -> str:
    """For logs and messages."""
    if url.get_backend_name() == "sqlite":
        return url.database or ""
    return url.difference_update_query(_SECRET_OPTIONS).set(drivername="postgresql").render_as_string()


def without_secrets(text: str, url: sa.URL) -> str:
    """Only whole words are hidden, or the gaps in a message would spell a short password out."""
    secrets = [url.password, *(each for name in _SECRET_OPTIONS for each in url.normalized_query.get(name, ()))]
    for secret in filter(None, secrets):
        text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", text)
    return text


def check_access(path: Path, *, writes: bool) -> None:
    """SQLite's own words for these faults name neither the file nor the cause."""
    path = path.resolve()
    log, index, lock = (Path(f"{path}{ending}") for ending in ("-wal", "-shm", ".lock"))
    if path.exists() and not os.access(path, os.R_OK):
        raise ExdateError(f"You have no permission to read {path}.")
    if not os.access(path.parent, os.W_OK) and (writes or not (log.exists() and index.exists())):
        raise ExdateError(
            f"The folder {path.parent} is read-only, and SQLite keeps working files beside a store, even to read it. "
            "Allow writing there, or use a copy of the store in another folder."
        )
    closed = [
        str(file) for file in (path, log, index, lock) if writes and file.exists() and not os.access(file, os.W_OK)
    ]
    if closed:
        raise ExdateError(f"The store is read-only, so nothing was changed. Allow writing to {', '.join(closed)}.")
