"""A Notice into its tables, and back."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import astuple
from functools import cache
from typing import Any, Literal

import sqlalchemy as sa

from pipeline.events.event import Filed
from pipeline.notice_json import flat_values
from pipeline.store import bulk
from schemas import expression
from schemas.evidence import Box, Evidence, Finding, Place
from schemas.money import Money
from schemas.notice import Component, Contract, Formula, Instruction, Isin, Notice, PublishedRow
from schemas.tables import notices as t

# "head" is enough to link notices, "values" to calculate; "whole" adds the text and the evidence.
Depth = Literal["head", "values", "whole"]
Lists = dict[sa.Table, list[Sequence[Any]]]

_SCALARS = (
    "company",
    "market",
    "issue_date",
    "effective_date",
    "cum_date",
    "stage",
    "method",
    "currency",
    "conditional",
    "ratio",
)
_HEAD = (t.event_types, t.references, t.isins, t.contracts, t.terms, t.findings)
_VALUES = (*_HEAD, t.new_codes, t.formulas, t.components, t.instructions, t.rows, t.row_codes)
_TABLES = {"head": _HEAD, "values": _VALUES, "whole": (*_VALUES, t.evidence, t.boxes)}


def save(db: sa.Connection, run_id: int, parser_version: str, readings: Sequence[Filed]) -> None:
    first = bulk.next_id(db, t.parses)
    columns = ("parse_id", "run_id", "source_id", "part", "carrier", "parser_version", "notice_no")
    heads = []
    lists: Lists = defaultdict(list)
    for parse_id, filed in enumerate(readings, first):
        notice = filed.notice
        identity = (parse_id, run_id, filed.source_id, filed.part, filed.carrier, parser_version, filed.name)
        heads.append((*identity, notice.notice_no, notice.text, *(getattr(notice, name) for name in _SCALARS)))
        for table, rows in _lists_of(notice).items():
            lists[table] += [(parse_id, position, *row) for position, row in enumerate(rows)]
    bulk.insert(db, t.parses, heads, (*columns, "printed_notice_no", "text", *_SCALARS))
    for table, rows in lists.items():
        bulk.insert(db, table, rows)


def _lists_of(notice: Notice) -> Lists:
    cited = [(entry, None, None) for entry in notice.evidence]
    places = [(p.evidence, index, p.value) for index, finding in enumerate(notice.findings) for p in finding.places]
    passages = [*cited, *places]
    return {
        t.event_types: [(name,) for name in notice.event_types],
        t.new_codes: [(code,) for code in notice.new_contract_codes],
        t.references: [(name,) for name in notice.references],
        t.isins: [astuple(entry) for entry in notice.isins],
        t.contracts: [astuple(contract) for contract in notice.contracts],
        t.terms: [
            (name, term.amount, term.currency) if isinstance(term, Money) else (name, term, None)
            for name, term in notice.terms.items()
        ],
        t.formulas: [(each.name, expression.write(each.expression, currencies=True)) for each in notice.formulas],
        t.components: [astuple(part) for part in notice.package],
        t.instructions: [[getattr(order, name) for name in _own(t.instructions)] for order in notice.instructions],
        t.rows: [[getattr(row, name) for name in _own(t.rows)] for row in notice.published_series],
        t.row_codes: [(index, code) for index, row in enumerate(notice.published_series) for code in row.codes],
        t.findings: [(each.code, each.severity, each.message, each.field) for each in notice.findings],
        t.values: list(flat_values(notice).items()),
        t.evidence: [(e.field, e.quote, e.start, e.end, e.page, finding, stated) for e, finding, stated in passages],
        t.boxes: [(index, *box) for index, (entry, _, _) in enumerate(passages) for box in entry.boxes],
    }


@cache
def _own(table: sa.Table) -> list[str]:
    """The columns after parse_id and position."""
    return table.c.keys()[2:]


def load(db: sa.Connection, depth: Depth, parse_ids: Collection[int] | None = None) -> list[Filed]:
    """The readings with these ids, or all that are current."""
    parses = t.parses
    columns = [column for column in parses.c if column.name != "text" or depth == "whole"]
    query = sa.select(*columns, t.sources.c.sha256).join_from(
        parses, t.sources, parses.c.source_id == t.sources.c.source_id
    )
    if parse_ids is None:
        heads = list(db.execute(query.where(parses.c.superseded_at.is_(None)).order_by(parses.c.parse_id)))
    else:
        heads = list(bulk.select_in(db, query.order_by(parses.c.parse_id), parses.c.parse_id, parse_ids))
    lists: dict[int, Lists] = {head.parse_id: defaultdict(list) for head in heads}
    for table in _TABLES[depth]:
        for row in _rows(db, table, parse_ids):
            if row[0] in lists:
                lists[row[0]][table].append(row[2:])
    if depth == "values":  # a finding's places give the values that a person chooses between
        query = t.evidence.select().where(t.evidence.c.finding_position.is_not(None)).order_by(*t.evidence.primary_key)
        with_findings = [parse_id for parse_id, its in lists.items() if its[t.findings]]
        for row in bulk.select_in(db, query, t.evidence.c.parse_id, with_findings):
            lists[row[0]][t.evidence].append(row[2:])
    return [
        Filed(h.notice_no, _notice(h._mapping, lists[h.parse_id]), h.parse_id, h.source_id, h.sha256, h.carrier, h.part)
        for h in heads
    ]


def _rows(db: sa.Connection, table: sa.Table, parse_ids: Collection[int] | None) -> Iterator[Any]:
    query = table.select().order_by(*table.primary_key)
    return (
        iter(db.execute(query).all()) if parse_ids is None else bulk.select_in(db, query, table.c.parse_id, parse_ids)
    )


def _notice(head: sa.RowMapping, lists: Lists) -> Notice:
    boxes, codes, places = defaultdict(list), defaultdict(list), defaultdict(list)
    for index, *box in lists[t.boxes]:
        boxes[index].append(Box(*box))
    for index, code in lists[t.row_codes]:
        codes[index].append(code)
    for index, (field, quote, start, end, page, finding, stated) in enumerate(lists[t.evidence]):
        places[finding].append(Place(Evidence(field, quote, start, end, page, tuple(boxes[index])), stated))
    return Notice(
        **{name: head[name] for name in _SCALARS},
        notice_no=head["printed_notice_no"],
        text=head.get("text", ""),
        event_types=tuple(name for (name,) in lists[t.event_types]),
        new_contract_codes=tuple(code for (code,) in lists[t.new_codes]),
        references=tuple(name for (name,) in lists[t.references]),
        isins=tuple(Isin(*row) for row in lists[t.isins]),
        contracts=tuple(Contract(*row) for row in lists[t.contracts]),
        terms={name: Money(currency, value) if currency else value for name, value, currency in lists[t.terms]},
        formulas=tuple(Formula(name, expression.read(text)) for name, text in lists[t.formulas]),
        package=tuple(Component(*row) for row in lists[t.components]),
        instructions=tuple(Instruction(**_named(t.instructions, row)) for row in lists[t.instructions]),
        published_series=tuple(
            PublishedRow(tuple(codes[index]), **_named(t.rows, row)) for index, row in enumerate(lists[t.rows])
        ),
        findings=tuple(
            Finding(code, severity, message, field, tuple(places[index]))
            for index, (code, severity, message, field) in enumerate(lists[t.findings])
        ),
        evidence=tuple(place.evidence for place in places[None]),
    )


def _named(table: sa.Table, row: Sequence[Any]) -> dict[str, Any]:
    return dict(zip(_own(table), row, strict=True))


def source_bytes(db: sa.Connection, source_id: int) -> bytes:
    return bytes(db.execute(sa.select(t.sources.c.content).where(t.sources.c.source_id == source_id)).scalar_one())
