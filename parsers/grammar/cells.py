"""The cells of one line of a table, whether tabs, runs of spaces or single spaces part them."""

from dataclasses import dataclass
from typing import Literal

from parsers.grammar.dates import EXPIRY
from parsers.patterns import Pattern

Sort = Literal["number", "expiry", "code", "put_call", "percent", "blank", "ditto", "text"]

_UNIT = r"(?:EUR|GBP|GBX|GBp|NOK|USD|CHF|SEK|DKK|[€£$])"
_VALUES = (
    rf"(?P<expiry>(?i:{EXPIRY})|20[0-4]\d(?:0[1-9]|1[0-2])(?:[0-3]\d)?|(?:0[1-9]|1[0-2])/\d\d)"
    r"|(?P<percent>-?\d[\d.,]*+ ?%)"
    rf"|(?:{_UNIT} ?)?(?P<number>[-+]?\d(?:[\d.,']*\d)?GROUPS)(?: ?(?:p|P|pence|shares|{_UNIT}))?\*?"
    r"|(?P<put_call>(?i:calls?|puts?|[cp]))|(?P<blank>-++|(?i:n/?a|n\.a\.|nil))|(?P<ditto>\"|''|(?i:ditto|idem))"
    r"|(?P<code>(?=\d?[A-Z])[A-Z\d]{2,6}(?:(?:, ?| ?/ ?)[A-Z\d]{2,6}){0,9})"
)
_WHOLE = Pattern(_VALUES.replace("GROUPS", r"(?: \d{3}(?:[.,]\d++)?){0,3}"), cased=True)
_PIECE = Pattern(rf" *+(?:(?P<arrow>-*+>|=>)|{_VALUES.replace('GROUPS', '')})(?![^ ])", cased=True)
_PLAIN = Pattern(r"[0-9]{1,5}(?:\.[0-9]{1,8})?", cased=True)
_SPACED = Pattern(r"[^ ]++(?: [^ ]++)*+")
_ARROW = Pattern(r"-*+>|=>")
_SORTS: dict[str | None, Sort] = {
    "number": "number", "expiry": "expiry", "code": "code", "put_call": "put_call", "percent": "percent",
    "blank": "blank", "ditto": "ditto",
}  # fmt: skip
TAB_WIDTH = 1000  # the width given to each cell of a tabbed line, so that one geometry serves both kinds of table


@dataclass(slots=True, order=True, unsafe_hash=True)  # never changed, but a frozen one is slow to make
class Cell:
    """`left` and `right` are its place across the table; `start` and `end` its place in the line."""

    text: str
    sort: Sort
    left: int
    right: int
    start: int
    end: int

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2


def split_cells(line: str) -> list[Cell]:
    """The cells that are not empty. For a number, `text` is its digits alone."""
    if "\t" in line:
        cells, position = [], 0
        for index, part in enumerate(line.split("\t")):
            if (text := part.strip()) and not (text[-1] == ">" and _ARROW.fullmatch(text)):
                start, left = position + part.index(text), index * TAB_WIDTH
                value, sort = _sorted_out(text)
                cells.append(Cell(value, sort, left, left + TAB_WIDTH - 1, start, start + len(text)))
            position += len(part) + 1
        return cells
    chunks = list(_SPACED.finditer(line))
    cells = []
    for chunk in chunks:
        cell = Cell(*_sorted_out(chunk[0]), *chunk.span(), *chunk.span())
        splits = cell.sort == "text" or (" " in cell.text and cell.sort == "number" and len(chunks) == 1)
        pieces = _pieces(line, *chunk.span()) if splits and any(map(str.isdigit, chunk[0])) else None
        cells += [cell] if pieces is None else pieces
    return cells


def _sorted_out(text: str) -> tuple[str, Sort]:
    if _PLAIN.fullmatch(text):
        return text, "number"  # most cells, and too short for a date
    match = _WHOLE.fullmatch(text) if len(text) < 80 else None
    return (match[match.lastgroup or 0], _SORTS[match.lastgroup]) if match else (text, "text")


def _pieces(line: str, position: int, end: int) -> list[Cell] | None:
    """Values with single spaces between them. None unless all of the stretch is values."""
    cells = []
    while position < end:
        match = _PIECE.match(line, position, end)
        if not match:
            return None
        start, position = match.start(match.lastgroup or 0), match.end()
        if not match["arrow"]:
            cells.append(Cell(match[match.lastgroup or 0], _SORTS[match.lastgroup], start, position, start, position))
    return cells
