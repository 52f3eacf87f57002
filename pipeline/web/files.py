"""The stored sources: as downloads, and a PDF's pages as pictures."""

from typing import Any

import sqlalchemy as sa
from flask import Blueprint, Response, abort

from pipeline.store.bulk import storable
from pipeline.web.present import sources as stored
from pipeline.web.site import site
from schemas.errors import ExdateError
from schemas.tables.notices import parses, sources

routes = Blueprint("files", __name__)


@routes.get("/sources/<sha256>")
def original(sha256: str) -> Response:
    """Always a download, so that a stored web page never runs as part of the site."""
    with site().store.reading() as db:
        source = _one(db, sources.select().where(sources.c.sha256 == storable(sha256)))
    content = bytes(source.content)
    headers = {
        "Content-Disposition": f'attachment; filename="{stored.original_name(source.sha256, source.path, content)}"',
        "Content-Security-Policy": "default-src 'none'; sandbox",
    }
    return Response(content, headers=headers, mimetype="application/octet-stream")


@routes.get("/sources/<sha256>/<int(max=1000000):part>/<int(max=1000000):page>.png")
def picture(sha256: str, part: int, page: int) -> Response:
    """Only of a PDF that a worker has read: a refused one might crash or hang the server."""
    read = sa.select(parses.c.source_id).join_from(parses, sources).where(sources.c.sha256 == storable(sha256))
    with site().store.reading() as db:
        source_id = _one(db, read.where(parses.c.part == part, parses.c.carrier == "pdf")).source_id
        try:
            png = stored.picture(stored.stored_pdf(db, source_id, part), page)
        except ExdateError as error:
            abort(404, str(error))
    return Response(png, headers={"Cache-Control": "private, max-age=86400"}, mimetype="image/png")


def _one(db: sa.Connection, query: sa.Select[Any]) -> sa.Row[Any]:
    return db.execute(query).first() or abort(404, "The store has no such source.")
