"""Print the table of docs/speed.md, as Markdown."""

import argparse
import compileall
import os
import platform
import re
import sqlite3
import tempfile
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.rows import ROWS
from pipeline.workers import default_jobs

_VERDICTS = {True: "holds", False: "**falls short**", None: ""}


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{model[1] if model else platform.machine()}, {default_jobs()} cores, {memory:.0f} GiB, {platform.system()}; "
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}; "
        f"load average {os.getloadavg()[0]:.1f} at the start."
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument("--inputs", type=Path, metavar="DIR", help="keep the generated inputs here for the next run")
    parser.add_argument("--scale", type=float, default=1, help="shrink every count; targets are meant for 1")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"no row is called {unknown[0]}; choose from {', '.join(ROWS)}")
    for package in ("exdate", "pipeline", "parsers", "schemas", "migrations"):  # as an installation does
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    with tempfile.TemporaryDirectory(prefix="exdate-bench-") as scratch:
        bench = Bench(options.inputs or Path(scratch, "inputs"), Path(scratch), options.scale)
        bench.inputs.mkdir(parents=True, exist_ok=True)
        print(f"{machine()}\n\n| Work | exdate | Baseline | Result | Target | Verdict |\n|{'---|' * 6}", flush=True)
        for name in options.rows or ROWS:
            for *cells, holds in ROWS[name](bench):
                print(f"| {' | '.join([*cells, _VERDICTS[holds]])} |", flush=True)


if __name__ == "__main__":
    main()
