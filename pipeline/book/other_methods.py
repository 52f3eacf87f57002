"""The methods that leave strike and lot alone: re-designation, packages and closing out."""

from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from pipeline.book.published import PublishedRows
from pipeline.events.assess import Plan
from pipeline.events.orders import Orders
from schemas.money import Money
from schemas.numbers import round_half_up
from schemas.series import Adjustment, Figures, Series

Basket = tuple[tuple[str, Decimal], ...]
_QUANTITY_PLACES = 8


def redesignate(series: Series, orders: Orders, basket: Basket) -> list[Adjustment]:
    new = _renamed(series, orders)
    moved = tuple((new.isin if isin == series.isin else isin, quantity) for isin, quantity in basket)
    return [] if new == series else [Adjustment("redesignation", series, new, deliverables=moved)]


def package(series: Series, orders: Orders, plan: Plan, basket: Basket) -> list[Adjustment]:
    """Each share that a lot delivered becomes the package; shares from an earlier package stay."""
    shares: dict[str, Fraction] = defaultdict(Fraction)
    for isin, quantity in basket or ((series.isin, series.lot_size),):
        if isin != series.isin:
            shares[isin] += Fraction(quantity)
            continue
        for part in plan.stated.package:
            if part.isin:
                shares[part.isin] += Fraction(quantity) * Fraction(part.quantity) / part.per
    new = _renamed(series, orders)
    if plan.rules.raises_version:
        new = new._replace(version=(series.version or 0) + 1)
    deliverables = tuple((isin, round_half_up(quantity, _QUANTITY_PLACES)) for isin, quantity in shares.items())
    return [Adjustment("package", series, new, deliverables=deliverables)]


def close_out(series: Series, plan: Plan, rows: PublishedRows, settlement: Decimal | None) -> list[Adjustment]:
    """At the published price, else at intrinsic value where the share's is known, else with no price."""
    closed = Adjustment("closed", series, None, settlement_price=settlement)
    computed = _intrinsic_value(series, plan) if plan.stated.method == "intrinsic_value" else None
    closed = closed._replace(reference_price=computed, computed=Figures(reference_price=computed))
    for match in rows.of_series(series, {series.contract_code}):
        if (price := match.scaled(match.row.settlement_price)) is not None:
            closed = closed._replace(
                reference_price=price,
                published=Figures(reference_price=price),
                row=(match.filed.name, match.index_in_notice),
                check_result="matched" if price == computed else "published_accepted",
            )
            break
    return [closed]


def _renamed(series: Series, orders: Orders) -> Series:
    """With the lot unchanged, only a code that does not depend on the lot comes into play."""
    order = orders.new_code
    code = order.new_code if order and order.trigger in (None, "always") else None
    return series._replace(isin=orders.new_isin or series.isin, contract_code=code or series.contract_code)


def _intrinsic_value(series: Series, plan: Plan) -> Decimal | None:
    terms = plan.stated.terms
    share = terms.get("closing_value", None if "shares_after" in terms else terms.get("offer_cash"))
    if not isinstance(share, Money):
        return None
    value = share.amount_in(series.currency) if share.amount else share.amount
    if value is None or series.strike is None:
        return value
    return max(Decimal(0), value - series.strike if series.put_call == "C" else series.strike - value)
