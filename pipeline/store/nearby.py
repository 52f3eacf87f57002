"""Which readings may bear on some shares and notices, so that one event is found without linking the whole archive."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa

from pipeline.events.link import key
from pipeline.events.naming import company_key
from schemas.review import Decision
from schemas.tables import book, notices
from schemas.tables.market import listings

# A reading's id, or a notice's key, an ISIN, a contract code or a company's key. A clash only takes in too much.
Mark = int | str


def marks_near(db: sa.Connection, start: Iterable[str], decisions: Iterable[Decision]) -> set[Mark]:
    """All that any chain of shared marks leads to. It must cover every tie that `link` and `Scope` can make."""
    tied: dict[Mark, list[Mark]] = defaultdict(list)
    for one, other in (*_stored_ties(db), *_decided_ties(decisions)):
        if other:
            tied[one].append(other)
            tied[other].append(one)
    found: set[Mark] = set(start)
    waiting = list(found)
    while waiting:
        new = set(tied.get(waiting.pop(), ())) - found
        found |= new
        waiting += new
    return found


def _stored_ties(db: sa.Connection) -> Iterator[Sequence[Mark]]:
    parses, keyed = notices.parses.c, cache(company_key)

    def rows(one: sa.Column[Any], other: sa.Column[Any]) -> Sequence[Any]:
        query = sa.select(one, other).where(other.is_not(None))
        if one.name == "parse_id":
            query = query.where(one.not_in(sa.select(parses.parse_id).where(parses.superseded_at.is_not(None))))
        return db.execute(query).all()

    current = sa.select(parses.parse_id, parses.notice_no, parses.company).where(parses.superseded_at.is_(None))
    for parse_id, name, company in db.execute(current).all():
        yield from ((parse_id, key(name)), (parse_id, keyed(company)))
    for parse_id, name in rows(notices.references.c.parse_id, notices.references.c.notice_no):
        yield parse_id, key(name)
    yield from rows(notices.isins.c.parse_id, notices.isins.c.isin)
    yield from rows(notices.contracts.c.parse_id, notices.contracts.c.code)
    yield from rows(notices.instructions.c.parse_id, notices.instructions.c.isin)
    yield from rows(listings.c.contract_code, listings.c.isin)
    for event, member in rows(book.event_notices.c.notice_no, book.event_notices.c.member_notice_no):
        yield key(event), key(member)
    for event, isin in rows(book.event_isins.c.notice_no, book.event_isins.c.isin):
        yield key(event), isin


def _decided_ties(decisions: Iterable[Decision]) -> Iterator[Sequence[Mark]]:
    """A decision may name another notice, a company, shares or codes."""
    for decision in decisions:
        value = key(decision.value)
        for mark in (value, company_key(decision.value), *re.split(r"[\s,;:()]+", value)):
            yield key(decision.notice_no), mark
