"""The ratio of an event: the number published, the printed formula and the policy's formula check one another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Literal

from pipeline.events import values
from pipeline.events.event import Event, Raised
from pipeline.events.policy import Formulas, order_is_open, policy_formulas
from pipeline.events.working import MARKET_INPUTS, Unit, Working, figures, gap, inputs_of, probes, unit_of, work
from pipeline.rules.rulebook import Rules
from schemas.evidence import Finding, Severity
from schemas.expression import write
from schemas.money import Money
from schemas.notice import Term
from schemas.numbers import places_of, printed, round_half_up, rounds_to

Basis = Literal["published", "computed", "reviewed"]

_ROUNDED_CONSTANT = Fraction(1, 10_000)  # a formula may print 1.1053 for 21/19
_FINE_PLACES = 8
_PLAUSIBLE = (Fraction(1, 10_000), Fraction(10_000))
_ONLY_LOWER_THE_PRICE = {"rights_issue", "special_dividend", "capital_return", "bonus_issue", "stock_dividend"}


@dataclass(frozen=True)
class Calculation:
    """`terms` are the event's, with the market inputs that the user's tables supplied. `used` is the working behind a
    computed ratio. `worthless` says why there is nothing to adjust for."""

    unit: Unit
    terms: Mapping[str, Term]
    printed: Working | None = None
    policy: Working | None = None
    used: Working | None = None
    ratio: Decimal | None = None
    basis: Basis | None = None
    missing: tuple[str, ...] = ()
    worthless: str | None = None
    findings: tuple[Raised, ...] = ()


def calculate(event: Event, market_inputs: Mapping[str, Term], rules: Rules) -> Calculation:
    stated = event.stated
    terms = {**market_inputs, **stated.terms}
    rate = event.choice("fx_rate")
    unit = unit_of(stated.currency, terms, stated.formulas, values.rate(rate) if rate else None)
    formulas = stated.formulas if any(formula.name == "ratio" for formula in stated.formulas) else ()
    readings = policy_formulas(stated.event_types, stated.terms)
    several = len(readings) > 1
    if several and formulas and event.choice("formula") != "policy":
        readings = tuple(sorted(readings, key=lambda reading: gap(formulas, reading, terms, unit) != 0))
    elif several and stated.ratio is not None:
        readings = tuple(sorted(readings, key=lambda reading: not _gives(work(reading, terms, unit), stated.ratio)))
    result = Calculation(
        unit,
        terms,
        printed=work(formulas, terms, unit) if formulas else None,
        policy=work(readings[0], terms, unit) if readings else None,
    )
    result = _choose_formula(event, result)
    result = _without_worthless_part(event, result)
    if event.decided("ratio") and stated.ratio:
        findings = tuple(_check_reviewed(event, result, stated.ratio))
        return replace(result, ratio=stated.ratio, basis="reviewed", worthless=None, findings=findings)
    if stated.ratio is not None:
        result = replace(result, findings=(*result.findings, *_check_published(event, result, stated.ratio, rules)))
        if not (event.vouched("figures", "computed", event.origin("ratio")) and _differs(result, stated.ratio)):
            return replace(result, ratio=stated.ratio, basis="published", worthless=None)
    return _computed(event, result, rules)


def approximately(value: Fraction | None) -> str:
    if value is None:
        return "no number (it divides by zero)"
    return printed(round_half_up(value, 0 if abs(value) > 100_000 else 8))


def _gives(working: Working | None, ratio: Decimal | None) -> bool:
    return working is not None and working.ratio is not None and ratio is not None and rounds_to(working.ratio, ratio)


def _differs(result: Calculation, ratio: Decimal) -> bool:
    return bool(result.worthless) or bool(result.used and result.used.ratio and not _gives(result.used, ratio))


def _choose_formula(event: Event, result: Calculation) -> Calculation:
    """The printed formula, unless a person has chosen the policy's or replaced a figure that it prints."""
    if result.printed is None or event.choice("formula") == "policy" or _prints_a_replaced_term(event, result):
        return replace(result, used=result.policy)
    found = () if event.vouched("formula", "printed", event.origin("formulas")) else _check_formula(event, result)
    return replace(result, used=result.printed, findings=tuple(found))


def _prints_a_replaced_term(event: Event, result: Calculation) -> bool:
    if not (result.printed and result.policy):
        return False
    formulas, policy = result.printed.formulas, result.policy.formulas
    if not (reviewed := [name for name in event.stated.terms if event.decided(name)]):
        return False
    if gap(formulas, policy, result.terms, result.unit) == 0:
        return False
    earlier = [_earlier_readings(event, name) for name in reviewed]
    for choice in product(*earlier):
        terms = {**result.terms, **dict(zip(reviewed, choice, strict=True))}
        kept = {name: term for name, term in terms.items() if term is not None}
        readings = policy_formulas(event.stated.event_types, kept)
        if any(gap(formulas, reading, kept, result.unit) == 0 for reading in readings):
            return True
    return False


