"""Tables of adjusted series. A line that looks like data is either read or reported."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from parsers.draft import Draft
from parsers.grammar.captions import Caption
from parsers.grammar.cells import TAB_WIDTH, Cell, split_cells
from parsers.grammar.columns import IGNORED, RESULTS, UNKNOWN, Column, heading_cells, read_columns
from parsers.grammar.dates import read_expiry
from parsers.grammar.numbers import read_digits
from parsers.grammar.products import kinds_in
from parsers.grammar.transposed import upright
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas import limits
from schemas.errors import Refused
from schemas.notice import Instruction, Kind, PublishedRow

_CARRIED = ("code", "new_code", "expiry", "put_call", "lot_size", "adjusted_lot_size")
# With one of these cells lost, its neighbour may be standing in the wrong column.
_NEEDED_BESIDE = {
    "strike": {"adjusted_strike", "put_call"},
    "adjusted_strike": {"strike"},
    "reference_price": {"settlement_price"},
}
_CODES = Pattern(r"[A-Z\d]{2,6}\b", cased=True)
_DIGIT = Pattern(r"\d")
_TABULAR = Pattern(r"\d[.,]\d|\t|  ")  # unlike the end of a telephone number
_RUN_TOGETHER = Pattern(r"(?:(?<![^ ])\d++\.\d++ (?:[A-Z\d][\w/-]{0,10}+ ){0,5}?){3}", cased=True)
_MOSTLY_DIGITS = Pattern(r"[^\s\d]{0,3}\d\S{0,12}")
_MOST_COLUMNS = 200
_MOST_HEADING_LINES = 5
_MOST_REPORTS = 20


class _BadRow(Exception):
    pass


def read_tables(
    draft: Draft, lines: Sequence[Text], contracts: Mapping[str, Kind | None], decimal_comma: bool
) -> set[int]:
    """Adds the published rows, and returns the numbers of the lines that belong to tables."""
    stood_up = list(upright(lines))
    used = _Tables(draft, [line for line, _ in stood_up], contracts, decimal_comma).read()
    return {number for index in used for number in stood_up[index][1]}


class _Tables:
    def __init__(
        self, draft: Draft, lines: Sequence[Text], contracts: Mapping[str, Kind | None], decimal_comma: bool
    ) -> None:
        self.draft = draft
        self.lines = lines
        self.decimal_comma = decimal_comma
        self.caption = Caption(contracts)
        self.columns: list[Column] = []
        self.carried: dict[tuple[str, int | None], Any] = {}
        self.used: set[int] = set()
        self.rows = 0
        # Down a column the same few expiries, lots and strikes come back.
        self.read_expiry, self.read_digits = cache(read_expiry), cache(read_digits)
        self.unread: list[tuple[Span, str]] = []

    def read(self) -> set[int]:
        above: list[int] = []
        for number, line in enumerate(self.lines):
            if not line.string.strip():
                continue
            cells = split_cells(line.string) if _DIGIT.search(line.string) else []
            if not self._is_data(cells):
                above.append(number)
                if cells and _RUN_TOGETHER.search(line.string.replace("\t", " ") + " "):
                    self.used.add(number)
                    self.unread.append((line.strip().span(), "several rows have run together"))
                continue
            if above:
                self._read_above(above[-12:], len(above))
            above = []
            self._read_line(number, cells)
        for span, cause in self.unread[:_MOST_REPORTS]:
            self.draft.flag("unread_row", f"The row {self.draft.quote(span)} was not read: {cause}.", span)
        last = next((line.strip().span() for line in reversed(self.lines) if line.string.strip()), None)
        if self.rows and [span for span, _ in self.unread] == [last] and last:
            self.draft.flag(
                "incomplete_notice", f"The notice seems to be cut off in the row {self.draft.quote(last)}.", last
            )
        if rest := [span for span, _ in self.unread[_MOST_REPORTS:]]:
            self.draft.flag(
                "unread_row", f"{len(rest)} more rows were not read, from {self.draft.where(rest[0])} on.", *rest
            )
        return self.used

    def _is_data(self, cells: list[Cell]) -> bool:
        sorts = [cell.sort for cell in cells]
        numbers = sorts.count("number") + sorts.count("percent")
        if not numbers:
            return False
        words = sum(cell.sort == "text" and not _MOSTLY_DIGITS.fullmatch(cell.text) for cell in cells)
        if len(cells) == 1:
            return bool(self.columns and not cells[0].text.isdigit())
        labelled = cells[0].text.endswith(":") or (words and len(cells) == 2 and len(self.columns) != 2)
        return not labelled and (2 * words <= len(cells) or len(cells) == len(self.columns))

    def _read_above(self, numbers: list[int], distance: int) -> None:
        """The lines since the last row: captions, and perhaps new headings."""
        headings: list[tuple[int, list[Cell]]] = []
        if distance > len(numbers):
            self.columns = []
        for number in numbers:
            line = self.lines[number].string
            cells = split_cells(line)[:_MOST_COLUMNS]
            if heading := heading_cells(cells):
                follows = headings and headings[-1][0] == numbers[numbers.index(number) - 1]
                repeats = follows and [cell.text for cell in heading] == [cell.text for cell in headings[0][1]]
                if len(heading) > 1 or follows or not self.caption.read(line, cells):
                    headings = (
                        [*headings[-_MOST_HEADING_LINES:], (number, heading)]
                        if follows and not repeats
                        else [(number, heading)]
                    )
                self.caption.read_expiries([cell for cell in cells if cell.sort == "expiry"])
            elif self.caption.read(line, cells):
                self.carried = {}
        while headings and len(headings[0][1]) == 1 and not self.lines[headings[0][0]].string[:1].isspace():
            headings.pop(0)  # a title such as "Adjusted exercise prices"
        if any(len(cells) > 1 for _, cells in headings):
            columns = read_columns([cells for _, cells in headings])
            if [column.role for column in columns] != [column.role for column in self.columns]:
                self.carried = {}
            self.columns = columns
            self.used.update(number for number, _ in headings)

    def _read_line(self, number: int, cells: list[Cell]) -> None:
        line = self.lines[number]
        roles = {column.role for column in self.columns}
        figures = [cell.sort for cell in cells].count("number")
        has_results = not roles.isdisjoint(RESULTS)
        if not has_results and UNKNOWN not in roles:
            if roles and figures > 1 and len(cells) > len(self.columns) + 1:
                self.used.add(number)
                self.unread.append((line.strip().span(), f"its {len(cells)} cells do not fit the headings above it"))
            elif roles and not kinds_in(line.string):
                self.used.add(number)
            elif not roles and figures > 1 and _TABULAR.search(line.string.strip()):
                self.used.add(number)
                self.unread.append((line.strip().span(), "no column headings stand above it"))
            return
        if has_results or not kinds_in(line.string):
            self.used.add(number)
        try:
            placed = self._place(cells[:_MOST_COLUMNS], "\t" in line.string)
            groups = 1 + max([column.group or 0 for column in self.columns])
            rows = [row for group in range(groups) if (row := self._row(line, placed, group, groups))]
            if not rows and figures and has_results:
                raise _BadRow("it has no adjusted figure")
        except _BadRow as error:
            self.unread.append((line.strip().span(), str(error)))
            return
        self.rows += len(rows)
        if self.rows > limits.PUBLISHED_ROWS:
            raise Refused(f"the tables have more than {limits.PUBLISHED_ROWS:,} rows")
        for published, span in rows:
            self.draft.add_row(published, span)

    def _place(self, cells: list[Cell], tabbed: bool) -> list[tuple[Column, Cell]]:
        columns = self.columns
        if len(cells) == len(columns):
            return list(zip(columns, cells, strict=True))
        if tabbed == (columns[-1].left >= TAB_WIDTH):
            placed = [(max(columns, key=lambda column: _overlap(column, cell)), cell) for cell in cells]
            if len({column for column, _ in placed}) == len(cells) and all(_fits(*pair) for pair in placed):
                return placed
        # Cells that are carried down may have been left out with nothing to mark their place.
        missing = len(columns) - len(cells)
        if missing > 0 and all(column.role in ("code", "expiry") for column in columns[:missing]):
            return list(zip(columns[missing:], cells, strict=True))
        raise _BadRow(f"its {len(cells)} cells do not fit the {len(columns)} columns")

    def _row(
        self, line: Text, placed: list[tuple[Column, Cell]], group: int, groups: int
    ) -> tuple[PublishedRow, Span] | None:
        columns = [column for column in self.columns if column.group in (None, group)]
        own = [
            (column, cell)
            for column, cell in placed
            if column.group in (None, group) and cell.sort not in ("blank", "ditto")
        ]
        values = {
            column.role: value
            for column, cell in own
            if column.role != IGNORED and (value := self._value(column, cell)) is not None
        }
        if not any(cell.sort == "number" and (column.group == group or groups == 1) for column, cell in own):
            return None
        self._carry(columns, values)
        for role, partners in _NEEDED_BESIDE.items():
            if role not in values and values.keys() & partners and any(c.role == role for c in columns):
                raise _BadRow(f"it has no {role.replace('_', ' ')}")
        if RESULTS.isdisjoint(values):
            return None
        span = line.span(own[0][1].start, own[-1][1].end)
        return self._published(values, columns, group, groups, span), span

    def _carry(self, columns: list[Column], values: dict[str, Any]) -> None:
        paired = "put_call" in values and not values.keys() & {"strike", "adjusted_strike", "expiry", "code"}
        for column in columns:
            key = (column.role, column.group)
            if column.role in values:
                self.carried[key] = values[column.role]
            elif key in self.carried and (column.role in _CARRIED or (paired and "strike" in column.role)):
                values[column.role] = self.carried[key]

    def _published(
        self, values: dict[str, Any], columns: list[Column], group: int, groups: int, span: Span
    ) -> PublishedRow:
        kinds: set[Kind] = {"option", "future", "dividend_future"}
        if "strike" in values or "adjusted_strike" in values:
            kinds = {"option"}
        elif "settlement_price" in values or "reference_price" in values:
            kinds.remove("option")
        codes = values.pop("code", None) or self.caption.codes_for(group, groups, kinds)
        for new_code in values.pop("new_code", None) or ():
            self._new_code(codes, new_code, span)
        own = [column for column in columns if column.group == group] or columns
        expiry = values.pop("expiry", None)
        if expiry is None and not any(column.role == "expiry" for column in columns):
            expiry = self.caption.expiry_for(group, groups, own[0].left, own[-1].right)
            if expiry is None and len(self.caption.expiries) > 1:
                raise _BadRow("it is not clear which expiry it is for")
        side = values.pop("put_call", None) or next((column.put_call for column in own if column.put_call), None)
        listed = {self.caption.contracts.get(code) for code in codes} or (kinds & set(self.caption.kinds) or kinds)
        kind = next(iter(listed)) if len(listed) == 1 else None
        put_call: Any = side or (self.caption.side_for(group, groups) if kinds == {"option"} else None)
        return PublishedRow(codes=codes, kind=kind, expiry=expiry, put_call=put_call, **values)

    def _new_code(self, codes: tuple[str, ...], new_code: str, span: Span) -> None:
        if new_code not in codes and new_code not in self.draft.items("new_contract_codes"):
            self.draft.add("new_contract_codes", new_code, span)
            for code in codes:
                self.draft.add(
                    "instructions", Instruction("new_code", None, code, new_code=new_code, trigger="always"), span
                )

    def _value(self, column: Column, cell: Cell) -> Any:
        role = column.role
        if role in ("code", "new_code"):
            return tuple(_CODES.compiled.findall(cell.text.upper() if len(cell.text) < 5 else cell.text)) or None
        if role == "put_call":
            return cell.text[0].upper() if cell.sort == "put_call" else None
        if role == UNKNOWN:
            if cell.sort == "number":
                raise _BadRow(f'the heading "{column.heading}" is not understood')
            return None
        value = self.read_expiry(cell.text) if role == "expiry" else self._number(role, cell)
        if value is None:
            raise _BadRow(f'"{cell.text}" under "{column.heading}" is no {"expiry" if role == "expiry" else "figure"}')
        return value

    def _number(self, role: str, cell: Cell) -> Decimal | int | None:
        signed = role == "equalisation_payment" and cell.text[0] in "+-"
        number = self.read_digits(cell.text[signed:], self.decimal_comma)
        if number is None or "version" not in role:
            return -number if number and cell.text[0] == "-" else number
        return int(number) if number == int(number) else None


def _overlap(column: Column, cell: Cell) -> int:
    """Negative for a gap, so that the nearest column has the most."""
    return min(column.right, cell.right) - max(column.left, cell.left)


def _fits(column: Column, cell: Cell) -> bool:
    return cell.sort != "number" or column.role not in ("code", "expiry", "put_call")
