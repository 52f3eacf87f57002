"""Resolving a finding (choose, give a reason, see the effect, confirm), approving and withdrawing."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import sqlalchemy as sa
from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from pipeline import review
from pipeline.explain import Explained, explain, explain_many, proposed
from pipeline.store.decisions import all_decisions
from pipeline.web import pages
from pipeline.web.guard import acting_person
from pipeline.web.present.event import WHOLE, effect_of
from pipeline.web.present.wording import field_name
from pipeline.web.site import known_notice, show, site
from schemas.errors import ExdateError, UsageError
from schemas.review import Decision

routes = Blueprint("deciding", __name__)
_CHANGED = "The event has changed since you saw the effect, so nothing was recorded. This is the effect now."


@dataclass(frozen=True)
class Trial:
    """An event without some decisions, and with them."""

    decisions: Sequence[Decision]
    before: Explained
    after: Explained

    @property
    def settles(self) -> list[str]:
        return [reason for reason in _reasons(self.before) if reason not in self.leaves]

    @property
    def leaves(self) -> list[str]:
        return _reasons(self.after)

    @property
    def digest(self) -> str:
        """Of all that the person is shown, so that they confirm exactly that."""
        event, outcome = self.after.event, self.after.outcome
        seen = (
            [filed.parse_id for filed in (*event.notices, *event.copies)],
            [(each.decision_id, each.state) for each in self.before.decisions],
            [(each.name, each.value) for each in self.decisions],
            [adjustment for _, adjustment in outcome.adjustments],
            (outcome.effects, outcome.plan.ratio, self.settles, self.leaves),
        )
        return hashlib.sha256(repr(seen).encode()).hexdigest()


def _reasons(explained: Explained) -> list[str]:
    outcome = explained.outcome
    needs = outcome.needs if outcome.status in ("held", "waiting", "scheduled") else []
    return [*(raised.finding.message for raised in explained.findings), *(need.message for need in needs)]


def _trial(db: sa.Connection, before: Explained, decisions: Sequence[Decision]) -> Trial:
    counted = [replace(each, state="in_force") for each in decisions]
    return Trial(decisions, before, next(explain_many(db, [decisions[0].notice_no], counted)))


@routes.post("/preview")
def preview(error: str | None = None) -> ResponseReturnValue:
    try:
        with site().store.reading() as db:
            trial = _trial_of_form(db)
            effect, four_eyes = effect_of(db, trial.after.outcome, WHOLE), review.four_eyes(db)
    except UsageError as wrong:
        return revise(str(wrong)), 400
    page = show("preview.html", trial=trial, effect=effect, four_eyes=four_eyes, by=acting_person(), error=error)
    return page, 409 if error else 200


@routes.post("/revise")
def revise(error: str | None = None) -> str:
    """Back to the event, with the form as it was filled in."""
    return pages.event(request.form["notice"], error)


@routes.post("/confirm")
def confirm() -> ResponseReturnValue:
    try:
        with site().taking_turn():
            with site().store.reading() as db:
                if _trial_of_form(db).digest != request.form.get("seen"):
                    raise ExdateError(_CHANGED)
            notice, settings = _answers(request.form)
            made = review.decide(site().store, notice, settings, acting_person(), request.form["why"], wait=0)
    except ExdateError as error:
        return preview(str(error))
    return redirect(url_for("pages.event", name=made[0].notice_no, decided=made[0].decision_id), 303)


def _trial_of_form(db: sa.Connection) -> Trial:
    notice, settings = _answers(request.form)
    notice = known_notice(db, notice)
    before = explain(db, notice)
    drafts = proposed(db, before, notice, settings)
    if not acting_person() or not request.form.get("why", "").strip():
        raise UsageError("Give your name and a reason: both go into the audit trail.")
    return _trial(db, before, drafts)


def _answers(form: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """The notice to decide on, and the settings.

    `answer.Q` names the answer chosen for question Q, `set.Q.ANSWER.NAME` holds each of its values, and `on.Q` its
    notice. `name` and `value` are any other setting.
    """
    chosen = []
    for question in (field.removeprefix("answer.") for field in form if field.startswith("answer.")):
        prefix, on = f"set.{question}.{form[f'answer.{question}']}.", form.get(f"on.{question}", form["notice"])
        chosen += [(on, field.removeprefix(prefix), form[field]) for field in form if field.startswith(prefix)]
    if form.get("name") or form.get("value"):
        chosen.append((form["notice"], form.get("name", ""), form.get("value", "")))
    if not chosen:
        raise UsageError("Choose an answer, or enter a value.")
    if len({on for on, _, _ in chosen}) > 1:
        raise UsageError("Decide first, and by itself, whether the notices are one event.")
    settings: dict[str, str] = {}
    for _, name, value in chosen:
        if not (name and value.strip()):
            raise UsageError(f"{field_name(name)}: enter a value." if name else f"Choose what to set to {value}.")
        if name in settings and name != "accept" and settings[name] != value:
            raise UsageError(f"{field_name(name)} is given twice: as {settings[name]} and as {value}.")
        settings[name] = f"{settings[name]},{value}" if name == "accept" and name in settings else value
    return chosen[0][0], settings


@routes.get("/decisions/<int:number>")
def decision(number: int, error: str | None = None) -> str:
    """One that awaits approval is shown with its effect."""
    with site().store.reading() as db:
        together = _made_with(db, number)
        awaiting = [each for each in together if each.state == "awaiting_approval"]
        trial = _trial(db, explain(db, known_notice(db, awaiting[0].notice_no)), awaiting) if awaiting else None
        effect = trial and effect_of(db, trial.after.outcome, WHOLE)
    return show("decision.html", number=number, together=together, trial=trial, effect=effect, error=error)


@routes.post("/decisions/<int:number>/<any(approve, withdraw):action>")
def act(number: int, action: str) -> ResponseReturnValue:
    """On all that were made together, since half of a decision may be worse than none."""
    store, by, why = site().store, acting_person(), request.form.get("why", "").strip()
    try:
        if not by or (action == "withdraw" and not why):
            raise UsageError("Give your name, and for a withdrawal a reason.")
        with site().taking_turn():
            with store.reading() as db:
                together = _made_with(db, number)
            states = ("awaiting_approval",) if action == "approve" else ("awaiting_approval", "in_force")
            numbers = [each.decision_id for each in together if each.state in states] or [number]
            if action == "approve":
                review.approve(store, numbers, by, why or None, wait=0)
            else:
                review.withdraw(store, numbers, by, why, wait=0)
    except ExdateError as error:
        return decision(number, str(error)), 400 if isinstance(error, UsageError) else 409
    return redirect(url_for("pages.event", name=together[0].notice_no, decided=number), 303)


def _made_with(db: sa.Connection, number: int) -> list[Decision]:
    log = all_decisions(db)
    own = next((each for each in log if each.decision_id == number), None) or abort(404, "There is no such decision.")
    return [each for each in log if (each.decided_at, each.decided_by) == (own.decided_at, own.decided_by)]
