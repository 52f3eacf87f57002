"""Notices in order become one statement: a later notice inherits what it does not restate."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pipeline.events.event import Event, Filed, Raised
from pipeline.events.policy import CASH_TERMS
from pipeline.events.working import MARKET_INPUTS
from schemas.evidence import Finding
from schemas.money import Money
from schemas.notice import Instruction, Notice, PublishedRow, Term

FIELDS = (
    "market",
    "company",
    "issue_date",
    "effective_date",
    "cum_date",
    "stage",
    "event_types",
    "method",
    "currency",
    "isins",
    "contracts",
    "new_contract_codes",
    "ratio",
    "formulas",
    "package",
)
# Instructions about the same thing replace one another.
_SUBJECT = {
    "keep_lot": "divide_lot",
    "keep_strike": "multiply_strike",
    "remainder_code": "new_code",
}
_AKIN = ({*CASH_TERMS}, {"bonus_issue", "stock_dividend", "stock_split"})
_OPTIONAL_TERMS = {*CASH_TERMS, "ordinary_dividend", "dividend_disadvantage"}
_LOT_TERMS = ("standard_lot_size", "adjusted_lot_size")


def same_term(one: Term, other: Term) -> bool:
    return one.same_value(other) if isinstance(one, Money) and isinstance(other, Money) else one == other


def changed_terms(earlier: Notice, later: Notice) -> set[str]:
    return {name for name, term in later.terms.items() if not same_term(earlier.terms.get(name, term), term)}


def renames(earlier: Notice, later: Notice) -> bool:
    """Whether one distribution goes by two names, as a special dividend that turns out to be a return of capital."""
    for akin in _AKIN:
        ours, theirs = akin & set(earlier.event_types), akin & set(later.event_types)
        if ours and theirs and not ours & theirs:
            amounts = [notice.terms[name] for notice in (earlier, later) for name in CASH_TERMS if name in notice.terms]
            alike = all(same_term(amounts[0], amount) for amount in amounts) and not changed_terms(earlier, later)
            return alike and ("stock_split" not in ours | theirs or earlier.ratio == later.ratio)
    return False


@dataclass
class _Merging:
    stated: Notice = field(default_factory=Notice)
    origins: dict[str, Filed] = field(default_factory=dict)
    rows: list[tuple[Filed, int]] = field(default_factory=list)
    findings: list[Raised] = field(default_factory=list)


def merge(notices: Sequence[Filed]) -> Event:
    state = _Merging()
    for filed in notices:
        _drop_outdated(state, filed.notice)
        state.findings = [raised for raised in state.findings if not _settles(filed.notice, raised)]
        _take(state, filed)
    rows = tuple(filed.notice.published_series[index] for filed, index in state.rows)
    stated = replace(state.stated, published_series=rows)
    return Event(tuple(notices), stated, state.origins, tuple(state.rows), tuple(state.findings), before_review=stated)


def _drop_outdated(state: _Merging, later: Notice) -> None:
    """Results do not outlive the inputs that they came from."""
    stated = state.stated
    changed = changed_terms(stated, later) - set(_LOT_TERMS)
    postponed = later.effective_date is None and (
        any(each.action == "postponed" for each in later.instructions)
        or (later.stage == "preliminary" and later.method is not None)
    )
    moved = stated.effective_date is not None and (
        later.effective_date not in (None, stated.effective_date) or postponed
    )
    if moved and (later.cum_date is None or later.cum_date != stated.cum_date):
        prices = set(MARKET_INPUTS) & set(stated.terms) - {"shares_outstanding"}
        changed |= prices
        terms = {name: term for name, term in stated.terms.items() if name not in prices}
        stated = replace(stated, cum_date=None, effective_date=None, terms=terms)
    if renames(stated, later):
        akin = next(names for names in _AKIN if names & set(later.event_types) and names & set(stated.event_types))
        terms = {name: t for name, t in stated.terms.items() if name not in akin or not akin & set(later.terms)}
        stated = replace(stated, terms=terms, event_types=tuple(t for t in stated.event_types if t not in akin))
    elif _OPTIONAL_TERMS & set(later.terms) - set(stated.terms) or set(later.event_types) - set(stated.event_types):
        stated = replace(stated, formulas=()) if later.ratio is not None else stated  # the event has grown
    if changed - set(MARKET_INPUTS) or later.method not in (None, stated.method):
        stated = replace(stated, formulas=(), package=())
    if changed or later.ratio not in (None, stated.ratio) or later.method not in (None, stated.method):
        stated = replace(
            stated,
            ratio=None,
            terms={name: term for name, term in stated.terms.items() if name != "adjusted_lot_size"},
            instructions=tuple(each for each in stated.instructions if each.action != "adjusted_lot"),
        )
        state.rows = []
    state.stated = stated


def _settles(later: Notice, raised: Raised) -> bool:
    """Whether a later notice makes an earlier one's finding moot."""
    finding, path = raised.finding, raised.finding.field or ""
    head, _, rest = path.partition(".")
    if head == "terms":
        return rest in later.terms or (later.ratio is not None and rest not in _LOT_TERMS)
    if finding.code == "unread_instruction":
        restates_orders = any(each.action in ("divide_lot", "keep_lot") for each in later.instructions)
        return later.stage == "correction" and restates_orders
    if finding.code == "unread_row" or head == "published_series":
        return len(later.published_series) >= max(1, len(raised.filed.notice.published_series))
    if head in FIELDS and finding.code != "incomplete_notice":
        return bool(getattr(later, head)) or (head == "formulas" and later.ratio is not None)
    return finding.code == "incomplete_notice" and later.stage in ("final", "correction") and later.method is not None


