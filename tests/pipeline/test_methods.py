"""Every effect that an event can have on series and positions."""

import pytest

from tests.notices import (
    BY_RATIO,
    FUTURES,
    OTHER_SHARE,
    SHARE,
    UK_SHARE,
    close,
    dividend,
    future,
    notice,
    option,
    rights,
    split,
    strike_table,
)

pytestmark = pytest.mark.usefixtures("no_workers")

BOTH = (("Individual Equity Options", "ARV"), ("Single Stock Futures", "AR6"))
TWO_ISINS = f"Arvenne N.V.: {SHARE}; Bolwerk N.V.: {OTHER_SHARE}"
CALL = "amsterdam,ARV,2024-12-20,C,30"
FUTURE = "amsterdam,AR6,2024-12-20,,"


def final(**more):
    return dividend("CA240531DE", price="25.00", ratio="0.92000000", **more)


def test_only_the_listed_live_series_that_predate_the_event_are_adjusted(desk):
    series = [
        option("30"),
        option("31", expiry="2024-05-31"),
        option("32", as_of="2024-06-03"),
        option("33", code="ARX"),
        option("34", isin=OTHER_SHARE),
        option("35").replace("amsterdam", "paris"),
    ]
    desk.night("2024-06-03", final(), series=series)
    assert sorted(strike for (strike,) in desk.book("strike")) == ["27.6", "31", "32", "33", "34", "35"]
    assert desk.findings() == ["other_isin", "unlisted_contract"]


def test_futures_and_dividend_futures_get_reference_prices(any_desk):
    contracts = (*BOTH, ("Single Stock Dividend Futures", "AR8"))
    series = [future(), future(10000, code="AR8", kind="dividend_future")]
    settlements = [f"{FUTURE},2024-05-31,25.1234", "amsterdam,AR8,2024-12-20,,,2024-05-31,1.105"]
    any_desk.night("2024-06-03", final(contracts=contracts, futures=FUTURES), series=series, settlements=settlements)
    assert any_desk.book("lot_size, reference_price") == [("109", "23.1135"), ("10870", "1.0166")]


def test_a_missing_settlement_price_warns_and_is_filled_in_when_it_comes(desk):
    desk.night("2024-06-03", final(contracts=BOTH, futures=FUTURES), series=[future()])
    assert (desk.book("lot_size, reference_price"), desk.findings()) == ([("109", None)], ["missing_settlement"])
    desk.night("2024-06-03", settlements=[f"{FUTURE},2024-05-31,25"])
    assert (desk.book("lot_size, reference_price"), desk.findings()) == ([("109", "23")], [])


def test_a_group_with_no_open_interest_is_left_out(desk):
    left_out = ("As there is no open interest, the futures are not adjusted.",)
    desk.night("2024-06-03", final(contracts=BOTH, futures=left_out), series=[option("30"), future()])
    assert desk.book("contract_code, lot_size") == [("AR6", "100"), ("ARV", "109")]
    assert desk.findings() == ["excluded_with_open_interest"]


def test_equalisation_moves_cash_from_buyer_to_seller(any_desk):
    orders = (*BY_RATIO, "The rounding difference is settled by an equalisation payment.")
    positions = [f"LONG,{CALL},3,2024-05-31", f"SHORT,{CALL},-3,2024-05-31"]
    tables = {"series": [option("30")], "positions": positions}
    any_desk.night("2024-06-03", final(options=orders), **tables)
    assert any_desk.sql("select distinct cash from position_effects") == [(None,)]
    any_desk.night("2024-06-03", settlements=[f"{CALL},2024-05-31,2.50"])
    assert any_desk.sql("select account, strike, cash from position_effects order by account") == [
        ("LONG", "27.6", "-2.1"),
        ("SHORT", "27.6", "2.1"),
    ]


