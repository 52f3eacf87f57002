"""What is worth saying about an event's effect on the book as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pipeline.book.published import PublishedRows
from pipeline.book.track import Track
from pipeline.events.assess import Plan
from pipeline.events.event import Raised
from schemas.evidence import Finding, Severity
from schemas.money import Money
from schemas.series import Series

if TYPE_CHECKING:
    from pipeline.book.effects import Effects

_PRICE_REACH = 50  # pence taken for pounds is a factor of 100


def observations(plan: Plan, rows: PublishedRows, live: Sequence[Track], effects: "Effects") -> Iterator[Raised]:
    """`live` are all the series on the event's market that have not expired or closed."""
    yield from _about_scope(plan, live, effects)
    yield from _about_results(plan, rows, effects)
    yield from _about_price(plan, effects)
    yield from _about_packages(plan, live, effects)
    yield from _about_double_adjustment(plan, effects)


def near_miss(plan: Plan, tracks: Sequence[Track]) -> Iterator[Raised]:
    """For an event that found no series: the two slips in a first snapshot that would explain it."""
    stated, day = plan.stated, plan.stated.effective_date
    codes = {contract.code for contract in stated.contracts}
    alike = [
        t for t in tracks if t.steps[0].series.contract_code in codes and t.steps[0].series.isin in stated.own_isins
    ]
    if late := [t.series for t in alike if t.series.market == stated.market and t.steps[0].day == day]:
        why = f"{_listed(late)} only as of {day}, the effective date, so they count as adjusted already"
    elif others := [t.series for t in alike if t.series.market != stated.market and day and t.live_on(day)]:
        why = f"{_listed(others)} on {others[0].market}, and the notice is for {stated.market}"
    else:
        return
    yield _note(plan, "no_series", f"No series was adjusted. Your book has {why}.")


def _note(plan: Plan, code: str, message: str, severity: Severity = "warning", *choices: str) -> Raised:
    return Raised(plan.event.latest, Finding(code, severity, message), choices)


def _listed(series: Sequence[Series]) -> str:
    counts = Counter(each.contract_code for each in series)
    return ", ".join(f"{code} ({count} series)" for code, count in sorted(counts.items()))


def _about_scope(plan: Plan, live: Sequence[Track], effects: "Effects") -> Iterator[Raised]:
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


def _about_results(plan: Plan, rows: PublishedRows, effects: "Effects") -> Iterator[Raised]:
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


def _about_price(plan: Plan, effects: "Effects") -> Iterator[Raised]:
    calculation = plan.calculation
    rests_on_it = calculation and (calculation.basis == "computed" or calculation.worthless)
    price = calculation.terms.get("cum_price") if calculation and rests_on_it else None
    strikes = [Money(track.series.currency, track.series.strike) for track in effects.targets if track.series.strike]
    if isinstance(price, Money) and strikes and all(_far_apart(price, strike) for strike in strikes):
        message = (
            f"The cum price, {price}, is far from every strike, such as {strikes[0]}. Are pence and pounds mixed up?"
        )
        yield _note(plan, "implausible_price", message, "blocking", "cum_price=AMOUNT", "accept=implausible_price")


def _about_double_adjustment(plan: Plan, effects: "Effects") -> Iterator[Raised]:
    """A snapshot taken on the evening of the cum date may already carry the event, under that day's date."""
    done = [(track, each) for track, each in effects.adjustments if each.effect == "ratio" and each.new]
    results = {each.new[:8] for _, each in done if each.new and each.new.lot_size != each.old.lot_size}
    stated = plan.stated
    lots = {row.adjusted_lot_size for row in stated.published_series} | {stated.terms.get("adjusted_lot_size")}
    lots -= {row.lot_size for row in stated.published_series}
    suspects = [
        each.old
        for track, each in done
        if not track.adjusted_by
        and each.check_result != "matched"
        and (each.old[:8] in results or (each.old.lot_size in lots and each.old.lot_size % 10))
    ]
    if suspects:
        message = (
            f"{_listed(suspects)} look adjusted already, such as {suspects[0].label()} with a lot of "
            f"{suspects[0].lot_size}, though their as_of is before the effective date. If they are, load that day's "
            "unadjusted series with `exdate load series FILE --overrule`."
        )
        yield _note(plan, "already_adjusted", message, "blocking")


def _far_apart(price: Money, strike: Money) -> bool:
    amount = price.amount_in(strike.currency)
    return amount is not None and not strike.amount / _PRICE_REACH < amount < strike.amount * _PRICE_REACH


def _about_packages(plan: Plan, live: Sequence[Track], effects: "Effects") -> Iterator[Raised]:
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
