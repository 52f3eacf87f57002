"""The store's check of itself, and reading its sources again."""

import sqlite3
from contextlib import closing

import pytest

from tests.desk import Desk
from tests.notices import close, dividend, option, rights

pytestmark = pytest.mark.usefixtures("no_workers")


def tamper(desk, *statements):
    with closing(sqlite3.connect(desk.location)) as connection, connection:
        for statement in statements:
            assert connection.execute(statement).rowcount > 0


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("night"))
    desk.sample_night()
    return desk


@pytest.fixture
def night(desk, played):
    with closing(sqlite3.connect(played.location)) as original, closing(sqlite3.connect(desk.location)) as copy:
        original.backup(copy)
    return desk


def test_a_sound_store_with_a_held_event_shows_no_difference(night):
    assert "held" in night.statuses().values()
    assert "0 differences" in night.exdate("verify").words


@pytest.mark.parametrize(
    ("statements", "said"),
    [
        (
            ["update sources set content = cast('X' || substr(content, 2) as blob) where path like '%skerrow%'"],
            "skerrow-return.txt: its bytes hash to",
        ),
        (["update parse_terms set value = '43' where name = 'capital_return'"], "terms.capital_return"),
        (
            [
                "update parse_terms set value = '43' where name = 'capital_return'",
                "update parse_values set value = 'GBX 43' where field = 'terms.capital_return'",
            ],
            "stored as GBX 43, but its source reads GBX 42",
        ),
        (["update parse_terms set value = 'many' where name = 'capital_return'"], "malformed"),
        (["update evidence set quote = '0.95' where field = 'ratio'"], "not at its place"),
        (["update evidence_boxes set top = top + 200, bottom = bottom + 200"], "a second reader does not find"),
        (["update series_versions set strike = 33.85 where strike = 33.84"], "strike is 33.85, the facts give 33.84"),
        (["delete from series_versions where contract_code = 'SKW'"], "(SKW): is missing"),
        (["update account_effects set cash = 1"], "cash is 1"),
        (["update events set status = 'applied' where status = 'held'"], "status is applied, the facts give held"),
        (
            ["update settlements set settlement_price = 3 where strike = 36"],
            "settlement_price is 2.31, the facts give 3",
        ),
    ],
    ids=[
        "source byte",
        "value",
        "value and its audit row",
        "malformed",
        "quote",
        "box",
        "strike",
        "row",
        "cash",
        "status",
        "fact",
    ],
)
def test_verify_names_what_was_changed(night, statements, said):
    tamper(night, *statements)
    assert said in night.exdate("verify", 3).words


def test_reparse_shows_differences_before_replacing_and_decisions_survive(desk):
    notices = dividend("CA240531DE"), rights("CA240628DE", "6.00", "9.00", effective="2024-07-01")
    desk.night("2024-06-03", *notices, series=[option("30")], prices=[close("40"), close("10", "2024-06-28")])
    desk.decide("CA240628DE", "subscription_price=6")
    assert "0 gained, 0 lost, 0 changed" in desk.exdate("reparse").words
    # As an older parser might have left it.
    tamper(
        desk,
        "update parses set cum_date = null, company = 'Arvenne', parser_version = '0'",
        "insert into parse_new_codes select parse_id, 0, 'ARO' from parses",
    )
    shown = desk.exdate("reparse").words
    assert "2 gained, 2 lost, 2 changed" in shown and "changed company Arvenne Arvenne N.V." in shown
    assert desk.sql("select distinct company from notices") == [("Arvenne",)]
    desk.exdate("reparse --replace")
    assert desk.sql("select distinct company from notices") == [("Arvenne N.V.",)]
    assert desk.sql("select count(*) as n from parses") == [("4",)]
    desk.night("2024-07-01")
    assert desk.book() == [("26.22", "114")]
    desk.exdate("verify")
