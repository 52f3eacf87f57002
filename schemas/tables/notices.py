"""Sources, and what was read from them."""

from typing import Any

import sqlalchemy as sa

from schemas.evidence import Severity
from schemas.notice import Kind, Method, Role, Stage
from schemas.tables.columns import Printed, Whole, key, one_of, optional, required, run_id, table


def _list_of_parse(name: str, description: str, *items: sa.schema.SchemaItem) -> sa.Table:
    parse = key("parse_id", "The reading", refers="parses.parse_id")
    return table(name, description, parse, key("position", "Place in the list, from 0", sa.Integer), *items)


def _figure(name: str, description: str) -> sa.Column[Any]:
    return optional(name, f"{description}, as printed", Printed)


sources = table(
    "sources",
    "Each distinct notice file, byte for byte.",
    key("source_id", "Order of arrival"),
    run_id(),
    required("sha256", "SHA-256 of the bytes"),
    required("path", "Where it was first found"),
    required("content", "The bytes", sa.LargeBinary),
    sa.UniqueConstraint("sha256"),
)

source_files = table(
    "source_files",
    "What each path held when last seen, so that an unchanged file is not read again.",
    key("path", "Absolute path", sa.Text),
    required("stamp", "Size and times of change"),
    required("source_id", "Its content", Whole, "sources.source_id"),
)

parses = table(
    "parses",
    "One reading of one notice in a source.",
    key("parse_id", "Order of reading"),
    run_id(),
    required("source_id", "The file", Whole, "sources.source_id"),
    required("part", "Which document of an e-mail; else 0", sa.Integer),
    required("carrier", "text, html or pdf"),
    required("parser_version", "The parsers that read it"),
    optional("superseded_at", "When a newer reading, or the whole of a half-copied file, replaced it", sa.DateTime),
    required("notice_no", "The notice's number, or the name made for a notice with none"),
    optional("printed_notice_no", "The number as printed"),
    optional("company", "The company as printed"),
    optional("market", "The market"),
    optional("issue_date", "Day of publication", sa.Date),
    optional("effective_date", "First day on which contracts trade adjusted", sa.Date),
    optional("cum_date", "Day of the cum event price, where the notice names it", sa.Date),
    optional("stage", "preliminary, final, correction or cancellation"),
    optional("method", "ratio, package, fair_value, intrinsic_value, redesignation or none"),
    optional("currency", "Unit of the share's price and of bare amounts"),
    required("conditional", "Whether the event still depends on an approval or an offer's success", sa.Boolean),
    _figure("ratio", "The published ratio"),
    required("text", "The text as extracted; evidence offsets count its characters"),
    one_of("stage", Stage),
    one_of("method", Method),
    sa.Index(None, "source_id"),
    sa.Index(None, "notice_no"),
)

event_types = _list_of_parse("parse_event_types", "The types of event named.", required("event_type", "The type"))
new_codes = _list_of_parse("parse_new_codes", "Contract codes introduced.", required("contract_code", "The code"))
references = _list_of_parse("parse_references", "Notices referred to.", required("notice_no", "Its number"))

isins = _list_of_parse(
    "parse_isins",
    "The shares named.",
    required("isin", "The ISIN"),
    required("role", "underlying, old, new, assenting, non_assenting or other"),
    one_of("role", Role),
)

contracts = _list_of_parse(
    "parse_contracts",
    "The contracts listed.",
    required("code", "Contract code"),
    optional("kind", "option, future or dividend_future; null where the notice does not say"),
    one_of("kind", Kind),
)

terms = _list_of_parse(
    "parse_terms",
    "The event's counts and amounts.",
    required("name", "Such as subscription_price"),
    required("value", "The figure", Printed),
    optional("currency", "Null for a count"),
)

formulas = _list_of_parse(
    "parse_formulas",
    "The formulas printed, even where wrong.",
    required("name", "ratio, entitlement_value, or a name that another formula uses"),
    required("expression", "With + - * / and brackets; an amount is written EUR(1.56)"),
)

components = _list_of_parse(
    "parse_components",
    "The package that replaces one share.",
    required("name", "The company"),
    required("quantity", "Shares, to be divided by `per`", Printed),
    optional("isin", "The share"),
    required("per", "1, or the denominator of a fraction", Whole),
)

instructions = _list_of_parse(
    "parse_instructions",
    "What the notice orders, for one code, one kind of contract, or all.",
    required("action", "Such as divide_lot, exclude, new_code or redesignate"),
    optional("kind", "The kind of contract that it is limited to"),
    optional("contract_code", "The code that it is limited to"),
    _figure("number", "A lot, or the factor for positions"),
    optional("new_code", "The code introduced"),
    optional("trigger", "Which lots call for the new code: always, non_standard or above_standard"),
    optional("isin", "The share that contracts are re-designated to"),
    optional("until", "Last day of a re-designation for a period", sa.Date),
)

rows = _list_of_parse(
    "parse_rows",
    "The rows of results that the exchange published.",
    optional("kind", "The kind of contract, where a heading says"),
    optional("expiry", "2011-03-18 or 2011-03"),
    optional("put_call", "C or P"),
    _figure("strike", "Old strike"),
    _figure("adjusted_strike", "New strike"),
    optional("version", "Old version", Whole),
    optional("adjusted_version", "New version", Whole),
    _figure("lot_size", "Old lot"),
    _figure("adjusted_lot_size", "New lot"),
    _figure("settlement_price", "Settlement or fair value price"),
    _figure("reference_price", "Adjusted settlement price"),
    _figure("equalisation_payment", "Payment per contract"),
    required("low_exercise", "Whether it is about low exercise price options", sa.Boolean),
)

row_codes = _list_of_parse(
    "parse_row_codes",
    "The contracts that each published row is printed for.",
    required("row_position", "The row", sa.Integer),
    required("contract_code", "The code"),
)

findings = _list_of_parse(
    "parse_findings",
    "What was wrong with the notice as read. Findings of the calculation are in `findings`.",
    required("code", "The kind of finding"),
    required("severity", "blocking or warning"),
    required("message", "The finding in words"),
    optional("field", "The value in doubt"),
    one_of("severity", Severity),
)

values = _list_of_parse(
    "parse_values",
    "Every value as one line of text, for `field_audit`.",
    required("field", "Path into the parsed notice, such as terms.cum_price or isins.0"),
    required("value", "The value"),
    sa.Index(None, "parse_id", "field"),
)

evidence = _list_of_parse(
    "evidence",
    "Where each value, or each passage that a finding is about, stands in the text.",
    required("field", "Path into the parsed notice"),
    required("quote", "The words"),
    required("start_offset", "First character in the reading's text, from 0", sa.Integer),
    required("end_offset", "The character after the last", sa.Integer),
    required("page", "Page, from 1", sa.Integer),
    optional("finding_position", "The finding that this passage belongs to; null for a value's evidence", sa.Integer),
    optional("stated", "What that passage states"),
    sa.Index(None, "parse_id", "field"),
)

boxes = _list_of_parse(
    "evidence_boxes",
    "Rectangles around the evidence on a PDF's pages, in points from the top left.",
    required("evidence_position", "The evidence", sa.Integer),
    required("page", "Page, from 1", sa.Integer),
    required("x0", "Left", sa.Double),
    required("top", "Top", sa.Double),
    required("x1", "Right", sa.Double),
    required("bottom", "Bottom", sa.Double),
)
