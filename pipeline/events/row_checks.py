"""Published rows against the ratio, without the user's book."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial

from pipeline.events.event import Event, Raised
from pipeline.events.orders import Orders, orders_for
from pipeline.rules.rulebook import Rules
from schemas.evidence import Finding, Severity
from schemas.money import Money
from schemas.notice import Kind, Notice, PublishedRow
from schemas.numbers import places_of, printed, round_half_up, rounds_to, times

EITHER_FIGURE = ("figures=published", "figures=computed")
_SHOWN = 12
_KINDS = ("option", "future")


def agrees(published: Decimal, exact: Fraction, *rounded: Decimal) -> bool:
    """A published figure is checked at the precision it is printed with, or may be the rounded one with zeros added."""
    return published in rounded or rounds_to(exact, published)


def low_exercise_lot(lot: Decimal, strike: Fraction, price: Fraction, ratio: Fraction) -> Fraction | None:
    """The lot that keeps such an option's value while its strike stays. None where no lot can."""
    return Fraction(lot) * (price - strike) / (price * ratio - strike) if price * ratio > strike else None


def describe(row: PublishedRow) -> str:
    strike = None if row.strike is None else printed(row.strike)
    return " ".join(part for part in ("/".join(row.codes), row.expiry, row.put_call, strike) if part)


def capped(found: Sequence[Raised]) -> list[Raised]:
    """A wrong ratio upsets every row; a dozen tell the story."""
    if len(found) <= _SHOWN:
        return list(found)
    last = found[-1]
    rest = Finding(last.finding.code, last.finding.severity, f"{len(found) - _SHOWN} more are like these.")
    return [*found[:_SHOWN], Raised(last.filed, rest, last.choices)]


def check_rows(event: Event, ratio: Decimal, periods: Sequence[Rules]) -> list[Raised]:
    """`periods` are the rules that may apply: several where the notice has no date."""
    stated, found, warned = event.stated, [], []
    odd, exact = _odd_lots(stated.published_series), Fraction(ratio)
    orders_of = cache(partial(orders_for, stated))
    for position, (row, (filed, index)) in enumerate(zip(stated.published_series, event.row_origins, strict=True)):
        orders = orders_of(row.codes[0] if row.codes else None, kind_of(stated, row))
        faults = min([list(_faults(stated, row, orders, exact, rules)) for rules in periods], key=len)
        if position in odd:
            faults.append(f"a lot of {row.adjusted_lot_size} where the contract's other rows have {odd[position]}")
        path = f"published_series.{index}"
        if faults:
            message = f"{_name(row)} publishes {'; and '.join(faults)}."
            found.append(Raised(filed, Finding("published_mismatch", "blocking", message, path), EITHER_FIGURE))
        if (
            row.version is not None
            and row.adjusted_version not in (None, row.version + 1)
            and periods[0].raises_version
        ):
            message = f"{_name(row)} goes from version {row.version} to {row.adjusted_version}; a step is one."
            warned.append(Raised(filed, Finding("odd_version", "warning", message, path)))
    return [*capped(found), *capped(warned), *_check_stated_lots(event, Fraction(ratio), periods)]


def _name(row: PublishedRow) -> str:
    return f"Row {describe(row)}".strip()


def kind_of(stated: Notice, row: PublishedRow) -> Kind | None:
    if row.kind or row.strike is not None or row.low_exercise:
        return row.kind or "option"
    kinds = {contract.kind for contract in stated.contracts if contract.code in row.codes}
    return kinds.pop() if len(kinds) == 1 else None


def _faults(stated: Notice, row: PublishedRow, orders: Orders, ratio: Fraction, rules: Rules) -> Iterator[str]:
    kind = kind_of(stated, row)
    if orders.excluded:
        ratio = Fraction(1)
    if row.strike is not None and row.adjusted_strike is not None:
        exact = times(row.strike, ratio) if orders.multiply_strike else Fraction(row.strike)
        low = rules.low_exercise_options and row.strike == row.adjusted_strike and _is_one_tick(row.strike)
        if not low and not agrees(row.adjusted_strike, exact, rules.round(exact, rules.strike_places)):
            yield _fault("strike", row.strike, row.adjusted_strike, exact)
    if row.settlement_price is not None and row.reference_price is not None:
        exact = times(row.settlement_price, ratio)
        if not agrees(row.reference_price, exact, rules.round(exact, rules.price_places(kind))):
            yield _fault("price", row.settlement_price, row.reference_price, exact)
    if row.lot_size is not None and row.adjusted_lot_size is not None:
        lot = orders.exact_lot(row.lot_size, ratio)
        if row.low_exercise:
            yield from _low_exercise_faults(stated, row, ratio, rules)
        elif not _lot_agrees(row.adjusted_lot_size, lot, rules, kind) and not (
            orders.remainder_code and _is_part(row.adjusted_lot_size, rules.round(lot, 0), row.lot_size)
        ):
            yield _fault("lot", row.lot_size, row.adjusted_lot_size, lot)


