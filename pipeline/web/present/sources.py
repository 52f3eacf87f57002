"""A stored source as a page shows it: the PDF's own pages, or the text."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import PureWindowsPath
from typing import NamedTuple

import sqlalchemy as sa

from parsers.readers import pdf_bytes, render_page
from parsers.readers.sniff import is_pdf
from pipeline.events.event import Filed
from pipeline.store.notices import source_bytes
from pipeline.web.present.marks import Mark, Stretch, stretches
from pipeline.web.present.names import safe_name
from schemas.errors import ExdateError
from schemas.evidence import Box
from schemas.tables.journal import runs
from schemas.tables.notices import sources

_SHARP, _THUMBNAIL = 2.0, 0.02  # pixels a point


class Overlay(NamedTuple):
    """A mark's boxes on one page. A mark that runs over two pages has its id on the `first`."""

    mark: Mark
    boxes: Sequence[Box]
    first: bool


class Sheet(NamedTuple):
    number: int
    width: float
    height: float
    overlays: Sequence[Overlay]


class Arrival(NamedTuple):
    path: str
    run_id: int
    started_at: datetime


@dataclass(frozen=True)
class Source:
    """`sheets` for a PDF, else `text`."""

    filed: Filed
    arrival: Arrival
    sheets: Sequence[Sheet]
    text: Sequence[Stretch]


def source_of(db: sa.Connection, filed: Filed, marks: Sequence[Mark]) -> Source:
    query = sa.select(sources.c.path, runs.c.run_id, runs.c.started_at).join_from(sources, runs)
    arrival = Arrival(*db.execute(query.where(sources.c.source_id == filed.source_id)).one())
    try:
        sheets = _sheets(db, filed, marks) if filed.carrier == "pdf" else []
    except ExdateError:  # the stored bytes are damaged, which `verify` reports; the text is still worth reading
        sheets = []
    return Source(filed, arrival, sheets, [] if sheets else list(stretches(filed.notice.text, marks)))


def _sheets(db: sa.Connection, filed: Filed, marks: Sequence[Mark]) -> list[Sheet]:
    pdf = stored_pdf(db, filed.source_id, filed.part)
    overlays = defaultdict(list)
    for mark in sorted(marks, key=lambda mark: -mark.length):  # a value lies on top of its sentence
        pages = sorted({box.page for box in mark.evidence.boxes}) or [mark.evidence.page]
        for page in pages:
            overlays[page].append(Overlay(mark, [b for b in mark.evidence.boxes if b.page == page], page == pages[0]))
    numbers = range(1, filed.notice.text.count("\f") + 2)
    return [Sheet(number, *render_page(pdf, number, _THUMBNAIL)[1:], overlays[number]) for number in numbers]


def stored_pdf(db: sa.Connection, source_id: int, part: int) -> bytes:
    if (pdf := pdf_bytes(source_bytes(db, source_id), part)) is None:
        raise ExdateError("The stored source is not a PDF.")
    return pdf


def picture(pdf: bytes, page: int) -> bytes:
    return render_page(pdf, page, _SHARP)[0]


def original_name(sha256: str, path: str, content: bytes) -> str:
    """Whatever is not a PDF ends in .txt, so that no browser or mail program runs a stored web page."""
    ending = ".pdf" if is_pdf(content) else ".txt"
    return f"{sha256[:12]}-{safe_name(PureWindowsPath(path).name).removesuffix(ending)}{ending}"
