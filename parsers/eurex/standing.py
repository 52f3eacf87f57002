"""How far the event has come, when it takes effect, and by which method."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.grammar.events import SPECIAL
from parsers.grammar.sentences import DAY, Sentence
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from parsers.text import Span, Text
from schemas.notice import Method

_UNDONE = (
    r"(?:revoked|cancell?ed|withdrawn|reversed|rescinded|void|annulled|undone|called off|abandoned|rolled back"
    r"|taken back|no longer (?:valid|in force))"
)
_UNDO = (
    r"(?:revok|revocation|cancel|withdr[ae]w|revers(?:e[sd]?|ing|al)(?= (?:of|the|its|this)\b)|rescind|annul|undo"
    r"|abandon|scrap|dropp|call(?:s|ed|ing)? off)"
)
_ADJUSTMENT = r"(?:adjustments?|results?|corporate action|announcement)"
_EVENT = (
    rf"(?:{SPECIAL} (?:cash )?dividend|additional dividend|rights issue|capital (?:increase|repayment)|split"
    r"|consolidation|offer|bonus issue|distribution)"
)
_TITLE_REVOKED = Pattern(
    rf"\b(?:{_UNDONE}|revocation|reversal|(?<!share )(?:cancell?ation|withdrawal)(?! of (?:\w+ )?shares))\b"
)
_REVOKED, _CALLED_OFF = (
    Words(
        rf"{subject}\b(?:(?!orders|quotes|shares)[^.;]){{0,90}}?(?:is|are|be|been|was|were|[:(-]) ?(?:\w+ )?{_UNDONE}"
        rf"|{_UNDO}\w* (?:of )?(?:the|its|this|these|that) (?:[\w-]+ ){{0,3}}?{subject}\b"
    )
    for subject in (_ADJUSTMENT, _EVENT)
)
_BARELY_REVOKED = Words(rf"^\W*(?:(?:will be|to be|is|has been) )?{_UNDONE}\b")
_HYPOTHETICAL = Words(
    r"(?:if|should|unless|may|could|would|in case|in the event"
    r"|(?:not|never)(?: been| be)? (?:revok|cancel|withdr|revers))"
)
_REPLACED = Words(r"replac|supersed|corrected")
_CORRECTED_LINE = Pattern(
    rf"\bcorrect(?:ed|ion)\b|\b(?:updated?|revised|amended) {labels.RESULT}|{labels.RESULT}\W++update"
)
_CORRECTED_TITLE = Pattern(r"\b(?:update[ds]?|correct(?:ed|ion)|amended|revised|korrektur)\b")
_CORRECTS = Words(
    r"^\W*(?:update[d]?|correction|corrected)\b(?! [^.;:]{0,40}will be)"
    r"|(?:results?|r-? ?factor|strikes?|prices?|sizes?|figures?|table|page|announcement)"
    r"[^.;]{0,50} (?:corrected|updated|revised)"
    r"|(?:corrects|corrected|updated|revised) (?:the |an? )?(?:\w+ )?(?:result|r-? ?factor|strike|figure)"
)
_TO_COME = Words(r"will be (?:\w+ )?(?:updated|revised)")
_CONDITION = Words(
    r"subject to|conditional|provided (?:that|the)|pending|propos|will (?:resolve|vote|decide)"
    r"|if (?:the )?[^.]{0,40}approv"
)
_MET = Words(r"approved|resolved|succe(?:eded|ssful)|unconditional")

_EX_DAY = Words(
    r"(?P<ex>ex(?:[ -](?:da(?:te|y)|div\w*|rights?|split|bonus|entitlement)|(?= the | on | §| from | as ))\b)"
    r"|effective|with effect|takes? effect|adjusted(?= (?:on|as of|from) §)"
)
_EX_DAY_AFTER = Words(
    r"§,? \(?(?:is |will be |being |as )?(?:the )?(?:ex[ -]da(?:te|y)|effective date)(?![: ]*(?:is |will be )?§)"
)
_CUM_DAY = Words(r"cum[ -](?:trading )?da(?:te|y)|closing auction")
_ANOTHER_DAY = Words(r"record|pay|paid|meeting|[ae]gm|until|before|after|period|revok|publish|announc|;|cum\b|dated")
_ORDINARY_ONLY = Words(r"(?:ordinary|regular|interim|final) (?:cash )?dividend")
_THIS_EVENT = Words(
    rf"{SPECIAL}|additional|both|same|contracts?|adjust|options|futures|split|consolidat|rights|repayment"
)
_ABOUT_CONTRACTS = Words(r"contracts?|adjust|options|futures|^\W*effective")

_FACTOR = Words(labels.FACTOR)
_METHODS: dict[Method, Words] = {
    "package": Words(r"basket|package"),
    "fair_value": Words(r"fair[ -]value"),
    "none": Words(r"no (?:contract )?adjustment|(?:contracts|products)[^.;]{0,40} not (?:be )?adjusted"),
}


def read_dates(draft: Draft, sentences: Sequence[Sentence]) -> None:
    near = draft.value("effective_date") or draft.value("issue_date")
    for sentence in sentences:
        words, start = sentence.words, 0
        for figure in sentence.marked(DAY):
            before, start = words[start : figure.at], figure.at + 1
            if is_superseded(sentence, figure.at) and not before.endswith("effect from "):
                continue
            cue, cum = _EX_DAY.last(before), _CUM_DAY.last(before)
            if cum and len(before) - cum.end() < 30 and not (cue and cue.start() > cum.start()):
                draft.state("cum_date", figure.day(near), figure.span)
                continue
            led = cue and len(before) - cue.end() < 60 and not _ANOTHER_DAY.search(before, cue.end())
            if not (led or _EX_DAY_AFTER.match(words, figure.at)):
                continue
            if (_ORDINARY_ONLY.search(before) and not _THIS_EVENT.search(before)) or _REVOKED.search(before):
                continue
            if cue and not cue["ex"] and not _ABOUT_CONTRACTS.search(words):
                # The day on which a merger or a new name takes legal effect need not be that of the adjustment.
                if _THIS_EVENT.search(words):
                    draft.state("effective_date", figure.day(near), figure.span, weak=True)
            else:
                draft.state(
                    "effective_date", figure.day(near), figure.span, weak=draft.value("stage") == "cancellation"
                )


def read_revocation(draft: Draft, title: Text | None, sentences: Sequence[Sentence]) -> None:
    if title and (match := _TITLE_REVOKED.search(title.string)):
        draft.state("stage", "cancellation", title.span(*match.span()))
        return
    firm = [s for s in sentences if not _HYPOTHETICAL.search(s.words) and not _REPLACED.search(s.words)]
    for pattern in (_REVOKED, _BARELY_REVOKED, _CALLED_OFF):
        for sentence in firm:
            if pattern.search(sentence.words):
                span = sentence.span()
                draft.state("stage", "cancellation", span)
                if pattern is _CALLED_OFF and draft.readings("ratio"):
                    message = f"The event is called off, {draft.quote(span)}, but the result is not said to be revoked."
                    draft.flag("unread_instruction", message, span, field="stage")
                return


def read_stage(
    draft: Draft, title: Text | None, result_lines: Sequence[Text], sentences: Sequence[Sentence], whole: Span
) -> None:
    """`whole` stands for the page where nothing else does."""
    if draft.readings("stage"):
        return
    result = next((reading.span for reading in draft.readings("ratio")), None)
    settled = draft.value("method") in ("redesignation", "none")
    if not (result or settled or draft.items("published_series")):
        draft.state("stage", "preliminary", whole)
        for sentence in sentences:
            if _CONDITION.search(sentence.words) and not _MET.search(sentence.words):
                draft.state("conditional", True, sentence.span())
        return
    cues = [(title, _CORRECTED_TITLE)] if title else []
    cues += [(line, _CORRECTED_LINE) for line in result_lines]
    spans = [text.span(*match.span()) for text, cue in cues if (match := cue.search(text.string))]
    spans += [s.span() for s in sentences if _CORRECTS.search(s.words) and not _TO_COME.search(s.words)]
    draft.state("stage", "correction" if spans else "final", spans[0] if spans else result or whole)


def read_method(draft: Draft, sentences: Sequence[Sentence], whole: Span) -> None:
    if draft.readings("ratio") or draft.items("published_series"):
        draft.state("method", "ratio", next((reading.span for reading in draft.readings("ratio")), whole))
        return
    events = set(draft.items("event_types"))
    if events and events <= {"isin_change", "name_change"}:
        draft.state("method", "redesignation", whole)
        return
    for method, cue in _METHODS.items():
        for sentence in sentences:
            if cue.search(sentence.words) and not _HYPOTHETICAL.search(sentence.words):
                draft.state("method", method, sentence.span())
                return
    named = next((s.span() for s in sentences if _FACTOR.search(s.words)), None)
    if named or (events and not events & {"takeover", "demerger", "delisting"}):
        draft.state("method", "ratio", named or whole)
