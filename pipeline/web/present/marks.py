"""The highlights in a source, each tied to the entry on the page that cites it."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from pipeline.events.event import Filed
from schemas.evidence import Evidence

Kind = Literal["doubt", "value", "passage"]
_CONTEXT = 48


@dataclass(frozen=True)
class Cite:
    """A place in a source. `value` is what it states, where that is worth saying; `tag` numbers a place in doubt."""

    filed: Filed
    evidence: Evidence
    value: str | None = None
    tag: int | None = None

    @property
    def mark(self) -> str:
        return f"m{self.filed.parse_id}-{self.evidence.start}-{self.evidence.end}"

    @property
    def where(self) -> str:
        if self.filed.carrier == "pdf":
            return f"p. {self.evidence.page}"
        return f"line {bisect_left(_line_ends(self.filed.notice.text), self.evidence.start) + 1}"

    @property
    def before(self) -> str:
        start = self.evidence.start
        words = self.filed.notice.text[max(0, start - _CONTEXT) : start]
        return f"… {words.partition(' ')[2]}" if start > _CONTEXT else words

    @property
    def after(self) -> str:
        words = self.filed.notice.text[self.evidence.end : self.evidence.end + _CONTEXT]
        return f"{words.rpartition(' ')[0]} …" if len(words) == _CONTEXT else words


@lru_cache(maxsize=8)
def _line_ends(text: str) -> list[int]:
    return [found.start() for found in re.finditer("\n", text)]


@dataclass(frozen=True)
class Mark:
    """`partner` is the id of the entry that it leads to."""

    id: str
    evidence: Evidence
    partner: str
    label: str
    kind: Kind
    tag: int | None = None

    @property
    def length(self) -> int:
        return self.evidence.end - self.evidence.start


class Marks:
    """One mark for each span, however many entries cite it. It leads to the first of them."""

    def __init__(self) -> None:
        self._of: dict[int, dict[str, Mark]] = defaultdict(dict)
        self._doubts = 0

    def cite(
        self, filed: Filed, evidence: Evidence, partner: str, label: str, kind: Kind, value: str | None = None
    ) -> Cite:
        marks, name = self._of[filed.parse_id], Cite(filed, evidence).mark
        if name not in marks:
            self._doubts += kind == "doubt"
            marks[name] = Mark(name, evidence, partner, label, kind, self._doubts if kind == "doubt" else None)
        return Cite(filed, evidence, value, marks[name].tag)

    def of(self, filed: Filed) -> list[Mark]:
        return sorted(self._of[filed.parse_id].values(), key=lambda mark: (mark.evidence.start, -mark.length))


class Stretch(NamedTuple):
    """Text that lies under the same marks throughout. A click on it belongs to the first, which is the shortest."""

    text: str
    marks: Sequence[Mark] = ()
    opens: Sequence[Mark] = ()


def stretches(text: str, marks: Sequence[Mark]) -> Iterator[Stretch]:
    """The whole text, cut wherever a mark begins or ends, since marks may overlap and elements may not."""
    opening = defaultdict(list)
    for mark in marks:
        opening[mark.evidence.start].append(mark)
    cuts = sorted({0, len(text), *opening, *(mark.evidence.end for mark in marks)})
    over: list[Mark] = []
    for start, end in pairwise(cuts):
        over = sorted([m for m in over if m.evidence.end > start] + opening[start], key=lambda mark: mark.length)
        yield Stretch(text[start:end], over, opening[start])
