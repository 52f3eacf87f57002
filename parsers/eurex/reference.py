"""Reference data: the table of product codes and ISINs, and the ISINs that the prose gives."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parsers.draft import Draft, Reading
from parsers.eurex import labels
from parsers.eurex.codes import CODE, Products
from parsers.grammar.products import kinds_in
from parsers.grammar.sentences import ISIN, Sentence
from parsers.patterns import Pattern, Words
from parsers.text import Span, Text, join_lines
from schemas.notice import Instruction, Isin, Role

_OLD_AGE = r"old|alt|previous|current|former|until|before|up to"
_NEW_AGE = r"new|neu|from|after|as of"
_AGE = Pattern(rf"\b(?:(?P<both>old\s?/\s?new|alt\s?/\s?neu)|(?P<old>{_OLD_AGE})|(?P<new>{_NEW_AGE}))\b")
_COLUMN = Pattern(
    r"(?P<product>produ[ck]t[- ]*+\n?isin|isin (?:of )?(?:the )?product(?![- ]*+(?:isin|code|id)))"
    r"|(?P<underlying>(?:(?:underlying|basiswert)[- ]*+)?isin)"
    r"|(?P<code>(?:produ[ck]t[- ]*+)?(?:(?<!isin )code|id|kürzel)\b)"
)
_HEADER_WORD = Pattern(
    r"\W*+(?:old|new|alt|neu|previous|current|produ[ck]ts?|code|isin|underlying|instrument|name|type|basiswert"
    r"|contract|currency)\b"
)
_LEADING_AGE = Pattern(rf"(?:^|\t)(?:{_OLD_AGE}|{_NEW_AGE}) \Z")
_ISIN_LIKE = r"[A-Z]{2}(?=[A-Z]{0,7}\d)[A-Z\d]{8,11}"
_CELL = Pattern(
    rf"(?<![\w.])(?:(?P<isin>{_ISIN_LIKE})|(?P<code>{CODE})"
    rf"(?! [A-Z][a-z]| [A-Z]{{2,3}}\b(?<!\d)(?![ \t]*+[A-Z]{{2}}\d)))(?!\w)",
    cased=True,
)
_HAS_ISIN = Pattern(rf"\b{_ISIN_LIKE}\b", cased=True)
_ENDS_TABLE = Pattern(rf"{labels.RESULT}|{labels.FACTOR}|{labels.CLOSE}|adjusted|{labels.ARROW} *+\d")
_NAMED_KIND = Pattern(r"\b(?:options?|futures?)\b")

_NOT_THE_SHARE = Words(r"products?[ -]isin|isin of the (?:product|option|future|contract)|rights?\b(?! issue)|coupon")
_NEW = Words(r"new\b|(?:\bto|->|becomes?|will be|replaced by)(?: isin)?:? $")
_OLD = Words(r"old\b|current|previous|former|from $")


class _Entry(NamedTuple):
    value: str
    span: Span


class Underlyings(NamedTuple):
    """Every statement of the share's ISIN before the event, and after it."""

    old: list[_Entry]
    new: list[_Entry]


def take_tables(draft: Draft, products: Products, lines: Sequence[Text], found: Underlyings) -> list[Text]:
    """Reads each table, whether a row or a cell takes a line, and returns the other lines."""
    rest: list[Text] = []
    at = 0
    while at < len(lines):
        start = at
        while at < len(lines) and _is_header(lines[at].string, first=at == start):
            at += 1
        columns = _columns(join_lines(lines[start:at]).string) if at > start else []
        end = _table_end(lines, at) if any(subject != "code" for subject, _ in columns) else at
        if end == at:
            at = max(at, start + 1)
            rest += lines[start:at]
            continue
        _read_table(draft, products, columns, join_lines(lines[at:end]), found)
        at = end
    return rest


def _is_header(line: str, *, first: bool) -> bool:
    if not line.strip():
        return not first
    prose = labels.VERB.search(line) or line.rstrip().endswith((".", ":"))
    return bool(_HEADER_WORD.match(line)) and not (prose or _HAS_ISIN.search(line) or _ENDS_TABLE.search(line))


