"""The issue date, the effective date and the cum date, told apart from a notice's many other dates."""

from collections.abc import Sequence
from datetime import date, timedelta

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.grammar.outcomes import is_moved_to, put_off
from parsers.grammar.sentences import DAY, Figure
from parsers.grammar.superseded import is_superseded, recalls_an_error
from parsers.patterns import Words
from parsers.text import Span
from schemas.notice import Instruction

UNDECIDED = Words(
    r"tb[acd]\b|t\.b\.[acd]|(?:to|will|shall) be (?:\w+ )?(?:announced|confirmed|determined|advised|notified|published"
    r"|set|fixed|communicated|decided|given)"
    r"|not (?:yet )?(?:been )?(?:known|set|fixed|determined|announced|available|confirmed)|pending|to follow|unknown"
    r"|yet to be"
)
NO_NEW_DAY = Words(r"until further notice|indefinitely|sine die|(?:later|future|unspecified) date|no new (?:\w+ )?date")
_NEW_DAY = Words(r"(?:new|revised) (?:ex[ -]|effective )?(?:date|timetable)")
_ON = (
    r"(?: is| will be| shall be| of|,| being| i\.e\.| namely| on| as of| as from| from| therefore| now| remains"
    r"| set for| trading| business| the (?:start|opening|open) of)*+[ (:]++$"
)
_EFFECTIVE = Words(
    rf"effective date(?: of the adjustments?)?\"?{_ON}"
    r"|(?:adjustments?|re-?designation|changes? to the contracts)(?: [a-z]+){0,5} "
    rf"(?:takes? effect|effective|with effect|into (?:effect|force)){_ON}"
)
_CALLED_EFFECTIVE = Words(r"§,? \(?(?:being |which is )?the \"?effective date")
_EX = Words(
    r"(?:ex(?:[ -](?:the )?(?:dividend|rights?|entitlement|date|bonus|split|capital|special|distribution|repayment"
    rf"|return))*+(?: date)?|detached){_ON}"
)
_FROM = Words(r"(?:with effect from|effective|as (?:of|from)|on and from) $")
_OTHER_PAYMENT = Words(
    r"(?:ordinary|regular|final|interim|annual|quarterly|next|expected) (?:\w+ )?dividend|dividends\b|was|were|went|had"
)
_CLOSE = (
    r"(?:close|end|closing) of (?:the )?(?:business|trading|day|session|market)(?: session| day| hours)?"
    r"|(?:market )?close"
)
_CUM_PRICE = Words(r"cum[ -](?:\w+[ -])?price[^§]{0,160}$")
_CUM_DAY = Words(r"(?:cum[ -](?:\w+[ -])?da(?:te|y)|last (?:\w+ )?day[^§]{0,40} cum\b[^§]{0,24})[^§]{0,14}$")
_CALLED_CUM = Words(r"§,? \(?(?:being |which is )?the \"?(?:last )?cum[ -]")
_AFTER_CLOSE = Words(
    rf"(?:after|following|from|at|as of) (?:the )?(?:{_CLOSE}|trading (?:ends|closes|has \w+))(?: on| of)?[ ,]$"
    r"|(?:evening|night) of $"
)
_SETTLEMENT = Words(r"settlement prices?(?: (?!will|shall|to |and )[^\s§]+){0,7} $")
_CLOSING_PRICE = Words(r"(?:closing (?:\w+ )?price|official close)[^§]{0,110}$")
_CHANGES = Words(r"adjust|re-?designat|following|ratio\b|package|basket|changes")
_EVENING = Words(r"clos(?:e|ing)|session|evening|night|end of|end(?:s|ed)|cum\b|settlement price")
_ANOTHER_MATTER = Words(r"meeting|approv|announced on|press release|volatilit|average|suspended|halted|last traded")
_NOT_THE_CLOSE = Words(r"margin|record|register|accept|orders?\b|tender period|offer (?:period|clos)|revert|back to")


def read_dates(draft: Draft, statements: Sequence[Statement]) -> None:
    for statement in statements:
        if statement.topic == "issue_date" and not statement.passage.attached and not draft.readings("issue_date"):
            for figure in statement.sentence.marked(DAY)[:1]:
                _state(draft, "issue_date", figure)
    for statement in statements[:14]:
        if (
            not draft.readings("issue_date")
            and not statement.passage.prose
            and not statement.topic
            and not statement.label
        ):
            for figure in statement.sentence.marked(DAY)[:1]:
                _state(draft, "issue_date", figure)
    dated = [(statement, figure) for statement in statements for figure in statement.sentence.marked(DAY)]
    dated = _still_valid(draft, dated)
    if draft.value("stage") == "correction" and (span := _postponement(statements, dated)):
        draft.add("instructions", Instruction("postponed"), span)
        return
    if draft.value("stage") == "correction":
        for statement, figure in dated:
            figure.recalled = recalls_an_error(statement.sentence) and not statement.topic.endswith("_date")
    undecided = any(s.topic == "effective_date" and _is_undecided(s.words) for s in statements)
    for statement, figure in dated:
        decided = statement.topic == "effective_date" and not _is_undecided(statement.words)
        if not undecided or decided or is_moved_to(statement.words, figure.at):
            _read_effective_date(draft, statement, figure)
    for statement, figure in sorted(dated, key=lambda entry: entry[1].day() or date.min, reverse=True):
        _read_cum_date(draft, statement, figure)


