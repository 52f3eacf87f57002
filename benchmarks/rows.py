"""What is measured. Each function checks that the work was really done, and yields rows of the table."""

import json
import re
from collections.abc import Callable, Iterator
from datetime import timedelta
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.market import CUM_DATE, EFFECTIVE, SERIES_PER_SHARE, Company
from benchmarks.notices import notice_no, write_notice
from benchmarks.timing import Timing, best, exdate, python
from pipeline.rules.calendar import market_calendar

_HEAVY = {"pandas", "numpy", "pdfplumber", "pdfminer", "pypdfium2"}


class Row(NamedTuple):
    """`holds` is None where there is no target."""

    work: str
    ours: str
    baseline: str = ""
    result: str = ""
    target: str = ""
    holds: bool | None = None


def parse(bench: Bench) -> Iterator[Row]:
    files = sorted(bench.notices(bench.scaled(100)).iterdir())
    pairs = [
        (
            python("-m", "exdate", "parse", "--json", *files, cores=1),
            python("-m", "benchmarks.baselines", "extract_text", *files, cores=1),
        )
        for _ in range(2)
    ]
    # On one core CPU time is the whole story, and other work on the machine disturbs it less.
    ours, theirs = (min(timings, key=lambda timing: timing.cpu) for timings in zip(*pairs, strict=True))
    assert sum(bool(json.loads(line)["ratio"]) for line in ours.out.splitlines()) == len(files)
    times = theirs.cpu / ours.cpu
    work = f"`parse` of {len(files):,} PDFs on one core"
    yield Row(
        work,
        str(ours),
        f"pdfplumber's `extract_text`: {theirs}",
        f"{times:.1f} times as fast",
        "5; aim for 10",
        times >= 5,
    )


def ingest(bench: Bench) -> Iterator[Row]:
    def timed(files: int, cores: int) -> Timing:
        timing = exdate(bench.new_store(), "ingest", bench.notices(files), "--jobs", cores, "--json", cores=cores)
        assert len(json.loads(timing.out)["ingested"]["notices"]) == files
        return timing

    many, few = bench.scaled(2000), bench.scaled(200)
    two, one, small = timed(many, 2), timed(many, 1), timed(few, 2)
    times, growth = one.wall / two.wall, two.megabytes / small.megabytes
    work = f"`ingest` of {many:,} PDFs on two cores"
    yield Row(work, str(two), f"one core: {one}", f"{times:.2f} times as fast", "1.6", times >= 1.6)
    yield Row(
        "Its largest process",
        f"{two.megabytes:.0f} MB",
        f"{few:,} PDFs: {small.megabytes:.0f} MB",
        f"{growth:.2f} times",
        "under 500 MB; flat, taken as under 1.25",
        two.megabytes < 500 and growth < 1.25,
    )


def quiet_night(bench: Bench) -> Iterator[Row]:
    inbox, store, first = bench.backlog
    night = best(*(exdate(store, "run", inbox, "--as-of", EFFECTIVE, "--json") for _ in range(3)))
    read = json.loads(night.out)["ingested"]
    share, again = night.wall / first.wall, read["files"] - read["known"]
    yield Row(
        f"A night with nothing new, {read['files']:,} notices in the inbox",
        str(night),
        f"their first ingest: {first}",
        f"{share:.2%}; {again} parsed again",
        "under 2%; none",
        share < 0.02 and not again,
    )


def load(bench: Bench) -> Iterator[Row]:
    rows, (store, ours) = bench.series_count(1_000_000), bench.large_book
    assert _count(store, "series_current") == rows
    theirs = python("-m", "benchmarks.baselines", "csv_to_sql", bench.series(rows), bench.new_store())
    times = ours.wall / theirs.wall
    yield Row(
        f"Loading {rows:,} series",
        f"{ours}, {ours.megabytes:.0f} MB",
        f"pandas `read_csv` and `to_sql`: {theirs}",
        f"{times:.1f} times as long",
        "3; under 1 GB",
        times <= 3 and ours.megabytes < 1000,
    )