def _columns(header: str) -> list[tuple[str, str]]:
    """Each column's subject, and whether it is "old", "new" or "both". That word may stand before or after it."""
    columns = list(_COLUMN.finditer(header))
    edges = [0, *(edge for column in columns for edge in column.span()), len(header)]
    gaps = [header[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    leading = not _AGE.search(gaps[-1]) and any(_LEADING_AGE.search(gap) for gap in gaps)
    ages = [_AGE.last(gap) for gap in gaps[:-1]] if leading else [_AGE.search(gap) for gap in gaps[1:]]
    names = [(age and age.lastgroup) or "old" for age in ages]
    return [(column.lastgroup or "", name) for column, name in zip(columns, names, strict=True)]


def _table_end(lines: Sequence[Text], start: int) -> int:
    end = start
    for number in range(start, len(lines)):
        line = lines[number].string
        if _ENDS_TABLE.search(line) or labels.VERB.search(line) or number - end > 12:
            break
        if _HAS_ISIN.search(line):
            end = number + 1
    return end


def _read_table(
    draft: Draft, products: Products, columns: list[tuple[str, str]], table: Text, found: Underlyings
) -> None:
    renames = any(subject == "code" and age != "old" for subject, age in columns)
    roles = [age if subject == "underlying" else subject for subject, age in columns if subject != "code"]
    for codes, isins, row in _rows(table):
        kinds = kinds_in(row.string) if _NAMED_KIND.search(row.string) else []
        for code in codes[:1] if renames else codes:
            products.name(code.value, kinds[0] if len(kinds) == 1 else None, code.span)
        if renames and len(codes) == 2 and codes[0].value != codes[1].value:
            draft.add("new_contract_codes", codes[1].value, codes[1].span)
            order = Instruction("new_code", contract_code=codes[0].value, new_code=codes[1].value, trigger="always")
            draft.add("instructions", order, row.span())
        elif renames and len(codes) > 2:
            draft.flag("unread_row", f"This row of products was not read: {draft.quote(row.span())}.", row.span())
        widened = [part for role in roles for part in (("old", "new") if role == "both" else (role,))]
        fitting = widened if len(isins) > len(roles) else ["old" if role == "both" else role for role in roles]
        for role, isin in zip(fitting, isins, strict=False):
            # A dividend future is on the share's dividends, which have an ISIN of their own.
            if role != "product" and not isin.value.startswith("XC"):
                (found.old if role == "old" else found.new).append(isin)


def _rows(table: Text) -> Iterator[tuple[list[_Entry], list[_Entry], Text]]:
    """A row is its codes and the ISINs that follow them."""
    codes: list[_Entry] = []
    isins: list[_Entry] = []
    start = end = 0
    for cell in _CELL.finditer(table.string):
        if cell["code"] and isins:
            yield codes, isins, table[start:end].strip()
            codes, isins, start = [], [], end
        (codes if cell["code"] else isins).append(_Entry(cell[0], table.span(*cell.span())))
        end = cell.end()
    if isins:
        yield codes, isins, table[start:end].strip()


def read_prose_isins(draft: Draft, sentences: Sequence[Sentence], found: Underlyings) -> None:
    """With two companies in the prose, only the first ISIN is taken for the share's own."""
    two_companies = {"takeover", "demerger"} & set(draft.items("event_types"))
    for sentence in sentences:
        start = 0
        for figure in sentence.marked(ISIN):
            before, start = sentence.words[max(start, figure.at - 60) : figure.at], figure.at + 1
            entry = _Entry(figure.written.upper(), figure.span)
            if _NOT_THE_SHARE.search(before):
                continue
            new, old = _NEW.last(before), _OLD.last(before)
            if new and not (old and old.start() > new.start()):
                if not {"rights_issue", "demerger"} & set(draft.items("event_types")) or "share" not in before:
                    found.new.append(entry)
            elif two_companies and found.old and entry.value != found.old[0].value:
                (found.new if "takeover" in two_companies else []).append(entry)
            else:
                found.old.append(entry)


def state_isins(draft: Draft, found: Underlyings) -> None:
    """A takeover's target stays the underlying, and its bidder is the other share."""
    if not (found.old or found.new):
        return
    from stdnum import isin as isins

    old = {entry.value for entry in found.old}
    moved = [entry for entry in found.new if entry.value not in old]
    takeover = "takeover" in draft.items("event_types")
    sides: list[tuple[Role, list[_Entry]]] = [
        ("old" if moved and not takeover else "underlying", found.old),
        ("other" if takeover else "new", moved),
    ]
    for role, entries in sides:
        for entry in entries:
            draft.add("isins", Isin(entry.value, role), entry.span)
        distinct = {entry.value: entry.span for entry in reversed(entries)}
        paths = {value: f"isins.{draft.items('isins').index(Isin(value, role))}" for value in distinct}
        for value, span in distinct.items():
            if not isins.is_valid(value):
                message = f"The ISIN {value} ({draft.where(span)}) fails its check digit, so it has a misprint."
                draft.flag("invalid_isin", message, span, field=paths[value])
        if len(distinct) > 1:
            draft.contradiction(paths[entries[0].value], [Reading(*entry) for entry in entries], f"{role} ISIN")
    if len({entry.value for entry in moved}) == 1:
        draft.add("instructions", Instruction("redesignate", isin=moved[0].value), moved[0].span)
