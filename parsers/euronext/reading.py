"""The order in which a notice is read. Each step may use what the earlier ones found."""

from functools import partial

from parsers.document import Document
from parsers.draft import Draft
from parsers.euronext.amendments import report_amendments
from parsers.euronext.closing import read_closing_value
from parsers.euronext.company import names_company, read_company
from parsers.euronext.contracts import read_contracts, read_contracts_in_prose
from parsers.euronext.currency import read_currency
from parsers.euronext.gaps import report_gaps
from parsers.euronext.identity import read_identity
from parsers.euronext.instructions import read_instructions
from parsers.euronext.isins import read_isins
from parsers.euronext.labels import NOTICE_NUMBER, TITLE
from parsers.euronext.layout import Passage, Statement, read_passages, read_statements
from parsers.euronext.method import read_method
from parsers.euronext.package import read_package
from parsers.euronext.pages import notice_lines
from parsers.euronext.standing import read_amendment, read_conditions, read_stage
from parsers.euronext.subject import read_events, titles
from parsers.euronext.timetable import read_dates
from parsers.euronext.unread import report_unread
from parsers.grammar.formulas import read_formulas
from parsers.grammar.glyphs import report_unmapped
from parsers.grammar.numbers import uses_decimal_comma
from parsers.grammar.shapes import take_terms_from_formulas
from parsers.grammar.tables import read_tables
from parsers.grammar.terms import read_terms
from parsers.patterns import Pattern
from parsers.text import Text
from schemas.errors import Refused
from schemas.notice import Notice

_EXCHANGE = Pattern(r"\b(?:euronext|liffe|ice futures)\b")
_FIELDS = (
    ("issue date", "date of issue"),
    ("effective date",),
    (" isin",),
    ("ratio method", "package method", "value method"),
)
_EUREX = Pattern(r"\b(?:eurex|xeur|r[- ]{0,3}factor|adjustment results?)\b")
_OPENING = 20_000  # characters within which a notice shows what it is


def claims(text: Text) -> bool:
    opening = text.string[:_OPENING]
    lower = " ".join(opening.lower().split())
    fields = sum(any(label in lower for label in labels) for labels in _FIELDS)
    if NOTICE_NUMBER.search(opening):
        return fields + bool(TITLE.search(opening)) > 1
    named = bool(TITLE.search(opening)) + bool(_EXCHANGE.search(opening))
    return named > 0 and named + fields > 2 and not _EUREX.search(opening)


def parse(document: Document, text: Text) -> Notice:
    draft = Draft(document)
    decimal_comma = uses_decimal_comma(text.string)
    lines, furniture = notice_lines(document, text)
    read_contracts(draft, lines)
    if not draft.items("contracts"):
        read_contracts_in_prose(draft, read_statements(read_passages(lines), (), decimal_comma))
    kinds = {contract.code: contract.kind for contract in draft.items("contracts")}
    in_tables = read_tables(draft, lines, kinds, decimal_comma)
    passages = read_passages(None if number in in_tables else line for number, line in enumerate(lines))
    if not passages:
        raise Refused("not a corporate action notice: it has nothing but headers and tables")
    statements = read_statements(passages, kinds, decimal_comma)

    read_identity(draft, passages, furniture)
    read_company(draft, passages, statements, list(kinds))
    read_events(draft, passages, statements)
    read_amendment(draft, titles(passages), statements)
    read_isins(draft, statements)
    read_dates(draft, statements)
    _read_adjustment(draft, text, passages, statements)

    report_unmapped(draft, [*(passage.value for passage in passages), *(lines[number] for number in sorted(in_tables))])
    last = next(line.strip() for line in reversed(lines) if line.string.strip())
    report_gaps(draft, passages, statements, furniture, last[-60:].span())
    take_terms_from_formulas(draft)
    return draft.finish()


def _read_adjustment(draft: Draft, text: Text, passages: list[Passage], statements: list[Statement]) -> None:
    sentences = [statement.sentence for statement in statements if statement.topic != "reference"]
    ownership = partial(names_company, company=draft.value("company"))
    read_terms(draft, sentences, ownership)
    read_formulas(draft, sentences, ownership)
    read_currency(draft, text, statements)
    understood = read_instructions(draft, statements)
    read_method(draft, statements)
    if draft.value("method") == "package":
        read_package(draft, statements)
    elif draft.value("method") == "intrinsic_value":
        read_closing_value(draft, statements)
    read_conditions(draft, statements)
    read_stage(draft, titles(passages), statements)
    report_unread(draft, understood)
    report_amendments(draft, statements)
