"""The commands that write: run, load, ingest, apply and reparse."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from pipeline.cli.options import DEFAULT_DB, Db, Jobs, Json, Wait, day_option, must_exist, open_store, workers
from pipeline.cli.output import heading, print_json, progress_bar, say
from pipeline.tables import TableKind, TableOptions
from schemas.errors import NEEDS_A_PERSON, UsageError
from schemas.limits import DEFAULT_WAIT

if TYPE_CHECKING:
    from pipeline.night import Job

app = typer.Typer()


class Loadable(StrEnum):
    series = "series"
    prices = "prices"
    settlements = "settlements"
    positions = "positions"
    rules = "rules"


class _DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


class _Decimal(StrEnum):
    point = "point"
    comma = "comma"


def _file(help: str) -> Any:
    return typer.Option(metavar="FILE", help=help)


AsOf = Annotated[
    date | None, day_option("--as-of", help="Apply what is effective by then. [default: the next trading day]")
]
DateOrder = Annotated[_DateOrder | None, typer.Option(help="How to read a table's 03/04/2024.")]
DecimalMark = Annotated[_Decimal | None, typer.Option(help="How to read a table's 1,560.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="Which sheet of a workbook.")]


def _table_options(order: _DateOrder | None, decimal: _Decimal | None, sheet: str | None) -> TableOptions:
    return TableOptions(order.value if order else None, decimal.value if decimal else None, sheet)


def _perform(db: str, job: "Job", as_json: bool) -> None:
    from pipeline.cli import summary
    from pipeline.night import perform

    with open_store(db, create=job.command != "apply", wait=job.wait) as store, progress_bar("Reading") as progress:
        report = perform(store, job, progress)
    if as_json:
        print_json(summary.report_json(report))
    else:
        summary.print_report(report)
    raise typer.Exit(report.exit_status)


@app.command()
def run(
    inbox: Annotated[Path, typer.Argument(metavar="INBOX", help="The folder that notices arrive in.")],
    series: Annotated[Path | None, _file("A snapshot of your series.")] = None,
    prices: Annotated[Path | None, _file("Closing prices of shares.")] = None,
    settlements: Annotated[Path | None, _file("Settlement prices of series.")] = None,
    positions: Annotated[Path | None, _file("Positions by account.")] = None,
    rules: Annotated[Path | None, _file("Your own rounding rules; the store keeps them.")] = None,
    as_of: AsOf = None,
    date_order: DateOrder = None,
    decimal: DecimalMark = None,
    sheet: Sheet = None,
    as_json: Json = False,
    jobs: Jobs = None,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """The nightly job: load, ingest and apply.

    Example: exdate run inbox --series series.csv --prices prices.csv --as-of 2024-06-03
    """
    from pipeline.load import read_rules
    from pipeline.night import Job

    must_exist(inbox, series, prices, settlements, positions, rules)
    given: dict[TableKind, Path | None] = {
        "series": series,
        "prices": prices,
        "settlements": settlements,
        "positions": positions,
    }
    job = Job(
        "run",
        {kind: path for kind, path in given.items() if path},
        _table_options(date_order, decimal, sheet),
        rules=read_rules(rules) if rules else None,
        paths=[inbox],
        jobs=workers(jobs),
        applies=True,
        as_of=as_of,
        wait=wait,
    )
    _perform(db, job, as_json)


@app.command()
def load(
    kind: Annotated[Loadable, typer.Argument(metavar="KIND", help="series, prices, settlements, positions or rules.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV or xlsx; TOML for rules.")],
    overrule: Annotated[
        bool,
        typer.Option(
            "--overrule",
            help="The series file is right wherever the book disagrees, and replaces that day's rows for its shares.",
        ),
    ] = False,
    date_order: DateOrder = None,
    decimal: DecimalMark = None,
    sheet: Sheet = None,
    as_json: Json = False,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Load one table, or your own rules. No series is adjusted until `apply`.

    Example: exdate load prices closes.xlsx
    """
    from pipeline.load import read_rules
    from pipeline.night import Job

    if overrule and kind is not Loadable.series:
        raise UsageError("--overrule is for series. In the other tables the last row loaded counts anyway.")
    must_exist(file)
    if kind is Loadable.rules:
        job = Job("load", rules=read_rules(file), wait=wait)
    else:
        job = Job(
            "load",
            {cast("TableKind", kind.value): file},
            _table_options(date_order, decimal, sheet),
            overrule,
            wait=wait,
        )
    _perform(db, job, as_json)


