"""What kind of file some bytes are."""

import re

from parsers.readers.decode import decode_text

_SIGNATURES = {
    "an image": re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP", re.DOTALL),
    "an Office document or Outlook message": re.compile(rb"\xd0\xcf\x11\xe0|\{\\rtf"),
    "an Office document or zip archive": re.compile(rb"PK\x03\x04|PK\x05\x06"),
    "a compressed archive": re.compile(rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ"),
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_PDF = re.compile(rb"%PDF-\d\.\d")
_HEADER = re.compile(r"([!-9;-~]+):.*\n(?:[ \t]+\S.*\n)*")
_TRANSPORT_HEADERS = {"mime-version", "content-type", "message-id", "received", "return-path"}
_PROLOGUE = re.compile(r"(?:\s|<\?xml[^>]*>|<!--.*?-->)*+", re.DOTALL)
_PAGE_TAG = re.compile(r"<(?:!doctype\s+html|html|head|body|meta|title|style|script|link)[\s>]", re.IGNORECASE)
_BLOCK_TAG = re.compile(r"<(?:div|p|table|pre|main|article|section|header|nav|h[1-6]|span|font)[\s>]", re.IGNORECASE)


def is_pdf(data: bytes) -> bool:
    """A download may put a few stray bytes before the header; a mail may hold a whole PDF unencoded."""
    header = _PDF.search(data, 0, 1024)
    if not header:
        return data.startswith(b"%PDF")
    before = data[: header.start()]
    return not before.strip() or (b" obj" in data and not _signature(data) and not is_mail(decode_text(before)))


def _signature(data: bytes) -> str | None:
    return next((kind for kind, signature in _SIGNATURES.items() if signature.match(data)), None)


def binary_kind(data: bytes) -> str | None:
    """What the file is, in words, if it is not text."""
    if kind := _signature(data):
        return kind
    sample = decode_text(data[:8192])
    return "binary data" if len(_CONTROL.findall(sample)) * 50 > len(sample) and not is_mail(sample) else None


def is_mail(text: str) -> bool:
    """A notice may open with "Date:" and "Subject:" too, so a mail needs a sender's address or transport headers."""
    position = text.find("\n") + 1 if text.startswith("From ") else 0
    headers = {}
    while header := _HEADER.match(text, position):
        headers[header[1].lower()] = header[0]
        position = header.end()
    if len(headers) > 1 and _TRANSPORT_HEADERS.intersection(headers):
        return True
    return "@" in headers.get("from", "") and "subject" in headers and text.startswith("\n", position)


def is_html(text: str) -> bool:
    """Markdown may have stray tags, so a page must open as one, or both open and close with a block's tag."""
    prologue = _PROLOGUE.match(text)
    start = prologue.end() if prologue else 0
    return bool(_PAGE_TAG.match(text, start) or (_BLOCK_TAG.match(text, start) and text.rstrip().endswith(">")))
