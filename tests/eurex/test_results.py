"""The labelled figures of a result, in the layouts that they come in."""

from decimal import Decimal

import pytest

from tests.eurex.sample import INPUTS, ROWS, blocking, read, rows, terms

STRIKES = ["v0 3600>v1 3420", "v0 4000>v1 3800"]


@pytest.mark.parametrize(
    "inputs",
    [
        "Closingprice Alder AG:40,00EUR\nR Factor =0,95",
        "Closing price (EUR): 40.00\nR-Faktor:\n0.95",
        "Closing auction price of 31.05.2024: € 40.00\nR - Factor : 0.95000000.",
        "Xetra close cum dividend ....... EUR 40,00\nAdjustment factor (R): 0,95",
        "Closing price: 40.00 Euro R-Factor: 0.95",
        "Closing price ALD 40.00\nR-Factor (old): 0.96\nR-Factor: (40 - 2) / 40 = 0.95",
        "Based on a closing price of EUR 40.00, the R-factor is 0.95.",
    ],
)
def test_the_close_and_the_factor(inputs):
    notice = read(inputs=inputs)
    assert (notice.ratio, terms(notice)["cum_price"], notice.currency) == (Decimal("0.95"), "EUR 40.00", "EUR")
    assert notice.findings == ()


@pytest.mark.parametrize(
    "table",
    [
        "adjustedseries:\n3600 0->3420 1 4000 0=>3800 1",
        "3600 0 → 3420 1;  4000 0 – > 3800 1",
        "Strikes\n3600 0 ---> 3420 1 4000 0\n-> 3800 1",
        "Adjusted series:\n3600 0 -> 3420 14000 0 -> 3800 1",
        "Strike old\tVersion old\tStrike new\tVersion new\n3600\t0\t3420\t1\n4000\t0\t3800\t1",
        "Exercise prices\n3600\n0\n->\n3420\n1\n4000\n0\n->\n3800\n1",
        "3600 V0 -> 3420 V1 4000 V0 -> 3800 V1",
        "3600 0 -> 3420 1\nPage 1 of 2\n\f\n4000 0 -> 3800 1\n\nHelpdesk: Monday to Friday, 07:30 - 22:30 CET",
    ],
)
def test_strike_rows(table):
    notice = read(rows=table)
    assert (rows(notice), blocking(notice)) == (STRIKES, [])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("adjustedcontractsizeALD:105,2632", ["ALD >105.2632"]),
        ("ALD/ALDF adjusted contract size\n\n100.0000 -> : 105.2632", ["ALD/ALDF 100.0000>105.2632"]),
        ("These contract sizes will apply from tomorrow:\nALD: 105.2632", ["ALD >105.2632"]),
        ("Contract size old: 100\nContract size new: 105.2632", ["100>105.2632"]),
        ("The contract size of ALD changes from 100 to 105.2632.", ["ALD 100>105.2632"]),
        ("Contract size A2LD 1.000 -> 1.052,6316", ["A2LD 1000>1052.6316"]),
        ("Contract size ALD (Version 0 -> 1): 105.2632", ["ALD v0>v1 105.2632"]),
        ("New contract size ALD version 1: 105.2632", ["ALD >v1 105.2632"]),
        ("Sizes ALD\nVersion 0: 105.2632\nVersion 1: 106.3158", ["ALD v0>105.2632", "ALD v1>106.3158"]),
        ("Contract size ALD\nLepo Version 0 100 -->\nVersion 1 105.2646", ["ALD LEPO v0 100>v1 105.2646"]),
        ("Product\tOld size\tNew size\nALDF\t100\t105.2632", ["ALDF 100>105.2632"]),
        ("settlementprices ALDF:\nMRZ25 40,125 -> 38,1188", ["ALDF 2025-03 40.125>38.1188"]),
        ("A2LD/A3LD Dez 24: 1,250 --> 1,188", ["A2LD/A3LD 2024-12 1.250>1.188"]),
        ("Settlement prices\nALDF\t12/2024\t40.10\t38.095", ["ALDF 2024-12 40.10>38.095"]),
        ("Equalization Payments.\nALD JUN24 40 P = -0,5", ["ALD 2024-06 P 40.00>-0.5"]),
    ],
)
def test_sizes_prices_and_payments(lines, expected):
    notice = read(rows=lines)
    assert (rows(notice), blocking(notice)) == (expected, [])


def test_a_row_takes_its_codes_from_its_own_group_and_not_from_the_one_above():
    notice = read(
        rows="Futures ALDF:\nContract size 100 -> 105.2632\nSettlement prices\nJUN24 40.10 -> 38.095\n"
        "3600 0 -> 3420 1\nOption: ALDE\nExercise prices.\n4000 0 -> 3800 1"
    )
    assert rows(notice) == ["ALDF 100>105.2632", "ALDF 2024-06 40.10>38.095", STRIKES[0], f"ALDE {STRIKES[1]}"]
    assert [(each.code, each.kind) for each in notice.contracts] == [("ALDF", "future"), ("ALDE", "option")]


def test_payments_order_equalisation():
    notice = read(rows=f"{ROWS}\nEqualisation payments\nALD JUN24 40.00 C = 0.12")
    assert [(order.action, order.kind) for order in notice.instructions] == [("equalise", "option")]


@pytest.mark.parametrize(
    ("close", "prose", "strike", "expected"),
    [
        ("EUR 15,262", "", 1500, "EUR 15.262"),
        ("CHF 1,184", "", 120000, "CHF 1184"),
        ("GBP 1674.00", "", 1700, "GBX 1674.00"),
        ("15.26 (EUR)", "", 1500, "EUR 15.26"),
        ("1,674 GBp", "", 1700, "GBX 1674"),
        ("1674.00", "A special dividend of GBP 0.61 is due.", 1700, "GBX 1674.00"),
        ("16.74", "A special dividend of GBP 0.61 is due.", 1700, "GBP 16.74"),
    ],
)
def test_the_strikes_settle_a_doubtful_mark_or_unit(close, prose, strike, expected):
    notice = read(prose=prose, inputs=f"Closing price: {close}\nR-Factor: 0.5", rows=f"{strike} 0 -> {strike // 2} 1")
    assert terms(notice)["cum_price"] == expected


def test_a_currency_that_is_nowhere_stated_is_not_guessed():
    notice = read(prose="", inputs="Closing price: 40.00\nR-Factor: 0.95")
    assert (terms(notice)["cum_price"], notice.currency, blocking(notice)) == ("40.00", None, [])
    assert "currency_not_stated" in [finding.code for finding in notice.findings]


@pytest.mark.parametrize(
    "line",
    ["44OO 0 -> 4180 1", "4400 0 ->", "4400 0 4180", "Adjusted contract size ALDF: 1O5.2632", "Faktor R 0.95000001"],
)
def test_a_line_of_figures_that_is_not_read_holds_the_event(line):
    (finding, *_) = read(end=line).findings
    assert (finding.code, finding.blocks, finding.places[0].evidence.quote) == ("unread_row", True, line)


@pytest.mark.parametrize("second", ["R-Factor: 0.96000000", "Closing price: EUR 41.00"])
def test_an_input_given_two_ways_is_a_conflict(second):
    assert blocking(read(inputs=f"{INPUTS}\n{second}")) == ["conflicting_values"]
