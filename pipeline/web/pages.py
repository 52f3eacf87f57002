"""The pages that only read."""

from typing import get_args

import sqlalchemy as sa
from flask import Blueprint, abort, request

from pipeline import review, worklist
from pipeline.explain import explain
from pipeline.store.decisions import all_decisions
from pipeline.web import runs as run_log
from pipeline.web import search as searching
from pipeline.web.present.event import Window, event_page
from pipeline.web.present.paging import page_of, page_of_query
from pipeline.web.present.questions import SETTABLE
from pipeline.web.series_history import history_of
from pipeline.web.site import known_notice, page_number, show, site
from schemas.series import Status
from schemas.tables import book

routes = Blueprint("pages", __name__)
_STATUSES = get_args(Status)


@routes.get("/")
def queue() -> str:
    findings = book.findings.c
    mismatches = book.findings.select().where(findings.code == "book_mismatch").order_by(findings.finding_id)
    with site().store.reading() as db:
        waiting = worklist.queue(db)
        night = run_log.last_night(db)
        return show(
            "queue.html",
            queue=waiting,
            night=night,
            stopped=page_of(waiting.stopped, page_number("stopped"), 25),
            approvals=page_of(waiting.awaiting_approval, page_number("approvals"), 25),
            mismatches=page_of_query(db, mismatches, page_number("mismatches"), 10),
            refusals=page_of(worklist.last_refusals(db), page_number("refusals"), 10),
            coming=page_of(waiting.coming, page_number("coming"), 25),
            changes=page_of_query(db, run_log.moves(night.run_id if night else 0), page_number("changes"), 10),
        )


@routes.get("/events")
def events() -> str:
    chosen, table = request.args.get("status"), book.events
    query = searching.events_by_date()
    if chosen == "warnings":
        warned = sa.select(book.findings.c.notice_no).where(book.findings.c.severity == "warning")
        query = query.where(table.c.notice_no.in_(warned))
    elif chosen in _STATUSES:
        query = query.where(table.c.status == chosen)
    with site().store.reading() as db:
        counts = {
            row[0]: row[1] for row in db.execute(sa.select(table.c.status, sa.func.count()).group_by(table.c.status))
        }
        found = page_of_query(db, query, page_number())
    return show("events.html", events=found, chosen=chosen, counts={s: counts[s] for s in _STATUSES if s in counts})


@routes.get("/events/<path:name>")
def event(name: str, error: str | None = None) -> str:
    window = Window(page_number(), page_number("positions"), request.args.get("series"))
    with site().store.reading() as db:
        page = event_page(db, explain(db, known_notice(db, name)), window)
    decided = request.args.get("decided", type=int)
    return show("event.html", page=page, settable=SETTABLE, chosen=window.series_id, decided=decided, error=error)


@routes.get("/search")
def search() -> str:
    with site().store.reading() as db:
        found = searching.search(db, request.args.get("q", ""))
    events, series = page_of(found.events, page_number("events"), 25), page_of(found.series, page_number())
    return show("search.html", events=events, series=series, too_wide=found.too_wide)


@routes.get("/series/<series_id>")
def series(series_id: str) -> str:
    with site().store.reading() as db:
        history = history_of(db, series_id) or abort(404, f"The book has no series {series_id!r}.")
    return show("series.html", history=history)


@routes.get("/runs")
def runs() -> str:
    with site().store.reading() as db:
        found = page_of_query(db, run_log.newest_first(), page_number())
        return show("runs.html", runs=found, tallies=run_log.tallies(db, [run.run_id for run in found.items]))


@routes.get("/runs/<int(max=2000000000):run_id>")
def run(run_id: int) -> str:
    with site().store.reading() as db:
        found = run_log.one(db, run_id) or abort(404, f"There is no run {run_id}.")
        lists = {name: page_of_query(db, query, page_number(name)) for name, query in run_log.lists(run_id).items()}
    return show("run.html", run=found, **lists)


@routes.get("/decisions")
def decisions() -> str:
    with site().store.reading() as db:
        found = page_of(all_decisions(db)[::-1], page_number())
        return show("decisions.html", decisions=found, four_eyes=review.four_eyes(db))
