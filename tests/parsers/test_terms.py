"""The terms of each type of event, in the many ways that they are worded."""

import pytest

from tests.parsers.sample import blocking, read, terms

ADDED = [
    ("Holders may buy two new shares for every seven held.", 2, 7),
    ("For each block of seven shares, holders may subscribe for 2 new shares.", 2, 7),
    ("Seven existing shares entitle their holder to two new ordinary shares.", 2, 7),
    ("The offer is made on the basis of 2 New Shares for every 7 Existing Shares.", 2, 7),
    ("It is a 2-for-7 issue.", 2, 7),
    ("New shares come in the proportion 2:7.", 2, 7),
    ("Each share carries one right, and seven rights allow the purchase of two new shares.", 2, 7),
    ("One right is granted per share. Seven rights are needed to subscribe for two new shares.", 2, 7),
    ("Holders of twenty-five shares can take up three (3) new shares.", 3, 25),
    ("A new share is offered for every one hundred and twenty shares.", 1, 120),
    ("Some 48,000,000 new shares are offered, at the rate of 2 new shares per 7 old shares.", 2, 7),
    ("Holders get 0.25 new shares per existing share.", "0.25", 1),
    ("Holders get one third of a new share for each share held.", 1, 3),
    ("Every seven shares held on 4 June 2024 give the right to two new ones.", 2, 7),
    ("Two new shares of EUR 0.10 each are offered against seven existing shares.", 2, 7),
    ("It takes seven rights, and some cash, to obtain two new shares.", 2, 7),
    ("The rate is 2 offer shares to 7 existing shares.", 2, 7),
    ("A holder of seven shares can apply for two more.", 2, 7),
    ("Two shares are credited for each lot of seven shares.", 2, 7),
    ("No. 2 (two) new shares are offered every no. 7 (seven) shares owned.", 2, 7),
    ("Seven coupons no. 14, of which each share has one, buy two new shares.", 2, 7),
    ("Terms are 2 new for 7 old.", 2, 7),
    ("Shareholders who own seven shares may apply for two more shares.", 2, 7),
    ("The terms are two for seven (that is, 4 new shares for every 14 shares).", 4, 14),
]


@pytest.mark.parametrize(("details", "new", "held"), ADDED)
def test_shares_that_are_added(details, new, held):
    notice = read(action="Rights issue", details=details)
    assert terms(notice) == {"new_shares": str(new), "held_shares": str(held)}


REPLACED = [
    ("Stock split", "Each share will be subdivided into four shares.", 1, 4),
    ("Stock split", "The shares are split 4:1.", 1, 4),
    ("Stock split", "The company carries out a 1:4 split.", 1, 4),
    ("Stock split", "Every share of EUR 1.00 becomes four shares of EUR 0.25.", 1, 4),
    ("Stock split", "Holders receive three additional shares for each share held.", 1, 4),
    ("Stock split", "Each existing share is split into four.", 1, 4),
    ("Stock split", "Two old shares will be exchanged for three new shares.", 2, 3),
    ("Stock split", "Four new shares will replace each existing share.", 1, 4),
    ("Share consolidation", "Each 11 existing shares are replaced by 10 new ones.", 11, 10),
    ("Reverse split", "A ten-for-one reverse split takes place.", 10, 1),
    ("Share consolidation", "Ten existing shares will be combined into one new share.", 10, 1),
    ("Share consolidation", "Every ten shares are merged into a single new share.", 10, 1),
    ("Share consolidation", "Holders will hold one new share in place of ten old shares.", 10, 1),
    ("Share consolidation", "Holders get 9 new shares of 11 1/9 pence each for every 10 shares of 10p each.", 10, 9),
    ("Share consolidation", "The number of shares falls from 900 million to 90 million, as ten become one.", 10, 1),
    ("Merger", "Holders receive 0.48 Birch shares in exchange for each Alder share.", 1, "0.48"),
    ("Merger", "Each Alder share will be exchanged for 1.25 new Birch Holding N.V. ordinary shares.", 1, "1.25"),
    ("Merger", "Birch offers five of its own shares for every four Alder shares tendered.", 4, 5),
    ("Share consolidation", "Shares are regrouped so that one new share replaces every six old shares.", 6, 1),
    ("Share consolidation", "EUR 1.00 on each share is paid, and six shares are replaced by five new ones.", 6, 5),
    ("Stock split", "For each share, an investor will own three afterwards.", 1, 3),
    ("Stock split", "Each share is split into three shares. With a bonus, 80 shares held will have 270.", 1, 3),
    ("Merger", "Five Alder shares convert to two Birch shares.", 5, 2),
    ("Merger", "The exchange ratio is 0.48.", 1, "0.48"),
]


