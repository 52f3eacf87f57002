"""The grammar of a printed expression.

expression = term {("+" | "-") term}
term       = factor {("×" | "/") factor}
factor     = figure | phrase | "-" factor | "(" expression ")"
"""

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple, cast

from parsers.grammar.sentences import PERCENT, Figure, Sentence
from parsers.patterns import Pattern, Words
from schemas import limits
from schemas.errors import Refused
from schemas.expression import Expression, Name, Number, Operation, Operator

_WORD = r"[^\W\d][\w'&]*+(?:\.\w\b\.?)*+"
_TOKEN = Pattern(
    r" *+(?:(?P<figure>[#¤%])(?: (?:per |new |old |existing )*+(?:shares?|held)\b)*+(?: \([a-z][a-z ]{4,40}\))?"
    r"|(?P<symbol>[-+/*×()\[\]{}]|(?:x|plus|minus|less|times|multiplied by|divided by)(?![\w']))"
    rf"|(?P<word>{_WORD}|&))",
    cased=True,
)
_SYMBOLS = {
    "[": "(", "{": "(", "]": ")", "}": ")", "×": "*", "x": "*", "times": "*", "multiplied by": "*", "plus": "+",
    "minus": "-", "less": "-", "divided by": "/",
}  # fmt: skip
_GLOSS = Pattern(r" ?\((?:(?P<figure>[#¤])|in [a-z]{3,8}|\"?[a-z]{1,3}\"?)\)", cased=True)
_COMPOUND = Words(r"(?:cum|ex|non|spin|spun|de|pre|post|buy|take|one|extra)-[a-z]")
_MOST_TOKENS = 400


class Unreadable(Exception):
    """The words are no expression. The message says why."""


class Phrase(NamedTuple):
    """Words that stand for a value, with the figure that a bracket after them gives, if any."""

    words: str
    cased: str
    figure: Figure | None = None


Token = str | Figure | Phrase


def tokenise(sentence: Sentence, start: int, end: int, prose: str = "") -> list[Token]:
    """A hyphen between letters is a minus sign unless it makes a word that is usual, or that `prose` has."""
    words = sentence.words
    tokens: list[Token] = []
    position = start
    while words[position:end].strip():
        match = _TOKEN.match(words, position, end)
        if not match:
            raise Unreadable(f'"{words[position:end].strip()[:1]}" is no part of a formula')
        position = match.end()
        if match["figure"]:
            tokens.append(sentence.figures[match.start("figure")])
        elif match["symbol"] and not (match["symbol"] == "x" and (not tokens or tokens[-1] in tuple("(+-*/"))):
            tokens.append(_SYMBOLS.get(match["symbol"], match["symbol"]))
        else:
            phrase, position = _phrase(sentence, match.start(match.lastgroup or 0), position, end, prose)
            tokens.append(phrase)
        if len(tokens) > _MOST_TOKENS:
            raise Refused(f"a formula has more than {_MOST_TOKENS} parts")
    return tokens


def _phrase(sentence: Sentence, start: int, position: int, end: int, prose: str) -> tuple[Phrase, int]:
    words, last = sentence.words, start
    while match := _TOKEN.match(words, position, end):
        if match[0] == "-" and (following := _TOKEN.match(words, match.end(), end)) and following[0][0].isalpha():
            compound = words[last : following.end()]
            if not (_COMPOUND.match(compound) or (len(compound) > 4 and compound in prose)):
                break
            position = following.end()
        elif match["word"]:
            last, position = match.start("word"), match.end()
        else:
            break
    gloss = _GLOSS.match(words, position, end)
    figure = sentence.figures[gloss.start("figure")] if gloss and gloss["figure"] else None
    phrase = Phrase(words[start:position], sentence.shape[start:position], figure)
    return phrase, gloss.end() if gloss else position


class Parser:
    """Recursive descent. `number` and `name` turn the leaves into expressions."""

    def __init__(
        self, tokens: list[Token], number: Callable[[Figure], Number], name: Callable[[Phrase], Number | Name]
    ) -> None:
        self._tokens = tokens[::-1]
        self._number = number
        self._name = name

    def parse(self) -> Expression:
        expression = self._expression(0)
        if self._tokens:
            raise Unreadable("an operator is missing, or the brackets do not match")
        return expression

    def _take(self, *symbols: str) -> Operator | None:
        if self._tokens and self._tokens[-1] in symbols:
            return cast(Operator, self._tokens.pop())
        return None

    def _expression(self, depth: int) -> Expression:
        left = self._term(depth)
        while operator := self._take("+", "-"):
            left = Operation(operator, left, self._term(depth))
        return left

    def _term(self, depth: int) -> Expression:
        left = self._factor(depth)
        while operator := self._take("*", "/"):
            left = Operation(operator, left, self._factor(depth))
        return left

    def _factor(self, depth: int) -> Expression:
        if depth > limits.FORMULA_DEPTH:
            raise Refused(f"a formula is nested more than {limits.FORMULA_DEPTH} deep")
        if not self._tokens:
            raise Unreadable("it ends where a value should follow")
        token = self._tokens.pop()
        if isinstance(token, Figure):
            divisor = 100 if token.mark == PERCENT else token.per
            number = self._number(token)
            return number if divisor == 1 else Operation("/", number, Number(Decimal(divisor)))
        if isinstance(token, Phrase):
            return self._name(token)
        if token == "-" and self._tokens[-1:] != ["-"]:
            return Operation("-", Number(Decimal(0)), self._factor(depth + 1))
        if token != "(":
            raise Unreadable(f'"{token}" stands where a value should')
        inner = self._expression(depth + 1)
        if not self._take(")"):
            raise Unreadable("an operator is missing, or the brackets do not match")
        return inner
