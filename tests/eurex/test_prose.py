"""What the title and the sentences say: company, event, dates, terms, stage and products."""

from datetime import date

import pytest

from parsers.clean import clean
from parsers.exchanges import claimants
from schemas.errors import Refused
from tests.eurex.sample import NEW, OLD, PROSE, ROWS, blocking, page, parse, read, terms
from tests.shared import ROOT


@pytest.mark.parametrize(
    "title",
    [
        "XEUR : Adjustment figures : Alder Werke AG : Special cash dividend",
        "XEUR: Alder Werke AG - Extraordinary Dividend - Adjustment Results",
        "Alder Werke AG Special Dividend",
        "Special dividend of Alder Werke AG",
    ],
)
def test_titles(title):
    notice = read(top=f"Trade\n31 May 2024\n\n{title}\n", prose="")
    assert (notice.company, notice.event_types) == ("Alder Werke AG", ("special_dividend",))
    assert (notice.issue_date, notice.effective_date) == (date(2024, 5, 31), None)


@pytest.mark.parametrize(
    ("prose", "company"),
    [
        ("Shareholders of Bank of Alder plc are due a special dividend of EUR 2.", "Bank of Alder plc"),
        ("On 5 May 2024, Alder + Birke AG & Co. KGaA set a special dividend of EUR 2.", "Alder + Birke AG & Co. KGaA"),
        ("alderika Holding AG pays an additional dividend of EUR 2.", "alderika Holding AG"),
        ("After the sale of Birch SE, Aulne S.p.A.'s owners get a special dividend of EUR 2.", "Aulne S.p.A."),
        ("Investors in Aulne Liquide will get an exceptional dividend of EUR 2.", "Aulne Liquide"),
    ],
)
def test_with_no_title_the_opening_sentence_names_company_and_event(prose, company):
    notice = read(top="", prose=prose)
    assert (notice.company, notice.event_types) == (company, ("special_dividend",))


@pytest.mark.parametrize(
    ("sentence", "day"),
    [
        ("The shares go ex-dividend on 3 Juni 2024, and payment follows on 6 June 2024.", date(2024, 6, 3)),
        ("The contracts change with effect from 03.06.2024.", date(2024, 6, 3)),
        ("The record date is 4 June 2024.", None),
        ("The regular dividend went ex on 2 May 2024.", None),
    ],
)
def test_prose_may_give_the_effective_date(sentence, day):
    assert read(top="", prose=f"{PROSE} {sentence}").effective_date == day


def test_an_ex_date_that_differs_from_the_heading_is_a_conflict():
    assert blocking(read(end="The ex-date is 4 June 2024.")) == ["conflicting_values"]


@pytest.mark.parametrize(
    "prose",
    [
        "A bonus of EUR 2.00 accompanies the dividend of EUR 1.00.",
        "There is a regular and a special dividend, of EUR 1.00 and EUR 2.00.",
        "Of EUR 3.00 in all, EUR 2.00 is special and the other EUR 1.00 is not.",
        "The special dividend is 2.00 per share and the regular one 1.00.",
    ],
)
def test_the_factor_proves_which_dividend_is_which(prose):
    notice = read(prose=prose, inputs="Closing price: EUR 41.00\nR-Factor: 0.95000000")
    assert terms(notice) == {"special_dividend": "EUR 2.00", "ordinary_dividend": "EUR 1.00", "cum_price": "EUR 41.00"}
    assert notice.findings == ()


def test_the_factor_does_not_hide_a_dividend_given_two_ways():
    assert blocking(read(end="The special dividend of EUR 2.50 is paid in June.")) == ["conflicting_values"]


@pytest.mark.parametrize(
    ("prose", "close", "code", "blocks"),
    [
        (PROSE, "41.00", "ratio_not_reproduced", False),
        (f"{PROSE} A regular dividend of EUR 1.00 is also planned.", "40.00", "ratio_not_reproduced", False),
        (f"{PROSE} No other dividend goes ex that day.", "41.00", "published_mismatch", True),
        (PROSE, "30.00", "published_mismatch", True),
    ],
)
def test_a_factor_that_the_terms_do_not_give_warns_only_if_an_unstated_input_explains_it(prose, close, code, blocks):
    notice = read(prose=prose, inputs=f"Closing price: EUR {close}\nR-Factor: 0.95000000")
    assert [(finding.code, finding.blocks) for finding in notice.findings] == [(code, blocks)]