@pytest.mark.parametrize(("action", "details", "before", "after"), REPLACED)
def test_shares_that_are_replaced(action, details, before, after):
    notice = read(action=action, details=details)
    assert terms(notice) == {"shares_before": str(before), "shares_after": str(after)}


BOTH = {"ordinary_dividend": "EUR 0.80", "special_dividend": "EUR 2.00"}
SPECIAL = {"special_dividend": "EUR 2.00"}
PRICE = {"subscription_price": "EUR 4.10"}
AMOUNTS = [
    (
        "Special dividend",
        "It pays EUR 2.00 per share as a special dividend and EUR 0.80 as its regular dividend.",
        BOTH,
    ),
    ("Special dividend", "Of a total dividend of €2.80 per share, €0.80 is ordinary and €2.00 is exceptional.", BOTH),
    (
        "Special dividend",
        "The dividend of EUR 2.80 consists of an ordinary part of EUR 0.80 and a special part of EUR 2.00.",
        BOTH,
    ),
    ("Special dividend", "The ordinary and special dividends are EUR 0.80 and EUR 2.00 respectively.", BOTH),
    ("Special dividend", "A EUR 2.00 special dividend comes on top of the final dividend of 80 euro cents.", BOTH),
    ("Special dividend", "Besides the annual dividend (EUR 0.80), a one-off distribution of EUR 2,00 is paid.", BOTH),
    ("Special dividend", "It returns EUR 310 million, or EUR 2.00 per share, by way of a special dividend.", SPECIAL),
    ("Special dividend", "The special dividend is EUR 2.00 gross (EUR 1.70 net of withholding tax).", SPECIAL),
    ("Special dividend", "Further to our earlier Notice, Alder pays a special dividend of EUR 2.00.", SPECIAL),
    ("Special dividend", "The special dividend is EUR 2.00 as previously announced.", SPECIAL),
    ("Special dividend", "The special dividend was raised from EUR 1.50 to EUR 2.00.", SPECIAL),
    ("Special dividend", "The special dividend is EUR 2.00, not EUR 2.20 as first announced.", SPECIAL),
    ("Special dividend", "The special dividend, previously announced as EUR 1.80, is now EUR 2.00.", SPECIAL),
    (
        "Special dividend",
        "A special dividend of EUR 2.00 is due. The interim dividend of EUR 0.80 went ex on 2 May 2024.",
        SPECIAL,
    ),
    (
        "Special dividend",
        "A special dividend of USD 2.17 (EUR 2.00) per share is due.\nCum event price: EUR 40.00",
        {**SPECIAL, "cum_price": "EUR 40.00"},
    ),
    (
        "Special dividend",
        "A special dividend of £1.25 (125 pence) is paid on each share of 10p.",
        {"special_dividend": "GBP 1.25"},
    ),
    (
        "Return of capital",
        "The nominal value falls from EUR 3.00 to EUR 1.00, and EUR 2.00 per share is repaid.",
        {"capital_return": "EUR 2.00"},
    ),
    ("Return of capital", "It gives up £187 million, equal to 42p per share.", {"capital_return": "GBX 42"}),
    ("Return of capital", "Holders receive one B share, which is redeemed for 45p.", {"capital_return": "GBX 45"}),
    ("Rights issue", "The new shares, with a par value of EUR 0.50, are offered at EUR 4.10 each.", PRICE),
    (
        "Rights issue",
        "The issue price is EUR 4.10, a discount of 35% to the closing price of EUR 6.31 on 2 May 2024.",
        PRICE,
    ),
    (
        "Rights issue",
        "The price is EUR 4.10. A dividend of EUR 0.35 is due. The new shares do not get it.",
        {**PRICE, "dividend_disadvantage": "EUR 0.35"},
    ),
    ("Rights issue", "They cost EUR 4.10 per new share (EUR 0.50 nominal and EUR 3.60 share premium).", PRICE),
    (
        "Rights issue",
        "The price is EUR 4.10. The new shares do not rank for the dividend of EUR 0.35.",
        {**PRICE, "dividend_disadvantage": "EUR 0.35"},
    ),
    ("Rights issue", "The price is EUR 4.10. The new shares rank for the dividend of EUR 0.35.", PRICE),
    ("Takeover", "Birch bids EUR 18.25 per share, 41% above the close of EUR 12.94.", {"offer_cash": "EUR 18.25"}),
    ("Takeover", "Birch has raised its offer from EUR 17.00 to EUR 18.25 in cash.", {"offer_cash": "EUR 18.25"}),
    (
        "Share buy-back",
        "It offers to buy up to 12.5 million of its 160,000,000 shares at EUR 54.00 each.",
        {"tender_price": "EUR 54.00", "tender_shares": "12500000", "shares_outstanding": "160000000"},
    ),
    (
        "Tender offer",
        "Of the 160,000,000 shares in issue, a maximum of 9,000,000 will be repurchased for 540p per share.",
        {"tender_price": "GBX 540", "tender_shares": "9000000", "shares_outstanding": "160000000"},
    ),
]


