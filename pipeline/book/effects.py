"""What one event would do to the series that are live on its date. Nothing is changed here."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from pipeline.book import other_methods
from pipeline.book.published import PublishedRows
from pipeline.book.ratio_method import RatioMethod
from pipeline.book.track import Track
from pipeline.events.assess import Need, Plan
from pipeline.events.event import Raised
from pipeline.events.orders import Orders, orders_for
from pipeline.events.row_checks import capped
from schemas.evidence import Finding, Severity
from schemas.money import Money
from schemas.series import Adjustment, Series, SeriesKey

# For each series and day, the settlement price by version.
Settlements = Mapping[tuple[SeriesKey, date], Mapping[int | None, Decimal]]

_PRICE_REACH = 50  # pence taken for pounds is a factor of 100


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
    noticed = [
        *_about_scope(plan, live, effects),
        *_about_results(plan, rows, effects),
        *_about_packages(plan, live, effects),
    ]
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


def _note(plan: Plan, code: str, message: str, severity: Severity = "warning", *choices: str) -> Raised:
    return Raised(plan.event.latest, Finding(code, severity, message), choices)


def _listed(series: Sequence[Series]) -> str:
    counts = Counter(each.contract_code for each in series)
    return ", ".join(f"{code} ({count} series)" for code, count in sorted(counts.items()))


def _about_scope(plan: Plan, live: Sequence[Track], effects: Effects) -> Iterator[Raised]:
    stated = plan.stated
    if stated.method == "none":
        return
    codes = {contract.code for contract in stated.contracts}
    isins = set(stated.own_isins) or {track.series.isin for track in (*effects.targets, *effects.left_out)}
    all_series = [track.series for track in live]
    if unlisted := [each for each in all_series if each.isin in isins and each.contract_code not in codes]:
        message = f"Your book has {_listed(unlisted)} on this share, which the notice does not list. Left alone."
        yield _note(plan, "unlisted_contract", message)
    if elsewhere := [each for each in all_series if each.isin not in isins and each.contract_code in codes]:
        message = f"Your book has {_listed(elsewhere)} on {elsewhere[0].isin}, not on the notice's ISIN. Left alone."
        yield _note(plan, "other_isin", message)
    if open_ones := [track.series for track in effects.left_out if track.series.open_interest]:
        message = f"The notice leaves out {_listed(open_ones)}, in which your book has open interest."
        yield _note(plan, "excluded_with_open_interest", message)


def _about_results(plan: Plan, rows: PublishedRows, effects: Effects) -> Iterator[Raised]:
    done = [adjustment for _, adjustment in effects.adjustments if adjustment.effect != "remainder"]
    by_ratio = [each for each in done if each.effect == "ratio"]
    unpriced = [each.old for each in by_ratio if each.old.kind != "option" and each.reference_price is None]
    unpriced += [each.old for each in by_ratio if each.equalised and each.equalisation_payment is None]
    if unpriced:
        message = f"No settlement price on {plan.cum_date} for {_listed(unpriced)}: no reference price or payment."
        yield _note(plan, "missing_settlement", message)
    if unvalued := [each.old for each in done if each.effect == "closed" and each.reference_price is None]:
        yield _note(plan, "missing_closing_price", f"No price is published at which to close {_listed(unvalued)}.")
    absent = [each.old for each in by_ratio if each.old.strike is not None and each.published.strike is None]
    if absent and rows.has_strikes:
        message = f"The published table lacks {_listed(absent)} of your book, such as {absent[0].label()}. Computed."
        yield _note(plan, "not_published", message)
    calculation = plan.calculation
    price = calculation.terms.get("cum_price") if calculation and calculation.basis == "computed" else None
    strikes = [Money(each.old.currency, each.old.strike) for each in by_ratio if each.old.strike]
    if isinstance(price, Money) and strikes and all(_far_apart(price, strike) for strike in strikes):
        message = (
            f"The cum price, {price}, is far from every strike, such as {strikes[0]}. Are pence and pounds mixed up?"
        )
        yield _note(plan, "implausible_price", message, "blocking", "cum_price=AMOUNT", "accept=implausible_price")


def _far_apart(price: Money, strike: Money) -> bool:
    amount = price.amount_in(strike.currency)
    return amount is not None and not strike.amount / _PRICE_REACH < amount < strike.amount * _PRICE_REACH


def _about_packages(plan: Plan, live: Sequence[Track], effects: Effects) -> Iterator[Raised]:
    """No rule at hand says how a package follows a later event on one of its shares."""
    if plan.stated.method != "ratio" or plan.nothing_to_do:
        return
    if packaged := [track.series for track in effects.targets if track.basket]:
        message = (
            f"{_listed(packaged)} deliver a package. If accepted, the ratio changes the strike, the lot and this "
            "share's quantity, and the package's other shares stay."
        )
        yield _note(plan, "package_series", message, "blocking")
    isins, targets = plan.stated.own_isins, set(effects.targets)
    if holding := [t.series for t in live if t not in targets and any(isin in isins for isin, _ in t.basket)]:
        yield _note(plan, "share_in_package", f"{_listed(holding)} deliver this share in a package. Left alone.")
