"""What a later notice says has become of an event: it is called off, it is put off, or a part of it stands."""

from re import Match

from parsers.grammar.events import SPECIAL
from parsers.patterns import Words

_EVENT = (
    rf"(?:{SPECIAL} (?:\w+ )?(?:dividend|distribution)|(?:stock|scrip) dividend|(?:rights|bonus) issue|offer|bid|split"
    r"|capital (?:increase|re\w+)|(?:return|repayment) of \w+|consolidation|sub-?division|(?:de-?)?merger|spin-?off"
    r"|take-?over|scheme|acquisition|transaction|re-?purchase|buy-?back|delisting|corporate action|event"
    r"|(?:name|isin) change|change of (?:name|isin)|(?<=the )(?:dividend|distribution))\b"
    r"(?! (?:notice|period|price|document|futures?|meeting|team|polic))"
)
_TIMED = rf"(?:{_EVENT}|adjustments?\b|ex[ -](?:\w+[ -])?da(?:te|y)|effective date)"
_BETWEEN = (
    r"(?:(?! (?:not|never|neither|and|but)\b|orders|quotes|rights\b|meeting|trading|pay(?:ment)? da|record da|which)"
    r"[^.;:,]|, (?!the )){0,70}?"
)
_IS = r" (?:is|are|was|were|(?:has|have)(?: \w+)? been|will(?: \w+)? be)(?<! not be)(?<! not been) (?:(?!not)\w+ )?"
_CALLED_OFF = Words(
    rf"{_EVENT}{_BETWEEN}(?:{_IS}(?:withdrawn|cancelled|abandoned|called off|terminated|dropped|revoked|rejected"
    r"|voted down|scrapped|shelved|unsuccessful)|(?: has(?: now)?)? (?:lapsed|failed|fallen through)"
    r"| (?:will|shall|does|is) (?:\w+ )?(?:not|no longer) (?:now )?(?:proceed|go(?:ing)? ahead|tak(?:e|ing) place"
    r"|happen|be (?:paid|made|implemented|carried out|pursued)(?! (?:on|in|to|until|before|for|by)\b)))"
    r"|(?:not (?:to )?(?:proceed|go ahead) with|withdr[ae]wn?|abandoned|cancelled|called off|dropped|scrapped|rejected)"
    rf" (?:the|its|their) (?:[\w-]+ ){{0,2}}?{_EVENT}"
)
_DELAYED = r"(?:postponed|deferred|delayed|put (?:off|back|on hold))"
_PUT_OFF = Words(
    rf"{_TIMED}{_BETWEEN}{_IS}{_DELAYED}"
    rf"|(?:{_DELAYED}|postpon(?:es?|ing)) (?:the|its|their) (?:[\w-]+ ){{0,2}}?{_TIMED}"
)
_MOVED_TO = Words(
    rf"(?:{_TIMED}{_BETWEEN}{_IS}(?:{_DELAYED}|moved|changed|rescheduled|brought forward)"
    rf"|(?:{_DELAYED}|moved|rescheduled) (?:the|its) (?:[\w-]+ ){{0,2}}?{_TIMED})"
    r"(?: by [^§,;]{1,20})?,?(?: from §)?,? (?:to|until|for) $"
)
_STANDS = Words(
    rf"(?:contracts|options|futures) will (?:still |nevertheless )?be adjusted"
    rf"|{_EVENT}[^.;]{{0,50}} replaced (?:by|with) an? "
    rf"|(?:{_EVENT}|(?<!no )adjustments?\b|№|ratio\b|r-factor|(?:final|earlier|original) notice){_BETWEEN} "
    r"(?:(?:remains?|stays?|is still|are still) (?:in (?:force|effect|place)|valid|applicable|unchanged)"
    r"|(?:continues? to|still) (?:appl|stand|go|be (?:paid|made|applied))|stands?\b|applies(?: again)?\."
    r"|(?:is|are) (?:reinstated|restored|maintained|unaffected|not affected)"
    r"|(?:go(?:es)?|will go) ahead|(?:will )?proceeds?\b(?<!not proceed)(?<!to proceed)"
    r"|will (?:still )?(?:be (?:paid|made|applied)|take place)(?= as\b| on §|\.))"
)
_SUPPOSED = Words(
    r"(?:if|should|unless|may(?! [#§])|might|could|would|in case|in the event|whether|otherwise|right to)\b"
)
_ANOTHER = Words(
    r"(?:earlier|previous|prior|former|rival|competing|first|last year's|no|not|neither) (?:[\w-]+ ){0,2}$"
)
_ANOTHER_MATTER = Words(r"(?:ordinary|regular) dividend|(?:contracts|options|futures|series) (?:\w+ )?(?:remain|stay)")
_DENIED = Words(r"(?:not|no longer|never)\b")
# Looked for first, as most sentences have none of them and the patterns above are slow.
_STEMS = Words(
    r"withdr|cancel|aband|called off|termin|drop|revok|reject|voted|scrap|shel|unsucc|laps|fail|fallen|not\b|no longer"
    r"|postpon|defer|delay|put\b"
)


def called_off(words: str) -> Match[str] | None:
    return _firm(_CALLED_OFF, words)


def put_off(words: str) -> Match[str] | None:
    return _firm(_PUT_OFF, words)


def is_moved_to(words: str, at: int) -> bool:
    """Whether the day whose mark stands at `at` is the one that the event moves to."""
    led = words.endswith((" to ", " until ", " for "), 0, at)
    return bool(led and _MOVED_TO.search(words, 0, at) and not _SUPPOSED.search(words))


def still_stands(words: str) -> bool:
    """Whether an event, an adjustment or a notice is said to hold as before."""
    return any(
        not _DENIED.search(words, match.end() - 24, match.end()) or match[0].endswith("not affected")
        for match in _STANDS.finditer(words)
        if not words.endswith("no ", 0, match.start()) and not _ANOTHER_MATTER.search(words, 0, match.end())
    )


def _firm(pattern: Words, words: str) -> Match[str] | None:
    match = pattern.search(words) if _STEMS.search(words) else None
    doubtful = match and (_SUPPOSED.search(words) or _ANOTHER.search(words, 0, match.start()))
    return None if doubtful else match
