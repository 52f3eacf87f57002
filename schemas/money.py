"""An exact amount in a currency. Pence (GBX) and pounds convert; nothing else does."""

from dataclasses import dataclass
from decimal import Decimal

from schemas.numbers import printed

_POWER_OF_TEN = {("GBP", "GBX"): 2, ("GBX", "GBP"): -2}


@dataclass(frozen=True, slots=True)
class Money:
    currency: str
    amount: Decimal

    def __str__(self) -> str:
        return f"{self.currency} {printed(self.amount)}"

    def amount_in(self, currency: str) -> Decimal | None:
        """The amount in that currency, or None where that would take an exchange rate."""
        if currency == self.currency:
            return self.amount
        power = _POWER_OF_TEN.get((self.currency, currency))
        return None if power is None else self.amount.scaleb(power)

    def same_value(self, other: "Money") -> bool:
        return self.amount_in(other.currency) == other.amount
