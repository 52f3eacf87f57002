"""The commands that only read: parse, status, show, sql, series and export."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from pipeline.cli.options import (
    DEFAULT_DB,
    Db,
    Format,
    Jobs,
    Json,
    KnownAt,
    Out,
    OutputFormat,
    day_option,
    open_store,
    settings_of,
    workers,
)
from pipeline.cli.output import emit, heading, print_json, say, table
from schemas.errors import NEEDS_A_PERSON, UsageError

app = typer.Typer()


@app.command()
def parse(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="PDF, text, Markdown, HTML or e-mail.")],
    as_json: Annotated[bool, typer.Option("--json", help="One JSON object per file, each on a line.")] = False,
    jobs: Jobs = None,
) -> None:
    """Read notices without a store. Shows each value beside its words.

    Example: exdate parse notice.pdf --json
    """
    from pipeline.cli.parsing import parse_files

    raise typer.Exit(0 if parse_files(files, as_json=as_json, jobs=workers(jobs)) else NEEDS_A_PERSON)


@app.command()
def status(
    every: Annotated[bool, typer.Option("--all", help="List every event, whatever its status.")] = False,
    as_json: Json = False,
    db: Db = DEFAULT_DB,
) -> None:
    """The work queue. Shows what is held or waiting and why, and what is coming.

    Example: exdate status --all
    """
    from pipeline import worklist
    from pipeline.cli import summary

    with open_store(db) as store, store.reading() as connection:
        queue, refusals = worklist.queue(connection), worklist.last_refusals(connection)
        events = worklist.events(connection) if every else []
    if as_json:
        print_json(
            summary.queue_json(queue)
            | {"refused": summary.refusals_json(refusals)}
            | ({"events": [vars(e) for e in events]} if every else {})
        )
    else:
        say(f"The book stands at {queue.as_of}." if queue.as_of else "No events have been applied yet.")
        if not (queue.stopped or queue.mismatches or queue.awaiting_approval or refusals):
            say("Nothing needs a person.")
        summary.print_refusals(refusals, "", None)
        summary.print_queue(queue)
        if every:
            heading(f"Events ({len(events):,})")
            rows = [
                (e.effective_date, e.notice_no, e.company, e.event_types, e.status, e.ratio, e.series_count)
                for e in events
            ]
            table(("effective", "notice", "company", "type", "status", "ratio", "series"), rows, 2)
    raise typer.Exit(NEEDS_A_PERSON if queue.needs_a_person or refusals else 0)


@app.command()
def show(
    notice: Annotated[str, typer.Argument(metavar="NOTICE", help="Any notice of the event.")],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="What if: as for `review set`, but not stored."),
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="List every series, however many.")] = False,
    db: Db = DEFAULT_DB,
) -> None:
    """One event in full. Shows its values and their evidence, the calculation, and its effect on the series.

    Example: exdate show CA240531DE --set cum_price=41.20
    """
    from pipeline.cli.event_text import print_event
    from pipeline.explain import what_if

    asked = settings_of(settings or ())
    with open_store(db) as store, store.reading() as connection:
        print_event(what_if(connection, notice, asked), asked, None if every else 40)


@app.command()
def sql(
    query: Annotated[str, typer.Argument(metavar="QUERY", help="One SELECT. docs/data-dictionary.md lists the views.")],
    chosen: OutputFormat = None,
    out: Out = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Run a query. It cannot write.

    Example: exdate sql "select * from event_status" --format csv
    """
    from pipeline.store.query import query as run_query

    with open_store(db) as store, run_query(store, query) as result:
        emit(result.columns, result.rows, chosen, out)


@app.command()
def series(
    on: Annotated[
        date | None, day_option("--on", help="The series live on this day. [default: as the book stands]")
    ] = None,
    known_at: KnownAt = None,
    market: Annotated[str, typer.Option(metavar="NAME", help="Only this market.", show_default=False)] = "",
    code: Annotated[str, typer.Option("--code", metavar="CODE", help="Only this contract.", show_default=False)] = "",
    isin: Annotated[str, typer.Option("--isin", metavar="ISIN", help="Only this share.", show_default=False)] = "",
    chosen: OutputFormat = None,
    out: Out = None,
    db: Db = DEFAULT_DB,
) -> None:
    """The book on any day, as known at any time.

    Example: exdate series --on 2024-06-03 --known-at 2024-06-02T22:00
    """
    from pipeline.extracts import series_on

    query = series_on(on, known_at, market=market.lower(), contract_code=code.upper(), isin=isin.upper())
    with open_store(db) as store, store.reading() as connection:
        result = connection.execute(query.execution_options(yield_per=10_000))
        emit(list(result.keys()), result, chosen, out)


@app.command()
def export(
    as_of: Annotated[
        date | None, day_option("--as-of", help="The night, by its --as-of date. [default: the last]")
    ] = None,
    run: Annotated[int | None, typer.Option(min=1, max=2**62, metavar="ID", help="One run instead of a night.")] = None,
    after_run: Annotated[
        int | None, typer.Option(min=0, max=2**62, metavar="ID", help="All runs after this one, up to --run if given.")
    ] = None,
    positions: Annotated[bool, typer.Option("--positions", help="Accounts' new contracts and cash instead.")] = False,
    chosen: Annotated[
        Format | None, typer.Option("--format", help="[default: by the ending of --out, else csv]")
    ] = None,
    out: Out = None,
    db: Db = DEFAULT_DB,
) -> None:
    """A night's adjustments, old beside new, for other systems.

    Example: exdate export --out tonight.xlsx
    """
    from pipeline import extracts
    from schemas.tables import book

    if as_of and (run or after_run is not None):
        raise UsageError("Choose a night with --as-of, or runs with --run and --after-run, not both.")
    with open_store(db) as store, store.reading() as connection:
        night = extracts.chosen_runs(connection, as_of, run, after_run)
        result = connection.execute(extracts.changed_by(book.account_effects if positions else book.adjustments, night))
        emit(list(result.keys()), result, chosen or (None if out else Format.csv), out)
