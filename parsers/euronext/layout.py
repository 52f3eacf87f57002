"""Joins lines into passages, and tells each sentence which label and group of contracts it stands under."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from parsers.euronext.labels import ATTACHMENT_HEADING, SECTIONS, SHORT, Label, label_of
from parsers.furniture import PAGE_BREAK
from parsers.grammar.products import PRODUCT, kinds_in, known_codes
from parsers.grammar.sentences import Sentence, one_line, split_sentences
from parsers.patterns import Pattern
from parsers.text import Text, join_lines
from schemas.notice import Kind

_BULLET = Pattern(r"(?:•\s*+|[-*]\s++)++")
_NUMBERING = Pattern(
    r"(?:\d\d?(?:\.\d\d?){0,2}[.)]|\d\.\d(?=\s++[A-Z][a-z]++\b(?<!Price))|\d(?=\t)|\(?(?:[a-h]|[ivx]{1,4})\)|\(\d\d?\)"
    r"|[A-H]\.)\s++",
    cased=True,
)
VERB = Pattern(
    r"\b(?:will|shall|is|are|has|have|was|were|may(?! \d)|must|should|would|can|announce[sd]|intends|proposes"
    r"|remains?)\b"
)
_FINISHED = Pattern(r"(?<!\b[a-z]\.[a-z])(?<!\bno)[.!?:;][\")]?$")
_DANGLING = Pattern(
    r"(?:(?<!\S)(?:the|(?-i:an?)|of|and|or|to|by|in|on|for|per|with|at|from|as|its|be|every|each|new|no\.)|[,&/(=+×-])$"
)
_OPERATOR_FIRST = Pattern(r"[=/×*+)]|[x-] |\((?![a-z]{3})")
_OPERATOR = Pattern(r"[/×*+)]| - | x ")
_HAS_YEAR = Pattern(r"\d{4}|\d[/.-]\d\d$")
_GROUP_WORDS = Pattern(
    r"\b(?:individual|equity|single|stock|universal|flex(?:ible)?|weekly|daily|american|european|style|contracts?"
    r"|class(?:es)?|and|all"
    r"|for|the|on|codes?|adjustments?|to|of|standard|series|treatment|cash|settled|physical(?:ly)?|deliver(?:y|ed)"
    r"|continued|only)\b"
    r"|\(\d+F?\)|[\W\d]"
)


@dataclass(frozen=True, slots=True)
class Scope:
    """The contracts that some words are about. Empty is all of them."""

    kinds: tuple[Kind, ...] = ()
    codes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.kinds or self.codes)


@dataclass
class Passage:
    """A paragraph, a list item or a labelled field. `lines` hold what follows the label."""

    label: Label | None
    heading: Text | None
    lines: list[Text] = field(default_factory=list)
    listed: bool = False
    numbered: bool = False
    attached: bool = False
    prose: bool = False
    formula: bool = False
    open_brackets: int = 0

    @property
    def topic(self) -> str:
        return self.label.topic if self.label else ""

    @cached_property
    def value(self) -> Text:
        """On one line. Only to be asked for once the passage is whole."""
        return one_line(join_lines(self.lines))

    @property
    def finished(self) -> bool:
        return bool(self.lines and _FINISHED.search(self.lines[-1].string[-8:]))

    def extend(self, line: Text) -> None:
        self.lines.append(line)
        text = line.string
        self.formula = "=" in text or (self.formula and not VERB.search(text))
        self.open_brackets += text.count("(") - text.count(")")
        wordy = (
            text.count(" ") > 8
            and "\t" not in text
            and "  " not in text
            and not text.isupper()
            and self.topic not in SHORT
        )
        wordy = wordy or (len(self.lines) > 1 and text[:1].islower() and self.topic not in SHORT)
        self.prose = self.prose or wordy or self.topic in ("details", "conditions") or bool(VERB.search(text))


@dataclass(frozen=True, slots=True)
class Statement:
    """A sentence in its place. `section` is the topic of the last main label, and `label` its passage's own."""

    sentence: Sentence
    passage: Passage
    section: str
    label: str
    scope: Scope

    @property
    def words(self) -> str:
        return self.sentence.words

    @property
    def topic(self) -> str:
        return self.passage.topic


