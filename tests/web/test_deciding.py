"""Choose, give a reason, see the effect, confirm; approve and withdraw."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from pipeline.store.connection import Store
from tests.notices import close, dividend, option, rights, strike_table
from tests.web.visitor import HELD

pytestmark = pytest.mark.usefixtures("no_workers")

EVENT = "/events/CA240531DE"


def two_prices(desk):
    notice = rights("CA240531DE", "6.00", in_formula="9.00")
    desk.night("2024-06-03", notice, series=[option(10)], prices=[close("12.00")], expect=3)


def alert(page):
    return page.texts("//*[@role='alert']")[0]


def test_the_effect_that_is_shown_is_the_one_that_is_applied(any_desk, visit):
    two_prices(any_desk)
    visitor = visit(any_desk)
    preview = visitor.preview(EVENT, "EUR 6.00")
    assert preview.rows("series") == ["ARV 2024-12-20 C 10.00 9.00 100 111"]
    assert "Settled The subscription price is EUR 6.00 in the prose" in preview.words
    assert any_desk.sql("select * from decisions") == []

    recorded = visitor.post(*preview.form("confirm"))
    assert "Scheduled" in recorded.texts("//h1")[0]
    assert "Series, as they would be" in recorded.words
    assert any_desk.book() == [("10", "100")]
    any_desk.exdate("apply --as-of 2024-06-03")
    assert any_desk.book() == [("9", "111")]
    (price,) = visitor.get(EVENT).texts("//*[@id='values']//tr[th='Subscription price']")
    assert price.startswith("Subscription price EUR 6.00 reviewed")
    assert "Not used: EUR 9.00" in price


def test_a_value_that_the_notice_does_not_have_can_be_entered(morning, visit):
    visit(morning).decide(HELD, "Subscription price", "7.45")
    assert morning.sql("select name, value, decided_by, reason from decisions") == [
        ("subscription_price", "EUR 7.45", "ann", "checked")
    ]


@pytest.mark.parametrize(
    ("filled", "complaint"),
    [
        ({}, "Choose an answer"),
        ({"answer": "Subscription price", "value": "7,40"}, "expected a number with a decimal point"),
        ({"answer": "Subscription price", "value": " "}, "enter a value"),
        ({"answer": "EUR 7.40", "by": " "}, "Give your name and a reason"),
        ({"name": "ratio"}, "enter a value"),
        ({"name": "colour", "value": "blue"}, "not something that can be set"),
    ],
)
def test_a_slip_is_explained_and_what_was_typed_is_kept(morning, visit, filled, complaint):
    page = visit(morning).preview(HELD, expect=400, **filled)
    assert complaint in alert(page)
    assert page.form("preview")[1]["why"] == "checked"


def test_two_answers_that_disagree_are_refused(morning, visit):
    visitor = visit(morning)
    address, fields = visitor.get(HELD).form("preview", "EUR 7.40", by="ann", why="checked")
    assert "given twice" in alert(visitor.post(address, fields | {"name": "subscription_price", "value": "5"}, 400))


def test_going_back_keeps_the_answer(morning, visit):
    visitor = visit(morning)
    page = visitor.post("/revise", visitor.preview(HELD, "EUR 4.70").form("confirm")[1])
    assert page.texts("//label[input/@checked]") == ["Subscription price EUR 4.70 2"]


def test_a_missing_price_is_asked_for_and_what_stays_open_is_said(desk, visit):
    notice = dividend("CA240531DE", conditions="Subject to the approval of the shareholders.")
    desk.night("2024-06-03", notice, series=[option(40)], expect=3)
    visitor = visit(desk)
    assert "Open It depends on an approval" in visitor.preview(EVENT, "Cum price", "40").words
    visitor.decide(EVENT, "Cum price", "40")
    visitor.decide(EVENT, "The conditions are met")
    desk.exdate("apply --as-of 2024-06-03")
    assert desk.book() == [("38", "105")]


def test_a_published_row_that_differs_is_shown_beside_the_computed_one(desk, visit):
    table = strike_table(("40.00", "38.50", "105"), ("50.00", "47.50", "105"))
    notice = dividend("CA240531DE", price="40.00", ratio="0.95000000", table=table)
    desk.night("2024-06-03", notice, series=[option(40), option(50)], expect=3)
    visitor = visit(desk)
    assert visitor.get(EVENT).rows("series")[0].startswith("ARV 2024-12-20 C 40.00 38.00 38.50 100 105 105 ≠ differs")
    first, _ = visitor.preview(EVENT, "Use the published figures").rows("series")
    assert first == "ARV 2024-12-20 C 40.00 38.50 38.00 38.50 100 105 105 ≠ published used"


def test_changing_an_applied_event_shows_what_the_book_has_now(desk, visit):
    desk.night("2024-06-03", dividend("CA240531DE"), series=[option(40)], prices=[close("40.00")])
    visitor = visit(desk)
    preview = visitor.preview(EVENT, name="cum_price", value="20")
    assert preview.texts("//thead/tr[2]")[0].startswith("oldin the booknew")
    assert preview.rows("series") == ["ARV 2024-12-20 C 40.00 38.00 36.00 100 105 111"]
    assert "The next apply reverses that" in visitor.preview(EVENT, name="stage", value="cancellation").words


def test_whether_two_notices_are_one_event_is_recorded_on_the_later(desk, visit):
    first, second = dividend("CA240520DE", issued="2024-05-20"), dividend("CA240531DE", "2.50")
    desk.night("2024-06-03", first, second, series=[option(40)], prices=[close("40.00")], expect=3)
    visit(desk).decide("/events/CA240520DE", "They are separate events")
    assert desk.sql("select notice_no, name, value from decisions") == [("CA240531DE", "same_event_as", "none")]


def test_a_later_notice_that_contradicts_a_decision_is_a_question_again(desk, visit):
    desk.night("2024-06-03", dividend("CA240520DE", issued="2024-05-20"), series=[option(40)], expect=3)
    visitor = visit(desk)
    visitor.decide("/events/CA240520DE", "Cum price", "50")
    final = dividend("CA240531DE", price="40.00", ratio="0.95000000", reference="CA240520DE")
    desk.night("2024-06-03", final, expect=3)
    visitor.decide(EVENT, "Cum price EUR 40.00")
    desk.exdate("apply --as-of 2024-06-03")
    assert desk.book() == [("38", "105")]


def test_nothing_is_recorded_if_the_effect_has_changed_since_it_was_seen(desk, visit):
    two_prices(desk)
    visitor = visit(desk)
    stale = visitor.preview(EVENT, "EUR 6.00")
    desk.night("2024-06-03", prices=[close("15.00")], expect=3)
    again = visitor.post(*stale.form("confirm"), 409)
    assert "has changed" in alert(again)
    assert again.rows("series") == ["ARV 2024-12-20 C 10.00 8.80 100 114"]
    assert desk.sql("select * from decisions") == []
    visitor.post(*again.form("confirm"))
    assert len(desk.sql("select * from decisions")) == 1


def test_one_form_sent_from_several_threads_is_recorded_once(any_desk, visit):
    two_prices(any_desk)
    visitor = visit(any_desk)
    address, fields = visitor.preview(EVENT, "EUR 6.00").form("confirm")
    with ThreadPoolExecutor(4) as pool:
        statuses = pool.map(lambda _: visitor.client.post(address, data=fields).status_code, range(4))
    assert sorted(statuses) == [303, 409, 409, 409]
    assert len(any_desk.sql("select * from decisions")) == 1


def test_while_a_run_holds_the_store_pages_are_read_and_a_decision_can_be_sent_again(any_desk, visit):
    two_prices(any_desk)
    visitor = visit(any_desk)
    with Store.open(any_desk.location) as nightly, nightly.locked(), nightly.writing():
        busy = visitor.post(*visitor.preview(EVENT, "EUR 6.00").form("confirm"), 409)
    assert "Another run is still writing" in alert(busy)
    assert "Decision 1 is recorded" in visitor.post(*busy.form("confirm")).words


def test_with_four_eyes_a_self_approval_is_refused_and_another_persons_counts(morning, visit):
    morning.exdate("review four-eyes on --by head")
    visitor = visit(morning)
    assert "Held" in visitor.decide(HELD, "EUR 7.40").texts("//h1")[0]
    page = visitor.get(visitor.get("/").link("No. 1"))
    assert "TRW 2025-06-20 C 12.00 11.00 100 109" in page.rows("series")

    assert "another person must approve" in alert(visitor.post(*page.form("approve", by=" ANN "), 409))
    morning.exdate("apply --as-of 2025-06-02", 3)
    assert "Approved by bob" in visitor.post(*page.form("approve", by="bob")).words
    morning.exdate("apply --as-of 2025-06-02")
    assert morning.statuses()["CA250528DE"] == "applied"


def test_decisions_made_together_are_withdrawn_together_and_stay_on_record(morning, visit):
    morning.decide("CA250528DE", "subscription_price=7.40 cum_price=11.90")
    morning.decide("CA250528DE", "company=Tarnwijk")
    visitor = visit(morning)
    page = visitor.get("/decisions/2")
    visitor.post(*page.form("withdraw", by="bob", why=""), 400)
    event = visitor.post(*page.form("withdraw", by="bob", why="Wrong class"))
    assert "Held" in event.texts("//h1")[0]
    assert "Withdrawn by bob" in event.words
    assert morning.sql("select state from decision_log order by decision_id") == [
        ("withdrawn",),
        ("withdrawn",),
        ("in_force",),
    ]
    assert "was withdrawn" in alert(visitor.post(*page.form("withdraw", by="bob", why="Again"), 409))
