"""A notice that arrives after a decision and undermines it: neither wins until a person looks again."""

import shlex
from collections.abc import Iterator

from pipeline.events import values
from pipeline.events.event import Event, Raised
from pipeline.events.merge import changed_terms, merge
from pipeline.events.reviewing import value_of
from schemas.evidence import Finding
from schemas.notice import Notice
from schemas.review import Decision

_OF_THE_DAY = ("ratio", "cum_date", "cum_price", "offeror_price", "demerged_price", "fx_rate")


def overtaken(event: Event) -> Iterator[Raised]:
    for decision in {decision.name: decision for decision in event.decisions}.values():
        news = [filed for filed in event.notices if event.arrival(filed) > decision.seen_source_id]
        if not news:
            continue
        then = merge([filed for filed in event.notices if filed not in news]).stated
        if found := _contradiction(decision, then, event.before_review):
            what, answer = found
            message = (
                f"{decision.decided_by} set {decision.name} to {decision.value}; {news[-1].name} arrived later and "
                f"{what}. Decide again, or withdraw decision {decision.decision_id}."
            )
            choices = tuple(f"{decision.name}={shlex.quote(value)}" for value in (answer, decision.value) if value)
            yield Raised(news[-1], Finding("decision_overtaken", "blocking", message), choices)


def _contradiction(decision: Decision, then: Notice, now: Notice) -> tuple[str, str | None] | None:
    """What has changed, in words, and the value that the notices now give."""
    name = decision.name
    if name == "conditions_met":
        goes_ahead = then.conditional and not now.conditional and now.stage != "cancellation"
        return ("says that the event goes ahead", "yes") if decision.value == "no" and goes_ahead else None
    if now.stage == "cancellation":
        return ("cancels the event", "cancellation") if name == "stage" and decision.value != now.stage else None
    said = value_of(now, name)
    if said is not None and values.same(name, said, decision.value):
        return None
    if said is not None and said != value_of(then, name) and name not in ("company", "issue_date", "stage"):
        return f"says {said}", said
    moved = then.effective_date is not None and then.effective_date != now.effective_date
    if name in _OF_THE_DAY and moved:
        return "moves the effective date", None
    if name == "ratio" and (changed := changed_terms(then, now)):
        return f"changes the {min(changed).replace('_', ' ')}", None
    return None
