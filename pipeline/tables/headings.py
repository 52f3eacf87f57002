"""Find the header row, and which column is which."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from pipeline.tables.model import COLUMNS, OPTIONAL_COLUMNS, Cell, TableKind
from schemas.errors import Refused

Place = TypeVar("Place")

ROWS_SEARCHED = 100
_OTHER_NAMES = {
    "account": "account id, account no, account number, account code, account name, acct, portfolio",
    "market": "exchange, venue, market name",
    "contract_code": "code, contract, product, product code, product id, symbol, trading code, trading symbol",
    "kind": "type, contract type, contract kind, instrument type, product type",
    "isin": "isin code, underlying isin, isin underlying, share isin",
    "expiry": "expiry date, expiry month, expiration, expiration date, exp date, maturity, maturity date, "
    "contract month, delivery month",
    "put_call": "call put, put or call, call or put, pc, cp, option type, type, put call flag, call put flag",
    "strike": "strike price, exercise price, exercise",
    "lot_size": "lot, contract size, size, multiplier, trading unit, shares per contract",
    "currency": "ccy, cur, curr, currency code",
    "as_of": "as of date, as at, as at date, date, business date, snapshot date, position date",
    "open_interest": "oi, open int",
    "version": "version no, version number, series version, ver",
    "date": "price date, trade date, trading date, trading day, business date, close date, settlement date, as of",
    "close": "closing price, close price, closing, official close, price",
    "shares_outstanding": "outstanding shares, shares in issue, issued shares",
    "settlement_price": "settlement, settle, settle price, daily settlement price, dsp, price",
    "quantity": "qty, position, net position, net quantity, net qty, lots, contracts",
}
# Only notes that cannot change a figure's scale are dropped: not "(pence)", "(GBP)" or "(000s)".
_NOTE = re.compile(r"[(\[]\s*(?:€|eur|chf|nok|sek|dkk|usd|shares|lots|optional|c/p|p/c|[dmy/. -]{6,})\s*[)\]]")


@dataclass(frozen=True, slots=True)
class Header:
    """`positions` gives, for each column that was found, the index of its cell."""

    cells: Sequence[Cell]
    positions: dict[str, int]

    @property
    def width(self) -> int:
        """The number of cells up to the last that has a name."""
        return max(index for index, cell in enumerate(self.cells, 1) if str(cell).strip())


def find_header(kind: TableKind, candidates: Iterable[tuple[Place, Sequence[Cell]]]) -> tuple[Place, Header]:
    """The first candidate row that names every required column. Failing that, say what the nearest one lacks."""
    required = [column for column in COLUMNS[kind] if column not in OPTIONAL_COLUMNS]
    nearest = required
    for place, cells in candidates:
        matches = _matches(kind, cells)
        missing = [column for column in required if column not in matches]
        if not missing:
            return place, Header(cells, {column: _only(column, found, cells) for column, found in matches.items()})
        nearest = min(nearest, missing, key=len)
    problem = "no header row was found" if nearest == required else f"the header has no column {', '.join(nearest)}"
    raise Refused(f"{problem}; a {kind} table needs {', '.join(required)}")


def _matches(kind: TableKind, cells: Sequence[Cell]) -> dict[str, list[int]]:
    """A column's own name wins over its other names, and a cell heads only one column."""
    keys = {index: _key(cell) for index, cell in enumerate(cells) if isinstance(cell, str) and cell}
    own_names = [(column, column) for column in COLUMNS[kind]]
    other_names = [(column, _OTHER_NAMES[column]) for column in COLUMNS[kind]]
    matches: dict[str, list[int]] = {}
    for column, names in own_names + other_names:
        wanted = re.sub("[ _]", "", names).split(",")
        if column not in matches and (found := [index for index, key in keys.items() if key in wanted]):
            matches[column] = found
            keys = {index: key for index, key in keys.items() if index not in found}
    return matches


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", _NOTE.sub("", unicodedata.normalize("NFKC", heading).casefold()))


def _only(column: str, found: list[int], cells: Sequence[Cell]) -> int:
    if len(found) > 1:
        first, second = (cells[index] for index in found[:2])
        raise Refused(f"both {first!r} and {second!r} could be the column {column}; rename one of them")
    return found[0]
