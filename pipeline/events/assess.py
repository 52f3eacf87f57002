"""All that can be known of an event without the user's series: its ratio, its findings and what it still lacks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from pipeline.events.calculation import Calculation, calculate
from pipeline.events.date_checks import check_dates, cum_date_of
from pipeline.events.event import Event, Filed, Raised
from pipeline.events.merge import merge
from pipeline.events.orders import orders_for
from pipeline.events.row_checks import check_rows
from pipeline.events.working import RATE, as_term, figures
from pipeline.rules.calendar import Calendar
from pipeline.rules.rulebook import RuleBook, Rules
from schemas.evidence import Finding, Place
from schemas.limits import SIGNIFICANT_DIGITS
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS, Component, Notice, Term
from schemas.numbers import places_of


class Price(NamedTuple):
    close: Money
    shares_outstanding: Decimal | None = None


Prices = Mapping[tuple[str, date], Price]


@dataclass(frozen=True)
class Need:
    """Something missing. `routine` marks a close that cannot exist before the cum date."""

    message: str
    choices: tuple[str, ...] = ()
    routine: bool = False


@dataclass(frozen=True)
class Plan:
    """`findings` are the open ones. `cancelled` and `nothing_to_do` give their reason."""

    event: Event
    rules: Rules
    calendar: Calendar
    cum_date: date | None
    calculation: Calculation | None = None
    findings: tuple[Raised, ...] = ()
    needs: tuple[Need, ...] = ()
    cancelled: str | None = None
    nothing_to_do: str | None = None

    @property
    def stated(self) -> Notice:
        return self.event.stated

    @property
    def ratio(self) -> Decimal | None:
        return self.calculation.ratio if self.calculation else None


def assess(event: Event, prices: Prices, rulebook: RuleBook) -> Plan:
    stated = event.stated
    calendar = rulebook.calendar(stated.market)
    day = stated.effective_date or stated.issue_date
    plan = Plan(event, rulebook.on(stated.market, day), calendar, cum_date_of(event, calendar))
    if reason := _cancellation(event):
        doubts = [raised for raised in event.findings if _doubts_cancellation(raised)]
        return replace(plan, cancelled=reason, findings=_open(event, doubts))
    findings = [*event.findings, *check_dates(event, calendar), *_check_package(event)]
    needs = list(_needs(event))
    if stated.method == "ratio":
        inputs = _market_inputs(plan, prices)
        calculation = calculate(event, inputs, plan.rules)
        plan = replace(plan, calculation=calculation, nothing_to_do=calculation.worthless)
        findings += [*calculation.findings, *_check_price(event, inputs)]
        in_doubt = _in_doubt(event, findings)
        needs += [_input_need(plan, name) for name in calculation.missing if not {name, f"terms.{name}"} & in_doubt]
        if not (calculation.ratio or calculation.worthless or calculation.missing or in_doubt):
            needs.append(_input_need(plan, "ratio"))  # accepting a finding supplies no ratio
        if calculation.ratio:
            findings += check_rows(event, calculation.ratio, rulebook.possible(stated.market, day))
        if calculation.ratio and len(calculation.ratio.normalize().as_tuple().digits) > SIGNIFICANT_DIGITS:
            message = f"The ratio has more than {SIGNIFICANT_DIGITS} digits, which the store cannot keep exactly."
            findings.append(Raised(event.latest, Finding("implausible_ratio", "blocking", message), ("ratio=NUMBER",)))
        if calculation.ratio == 1:
            plan = replace(plan, nothing_to_do="The ratio is 1.")
    elif stated.method == "none":
        plan = replace(plan, nothing_to_do="The notice orders no adjustment.")
    return replace(plan, findings=_open(event, findings), needs=tuple(needs))


def checked(notice: Notice, rulebook: RuleBook) -> Notice:
    """One notice with every finding that it gives rise to on its own."""
    event = merge([Filed(notice.notice_no or "", notice)])
    found = [raised.finding for raised in assess(event, {}, rulebook).findings if raised.finding not in notice.findings]
    return replace(notice, findings=(*notice.findings, *(with_places(finding, notice) for finding in found)))


def with_places(finding: Finding, notice: Notice) -> Finding:
    """A finding of the calculation points at a field; its places are that field's evidence."""
    if finding.places or not finding.field:
        return finding
    cited = [entry for entry in notice.evidence if f"{entry.field}.".startswith(f"{finding.field}.")]
    return replace(finding, places=tuple(Place(entry) for entry in cited))


def _open(event: Event, findings: list[Raised]) -> tuple[Raised, ...]:
    return tuple(raised for raised in findings if not event.accepted(raised))


def _in_doubt(event: Event, findings: list[Raised]) -> set[str | None]:
    """The fields that an open finding already asks about."""
    return {raised.finding.field for raised in _open(event, findings) if raised.finding.blocks}


def _doubts_cancellation(raised: Raised) -> bool:
    """Figures no longer matter; whether all of this very event is cancelled still does."""
    finding = raised.finding
    unread = finding.code == "unread_instruction" and raised.filed.notice.stage == "cancellation"
    return unread or finding.code in ("doubtful_link", "decision_overtaken") or finding.field == "stage"


def _cancellation(event: Event) -> str | None:
    if event.stated.stage == "cancellation":
        decision = event.decided("stage")
        return f"Cancelled by {(decision.decided_by or 'a decision') if decision else event.latest.name}."
    decision = event.decided("conditions_met")
    if decision and decision.value == "no":
        return f"Its conditions were not met, as recorded by {decision.decided_by or 'a decision'}."
    return None


