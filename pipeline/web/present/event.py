"""All that the page of one event shows."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from string import ascii_uppercase
from typing import Any, NamedTuple

import sqlalchemy as sa

from pipeline import steps
from pipeline.book.outcome import Outcome
from pipeline.events.event import Event, Filed, Raised
from pipeline.explain import Explained
from pipeline.web.present import questions
from pipeline.web.present.marks import Cite, Marks
from pipeline.web.present.paging import Page, page_of
from pipeline.web.present.questions import Question, Reason
from pipeline.web.present.series_table import Row, Table, adjustment_rows, booked_rows, tables_of
from pipeline.web.present.sources import Source, source_of
from pipeline.web.present.statements import Statements, evidence_by_value
from schemas.review import Decision
from schemas.series import PositionEffect
from schemas.tables.journal import run_changes, runs

ROWS_A_PAGE = 200


class Window(NamedTuple):
    """The pages of series and positions to show; with `series_id`, the page that has that series."""

    series: int = 1
    positions: int = 1
    series_id: str | None = None
    size: int = ROWS_A_PAGE


WHOLE = Window(size=sys.maxsize)


@dataclass(frozen=True)
class Effect:
    """The calculation and what comes of it. `booked` counts the adjustments that the book has for the event now."""

    outcome: Outcome
    inputs: Sequence[steps.Input]
    workings: dict[str, list[steps.Line]]
    used: str | None
    conclusion: str | None
    series: Page[Row]
    positions: Page[PositionEffect]
    booked: int

    @property
    def tables(self) -> list[Table]:
        return tables_of(self.series.items)


class Moment(NamedTuple):
    """One of `source`, `decision` and `change` (a row of run_changes) is given."""

    at: datetime
    source: Source | None = None
    decision: Decision | None = None
    change: sa.Row[Any] | None = None


@dataclass(frozen=True)
class EventPage:
    """`row_cites` gives the published row behind each line of `effect.series`. `sources` has the latest first."""

    explained: Explained
    effect: Effect
    questions: Sequence[Question]
    warnings: Sequence[Question]
    settled: Sequence[Reason]
    statements: Statements
    row_cites: dict[str, list[Cite]]
    sources: Sequence[Source]
    history: Sequence[Moment]

    @property
    def letters(self) -> dict[Filed, str]:
        """A short name for each of several sources."""
        readings = (*self.explained.event.notices, *self.explained.event.copies)
        names = (ascii_uppercase[index % 26] * (index // 26 + 1) for index in range(len(readings)))
        return dict(zip(readings, names, strict=True)) if len(readings) > 1 else {}

    @property
    def in_force(self) -> bool:
        return self.explained.status in ("applied", "no_adjustment") and not self.explained.awaits_apply


def event_page(db: sa.Connection, explained: Explained, window: Window) -> EventPage:
    outcome, event, marks = explained.outcome, explained.event, Marks()
    effect = effect_of(db, outcome, window)
    # A passage that several entries cite leads to the first, so the most telling come first.
    stopping = questions.stopping(outcome, marks)
    row_cites = _row_cites(event, effect.series.items, marks)
    statements = Statements(explained, marks)
    warnings = questions.warnings(outcome, marks)
    settled = _settled(outcome, marks)
    sources = [source_of(db, filed, marks.of(filed)) for filed in (*reversed(event.notices), *event.copies)]
    history = _history(db, explained, sources)
    return EventPage(explained, effect, stopping, warnings, settled, statements, row_cites, sources, history)


def effect_of(db: sa.Connection, outcome: Outcome, window: Window) -> Effect:
    plan, booked = outcome.plan, booked_rows(db, outcome.event.name)
    workings, used = {}, None
    if calculation := plan.calculation:
        for title, working in (("As printed", calculation.printed), ("By policy", calculation.policy)):
            if working:
                workings[title] = steps.lines(working, calculation)
                used = title if working is calculation.used and calculation.basis == "computed" else used
    rows = adjustment_rows(outcome, booked)
    wanted = next((index for index, row in enumerate(rows) if row["series_id"] == window.series_id), None)
    return Effect(
        outcome,
        steps.inputs(plan),
        workings,
        used,
        steps.conclusion(plan),
        page_of(rows, window.series if wanted is None else wanted // window.size + 1, window.size),
        page_of([each for _, each in outcome.effects], window.positions, window.size),
        len(booked),
    )


def _row_cites(event: Event, rows: Sequence[Row], marks: Marks) -> dict[str, list[Cite]]:
    published = {filed.name: (filed, evidence_by_value(filed)) for filed in event.notices}

    def cites(row: Row) -> list[Cite]:
        if row["published_in"] not in published:
            return []
        filed, evidence = published[row["published_in"]]
        places = evidence.get(f"published_series.{row['published_row']}", [])
        return [marks.cite(filed, each, row["id"], "Published row", "passage") for each in places]

    return {row["id"]: cites(row) for row in rows}


def _settled(outcome: Outcome, marks: Marks) -> list[Reason]:
    """What was wrong with a notice as read, and a decision or a later notice has answered."""
    still = {(raised.finding.code, raised.finding.message) for raised in outcome.findings}
    read = [Raised(filed, finding) for filed in outcome.event.notices for finding in filed.notice.findings]
    settled = [raised for raised in read if (raised.finding.code, raised.finding.message) not in still]
    return [questions.reason_of(raised, f"x{number}", marks, is_open=False) for number, raised in enumerate(settled)]


def _history(db: sa.Connection, explained: Explained, sources: Sequence[Source]) -> list[Moment]:
    """In the order that the store came to know them. A run reads first, and changes events when it ends."""
    ended = sa.func.coalesce(runs.c.finished_at, runs.c.started_at).label("at")
    names = {source.filed.name for source in sources}
    query = sa.select(run_changes, ended).join(runs).where(run_changes.c.notice_no.in_(names))
    readings = [*explained.event.notices, *explained.event.copies]
    as_issued = sorted(sources, key=lambda source: readings.index(source.filed))
    moments = [Moment(source.arrival.started_at, source=source) for source in as_issued]
    moments += [Moment(each.decided_at or datetime.min, decision=each) for each in explained.decisions]
    moments += [Moment(row.at, change=row) for row in db.execute(query.order_by(run_changes.c.change_id))]
    return sorted(moments, key=lambda moment: moment.at)
