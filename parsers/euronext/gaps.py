"""What a notice should have and has not: a field, a term, its attachment or its end."""

from collections.abc import Sequence, Set

from parsers.draft import Draft
from parsers.euronext.labels import ATTACHMENT
from parsers.euronext.layout import Passage, Statement
from parsers.euronext.timetable import UNDECIDED, lacks_a_day
from parsers.furniture import PAGE_NUMBER
from parsers.grammar.cells import split_cells
from parsers.grammar.columns import heading_cells
from parsers.grammar.sentences import AMOUNT, COUNT, Figure
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from parsers.text import Span, Text
from schemas.notice import AMOUNT_TERMS, EventType, Instruction

_PROMISE = Words(
    rf"(?:the|see|in|an|per) {ATTACHMENT}\b|attached(?! to (?!this|the (?:present )?notice))|annexed|appended|enclosed"
    r"|overleaf|(?:next|following) pages?"
    r"|tables? (?:below|that follows?)|following tables?|(?:shown|listed|set out|tabulated) below"
)
_ELSEWHERE = Words(
    r"(?:conditions?|rights?|coupons?|warrants?) attached|"
    r"(?:final|further|later|subsequent|separate|earlier|previous|original|that|preliminary) notice|№|no attachment"
    r"|there is no"
)
_RESULTS = Words(
    r"(?:exercise|reference|settlement) price|strike|adjusted (?:series|values|figures)|lot size|lots\b|fair values"
)
_CLOSING = Words(r"contact|enquir|queries|questions|further information|†|regards|sincerely|faithfully")
_ENDS_WELL = Pattern(r"[.!?)\"]$|\S@\S|www\.|https?:|\.(?:com|eu|uk|nl|fr|be)\b\S*$|\d{3}$")
_NEEDS: dict[EventType, tuple[tuple[str, ...], ...]] = {
    "rights_issue": (("subscription_price",), ("new_shares",)),
    "special_dividend": (("special_dividend", "capital_return"),),
    "capital_return": (("capital_return", "special_dividend"),),
    "stock_split": (("shares_after",),),
    "consolidation": (("shares_after",),),
    "bonus_issue": (("new_shares",),),
    "stock_dividend": (("new_shares",),),
    "repurchase_offer": (("tender_price",), ("tender_shares",)),
    "takeover": (("offer_cash", "shares_after"),),
}
_SHARES = Words(r"#[ -](?:[^\s#]+ ){0,4}?(?:shares?|for|into)\b|# ?: ?#")
_ABOUT_LOTS = Words(r"lot|contract")


def report_gaps(
    draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement], furniture: Sequence[Text], end: Span
) -> None:
    _missing_fields(draft, statements, end)
    if draft.value("stage") != "cancellation":
        _missing_attachment(draft, passages, statements)
        _missing_terms(draft, statements, end)
    _missing_end(draft, passages, statements, furniture, end)


def _missing_fields(draft: Draft, statements: Sequence[Statement], end: Span) -> None:
    stage = draft.value("stage")
    postpones = Instruction("postponed") in draft.items("instructions")
    amends = stage == "cancellation" or postpones or (stage == "correction" and draft.items("references"))
    needed = {"market": "names no market", "company": "names no company", "issue_date": "has no issue date"}
    if not amends:
        needed |= {
            "contracts": "lists no contracts",
            "isins": "gives no ISIN",
            "event_types": "names no known type of event",
            "method": "does not say how the contracts are adjusted",
        }
        undecided = any(
            UNDECIDED.search(s.words) or lacks_a_day(s) or "notice" in s.words
            for s in statements
            if "date" in f"{s.label} {s.words}"
        )
        if not (undecided and stage == "preliminary") and draft.value("method") != "none":
            needed["effective_date"] = "has no effective date, and does not say that one will follow"
        if draft.value("method") == "package" and stage != "preliminary":
            needed["package"] = "does not say what the package holds"
    if "isins" in needed and {entry.role for entry in draft.items("isins")} == {"other"}:
        draft.flag("incomplete_notice", "The notice gives no ISIN that reads as the company's own.", end, field="isins")
    for path, lack in needed.items():
        if not (draft.readings(path) or draft.items(path) or draft.flagged(path)):
            draft.flag("incomplete_notice", f"The notice {lack}.", end, field=path)


def _missing_attachment(draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement]) -> None:
    if draft.flagged_code("unread_row"):
        return
    attached = any(passage.attached for passage in passages)
    for statement in statements:
        promise = _PROMISE.search(statement.words)
        if (
            promise
            and not statement.passage.attached
            and not _ELSEWHERE.search(statement.words, max(0, promise.start() - 40))
        ):
            span = statement.sentence.span()
            if lack := _unkept(draft, statement, promise[0], attached):
                draft.flag("incomplete_notice", f"{lack}: {draft.quote(span)}.", span, field="published_series")
                return


def _unkept(draft: Draft, statement: Statement, promise: str, attached: bool) -> str | None:
    words = f"{statement.label} {statement.words}"
    rows = draft.items("published_series")
    of_results = bool(_RESULTS.search(words)) and "volatilit" not in words
    if not rows:
        in_the_body = "below" in promise or "following table" in promise
        missing = (of_results and (attached or not in_the_body or "lot" not in words)) or not (attached or in_the_body)
        return (
            "The attachment that the notice promises is missing or empty"
            if missing and "attached to the sh" not in words
            else None
        )
    printed = {row.kind for row in rows}
    wanted = set(statement.scope.kinds) & {contract.kind for contract in draft.items("contracts")}
    if of_results and "lot" not in words and wanted and None not in printed and not wanted & printed:
        return "The attachment has no rows for what is promised here"
    return None


