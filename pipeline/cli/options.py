"""Options that mean the same in every command."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from schemas.errors import ExdateError, UsageError
from schemas.limits import DEFAULT_WAIT

if TYPE_CHECKING:
    from pipeline.store.connection import Store


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"
    xlsx = "xlsx"


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 1900 <= day.year < 2200:
        raise typer.BadParameter(f"{text!r} is not a date such as 2024-05-02")
    return day


def _instant(text: str) -> datetime:
    """In UTC. A bare date means the end of that day."""
    try:
        moment = datetime.fromisoformat(text if len(text) > len("2024-05-02") else f"{_day(text)}T23:59:59.999999")
    except ValueError:
        raise typer.BadParameter(
            f"{text!r} is not a time such as 2024-05-02T18:30 (UTC) or 2024-05-02T20:30+02:00"
        ) from None
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


def day_option(*names: str, help: str) -> object:
    return typer.Option(*names, parser=_day, metavar="DATE", help=help)


DEFAULT_DB = "exdate.db"
Db = Annotated[
    str, typer.Option("--db", envvar="EXDATE_DB", metavar="PATH_OR_URL", help="A SQLite file or a postgresql:// URL.")
]
Wait = Annotated[float, typer.Option(min=0, metavar="SECONDS", help="How long to wait for another run to finish.")]
Jobs = Annotated[
    int | None, typer.Option(min=1, max=256, metavar="N", help="Worker processes. [default: one per core]")
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
OutputFormat = Annotated[
    Format | None, typer.Option("--format", help="[default: by the ending of --out, else a table]")
]
Out = Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write to this file, atomically.")]
KnownAt = Annotated[
    datetime | None,
    typer.Option(parser=_instant, metavar="TIME", help="As the store knew it then; UTC unless it says."),
]


def open_store(location: str, *, create: bool = False, wait: float = DEFAULT_WAIT) -> "Store":
    from pipeline.store.connection import Store

    return Store.open(location, create=create, wait=wait)


def workers(jobs: int | None) -> int:
    from pipeline.workers import default_jobs

    return jobs or default_jobs()


def settings_of(pairs: Sequence[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals:
            raise UsageError(f"{pair!r} is not NAME=VALUE. Quote a value with a space: 'cum_price=EUR 11.90'.")
        if name in settings and name != "accept":
            raise UsageError(f"{name} is given twice.")
        settings[name] = f"{settings[name]},{value}" if name in settings else value
    return settings


def must_exist(*paths: Path | None) -> None:
    """A wrong path stops the job before it changes anything."""
    for path in paths:
        if path and not path.exists():
            raise ExdateError(f"{path}: no such file or folder.")
