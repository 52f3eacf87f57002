"""Terms that only a formula gives, taken from the places that they have in it."""

from collections.abc import Iterator
from decimal import Decimal

from parsers.draft import Draft
from schemas.expression import Expression, Name, Number, Operation, leaves
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS

_CUM = Name("cum_price")
_ONE = Number(Decimal(1))
_PAIRS = {"held_shares": "new_shares", "shares_before": "shares_after"}
_PARTNER = _PAIRS | {second: first for first, second in _PAIRS.items()}
Found = Iterator[tuple[str, Number]]


def take_terms_from_formulas(draft: Draft) -> None:
    """The draft must have its currency. What the prose states is left as it is, to be checked against the formula."""
    events = set(draft.items("event_types"))
    parts = [part for formula in draft.items("formulas") for part in _operations(formula.expression)]
    found: list[tuple[str, Number]] = []
    for part in parts:
        if "rights_issue" in events:
            found += _rights(part)
        elif "repurchase_offer" in events:
            found += _repurchase(part)
        elif "takeover" in events:
            found += _offer(part)
        elif events & {"special_dividend", "capital_return"}:
            found += _payment(part, events)
        if events & {"stock_split", "consolidation"} and "rights_issue" not in events:
            found += _regrouping(part, "consolidation" in events)
    stated = {term for term, _ in found if draft.readings(f"terms.{term}")}
    if draft.readings("terms.special_dividend") or draft.readings("terms.capital_return"):
        stated |= {"special_dividend", "capital_return"}
    for term, number in dict(reversed(found)).items():
        if term not in stated and _PARTNER.get(term) not in stated:
            _state(draft, term, number, parts[0])


def _state(draft: Draft, term: str, number: Number, formula: Expression) -> None:
    printed = [leaf.evidence for leaf in (number, *leaves(formula)) if isinstance(leaf, Number) and leaf.evidence]
    currency = number.currency or draft.value("currency")
    if printed and (currency or term not in AMOUNT_TERMS):
        value = Money(currency, number.value) if term in AMOUNT_TERMS else number.value
        draft.state(f"terms.{term}", value, (printed[0].start, printed[0].end))


def _operations(expression: Expression) -> list[Operation]:
    if not isinstance(expression, Operation):
        return []
    return [expression, *_operations(expression.left), *_operations(expression.right)]


def _deductions(expression: Expression) -> list[Number] | None:
    """`a` and `b` out of `cum_price - a - b` or `cum_price - (a + b)`."""
    match expression:
        case Name("cum_price"):
            return []
        case Operation("-", left, Number() as number) if (earlier := _deductions(left)) is not None:
            return [*earlier, number]
        case Operation("-", left, Operation("+", Number() as one, Number() as other)) if left == _CUM:
            return [one, other]
        case Operation("*", left, Operation("/", Number(), Number()) | Number()):
            return _deductions(left)
    return None


def _rights(part: Operation) -> Found:
    match part:
        case Operation("/", above, Operation("+", left, right)) if _ONE in (left, right):
            amounts = sorted(_deductions(above) or [], key=lambda number: number.value, reverse=True)
            yield from zip(("subscription_price", "dividend_disadvantage"), amounts, strict=False)
            match left if right == _ONE else right:
                case Operation("/", Number() as held, Number() as new):
                    yield from (("held_shares", held), ("new_shares", new))
                case Number() as held:
                    yield from (("held_shares", held), ("new_shares", _ONE))


def _payment(part: Operation, events: set[str]) -> Found:
    above, below = _deductions(part.left), _deductions(part.right)
    if part.operator != "/" or not above or below is None or len(below) > 1:
        return
    paid = list(above)
    if below and below[0] in paid:
        paid.remove(below[0])
        yield "ordinary_dividend", below[0]
    if len(paid) == 1:
        yield "special_dividend" if "special_dividend" in events else "capital_return", paid[0]


def _regrouping(part: Operation, fewer: bool) -> Found:
    match part:
        case Operation("/", Number(_, None) as one, Number(_, None) as other):
            if one.value % 1 == other.value % 1 == 0 and (one.value > other.value) == fewer:
                yield from (("shares_before", one), ("shares_after", other))


def _repurchase(part: Operation) -> Found:
    match part:
        case Operation("*", Number() as one, Number() as other):
            price, count = sorted((one, other), key=lambda number: number.value)
            if price.currency and not count.currency:
                yield from (("tender_shares", count), ("tender_price", price))


def _offer(part: Operation) -> Found:
    sides = (part.left, part.right)
    for number in sides:
        if isinstance(number, Number) and part.operator == "*" and Name("offeror_price") in sides:
            yield from (("shares_after", number), ("shares_before", _ONE))
        elif isinstance(number, Number) and part.operator == "+" and Name("offeror_price") in leaves(part):
            yield "offer_cash", number
