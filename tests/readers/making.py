"""Making PDFs to read, and reading them with both engines."""

import io

import typst
from reportlab.pdfgen.canvas import Canvas

from parsers.readers import read_documents

PROSE = "Quillon Foods has announced a rights issue, and its contracts will be adjusted."


def drawn(*pages, **options):
    """Each page is a function of the canvas."""
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True, **options)
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def prose(canvas):
    for line in range(8):
        canvas.drawString(72, 700 - 12 * line, PROSE)


def typeset(source):
    return typst.compile(source.encode(), ignore_system_fonts=True)


def read(pdf):
    """The document, once both engines are seen to agree on all but spaces."""
    (fast,), (second,) = read_documents(pdf), read_documents(pdf, engine="pdfplumber")
    assert fast.text.replace(" ", "") == second.text.replace(" ", "")
    return fast


def furniture(document):
    return [document.text[start:end] for start, end in document.furniture]


def body_lines(document):
    text = document.text
    for start, end in reversed(document.furniture):
        text = text[:start] + text[end:]
    return [line for line in text.replace("\f", "").split("\n") if line]


def rows(document):
    return [line.split("\t") for line in body_lines(document)]
