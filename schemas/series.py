"""The user's book, and what events do to it."""

from datetime import date
from decimal import Decimal
from typing import Literal, NamedTuple

from schemas.notice import Kind
from schemas.numbers import shortest

Status = Literal["scheduled", "waiting", "held", "applied", "no_adjustment", "cancelled"]
Effect = Literal["ratio", "remainder", "redesignation", "return", "package", "closed"]
CheckResult = Literal["matched", "not_published", "differs", "published_accepted", "computed_accepted"]


class Series(NamedTuple):
    """One series at one time. A future has no put_call and no strike."""

    market: str
    contract_code: str
    kind: Kind
    isin: str
    expiry: date
    put_call: str | None
    strike: Decimal | None
    lot_size: Decimal
    currency: str
    version: int | None = None
    open_interest: int | None = None
    reference_price: Decimal | None = None

    def label(self) -> str:
        strike = None if self.strike is None else shortest(self.strike, 2)
        version = f"v{self.version}" if self.version else None
        return " ".join(part for part in (self.contract_code, str(self.expiry), self.put_call, strike, version) if part)


class SeriesKey(NamedTuple):
    """How the tables of settlements and positions name a series, apart from its version."""

    market: str
    contract_code: str
    expiry: date
    put_call: str | None
    strike: Decimal | None

    @classmethod
    def of(cls, series: Series) -> "SeriesKey":
        return cls(series.market, series.contract_code, series.expiry, series.put_call, series.strike)


class Position(NamedTuple):
    account: str
    key: SeriesKey
    version: int | None
    quantity: int
    as_of: date


class Figures(NamedTuple):
    """The figures of an adjusted series that an exchange may publish."""

    strike: Decimal | None = None
    lot_size: Decimal | None = None
    reference_price: Decimal | None = None


class Adjustment(NamedTuple):
    """One event's effect on one series. `new` is None for a series that is closed, at `reference_price`.

    A remainder is a new series that comes out of `old`. `row` is the notice and number of the published row that
    was compared. `deliverables` are a package's shares per lot.
    """

    effect: Effect
    old: Series
    new: Series | None
    check_result: CheckResult = "not_published"
    computed: Figures = Figures()
    published: Figures = Figures()
    row: tuple[str, int] | None = None
    settlement_price: Decimal | None = None
    reference_price: Decimal | None = None
    equalisation_payment: Decimal | None = None
    equalised: bool = False
    position_factor: int = 1
    deliverables: tuple[tuple[str, Decimal], ...] = ()


class PositionEffect(NamedTuple):
    """`series` is the one after the event, or the one closed. Cash is positive when the account receives it."""

    account: str
    series: Series
    old_quantity: int
    new_quantity: int
    cash: Decimal | None
    position_as_of: date