@pytest.mark.parametrize(
    ("event", "prose", "factor", "expected"),
    [
        ("Stock Split", "The ratio is 3:1.", "0.33333333", {"shares_before": "1", "shares_after": "3"}),
        ("Stock Split", "The ratio is 1:10.", "0.1", {"shares_before": "1", "shares_after": "10"}),
        ("Stock Split", "The ratio is 1:10.", "10", {"shares_before": "10", "shares_after": "1"}),
        ("Stock Split", "It goes three for two: two old shares become three.", "0.66666666", {"shares_after": "3"}),
        ("Share consolidation", "The ratio is 20:21.", "1.05", {"shares_before": "21", "shares_after": "20"}),
        ("Stock Split", "The shares are split at 3:1.", "0.33333333", {"shares_before": "1", "shares_after": "3"}),
        ("Bonus Issue", "The ratio is 19:1.", "0.95", {"new_shares": "1", "held_shares": "19"}),
        ("Rights Issue", "It is 9:1 at a price of EUR 20.", "0.95", {"new_shares": "1", "held_shares": "9"}),
    ],
)
def test_the_factor_decides_the_direction_of_a_bare_proportion(event, prose, factor, expected):
    notice = read(event=event, prose=prose, inputs=f"Closing price: EUR 40\nR-Factor: {factor}", rows="")
    assert (terms(notice).items() >= expected.items(), notice.findings) == (True, ())


def test_a_bare_proportion_of_rights_with_no_factor_is_not_guessed():
    prose = "It is 9:1 at a price of EUR 20. The contracts will be adjusted."
    assert blocking(read(event="Rights Issue", prose=prose, inputs="", rows="")) == ["unread_instruction"]


def test_terms_that_are_there_but_were_not_understood_hold_the_event():
    notice = read(event="Stock Split", prose="The share count goes up by the multiple 4.", inputs="R-Factor: 0.95")
    assert blocking(notice) == ["unread_instruction"]


@pytest.mark.parametrize(
    "sentence",
    [
        "No adjustment for ALDF due to no open interest.",
        "ALDF: open interest 0",
        "The ALD options are adjusted, and ALDF has no open interest and is not adjusted.",
        "Adjusted settlement prices ALDF:\nno open interest",
        "The ALD futures (ALDF) lack open positions and keep their contract size.",
        "ALDF is excluded from the adjustment, while the ALD options are adjusted.",
        "As the ALDF book is empty, its specifications stand.",
    ],
)
def test_a_product_left_out_is_listed_and_excluded(sentence):
    notice = read(end=sentence)
    assert sorted(contract.code for contract in notice.contracts) == ["ALD", "ALDF"]
    assert [(order.action, order.contract_code) for order in notice.instructions] == [("exclude", "ALDF")]
    assert blocking(notice) == []


def test_a_product_both_left_out_and_given_a_size_is_a_conflict():
    notice = read(rows=f"{ROWS}\nContract size ALDF: 105.2632", end="ALDF has no open interest and is not adjusted.")
    assert blocking(notice) == ["conflicting_values"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Futures without open interest are not adjusted.",
        "All orders and quotes will be deleted after the close.",
        "Strikes are multiplied by the R-factor and contract sizes divided by it.",
        "A new futures contract with the standard contract size of 100 will be introduced.",
        "Product codes do not change.",
        "The futures are not adjusted for the regular dividend.",
        "It is part of a financing package with a size of EUR 2 billion.",
        "If the meeting rejects it, the adjustment will be reversed.",
    ],
)
def test_routine_sentences_change_nothing(sentence):
    notice = read(end=sentence)
    assert (notice.stage, notice.instructions, notice.findings) == ("final", (), ())


