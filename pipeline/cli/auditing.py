"""The commands for auditors: verify, audit and serve."""

from dataclasses import asdict

import typer

from pipeline.cli.options import DEFAULT_DB, Db, Jobs, Json, open_store, workers
from pipeline.cli.output import plural, print_json, progress_bar, say

app = typer.Typer()


@app.command()
def verify(as_json: Json = False, jobs: Jobs = None, db: Db = DEFAULT_DB) -> None:
    """Check every source, quote and value, and recompute the whole book from the facts.

    Example: exdate verify
    """
    from pipeline.verify import verify as check

    with open_store(db) as store, progress_bar("Verifying") as progress:
        result = check(store, workers(jobs), progress)
    if as_json:
        print_json(asdict(result) | {"differences": [each._asdict() for each in result.differences]})
    else:
        for where, what in result.differences:
            say(f"{where}: {what}", wrap=False)
        checked = f"{plural(result.sources, 'source')}, {plural(result.quotes, 'quote')}"
        found = plural(len(result.differences), "difference")
        say(f"Checked {checked} and {plural(result.book_rows, 'row')} of the book: {found}.")
        if waiting := result.awaiting_apply:
            say(f"Not compared: {plural(waiting, 'group')} of shares with new facts. Run `exdate apply` first.")
        if older := result.older_readings:
            say(f"{plural(older, 'source')} read by older parsers: `exdate reparse` compares their values.")
    raise typer.Exit(3 if result.differences else 0)
