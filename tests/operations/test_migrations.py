"""The store's format: as declared, refused if newer, backed up before it changes, and kept readable."""

import json
import shutil

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

import migrations
from pipeline.store.connection import Store
from schemas.tables.columns import metadata
from schemas.views import VIEWS
from tests.desk import SAMPLE_NIGHT, Desk
from tests.operations.nights import lay_out, picture
from tests.operations.stores import make

pytestmark = pytest.mark.usefixtures("no_workers")

LATER_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9999", "{last}"


def upgrade():
    with op.batch_alter_table("runs", recreate="always" if op.get_bind().dialect.name == "sqlite" else "auto") as runs:
        runs.add_column(sa.Column("host", sa.Text))
    op.execute("{then}")
"""


def change(location, statement):
    with Store(location) as store, store.engine.begin() as db:
        db.exec_driver_sql(statement)


def described(db):
    """All that the database says of its tables."""
    inspector = sa.inspect(db)
    kinds = ("columns", "pk_constraint", "foreign_keys", "indexes", "unique_constraints", "check_constraints")
    found = {}
    for table in set(inspector.get_table_names()) - {"alembic_version"}:
        for kind in kinds:
            items = getattr(inspector, f"get_{kind}")(table)
            texts = list(map(repr, items if isinstance(items, list) else [items]))
            found[table, kind] = texts if kind == "columns" else sorted(texts)
    return found


def test_migrations_produce_the_declared_schema(new_desk):
    with Store.open(new_desk().location, create=True) as migrated, Store(new_desk().location) as declared:
        metadata.create_all(declared.engine)
        with migrated.reading() as ours, declared.reading() as theirs:
            assert described(ours) == described(theirs)
            assert compare_metadata(MigrationContext.configure(ours, opts={"compare_type": False}), metadata) == []
            for view in VIEWS:
                assert list(ours.exec_driver_sql(f"SELECT * FROM {view.name}").keys()) == list(view.columns)


def test_the_list_of_revisions_is_true():
    scripts = ScriptDirectory(migrations.__path__[0]).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == migrations.REVISIONS


def test_a_newer_store_is_refused_untouched(any_desk):
    lay_out(any_desk).exdate("load series series.csv")
    before = picture(any_desk.location)
    change(any_desk.location, "UPDATE alembic_version SET version_num = '9999'")
    files = {path: path.read_bytes() for path in any_desk.folder.glob("store.db*")}
    for line in (SAMPLE_NIGHT, "status", "verify", "sql 'select 1'", "apply --dry-run", "review four-eyes on --by a"):
        assert "newer release" in any_desk.exdate(line, expect=1).err
    assert {path: path.read_bytes() for path in any_desk.folder.glob("store.db*")} == files
    change(any_desk.location, f"UPDATE alembic_version SET version_num = '{migrations.REVISIONS[-1]}'")
    assert picture(any_desk.location) == before
    assert any_desk.sql("select count(*) from runs") == [("1",)]


@pytest.fixture
def later_release(tmp_path, monkeypatch):
    """A function that installs one more revision, which rebuilds a table that many others refer to."""

    def install(then="SELECT 1"):
        folder = shutil.copytree(migrations.__path__[0], tmp_path / "later")
        (folder / "versions" / "r9999.py").write_text(LATER_REVISION.format(last=migrations.REVISIONS[-1], then=then))
        monkeypatch.setattr(migrations, "__path__", [str(folder)])
        monkeypatch.setattr(migrations, "REVISIONS", (*migrations.REVISIONS, "9999"))

    return install


def test_an_upgrade_keeps_the_book_and_an_analysts_view(any_desk, later_release):
    any_desk.sample_night()
    change(any_desk.location, "CREATE VIEW mine AS SELECT strike FROM series_current")
    before, mine = picture(any_desk.location), any_desk.sql("select * from mine order by 1")
    later_release()
    any_desk.exdate(SAMPLE_NIGHT, expect=3)
    assert any_desk.sql("select count(host), count(*) from runs") == [("0", "2")]
    assert (picture(any_desk.location), any_desk.sql("select * from mine order by 1")) == (before, mine)


def test_sqlite_is_backed_up_first(desk, later_release, monkeypatch):
    desk.sample_night()
    before, backup = picture(desk.location), desk.folder / f"store.db.format-{migrations.REVISIONS[-1]}.bak"
    backup.with_suffix(".partial").write_text("left by a run that was killed")
    later_release()
    assert backup.name in desk.exdate(SAMPLE_NIGHT, expect=3).err
    monkeypatch.undo()
    assert picture(str(backup)) == before
    assert not backup.with_suffix(".partial").exists()


@pytest.mark.parametrize("then", ["SELECT * FROM absent", "DELETE FROM runs"])
def test_a_failed_upgrade_changes_nothing(any_desk, later_release, monkeypatch, then):
    lay_out(any_desk).exdate("load series series.csv")
    before = picture(any_desk.location)
    later_release(then)
    any_desk.exdate(SAMPLE_NIGHT, expect=1)
    monkeypatch.undo()
    assert picture(any_desk.location) == before
    any_desk.exdate("sql 'select host from runs'", expect=1)


def test_there_is_a_kept_store_of_todays_format():
    assert (make.FOLDER / f"format-{migrations.REVISIONS[-1]}.db").is_file()


@pytest.mark.parametrize("kept", sorted(make.FOLDER.glob("*.db")), ids=lambda path: path.stem)
def test_a_kept_store_opens_reads_the_same_and_takes_another_night(tmp_path, kept):
    desk = Desk(tmp_path)
    shutil.copyfile(kept, desk.location)
    for view, recorded in json.loads(kept.with_suffix(".json").read_text("utf-8")).items():
        assert make.rows_of(desk, view, recorded["columns"]) == recorded["rows"], view
    waiting = "select strike, lot_size from series_current where contract_code = 'SKW' order by 1"
    assert desk.sql(waiting) == [("680", "1000")]
    desk.night("2025-06-12", prices=["GB00BSK7DL44,2025-06-11,420,GBX"])
    assert desk.sql(waiting) == [("612", "1111")]
    desk.exdate("verify")
