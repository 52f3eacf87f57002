"""PostgreSQL gives what SQLite gives, keeps its passwords, and lets analysts only read."""

import re
import uuid

import pytest
import sqlalchemy as sa

from tests.desk import SAMPLE_NIGHT, Desk
from tests.operations.manual import example
from tests.operations.nights import lay_out, picture

psycopg = pytest.importorskip("psycopg")
pytestmark = pytest.mark.usefixtures("no_workers")

A_WEEK = [
    "load series series.csv",
    "ingest inbox",
    "apply --as-of 2025-06-02 --dry-run",
    SAMPLE_NIGHT,
    f"{SAMPLE_NIGHT} --json",
    "status --all",
    "show CA250411DE",
    "show ca250528de --set subscription_price=7.40",
    "show nothing",
    "export",
    "export --positions",
    "review four-eyes on --by ann",
    "review set CA250528DE subscription_price=7.40 formula=policy --by ann --why prospectus",
    "review approve 1 2 --by bob",
    "apply --as-of 2025-06-03",
    "series",
    "series --on 2025-05-30 --format json",
    "review withdraw 2 --by ann --why mistaken",
    "apply --as-of 2025-06-12 --json",
    "review list",
    "export --format json",
    "reparse",
    "verify",
    "sql 'select strike, lot_size, expiry from series_current where strike > 9.5 order by 1, 2, 3' --format csv",
]


def test_every_command_prints_and_stores_the_same(tmp_path, new_postgres):
    def said(desk, line):
        done = desk.exdate(line, expect=None)
        text = re.sub(r"20(?!25)\d\d-\d\d-\d\d[ T]\d\d:\d\d[:.\d]*", "NOW", done.out.replace(str(desk.folder), ""))
        return done.status, text

    file, server = lay_out(Desk(tmp_path / "a")), lay_out(Desk(tmp_path / "b", new_postgres()))
    statuses = []
    for line in A_WEEK:
        status, text = said(file, line)
        assert said(server, line) == (status, text), line
        statuses.append(status)
        if line.startswith(("run", "apply")):
            assert picture(server.location) == picture(file.location), line
    assert [line for line, status in zip(A_WEEK, statuses, strict=True) if status in (1, 2)] == ["show nothing"]


def with_login(location, **login):
    return sa.make_url(location).set(**login).render_as_string(hide_password=False)


def test_the_documented_role_reads_everything_and_writes_nothing(tmp_path, new_postgres):
    desk, role = Desk(tmp_path, new_postgres()), f"analyst_{uuid.uuid4().hex}"
    desk.sample_night()
    with psycopg.connect(desk.location, autocommit=True) as owner:
        owner.execute(example("sql").replace("analyst", role))
        owner.execute("CREATE TABLE of_a_later_release (n integer)")
    analyst = Desk(tmp_path, with_login(desk.location, username=role))
    assert picture(analyst.location) == picture(desk.location)
    for line in ("show CA250411DE", "series", "export", "verify", "sql 'select * from of_a_later_release'"):
        analyst.exdate(line)
    analyst.exdate("status", expect=3)
    assert "permission denied" in analyst.exdate(SAMPLE_NIGHT, expect=1).err
    assert "permission denied" in analyst.decide("CA250528DE", "formula=policy", expect=1).err
    with psycopg.connect(analyst.location, autocommit=True) as connection:
        for statement in ("DELETE FROM series_current", "UPDATE events SET ratio = 1", "CREATE TABLE mine (n integer)"):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                connection.execute(statement)


def test_a_password_reaches_no_log_message_or_table(tmp_path, new_postgres):
    url = sa.make_url(new_postgres())
    for location in (
        with_login(url, password="Sesame@/:%1"),
        url.update_query_dict({"password": "Sesame", "sslpassword": "Sesame"}).render_as_string(),
    ):
        desk = Desk(tmp_path, location)
        said = [desk.sample_night().words, desk.exdate("sql 'select nonsense'", expect=1).words]
        assert url.database in said[0]
        for wrong in (location.replace(url.database, "absent"), f"{location}&no_such_option=1", f"{location}&port=x"):
            said.append((done := desk.exdate(["status", "--db", wrong], expect=None)).words)
            assert done.status in (1, 2)
        assert "Sesame" not in f"{said}{desk.sql('select * from runs')}{desk.exdate('run --help').words}"


@pytest.mark.parametrize(
    "location",
    [
        "postgresql://ops:open@Sesame@/book?host={nowhere}",
        "postgresql://ops:Sesame@:port/book?host={nowhere}",
        "postgresql://ops:Sesame@/book?host={nowhere}",
        "postgres://ops:Sesame@/book?host={nowhere}",
        " postgresql://ops:Sesame@/book",
        "postgresql:/ops:Sesame@/book",
        "jdbc:postgresql://ops:Sesame@/book",
        "ops:Sesame@server/book",
        "mysql://ops:Sesame@/book",
        "dbname=book password=Sesame",
    ],
)
def test_a_mistyped_url_is_not_repeated(desk, location):
    done = desk.exdate(["ingest", "inbox", "--db", location.format(nowhere=desk.folder)], expect=None)
    assert done.status in (1, 2) and done.err.startswith("exdate: ")
    assert "Sesame" not in done.words
    assert list(desk.folder.iterdir()) == [desk.inbox]
