"""The audit pack."""

import errno
import hashlib
import json
import sqlite3
from contextlib import closing

import openpyxl
import pytest

from pipeline.web.present.names import safe_name
from tests.notices import dividend
from tests.web.visitor import Page

pytestmark = pytest.mark.usefixtures("no_workers")


def contents(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def notices_in(folder):
    return sorted(json.loads((folder / "exdate-pack.json").read_text())["notices"])


def sheet(folder, title):
    header, *rows = openpyxl.load_workbook(folder / "values.xlsx")[title].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_pack_is_whole_and_stands_alone(any_desk):
    any_desk.sample_night()
    any_desk.exdate(["review", "set", "CA250528DE", "subscription_price=7.40", "--by", "ann", "--why", "=1+1"])
    any_desk.exdate("apply --as-of 2025-06-02")
    assert "5 events and 6 original files" in any_desk.exdate("audit --out pack").words
    pack = any_desk.folder / "pack"
    files = contents(pack)

    sums = [line.split("  ") for line in files.pop("SHA256SUMS").decode().splitlines()]
    assert {name: digest for digest, name in sums} == {n: hashlib.sha256(c).hexdigest() for n, c in files.items()}
    originals = contents(any_desk.inbox).values()
    assert sorted(contents(pack / "originals").values()) == sorted(originals)
    assert all(hashlib.sha256(each).hexdigest() in files["index.html"].decode() for each in originals)

    for file in pack.rglob("*.html"):
        page = Page(file.read_bytes())
        assert (page.dangling(), page.active_content(), page.all("//form")) == (set(), [], [])
        assert page.all("//meta[@http-equiv]/@content")[0].startswith("default-src 'none'")
        targets = [(file.parent / to).resolve() for to in page.all("//@href | //@src") if not to.startswith("#")]
        assert [each for each in targets if not (each.is_file() and each.is_relative_to(pack))] == []

    values = sheet(pack, "Values")
    assert [(str(len(values)),)] == any_desk.sql("select count(*) from field_audit")
    prices = {(v["value"], v["quote"], v["page"], v["origin"]) for v in values if "subscription" in v["field"]}
    assert prices == {
        ("EUR 7.40", "EUR 7.40", 1, "parsed"),
        ("EUR 4.70", "EUR 4.70", 1, "parsed"),
        ("EUR 7.40", None, None, "reviewed"),
    }
    assert (36, 33.84) in [(row["old_strike"], row["new_strike"]) for row in sheet(pack, "Adjustments")]
    cells = openpyxl.load_workbook(pack / "values.xlsx")["Decisions"][2]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize(
    ("limit", "notices"),
    [
        ("ca250530de2", ["CA250411DE", "CA250530DE2"]),
        ("--from 2025-06-03", ["CA/2025/214/Lo"]),
        ("--from 2025-06-12 --to 2025-06-12", ["CA/2025/214/Lo"]),
        ("CA250528DE CA/2025/214/Lo --to 2025-06-02", ["CA250528DE"]),
    ],
)
def test_a_limited_pack_replaces_a_full_one_and_keeps_nothing_of_it(morning, limit, notices):
    pack = morning.folder / "pack"
    morning.exdate("audit --out pack")
    morning.exdate(f"audit {limit} --out pack")
    assert notices_in(pack) == sorted({row["notice_no"] for row in sheet(pack, "Values")}) == notices
    assert (len(contents(pack / "events")), len(contents(pack / "originals"))) == (1, len(notices))


def test_a_range_follows_a_date_that_awaits_apply_and_the_pack_says_so(morning):
    morning.decide("CA250527DE", "effective_date=2025-07-01")
    assert "New facts await" in morning.exdate("audit --from 2025-07-01 --out pack").words
    assert notices_in(morning.folder / "pack") == ["CA250527DE"]
    assert "had not been applied yet for CA250527DE" in (morning.folder / "pack/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        ("--out inbox", 1, "not an audit pack"),
        ("--out series.csv", 1, "is a file"),
        ("--out series.csv/pack", 1, "Cannot write"),
        ("--out .", 1, "where you are working"),
        ("CA250528DF --out pack", 1, "Did you mean"),
        ("--from 2030-01-01 --out pack", 1, "no pack was written"),
        ("--from 2025-07-01 --to 2025-06-01 --out pack", 2, "is after"),
    ],
)
def test_what_cannot_be_done_is_explained_and_touches_nothing(morning, arguments, status, complaint):
    before = sorted(morning.folder.rglob("*"))
    assert complaint in morning.exdate(f"audit {arguments}", status).words
    assert sorted(morning.folder.rglob("*")) == before


@pytest.mark.parametrize("name", ["events/notes.txt", "values.xlsx"])
def test_a_pack_that_somebody_has_worked_in_is_not_replaced(morning, name):
    morning.exdate("audit CA250527DE --out pack")
    (morning.folder / "pack" / name).write_text("my notes")
    assert "left alone" in morning.exdate("audit --out pack", 1).words
    assert (morning.folder / "pack" / name).read_text() == "my notes"


def test_a_full_disk_leaves_the_earlier_pack_as_it_was(morning, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    morning.exdate("audit CA250527DE --out packs/june")
    before = contents(morning.folder / "packs")
    monkeypatch.setattr("pipeline.audit.pack.write_values", full)
    assert "No space left" in morning.exdate("audit --out packs/june", 1).words
    assert contents(morning.folder / "packs") == before


def test_no_name_leaves_the_folder_or_takes_anothers_file(desk):
    names = ["../../../out/side", "../../../out-side"]
    notices = [dividend("CA240531DE"), dividend("CA240830DE", "3.00", effective="2024-09-02")]
    desk.night("2024-05-01", *notices)
    with closing(sqlite3.connect(desk.location)) as db, db:
        for number, name in enumerate(names, 1):
            db.execute("update parses set notice_no = ? where parse_id = ?", (name, number))
            db.execute("update sources set path = ? where source_id = ?", (rf"{name}\..\x.html", number))
    before = set(contents(desk.folder))
    desk.exdate(["audit", *names, "--out", "a/b/c/pack"])
    written = set(contents(desk.folder)) - before
    assert all(name.startswith("a/b/c/pack/") for name in written)
    assert len([name for name in written if "/events/" in name]) == 2


@pytest.mark.parametrize(
    ("text", "name"), [("..", "unnamed"), ("/a/../b", "a---b"), ("Bélisande #1?.md", "Belisande-1-.md")]
)
def test_safe_names(text, name):
    assert safe_name(text) == name


def test_a_source_that_has_changed_in_the_store_is_named(morning):
    with closing(sqlite3.connect(morning.location)) as db, db:
        db.execute("update sources set content = substr(content, 2) where path like '%skerrow%'")
    assert "skerrow-return.txt no longer has the hash" in morning.exdate("audit --out pack", 3).words
    assert "the bytes have changed" in (morning.folder / "pack/index.html").read_text("utf-8")
