"""The lines of a notice without its running headers and footers, and with one field to a line."""

from itertools import pairwise

from parsers.document import Document
from parsers.euronext.labels import (
    ATTACHMENT_HEADING,
    LABEL_AFTER_FIELD,
    LABEL_WITHIN,
    NOTICE_NUMBER,
    SHORT,
    TITLE,
    label_of,
)
from parsers.furniture import without_furniture
from parsers.patterns import Pattern
from parsers.text import Text

_FOOTER = Pattern(
    r"\s*+(?:©|\(c\) ?\d{4}|copyright\b|web ?site:|(?:www\.|https?://)\S++\s*+$"
    r"|\(?continued(?: overleaf| on next page)?\)?\s*+$"
    r"|(?:classification: )?(?:public|private|confidential|internal)\s*+$|registered (?:office|in england)"
    r"|(?:ice futures|liffe|nyse|euronext)[^\n]{0,90}(?:\b[a-z]{1,2}\d[a-z\d]? \d[a-z]{2}"
    r"|\b\d{4} ?[a-z]{2},? amsterdam|\b\d{5} (?:paris|courbevoie))\b)"
)
_GROUP_STATEMENT = Pattern(r"\s*+the euronext derivatives markets comprise")
_GROUP_ENDS = Pattern(r"(?:markets|group)\.\s*+$")
_GLUED_FOOTER = Pattern(r"\.(?<=[a-z]\.)(?=web ?site:)")
_NOT_A_HEADER = Pattern(r"\b(?:will|shall|is|are|has|was|issue date|effective|attachment|annex|appendix)\b|[.,]$")
_MARKER = Pattern(r"[\s•]*+(?:\d\d?[.)]?\s++)?")
_MAY_HOLD_LABELS = Pattern(r"[a-zA-Z][:\t]|otice|OTICE", cased=True)
_TAB = Pattern(r"\t++| {2,}+")
_FIELD = Pattern(r"(?:issue|effective) date|location|\w market\b")
_HEAD = 12  # filled lines at the top, where even a running header may hold fields


def notice_lines(document: Document, text: Text) -> tuple[list[Text], list[Text]]:
    """The notice's own lines, and its furniture."""
    lines = text.sub(_GLUED_FOOTER, ".\n").lines()
    strings = [line.string for line in lines]
    filled = [number for number, line in enumerate(strings) if line.strip()]
    head = set(filled[:_HEAD])
    statement = _group_statements(strings) | _wrapped_footers(strings)
    first_number = next((number for number in filled if NOTICE_NUMBER.search(strings[number])), None)
    own = NOTICE_NUMBER.search(strings[first_number or 0])

    def is_furniture(number: int) -> bool:
        line = strings[number].strip()
        apart = number == 0 or not strings[number - 1].strip()
        if number in statement or _FOOTER.match(line) or (TITLE.fullmatch(line) and (line.isupper() or apart)):
            return True
        repeats_number = number != first_number and own and own[0] in line and len(line) < 100
        return bool(repeats_number and apart and not _NOT_A_HEADER.search(line))

    def keep(number: int) -> bool:
        line = strings[number]
        if ATTACHMENT_HEADING.match(line):
            return True
        holds_field = number in head and (NOTICE_NUMBER.search(line) or _FIELD.search(line))
        return bool(holds_field) and not is_furniture(number)

    kept, furniture = without_furniture(lines, document.furniture, is_furniture, keep)
    return _one_field_to_a_line(kept), furniture


def _wrapped_footers(lines: list[str]) -> set[int]:
    """The second line of a copyright line that is a sentence."""
    return {
        number + 1
        for number, (line, below) in enumerate(pairwise(lines))
        if line.startswith("©") and line[-1].isalpha() and line.count(" ") > 7 and below[:1].islower()
    }


def _group_statements(lines: list[str]) -> set[int]:
    """The paragraph about the group's markets that stands at the foot of a first page."""
    found: set[int] = set()
    for number, line in enumerate(lines):
        if _GROUP_STATEMENT.match(line):
            for last in range(number, min(number + 14, len(lines))):
                if not lines[last].strip():
                    break
                found.add(last)
                following = lines[last + 1].lstrip().lower() if last + 1 < len(lines) else ""
                if _GROUP_ENDS.search(lines[last]) and not following.startswith("euronext"):
                    break
    return found


def _one_field_to_a_line(lines: list[Text]) -> list[Text]:
    result: list[Text] = []
    skip = False
    for line, below in zip(lines, [*lines[1:], None], strict=True):
        if skip:
            skip = False
        elif below and (fields := _fields_in_columns(line, below)):
            result += fields
            skip = True
        elif _MAY_HOLD_LABELS.search(line.string) and not _is_heading_row(line):
            marker = _MARKER.match(line.string)
            start = marker.end() if marker else 0
            label = label_of(line.string[start:])
            cuts = [match.start() for match in LABEL_WITHIN.finditer(line.string, start + 1)]
            if label and label.topic in SHORT | {"reference"}:
                cuts = sorted(
                    {*cuts, *(match.start() for match in LABEL_AFTER_FIELD.finditer(line.string, start + label.end))}
                )
            pieces = [line[left:right] for left, right in pairwise([0, *cuts, len(line)])]
            result += [piece for piece in pieces if piece.string.strip()] if len(pieces) > 1 else [line]
        else:
            result.append(line)
    return result


def _is_heading_row(line: Text) -> bool:
    return ":" not in line.string and not any(map(str.isdigit, line.string))


def _fields_in_columns(line: Text, below: Text) -> list[Text]:
    """A row of labels over a row of their values."""
    if "date" not in line.string.lower() or any(map(str.isdigit, line.string)):
        return []
    labels, values = list(line.strip().split(_TAB)), list(below.strip().split(_TAB))
    topics = [label.topic if (label := label_of(cell.string)) else "" for cell in labels]
    if (
        len(labels) < 2
        or len(labels) != len(values)
        or not all(topics)
        or not {"issue_date", "effective_date"} & set(topics)
    ):
        return []
    return [Text.join([label.strip(": "), ": ", value]) for label, value in zip(labels, values, strict=True)]