@pytest.mark.parametrize(("action", "details", "expected"), AMOUNTS)
def test_amounts_are_told_from_distractors(action, details, expected):
    notice = read(action=action, details=details)
    assert terms(notice) == expected
    assert "conflicting_values" not in blocking(notice)


@pytest.mark.parametrize(
    ("action", "details", "term", "readings"),
    [
        (
            "Special dividend",
            "A special dividend of EUR 2.00 is due. The special dividend of EUR 2.60 is paid in June.",
            "special_dividend",
            {"EUR 2.00", "EUR 2.60"},
        ),
        ("Bonus issue", "One free share is given for every five (6) shares.", "held_shares", {"5", "6"}),
        ("Stock split", "In a 3-for-1 split each share becomes four shares.", "shares_after", {"3", "4"}),
    ],
)
def test_a_term_stated_two_ways_is_left_empty(action, details, term, readings):
    notice = read(action=action, details=details)
    (finding,) = notice.findings
    assert term not in notice.terms
    assert (finding.code, finding.field) == ("conflicting_values", f"terms.{term}")
    assert {place.value for place in finding.places} == readings


def test_every_statement_of_a_term_is_evidence():
    notice = read(details="A special dividend of €2.00 is due. That special dividend of EUR 2 is paid in cash.")
    assert [evidence.quote for evidence in notice.evidence_for("terms.special_dividend")] == ["€2.00", "EUR 2"]


def test_a_needed_term_that_was_not_read_stops_the_notice():
    notice = read(action="Bonus issue", details="The bonus amounts to 3 shares, measured against a base of 20.")
    assert blocking(notice) == {"unread_instruction"}


@pytest.mark.parametrize(
    "line",
    [
        "Ratio: 0.95000",
        "Adjustment ratio (R) = 0,95000",
        "The ratio has been set at 0.95000.",
        "The ratio, rounded to five decimal places, is 0.95000.",
        "A ratio of 0.95000 applies, instead of the ratio of 0.94000 that was announced.",
        "Ratio = (40.00 - 2.00) / 40.00 = 0.95000",
        "Ratio\t0.95000",
        "The ratio was wrongly given as 0.59000; the correct ratio is 0.95000.",
    ],
)
def test_ratio(line):
    notice = read(method=f"Ratio Method.\n\n{line}")
    assert (str(notice.ratio), blocking(notice)) == ("0.95000", set())
