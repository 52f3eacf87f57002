"""One announcement as a web page, a PDF and rewrapped text, and announcements with seeded damage."""

import random
import textwrap
from html import escape

import pytest

from pipeline.notice_json import notice_values
from tests.eurex.sample import PROSE, ROWS, blocking, page, parse
from tests.parsers.fuzzing import GOLDEN, check, damage
from tests.readers.making import drawn

STRIKES = "\n".join(
    "     ".join(f"{strike} 0 -> {strike * 95 // 100} 1" for strike in range(first, first + 60, 20))
    for first in range(4100, 8000, 60)
)
TEXT = page(
    prose=f"{PROSE} The shares go ex-dividend on 3 June 2024, and the contracts named above are adjusted for it.",
    rows=f"{ROWS}\n{STRIKES}",
    end="With no open interest in them, the single stock futures (ALDF) are left out of the adjustment.",
)
SAMPLES = sorted((GOLDEN / "eurex").glob("*.txt"))


def wrapped(text, width):
    fill = textwrap.TextWrapper(width, break_long_words=False, break_on_hyphens=False).fill
    return "\n".join(fill(line) if line.endswith(".") and "\t" not in line else line for line in text.split("\n"))


def test_a_saved_web_page_reads_like_its_text():
    paragraphs = "".join(f"<p>{escape(part).replace(chr(10), '<br>')}</p>" for part in TEXT.split("\n\n"))
    site = "<nav><a href='/'>Trade</a> <a href='/'>Stock splits 2024</a></nav>"
    html = f"<!doctype html><html><body>{site}<main>{paragraphs.replace('  ', '&nbsp; ')}</main></body></html>"
    assert notice_values(parse(html)) == notice_values(parse(TEXT))


def test_a_printed_pdf_reads_like_its_text_and_every_value_has_a_box():
    lines = wrapped(TEXT, 90).split("\n")

    def sheet(number):
        def draw(canvas):
            canvas.drawString(40, 815, "6/3/24, 8:12 AM")
            canvas.drawString(250, 815, "Alder Werke AG: Special Dividend")
            for place, line in enumerate(lines[45 * number : 45 * number + 45]):
                canvas.drawString(60, 770 - 15 * place, line)
            canvas.drawString(520, 25, f"{number + 1}/2")

        return draw

    notice = parse(drawn(sheet(0), sheet(1)))
    assert (notice_values(notice), notice.findings) == (notice_values(parse(TEXT)), ())
    assert all(evidence.boxes for evidence in notice.evidence)
    assert {evidence.page for evidence in notice.evidence} == {1, 2}


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_wrapping_the_prose_changes_nothing(path):
    text = path.read_text("utf-8")
    plain = parse(text)
    for width in (60, 72, 85, 100):
        notice = parse(wrapped(text, width))
        assert (notice_values(notice), blocking(notice)) == (notice_values(plain), blocking(plain)), width


def test_a_damaged_announcement_is_refused_or_read_with_true_evidence():
    chance = random.Random(7)
    for _ in range(200):
        check(damage(chance.choice(SAMPLES).read_text("utf-8"), chance))


def test_a_damaged_figure_in_a_row_never_passes():
    chance, text = random.Random(7), page()
    start = text.index("3600 0")
    places = [start + offset for offset in (0, 1, 2, 10, 11, 12, 13)]
    for at in places:
        for slip in chance.sample("156789OlS#".replace(text[at], ""), 5):
            assert blocking(parse(text[:at] + slip + text[at + 1 :])), (at, slip)
