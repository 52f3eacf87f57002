"""A run's report and the work queue, on one screen or as JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, TypeVar

from pipeline.changes import MOVES_THE_BOOK, Change
from pipeline.cli.output import heading, plural, say, table
from pipeline.store.journal import Refusal
from pipeline.worklist import Item, Queue

if TYPE_CHECKING:
    from pipeline.night import Report
    from pipeline.reparse import Reparsed

T = TypeVar("T")
_SHORT = 5
_TITLES = {"applied": "Applied", "restated": "Restated", "reversed": "Reversed", "returned": "Re-designated back"}


def print_report(report: "Report") -> None:
    say(f"Run {report.run_id}" + (f", for {report.as_of}" if report.as_of else ""))
    if report.as_of and report.queue.as_of and report.queue.as_of > report.as_of:
        say(f"The book already stands at {report.queue.as_of}; an earlier date undoes nothing.", 2)
    if report.new_rules:
        say("rules: new, and kept in the store until others are loaded", 2)
    for loaded in report.loaded:
        refused = f", {loaded.bad_rows:,} refused" if loaded.bad_rows else ""
        say(f"{loaded.kind}: {plural(loaded.good_rows, 'row')}, {loaded.new_rows:,} new{refused}", 2)
        if loaded.shares_added_to:
            shares = plural(loaded.shares_added_to, "share")
            say(f"Series loaded earlier for that day stay too ({shares}). To replace them: load series --overrule", 4)
    if read := report.ingested:
        say(f"notices: {plural(read.files, 'file')}, {len(read.notices):,} new, {read.known:,} read before", 2)
        for path in read.still_arriving:
            say(f"{path} is still being written, and will be read next time", 2)
    print_changes(report.changes)
    if report.as_of and not any(change.kind in MOVES_THE_BOOK for change in report.changes):
        heading("No series changed.")
    print_refusals(report.refusals, f"exdate sql 'select * from refusals where run_id = {report.run_id}'")
    print_queue(report.queue, _SHORT)


def print_changes(changes: Sequence[Change]) -> None:
    for kind, title in (_TITLES | {"no_adjustment": "No adjustment", "cancelled": "Cancelled"}).items():
        if some := [change for change in changes if change.kind == kind]:
            heading(f"{title} ({len(some):,})")
            # What undoes or alters earlier figures is never left out.
            shown = some if kind in ("restated", "reversed") else some[: 2 * _SHORT]
            counts = [plural(c.series_count, "series") if kind in _TITLES else "" for c in shown]
            table(None, [(c.company, n, c.detail, c.notice_no) for c, n in zip(shown, counts, strict=True)], 2)
            _and_more(some, shown, "exdate status --all")


def print_refusals(refusals: Sequence[Refusal], where: str, most: int | None = 2 * _SHORT) -> None:
    if refusals:
        heading(f"Refused ({len(refusals):,})")
        for refusal in refusals[:most]:
            say(str(refusal), 2)
        _and_more(refusals, refusals[:most], where)


def print_queue(queue: Queue, most: int | None = None) -> None:
    due = [item for item in queue.stopped if item.due]
    imminent = [item for item in (*queue.stopped, *queue.coming) if item.imminent]
    later = [item for item in queue.stopped if not item.due and not item.imminent]
    _print_stopped("Needs a person", due, most and 2 * most)
    _print_stopped("Warning: due on the next trading day, and not ready", imminent, most)
    if queue.mismatches:
        heading(f"Your book differs ({len(queue.mismatches):,})")
        for message in queue.mismatches[:most]:
            say(message, 2)
        _and_more(queue.mismatches, queue.mismatches[:most], "exdate status")
        say("Load a snapshot that agrees; or, if yours is right: exdate load series FILE --overrule", 2)
    _print_stopped("Held or waiting, not yet due", later, most)
    if coming := [item for item in queue.coming if not item.imminent]:
        heading(f"Coming ({len(coming):,})")
        table(None, [(i.effective_date, i.company, _kinds(i), i.notice_no, i.reason) for i in coming[:most]], 2)
        _and_more(coming, coming[:most], "exdate status")
    if queue.awaiting_approval:
        heading(f"Awaiting approval ({len(queue.awaiting_approval):,})")
        for each in queue.awaiting_approval[:most]:
            say(f"{each.notice_no}  {each.name}={each.value}, by {each.decided_by}", 2)
            say(f"exdate review approve {each.decision_id} --by WHO", 4)
    notes = (
        [f"New facts await `exdate apply{f' --as-of {queue.as_of}' if queue.as_of else ''}`."]
        if queue.awaits_apply
        else []
    )
    notes += (
        [f"{plural(queue.warnings, 'warning')}: exdate sql 'select * from open_findings'"] if queue.warnings else []
    )
    for note in ["", *notes] if notes else ():
        say(note)


def _print_stopped(title: str, items: Sequence[Item], most: int | None) -> None:
    if not items:
        return
    heading(f"{title} ({len(items):,})")
    for item in items[:most]:
        parts = (item.notice_no, item.company, _kinds(item), item.effective_date or "no date", item.status)
        say("  ".join(str(part) for part in parts if part), 2, wrap=False)
        say(item.reason or "", 4)
        for command in item.remedies:
            say(command, 4, wrap=False)
    _and_more(items, items[:most], "exdate status")


def _kinds(item: Item) -> str:
    return item.event_types.replace("_", " ").replace(",", ", ")


def _and_more(every: Sequence[T], shown: Sequence[T], where: str) -> None:
    if len(every) > len(shown):
        say(f"and {len(every) - len(shown):,} more: {where}", 2, wrap=False)


def print_reparsed(result: "Reparsed", *, replaced: bool) -> None:
    if result.differences:
        rows = [(each.notice_no, each.kind, each.field, each.old, each.new) for each in result.differences]
        table(("notice", "change", "field", "stored", "today"), rows)
    for path, cause in result.unreadable:
        say(f"{path} keeps its stored reading, as it is now refused: {cause}")
    kinds = [each.kind for each in result.differences]
    counts = ", ".join(f"{kinds.count(kind)} {kind}" for kind in ("gained", "lost", "changed"))
    say(f"{plural(result.sources, 'source')} read again: {counts}.")
    if replaced:
        say(f"{plural(result.replaced, 'source')} replaced. Decisions stand; the next apply acts on the new values.")
    elif result.differences:
        say("Nothing was replaced. To keep today's values: exdate reparse --replace")


def reparsed_json(result: "Reparsed") -> dict[str, Any]:
    return {
        "sources": result.sources,
        "replaced": result.replaced,
        "differences": [each._asdict() | {"change": each.kind} for each in result.differences],
        "unreadable": [{"path": path, "cause": cause} for path, cause in result.unreadable],
    }


def queue_json(queue: Queue) -> dict[str, Any]:
    return {
        "book_as_of": queue.as_of,
        "stopped": [asdict(item) for item in queue.stopped],
        "coming": [asdict(item) for item in queue.coming],
        "book_mismatches": queue.mismatches,
        "awaiting_approval": [decision.decision_id for decision in queue.awaiting_approval],
        "warnings": queue.warnings,
        "awaits_apply": queue.awaits_apply,
    }


def change_json(change: Change) -> dict[str, Any]:
    return {
        "notice_no": change.notice_no,
        "change": change.kind,
        "series_count": change.series_count,
        "detail": change.detail,
    }


def refusals_json(refusals: Sequence[Refusal]) -> list[dict[str, Any]]:
    return [{"path": each.path, "place": each.place, "cause": each.cause} for each in refusals]


def report_json(report: "Report") -> dict[str, Any]:
    return {
        "run_id": report.run_id,
        "as_of": report.as_of,
        "exit_status": report.exit_status,
        "loaded": [asdict(loaded) for loaded in report.loaded],
        "ingested": asdict(report.ingested) if report.ingested else None,
        "refused": refusals_json(report.refusals),
        "changes": [change_json(change) for change in report.changes],
        **queue_json(report.queue),
    }
