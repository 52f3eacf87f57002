"""How many shares are received for how many: "five new shares for every 22", "3-for-1", "each share becomes two"."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from re import Match
from typing import Literal

from parsers.grammar.sentences import COUNT, Figure, Sentence
from parsers.patterns import Words
from parsers.text import Span

Form = Literal["for", "additional", "becomes", "bare", "loose"]

_NOUN = (
    r"(?:shares?|share\(s\)|stocks?|rights?|coupons?|certificates?|receipts?|units?|ones?)"
    r"(?![a-z]| (?:issue|capital|offer|split|consol|price))"
)
_STOP = (
    r"(?:for|of|per|at|in|to|by|on|and|or|the|will|shall|is|are|be|that|with|each|every|into|has|have|its|their|as|an?"
    r"|may|can)"
)
_MODIFIERS = rf"(?:(?!{_STOP} )[^\s#§%®;:]{{1,30}},? ){{0,7}}?"
_HOLDING = Words(
    rf"(?:(?P<count>#)|(?P<one>an?|each|every|per)(?! #))"
    rf"(?: (?:of (?:an? |the |its |their )?|an? )?(?P<kind>{_MODIFIERS})(?P<noun>{_NOUN})"
    r"|(?<=#) (?P<bare>more|additional|further|extra|free|new|old|existing|held|owned|already|currently)\b"
    r"|(?<=#)(?<=every #)|(?<=#)(?<=into #)"
    r"|(?<=#)(?<=become #)|(?<=#)(?<=becomes #)|(?<=#)(?<=each #)"
    r"|(?P<outcome>(?<=will hold #)|(?<=will have #)|(?<=will own #)))"
)
_BASIS = Words(
    r"(?:(?:(?<!subscribe )(?<!apply )(?<!subscription )for|per|against|place of|stead of|lieu of|replaces?|replacing"
    r"|respect of|out of|to every|on every)(?: (?:every|each))?"
    r"(?: (?:block|holding|group|lot|multiple|parcel|tranche)s? of)?|every|each|holders? of|holding(?: of)?|holds?"
    r"|owning|owns?"
    r"|(?:block|group|multiple)s? of) $"
)
_BECOMES = Words(
    r"into\b|becom|replaced (?:by|with)|(?:(?<!in )exchanged?|swapped|surrendered|tendered) (?:for|against)|give way"
    r"|make up|form\b|convert\w* to\b"
    r"|will (?:then )?(?:hold|have|own)\b|turn|->"
)
_ENTITLES = Words(
    r"entitl|right to|gives?\b|carr(?:y|ies)|allow|confer|receiv|subscri|purchase|buy|grant|attract|enabl|apply|earn"
    r"|take up|gets?\b|given|allot"
)
_FOR_EACH = Words(r"for (?:each|every)")
_NEEDED = Words(r"(?:needed|required|necessary) (?:to|for)")
_ADDITIONAL = Words(r"additional|further|extra|more|bonus|free")
_RECEIVED = Words(rf"new|{_ADDITIONAL.source}|consolidated")
_OLD = Words(r"old|existing|held|current|owned")
_SHORT = Words(
    r"(?P<got>#)(?: new)?(?:[ -](?P<word>for|to|into|becomes?)[ -](?:every )?| ?: ?)(?P<per>#)"
    r"(?! ?(?:decimal|day|#|:#))"
)
_AT_A_RATIO = Words(r"(?:split|consolidat|combin|divid|regroup|exchang|ratio)\w*(?: [a-z]+){0,3} at $")
_NOUNLESS = (
    Words(
        r"(?P<got>#)(?! (?:day|month|year|week|of))[^#;]{0,50}? (?:(?:for|against|on|to) (?:every|each)|per"
        r"|(?<!apply )(?<!subscribe )for) (?P<per>#)(?! (?:day|month|year|week))"
    ),
    Words(r"(?:every|each) (?P<per>#)(?! (?:day|month|year|week))[^#;]{0,90}? (?P<got>#)"),
    Words(r"(?P<got>#) (?:new |free |extra |bonus )[^#;]{0,40}?(?:for (?:every|each)|per) (?P<per>[a-z])"),
)
_OF_SHARES = Words(r"#(?! (?:\w+ )?(?:days?|weeks?|months?|years?|decimals?|steps?|of the))")
_IS_RECEIVED = Words(
    r"# (?:[a-z-]+ ){0,2}?(?:new|newly|offer|offered|free|bonus|additional|extra|further|treasury|fresh)\b"
)
_IS_HELD = Words(r"# (?:[a-z-]+ ){0,2}?(?:old|existing|held|owned|current|rights?|coupons?)\b")
_NOT_A_HOLDING = Words(
    r"(?<!each )(?<!every )(?:lots?|contracts?|sizes?|units?) (?:sizes? )?(?:of|is|be|to|remains?|at) $|deliver\w* $"
)
_MOST = 100_000  # a larger count is a total, such as the size of an issue


@dataclass(frozen=True, slots=True)
class Proportion:
    """`got` shares for `per` shares. The `form` is "bare" for "3:1", which does not say which side is which,
    and "loose" where two holdings share a sentence with no known words between them.
    """

    got: Decimal
    per: Decimal
    form: Form
    span: Span
    start: int
    figures: tuple[Figure, ...]


@dataclass(frozen=True, slots=True)
class _Holding:
    """A number of shares, or of rights. `figure` is None for "a share" and "each share"."""

    figure: Figure | None
    start: int
    end: int
    kind: str
    basis: int  # how surely it is what the other holding is counted against: 0 for not at all
    rights: bool
    priced: bool


def find_proportions(sentence: Sentence) -> list[Proportion]:
    found = []
    holdings = _holdings(sentence)
    while pair := _pair(sentence.words, holdings):
        got, per, form = pair
        start, end = min(got.start, per.start), max(got.end, per.end)
        holdings = [holding for holding in holdings if holding.start >= end]
        if not got.rights or (got.figure and got.figure.value != 1):
            found += _proportion(sentence, got.figure, per.figure, form, start, end)
    if not found and len(holdings := [holding for holding in holdings if not (holding.priced or holding.rights)]) == 2:
        per, got = sorted(holdings, key=lambda holding: bool(_RECEIVED.search(holding.kind)))
        if got.figure and _RECEIVED.search(got.kind) and not _RECEIVED.search(per.kind):
            found = _proportion(sentence, got.figure, per.figure, "loose", holdings[0].start, holdings[1].end)
    used = {figure.at for proportion in found for figure in proportion.figures}
    for match in _SHORT.finditer(sentence.words):
        first, second = sentence.figures[match.start("got")], sentence.figures[match.start("per")]
        if not {first.at, second.at} & used and not _is_something_else(sentence.words, match):
            found += _proportion(sentence, first, second, "for" if match["word"] == "for" else "bare", *match.span())
    return found or _without_nouns(sentence)


def _is_something_else(words: str, match: Match[str]) -> bool:
    """A range such as "from 2 to 5", or a time of day."""
    timed = ":" in match[0] and words.endswith(
        (" at ", " to ", "until ", " by ", "before ", "after "), 0, match.start()
    )
    return (timed and not _AT_A_RATIO.search(words, 0, match.start())) or words.endswith("from ", 0, match.start())


def _without_nouns(sentence: Sentence) -> list[Proportion]:
    """Such as "one extra for every twelve", or any two counts of which the wording marks one as new or as held."""
    words = sentence.words
    for pattern in _NOUNLESS:
        if match := pattern.search(words):
            got, per = (sentence.figures.get(match.start(side)) for side in ("got", "per"))
            return _proportion(sentence, got, per, "loose", *match.span())
    counts = [
        figure
        for figure in sentence.marked(COUNT)
        if 0 < (figure.value or 0) < 1900 and _OF_SHARES.match(words, figure.at)
    ]
    if len(counts) != 2:
        return []
    newness = [bool(_IS_RECEIVED.match(words, figure.at)) - bool(_IS_HELD.match(words, figure.at)) for figure in counts]
    per, got = counts if newness[0] < newness[1] else counts[::-1]
    return _proportion(sentence, got, per, "loose", counts[0].at, counts[1].at + 1) if newness[0] != newness[1] else []


def _holdings(sentence: Sentence) -> list[_Holding]:
    holdings, words = [], sentence.words
    for match in _HOLDING.finditer(words):
        figure = sentence.figures[match.start()] if match["count"] else None
        before = words[max(0, match.start() - 40) : match.start()]
        if (figure and not 0 < (figure.value or 0) < _MOST) or _NOT_A_HOLDING.search(before):
            continue
        if before.endswith(("# for ", "#-for-", "#:", "#-to-")) and not match["bare"] and "held" not in words:
            continue
        if match["outcome"] is not None and not _FOR_EACH.search(words, 0, match.start()):
            continue  # an example, which may span several events
        each = match["one"] in ("each", "every", "per") or before.endswith(("each ", "every "))
        cue = _BASIS.search(before)
        basis = 3 if each else 0 if not cue else 1 if cue[0].startswith(("hold", "own")) else 2
        priced = not figure and before.rstrip(" (").endswith(("¤", "¤ for", "¤ on", "¤ gross", "price"))
        rights = (match["noun"] or "").startswith(("right", "coupon"))
        holdings.append(_Holding(figure, *match.span(), match["kind"] or match["bare"] or "", basis, rights, priced))
    return holdings


def _pair(words: str, holdings: list[_Holding]) -> tuple[_Holding, _Holding, Form] | None:
    """The first two holdings that are set against each other. "At ¤ per share" is a basis only as a last resort."""
    rights = [holding for holding in holdings if holding.rights and holding.figure and holding.figure.value != 1]
    bought = [holding for holding in holdings if holding.figure and not holding.rights and "new" in holding.kind]
    if len(rights) == len(bought) == 1:
        return bought[0], rights[0], "for"
    unpriced = [holding for holding in holdings if not holding.priced]
    for candidates in (unpriced, [holding for holding in holdings if not (holding.priced and "new" in holding.kind)]):
        for first, second in pairwise(candidates):
            if (first.figure or second.figure or "new" in first.kind + second.kind) and (
                pair := _relation(words[first.end : second.start], first, second)
            ):
                return pair
    return None


def _relation(between: str, first: _Holding, second: _Holding) -> tuple[_Holding, _Holding, Form] | None:
    def given(got: _Holding, per: _Holding) -> tuple[_Holding, _Holding, Form]:
        return got, per, "additional" if _ADDITIONAL.search(got.kind) else "for"

    if len(between) > 160:
        return None
    if _BECOMES.search(between) and (first.basis or not between.endswith(("every ", "each "))):
        return second, first, "becomes"
    if _NEEDED.search(between):
        return given(second, first)
    if second.basis > first.basis or (second.basis and "new" in first.kind and "new" not in second.kind):
        swapped = _OLD.search(first.kind) and "new" in second.kind
        return given(second, first) if swapped else given(first, second)
    if first.basis > second.basis or (not second.basis and _ENTITLES.search(between)):
        return given(second, first)
    return None


def _proportion(
    sentence: Sentence, got: Figure | None, per: Figure | None, form: Form, start: int, end: int
) -> list[Proportion]:
    """A fraction such as "one third of a share" is kept exact by scaling the other side."""
    received = (got.value or 0 if got else Decimal(1)) * (per.per if per else 1)
    held = (per.value or 0 if per else Decimal(1)) * (got.per if got else 1)
    if not (0 < received < _MOST and 0 < held < _MOST):
        return []
    figures = tuple(figure for figure in (got, per) if figure)
    return [Proportion(Decimal(received), Decimal(held), form, sentence.span(start, end), start, figures)]
