"""Numbers, amounts and dates, and the sentences that hold them."""

from datetime import date
from decimal import Decimal

import pytest

from parsers.clean import clean
from parsers.grammar.dates import read_date, read_expiry
from parsers.grammar.numbers import read_digits, uses_decimal_comma
from parsers.grammar.sentences import split_sentences
from schemas.errors import Refused


def sentences(text):
    return list(split_sentences(clean(text)))


@pytest.mark.parametrize(
    ("written", "english", "continental"),
    [
        ("1,128.5", "1128.5", "1128.5"),
        ("1.128,5", "1128.5", "1128.5"),
        ("0,333", "0.333", "0.333"),
        ("1,56", "1.56", "1.56"),
        ("1,560", "1560", "1.560"),
        ("1.560", "1.560", "1560"),
        ("18 500 000", "18500000", "18500000"),
        ("1,23.4", "None", "None"),
        ("1.2.3", "None", "None"),
    ],
)
def test_digits(written, english, continental):
    assert (str(read_digits(written)), str(read_digits(written, decimal_comma=True))) == (english, continental)


def test_a_document_s_decimal_mark():
    assert uses_decimal_comma("EUR 2,50 and 0,9375 on 03.06.2024")
    assert not uses_decimal_comma("EUR 2.50 for 1,000 or 41,666,666 shares")


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("thirty-five", "35"),
        ("two hundred and five", "205"),
        ("a thousand", "1000"),
        ("12.5 million", "12500000"),
        ("€1.56", "EUR 1.56"),
        ("1,56 euros", "EUR 1.56"),
        ("45 euro cents", "EUR 0.45"),
        ("four euros and ten cents", "EUR 4.10"),
        ("1,128.5p", "GBX 1128.5"),
        ("68 GBp", "GBX 68"),
        ("GBP 0.68", "GBP 0.68"),
        ("NOK\xa012", "NOK 12"),
        ("US$ 2.10", "USD 2.10"),
        ("EUR 1.56²", "EUR 1.56"),
    ],
)
def test_a_figure_is_read_with_its_place(written, value):
    source = f"It is **{written}** now."
    (figure,) = sentences(source)[0].figures.values()
    assert str(figure.money or figure.value) == value
    assert source[slice(*figure.span)] == written.rstrip("²")


def test_figures_become_marks():
    (sentence,) = sentences("Five (5) new shares of AB6 for every 22 at €1.56, or 4%, on 18 July 2012 at 17:40 CET.")
    assert sentence.words == "# new shares of ab6 for every # at ¤, or %, on § at †."
    assert sentence.figures[0].again == Decimal(5)


def test_where_sentences_end():
    found = sentences("Alder N.V. (“Alder”) cites Notice No. 4. It bought Birch S.A. The price won't change.")
    assert [sentence.words for sentence in found] == [
        'alder n.v. ("alder") cites notice no. #.',
        "it bought birch s.a.",
        "the price will not change.",
    ]


def test_a_sentence_is_bounded():
    with pytest.raises(Refused, match="more than 4,000 characters"):
        sentences("word " * 900)


@pytest.mark.parametrize(
    "written",
    ["3 June 2024", "Monday, 3rd of June 2024", "June 3, 2024", "03-Jun-24", "03/06/2024", "2024-06-03", "3 June"],
)
def test_dates(written):
    (figure,) = sentences(f"On {written} it starts.")[0].figures.values()
    assert figure.day(near=date(2024, 5, 1)) == date(2024, 6, 3)


def test_a_day_that_does_not_exist_is_not_guessed():
    assert read_date("31 June 2024") is read_date("06/24/2024") is None


@pytest.mark.parametrize(
    ("written", "expiry"),
    [
        ("Jun-24", "2024-06"),
        ("JUN24", "2024-06"),
        ("202406", "2024-06"),
        ("06/2024", "2024-06"),
        ("21/06/2024", "2024-06-21"),
        ("202413", None),
    ],
)
def test_expiries(written, expiry):
    assert read_expiry(written) == expiry
