"""A plain notice about a fictional company, with any part of it replaced."""

from parsers import parse_document
from parsers.document import Document
from schemas.expression import write
from schemas.notice import term_text

OLD, NEW, OTHER = "NL0000009082", "NL0000009165", "NL0000009355"
ORDERS = """Options:
- Lot size: Lots are divided by the ratio.
- Exercise prices: Strikes are multiplied by the ratio."""


def sample(
    action="Special dividend",
    details="Alder Marine NV pays a special dividend of EUR 2.00 per share.",
    method="- Ratio Method.\n- Ratio: 0.95000",
    orders=ORDERS,
    isin=OLD,
    effective="3 June 2024",
    contracts="Individual Equity Options\tALD\nSingle Stock Futures\tAL6",
    attachment="",
):
    attached = f"Attachment to Notice No. CA/2024/041/A\n\n{attachment}\n" if attachment else ""
    return f"""CORPORATE ACTION NOTICE
Amsterdam Market
Notice No. CA/2024/041/A
Issue Date: 31 May 2024
Effective Date: {effective}

Contracts:
{contracts}

Company: Alder Marine NV
Corporate action: {action}
ISIN: {isin}
Details: {details}

Adjustments:

{method}

{orders}

Questions go to the Corporate Actions desk.

{attached}"""


def parse(text):
    return parse_document(Document(text))


def read(**parts):
    return parse(sample(**parts))


def terms(notice):
    return {name: term_text(term) for name, term in notice.terms.items()}


def formulas(notice):
    return {formula.name: write(formula.expression) for formula in notice.formulas}


def blocking(notice):
    return {finding.code for finding in notice.findings if finding.blocks}


def orders(notice):
    """Each instruction as its fields that are set, such as "standard_lot option 100"."""
    fields = ([getattr(order, name) for name in order.__slots__] for order in notice.instructions)
    return {" ".join(str(value) for value in values if value is not None) for values in fields}
