"""Figures that a notice quotes only to replace them: "wrongly given as 3.58", "3.85 instead of 3.58"."""

from parsers.grammar.sentences import Sentence
from parsers.patterns import Words

_OLD = Words(
    r"(?P<near>instead of|rather than|in (?:place|lieu) of(?! e)|(?:and|but|,|\() ?not\b|not(?= [#¤§®])"
    r"|replac(?:es|ing)"
    r"|supersed(?:es|ing)|(?:up|down) from|compared (?:with|to)|\(was\b|last year|(?:(?<=¤ )|(?<=¤, )|(?<=as ))against)"
    r"|(?P<soft>(?<!as )(?:previous(?:ly)?|formerly|originally|initially|earlier|original|initial|former|indicative"
    r"|provisional"
    r"|estimated|opening(?= bid| offer)|first(?= approach| bid| offer| proposal))\b(?! isin))"
    r"|incorrect|wrong|erroneous|mistaken|in error|by mistake|inadvertent|mis-?(?:stat|print|typ|quot)|superseded"
    r"|(?:№|that notice|which)\)?,? (?:had )?(?:gave|stated|showed|quoted|printed|read|mentioned|indicated|reported"
    r"|listed|put)"
    r"|(?:was|were|had been) (?:given|stated|shown|quoted|printed|published) (?:\w+ ){0,3}?(?:as|at)"
)
_NEW_CLAUSE = Words(r"(?:notice|announcement|release|№)\)?[,:]|\w{3}: .")
_NEW = Words(
    r"correct(?:ed|ly)?\b|should (?:\w+ ){0,3}?(?:read|be|said|say)|now\b|in fact|actual|revised|amended|increased"
    r"|raised|improved|whereas|but\b"
    r"|definitive|final\b|is(?: therefore)? [#¤§®]|(?:is|are) (?:unchanged|confirmed)|remains?\b|will\b|;"
)
_CHANGED = Words(
    r"(?:increas|rais|reduc|lower|revis|amend|chang|correct|improv|mov|postpon|brought forward|defer|resched|cut"
    r"|put back)"
    r"[^#¤§®]{0,90} from (?:the )?(?:[a-z]+ ){0,2}$"
)
_FROM = Words(r"from $")
_TO = Words(r"[#¤§®][^#¤§®]{0,30} to [#¤§®]")
_DISOWNED = Words(
    r"[#¤§®][^#¤§®,;()]{0,70}?(?:(?:was|is|were|are) (?:incorrect|wrong|erroneous|a misprint|an error|withdrawn"
    r"|superseded|replaced)"
    r"|in error|should (?:have )?(?:read|been)|(?:be|is) disregarded|no longer appl)"
    r"|[#¤§®](?: per share)? (?:previously|originally|initially|(?:as )?wrongly|(?:as )?incorrectly) "
)
_RIGHT = Words(
    r"(?:correct(?:ed|ly)?\b|right\b|true\b|should (?:\w+ ){0,3}?(?:read|be|said|say)|in fact|actual)[^#¤§;]*$"
)
_LOOKS_BACK = Words(
    r"№|(?:that|earlier|previous|first|original|yesterday's|last) (?:\w+ )?(?:notice|version|announcement)|error"
    r"|mistake|wrong|incorrect"
    r"|misprint|typo|slip\b|transpos|overlook|omitted|erroneous|was\b|were\b|gave|showed|should (?:have|read)"
)


def is_superseded(sentence: Sentence, at: int) -> bool:
    """Whether the figure whose mark stands at `at` is one that no longer holds."""
    words = sentence.words
    if (disowned := _DISOWNED.match(words, at)) and not (
        words[at] == "#" and disowned[0].endswith("replaced") and "share" in words
    ):
        return True
    if words[at] == "¤" and _FROM.search(words, max(0, at - 5), at) and _TO.match(words, at):
        return True
    if _CHANGED.search(words, max(0, at - 130), at):
        return True
    cue = _OLD.last(words, max(0, at - 200), at + 1)
    if not cue or cue.end() > at:
        return False
    between = words[cue.end() : at]
    if cue["near"]:
        return len(between) < 45 and not any(mark in between for mark in "#¤§®,;)")
    if cue["soft"] and (len(between) > 60 or _NEW_CLAUSE.search(between)):
        return False
    closed = between.count(")") > between.count("(")
    changed_to = words[at] in between and between.endswith(" to ")
    return not closed and not changed_to and not _NEW.search(words, cue.end(), at + 1)


def recalls_an_error(sentence: Sentence) -> bool:
    """Whether a sentence of a correction looks back at the notice that it mends."""
    return bool(_LOOKS_BACK.search(sentence.words))


def is_corrected(sentence: Sentence, at: int) -> bool:
    """Whether the figure is put forward as the right one: "should read 3.85"."""
    return bool(_RIGHT.search(sentence.words, max(0, at - 60), at))
