"""A folded group as rows of the derived tables."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from pipeline.book.fold import Folded, returns_on
from pipeline.book.outcome import Outcome
from pipeline.book.track import Mismatch, Track
from pipeline.store.book import Rows
from schemas.money import Money
from schemas.numbers import shortest
from schemas.series import Adjustment, Figures, Series
from schemas.tables import book

_PAIRED = ("contract_code", "isin", "strike", "lot_size", "version")
_EARLIEST = date(1900, 1, 1)


def rows_of(folded: Folded, reach: Mapping[int, set[str]]) -> Rows:
    rows = Rows()
    for track in folded.tracks:
        _add_track(rows, track)
    for outcome in folded.outcomes:
        event = outcome.event
        isins = set().union(*(reach.get(filed.parse_id, ()) for filed in (*event.notices, *event.copies)))
        _add_event(rows, outcome, isins)
        if outcome.applied:
            _add_effects(rows, outcome)
    return rows


def _add_track(rows: Rows, track: Track) -> None:
    ends = [*(step.day for step in track.steps[1:]), track.closed_on]
    for step, end in zip(track.steps, ends, strict=True):
        if step.day != end:  # of several changes on one day, the last is that day's state
            values = step.series._asdict() | {"valid_from": step.day, "valid_to": end, "notice_no": step.notice_no}
            rows.add(book.series_versions, series_id=track.series_id, **values)
    for isin, quantity in track.basket if track.closed_on is None else ():
        owner = {"series_id": track.series_id, "series_isin": track.series.isin, "notice_no": track.basket_from}
        rows.add(book.deliverables, **owner, isin=isin, quantity=quantity)
    if wrong := track.mismatch:
        about = {"notice_no": wrong.notice_no, "series_id": track.series_id, "isin": track.series.isin}
        rows.add(book.findings, **about, code="book_mismatch", severity="blocking", message=_disagreement(track, wrong))


def _disagreement(track: Track, wrong: Mismatch) -> str:
    def described(series: Series) -> str:
        other = wrong.expected or series
        extras = [series.isin] if wrong.row.isin != other.isin else []
        extras += [series.currency] if wrong.row.currency != other.currency else []
        extras += [series.kind] if wrong.row.kind != other.kind else []
        return ", ".join([series.label(), f"lot {shortest(series.lot_size)}", *extras])

    said = f"Your snapshot of {wrong.as_of} has {described(wrong.row)}"
    if wrong.expected is None:
        return f"{said}, which {wrong.notice_no} closed on {track.closed_on}."
    if wrong.notice_no is None:
        return f"{said}, where the book has {described(wrong.expected)}; no event explains the change."
    if wrong.notice_no == track.blocked_by:
        return f"{said}, where the book has {described(wrong.expected)}; {wrong.notice_no} is not applied yet."
    unadjusted = any(earlier[:9] == wrong.row[:9] for earlier in track.unconfirmed)
    return f"{said}{', unadjusted' if unadjusted else ''}; after {wrong.notice_no} it is {described(wrong.expected)}."


def _add_event(rows: Rows, outcome: Outcome, isins: set[str]) -> None:
    plan, event, stated = outcome.plan, outcome.event, outcome.plan.stated
    calculation, name = plan.calculation, event.name
    price = calculation.terms.get("cum_price") if calculation else None
    # A ratio worked out from figures in doubt is not put on record.
    known = calculation if calculation and not (outcome.blocking and calculation.basis == "computed") else None
    rows.add(
        book.events,
        notice_no=name,
        latest_notice_no=event.latest.name,
        company=stated.company,
        market=stated.market,
        isin=next(iter(stated.own_isins), min(outcome.isins, default=None)),
        event_types=",".join(stated.event_types),
        method=stated.method,
        effective_date=stated.effective_date,
        cum_date=plan.cum_date,
        due_on=outcome.due_on and max(outcome.due_on, _EARLIEST),
        returns_on=returns_on(plan),
        status=outcome.status,
        ratio=known.ratio if known else None,
        ratio_basis=known.basis if known else None,
        cum_price=price.amount if isinstance(price, Money) else None,
        currency=price.currency if isinstance(price, Money) else None,
        reason=outcome.reason,
        series_count=outcome.series_count,
    )
    members = dict.fromkeys(filed.name for filed in (*event.notices, *event.copies))
    for position, member in enumerate(members):
        rows.add(book.event_notices, notice_no=name, member_notice_no=member, position=position)
    for isin in sorted(isins):
        rows.add(book.event_isins, notice_no=name, isin=isin)
    for position, command in enumerate(outcome.remedies):
        rows.add(book.event_remedies, notice_no=name, position=position, command=command)
    for raised in outcome.findings:
        finding = raised.finding
        about = {"notice_no": name, "found_in": raised.filed.name, "field": finding.field}
        rows.add(book.findings, **about, code=finding.code, severity=finding.severity, message=finding.message)


def _add_effects(rows: Rows, outcome: Outcome) -> None:
    event = {"notice_no": outcome.event.name, "effective_date": outcome.plan.stated.effective_date}
    for track, adjustment in outcome.adjustments:
        rows.add(book.adjustments, **event, **adjustment_values(outcome, track, adjustment))
    for track, back in outcome.returns:
        day = {"effective_date": returns_on(outcome.plan)}
        rows.add(book.adjustments, **event | day, **adjustment_values(outcome, track, back))
    for index, effect in outcome.effects:
        track, adjustment = outcome.adjustments[index]
        values = effect.series._asdict() | effect._asdict()
        rows.add(book.account_effects, **event, **values, series_id=track.series_id, series_isin=adjustment.old.isin)


def adjustment_values(outcome: Outcome, track: Track, adjustment: Adjustment) -> dict[str, Any]:
    """By the column names of `series_adjustments`."""
    values = adjustment.old._asdict() | adjustment._asdict()
    values["series_id"] = track.series_id
    values["ratio"] = outcome.plan.ratio if adjustment.effect in ("ratio", "remainder") else None
    values["published_in"], values["published_row"] = adjustment.row or (None, None)
    for name in _PAIRED:
        values[f"old_{name}"] = getattr(adjustment.old, name)
        values[f"new_{name}"] = getattr(adjustment.new, name, None)
    for name in Figures._fields:
        values[f"computed_{name}"] = getattr(adjustment.computed, name)
        values[f"published_{name}"] = getattr(adjustment.published, name)
    return values
