"""The method of adjustment: the one that is named and not ruled out, else the one that the orders amount to."""

from collections.abc import Sequence

from parsers.draft import Draft
from parsers.euronext.layout import Statement
from parsers.euronext.orders import SUBJECT
from parsers.patterns import Words
from parsers.text import Span

_NAMES = (
    r"(?:(?P<ratio>ratio|r-factor)|(?P<package>package|basket)|(?P<fair_value>fair[ -]value)"
    r"|(?P<intrinsic_value>intrinsic[ -]value)|(?P<redesignation>re-?designation))"
)
_NAMED = Words(rf"{_NAMES}\"?(?: adjustment| settlement)?[ -](?:method|approach|basis)")
_BARE = Words(rf"{_NAMES}\b")
_CLOSED_AT = Words(
    r"(?:at|to|on|using|of|their|its) (?:their |its |the |a )?(?:theoretical )?(?:(?P<fair_value>fair[ -]value)"
    r"|(?P<intrinsic_value>intrinsic))"
)
_PACKAGE = Words(
    r"(?:an?|the) (?:package|basket) (?:of|consist|compris|made|compos|contain)"
    r"|(?:on|into|by|deliver) an? (?:package|basket)"
)
_RULED_OUT_BEFORE = Words(
    r"(?:not|no|neither|nor|rather than|instead of|in place of|without|never|replaces?|opposed to|preference to"
    r"|rules? out|too \w+ for|precludes?)\b[^.;,:]{0,45}$"
)
_RULED_OUT_AFTER = Words(
    r"[^.;,:]{0,36}?(?:cannot|\bnot\b|no longer|unavailable|inapplicable|inappropriate|excluded|impossible|unsuitable"
    r"|ruled out|would)"
)
_SUPPOSED = Words(
    r"(?:if|should|unless|otherwise|in the event|were|in case|where)\b|reserves? the right|may\b(?! [#§])"
)
NO_ADJUSTMENT = Words(
    r"no (?:contract |further |other )?(?:adjustments?|changes? (?:will|shall|is|are))"
    r"|(?:not|nor) (?:therefore |to )?be (?:subject to (?:any |an )?)?adjust|(?:is|are) not (?:being )?adjusted"
    r"|not (?:to )?(?:adjust|(?:make|require|need|apply|trigger|warrant|lead to|give rise to|result in|call for) "
    r"(?:an |any )?(?:contract )?adjustment)"
    r"|(?:leav(?:e|es|ing) the (?:contracts|options|futures)|(?:contracts|options|futures) (?:\w+ ){1,3}left) "
    r"(?:alone|as they are|un)"
    r"|nothing (?:to adjust|will be adjusted)|(?:left|remains?|stays?) unadjusted"
    r"|adjustments?(?: is| are| will)?(?::| not(?: be)?) (?:none|required|necessary|needed|made)|method: none"
)
_GENERAL = Words(
    r"no (?:contract )?adjustments?\b(?! (?:\w+ ){0,3}(?:to|of) the (?:lot|exer|strike))|contracts (?:will|are)"
)
_NONE = Words(r"none\.?$")


def read_method(draft: Draft, statements: Sequence[Statement]) -> None:
    """Call it once the ratio, the formulas and the instructions are read."""
    if draft.value("stage") == "cancellation":
        return
    named = [(method, span, bool(_SUPPOSED.search(s.words))) for s in statements for method, span in _named(s)]
    firm = [entry for entry in named if not entry[2]]
    actions = {instruction.action for instruction in draft.items("instructions")}
    unadjusted = None if "multiply_positions" in actions else _unadjusted(statements)
    chosen = firm or ([] if unadjusted else named[:1])
    if len({method for method, _, _ in chosen}) > 1:
        headline = {s.sentence.span()[0] for s in statements if len(s.words) < 32}
        chosen = [entry for entry in chosen if entry[0] != "redesignation"]
        implied = _implied(draft, statements, None)
        announced = [entry for entry in chosen if any(0 <= entry[1][0] - start < 12 for start in headline)]
        backed = [entry for entry in chosen if (entry[0] == implied[0] if implied else entry[0] != "ratio")]
        chosen = announced or backed or chosen
    if unadjusted and not draft.readings("ratio") and not actions & {"divide_lot", "multiply_strike", "multiply_price"}:
        chosen = [entry for entry in chosen if entry[0] != "ratio"]
    for method, span, _ in chosen:
        draft.state("method", method, span)
    if not chosen and (implied := _implied(draft, statements, unadjusted)):
        draft.state("method", *implied)


def _named(statement: Statement) -> list[tuple[str, Span]]:
    words = statement.words
    pattern = _BARE if statement.topic == "method" and words.startswith(statement.label) and len(words) < 50 else _NAMED
    return [
        (match.lastgroup or "", statement.sentence.span(*match.span()))
        for match in pattern.finditer(words)
        if not _RULED_OUT_BEFORE.search(words, max(0, match.start() - 60), match.start())
        and not _RULED_OUT_AFTER.compiled.match(words[match.end() :])
    ]


def _unadjusted(statements: Sequence[Statement]) -> Span | None:
    """A plain statement that no contract is adjusted."""
    for statement in statements:
        match = NO_ADJUSTMENT.search(statement.words) or (
            statement.section in ("adjustments", "method") and _NONE.match(statement.words)
        )
        if match and not _SUPPOSED.search(statement.words) and not _is_about_a_part(statement.words):
            return statement.sentence.span()
    return None


def _is_about_a_part(words: str) -> bool:
    """To leave alone the lots, the strikes or the series that nobody holds is not to leave the contracts alone."""
    figures = {subject.lastgroup for subject in SUBJECT.finditer(words)} & {"lot", "strike"}
    return "open interest" in words or (len(figures) == 1 and not _GENERAL.search(words))


def _implied(draft: Draft, statements: Sequence[Statement], unadjusted: Span | None) -> tuple[str, Span] | None:
    if readings := draft.readings("ratio"):
        return "ratio", readings[0].span
    if formulas := draft.items("formulas"):
        return "ratio", draft.place_of("formulas", formulas[-1])
    places = {order.action: draft.place_of("instructions", order) for order in draft.items("instructions")}
    for statement in statements:
        match = _CLOSED_AT.search(statement.words) or _PACKAGE.search(statement.words)
        if match and not _RULED_OUT_BEFORE.search(statement.words, max(0, match.start() - 60), match.start()):
            return match.lastgroup or "package", statement.sentence.span(*match.span())
    if span := places.get("divide_lot") or places.get("multiply_strike") or places.get("multiply_price"):
        return "ratio", span
    if span := places.get("redesignate"):
        return "redesignation", span
    if "multiply_positions" in places:
        return None
    span = unadjusted or (places.get("keep_lot") if "keep_strike" in places else None)
    renamed = any(entry.role == "new" for entry in draft.items("isins"))
    return ("redesignation" if renamed else "none", span) if span else None
