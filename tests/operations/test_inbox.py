"""Files that are still arriving, past a limit, or fatal to their reader: each costs only itself."""

import io
import json
import os

import pytest
from reportlab.pdfgen.canvas import Canvas

from pipeline import inbox, ingest
from schemas import limits
from tests import worker_tasks
from tests.desk import SAMPLE_NIGHT
from tests.operations.manual import section
from tests.operations.nights import lay_out, picture
from tests.shared import ROOT

BOOK = ("event_status", "series_current", "series_adjustments", "position_effects", "open_findings")
FINAL = (ROOT / "data" / "inbox" / "quillemont-dividend-final.txt").read_text("utf-8")


def book_of(found):
    """Without the series' history, which may rightly remember what was believed in between."""
    return {view: found[view] for view in BOOK}


def night(desk):
    return json.loads(desk.exdate(f"{SAMPLE_NIGHT} --json", expect=None).out)


@pytest.mark.parametrize(
    ("name", "part", "padded"),
    [
        *(("quillemont-dividend-final.txt", part, False) for part in (0, 0.45, 0.8)),
        ("belisande-split.md", 0.8, True),
        *(("tarnwijk-rights.pdf", part, False) for part in (0.5, 0.9995)),
        ("tarnwijk-rights.pdf", 0.5, True),
    ],
)
def test_a_copy_that_stalled_is_read_whole_next_time(desk, no_workers, unbroken, name, part, padded):
    path = lay_out(desk).inbox / name
    whole = path.read_bytes()
    path.write_bytes(whole[: int(len(whole) * part)].ljust(len(whole) * padded, b"\0"))
    first = night(desk)
    if name.endswith(".pdf"):
        assert f"inbox/{name}" in [refusal["path"] for refusal in first["refused"]]
    path.write_bytes(whole)
    assert f"inbox/{name}" not in [refusal["path"] for refusal in night(desk)["refused"]]
    assert book_of(picture(desk.location)) == book_of(unbroken)
    desk.exdate("verify")


@pytest.mark.parametrize("name", ["quillemont-dividend-final.txt", "tarnwijk-rights.pdf"])
def test_a_file_that_grows_during_the_run_is_left_for_the_next(desk, no_workers, unbroken, monkeypatch, name):
    path, read = lay_out(desk).inbox / name, ingest.attempt
    whole = path.read_bytes()
    path.write_bytes(whole[:-200])

    def while_the_copy_goes_on(data):
        if data == whole[:-200]:
            path.write_bytes(whole)
        return read(data)

    monkeypatch.setattr(ingest, "attempt", while_the_copy_goes_on)
    first = night(desk)
    assert first["ingested"]["still_arriving"] == [f"inbox/{name}"]
    assert f"inbox/{name}" not in [refusal["path"] for refusal in first["refused"]]
    night(desk)
    assert book_of(picture(desk.location)) == book_of(unbroken)


def test_known_files_and_unfinished_names_are_not_opened(desk, no_workers, monkeypatch):
    desk.sample_night()
    for name in ("a.pdf.part", "b.crdownload", ".c.txt.Xy12"):
        (desk.inbox / name).write_text(FINAL[:400])
    monkeypatch.setattr(inbox, "read_whole", pytest.fail)
    assert night(desk)["ingested"]["notices"] == []


def pdf_of(pages):
    canvas = Canvas(out := io.BytesIO())
    for _ in range(pages):
        canvas.drawString(50, 700, "CORPORATE ACTION NOTICE")
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def sparse(path, size):
    path.touch()
    os.truncate(path, size)


