"""Keep a small store of today's format, with its views' rows, for later releases to open.

Run `python -m tests.operations.stores.make` for each new format. The store of a released format is never made again.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import migrations
from schemas.views import VIEWS
from tests.desk import Desk

FOLDER = Path(__file__).parent
_PAGE_BYTES = 512  # most tables are nearly empty, and each takes a page


def rows_of(desk, view, columns):
    return sorted(json.dumps(row, ensure_ascii=False) for row in desk.sql(f"select {', '.join(columns)} from {view}"))


def main():
    target = FOLDER / f"format-{migrations.REVISIONS[-1]}.db"
    with tempfile.TemporaryDirectory() as scratch:
        desk = Desk(Path(scratch).resolve())
        desk.sample_night()
        desk.decide("CA250528DE", "subscription_price=7.40 formula=policy")
        desk.exdate("apply --as-of 2025-06-02")
        target.unlink(missing_ok=True)
        with closing(sqlite3.connect(desk.location, isolation_level=None)) as store:
            for table in ("sources", "source_files", "loads", "refusals"):
                store.execute(f"UPDATE {table} SET path = replace(path, ?, '/srv/exdate')", [str(desk.folder)])
            store.executescript(f"PRAGMA journal_mode = DELETE; PRAGMA page_size = {_PAGE_BYTES}; VACUUM")
            store.execute("PRAGMA journal_mode = WAL")
        target.write_bytes(Path(desk.location).read_bytes())
        assert str(desk.folder).encode() not in target.read_bytes()
        views = {v.name: {"columns": list(v.columns), "rows": rows_of(desk, v.name, v.columns)} for v in VIEWS}
    target.with_suffix(".json").write_text(json.dumps(views, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main()
