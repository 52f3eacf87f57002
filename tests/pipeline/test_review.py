"""People's decisions."""

import shlex

import pytest

from tests.notices import OTHER_SHARE, SHARE, close, dividend, option, rights, strike_table

pytestmark = pytest.mark.usefixtures("no_workers")

HELD = "CA240528DE"


@pytest.fixture
def held(desk):
    """A subscription price of 6.00 in the prose and 9.00 in the formula."""
    desk.night("2024-06-03", rights(HELD, "6.00", "9.00"), series=[option("10")], prices=[close("10")], expect=3)
    return desk


@pytest.mark.parametrize(("choice", "book"), [(0, [("9.2", "109")]), (1, [("9.8", "102")])])
def test_the_printed_command_resolves_the_event(held, choice, book):
    commands = [line.strip() for line in held.exdate("status", 3).out.splitlines() if "exdate review set" in line]
    held.exdate(shlex.split(commands[choice].replace("WHO", "ops").replace("TEXT", "checked"))[1:])
    assert held.book() == [("10", "100")]
    held.night("2024-06-03")
    assert held.book() == book


def test_two_readings_of_a_term_cannot_be_accepted_away(held):
    assert "is held" in held.decide(HELD, "accept=conflicting_values").words
    held.night("2024-06-03", expect=3)
    assert held.book() == [("10", "100")]


def test_a_decision_stands_beside_the_parsed_values(held):
    assert held.sql("select ratio from event_status") == [(None,)]
    held.decide(HELD, "subscription_price=7")
    rows = held.sql(
        "select value, quote, origin from field_audit where field = 'terms.subscription_price' order by value"
    )
    assert rows == [("EUR 6.00", "EUR 6.00", "parsed"), ("EUR 7", None, "reviewed"), ("EUR 9.00", "EUR 9.00", "parsed")]


def test_withdrawing_a_decision_restates_and_keeps_the_record(held):
    held.decide(HELD, "subscription_price=6")
    held.decide(HELD, "subscription_price=9")
    held.night("2024-06-03")
    held.exdate("review withdraw 2 --by lead --why 'wrong line'")
    assert "Restated" in held.night("2024-06-03").words
    assert held.book() == [("9.2", "109")]
    listed = held.exdate("review list").words
    assert "EUR 6 -> EUR 9 (withdrawn)" in listed and "wrong line" in listed
    held.exdate("review withdraw 2 --by lead --why again", 1)


def test_four_eyes_needs_another_person(any_desk):
    desk = any_desk
    desk.exdate("review four-eyes on --by lead")
    desk.night("2024-06-03", rights(HELD, "6.00", "9.00"), series=[option("10")], prices=[close("10")], expect=3)
    desk.decide(HELD, "subscription_price=6", by="Ops")
    assert "exdate review approve 1" in desk.night("2024-06-03", expect=3).words
    assert "another person" in desk.exdate("review approve 1 --by ' ops '", 1).err
    desk.exdate("review four-eyes off --by ops")
    desk.night("2024-06-03", expect=3)
    desk.exdate("review approve 1 --by lead")
    desk.night("2024-06-03")
    assert desk.book() == [("9.2", "109")]


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("subscripton_price=6", "Did you mean subscription_price?"),
        ("subscription_price=6,00", "decimal point"),
        ("subscription_price=1,560", "decimal point"),
        ("subscription_price=-6", "an amount"),
        ("subscription_price=AMOUNT", "an amount"),
        ("cum_price=0", "above zero"),
        ("ratio=NaN", "a number"),
        ("effective_date=03/06/2024", "a date such as"),
        ("conditions_met=maybe", "yes or no"),
        ("accept=invalid_isin", "It has conflicting_values"),
        (f"isin={SHARE[:-1]}0", "check digit"),
        ("subscription_price", "NAME=VALUE"),
        ("subscription_price=6 held_shares=x", "a number"),
    ],
)
def test_a_slip_is_explained_and_nothing_is_recorded(held, settings, said):
    assert said in held.decide(HELD, settings, expect=2).err
    assert held.sql("select * from decision_log") == []


def test_an_unknown_notice_gets_a_suggestion(held):
    assert f"Did you mean {HELD}?" in held.exdate("show arvenne", 1).err


def test_a_garbled_formula_stays_held_until_the_policy_is_chosen(desk):
    garbled = dividend("CA240531DE").replace("Price - EUR", "Price + EUR")
    desk.night("2024-06-03", garbled, series=[option("30")], expect=3)
    desk.decide("CA240531DE", "cum_price=25")
    assert "(cum_price - special_dividend) / cum_price" in desk.night("2024-06-03", expect=3).words
    desk.decide("CA240531DE", "formula=policy")
    desk.night("2024-06-03")
    assert desk.book() == [("27.6", "109")]


def test_a_reviewed_ratio_and_a_corrected_isin(desk):
    desk.night("2024-06-03", dividend("CA240531DE", isin=OTHER_SHARE[:-1] + "0"), series=[option("30")], expect=3)
    desk.decide("CA240531DE", f"isin={SHARE} ratio=0.9")
    desk.night("2024-06-03")
    assert (desk.book(), desk.sql("select ratio_basis from event_status")) == ([("27", "111")], [("reviewed",)])


