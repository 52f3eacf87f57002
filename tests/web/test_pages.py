"""The queue, search, events, series and runs."""

import sqlite3
from contextlib import closing
from email.message import EmailMessage

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.events.event import Filed
from pipeline.web.present.marks import Marks, stretches
from pipeline.web.present.mathml import mathml
from schemas.evidence import Evidence
from schemas.expression import read
from schemas.notice import Notice
from tests.notices import OTHER_SHARE, close, dividend, option, rights, split
from tests.shared import ROOT, SHARED, needs_shared
from tests.web.visitor import HELD, Page

pytestmark = pytest.mark.usefixtures("no_workers")


def crawl(visitor):
    """Every page that links lead to from the queue."""
    pages, waiting = {}, ["/"]
    while waiting:
        if (address := waiting.pop()) in pages or address.startswith("/sources"):
            continue
        pages[address] = page = visitor.get(address)
        assert (page.dangling(), page.active_content()) == (set(), []), address
        waiting += [href.partition("#")[0] for href in page.all("//a/@href") if href.startswith("/")]
    return pages


def assert_every_quote_is_highlighted(desk, pages):
    marked = {name for page in pages.values() for name in page.all("//*[@id='sources']//@id")}
    quotes = desk.sql("select parse_id, start_offset, end_offset, field from evidence where finding_position is null")
    assert len(quotes) > 100
    assert [quote for quote in quotes if f"m{'-'.join(quote[:3])}" not in marked] == []


def test_every_link_leads_somewhere_and_every_quote_is_highlighted(any_desk, visit):
    any_desk.sample_night()
    any_desk.decide("CA250528DE", "subscription_price=7.40")
    pages = crawl(visit(any_desk))
    assert {"/events/CA/2025/214/Lo", "/series/S1", "/runs/2", "/decisions/1"} <= set(pages)
    assert_every_quote_is_highlighted(any_desk, pages)


@needs_shared
def test_every_shared_notice_has_a_sound_page(desk, visit):
    files = [str(file) for file in (SHARED / "notices").rglob("*") if file.suffix in (".txt", ".pdf")]
    desk.exdate(["ingest", *files], None)
    visitor = visit(desk)
    pages = {name: visitor.get(f"/events/{name}") for name in desk.statuses()}
    assert [name for name, page in pages.items() if page.dangling()] == []
    assert_every_quote_is_highlighted(desk, pages)


def test_the_queue_puts_what_is_due_first_and_lists_all_that_needs_a_person(desk, visit):
    (desk.inbox / "menu.txt").write_text("Soup of the day")
    other = {"company": "Borrowby N.V.", "isin": OTHER_SHARE, "contracts": (("Individual Equity Options", "BOR"),)}
    desk.night(
        "2024-06-03",
        rights("CA240501DE", in_formula="9.00", effective="2024-07-01", **other),
        rights("CA240531DE", in_formula="9.00", **other | {"company": "Corvane N.V.", "isin": "NL00150CCC38"}),
        split("CA240530DE"),
        dividend("CA240529DE", effective="2024-09-02"),
        series=[option(40)],
        expect=3,
    )
    desk.night("2024-06-04", series=[option(40, as_of="2024-06-03")], expect=3)
    page = visit(desk).get("/")
    assert [row[:22] for row in page.rows("stopped")] == ["2024-06-03 due Corvane", "2024-07-01 Borrowby N."]
    assert "CA240529DE" in page.rows("coming")[0]
    assert "menu.txt" in page.rows("refusals")[0]
    assert "unadjusted" in page.rows("mismatches")[0]


def test_long_lists_are_paged(desk, visit):
    desk.night("2024-06-03", split("CA240530DE"), series=[option(strike) for strike in range(10, 240)])
    visitor = visit(desk)
    found = visitor.get("/search?q=arv")
    assert len(found.rows("series")) == 50
    assert visitor.get(f"/search{found.link('Next')}").rows("series")[0].startswith("ARV 2024-12-20 C 30.00")
    assert [len(visitor.get(f"/search?q=arv&page={n}").rows("series")) for n in (5, 99, -1, "x")] == [30, 30, 50, 50]
    event = "/events/CA240530DE"
    assert [len(visitor.get(event + rest).rows("series")) for rest in ("", "?page=2")] == [200, 30]


def test_search_finds_by_company_isin_code_number_and_strike(any_desk, visit):
    any_desk.sample_night()
    visitor = visit(any_desk)

    def found(query):
        page = visitor.get("/search", query_string={"q": query})
        return page.texts("//table[contains(@class, 'events')]//td[@class='name']"), len(page.rows("series"))

    assert found("belisande") == found("Bélisande parfums") == found("bl1") == (["CA250527DE"], 2)
    assert found("FR00140BLS36") == found("FR00140BLT43") == (["CA250527DE"], 2)
    assert found("ca250530de2")[0] == ["CA250411DE"]
    assert found("2025/214") == (["CA/2025/214/Lo"], 1)
    assert found("TW6") == (["CA250528DE"], 1)
    assert [found(query)[1] for query in ("33.84", "QLM 36", "QLM 2025-06", "QLM 2025-06 P", "s9")] == [1, 1, 2, 1, 1]
    for nothing in ("", "%", "_", "' or 1=1 --", "\0", "S" + "9" * 30, "9" * 30):
        assert found(nothing) == ([], 0)


