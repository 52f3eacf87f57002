"""The commands for auditors: verify, audit and serve."""

import os
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from pipeline.cli.options import DEFAULT_DB, Db, Jobs, Json, Wait, day_option, open_store, workers
from pipeline.cli.output import inert, plural, print_json, progress_bar, say
from schemas.errors import NEEDS_A_PERSON

app = typer.Typer()


@app.command()
def verify(as_json: Json = False, jobs: Jobs = None, db: Db = DEFAULT_DB) -> None:
    """Check the store. Confirms every source, quote and value, and recomputes the book from the facts.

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
    raise typer.Exit(NEEDS_A_PERSON if result.differences else 0)


@app.command()
def audit(
    out: Annotated[Path, typer.Option("--out", "-o", metavar="DIR", help="A new or empty folder, or an earlier pack.")],
    notices: Annotated[
        list[str] | None, typer.Argument(metavar="[NOTICE]...", help="Only these notices' events.")
    ] = None,
    start: Annotated[date | None, day_option("--from", help="Only events effective on or after this day.")] = None,
    end: Annotated[date | None, day_option("--to", help="Only events effective on or before this day.")] = None,
    db: Db = DEFAULT_DB,
) -> None:
    """Write an audit pack: a page per event, the original files with their hashes, and a workbook of every value.

    Example: exdate audit --from 2025-04-01 --to 2025-06-30 --out second-quarter
    """
    from pipeline.audit.pack import write_pack
    from pipeline.audit.selection import Selection

    selection = Selection(notices or (), start, end)
    with open_store(db) as store, progress_bar("Writing") as progress:
        pack = write_pack(store, selection, out, progress)
    counts = f"{plural(len(pack.events), 'event')} and {plural(len(pack.originals), 'original file')}"
    say(f"Wrote {counts}. Open {out / 'index.html'}", wrap=False)
    if waiting := sum(entry.awaits_apply for entry in pack.events):
        say(f"New facts await `exdate apply` for {plural(waiting, 'event')}; the pack shows what it will give.")
    changed = [original.file for original in pack.originals.values() if not original.intact]
    for file in changed:
        say(f"{file} no longer has the hash that it arrived with. Run `exdate verify`.", wrap=False)
    raise typer.Exit(NEEDS_A_PERSON if changed else 0)


@app.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 picks a free port.")] = 8642,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Any but a loopback address needs --proxy.")
    ] = "127.0.0.1",
    read_only: Annotated[bool, typer.Option("--read-only", help="Show everything, and take no decisions.")] = False,
    proxies: Annotated[
        list[str] | None,
        typer.Option("--proxy", metavar="ADDRESS", help="The reverse proxy that signs people in; may be repeated."),
    ] = None,
    public_url: Annotated[str | None, typer.Option(metavar="URL", help="Where people reach that proxy.")] = None,
    user_header: Annotated[
        str, typer.Option(metavar="NAME", help="The header in which it names the user.")
    ] = "X-Forwarded-User",
    wait: Wait = 3,
    db: Db = DEFAULT_DB,
) -> None:
    """Serve the review pages. Open the address that is printed: it holds the token, which EXDATE_TOKEN can fix.

    Example: exdate serve --port 0 --read-only
    """
    from pipeline.web import app as web
    from pipeline.web.access import access_for, proxy_for

    proxy = proxy_for(proxies or (), user_header, public_url)
    access = access_for(host, os.environ.get("EXDATE_TOKEN"), proxy, read_only=read_only)
    with open_store(db) as store:
        serving = f"Serving {inert(store.name)}{', read-only,' if read_only else ''} at"
        web.serve(store, access, host, port, wait, lambda address: print(serving, address, flush=True))