def _take(state: _Merging, filed: Filed) -> None:
    later, stated = filed.notice, state.stated
    restated: dict[str, Any] = {name: value for name in FIELDS if (value := getattr(later, name)) not in (None, ())}
    if later.stage in ("correction", "cancellation") and stated.event_types:
        restated["event_types"] = tuple(dict.fromkeys((*stated.event_types, *later.event_types)))
    if later.isins and {entry.isin for entry in later.isins} < {entry.isin for entry in stated.isins}:
        del restated["isins"]  # naming one of two ISINs does not withdraw the other
    if later.contracts:  # a notice about the futures alone says nothing of the options
        kinds, codes = {c.kind for c in later.contracts}, {c.code for c in later.contracts}
        kept = [c for c in stated.contracts if c.kind and c.kind not in kinds and c.code not in codes]
        restated["contracts"] = (*kept, *later.contracts)
    state.origins.update(dict.fromkeys([*restated, *(f"terms.{name}" for name in later.terms)], filed))
    if later.instructions:
        state.origins["instructions"] = filed
    confirmed = later.stage == "final" or any(each.action == "conditions_met" for each in later.instructions)
    if later.conditional:
        state.origins["conditional"] = filed
    state.stated = replace(
        stated,
        **restated,
        notice_no=stated.notice_no or later.notice_no,
        conditional=later.conditional or (stated.conditional and not confirmed),
        terms={**stated.terms, **later.terms},
        instructions=(*(each for each in stated.instructions if not _replaced(each, later)), *later.instructions),
    )
    restated_rows = {_row_key(row) for row in later.published_series}
    state.rows = [(f, i) for f, i in state.rows if _row_key(f.notice.published_series[i]) not in restated_rows]
    state.rows += [(filed, index) for index in range(len(later.published_series))]
    state.findings += [Raised(filed, finding) for finding in later.findings if not _inherited(finding, stated, later)]
    if later.stage == "cancellation":
        state.findings += _partly_cancelled(stated, filed)


def _inherited(finding: Finding, earlier: Notice, later: Notice) -> bool:
    """Whether what a notice lacks is known from an earlier one."""
    head, _, term = (finding.field or "").partition(".")
    if finding.code != "incomplete_notice":
        return False
    if head == "terms":
        return term in earlier.terms
    # With no method, no date and no ratio, it may be saying that nothing will happen.
    adjusts = later.method is not None or later.ratio is not None
    return adjusts and head in FIELDS and head != "issue_date" and bool(getattr(earlier, head))


def _partly_cancelled(earlier: Notice, filed: Filed) -> list[Raised]:
    named = filed.notice.event_types
    rest = [name for name in earlier.event_types if name not in (*named, "isin_change", "name_change")]
    if not rest or not set(named) & set(earlier.event_types):
        return []
    message = f"{filed.name} cancels the {' and '.join(named)}, and does not name the {' and '.join(rest)}."
    finding = Finding("partial_cancellation", "blocking", message.replace("_", " "), "stage")
    return [Raised(filed, finding, ("stage=cancellation", f"stage=correction event_types={','.join(rest)}"))]


def _replaced(earlier: Instruction, later: Notice) -> bool:
    subject = _SUBJECT.get(earlier.action, earlier.action)
    for each in later.instructions:
        covers = each.kind in (None, earlier.kind) and each.contract_code in (None, earlier.contract_code)
        if covers and _SUBJECT.get(each.action, each.action) == subject:
            return True
        # A group that a later notice adjusts is no longer left out, and a divided lot ends multiplied positions.
        if each.action == "divide_lot" and earlier.action == "multiply_positions" and covers:
            return True
        same_group = (each.kind, each.contract_code) == (earlier.kind, earlier.contract_code)
        if each.action == "divide_lot" and earlier.action == "exclude" and same_group:
            return True
        if each.action == "multiply_positions" and earlier.action == "divide_lot" and covers:
            return True
    return earlier.action == "exclude" and any(earlier.contract_code in row.codes for row in later.published_series)


def _row_key(row: PublishedRow) -> tuple[object, ...]:
    return row.codes, row.expiry, row.put_call, row.strike, row.version, row.low_exercise
