"""People's decisions, laid over what the notices say. The parsed values stay as they are."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pipeline.events import values
from pipeline.events.event import Event
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS, OWN_ROLES, Instruction, Isin, Notice, term_text
from schemas.review import Decision

_DATES = ("issue_date", "effective_date", "cum_date")
_TERMS_OF = {
    "special_dividend": ("special_dividend",),
    "capital_return": ("capital_return",),
    **dict.fromkeys(("stock_split", "consolidation"), ("shares_before", "shares_after")),
    **dict.fromkeys(("bonus_issue", "stock_dividend", "rights_issue", "demerger"), ("new_shares", "held_shares")),
}
_WORDS = ("company", "market", "stage", "method")


def review(event: Event, decisions: Sequence[Decision]) -> Event:
    """`decisions` are those in force, oldest first; the last one for a name counts."""
    if not decisions:
        return event
    event = replace(event, decisions=tuple(decisions))
    stated = event.stated
    last = {decision.name: decision for decision in decisions}
    for decision in sorted(last.values(), key=lambda each: each.decision_id):
        stated = overlay(stated, decision.name, decision.value)
    moved = stated.effective_date != event.stated.effective_date and event.stated.effective_date is not None
    if moved and "cum_date" not in last and "cum_price" not in event.stated.terms:
        stated = replace(stated, cum_date=None)  # the calendar gives the new one
    settled = {path for name in last for path in _paths(name, event.stated)}
    findings = [raised for raised in event.findings if raised.finding.field not in settled]
    return replace(event, stated=stated, findings=tuple(findings))


def overlay(stated: Notice, name: str, text: str) -> Notice:
    change: dict[str, Any] = {}
    if name in AMOUNT_TERMS or name in COUNT_TERMS:
        change = {"terms": {**stated.terms, name: values.term(name, text)}}
        if name.endswith("lot_size"):
            order = name.removesuffix("_size")
            change["instructions"] = tuple(each for each in stated.instructions if each.action != order)
    elif name in _DATES:
        change = {name: values.day(text)}
    elif name in _WORDS:
        change = {name: text}
    elif name == "ratio":
        change = {name: values.number(text)}
    elif name == "event_types":
        change = _retyped(stated, text.split(","))
    elif name in ("contracts", "package"):
        change = {name: getattr(values, name)(text)}
    elif name == "conditions_met":
        change = {"conditional": False}
    elif name in ("exclude", "new_contract_codes"):
        change = _recoded(stated, name, [contract.code for contract in values.contracts(text)])
    elif name.startswith(("isin", "new_isin")):
        change = _with_isin(stated, name, text)
    return replace(stated, **change)


def value_of(stated: Notice, name: str) -> str | None:
    """A value as a decision would write it; None for what the notices do not state."""
    if name in stated.terms:
        return term_text(stated.terms[name])
    if name == "ratio" and stated.ratio is not None:
        return term_text(stated.ratio)
    if name in (*_DATES, *_WORDS):
        return None if (value := getattr(stated, name)) is None else str(value)
    if name in ("event_types", "new_contract_codes"):
        return ",".join(getattr(stated, name)) or None
    if name == "contracts":
        return ",".join(contract.code for contract in stated.contracts) or None
    index = _isin_index(stated, name)
    return None if index is None else stated.isins[index].isin


def _retyped(stated: Notice, types: list[str]) -> dict[str, Any]:
    """The terms and the formula of a part that is dropped go with it."""
    dropped = {term for name in stated.event_types if name not in types for term in _TERMS_OF.get(name, ())}
    dropped -= {term for name in types for term in _TERMS_OF.get(name, ())}
    if not dropped & set(stated.terms) or not set(types) < set(stated.event_types):
        return {"event_types": tuple(types)}
    terms = {name: term for name, term in stated.terms.items() if name not in dropped}
    return {"event_types": tuple(types), "terms": terms, "formulas": ()}


def _recoded(stated: Notice, name: str, codes: list[str]) -> dict[str, Any]:
    if name == "exclude":
        return {"instructions": (*stated.instructions, *(Instruction("exclude", contract_code=c) for c in codes))}
    renamed = dict(zip(stated.new_contract_codes, codes, strict=False))
    orders = [replace(each, new_code=renamed.get(each.new_code or "", each.new_code)) for each in stated.instructions]
    if not any(each.new_code for each in orders):
        orders.append(Instruction("new_code", "option", new_code=codes[0], trigger="non_standard"))
    return {name: tuple(codes), "instructions": tuple(orders)}


def _isin_index(stated: Notice, name: str) -> int | None:
    if name.startswith("isins."):
        return index if (index := int(name.removeprefix("isins."))) < len(stated.isins) else None
    roles = {"isin": OWN_ROLES, "new_isin": ("new",)}.get(name, ())
    return next((index for index, entry in enumerate(stated.isins) if entry.role in roles), None)


def _with_isin(stated: Notice, name: str, isin: str) -> dict[str, Any]:
    isins, index = list(stated.isins), _isin_index(stated, name)
    old = None if index is None else isins[index].isin
    if index is None:
        isins.append(Isin(isin, "new" if name == "new_isin" else "underlying"))
    else:
        isins[index] = replace(isins[index], isin=isin)

    def follows(each: Instruction) -> bool:
        return each.action == "redesignate" and (name == "new_isin" or (old is not None and each.isin == old))

    return {
        "isins": tuple(isins),
        "instructions": tuple(replace(each, isin=isin) if follows(each) else each for each in stated.instructions),
        "package": tuple(replace(part, isin=isin) if old and part.isin == old else part for part in stated.package),
    }


def _paths(name: str, stated: Notice) -> list[str]:
    """The fields whose findings a decision settles."""
    index = _isin_index(stated, name)
    paths = [name, f"terms.{name}", *([] if index is None else [f"isins.{index}"])]
    if name in ("contracts", "package", "new_contract_codes"):
        paths += [f"{name}.{position}" for position in range(len(getattr(stated, name)))]
    return paths
