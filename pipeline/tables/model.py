"""What a table is: its columns, the options for reading it, and the result."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

TableKind = Literal["series", "prices", "settlements", "positions"]
# Only a workbook has cells that are already numbers or dates.
Cell = str | Decimal | date

_CONTRACT = ("market", "contract_code")
_SERIES = ("expiry", "put_call", "strike")
COLUMNS: dict[TableKind, tuple[str, ...]] = {
    "series": (*_CONTRACT, "kind", "isin", *_SERIES, "lot_size", "currency", "as_of", "open_interest", "version"),
    "prices": ("isin", "date", "close", "currency", "shares_outstanding"),
    "settlements": (*_CONTRACT, *_SERIES, "date", "settlement_price", "version"),
    "positions": ("account", *_CONTRACT, *_SERIES, "quantity", "as_of", "version"),
}
OPTIONAL_COLUMNS = frozenset({"open_interest", "version", "shares_outstanding"})


@dataclass(frozen=True, slots=True)
class TableOptions:
    date_order: Literal["dmy", "mdy"] | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None


@dataclass(frozen=True, slots=True)
class BadRow:
    """`place` reads like "line 14, column strike"; `content` is the row as it stands in the file."""

    place: str
    cause: str
    content: str


@dataclass(frozen=True, slots=True)
class Table:
    """Each row has all its kind's COLUMNS, as canonical text or None, so equal values are equal text."""

    rows: list[tuple[str | None, ...]]
    bad_rows: list[BadRow]
    sha256: str


class BadCell(Exception):
    """A cell has no valid value. The message completes a sentence that starts with the cell: "is not a date"."""
