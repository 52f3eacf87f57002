"""The rules in force for a market on a day: the shipped defaults, then the user's file."""

import tomllib
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib import resources
from typing import Any, Literal, get_args

from pipeline.rules.calendar import Calendar, market_calendar
from schemas.errors import Refused
from schemas.notice import Market
from schemas.numbers import round_half_up

Halves = Literal["up", "down", "even"]
MAX_PLACES = 10


@dataclass(frozen=True)
class Rules:
    halves: Halves
    ratio_places: int
    strike_places: int
    pence_strike_places: int
    option_lot_places: int
    future_lot_places: int
    reference_price_places: int
    dividend_reference_price_places: int
    payment_places: int
    implied_strike_decimals: int
    raises_version: bool
    low_exercise_options: bool
    low_exercise_tolerance: Decimal
    states_all_inputs: bool
    cash_offer_limit: Decimal

    def round(self, value: Fraction, places: int) -> Decimal:
        rounded = round_half_up(value, places)
        if self.halves == "up":
            return rounded
        scaled = abs(value) * 10**places
        if scaled.denominator == 2 and (self.halves == "down" or int(scaled) % 2 == 0):
            return rounded - Decimal(1).scaleb(-places).copy_sign(rounded)
        return rounded

    def strike_places_in(self, currency: str | None) -> int:
        return self.pence_strike_places if currency == "GBX" else self.strike_places

    def lot_places(self, kind: str | None) -> int:
        return self.option_lot_places if kind == "option" else self.future_lot_places

    def price_places(self, kind: str | None) -> int:
        return self.dividend_reference_price_places if kind == "dividend_future" else self.reference_price_places

    def low_exercise_strike(self, currency: str | None) -> Decimal | None:
        """The smallest strike that can be listed, where the market treats such options apart."""
        return Decimal(1).scaleb(-self.strike_places_in(currency)) if self.low_exercise_options else None


_TYPES = {field.name: field.type for field in fields(Rules)}


class RuleBook:
    """`overrides` is the text of a user's rules file. A fault in it raises Refused."""

    def __init__(self, overrides: str = "") -> None:
        self._entries = [*_defaults(), *_read(overrides)]

    def on(self, market: str | None, day: date | None) -> Rules:
        """With no day, the latest rules."""
        values: dict[str, Any] = {}
        for entry in self._for(market):
            if entry.get("from", date.min) <= (day or date.max) <= entry.get("until", date.max):
                values.update((name, value) for name, value in entry.items() if name in _TYPES)
        return Rules(**values)

    def possible(self, market: str | None, day: date | None) -> tuple[Rules, ...]:
        """The rules of that day or, for a notice with no date, of every period."""
        days = [day] if day else [date.min, *(entry["from"] for entry in self._for(market) if "from" in entry)]
        return tuple(dict.fromkeys(self.on(market, each) for each in days))

    def calendar(self, market: str | None) -> Calendar:
        closed = market_calendar(market).closed if market else frozenset()
        for entry in self._for(market):
            if "closed" in entry or "open" in entry:
                closed = (closed | frozenset(entry.get("closed", ()))) - frozenset(entry.get("open", ()))
        return Calendar(closed)

    def _for(self, market: str | None) -> list[dict[str, Any]]:
        return [entry for entry in self._entries if "markets" not in entry or market in entry["markets"]]


@cache
def _defaults() -> list[dict[str, Any]]:
    return _read(resources.files(__package__).joinpath("defaults.toml").read_text("utf-8"))


def _read(text: str) -> list[dict[str, Any]]:
    try:
        document = tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise Refused(f"not valid TOML: {error}") from error
    entries = document.pop("rule", [])
    if document or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise Refused("every setting must stand under a [[rule]] heading")
    for number, entry in enumerate(entries, 1):
        for name, value in entry.items():
            if expected := _fault(name, value):
                raise Refused(f"rule {number}, {name} = {value}: {expected}")
    return entries


def _fault(name: str, value: object) -> str | None:
    if name == "markets":
        fine = isinstance(value, list) and all(market in get_args(Market) for market in value)
        expected = f"a list out of {', '.join(get_args(Market))}"
    elif name in ("from", "until"):
        fine, expected = type(value) is date, "a date without quotes, such as 2024-01-31"
    elif name in ("closed", "open"):
        fine, expected = isinstance(value, list) and all(type(day) is date for day in value), "a list of dates"
    elif name == "halves":
        fine, expected = value in get_args(Halves), " or ".join(get_args(Halves))
    elif name not in _TYPES:
        return f"no such rule; the rules are {', '.join(_TYPES)}"
    elif _TYPES[name] is int:
        fine, expected = type(value) is int and 0 <= value <= MAX_PLACES, f"a whole number from 0 to {MAX_PLACES}"
    elif _TYPES[name] is bool:
        fine, expected = isinstance(value, bool), "true or false"
    else:
        fine, expected = isinstance(value, Decimal) and value.is_finite() and 0 <= value <= 1, "0.0 to 1.0"
    return None if fine else f"expected {expected}"
