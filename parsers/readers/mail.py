"""The attachments and the body of an e-mail."""

import email
import re
from collections.abc import Iterator
from email.errors import CloseBoundaryNotFoundDefect, HeaderParseError, StartBoundaryNotFoundDefect
from email.header import decode_header, make_header
from email.message import Message
from typing import NamedTuple, cast

from parsers.document import Document
from parsers.readers.decode import decode_text
from parsers.readers.html import read_html
from schemas.errors import Refused

_QUOTE_MARKS = re.compile(r"^(?:> ?)+", re.MULTILINE)
_NO_NOTICE = re.compile(r"text/(?:css|calendar|(?:x-)?vcard)|.*(?:javascript|signature|svg\+xml|delivery-status|json)")


class Attachment(NamedTuple):
    name: str
    data: bytes
    charset: str | None
    claims_pdf: bool


def mail_parts(data: bytes) -> list[Attachment | Document]:
    """Attachments in their order, those of a nested message followed by its body, and last the mail's own body."""
    try:
        return list(_parts(email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf"))))
    except RecursionError:
        raise Refused("the e-mail is nested too deeply") from None


def _parts(message: Message) -> Iterator[Attachment | Document]:
    bodies: list[Document] = []
    yield from _walk(message, bodies)
    # Some mail programs cut the body in pieces around the attachments.
    if bodies := [body for body in bodies if body.text.strip()]:
        yield Document("\n".join(body.text for body in bodies), bodies[0].carrier)


def _walk(part: Message, bodies: list[Document]) -> Iterator[Attachment | Document]:
    kind = part.get_content_type()
    if any(isinstance(defect, CloseBoundaryNotFoundDefect | StartBoundaryNotFoundDefect) for defect in part.defects):
        raise Refused("the e-mail is damaged: it is cut short, so an attachment may be missing")
    if _NO_NOTICE.fullmatch(kind):
        return
    if part.is_multipart():
        yield from _walk_children(part, bodies)
        return
    data, charset, name = cast(bytes, part.get_payload(decode=True)), part.get_content_charset(), _file_name(part)
    if name or part.get_content_disposition() == "attachment" or kind not in ("text/plain", "text/html"):
        claims_pdf = kind == "application/pdf" or name.lower().endswith(".pdf")
        yield Attachment(name or "(unnamed)", data, charset, claims_pdf)
    elif kind == "text/html":
        bodies.append(read_html(data, charset))
    else:
        bodies.append(Document(_plain_body(decode_text(data, charset), part)))


def _walk_children(part: Message, bodies: list[Document]) -> Iterator[Attachment | Document]:
    children = cast(list[Message], part.get_payload())
    if part.get_content_maintype() == "message":
        for child in children:
            yield from _parts(child)
    elif part.get_content_subtype() == "alternative":
        versions: list[list[Document]] = [[] for _ in children]
        for child, version in zip(children, versions, strict=True):
            yield from _walk(child, version)
        bodies += max(versions, key=_worth, default=[])
    else:
        for child in children:
            yield from _walk(child, bodies)


def _worth(version: list[Document]) -> int:
    """HTML keeps tables and fractions, so it wins unless it says much less than the plain version."""
    return sum(len(body.text.split()) * (2 if body.carrier == "html" else 1) for body in version)


def _file_name(part: Message) -> str:
    name = part.get_filename() or ""
    try:
        return str(make_header(decode_header(name)))
    except (LookupError, ValueError, HeaderParseError):
        return name


def _plain_body(text: str, part: Message) -> str:
    if str(part.get_param("format", "")).lower() == "flowed":
        return _unflowed(text, str(part.get_param("delsp", "")).lower() == "yes")
    return _QUOTE_MARKS.sub("", text)


def _unflowed(text: str, delete_space: bool) -> str:
    """RFC 3676: a line that ends with a space goes on in the next, if that is quoted as deeply."""
    pieces: list[str] = []
    open_depth = None
    for quoted in text.split("\n"):
        line = quoted.lstrip(">")
        depth = len(quoted) - len(line)
        line = line.removeprefix(" ")
        if pieces and depth != open_depth:
            pieces.append("\n")
        flows = line.endswith(" ") and line != "-- "
        pieces.append(line[:-1] if flows and delete_space else line)
        open_depth = depth if flows else None
    return _QUOTE_MARKS.sub("", "".join(pieces))
