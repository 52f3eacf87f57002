"""Lot sizes that the prose states: the standard one, and what it becomes."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from parsers.draft import Draft, Reading
from parsers.euronext.layout import Statement
from parsers.euronext.orders import SUBJECT
from parsers.euronext.understanding import Understanding, is_about_new_listings
from parsers.grammar.changes import LOT
from parsers.grammar.sentences import COUNT, Figure
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from parsers.text import Span
from schemas.notice import Action, Instruction, Kind

_LOT = Words(LOT)
_NOT_A_SIZE = Pattern(
    r"#(?: |-)?(?:decimal|place|(?:business |trading |working )?day|month|year"
    r"|(?:additional|new|extra|further) (?:contract|lot)|contracts?|lots?|for (?:#|every|each)|of the|or more|[:/] ?#)",
    cased=True,
)
_SHARES_A_LOT = Pattern(
    r"# (?:[^\s#]+ ){0,3}?shares (?:per|a|each|for each|to the|in each|in a) (?:lot|contract)", cased=True
)
_COVERS = Words(
    r"(?:lot|contract)s? (?:will |shall )?(?:then |now |therefore |continue to )?"
    r"(?:cover|represent|deliver|be (?:on|for)|comprise|relate to)s? $"
)
_ADJUSTED = Words(
    r"adjusted|new\b(?! series| contracts?| expir| matur| list)|revised|corrected|correct\b|resulting|results? in"
    r"|becom|after|giv(?:es?|ing)|chang|increas|decreas|reduc|ris(?:e|ing)|fall|go(?:es)? |mov|-> |= |i\.e\."
    r"|(?:will|shall) (?:\w+ )?be $|(?:set|fixed) (?:at|to) $|up to $|down to $|ends? up"
    r"|should (?:\w+ ){0,3}?(?:read|said|been)|yield|round|now"
)
_STANDARD = Words(
    r"standard|exceeds?|than|above|normal|usual|regular|default|remain|stay|unchanged|keep|retain|continue|kept"
    r"|maintain"
)
_OLD = Words(
    r"(?:from|current(?:ly)?|existing|old|previous(?:ly)?|original|present(?:ly)?|heretofore|hitherto|today|was"
    r"|instead of|before|unadjusted)\b[^#]{0,30}$"
)
_TO = Words(r"(?:to|->|becomes?|becoming) $")
_CONTRACT = Words(r"contract|lot|option|future|series|maturit|expir|listing|listed|class")
_USUAL_LOTS = (10, 100, 500, 1000, 5000, 10_000)
_LEFT_OVER = Words(r"(?:remaining|other|extra|excess of|surplus of|remainder of|balance of|additional) $")
_DENIED = Words(r"neither\b|not (?:be )?(?:chang|move|adjust)")
_REPLACES = Words(
    r"#(?: shares)?,? \(?(?:instead of|in place of|rather than|(?:up |down )?from|previously|was|formerly)"
)
_KEPT = Words(
    r"(?:remains?|stays?|kept|maintained|unchanged|left|continues? to be)(?: unchanged| the same)?(?: at| as)?[ (]+$"
)


_WHOSE = Words(r"#(?: shares)? (?:for |\(|in the case|per )")

StatedLot = tuple[Instruction, Span]


def read_lots(result: Understanding) -> list[StatedLot]:
    """Each lot size in the sentence, for the contracts named right after it, else before it."""
    statement, draft = result.statement, result.draft
    words = statement.words
    figures = list(_lot_figures(statement, draft.value("ratio"))) if COUNT in words else []
    lots: list[StatedLot] = []
    start = 0
    for index, (action, figure) in enumerate(figures):
        figure.taken = True
        end = figures[index + 1][1].at if index + 1 < len(figures) else None
        end = max(words.rfind(" and ", figure.at, end), words.rfind(", ", figure.at, end)) % (end + 1) if end else None
        scope = (_WHOSE.match(words, figure.at) and result.named(figure.at, end)) or result.scope(start, figure.at)
        start = figure.at
        if action == "keep_lot":
            action = "standard_lot"
            if "standard" not in words and not any(order.new_code for order in draft.items("instructions")):
                result.order(Instruction("keep_lot"), scope)
        if not (action == "adjusted_lot" and "remainder_code" in result.actions):
            result.actions.add(action)
            lots += [
                (target, figure.span) for target in result.targets(Instruction(action, number=figure.value), scope)
            ]
    return lots


def settle_lots(draft: Draft, kinds: Mapping[str, Kind | None], lots: Sequence[StatedLot]) -> None:
    """The terms are the lots of the options, or of the only group that has one stated."""
    for action in ("standard_lot", "adjusted_lot"):
        groups: dict[str | None, list[Reading]] = {}
        for order, span in lots:
            if order.action == action:
                draft.add("instructions", order, span)
                groups.setdefault(order.contract_code or order.kind, []).append(Reading(order.number, span))
        options = [group for group in groups if group is None or kinds.get(group, group) == "option"]
        chosen = options or list(groups)
        one_class = options and list(kinds.values()).count("option") == 1
        if not one_class and len({groups[group][0].value for group in chosen}) > 1:
            chosen = chosen[:1]
        for group, readings in groups.items():
            if group in chosen:
                for reading in readings:
                    draft.state(f"terms.{action}_size", reading.value, reading.span)
            elif len({reading.value for reading in readings}) > 1:
                name = f"{action} size of {group if group in kinds else f'the {group}s'}".replace("_", " ")
                draft.contradiction("instructions", readings, name)


def _lot_figures(statement: Statement, ratio: Decimal | None) -> Iterator[tuple[Action, Figure]]:
    """`keep_lot` is for a standard lot that is said to stay."""
    words, start = statement.words, 0
    previous: Action | None = None
    for figure in statement.sentence.marked(COUNT):
        at = figure.at
        before, start = words[start:at], at + 1
        if figure.taken or not figure.value or figure.value < 2 or figure.value % 1:
            continue
        action = _by_arithmetic(figure.value, ratio)
        if _is_a_lot(statement, at):
            worked_out = action == "adjusted_lot" and figure.value not in _USUAL_LOTS and "standard" not in before[-30:]
            action = action if worked_out else _action(statement, before, at, previous) or action
        elif not _may_be_a_lot(statement, at, action):
            continue
        if action == "adjusted_lot" and (figure.recalled or is_superseded(statement.sentence, at)):
            figure.taken = True
        elif action:
            previous = action
            yield action, figure


def _may_be_a_lot(statement: Statement, at: int, action: Action | None) -> bool:
    """A count with no word for a lot beside it, in an order about contracts."""
    words = statement.words
    if statement.section == "details" or not (_CONTRACT.search(f"{statement.label} {words}") and action):
        return False
    if _NOT_A_SIZE.match(words, at) or words.endswith("by ", 0, at) or "=" in words:
        return False
    return action == "adjusted_lot" or (
        words.startswith("# shares", at) and words.count(COUNT) < 3 and "package" not in words
    )


def _by_arithmetic(size: Decimal, ratio: Decimal | None) -> Action | None:
    """With no word to go by, a usual lot is the standard one, and what the ratio makes of one is the adjusted lot."""
    if ratio and ratio != 1 and size > 9 and any(abs(lot / ratio - size) < 1 for lot in _USUAL_LOTS):
        return "adjusted_lot"
    return "standard_lot" if size in _USUAL_LOTS else None


def _is_a_lot(statement: Statement, at: int) -> bool:
    words, shape = statement.words, statement.sentence.shape
    of_a_company = (
        shape[at + 1 : at + 4].lstrip(" ").isalpha()
        and shape[at + 2 : at + 4].istitle()
        and not words.startswith("# share", at)
    )
    if _NOT_A_SIZE.match(words, at) or of_a_company or _LEFT_OVER.search(words, max(0, at - 14), at):
        return False
    if words.startswith(("# share lot", "#-share lot", "# share contract", "#-share contract"), at):
        return True
    if _SHARES_A_LOT.match(words, at) or _COVERS.search(words, max(0, at - 50), at):
        return "package" not in words and " and #" not in words and "together" not in words
    if words.endswith(("standard ", "standard of "), 0, at):
        return True
    subject = SUBJECT.last(words, 0, at) or SUBJECT.search(statement.label)
    operand = words.endswith(("by ", "ratio (", "ratio of ", "nearest "), 0, at)
    return bool(subject and subject.lastgroup == "lot") and not operand


def _action(statement: Statement, before: str, at: int, previous: Action | None) -> Action | None:
    words = statement.words
    if is_about_new_listings(statement) and "adjusted lot" not in before:
        return "standard_lot"
    if _DENIED.search(before):
        return "standard_lot"
    if _KEPT.search(before):
        return "keep_lot"
    if _TO.search(before) and previous:
        return "adjusted_lot"
    standard, adjusted = _STANDARD.last(before), _ADJUSTED.last(before)
    if _OLD.search(before) or words.startswith(("# to #", "# -> #", "# shares to #", "# becomes"), at):
        return "standard_lot"
    if standard and (
        not adjusted
        or standard.start() > adjusted.start()
        or (adjusted[0].startswith(("will", "shall")) and "adjusted" not in before)
    ):
        return "standard_lot"
    if adjusted:
        return "adjusted_lot"
    if previous and len(before) < 60 and not _LOT.search(before):
        return previous
    if statement.label.startswith(("adjusted", "new lot")) or _REPLACES.match(words, at):
        return "adjusted_lot"
    return "standard_lot" if before.endswith(("size of ", "size (", "size: ", "lot of ", "size is ", "size ")) else None
