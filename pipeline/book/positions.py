"""Each account's new contracts and cash."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import prod

from pipeline.book.track import Track
from pipeline.events.assess import Plan
from pipeline.events.event import Raised
from schemas.evidence import Finding
from schemas.series import Adjustment, Position, PositionEffect, Series, SeriesKey


@dataclass(frozen=True)
class Holdings:
    """`days` has every day for which an account has any position: on such a day, a series with no row is flat."""

    positions: Sequence[Position] = ()
    days: Mapping[str, Sequence[date]] = field(default_factory=dict)

    def last_days(self, before: date) -> dict[str, date]:
        """For each account, the day of its last positions before that day. `days` are in order."""
        places = ((account, days, bisect_left(days, before)) for account, days in self.days.items())
        return {account: days[place - 1] for account, days, place in places if place}


def position_effects(
    plan: Plan, day: date, adjustments: Sequence[tuple[Track, Adjustment]], holdings: Holdings
) -> tuple[list[tuple[int, PositionEffect]], list[Raised]]:
    """Each effect comes with the index of its adjustment. Call before the adjustments are made."""
    codes = {adjustment.old.contract_code for _, adjustment in adjustments}
    latest = holdings.last_days(day) if holdings.positions else {}
    held = [p for p in holdings.positions if p.as_of == latest.get(p.account) and p.quantity and p.key.expiry >= day]
    effects: list[tuple[int, PositionEffect]] = []
    trouble: dict[str, list[Position]] = defaultdict(list)
    lookups: dict[date, dict[SeriesKey, list[tuple[int, Track]]]] = {}
    for position in held:
        if position.as_of not in lookups:
            lookups[position.as_of] = _by_key_on(position.as_of, adjustments)
        found = _of_version(position, lookups[position.as_of].get(position.key, []))
        if len({holder for _, holder in found}) > 1:
            trouble["fit more than one series, so have no effect"].append(position)
        elif found:
            effects += [(index, _effect(plan, position, *adjustments[index])) for index, _ in found]
            if plan.cum_date and position.as_of < plan.cum_date:
                trouble["are from before the cum date"].append(position)
        elif position.key.market == plan.stated.market and position.key.contract_code in codes:
            trouble["are in no series of your book, so have no effect"].append(position)
    return _summed(effects), [_warning(plan, what, positions) for what, positions in trouble.items()]


def _by_key_on(day: date, adjustments: Sequence[tuple[Track, Adjustment]]) -> dict[SeriesKey, list[tuple[int, Track]]]:
    found = defaultdict(list)
    for index, (track, _) in enumerate(adjustments):
        holder = track.holder_on(day)
        found[SeriesKey.of(holder.on(day))].append((index, holder))
    return found


def _of_version(position: Position, found: list[tuple[int, Track]]) -> list[tuple[int, Track]]:
    if position.version is None:
        return found
    return [each for each in found if each[1].on(position.as_of).version in (None, position.version)]


def _effect(plan: Plan, position: Position, track: Track, adjustment: Adjustment) -> PositionEffect:
    quantity = position.quantity * prod(factor for day, factor in track.factors if day > position.as_of)
    series: Series = adjustment.new or adjustment.old
    return PositionEffect(
        position.account,
        series,
        0 if adjustment.effect == "remainder" else quantity,
        0 if adjustment.new is None else quantity * adjustment.position_factor,
        _cash(plan, adjustment, quantity),
        position.as_of,
    )


def _cash(plan: Plan, adjustment: Adjustment, quantity: int) -> Decimal | None:
    """Zero where none is due; None where some is due and its price is missing."""
    if adjustment.new is not None:
        if not adjustment.equalised:
            return Decimal(0)
        return None if adjustment.equalisation_payment is None else -quantity * adjustment.equalisation_payment
    price, old = adjustment.reference_price, adjustment.old
    # A future has been paid up to its last settlement price already.
    paid = Decimal(0) if old.kind == "option" else adjustment.settlement_price
    if price is None or paid is None:
        return None
    return quantity * plan.rules.round(Fraction(price - paid) * Fraction(old.lot_size), plan.rules.payment_places)


def _summed(effects: list[tuple[int, PositionEffect]]) -> list[tuple[int, PositionEffect]]:
    """One row for an account and series, even where it was given both with and without a version."""
    total: dict[tuple[int, str], PositionEffect] = {}
    for index, effect in effects:
        if (first := total.setdefault((index, effect.account), effect)) is not effect:
            total[index, effect.account] = first._replace(
                old_quantity=first.old_quantity + effect.old_quantity,
                new_quantity=first.new_quantity + effect.new_quantity,
                cash=None if first.cash is None or effect.cash is None else first.cash + effect.cash,
            )
    return [(index, effect) for (index, _), effect in total.items()]


def _warning(plan: Plan, what: str, positions: list[Position]) -> Raised:
    accounts = ", ".join(sorted({position.account for position in positions})[:5])
    message = f"{len(positions)} of the positions {what} (accounts {accounts})."
    return Raised(plan.event.latest, Finding("doubtful_position", "warning", message))
