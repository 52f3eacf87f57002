"""Cells that hold a name or a code."""

import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from typing import get_args

from stdnum import isin as isin_standard
from stdnum.exceptions import InvalidChecksum, ValidationError

from pipeline.tables.model import BadCell, Cell
from schemas.notice import Kind, Market
from schemas.numbers import shortest

LONGEST_CELL = 200
CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "$": "USD", "p": "GBX", "pence": "GBX", "euro": "EUR"}
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_NO_VALUE = {"", "-", "--", "–", "—", "n/a", "na", "#n/a", "null", "none", "nan", "\\n"}
_PUT_CALL = {"c": "C", "call": "C", "calls": "C", "p": "P", "put": "P", "puts": "P"}


def tidy(cell: Cell) -> str:
    """The cell's text without padding, invisible marks, or the ="007" that guards it from a spreadsheet."""
    text = shortest(cell) if isinstance(cell, Decimal) else str(cell)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", re.sub(r"\s", " ", text.translate(_INVISIBLE)))
    text = text.strip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def says_nothing(text: str) -> bool:
    """For columns in which "NA" or "-" cannot be a value."""
    return text.lower() in _NO_VALUE


def read_currency(text: str) -> str:
    if text == "GBp":
        return "GBX"
    code = CURRENCY_SIGNS.get(text.lower(), text.upper())
    if not re.fullmatch("[A-Z]{3}", code):
        raise BadCell("is not a currency code such as EUR or GBX")
    return code


def _account(text: str) -> str:
    if not text.isprintable():
        raise BadCell("holds a control character")
    return text


def _contract_code(text: str) -> str:
    if re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", text):
        raise BadCell("is a spreadsheet's error value")
    return _account(text).upper()


def _market(text: str) -> str:
    return _one_of(re.sub(r"^(?:(?:nyse|euronext|liffe|ice)[ ._-]+)+", "", text.lower()), get_args(Market))


def _kind(text: str) -> str:
    return _one_of(re.sub(r"^dividend[ _-]*", "dividend_", text.lower()).removesuffix("s"), get_args(Kind))


def _one_of(name: str, names: tuple[str, ...]) -> str:
    if name not in names:
        raise BadCell(f"is not one of {', '.join(names)}")
    return name


def _isin(text: str) -> str:
    try:
        return isin_standard.validate(text.replace("-", ""))
    except InvalidChecksum:
        raise BadCell("has the wrong check digit for an ISIN") from None
    except ValidationError:
        raise BadCell("is not an ISIN") from None


def _put_call(text: str) -> str | None:
    if says_nothing(text):
        return None
    if text.lower() not in _PUT_CALL:
        raise BadCell("is neither call (C) nor put (P)")
    return _PUT_CALL[text.lower()]


WORD_COLUMNS: dict[str, Callable[[str], str | None]] = {
    "account": _account,
    "contract_code": _contract_code,
    "currency": read_currency,
    "isin": _isin,
    "kind": _kind,
    "market": _market,
    "put_call": _put_call,
}