def read_passages(lines: Iterable[Text | None]) -> list[Passage]:
    """None stands for a line of a table."""
    passages: list[Passage] = []
    gap, attached = "table", False
    for raw in lines:
        if raw is None or not raw.string.strip():
            gap = "table" if raw is None or gap == "table" else "page" if raw.string == PAGE_BREAK else gap or "blank"
            continue
        line = raw.strip()
        last = passages[-1] if passages and gap != "table" else None
        flowing = bool(last and last.prose and not last.finished and gap != "blank")
        if (
            ATTACHMENT_HEADING.match(line.string)
            and not VERB.search(line.string)
            and not (flowing and line.string.endswith((".", ",")))
            and (gap or not flowing)
        ):
            attached, last = len(passages) > 3, None
        new = _opening(line, flowing, last if not gap else None)
        new.attached = attached
        if host := _host(passages, new, line, gap) if last else None:
            host.extend(join_lines(new.lines) if new.listed or new.numbered else line)
        else:
            passages.append(new)
        gap = ""
    return passages


def _opening(line: Text, flowing: bool, last: Passage | None) -> Passage:
    """The passage that this line would start."""
    dash_inside = bool(last and ((last.formula and last.open_brackets > 0) or (last.topic == "action" and last.lines)))
    bullet = None if dash_inside and not label_of(line.string[2:]) else _BULLET.match(line.string)
    line = line[bullet.end() :] if bullet else line
    number = _NUMBERING.match(line.string)
    label = label_of(line.string[number.end() if number else 0 :])
    dangling = bool(last and last.lines and _DANGLING.search(last.lines[-1].string[-8:]))
    if number and not bullet and (flowing or dangling) and not label:
        number = None
    line = line[number.end() :] if number else line
    flowing = flowing or bool(
        last and last.lines and not last.finished and line.string[:1].islower() and not last.lines[0].string.islower()
    )
    if label and (flowing or dangling) and not (bullet or number) and not _interrupts(label, line, dangling):
        label = None
    passage = Passage(label, line[: len(label.words)] if label else None, listed=bool(bullet), numbered=bool(number))
    if rest := line[label.end :] if label else line:
        passage.extend(rest)
    return passage


def _interrupts(label: Label, line: Text, dangling: bool) -> bool:
    """Whether a label counts although the sentence before it has no full stop."""
    text = line.string
    return not dangling and (":" in text[: label.end] or "\t" in text) and (bool(label.topic) or text[0].isupper())


def _host(passages: list[Passage], new: Passage, line: Text, gap: str) -> Passage | None:
    """The passage that the line carries on, if any."""
    last = passages[-1]
    if last.label and not last.lines:
        return last if _is_value_of(last.label, new) else None
    if new.label or new.listed or new.numbered:
        return None
    if last.lines and _continues(last, line.string, gap):
        return last
    if gap and line.string[0].islower() and not new.formula and _has_capitals(passages[0]):
        # The rest of a sentence, after a footer that was not known for one.
        for earlier in reversed(passages[-5:]):
            if earlier.prose and not (earlier.finished or earlier.formula) and earlier.attached == last.attached:
                return earlier
            if earlier.label or earlier.listed or earlier.numbered:
                break
    return None


def _has_capitals(passage: Passage) -> bool:
    return not (passage.heading or passage.lines[0]).string.islower() if passage.heading or passage.lines else True


def _is_value_of(label: Label, new: Passage) -> bool:
    """Whether a passage belongs to the label that stands alone above it."""
    waits = label.topic in SHORT | {"isin", "reference", "conditions", "method"} or not (
        label.topic or PRODUCT.search(label.words)
    )
    own_label = new.label and (new.topic or not label.topic or label.topic in SHORT)
    other_formula = new.formula and "ratio" not in label.words.lower()
    return waits and not (own_label or new.numbered or new.listed or other_formula)