def _market_inputs(plan: Plan, prices: Prices) -> dict[str, Term]:
    inputs: dict[str, Term] = {}
    if (day := plan.cum_date) is None:
        return inputs
    own = next((prices[isin, day] for isin in plan.stated.own_isins if (isin, day) in prices), None)
    if own:
        inputs["cum_price"] = own.close
        if own.shares_outstanding:
            inputs["shares_outstanding"] = own.shares_outstanding
    if (other := _other_isin(plan.stated)) and (other, day) in prices:
        inputs["offeror_price" if "takeover" in plan.stated.event_types else "demerged_price"] = prices[
            other, day
        ].close
    return inputs


def _other_isin(stated: Notice) -> str | None:
    others = {entry.isin for entry in stated.isins if entry.role == "other"}
    return others.pop() if len(others) == 1 else None


def _check_price(event: Event, inputs: Mapping[str, Term]) -> Iterator[Raised]:
    ours, theirs = inputs.get("cum_price"), event.stated.terms.get("cum_price")
    if isinstance(ours, Money) and isinstance(theirs, Money) and not ours.same_value(theirs):
        who = "the decision" if event.decided("cum_price") else "the notice"
        message = f"Your price table has {ours} for the cum date; {who} has {theirs}, which is used."
        yield Raised(event.origin("terms.cum_price"), Finding("price_differs", "warning", message, "terms.cum_price"))


def _check_package(event: Event) -> Iterator[Raised]:
    """The proportion in the prose against the quantity in the package."""
    stated = event.stated
    new, held = stated.terms.get("new_shares"), stated.terms.get("held_shares")
    added = [part for part in stated.package if part.isin not in stated.own_isins] if stated.own_isins else []
    if len(added) != 1 or not (isinstance(new, Decimal) and isinstance(held, Decimal) and held):
        return
    if event.decided("package") or _rounds_to(Fraction(new) / Fraction(held), added[0]):
        return
    message = f"The prose gives {new} for {held}, but the package has {added[0].quantity} {added[0].name} per share."
    choices = ("package=ISIN:QUANTITY,ISIN:QUANTITY",)
    yield Raised(event.origin("package"), Finding("conflicting_values", "blocking", message, "package"), choices)


def _rounds_to(exact: Fraction, part: Component) -> bool:
    places = places_of(part.quantity)
    slack = Fraction(1, 10**places) if places >= 3 else 0
    return abs(Fraction(part.quantity) / part.per - exact) <= slack


def _needs(event: Event) -> Iterator[Need]:
    stated = event.stated
    in_doubt = _in_doubt(event, list(event.findings))
    if stated.method == "none":
        return
    if stated.effective_date is None and "effective_date" not in in_doubt:
        yield Need("The effective date is not known.", ("effective_date=YYYY-MM-DD",))
    if stated.conditional:
        yield Need("It depends on an approval or an offer's success.", ("conditions_met=yes", "conditions_met=no"))
    if stated.market is None:
        yield Need("The market is not known.", ("market=MARKET",))
    if stated.method is None:
        yield Need("The method of adjustment is not known.", ("method=METHOD",))
    orders = [orders_for(stated, contract.code, contract.kind) for contract in stated.contracts]
    adjusted = [each for each in orders if not each.excluded]
    if not orders or (not adjusted and stated.published_series):
        yield Need("The notice does not name the contracts to adjust.", ("contracts=CODE,CODE",))
    elif _lacks_option_code(stated):
        yield Need("The notice adjusts strikes, but names no option to adjust.", ("contracts=CODE,CODE",))
    if stated.method == "package" and not (stated.package and all(part.isin for part in stated.package)):
        yield Need("The shares in the package are not all known by ISIN.", ("package=ISIN:QUANTITY,ISIN:QUANTITY",))
    moves = "isin_change" in stated.event_types or ("takeover" in stated.event_types and stated.method != "package")
    if moves and stated.method in ("ratio", "redesignation") and adjusted and not any(o.new_isin for o in adjusted):
        yield Need("The contracts move to another share, whose ISIN is not known.", ("new_isin=ISIN",))


def _lacks_option_code(stated: Notice) -> bool:
    """Applied as it stands, such a notice would adjust the futures and leave the options behind."""
    rows = stated.published_series
    futures = {code for row in rows if row.strike is None and row.reference_price for code in row.codes}
    return any(row.adjusted_strike for row in rows) and not any(
        (contract.kind == "option" or (contract.kind is None and contract.code not in futures))
        and not orders_for(stated, contract.code, contract.kind).excluded
        for contract in stated.contracts
    )


def _input_need(plan: Plan, name: str) -> Need:
    stated, calculation = plan.stated, plan.calculation
    assert calculation
    if name == RATE:
        home = calculation.unit.currency
        amounts = [*calculation.terms.values(), *map(as_term, figures(stated.formulas))]
        foreign = next(t.currency for t in amounts if isinstance(t, Money) and calculation.unit.of(t) is None)
        message = f"Amounts in {foreign} and {home} meet in the ratio, and no exchange rate is given."
        return Need(message, (f"fx_rate={foreign}/{'GBP' if home == 'GBX' else home}:RATE",))
    choices = (f"{name}={'AMOUNT' if name in AMOUNT_TERMS else 'NUMBER'}",)
    if name in ("cum_price", "offeror_price", "demerged_price"):
        isin = next(iter(stated.own_isins), None) if name == "cum_price" else _other_isin(stated)
        whose = isin or {"cum_price": "the share", "offeror_price": "the bidder"}.get(name, "the demerged company")
        return Need(f"No close for {whose} on {plan.cum_date or 'the cum date'}.", choices, routine=isin is not None)
    return Need(f"The {name.replace('_', ' ')} is not known.".replace("The shares", "The number of shares"), choices)
