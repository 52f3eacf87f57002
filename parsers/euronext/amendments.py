"""Postponements, and what a correction or a cancellation says that cannot be followed."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.standing import WITHDRAWS
from parsers.euronext.timetable import NO_NEW_DAY
from parsers.grammar.events import named_events
from parsers.grammar.outcomes import called_off, put_off, still_stands
from parsers.grammar.sentences import DAY
from parsers.patterns import Words

_OF_A_CORRECTION = Words(r"correction|corrigendum|erratum|amendment|(?:corrected|amended|revised) (?:notice|ratio)")
_UNDONE = Words(r"withdr|cancel|revok|rescind|annul|void|disregard|ignored")
_IN_PART = Words(
    r"(?:only|solely|except|other than|apart from)\b[^.;]{0,50}(?:options|futures|series|expir)"
    r"|(?:options|futures|series) only|in part\b|partly|partially"
)
_RESTORES = Words(r"appl(?:y|ies) (?:once )?again|reinstated|restored|revived|reverts? to")
_DATE_IN_DOUBT = Words(
    r"(?:ex[ -]|effective )date[^.;]{0,30}(?:no longer|withdrawn|cancelled|void)|not (?:take (?:place|effect)|go ex)\b"
    r"|(?:new|revised) (?:ex[ -]|effective )?date (?:will|is to|to) "
)
_DENIES = Words(r"(?:no|not|without|dropped|removed)\b(?!\.)")
_AS_BEFORE = Words(r"not (?:be )?(?:affect|chang|alter)|no (?:other|change|effect)|unchanged")
_DISOWNS = Words(
    r"№[^.;]{0,60}(?:disregarded|ignored|issued in error|no longer appl)|(?:disregard|ignore) [^.;]{0,20}№"
)


def report_amendments(draft: Draft, statements: Sequence[Statement]) -> None:
    doubt_about = _in_cancellation if draft.value("stage") == "cancellation" else _in_other_notice
    for statement in statements:
        if (statement.passage.prose or statement.passage.listed) and (doubt := doubt_about(draft, statement)):
            span = statement.sentence.span()
            draft.flag("unread_instruction", f"This was not understood, as {doubt}: {draft.quote(span)}.", span)


def _in_cancellation(_: Draft, statement: Statement) -> str | None:
    words = statement.words
    if still_stands(words):
        return "it keeps a part of what the notice cancels"
    if _UNDONE.search(words) and _IN_PART.search(words):
        return "it cancels only a part"
    if _UNDONE.search(words) and _OF_A_CORRECTION.search(words):
        return "it may withdraw only a correction"
    return None


def _in_other_notice(draft: Draft, statement: Statement) -> str | None:
    words = statement.words
    corrects, method = draft.value("stage") == "correction", draft.value("method")
    if method != "none" and (match := called_off(words)):
        dropped = {mention.event for mention in named_events(match[0])}
        if (corrects and not draft.readings("ratio")) or not dropped or dropped & set(draft.items("event_types")):
            return "it calls off the event or a part of it"
    if put_off(words) and NO_NEW_DAY.search(words) and draft.readings("effective_date"):
        return "it postpones the event, and the notice has an effective date all the same"
    if not corrects or method:
        return None
    restates = draft.items("published_series") or any(figure.taken for figure in statement.sentence.figures.values())
    if (WITHDRAWS.search(words) or _DISOWNS.search(words)) and not restates:
        return "it withdraws a notice and gives no adjustment in its place"
    if put_off(words) and DAY not in words and draft.readings("effective_date"):
        return "it postpones the event, and the effective date may be the old one or the new"
    if _RESTORES.search(words):
        return "it brings back what an earlier notice said"
    if _DATE_IN_DOUBT.search(words) and draft.readings("effective_date"):
        return "it puts the effective date in doubt"
    denies = _DENIES.search(words) and not _AS_BEFORE.search(words)
    if denies and not restates and named_events(_DENIES.remove(words)):
        return "it may drop a part of the event"
    return None
