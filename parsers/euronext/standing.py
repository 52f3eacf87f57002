"""How far the event has come: the notice's stage, and whether a condition is still open."""

from collections.abc import Callable, Sequence
from re import Match

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.timetable import UNDECIDED, lacks_a_day
from parsers.grammar.events import named_events
from parsers.grammar.outcomes import called_off, put_off, still_stands
from parsers.patterns import Pattern, Words
from parsers.text import Span, Text
from schemas.notice import Instruction

_TITLED = {
    "cancellation": Pattern(
        r"\b(?:cancell?(?:ation|ed)|withdraw(?:al|n)|revo(?:ked|cation)|lapsed?|abandon\w*|terminat(?:ed|ion)"
        r"|not proceeding|called off)\b"
        r"(?! (?:of|from) (?:the )?(?:listing|admission|trading|(?:treasury |own )?shares))(?<!share cancellation)"
    ),
    "correction": Pattern(
        r"\b(?:correct(?:ion|ed|ive)|amend(?:ment|ed)|revis(?:ed|ion)(?! offer)|erratum|corrigendum|rectifi\w+"
        r"|re-?issued?|replacement|postpone(?:d|ment))\b"
    ),
    "final": Pattern(r"\bfinal\b(?! dividend)"),
    "preliminary": Pattern(r"\b(?:preliminary|provisional|initial|advance) (?:notice|announcement)|\bpreliminary\b"),
}
_CORRECTS = Words(
    r"(?:this|present) (?:\w+ )?notice (?:\w+ ){0,3}?(?:corrects|amends|rectifies|is a correction|to correct)"
    r"|№[^.]{0,30} (?:is|are) (?:hereby )?(?:corrected|amended)"
    r"|№[^.]{0,80}(?:an error|incorrect|wrong|erroneous|misprint)|(?:error|misprint|mistake) in [^.]{0,30}№"
)
WITHDRAWS = Words(
    r"(?:№|notices?\b)[^.;]{0,60} (?:is|are|been) (?:hereby |therefore |accordingly |now )*"
    r"(?:withdrawn|cancelled|revoked|rescinded|annulled|void)"
    r"|(?:cancels?|revokes?|withdraws?|annuls?|rescinds?|withdrawing|cancelling) (?:\w+ ){0,4}?№"
    r"|adjustments?\b[^.;]{0,70} (?:(?:is|are|been) (?:hereby |therefore )?(?:cancelled|withdrawn|revoked))"
    r"|(?:announced|described|set out) in [^.;]{0,30}№[^.;]{0,20} will (?:therefore )?(?:not|no longer) "
    r"|notice (?:cancels|withdraws|revokes)"
)
_ADJUSTS = Words(r"(?:ratio|package|value|designation) method|(?:multipli|divid)ed by|ratio(?::| is| =)|re-?designated")
_LATER_NOTICE = (
    r"(?:final|further|later|subsequent|separate|second|follow-up|another|next|future|supplementary) "
    r"(?:corporate action )?(?:notice|announcement)"
)
_DEFERRED = Words(rf"{_LATER_NOTICE}|in due course|to follow|(?:will|to) be (?:announced|confirmed|advised)|tb[acd]\b")
_LEFT_OPEN = Words(
    r"ratio|lot size|(?:exercise|strike|settlement|reference) price|strikes|effective date|figures|fair value|adjusted"
    r"|the date|terms|details|final notice"
)
_NOT_DEFERRED = Words(
    rf"no {_LATER_NOTICE}|(?:this|the present) (?:is the )?final notice|final notice №|(?:not|nor) be (?:issu|publish)"
    r"|if any|equali[sz]ation"
)
_FUTURE = Words(r"will|shall|to be|to follow|tb[acd]|see\b|follows?\b|due|expected|await")

