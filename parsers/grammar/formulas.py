"""The formulas that lead to the ratio, with each name in them traced to an input, a figure or another formula."""

import re
from collections.abc import Sequence
from decimal import Decimal

from parsers.draft import Draft
from parsers.grammar.arithmetic import Parser, Phrase, Token, Unreadable, tokenise
from parsers.grammar.cues import Ownership, other_price
from parsers.grammar.equations import Equation, find_equations, key
from parsers.grammar.events import SPECIAL
from parsers.grammar.sentences import AMOUNT, COUNT, Figure, Sentence
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from schemas.expression import Name, Number
from schemas.money import Money
from schemas.notice import AMOUNT_TERMS, COUNT_TERMS, Formula

_RATIO = Words(
    r"^(?:(?:adjustment|corrected|final|applicable|resulting|revised|new|contract) )*"
    r"(?:ratio|r factor|adjustment factor)$"
)
_ENTITLEMENT = Words(r"entitlement|rights? value|value (?:\w+ ){0,3}rights?\b|^(?:subscription )?rights?$")
_OUTSTANDING = Words(r"outstanding|in issue|issued shares|shares issued|total number")
_PRICE = Words(r"price|clos(?:e|ing)|value|quotation")
_CUM = Words(r"cum|^cep$")
_OFFEROR = Words(r"offeror|bidder|acquir(?:er|or|ing)|absorbing")
_DEMERGED = Words(r"de-?merged|spun|spin|distributed")
_TERMS = {
    "subscription_price": Words(r"(?:subscription|issue) price|price (?:\w+ ){0,2}new share"),
    "tender_price": Words(r"(?:tender|repurchase|buy ?back|offer) price"),
    "special_dividend": Words(rf"{SPECIAL} (?:\w+ )?div"),
    "ordinary_dividend": Words(r"(?:ordinary|regular|final|interim) (?:\w+ )?div"),
    "capital_return": Words(r"capital|repayment"),
    "dividend_disadvantage": Words(r"dividend"),
    "offer_cash": Words(r"cash"),
    "tender_shares": Words(r"(?:number|shares) .{0,30}(?:repurchased|bought|tender|sought)"),
    "shares_before": Words(r"shares .{0,12}before|(?:old|existing) shares"),
    "shares_after": Words(r"shares .{0,12}after|new shares|(?:offeror|bidder) shares|exchange ratio"),
    "held_shares": Words(r"(?:old|existing) shares|shares (?:held|required|needed)"),
    "new_shares": Words(r"new shares"),
}
_DESCRIPTION_END = Pattern(
    r"(?:[;,]|,? and) (?:and )?\w{1,3} (?:is|the|for|=|:|denot|mean|being|stand|that)|;|$", cased=True
)
_MOST_FORMULAS = 20


def read_formulas(draft: Draft, sentences: Sequence[Sentence], ownership: Ownership) -> None:
    """Call it once the prose is read, since a formula may use a term by name."""
    _Formulas(draft, sentences, ownership).read()


