"""The command line: stages one at a time, outputs, and mistakes."""

import csv
import io
import json
import subprocess
import sys

import openpyxl
import pytest

from tests.notices import cancellation, close, dividend, option, rights

FIRST = dividend("CA240410DE", issued="2024-04-10")
FINAL = dividend("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE")


def exported(desk, options=""):
    rows = csv.DictReader(io.StringIO(desk.exdate(f"export {options}").out))
    return [(row["change"], row["old_strike"], row["new_strike"]) for row in rows]


def test_load_and_ingest_show_facts_and_only_apply_adjusts(any_desk):
    desk = any_desk
    desk.exdate(f"load series {desk.write('series', option('30'))}")
    desk.exdate(f"load prices {desk.write('prices', close('40'))}")
    desk.receive(FIRST)
    desk.exdate("ingest inbox")
    assert (desk.book(), desk.statuses()) == ([("30", "100")], {"CA240410DE": "scheduled"})
    desk.exdate("apply --as-of 2024-06-03")
    desk.receive(FINAL)
    assert "await `exdate apply --as-of 2024-06-03`" in desk.exdate("ingest inbox").words
    assert "30.00 -> 27.60 100 -> 109" in desk.exdate("apply --as-of 2024-06-03 --dry-run").words
    assert desk.book() == [("28.5", "105")]
    assert "Not compared" in desk.exdate("verify").words
    desk.exdate("apply --as-of 2024-06-03")
    assert desk.book() == [("27.6", "109")]


def test_a_late_notice_is_ready_but_not_applied_by_ingest(desk):
    desk.night("2024-06-04", series=[option("30")])
    desk.receive(FINAL)
    desk.exdate("ingest inbox")
    assert (desk.book(), desk.statuses()) == ([("30", "100")], {"CA240531DE": "scheduled"})


def test_with_no_date_the_run_is_for_the_next_trading_day(desk):
    desk.receive(FINAL, dividend("CA990601DE", effective="2099-06-02"))
    desk.exdate("run inbox")
    assert desk.statuses() == {"CA240531DE": "applied", "CA990601DE": "scheduled"}


def test_show_lays_out_the_calculation_and_previews_the_effect(desk):
    desk.night("2024-05-31", rights("CA240528DE"), series=[option("10")], prices=[close("10")])
    shown = desk.exdate("show ca240528de").words
    assert "Status: scheduled" in shown
    assert "cum_price EUR 10 from your price table, 2024-05-31" in shown
    assert "= (10 - 6.00) / (4 / 1 + 1) = 0.8" in shown
    assert "Preview for 1 series" in shown and "10.00 -> 9.20 100 -> 109" in shown


def test_the_book_on_any_day_as_known_at_any_time(any_desk):
    desk = any_desk
    desk.night("2024-06-03", FIRST, series=[option("30")], prices=[close("40")])
    ((then,),) = desk.sql("select max(recorded_at) as at from series_history")
    desk.night("2024-06-04", FINAL)

    def strikes(*options):
        return [
            row["strike"]
            for row in json.loads(desk.exdate(["series", "--format", "json", *options]).out, parse_float=str)
        ]

    assert strikes("--on", "2024-05-31") == [30]
    assert strikes("--on", "2024-06-03") == strikes() == ["27.6"]
    assert strikes("--on", "2024-06-03", "--known-at", then) == ["28.5"]
    assert strikes("--on", "2024-05-30") == strikes("--on", "2024-12-23") == strikes("--known-at", "2020-01-01") == []


def test_export_gives_each_nights_changes(any_desk):
    desk = any_desk
    desk.night("2024-06-03", FIRST, series=[option("30")], prices=[close("40")])
    desk.night("2024-05-01")
    assert exported(desk) == [("new", "30", "28.5")]
    desk.night("2024-06-04", FINAL)
    assert exported(desk) == [("withdrawn", "30", "28.5"), ("new", "30", "27.6")]
    desk.night("2024-06-05", cancellation("CA240604DE", "CA240531DE", issued="2024-06-04"))
    assert exported(desk) == [("withdrawn", "30", "27.6")]
    assert exported(desk, "--after-run 1") == [("withdrawn", "30", "28.5")]
    assert exported(desk, "--after-run 0 --run 3") == [("new", "30", "27.6")]
    assert exported(desk, "--as-of 2024-06-03") == [("new", "30", "28.5")]


def test_text_stays_text_in_spreadsheets(desk):
    positions = ["=1+2,amsterdam,ARV,2024-12-20,C,30,-3,2024-05-31"]
    desk.night("2024-06-03", FINAL, series=[option("30")], positions=positions)
    desk.exdate("export --positions --out night.xlsx")
    header, row = openpyxl.load_workbook(desk.folder / "night.xlsx").active.rows
    cells = {title.value: cell for title, cell in zip(header, row, strict=True)}
    assert (cells["account"].value, cells["account"].data_type, cells["strike"].value) == ("=1+2", "s", 27.6)
    (row,) = csv.DictReader(io.StringIO(desk.exdate("export --positions").out))
    assert (row["account"], row["new_quantity"]) == ("'=1+2", "-3")