def test_a_correction_shows_both_readings_and_the_series_its_restatement(desk, visit):
    desk.night("2024-06-03", dividend("CA240531DE", price="40.00", ratio="0.95000000"), series=[option(40)])
    corrected = dividend(
        "CA240604DE", "4.00", price="40.00", ratio="0.90000000", stage="Correction", reference="CA240531DE"
    )
    desk.night("2024-06-05", corrected)
    visitor = visit(desk)
    event = visitor.get("/events/ca240604de")
    (ratio,) = event.texts("//*[@id='values']//tr[th='Ratio']")
    assert ratio.startswith("Ratio 0.90000000")
    assert "Not used: 0.95000000" in ratio
    history = event.texts("//ol/li/div/p[1]")
    assert [line.split()[:2] for line in history] == [
        ["Notice", "ACA240531DE,"],
        ["✓", "Applied"],
        ["Notice", "BCA240604DE,"],
        ["↻", "Restated"],
    ]
    series = visitor.get("/series/S1")
    assert "40 × 0.9 = 36" in series.words
    assert "C 38.00" in series.rows("restated")[0]
    assert visitor.get("/runs/2").rows("changes")[0].startswith("↻ Restated Arvenne N.V.")


def test_a_series_is_followed_through_several_events_and_a_new_isin(morning, desk, visit):
    ((moved_id,),) = morning.sql("select series_id from series_adjustments where old_strike = 210")
    moved = visit(morning).get(f"/series/{moved_id}")
    assert "FR00140BLS36 → FR00140BLT43" in moved.words
    assert len(moved.rows("states")) == 2

    later = dividend("CA240607DE", effective="2024-06-10")
    desk.night("2024-06-10", split("CA240530DE"), later, series=[option(80)], prices=[close("40.00", "2024-06-07")])
    visitor = visit(desk)
    page = visitor.get("/series/S1")
    assert page.texts("//tr[th='Strike']/td[1]") == ["40.00 → 38.00", "80.00 → 40.00"]
    assert "from your price table, 2024-06-07" in page.words
    for cite in page.all("//a[@class='cite']/@href"):
        address, _, mark = cite.partition("#")
        assert visitor.get(address).all(f"//*[@id='sources']//*[@id='{mark}']")


def test_a_pdf_attached_to_an_e_mail_is_shown_as_its_pages(desk, visit):
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = "notices@exchange.example", "desk@firm.example", "Notice"
    mail.set_content("See the attachment.")
    mail.add_attachment((ROOT / "data/inbox/tarnwijk-rights.pdf").read_bytes(), "application", "pdf", filename="n.pdf")
    (desk.inbox / "mail.eml").write_bytes(mail.as_bytes())
    desk.night("2025-06-02", expect=3)
    visitor = visit(desk)
    (picture,) = visitor.get(HELD).all("//img/@src")
    assert visitor.client.get(picture).data.startswith(b"\x89PNG")
    visitor.get(picture.replace("/1.png", "/2.png"), 404)


def test_a_damaged_source_still_shows_its_text(morning, visit):
    with closing(sqlite3.connect(morning.location)) as db, db:
        db.execute("update sources set content = substr(content, 1, 200) where path like '%.pdf'")
    assert visit(morning).get(HELD).texts("//a[@class='mark doubt']") == ["EUR 7.40", "EUR 4.70"]


@pytest.mark.parametrize(
    "address", ["/events/CA1", "/series/S99", "/series/x", "/runs/9", f"/runs/{10**30}", "/decisions/1", "/sources/%00"]
)
def test_what_does_not_exist_gets_a_clear_page(morning, visit, address):
    assert "Back to the queue" in visit(morning).get(address, 404).words


def test_an_empty_store_has_pages(desk, visit):
    desk.night("2024-06-03")
    assert "No event needs a person" in crawl(visit(desk))["/"].words


@pytest.mark.parametrize(
    ("formula", "shown", "fractions"),
    [("a - (b - c)", "a−(b−c)", 0), ("a - b - c", "a−b−c", 0), ("(a + b) * (c / (d + 1))", "(a+b)×cd+1", 1)],
)
def test_mathml_has_brackets_only_where_they_are_needed(formula, shown, fractions):
    math = Page(f"<p>{mathml(read(formula))}</p>")
    assert (math.texts("//math"), len(math.all("//mfrac"))) == ([shown], fractions)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 25), st.integers(1, 26)).filter(lambda span: span[0] < span[1]), max_size=8))
def test_overlapping_marks_each_cover_exactly_their_words(spans):
    text, filed, marks = "abcdefghijklmnopqrstuvwxyz", Filed("N", Notice()), Marks()
    for start, end in spans:
        marks.cite(filed, Evidence("field", text[start:end], start, end), "partner", "label", "value")
    parts = list(stretches(text, marks.of(filed)))
    assert "".join(part.text for part in parts) == text
    for mark in marks.of(filed):
        assert "".join(part.text for part in parts if mark in part.marks) == mark.evidence.quote
        assert sum(mark in part.opens for part in parts) == 1
