"""One event worked out afresh from the facts, with its evidence: what `show`, the pages and the audit pack present."""

import difflib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import sqlalchemy as sa

from pipeline.book.fold import fold
from pipeline.book.outcome import Outcome
from pipeline.events import values
from pipeline.events.assess import with_places
from pipeline.events.event import MUST_BE_ANSWERED, Event, Filed, Raised
from pipeline.events.link import key
from pipeline.events.naming import company_key
from pipeline.events.reviewing import value_of
from pipeline.notice_json import flat_values
from pipeline.scope import Group, Scope, batches
from pipeline.store import bulk, decisions, journal
from schemas.errors import ExdateError, UsageError
from schemas.evidence import Evidence
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS
from schemas.review import Decision
from schemas.tables import book
from schemas.tables.journal import decisions as decision_table
from schemas.tables.notices import parses, sources

Origin = Literal["parsed", "derived", "reviewed"]
_LIST_SETTINGS = {"isin": "isins", "new_isin": "isins", "exclude": "instructions", "conditions_met": "conditional"}


@dataclass(frozen=True)
class Value:
    """One value that holds for the event. `filed` is the notice that states it, and `parsed` what that notice said
    where a decision has replaced it."""

    path: str
    text: str
    origin: Origin
    filed: Filed | None = None
    evidence: tuple[Evidence, ...] = ()
    parsed: str | None = None


@dataclass(frozen=True)
class Explained:
    """`outcome` is what the facts give now, which the book shows only after the next apply if `awaits_apply`.
    `decisions` include those withdrawn or awaiting approval."""

    outcome: Outcome
    stored_status: str | None
    awaits_apply: bool
    decisions: Sequence[Decision]

    @property
    def event(self) -> Event:
        return self.outcome.event

    @property
    def status(self) -> str:
        """Never "applied" for what the book does not carry yet."""
        status = self.outcome.status
        return "scheduled" if status == "applied" and self.stored_status != "applied" else status

    @property
    def findings(self) -> list[Raised]:
        """Open findings, blocking first, each with the passages that it is about."""
        placed = [replace(r, finding=with_places(r.finding, r.filed.notice)) for r in self.outcome.findings]
        return sorted(placed, key=lambda raised: not raised.finding.blocks)

    @property
    def values(self) -> list[Value]:
        """All but the published rows, which are in `event.row_origins`."""
        event = self.event
        own = {filed: flat_values(replace(filed.notice, published_series=())) for filed in reversed(event.notices)}
        before = flat_values(replace(event.before_review, published_series=()))
        decided = {d.name: d for d in event.decisions}
        found = []
        for path, text in flat_values(replace(event.stated, published_series=())).items():
            head = path.partition(".")[0]
            reviewed = path.removeprefix("terms.") in decided or (
                before.get(path) != text and any(head in (n.partition(".")[0], _LIST_SETTINGS.get(n)) for n in decided)
            )
            filed, evidence = _stated_in(own, path, before.get(path))
            origin: Origin = "reviewed" if reviewed else "parsed" if evidence else "derived"
            found.append(Value(path, text, origin, filed, evidence, before.get(path) if reviewed else None))
        return found


def _stated_in(
    own: Mapping[Filed, dict[str, str]], path: str, text: str | None
) -> tuple[Filed | None, tuple[Evidence, ...]]:
    """The latest notice that states this value; in a list it may have another place there."""
    head, _, index = path.partition(".")
    for filed, flat in own.items():
        paths = [each for each in flat if each.startswith(f"{head}.")] if index.isdigit() else [path]
        for its_path in paths:
            if text is not None and flat.get(its_path) == text:
                return filed, filed.notice.evidence_for(its_path)
    return None, ()


def find_notice(db: sa.Connection, wanted: str) -> str:
    """A notice's name as stored, from its number in any case. An error suggests what may have been meant."""
    current = sa.select(parses.c.notice_no, parses.c.company).where(parses.c.superseded_at.is_(None))
    if row := db.execute(
        current.where(sa.func.upper(parses.c.notice_no) == key(bulk.storable(wanted.strip())))
    ).first():
        return str(row.notice_no)
    words = company_key(wanted)
    named = db.execute(
        sa.select(book.events.c.notice_no, book.events.c.company).order_by(book.events.c.notice_no)
    ).all()
    close = [name for name, company in named if words and words in company_key(company)]
    close = close or difflib.get_close_matches(wanted, {row.notice_no for row in db.execute(current)}, 3, 0.7)
    hint = f"Did you mean {' or '.join(close[:5])}?" if close else "`exdate status --all` lists the events."
    raise ExdateError(f"The store has no notice {wanted!r}. {hint}")


