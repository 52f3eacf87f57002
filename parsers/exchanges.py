"""The exchanges whose notices can be read, and the choice of one for a document."""

from importlib import import_module
from typing import Protocol, cast

from parsers.clean import clean
from parsers.document import Document
from parsers.text import Text
from schemas import limits
from schemas.errors import Refused
from schemas.notice import Notice

# Each is a package under `parsers`, imported on first use.
EXCHANGES = ("euronext", "eurex")


class Exchange(Protocol):
    """What an exchange's package provides. `text` is the document's text after `clean`."""

    def claims(self, text: Text) -> bool: ...

    def parse(self, document: Document, text: Text) -> Notice: ...


def exchange(name: str) -> Exchange:
    return cast(Exchange, import_module(f"parsers.{name}"))


def claimants(text: Text) -> list[str]:
    return [name for name in EXCHANGES if exchange(name).claims(text)]


def parse_document(document: Document) -> Notice:
    """Raises Refused for a document that is no notice, or is past a limit."""
    if len(document.text) > limits.TEXT_CHARACTERS:
        raise Refused(f"the text has more than {limits.TEXT_CHARACTERS:,} characters")
    if document.text.count("\f") > limits.PAGES:
        raise Refused(f"the text has more than {limits.PAGES} pages")
    text = clean(document.text)
    names = claimants(text)
    if not names:
        raise Refused("not a corporate action notice: it has no known exchange's heading or labels")
    if len(names) > 1:
        raise Refused(f"it reads as a notice of both {' and '.join(names)}; save each notice as a file of its own")
    return exchange(names[0]).parse(document, text)
