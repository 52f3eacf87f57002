"""The ratio method against results that exchanges have published, and its invariants."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.book.fold import Facts, fold
from pipeline.book.snapshots import Sheet
from pipeline.events import values
from pipeline.events.assess import assess
from pipeline.events.event import Filed
from pipeline.events.merge import merge
from pipeline.rules.rulebook import RuleBook
from schemas import expression
from schemas.errors import Refused
from schemas.notice import Contract, Isin, Notice
from schemas.numbers import round_half_up
from schemas.series import Series, SeriesKey
from tests.notices import OTHER_SHARE, SHARE

QUICK = settings(derandomize=True, deadline=None, database=None, max_examples=200)


def adjusted(market, day, types, terms, *, ratio=None, strike="10", lot="100", settlement=None, rules=""):
    """The ratio, and one series after the event: a future where a settlement price is given, else an option."""
    day = date.fromisoformat(day)
    kind = "future" if settlement else "option"
    notice = Notice(
        market=market,
        effective_date=day,
        event_types=tuple(types.split()),
        method="ratio",
        isins=(Isin(SHARE, "underlying"), Isin(OTHER_SHARE, "other")),
        contracts=(Contract("X", kind),),
        ratio=ratio and Decimal(ratio),
        terms={name: values.term(name, text) for name, text in terms.items()},
    )
    plan = assess(merge([Filed("N", notice)]), {}, RuleBook(rules))
    put_call, strike = (None, None) if settlement else ("C", Decimal(strike))
    old = Series(market, "X", kind, SHARE, date(2099, 1, 1), put_call, strike, Decimal(lot), "EUR")
    prices = {(SeriesKey.of(old), plan.cum_date): {None: Decimal(settlement)}} if settlement else {}
    folded = fold(Facts([plan], [Sheet(plan.cum_date, market, SHARE, {1: old})], prices), day)
    return plan.ratio, folded.tracks[0].series, folded.outcomes[0]


def figures(*arguments, **options):
    ratio, series, outcome = adjusted(*arguments, **options)
    assert outcome.status == "applied", outcome.reason
    return str(ratio), str(series.strike or series.reference_price), str(series.lot_size)


def test_technicolor_2010():
    assert figures("london", "2010-07-15", "consolidation", {}, ratio="10", strike="0.96", lot="130") == (
        "10",
        "9.60",
        "13",
    )


def test_ices_worked_bonus_issue():
    terms = {"new_shares": "1", "held_shares": "10"}
    assert figures("london", "2016-03-01", "bonus_issue", terms, strike="90") == ("0.90909", "81.82", "110")


def test_ing_rights_2009():
    terms = {"cum_price": "EUR 8.53", "new_shares": "6", "held_shares": "7", "subscription_price": "EUR 4.24"}
    assert figures("amsterdam", "2009-11-30", "rights_issue", terms) == ("0.76788", "7.68", "130")


def test_mitchells_and_butlers_2003_at_the_four_decimals_of_its_day():
    terms = {"cum_price": "235.5p", "special_dividend": "68p", "shares_before": "17", "shares_after": "12"}
    rules = "[[rule]]\nmarkets = ['london']\nuntil = 2003-12-31\nratio_places = 4"
    assert figures("london", "2003-12-02", "special_dividend consolidation", terms, rules=rules)[0] == "1.0076"


@pytest.mark.parametrize(("lot", "new_lot"), [("100", "33"), ("29", "10")])
def test_arcelormittal_2017(lot, new_lot):
    terms = {"shares_before": "3", "shares_after": "1"}
    assert figures("amsterdam", "2017-05-22", "consolidation", terms, strike="7", lot=lot) == (
        "3.00000",
        "21.00",
        new_lot,
    )


def test_prosus_2023():
    ratio, _, lot = figures("amsterdam", "2023-09-14", "bonus_issue", {"new_shares": "1.1796", "held_shares": "1"})
    assert (ratio, lot) == ("0.45879978", "218")


def test_orange_at_eurex():
    terms = {"cum_price": "EUR 10.45", "ordinary_dividend": "EUR 0.30", "special_dividend": "EUR 0.20"}
    assert figures("eurex", "2021-06-15", "special_dividend", terms, settlement="10.1780")[:2] == (
        "0.98029557",
        "9.9774",
    )


def test_stellantis_at_eurex():
    terms = {"cum_price": "EUR 15.262", "special_dividend": "EUR 0.32"}
    ratio, _, lot = figures("eurex", "2021-04-19", "special_dividend", terms, lot="500")
    assert (ratio, lot) == ("0.97903289", "510.7081")


@pytest.mark.parametrize(
    ("types", "terms", "ratio"),
    [
        ("rights_issue", "cum_price=10 subscription_price=4 dividend_disadvantage=1 new_shares=1 held_shares=4", "0.9"),
        ("capital_return", "cum_price=21 ordinary_dividend=1 capital_return=2", "0.9"),
        ("special_dividend capital_return", "cum_price=20 special_dividend=1 capital_return=2", "0.85"),
        ("special_dividend", "cum_price=20 special_dividend=2 capital_return=2", "0.9"),
        ("stock_dividend special_dividend", "cum_price=20 special_dividend=2 new_shares=1 held_shares=4", "0.72"),
        ("bonus_issue stock_split", "new_shares=1 held_shares=4 shares_before=1 shares_after=2", "0.4"),
        (
            "rights_issue special_dividend",
            "cum_price=11 special_dividend=1 subscription_price=5 new_shares=1 held_shares=4",
            "0.81818",
        ),
        ("repurchase_offer", "cum_price=10 tender_price=14 tender_shares=200 shares_outstanding=1000", "0.9"),
        ("takeover", "shares_before=5 shares_after=4", "1.25"),
        ("takeover", "shares_before=1 shares_after=0.5 offer_cash=5 offeror_price=40", "1.6"),
        ("demerger", "cum_price=20 demerged_price=6 new_shares=1 held_shares=3", "0.9"),
    ],
)
def test_policy_formulas(types, terms, ratio):
    stated = dict(values.canonical(*pair.split("="), "EUR") for pair in terms.split())
    assert Decimal(figures("london", "2024-06-03", types, stated)[0]) == Decimal(ratio)


@pytest.mark.parametrize(
    ("types", "terms", "status", "said"),
    [
        ("repurchase_offer", "cum_price=14 tender_price=14 tender_shares=200", "no_adjustment", "not below"),
        ("rights_issue", "cum_price=4 subscription_price=4 new_shares=1 held_shares=4", "no_adjustment", "no positive"),
        ("takeover", "shares_before=1 shares_after=0.1 offer_cash=9 offeror_price=40", "held", "69.2%"),
        ("special_dividend", "cum_price=2 special_dividend=3", "held", "cannot be right"),
        ("special_dividend capital_return", "cum_price=20 special_dividend=1", "waiting", "capital return"),
        (
            "rights_issue consolidation",
            "cum_price=9 subscription_price=4 new_shares=1 held_shares=4 shares_before=2 shares_after=1",
            "waiting",
            "ratio",
        ),
    ],
)
def test_events_that_give_no_ratio_leave_the_series_alone(types, terms, status, said):
    stated = dict(values.canonical(*pair.split("="), "EUR") for pair in terms.split())
    _, series, outcome = adjusted("london", "2024-06-03", types, stated)
    assert (outcome.status, series.strike, series.lot_size) == (status, 10, 100)
    assert said in outcome.reason


@QUICK
@given(
    strike=st.decimals("1.00", "5000", places=2),
    lot=st.integers(50, 10_000),
    ratio=st.decimals("0.02", "20", places=5).filter(lambda ratio: ratio != 1),
    market=st.sampled_from(["london", "paris", "eurex"]),
)
def test_strike_times_lot_is_preserved_within_rounding(strike, lot, ratio, market):
    _, new, outcome = adjusted(market, "2024-06-03", "stock_split", {}, ratio=ratio, strike=strike, lot=lot)
    half_cent, half_lot = Decimal("0.005"), Decimal("0.00005" if market == "eurex" else "0.5")
    assert outcome.status == "applied"
    allowed = half_cent * new.lot_size + half_lot * (new.strike + half_cent)
    assert abs(new.strike * new.lot_size - strike * lot) <= allowed


@QUICK
@given(st.fractions(-(10**6), 10**6), st.integers(0, 8))
def test_rounding_is_to_the_nearest_with_halves_away_from_zero(value, places):
    error = (Fraction(round_half_up(value, places)) - value) * 10**places
    assert abs(error) < Fraction(1, 2) or error == Fraction(1 if value > 0 else -1, 2)


@pytest.mark.parametrize(("halves", "strikes"), [("up", "6.13 6.14"), ("down", "6.12 6.13"), ("even", "6.12 6.14")])
def test_halves_follow_the_rule(halves, strikes):
    rules = f"[[rule]]\nhalves = '{halves}'"
    got = [
        figures("paris", "2024-06-03", "stock_split", {}, ratio="0.5", strike=k, rules=rules)[1]
        for k in ("12.25", "12.27")
    ]
    assert got == strikes.split()


@pytest.mark.parametrize(("day", "places"), [("2017-10-26", 5), ("2017-10-27", 8)])
def test_rules_change_on_their_date(day, places):
    assert RuleBook().on("paris", date.fromisoformat(day)).ratio_places == places


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[[rule]]\nstrike_decimals = 3", "no such rule"),
        ("[[rule]]\nstrike_places = '3'", "whole number"),
        ("[[rule]]\nmarkets = ['tokyo']", "a list out of"),
        ("[[rule]]\nfrom = '2024-01-01'", "without quotes"),
        ("strike_places = 3", r"under a \[\[rule\]\]"),
        ("[[rule", "not valid TOML"),
    ],
)
def test_a_faulty_rule_is_named(text, said):
    with pytest.raises(Refused, match=said):
        RuleBook(text)


_LEAVES = st.one_of(
    st.builds(expression.Name, st.sampled_from(["cum_price", "ratio"])),
    st.builds(expression.Number, st.decimals(0, 999, places=2), st.sampled_from([None, "EUR"])),
)
_OPERATORS = st.sampled_from("+-*/")


@QUICK
@given(st.recursive(_LEAVES, lambda side: st.builds(expression.Operation, _OPERATORS, side, side), max_leaves=8))
def test_a_formula_survives_being_stored(tree):
    assert expression.read(expression.write(tree, currencies=True)) == tree
