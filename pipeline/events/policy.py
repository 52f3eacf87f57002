"""The exchanges' policy formula for an event, written over the names of its terms."""

from collections.abc import Collection, Mapping
from functools import cache

from schemas.expression import read
from schemas.notice import Formula, Term

Formulas = tuple[Formula, ...]

CASH_TERMS = ("special_dividend", "capital_return")
_FREE_SHARES = {"bonus_issue", "stock_dividend"}
_RESHAPING = {"stock_split", "consolidation"}
_RESHAPE = "shares_before / shares_after"


def policy_formulas(types: Collection[str], terms: Mapping[str, Term]) -> tuple[Formulas, ...]:
    """The policy's formula first, then any other reading that a notice may rightly print. Empty where there is none.

    A term that the event needs and the notice lacks is named all the same, so that it shows as missing.
    """
    types = set(types)
    if "takeover" in types:
        readings = _share_offer(terms)
    elif "repurchase_offer" in types:
        before = "shares_outstanding * cum_price - tender_shares * tender_price"
        readings = [{"ratio": f"({before}) / ((shares_outstanding - tender_shares) * cum_price)"}]
    else:
        readings = _distribution(types, terms)
    return tuple(tuple(_formula(name, text) for name, text in reading.items()) for reading in readings)


def order_is_open(types: Collection[str], terms: Mapping[str, Term]) -> bool:
    """Rights beside a split or consolidation: only the notice can say which shares the rights are counted on."""
    return "rights_issue" in types and (bool(_RESHAPING & set(types)) or "shares_before" in terms)


@cache
def _formula(name: str, text: str) -> Formula:
    return Formula(name, read(text))


def _share_offer(terms: Mapping[str, Term]) -> list[dict[str, str]]:
    if "offer_cash" not in terms:
        return [{"ratio": _RESHAPE}]
    return [
        {
            "offer_value": "offer_cash + shares_after / shares_before * offeror_price",
            "ratio": "offeror_price / offer_value",
        },
        {"ratio": f"(cum_price - offer_cash) / cum_price * ({_RESHAPE})"},
    ]


def _distribution(types: set[str], terms: Mapping[str, Term]) -> list[dict[str, str]]:
    """Value leaves the share (cash, rights, a demerged company), and the number of shares may change."""
    cash = _cash_terms(types, terms)
    base = "cum_price - ordinary_dividend" if cash and "ordinary_dividend" in terms else "cum_price"
    left = " - ".join([base, *cash])
    if "demerger" in types:
        left += " - new_shares / held_shares * demerged_price"
    factors = "".join(f" * ({factor})" for factor in _share_factors(types, terms))
    if "rights_issue" not in types:
        if left == base:
            return [{"ratio": factors.removeprefix(" * ")}] if factors else []
        return [{"ratio": f"({left}) / ({base}){factors}"}]

    cost = "subscription_price" + (" - dividend_disadvantage" if "dividend_disadvantage" in terms else "")
    entitlement = f"- {cost}) / (held_shares / new_shares + 1)"
    readings = [
        {"entitlement_value": f"({left} {entitlement}", "ratio": f"({left} - entitlement_value) / ({base}){factors}"}
    ]
    if factors:
        left = f"({left}){factors}"
        readings.append(
            {"entitlement_value": f"({left} {entitlement}", "ratio": f"({left} - entitlement_value) / ({base})"}
        )
    return readings


def _cash_terms(types: set[str], terms: Mapping[str, Term]) -> list[str]:
    stated = [name for name in CASH_TERMS if name in terms]
    named = [name for name in CASH_TERMS if name in types]
    if len(stated) == 2 and len(named) < 2 and terms[stated[0]] == terms[stated[1]]:
        return named or stated[:1]  # one payment, called by both names
    return named if len(named) == 2 else stated or named


def _share_factors(types: set[str], terms: Mapping[str, Term]) -> list[str]:
    reshaped = "shares_before" in terms or "shares_after" in terms
    additional = "new_shares" in terms and not types & {"rights_issue", "demerger"}
    bonus = "held_shares / (held_shares + new_shares)"
    if types & _FREE_SHARES and types & _RESHAPING:
        return [bonus, _RESHAPE]
    if types & _FREE_SHARES:
        if types & {"rights_issue", "demerger"}:
            return [_RESHAPE]  # the other event has taken new_shares and held_shares
        return [_RESHAPE if reshaped and not additional else bonus]
    if reshaped:
        return [_RESHAPE]
    if types & _RESHAPING:
        return [bonus if additional and "stock_split" in types else _RESHAPE]
    return []
