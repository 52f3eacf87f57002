from datetime import date
from typing import get_args

import pytest

from pipeline.rules.calendar import (
    EXCHANGE_OF_COUNTRY,
    EXCHANGE_OF_MARKET,
    home_calendar,
    market_calendar,
    third_friday,
)
from schemas.notice import Market
from tests.make_closures import library_closures


@pytest.mark.parametrize("market", get_args(Market))
def test_each_market_is_closed_when_the_library_says(market):
    assert market_calendar(market).closed == set(library_closures(EXCHANGE_OF_MARKET[market]))


@pytest.mark.parametrize("country", EXCHANGE_OF_COUNTRY)
def test_each_home_exchange_is_closed_when_the_library_says(country):
    assert home_calendar(f"{country}0000000000").closed == set(library_closures(EXCHANGE_OF_COUNTRY[country]))


@pytest.mark.parametrize(
    ("market", "before", "after"),
    [
        ("brussels", date(2014, 4, 30), date(2014, 5, 2)),  # Labour Day
        ("london", date(2014, 4, 30), date(2014, 5, 1)),
        ("london", date(2022, 9, 16), date(2022, 9, 20)),  # a state funeral
        ("paris", date(2024, 3, 28), date(2024, 4, 2)),  # Easter
        ("eurex", date(2024, 12, 30), date(2025, 1, 2)),
        ("paris", date(2051, 12, 22), date(2051, 12, 25)),  # past the table, only weekends are closed
    ],
)
def test_neighbouring_trading_days(market, before, after):
    assert market_calendar(market).following(before) == after
    assert market_calendar(market).previous(after) == before


def test_neighbours_of_a_closed_day():
    calendar, saturday = market_calendar("amsterdam"), date(2024, 3, 30)
    assert not calendar.is_open(saturday)
    assert (calendar.previous(saturday), calendar.following(saturday)) == (date(2024, 3, 28), date(2024, 4, 2))


def test_home_calendar_follows_the_country():
    assert home_calendar("JE0000000000") == market_calendar("london")
    assert not home_calendar("CH0000000000").is_open(date(2024, 8, 1))
    assert home_calendar("XS0000000000") is None


@pytest.mark.parametrize(
    "expiry",
    [date(2024, 3, 15), date(2024, 6, 21), date(2024, 12, 20), date(2025, 4, 17)],  # 18 April 2025 is Good Friday
)
def test_third_friday(expiry):
    assert third_friday(expiry.year, expiry.month, market_calendar("amsterdam")) == expiry
