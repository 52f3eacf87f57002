"""`exdate sql` reads, and does nothing else."""

import shutil
import tempfile
from pathlib import Path

import pytest

from tests.operations.nights import lay_out, picture

WRITES = [
    "delete from series_versions",
    "update series_versions set lot_size = 1",
    "insert into pending values ('isin', 'x') returning name",
    "drop view series_current",
    "create table mine as select 1 as n",
    "create temporary table mine (n integer)",
    "select 1; delete from series_versions",
    "select 1; commit; delete from series_versions; commit",
    "commit; begin read write; delete from series_versions; commit",
    "with gone as (delete from series_versions returning 1) select count(*) from gone",
    "with one as (select 1) delete from series_versions",
    "select * into mine from series_current",
    "select * from series_versions for update",
    "explain analyze delete from series_versions",
    "attach database '{folder}/other.db' as other",
    "vacuum into '{folder}/copy.db'",
    "vacuum",
    "pragma user_version = 7",
    "pragma journal_mode = delete",
    "pragma writable_schema = on",
    "copy series_versions to '{folder}/copy.csv'",
    "copy pending from stdin",
    "set transaction read write",
    "select set_config('transaction_read_only', 'off', true)",
    "",
    "-- nothing",
]
READS = [
    "select count(*) from series_current where contract_code like 'BL%' and '%s' <> '%(a)s'",
    "select count(*) from series_current where contract_code = 'BL1';",
    "-- one; comment\nselect count(*) /* and; another */ from series_current where isin like 'FR%'; -- end",
    "with c as (select * from series_current where contract_code in ('BL1', ':a', '?', ';')) select count(*) from c",
]


@pytest.fixture
def open_folder():
    """One that the server's own user could write to."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o777)
    yield folder
    shutil.rmtree(folder)


def test_nothing_can_be_written(any_desk, open_folder):
    lay_out(any_desk).exdate("load series series.csv")
    before = picture(any_desk.location)
    for statement in WRITES:
        done = any_desk.exdate(["sql", "--", statement.format(folder=open_folder)], expect=1)
        assert "only reads" in done.err, statement
    assert picture(any_desk.location) == before
    assert not list(open_folder.iterdir())
    any_desk.exdate("sql 'select * from mine'", expect=1)


def test_ordinary_queries_work(any_desk):
    lay_out(any_desk).exdate("load series series.csv")
    count = (any_desk.folder / "series.csv").read_text("utf-8").count(",BL1,")
    for query in READS:
        assert any_desk.exdate(["sql", "--format", "csv", "--", query]).out.split()[-1] == str(count), query
    recursive = "with recursive n(i) as (select 1 union all select i + 1 from n where i < 3) select i % 2 from n"
    assert any_desk.sql(recursive) == [("1",), ("0",), ("1",)]
    assert any_desk.sql("/* first */ values ('é€', 0.1, null)") == [("é€", "0.1", None)]
