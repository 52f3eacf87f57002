"""Bytes in, documents out."""

from typing import Literal

from parsers.document import Document
from parsers.readers.decode import decode_text
from schemas.errors import Refused

Engine = Literal["pdfium", "pdfplumber"]


def read_documents(data: bytes, *, engine: Engine = "pdfium") -> list[Document]:
    if data.startswith(b"%PDF"):
        raise Refused("PDF files cannot be read yet")
    text = decode_text(data)
    if not text.strip():
        raise Refused("the file is empty")
    return [Document(text)]