def _still_valid(draft: Draft, dated: list[tuple[Statement, Figure]]) -> list[tuple[Statement, Figure]]:
    """In "moved from 2 May to 9 July", 2 May no longer holds, even where the heading repeats it."""
    valid = [(statement, figure) for statement, figure in dated if not is_superseded(statement.sentence, figure.at)]
    near = draft.value("issue_date")
    old = {
        earlier.day(near)
        for statement, figure in valid
        if is_moved_to(statement.words, figure.at)
        for earlier in statement.sentence.marked(DAY, 0, figure.at)
        if is_superseded(statement.sentence, earlier.at)
    }
    return [(s, figure) for s, figure in valid if not (old and s.topic == "effective_date" and figure.day(near) in old)]


def _postponement(statements: Sequence[Statement], dated: list[tuple[Statement, Figure]]) -> Span | None:
    """Where a correction takes the effective date away and gives no other."""
    if any(is_moved_to(statement.words, figure.at) for statement, figure in dated):
        return None
    fields = [statement for statement in statements if statement.topic == "effective_date"]
    delays = [statement for statement in statements if put_off(statement.words)]
    open_ended = any(
        NO_NEW_DAY.search(s.words) or (UNDECIDED.search(s.words) and _NEW_DAY.search(s.words)) for s in statements
    )
    has_day = any(s in fields or _EFFECTIVE.search(s.words, 0, figure.at) for s, figure in dated)
    found = [statement for statement in fields if _is_undecided(statement.words)]
    found += delays if open_ended or not has_day else []
    return found[0].sentence.span() if found else None


def lacks_a_day(statement: Statement) -> bool:
    """An Effective Date field that has words in place of a date."""
    return (
        statement.topic == "effective_date"
        and not any(map(str.isdigit, statement.passage.value.string))
        and bool(statement.passage.lines)
    )


def _is_undecided(words: str) -> bool:
    return words.startswith(("effective", "the effective")) and bool(UNDECIDED.search(words.partition(DAY)[0]))


def _state(draft: Draft, path: str, figure: Figure, *, weak: bool = False) -> None:
    figure.taken = True
    day = figure.day(draft.value("issue_date"))
    draft.state(path, day, figure.span, weak=weak or figure.recalled)
    if day is None and not weak:
        message = f"The {path.replace('_', ' ')} {draft.quote(figure.span)} is no day of the calendar."
        draft.flag("incomplete_notice", message, figure.span, field=path)


def _read_effective_date(draft: Draft, statement: Statement, figure: Figure) -> None:
    words, at = statement.words, figure.at
    window = (words, max(0, at - 120), at)
    if _AFTER_CLOSE.search(*window):
        return
    if is_moved_to(words, at):
        figure.recalled = False
        _state(draft, "effective_date", figure)
        return
    opens_field = words.startswith(statement.label) or words.startswith(DAY)
    labelled = opens_field and not any(other.taken for other in statement.sentence.marked(DAY, 0, at))
    if (
        (statement.topic == "effective_date" and labelled)
        or _EFFECTIVE.search(*window)
        or _CALLED_EFFECTIVE.match(words, at)
    ):
        _state(
            draft,
            "effective_date",
            figure,
            weak=draft.value("stage") == "cancellation" and statement.topic != "effective_date",
        )
    elif (statement.topic == "ex_date" and labelled) or _EX.search(*window):
        events = set(draft.items("event_types"))
        if not _OTHER_PAYMENT.search(words) and draft.value("stage") != "cancellation":
            own = len(events) == 1 and not ("dividend" in words and "special_dividend" not in events)
            _state(draft, "effective_date", figure, weak=not own or bool(events & {"takeover", "repurchase_offer"}))
    elif (
        _FROM.search(*window)
        and _CHANGES.search(words)
        and not draft.readings("effective_date")
        and draft.value("stage") != "cancellation"
    ):
        _state(draft, "effective_date", figure, weak=True)


def _read_cum_date(draft: Draft, statement: Statement, figure: Figure) -> None:
    words, at = statement.words, figure.at
    window = (words, max(0, at - 200), at)
    earlier = statement.sentence.marked(DAY, 0, at)
    clause = words[earlier[-1].at if earlier else 0 : at]
    if figure.taken or words.endswith(("before ", "preceding ", "prior to "), 0, at):
        return
    labelled = (statement.topic == "cum_date" or statement.label.startswith("cum")) and not earlier
    closes = _AFTER_CLOSE.search(*window) and not _NOT_THE_CLOSE.search(clause)
    if (
        labelled
        or _CUM_PRICE.search(*window)
        or _CUM_DAY.search(*window)
        or _CALLED_CUM.match(words, at)
        or (
            closes
            and not earlier
            and (_CHANGES.search(words) or statement.topic == "effective_date")
            and "order" not in words
        )
        or (_SETTLEMENT.search(*window) and "ratio" in words and not earlier)
        or (_CLOSING_PRICE.search(*window) and "cum event price" in words[at:] and not earlier)
    ):
        day, effective = figure.day(draft.value("issue_date")), draft.value("effective_date")
        _state(draft, "cum_date", figure, weak=bool(closes and day and effective and day >= effective))
    elif not draft.readings("cum_date") and _is_eve(
        statement, figure, draft.value("effective_date"), bool(closes or _EVENING.search(clause))
    ):
        _state(draft, "cum_date", figure, weak=True)


def _is_eve(statement: Statement, figure: Figure, effective: date | None, at_close: bool) -> bool:
    """Whether it is the last weekday before the effective date, or a close that only holidays can part from it."""
    day = figure.day(effective)
    if not (day and effective) or statement.topic == "reference" or _ANOTHER_MATTER.search(statement.words):
        return False
    adjusting = statement.section not in ("details", "conditions")
    if effective - day == timedelta(3 if day.weekday() == 4 else 1):
        return adjusting or at_close
    return (
        (at_close or statement.topic == "adjustments") and adjusting and timedelta(0) < effective - day <= timedelta(5)
    )
