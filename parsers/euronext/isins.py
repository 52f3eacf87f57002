"""The ISINs of a notice, each with the part that its share plays."""

from collections.abc import Sequence

from parsers.draft import Draft, Reading
from parsers.euronext.company import names_company
from parsers.euronext.layout import Statement
from parsers.grammar.sentences import ISIN, Figure
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Pattern, Words
from parsers.text import Span
from schemas.notice import Isin, Role

_CUES: dict[Role, Words] = {
    "non_assenting": Words(r"(?:non|un|not)[ -]?(?:assent|tender)"),
    "assenting": Words(r"assent|tendered"),
    "other": Words(
        r"rights?\b(?! issue)|offeror|bidder|acquir[eo]r|demerged|spun|entitlements?\b|nil[ -]paid|coupon|b shares"
        r"|warrant"
    ),
    "underlying": Words(r"unchanged|(?:not|no) change|remains?\b|keeps?\b|retain|target"),
    "new": Words(
        r"new\b|after\b|(?:as )?from (?:§|the effective)|as of|post\b|thereafter|becom"
        r"|(?:replaced by|changes? to|->|to) $|consolidated"
    ),
    "old": Words(r"old\b|current|existing|former|previous|before|until|up to|pre\b|present|from $"),
}
_AFTER = Pattern(
    r"®(?: \((?P<bracket>[^()®]{1,80})\)| (?P<phrase>(?:for|-|until|up to|from|as of|as from) [^®;,:]{1,60}?)"
    r"(?= and (?!incl)|[;,.]|$))",
    cased=True,
)
_CLAUSE = Pattern(r"[^;,]*+$")
_MISSHAPEN = Pattern(r"\b[A-Z]{2}(?=[A-Z]{0,5}\d)[A-Z\d]{7,12}\b", cased=True)
_TWO_COMPANIES = {"takeover", "demerger"}


def read_isins(draft: Draft, statements: Sequence[Statement]) -> None:
    found: dict[str, list[tuple[Role | None, Span]]] = {}
    for statement in sorted(statements, key=lambda statement: statement.section != "isin"):
        for figure in statement.sentence.marked(ISIN):
            role = _role(draft, statement, figure)
            if draft.value("stage") == "correction" and role != "old" and is_superseded(statement.sentence, figure.at):
                continue
            found.setdefault(figure.written.upper(), []).append((role, figure.span))
        if statement.topic == "isin":
            shape = statement.sentence.shape
            for match in _MISSHAPEN.finditer(shape):
                found.setdefault(match[0], []).append((None, statement.sentence.span(*match.span())))
    roles = _settle({isin: next((role for role, _ in places if role), None) for isin, places in found.items()}, draft)
    for index, (isin, places) in enumerate(found.items()):
        for _, span in places:
            draft.add("isins", Isin(isin, roles[isin]), span)
        if not _is_valid(isin):
            message = (
                f"The ISIN {isin} ({draft.where(places[0][1])}) is not valid: its length, country or check digit is "
                "wrong."
            )
            draft.flag("invalid_isin", message, places[0][1], field=f"isins.{index}")
    for role in ("underlying", "old", "new"):
        rivals = [Reading(isin, places[0][1]) for isin, places in found.items() if roles[isin] == role]
        if len(rivals) > 1:
            draft.contradiction(f"isins.{list(found).index(rivals[0].value)}", rivals, f"{role} ISIN")


def _is_valid(isin: str) -> bool:
    from stdnum.isin import is_valid

    return is_valid(isin)


def _role(draft: Draft, statement: Statement, figure: Figure) -> Role | None:
    words = statement.words
    every = statement.sentence.marked(ISIN)
    earlier = [other for other in every if other.at < figure.at]
    start = earlier[-1].at + 1 if earlier else 0
    if earlier and (aside := _AFTER.match(words, start - 1)) and aside["bracket"]:
        start = aside.end()
    after = _AFTER.match(words, figure.at)
    before = words[max(start, figure.at - 90) : figure.at]
    clause = _CLAUSE.search(before.rstrip(" ,(").removesuffix("isin").rstrip(" ,(") + " ")
    contexts = [after[after.lastgroup or 0] + " "] if after else []
    contexts.insert(
        0 if before.endswith(": ") and not before.endswith(("isin: ", "code: ")) else 1, clause[0] if clause else before
    )
    events = set(draft.items("event_types"))
    for context in contexts:
        cue = next((role for role, pattern in _CUES.items() if pattern.search(context)), None)
        if events & _TWO_COMPANIES and cue in (None, "new", "old", "underlying"):
            own = names_company(" ".join(context.split()[-7:]), draft.value("company"))
            if (
                own is False
                and (cue != "underlying")
                and (statement.section == "isin" or _follows_a_name(statement, figure))
            ):
                return "other"
            cue = cue or ("underlying" if own else None)
        if cue:
            return cue
    return None


def _follows_a_name(statement: Statement, figure: Figure) -> bool:
    before = statement.sentence.shape[max(1, figure.at - 90) : figure.at]
    return any(word[0].isupper() and not word.isupper() for word in before.split())


def _settle(roles: dict[str, Role | None], draft: Draft) -> dict[str, Role]:
    """Roles that only make sense in pairs, and those that the wording left open."""
    events = set(draft.items("event_types"))
    named = set(roles.values())
    settled: dict[str, Role] = {}
    for isin, role in roles.items():
        has_own = bool({"underlying", "old", "assenting"} & (named | set(settled.values())))
        if role is None and has_own and events & _TWO_COMPANIES:
            role = "other"
        elif role is None and "old" in named and "new" not in named:
            role = "new"
        elif role in (None, "underlying") and "non_assenting" in named and "assenting" not in named:
            role = "assenting"
        elif "takeover" in events and role in ("old", "new"):
            role = "underlying" if role == "old" else "other"
        elif role == "new" and (
            "rights_issue" in events and not events & {"consolidation", "stock_split", "isin_change"}
        ):
            role = "other"
        settled[isin] = role or "underlying"
    if "new" in settled.values():
        return {isin: "old" if role == "underlying" else role for isin, role in settled.items()}
    return {isin: "underlying" if role == "old" else role for isin, role in settled.items()}
