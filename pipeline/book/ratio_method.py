"""The ratio method on one series, reconciled with what the exchange published for it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from pipeline.book.published import Match, PublishedRows
from pipeline.events.assess import Plan
from pipeline.events.event import Filed, Raised
from pipeline.events.orders import Orders
from pipeline.events.row_checks import EITHER_FIGURE, agrees, low_exercise_lot
from schemas.evidence import Finding
from schemas.money import Money
from schemas.numbers import places_of, printed, shortest
from schemas.series import Adjustment, CheckResult, Figures, Series


@dataclass
class RatioMethod:
    """Use once: `adjust` gives the adjustments, and leaves what it met in `findings` and `lacks_price`."""

    plan: Plan
    rows: PublishedRows
    orders: Orders
    series: Series
    settlement: Decimal | None
    ratio: Fraction
    findings: list[Raised] = field(default_factory=list)
    lacks_price: bool = False
    _computed: dict[str, Decimal] = field(default_factory=dict)
    _published: dict[str, Decimal] = field(default_factory=dict)
    _result: CheckResult = "not_published"
    _row: Match | None = None

    def adjust(self) -> list[Adjustment]:
        old, orders = self.series, self.orders
        codes = {old.contract_code, *(o.new_code for o in (orders.new_code, orders.remainder_code) if o and o.new_code)}
        matches = self.rows.of_series(old, codes)
        strike = self._strike(matches)
        lot = self._lot(matches, codes)
        reference = self._reference_price(matches) if old.kind != "option" else None
        factor = orders.position_factor(self.ratio)
        self._check_result(strike, lot, factor)
        new = old._replace(
            isin=orders.new_isin or old.isin,
            strike=strike,
            lot_size=lot,
            version=self._version(matches),
            open_interest=None if old.open_interest is None else int(old.open_interest * factor),
            reference_price=reference,
        )
        payment = self._equalisation(matches, Fraction(lot) * factor)
        whole = Adjustment(
            "ratio",
            old,
            new,
            self._result,
            Figures(**self._computed),
            Figures(**self._published),
            (self._row.filed.name, self._row.index_in_notice) if self._row else None,
            self.settlement,
            reference,
            payment,
            orders.equalise or payment is not None,
            int(factor),
        )
        return self._recoded(whole, new)

    @property
    def _standard_lot(self) -> Decimal:
        return self.orders.standard_lot or self.series.lot_size

    @property
    def _low_exercise(self) -> bool:
        strike = self.series.strike
        return strike is not None and strike == self.plan.rules.low_exercise_strike(self.series.currency)

    def _strike(self, matches: Sequence[Match]) -> Decimal | None:
        old, rules = self.series, self.plan.rules
        if old.strike is None:
            return None
        exact = Fraction(old.strike) * (self.ratio if self.orders.multiply_strike and not self._low_exercise else 1)
        # A book kept in pounds holds the same strikes as the exchange's list in pence.
        in_pence = old.currency == "GBP" and self.plan.stated.currency in ("GBX", "GBP", None)
        places = rules.pence_strike_places + 2 if in_pence else rules.strike_places_in(old.currency)
        computed = old.strike if exact == old.strike else rules.round(exact, places)
        return self._reconcile("strike", exact, computed, [(m, m.scaled(m.row.adjusted_strike)) for m in matches])

    def _lot(self, matches: Sequence[Match], codes: set[str]) -> Decimal:
        old, rules = self.series, self.plan.rules
        found = [match for match in matches if match.row.adjusted_lot_size is not None]
        found = found or self.rows.of_contract(old, codes, low_exercise=self._low_exercise)
        published: list[tuple[Match | None, Decimal | None]] = [(m, m.row.adjusted_lot_size) for m in found]
        exact = self._low_exercise_lot() if self._low_exercise else self.orders.exact_lot(old.lot_size, self.ratio)
        if exact is None:
            self.lacks_price = not found
            return self._unchecked("lot_size", found[0], found[0].row.adjusted_lot_size) if found else old.lot_size
        computed = old.lot_size if exact == old.lot_size else rules.round(exact, rules.lot_places(old.kind))
        if self.orders.remainder_code and computed > self._standard_lot:
            parts = (self._standard_lot, computed - self._standard_lot)
            published = [(match, computed if lot in parts else lot) for match, lot in published]
        # A lot stated with no old one is about the standard lot, not about one left by an earlier event.
        standard = old.lot_size == self.orders.standard_lot or (
            self.orders.standard_lot is None and old.lot_size % 10 == 0 and not old.version
        )
        if not standard and not self._low_exercise:
            published = [
                (m, lot) for m, lot in published if m and (m in matches or m.row.version is not None or lot == computed)
            ]
        elif not published and not self._low_exercise:
            published = [(None, self.orders.adjusted_lot)]
        slack = rules.low_exercise_tolerance if self._low_exercise else Decimal(0)
        return self._reconcile("lot_size", exact, computed, published, slack)

    def _low_exercise_lot(self) -> Fraction | None:
        old, calculation = self.series, self.plan.calculation
        price = calculation.terms.get("cum_price") if calculation else None
        amount = price.amount_in(old.currency) if isinstance(price, Money) else None
        if amount is None or old.strike is None:
            return None
        return low_exercise_lot(old.lot_size, Fraction(old.strike), Fraction(amount), self.ratio)

    def _reference_price(self, matches: Sequence[Match]) -> Decimal | None:
        rules = self.plan.rules
        if self.settlement is None:
            self.settlement = next((p for m in matches if (p := m.scaled(m.row.settlement_price)) is not None), None)
        published = [(match, match.scaled(match.row.reference_price)) for match in matches]
        if self.settlement is None:
            return next((self._unchecked("reference_price", m, price) for m, price in published if price), None)
        exact = Fraction(self.settlement) * self.ratio
        return self._reconcile(
            "reference_price", exact, rules.round(exact, rules.price_places(self.series.kind)), published
        )

    def _version(self, matches: Sequence[Match]) -> int | None:
        if self.plan.rules.raises_version:
            return (self.series.version or 0) + 1
        return next(
            (m.row.adjusted_version for m in matches if m.row.adjusted_version is not None), self.series.version
        )

    def _equalisation(self, matches: Sequence[Match], shares: Fraction) -> Decimal | None:
        """Per old contract; positive when the buyer pays. An exchange may publish it without its sign."""
        rules = self.plan.rules
        gained = shares * self.ratio - Fraction(self.series.lot_size)
        computed = None
        if self.settlement is not None:
            computed = rules.round(Fraction(self.settlement) * gained, rules.payment_places)
        for match in matches:
            if (stated := match.row.equalisation_payment) is not None:
                stated = (-abs(stated) if gained < 0 else abs(stated)).scaleb(self.rows.price_power(self.series))
                if computed is not None and computed != stated:
                    message = (
                        f"{self.series.label()}: the published payment, {stated}, is used; yours gives {computed}."
                    )
                    self.findings.append(Raised(match.filed, Finding("payment_differs", "warning", message)))
                return stated
        return computed if self.orders.equalise else None

    def _reconcile(
        self,
        name: str,
        exact: Fraction,
        computed: Decimal,
        published: Sequence[tuple[Match | None, Decimal | None]],
        slack: Decimal = Decimal(0),
    ) -> Decimal:
        """The published figure where it agrees or a person prefers it, else the computed one."""
        self._computed[name] = computed
        stated = [(match, figure) for match, figure in published if figure is not None]
        if not stated:
            return computed
        fitting = [(m, f) for m, f in stated if agrees(f, exact, computed) or abs(Fraction(f) - exact) <= slack]
        match, figure = (fitting or stated)[0]
        self._published[name] = figure
        self._row = self._row or match
        if fitting:
            self._result = "matched" if self._result == "not_published" else self._result
            return figure
        filed, path = self._place(match)
        message = (
            f"{self.series.label()} with a lot of {shortest(self.series.lot_size)}: the {name.replace('_', ' ')} is "
            f"published as {printed(figure)}, but your book and the ratio give {shortest(computed, places_of(figure))}."
        )
        raised = Raised(filed, Finding("published_mismatch", "blocking", message, path), EITHER_FIGURE)
        self.findings.append(raised)
        self._row = match or self._row
        if not self.plan.event.accepted(raised):
            self._result = "differs"
            return computed
        prefer_computed = self.plan.event.vouched("figures", "computed", filed)
        self._result = "computed_accepted" if prefer_computed else "published_accepted"
        return computed if prefer_computed else figure

    def _place(self, match: Match | None) -> tuple[Filed, str]:
        if match:
            return match.filed, f"published_series.{match.index_in_notice}"
        return self.plan.event.origin("terms.adjusted_lot_size"), "terms.adjusted_lot_size"

    def _unchecked(self, name: str, match: Match, figure: Decimal | None) -> Decimal:
        """A published figure whose inputs are not at hand."""
        assert figure is not None
        self._published[name] = figure
        self._row = self._row or match
        message = (
            f"{self.series.label()}: the published {name.replace('_', ' ')} is used; no price is known to check it."
        )
        self.findings.append(
            Raised(match.filed, Finding("figure_not_reproduced", "warning", message, self._place(match)[1]))
        )
        return figure

    def _check_result(self, strike: Decimal | None, lot: Decimal, factor: Fraction) -> None:
        old, orders = self.series, self.orders
        kept_value = self.plan.rules.round(Fraction(old.lot_size) / self.ratio / factor, 0)
        if not lot or strike == 0:
            code, message = "unusable_result", f"its {'strike' if lot else 'lot'} would round to zero"
        elif factor.denominator != 1:
            code, message = "unusable_result", f"positions would be multiplied by {factor}, which is not a whole number"
        elif not orders.divide_lot and abs(kept_value - old.lot_size) >= 1 and orders.multiply_strike:
            code, message = "value_not_kept", f"the notice keeps its lot, where the ratio calls for {kept_value}"
        elif orders.divide_lot and not orders.multiply_strike and old.strike is not None:
            code, message = "value_not_kept", "the notice changes its lot but not its strike"
        else:
            return
        choices = (f"exclude={old.contract_code}", "ratio=NUMBER") if code == "unusable_result" else ()
        finding = Finding(code, "blocking", f"{old.label()}: {message}.", "instructions")
        self.findings.append(Raised(self.plan.event.origin("instructions"), finding, choices))

    def _recoded(self, whole: Adjustment, new: Series) -> list[Adjustment]:
        """Move the series to a new code, or split off the shares beyond the standard lot."""
        order, standard = self.orders.remainder_code or self.orders.new_code, self._standard_lot
        if order is None or order.new_code is None:
            return [whole]
        if self.orders.remainder_code and new.lot_size > standard:
            rest = new._replace(contract_code=order.new_code, lot_size=new.lot_size - standard)
            return [
                whole._replace(new=new._replace(lot_size=standard)),
                whole._replace(effect="remainder", new=rest, equalisation_payment=None, equalised=False),
            ]
        if self.orders.remainder_code:
            moves = order.trigger == "non_standard" and new.lot_size != standard
        else:
            moves = order.trigger == "always" or new.lot_size > standard
            moves = moves or (order.trigger != "above_standard" and new.lot_size != standard)
        return [whole._replace(new=new._replace(contract_code=order.new_code)) if moves else whole]
