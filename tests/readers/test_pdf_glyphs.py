import io

import pypdfium2
import pytest
from PIL import Image
from reportlab.pdfbase.pdfmetrics import stringWidth

from parsers.document import UNMAPPED
from parsers.readers import read_documents, render_page
from parsers.readers.pdf.symbols import meaning
from schemas.errors import UsageError
from tests.readers.making import body_lines, drawn, prose, read, typeset


def line_of(draw):
    return " ".join(body_lines(read(drawn(draw))))


@pytest.mark.parametrize("shift", [0, 0.3])
@pytest.mark.parametrize("by_glyph", [False, True])
def test_fake_bold_is_read_once(shift, by_glyph):
    text = "Offer of 1100 shall fill"

    def page(canvas):
        x = 72
        for piece in text if by_glyph else [text]:
            canvas.drawString(x, 500, piece)
            canvas.drawString(x + shift, 500, piece)
            x += stringWidth(piece, "Helvetica", 10)

    assert line_of(page) == text


def test_a_minus_drawn_as_a_rule():
    def page(canvas):
        canvas.drawString(72, 500, "Price")
        canvas.line(98, 503, 104, 503)
        canvas.drawString(107, 500, "1.50")

    assert line_of(page) == "Price − 1.50"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("Ratio = Price-", "dividend", "Ratio = Price- dividend"),
        ("the Price-", "1.50", "the Price- 1.50"),
        ("the non-", "assenting shares", "the non-assenting shares"),
        ("the ex-", "date", "the ex-date"),
        ("the entitle-", "ment", "the entitlement"),
        ("twenty-", "five shares", "twenty-five shares"),
        ("on 7-Mar-", "2031", "on 7-Mar-2031"),
    ],
)
def test_a_hyphen_at_the_end_of_a_line(first, second, expected):
    def page(canvas):
        canvas.drawString(72, 500, first)
        canvas.drawString(72, 488, second)

    assert line_of(page) == expected


def test_a_glyph_with_no_name_is_marked():
    pdf = drawn(lambda canvas: canvas.drawString(72, 500, "The price is 12 # 1.50"), pageCompression=0)
    pdf = pdf.replace(b"12 # 1.50", b"12 \x01 1.50")
    assert f"12 {UNMAPPED} 1.50" in read(pdf).text


@pytest.mark.parametrize(
    ("char", "font", "expected"),
    [
        ("\uf02d", "ABCDEF+SymbolMT", "−"),
        ("\uf0b4", "Symbol", "×"),
        ("\uf0a7", "Wingdings-Regular", "•"),
        ("\uf02d", "Wingdings-Regular", UNMAPPED),
        ("\ue123", "Arial", UNMAPPED),
        ("ﬃ", "Arial", "ffi"),
        ("𝑃", "CambriaMath", "P"),
        ("\u00ad", "Arial", "-"),
        ("½", "Arial", "½"),
    ],
)
def test_meaning_of_unusual_glyphs(char, font, expected):
    assert meaning(char, font, True) == expected


def test_a_raised_mark_stays_out_of_a_figure():
    def page(canvas):
        text = canvas.beginText(72, 500)
        text.textOut("EUR 1.56")
        text.setFont("Helvetica", 7)
        text.setRise(4)
        text.textOut("2")
        canvas.drawText(text)

    assert line_of(page) == "EUR 1.56²"


@pytest.mark.parametrize("bar", ["underline", "dashes", "picture"])
def test_fractions_made_without_a_formula_editor(bar):
    def page(canvas):
        canvas.drawString(72, 508 if bar == "underline" else 500, "Ratio =")
        canvas.drawCentredString(150, 508, "Cum price - 1.50")
        canvas.drawCentredString(150, 495 if bar == "underline" else 492, "Cum price")
        if bar == "underline":
            canvas.line(113, 506.8, 187, 506.8)
        elif bar == "dashes":
            canvas.drawCentredString(150, 500, "-" * 24)
        else:
            canvas.drawInlineImage(Image.new("L", (1, 1)), 111, 502.5, 78, 0.5)

    assert line_of(page) == "Ratio = ((Cum price - 1.50) / (Cum price))"


def test_formulas_set_close_under_one_another():
    source = """#show math.equation: set block(spacing: 1pt)
        $ E = (P - 1) / (12/1 + 1) $ $ "Cum price-Value of the right" / "Cum price" $"""
    lines = [line.replace(" ", "") for line in body_lines(read(typeset(source)))]
    assert lines == ["E=((P−1)/(((12)/(1))+1))", "((Cumprice-Valueoftheright)/(Cumprice))"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("R = #over[P - 1][#over[7][2] + 1] = 0.9", "R=((P-1)/(((7)/(2))+1))=0.9"),
        ("R = #over[1][#over[7][4]]", "R=((1)/(((7)/(4))))"),
        ("R = #over[#over[7][4]][P]", "R=((((7)/(4)))/(P))"),
        ("R = #over[P - 1][P] × #over[1][1 + #over[1][8]]", "R=((P-1)/(P))×((1)/(1+((1)/(8))))"),
    ],
)
def test_fractions_centred_on_the_line_as_boxes(formula, expected):
    over = """#set text(top-edge: 0.8em, bottom-edge: -0.2em)
        #let over(a, b) = box(baseline: 50% - 0.3em, grid(align: center, inset: 3pt, a, grid.hline(), b))"""
    assert [line.replace(" ", "") for line in body_lines(read(typeset(f"{over}\n{formula}")))] == [expected]


def test_underlines_are_not_fraction_bars():
    source = "#align(center)[#underline[Price - final] \\ 12.00]\n\nRatio = #underline[0.95] \\ and it applies to all."
    assert body_lines(read(typeset(source))) == ["Price - final", "12.00", "Ratio = 0.95", "and it applies to all."]


@pytest.mark.parametrize("engine", ["pdfium", "pdfplumber"])
@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("sideways", [False, True])
def test_boxes_line_up_with_the_picture_of_a_turned_and_cropped_page(engine, rotation, sideways):
    def page(canvas):
        if sideways:
            canvas.translate(800, 100)
            canvas.rotate(90)
        prose(canvas)
        canvas.setFillColor("red")
        canvas.drawString(200, 400, "0.76851")

    file = io.BytesIO()
    with pypdfium2.PdfDocument(drawn(page)) as source:
        source[0].set_rotation(rotation)
        source[0].set_mediabox(10, 20, 590, 830)
        source[0].set_cropbox(40, 60, 570, 790)
        source.save(file)
    (document,) = read_documents(file.getvalue(), engine=engine)
    start = document.text.index("0.76851")
    (box,) = document.cite("ratio", start, start + 7).boxes
    png, width, height = render_page(file.getvalue(), 1, 2)
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    assert picture.size == (2 * width, 2 * height)
    red, green, _ = picture.split()
    ink = Image.composite(red, Image.new("L", red.size), green.point(lambda value: 255 * (value < 60)))
    found = ink.point(lambda value: 255 * (value > 200)).getbbox()
    assert [side / 2 for side in found] == pytest.approx(box[1:], abs=2.6)


def test_a_page_that_is_not_there_cannot_be_shown():
    with pytest.raises(UsageError, match="no page 2"):
        render_page(drawn(prose), 2, 1)
