"""What a sentence orders for lots, strikes, settlement prices and positions.

A sentence is read by its parts: subjects ("lot size"), operations ("divided") and operands ("the ratio").
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from re import Match

from parsers.euronext.layout import Statement
from parsers.grammar.changes import LOT, STRIKE
from parsers.patterns import Pattern, Words
from schemas.notice import Action

SUBJECT = Words(
    rf"(?P<lot>{LOT})|(?P<strike>{STRIKE})"
    r"|(?P<price>(?:settlement|reference|futures?|contract) prices?|dsps?\b|variation margin)"
    r"|(?P<position>positions?\b(?! limit| report| manage| keep)|open interest|number of (?:open )?(?:contracts|lots)"
    r"|holdings? of contracts)"
    r"|(?P<dividend>dividends?\b(?! futures?))"
)
_OPERATION = Words(
    r"(?P<divide>divid(?:ed|es?|ing)\b|division|quotient(?= of)|(?<=as a )divisor|over(?= the ratio)"
    r"|(?<= )/(?= ?(?:the )?(?:ratio|r\b|#)))"
    r"|(?P<multiply>multipl(?:ied|y|ies|ying|ication)\b|(?<=as a )multiplier|(?<=the )product(?= of)"
    r"|times(?= (?:the |this |that )?(?:adjustment )?r)|(?<= )[x×*](?= ))"
    r"|(?P<keep>unchanged|unaffected|unaltered|(?:remains?|stays?|left) unadjusted"
    r"|(?:not|nor) (?:therefore |to )?(?:be )?(?:chang|adjust|affect|alter|amend|modif|divid|multipl)\w*"
    r"|(?:remains?|stays?|be|are|is|exactly) the same\b(?! (?:day|date|time|way|ratio|manner|basis|for|as))"
    r"|the same(?= (?:codes|lot size|exercise price|strike))"
    r"|as (?:it is|they are)|no (?:change|adjustment|effect|impact)s?"
    r"|(?:keeps?|retains?|maintains?|with) (?:its|their|the) (?:existing|current|present|values)|untouched)"
    r"|(?P<double>doubled?|tripled?|trebled?|quadrupled?)"
    r"|(?P<adjust>(?:adjust|recalculat|scal|amend|restat)(?:ed)?"
    r"(?= by| (?:with|using|in line|in acc|according|on the basis|through|to reflect)))"
)
_RATIO = (
    r"(?:(?:the|this|that|same|a|above|adjustment|rounded|corrected|published|final|resulting|applicable|said) )*+"
    r"(?:ratio|r\b|r-factor|(?:factor|figure|number|value|outcome|result|quotient|coefficient|fraction|latter|same)\b"
    r"(?! of))"
)
_OPERAND = Pattern(
    rf"(?:by|with|using) (?:(?P<inverse>the (?:inverse|reciprocal) of {_RATIO}|# ?/ ?{_RATIO})"
    rf"|(?P<ratio>{_RATIO}|it\b|(?:this|that)(?=[,.;]| and))|(?:a factor of |the factor )?(?P<number>#))",
    cased=True,
)
_DIRECT = Pattern(rf" ?(?:(?P<inverse>\(# ?/ ?{_RATIO})|(?P<ratio>{_RATIO})|(?P<number>#))", cased=True)
_FOLD = {"dou": 2, "tri": 3, "tre": 3, "qua": 4}
_PURPOSE = Words(
    r"(?:to (?:generate|give|produce|obtain|arrive|form|create|provide|determine|yield|derive|set|establish)|giving"
    r"|for the purpose|so that|in order)"
)
_USUAL: dict[tuple[str, str], Action] = {
    ("lot", "divide"): "divide_lot",
    ("lot", "adjust"): "divide_lot",
    ("lot", "keep"): "keep_lot",
    ("strike", "multiply"): "multiply_strike",
    ("strike", "adjust"): "multiply_strike",
    ("strike", "keep"): "keep_strike",
    ("price", "multiply"): "multiply_price",
    ("price", "adjust"): "multiply_price",
    ("position", "divide"): "multiply_positions",
}
_OPPOSITE = {"divide": "multiply", "multiply": "divide"}


@dataclass(frozen=True, slots=True)
class Order:
    """`action` is None for an operation on one of the subjects that the product does not carry out."""

    action: Action | None
    subject: str
    start: int
    end: int
    number: Decimal | None = None


def read_orders(statement: Statement, ratio: Decimal | None) -> Iterator[Order]:
    words = statement.words
    operations = list(_OPERATION.finditer(words))
    start = 0
    for operation, following in zip(operations, [*operations[1:], None], strict=False):
        limit = following.start() if following else len(words)
        operand = _DIRECT.match(words, operation.end()) if operation[0] in ("/", "x", "×", "*", "times") else None
        operand = operand or (_OPERAND.search(words, operation.end(), limit) if operation.lastgroup != "keep" else None)
        if operation.lastgroup == "adjust" and not (operand and operand.start() - operation.end() < 2):
            continue
        subjects, end = _subjects(statement, operation, operand, start, limit)
        for subject in subjects:
            if order := _order(statement, subject, operation, operand, ratio, (start, end)):
                yield order
        start = end


def _subjects(
    statement: Statement, operation: Match[str], operand: Match[str] | None, start: int, limit: int
) -> tuple[list[str], int]:
    """The verb's object, else the subjects before it, else those that the label names."""
    words = statement.words
    end = operand.end() if operand else operation.end()
    labelled = [match.lastgroup or "" for match in SUBJECT.finditer(statement.label)]
    if (which := _WHICH.search(words, start, operation.start())) and len(
        pair := list(SUBJECT.finditer(words, 0, which.start()))
    ) > 1:
        return [pair[-2 if which["former"] else -1].lastgroup or ""], end
    if words.endswith("the ", 0, operation.start()) and (noun := SUBJECT.match(words, operation.end() + 1)):
        return [noun.lastgroup or ""], noun.end()  # "the divided lot size"
    if operand or _TAKES_OBJECT.match(operation[0]):
        found = list(SUBJECT.finditer(words, operation.end(), operand.start() if operand else limit))
        found = _listed_with_first(words, found) if found and found[0].start() - operation.end() < 40 else []
        if found:
            return _names(found), max(end, found[-1].end())
    left = start
    if start and (purpose := _PURPOSE.search(words, start, operation.start())):
        left = max(
            words.rfind(" and ", start, operation.start()), words.rfind(", ", start, operation.start()), purpose.end()
        )
    if found := _listed_with_last(words, list(SUBJECT.finditer(words, left, operation.start())), operation):
        return _names(found), end
    return labelled if not start else [], end


