"""One series through time, each step with the words that it rests on."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import sqlalchemy as sa

from pipeline import steps
from pipeline.events.link import key
from pipeline.explain import Explained, explain_many
from pipeline.web.present.marks import Cite, Marks
from pipeline.web.present.statements import Statements, evidence_by_value
from pipeline.web.present.wording import field_name
from schemas.numbers import round_half_up, shortest
from schemas.tables import book
from schemas.tables.market import listings, snapshot_rows

Row = sa.Row[Any]


class Ground(NamedTuple):
    """A value behind an adjustment. `origin` says where it came from."""

    label: str
    value: str | None
    origin: str
    cites: Sequence[Cite]


@dataclass(frozen=True)
class Step:
    """`explained` is None, and `grounds` empty, where new facts mean that the event no longer gives this."""

    adjustment: Row
    explained: Explained | None
    grounds: Sequence[Ground]

    def unrounded(self, name: str) -> str | None:
        """The arithmetic of a figure that the ratio moved."""
        row = self.adjustment
        old = row.settlement_price if name == "reference_price" else getattr(row, f"old_{name}")
        if not row.ratio or old is None or getattr(row, f"computed_{name}") in (None, old):
            return None
        divides = name == "lot_size"
        exact = Fraction(old) / Fraction(row.ratio) if divides else Fraction(old) * Fraction(row.ratio)
        if divides and abs(exact - Fraction(row.computed_lot_size)) >= 1:
            return None  # a low exercise price option has a formula of its own
        result = round_half_up(exact, 6)
        sign, equals = "÷" if divides else "×", "=" if result == exact else "≈"
        return f"{shortest(old)} {sign} {shortest(row.ratio)} {equals} {shortest(result)}"


@dataclass(frozen=True)
class History:
    """`states` are those that stand, oldest first, and `restated` those once believed. `steps` are latest first."""

    states: Sequence[Row]
    restated: Sequence[Row]
    steps: Sequence[Step]
    deliverables: Sequence[Row]
    mismatches: Sequence[str]
    open_events: Sequence[Row]

    @property
    def latest(self) -> Row:
        return (self.states or self.restated)[-1]


def history_of(db: sa.Connection, series_id: str) -> History | None:
    if not (versions := versions_of(db, series_id)):
        return None
    series_id, isins = versions[0].series_id, {version.isin for version in versions}
    parts, findings, events = book.deliverables.c, book.findings.c, book.events.c
    basket = book.deliverables.select().where(parts.series_isin.in_(isins), parts.series_id == series_id)
    mismatches = sa.select(findings.message).where(findings.isin.in_(isins), findings.series_id == series_id)
    on_share = sa.select(book.event_isins.c.notice_no).where(book.event_isins.c.isin.in_(isins))
    still_open = (events.status.in_(("held", "waiting", "scheduled")), events.market == versions[-1].market)
    return History(
        [version for version in versions if version.superseded_at is None],
        [version for version in versions if version.superseded_at is not None],
        _steps(db, series_id),
        db.execute(basket.where(parts.superseded_at.is_(None)).order_by(parts.record_id)).all(),
        db.scalars(mismatches).all(),
        db.execute(book.events.select().where(events.notice_no.in_(on_share), *still_open)).all(),
    )


def versions_of(db: sa.Connection, series_id: str) -> Sequence[Row]:
    """Versions are indexed by share alone, so the series is reached through the shares that it may have been on."""
    if not (named := re.fullmatch(r"S(\d{1,17})[R.\d]*", series_id := series_id.upper(), re.ASCII)):
        return []
    rows, moved, versions = snapshot_rows.c, book.adjustments.c, book.series_versions.c
    same_code = sa.and_(listings.c.market == rows.market, listings.c.contract_code == rows.contract_code)
    listed = sa.select(listings.c.isin).join(snapshot_rows, same_code).where(rows.row_id == int(named[1]))
    adjusted = db.execute(sa.select(moved.old_isin, moved.new_isin).where(moved.series_id == series_id))
    isins = {*db.scalars(listed), *(isin for pair in adjusted for isin in pair if isin)}
    query = book.series_versions.select().where(versions.isin.in_(isins), versions.series_id == series_id)
    return db.execute(query.order_by(versions.valid_from, versions.record_id)).all()


def _steps(db: sa.Connection, series_id: str) -> list[Step]:
    moved = book.adjustments.c
    query = book.adjustments.select().where(moved.series_id == series_id, moved.superseded_at.is_(None))
    rows = db.execute(query.order_by(moved.effective_date.desc(), moved.record_id.desc())).all()
    explained = explain_many(db, [row.notice_no for row in rows]) if rows else ()
    events = {key(filed.name): each for each in explained for filed in each.event.notices}
    found = []
    for row in rows:
        event = events.get(key(row.notice_no))
        if event and event.outcome.applied and row.ratio in (None, event.outcome.plan.ratio):
            found.append(Step(row, event, list(_grounds(event, row))))
        else:
            found.append(Step(row, None, []))
    return found


def _grounds(explained: Explained, adjustment: Row) -> Iterator[Ground]:
    plan, statements = explained.outcome.plan, Statements(explained, Marks())
    for filed in explained.event.notices:
        if filed.name == adjustment.published_in:
            places = evidence_by_value(filed).get(f"published_series.{adjustment.published_row}", [])
            yield Ground("Published row", None, f"from {filed.name}", [Cite(filed, each) for each in places])
    if adjustment.ratio is None:
        yield Ground("Method", (plan.stated.method or "").replace("_", " "), "", statements.cites_of("method"))
        return
    ratio, _, origin = (steps.conclusion(plan) or "").partition(", ")
    yield Ground("Ratio", ratio, origin, statements.cites_of("ratio"))
    if plan.calculation and plan.calculation.used is plan.calculation.printed:
        for formula in (each for each in statements.groups["Terms"] if each.path.startswith("formulas")):
            yield Ground(formula.label, None, f"from {explained.event.origin('formulas').name}", formula.cites[:1])
    for each in steps.inputs(plan):
        yield Ground(field_name(each.name), each.value, each.origin, statements.cites_of(each.name))