class _Formulas:
    def __init__(self, draft: Draft, sentences: Sequence[Sentence], ownership: Ownership) -> None:
        self.draft = draft
        self.sentences = sentences
        self.ownership = ownership
        self.events = draft.items("event_types")
        self.equations = [equation for sentence in sentences for equation in find_equations(sentence)]
        self.prose = " ".join(sentence.words for sentence in sentences if "=" not in sentence.words)
        self.found: dict[str, tuple[Formula, Equation]] = {}
        self.open: list[Equation] = []

    def read(self) -> None:
        named = [equation for equation in self.equations if any(map(_RATIO.search, equation.names))]
        symbolic = [equation for equation in self.equations if "R" in equation.names and equation not in named]
        for equation in sorted(named + symbolic, key=lambda equation: equation.in_words):
            if is_superseded(equation.sentence, equation.start):
                continue
            self._read_result(equation)
            if "ratio" not in self.found and equation.worked_sides:
                self._read_ratio(equation)
        self._report_fragments(named)
        for formula, equation in self.found.values():
            self.draft.add("formulas", formula, equation.sentence.span(equation.start, equation.end))

    def _report_fragments(self, named: list[Equation]) -> None:
        """A fraction that has come apart from its name, or a name with nothing after its equals sign."""
        parted = [equation.sentence for equation in named if any(end - start < 2 for start, end in equation.sides)]
        whole = {id(equation.sentence) for equation in self.equations}
        parted += [s for s in self.sentences if id(s) not in whole and s.words.startswith("(") and ") / " in s.words]
        for sentence in [] if "ratio" in self.found else parted[:1]:
            message = f"The formula {self.draft.quote(sentence.span())} was not read: a part of it is missing."
            self.draft.flag("unread_instruction", message, sentence.span(), field="formulas")

    def _read_result(self, equation: Equation) -> None:
        for start, end in equation.sides:
            if equation.sentence.words[start:end].strip() == COUNT:
                self.draft.state_figure("ratio", equation.sentence.marked(COUNT, start, end)[0])

    def _read_ratio(self, equation: Equation) -> None:
        try:
            self._define("ratio", equation)
        except Unreadable as error:
            self.found.clear()
            self.open.clear()
            if not (equation.in_words and self.draft.readings("ratio")):
                span = equation.sentence.span(equation.start, equation.end)
                message = f"The formula {self.draft.quote(span)} was not read: {error}."
                self.draft.flag("unread_instruction", message, span, field="formulas")

    def _define(self, name: str, equation: Equation) -> Name:
        side = next(iter(equation.worked_sides), None)
        if equation in self.open or len(self.open) + len(self.found) > _MOST_FORMULAS or not side:
            raise Unreadable(f'"{equation.names[0]}" is defined in terms of itself')
        if name not in self.found:
            self.open.append(equation)
            expression = Parser(self._tokens(equation, *side), self._number, self._name).parse()
            self.open.pop()
            self.found[name] = Formula(name, expression), equation
            for figure in equation.sentence.marked(COUNT + AMOUNT, equation.start, equation.end):
                figure.taken = True
        return Name(name)

    def _tokens(self, equation: Equation, start: int, end: int) -> list[Token]:
        """In "a minus b, divided by c" all that stands on each side of the words belongs together."""
        sentence = equation.sentence
        above, divided, _ = sentence.words[start:end].partition("divided by")
        if not divided or "(" in above:
            return tokenise(sentence, start, end, self.prose)
        numerator = tokenise(sentence, start, start + len(above.rstrip(", ")), self.prose)
        return ["(", *numerator, ")", "/", "(", *tokenise(sentence, start + len(above + divided), end, self.prose), ")"]

    def _number(self, figure: Figure) -> Number:
        if figure.value is None or figure.again is not None:
            raise Unreadable(f'"{figure.written}" is no number')
        figure.taken = True
        return Number(figure.value, figure.currency, self.draft.cite("formulas", figure.span))

    def _name(self, phrase: Phrase) -> Number | Name:
        name = key(phrase.cased)
        if _RATIO.search(name):
            raise Unreadable("the ratio is defined in terms of itself")
        equations = [equation for equation in self.equations if name in equation.names] or [
            equation for equation in self.equations if _alike(name, equation.names)
        ]
        cum = bool(_CUM.search(name)) and not other_price(self.events)
        if not cum and (equation := next((equation for equation in equations if equation.worked_sides), None)):
            try:
                return self._define(self._formula_name(equation), equation)
            except Unreadable:
                if equation not in self.open[-1:] or any(map(_ENTITLEMENT.search, equation.names)):
                    raise
                self.open.pop()  # a description with a dash in it
        descriptions = [(equation.sentence, equation.sides[0][0], self._limit(equation)) for equation in equations]
        for sentence, start, end in descriptions or self._described(phrase):
            if value := self._value(phrase, sentence.words[start:end], sentence.marked(COUNT + AMOUNT, start, end)):
                return value
        if value := self._value(phrase, "", [phrase.figure] if phrase.figure else []):
            return value
        raise Unreadable(f'the notice does not say what "{phrase.cased}" is')

    def _limit(self, equation: Equation) -> int:
        """Where the next equation in its sentence starts."""
        later = (
            other.start
            for other in self.equations
            if other.sentence is equation.sentence and other.start > equation.start
        )
        return next(later, len(equation.sentence.words))

    def _formula_name(self, equation: Equation) -> str:
        """A symbol takes its name from what the notice says that it is."""
        same = [other for other in self.equations if other.names[0] == equation.names[0]]
        meanings = [
            other.sentence.words[slice(*side)]
            for other in same
            for side in other.sides
            if side not in other.worked_sides
        ]
        if any(map(_ENTITLEMENT.search, [*equation.names, *meanings])) or (
            "rights_issue" in self.events and "E" in equation.names
        ):
            return "entitlement_value"
        words = re.findall("[a-z]+", equation.names[0].lower())
        name = "_".join(words[1:] + words[:1] if words[:1] == ["value"] else words) or "step"
        taken = name in AMOUNT_TERMS | COUNT_TERMS or (name in self.found and self.found[name][1] is not equation)
        return f"{name}_{self.equations.index(equation)}" if taken else name if "_" in name else f"{name}_value"

    def _described(self, phrase: Phrase) -> list[tuple[Sentence, int, int]]:
        """Definitions in words: "where P is the cum event price", "Helvane Price: closing price of ..."."""
        name = (
            re.escape(phrase.cased) if len(phrase.cased) < 3 else f"(?i:{re.escape(phrase.words.removeprefix('the '))})"
        )
        verbs = (
            r"(?i:\"?\)?:| is| denotes| means| being| stands for| represents| equals| the| for| -| refers to| as"
            r"| will be| shall be|, the)"
        )
        if len(phrase.cased) < 3 and phrase.cased not in ("A", "a", "I"):
            verbs += "?"  # a symbol in running text is there to be explained
        opens = " " if len(phrase.cased) < 3 else "(?<=[,;:] )|(?i:where |whereby |with |and |which )"
        pattern = re.compile(rf"(?:^|{opens}){name}{verbs} |(?P<gloss>\(\"?{name}\"?\))")
        found = []
        for sentence in self.sentences:
            match = pattern.search(sentence.shape) if phrase.words[-12:] in sentence.words else None
            if match and match["gloss"]:
                if "=" in sentence.words or len(phrase.cased) > 4:
                    continue
                found.append((sentence, max(0, match.start() - 30), match.end() + 8))
            elif match and not self._is_in_a_formula(sentence, match.end() - 1):
                end = _DESCRIPTION_END.search(sentence.words, match.end())
                found.append((sentence, match.end(), end.start() if end else len(sentence.words)))
        return found

    def _is_in_a_formula(self, sentence: Sentence, at: int) -> bool:
        return any(each.sentence is sentence and each.start <= at < each.end for each in self.equations)

    def _value(self, phrase: Phrase, description: str, figures: list[Figure]) -> Number | Name | None:
        meaning = f"{phrase.words} {description}".strip()
        term = next((term for term, cue in _TERMS.items() if cue.search(meaning) and self._fits(term)), None)
        if name := self._input(meaning, term):
            if len(figures) == 1 and (figures[0].mark == AMOUNT) == (name != "shares_outstanding"):
                self.draft.state_figure(f"terms.{name}", figures[0])
            return Name(name)
        if description and (other := next((e for e in self.equations if _alike(key(description), e.names)), None)):
            return self._define(self._formula_name(other), other) if other.worked_sides else None
        amounts = [figure for figure in figures if figure.mark == AMOUNT] or figures
        if len(amounts) == 1 and amounts[0].per == 1:
            return self._number(amounts[0])
        if term and (readings := self.draft.readings(f"terms.{term}")):
            value, evidence = readings[0].value, self.draft.cite("formulas", readings[0].span)
            if isinstance(value, Money):
                return Number(value.amount, value.currency, evidence)
            return Number(Decimal(value), None, evidence)
        return None

    def _fits(self, term: str) -> bool:
        return bool(self.draft.readings(f"terms.{term}")) or term in ("subscription_price", "tender_price")

    def _input(self, meaning: str, term: str | None) -> str | None:
        if _OUTSTANDING.search(meaning) and "repurchase_offer" in self.events and not _PRICE.search(meaning):
            return "shares_outstanding"
        cum = _CUM.search(meaning)
        if not cum and (
            (term and not _OFFEROR.search(meaning) and "clos" not in meaning) or not _PRICE.search(meaning)
        ):
            return None
        if other := other_price(self.events):
            own = self.ownership(meaning)
            if (
                _OFFEROR.search(meaning)
                or _DEMERGED.search(meaning)
                or (own is False and not (cum and "demerger" in self.events))
            ):
                return other
            if not cum:
                return "cum_price" if own else other if "takeover" in self.events else None
        return "cum_price" if cum or "clos" in meaning or "share price" in meaning else None


def _alike(name: str, names: tuple[str, ...]) -> bool:
    """The same words in another order, or two ways of naming the entitlement."""
    if len(name) < 3:
        return False
    return any(
        set(name.split()) == set(other.split()) or bool(_ENTITLEMENT.search(name) and _ENTITLEMENT.search(other))
        for other in names
    )
