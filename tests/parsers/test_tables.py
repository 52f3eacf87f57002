"""Attachments in each shape. A row is shown as its fields that are set, in the record's order."""

import pytest

from schemas import limits
from schemas.errors import Refused
from tests.parsers.sample import blocking, read


def rows(notice):
    fields = (
        "expiry",
        "put_call",
        "strike",
        "adjusted_strike",
        "lot_size",
        "adjusted_lot_size",
        "settlement_price",
        "reference_price",
    )
    return [
        " ".join([*row.codes, *(str(value) for name in fields if (value := getattr(row, name)) is not None)])
        for row in notice.published_series
    ]


TWO_EXPIRIES = ["ALD 2024-06 40.00 38.00", "ALD 2024-06 42.00 39.90", "ALD 2024-09 44.00 41.80"]
SHAPES = {
    "stacked": "ALD\n\nJune 2024\nStrike\tAdjusted strike\n40.00\t38.00\n42.00\t39.90\n\nExpiry: Sep-24\n44.00\t41.80",
    "carried down": "Code\tExpiry\tOld strike\tNew "
    "strike\nALD\t202406\t40.00\t38.00\n\t\t42.00\t39.90\n\t202409\t44.00\t41.80",
    "pipes": "| Expiry | Strike | Adjusted |\n|---|---|---|\n| Jun 24 | 40,00 | 38,00 |\n| | 42,00 | 39,90 |\n| Sep "
    "24 | 44,00 | 41,80 |",
    "single spaces": "Expiry Strike price Adjusted strike price\nJun-24 40.00 38.00\n42.00 39.90\nSep-24 44.00 41.80",
    "wrapped": """\
Expiry     Exercise   Adjusted
           price      exercise
                      price
------     --------   --------
06/2024       40.00      38.00
              42.00      39.90
09/2024       44.00      41.80""",
    "two tiers": """\
            Exercise price
Expiry      Old       New
Jun 2024    40.00     38.00
Jun 2024    42.00     39.90
Sep 2024    44.00     41.80""",
    "html": """<table><tr><th rowspan="2">Expiry</th><th colspan="2">Strike</th></tr>
<tr><th>before</th><th>after</th></tr>
<tr><td rowspan="2">Jun-24</td><td>40.00</td><td>38.00</td></tr><tr><td>42.00</td><td>39.90</td></tr>
<tr><td>Sep-24</td><td>44.00</td><td>41.80</td></tr></table>""",
    "on its side": "Jun-24\nOld strike\t40.00\t42.00\nNew strike\t38.00\t39.90\n\nSep-24\nOld strike\t44.00\nNew "
    "strike\t41.80",
    "over a page": "Jun-24\nStrike\tNew strike\n40.00\t38.00\n\nPage 2\n\fCORPORATE ACTION NOTICE\n\nStrike\tNew "
    "strike\n42.00\t39.90\nSep-24\n44.00\t41.80",
    "side by side": "Jun-24\t\tSep-24\t\nOld strike\tNew strike\tOld strike\tNew "
    "strike\n40.00\t38.00\t44.00\t41.80\n42.00\t39.90\t\t",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_one_table_in_many_shapes(shape):
    notice = read(attachment=SHAPES[shape])
    assert sorted(rows(notice)) == TWO_EXPIRIES
    assert blocking(notice) == set()


@pytest.mark.parametrize(
    "headings",
    [
        "\tExercise price\t\tLot size\t\nExpiry\tOld\tNew\tOld\tNew",
        "Expiry\tExercise price\t\tLot size\t\n\tOld\tNew\tOld\tNew",
        "Expiry\t\tExercise price\t\tLot size\n\tOld\tNew\tOld\tNew",
    ],
)
def test_headings_that_span_columns(headings):
    assert rows(read(attachment=f"{headings}\nJun-24\t40.00\t38.00\t100\t105")) == ["ALD 2024-06 40.00 38.00 100 105"]


def test_before_and_after_over_the_same_headings():
    table = (
        "    Before adjustment     After adjustment\n    Strike   Lot size     Strike   Lot size\n    40.00    1,000  "
        "      38.00    1,053"
    )
    assert rows(read(attachment=table)) == ["ALD 40.00 38.00 1000 1053"]


def test_calls_and_puts_in_columns():
    table = "Expiry\tStrike\tCall settlement price\tPut settlement price\nJun-24\t40.00\t1.25\t0.40"
    assert rows(read(attachment=table)) == ["ALD 2024-06 C 40.00 1.25", "ALD 2024-06 P 40.00 0.40"]


def test_futures_take_the_only_code_that_fits():
    table = "Maturity\tSettlement price\tAdjusted settlement price\n21/06/2024\t40.1000\t38.0950"
    assert rows(read(attachment=table)) == ["AL6 2024-06-21 40.1000 38.0950"]


def test_rows_under_a_code_that_is_not_listed_keep_that_code():
    notice = read(attachment="ALD\nStrike\tNew strike\n40.00\t38.00\n\nALX\n42.00\t39.90")
    assert rows(notice) == ["ALD 40.00 38.00", "ALX 42.00 39.90"]


@pytest.mark.parametrize("end", ["42.00", "\nExpiry\tSettlement price\tReference price"])
def test_a_table_that_is_cut_off(end):
    assert "incomplete_notice" in blocking(read(attachment=f"Strike\tNew strike\n40.00\t38.00\n{end}"))


def test_volatilities_are_no_results():
    notice = read(attachment="Expiry\tStrike\tImplied volatility\nJun-24\t40.00\t31.5%")
    assert (rows(notice), blocking(notice)) == ([], set())


@pytest.mark.parametrize("row", ["42.00\t39.9O", "42.00\t", "42.00\t39.90\t7", "42.00\t-39.90"])
def test_a_row_that_is_not_read_is_reported(row):
    notice = read(attachment=f"Strike\tNew strike\n40.00\t38.00\n{row}\n44.00\t41.80")
    assert len(notice.published_series) == 2
    assert [(finding.code, finding.places[0].evidence.quote) for finding in notice.findings] == [
        ("unread_row", row.strip())
    ]


def test_rows_that_have_run_together_are_reported():
    assert "unread_row" in blocking(read(attachment="Strike New strike 40.00 38.00 42.00 39.90 44.00 41.80"))


def test_figures_under_an_unknown_heading_are_reported():
    assert blocking(read(attachment="Strike\tOutcome\n40.00\t38.00")) == {"unread_row"}


def test_each_row_is_evidence():
    notice = read(attachment=SHAPES["side by side"])
    assert [notice.evidence_for(f"published_series.{index}")[0].quote for index in (0, 1)] == [
        "40.00\t38.00",
        "44.00\t41.80",
    ]


def test_rows_are_bounded(monkeypatch):
    monkeypatch.setattr(limits, "PUBLISHED_ROWS", 2)
    with pytest.raises(Refused, match="more than 2 rows"):
        read(attachment=SHAPES["stacked"])