def explain(db: sa.Connection, notice: str, settings: Mapping[str, str] | None = None) -> Explained:
    """With `settings` (names and values as for `review set`), as if they had been decided. Nothing is stored."""
    name = find_notice(db, notice)
    explained = next(explain_many(db, [name]))
    if not settings:
        return explained
    return next(explain_many(db, [name], proposed(db, explained, name, settings)))


def what_if(db: sa.Connection, notice: str, settings: Mapping[str, str]) -> Explained:
    """Like `explain`, but where a setting contradicts a published ratio, the computed one is shown in its place."""
    explained = explain(db, notice, settings)
    disputed = any(raised.finding.code == "published_mismatch" for raised in explained.outcome.blocking)
    if disputed and any(field_of(name).startswith("terms.") or name == "ratio" for name in settings):
        return explain(db, notice, {"figures": "computed", **settings})
    return explained


def explain_many(db: sa.Connection, names: Sequence[str], extra: Sequence[Decision] = ()) -> Iterator[Explained]:
    """The events of these notices, each once, in no set order."""
    scope, keys = Scope(db, extra), {key(name) for name in names}
    horizon, pending, log = journal.horizon(db), journal.pending(db), decisions.all_decisions(db)
    members = sa.select(book.event_notices.c.member_notice_no, book.events.c.status).join_from(
        book.event_notices, book.events
    )
    statuses = {key(name): status for name, status in db.execute(members)}
    for batch in batches(scope.groups({("notice", name) for name in keys})):
        for group, facts in zip(batch, scope.facts(batch, "whole"), strict=True):
            for outcome in fold(facts, horizon).outcomes:
                own = [key(filed.name) for filed in outcome.event.notices]
                if keys.intersection(own):
                    stored = next((statuses[name] for name in own if name in statuses), None)
                    its_log = [decision for decision in log if key(decision.notice_no) in own]
                    yield Explained(outcome, stored, _is_pending(group, pending), its_log)


def _is_pending(group: Group, pending: set[journal.Touched]) -> bool:
    return journal.EVERYTHING in pending or not group.touched.isdisjoint(pending)


def proposed(db: sa.Connection, explained: Explained, notice: str, settings: Mapping[str, str]) -> list[Decision]:
    """Settings as decisions not yet stored, checked against the event. Raises UsageError."""
    stated, calculation = explained.event.stated, explained.outcome.plan.calculation
    first, seen = bulk.next_id(db, decision_table), bulk.next_id(db, sources) - 1
    found = []
    pairs = [
        (name, each) for name, text in settings.items() for each in (text.split(",") if name == "accept" else [text])
    ]
    for number, (typed_name, typed) in enumerate(pairs, first):
        name, value = values.canonical(typed_name, typed, _currency(explained, typed_name))
        value = _checked(db, explained, name, value)
        before = None if name == "accept" else explained.event.choice(name) or value_of(stated, name)
        if before is None and calculation and name in calculation.terms:
            before = str(calculation.terms[name])
        if name == "ratio" and calculation and calculation.ratio is not None:
            before = str(calculation.ratio)
        found.append(Decision(number, notice, name, value, seen, before))
    return found


def field_of(name: str) -> str:
    return f"terms.{name}" if name in AMOUNT_TERMS or name in COUNT_TERMS else name


def _currency(explained: Explained, name: str) -> str | None:
    """The currency that the notice gives this amount in, else the notice's own, else that of the user's series."""
    outcome, name = explained.outcome, name.strip().lower().removeprefix("terms.")
    stated, calculation = explained.event.stated, outcome.plan.calculation
    if isinstance(term := stated.terms.get(name), Money):
        return term.currency
    if stated.currency:
        return stated.currency
    if calculation and calculation.unit.currency != "XXX":
        return calculation.unit.currency
    return next((adjustment.old.currency for _, adjustment in outcome.adjustments), None)


def _checked(db: sa.Connection, explained: Explained, name: str, value: str) -> str:
    event = explained.event
    if name == "same_event_as":
        return "none" if value.lower() == "none" else find_notice(db, value)
    if name == "accept":
        codes = {raised.finding.code for raised in explained.outcome.findings} - MUST_BE_ANSWERED
        codes |= {decision.value for decision in event.decisions if decision.name == "accept"}
        if value.lower() not in codes:
            can = f"It has {', '.join(sorted(codes))}." if codes else "It has none that can be accepted."
            raise UsageError(f"accept={value}: {event.name} has no such finding. {can}")
        return value.lower()
    if name == "source":
        hashes = {filed.sha256 for filed in (*event.notices, *event.copies)}
        if len(fitting := [sha for sha in hashes if sha.startswith(value.lower())]) != 1:
            raise UsageError(f"source={value}: expected one of {', '.join(sorted(sha[:8] for sha in hashes))}")
        return fitting[0]
    if name.startswith("isins.") and value_of(event.stated, name) is None:
        raise UsageError(f"{name}: {event.name} names {len(event.stated.isins)} ISINs, counted from 0.")
    return value