_CONSENT = (
    r"(?:approv|vote|voting|meeting|[ae]gm\b|resolution|sanction|clearance|consent|accept|success|succeed"
    r"|unconditional|condition"
    r"|authori[sz]|complet|adopt|court|regulator|threshold|becom\w+ effective|(?:scheme|merger|offer) takes effect"
    r"|backs?\b|carried|agree|passe[sd]|passing|tendered|go(?:es|ing)? ahead)"
)
_OPEN = Words(
    r"(?:subject to|conditional(?<!unconditional) (?:up)?on|contingent (?:up)?on|depend(?:s|ent|ing)? (?:up)?on"
    r"|provided(?: that)?|on condition"
    r"|pending|awaits?|awaiting|(?:requires?|needs?)(?! no\b| neither)|if|should(?! contact| ensure)|once|unless"
    rf"|assuming|in the event (?:that|of)|as soon as)\b[^.;]{{0,110}}?{_CONSENT}"
    r"|(?:yet|still|remains?|has|have|is|are|must|will|due) (?:still |first |yet )?(?:to )?be "
    r"(?:approved|sanctioned|voted|ratified|put to|submitted (?:to|for)|proposed to|asked to (?:approve|vote))"
    r"|(?:will|still to|yet to|must(?: first)?|have to|has to) (?:vote|decide|approve)"
    r"|(?:is|remains) (?:still )?conditional|(?:not yet|still to|yet to) (?:been )?approve"
    r"|approval[^.;]{0,50} (?:is|are|will be) (?:still )?(?:required|needed|sought|outstanding|pending)"
)
_NOT_OPEN = Words(
    r"(?:not|no longer|was|were|had been|nor|neither|without being|never) (?:\w+ )?$|(?:no|not)\b[^.;,]{0,40}$"
)
_MET = Words(
    r"(?:ha(?:s|ve|d|ving)|was|were) (?:\w+ ){0,3}?(?:approved|satisfied|fulfilled|met|sanctioned|obtained|passed"
    r"|adopted|granted|succeeded)"
    r"|(?:shareholders|meeting|[ae]gm)\b[^.;]{0,70}? (?:approved|adopted|passed|voted(?! down| against)|backed"
    r"|endorsed|decided)|approved (?:by|at|on)"
    r"|(?:declared|became|become|is now|is)[^.;]{0,30}? (?:unconditional|successful)"
    r"|conditions[^.;]{0,30} (?:satisfied|fulfilled|met)\b"
)
_NO_CONDITION = Words(r"none\b|n/?a\b|nil\b|no\b|not applicable|-?\.?$")
_NONE_LEFT = Words(
    r"(?<!declared )unconditional|no longer|no (?:\w+ ){0,2}(?:conditions?|approvals?|votes?)"
    r"|not (?:subject|conditional)|none (?:remain|outst)"
    r"|(?<!be )(?<!is )(?<!are )(?:satisfied|fulfilled|obtained|in place|met\b|waived|lifted|cleared)"
    r"|(?:gave|given|backed|voted|granted)\b"
)
_PAST = Words(r"(?:was|were|had been|previously|originally)\b[^,;]*$")
_ALL_MET = Words(
    r"(?:which|and|but) (?:\w+ ){0,3}?(?:ha(?:s|ve) (?:now |since |all )?been|was|were) (?:obtained|given|granted|met"
    r"|satisfied|received)|no conditions? remain"
)
_DATED_VOTE = Words(r"(?:meeting|assembly|[ae]gm|votes?|hearing)\b[^§;,]{0,40}§")
_STILL = Words(
    r"(?:not yet|yet to|still to|not so far|(?:is|are|remains?) (?:still )?(?:outstanding|pending|awaited))\b"
)
_CONSENTS = Words(_CONSENT)
_UNDONE = Words(r"(?:not|none|yet|neither|until|unless|once|if|when|to be|will be|must be)\b")
_BOARD_ONLY = Words(r"board|directors|prospectus")
_SIDE_MATTER = Words(
    r"contact|questions?|members (?:should|requir|who)|clients|entitlement has|positive value|policy\b"
    r"|new (?:series|maturit|expir)|lot size (?:is )?(?:higher|lower|other)"
)


def read_amendment(draft: Draft, titles: Sequence[Text], statements: Sequence[Statement]) -> None:
    """States the stage of a correction or a cancellation. Other stages are known only once the rest is read."""
    if span := _titled(titles, "cancellation") or _whole_event_off(draft, statements):
        draft.state("stage", "cancellation", span)
        return
    if span := _titled(titles, "correction") or _said_alone(put_off, statements):
        draft.state("stage", "correction", span)
        return
    for stage, cue in (("correction", _CORRECTS), ("cancellation", WITHDRAWS)):
        for statement in statements:
            if (
                (match := cue.search(statement.words))
                and not _OPEN.search(statement.words)
                and (stage == "correction" or "replace" not in statement.words)
            ):
                draft.state("stage", stage, statement.sentence.span(*match.span()))
                return


