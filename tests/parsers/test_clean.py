"""Markup goes, and each character that stays knows where it came from."""

import pytest

from parsers import parse_document
from parsers.clean import clean
from parsers.document import Document
from schemas import limits
from schemas.errors import Refused
from tests.parsers.sample import ORDERS, blocking, orders, parse, sample


@pytest.mark.parametrize(
    ("source", "cleaned"),
    [
        ("**Company:** Alder NV**ISIN:** NL", "Company: Alder NV\nISIN: NL"),
        ("See [the site](http://example.org) or *this*.", "See the site or this."),
        ("| a | b |\n|---|---|\n| | 2 |", "a\tb\n\t2"),
        ("- ■ Final oﬀer", "• Final offer"),
        ("divi\xad\ndend\u200b", "dividend"),
        ("P \xad 2 − 3 – 4", "P - 2 - 3 - 4"),
        ("<b>1&nbsp;000</b>", "1 000"),
        (r"$\frac{a}{b} \times 2$", "((a) / (b))  ×  2"),
        ("2 * P * 3", "2 * P * 3"),
        ("(cid:16)5", "\ufffd5"),
    ],
)
def test_cleaning(source, cleaned):
    assert clean(source).string == cleaned


def test_the_way_back():
    source = r"**Ratio** = $\frac{\text{𝑃} - 2{,}50}{P}$"
    text = clean(source)
    at = text.string.index("2,50")
    assert source[slice(*text.span(at, at + 4))] == "2{,}50"


def test_an_unknown_footer_in_mid_sentence():
    broken = ORDERS.replace("are multiplied", "are\n\nMarkets for the real economy\n\nmultiplied")
    assert "multiply_strike option" in orders(parse(sample(orders=broken)))


def test_what_the_reader_marks_as_furniture_gives_no_value():
    header = "12/01/26, 6:05 PM\tSaved page"
    text = f"{header}\n{sample()}".replace("Issue Date: 31 May 2024\n", "")
    notice = parse_document(Document(text, "pdf", furniture=((0, len(header)),)))
    assert (notice.issue_date, blocking(notice)) == (None, {"incomplete_notice"})


@pytest.mark.parametrize(("limit", "cause"), [("TEXT_CHARACTERS", "characters"), ("PAGES", "pages")])
def test_size_is_bounded(monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(Refused, match=cause):
        parse(sample() + "\f" * 3)
