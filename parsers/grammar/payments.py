"""States the amounts among an event's terms: its prices, dividends and other payments."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from parsers.draft import Draft
from parsers.grammar.cues import MISSED, Ownership, amount_cue, main_term, other_price
from parsers.grammar.sentences import AMOUNT, DAY, Figure, Sentence
from parsers.grammar.superseded import is_superseded
from parsers.patterns import Words
from schemas.money import Money
from schemas.numbers import shortest

_EX_DAY = Words(r"(?:ex\b|ex-|detach)[^§;]{0,40}§")
_NOT_TODAY = Words(
    r"already|went ex|gone ex|(?:was|were|been) (?:paid|detached|distributed)|last year|separate(?:ly| date| ex)"
    r"|later (?:date|in)"
    r"|different (?:ex-?)?da|another da|not (?:go ex|coincide)|in ¶|no (?:part|role|bearing)|paid in (?!cash|add)"
)
_CUM = Words(r"cum\b")


_TODAY = Words(r"today|tonight|this evening|(?:same|that) (?:day|session|evening)")
_DIVIDEND = Words(r"dividend[^¤]{0,40}¤")
_PAYMENT = Words(r"dividend|pa(?:y|id)|offer|subscri|issue|return|tender|receiv|distribut|cash|bid\b|approv")
_CLOSES = ("cum_price", "offeror_price", "demerged_price")


def read_amounts(draft: Draft, sentence: Sentence, ownership: Ownership) -> list[tuple[str, Figure]]:
    """Returns the amounts that were stated on a vague cue, each with its term."""
    events = draft.items("event_types")
    vague = []
    for figure in sentence.marked(AMOUNT):
        if figure.taken:
            continue
        term, firm = amount_cue(sentence, figure, events)
        if term == "close" or (not firm and _is_of_the_cum_day(draft, sentence)):
            term = _whose_close(sentence, figure, other_price(events), ownership)
        superseded = is_superseded(sentence, figure.at)
        # A main term that is passed over stays unexplained, in case no other figure turns out to give it.
        figure.taken = (firm or term is not None) and not (superseded and term == main_term(events))
        if term and not superseded and not _is_of_another_day(draft, sentence, figure, term):
            draft.state_figure(f"terms.{term}", figure, weak=not firm)
            vague += [(term, figure)] * (not firm and not figure.recalled and term not in _CLOSES)
    return vague


def confirm_misprints(draft: Draft, vague: Iterable[tuple[str, Figure]]) -> None:
    """A vague statement yields to a firm one, unless it is one digit away: then it is the same term, misprinted."""
    ordinary = draft.value("terms.ordinary_dividend")
    for term, figure in vague:
        firm, money = draft.value(f"terms.{term}"), figure.money
        if not isinstance(firm, Money) or not money or (amount := money.amount_in(firm.currency)) is None:
            continue
        extra = ordinary.amount_in(firm.currency) if ordinary else None
        one, other = shortest(firm.amount, 2), shortest(amount, 2)
        slips = sum(a != b for a, b in zip(one, other, strict=False))
        close = len(one) == len(other) and (slips == 1 or (slips == 2 and sorted(one) == sorted(other)))
        if close and not (extra and amount in (extra, firm.amount + extra)):
            draft.state_figure(f"terms.{term}", figure)


def take_the_only_amount(draft: Draft, sentences: Iterable[Sentence]) -> None:
    """Where the event needs an amount and just one is left that nothing explains, that is it."""
    term = main_term(draft.items("event_types"))
    if term is None or any(draft.readings(f"terms.{name}") for name in (term, "special_dividend", "capital_return")):
        return
    left = [
        (figure, figure.money)
        for sentence in sentences
        for figure in sentence.marked(AMOUNT)
        if figure.money and not (figure.taken or figure.recalled or is_superseded(sentence, figure.at))
    ]
    if all(money.same_value(left[0][1]) for _, money in left):
        for figure, _ in left:
            draft.state_figure(f"terms.{term}", figure, weak=True)


def take_the_missed_dividend(draft: Draft, sentences: Sequence[Sentence]) -> None:
    """For "A dividend of 0.35 is proposed. The new shares will not receive it"."""
    if "rights_issue" not in draft.items("event_types") or draft.readings("terms.dividend_disadvantage"):
        return
    for sentence, following in pairwise(sentences):
        refers_back = "new" in following.words and AMOUNT not in following.words and MISSED.search(following.words)
        if refers_back and (dividend := _DIVIDEND.search(sentence.words)):
            draft.state_figure("terms.dividend_disadvantage", sentence.figures[dividend.end() - 1], weak=True)


def _is_of_the_cum_day(draft: Draft, sentence: Sentence) -> bool:
    """A sentence that dates an amount to the cum day, and speaks of no payment, gives that day's price."""
    cum_date = draft.value("cum_date")
    dated = cum_date and any(figure.day(cum_date) == cum_date for figure in sentence.marked(DAY))
    return bool(dated) and not _PAYMENT.search(sentence.words)


def _whose_close(sentence: Sentence, figure: Figure, other: str | None, ownership: Ownership) -> str:
    """Where two companies have a price, the name that stands before it says whose it is."""
    before = sentence.shape[max(0, figure.at - 60) : figure.at].rpartition(AMOUNT)[2]
    own = ownership(" ".join(word for word in before.split() if word[0].isupper()))
    return other if other and own is False else "cum_price" if own or not other else ""


def _is_of_another_day(draft: Draft, sentence: Sentence, figure: Figure, term: str) -> bool:
    """An ordinary dividend that goes ex on another day, or a closing price quoted to show a premium."""
    words, effective = sentence.words, draft.value("effective_date")
    if term == "ordinary_dividend":
        start = words.rfind(AMOUNT, 0, figure.at) + 1
        end = words.find(AMOUNT, figure.at + 1) % (len(words) + 1)
        ex_day = _EX_DAY.search(words, start, end)
        if ex_day and effective:
            return bool(sentence.figures[ex_day.end() - 1].day(effective) != effective)
        return bool(_NOT_TODAY.search(words[start:end].partition("(last")[0]))
    if term not in _CLOSES or (term == "cum_price" and _CUM.search(words)):
        return False
    days = [day.day(effective) for day in sentence.marked(DAY)]
    cum_date, issued = draft.value("cum_date"), draft.value("issue_date")
    if not effective or not issued or (cum_date and issued < cum_date) or (effective - issued).days > 5:
        return True
    return cum_date not in days if days else not (len(words) < 45 or _TODAY.search(words))
