"""A pack's folder appears whole or not at all, and replaces nothing but an untouched earlier pack."""

import hashlib
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from schemas.errors import ExdateError

SUMS = "SHA256SUMS"
MANIFEST = "exdate-pack.json"
_LEFT_BY_FILE_BROWSERS = (".DS_Store", "Thumbs.db", "desktop.ini")


@contextmanager
def replacing(out: Path) -> Iterator[Path]:
    """Yields an empty folder to fill. On success it is given its list of hashes and takes the place of `out`."""
    target = out.resolve()
    _check_replaceable(target, out)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=f".{target.name[:40]}.", suffix=".partial", dir=target.parent))
        try:
            (fresh := scratch / "new").mkdir()
            yield fresh
            (fresh / SUMS).write_bytes("".join(f"{_line(fresh, file)}\n" for file in _files(fresh)).encode())
            _check_replaceable(target, out)  # writing may have taken minutes
            _swap(fresh, target, scratch / "old")
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise ExdateError(f"Cannot write {out}: {error.strerror or error}.") from error


def _swap(fresh: Path, target: Path, aside: Path) -> None:
    try:
        if target.exists():
            target.rename(aside)
        fresh.rename(target)
    finally:
        if aside.exists() and not target.exists():
            aside.rename(target)


def _check_replaceable(target: Path, out: Path) -> None:
    if not target.exists():
        return
    if not target.is_dir():
        raise ExdateError(f"{out} is a file. --out names a folder.")
    if Path.cwd().is_relative_to(target):
        raise ExdateError(f"{out} is where you are working, and a pack replaces its folder. Name a new one.")
    if not any(target.iterdir()):
        return
    if not ((target / MANIFEST).is_file() and (target / SUMS).is_file()):
        raise ExdateError(f"{out} is not an audit pack, so it is left alone. Name a new or empty folder.")
    listed = set((target / SUMS).read_text("utf-8", "replace").splitlines())
    for file in _files(target):
        if file != target / SUMS and file.name not in _LEFT_BY_FILE_BROWSERS and _line(target, file) not in listed:
            name = file.relative_to(target)
            raise ExdateError(f"{name} was added to {out} or changed there, so it is left alone. Name another folder.")


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def _line(folder: Path, file: Path) -> str:
    """As `sha256sum` writes it."""
    with file.open("rb") as content:
        return f"{hashlib.file_digest(content, 'sha256').hexdigest()}  {file.relative_to(folder).as_posix()}"
