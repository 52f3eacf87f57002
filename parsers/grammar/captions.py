"""What the lines above a table say about its rows: the contracts, the expiry, calls or puts."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from parsers.grammar.cells import Cell
from parsers.grammar.dates import EXPIRY, read_expiry
from parsers.grammar.products import kinds_in, known_codes
from parsers.patterns import Pattern
from schemas.notice import Kind

_EXPIRY = Pattern(rf"(?<![\w/])(?:{EXPIRY}|20[0-4]\d[01]\d(?:[0-3]\d)?\b)")
_EXPIRY_CUE = Pattern(r"expir|maturi|month|delivery|series")
_ANOTHER_DATE = Pattern(r"\b(?:date[d:]|effective|issued?|as (?:at|of)|on|of|from|close|notice)\b[^\d]{0,12}$")
_SIDE = Pattern(r"\b(?:(?P<C>calls?)|(?P<P>puts?))\b")
_SENTENCE = Pattern(r"\b(?:will|shall|is|are|has|have|were|was)\b.*(?<!:)$")
_LONE_CODE = Pattern(
    r"(?:(?i:options?|futures?|contract|class|code)\W{1,3}){0,3}(?!EUR|GB[PX]|NOK)([A-Z][A-Z\d]{1,3})\)?", cased=True
)
_LONGEST = 160


@dataclass
class Caption:
    """Several `expiries`, `sides` or groups of `codes` are for tables that stand side by side."""

    contracts: Mapping[str, Kind | None]
    codes: list[tuple[str, ...]] = field(default_factory=list)
    kinds: list[Kind] = field(default_factory=list)
    expiries: list[tuple[str, Cell]] = field(default_factory=list)
    sides: list[str] = field(default_factory=list)

    def read(self, line: str, cells: list[Cell]) -> bool:
        """Takes in one line. True if it starts the rows of another contract or expiry."""
        if len(line.strip()) > _LONGEST * max(1, len(cells) // 2) or _SENTENCE.search(line):
            return False
        before = (self.codes, self.kinds, [expiry for expiry, _ in self.expiries])
        codes = [
            found for cell in cells if (found := tuple(match[0] for match in known_codes(cell.text, self.contracts)))
        ]
        codes = codes or self._unlisted_code(line)
        kinds = kinds_in(line)
        if codes and codes != self.codes:
            self.codes, self.kinds, self.expiries, self.sides = codes, kinds, [], []
        elif kinds and not codes and kinds != self._kinds_now():
            self.codes, self.kinds, self.expiries, self.sides = [], kinds, [], []
        self.read_expiries(cells)
        sides = [match.lastgroup or "" for match in _SIDE.finditer(line)]
        if sides:
            self.sides = sides if len(sides) == 1 or len(cells) > 1 else []
        return before != (self.codes, self.kinds, [expiry for expiry, _ in self.expiries])

    def _unlisted_code(self, line: str) -> list[tuple[str, ...]]:
        """A caption that is a new code, or a misprinted one, must not leave its rows to the contract before it."""
        match = _LONE_CODE.fullmatch(line.strip())
        alike = match and any(code[0] == match[1][0] and len(code) == len(match[1]) for code in self.contracts)
        return [(match[1],)] if match and alike else []

    def read_expiries(self, cells: list[Cell]) -> None:
        found: list[tuple[str, Cell]] = []
        for index, cell in enumerate(cells):
            for match in _EXPIRY.finditer(cell.text):
                before = (cells[index - 1].text if index and not found else "") + " " + cell.text[: match.start()]
                expiry = read_expiry(match[0])
                if expiry and (_EXPIRY_CUE.search(before[-24:]) or not _ANOTHER_DATE.search(before)):
                    found.append((expiry, cell))
        self.expiries = found or self.expiries

    def _kinds_now(self) -> list[Kind]:
        named = {self.contracts.get(code) for codes in self.codes for code in codes}
        return self.kinds or [kind for kind in named if kind]

    def codes_for(self, group: int, groups: int, kinds: set[Kind]) -> tuple[str, ...]:
        """The contracts named above the table, else the only listed one that its rows can be for."""
        named = (
            self.codes[group] if len(self.codes) == groups else tuple(code for codes in self.codes for code in codes)
        )
        fitting = tuple(code for code in named if self.contracts.get(code) in (*kinds, None))
        wanted = kinds & set(self.kinds) or kinds
        listed = tuple(code for code, kind in self.contracts.items() if kind in wanted)
        return fitting or (listed if len(listed) == 1 else ())

    def expiry_for(self, group: int, groups: int, left: int, right: int) -> str | None:
        if len(self.expiries) == groups:
            return self.expiries[group][0]
        if len(self.expiries) == 1:
            return self.expiries[0][0]
        over = [expiry for expiry, cell in self.expiries if cell.left < right and cell.right > left]
        return over[0] if len(over) == 1 and groups > 1 else None

    def side_for(self, group: int, groups: int) -> str | None:
        return self.sides[group] if len(self.sides) == groups else self.sides[0] if len(self.sides) == 1 else None
