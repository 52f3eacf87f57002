"""Which way round a bare proportion goes. Eurex writes "3:1" and "1:3" for the same thing, so the R-factor decides."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from parsers.eurex.marks import distance
from parsers.patterns import Pattern
from schemas.evidence import Finding, Place
from schemas.money import Money
from schemas.notice import Notice

_BARE = Pattern(r"[\d.,]++ ?(?::|to) ?[\d.,]++")
_EXACT = Decimal("1.000001")


def with_direction(notice: Notice) -> Notice:
    for names in (("new_shares", "held_shares"), ("shares_after", "shares_before")):
        first, second = (notice.terms.get(name) for name in names)
        cited = notice.evidence_for(f"terms.{names[0]}")
        if not (isinstance(first, Decimal) and isinstance(second, Decimal)) or first == second:
            continue
        if not all(_BARE.fullmatch(evidence.quote) for evidence in cited):
            continue
        if counts := _fitting(notice, first, second, adds=names[0] == "new_shares"):
            notice = replace(notice, terms={**notice.terms, **dict(zip(names, counts, strict=True))})
        elif not notice.ratio and names[0] == "new_shares":
            message = f'"{cited[0].quote}" does not say which side is the new shares, and no R-factor shows it.'
            finding = Finding("unread_instruction", "blocking", message, "terms.new_shares", (Place(cited[0]),))
            notice = replace(notice, findings=(*notice.findings, finding))
    return notice


def _fitting(notice: Notice, first: Decimal, second: Decimal, *, adds: bool) -> tuple[Decimal, Decimal] | None:
    ratio = notice.ratio
    if not ratio:
        return None
    ways = [(first, second), (second, first)]
    if not adds:
        # Cash paid beside a consolidation also moves the ratio, and then the event's name has decided.
        return next(((after, before) for after, before in ways if distance(before / after, ratio) < _EXACT), None)
    cost = _cost(notice.terms) if "rights_issue" in notice.event_types else Decimal(0)
    if cost is None:
        return None
    small, large = sorted(ways[0])
    if not cost and distance(small / large, ratio) < _EXACT:
        return large - small, small  # the holding before and after
    return min(ways, key=lambda way: distance((way[1] + way[0] * cost) / (way[1] + way[0]), ratio))


def _cost(terms: Mapping[str, Decimal | Money]) -> Decimal | None:
    """The subscription price as a part of the share's."""
    subscription, price = terms.get("subscription_price"), terms.get("cum_price")
    if not (isinstance(subscription, Money) and isinstance(price, Money) and price.amount):
        return None
    amount = subscription.amount_in(price.currency)
    return None if amount is None else amount / price.amount
