"""What one notice says. Whatever it does not say is None or empty, never zero."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Literal

from schemas.evidence import Evidence, Finding
from schemas.expression import Expression
from schemas.money import Money

Market = Literal["london", "amsterdam", "brussels", "paris", "lisbon", "oslo", "milan", "eurex"]
Stage = Literal["preliminary", "final", "correction", "cancellation"]
Method = Literal["ratio", "package", "fair_value", "intrinsic_value", "redesignation", "none"]
Kind = Literal["option", "future", "dividend_future"]
Role = Literal["underlying", "old", "new", "assenting", "non_assenting", "other"]
OWN_ROLES = ("underlying", "old", "assenting")  # of the share that the contracts are on before the event
EventType = Literal[
    "rights_issue",
    "special_dividend",
    "capital_return",
    "stock_split",
    "consolidation",
    "bonus_issue",
    "stock_dividend",
    "repurchase_offer",
    "demerger",
    "takeover",
    "delisting",
    "name_change",
    "isin_change",
]

COUNT_TERMS = {
    "new_shares": "Additional shares (or shares of a demerged company) received for `held_shares`",
    "held_shares": "Shares that give the right to `new_shares`",
    "shares_before": "Shares that become `shares_after` in a split, consolidation or share offer",
    "shares_after": "What `shares_before` become",
    "tender_shares": "Shares that a repurchase offer seeks",
    "shares_outstanding": "Shares in issue before a repurchase",
    "standard_lot_size": "The standard lot of the options, or of the only group of contracts",
    "adjusted_lot_size": "That lot after the adjustment, where the prose states it",
}
AMOUNT_TERMS = {
    "subscription_price": "Price of one new share in a rights issue",
    "dividend_disadvantage": "A dividend that the new shares miss",
    "ordinary_dividend": "Ordinary dividend that goes ex on the effective date",
    "special_dividend": "Special dividend per share",
    "capital_return": "Capital returned per share",
    "tender_price": "Price per share of a repurchase offer",
    "offer_cash": "Cash per target share in a takeover",
    "cum_price": "The share's close on the cum date",
    "offeror_price": "The bidder's close on the cum date",
    "demerged_price": "The demerged company's close on the cum date",
    "closing_value": "The value of a share at which contracts are closed at intrinsic value",
}
Term = Decimal | Money

Action = Literal[
    "divide_lot",  # lots are divided by the ratio
    "keep_lot",  # lots stay as they are
    "multiply_strike",  # strikes are multiplied by the ratio
    "keep_strike",  # strikes stay as they are
    "multiply_price",  # settlement prices times the ratio give reference prices
    "multiply_positions",  # positions are multiplied by `number` (None: by 1 / ratio) in place of the lot
    "standard_lot",  # the group's standard lot is `number`
    "adjusted_lot",  # the group's standard lot becomes `number`
    "equalise",  # the rounding of the lot is paid in cash
    "exclude",  # the group is not adjusted
    "new_code",  # whole series move to `new_code`
    "remainder_code",  # the old code keeps the standard lot, and `new_code` takes the shares beyond it
    "redesignate",  # the underlying becomes `isin` (None where the notice gives none), up to `until` or for good
    "postponed",  # the effective date that an earlier notice gave no longer holds, and no new one is given
    "conditions_met",  # the approval or success that the event depended on has come
]
Trigger = Literal["always", "non_standard", "above_standard"]


@dataclass(frozen=True, slots=True)
class Isin:
    isin: str
    role: Role


@dataclass(frozen=True, slots=True)
class Contract:
    """`kind` is None where the notice names a product without saying what it is."""

    code: str
    kind: Kind | None


@dataclass(frozen=True, slots=True)
class Formula:
    name: str
    expression: Expression


@dataclass(frozen=True, slots=True)
class Component:
    """`quantity / per` shares in the package that replaces one share. `per` keeps a third exact."""

    name: str
    quantity: Decimal
    isin: str | None = None
    per: int = 1


@dataclass(frozen=True, slots=True)
class Instruction:
    """One thing that the notice orders: for one code, else for one kind of contract, else for all that it lists.

    `trigger` says which adjusted lots call for a new code.
    """

    action: Action
    kind: Kind | None = None
    contract_code: str | None = None
    number: Decimal | None = None
    new_code: str | None = None
    trigger: Trigger | None = None
    isin: str | None = None
    until: date | None = None


@dataclass(frozen=True, slots=True)
class PublishedRow:
    """One printed row of results, each figure with the decimals it was printed with.

    `codes` holds every contract that the row is printed for; none means all that it can fit. `expiry` is
    `2011-03-18` or `2011-03`. `low_exercise` marks a row about low exercise price options.
    """

    codes: tuple[str, ...] = ()
    kind: Kind | None = None
    expiry: str | None = None
    put_call: Literal["C", "P"] | None = None
    strike: Decimal | None = None
    adjusted_strike: Decimal | None = None
    version: int | None = None
    adjusted_version: int | None = None
    lot_size: Decimal | None = None
    adjusted_lot_size: Decimal | None = None
    settlement_price: Decimal | None = None
    reference_price: Decimal | None = None
    equalisation_payment: Decimal | None = None
    low_exercise: bool = False


@dataclass(frozen=True, slots=True)
class Notice:
    """`currency` is the unit of the share's price, its strikes and any bare amount: GBX where they are in pence."""

    market: Market | None = None
    notice_no: str | None = None
    company: str | None = None
    issue_date: date | None = None
    effective_date: date | None = None
    cum_date: date | None = None
    stage: Stage | None = None
    event_types: tuple[EventType, ...] = ()
    method: Method | None = None
    currency: str | None = None
    isins: tuple[Isin, ...] = ()
    contracts: tuple[Contract, ...] = ()
    new_contract_codes: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    conditional: bool = False
    ratio: Decimal | None = None
    terms: Mapping[str, Term] = field(default_factory=dict)
    formulas: tuple[Formula, ...] = ()
    package: tuple[Component, ...] = ()
    instructions: tuple[Instruction, ...] = ()
    published_series: tuple[PublishedRow, ...] = ()
    findings: tuple[Finding, ...] = ()
    text: str = field(default="", repr=False)
    evidence: tuple[Evidence, ...] = field(default=(), repr=False)

    @property
    def own_isins(self) -> tuple[str, ...]:
        """The ISINs that the contracts are on before the event."""
        return tuple(entry.isin for entry in self.isins if entry.role in OWN_ROLES)

    def evidence_for(self, path: str) -> tuple[Evidence, ...]:
        return tuple(entry for entry in self.evidence if entry.field == path)


def term_text(term: Term) -> str:
    """`EUR 1.56` or `22`."""
    return str(term) if isinstance(term, Money) else format(term, "f")