@pytest.mark.parametrize(
    "sentence",
    [
        "Open positions will be doubled, and all orders deleted.",
        "The futures are converted into options on Birch.",
        "Series expiring in June 2024 are not adjusted.",
        "The ALD expiry of June 2024 has no open interest and is not adjusted.",
        "Each option will also deliver 5 Birch shares.",
        "The contract size of the futures remains 100.",
        "The futures will be settled at fair value.",
        "Alder has withdrawn the special dividend.",
    ],
)
def test_an_order_that_is_not_understood_holds_the_event(sentence):
    assert blocking(read(end=sentence)) == ["unread_instruction"]


@pytest.mark.parametrize(
    ("parts", "stage"),
    [
        ({"inputs": "R-Factor: to follow", "rows": "", "end": "The contracts will be adjusted."}, "preliminary"),
        ({"rows": ROWS.replace("Adjusted", "Revised")}, "final"),
        ({"event": "Special Dividend (updated on 3 Jun 2024)"}, "correction"),
        ({"rows": ROWS.replace("Adjusted series", "Corrected strikes")}, "correction"),
        ({"end": "Eurex revokes the adjustment as of 5 June 2024."}, "cancellation"),
    ],
)
def test_stages(parts, stage):
    notice = read(**parts)
    assert (notice.stage, notice.effective_date, blocking(notice)) == (stage, date(2024, 6, 3), [])


@pytest.mark.parametrize(
    "table",
    [
        f"Product code\nold/new\n\nUnderlying-ISIN old\n\nUnderlying-ISIN new\n\nProduct-ISIN\n\nALD\n\n{OLD}\n\n{NEW}"
        "\n\nDE0000000009",
        f"Product | Product ISIN | ISIN underlying, until 31 May | ISIN underlying, from 3 June\nALD | DE0000000009 | "
        f"{OLD} | {NEW}",
        f"Product ID\tNew underlying ISIN\tOld underlying ISIN\nALD\t{NEW}\t{OLD}",
        f"The ISIN changes from {OLD} to {NEW}.",
    ],
)
def test_the_underlying_isins_are_read_and_the_products_own_are_not(table):
    notice = read(prose=f"{PROSE}\n\n{table}")
    assert [(each.isin, each.role) for each in notice.isins] == [(OLD, "old"), (NEW, "new")]
    assert ([(order.action, order.isin) for order in notice.instructions], notice.findings) == (
        [("redesignate", NEW)],
        (),
    )


def test_a_takeover_has_the_targets_close_and_the_bidders():
    closes = "Closing price Birke: EUR 38.00\nClosing price Alder: EUR 40.00\nR-Factor: 0.95"
    assert terms(read(event="Takeover", prose="", inputs=closes)) == {
        "offeror_price": "EUR 38.00",
        "cum_price": "EUR 40.00",
    }


def test_one_exchange_claims_each_sample_of_the_inbox():
    claims = {path.name: claimants(clean(path.read_text("utf-8"))) for path in (ROOT / "data/inbox").glob("*.txt")}
    assert claims.pop("quillemont-eurex.txt") == ["eurex"]
    assert {tuple(names) for names in claims.values()} == {("euronext",)}
    assert claimants(clean(page(top="", end="The ISIN and effective date are Euronext's."))) == ["eurex"]


@pytest.mark.parametrize(
    "text",
    [
        "Alder Werke AG pays a special dividend of EUR 2.00. Closing price: EUR 40.00",
        "Trade\n06 May 2024\n\nXEUR : Trading in all products starts late today",
        "Minutes: the R-factor 2 project moves to the adjustment team.",
    ],
)
def test_what_is_no_announcement_is_refused(text):
    with pytest.raises(Refused, match="not a corporate action notice"):
        parse(text)


def test_a_title_that_wraps_inside_the_name_is_whole():
    notice = read(top="Corporate actions\nJun 03, 2024\n\nXEUR : Result : Alder Inns\nplc : {event}\n")
    assert notice.company == "Alder Inns plc"


def test_a_method_that_is_ruled_out_orders_nothing():
    assert blocking(read(end="The contracts get an R-factor rather than a basket.")) == []
