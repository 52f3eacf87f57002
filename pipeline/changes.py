"""What an apply does to each event, told by comparing the stored rows with the new ones."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from pipeline.events.link import key
from pipeline.store.book import Rows
from schemas.numbers import shortest
from schemas.tables import book

Named = dict[str, Any]

_FIGURES = (
    "effective_date",
    "expiry",
    "put_call",
    *(f"{side}_{name}" for side in ("old", "new") for name in ("contract_code", "isin", "strike", "lot_size")),
    "position_factor",
    "reference_price",
    "equalisation_payment",
)
MOVES_THE_BOOK = ("applied", "restated", "reversed", "returned")


@dataclass(frozen=True)
class Change:
    """`kind` is one of MOVES_THE_BOOK, or the status that the event came to. `adjustments` are the rows that are new,
    or for a reversal those undone."""

    notice_no: str
    kind: str
    series_count: int
    detail: str
    company: str | None = None
    adjustments: list[Named] = field(default_factory=list)


def changes_between(stored: Rows, wanted: Rows) -> list[Change]:
    # An event is renamed when an earlier notice arrives, so follow its notices.
    now_in = {key(row["member_notice_no"]): row["notice_no"] for row in wanted.named(book.event_notices)}
    before = {now_in.get(key(row["notice_no"]), row["notice_no"]): row for row in stored.named(book.events)}
    after = {row["notice_no"]: row for row in wanted.named(book.events)}
    old_rows: dict[tuple[str, bool], list[Named]] = defaultdict(list)
    new_rows: dict[tuple[str, bool], list[Named]] = defaultdict(list)
    for rows, by_event in ((stored, old_rows), (wanted, new_rows)):
        for row in rows.named(book.adjustments):
            by_event[now_in.get(key(row["notice_no"]), row["notice_no"]), row["effect"] == "return"].append(row)
    found = []
    for name, event in (before | after).items():
        found.append(_change(name, before.get(name), after.get(name), old_rows[name, False], new_rows[name, False]))
        if (back := new_rows[name, True]) and not old_rows[name, True]:
            detail = f"back on {back[0]['new_isin']} from {back[0]['effective_date']}"
            found.append(Change(name, "returned", len(back), detail, event["company"], back))
    return [change for change in found if change]


def _change(name: str, was: Named | None, now: Named | None, old: list[Named], new: list[Named]) -> Change | None:
    if now is None:
        return Change(name, "reversed", len(old), "its notice no longer reads so", None, old) if old else None
    company, status = now["company"], now["status"]
    in_force = bool(old) or (was is not None and was["status"] == "applied")
    if not in_force and (new or status == "applied"):
        return Change(name, "applied", now["series_count"], _how(now), company, new)
    if in_force and not new and (old or status != "applied"):
        why = "it no longer reaches these series" if status == "applied" else f"now {status}. {now['reason'] or ''}"
        return Change(name, "reversed", _count(old), why.strip(), company, old)
    if in_force and was:
        old_figures, new_figures = (Counter(map(_figures, rows)) for rows in (old, new))
        if old_figures == new_figures and was["ratio"] == now["ratio"]:
            return None
        differing = [row for row in new if _figures(row) not in old_figures]
        dropped = [row for row in old if _figures(row) not in new_figures]
        return Change(name, "restated", _count(differing + dropped), _why_restated(was, now), company, differing)
    if was is None or was["status"] != status:
        return Change(name, status, 0, now["reason"] or _how(now), company)
    return None


def _figures(row: Named) -> tuple[object, ...]:
    return tuple(row[name] for name in _FIGURES)


def _count(rows: list[Named]) -> int:
    return len({row["series_id"] for row in rows if row["effect"] != "remainder"})


def _how(event: Named) -> str:
    ratio: Decimal | None = event["ratio"]
    method = (event["method"] or "").replace("_", " ")
    return f"ratio {shortest(ratio)} ({event['ratio_basis']})" if ratio is not None else method


def _why_restated(was: Named, now: Named) -> str:
    if (was["ratio"], was["method"]) != (now["ratio"], now["method"]):
        return f"{_how(was)} -> {_how(now)}"
    if was["effective_date"] != now["effective_date"]:
        return f"effective date {was['effective_date']} -> {now['effective_date']}"
    return f"{_how(now)}, on series or prices that have changed"
