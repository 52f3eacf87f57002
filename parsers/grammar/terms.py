"""The terms of an event, read from prose: each figure by the cue that stands nearest to it."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from re import Match

from parsers.draft import Draft
from parsers.grammar.cues import Ownership
from parsers.grammar.equations import find_equations
from parsers.grammar.events import named_events
from parsers.grammar.payments import confirm_misprints, read_amounts, take_the_missed_dividend, take_the_only_amount
from parsers.grammar.proportions import Form, Proportion, find_proportions
from parsers.grammar.sentences import AMOUNT, COUNT, PERCENT, Figure, Sentence
from parsers.grammar.superseded import is_corrected, is_superseded, recalls_an_error
from parsers.patterns import Words
from schemas.notice import EventType
from schemas.numbers import places_of

ADDING: frozenset[EventType] = frozenset({"rights_issue", "bonus_issue", "stock_dividend", "demerger"})
REPLACING: frozenset[EventType] = frozenset({"stock_split", "consolidation", "takeover"})

_RATIO_NAME = Words(
    r"(?P<other>(?:exchange|subscription|conversion|split|consolidation|distribution|offer|merger|allocation|payout) )?"
    r"(?:ratio|r- ?factor|adjustment factor)"
)
_OF_SOMETHING = Words(r"# (?:of an? )?(?:[^\s,;]+ ){0,3}?shares?\b(?! price)")
_RATIO = Words(
    rf"{_RATIO_NAME.source}(?: \((?:\"?r\"?|[a-z #]{{3,40}})\)| r| method)?"
    r"(?P<link>(?:[ ,]++(?!by\b|and (?:the|round)|times|x |for every)[a-z'¤§№-]{1,14}+| # decimals?){0,14}?)"
    r" ?[:=(,-]? ?(?P<number>#)"
    r"(?![ -]?(?:for|to|into|new|old|decimal|places|digits|d\.?p|share|existing|ordinary)s?\b| ?[:/×*+-] ?[#(])"
)
_RATIO_LINK = Words(
    r"(?:is|be|of|at|as|to|was|equals?|becomes?|reads?|therefore|thus|applied|used|applicable|now|i\.e\.|namely"
    r"|decimals?|places)$"
)
_NOT_THE_RATIO = Words(r"lot|size|strike|exercise|shares?\b(?<!the shares)|position|giv(?:es|ing)|result")
_OUTSTANDING = Words(
    r"outstanding|in issue|in circulation|issued|share capital|capital (?:consists|comprises|is)|out of|existing"
)
_SOUGHT = Words(
    r"re-?purchas|buy|bought|acquir|purchas|up to|maximum|tender|offer|sought|seeks?|sell|invit|as many as|at most"
    r"|take in"
)
_OUTSTANDING_AFTER = Words(
    r"# (?:[^\s#,]+ ){0,3}?(?:outstanding|in issue|in circulation|issued|existing|(?:that )?mak(?:e|ing) up)"
)
_AFTERWARDS = Words(
    r"(?:after|following) (?:the )?(?:offer|completion|cancel|repurchase|buy)|(?:fall|reduced?|drop) to|leav(?:e|ing)"
    r"|treasury"
)
_ABOUT_CONTRACTS = Words(r"lots?\b|contracts?\b|positions?\b|options?\b|futures?\b|strikes?\b|exercise price")
_FOR = Words(r"for\b|every\b")
_EXAMPLE = Words(r"for example|for instance|e\.g\.|by way of (?:example|illustration)|example:|illustrat")
_EXCHANGE_RATIO = Words(
    r"(?:exchange|conversion|merger) ratio(?: is| of|:| will be| has been \w+ at)+ (#)(?![ -]?(?:for|:))"
)
_FACTOR = Words(r"(?:split|divided|consolidat\w+)(?: \w+){0,4}? by (?:a factor of )?(#)")
_PERCENT_ISSUE = Words(r"% (?:stock|share|scrip|bonus)|(?:dividend|issue) of %")


def read_terms(draft: Draft, sentences: Sequence[Sentence], ownership: Ownership) -> None:
    """States the ratio and the terms. The draft must have its event types, and its dates if it has any."""
    events = draft.items("event_types")
    proportions: list[tuple[Sentence, Proportion]] = []
    vague: list[tuple[str, Figure]] = []
    for sentence in sentences:
        if not sentence.figures or _EXAMPLE.search(sentence.words):
            continue
        if draft.value("stage") == "correction" and recalls_an_error(sentence):
            for figure in sentence.figures.values():
                figure.recalled = not is_corrected(sentence, figure.at)
        worked = [side for equation in find_equations(sentence) for side in equation.worked_sides]
        for figure in (figure for side in worked for figure in sentence.marked(COUNT + AMOUNT, *side)):
            figure.taken = True  # the formula's own, which are checked against the prose
        _read_ratio(draft, sentence)
        vague += read_amounts(draft, sentence, ownership)
        if "repurchase_offer" in events:
            _read_share_counts(draft, sentence)
        if not worked:
            proportions += [(sentence, proportion) for proportion in _proportions(sentence)]
    _state_proportions(draft, proportions, events)
    if "repurchase_offer" in events:
        _settle_share_counts(draft, sentences)
    confirm_misprints(draft, vague)
    take_the_missed_dividend(draft, sentences)
    take_the_only_amount(draft, [sentence for sentence in sentences if not _ABOUT_CONTRACTS.search(sentence.words)])


def _read_ratio(draft: Draft, sentence: Sentence) -> None:
    """A ratio is known by the words that lead up to it, or by its many decimals in a sentence that names it."""
    words = sentence.words
    cued = {
        match.start("number")
        for match in _RATIO.finditer(words)
        if not match["other"] and _leads_to_ratio(words, match)
    }
    for figure in sentence.marked(COUNT):
        named = _RATIO_NAME.last(words, 0, figure.at) or _RATIO_NAME.search(words, figure.at)
        precise = named and not named["other"] and figure.value is not None and places_of(figure.value) > 4
        precise = (
            precise
            and not _OF_SOMETHING.match(words, figure.at)
            and not words.endswith(("lot size of ", "lot of "), 0, figure.at)
        )
        if figure.taken or figure.per != 1 or not (figure.at in cued or precise):
            continue
        if is_superseded(sentence, figure.at):
            figure.taken = True
        else:
            draft.state_figure("ratio", figure, weak=figure.at not in cued and len(sentence.marked(COUNT)) > 1)


def _leads_to_ratio(words: str, match: Match[str]) -> bool:
    link = match["link"].strip(" ,")
    if words.endswith(("by the ", "by this ", "by that ", "x ", "× ", "/ ", "times ", "times the "), 0, match.start()):
        return link in ("of", "i.e.", "namely", "which is") or (not link and "," not in match[0])
    return bool(not link or _RATIO_LINK.search(link) or ":" in match[0][-3:]) and not _NOT_THE_RATIO.search(link)


def _read_share_counts(draft: Draft, sentence: Sentence) -> None:
    words, start = sentence.words, 0
    for figure in sentence.marked(COUNT):
        if figure.value is None or figure.value < 10_000 or figure.taken:
            continue
        outstanding, sought = _OUTSTANDING.last(words, start, figure.at), _SOUGHT.last(words, start, figure.at)
        after = _OUTSTANDING_AFTER.match(words, figure.at)
        partitive = words.startswith("# of ", figure.at)
        if is_superseded(sentence, figure.at) or _AFTERWARDS.search(words, start, figure.at + 25):
            figure.taken = True
        elif not partitive and (
            (after and not (sought and figure.at - sought.end() < 4))
            or (outstanding and (not sought or outstanding.start() > sought.start()))
            or words.endswith(("of its ", "of the "), 0, figure.at)
        ):
            draft.state_figure("terms.shares_outstanding", figure, weak=figure.in_millions)
        elif sought or _SOUGHT.search(words, figure.at):
            draft.state_figure("terms.tender_shares", figure, weak=not sought or figure.in_millions)
        start = figure.at + 1


def _settle_share_counts(draft: Draft, sentences: Sequence[Sentence]) -> None:
    """A large count that no cue explains is the shares sought, or the shares in issue if it is larger than those."""
    sought = draft.value("terms.tender_shares")
    left = [
        figure
        for sentence in sentences
        for figure in sentence.marked(COUNT)
        if not figure.taken and (figure.value or 0) > 100_000
    ]
    if len(left) == 1 and not draft.readings("terms.tender_shares"):
        draft.state_figure("terms.tender_shares", left[0], weak=True)
    elif len(left) == 1 and sought and left[0].value > sought:
        draft.state_figure("terms.shares_outstanding", left[0], weak=True)


def _proportions(sentence: Sentence) -> list[Proportion]:
    words = sentence.words
    found = [
        proportion
        for proportion in find_proportions(sentence)
        if not _ABOUT_CONTRACTS.search(words, max(0, proportion.start - 30), proportion.start + 25)
        or proportion.form != "for"
        or _FOR.search(words, proportion.start)
    ]
    if not found and (match := _EXCHANGE_RATIO.search(words) or _FACTOR.search(words)):
        figure = sentence.figures[match.start(1)]
        if figure.value and not _ABOUT_CONTRACTS.search(words) and "price" not in words:
            form: Form = "bare" if match.re is _FACTOR.compiled else "for"
            found = [Proportion(figure.value, Decimal(figure.per), form, figure.span, figure.at, (figure,))]
    if not found and _PERCENT_ISSUE.search(words) and (figure := sentence.marked(PERCENT)[0]).value:
        found = [Proportion(figure.value, Decimal(100), "additional", figure.span, figure.at, (figure,))]
    found = [proportion for proportion in found if not is_superseded(sentence, proportion.start)]
    for proportion in found:
        for figure in proportion.figures:
            figure.taken = True
    return found


def _state_proportions(draft: Draft, found: list[tuple[Sentence, Proportion]], events: Collection[EventType]) -> None:
    """Statements agree when they are the same proportion, such as 2 for 4 and 1 for 2."""
    pairs: dict[tuple[str, str], list[tuple[Decimal, Decimal, Proportion]]] = {}
    for sentence, proportion in found:
        if (event := _event_of(sentence, proportion, events)) and (counts := _counts(proportion, event)):
            names = ("new_shares", "held_shares") if event in ADDING else ("shares_after", "shares_before")
            pairs.setdefault(names, []).append((*counts, proportion))
    for names, stated in pairs.items():
        every = [entry for entry in stated if not any(figure.recalled for figure in entry[2].figures)] or stated
        every = [entry for entry in every if entry[2].form != "loose"] or every[:1]
        first = next((entry for entry in every if entry[2].form != "bare"), every[0])
        for got, per, proportion in every:
            ways = [Fraction(got) / Fraction(per)]
            ways += [1 / ways[0]] * (proportion.form == "bare")
            agrees = Fraction(first[0]) / Fraction(first[1]) in ways
            for name, count in zip(names, first[:2] if agrees else (got, per), strict=True):
                draft.state(f"terms.{name}", count, proportion.span)
            for figure in proportion.figures:
                if figure.again not in (None, figure.value):
                    name = names[0] if figure.value == got else names[1]
                    draft.state(f"terms.{name}", figure.again, figure.span)


def _event_of(sentence: Sentence, proportion: Proportion, events: Collection[EventType]) -> EventType | None:
    """Of a notice's several events, the one named nearest, else the one that the form of words fits."""
    candidates = [event for event in events if event in ADDING | REPLACING]
    named = sorted(named_events(sentence.words), key=lambda mention: abs(mention.start - proportion.start))
    if not candidates:
        # A title such as "Return of capital" can leave out the consolidation that comes with it.
        return next((mention.event for mention in named if mention.event in ("consolidation", "stock_split")), None)
    fitting = [event for event in candidates if (event in REPLACING) == (proportion.form == "becomes")]
    return next((mention.event for mention in named if mention.event in candidates), (fitting or candidates)[0])


def _counts(proportion: Proportion, event: EventType) -> tuple[Decimal, Decimal] | None:
    got, per = proportion.got, proportion.per
    if event in ADDING:
        if proportion.form != "becomes":
            return got, per
        return (got - per, per) if got > per and event != "demerger" else None
    if event == "takeover":
        return got, per
    if proportion.form == "additional":
        return got + per, per
    # "1 for 10" and "10 for 1" are both written for the same event, whose name says which way it goes.
    small, large = sorted((got, per))
    return (large, small) if event == "stock_split" else (small, large)
