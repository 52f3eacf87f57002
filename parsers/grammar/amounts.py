"""Currencies as they are written before and after a figure."""

from decimal import Decimal

from schemas.money import Money

_CODES = "eur|gbp|gbx|usd|chf|nok|sek|dkk|pln|czk|huf|cad|zar|aud|jpy"
UNIT_BEFORE = rf"(?:(?:euros?|{_CODES}|nkr|us ?\$)|[€£$])"
UNIT_AFTER = (
    rf"(?:(?:(?:euro ?|us |dollar )?cents?|euros?|{_CODES}|pence(?: sterling)?|penny|p|pounds?(?: sterling)?"
    r"|(?:us )?dollars?|swiss francs?|(?:norwegian |swedish |danish )?kron[eo]r?)\b|[€£](?! ?\d))"
)
_NAMES = {
    "€": "EUR", "euro": "EUR", "£": "GBP", "pound": "GBP", "penc": "GBX", "penny": "GBX", "$": "USD", "us": "USD",
    "dollar": "USD", "swiss": "CHF", "swedish": "SEK", "danish": "DKK", "norwegian": "NOK", "nkr": "NOK",
    "krone": "NOK", "krono": "SEK", "cent": "EUR",
}  # fmt: skip


def currency_of(unit: str) -> str:
    """`GBp` is the market's way of writing pence."""
    lower = unit.lower()
    if unit == "GBp" or lower == "p":
        return "GBX"
    return next((code for name, code in _NAMES.items() if lower.startswith(name)), unit.upper())


def money(number: Decimal, unit: str) -> Money:
    return Money(currency_of(unit), number.scaleb(-2) if "cent" in unit.lower() else number)
