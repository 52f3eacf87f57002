"""What each column of a table holds, from headings that may be wrapped or in two tiers."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from parsers.grammar.cells import Cell
from parsers.patterns import Pattern

RESULTS = frozenset(
    {"adjusted_strike", "adjusted_lot_size", "settlement_price", "reference_price", "equalisation_payment"}
)
IGNORED, UNKNOWN = "ignored", "unknown"

_NEW = r"adjusted|adj\b\.?|new|after|revised|post|ex(?![\w-])|corrected|correct\b|resulting|amended|to$"
_OLD = r"old|current|existing|before|original|previous|unadjusted|pre\b|cum\b|present|former|standard|from$"
_IS_NEW = Pattern(rf"\b(?:{_NEW})")
_IS_OLD = Pattern(rf"\b(?:{_OLD})")
_NOUNS = {
    "equalisation_payment": Pattern(r"equali[sz]ation"),
    IGNORED: Pattern(
        r"volatil|\bvols?\b|open int|\boi\b|isin|dividend(?! fut)|\brates?\b|\bratio\b|currency|\bccy|\bdays\b|style"
        r"|\bname\b"
        r"|position|delta|incorrect|(?:as|previously|originally) (?:published|stated|shown)|superseded|withdrawn|wrong"
        r"|in error"
        r"|remark|comment|\bnotes?\b|description|underlying|\bmarket\b|unrounded|exact|difference"
        r"|^(?:no\.?|#|line|row)$"
        r"|per (?:contract|lot)(?<!shares per contract)(?<!shares per lot)|ex[ -]date|pay(?:ment)? date|^amount|^tenor"
        r"|^term$"
    ),
    "version": Pattern(r"\bver(?:sion|s?\b)"),
    "strike": Pattern(r"strike|exercise|\bex(?:er)?\.? price"),
    "lot_size": Pattern(r"\blots?\b|\bsize|shares|multiplier|\bunit\b|lotsize"),
    "reference_price": Pattern(r"\bref(?:erence|\b)"),
    "put_call": Pattern(r"\b(?:call|c|put|p) ?(?:/|or|-) ?(?:call|c|put|p)\b|\btype\b|^(?:cp|pc|right|side)$"),
    "settlement_price": Pattern(r"settle|\be?dsp\b|value|price|\bclos|premium"),
    "expiry": Pattern(r"expir|\bexp\b|maturit|month|delivery|^series$|\bdate\b"),
    "code": Pattern(r"code|contract|class|symbol|product|ticker|mnemonic|instrument|^(?:option|future)s?$"),
}
_ADJUSTED = {
    "strike": "adjusted_strike",
    "lot_size": "adjusted_lot_size",
    "version": "adjusted_version",
    "settlement_price": "reference_price",
    "code": "new_code",
}
_SIDE = Pattern(r"\b(?:(?P<C>calls?)|(?P<P>puts?))\b")
_UNITS = Pattern(r"\((?:in )?(?:p|pence|[€£$]|[a-z]{3}(?<!old)(?<!new)|euros?|shares)\)|\bin (?:pence|eur\w*)")
_VOCABULARY = Pattern(
    rf"(?:(?:{_NEW}|{_OLD}|prices?|strikes?|exercise|lots?|sizes?|settlement|reference|daily|version|codes?|contract"
    r"|date|month"
    r"|calls?|puts?|adjustment|event|value|fair|payment|\([^()]{1,12}\)) ?)++"
)
_PHRASE = Pattern(
    rf"(?:(?:{_NEW}|{_OLD}|daily|final|call|put) )*+(?:(?:strike|exercise|settlement|reference|fair value)(?: prices?)?"
    r"|(?:lot|contract) size|lot|version|expiry(?: date| month)?|maturity(?: date)?|delivery month|(?:contract )?code"
    r"|contract|class"
    r"|call/put|put/call|c/p|type)(?: \([^()]{1,12}\))?(?: |$)"
)
_SENTENCE = Pattern(r"\b(?:will|shall|is|are|has|have)\b|@|:$")


@dataclass(frozen=True, slots=True)
class Column:
    """`role` is a field of a published row, or `code`, `new_code`, IGNORED or UNKNOWN.

    Where a line holds several series side by side, `group` says which one the column is for; None is for all.
    """

    role: str
    heading: str
    left: int
    right: int
    put_call: str | None = None
    group: int | None = None


def heading_cells(cells: list[Cell]) -> list[Cell]:
    """The cells as column headings, or nothing if they are not."""
    if len(cells) == 1:
        return _phrases(cells[0]) or (cells if _VOCABULARY.fullmatch(cells[0].text) else [])
    if any(cell.sort == "number" or len(cell.text) > 70 or _SENTENCE.search(cell.text) for cell in cells):
        return []
    known = sum(noun_of(cell.text) is not None or bool(_VOCABULARY.fullmatch(cell.text)) for cell in cells)
    dated = all(cell.sort == "expiry" or cell.text[-2:].isdigit() for cell in cells[1:])
    if dated or (known == 1 and cells[-1].sort == "code") or 2 * known < len(cells):
        return []
    return [phrase for cell in cells for phrase in (_phrases(cell) if cell.left == cell.start else []) or [cell]]


def _phrases(cell: Cell) -> list[Cell]:
    """Headings with single spaces between them."""
    matches = list(_PHRASE.finditer(cell.text)) if _PHRASE.match(cell.text) else []
    if len(matches) < 2 or sum(len(match[0]) for match in matches) != len(cell.text):
        return []
    if len(matches) == 2 and matches[0][0].lower().startswith(("contract ", "fair value", "settlement ")):
        return []
    spans = [(cell.start + match.start(), cell.start + match.end()) for match in matches]
    return [Cell(match[0].strip(), "text", *span, *span) for match, span in zip(matches, spans, strict=True)]


def read_columns(lines: list[list[Cell]]) -> list[Column]:
    """The line with the most cells gives the columns. A cell above it may span several of them."""
    lines = [[cell for cell in line if cell.sort != "expiry"] for line in lines]
    base = max(range(len(lines)), key=lambda index: (len(lines[index]), index))
    spreads = [_overlapped, _in_order, _rightwards, _nearest]
    if any(_is_before_and_after(line) for line in lines[:base]):
        spreads = [_rightwards, _nearest, _in_order, _overlapped]
    attempts = (_merge(lines, base, spread) for spread in spreads)
    return _grouped(
        next((columns for columns in attempts if _coherent(columns)), []) or _merge(lines, base, spreads[0])
    )


def _is_before_and_after(line: list[Cell]) -> bool:
    """Such a tier covers every column under it, also one whose heading would make sense alone."""
    plain = [cell.text for cell in line if noun_of(cell.text) is None]
    return len(plain) == 2 and bool(_IS_OLD.search(plain[0]) and _IS_NEW.search(plain[1]))


Spread = Callable[[list[Cell], list[Cell]], Iterator[tuple[Cell, Cell]]]


def _merge(lines: list[list[Cell]], base: int, spread: Spread) -> list[Column]:
    anchors = list(lines[base])
    words: dict[Cell, list[tuple[int, str]]] = {cell: [(base, cell.text)] for cell in anchors}
    for index, line in enumerate(lines):
        if index == base:
            continue
        alone = [cell for cell in line if _stands_alone(cell, anchors)]
        rest = [cell for cell in line if cell not in alone]
        for cell, anchor in (spread if index < base and rest else _overlapped)(
            rest, lines[base] if spread is not _overlapped else anchors
        ):
            words[anchor].append((index, cell.text))
        anchors += alone
        words.update({cell: [(index, cell.text)] for cell in alone})
    columns: list[Column] = []
    for anchor in sorted(anchors, key=lambda cell: cell.left):
        heading = " ".join(text for _, text in sorted(words[anchor]))
        columns.append(_column(heading, anchor, columns[-1] if columns else None))
    return columns


def _overlap(one: Cell, other: Cell) -> int:
    return min(one.right, other.right) - max(one.left, other.left)


def _stands_alone(cell: Cell, anchors: list[Cell]) -> bool:
    """A heading with nothing under it is a column of its own, unless it is centred over the gap between two."""
    if any(_overlap(cell, anchor) > 0 for anchor in anchors):
        return False
    before = [anchor for anchor in anchors if anchor.right <= cell.left]
    after = [anchor for anchor in anchors if anchor.left >= cell.right]
    tabbed = cell.left != cell.start or cell.right != cell.end
    return tabbed or not (before and after) or noun_of(cell.text) in ("expiry", "code", "put_call")


def _overlapped(cells: list[Cell], anchors: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    return ((cell, anchor) for cell in cells for anchor in anchors if _overlap(cell, anchor) > 0)


def _in_order(cells: list[Cell], anchors: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    """Each heading takes one run of "old, new, old, new" or "strike, lot, strike, lot"."""
    counts = Counter(anchor.text.lower() for anchor in anchors)
    repeated = [anchor for anchor in anchors if counts[anchor.text.lower()] > 1]
    single = [anchor for anchor in anchors if anchor not in repeated]
    spanning = [cell for cell in cells if noun_of(cell.text) not in ("expiry", "code", "put_call")]
    yield from _overlapped([cell for cell in cells if cell not in spanning], single)
    if spanning and repeated and len(repeated) % len(spanning) == 0:
        width = len(repeated) // len(spanning)
        yield from ((spanning[index // width], anchor) for index, anchor in enumerate(repeated))


def _rightwards(cells: list[Cell], anchors: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    for anchor in anchors:
        if earlier := [cell for cell in cells if cell.left < anchor.right]:
            yield earlier[-1], anchor


def _nearest(cells: list[Cell], anchors: list[Cell]) -> Iterator[tuple[Cell, Cell]]:
    for anchor in anchors:
        if noun_of(anchor.text) not in ("expiry", "code", "put_call"):
            yield min(cells, key=lambda cell: abs(cell.centre - anchor.centre)), anchor


@lru_cache(maxsize=1024)
def noun_of(heading: str) -> str | None:
    heading = _UNITS.remove(heading).strip()
    return next((noun for noun, cue in _NOUNS.items() if cue.search(heading)), None)


def _column(heading: str, anchor: Cell, previous: Column | None) -> Column:
    role = noun_of(heading)
    new = bool(_IS_NEW.search(heading)) and not _IS_OLD.search(heading)
    sides = [match.lastgroup for match in _SIDE.finditer(heading)]
    if (
        role is None
        and new
        and previous
        and previous.role in _ADJUSTED
        and not _IS_OLD.match(previous.heading.split()[-1])
    ):
        role = previous.role  # "Strike, Adjusted"
    elif role is None and len(sides) == 1 and _SIDE.fullmatch(_UNITS.remove(heading).strip()):
        role = previous.role if previous and previous.put_call else "settlement_price"
    if role == "reference_price" and _IS_OLD.search(heading):
        role = "settlement_price"
    role = _ADJUSTED.get(role, role) if role and new else role
    side = sides[0] if len(sides) == 1 and role != "put_call" else None
    return Column(role or UNKNOWN, heading, anchor.left, anchor.right, side)


def _coherent(columns: list[Column]) -> bool:
    """No heading is left over, and any role that repeats does so as often as the results do."""
    counts = Counter(column.role for column in columns if column.role not in (IGNORED, "code", "put_call"))
    repeats = {count for count in counts.values() if count > 1}
    results = {counts[role] for role in RESULTS & counts.keys()}
    sided = {column.put_call is None for column in columns if counts[column.role] > 1}
    return UNKNOWN not in counts and len(repeats) < 2 and len(sided) < 2 and (not repeats or bool(repeats & results))


def _grouped(columns: list[Column]) -> list[Column]:
    counts = Counter(column.role for column in columns)
    seen: Counter[str] = Counter()
    grouped = []
    for column in columns:
        repeats = counts[column.role] > 1 and column.role not in (IGNORED, UNKNOWN)
        if column.role in ("code", "put_call") and counts[column.role] not in [counts[role] for role in RESULTS]:
            repeats = False  # "Product" beside "Code"
        if repeats and not _coherent([other for other in columns if other.role != UNKNOWN]):
            grouped.append(replace(column, role=UNKNOWN))
        else:
            grouped.append(replace(column, group=seen[column.role]) if repeats else column)
        seen[column.role] += 1
    return grouped
