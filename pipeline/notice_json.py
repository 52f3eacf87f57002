"""A parsed notice as `parse --json` prints it. Numbers are strings, so that no reader turns them into floats."""

import re
from dataclasses import fields
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from schemas.evidence import Evidence, Finding
from schemas.expression import write
from schemas.notice import Component, Instruction, Notice, PublishedRow, term_text
from schemas.numbers import round_half_up, shortest

Json = dict[str, Any]
_FIELD_NAMES = {record: [field.name for field in fields(record)] for record in (Instruction, PublishedRow)}


def notice_json(notice: Notice) -> Json:
    return {
        **notice_values(notice),
        "findings": [_finding(finding) for finding in notice.findings],
        "text": notice.text,
        "evidence": [_evidence(entry) for entry in notice.evidence],
    }


def notice_values(notice: Notice) -> Json:
    simple = ("notice_no", "company", "market", "issue_date", "effective_date", "cum_date", "stage", "method")
    return {
        **{name: _plain(getattr(notice, name)) for name in (*simple, "currency", "conditional", "ratio")},
        "event_types": list(notice.event_types),
        "isins": [{"isin": entry.isin, "role": entry.role} for entry in notice.isins],
        "contracts": [{"code": contract.code, "kind": contract.kind} for contract in notice.contracts],
        "new_contract_codes": list(notice.new_contract_codes),
        "references": list(notice.references),
        "terms": {name: term_text(term) for name, term in notice.terms.items()},
        "formulas": [{"name": formula.name, "expression": write(formula.expression)} for formula in notice.formulas],
        "package": [{"name": part.name, "quantity": _quantity(part), "isin": part.isin} for part in notice.package],
        "instructions": [_stated(order) for order in notice.instructions],
        "published_series": [_row(row) for row in notice.published_series],
    }


def flat_values(notice: Notice) -> dict[str, str]:
    """Every value as one line of text, by the path that its evidence has."""
    flat = {}
    for key, value in notice_values(notice).items():
        if isinstance(value, dict):
            flat.update({f"{key}.{name}": each for name, each in value.items()})
        elif isinstance(value, list):
            flat.update({f"{key}.{index}": _line(key, each) for index, each in enumerate(value)})
        elif value is not None:
            flat[key] = str(value).lower() if isinstance(value, bool) else value
    return flat


def comparable_values(notice: Notice) -> dict[str, dict[str, str]]:
    """Each field's values by a form in which order, letter case, trailing zeros and a component's name do not count."""
    found: dict[str, dict[str, str]] = {}
    for path, text in flat_values(notice).items():
        form = re.sub(r"^name .*?, quantity|, kind \w+|^kind \w+, ", "", text) if "." in path else text
        form = re.sub(r"\d+\.\d+", lambda figure: shortest(Decimal(figure[0])), form).casefold().rstrip(".")
        found.setdefault(re.sub(r"\.\d+$", "", path), {})[text if path.startswith("instructions") else form] = text
    return found


def _line(key: str, item: str | Json) -> str:
    if isinstance(item, str):
        return item
    if key == "formulas":
        return f"{item['name']} = {item['expression']}"
    if key in ("isins", "contracts"):
        name, note = item.values()
        return f"{name} ({note})" if note else str(name)
    return ", ".join(
        str(value) if name == "action" else f"{name} {'/'.join(value) if isinstance(value, list) else value}"
        for name, value in item.items()
        if value is not None
    )


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return format(value, "f")
    return str(value) if isinstance(value, date) or type(value) is int else value


def _stated(record: Instruction | PublishedRow) -> Json:
    return {
        name: _plain(value)
        for name in _FIELD_NAMES[type(record)]
        if (value := getattr(record, name)) is not None and value is not False
    }


def _row(row: PublishedRow) -> Json:
    stated = _stated(row)
    codes = stated.pop("codes")
    return {
        **({"contract_code": codes[0]} if codes else {}),
        **({"contract_codes": list(codes)} if codes[1:] else {}),
        **stated,
    }


def _quantity(part: Component) -> str:
    if part.per == 1:
        return format(part.quantity, "f")
    exact = Fraction(part.quantity) / part.per
    return shortest(decimal) if (decimal := round_half_up(exact, 12)) == exact else f"{part.quantity:f}/{part.per}"


def _evidence(entry: Evidence) -> Json:
    cited: Json = {
        "field": entry.field,
        "quote": entry.quote,
        "start": entry.start,
        "end": entry.end,
        "page": entry.page,
    }
    if entry.boxes:
        cited["boxes"] = [
            {"page": page, "x0": x0, "top": top, "x1": x1, "bottom": bottom}
            for page, x0, top, x1, bottom in entry.boxes
        ]
    return cited


def _finding(finding: Finding) -> Json:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "field": finding.field,
        "places": [{"value": place.value, **_evidence(place.evidence)} for place in finding.places],
    }
