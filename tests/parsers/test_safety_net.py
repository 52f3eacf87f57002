"""One sentence is added to a sound notice. If it changes the result, the notice is held; if not, nothing changes."""

import pytest

from tests.parsers.sample import ORDERS, blocking, orders, parse, read, sample

HARMFUL = [
    "Dividend futures are outside the scope of the adjustment.",
    "Series listed last week are not subject to the ratio.",
    "Settlement prices for the futures are lowered by the gross dividend.",
    "The options will refer to a basket of two shares.",
    "The suffix Z is added to every existing code.",
    "Far-dated series will lapse.",
    "The options become exercisable on their last day only.",
    "Each contract will represent 100 shares plus two warrants.",
    "Holders may choose to leave their options unadjusted.",
    "Exercised options are settled in cash instead of in shares.",
    "The ratio applies to put options only.",
    "Flexible options continue on their existing terms.",
    "For the futures, the ordinary dividend is deducted in working out the ratio.",
    "The dividend used for the options is net of tax.",
    "The surplus shares go into a second contract.",
    "The adjustment extends to options on the preference shares.",
    "Positions in like series are merged.",
    "Please note that the June series are not adjusted.",
    "Members are reminded that only calls are adjusted.",
    "The adjustment does not concern weekly options.",
    "European-style series are not adjusted.",
    "No adjustment is made to puts.",
    "Out-of-the-money series stay on their old terms.",
    "The lot size will be multiplied by the ratio.",
    "The futures are adjusted one day later.",
    "Under the Corporate Actions Policy, lots are rounded down.",
    "Any fraction in the adjusted lot size is disregarded.",
    "Each strike goes down by the dividend.",
    "Exercise prices fall by the gross dividend.",
    "Every open contract becomes two contracts.",
    "Orders will be cancelled and open positions will be closed.",
    "Cash is paid in place of the additional shares.",
    "Delivery will include the subscription rights.",
    "The options will refer to depositary receipts instead of shares.",
    "The contracts will be redenominated in Swiss francs.",
    "Futures are adjusted with a factor of 0.9.",
    "The ratio is indicative and must not be used.",
    "The adjustment has been postponed until further notice.",
]
HARMLESS = [
    "Please note that all orders will be cancelled after the close.",
    "Members are reminded that the adjusted series keep their expiry dates.",
    "Both calls and puts are adjusted.",
    "Flexible contracts are adjusted in the same way.",
    "Fractions of shares will be sold for the benefit of shareholders.",
    "Rights that are not exercised will lapse.",
    "Updated standing data will be distributed overnight.",
]
EUREX = """Corporate actions information
03 Jun 2024

Alder Marine NV: Special dividend

Alder Marine NV pays a special dividend of EUR 2.00 per share. The ex date is 3 June 2024.

{}

Adjustment result:
Closing price: EUR 40.00
R-factor: 0.95000000
Adjusted contract size ALD: 100.0000 -> 105.2632
"""
PLACES = {
    "details": lambda added: read(details=f"Alder Marine NV pays a special dividend of EUR 2.00 per share. {added}"),
    "options": lambda added: read(orders=f"{ORDERS}\n- {added}"),
    "last note": lambda added: parse(f"{sample()}Note: {added}\n"),
    "eurex": lambda added: parse(EUREX.format(added)),
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("sentence", HARMFUL)
def test_a_sentence_that_changes_the_result_holds_the_notice(sentence, place):
    assert "unread_instruction" in blocking(PLACES[place](sentence))


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("sentence", HARMLESS)
def test_a_routine_sentence_changes_nothing(sentence, place):
    plain, added = PLACES[place]("Vendors are informed."), PLACES[place](sentence)
    assert (blocking(added), added.stage, orders(added)) == (set(), "final", orders(plain))


def test_a_ratio_for_the_futures_alone_is_not_taken_for_the_options():
    assert blocking(read(method="- Ratio Method.\n- For the futures the ratio is 0.95000.")) == {"unread_instruction"}


def test_a_row_that_has_lost_its_reference_price_is_reported():
    table = "Contract\tExpiry\tSettlement price\tReference price\nAL6\tJun 2024\t40.00\t38.0000\nAL6\tSep 2024\t{}\t{}"
    assert not blocking(read(attachment=table.format("42.00", "39.9000")))
    assert "unread_row" in blocking(read(attachment=table.format("39.9000", "")))


@pytest.mark.parametrize("last_words", ["- Ratio: 0.95000\n", "Lots are divided by the ratio.\n"])
def test_a_notice_that_stops_among_its_orders_is_incomplete(last_words):
    assert blocking(parse("".join(sample().partition(last_words)[:2]))) == {"incomplete_notice"}


def test_a_eurex_revocation_that_keeps_a_part_is_held():
    revoked = "The adjustment is revoked."
    assert not blocking(parse(EUREX.format(revoked)))
    assert blocking(parse(EUREX.format(f"{revoked} The stock split goes ahead."))) == {"unread_instruction"}
