"""Bytes in, documents out. What a file is, is decided by its content."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from parsers.document import Document
from parsers.readers.decode import decode_text
from parsers.readers.sniff import binary_kind, is_html, is_mail, is_pdf
from schemas import limits
from schemas.errors import Refused

if TYPE_CHECKING:
    from parsers.readers.mail import Attachment

__all__ = ["Engine", "pdf_bytes", "read_documents", "render_page"]

Engine = Literal["pdfium", "pdfplumber"]
_DEEPEST_MAIL = 20


class _Source(NamedTuple):
    """What one document is made from. `name` is that of a mail's attachment."""

    content: bytes | Document
    name: str | None = None


def read_documents(data: bytes, *, engine: Engine = "pdfium") -> list[Document]:
    """One document for a file; for an e-mail, one for each readable attachment and then one for the body."""
    documents = [_document(source, engine) for source in _sources(data)]
    if not documents:
        raise Refused("the e-mail has no text and no attachment that can be read")
    return documents


def pdf_bytes(data: bytes, part: int) -> bytes | None:
    """The PDF behind `read_documents(data)[part]`, if that came from one."""
    sources = list(_sources(data))
    content = sources[part].content if 0 <= part < len(sources) else None
    return content if isinstance(content, bytes) else None


def render_page(pdf: bytes, page: int, scale: float) -> tuple[bytes, float, float]:
    """A PNG of a page, counted from 1, at `scale` pixels a point; and the page's width and height in points."""
    from parsers.readers import pdf as reader

    return reader.render_page(pdf, page, scale)


def _document(source: _Source, engine: Engine) -> Document:
    if isinstance(source.content, Document):
        if len(source.content.text) > limits.TEXT_CHARACTERS:
            raise Refused(f"the text is longer than the limit of {limits.TEXT_CHARACTERS:,} characters")
        return source.content
    from parsers.readers.pdf import read_pdf

    try:
        return read_pdf(source.content, engine)
    except Refused as error:
        if source.name is None:
            raise
        raise Refused(f"attachment {source.name!r}: {error}") from error


def _sources(data: bytes, attachment: "Attachment | None" = None, depth: int = 0) -> Iterator[_Source]:
    """What would be refused as a file is passed over as an attachment, unless it is a PDF."""
    if len(data) > limits.NOTICE_BYTES:
        raise Refused(f"the file is larger than the limit of {limits.NOTICE_BYTES // 2**20} MB")
    charset = attachment.charset if attachment else None
    if is_pdf(data):
        yield _Source(data, attachment.name if attachment else None)
    elif kind := binary_kind(data):
        if not attachment:
            raise Refused(f"the file is {kind}, not a PDF, text, a web page or an e-mail")
    elif is_mail(text := decode_text(data, charset)):
        yield from _mail_sources(text.encode() if b"\0" in data[:8] else data, depth)
    elif (document := _text_or_page(data, text, charset)).text.strip():
        yield _Source(document)
    elif not attachment:
        raise Refused("the web page has no text" if document.carrier == "html" else "the file is empty")


def _text_or_page(data: bytes, text: str, charset: str | None) -> Document:
    if not is_html(text):
        return Document(text)
    from parsers.readers.html import read_html

    return read_html(data, charset)


def _mail_sources(data: bytes, depth: int) -> Iterator[_Source]:
    from parsers.readers.mail import mail_parts

    if depth > _DEEPEST_MAIL:
        raise Refused("the e-mail is nested too deeply")
    for part in mail_parts(data):
        if isinstance(part, Document):
            yield _Source(part)
        elif part.claims_pdf and not is_pdf(part.data):
            raise Refused(f"attachment {part.name!r}: the PDF is damaged: it does not begin as one")
        else:
            yield from _sources(part.data, part, depth + 1)
