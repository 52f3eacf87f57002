"""Parts the body of an announcement into results and prose, which may come in any order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from parsers.eurex import labels, tokens
from parsers.eurex.tokens import Token, read_tokens, shape
from parsers.grammar.amounts import UNIT_BEFORE
from parsers.patterns import Pattern
from parsers.text import Text, join_lines

_LABEL = rf"(?:{labels.SIZE}|{labels.PRICE}|{labels.STRIKES}|series)"
# A page saved without its line breaks runs prose and results together.
_SEAM = Pattern(
    rf"(?<=[.\d])[ \t]*+(?=(?:{labels.RESULT}|(?-i:A)djusted ?{_LABEL})[^.\n]{{0,60}}:)"
    rf"|(?<=[a-z])[ \t]++(?=(?-i:A)(?<=.)djustment results? ?:)"
)
_REMARK = Pattern(r"\(([^()\n]{3,200})\)|(?<=\d)[ \t]++(?=[^\d\s][^\n]{12,300}$)(?:[-;,] )?((?:[a-z]\w*+|[^\w\n>])++)$")
_ROW = Pattern(r"[nd][^nd]{0,4}>|>[^nd]{0,4}[nd]|[EV]C?[nd]", cased=True)
_ENDS_A_ROW = Pattern(r"(?:> *+\d++(?: ++\d)?|\d[.,]\d{4}|>[^>]{0,50}\d[.,]\d++)$")
_ENDED = Pattern(r"(?:[.!?][\")]?|www\.\S++|https?:\S++)$")
_UNFINISHED = Pattern(
    r"(?:[,/-]|\b(?:a|an|the|of|for|to|and|or|in|on|at|by|with|per|as|is|are|be|its|their|no|not|every|each|from"
    rf"|has|have|{UNIT_BEFORE}))$"
)
_CARRIES_ON = Pattern(rf"(?-i:[a-z(])|{UNIT_BEFORE} ?\d|\d")
_FIELD = Pattern(r"[^\W\d][^:\t]{1,40}(?::|\t)")
_NO_POSITIONS = Pattern(r"(?:interest|\boi)\W{0,4}(?:is |of )?0(?![.,]?\d)")
_FORMER = Pattern(r"(?:previous|before|corrected|updated)\b")
_DENIAL = Pattern(r"\b(?:no|not|without|unchanged|unadjusted)\b")
_HEADS_ROWS = Pattern(_LABEL)
_FULL_LINE = 55  # characters from which a line may have been ended by the margin


@dataclass
class Body:
    """`results` are the tokens of every result line, with a LINE_END after each."""

    results: list[Token] = field(default_factory=list)
    result_lines: list[Text] = field(default_factory=list)
    paragraphs: list[Text] = field(default_factory=list)


def read_body(lines: Sequence[Text]) -> Body:
    body = Body()
    paragraphs: list[list[Text]] = []
    above = ""  # the line above, if it is prose
    for line in (part.strip() for whole in lines for part in whole.split(_SEAM)):
        figures, remarks = _without_remarks(line)
        found = read_tokens(figures)
        if not line.string:
            above = above if _UNFINISHED.search(above) or above.endswith(":") else ""
        elif _is_result(figures.string, shape(found)) and not _ends_prose(above, line.string, shape(found)):
            known = [token for token in found if token.mark not in tokens.WORD + tokens.NAME]
            body.results += [*known, Token(tokens.LINE_END, "", line.span())]
            body.result_lines.append(line)
            paragraphs += [[remark] for remark in remarks]
            above = ""
        else:
            if not _continues(above, line.string):
                paragraphs.append([])
            paragraphs[-1].append(line)
            body.results += _as_heading(line, found)
            above = line.string
    body.paragraphs = [join_lines(paragraph) for paragraph in paragraphs]
    return body


def _as_heading(line: Text, found: list[Token]) -> list[Token]:
    """A sentence such as "These contract sizes will apply to ABC:" also heads the rows below it."""
    marks = set(shape(found))
    if not line.string.endswith(":") or not marks & set(tokens.LABELS) or _DENIAL.search(line.string):
        return []
    known = [token for token in found if token.mark in tokens.LABELS + tokens.KIND + tokens.PRODUCT]
    return [*known, Token(tokens.LINE_END, "", line.span())]


def _without_remarks(line: Text) -> tuple[Text, list[Text]]:
    """Words in brackets or after the last figure are prose, even on a line of results."""
    kept: list[Text | str] = []
    remarks, position = [], 0
    for start, end in _remarks(line):
        kept += [line[position:start], " "]
        remarks.append(line[start:end].strip("()-;, \t"))
        position = end
    return (Text.join([*kept, line[position:]]) if remarks else line), remarks


def _remarks(line: Text) -> Iterator[tuple[int, int]]:
    for match in _REMARK.finditer(line.string):
        if not match[1] and not _ENDS_A_ROW.search(line.string, 0, match.start()):
            continue
        words = shape(read_tokens(line.group(match))).count(tokens.WORD)
        if labels.VERB.search(match[0]) or words > (0 if match[1] else 2) or (match[1] and _FORMER.match(match[1])):
            yield match.span()


def _is_result(line: str, marks: str) -> bool:
    words, names = marks.count(tokens.WORD), marks.count(tokens.NAME)
    has_figure = any(mark in tokens.FIGURES for mark in marks)
    if _NO_POSITIONS.search(line):
        return False
    if labels.VERB.search(line):
        return not words and tokens.SIZE in marks and has_figure
    if has_figure and _ROW.search(marks) and (tokens.ARROW not in marks or " to " not in line or not words):
        return words < 3 and words + names < 7 if tokens.ARROW in marks else not words
    if any(mark in tokens.LABELS for mark in marks):
        sentence = words and not has_figure and line.endswith(".")
        return words < 3 and words + names < 7 and not sentence
    if tokens.KIND in marks and not has_figure:
        return not words
    return bool(marks) and not words and not names


def _ends_prose(above: str, line: str, marks: str) -> bool:
    """The last words of a wrapped sentence can look like a heading or a figure."""
    if not above or _ENDED.search(above) or (tokens.ARROW in marks and " to " not in line):
        return False
    if above.endswith(":"):
        return not _HEADS_ROWS.search(above) and marks in (tokens.NUMBER, tokens.DIGIT, tokens.EXPIRY, "d>d", "dd")
    if line.endswith(":") or (line[0].isupper() and marks[0] in tokens.LABELS):
        return False
    wrapped = len(above) >= _FULL_LINE and (line.endswith((".", ",")) or bool(_UNFINISHED.search(line)))
    return wrapped or bool(_UNFINISHED.search(above))


def _continues(above: str, line: str) -> bool:
    if not above:
        return False
    if _UNFINISHED.search(above) or above.endswith(":"):
        return True
    if _FIELD.match(line) and not labels.VERB.search(line.partition(":")[0]):
        return False
    return bool(_CARRIES_ON.match(line)) or (len(above) >= _FULL_LINE and not _ENDED.search(above))
