"""What one event would do to the series that are live on its date. Nothing is changed here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from pipeline.book import other_methods
from pipeline.book.observations import observations
from pipeline.book.published import PublishedRows
from pipeline.book.ratio_method import RatioMethod
from pipeline.book.track import Track
from pipeline.events.assess import Need, Plan
from pipeline.events.event import Raised
from pipeline.events.orders import Orders, orders_for
from pipeline.events.row_checks import capped
from schemas.series import Adjustment, SeriesKey

# For each series and day, the settlement price by version.
Settlements = Mapping[tuple[SeriesKey, date], Mapping[int | None, Decimal]]


@dataclass
class Effects:
    """`targets` are the tracks that the event is to adjust, `left_out` those that it excludes."""

    targets: list[Track] = field(default_factory=list)
    left_out: list[Track] = field(default_factory=list)
    adjustments: list[tuple[Track, Adjustment]] = field(default_factory=list)
    findings: list[Raised] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)


def effects_of(plan: Plan, day: date, tracks: Sequence[Track], settlements: Settlements) -> Effects:
    stated, effects = plan.stated, Effects()
    codes, isins = {contract.code for contract in stated.contracts}, stated.own_isins
    live = [track for track in tracks if track.series.market == stated.market and track.live_on(day)]
    orders: dict[tuple[str, str], Orders] = {}
    rows = PublishedRows(plan)
    for track in live:
        series = track.series
        if series.contract_code not in codes or (isins and series.isin not in isins):
            continue
        if (group := (series.contract_code, series.kind)) not in orders:
            orders[group] = orders_for(stated, series.contract_code, series.kind)
        if orders[group].excluded:
            effects.left_out.append(track)
            continue
        effects.targets.append(track)
        found = _adjust(plan, rows, orders[group], track, _settlement(plan, day, track, settlements), effects)
        effects.adjustments += [(track, adjustment) for adjustment in found]
    by_code: dict[str, list[Raised]] = {}
    for raised in effects.findings:
        by_code.setdefault(raised.finding.code, []).append(raised)
    noticed = list(observations(plan, rows, live, effects))
    effects.findings = [raised for group in by_code.values() for raised in capped(group)] + noticed
    effects.findings = [raised for raised in effects.findings if not plan.event.accepted(raised)]
    effects.needs = list(dict.fromkeys(effects.needs))
    return effects


def _adjust(
    plan: Plan, rows: PublishedRows, orders: Orders, track: Track, settlement: Decimal | None, effects: Effects
) -> list[Adjustment]:
    series, method = track.series, plan.stated.method
    if method in ("fair_value", "intrinsic_value"):
        return other_methods.close_out(series, plan, rows, settlement)
    if method == "package":
        return other_methods.package(series, orders, plan, track.basket)
    if method == "redesignation" or (method == "ratio" and plan.nothing_to_do):
        return other_methods.redesignate(series, orders, track.basket)
    if not plan.ratio:
        return []
    calculation = RatioMethod(plan, rows, orders, series, settlement, Fraction(plan.ratio))
    found = calculation.adjust()
    effects.findings += calculation.findings
    if calculation.lacks_price:
        effects.needs.append(Need("Low exercise price options need the cum price.", ("cum_price=AMOUNT",)))
    if track.basket and (new := found[0].new):
        scale = new.lot_size / series.lot_size
        own = [(new.isin, round(shares * scale, 8)) for isin, shares in track.basket if isin == series.isin]
        others = [(isin, shares) for isin, shares in track.basket if isin != series.isin]
        found[0] = found[0]._replace(deliverables=(*own, *others))
    return found


def _settlement(plan: Plan, day: date, track: Track, settlements: Settlements) -> Decimal | None:
    """The cum date's price. After another event of the same day, only a future's adjusted price is known."""
    if track.steps[-1].day == day and track.adjusted_by:
        return track.series.reference_price
    by_version = settlements.get((SeriesKey.of(track.series), plan.cum_date), {}) if plan.cum_date else {}
    return by_version.get(track.series.version or 0, by_version.get(None))
