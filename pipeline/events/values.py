"""What a person can decide about an event, and how each value is written."""

import difflib
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import get_args

from stdnum import isin as stdnum_isin

from pipeline.events.working import Rate
from schemas import limits
from schemas.errors import UsageError
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS, Component, Contract, EventType, Kind, Market, Method, Stage

_NUMBER = r"(?:\d{1,3}(?:,\d{3}){2,}|\d{1,3}(?:,\d{3})+(?=\.)|\d+)(?:\.\d+)?"
_CURRENCIES = {"€": "EUR", "£": "GBP", "$": "USD", "p": "GBX", "pence": "GBX", "GBp": "GBX"}
_MAY_BE_ZERO = ("ordinary_dividend", "dividend_disadvantage", "closing_value", "offer_cash", "capital_return")


def number(text: str) -> Decimal:
    if not re.fullmatch(_NUMBER, text, re.ASCII):
        raise ValueError("a number with a decimal point and no separators, such as 11.90")
    value = Decimal(text.replace(",", ""))
    if len(value.as_tuple().digits) > limits.SIGNIFICANT_DIGITS:
        raise ValueError(f"at most {limits.SIGNIFICANT_DIGITS} digits")
    return value


def positive(text: str) -> Decimal:
    if not (value := number(text)):
        raise ValueError("a number above zero")
    return value


def amount(text: str, currency: str | None = None) -> Money:
    match = re.fullmatch(r"([A-Za-z]{3}|[€£$])?\s*([\d.,]+)\s*(pence|p|[A-Za-z]{3}|€)?", text)
    if not match or (match[1] and match[3]):
        raise ValueError("an amount such as 11.90, 'EUR 11.90' or 35p")
    sign = match[1] or match[3] or currency
    if not sign:
        raise ValueError(f"a currency too, such as 'EUR {text}', since the notice names none")
    return Money(_CURRENCIES.get(sign, sign.upper()), number(match[2]))


def day(text: str) -> date:
    try:
        if re.fullmatch(r"(19|20|21)\d\d-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise ValueError("a date such as 2024-05-02")


def isin(text: str) -> str:
    if not stdnum_isin.is_valid(text):
        raise ValueError("an ISIN with a right check digit")
    return str(stdnum_isin.compact(text))


def rate(text: str) -> Rate:
    match = re.fullmatch(r"([A-Z]{3})/([A-Z]{3}):(.+)", text.upper())
    if not match:
        raise ValueError("a rate such as USD/EUR:0.9215, meaning that 1 USD costs 0.9215 EUR")
    return Rate(match[1], match[2], positive(match[3]))


def contracts(text: str) -> tuple[Contract, ...]:
    found = []
    for item in text.split(","):
        code, _, kind = item.strip().partition(":")
        if not re.fullmatch(r"[A-Za-z0-9]{1,12}", code) or kind not in ("", *get_args(Kind)):
            raise ValueError("contract codes such as ABC,ABD or ABC:option,AB6:future")
        found.append(Contract(code.upper(), next((known for known in get_args(Kind) if known == kind), None)))
    return tuple(found)


def package(text: str) -> tuple[Component, ...]:
    parts = [re.fullmatch(r"(\w+):([\d.]+)(?:/([1-9]\d{0,8}))?", item.strip()) for item in text.split(",")]
    if not all(parts):
        raise ValueError("ISIN:QUANTITY for each share in the package, such as ISIN1:1,ISIN2:1/3")
    return tuple(Component(isin(m[1]), positive(m[2]), isin(m[1]), int(m[3] or 1)) for m in parts if m)


def _one_of(*choices: str) -> Callable[[str], str]:
    def choose(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(" or ".join(choices))
        return text.lower()

    return choose


def _as_typed(check: Callable[[str], object]) -> Callable[[str], str]:
    def keep(text: str) -> str:
        check(text)
        return text

    return keep


_WRITE: dict[str, Callable[[str], object]] = {
    **dict.fromkeys((*COUNT_TERMS, "ratio"), lambda text: f"{positive(text):f}"),
    **dict.fromkeys(("issue_date", "effective_date", "cum_date"), day),
    **dict.fromkeys(("isin", "new_isin"), isin),
    **dict.fromkeys(("contracts", "exclude", "new_contract_codes"), _as_typed(contracts)),
    **dict.fromkeys(("company", "accept", "same_event_as", "source"), str),
    "market": _one_of(*get_args(Market)),
    "stage": _one_of(*get_args(Stage)),
    "method": _one_of(*get_args(Method)),
    "event_types": lambda text: ",".join(_one_of(*get_args(EventType))(item.strip()) for item in text.split(",")),
    "package": _as_typed(package),
    "fx_rate": rate,
    "formula": _one_of("policy", "printed"),
    "figures": _one_of("published", "computed"),
    "conditions_met": _one_of("yes", "no"),
}
NAMES = (*AMOUNT_TERMS, *_WRITE)


def canonical(name: str, text: str, currency: str | None) -> tuple[str, str]:
    """A decision's name and value as stored. A bare amount is in `currency`. Raises UsageError."""
    name, text = name.strip().lower().removeprefix("terms."), text.strip()
    if name not in NAMES and not re.fullmatch(r"isins\.\d{1,2}", name):
        close = difflib.get_close_matches(name, NAMES, 1)
        hint = f"Did you mean {close[0]}?" if close else f"The names are {', '.join(NAMES)}."
        raise UsageError(f"{name!r} is not something that can be set. {hint}")
    try:
        if not text:
            raise ValueError("a value")
        if name not in AMOUNT_TERMS:
            return name, str(_WRITE.get(name, isin)(text))
        money = amount(text, currency)
        if not money.amount and name not in _MAY_BE_ZERO:
            raise ValueError("an amount above zero")
        return name, str(money)
    except ValueError as error:
        raise UsageError(f"{name}={text}: expected {error}") from error


def term(name: str, text: str) -> Decimal | Money:
    return amount(text) if name in AMOUNT_TERMS else number(text)


def readable_terms(name: str, texts: Iterable[str | None]) -> list[Decimal | Money]:
    """The values among a finding's places that can stand for this term."""
    found = []
    for text in texts:
        with suppress(ValueError):
            found.append(term(name, text or ""))
    return found


def same(name: str, one: str, other: str) -> bool:
    """Whether two written values mean the same: 1.9 and 1.90, or pounds and pence."""
    if name in AMOUNT_TERMS:
        return amount(one).same_value(amount(other))
    return Decimal(one) == Decimal(other) if name in (*COUNT_TERMS, "ratio") else one == other