def test_positions_are_carried_through_earlier_events_and_dropped_once_flat(desk):
    multiplied = ("Lot Size: The lot size stays at 100.", "Positions are multiplied by two.", BY_RATIO[1])
    second = split("CA240628DE", effective="2024-07-01", options=multiplied)
    positions = [f"OLD,{CALL},-7,2024-05-31", f"FLAT,{CALL},5,2024-05-31", f"FLAT,{FUTURE},1,2024-06-28"]
    desk.night(
        "2024-07-01", split("CA240531DE", options=multiplied), second, series=[option("30")], positions=positions
    )
    assert desk.book("strike, lot_size, open_interest") == [("7.5", "100", "40")]
    query = "select account, strike, old_quantity, new_quantity from position_effects order by notice_no, account"
    assert desk.sql(query) == [("FLAT", "15", "5", "10"), ("OLD", "15", "-7", "-14"), ("OLD", "7.5", "-14", "-28")]


def test_positions_multiplied_by_the_wrong_number_hold_the_event(desk):
    wrong = ("Lot Size: The lot size stays at 100.", "Positions are multiplied by three.", BY_RATIO[1])
    desk.night("2024-06-03", split("CA240531DE", options=wrong), series=[option("30")], expect=3)
    assert desk.book() == [("30", "100")]


def test_a_new_code_takes_whole_series_with_a_lot_that_is_not_standard(desk):
    orders = (
        *BY_RATIO,
        "New Contract: Where the lot differs from the standard lot size (100), contract code ARO is introduced.",
    )
    desk.night("2024-06-03", final(options=orders), series=[option("30"), option("40", lot=92)])
    assert desk.book("contract_code, strike, lot_size") == [("ARO", "27.6", "109"), ("ARV", "36.8", "100")]


def test_a_remainder_class_takes_the_shares_beyond_the_standard_lot(desk):
    orders = (
        *BY_RATIO,
        "New Contract: Contract code ARO is introduced for the shares in excess of the standard lot size (100).",
    )
    desk.night("2024-06-03", final(options=orders), series=[option("30")], positions=[f"A,{CALL},4,2024-05-31"])
    assert desk.book("contract_code, strike, lot_size") == [("ARO", "27.6", "9"), ("ARV", "27.6", "100")]
    query = "select contract_code, old_quantity, new_quantity from position_effects order by contract_code"
    assert desk.sql(query) == [("ARO", "0", "4"), ("ARV", "4", "4")]
    desk.night("2024-06-04", series=[option("27.6", 9, "2024-06-03", "ARO"), option("27.6", 100, "2024-06-03")])
    assert len(desk.book()) == 2


def test_a_package_keeps_strike_and_lot_and_a_later_ratio_event_asks(desk):
    steps = ("Package Method.", "Each share is replaced by a package of 1 Arvenne share and 0.2 Bolwerk shares.")
    details = "Holders get one Bolwerk share for every five Arvenne shares held."
    demerger = notice("CA240531DE", "Demerger - Final Notice", details, isin=TWO_ISINS, steps=steps, options=())
    desk.night("2024-06-03", demerger, series=[option("30")])
    basket = "select isin, quantity from series_deliverables order by quantity"
    assert (desk.book(), desk.sql(basket)) == ([("30", "100")], [(OTHER_SHARE, "20"), (SHARE, "100")])
    desk.night("2024-07-01", split("CA240628DE", effective="2024-07-01"), expect=3)
    desk.decide("CA240628DE", "accept=package_series")
    desk.night("2024-07-01")
    assert (desk.book(), desk.sql(basket)) == ([("15", "200")], [(OTHER_SHARE, "20"), (SHARE, "200")])


def test_a_mixed_offer_uses_the_bidders_close_and_moves_to_the_bidder(desk):
    details = "For each Arvenne share, Bolwerk pays 0.5 Bolwerk shares and EUR 5.00 in cash."
    steps = ("Ratio Method.", "The options are re-designated as options on Bolwerk shares.")
    offer = notice("CA240531DE", "Takeover", details, isin=TWO_ISINS, steps=steps)
    assert OTHER_SHARE in desk.night("2024-06-03", offer, series=[option("30")], expect=3).words
    desk.night("2024-06-03", prices=[close("40", isin=OTHER_SHARE)])
    assert desk.book("isin, strike, lot_size") == [(OTHER_SHARE, "48", "63")]


