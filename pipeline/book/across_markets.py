"""The same event as two exchanges describe it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from pipeline.book.outcome import Outcome
from pipeline.events.event import Raised
from pipeline.events.merge import same_term
from pipeline.events.naming import company_key
from schemas.evidence import Finding
from schemas.notice import AMOUNT_TERMS, Notice, term_text
from schemas.numbers import places_of

_DAYS_APART = 7
_PROPORTIONS = (("new_shares", "held_shares"), ("shares_after", "shares_before"))


def compare_markets(outcomes: Sequence[Outcome]) -> None:
    """Warn on both sides. Each exchange's contracts follow its own notice, so neither is held."""
    if len({outcome.plan.stated.market for outcome in outcomes}) < 2:
        return
    for ours, theirs in permutations(outcomes, 2):
        if _same_event(ours, theirs) and (differences := list(_differences(ours, theirs))):
            message = f"{theirs.event.name} ({theirs.plan.stated.market}) differs on {'; '.join(differences)}."
            ours.findings.append(Raised(ours.event.latest, Finding("exchanges_differ", "warning", message)))


def _same_event(ours: Outcome, theirs: Outcome) -> bool:
    one, other = ours.plan.stated, theirs.plan.stated
    days = [notice.effective_date or notice.issue_date for notice in (one, other)]
    same_share = ours.isins & theirs.isins or (one.company and company_key(one.company) == company_key(other.company))
    if one.market == other.market or not same_share or not set(one.event_types) & set(other.event_types):
        return False
    return days[0] is not None and days[1] is not None and abs((days[0] - days[1]).days) <= _DAYS_APART


def _differences(ours: Outcome, theirs: Outcome) -> Iterator[str]:
    one, other = ours.plan.stated, theirs.plan.stated
    if bool(ours.plan.cancelled) != bool(theirs.plan.cancelled):
        yield f"whether it takes place: cancelled {'here' if ours.plan.cancelled else 'there'} only"
    if one.effective_date and other.effective_date and one.effective_date != other.effective_date:
        yield f"the effective date: {one.effective_date} here, {other.effective_date} there"
    for name in AMOUNT_TERMS:
        if name in one.terms and name in other.terms and not same_term(one.terms[name], other.terms[name]):
            yield f"{name}: {one.terms[name]} here, {other.terms[name]} there"
    for pair in _PROPORTIONS:
        here, there = _proportion(one, pair), _proportion(other, pair)
        if here and there and here != there:
            yield f"{' per '.join(pair)}: {here} here, {there} there"
    if (ratio := ours.plan.ratio) and (other_ratio := theirs.plan.ratio):
        coarser = min(places_of(ratio), places_of(other_ratio))
        if abs(ratio - other_ratio).scaleb(coarser) >= 1:
            yield f"the ratio: {term_text(ratio)} here, {term_text(other_ratio)} there"


def _proportion(notice: Notice, pair: tuple[str, str]) -> Fraction | None:
    top, bottom = (Fraction(term_text(notice.terms[name])) if name in notice.terms else None for name in pair)
    return top / bottom if top and bottom else None
