"""Writing to the terminal. Text from a notice or a user stays text: no escape code or line break gets through."""

import json
import logging
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any

from pipeline.cli.options import Format
from pipeline.export import atomically, cell_text, write_rows
from schemas.errors import UsageError
from schemas.numbers import places_of, shortest

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)


def say(text: str = "", indent: int = 0, *, wrap: bool = True) -> None:
    margin, width = " " * indent, min(shutil.get_terminal_size((110, 24)).columns, 120)
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    lines = textwrap.wrap(inert(text), max(40, width - indent), **options) if wrap else [inert(text)]
    print("\n".join(margin + line for line in lines).rstrip())


def heading(text: str) -> None:
    print(f"\n\033[1m{inert(text)}\033[0m" if sys.stdout.isatty() else f"\n{inert(text)}")


def complain(text: str) -> None:
    print(f"exdate: {inert(text)}", file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, default=cell_text))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 or noun.endswith('s') else 's'}"


def table(columns: Sequence[str] | None, rows: Iterable[Sequence[object]], indent: int = 0) -> None:
    """Aligned, and never cut or wrapped. Numbers stand to the right, with the same decimals down a column."""
    by_column = [_aligned(cells, columns[i] if columns else "") for i, cells in enumerate(zip(*rows, strict=True))]
    lines = list(zip(*by_column, strict=True)) or [tuple(map(inert, columns or ()))]
    for line in lines if columns else lines[1:]:
        print((" " * indent + "  ".join(line)).rstrip())


def _aligned(cells: Sequence[object], title: str) -> list[str]:
    places = max(
        (places_of(cell.normalize()) for cell in cells if isinstance(cell, Decimal) and cell.is_finite()), default=0
    )
    cells = [Decimal(cell) if places and type(cell) is int else cell for cell in cells]  # SQLite gives 15.0 as 15
    texts = [inert(title)]
    texts += [shortest(c, places) if isinstance(c, Decimal) and c.is_finite() else inert(cell_text(c)) for c in cells]
    numeric = any(isinstance(c, int | Decimal) for c in cells) and not any(isinstance(c, str) for c in cells)
    width = max(map(len, texts))
    return [text.rjust(width) if numeric else text.ljust(width) for text in texts]


def emit(columns: Sequence[str], rows: Iterable[Sequence[Any]], chosen: Format | None, out: Path | None) -> None:
    if out and chosen in (None, Format.table):
        if (ending := out.suffix.lower().removeprefix(".")) not in ("csv", "json", "xlsx"):
            raise UsageError(f"{out}: name a .csv, .json or .xlsx file, or give --format.")
        chosen = Format(ending)
    if chosen is None or chosen is Format.table:
        table(columns, rows)
    elif out:
        with atomically(out) as file:
            write_rows(file, chosen.value, columns, rows)
    elif chosen is Format.xlsx and sys.stdout.isatty():
        raise UsageError("A workbook cannot be shown here: add --out FILE.xlsx.")
    else:
        write_rows(sys.stdout.buffer, chosen.value, columns, rows)


class _LogFormat(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        from pipeline.store.journal import current_run

        moment = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))
        return f"{moment} run={current_run.get() or '-'} {record.levelname} {inert(record.getMessage())}"


def start_logging(*, verbose: bool) -> None:
    """Each stage is logged where standard error goes to a scheduler or a file; a terminal gets a progress bar."""
    handler = logging.StreamHandler()
    handler.setFormatter(_LogFormat())
    log = logging.getLogger("exdate")
    log.handlers = [handler]
    log.setLevel(logging.INFO if verbose or not sys.stderr.isatty() else logging.WARNING)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
