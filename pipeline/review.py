"""Record, approve and withdraw people's decisions. The next apply acts on them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sqlalchemy as sa

from pipeline.apply import take_in
from pipeline.explain import explain, field_of, find_notice, proposed
from pipeline.store import bulk, decisions, journal
from pipeline.store.connection import Store
from schemas.errors import ExdateError, UsageError
from schemas.limits import DEFAULT_WAIT
from schemas.review import Decision
from schemas.tables import journal as tables


def decide(
    store: Store, notice: str, settings: Mapping[str, str], by: str, why: str, wait: float = DEFAULT_WAIT
) -> list[Decision]:
    """All of the settings are recorded, or none."""
    by, why = _given(by, "--by must name a person"), _given(why, "--why must give a reason")
    with store.reading() as db:  # a slip of the hand is no run
        name = find_notice(db, notice)
        drafts = proposed(db, explain(db, name), name, settings)
    with journal.running(store, "review", wait) as run:
        with store.writing() as db:
            needs_approval, at = four_eyes(db), journal.now()
            numbered = enumerate(drafts, bulk.next_id(db, tables.decisions))
            made = [replace(draft, decision_id=number) for number, draft in numbered]
            rows = (
                (
                    d.decision_id,
                    run.run_id,
                    name,
                    d.name,
                    field_of(d.name),
                    d.value_before,
                    d.value,
                    by,
                    why,
                    at,
                    needs_approval,
                    d.seen_source_id,
                )
                for d in made
            )
            bulk.insert(db, tables.decisions, rows)
            journal.touch_notices(db, [name])
            result = _find(db, [decision.decision_id for decision in made])
        take_in(run)
    return result


def approve(
    store: Store, ids: Sequence[int], by: str, why: str | None = None, wait: float = DEFAULT_WAIT
) -> list[Decision]:
    return _act(store, ids, "approved", _given(by, "--by must name a person"), why, wait)


def withdraw(store: Store, ids: Sequence[int], by: str, why: str, wait: float = DEFAULT_WAIT) -> list[Decision]:
    by, why = _given(by, "--by must name a person"), _given(why, "--why must give a reason")
    return _act(store, ids, "withdrawn", by, why, wait)


def four_eyes(db: sa.Connection) -> bool:
    return journal.setting(db, "four_eyes") == "on"


def set_four_eyes(store: Store, on: bool, by: str, wait: float = DEFAULT_WAIT) -> None:
    """It governs decisions made from now on. One that awaits approval still does after it is switched off."""
    by = _given(by, "--by must name a person")
    with journal.running(store, "review", wait) as run, store.writing() as db:
        journal.change_setting(db, run, "four_eyes", "on" if on else "off", by)


def _act(store: Store, ids: Sequence[int], action: str, by: str, why: str | None, wait: float) -> list[Decision]:
    ids = list(dict.fromkeys(ids))
    with journal.running(store, "review", wait) as run:
        with store.writing() as db:
            for decision in _find(db, ids):
                _check(decision, action, by)
                bulk.insert(
                    db, tables.decision_actions, [(decision.decision_id, action, run.run_id, by, why, journal.now())]
                )
                journal.touch_notices(db, [decision.notice_no])
            result = _find(db, ids)
        take_in(run)
    return result


def _check(decision: Decision, action: str, by: str) -> None:
    number = decision.decision_id
    if decision.state == "withdrawn":
        raise ExdateError(f"Decision {number} was withdrawn by {decision.withdrawn_by}.")
    if action == "approved" and by.casefold() == decision.decided_by.casefold():
        raise ExdateError(f"{by} made decision {number}, so another person must approve it.")
    if action == "approved" and decision.approved_by:
        raise ExdateError(f"Decision {number} was approved by {decision.approved_by} already.")


def _find(db: sa.Connection, ids: Sequence[int]) -> list[Decision]:
    known = {decision.decision_id: decision for decision in decisions.all_decisions(db)}
    if unknown := [number for number in ids if number not in known]:
        raise ExdateError(f"There is no decision {unknown[0]}. `exdate review list` shows their numbers.")
    return [known[number] for number in ids]


def _given(text: str, complaint: str) -> str:
    if not (text := " ".join(text.split())) or text in ("WHO", "TEXT"):
        raise UsageError(f"{complaint}.")
    return text
