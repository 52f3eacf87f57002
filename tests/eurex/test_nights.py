"""Whole nights with Eurex announcements."""

import pytest

from tests.eurex.sample import OLD, PROSE, ROWS, TOP, page
from tests.shared import ROOT

pytestmark = pytest.mark.usefixtures("no_workers")

DAY, NAME = "2024-06-03", "eurex-alder-werke-special-dividend-2024-06-03"
AHEAD = {"prose": f"{PROSE} The contracts listed above will be adjusted.", "inputs": "", "rows": ""}
UPDATED = {
    "inputs": "Closing price: EUR 50.00\nR-Factor: 0.96000000",
    "rows": "Corrected contract size ALD: 104.1667\n3600 0 -> 3456 1 4000 0 -> 3840 1",
}


def option(strike, lot="100", version=0, as_of="2024-05-31"):
    return f"eurex,ALD,option,{OLD},2026-12-18,C,{strike},{lot},EUR,{as_of},5,{version}"


def future(code="ALDF", as_of="2024-05-31"):
    return f"eurex,{code},future,{OLD},2026-12-18,,,100,EUR,{as_of},0,0"


def test_with_no_isin_series_match_on_code_and_their_versions_rise(any_desk):
    announcement = page(end="ALDF has no open interest and is not adjusted.")
    other = option(40).replace("ALD,", "BIR,", 1)
    any_desk.night(DAY, announcement, series=[option(40), option(38, "101.5", 1), future(), other])
    assert any_desk.statuses() == {NAME: "applied"}
    assert any_desk.book("contract_code, strike, lot_size, version") == [
        ("ALD", "36.1", "106.8421", "2"),
        ("ALD", "38", "105.2632", "1"),
        ("ALDF", None, "100", "0"),
        ("BIR", "40", "100", "0"),
    ]


def test_the_sample_announcement_applies(desk):
    series = f"eurex,QLO,option,{OLD},2025-12-19,C,36,100,EUR,2025-05-30"
    desk.night("2025-06-02", (ROOT / "data/inbox/quillemont-eurex.txt").read_text("utf-8"), series=[series])
    assert desk.book() == [("33.84", "106.3794")]


def test_a_dated_page_restates_its_event_each_time_it_is_updated(desk):
    desk.night("2024-05-31", page(**AHEAD), series=[option(40)])
    desk.night(DAY, page())
    assert desk.book() == [("38", "105.2632")]
    desk.night(DAY, page(**UPDATED))
    assert (desk.statuses(), desk.book("strike, lot_size, version")) == ({NAME: "applied"}, [("38.4", "104.1667", "1")])


def test_an_undated_page_waits_for_a_date_and_stays_one_event_when_it_is_updated(desk):
    desk.night(DAY, page(top="", **AHEAD), series=[option(40)], expect=None)
    assert "effective_date=" in desk.night(DAY, page(top=""), expect=3).words
    ((name, status),) = desk.statuses().items()
    assert (status, desk.book()) == ("waiting", [("40", "100")])
    desk.decide(name, f"effective_date={DAY}")
    desk.night(DAY)
    assert desk.book() == [("38", "105.2632")]
    desk.night(DAY, page(top="", **UPDATED))
    assert (list(desk.statuses().values()), desk.book()) == (["applied"], [("38.4", "104.1667")])


def test_the_date_of_a_newsboard_message_is_not_taken_for_the_effective_date(desk):
    desk.night(DAY, page(top=TOP.replace("Corporate actions", "Trade")), series=[option(40)], expect=3)
    assert (list(desk.statuses().values()), desk.book()) == (["waiting"], [("40", "100")])


@pytest.mark.parametrize("top", [TOP, ""], ids=["dated", "undated"])
def test_a_revoked_adjustment_does_not_stay_applied(desk, top):
    desk.night(DAY, page(), series=[option(40)])
    desk.night("2024-06-05", page(top=top, end="The adjustment is revoked as of 5 June 2024."))
    assert (list(desk.statuses().values()), desk.book("strike, lot_size, version")) == (
        ["cancelled"],
        [("40", "100", "0")],
    )


def test_wrong_rows_hold_the_event_and_each_is_named(desk):
    done = desk.night(DAY, page(rows=f"{ROWS} 4400 0 -> 4810 1 4800 0 -> 5560 1"), series=[option(40)], expect=3)
    assert "4400 -> 4810" in done.words
    assert "4800 -> 5560" in done.words
    assert (desk.statuses(), desk.book()) == ({NAME: "held"}, [("40", "100")])


@pytest.mark.parametrize(
    ("close", "findings"),
    [("EUR 40.00", ["ratio_not_reproduced"]), ("40.00", ["currency_not_stated", "ratio_not_reproduced"])],
)
def test_an_unstated_input_warns_and_the_event_applies(desk, close, findings):
    desk.night(DAY, page(prose="", inputs=f"Closing price: {close}\nR-Factor: 0.95000000"), series=[option(40)])
    assert (desk.findings(), desk.book()) == (findings, [("38", "105.2632")])
    desk.exdate(f"show {NAME}")
    desk.exdate("verify")


def test_strikes_with_no_option_code_wait_so_that_futures_are_not_adjusted_alone(desk):
    rows = "Futures ALDF: contract size 100 -> 105.2632\nOptions:\n4000 0 -> 3800 1"
    assert "names no option" in desk.night(DAY, page(rows=rows), series=[option(40), future()], expect=3).words
    desk.decide(NAME, "contracts=ALD,ALDF")
    desk.night(DAY)
    assert desk.book() == [("38", "105.2632"), (None, "105.2632")]


@pytest.mark.parametrize(("day", "size"), [("2025-11-13", "105.2632"), ("2025-11-14", "105")])
def test_option_sizes_are_whole_from_14_november_2025(desk, day, size):
    top = TOP.replace("Jun 03, 2024", day)
    announcement = page(top=top, rows="Options ALD:\n4000 0 -> 3800 1", end="The futures ALDF are adjusted too.")
    desk.night(day, announcement, series=[option(40, as_of="2025-11-12"), future(as_of="2025-11-12")])
    assert desk.book() == [("38", size), (None, "105.2632")]


def test_a_low_exercise_price_option_keeps_its_strike_and_has_its_own_size(desk):
    desk.night(
        DAY, page(rows=f"{ROWS} 1 0 -> 1 1\nContract size LEPO ALD: 105.2646"), series=[option("0.01"), option(40)]
    )
    assert desk.book("strike, lot_size, version") == [("0.01", "105.2646", "1"), ("38", "105.2632", "1")]


def test_strikes_that_round_to_one_value_stay_distinct_series(desk):
    split = page(
        event="Stock Split",
        prose="Each share becomes ten.",
        inputs="R-Factor: 0.10000000",
        rows="Contract size ALD: 1000.0000\n40 0 -> 4 1 42 0 -> 4 1",
    )
    desk.night(DAY, split, series=[option("0.40"), option("0.42")])
    (first, *one), (second, *other) = desk.book("series_id, strike, lot_size")
    assert (first != second, one, other) == (True, ["0.04", "1000"], ["0.04", "1000"])
