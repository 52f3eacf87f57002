"""Cells that hold a number, read with a decimal point and with a decimal comma."""

import re
from decimal import Decimal

from pipeline.tables.model import BadCell
from pipeline.tables.words import read_currency
from schemas.limits import SIGNIFICANT_DIGITS
from schemas.numbers import shortest

PRICE_COLUMNS = frozenset({"strike", "close", "settlement_price"})
WHOLE_COLUMNS = frozenset({"quantity", "version", "open_interest", "shares_outstanding"})
NUMBER_COLUMNS = PRICE_COLUMNS | WHOLE_COLUMNS | {"lot_size"}
_ABOVE_ZERO = frozenset({"strike", "close", "lot_size", "shares_outstanding"})
_LARGEST_VERSION = 9999

_UNIT = r"[€£$]|(?i:eur|gbp|gbx|chf|nok|sek|dkk|pln|usd|pence)|p"
_WITH_UNIT = re.compile(rf"(?P<before>{_UNIT}) ?(?P<first>[0-9.,].*)|(?P<second>.*[0-9]) ?(?P<after>{_UNIT})")
_NEGATIVE = re.compile(r"[-−–‐‑] ?(.+)|(.+?) ?[-−]|\((.+)\)")


def _grammar(mark: str, separator: str) -> re.Pattern[str]:
    return re.compile(
        rf"""(?=[{mark}]?\d)
        (?P<whole> \d* | [1-9]\d{{0,2}} (?P<separator>[{separator}\ '’]) \d{{3}} (?:(?P=separator)\d{{3}})* )
        (?: [{mark}] (?P<decimals>\d*) )?
        (?P<exponent> [eE][-+]?\d{{1,2}} )?""",
        re.VERBOSE | re.ASCII,
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


def split_currency(text: str) -> tuple[str, str | None]:
    """A price's figure, and the currency written beside it, if any."""
    if match := _WITH_UNIT.fullmatch(text):
        return match["first"] or match["second"], read_currency(match["before"] or match["after"])
    return text, None


def number_readings(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark that gives the text one."""
    negative = _NEGATIVE.fullmatch(text)
    sign, digits = ("-", negative[negative.lastindex or 0]) if negative else ("", text.removeprefix("+"))
    readings = {}
    for mark, grammar in _GRAMMARS.items():
        if match := grammar.fullmatch(digits):
            whole = match["whole"].replace(match["separator"] or " ", "")
            readings[mark] = value = Decimal(f"{sign}0{whole}.{match['decimals'] or ''}{match['exponent'] or ''}")
            if value.adjusted() >= 9 and int(value.as_tuple().exponent) > 0:
                raise BadCell("has lost digits to a spreadsheet's short form; save the number in full")
    if not readings:
        raise BadCell("is not a number")
    return readings


def checked_number(column: str, value: Decimal) -> str:
    """The canonical text of a value that this column can hold."""
    text = shortest(value)
    if len(text.replace(".", "").lstrip("-0")) > SIGNIFICANT_DIGITS:
        raise BadCell(f"has more than {SIGNIFICANT_DIGITS} significant digits")
    if column in WHOLE_COLUMNS and "." in text:
        raise BadCell("is not a whole number")
    if column in _ABOVE_ZERO and value <= 0:
        raise BadCell("is not above zero")
    if column != "quantity" and value < 0:
        raise BadCell("is negative")
    if column == "version" and value > _LARGEST_VERSION:
        raise BadCell(f"is above {_LARGEST_VERSION}")
    return text