def _earlier_readings(event: Event, name: str) -> list[Term | None]:
    readings: list[Term | None] = [event.before_review.terms.get(name)]
    for finding in (finding for filed in event.notices for finding in filed.notice.findings):
        if finding.field == f"terms.{name}":
            readings += values.readable_terms(name, (place.value for place in finding.places))
    return readings


def _check_formula(event: Event, result: Calculation) -> Iterator[Raised]:
    assert result.printed
    formulas, policy, filed = result.printed.formulas, result.policy, event.origin("formulas")
    terms = dict(result.terms)
    apart = gap(formulas, policy.formulas, terms, result.unit) if policy else None
    if apart == 0:
        return
    probe = next(probes(formulas, terms, result.unit))
    theirs = work(formulas, probe, result.unit)
    trial = "" if all(name in terms for name in inputs_of(formulas)) else "At trial prices, "
    said = f"{trial}the printed formula gives {approximately(theirs.ratio)}"
    if policy and apart:
        rounded = any(places_of(number.value) >= 3 and not number.currency for number in figures(formulas))
        if rounded and apart < _ROUNDED_CONSTANT:
            return
        ours = approximately(work(policy.formulas, probe, result.unit).ratio)
        message = f"{said}, where the policy's gives {ours}: {_written(policy.formulas)}."
        choices: tuple[str, ...] = (" ".join(["formula=policy", *_wanted(policy)]),)
        choices += ("formula=printed",) if _plausible(event, theirs.ratio) else ()
    elif apart is None and not theirs.missing and not _plausible(event, theirs.ratio):
        message, choices = f"{said}, which cannot be the ratio of this event.", ("ratio=NUMBER",)
    else:
        return
    yield Raised(filed, Finding("implausible_ratio", "blocking", _sentence(message), "formulas"), choices)


def _wanted(policy: Working) -> list[str]:
    return [f"{name}=NUMBER" for name in policy.missing if name == "shares_outstanding"]


def _written(formulas: Formulas) -> str:
    return "; ".join(f"{formula.name} = {write(formula.expression)}" for formula in formulas)


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def _plausible(event: Event, ratio: Fraction | None) -> bool:
    stated = event.stated
    lowers = set(stated.event_types) <= _ONLY_LOWER_THE_PRICE and "shares_before" not in stated.terms
    ceiling = 1 if stated.event_types and lowers else _PLAUSIBLE[1]
    return ratio is not None and _PLAUSIBLE[0] <= ratio <= ceiling


def _without_worthless_part(event: Event, result: Calculation) -> Calculation:
    """Rights or an offer that nobody would take up call for no adjustment."""
    types, unit = event.stated.event_types, result.unit
    price, tender = (result.terms.get(name) for name in ("cum_price", "tender_price"))
    if "repurchase_offer" in types and price is not None and tender is not None:
        cum, offered = unit.of(price), unit.of(tender)
        if cum is not None and offered is not None and cum >= offered:
            return replace(result, worthless=f"The cum price, {price}, is not below the tender price, {tender}.")
    if "rights_issue" not in types:
        return result
    workings = [working for working in (result.used, result.policy) if working]
    value = next((w.values["entitlement_value"] for w in workings if "entitlement_value" in w.values), None)
    rest = policy_formulas([kind for kind in types if kind != "rights_issue"], event.stated.terms)
    if value is None and not rest and result.used and (result.used.ratio or 0) >= 1 and not result.findings:
        value = Fraction(0)
    if value is None or value > 0:
        return result
    if rest:
        return replace(result, used=work(rest[0], result.terms, unit))
    return replace(result, worthless=f"At a cum price of {price} the entitlement has no positive value.")


def _check_reviewed(event: Event, result: Calculation, ratio: Decimal) -> Iterator[Raised]:
    """A person can mistype too."""
    said = f"The ratio was set to {printed(ratio)}"
    if not _plausible(event, Fraction(ratio)):
        finding = Finding("implausible_ratio", "blocking", f"{said}, which cannot be the ratio of this event.", "ratio")
        yield Raised(event.latest, finding, ("ratio=NUMBER", "accept=implausible_ratio"))
    elif result.policy and result.policy.ratio and not _gives(result.policy, ratio):
        message = f"{said}; the terms give {approximately(result.policy.ratio)}."
        yield Raised(event.latest, Finding("ratio_not_reproduced", "warning", message, "ratio"))