def test_a_failed_vote_cancels(desk):
    desk.night("2024-06-03", dividend("CA240531DE", conditions="Subject to shareholder approval."), expect=3)
    desk.decide("CA240531DE", "conditions_met=no")
    desk.night("2024-06-03")
    assert desk.statuses() == {"CA240531DE": "cancelled"}


def test_a_later_notice_that_contradicts_a_decision_holds_the_event(desk):
    desk.night("2024-06-03", dividend("CA240410DE", issued="2024-04-10"), series=[option("30")], expect=3)
    desk.decide("CA240410DE", "cum_price=40")
    final = dividend("CA240531DE", price="25.00", ratio="0.92000000", reference="CA240410DE")
    assert "arrived later and says EUR 25.00" in desk.night("2024-06-03", final, expect=3).words
    desk.decide("CA240410DE", "cum_price=25")
    desk.night("2024-06-03")
    assert desk.book() == [("27.6", "109")]


def test_accepting_a_finding_does_not_cover_a_later_notice(desk):
    def with_row(number, strike, **more):
        return dividend(number, price="25.00", ratio="0.92000000", table=strike_table(("30.00", strike, "109")), **more)

    desk.night("2024-06-03", with_row("CA240531DE", "27.61"), series=[option("30")], expect=3)
    desk.decide("CA240531DE", "accept=published_mismatch")
    desk.night("2024-06-03")
    desk.night(
        "2024-06-04",
        with_row("CA240603DE", "72.60", stage="Correction", reference="CA240531DE", issued="2024-06-03"),
        expect=3,
    )
    assert desk.statuses() == {"CA240531DE": "held"}


def test_what_if_stores_nothing(held):
    before = held.sql("select count(*) as n from runs")
    shown = held.exdate(f"show {HELD} --set subscription_price=6 --set cum_price=16").words
    assert "(16 - 6) / (4 / 1 + 1) = 2" in shown and "10.00 -> 8.75 100 -> 114" in shown
    assert (held.sql("select count(*) as n from runs"), held.statuses()) == (before, {HELD: "held"})


def test_what_if_sets_a_published_ratio_aside(desk):
    desk.night("2024-06-03", dividend("CA240531DE", price="25.00", ratio="0.92000000"), series=[option("30")])
    assert "30.00 -> 27.00" in desk.exdate("show CA240531DE --set cum_price=20").words


@pytest.mark.parametrize(
    ("decision", "later", "said"),
    [
        ("ratio=0.95", {"amount": "4.00", "stage": "Correction"}, "changes the special dividend"),
        ("cum_price=40", {"effective": "2024-06-10"}, "moves the effective date"),
        ("conditions_met=no", {"price": "25.00", "ratio": "0.92000000"}, "goes ahead"),
    ],
)
def test_a_decision_does_not_outlive_its_grounds(desk, decision, later, said):
    first = dividend("CA240410DE", issued="2024-04-10", conditions="Subject to shareholder approval.")
    desk.night("2024-05-30", first, series=[option("30")])
    desk.decide("CA240410DE", decision)
    second = dividend("CA240531DE", issued="2024-05-31", reference="CA240410DE", **later)
    assert said in desk.night("2024-06-10", second, expect=3).words
    desk.exdate("review withdraw 1 --by ops --why outdated")
    assert "decision_overtaken" not in desk.findings()


@pytest.mark.parametrize(
    ("ratio", "status", "code"), [("92", 3, "implausible_ratio"), ("0.29", 0, "ratio_not_reproduced")]
)
def test_a_persons_ratio_is_checked_too(desk, ratio, status, code):
    desk.night("2024-06-03", dividend("CA240531DE"), series=[option("30")], prices=[close("25")])
    assert f"ratio: 0.92000000 -> {ratio}" in desk.decide("CA240531DE", f"ratio={ratio}").words
    desk.night("2024-06-03", expect=status)
    assert desk.findings() == [code]


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        (dividend("CA240531DE").replace("Price - EUR", "Price + EUR"), "implausible_ratio", "ratio=NUMBER"),
        (dividend("CA240531DE", "30.00"), "implausible_ratio", "ratio=NUMBER"),
        (
            dividend("CA240531DE").replace("Company:", "Effective Date: 4 June 2024\n\nCompany:"),
            "conflicting_values",
            "effective_date=",
        ),
    ],
    ids=["garbled formula", "dividend above the price", "two dates"],
)
def test_accepting_a_finding_supplies_no_value(desk, text, code, said):
    desk.night("2024-06-04", text, series=[option("30")], prices=[close("25")], expect=3)
    desk.decide("CA240531DE", f"accept={code}")
    assert said in desk.night("2024-06-04", expect=None).words
    assert (desk.statuses(), desk.book()) == ({"CA240531DE": "waiting"}, [("30", "100")])