def test_a_redesignation_for_a_period_ends_by_itself(desk):
    details = "Arvenne offers to repurchase 200,000 shares at EUR 14.00 per share."
    period = "From 3 June 2024 up to and including 7 June 2024"
    steps = ("Ratio Method.", f"{period}, the options are re-designated as options on the non-assenting shares.")
    isins = f"assenting: {SHARE} non-assenting: {OTHER_SHARE}"
    offer = notice("CA240531DE", "Share repurchase tender offer", details, isin=isins, steps=steps)
    desk.night("2024-06-07", offer, series=[option("30")], prices=[close("10") + ",1000000"])
    assert desk.book("isin, strike") == [(OTHER_SHARE, "27")]
    assert "Re-designated back (1)" in desk.night("2024-06-10").words
    assert desk.book("isin, strike") == [(SHARE, "27")]
    assert f"return,,amsterdam,option,2024-12-20,C,EUR,ARV,ARV,{OTHER_SHARE},{SHARE}" in desk.exdate("export").out
    assert desk.sql("select effect from series_adjustments") == [("ratio",)]
    desk.exdate("verify")


def test_closing_at_published_fair_value_pays_each_account(desk):
    table = (
        "Contract\tExpiry\tCall/Put\tExercise price\tSettlement price\nARV\tDec 2024\tCall\t30.00\t4.25\n\n"
        "Contract\tExpiry\tSettlement price\nAR6\tDec 2024\t34.10"
    )
    steps = ("Fair Value Method. Open positions are closed out at the prices in the Attachment.",)
    details = "The cash offer of EUR 34.00 per share is now unconditional."
    offer = notice(
        "CA240531DE", "Takeover - Final Notice", details, contracts=BOTH, steps=steps, options=(), table=table
    )
    positions = [f"A,{CALL},2,2024-05-31", f"A,{FUTURE},-3,2024-05-31"]
    settlements = [f"{FUTURE},2024-05-31,34"]
    desk.night("2024-06-03", offer, series=[option("30"), future()], positions=positions, settlements=settlements)
    assert desk.book() == []
    query = "select contract_code, new_quantity, cash from position_effects order by cash"
    assert desk.sql(query) == [("AR6", "0", "-30"), ("ARV", "0", "850")]
    assert "closed on 2024-06-03" in desk.night("2024-06-04", series=[option("30", as_of="2024-06-04")], expect=3).words


def test_closing_at_intrinsic_value(desk):
    steps = ("All series are delisted and settled at their intrinsic value.",)
    delisting = notice("CA240531DE", "Delisting", "The share loses its listing.", steps=steps, options=())
    desk.night("2024-06-03", delisting, series=[option("30"), option("30").replace(",C,", ",P,")])
    assert desk.findings() == ["missing_closing_price"]
    desk.decide("CA240531DE", "closing_value=12.50")
    desk.night("2024-06-03")
    assert desk.sql("select put_call, reference_price from series_adjustments order by put_call") == [
        ("C", "0"),
        ("P", "17.5"),
    ]


def london(amount):
    details = f"Arvenne pays a special dividend of {amount} per share."
    return notice("CA/2024/101/Lo", "Special dividend", details, market="London", isin=UK_SHARE)


def in_london(strike, currency):
    return [f"london,ARV,option,{UK_SHARE},2024-12-20,C,{strike},1000,{currency},2024-05-31,1"]


@pytest.mark.parametrize(
    ("price", "strike", "new"), [("7 GBP", "650 GBX", "622.14"), ("700 GBX", "6.50 GBP", "6.2214")]
)
def test_pence_and_pounds_convert(desk, price, strike, new):
    amount, currency = price.split()
    prices = [close(amount, isin=UK_SHARE, currency=currency)]
    desk.night("2024-06-03", london("30 pence"), series=in_london(*strike.split()), prices=prices)
    assert desk.book() == [(new, "1045")]


def test_a_close_in_pence_labelled_as_pounds_is_stopped(desk):
    prices = [close("700", isin=UK_SHARE, currency="GBP")]
    desk.night("2024-06-03", london("30 pence"), series=in_london("650", "GBX"), prices=prices, expect=3)
    assert desk.findings() == ["implausible_price"]


