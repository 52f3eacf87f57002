"""Trading days, from the table of weekday closures beside this file."""

from calendar import FRIDAY, SATURDAY
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from importlib.resources import files

# Exchanges go by their ISO 10383 codes, which head the columns of closures.tsv.
EXCHANGE_OF_MARKET = {
    "london": "XLON",
    "amsterdam": "XAMS",
    "brussels": "XBRU",
    "paris": "XPAR",
    "lisbon": "XLIS",
    "oslo": "XOSL",
    "milan": "XMIL",
    "eurex": "XEUR",
}
EXCHANGE_OF_COUNTRY = {
    "AT": "XWBO",
    "BE": "XBRU",
    "CH": "XSWX",
    "DE": "XETR",
    "DK": "XCSE",
    "ES": "XMAD",
    "FI": "XHEL",
    "FR": "XPAR",
    "GB": "XLON",
    "GG": "XLON",
    "IE": "XDUB",
    "IM": "XLON",
    "IT": "XMIL",
    "JE": "XLON",
    "NL": "XAMS",
    "NO": "XOSL",
    "PL": "XWAR",
    "PT": "XLIS",
    "SE": "XSTO",
    "US": "XNYS",
}
_DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class Calendar:
    """`closed` holds the weekdays without trading. Outside the table's years only weekends are closed."""

    closed: frozenset[date] = field(repr=False)

    def is_open(self, day: date) -> bool:
        return day.weekday() < SATURDAY and day not in self.closed

    def previous(self, day: date) -> date:
        """The last trading day strictly before `day`."""
        return self._next_open(day, -_DAY)

    def following(self, day: date) -> date:
        """The first trading day strictly after `day`."""
        return self._next_open(day, _DAY)

    def _next_open(self, day: date, step: timedelta) -> date:
        day += step
        while not self.is_open(day):
            day += step
        return day


def market_calendar(market: str) -> Calendar:
    return _exchange_calendar(EXCHANGE_OF_MARKET[market])


def home_calendar(isin: str) -> Calendar | None:
    """The calendar of the main exchange in the ISIN's country, which need not be where the share trades most."""
    exchange = EXCHANGE_OF_COUNTRY.get(isin[:2])
    return _exchange_calendar(exchange) if exchange else None


def third_friday(year: int, month: int, calendar: Calendar) -> date:
    """The standard expiry day of a month: its third Friday, or the trading day before if that is closed."""
    earliest = date(year, month, 15)
    friday = earliest + (FRIDAY - earliest.weekday()) % 7 * _DAY
    return friday if calendar.is_open(friday) else calendar.previous(friday)


@cache
def _exchange_calendar(exchange: str) -> Calendar:
    lines = files("pipeline.rules").joinpath("closures.tsv").read_text(encoding="utf-8").splitlines()
    header, *years = (line.split("\t") for line in lines if not line.startswith("#"))
    column = header.index(exchange)
    return Calendar(frozenset(date.fromisoformat(row[0] + day) for row in years for day in row[column].split()))
