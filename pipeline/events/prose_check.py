"""Prose against formula: find the one term that the two state differently."""

from dataclasses import replace

from pipeline.events.policy import policy_formulas
from pipeline.events.working import Unit, as_term, figures, gap, inputs_of, unit_of
from schemas.evidence import Finding, Place
from schemas.expression import Number
from schemas.money import Money
from schemas.notice import Notice, Term, term_text


def check_prose_against_formula(notice: Notice) -> Notice:
    """If the printed formula is the policy's with one term changed, that term gives way to a finding.

    Any other disagreement is the formula's fault, and is left to the calculation.
    """
    readings = policy_formulas(notice.event_types, notice.terms)
    unit = unit_of(notice.currency, notice.terms, notice.formulas)
    gaps = [gap(notice.formulas, reading, notice.terms, unit) for reading in readings] if notice.formulas else []
    if not gaps or not all(gaps):
        return notice
    numbers = figures(notice.formulas)
    # A figure that the prose does not have is the likelier culprit.
    numbers.sort(key=lambda number: as_term(number) in notice.terms.values())
    for number in numbers:
        for reading in readings:
            for name in inputs_of(reading):
                other = _as_kind_of(notice.terms.get(name), number, unit)
                if other is not None and gap(notice.formulas, reading, {**notice.terms, name: other}, unit) == 0:
                    return _in_doubt(notice, name, other, number)
    return notice


def _as_kind_of(term: Term | None, number: Number, unit: Unit) -> Term | None:
    if isinstance(term, Money):
        return Money(number.currency or unit.currency, number.value)
    return number.value if term is not None and not number.currency else None


def _in_doubt(notice: Notice, name: str, other: Term, number: Number) -> Notice:
    path = f"terms.{name}"
    prose, formula = term_text(notice.terms[name]), term_text(other)
    places = [Place(evidence, prose) for evidence in notice.evidence_for(path)]
    if cited := number.evidence or next((e for e in notice.evidence if e.field.startswith("formulas.")), None):
        places.append(Place(replace(cited, field=path), formula))
    message = f"The {name.replace('_', ' ')} is {prose} in the prose and {formula} in the formula."
    return replace(
        notice,
        terms={key: term for key, term in notice.terms.items() if key != name},
        evidence=tuple(entry for entry in notice.evidence if entry.field != path),
        findings=(*notice.findings, Finding("conflicting_values", "blocking", message, path, tuple(places))),
    )