def _check_published(event: Event, result: Calculation, ratio: Decimal, rules: Rules) -> Iterator[Raised]:
    filed, used = event.origin("ratio"), result.used
    if used and used.ratio is None and not used.missing:
        return  # the formula has its own finding
    computed = Fraction(1) if result.worthless else used.ratio if used else None
    if used is None or computed is None:
        # A consolidation that the title leaves out may rightly lift the ratio, so only a formula can rule that out.
        if not ratio or (result.printed and not _plausible(event, Fraction(ratio))):
            message = f"The published ratio, {printed(ratio)}, cannot be the ratio of this event."
            yield Raised(filed, Finding("published_mismatch", "blocking", message, "ratio"), ("ratio=NUMBER",))
        elif used and not rules.states_all_inputs:
            message = f"The ratio cannot be reproduced: the notice does not state {', '.join(used.missing)}."
            yield Raised(filed, Finding("ratio_not_reproduced", "warning", message, "ratio"))
        return
    if ratio == computed or _is_cut_short(ratio, computed, rules):
        return
    if not result.worthless and (_gives(used, ratio) or _gives(result.policy, ratio)):
        return
    message = f"The notice publishes a ratio of {printed(ratio)}, but its terms give {approximately(computed)}"
    excuse = _unstated_input(event, result, Fraction(ratio), rules)
    severity: Severity = "warning" if excuse else "blocking"
    code = "ratio_not_reproduced" if excuse else "published_mismatch"
    finding = Finding(code, severity, f"{message}{excuse or ''}.", "ratio")
    yield Raised(filed, finding, () if excuse else ("figures=published", "figures=computed"))


def _is_cut_short(ratio: Decimal, computed: Fraction, rules: Rules) -> bool:
    """0.66666666 for two thirds: at eight decimals, cutting off is as good as rounding."""
    places = places_of(ratio)
    return places >= max(rules.ratio_places, _FINE_PLACES) and 0 <= computed - Fraction(ratio) < Fraction(1, 10**places)


def _unstated_input(event: Event, result: Calculation, ratio: Fraction, rules: Rules) -> str | None:
    """Why the published ratio may be right all the same."""
    assert result.used
    stated, inputs = event.stated, inputs_of(result.used.formulas)
    if borrowed := [name for name in MARKET_INPUTS if name in inputs and name not in stated.terms]:
        return f" with the {borrowed[0].replace('_', ' ')} from your price table; the notice does not state its own"
    price = result.terms.get("cum_price")
    if rules.states_all_inputs or not isinstance(price, Money) or result.used.ratio is None:
        return None
    optional = "dividend_disadvantage" if "rights_issue" in stated.event_types else "ordinary_dividend"
    if "cum_price" not in inputs:
        return None
    if optional in stated.terms:
        terms = {name: term for name, term in result.terms.items() if name != optional}
        without = work(policy_formulas(stated.event_types, terms)[0], terms, result.unit)
        left_out = f"; the published one leaves out the {optional.replace('_', ' ')}, which may go ex on another day"
        return left_out if optional == "ordinary_dividend" and _gives(without, stated.ratio) else None
    # Could a dividend of between nothing and a quarter of the price explain it?
    terms = {**result.terms, optional: Money(price.currency, price.amount / 4)}
    far = work(policy_formulas(stated.event_types, terms)[0], terms, result.unit).ratio
    if far is not None and min(far, result.used.ratio) <= ratio <= max(far, result.used.ratio):
        return f"; an unstated {optional.replace('_', ' ')} would explain the difference"
    return None


def _computed(event: Event, result: Calculation, rules: Rules) -> Calculation:
    used, stated = result.used, event.stated
    if result.worthless:
        return result
    if used is None or (
        used is result.policy and not result.printed and order_is_open(stated.event_types, stated.terms)
    ):
        return replace(result, missing=("ratio",))
    if used.missing:
        return replace(result, missing=used.missing)
    if used.ratio is None or not _plausible(event, used.ratio):
        if result.findings:
            return result
        shown = ", ".join(f"{name} {result.terms[name]}" for name in inputs_of(used.formulas))
        message = f"With {shown} the ratio would be {approximately(used.ratio)}, which cannot be right."
        finding = Finding("implausible_ratio", "blocking", message, "terms.cum_price")
        return replace(result, findings=(Raised(event.latest, finding, ("cum_price=AMOUNT", "ratio=NUMBER")),))
    findings = (*result.findings, *_check_cash_share(event, result, rules))
    return replace(result, ratio=rules.round(used.ratio, rules.ratio_places), basis="computed", findings=findings)


def _check_cash_share(event: Event, result: Calculation, rules: Rules) -> Iterator[Raised]:
    known = result.policy.values if result.policy else {}
    if known.get("offer_value") and (share := known["offer_cash"] / known["offer_value"]) > rules.cash_offer_limit:
        message = (
            f"Cash is {round_half_up(share * 100, 1)}% of the offer's value. Above {rules.cash_offer_limit:%} the "
            "policy closes the contracts at fair value instead of adjusting them."
        )
        choices = ("method=fair_value", "accept=mostly_cash")
        yield Raised(event.latest, Finding("mostly_cash", "blocking", message, "method"), choices)
