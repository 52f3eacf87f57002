"""The same kinds of content from each producer. A committed PDF was made from the source beside it."""

from pathlib import Path

import pytest

from parsers.document import UNMAPPED
from parsers.readers import read_documents
from tests.readers.making import furniture, read, typeset
from tests.shared import SHARED, needs_shared

FIXTURES = Path(__file__).parent / "fixtures"
FORMULAS = [
    "E=((P−4.10)/((((11)/(4))+1)))",
    "Ratio=(((P−2.85)×((9)/(8)))/(P))",
    "R=(1−((D)/(Pcum)))×((21)/(19))",
    "S=[((((P−1)/(2)))/(((7)/(3))+1))]",
]


def document(producer):
    if producer == "typst":
        return read(typeset((FIXTURES / "typst.typ").read_text(encoding="utf-8")))
    return read((FIXTURES / f"{producer}.pdf").read_bytes())


@pytest.mark.parametrize("producer", ["latex", "typst", "writer"])
def test_nested_fractions_and_tall_brackets(producer):
    lines = document(producer).text.replace(" ", "").replace("€", "").replace("·", "×").split("\n")
    assert [line for line in lines if line in FORMULAS] == FORMULAS


@pytest.mark.parametrize("producer", ["latex", "typst"])
def test_typeset_prose(producer):
    found = document(producer)
    text = " ".join(found.text.split())
    assert "QUILLON FOODS" in text and "RIGHTS ISSUE Amsterdam" in text
    assert "Corporate action:\tRights issue\n" in found.text
    assert "official offer of Quillon entitles shareholders to subscribe notwithstanding extraordinary" in text
    assert "circumstances at EUR 4.10¹ for" in text
    assert "The factor is ((3) / (4)) of the price" in text
    assert "((Cum event price − Value of the entitlement) / (Cum event price))" in text
    assert furniture(found).count("Quillon Foods\tCA/2031/007/A") == 2


def test_latex_tables():
    text = document("latex").text
    assert "March 2031\t\tJune 2031\t\nExercise price\tAdjusted exercise price\tExercise price\t" in text
    assert "\t\t13.00\t11.70\n\t\t14.00\t−12.60\n" in text
    assert "Expiry\tSettlement price\tReference price\nMar-31\t10.00\t9.00\nJun-31\t\t9.10\n" in text


def test_typst_tables_watermark_and_spaced_title():
    found = document("typst")
    assert "Calls\t\tPuts\t\nStrike\tAdjusted exercise price\tStrike\tAdjusted exercise price\n" in found.text
    assert "Expiry\tPrice\tAdjusted reference price\nMar-31\t7.20\t9.00\nJun-31\t\t8.10\n" in found.text
    assert "Expiry\tStrike\t\n\tOld\tNew\nMar-31\t0\t1\n" in found.text
    assert "Sep 2031\t\tDec 2031\t\nOld\tNew\tOld\tNew\n1.00\t0.90\t2.00\t1.80\n\t\t3.00\t2.70\n" in found.text
    assert "CORPORATE ACTION NOTICE" in found.text
    assert "DRAFT COPY" in furniture(found)


def test_page_printed_by_a_browser():
    found = document("chromium")
    for expected in [
        "Details:\tThe official offer",
        "Adjustments:\tAfter the close",
        "EUR 4.10¹ for",
        "• Ratio method\n\n• Cum price: 12.00",
        "Ratio = ((Cum price − 2.85) / (Cum price)) × ((9) / (8))",
        "S = ((Cum price - 1.50) / (Cum price))",
        "Expiry\tExercise price\tAdjusted exercise price\tLot size\nMar-31\t8.00\t7.20\t111\n\t10.00\t9.00\t111\n",
        "Expiry\tPrice\t\n\tDaily settlement\tReference\nMar-31\t8.00\t7.20\nJun-31\t\t9.00\n",
        "Conditions\tThe offer is subject",
        "800 0 -> 720 1\t900 0 -> 810 1\n10000 0 -> 9000 1\n",
    ]:
        assert expected in found.text
    assert FORMULAS[0] in found.text.replace(" ", "")
    assert furniture(found) == ["7/3/31, 6:05 PM", "1/1"]


@needs_shared
@pytest.mark.parametrize("path", sorted(SHARED.glob("notices/*/*.pdf")), ids=lambda path: path.stem)
def test_engines_give_the_same_text(path):
    (fast,), (second,) = (read_documents(path.read_bytes(), engine=engine) for engine in ("pdfium", "pdfplumber"))
    assert (fast.text, fast.furniture) == (second.text, second.furniture)
    assert UNMAPPED not in fast.text
