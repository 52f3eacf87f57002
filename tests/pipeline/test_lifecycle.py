"""One event through its notices: linking, inheritance and restatement."""

from itertools import permutations

import pytest

from tests.desk import Desk
from tests.notices import (
    BY_RATIO,
    FUTURES,
    SHARE,
    cancellation,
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

FIRST = dividend("CA240410DE", issued="2024-04-10")
FINAL = dividend("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE")
CORRECTION = dividend(
    "CA240603DE", price="20.00", ratio="0.90000000", stage="Correction", reference="CA240531DE", issued="2024-06-03"
)
BOOK = {"series": [option("30")], "prices": [close("40")]}


def test_each_notice_restates_from_the_original_series(any_desk):
    desk = any_desk
    desk.night("2024-06-03", FIRST, **BOOK)
    assert desk.book() == [("28.5", "105")]
    assert "0.95 (computed) -> ratio 0.92 (published)" in desk.night("2024-06-03", FINAL).words
    assert desk.book() == [("27.6", "109")]
    assert "Restated (1)" in desk.night("2024-06-04", CORRECTION).words
    assert desk.book() == [("27", "111")]
    assert (
        "Reversed (1)" in desk.night("2024-06-05", cancellation("CA240604DE", "CA240603DE", issued="2024-06-04")).words
    )
    assert desk.book() == [("30", "100")]
    assert desk.sql("select notice_no, latest_notice_no, status from event_status") == [
        ("CA240410DE", "CA240604DE", "cancelled")
    ]
    believed = desk.sql("select distinct strike from series_history order by strike")
    assert believed == [("27",), ("27.6",), ("28.5",), ("30",)]
    assert desk.sql("select count(distinct series_id) as n from series_history") == [("1",)]
    desk.exdate("verify")


@pytest.mark.parametrize("arrival", list(permutations([FIRST, FINAL, CORRECTION]))[1::2])
def test_the_order_of_arrival_does_not_matter(desk, arrival):
    for text in arrival:
        desk.night("2024-06-04", text, **BOOK)
    assert desk.statuses() == {"CA240410DE": "applied"}
    assert desk.book() == [("27", "111")]


def test_notices_that_cite_the_same_missing_one_are_one_event(desk):
    moved = dividend("CA240520DE", issued="2024-05-20", effective="2024-05-28", reference="CA240410DE")
    desk.night("2024-06-04", moved, FINAL, **BOOK)
    assert desk.statuses() == {"CA240520DE": "applied"}
    assert desk.book() == [("27.6", "109")]


def test_without_a_reference_share_type_and_date_link(desk):
    desk.night("2024-06-03", FIRST, dividend("CA240531DE", price="25.00", ratio="0.92000000"), **BOOK)
    assert desk.statuses() == {"CA240410DE": "applied"}
    assert desk.book() == [("27.6", "109")]


@pytest.mark.parametrize("reference", ["CA240410DE", None])
def test_a_moved_date_is_still_one_event(desk, reference):
    desk.night("2024-06-03", FIRST, **BOOK)
    moved = dividend("CA240520DE", issued="2024-05-20", effective="2024-06-10", reference=reference)
    desk.night("2024-06-03", moved)
    assert (desk.statuses(), desk.book()) == ({"CA240410DE": "scheduled"}, [("30", "100")])
    desk.night("2024-06-10", prices=[close("20", "2024-06-07")])
    assert desk.book() == [("27", "111")]


def test_a_date_to_be_announced_waits_without_failing_the_night(desk):
    desk.night("2024-06-03", dividend("CA240410DE", issued="2024-04-10", effective=None), **BOOK)
    assert desk.statuses() == {"CA240410DE": "waiting"}
    desk.night("2024-06-03", FINAL)
    assert desk.book() == [("27.6", "109")]


def test_two_events_on_one_share_and_day_are_two(desk):
    desk.night("2024-06-03", FIRST, split("CA240531DE1"), **BOOK)
    assert desk.statuses() == {"CA240410DE": "applied", "CA240531DE1": "applied"}
    assert desk.book() == [("14.25", "210")]
    assert "same_day_event" in desk.findings()


def test_next_years_dividend_is_another_event_even_if_it_cites_this_one(desk):
    later = dividend("CA250530DE", price="25.00", ratio="0.92000000", effective="2025-06-02", reference="CA240531DE")
    desk.night("2025-06-02", FINAL, later, series=[option("30", expiry="2025-12-19")])
    assert desk.book() == [("25.39", "118")]


@pytest.mark.parametrize(("answer", "book"), [("CA240410DE", [("27.75", "108")]), ("none", [("26.36", "114")])])
def test_a_doubtful_link_holds_both_and_asks(desk, answer, book):
    other = dividend("CA240412DE", "3.00", issued="2024-04-12")
    done = desk.night("2024-06-03", FIRST, other, expect=3, **BOOK)
    assert set(desk.statuses().values()) == {"held"}
    assert f"exdate review set CA240412DE same_event_as={answer}" in done.words
    desk.decide("CA240412DE", "accept=doubtful_link", expect=2)
    desk.decide("CA240412DE", f"same_event_as={answer}")
    desk.night("2024-06-03")
    assert desk.book() == book


def test_a_final_notice_inherits_orders_and_confirms_the_condition(desk):
    orders = (*BY_RATIO, "The rounding difference is settled by an equalisation payment.")
    first = dividend("CA240410DE", issued="2024-04-10", options=orders, conditions="Subject to shareholder approval.")
    desk.night("2024-06-03", first, expect=3, settlements=["amsterdam,ARV,2024-12-20,C,30,2024-05-31,5"], **BOOK)
    assert desk.statuses() == {"CA240410DE": "waiting"}
    desk.night("2024-06-03", FINAL)
    assert desk.sql("select equalisation_payment from series_adjustments") == [("1.4",)]


def test_a_corrected_term_drops_the_ratio_and_rows_that_came_from_the_old_one(desk):
    final = dividend("CA240531DE", price="25.00", ratio="0.92000000", table=strike_table(("30.00", "27.60", "109")))
    details = "The special dividend is EUR 2.50 per share."
    fix = notice("CA240603DE", "Special dividend - Correction", details, reference="CA240531DE", issued="2024-06-03")
    desk.night("2024-06-04", final, fix, series=[option("30")])
    assert desk.sql("select ratio, ratio_basis from event_status") == [("0.9", "computed")]
    assert desk.book() == [("27", "111")]


def test_a_corrected_price_restates_through_later_events(desk):
    desk.night("2024-07-01", FIRST, split("CA240628DE", effective="2024-07-01"), **BOOK)
    assert desk.book() == [("14.25", "210")]
    assert "Restated (2)" in desk.night("2024-07-01", prices=[close("20")]).words
    assert desk.book() == [("13.5", "222")]


def test_an_event_waits_for_an_earlier_one_that_is_held_on_the_same_series(desk):
    later = split("CA240628DE", effective="2024-07-01")
    done = desk.night("2024-07-01", rights("CA240528DE", "6.00", "9.00"), later, expect=3, **BOOK)
    assert desk.statuses() == {"CA240528DE": "held", "CA240628DE": "waiting"}
    assert "comes after CA240528DE" in done.words
    assert desk.book() == [("30", "100")]
    desk.decide("CA240528DE", "subscription_price=6.00")
    desk.night("2024-07-01")
    assert desk.book() == [("12.45", "240")]


def test_coming_events_are_checked_against_the_series_as_earlier_ones_will_leave_them(desk):
    second = split("CA240628DE", effective="2024-07-01", table=strike_table(("15.00", "7.50", "400")))
    desk.night("2024-05-31", split("CA240531DE"), second, series=[option("30")])
    assert set(desk.statuses().values()) == {"scheduled"}
    assert desk.book() == [("30", "100")]
    assert "15.00 -> 7.50 200 -> 400" in desk.exdate("show CA240628DE").words


def test_an_earlier_date_undoes_nothing_unless_rewound(desk):
    desk.night("2024-06-03", FIRST, **BOOK)
    assert "undoes nothing" in desk.night("2024-05-01").words
    assert desk.book() == [("28.5", "105")]
    desk.exdate("apply --as-of 2024-05-31 --rewind")
    assert (desk.statuses(), desk.book()) == ({"CA240410DE": "scheduled"}, [("30", "100")])


def test_two_sources_of_one_notice_are_one_notice(desk):
    (desk.inbox / "again.txt").write_text(FINAL.replace("\n", "\r\n").replace("Arvenne N.V.", "ARVENNE N.V."), "utf-16")
    desk.night("2024-06-03", FINAL, **BOOK)
    assert desk.book() == [("27.6", "109")]
    assert desk.sql("select count(distinct source_sha256) as n from notices") == [("2",)]


def test_sources_that_differ_hold_the_event_until_one_is_chosen(desk):
    desk.night("2024-06-03", FIRST, FIRST.replace("2.00", "4.00"), expect=3, **BOOK)
    assert desk.findings() == ["conflicting_values"]
    ((source,),) = desk.sql("select source_sha256 from field_audit where value = 'EUR 4.00' limit 1")
    assert f"source={source[:8]}" in desk.exdate("status", 3).words
    desk.decide("CA240410DE", f"source={source[:8]}")
    desk.night("2024-06-03")
    assert desk.book() == [("27", "111")]


def test_the_same_event_on_two_markets_is_compared(tmp_path):
    paris = {"market": "Paris", "contracts": (("Individual Equity Options", "AR1"),), "issued": "2024-04-10"}
    book = {"series": [option("30"), option("30", code="AR1").replace("amsterdam", "paris")], "prices": [close("40")]}
    alike, unlike = Desk(tmp_path / "alike"), Desk(tmp_path / "unlike")
    alike.night("2024-06-03", FIRST, dividend("CA240410DE1", **paris), **book)
    unlike.night("2024-06-03", FIRST, dividend("CA240410DE1", "2.20", **paris), **book)
    assert alike.findings() == []
    ((message,),) = unlike.sql("select message from open_findings where notice_no = 'CA240410DE'")
    assert "EUR 2.00 here, EUR 2.20 there" in message
    assert unlike.book("contract_code, isin, strike") == [("AR1", SHARE, "28.35"), ("ARV", SHARE, "28.5")]


def capital_return(number, amount="2.00", **more):
    text = dividend(number, amount, **more)
    return text.replace("Special dividend", "Capital return").replace("special dividend", "capital return")


def test_a_payment_that_is_renamed_is_still_one_event(desk):
    final = capital_return("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE")
    desk.night("2024-06-03", FIRST, final, **BOOK)
    assert (desk.statuses(), desk.book()) == ({"CA240410DE": "applied"}, [("27.6", "109")])


@pytest.mark.parametrize(("amount", "status"), [("2.00", "held"), ("1.00", "applied")])
def test_a_dividend_and_a_capital_return_are_in_doubt_only_for_the_same_amount(desk, amount, status):
    desk.night("2024-06-03", FIRST, capital_return("CA240531DE", amount), expect=None, **BOOK)
    assert desk.statuses() == {"CA240410DE": status, "CA240531DE": status}


def test_a_final_notice_months_late_and_with_no_reference_is_in_doubt(desk):
    late = dividend("CA240802DE", price="25.00", ratio="0.92000000", effective="2024-08-05")
    desk.night("2024-08-05", FIRST, late, expect=3, **BOOK)
    assert desk.findings() == ["doubtful_link"]


def test_a_notice_for_the_futures_leaves_the_options_adjusted(desk):
    futures = {"contracts": (("Single Stock Futures", "AR6"),), "options": (), "futures": FUTURES}
    added = dividend("CA240531DE1", price="25.00", ratio="0.92000000", reference="CA240531DE", **futures)
    desk.night("2024-06-03", FINAL, added, series=[option("30"), future()])
    assert desk.book() == [(None, "109"), ("27.6", "109")]


def test_a_final_notice_inherits_the_isin_that_it_leaves_out(desk):
    final = dividend("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE", isin=None)
    desk.night("2024-06-03", final, expect=3, **BOOK)
    desk.night("2024-06-03", FIRST)
    assert desk.book() == [("27.6", "109")]


def test_a_final_notice_that_adds_a_term_outdates_the_formula(desk):
    final = dividend("CA240531DE", price="21.00", ratio="0.90000000", reference="CA240410DE")
    desk.night(
        "2024-06-03", FIRST, final.replace("per share.", "and an ordinary dividend of EUR 1.00 per share."), **BOOK
    )
    assert desk.book() == [("27", "111")]


@pytest.mark.parametrize(
    ("answer", "book"),
    [("stage=cancellation", ("30", "100")), ("stage=correction event_types=consolidation", ("60", "50"))],
)
def test_cancelling_one_part_of_an_event_asks_about_the_rest(desk, answer, book):
    details = "Arvenne pays a special dividend of EUR 2.00 per share. Every two shares are consolidated into one share."
    both = notice("CA240410DE", "Special dividend and share consolidation", details, issued="2024-04-10")
    assert answer in desk.night("2024-06-03", both, cancellation("CA240531DE", "CA240410DE"), expect=3, **BOOK).words
    desk.decide("CA240410DE", answer)
    desk.night("2024-06-03")
    assert desk.book() == [book]
