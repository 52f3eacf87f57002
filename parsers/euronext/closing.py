"""The value of a share at which contracts are closed at their intrinsic value."""

from collections.abc import Sequence
from decimal import Decimal

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.patterns import Words
from schemas.money import Money

_VALUE = Words(
    r"(?:(?:(?<!nominal )(?<!par )(?<!intrinsic )value|price) (?:of|for|per) (?:(?!option|call|put)[^\s¤]+ ){0,4}?"
    r"(?:shares?|underlying)|(?:share|underlying|closing) (?:value|price)(?! of (?:the |each )?(?:option|series))"
    r"|(?:shares?|underlying)(?=(?: \w+){1,4} valued))"
    r"(?: (?!not\b|call|put|option|was\b|and\b)[a-z]+){0,7}?(?: (?:at|to|as|of|be|is)|:) "
    r"(?:(?P<nil>nil|zero|nought|nothing)\b|(?P<figure>[¤#]))"
    r"|shares? (?:\w+ ){1,3}(?:deemed|treated|regarded|considered|taken) (?:as |to be |to have )?"
    r"(?P<worthless>worthless|no value|(?:having|of) no value)"
)
_SUPPOSED = Words(r"(?:if|should|unless|may(?! [#§])|could|would|expected|last|suspen\w+)\b")


def read_closing_value(draft: Draft, statements: Sequence[Statement]) -> None:
    """Nil is a stated value like any other. Call it once the currency is known."""
    currency = draft.value("currency") or ("GBX" if draft.value("market") == "london" else None)
    for statement in statements:
        match = _VALUE.search(statement.words)
        if not match or _SUPPOSED.search(statement.words):
            continue
        figure = statement.sentence.figures[match.start("figure")] if match["figure"] else None
        if figure and figure.currency:
            draft.state_figure("terms.closing_value", figure)
        elif currency and (figure is None or figure.value == 0):
            draft.state("terms.closing_value", Money(currency, Decimal(0)), statement.sentence.span(*match.span()))