def test_each_limit_refuses_its_file_and_the_night_goes_on(desk, unbroken):
    depth, row = (
        limits.FORMULA_DEPTH + 1,
        "QLM        Jun 2025   36.00            33.84                     100   106\n",
    )
    too_much = {
        "pages.pdf": (pdf_of(limits.PAGES + 1), f"{limits.PAGES}"),
        "pages.txt": (FINAL + "\f" * (limits.PAGES + 1), f"{limits.PAGES} pages"),
        "text.txt": (FINAL + "word " * (limits.TEXT_CHARACTERS // 5), f"{limits.TEXT_CHARACTERS:,} characters"),
        "depth.txt": (
            FINAL.replace("Ratio: 0.94003198", f"Ratio = {'(' * depth}Cum Event Price - 2.25{')' * depth} / 38.42"),
            f"{limits.FORMULA_DEPTH} deep",
        ),
        "rows.txt": (
            FINAL.replace("QLM        Sep 2025   32.00", row * limits.PUBLISHED_ROWS + "QLM        Sep 2025   32.00"),
            f"{limits.PUBLISHED_ROWS:,} rows",
        ),
    }
    lay_out(desk)
    for name, (content, _) in too_much.items():
        (desk.inbox / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    sparse(desk.inbox / "bytes.pdf", limits.NOTICE_BYTES + 1)
    causes = {refusal["path"].removeprefix("inbox/"): refusal["cause"] for refusal in night(desk)["refused"]}
    for name, (_, words) in (too_much | {"bytes.pdf": ("", f"{limits.NOTICE_BYTES // 2**20} MB")}).items():
        assert words in causes.get(name, ""), name
    assert book_of(picture(desk.location)) == book_of(unbroken)
    assert {refusal["cause"] for refusal in night(desk)["refused"]} == set(causes.values())


def test_a_table_past_a_limit_is_refused_and_the_night_goes_on(desk, no_workers, monkeypatch):
    sparse(lay_out(desk).folder / "positions.csv", limits.TABLE_BYTES + 1)
    rows = (desk.folder / "series.csv").read_text("utf-8").splitlines()
    monkeypatch.setattr(limits, "TABLE_ROWS", len(rows))
    desk.write("prices", *["NL00150QLM21,2025-05-30,38.42,EUR"] * (len(rows) + 1))
    causes = {refusal["path"]: refusal["cause"] for refusal in night(desk)["refused"]}
    assert f"{limits.TABLE_BYTES:,} bytes" in causes["positions.csv"]
    assert f"{len(rows)} rows" in causes["prices.csv"]
    assert desk.statuses()["CA250411DE"] == "applied"


def treacherous_reader(file):
    """In a worker: the real reader, but for files that name a way to fail."""
    worker_tasks.act(file.data.decode(errors="replace"))
    return ingest.attempt(file.data)


def test_a_reader_that_hangs_or_crashes_costs_only_its_file(desk, unbroken, monkeypatch):
    lay_out(desk)
    for action in ("spin", "segfault"):
        (desk.inbox / f"a-{action}.pdf").write_text(action)
    monkeypatch.setattr(ingest, "_read", treacherous_reader)
    monkeypatch.setattr(limits, "SECONDS_PER_DOCUMENT", 8)
    causes = {refusal["path"]: refusal["cause"] for refusal in night(desk)["refused"]}
    assert "longer than the limit of 8 seconds" in causes["inbox/a-spin.pdf"]
    assert "crashed" in causes["inbox/a-segfault.pdf"]
    assert book_of(picture(desk.location)) == book_of(unbroken)
    monkeypatch.undo()
    # The machine may have been at fault, so both are read again.
    causes = {refusal["path"]: refusal["cause"] for refusal in night(desk)["refused"]}
    assert all("not a corporate action notice" in causes[f"inbox/a-{action}.pdf"] for action in ("spin", "segfault"))


def test_the_manual_states_each_limit():
    stated = section("Limits")
    for name, value in vars(limits).items():
        if name.isupper() and name != "DEFAULT_WAIT":  # a default, which the section on locking gives
            sizes = (f"{value // 2**20} MB", f"{value // 2**30} GB") if name.endswith("BYTES") else (f"| {value:,} ",)
            assert any(size in stated for size in sizes), name
