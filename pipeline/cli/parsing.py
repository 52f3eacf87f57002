"""`exdate parse`: files in, values out, with no store."""

import atexit
import gc
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from pipeline.cli.output import complain, heading, say, table
from pipeline.parse_file import Parsed, parse_file
from pipeline.workers import Failure, map_isolated
from schemas import limits
from schemas.evidence import Evidence
from schemas.notice import Notice

_QUOTE_WIDTH = 60


def parse_files(files: Sequence[Path], *, as_json: bool, jobs: int) -> bool:
    """Whether every file was read with no blocking finding."""
    atexit.register(gc.freeze)  # nothing here needs closing, so Python is spared its last search for garbage
    sound = True
    paths = [str(file) for file in files]
    read = partial(parse_file, as_json=as_json)
    for path, outcome in map_isolated(read, paths, jobs=jobs, seconds=limits.SECONDS_PER_DOCUMENT):
        if isinstance(outcome, Parsed):
            sound &= not outcome.blocked
            print(outcome.json_line) if as_json else _print_text(path, outcome.notices)
            continue
        sound = False
        cause = outcome.cause if isinstance(outcome, Failure) else outcome
        if as_json:
            print(json.dumps({"source": path, "error": cause}))
        else:
            complain(f"{path}: {cause}")
    return sound


def _print_text(path: str, notices: list[Notice]) -> None:
    from pipeline.notice_json import flat_values

    for notice in notices:
        heading(path)
        rows = []
        for field, value in flat_values(notice).items():
            cited = notice.evidence_for(field)
            rows.append((field, value, cite(notice, cited[0]) if cited else ""))
        table(None, [row for row in rows if not row[0].startswith(("published_series", "formulas", "instructions"))], 2)
        for field, value, _ in rows:
            if field.startswith(("published_series", "formulas", "instructions")):
                say(f"{field}  {value}", 2, wrap=False)
        for finding in notice.findings:
            say(f"{finding.severity}: {finding.code}: {finding.message}", 2)


def cite(notice: Notice, evidence: Evidence) -> str:
    """Where a person finds the words: by page in a PDF, else by line."""
    place = f"p. {evidence.page}" if evidence.boxes else f"line {notice.text.count(chr(10), 0, evidence.start) + 1}"
    words = " ".join(evidence.quote.split())
    return f'{place}: "{words if len(words) <= _QUOTE_WIDTH else words[: _QUOTE_WIDTH - 3] + "..."}"'