def test_a_failed_export_leaves_the_old_file(desk):
    desk.night("2024-06-03", series=[option("30"), option("40")])
    (desk.folder / "out.csv").write_text("old")
    fails_at_the_last_row = "select abs(-9223372036854775807 - (strike > 35)) from series_current"
    desk.exdate(["sql", fails_at_the_last_row, "--out", "out.csv"], 1)
    assert (desk.folder / "out.csv").read_text() == "old"
    assert not list(desk.folder.glob(".*"))


def test_escape_codes_in_a_file_name_do_not_reach_the_terminal(desk):
    (desk.inbox / "a\x1b[2J\nb.txt").write_text("Lunch is at noon.")
    done = desk.night("2024-06-03", expect=3)
    assert "\x1b" not in done.out + done.err
    assert r"a\x1b[2J b.txt" in done.words


def test_bad_files_and_rows_are_recorded_and_the_rest_goes_on(any_desk):
    desk = any_desk
    (desk.inbox / "empty.pdf").write_bytes(b"")
    (desk.inbox / "menu.txt").write_text("Soup of the day.")
    (desk.inbox / "gone.pdf").symlink_to(desk.folder / "nowhere")
    for litter in (".DS_Store", "~$notice.docx", "Thumbs.db", "notice.pdf.part"):
        (desk.inbox / litter).write_bytes(b"\0\1")
    done = desk.night("2024-06-03", FINAL, series=[option("30"), option("4O")], expect=3)
    assert desk.book() == [("27.6", "109")]
    assert "Refused (4)" in done.words and "series.csv, line 3, column strike" in done.words
    assert len(desk.sql("select path, cause from refusals")) == 4
    assert "Refused (3)" in desk.night("2024-06-03", expect=3).words
    desk.exdate(f"load prices {desk.write('prices', close('25'))}")
    assert "Refused (3)" in desk.exdate("status", 3).words
    for name in ("empty.pdf", "menu.txt", "gone.pdf"):
        (desk.inbox / name).unlink()
    desk.night("2024-06-03")


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("run nowhere", 1, "nowhere: no such file"),
        ("run inbox --series nowhere.csv", 1, "nowhere.csv: no such file"),
        ("run inbox --as-of 03/06/2024", 2, "not a date"),
        ("run inbox --db nowhere/store.db", 1, "folder that exists"),
        ("run inbox --db mysql://host/db", 2, "SQLite file or a postgresql"),
        ("load strikes x.csv", 2, "strikes"),
        ("load series inbox", 3, "inbox"),
        ("status --db nowhere.db", 1, "no store at nowhere.db"),
        ("status --db series.csv", 1, "not a database"),
        ("show CA000000DE", 1, "no notice"),
        ("sql 'selec 1'", 1, "syntax error"),
        ("sql 'select 1' --out x.doc", 2, ".xlsx"),
        ("export --out nowhere/x.csv", 1, "Cannot write"),
        ("export --run 99", 1, "no run 99"),
        ("export --as-of 2024-06-04", 1, "the last was for 2024-06-03"),
        ("series --known-at yesterday", 2, "not a"),
        ("review approve 9 --by lead", 1, "no decision 9"),
        ("load rules series.csv", 1, "not valid TOML"),
    ],
)
def test_a_mistake_gets_a_sentence(desk, line, status, said):
    desk.night("2024-06-03", series=[option("30")])
    assert said in desk.exdate(line, status).words


def test_rules_are_kept_in_the_store_and_restate(desk):
    desk.night("2024-06-03", dividend("CA240531DE", price="27.00"), series=[option("30")])
    (desk.folder / "rules.toml").write_text("[[rule]]\nmarkets = ['amsterdam']\nstrike_places = 4\n")
    assert "Restated" in desk.exdate("run inbox --rules rules.toml --as-of 2024-06-03").words
    desk.night("2024-06-04", series=[option("40")])
    assert desk.book() == [("27.7778", "108"), ("37.037", "108")]
    desk.exdate("verify")


def test_parse_prints_one_line_per_file_in_order(desk):
    desk.receive(FINAL, "Soup of the day.", rights("CA240528DE", "6.00", "9.00"))
    lines = desk.exdate("parse --json inbox/002.txt missing.txt inbox/001.txt inbox/000.txt", 3).out.splitlines()
    held, missing, soup, sound = map(json.loads, lines)
    assert [place["value"] for place in held["findings"][0]["places"]] == ["EUR 6.00", "EUR 9.00"]
    assert set(missing) == set(soup) == {"source", "error"}
    assert (sound["source"], sound["ratio"], sound["findings"]) == ("inbox/000.txt", "0.92000000", [])
    assert "ratio 0.92000000 line" in desk.exdate("parse inbox/000.txt").words
    assert not (desk.folder / "store.db").exists()


def test_a_closed_pipe_is_no_traceback(desk):
    desk.night("2024-06-03")
    many = "with recursive n(i) as (select 1 union all select i + 1 from n where i < 99999) select i from n"
    command = [sys.executable, "-m", "exdate", "sql", many, "--format", "csv", "--db", desk.location]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"i\n"
        process.stdout.close()
        assert process.stderr.read() == b""
