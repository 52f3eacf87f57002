"""The command line: a thin layer over the stages. Each command imports what it needs, so that `--help` is quick."""

import os
import sys

import typer

from pipeline.cli import auditing, looking, reviewing, running
from pipeline.cli.output import complain, start_logging
from pipeline.workers import collect_garbage_rarely
from schemas.errors import ExdateError, UsageError
from schemas.version import VERSION

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Exit status: 0 all well; 1 could not do the job; 2 wrong usage; 3 finished, but something needs a person.",
)
for commands in (running, looking, auditing):
    app.add_typer(commands.app)
app.add_typer(reviewing.app, name="review")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"exdate {VERSION}")
        raise typer.Exit


@app.callback()
def _common(
    db: str | None = typer.Option(None, metavar="PATH_OR_URL", help="The store; also accepted after the command."),
    verbose: bool = typer.Option(False, "--verbose", "-v", envvar="EXDATE_VERBOSE", help="Log each stage."),
    _version: bool = typer.Option(
        False, "--version", callback=_print_version, is_eager=True, help="Print the version."
    ),
) -> None:
    """Read corporate action notices and adjust option and futures series.

    Example: exdate run inbox --series series.csv --prices prices.csv
    """
    if db:
        os.environ["EXDATE_DB"] = db
    start_logging(verbose=verbose)


def main() -> None:
    collect_garbage_rarely()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a scheduler's locale may lack the euro sign
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="exdate")
    except ExdateError as error:
        complain(str(error))
        sys.exit(2 if isinstance(error, UsageError) else 1)
    except OSError as error:
        complain(f"{error.filename or 'Input or output failed'}: {error.strerror or error}")
        sys.exit(1)
