"""Finds the equations in a sentence, and where each side starts and ends."""

from dataclasses import dataclass, field

from parsers.grammar.sentences import Sentence
from parsers.patterns import Pattern, Words

_NAME_STARTS = Words(
    r"(?:where(?:by|in)?|with|and|follows|formula|as|is|i\.e\.|so|thus|therefore|hence|giving|by) |(?<=[:;,.] )"
)
_BREAK = Pattern(
    r"[;,] | (?:where(?:by|in)?|with|and|which|rounded|being|in which|i\.e\.) "
    r"| ?\((?:rounded|to #|see|where|all |i\.e)|\.?$",
    cased=True,
)
_NEXT_NAME = Pattern(r"(?<=[\w)#¤§.]) (?=(?:[A-Z][a-z]?|[a-z]|Ratio|RATIO) ?$)", cased=True)
_LABELLED = Words(
    r"(?P<name>ratio(?: \(r\))?|(?:value of the )?entitlement(?: value| per share)?)"
    r"(?: formula| calculation)?(?::|(?: is| will be| shall be| equals)"
    r"(?: (?:calculated|computed|determined|given|defined|equal))?"
    r"(?: as follows| as| by| to| using| according to| with)?(?: the)?(?: following)?(?: formula)?:?) (?=[^=]*+$)"
    r"(?=.{0,160}(?:[/×]|divided by))"
)
_OPERATOR = Pattern(r"[+/×*]|[ )#¤]-|-[ (#¤]| x | divided by | minus |^\w-\w$", cased=True)
_ALIAS = Pattern(r"(?P<name>.+?),? (?:\(\"?(?P<alias>[^()\"]{1,40})\"?\)|(?P<letter>[a-z]))", cased=True)
_FILLER = Words(r"(?:the|an?|official|of|in|on|per share|per|each|for)\b|[-_']")


@dataclass(slots=True)
class Equation:
    """`names` are the ways that the left side is written. Each of `sides` is a stretch of the sentence's words."""

    sentence: Sentence
    names: tuple[str, ...]
    start: int
    sides: list[tuple[int, int]] = field(default_factory=list)
    in_words: bool = False

    @property
    def end(self) -> int:
        return self.sides[-1][1]

    @property
    def worked_sides(self) -> list[tuple[int, int]]:
        """The sides that calculate something, rather than name or state it."""
        return [side for side in self.sides if _OPERATOR.search(self.sentence.words[slice(*side)].strip())]


def key(name: str) -> str:
    """The same for "the Value of the entitlement per share" and "value of entitlement". Symbols keep their case."""
    name = name.strip()
    return name if len(name) < 3 else " ".join(_FILLER.remove(name.lower()).split())


def find_equations(sentence: Sentence) -> list[Equation]:
    words = sentence.words
    signs = [at for at, character in enumerate(words) if character == "="] if "=" in words else []
    if not signs:
        match = _LABELLED.search(words)
        if not match:
            return []
        side = (
            match.end(),
            len(words.rstrip(".")) if "divided by" in words else _side_end(words, match.end(), len(words)),
        )
        return [Equation(sentence, _names(sentence, *match.span("name")), match.start(), [side], in_words=True)]
    equations: list[Equation] = []
    name_start: int | None = _name_start(words, 0, signs[0])
    for sign, limit in zip(signs, [*signs[1:], len(words)], strict=True):
        if name_start is not None:
            equations.append(Equation(sentence, _names(sentence, name_start, sign), name_start))
        end, name_start = _side_end(words, sign + 1, limit), None
        if limit < len(words):
            if words[end:limit].strip():
                name_start = _name_start(words, end, limit)
            elif (gap := _NEXT_NAME.search(sentence.shape, sign + 2, limit)) and words[gap.start() - 1] != "x":
                end, name_start = gap.start(), gap.end()
        equations[-1].sides.append((sign + 1, end))
    return equations


def _name_start(words: str, start: int, sign: int) -> int:
    starts = [match.end() for match in _NAME_STARTS.finditer(words, start, sign) if words[match.end() : sign].strip()]
    start = max(starts, default=start)
    if words.endswith("ratio: ", 0, start) and len(words[start:sign].strip()) < 3:
        return start - len("ratio: ")
    return start


def _side_end(words: str, start: int, limit: int) -> int:
    for match in _BREAK.finditer(words, start, limit):
        if words.count("(", start, match.start()) <= words.count(")", start, match.start()):
            return match.start()
    return limit


def _names(sentence: Sentence, start: int, end: int) -> tuple[str, ...]:
    """ "Entitlement value (E)" goes by both names."""
    cased = sentence.shape[start:end].strip(" :")
    alias = _ALIAS.fullmatch(cased.lower().replace(":", ","))
    if not alias:
        return (key(cased),)
    return tuple(key(cased[slice(*alias.span(part))]) for part in ("name", alias.lastgroup or 0))
