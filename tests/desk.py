"""A user at the command line: a folder, an inbox and a store."""

import io
import json
import os
import shlex
import shutil
import sys
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

from pipeline.cli import main
from tests.shared import ROOT

SAMPLE_NIGHT = (
    "run inbox --series series.csv --prices prices.csv --settlements settlements.csv --positions positions.csv "
    "--as-of 2025-06-02"
)
HEADERS = {
    "series": "market,contract_code,kind,isin,expiry,put_call,strike,lot_size,currency,as_of,open_interest,version",
    "prices": "isin,date,close,currency,shares_outstanding",
    "settlements": "market,contract_code,expiry,put_call,strike,date,settlement_price,version",
    "positions": "account,market,contract_code,expiry,put_call,strike,quantity,as_of,version",
}


@dataclass
class Done:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()

    @property
    def words(self):
        """All that was printed, without line breaks or alignment."""
        return " ".join((self.out + self.err).split())


@contextmanager
def without_workers():
    """Read notices in this process. For tests that play many nights, starting workers would take most of the time."""

    def in_this_process(function, items, **_):
        return ((item, function(item)) for item in items)

    with (
        mock.patch("pipeline.ingest.map_isolated", in_this_process),
        mock.patch("pipeline.verify.map_isolated", in_this_process),
    ):
        yield


class Desk:
    def __init__(self, folder, location=None):
        self.folder, self.location = folder, location or str(folder / "store.db")
        self.inbox = folder / "inbox"
        self.inbox.mkdir(parents=True, exist_ok=True)

    def exdate(self, line, expect=0):
        """Run the real entry point in this process. `expect=None` takes any status."""
        out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True), io.StringIO()
        arguments = shlex.split(line) if isinstance(line, str) else list(line)
        with (
            chdir(self.folder),
            mock.patch.dict(os.environ, EXDATE_DB=self.location, COLUMNS="120"),
            mock.patch.object(sys, "argv", ["exdate", *arguments]),
            redirect_stdout(out),
            redirect_stderr(err),
        ):
            try:
                main()
            except SystemExit as leaving:
                done = Done(leaving.code or 0, out.buffer.getvalue(), err.getvalue())
        assert expect in (None, done.status), f"{line}: status {done.status}\n{done.out}\n{done.err}"
        return done

    def sql(self, query):
        """Rows as tuples, with numbers as text in their shortest form."""
        rows = json.loads(self.exdate(["sql", query, "--format", "json"]).out, parse_float=str, parse_int=str)
        return [tuple(row.values()) for row in rows]

    def book(self, columns="strike, lot_size"):
        return self.sql(f"select {columns} from series_current order by contract_code, strike, lot_size")

    def statuses(self):
        return dict(self.sql("select notice_no, status from event_status"))

    def findings(self):
        return sorted({code for (code,) in self.sql("select code from open_findings")})

    def receive(self, *notices):
        for text in notices:
            (self.inbox / f"{len(list(self.inbox.iterdir())):03}.txt").write_text(text, "utf-8")

    def write(self, kind, *rows):
        """Write KIND.csv. A row may leave out its last, optional cells."""
        width = HEADERS[kind].count(",")
        lines = [HEADERS[kind], *(row + "," * (width - row.count(",")) for row in rows)]
        (self.folder / f"{kind}.csv").write_text("\n".join(lines) + "\n", "utf-8")
        return f"{kind}.csv"

    def night(self, as_of, *notices, expect=0, **tables):
        """These notices arrive, and the nightly job runs with these rows of series, prices and so on."""
        self.receive(*notices)
        options = [word for kind, rows in tables.items() for word in (f"--{kind}", self.write(kind, *rows))]
        return self.exdate(["run", "inbox", "--as-of", as_of, *options], expect)

    def decide(self, notice, settings, by="ops", expect=0):
        return self.exdate(f"review set {notice} {settings} --by {by} --why checked", expect)

    def sample_night(self):
        shutil.copytree(ROOT / "data", self.folder, dirs_exist_ok=True)
        return self.exdate(SAMPLE_NIGHT, expect=3)
