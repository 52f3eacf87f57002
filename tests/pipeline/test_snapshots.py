"""The user's later snapshots against the adjusted book."""

import pytest

from tests.notices import cancellation, dividend, future, option, rights, split

pytestmark = pytest.mark.usefixtures("no_workers")

FINAL = dividend("CA240531DE", price="25.00", ratio="0.92000000")
LATER, LATEST = "2024-06-04", "2024-06-05"


@pytest.fixture
def adjusted(desk):
    """30 and 40 have become 27.60 and 36.80, with a lot of 109."""
    desk.night("2024-06-03", FINAL, series=[option("30"), option("40")])
    return desk


def test_an_adjusted_snapshot_is_matched_and_only_new_series_are_added(adjusted):
    ids = adjusted.book("series_id")
    rows = [option("27.60", 109, LATER, interest=12), option("36.8", 109, LATER), option("30", 100, LATER)]
    adjusted.night(LATER, series=rows)
    assert adjusted.book("strike, lot_size, open_interest") == [
        ("27.6", "109", "12"),
        ("30", "100", "10"),
        ("36.8", "109", "10"),
    ]
    assert set(ids) < set(adjusted.book("series_id"))
    adjusted.exdate("verify")


@pytest.mark.parametrize(
    ("strike", "lot"),
    [("30", 100), ("27.6", 100), ("30", 109), ("27.61", 109), ("26.7", 109), ("27.6", 108)],
    ids=["unadjusted", "old lot", "old strike", "a cent off", "digits swapped", "lot off"],
)
def test_a_row_that_disagrees_is_reported_until_a_later_snapshot_agrees(adjusted, strike, lot):
    done = adjusted.night(LATER, series=[option(strike, lot, LATER), option("36.8", 109, LATER)], expect=3)
    assert "after CA240531DE it is ARV 2024-12-20 C 27.60, lot 109" in done.words
    assert adjusted.book() == [("27.6", "109"), ("36.8", "109")]
    assert adjusted.statuses() == {"CA240531DE": "applied"}
    adjusted.night(LATEST, series=[option("27.6", 109, LATEST)])
    assert adjusted.findings() == []


def test_the_same_file_with_a_later_date_is_caught_as_unadjusted(adjusted):
    adjusted.night(LATER, series=[option("30", as_of=LATER), option("40", as_of=LATER)], expect=3)
    assert adjusted.sql("select count(*) as n from open_findings where code = 'book_mismatch'") == [("2",)]


def test_a_corrected_file_for_the_same_day_clears_the_mismatch(adjusted):
    adjusted.night(LATER, series=[option("30", 100, LATER), option("36.8", 109, LATER)], expect=3)
    adjusted.night(LATER, series=[option("27.6", 109, LATER), option("36.8", 109, LATER)])
    assert adjusted.book() == [("27.6", "109"), ("36.8", "109")]


def test_two_files_for_one_day_add_up(desk):
    desk.night("2024-05-31", series=[option("40"), option("30")])
    assert "stay too" in desk.night("2024-06-03", FINAL, series=[option("20", 200), option("30", 50)]).words
    assert desk.book() == [("18.4", "217"), ("27.6", "54"), ("36.8", "109")]


def test_a_user_can_overrule_the_book(adjusted):
    adjusted.exdate(f"load series {adjusted.write('series', option('27.6', 108, LATER))}", 3)
    adjusted.exdate("load series series.csv --overrule")
    assert (adjusted.book(), adjusted.findings()) == ([("27.6", "108"), ("36.8", "109")], [])


def test_a_book_that_kept_a_cancelled_adjustment_is_reported(adjusted):
    adjusted.night(LATER, series=[option("27.6", 109, LATER)])
    adjusted.night(LATEST, cancellation("CA240605DE", "CA240531DE", issued=LATEST), expect=3)
    assert (adjusted.book(), adjusted.findings()) == ([("30", "100"), ("40", "100")], ["book_mismatch"])


def test_a_book_adjusted_for_a_held_event_matches_once_it_is_resolved(desk):
    series = [option("30"), option("27.6", 109, LATER)]
    desk.night(LATER, rights("CA240528DE", "6.00", "9.00"), series=series, expect=3)
    assert desk.book() == [("30", "100")]
    desk.decide("CA240528DE", "subscription_price=6 cum_price=10")
    desk.night(LATER)
    assert (desk.book(), desk.findings()) == ([("27.6", "109")], [])


def test_an_earlier_snapshot_that_arrives_late_joins_the_same_series(desk):
    desk.night(LATER, FINAL, series=[option("27.6", 109, LATER)])
    (series_id,) = desk.book("series_id")
    desk.night(LATER, series=[option("30")])
    assert desk.book("series_id, strike") == [(*series_id, "27.6")]
    assert desk.sql("select old_strike from series_adjustments") == [("30",)]


def test_a_lot_that_changes_with_no_event_is_reported(desk):
    desk.night("2024-06-03", series=[future()])
    assert "no event explains" in desk.night(LATER, series=[future(104, LATER)], expect=3).words


def test_strikes_that_round_to_one_value_stay_two_series(desk):
    desk.night("2024-06-03", split("CA240531DE", 10, "0.10000000"), series=[option("1.01"), option("1.02", interest=7)])
    desk.night(LATER, series=[option("0.10", 1000, LATER), option("0.10", 1000, LATER, interest=7)])
    assert sorted(desk.book("strike, open_interest")) == [("0.1", "10"), ("0.1", "7")]


def test_an_unchanged_snapshot_writes_no_rows(any_desk):
    any_desk.night("2024-06-03", series=[option("30"), option("40")])
    assert (
        "2 rows, 0 new" in any_desk.night(LATER, series=[option("40.0", as_of=LATER), option("30", as_of=LATER)]).words
    )
    assert any_desk.sql("select count(*) as n from series_history") == [("2",)]
    any_desk.exdate("verify")


def test_an_adjusted_snapshot_under_the_cum_date_is_not_adjusted_again(adjusted):
    assert "look adjusted already" in adjusted.night("2024-06-03", series=[option("27.6", 109)], expect=3).words
    adjusted.exdate(f"load series {adjusted.write('series', option('30'), option('40'))} --overrule")
    adjusted.night("2024-06-03")
    assert adjusted.book() == [("27.6", "109"), ("36.8", "109")]
