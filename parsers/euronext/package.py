"""The shares that replace one share under the package method."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from parsers.draft import Draft, Reading
from parsers.euronext.company import names_company
from parsers.euronext.layout import Statement
from parsers.grammar.sentences import AMOUNT, Figure
from parsers.patterns import Words
from parsers.text import Span
from schemas.notice import Component
from schemas.numbers import places_of, round_half_up, shortest

_WORD = r"(?!(?:and|plus|for|per|will|shares?|with|together|of)\b)[^\s#¤,;:()+=®]{1,30}"
_CLASS = r"(?:(?:new|existing|ordinary|old|ex-\w+|common) )*+"
_PART = Words(
    rf"(?:(?P<count>#)(?: ?[x×])?|(?<=of )an?|(?<=and )an?) (?:of (?:an?|#) )?{_CLASS}"
    rf"(?:shares? (?:of|in) (?P<after>{_WORD}(?: {_WORD}){{0,5}})"
    rf"|(?P<name>{_WORD}(?:,? {_WORD}){{0,5}}?)(?: \(®\))? {_CLASS}shares?"
    rf"|(?P<bare>{_WORD}(?: {_WORD}){{0,4}})(?= \(| \+| and #| plus|[.;,]|$))"
)
_ABOUT = Words(r"package|basket|refer to|based on|deliver|underlying|lots?\b|exercis|(?:one|each|per|#) contract")
_NOT_A_PART = Words(r"(?:each|every|per|for|size of|instead of|place of|replaces?) $")
_NOT_A_NAME = Words(
    r"^(?:lots?|contracts?|packages?|baskets?|options?|futures?|new|ordinary|existing|underlying|decimal|further"
    r"|single|physical|cash)\b"
)


class _Part(NamedTuple):
    name: str
    figure: Figure | None
    span: Span

    @property
    def quantity(self) -> Fraction:
        return Fraction(self.figure.value or 0) / self.figure.per if self.figure else Fraction(1)


def read_package(draft: Draft, statements: Sequence[Statement]) -> None:
    """Every account of the package, per share or per lot, must agree with the terms of the demerger."""
    accounts = _accounts(statements)
    company = draft.value("company")
    accounts.sort(
        key=lambda parts: min(part.quantity for part in parts) > 1 or max(part.quantity for part in parts) > 50
    )
    if not accounts:
        _from_terms(draft)
        return
    first = _per_share(accounts[0], company)
    others = [entry.isin for entry in draft.items("isins") if entry.role == "other"]
    own = _own(accounts[0], company)
    for part, quantity in zip(accounts[0], first, strict=True):
        isin = _own_isin(draft) if part is own else others.pop(0) if others else None
        draft.add("package", _component(part.name, quantity, isin, part.figure), part.span)
    for parts in accounts:
        for part in parts:
            if part.figure:
                part.figure.taken = True
    new, held = draft.readings("terms.new_shares"), draft.readings("terms.held_shares")
    rivals = [
        (max(_without_own(_per_share(parts, company))), parts[-1]) for parts in accounts if len(parts) == len(first)
    ]
    readings = [Reading(_shown(quantity), part.span) for quantity, part in rivals]
    quantities = [quantity for quantity, _ in rivals]
    if new and held and len(first) == 2:
        quantities.append(Fraction(new[0].value) / Fraction(held[0].value))
        readings.append(Reading(_shown(quantities[-1]), new[0].span))
    if max(quantities) - min(quantities) > _tolerance(accounts):
        draft.contradiction("package", readings, "number of new shares in the package")


def _accounts(statements: Sequence[Statement]) -> list[list[_Part]]:
    """The parts that one sentence lists, or that a list under it does."""
    accounts: list[list[_Part]] = []
    listing = False
    for statement in statements:
        parts = _parts(statement)
        about = (
            bool(_ABOUT.search(statement.words))
            and not statement.sentence.marked(AMOUNT)
            and "=" not in statement.words.replace("package =", "")
        )
        if listing and len(parts) == 1 and len(statement.words) < 110:
            accounts[-1] += parts
        elif listing := about and statement.words.rstrip().endswith(":"):
            accounts.append([])
        elif about:
            accounts.append(parts)
    return [parts for parts in accounts if len(parts) > 1 and all(part.quantity for part in parts)]


def _parts(statement: Statement) -> list[_Part]:
    sentence, parts = statement.sentence, []
    for match in _PART.finditer(sentence.words):
        group = match.lastgroup or 0
        bare = group == "bare" and not (match["count"] and sentence.shape[match.start(group)].isupper())
        if not (
            bare
            or _NOT_A_NAME.search(match[group])
            or _NOT_A_PART.search(sentence.words, max(0, match.start() - 12), match.start())
        ):
            figure = sentence.figures[match.start()] if match["count"] else None
            name = sentence.shape[slice(*match.span(group))]
            parts.append(_Part(name if name.count(".") > 1 else name.rstrip("."), figure, sentence.span(*match.span())))
    # In "1 Alder share becomes 1 Alder share and 0.25 Birch shares" the first is what the package replaces.
    return parts[1:] if len(parts) > 2 and parts[0].name in [part.name for part in parts[1:]] else parts


def _own(parts: list[_Part], company: str | None) -> _Part | None:
    return next((part for part in parts if names_company(part.name, company)), None)


def _per_share(parts: list[_Part], company: str | None) -> list[Fraction]:
    own = _own(parts, company) or parts[0]
    lot = own.quantity if own.quantity >= 10 else 1
    return [part.quantity / lot for part in parts]


def _without_own(quantities: list[Fraction]) -> list[Fraction]:
    rest = list(quantities)
    rest.remove(Fraction(1) if 1 in rest else rest[0])
    return rest


def _tolerance(accounts: list[list[_Part]]) -> Fraction:
    """A third printed as 0.3333, or as 33 shares in a lot of 100, is still a third."""
    steps = [Fraction(0)]
    for parts in accounts:
        largest = max(part.quantity for part in parts)
        places = max(places_of(part.figure.value) if part.figure and part.figure.value else 0 for part in parts)
        if parts[0].quantity >= 10:
            steps.append(Fraction(99, 100) / min(largest, parts[0].quantity))
        elif places > 2:
            steps.append(Fraction(99, 100) / 10**places)
    return max(steps)


def _shown(quantity: Fraction) -> Decimal:
    return Decimal(shortest(round_half_up(quantity, 10)))


def _component(name: str, quantity: Fraction, isin: str | None, figure: Figure | None = None) -> Component:
    if figure and figure.value == quantity:
        return Component(name, Decimal(figure.value or 0), isin)
    if _shown(quantity) == quantity:
        return Component(name, _shown(quantity), isin)
    return Component(name, Decimal(quantity.numerator), isin, quantity.denominator)


def _own_isin(draft: Draft) -> str | None:
    isins = {entry.role: entry.isin for entry in draft.items("isins")}
    return isins.get("new") or isins.get("underlying")


def _from_terms(draft: Draft) -> None:
    """With no account of the package, it is the share and what a demerger adds to it."""
    new, held, company = draft.value("terms.new_shares"), draft.value("terms.held_shares"), draft.value("company")
    others = [entry.isin for entry in draft.items("isins") if entry.role == "other"]
    if new and held and company and len(others) < 2 and draft.items("event_types") == ["demerger"]:
        span = draft.readings("terms.new_shares")[0].span
        draft.add("package", Component(company, Decimal(1), _own_isin(draft)), span)
        draft.add(
            "package", _component("demerged company", Fraction(new) / Fraction(held), next(iter(others), None)), span
        )