def _is_one_tick(strike: Decimal) -> bool:
    return strike.scaleb(places_of(strike)) == 1


def _is_part(published: Decimal, whole: Decimal, standard: Decimal) -> bool:
    return whole > standard and published in (standard, whole - standard)


def _lot_agrees(published: Decimal, exact: Fraction, rules: Rules, kind: Kind | None) -> bool:
    return agrees(published, exact, *[rules.round(exact, rules.lot_places(k)) for k in ([kind] if kind else _KINDS)])


def _low_exercise_faults(stated: Notice, row: PublishedRow, ratio: Fraction, rules: Rules) -> Iterator[str]:
    price = stated.terms.get("cum_price")
    if not isinstance(price, Money) or row.lot_size is None or row.adjusted_lot_size is None:
        return
    strike = rules.low_exercise_strike(price.currency) or Decimal(0)
    exact = low_exercise_lot(row.lot_size, Fraction(strike), Fraction(price.amount), ratio)
    if exact is None or abs(exact - Fraction(row.adjusted_lot_size)) <= rules.low_exercise_tolerance:
        return
    if not _lot_agrees(row.adjusted_lot_size, exact, rules, "option"):
        yield _fault("low exercise price lot", row.lot_size, row.adjusted_lot_size, exact)


def _fault(what: str, old: Decimal, new: Decimal, exact: Fraction) -> str:
    right = round_half_up(exact, places_of(new))
    return f"the {what} {printed(old)} -> {printed(new)}, where the ratio gives {printed(right)}"


def _odd_lots(rows: Sequence[PublishedRow]) -> dict[int, Decimal]:
    """Rows with no old lot can only check one another: a lone one that differs from several is suspect."""
    groups: dict[object, list[tuple[int, Decimal]]] = defaultdict(list)
    for position, row in enumerate(rows):
        if row.lot_size is None and row.adjusted_lot_size is not None and (row.strike or row.expiry):
            groups[row.codes, row.version, row.strike is None].append((position, row.adjusted_lot_size))
    odd = {}
    for group in groups.values():
        counts = Counter(lot for _, lot in group).most_common()
        if len(counts) == 2 and counts[0][1] >= 2 and counts[1][1] == 1:
            odd.update({position: counts[0][0] for position, lot in group if lot == counts[1][0]})
    return odd


def _check_stated_lots(event: Event, ratio: Fraction, periods: Sequence[Rules]) -> Iterator[Raised]:
    """The adjusted lot in the prose, against the standard lot or else against the rows."""
    stated = event.stated
    adjusted, standard = stated.terms.get("adjusted_lot_size"), stated.terms.get("standard_lot_size")
    if not isinstance(adjusted, Decimal):
        return
    kinds = [contract.kind for contract in stated.contracts]
    kind = "option" if "option" in kinds else next(iter(kinds), None)
    in_rows = {row.adjusted_lot_size for row in stated.published_series if row.adjusted_lot_size is not None}
    severity: Severity = "blocking"
    if isinstance(standard, Decimal):
        exact = orders_for(stated, None, kind).exact_lot(standard, ratio)
        if any(_lot_agrees(adjusted, exact, rules, kind) for rules in periods):
            return
        against = f"the standard lot of {printed(standard)} and the ratio give {printed(round_half_up(exact, 0))}"
        severity = "warning" if adjusted in in_rows else severity
    elif in_rows and adjusted not in in_rows and any(kind_of(stated, row) == kind for row in _with_lots(stated)):
        against = f"the rows give {', '.join(map(printed, sorted(in_rows)))}"
    else:
        return
    message = f"The notice states an adjusted lot of {printed(adjusted)}, but {against}."
    finding = Finding("published_mismatch", severity, message, "terms.adjusted_lot_size")
    yield Raised(event.origin("terms.adjusted_lot_size"), finding, EITHER_FIGURE)


def _with_lots(stated: Notice) -> list[PublishedRow]:
    return [row for row in stated.published_series if row.adjusted_lot_size is not None]