def _said_alone(said: Callable[[str], Match[str] | None], statements: Sequence[Statement]) -> Span | None:
    """Where a notice says so, if it orders no adjustment besides."""
    if any(_ADJUSTS.search(statement.words) for statement in statements):
        return None
    return next((s.sentence.span(*match.span()) for s in statements if (match := said(s.words))), None)


def _whole_event_off(draft: Draft, statements: Sequence[Statement]) -> Span | None:
    def of_the_whole(words: str) -> Match[str] | None:
        match = called_off(words)
        named = {mention.event for mention in named_events(words)} if match else set()
        return match if not named or named == set(draft.items("event_types")) else None

    span = _said_alone(of_the_whole, statements)
    return None if span and any(still_stands(statement.words) for statement in statements) else span


def _titled(titles: Sequence[Text], stage: str) -> Span | None:
    return next((title.span(*match.span()) for title in titles if (match := _TITLED[stage].search(title.string))), None)


def read_stage(draft: Draft, titles: Sequence[Text], statements: Sequence[Statement]) -> None:
    if draft.readings("stage"):
        return
    method = draft.readings("method")
    ratio = draft.readings("ratio")
    results = bool(draft.items("published_series"))
    if span := _titled(titles, "preliminary"):
        draft.state("stage", "preliminary", span)
    elif span := _titled(titles, "final"):
        draft.state("stage", "final", span)
    elif (
        not (ratio and results)
        and draft.value("method") != "none"
        and (span := _deferral(statements, bool(draft.readings("effective_date"))))
    ):
        draft.state("stage", "preliminary", span)
    elif method:
        unknown = (
            draft.value("method") == "ratio"
            and not ratio
            and not results
            and not draft.readings("terms.adjusted_lot_size")
        )
        draft.state("stage", "preliminary" if unknown else "final", (ratio or method)[0].span)


def _deferral(statements: Sequence[Statement], dated: bool) -> Span | None:
    for statement in statements:
        words = statement.words
        if statement.topic == "effective_date" and not dated and (UNDECIDED.search(words) or lacks_a_day(statement)):
            return statement.sentence.span()
        leaves = _DEFERRED.search(words) and _FUTURE.search(words) and _LEFT_OPEN.search(f"{statement.label} {words}")
        if leaves and not _NOT_DEFERRED.search(words):
            return statement.sentence.span()
    return None


def read_conditions(draft: Draft, statements: Sequence[Statement]) -> None:
    if draft.value("stage") == "cancellation":
        return
    verdicts = [(statement, _awaits_a_vote(draft, statement) or _is_open(statement)) for statement in statements]
    for statement, is_open in verdicts:
        if is_open:
            draft.state("conditional", True, statement.sentence.span())
    for statement, is_open in verdicts:
        if is_open is False and not draft.readings("conditional"):
            draft.add("instructions", Instruction("conditions_met"), statement.sentence.span())


def _awaits_a_vote(draft: Draft, statement: Statement) -> bool:
    """A meeting or hearing that is dated after the notice and by the effective date."""
    match = _DATED_VOTE.search(statement.words)
    issued, effective = draft.value("issue_date"), draft.value("effective_date")
    day = statement.sentence.figures[match.end() - 1].day(issued) if match else None
    return bool(day and issued and issued < day <= (effective or day))


def _is_open(statement: Statement) -> bool | None:
    """True for a condition that is still open, False for one that is met, None for neither."""
    words, labelled = statement.words, statement.topic == "conditions"
    if _SIDE_MATTER.search(words) and not labelled:
        return None
    cues = [cue for cue in _OPEN.finditer(words) if not _NOT_OPEN.search(words, max(0, cue.start() - 44), cue.start())]
    if (still := _STILL.search(words)) and (labelled or _CONSENTS.search(words, still.start(), still.end() + 50)):
        return True
    done = _MET.search(words)
    if done and _UNDONE.search(words[max(0, done.start() - 30) : done.end()]):
        return True if labelled or cues or "yet" in words else None
    if cues and not (
        _PAST.search(words, max(0, cues[0].start() - 30), cues[0].start()) or _ALL_MET.search(words, cues[0].end())
    ):
        return True
    if done:
        return None if _BOARD_ONLY.search(words) and "shareholders" not in words and not labelled else False
    if labelled and words.startswith(statement.label):
        settled = _NONE_LEFT.search(words)
        denied = settled and _UNDONE.search(words, max(0, settled.start() - 30), settled.start())
        return None if _NO_CONDITION.match(words, len(statement.label) + 2) or (settled and not denied) else True
    return None
