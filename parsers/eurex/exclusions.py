"""The products that the prose names, and those that it leaves out for lack of open interest."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.eurex.codes import CODE, Products
from parsers.eurex.figures import Found
from parsers.eurex.rows import kind_named
from parsers.eurex.subject import shared_words
from parsers.grammar.dates import MONTH_OF_YEAR
from parsers.grammar.departures import SOME_SERIES
from parsers.grammar.sentences import Sentence
from parsers.patterns import Pattern
from parsers.text import Span, Text
from schemas.notice import Instruction, Kind

_INTEREST = r"(?:open[ -]?(?:interests?|positions?|contracts)|oi\b)"
_NO_INTEREST = Pattern(
    r"\b(?:no|zero|nil|without|lack(?:s|ing)?|absence|want|devoid|missing|none|neither|not (?:have|carry|show|hold)"
    rf"|n't have)\b[^.;]{{0,40}}?\b{_INTEREST}"
    rf"|\b{_INTEREST}[^.;]{{0,60}}?(?:\b(?:zero|nil|none|absent|lacking|neither)\b|(?<![\w.,])0(?![.,]?\d)|not exist)"
    r"|\bno (?:contracts|positions) (?:are |were )?(?:open|outstanding|held|exist)"
    r"|\bno(?:body|[ -]one) (?:holds|has|is position)|\bnothing is open"
)
_NOT_ADJUSTED = Pattern(
    r"(?:\bnot|n't|\bnor|\bneither)\b(?: [\w/,]++){0,5}? (?:adjust|affected|amended|modified|touched)"
    r"|\bno (?:\w++ ){0,2}adjustments?\b|\bun(?:adjusted|touched|affected)"
    r"|\b(?:left|leaves?) (?:out|alone|as)\b|\bskipped|\bomitted|\boutside (?:of )?(?:the|this) adjustment"
    r"|\b(?:excluded|exempt(?:ed)?|omitted) from|\bwithout (?:an |any )?adjustment|\bkeine anpassung"
)
# A rule for any series that happens to have none, as opposed to a statement that a product has none.
_CONDITION = Pattern(r"\b(?:if|unless|once|as soon as|when(?:ever)?|where|provided|should)\b")
_IN_GENERAL = Pattern(
    rf"{_CONDITION.source}|\b(?:only|other|remaining|any (?:product|contract|future|series))\b"
    r"|\b(?:series|maturit(?:y|ies)|expir\w++|months|futures|contracts|products) (?:that have no|with no|without)\b"
)
_BY_CHOICE = Pattern(r"\bmay (?:elect|opt|choose)\b")
_PART_ONLY = Pattern(
    rf"{labels.SIZE}|{labels.STRIKES}|{labels.LOW_EXERCISE}|\b(?:calls?|puts?|expir\w++|maturit\w++|flex\w*+|version)\b"
)
_LIKEWISE = Pattern(
    r"^(?:nor|neither|likewise)\b(?!.* adjusted to)|\b(?:same|this(?: also)?) (?:goes|applies|holds|is true)\b"
)
_FOR_THE_ORDINARY = Pattern(labels.FOR_THE_ORDINARY)
_SOME_EXPIRIES = Pattern(rf"\b(?:expir|maturit|{MONTH_OF_YEAR})")
_PRICES = Pattern(labels.PRICE)
_CLAUSE = Pattern(
    r"; |(?<=are adjusted),? and |(?<=is adjusted),? and |(?<=will be adjusted),? and "
    r"|,? (?:while|whereas|but) (?=(?:the |all )?(?-i:[A-Z])|(?:the |all )?(?:options?|futures?|dividend|single))"
)
_CODES = Pattern(rf"(?<![\w.&'-]){CODE}(?![\w&']|\.\w|-\w)(?:(?:,? (?:and|or|nor|&) |, ?| ?/ ?| ){CODE}(?![\w&']))*+")
_ONE_CODE = Pattern(rf"\b{CODE}\b")
_KIND = Pattern(r"\b(?:(?:dividend|ssd)[ -](?:stock )?futures?|ssdfs?|options?|futures?|ssfs?)\b")
_BESIDE = Pattern(
    r"(?:contracts?|products?|series|with|the|under|codes?|ids?|symbols?|eurex|single|stock|equity|[\s(:,])*+"
)
_CODE_CUE = Pattern(r"\b(?:products?|contracts?|codes?|ids?)[\s(:]*+$")
_INTRODUCES = Pattern(r"\bnew\b[^.;]{0,60}\b(?:contract|futures?|product)|\bintroduc|\blaunch")
_AFFIRMS = Pattern(r"\b(?:adjust|affect|concern|appl[iy]|chang|amend|new\b|introduc|re-?designat)|^[^.]{0,40}:")
_NEW = Pattern(r"\bnew\b|\bintroduc|\blaunch")


class _Named(NamedTuple):
    code: str
    kind: Kind | None
    span: Span
    sure: bool  # the words beside it say that it is a product, not an abbreviation


def read_products(
    draft: Draft, products: Products, sentences: Sequence[Sentence], headings: Sequence[Text], rows: list[Found]
) -> list[Sentence]:
    """Takes left-out products off the rows that they share. Returns the sentences that this does not account for."""
    company = draft.value("company") or ""
    others = []
    understood = False
    passages = sorted([*headings, *(sentence.text for sentence in sentences)], key=Text.span)
    starts = [passage.span()[0] for passage in passages]
    for sentence in sentences:
        likewise, understood = understood and _LIKEWISE.search(sentence.words), False
        for clause in sentence.text.split(_CLAUSE):
            named = list(_named(clause, company, products))
            if _leaves_out(clause.string) or (likewise and named):
                place = bisect_left(starts, clause.span()[0])
                if place and not named and not _KIND.search(clause.string):
                    named = _meant(clause.string, list(_named(passages[place - 1], company, products)), rows)
                understood |= _exclude(draft, products, clause, named, rows)
            elif named:
                _exclude_unsized(draft, products, clause, named, rows)
                _list(draft, products, clause, named)
        others += [] if understood else [sentence]
    return others


def _leaves_out(clause: str) -> bool:
    if _FOR_THE_ORDINARY.search(clause) or _BY_CHOICE.search(clause):
        return False
    if _NO_INTEREST.search(clause):
        return True
    return bool(_NOT_ADJUSTED.search(clause)) and not _PART_ONLY.search(clause)


def _named(clause: Text, company: str, products: Products) -> Iterator[_Named]:
    text = clause.string
    kinds = list(_KIND.finditer(text))
    runs = list(_CODES.finditer(text))
    bracketed = [run for run in runs if text[: run.start()].endswith("(")]
    for run in runs:
        kind = _kind_beside(text, run, kinds)
        # In "the ABC futures (ABCF)", the first is the company.
        if run not in bracketed and any(_KIND.fullmatch(text[run.end() : b.start()].strip(" (")) for b in bracketed):
            continue
        cued = bool(kind or _CODE_CUE.search(text, max(0, run.start() - 20), run.start()))
        for code in _ONE_CODE.finditer(text, *run.span()):
            is_name = run not in bracketed and shared_words(code[0], company) > 0
            known_as = products.kind_of(code[0])
            if not is_name and not (kind and known_as and (kind == "option") != (known_as == "option")):
                yield _Named(code[0], kind, clause.span(*code.span()), cued)


def _kind_beside(text: str, run: re.Match[str], kinds: list[re.Match[str]]) -> Kind | None:
    """The kind right before the codes, else the one right after them."""
    gaps = [(kind, text[kind.end() : run.start()]) for kind in reversed(kinds) if kind.end() <= run.start()][:1]
    gaps = [(kind, gap) for kind, gap in gaps if "," not in gap]
    gaps += [(kind, text[run.end() : kind.start()]) for kind in kinds if kind.start() >= run.end()][:1]
    return next((kind_named(kind[0]) for kind, gap in gaps if _BESIDE.fullmatch(gap)), None)


def _meant(clause: str, above: list[_Named], rows: list[Found]) -> list[_Named]:
    """A bare "no open interest" speaks of the heading or sentence right before it, if no row came of that."""
    if not above or _IN_GENERAL.search(clause) or not _NO_INTEREST.search(clause):
        return []
    return [] if any(each.code in row.codes for each in above for row, _ in rows) else above


def _exclude_unsized(draft: Draft, products: Products, clause: Text, named: list[_Named], rows: list[Found]) -> None:
    """Where each size is given by code, a product with none is left out, in whatever words the prose says so."""
    sizes = [row for row, _ in rows if row.adjusted_lot_size is not None]
    if not sizes or not all(row.codes for row in sizes) or _AFFIRMS.search(clause.string):
        return
    with_rows = {code for row, _ in rows for code in row.codes}
    for each in named:
        akin = len(each.code) == 4 and any(code[:2] == each.code[:2] for code in with_rows)
        if (each.sure or akin) and each.code not in with_rows:
            products.name(each.code, each.kind, each.span)
            draft.add("instructions", Instruction("exclude", contract_code=each.code), clause.span())
            message = f"{each.code} has no adjusted size, and is taken as left out: {draft.quote(clause.span())}."
            draft.flag("taken_as_left_out", message, clause.span(), severity="warning")


def _list(draft: Draft, products: Products, clause: Text, named: list[_Named]) -> None:
    """A contract that is listed afresh with the standard size is not one to adjust."""
    new = _NEW.search(clause.string) if _INTRODUCES.search(clause.string) else None
    for each in named:
        if new and each.code not in products:
            if each.sure:
                draft.add("new_contract_codes", each.code, each.span)
        elif each.sure:
            products.name(each.code, each.kind, each.span)


def _exclude(draft: Draft, products: Products, clause: Text, named: list[_Named], rows: list[Found]) -> bool:
    text, span = clause.string, clause.span()
    if _NO_INTEREST.search(text) and (_CONDITION if named else _IN_GENERAL).search(text):
        _list(draft, products, clause, named)
        return True
    if _SOME_EXPIRIES.search(text) and any(each.code in row.codes for each in named for row, _ in rows):
        return False  # part of a product cannot be left out
    own_rows = {row.codes[0]: place for row, place in rows if len(row.codes) == 1}
    named = [each for each in named if not _is_short_name(each, rows)]
    for each in named:
        products.name(each.code, each.kind, each.span)
        if each.code not in own_rows:
            draft.add("instructions", Instruction("exclude", contract_code=each.code), span)
            rows[:] = [
                (replace(row, codes=tuple(c for c in row.codes if c != each.code) or row.codes), at) for row, at in rows
            ]
        elif not _PRICES.search(text) and _NOT_ADJUSTED.search(text):
            message = (
                f"{each.code} is left out, {draft.quote(span)}, yet has adjusted figures "
                f"({draft.where(own_rows[each.code])})."
            )
            draft.flag("conflicting_values", message, span, own_rows[each.code], field="instructions")
    if named:
        return True
    if SOME_SERIES.pattern.search(text.lower()) and not _NO_INTEREST.search(text):
        return False
    kinds = {kind_named(kind[0]) for kind in _KIND.finditer(text)}
    printed = {row.kind or ("future" if row.reference_price else None) for row, _ in rows}
    for kind in sorted(kinds - printed):
        draft.add("instructions", Instruction("exclude", kind), span)
    return bool(_NO_INTEREST.search(text)) or not kinds & printed


def _is_short_name(named: _Named, rows: list[Found]) -> bool:
    """An option's code often stands for the company, as in "the ABC futures"."""
    own = [row for row, _ in rows if row.codes == (named.code,)]
    if not own or named.kind in (None, "option") or any(row.reference_price for row in own):
        return False
    only_code = all(row.codes in ((), (named.code,)) for row, _ in rows) and any(row.strike for row, _ in rows)
    return only_code or any(row.kind == "option" or row.version is not None for row in own)
