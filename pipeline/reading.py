"""A file's bytes become notices. This runs in a worker process, so it touches no store."""

from dataclasses import dataclass
from typing import Literal

from parsers import parse_document
from parsers.readers import read_documents
from pipeline.events.assess import checked
from pipeline.events.prose_check import check_prose_against_formula
from pipeline.rules.rulebook import RuleBook
from schemas.errors import Refused
from schemas.notice import Notice

Engine = Literal["pdfium", "pdfplumber"]


@dataclass(frozen=True)
class Reading:
    """`part` tells apart the documents of one e-mail."""

    part: int
    carrier: str
    notice: Notice


def read_source(data: bytes, engine: Engine = "pdfium") -> list[Reading]:
    """Each notice in a file, as stated. Raises Refused where there is none."""
    readings, causes = [], []
    for part, document in enumerate(read_documents(data, engine=engine)):
        try:
            readings.append(Reading(part, document.carrier, check_prose_against_formula(parse_document(document))))
        except Refused as refusal:
            causes.append(str(refusal))
    if not readings:
        raise Refused(causes[0] if causes else "it holds no document")
    # A covering note may name the notice that it forwards; that is no second, broken notice.
    whole = [each for each in readings if not any(f.code == "incomplete_notice" for f in each.notice.findings)]
    numbers = {None, *(each.notice.notice_no for each in whole)} if whole else set()
    return [each for each in readings if each in whole or each.notice.notice_no not in numbers]


def read_notices(data: bytes, engine: Engine = "pdfium") -> list[Notice]:
    """Each notice in a file, with the findings of every check that needs no store."""
    return [checked(reading.notice, RuleBook()) for reading in read_source(data, engine)]


def attempt(data: bytes) -> list[Reading] | Refused:
    """For a worker: a refusal is an answer, unlike a crash."""
    try:
        return read_source(data)
    except Refused as refusal:
        return refusal
