"""Printed formulas, in each form that text gives them."""

from fractions import Fraction

import pytest

from schemas import limits
from schemas.errors import Refused
from schemas.expression import evaluate, leaves
from tests.parsers.sample import OLD, OTHER, blocking, formulas, read, terms

RIGHTS = {"action": "Rights issue", "details": "Holders may buy 4 new shares for every 11 at EUR 4.10 each."}


def ratio_at(notice, **inputs):
    names = {name: Fraction(value) for name, value in inputs.items()}
    for formula in notice.formulas:
        names[formula.name] = evaluate(formula.expression, names)
    return names["ratio"]


@pytest.mark.parametrize(
    "formula",
    [
        "Ratio = (Cum Event Price - EUR 2.00) / Cum Event Price",
        "Ratio = (Cum-event price−€2.00) ÷ Cum-event price.",
        "Ratio = (Cum Event Price\n    - EUR 2.00) / Cum Event\n    Price",
        r"$$\text{Ratio} = \dfrac{\text{Cum Event Price} - \euro 2{,}00}{\text{Cum Event Price}}$$",
        "Ratio =\n" + r"\[ \frac{\left(P_{cum} - 2.00\right)}{P_{cum}} \]",
        "         Cum event price - 2.00\nRatio = ------------------------\n            Cum event price",
        "Ratio = Cum event price - 2.00\n        ______________________\n        Cum event price",
        "R = (P - D) / P\n\nwhere:\nP = cum event price\nD = special dividend of EUR 2.00",
        "Ratio = (P - S) / P, where P is the cum event price and S the special dividend.",
        "The ratio is calculated as follows: Ratio = [S - 2.00] / S, with S = the cum event price.",
        "Ratio: (Cum event price - Special dividend) / Cum event price",
        "Ratio = 1 - 2.00 / Cum event price",
        "The ratio is the cum event price minus EUR 2.00, divided by the cum event price.",
        "𝑅𝑎𝑡𝑖𝑜 = ((𝐶𝑢𝑚 𝑝𝑟𝑖𝑐𝑒 − 2.00) / (𝐶𝑢𝑚 𝑝𝑟𝑖𝑐𝑒))",
        "Ratio = (P - 2.00) / P\n\nP: closing price of the share on 31 May 2024",
    ],
)
def test_one_formula_in_many_forms(formula):
    notice = read(method=f"- Ratio Method.\n\n{formula}")
    assert blocking(notice) == set()
    assert ratio_at(notice, cum_price=40) == Fraction(38, 40)


@pytest.mark.parametrize(
    "formula",
    [
        "Value of the right = (Cum price - 4.10) / (11/4 + 1)\nRatio = (Cum price - Value of the right) / Cum price",
        "Ratio = (P - E) / P\nE = (P - K) / (h/r + 1)\nP = cum event price\nK = subscription price\nh = 11\nr = 4",
        "Entitlement value (E) = (P - 4.10) / (11/4 + 1)\n\nRatio = (P - E) / P\n\nwhere P is the cum event price.",
        "     Cum price - 4.10\nE = ------------------\n        11\n        -- + 1\n         4\n\nRatio = (Cum price "
        "- E) / Cum price",
    ],
)
def test_a_formula_that_uses_another(formula):
    notice = read(**RIGHTS, method=f"- Ratio Method.\n\n{formula}")
    assert blocking(notice) == set()
    assert formulas(notice) == {
        "entitlement_value": "(cum_price - 4.10) / (11 / 4 + 1)",
        "ratio": "(cum_price - entitlement_value) / cum_price",
    }


def test_a_fraction_with_a_short_bar():
    assert formulas(read(method="        19\nRatio = --\n        20")) == {"ratio": "19 / 20"}


def test_another_company_s_price_is_an_input():
    notice = read(
        action="Demerger",
        details="Holders receive one Birch share for every four shares.",
        isin=f"{OLD} (Alder), {OTHER} (Birch)",
        method="Ratio = (Alder closing price - 0.25 x Birch closing price) / Alder closing price",
    )
    assert formulas(notice) == {"ratio": "(cum_price - 0.25 * demerged_price) / cum_price"}


def test_each_figure_keeps_its_currency_and_place():
    notice = read(method="Ratio = (Cum price - €2.00) / Cum price")
    (number,) = [leaf for leaf in leaves(notice.formulas[0].expression) if hasattr(leaf, "value")]
    assert (number.currency, number.evidence.quote) == ("EUR", "€2.00")


def test_terms_that_only_the_formula_gives():
    notice = read(details="See the press release.", method="Ratio = (Cum price - 0.80 - 2.00) / (Cum price - 0.80)")
    assert terms(notice) == {"ordinary_dividend": "EUR 0.80", "special_dividend": "EUR 2.00"}


@pytest.mark.parametrize(
    "formula",
    [
        "Ratio = (Cum price - Z) / Cum price",
        "Ratio = (Cum price 2.00) / Cum price",
        "Ratio = (Cum price - 2.00 / Cum price",
        "Ratio = Ratio / 2",
        r"$$\text{Ratio} = \sqrt{0.9} / 2$$",
    ],
)
def test_a_formula_that_is_not_understood_stops_the_notice(formula):
    notice = read(method=f"- Ratio Method.\n\n{formula}")
    assert not notice.formulas
    assert "unread_instruction" in blocking(notice)


def test_a_glyph_that_may_be_a_minus_sign_stops_the_notice():
    assert "unmapped_glyph" in blocking(read(method="Ratio = (Cum price \ufffd 2.00) / Cum price"))


def test_nesting_is_bounded():
    depth = limits.FORMULA_DEPTH + 1
    with pytest.raises(Refused, match="nested"):
        read(method=f"Ratio = {'(' * depth}1{')' * depth} / 2")
