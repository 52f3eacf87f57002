"""The pages and the pack in a real Chromium."""

import io
import shutil

import pypdfium2
import pytest
from PIL import Image

from tests.notices import dividend, option, strike_table
from tests.web.visitor import MARKUP

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no Chromium on the PATH")
playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
expect = playwright.expect


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver, driver.chromium.launch(executable_path=CHROMIUM) as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    """Fails the test on a script error, a dialog, or anything that the content security policy stops."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page, trouble = context.new_page(), []
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        yield page
    assert trouble == []


def words_under(mark, pdf):
    """What the PDF itself prints where the browser draws this highlight."""
    box, picture = mark.locator("rect").bounding_box(), mark.page.locator(".sheet img").bounding_box()
    with pypdfium2.PdfDocument(pdf) as document:
        width, height = document[0].get_size()
        scale = width / picture["width"]
        left, top = (box["x"] - picture["x"]) * scale, height - (box["y"] - picture["y"]) * scale
        inside = (left + 3, top - box["height"] * scale + 4, left + box["width"] * scale - 3, top - 4)
        return "".join(document[0].get_textpage().get_text_bounded(*inside).split())


def test_a_held_notice_with_two_prices_is_resolved_and_then_applied(morning, serve, page):
    page.goto(serve(morning).split()[-1])
    assert "token" not in page.url
    page.get_by_role("link", name="Tarnwijk Dredging").click()

    doubts = page.locator(".sheet .mark.doubt")
    expect(doubts).to_have_count(2)
    pdf = morning.inbox / "tarnwijk-rights.pdf"
    assert [words_under(mark, pdf) for mark in doubts.all()] == ["EUR7.40", "EUR4.70"]
    for mark in doubts.all():
        expect(mark).to_be_in_viewport()
    page.wait_for_load_state()
    assert Image.open(io.BytesIO(page.locator(".sheet img").screenshot())).convert("L").getextrema()[0] < 40

    page.get_by_label("Subscription price EUR 7.40").check()
    page.get_by_label("Reason").fill("The prospectus says 7.40")
    page.get_by_label("Your name").fill("ann")
    page.get_by_role("button", name="See the effect").click()
    expect(page.get_by_role("row", name="TRW 2025-06-20 C 12.00 11.00 100 109")).to_be_visible()
    assert morning.sql("select * from decisions") == []
    page.wait_for_load_state()
    page.get_by_role("button", name="Confirm").dblclick()
    expect(page.get_by_role("status")).to_contain_text("Decision 1 is recorded")
    assert morning.sql("select value, decided_by from decisions") == [("EUR 7.40", "ann")]

    morning.exdate("apply --as-of 2025-06-02")
    page.reload()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Applied")
    page.get_by_role("link", name="TRW 2025-06-20 C").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("TRW 2025-06-20 C 11.00")


def test_a_click_or_a_key_leads_from_a_value_to_its_words_and_back(morning, serve, page):
    page.goto(serve(morning).split()[-1].replace("/?", "/events/CA250411DE?"))
    lit, entry = page.locator(".sources .on"), page.locator("#values tr.on")

    page.locator("#values").get_by_role("rowheader", name="Printed formula").click()
    assert "".join(lit.all_inner_texts()).startswith("Ratio = (Cum Event Price - EUR 0.90")
    expect(lit.first).to_be_in_viewport()

    page.locator(".sources mark", has_text="QL6").first.click()
    expect(entry).to_contain_text("QL6 (future)")
    expect(entry).to_be_in_viewport()

    page.keyboard.press("k")
    expect(entry).to_contain_text("QLM (option)")
    page.keyboard.press("Enter")
    expect(page.locator(".sources :focus")).to_have_text("QLM")
    page.keyboard.press("Enter")
    expect(page.locator("#values tr:focus-within")).to_contain_text("QLM (option)")


def test_a_strike_is_two_clicks_from_its_words_among_hundreds_of_rows(desk, serve, page):
    strikes = range(20, 420)
    table = strike_table(
        *((f"{strike}.00", f"{strike * 95 // 100}.{strike * 95 % 100:02}", "105") for strike in strikes)
    )
    final = dividend("CA240531DE", price="40.00", ratio="0.95000000", table=table)
    desk.night("2024-06-03", final, series=[option(strike) for strike in strikes])
    page.goto(serve(desk).split()[-1])
    page.keyboard.press("/")
    page.keyboard.type("333.45\n")

    page.get_by_role("link", name="ARV 2024-12-20 C 333.45").click()
    expect(page.get_by_text("351 × 0.95 = 333.45")).to_be_visible()
    page.get_by_role("row", name="Published row").get_by_role("link").first.click()

    words = page.locator(".sources .on")
    expect(words).to_contain_text("351.00")
    expect(words).to_be_in_viewport()
    expect(page.locator("tr.chosen")).to_contain_text("333.45")
    expect(page.locator("tr.chosen")).to_be_in_viewport()


def test_the_pack_opens_from_disk_and_no_original_runs(morning, page):
    text = dividend("CA240531DE", price="40.00", ratio="0.95000000")
    (morning.inbox / "page.html").write_text(f"<!doctype html><html><body><pre>{text}</pre>{MARKUP}</body></html>")
    morning.night("2025-06-02", expect=3)
    morning.exdate("audit --out pack")
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))

    page.goto((morning.folder / "pack" / "index.html").as_uri())
    page.get_by_role("link", name="Tarnwijk Dredging").click()
    page.wait_for_load_state()
    assert page.locator(".sheet img").evaluate("image => image.naturalWidth") > 1000
    assert page.locator("mfrac").first.bounding_box()["height"] > 25
    page.locator(".mark.doubt rect").first.click()
    expect(page.locator("#findings .on")).to_contain_text("EUR 7.40")

    page.go_back()
    page.get_by_role("link", name="page.html").click()
    expect(page.locator("body")).to_contain_text(MARKUP)
    assert all(url.startswith((morning.folder / "pack").as_uri()) for url in fetched)


def test_on_paper_the_whole_source_follows_the_values_and_forms_are_left_out(morning, serve, page):
    page.goto(serve(morning).split()[-1].replace("/?", "/events/CA250411DE?"))
    with pypdfium2.PdfDocument(page.pdf()) as printed:
        text = " ".join(" ".join(sheet.get_textpage().get_text_bounded() for sheet in printed).split())
    assert text.index("Notices and decisions") < text.index("Attachment to Notice") < text.index("Having sold its")
    assert "Set a value" not in text
