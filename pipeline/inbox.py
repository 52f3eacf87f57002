"""Find the files under some paths, and read each one whole or not at all."""

import os
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from schemas import limits
from schemas.errors import Refused

_LITTER = {"thumbs.db", "desktop.ini", "__macosx", "$recycle.bin", "icon\r"}
_UNFINISHED = (".part", ".partial", ".crdownload", ".filepart", ".tmp", ".swp", "~", ":zone.identifier")


class Found(NamedTuple):
    """`stamp` changes whenever the content may have. `problem` is set where the path cannot be looked at."""

    path: str
    stamp: str = ""
    problem: str | None = None


class StillBeingWritten(Refused):
    """The file changed while it was being read."""


def is_litter(name: str) -> bool:
    name = name.lower()
    return name.startswith((".", "~$")) or name in _LITTER or name.endswith(_UNFINISHED)


def find_files(paths: Sequence[Path]) -> list[Found]:
    """In a stable order. A file that is named outright is read even if it looks like litter."""
    found: dict[str, Found] = {}
    for path in paths:
        found.update((each.path, each) for each in _walk(str(path), set()))
    return list(found.values())


def _walk(path: str, above: set[tuple[int, int]]) -> Iterator[Found]:
    try:
        status = os.stat(path)  # noqa: PTH116 - plain strings keep a walk of many files quick
        if stat.S_ISREG(status.st_mode):
            yield Found(path, _stamp(status))
        elif not stat.S_ISDIR(status.st_mode):
            yield Found(path, problem="not a regular file")
        elif (folder := (status.st_dev, status.st_ino)) not in above:  # a link may lead back up
            with os.scandir(path) as entries:
                inside = sorted(entry.path for entry in entries if not is_litter(entry.name))
            for child in inside:
                yield from _walk(child, above | {folder})
    except OSError as error:
        yield Found(path, problem=error.strerror or str(error))


def _stamp(status: os.stat_result) -> str:
    return f"{status.st_size}:{status.st_mtime_ns}:{status.st_ctime_ns}"


def read_whole(path: str) -> tuple[bytes, str]:
    """The bytes and their stamp. Raises Refused."""
    try:
        with Path(path).open("rb") as file:
            before = os.fstat(file.fileno())
            data = _read_up_to_limit(file, before.st_size) if before.st_size <= limits.NOTICE_BYTES else b""
            after = os.fstat(file.fileno())
    except OSError as error:
        raise Refused(error.strerror or str(error)) from error
    if max(before.st_size, len(data)) > limits.NOTICE_BYTES:
        raise Refused(f"larger than the limit of {limits.NOTICE_BYTES // 2**20} MB for a notice")
    if (before.st_size, before.st_mtime_ns) != (after.st_size, after.st_mtime_ns):
        raise StillBeingWritten("the file is still being written")
    return data, _stamp(before)


def _read_up_to_limit(file: IO[bytes], expected: int) -> bytes:
    """Asking for the whole limit at once would set that much memory aside for every file."""
    data = file.read(expected + 1)
    return data + file.read(limits.NOTICE_BYTES - expected) if len(data) > expected else data


def has_changed(path: str, stamp: str, data: bytes) -> bool:
    """Whether a file that was read has since been written to. One that has been moved away was whole."""
    try:
        return _stamp(Path(path).stat()) != stamp and read_whole(path)[0] != data
    except Refused:
        return True
    except OSError:
        return False