def reload(bench: Bench) -> Iterator[Row]:
    store = bench.new_store(copy_of=bench.large_book[0])
    before = _megabytes(store)
    timing = exdate(store, "load", "series", bench.series(bench.series_count(1_000_000), EFFECTIVE))
    growth = _megabytes(store) / before - 1
    yield Row(
        "The same snapshot with the next day's date",
        f"{_megabytes(store):.1f} MB, in {timing}",
        f"before: {before:.1f} MB",
        f"grows by {growth:.2%}",
        "under 5%",
        growth < 0.05,
    )


def apply(bench: Bench) -> Iterator[Row]:
    events, sizes = bench.scaled(50), [bench.series_count(size) for size in (1_000_000, 100_000)]

    def timed(book: Path) -> Timing:
        store = bench.new_store(copy_of=book)
        exdate(store, "ingest", bench.notices(events, tonight=True))
        timing = exdate(store, "apply", "--as-of", EFFECTIVE)
        assert _count(store, "series_adjustments") == events * SERIES_PER_SHARE
        store.unlink()
        return timing

    small_book = bench.new_store()
    exdate(small_book, "load", "series", bench.series(sizes[1]))
    pairs = [(timed(bench.large_book[0]), timed(small_book)) for _ in range(2)]
    large, small = (best(*timings) for timings in zip(*pairs, strict=True))
    times = large.wall / small.wall
    work = f"Applying {events} events to {events * SERIES_PER_SHARE:,} series in a book of {sizes[0]:,}"
    yield Row(
        work, str(large), f"a book of {sizes[1]:,}: {small}", f"{times:.2f} times as long", "under 1.5", times < 1.5
    )


def start(bench: Bench) -> Iterator[Row]:
    store = bench.new_store()
    exdate(store, "ingest", bench.notices(bench.scaled(100)))
    for command in ("--help", "status"):
        traced = python("-X", "importtime", "-m", "exdate", "--db", store, command)
        heavy = sorted(_HEAVY & set(re.findall(r"\| +(\w+)", traced.err)))
        timing = best(*(exdate(store, command) for _ in range(3)))
        yield Row(
            f"`{command}`",
            str(timing),
            "",
            f"loads {', '.join(heavy) or 'neither'}",
            "no pandas or PDF library",
            not heavy,
        )


def one_new(bench: Bench) -> Iterator[Row]:
    inbox, store, _ = bench.backlog
    known, store = bench.scaled(10_000), bench.new_store(copy_of=store)
    arrival = write_notice(inbox, known, tonight=True)
    try:
        night = exdate(store, "run", inbox, "--as-of", EFFECTIVE, "--json")
    finally:
        arrival.unlink()
    assert json.loads(night.out)["ingested"]["notices"] == [notice_no(Company(known))]
    yield Row(f"A night with one new notice among {known:,}", str(night))
    yield Row("`show` in that store", str(best(*(exdate(store, "show", notice_no(Company(known))) for _ in range(3)))))


def daily(bench: Bench) -> Iterator[Row]:
    rows, store, calendar = bench.series_count(100_000), bench.new_store(), market_calendar("amsterdam")
    days = accumulate(range(19), lambda day, _: calendar.following(day), initial=CUM_DATE - timedelta(weeks=6))
    loads = [(exdate(store, "load", "series", bench.series(rows, day, 0.05)), _megabytes(store)) for day in days]
    (second, early), (last, late) = loads[1], loads[-1]
    yield Row(
        f"The 20th daily snapshot of {rows:,} series, with a new open interest in about a tenth",
        f"{last}, {last.megabytes:.0f} MB",
        f"the 2nd: {second}",
        f"{last.wall / second.wall:.1f} times as long; the store grows by {(late - early) / 18:.1f} MB a day",
    )


def _count(store: Path, view: str) -> int:
    return int(exdate(store, "sql", f"select count(*) from {view}", "--format", "csv").out.split()[1])


def _megabytes(store: Path) -> float:
    return sum(path.stat().st_size for path in store.parent.glob(f"{store.name}*")) / 1e6


ROWS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    each.__name__.replace("_", "-"): each
    for each in (parse, ingest, quiet_night, load, reload, apply, start, one_new, daily)
}