def test_another_currency_waits_for_a_rate(desk):
    prices = [close("700", isin=UK_SHARE, currency="GBX")]
    done = desk.night("2024-06-03", london("USD 0.50"), series=in_london("650", "GBX"), prices=prices, expect=3)
    assert "fx_rate=" in done.words
    desk.decide("CA/2024/101/Lo", "fx_rate=GBP/USD:1.25")
    desk.night("2024-06-03")
    assert desk.sql("select ratio from event_status") == [("0.94286",)]


@pytest.mark.parametrize(
    ("decision", "strike", "result"),
    [
        ("figures=published", "26.7", "published_accepted"),
        ("accept=published_mismatch", "26.7", "published_accepted"),
        ("figures=computed", "27.6", "computed_accepted"),
    ],
)
def test_a_wrong_published_row_holds_the_event_until_either_figure_is_accepted(desk, decision, strike, result):
    table = strike_table(("30.00", "26.70", "109"), ("40.00", "36.80", "109"))
    done = desk.night("2024-06-03", final(table=table), series=[option("30"), option("40"), option("50")], expect=3)
    assert "30.00 -> 26.70, where the ratio gives 27.60" in done.words
    assert desk.book() == [("30", "100"), ("40", "100"), ("50", "100")]
    desk.decide("CA240531DE", decision)
    desk.night("2024-06-03")
    assert desk.sql("select new_strike, check_result from series_adjustments order by old_strike") == [
        (strike, result),
        ("36.8", "matched"),
        ("46", "not_published"),
    ]


def test_a_lot_in_the_book_that_does_not_give_the_published_one_holds_the_event(desk):
    done = desk.night(
        "2024-06-03", final(table=strike_table(("30.00", "27.60", "109"))), series=[option("30", 130)], expect=3
    )
    assert "published as 109, but your book and the ratio give 141" in done.words


def test_a_published_figure_is_used_at_its_own_precision(desk):
    text = dividend("CA240531DE", price="27.00", ratio="0.92592593", table=strike_table(("30.0000", "27.7778", "108")))
    desk.night("2024-06-03", text, series=[option("30")])
    assert desk.sql("select computed_strike, new_strike from series_adjustments") == [("27.78", "27.7778")]


def test_the_notices_cum_price_wins_with_a_warning(desk):
    desk.night("2024-06-03", dividend("CA240531DE", price="25.00"), series=[option("30")], prices=[close("40")])
    assert (desk.book(), desk.findings()) == ([("27.6", "109")], ["price_differs"])


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (dividend("CA240531DE", price="25.00", ratio="0.93000000"), "published_mismatch"),
        (dividend("CA240531DE", cum="2024-05-30"), "conflicting_values"),
        (dividend("CA240531DE").replace("Price - EUR", "Price + EUR"), "implausible_ratio"),
        (dividend("CA240531DE").replace("- EUR 2.00", "- EUR 2.01"), "conflicting_values"),
        (dividend("CA240531DE", isin=SHARE[:-1] + "0"), "invalid_isin"),
    ],
    ids=["ratio", "cum date", "formula", "one cent", "isin"],
)
def test_each_check_holds_the_event(desk, text, code):
    desk.night("2024-06-03", text, series=[option("30")], prices=[close("25")], expect=3)
    assert desk.sql("select code from open_findings where severity = 'blocking'") == [(code,)]
    assert (desk.statuses(), desk.book()) == ({"CA240531DE": "held"}, [("30", "100")])


def test_the_cum_date_skips_a_holiday(desk):
    text = dividend("CA240430DE", effective="2024-05-02", issued="2024-04-30", cum="2024-04-30")
    desk.night("2024-05-02", text, series=[option("30", as_of="2024-04-30")], prices=[close("25", "2024-04-30")])
    assert desk.book() == [("27.6", "109")]


def test_a_price_far_too_low_does_not_pass_for_worthless_rights(desk):
    desk.night("2024-06-03", rights("CA240528DE"), series=[option("10")], prices=[close("0.10")], expect=3)
    assert desk.findings() == ["implausible_price"]


@pytest.mark.parametrize("row", [option("30", as_of="2024-06-03"), option("30").replace("amsterdam", "paris")])
def test_an_event_that_just_misses_the_book_says_so(desk, row):
    desk.night("2024-06-03", final(), series=[row])
    assert (desk.book(), desk.findings()) == ([("30", "100")], ["no_series"])
