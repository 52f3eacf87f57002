"""Whether two notices on one market are about the same event."""

from datetime import date
from typing import Literal

from pipeline.events.merge import changed_terms, renames
from pipeline.events.naming import company_key
from pipeline.events.working import MARKET_INPUTS
from schemas.notice import Notice

# "likely" links only where there is no other candidate; "doubtful" asks a person.
Kinship = Literal["same", "likely", "doubtful", "other"]

_LATE_DAYS = 10  # how soon after an event a like one may be the same, published again
_MOVE_DAYS = 45  # how far a date may move and still look like a postponement
_AMEND_DAYS = 90  # how long after an event a correction may come without saying what it corrects
_PENDING_DAYS = 550  # how long a takeover may wait for its date
_NOT_TERMS = {*MARKET_INPUTS, "standard_lot_size", "adjusted_lot_size"}


def by_reference(earlier: Notice, later: Notice) -> Kinship:
    """One refers to the other, or both to a third. A notice may also cite another event, for background."""
    if _amends(later):
        related = _same_share(earlier, later) or _codes(earlier) & _codes(later) or not later.isins
        return "same" if related and (_same_type(earlier, later) or later.stage == "correction") else "other"
    if not (_same_type(earlier, later) and (_same_share(earlier, later) or not (earlier.isins and later.isins))):
        return "other"
    if _days(earlier.effective_date, later.issue_date) <= 0 or earlier.effective_date == later.effective_date:
        return "same"
    # The later notice came out after the earlier one's date had passed.
    if earlier.stage == "preliminary":
        recent = _days(earlier.effective_date, later.issue_date) <= _AMEND_DAYS
        return "same" if recent or earlier.conditional else "doubtful"
    return "doubtful" if _days(earlier.effective_date, later.issue_date) <= _LATE_DAYS else "other"


def by_content(earlier: Notice, later: Notice) -> Kinship:
    """No reference ties them: go by share, type and date."""
    if not (_same_type(earlier, later) and _same_share(earlier, later)):
        return "other"
    if earlier.notice_no is None and later.notice_no is None:
        return _unnumbered(earlier, later)
    if _codes(earlier) and _codes(later) and not _codes(earlier) & _codes(later):
        return "other"  # options and futures may each have their own notice
    if earlier.effective_date and earlier.effective_date == later.effective_date:
        follows = _amends(later) or (earlier.stage == "preliminary" and later.stage == "final")
        sure = not renames(earlier, later) and (follows or not _contradict(earlier, later))
        return "same" if sure else "doubtful"
    return _on_other_dates(earlier, later)


def _on_other_dates(earlier: Notice, later: Notice) -> Kinship:
    if earlier.stage == "cancellation":
        return "other"
    if earlier.effective_date is None:
        if _days(earlier.issue_date, later.issue_date) > _PENDING_DAYS:
            return "other"
        return "doubtful" if _contradict(earlier, later) and not _amends(later) else "likely"
    since = _days(earlier.effective_date, later.issue_date)
    if _amends(later):
        return "likely" if since <= _AMEND_DAYS else "other"
    near = abs(_days(earlier.effective_date, later.effective_date)) <= _MOVE_DAYS
    pending = earlier.stage == "preliminary"
    if _agree(earlier, later):
        if since <= 0 and pending and near and earlier.issue_date != later.issue_date:
            return "likely"
        if pending and later.stage == "final" and since <= _AMEND_DAYS:
            return "doubtful"  # the final notice that the earlier one still awaits?
        return "doubtful" if since <= (_MOVE_DAYS if pending else _LATE_DAYS) and (near or since <= 0) else "other"
    return "doubtful" if near and pending and (since <= 0 or not _contradict(earlier, later)) else "other"


def _unnumbered(one: Notice, other: Notice) -> Kinship:
    """Versions of one web page, whose date may have come, gone or moved."""
    first, second = (notice.effective_date or notice.issue_date for notice in (one, other))
    apart = abs(_days(first, second))
    if one.effective_date and other.effective_date:
        if apart == 0 or (apart <= _MOVE_DAYS and _agree(one, other)):
            return "same"
        return "doubtful" if apart <= _LATE_DAYS else "other"
    if (one.ratio and one.ratio == other.ratio and apart <= _MOVE_DAYS) or (first and second and apart <= 4):
        return "same" if not _contradict(one, other) or _amends(one) or _amends(other) else "doubtful"
    if apart > _AMEND_DAYS or (one.ratio and other.ratio):
        return "other"
    return (
        "likely"
        if _agree(one, other) or ((_amends(one) or _amends(other)) and not _contradict(one, other))
        else "other"
    )


def _amends(notice: Notice) -> bool:
    return notice.stage in ("correction", "cancellation")


def _days(start: date | None, end: date | None) -> int:
    """Zero where either is unknown."""
    return (end - start).days if start and end else 0


def _codes(notice: Notice) -> set[str]:
    return {contract.code for contract in notice.contracts}


def _same_type(one: Notice, other: Notice) -> bool:
    """An ISIN or name change often comes with another event, and alone does not make two events one."""
    ours, theirs = ({*notice.event_types} for notice in (one, other))
    incidental = {"isin_change", "name_change"}
    if ours - incidental and theirs - incidental:
        ours, theirs = ours - incidental, theirs - incidental
    if not ours or not theirs or ours & theirs:
        return True
    return (ours | theirs) == {"takeover", "delisting"} or renames(one, other)


def _same_share(one: Notice, other: Notice) -> bool:
    if one.own_isins and other.own_isins:
        successors = {entry.isin for entry in one.isins if entry.role in ("new", "non_assenting")}
        return bool({*one.own_isins, *successors} & set(other.own_isins))
    named = bool(one.company) and company_key(one.company) == company_key(other.company)
    return named or bool(_codes(one) & _codes(other))


def _contradict(one: Notice, other: Notice) -> bool:
    return bool(changed_terms(one, other) - _NOT_TERMS) or bool(one.ratio and other.ratio and one.ratio != other.ratio)


def _agree(one: Notice, other: Notice) -> bool:
    """They state the same terms, as opposed to having none to compare."""
    shared = (set(one.terms) & set(other.terms)) - _NOT_TERMS
    return bool(shared and not changed_terms(one, other) - _NOT_TERMS) or bool(one.ratio and one.ratio == other.ratio)
