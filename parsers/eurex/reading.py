"""The order in which an announcement is read. Each step may use what the earlier ones found."""

from parsers.document import Document
from parsers.draft import Draft
from parsers.eurex.codes import Products
from parsers.eurex.direction import with_direction
from parsers.eurex.exclusions import read_products
from parsers.eurex.figures import FigureReader, old_strikes, state_rows
from parsers.eurex.heading import read_heading
from parsers.eurex.inputs import closes_in_prose, rough_price, state_currency, take_closes, take_factor
from parsers.eurex.layout import read_body
from parsers.eurex.reference import Underlyings, read_prose_isins, state_isins, take_tables
from parsers.eurex.rows import RowFinder
from parsers.eurex.standing import read_dates, read_method, read_revocation, read_stage
from parsers.eurex.subject import read_company, read_events
from parsers.eurex.terms import read_event_terms, report_missed_terms
from parsers.eurex.unread import figures_in_prose, report_unread_orders, report_unread_rows
from parsers.furniture import PAGE_BREAK, without_furniture
from parsers.grammar.glyphs import report_unmapped
from parsers.grammar.sentences import split_sentences
from parsers.patterns import Pattern
from parsers.text import Text, join_lines
from schemas.notice import Notice

# Rows of figures look alike from page to page, but are never a running header.
_FIGURES = Pattern(r"> *+\d|\d *+[-=]++>|\d[.,]\d{4}|= ?-?\d|^[\d \t]{7,}$")
_BROWSER_HEADER = Pattern(r" *+[\d./-]{6,10},? [012]?\d:\d\d(?: ?[ap]m)?+\s++(?!ces?t\b)\S| *+https?://\S++\s++\d++/\d")


def parse(document: Document, text: Text) -> Notice:
    draft, products, isins = Draft(document), Products(), Underlyings([], [])
    title, lines = read_heading(draft, _page_lines(document, text))
    rest, closes = take_closes(draft, take_factor(draft, join_lines(take_tables(draft, products, lines, isins))))
    body = read_body(rest.lines())
    sentences = [sentence for paragraph in body.paragraphs for sentence in split_sentences(paragraph)]
    whole = (title or next((sentence.text for sentence in sentences), text.strip()[:80])).span()

    draft.state("market", "eurex", whole)
    read_company(draft, title, sentences)
    read_events(draft, title, sentences)
    read_revocation(draft, title, sentences)
    read_dates(draft, sentences)
    read_prose_isins(draft, sentences, isins)
    state_isins(draft, isins)

    finder = RowFinder(products)
    printed = list(finder.rows(body.results))
    strikes = old_strikes(printed)
    if not closes and (printed or draft.readings("ratio")):
        closes = closes_in_prose(draft, sentences)
    read_event_terms(draft, sentences, closes, strikes)
    rows, senseless = FigureReader(draft, rough_price(closes, strikes), strikes).read(printed)
    others = read_products(draft, products, sentences, body.result_lines, rows)
    state_rows(draft, products, printed, rows)
    products.state(draft)
    state_currency(draft)
    read_method(draft, others, whole)
    read_stage(draft, title, body.result_lines, sentences, whole)

    report_unread_rows(draft, sorted({*finder.unread, *senseless, *figures_in_prose(others)}))
    report_unread_orders(draft, others)
    report_missed_terms(draft, sentences)
    report_unmapped(draft, body.paragraphs)
    return with_direction(draft.finish())


def _page_lines(document: Document, text: Text) -> list[Text]:
    lines = text.lines()
    first = [number for number, line in enumerate(lines) if line.string.strip()][:3]

    def is_printed(number: int) -> bool:
        return bool(_BROWSER_HEADER.match(lines[number].string))

    def keep(number: int) -> bool:
        return (number in first and not is_printed(number)) or bool(_FIGURES.search(lines[number].string))

    kept, _ = without_furniture(lines, document.furniture, is_printed, keep)
    return [line for line in kept if line.string != PAGE_BREAK]
