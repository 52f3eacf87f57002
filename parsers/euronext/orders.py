"""What a sentence orders for lots, strikes, settlement prices and positions.

A sentence is read by its parts: subjects ("lot size"), operations ("divided") and operands ("the ratio").
"""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from re import Match

from parsers.euronext.layout import Statement
from parsers.grammar.sentences import Figure
from parsers.patterns import Pattern, Words
from schemas.notice import Action

LOT = r"lots? ?sizes?|(?:contract|trading) (?:sizes?|units?|multipliers?)|(?:number of )?shares (?:per|in (?:a|each|#)|under(?:lying)? each) (?:lot|contract)|sizes? of (?:the |each )?(?:\w+ )?(?:lot|contract)s?|units? of trading|(?<!per )(?<!# )lots?\b|multipliers?"
STRIKE = r"(?:exercise|strike|striking) prices?|strikes?\b|exercise(?= and settlement)"
SUBJECT = Words(
    rf"(?P<lot>{LOT})|(?P<strike>{STRIKE})|(?P<price>(?:settlement|reference|futures?|contract) prices?|dsps?\b|variation margin)"
    r"|(?P<position>positions?\b(?! limit| report| manage| keep)|open interest|number of (?:open )?(?:contracts|lots)|holdings? of contracts)"
    r"|(?P<dividend>dividends?\b(?! futures?))"
)
_OPERATION = Words(
    r"(?P<divide>divid(?:ed|es?|ing)\b|division|(?<= )/(?= ?(?:the )?(?:ratio|r\b|#)))|(?P<multiply>multipl(?:ied|y|ies|ying|ication)\b|times(?= the| r)|(?<= )[x×*](?= ))"
    r"|(?P<keep>unchanged|unaffected|unaltered|unadjusted|(?:not|nor) (?:therefore |to )?(?:be )?(?:chang|adjust|affect|alter|amend|modif|divid|multipl)\w*|the same\b(?! (?:day|date|time|way|ratio|manner|basis))"
    r"|as (?:it is|they are)|no (?:change|adjustment|effect|impact)s?|(?:keeps?|retains?|maintains?|with) (?:its|their|the) (?:existing|current|present)|untouched)"
    r"|(?P<double>doubled?|tripled?|trebled?|quadrupled?)|(?P<adjust>(?:adjust|recalculat|scal|amend|restat)(?:ed)? (?=by|with|using|in line|in acc|according|on the basis|through|to reflect))"
)
_RATIO = r"(?:(?:the|this|that|same|a|above|adjustment|rounded|corrected|published|final|resulting|applicable|said) )*+(?:ratio|r\b|r-factor|factor(?! of))"
_OPERAND = Pattern(
    rf"(?:by|with) (?:(?P<inverse>the (?:inverse|reciprocal) of {_RATIO}|# ?/ ?{_RATIO})|(?P<ratio>{_RATIO}|it\b)|(?:a factor of |the factor )?(?P<number>#))",
    cased=True,
)
_DIRECT = Pattern(rf" ?(?:(?P<inverse>\(# ?/ ?{_RATIO})|(?P<ratio>{_RATIO})|(?P<number>#))", cased=True)
_FOLD = {"dou": 2, "tri": 3, "tre": 3, "qua": 4}
_PURPOSE = Words(
    r"(?:to (?:generate|give|produce|obtain|arrive|form|create|provide|determine|yield|derive|set|establish)|giving|for the purpose|so that|in order)"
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
        subjects, end = _subjects(statement, operation, operand, start, limit)
        for subject in subjects:
            if order := _order(statement, subject, operation, operand, ratio, (start, end)):
                yield order
        start = end


def _subjects(
    statement: Statement, operation: Match[str], operand: Match[str] | None, start: int, limit: int
) -> tuple[list[str], int]:
    """Those between a verb and its "by", else those before the verb, else those that the label names."""
    words = statement.words
    end = operand.end() if operand else operation.end()
    takes_object = operation.lastgroup == "keep" and operation[0].startswith(
        ("no ", "keep", "retain", "maintain", "with", "the same", "not affect", "not change", "not alter")
    )
    stretches = [
        (operation.end(), operand.start() if operand else limit if takes_object else 0),
        (start, operation.start()),
    ]
    for left, right in stretches:
        if left == start and (purpose := _PURPOSE.search(words, left, right)) and start:
            left = max(words.rfind(" and ", left, right), words.rfind(", ", left, right), purpose.end())
        found = list(SUBJECT.finditer(words, left, right))
        if found and left == start:
            found = _last_list(words, found, operation)
        if found:
            return list(dict.fromkeys(match.lastgroup or "" for match in found)), max(end, found[-1].end())
    return [match.lastgroup or "" for match in SUBJECT.finditer(statement.label)] if not start else [], end


_JOINED = Pattern(
    r"(?:,|,? (?:and|or|nor)|/| as well as)? ?(?:the |all |their |its )?(?:[a-z]+ )?(?:contract codes?,? (?:and )?(?:the )?)?",
    cased=True,
)
_ATTRIBUTE = Words(
    r"(?:with|without|no|have|has|having|of|for|in|on)(?: (?:all|each|any|every|the|an?|open|existing))* $"
)


def _last_list(words: str, found: list[Match[str]], operation: Match[str]) -> list[Match[str]]:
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
    figure: Figure | None = (
        statement.sentence.figures[operand.start("number")] if operand and operand["number"] else None
    )
    factor = Decimal(_FOLD[operation[0][:3]]) if verb == "double" else figure.value if figure else None
    if (
        subject == "dividend"
        or (verb == "keep" and subject in ("price", "position"))
        or (verb == "adjust" and not operand)
    ):
        return None
    if operand and operand["inverse"]:
        verb = _OPPOSITE.get(verb, "")
    if verb == "double":
        verb = "multiply"
    if subject == "position" and verb == "multiply" and factor and factor > 1:
        action: Action | None = "multiply_positions"
    elif factor is None:
        named = operand or verb == "keep" or "ratio" in statement.words
        action = _USUAL.get((subject, verb)) if named else None
    else:
        action, factor = _USUAL.get((subject, _by_ratio(verb, factor, ratio))), None
    if figure and action:
        figure.taken = True
    return Order(action, subject, *extent, factor if action == "multiply_positions" else None)


def _by_ratio(verb: str, factor: Decimal, ratio: Decimal | None) -> str:
    """What an operation with a number is in terms of the ratio: to multiply by 4 is to divide by 0.25."""
    if factor == ratio:
        return verb
    return _OPPOSITE.get(verb, "") if ratio and abs(factor * ratio - 1) < Decimal("0.0001") else ""