def _names(found: list[Match[str]]) -> list[str]:
    return list(dict.fromkeys(match.lastgroup or "" for match in found))


def _listed_with_first(words: str, found: list[Match[str]]) -> list[Match[str]]:
    listed = found[:1]
    for match in found[1:]:
        if not _JOINED.fullmatch(words[listed[-1].end() : match.start()]):
            break
        listed.append(match)
    return listed


_JOINED = Pattern(
    r"(?:,|,? (?:and|or|nor)|/| as well as) ?(?:(?!will|are|is|shall|after|before)[a-z'-]+ ){0,4}", cased=True
)
_WHICH = Words(r"the (?:(?P<former>former|first)|latter|second) (?=is|are|will|shall|being|multi|divi)")
_TAKES_OBJECT = Words(
    r"no |keep|retain|maintain|with|the same|not (?:affect|change|alter)$|divisor|multiplier|divid(?:es?|ing)$"
    r"|multipl(?:y|ies|ying)$|(?:doubl|tripl)es?$"
)
_ATTRIBUTE = Words(
    r"(?:with|without|no|have|has|having|of|for|in|on)(?: (?:all|each|any|every|the|an?|open|existing))* $"
)


def _listed_with_last(words: str, found: list[Match[str]], operation: Match[str]) -> list[Match[str]]:
    """The subjects listed together nearest to the verb, leaving out those that only describe another."""
    found = [
        match
        for match in found
        if match.lastgroup not in ("position", "dividend")
        or not _ATTRIBUTE.search(words, max(0, match.start() - 24), match.start())
    ]
    listed = found[-1:]
    for match in reversed(found[:-1]):
        if not _JOINED.fullmatch(words[match.end() : listed[0].start()]) and not (
            operation.lastgroup == "keep" and " will " not in words[match.end() : listed[0].start()]
        ):
            break
        listed.insert(0, match)
    return listed


def _order(
    statement: Statement,
    subject: str,
    operation: Match[str],
    operand: Match[str] | None,
    ratio: Decimal | None,
    extent: tuple[int, int],
) -> Order | None:
    verb = operation.lastgroup or ""
    if subject == "dividend" or (verb, subject) in (("keep", "price"), ("keep", "position"), ("adjust", "position")):
        return None
    figure = statement.sentence.figures[operand.start("number")] if operand and operand["number"] else None
    factor = figure.value / figure.per if figure and figure.value else None
    if verb == "double":
        verb, factor = "multiply", Decimal(_FOLD[operation[0][:3]])
    if operand and operand["inverse"]:
        verb = _OPPOSITE.get(verb, "")
    action: Action | None
    if subject == "position" and verb == "multiply" and factor and factor > 1:
        action = "multiply_positions"
    elif factor:
        action, factor = _USUAL.get((subject, _by_ratio(verb, factor, ratio))), None
    else:
        by_something_else = not operand and statement.words.startswith((" by ", " into "), operation.end())
        action = None if by_something_else and verb != "keep" else _USUAL.get((subject, verb))
    if figure and action:
        figure.taken = True
    return Order(action, subject, *extent, factor if action == "multiply_positions" else None)


def _by_ratio(verb: str, factor: Decimal, ratio: Decimal | None) -> str:
    """What an operation with a number is in terms of the ratio: to multiply by 4 is to divide by 0.25."""
    if factor == ratio:
        return verb
    return _OPPOSITE.get(verb, "") if ratio and abs(factor * ratio - 1) < Decimal("0.0001") else ""
