"""Write the pack, from one consistent picture of the store."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from importlib import resources
from pathlib import Path

import sqlalchemy as sa

from pipeline.audit.folder import MANIFEST, replacing
from pipeline.audit.selection import Selection
from pipeline.audit.workbook import write_values
from pipeline.events.event import Filed
from pipeline.explain import Explained, explain_many
from pipeline.store import journal
from pipeline.store.connection import Store
from pipeline.store.notices import source_bytes
from pipeline.web.present.event import WHOLE, event_page
from pipeline.web.present.names import safe_name
from pipeline.web.present.sources import Source, original_name, picture, stored_pdf
from pipeline.web.present.templating import POLICY, render
from schemas.errors import ExdateError
from schemas.version import VERSION

# Browsers differ on whether a file beside the page counts as 'self'.
_POLICY = POLICY.format(own="'self' file:", forms="'none'")


@dataclass(frozen=True)
class Entry:
    """A line of the index."""

    notice_no: str
    company: str | None
    market: str | None
    event_types: str
    effective_date: date | None
    status: str
    ratio: Decimal | None
    series_count: int
    awaits_apply: bool


@dataclass
class Original:
    """`intact` unless the stored bytes no longer have the hash that was recorded on arrival."""

    file: str
    sha256: str
    found_at: str
    intact: bool
    notices: list[str] = field(default_factory=list)


@dataclass
class Pack:
    """`originals` are by hash, and `event_of` gives each notice's event."""

    selection: Selection
    written_at: datetime
    as_of: date | None
    events: list[Entry] = field(default_factory=list)
    originals: dict[str, Original] = field(default_factory=dict)
    event_of: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Links:
    """From a page to the pack's files. `top` leads from that page to the pack's folder."""

    pack: Pack
    top: str = ""
    live = False

    def static(self, name: str) -> str:
        return f"{self.top}static/{name}"

    def event(self, name: str) -> str:
        # The hash keeps apart names that differ only in what a file name cannot hold.
        unique = hashlib.sha256(name.encode()).hexdigest()[:8]
        return f"{self.top}events/{safe_name(name).replace('.', '-')}-{unique}.html"

    def original(self, sha256: str) -> str:
        return self.top + self.pack.originals[sha256].file

    def picture(self, filed: Filed, page: int) -> str:
        return f"{self.top}pages/{filed.parse_id}-{page}.png"


def write_pack(store: Store, selection: Selection, out: Path, progress: Callable[[int, int], None]) -> Pack:
    with store.reading() as db:
        names, pack = selection.candidates(db), Pack(selection, journal.now(), journal.horizon(db))
        with replacing(out) as folder:
            for part in ("events", "originals", "pages", "static"):
                (folder / part).mkdir()
            for done, explained in enumerate(explain_many(db, names), 1):
                if selection.includes(explained.event.stated.effective_date):
                    _write_event(db, folder, pack, explained)
                progress(done, len(names))
            if not pack.events:
                raise ExdateError(f"{selection}: the store has none, so no pack was written.")
            _write_index(db, folder, pack)
    return pack


def _write_index(db: sa.Connection, folder: Path, pack: Pack) -> None:
    pack.events.sort(key=lambda entry: (entry.effective_date or date.max, entry.notice_no))
    (folder / "index.html").write_text(render("pack.html", links=Links(pack), policy=_POLICY, pack=pack), "utf-8")
    with (folder / "values.xlsx").open("wb") as workbook:
        write_values(db, workbook, pack.event_of)
    for asset in resources.files("pipeline.web").joinpath("static").iterdir():
        (folder / "static" / asset.name).write_bytes(asset.read_bytes())
    about = {"release": VERSION, "written_at": pack.written_at, "as_of": pack.as_of, "selection": pack.selection}
    (folder / MANIFEST).write_text(json.dumps(about | {"notices": pack.event_of}, indent=2, default=str), "utf-8")


def _write_event(db: sa.Connection, folder: Path, pack: Pack, explained: Explained) -> None:
    outcome, name, stated = explained.outcome, explained.event.name, explained.event.stated
    page = event_page(db, explained, WHOLE)
    for source in page.sources:
        _write_source(db, folder, pack, source)
        pack.event_of[source.filed.name] = name
    html = render("event.html", links=Links(pack, "../"), policy=_POLICY, pack=pack, page=page, may_decide=False)
    (folder / Links(pack).event(name)).write_text(html, "utf-8")
    pack.events.append(
        Entry(
            name,
            stated.company,
            stated.market,
            ",".join(stated.event_types),
            stated.effective_date,
            explained.status,
            outcome.plan.ratio,
            outcome.series_count,
            explained.awaits_apply,
        )
    )


def _write_source(db: sa.Connection, folder: Path, pack: Pack, source: Source) -> None:
    filed = source.filed
    if filed.sha256 not in pack.originals:
        content, path = source_bytes(db, filed.source_id), source.arrival.path
        file = f"originals/{original_name(filed.sha256, path, content)}"
        (folder / file).write_bytes(content)
        intact = hashlib.sha256(content).hexdigest() == filed.sha256
        pack.originals[filed.sha256] = Original(file, filed.sha256, path, intact)
    pack.originals[filed.sha256].notices.append(filed.name)
    if source.sheets:
        pdf = stored_pdf(db, filed.source_id, filed.part)
        for sheet in source.sheets:
            (folder / Links(pack).picture(filed, sheet.number)).write_bytes(picture(pdf, sheet.number))
