"""What a notice orders for one contract: its instructions, from the most general to the most particular."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from schemas.notice import Instruction, Kind, Notice


@dataclass(frozen=True)
class Orders:
    excluded: bool
    divide_lot: bool
    multiply_strike: bool
    multiply_positions: Instruction | None
    equalise: bool
    new_code: Instruction | None
    remainder_code: Instruction | None
    standard_lot: Decimal | None
    adjusted_lot: Decimal | None
    new_isin: str | None

    def position_factor(self, ratio: Fraction) -> Fraction:
        """How many contracts one becomes."""
        if self.multiply_positions is None:
            return Fraction(1)
        return Fraction(self.multiply_positions.number or max(1, round(1 / ratio)))

    def exact_lot(self, lot: Decimal, ratio: Fraction) -> Fraction:
        if not self.divide_lot:
            return Fraction(lot)
        return Fraction(lot) / (ratio * self.position_factor(ratio) if self.multiply_positions else ratio)


def orders_for(stated: Notice, code: str | None, kind: Kind | None) -> Orders:
    """Under the ratio method, lots are divided and strikes multiplied unless the notice says otherwise."""
    fitting = [each for each in stated.instructions if each.contract_code in (None, code) and each.kind in (None, kind)]
    fitting.sort(key=lambda each: (each.contract_code is not None, each.kind is not None))

    def last(*actions: str) -> Instruction | None:
        return next((each for each in reversed(fitting) if each.action in actions), None)

    def lot(action: str) -> Decimal | None:
        """The prose's figure is about the options, or about the only group of contracts."""
        if order := last(action):
            return order.number
        term = stated.terms.get(f"{action}_size")
        has_options = any(contract.kind == "option" for contract in stated.contracts)
        about_this = kind == "option" or (not has_options and kind != "dividend_future")
        elsewhere = any(each.action == action for each in stated.instructions)
        return term if isinstance(term, Decimal) and about_this and not elsewhere else None

    positions, lots, strikes = (
        last("multiply_positions"),
        last("divide_lot", "keep_lot"),
        last("multiply_strike", "keep_strike"),
    )
    # Where positions are multiplied, the lot stays unless the notice plainly divides it too.
    divide_lot = lots.action == "divide_lot" if lots else positions is None
    move = last("redesignate")
    new_isin = move.isin if move and move.isin else _successor(stated, named=move is not None)
    coded = last("new_code", "remainder_code")
    return Orders(
        excluded=last("exclude") is not None,
        divide_lot=divide_lot,
        multiply_strike=not strikes or strikes.action == "multiply_strike",
        multiply_positions=positions,
        equalise=kind == "option" and last("equalise") is not None,
        new_code=coded if coded and coded.action == "new_code" else None,
        remainder_code=coded if coded and coded.action == "remainder_code" else None,
        standard_lot=lot("standard_lot"),
        adjusted_lot=lot("adjusted_lot"),
        new_isin=new_isin,
    )


def _successor(stated: Notice, *, named: bool) -> str | None:
    """The ISIN that the contracts move to. A new ISIN replaces the old one even where no sentence says so."""
    roles = ["new", *(["non_assenting"] if named else [])]
    if "takeover" in stated.event_types and stated.method in ("ratio", "redesignation"):
        roles.append("other")
    for role in roles:
        if len(found := {entry.isin for entry in stated.isins if entry.role == role}) == 1:
            return found.pop()
    return None
