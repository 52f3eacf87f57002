"""The top of a page: the part of the web site that it is from, its date and its title. Any may be missing."""

import re
from collections.abc import Sequence

from parsers.draft import Draft
from parsers.eurex import labels
from parsers.grammar.dates import DATE, read_date
from parsers.grammar.events import hinted_events, named_events
from parsers.patterns import Pattern
from parsers.text import Text, join_lines

_REACH = 40  # lines of a site's menus that may come first
_SECTION = (
    r"(?P<actions>corporate actions?(?: information)?|kapitalma(?:ß|ss)nahmen?)|trade|handel|production newsboard"
)
_TOP_LINE = Pattern(
    rf"[\s•]*+(?:(?:eurex(?: \w++)?|{_SECTION}|(?P<label>(?:release |publication )?date|published(?: on)?)"
    rf"|(?P<day>{DATE})"
    r"|[012]?\d:\d\d(?: ?[ap]m)?(?: ces?t)?)(?![^\W_])[-\s:,/>•]*+){1,5}"
)
_SECTION_NAME = Pattern(_SECTION)
_OPENING = Pattern(rf"\s*+(?:{_SECTION})\s++(?:{DATE})\s++(?=\S)")
_TITLED = Pattern(rf"\bxeur\b|[^:]{{2,90}}: ?\w|\b{labels.RESULT} ?[-:] ?\w")
_SENTENCE = Pattern(r"\d[.,]\d\d(?![.\d])|(?:(?-i:[a-z]{4})|\d|\dp|\)|\b(?:one|two|six|ten|it))\.$|www\.|https?:")
_RESULT_LINE = Pattern(
    rf"\s*+(?:{labels.RESULT}\W*+$|{labels.CLOSE}|{labels.FACTOR}|adjusted ?(?:{labels.SIZE}|{labels.STRIKES}|series))"
)
_PROPORTION = Pattern(r"(?<=\d) ?: ?(?=\d)")
_LONGEST_TITLE = 200


def read_heading(draft: Draft, lines: Sequence[Text]) -> tuple[Text | None, list[Text]]:
    """States the page's date. Returns its title, and the lines of its body."""
    lines = _with_top_parted(lines)
    filled = [number for number, line in enumerate(lines) if line.string.strip()][:_REACH]
    top: list[int] = []
    title: list[int] = []
    for number in filled:
        line = lines[number].string.strip()
        if _TOP_LINE.fullmatch(line):
            top.append(number)
        elif title and number == title[-1] + 1 and _carries_title_on(lines[title[-1]].string.strip(), line):
            title.append(number)
        elif title or _RESULT_LINE.match(line) or _is_prose(line, lines[number + 1 : number + 2]):
            break
        elif named_events(line) or hinted_events(line) or (_TITLED.search(line) and (top or number == filled[0])):
            title.append(number)
    _state_date(draft, [lines[number] for number in top])
    body = lines[max([*top, *title], default=-1) + 1 :]
    return (join_lines([lines[number].strip() for number in title], " ") if title else None), body


def _with_top_parted(lines: Sequence[Text]) -> list[Text]:
    """The section, the date and the title can come as one line."""
    for number, line in enumerate(lines[:_REACH]):
        if match := _OPENING.match(line.string):
            return [*lines[:number], line[: match.end()], line[match.end() :], *lines[number + 1 :]]
    return list(lines)


def _is_prose(line: str, below: Sequence[Text]) -> bool:
    line = _PROPORTION.remove(line)
    wraps = any(each.string[:1].islower() and len(line) > 50 and ":" not in line for each in below)
    speaks = labels.VERB.search(line) and ":" not in line[:60]
    long = len(line) > _LONGEST_TITLE or (len(line.split()) > 12 and ":" not in line)
    return bool(long or speaks or wraps or (_SENTENCE.search(line) and ": " not in line[:60]))


def _carries_title_on(title: str, line: str) -> bool:
    if len(line) > 45 or _RESULT_LINE.match(line) or labels.VERB.search(line) or _SENTENCE.search(line):
        return False
    broken = title.endswith((":", ",", " and", "-", "/")) or (line[:1].islower() and " : " in title and " : " in line)
    return broken or (len(title) > 40 and ":" not in line)


def _state_date(draft: Draft, top: Sequence[Text]) -> None:
    """Only the corporate action pages are dated by the day on which the adjustment takes effect."""
    section = None
    days: list[tuple[Text, re.Match[str]]] = []
    for line in top:
        if name := _SECTION_NAME.last(line.string):
            section = name if not days or section is None else section
        if (match := _TOP_LINE.fullmatch(line.string)) and match["day"]:
            days.append((line, match))
    for line, match in days:
        effective = section is not None and section["actions"] and not match["label"]
        span = line.span(*match.span("day"))
        path = "effective_date" if effective else "issue_date"
        if day := read_date(match["day"]):
            draft.state(path, day, span)
        else:
            draft.flag(
                "unread_row", f"The page's date is no day of the calendar: {draft.quote(span)}.", span, field=path
            )
