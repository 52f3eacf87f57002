import io
import random
from contextlib import suppress

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from parsers.readers import read_documents
from schemas import limits
from schemas.errors import Refused
from tests.readers.making import PROSE, drawn, prose, typeset

both_engines = pytest.mark.parametrize("engine", ["pdfium", "pdfplumber"])


def picture(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (40, 60), 230)), 0, 0, 595, 842)


def stamped_scan(canvas):
    picture(canvas)
    canvas.drawString(72, 800, "Attachment, page 2")


def pasted_table(canvas):
    prose(canvas)
    canvas.drawImage(ImageReader(Image.new("L", (40, 60), 230)), 72, 200, 450, 300)


def image(kind):
    file = io.BytesIO()
    Image.new("RGB", (9, 9)).save(file, kind)
    return file.getvalue()


@both_engines
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (b"<html><script>show()</script></html>", "no text"),
        (image("PNG"), "an image"),
        (image("JPEG"), "an image"),
        (b"PK\x03\x04\x14\0", "Office"),
        (random.Random(1).randbytes(4000), "binary"),
        (bytes(4000), "binary"),
        (drawn(picture), "is a scan"),
        (drawn(prose, picture), "page 2 is a scan"),
        (drawn(prose, stamped_scan), "page 2 is a scan"),
        (drawn(prose, pasted_table), "page 2 is a scan"),
        (drawn(lambda canvas: None), "no text"),
        (drawn(prose, encrypt="secret"), "encrypted"),
        (drawn(prose, prose)[:-300], "damaged"),
        (b"%PDF-1.4\nnothing\n%%EOF", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named(data, cause, engine):
    with pytest.raises(Refused, match=cause):
        read_documents(data, engine=engine)


@both_engines
def test_stationery_and_blank_pages_are_not_scans(engine):
    pdf = drawn(lambda canvas: (picture(canvas), prose(canvas)), lambda canvas: None, stamped_scan)
    (document,) = read_documents(pdf, engine=engine)
    start = document.text.index("Attachment")
    assert document.cite("any", start, start + 1).page == 3


def test_a_banner_on_a_nearly_empty_page_is_not_a_scan():
    def page(canvas):
        canvas.drawImage(ImageReader(Image.new("L", (40, 60), 230)), 0, 742, 595, 100)
        canvas.drawString(72, 700, "Contact the desk")

    assert "Contact the desk" in read_documents(drawn(prose, page))[0].text


@both_engines
def test_a_page_whose_content_is_damaged_is_not_taken_for_blank(engine):
    pdf = drawn(prose, prose)
    start = pdf.rindex(b"\nstream\n") + 8
    middle = (start + pdf.rindex(b"endstream")) // 2
    with pytest.raises(Refused, match="damaged"):
        read_documents(pdf[: middle - 30] + b"A" * 60 + pdf[middle + 30 :], engine=engine)


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("NOTICE_BYTES", PROSE.encode()),
        ("TEXT_CHARACTERS", PROSE.encode()),
        ("TEXT_CHARACTERS", drawn(prose)),
        ("PAGES", drawn(prose, prose)),
        ("FORMULA_DEPTH", typeset("$ R = (1/2 + 1) / 3 $")),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(monkeypatch, limit, data):
    assert read_documents(data)
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(Refused, match=r"limit|more than"):
        read_documents(data)


@both_engines
@pytest.mark.parametrize("seed", range(4))
def test_corrupted_pdfs_raise_nothing_but_refused(engine, seed):
    chance = random.Random(seed)
    sound = [drawn(prose, pageCompression=0), typeset("$ R = (P - 1) / P $ #table(columns: 2, [1], [2], [3], [4])")]
    for _ in range(25):
        data = bytearray(chance.choice(sound))
        for _ in range(chance.randint(1, 12)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 3)] = chance.choice([b"9", b"-", b" ", chance.randbytes(2)])
        with suppress(Refused):
            (document,) = read_documents(bytes(data), engine=engine)
            assert document.text.strip()
