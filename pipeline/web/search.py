"""Find events and series by company, ISIN, contract code or notice number, and series by strike or expiry too."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from pipeline.store import bulk
from pipeline.web.series_history import versions_of
from schemas.tables import book, notices
from schemas.tables.market import listings

_MOST_WORDS, _MOST_SHARES = 8, 40
_STRIKE = re.compile(r"\d{1,9}(\.\d{1,6})?", re.ASCII)
_NARROWS = re.compile(rf"{_STRIKE.pattern}|\d{{4}}-\d\d(-\d\d)?|C|P", re.ASCII)


@dataclass(frozen=True)
class Found:
    """`series` are in their last state. They are not listed if the search is `too_wide`."""

    events: Sequence[sa.Row[Any]] = ()
    series: Sequence[sa.Row[Any]] = ()
    too_wide: bool = False


def events_by_date() -> sa.Select[Any]:
    events = book.events.c
    return book.events.select().order_by(events.effective_date.desc().nulls_last(), events.notice_no)


def search(db: sa.Connection, text: str) -> Found:
    """Every word must fit, in any case and with or without accents."""
    words = _folded(bulk.storable(text)).split()[:_MOST_WORDS]
    if not words:
        return Found()
    events = db.execute(events_by_date()).all()
    names = [word for word in words if not _NARROWS.fullmatch(word)]
    fitting = _events_fitting(db, events, words)
    shares = [_shares_named(db, word, fitting[word]) for word in names]
    isins = set.intersection(*shares) if shares else _shares_adjusted_at(db, words)
    wanted = set.intersection(*fitting.values())
    found = [event for event in events if event.notice_no in wanted]
    if len(words) == 1 and (own := [each for each in versions_of(db, words[0]) if each.superseded_at is None]):
        return Found(found, own[-1:])
    if len(isins) > _MOST_SHARES:
        return Found(found, too_wide=True)
    return Found(found, _series(db, isins, words))


def _folded(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each)).upper()


def _events_fitting(db: sa.Connection, events: Sequence[sa.Row[Any]], words: Sequence[str]) -> dict[str, set[str]]:
    """A word may be part of a company, number, date or ISIN; a contract code it must be in full."""
    texts = {event.notice_no: [event.company or "", str(event.effective_date or "")] for event in events}
    members = book.event_notices.c
    for table, column in ((book.event_notices, members.member_notice_no), (book.event_isins, book.event_isins.c.isin)):
        for name, text in db.execute(sa.select(table.c.notice_no, column)):
            texts[name].append(text)
    folded = {name: _folded(" ".join(parts)) for name, parts in texts.items()}
    fitting = {word: {name for name, text in folded.items() if word in text} for word in words}
    parses = notices.parses
    for code in (notices.contracts.c.code, notices.new_codes.c.contract_code):
        query = (
            sa.select(code, members.notice_no)
            .join_from(code.table, parses)
            .join(book.event_notices, members.member_notice_no == parses.c.notice_no)
            .where(code.in_(words), parses.c.superseded_at.is_(None))
        )
        for word, name in db.execute(query):
            fitting[word].add(name)
    return fitting


def _shares_named(db: sa.Connection, word: str, events: Collection[str]) -> set[str]:
    """A code or an ISIN in the book means just that, though it may also be part of some company's name."""
    listed = sa.select(listings.c.isin).where(sa.or_(listings.c.contract_code == word, listings.c.isin == word))
    if isins := set(db.scalars(listed)):
        moved = book.adjustments.c
        query = sa.select(moved.new_isin).distinct().where(moved.new_isin.is_not(None))
        return isins | {row.new_isin for row in bulk.select_in(db, query, moved.old_isin, isins)}
    reached = bulk.select_in(db, sa.select(book.event_isins.c.isin), book.event_isins.c.notice_no, events)
    return {row.isin for row in reached}


def _shares_adjusted_at(db: sa.Connection, words: Sequence[str]) -> set[str]:
    """A strike alone is looked for among the adjustments, which are far fewer than the series."""
    strikes, moved = [Decimal(word) for word in words if _STRIKE.fullmatch(word)], book.adjustments.c
    if not strikes:
        return set()
    query = sa.select(moved.old_isin, moved.new_isin).where(moved.new_strike.in_(strikes)).distinct()
    return {isin for pair in db.execute(query.where(moved.superseded_at.is_(None))) for isin in pair if isin}


def _series(db: sa.Connection, isins: Collection[str], words: Sequence[str]) -> list[sa.Row[Any]]:
    versions = book.series_versions.c
    query = book.series_versions.select().where(versions.isin.in_(isins), versions.superseded_at.is_(None))
    states = defaultdict(list)
    for row in db.execute(query.order_by(versions.valid_from)):
        states[row.series_id].append(row)
    codes = {row.contract_code for rows in states.values() for row in rows}
    narrowing = [word for word in words if word in codes or _NARROWS.fullmatch(word)]
    found = [rows[-1] for rows in states.values() if all(any(_fits(r, word) for r in rows) for word in narrowing)]
    return sorted(found, key=lambda r: (r.market, r.contract_code, r.expiry, r.put_call or "", r.strike or 0))


def _fits(series: sa.Row[Any], word: str) -> bool:
    if _STRIKE.fullmatch(word) and series.strike == Decimal(word):
        return True
    return word in (series.contract_code, series.put_call) or f"{series.expiry}-".startswith(f"{word}-")
