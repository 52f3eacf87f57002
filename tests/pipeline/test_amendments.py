"""Whole nights in which a later notice postpones, calls off or mends an event, in prose alone."""

import pytest

from tests.notices import SHARE, close, dividend, notice, option

FIRST, SECOND, THIRD = "CA240520DE", "CA240530DE", "CA240531DE"
UNADJUSTED, ADJUSTED = [("40", "100")], [("38", "105")]
BOOK = {"series": [option("40.00")], "prices": [close("40.00")]}


def later(action, details, *, number=THIRD, reference=FIRST, effective="2024-06-03"):
    parts = {"reference": reference, "effective": effective, "issued": "2024-05-31", "steps": (), "options": ()}
    return notice(number, action, details, **parts)


def announced():
    return dividend(FIRST, issued="2024-05-20")


def status(desk):
    (only,) = set(desk.statuses().values())
    return only


@pytest.mark.parametrize(
    ("title", "details", "effective"),
    [
        ("Correction", "The timetable is under review.", None),
        ("Postponement", "Arvenne has postponed the special dividend.", None),
        ("Update", "The ex-date is deferred, and a new date will be announced.", "2024-06-03"),
        ("Correction", "The special dividend is put off indefinitely.", "2024-06-03"),
    ],
)
def test_a_postponed_event_waits_for_its_new_date(desk, title, details, effective):
    postponement = later(f"Special dividend - {title}", details, effective=effective)
    desk.night("2024-06-03", announced(), postponement, expect=None, **BOOK)
    assert (status(desk), desk.book(), desk.findings()) == ("waiting", UNADJUSTED, [])

    final = dividend("CA240708DE", price="40.00", ratio="0.95000000", effective="2024-07-09", reference=FIRST)
    desk.night("2024-07-09", final)
    assert desk.book() == ADJUSTED


def test_a_new_date_beside_the_old_heading_is_a_conflict(desk):
    correction = later("Special dividend - Correction", "The ex-date is rescheduled to 9 July 2024.")
    desk.night("2024-06-03", announced(), correction, expect=3, **BOOK)
    assert (desk.findings(), desk.book()) == (["conflicting_values"], UNADJUSTED)


def test_a_date_that_is_marked_as_the_old_one_gives_way(desk):
    correction = later("Special dividend - Correction", "The ex-date is moved from 3 June 2024 to 9 July 2024.")
    desk.night("2024-06-03", announced(), correction, **BOOK)
    assert desk.book() == UNADJUSTED
    desk.night("2024-07-09", prices=[close("40.00", "2024-07-08")])
    assert desk.book() == ADJUSTED


@pytest.mark.parametrize(
    ("title", "details"),
    [
        ("Update", "The special dividend will not go ahead."),
        ("Update", "Arvenne has decided not to proceed with the special dividend."),
        ("Cancellation", "The special dividend is withdrawn. The ordinary dividend will be paid as planned."),
        ("Cancellation", f"Notice {FIRST} is withdrawn, and the contracts stay unchanged."),
    ],
)
def test_an_event_that_is_called_off_is_cancelled(desk, title, details):
    desk.night("2024-06-03", announced(), later(f"Special dividend - {title}", details), **BOOK)
    assert (status(desk), desk.book(), desk.findings()) == ("cancelled", UNADJUSTED, [])


@pytest.mark.parametrize(("details", "lapsed"), [("The bid has now lapsed.", True), ("The bid has not lapsed.", False)])
def test_an_offer_that_lapses_is_cancelled(desk, details, lapsed):
    terms = "Corvane offers EUR 45.00 in cash for each share."
    offer = notice(FIRST, "Takeover", terms, issued="2024-05-20", steps=("Fair Value Method.",), options=())
    desk.night("2024-06-03", offer, later("Takeover - Update", details), expect=None, **BOOK)
    assert (status(desk) == "cancelled", desk.book()) == (lapsed, UNADJUSTED)


@pytest.mark.parametrize(
    ("title", "details"),
    [
        ("Correction", "The consolidation is abandoned. The special dividend goes ahead."),
        ("Correction", "There will be no consolidation of the shares."),
        ("Correction", f"Notice {SECOND} is revoked. The ratio of Notice {FIRST} still applies."),
        ("Correction", "The original terms are reinstated."),
        ("Correction", "The ex-date no longer holds."),
        ("Cancellation", f"Notice {SECOND} is revoked. The adjustments of Notice {FIRST} stay in effect."),
        ("Cancellation", "Yesterday's correction is withdrawn."),
        ("Cancellation", "The adjustment of the futures is cancelled. The options will be adjusted."),
        ("Cancellation", "The special dividend is withdrawn and replaced by a return of capital."),
    ],
)
def test_an_amendment_that_is_understood_only_in_part_holds_the_event(desk, title, details):
    desk.night("2024-06-03", announced(), later(f"Special dividend - {title}", details), expect=3, **BOOK)
    assert "unread_instruction" in desk.findings()
    assert desk.book() == UNADJUSTED


@pytest.mark.parametrize(
    "details",
    [
        "The cum event price is EUR 20.00 and not EUR 40.00.",
        f"The special dividend is EUR 4.00 and not EUR 2.00. The rest of Notice {FIRST} remains in force.",
    ],
)
def test_a_plain_correction_goes_straight_through(desk, details):
    desk.night("2024-06-03", announced(), later("Special dividend - Correction", details), **BOOK)
    assert desk.book() == [("36", "111")]


def test_positions_multiplied_in_place_of_the_lot_are_not_no_adjustment(desk):
    details = "The lot size will not be adjusted. Positions are multiplied by three instead."
    desk.night("2024-06-03", announced(), later("Special dividend - Correction", details), expect=3, **BOOK)
    assert (status(desk), desk.book()) == ("held", UNADJUSTED)


@pytest.mark.parametrize(("value", "cash"), [("nil", "20000"), ("EUR 0.50", "19750")])
def test_a_share_valued_at_nil_pays_the_puts_in_full(desk, value, cash):
    steps = ("Open positions are closed at intrinsic value.", f"The value of an Arvenne share is fixed at {value}.")
    delisting = notice(FIRST, "Delisting - Final Notice", "Arvenne is bankrupt.", steps=steps, options=())
    series = [f"amsterdam,ARV,option,{SHARE},2024-12-20,{side},40.00,100,EUR,2024-05-31,5" for side in "CP"]
    positions = [f"A,amsterdam,ARV,2024-12-20,{side},40.00,5,2024-05-31" for side in "CP"]
    desk.night("2024-06-03", delisting, series=series, positions=positions)
    assert desk.sql("select cash from position_effects order by cash") == [("0",), (cash,)]