def _missing_terms(draft: Draft, statements: Sequence[Statement], end: Span) -> None:
    """A term that the event needs may be left to another notice, but not lie unread in this one."""
    if draft.value("method") == "none":
        return
    narrative = [s for s in statements if s.section in ("details", "") and s.passage.prose and not s.passage.attached]
    workable = draft.readings("ratio") or draft.items("formulas") or draft.value("method") != "ratio"
    promised = draft.items("references") or any(
        UNDECIDED.search(s.words) and not _ABOUT_LOTS.search(s.words) for s in narrative
    )
    if not workable and (
        span := _unread_figure([s for s in narrative if "dividend" in s.words], ("ordinary_dividend",))
    ):
        message = (
            f"The ratio has to be worked out from the terms, and the amount {draft.quote(span)} was not understood."
        )
        draft.flag("unread_instruction", message, span)
    for event in draft.items("event_types"):
        for terms in _NEEDS.get(event, ()):
            if any(draft.readings(f"terms.{term}") for term in terms):
                continue
            path, name = (
                f"terms.{terms[0]}",
                terms[0].replace("_", " ") if terms[0] in AMOUNT_TERMS else "number of shares",
            )
            if span := _unread_figure(narrative, terms):
                draft.flag(
                    "unread_instruction", f"The {name} was not read, and may be {draft.quote(span)}.", span, field=path
                )
            elif not workable and not promised:
                draft.flag(
                    "incomplete_notice", f"The notice gives no ratio, no formula and no {name}.", end, field=path
                )


def _unread_figure(statements: Sequence[Statement], terms: tuple[str, ...]) -> Span | None:
    marks = "".join(AMOUNT if term in AMOUNT_TERMS else COUNT for term in terms)
    for statement in statements:
        for figure in statement.sentence.marked(marks):
            of_shares = _SHARES.match(statement.words, figure.at) and (
                terms[0] == "tender_shares" or (figure.value or 0) < 100_000
            )
            if not figure.taken and (figure.mark == AMOUNT or of_shares) and not _gives_way(statement, figure):
                return figure.span
    return None


def _gives_way(statement: Statement, figure: Figure) -> bool:
    """The Y of "X and not Y", once X is read."""
    sentence = statement.sentence
    return any(other.taken for other in sentence.marked(figure.mark)) and is_superseded(sentence, figure.at)


def _stops_before_strikes(draft: Draft, ordered: Set[str]) -> bool:
    has_options = any(contract.kind == "option" for contract in draft.items("contracts"))
    return has_options and ordered <= {"divide_lot", "standard_lot"}


def _missing_end(
    draft: Draft, passages: Sequence[Passage], statements: Sequence[Statement], furniture: Sequence[Text], end: Span
) -> None:
    numbered = [match for line in furniture if (match := PAGE_NUMBER.search(line.string)) and match["pages"]]
    feet = [line.span()[0] for line in furniture if PAGE_NUMBER.search(line.string)]
    unnumbered_last = bool(feet) and feet[0] > 300 and feet[-1] < end[0]  # page numbers at the foot, and text after
    if numbered and int(numbered[-1]["page"]) + unnumbered_last < int(numbered[-1]["pages"]):
        message = f"The notice ends with page {numbered[-1]['page']} of {numbered[-1]['pages']}."
        draft.flag("incomplete_notice", message, end)
        return
    last = passages[-1]
    text = last.value or last.heading or last.value
    if max((part.span()[1] for part in (text, last.heading) if part), default=0) < end[1] - 2:
        return  # it ends with a table
    if last.attached and last.lines and len(heading_cells(split_cells(last.lines[-1].string))) > 1:
        draft.flag("incomplete_notice", f"The notice ends with a table's headings: {draft.quote(end)}.", end)
        return
    # An address in the preamble closes nothing, however soon after it the text stops.
    adjustments = next((number for number, s in enumerate(statements) if s.section == "adjustments"), 0)
    ending = statements[max(adjustments, len(statements) // 2) :]
    closed = any(_CLOSING.search(f"{s.label} {s.words}") or s.section == "contact" for s in ending)
    broken = not _ENDS_WELL.search(text.string[-200:]) and (last.prose or not last.lines or last.listed)
    broken = broken or (last.formula and last.open_brackets > 0)
    signs_off = any(s.passage is last and _CLOSING.search(f"{s.label} {s.words}") for s in statements) or (
        closed and not last.prose
    )
    ordered = {instruction.action for instruction in draft.items("instructions")} - {"conditions_met", "redesignate"}
    bare = (
        draft.value("method") == "ratio"
        and (not ordered or _stops_before_strikes(draft, ordered))
        and not closed
        and not draft.items("published_series")
        and draft.value("stage") != "correction"
    )
    if (broken and not signs_off) or bare:
        draft.flag("incomplete_notice", f"The notice seems to be cut off after {draft.quote(end)}.", end)