@app.command()
def ingest(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Notice files, or folders of them.")],
    as_json: Json = False,
    jobs: Jobs = None,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Read notices into the store. No series is adjusted until `apply`.

    Example: exdate ingest archive/2023 archive/2024
    """
    from pipeline.night import Job

    must_exist(*paths)
    _perform(db, Job("ingest", paths=paths, jobs=workers(jobs), wait=wait), as_json)


@app.command()
def apply(
    as_of: AsOf = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show old beside new, and change nothing.")] = False,
    rewind: Annotated[
        bool, typer.Option("--rewind", help="Undo events after --as-of, as after a mistyped date.")
    ] = False,
    as_json: Json = False,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Adjust the series for every event that is effective by a date.

    Example: exdate apply --as-of 2024-06-03 --dry-run
    """
    from pipeline import apply as stage
    from pipeline.cli import event_text, summary
    from pipeline.night import Job

    if rewind and not as_of:
        raise UsageError("--rewind needs --as-of DATE.")
    if not dry_run:
        _perform(db, Job("apply", applies=True, as_of=as_of, rewind=rewind, wait=wait), as_json)
    with open_store(db, wait=wait) as store:
        changes, queue = stage.dry_run(store, as_of, wait, rewind=rewind)
    if as_json:
        listed = [summary.change_json(change) | {"adjustments": change.adjustments} for change in changes]
        print_json({"dry_run": True, "changes": listed, **summary.queue_json(queue)})
    else:
        say(f"Dry run for {queue.as_of}: nothing is stored.")
        summary.print_changes(changes)
        for change in (change for change in changes if change.adjustments):
            heading(f"{change.notice_no}: {'to be undone' if change.kind == 'reversed' else 'old and new'}")
            event_text.print_adjustments(change.adjustments)
        summary.print_queue(queue)
    raise typer.Exit(NEEDS_A_PERSON if queue.needs_a_person else 0)


@app.command()
def reparse(
    notices: Annotated[list[str] | None, typer.Argument(metavar="[NOTICE...]", help="[default: all]")] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Keep the new readings; the next apply acts on them.")
    ] = False,
    as_json: Json = False,
    jobs: Jobs = None,
    wait: Wait = DEFAULT_WAIT,
    db: Db = DEFAULT_DB,
) -> None:
    """Read stored sources again. Shows the values that today's parsers gain, lose and change.

    Example: exdate reparse, then exdate reparse --replace
    """
    from pipeline import reparse as stage
    from pipeline.apply import take_in
    from pipeline.cli import summary
    from pipeline.explain import find_notice
    from pipeline.store.journal import running

    with open_store(db, wait=wait) as store:
        with store.reading() as connection:
            names = {find_notice(connection, notice) for notice in notices or ()}
        if replace:
            with running(store, "reparse", wait) as this_run:
                result = stage.reparse(store, names, workers(jobs), this_run)
                take_in(this_run)
                this_run.exit_status = NEEDS_A_PERSON if result.unreadable else 0
        else:
            result = stage.reparse(store, names, workers(jobs))
    if as_json:
        print_json(summary.reparsed_json(result))
    else:
        summary.print_reparsed(result, replaced=replace)
    raise typer.Exit(NEEDS_A_PERSON if result.unreadable else 0)