def _continues(last: Passage, line: str, gap: str) -> bool:
    tail = last.lines[-1].string
    dangling = bool(_DANGLING.search(tail[-8:]))
    lower = line[0].islower() and not (line.islower() and tail.islower() and not last.prose)
    if line.startswith("=") or tail.endswith("="):
        return True
    if last.formula and not last.finished:
        return _continues_formula(last, line, gap, dangling)
    if "=" in line:
        return gap != "blank" and not last.finished and (dangling or (lower and line.index("=") > 3))
    if gap == "blank" or (gap == "page" and last.finished):
        return tail.endswith(":") and "ratio" in tail.lower() and line.startswith("(")
    if last.topic in SHORT and not last.prose:
        return dangling or lower or (not gap and _continues_field(last.topic, tail, line))
    if not dangling and not lower and (last.finished or not last.prose) and _is_group_heading(line, ()):
        return False
    item = bool(last.label and last.topic != "contracts") or last.listed or last.numbered
    return last.prose or dangling or lower or (item and (not gap or tail.count(" ") > 2))


def _continues_field(topic: str, tail: str, line: str) -> bool:
    if PRODUCT.search(line) or VERB.search(line):
        return False
    return topic in ("company", "action") or ("date" in topic and not _HAS_YEAR.search(tail) and len(line) < 16)


def _continues_formula(last: Passage, line: str, gap: str, dangling: bool) -> bool:
    if dangling or (last.open_brackets > 0 and gap != "blank"):
        return True
    if gap == "blank" or "=" in line or line.lower().startswith(("where", "with ")) or PRODUCT.search(line):
        return False
    lower = line[0].islower() and not last.lines[0].string.islower()
    if (
        lower and not (gap and (line.count(" ") > 3 or not last.lines[-1].string[-1].isalpha()))
    ) or _OPERATOR_FIRST.match(line):
        return True
    return not gap and not VERB.search(line) and (line.count(" ") < 4 or bool(_OPERATOR.search(line)))


def _is_group_heading(text: str, codes: Collection[str]) -> bool:
    """Such as "Options", "Futures and Dividend Futures" or "Option class ABC"."""
    if len(text) > 120 or text.endswith("."):
        return False
    named = {match[0] for match in known_codes(text, codes)}
    if not (named or PRODUCT.search(text)):
        return False
    rest = " ".join(
        word for word in text.replace("(", " ").replace(")", " ").split() if word.strip(",:").upper() not in named
    )
    return not _GROUP_WORDS.remove(PRODUCT.remove(rest)).strip().replace("F", "")


def scope_in(text: str, codes: Collection[str]) -> Scope:
    return Scope(tuple(kinds_in(text)), tuple(dict.fromkeys(match[0] for match in known_codes(text, codes))))


def read_statements(passages: list[Passage], codes: Collection[str], decimal_comma: bool) -> list[Statement]:
    statements = []
    section, group, inline = "", Scope(), False
    for passage in passages:
        label = passage.label.words if passage.label else ""
        if (
            passage.label
            and section == "adjustments"
            and passage.topic in ("company", "contracts", "market", "action", "stage")
        ):
            passage.label = passage.label._replace(topic="")  # "Underlying: the new shares" is an order, not a heading
        title = label or (passage.lines[0].string if len(passage.lines) == 1 else "")
        if (
            passage.topic in SECTIONS
            or passage.numbered
            or (inline and not passage.listed)
            or ATTACHMENT_HEADING.match(title)
        ):
            section, group = passage.topic if passage.topic in SECTIONS else section, Scope()
        scope = (label and scope_in(label, codes)) or group
        in_body = (section and section not in SHORT) or passage.numbered or passage.attached or label
        if in_body and not (passage.listed and passage.lines and label) and _is_group_heading(title, codes):
            scope = group = scope_in(title, codes)
            inline = bool(label and passage.lines)
        text = passage.value
        if passage.heading and passage.topic not in ("details", "adjustments", "contact"):
            text = Text.join([passage.heading, ": ", text])
        statements += [
            Statement(sentence, passage, section, label.lower(), scope)
            for sentence in split_sentences(text, decimal_comma)
        ]
    return statements
