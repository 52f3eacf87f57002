"""Read a stored source again, to confirm what the store says of it. This runs in a worker process."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parsers.document import Document
from parsers.readers import read_documents
from pipeline.events.event import Filed
from pipeline.notice_json import flat_values
from pipeline.reading import read_source
from schemas.evidence import Box, Evidence
from schemas.notice import Notice

_SLACK = 2.5  # points by which two PDF libraries' boxes may differ


class Stored(NamedTuple):
    """Values are compared only where today's parsers are the ones that read them; `reparse` compares the others."""

    data: bytes
    readings: Sequence[Filed]
    same_parsers: bool


def second_reading(stored: Stored) -> list[str]:
    """What differs, in words."""
    faults: list[str] = []
    if stored.same_parsers:
        again = {reading.part: reading.notice for reading in read_source(stored.data)}
        for filed in stored.readings:
            faults += _compare(filed, again[filed.part]) if filed.part in again else ["it is no longer in its source"]
    documents = read_documents(stored.data, engine="pdfplumber")
    for filed in stored.readings:
        if filed.part < len(documents):
            faults += _confirm_quotes(filed, documents[filed.part])
    return faults


def _compare(filed: Filed, notice: Notice) -> Iterator[str]:
    ours, theirs = flat_values(filed.notice), flat_values(notice)
    for path in ours | theirs:
        if ours.get(path) != theirs.get(path):
            yield f"{path} is stored as {ours.get(path)}, but its source reads {theirs.get(path)}"
    if filed.notice.text != notice.text.replace("\0", "\ufffd"):
        yield "the stored text is not what its source gives"
    stored_findings, findings = ({(f.code, f.severity) for f in each.findings} for each in (filed.notice, notice))
    for code, _ in sorted(stored_findings ^ findings):
        yield f"the finding {code} is not stored as its source gives it"


def _confirm_quotes(filed: Filed, document: Document) -> Iterator[str]:
    """A PDF's quotes must stand in their boxes as another library sees the page."""
    pages: dict[int, list[tuple[Box, str]]] = {}
    for word in document.words:
        pages.setdefault(word.box.page, []).append((word.box, document.text[word.start : word.end]))
    everything = _letters(document.text)
    for entry in filed.notice.evidence:
        if not (_in_its_boxes(entry, pages) if entry.boxes else _letters(entry.quote) in everything):
            yield f"{entry.field}: a second reader does not find {entry.quote!r} on page {entry.page}"


def _in_its_boxes(entry: Evidence, pages: dict[int, list[tuple[Box, str]]]) -> bool:
    """In order, though a box may take in more than the quote, such as a neighbouring cell."""
    seen = "".join(
        text
        for page in dict.fromkeys(box.page for box in entry.boxes)
        for place, text in pages.get(page, ())
        if any(_overlaps(place, box) for box in entry.boxes)
    )
    rest = iter(_letters(seen))
    return all(letter in rest for letter in _letters(entry.quote))


def _overlaps(word: Box, box: Box) -> bool:
    middle = (word.top + word.bottom) / 2
    across = word.x0 <= box.x1 + _SLACK and word.x1 >= box.x0 - _SLACK
    return word.page == box.page and across and box.top - _SLACK <= middle <= box.bottom + _SLACK


def _letters(text: str) -> str:
    """Without spacing and the brackets and strokes that a reader adds for a stacked fraction."""
    return re.sub(r"[\s()/\0\ufffd]", "", text)
