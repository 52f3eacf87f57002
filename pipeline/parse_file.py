"""A worker's share of `exdate parse`. It stands apart from the command line, which a worker need not load."""

import json
from typing import TYPE_CHECKING, NamedTuple

from pipeline import inbox
from schemas.errors import Refused

if TYPE_CHECKING:
    from schemas.notice import Notice


class Parsed(NamedTuple):
    """A worker writes the JSON itself, as a line is quicker to hand over than the notices."""

    blocked: bool
    notices: "list[Notice]"
    json_line: str


def parse_file(path: str, *, as_json: bool) -> Parsed | str:
    """A string says why the file was refused."""
    from pipeline.reading import read_notices  # only the workers load the parsers

    try:
        notices = read_notices(inbox.read_whole(path)[0])
    except Refused as refusal:
        return str(refusal)
    blocked = any(finding.blocks for notice in notices for finding in notice.findings)
    return Parsed(blocked, [], _json_line(path, notices)) if as_json else Parsed(blocked, notices, "")


def _json_line(path: str, notices: "list[Notice]") -> str:
    """One line per file: an e-mail's further notices go under `more_notices`."""
    from pipeline.notice_json import notice_json

    first, *more = map(notice_json, notices)
    return json.dumps({"source": path, **first, **({"more_notices": more} if more else {})}, check_circular=False)
