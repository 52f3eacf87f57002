"""PDF: one layout, fed by either of two libraries."""

from contextlib import closing
from typing import Literal

from parsers.document import UNMAPPED, Document
from parsers.readers.pdf.damage import refuse_damage
from parsers.readers.pdf.layout import lay_out
from parsers.readers.pdf.page import Page, read_page
from parsers.readers.pdf.scans import refuse_scans
from parsers.readers.pdf.sheet import Unreadable
from schemas import limits
from schemas.errors import Refused

Engine = Literal["pdfium", "pdfplumber"]


def read_pdf(data: bytes, engine: Engine) -> Document:
    refuse_damage(data)
    try:
        pages = _pages(data, engine)
    except Unreadable as error:
        if engine == "pdfium":
            return read_pdf(data, "pdfplumber")
        raise Refused(f"the PDF is damaged: {str(error)[:200]}") from error
    refuse_scans(pages)
    if _mostly_unmapped(pages):
        if engine == "pdfium":
            return read_pdf(data, "pdfplumber")
        raise Refused("the PDF's fonts do not say which letters they draw: get the exchange's own PDF")
    return lay_out(pages)


def render_page(pdf: bytes, page: int, scale: float) -> tuple[bytes, float, float]:
    from parsers.readers.pdf.pdfium import render

    try:
        return render(pdf, page, scale)
    except Unreadable as error:
        raise Refused(f"the PDF is damaged: {error}") from error


def _pages(data: bytes, engine: Engine) -> list[Page]:
    if engine == "pdfium":
        from parsers.readers.pdf.pdfium import sheets
    else:
        from parsers.readers.pdf.plumber import sheets

    pages = []
    characters = 0
    with closing(sheets(data)) as source:
        for number, sheet in enumerate(source, 1):
            characters += len(sheet.text)
            if characters > limits.TEXT_CHARACTERS:
                raise Refused(f"the text is longer than the limit of {limits.TEXT_CHARACTERS:,} characters")
            pages.append(read_page(sheet, number))
    return pages


def _mostly_unmapped(pages: list[Page]) -> bool:
    text = "".join([run.text for page in pages for run in page.runs])
    return text.count(UNMAPPED) > 0.3 * len(text)
