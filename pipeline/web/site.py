"""What the pages of one running site share: its store, its links and its way of rendering."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any
from urllib.parse import urlencode

import sqlalchemy as sa
from flask import abort, current_app, g, request, url_for

from pipeline.events.event import Filed
from pipeline.explain import find_notice
from pipeline.store.connection import Store
from pipeline.web import guard
from pipeline.web.access import Access
from pipeline.web.present.templating import render
from schemas.errors import ExdateError


@dataclass(frozen=True)
class Site:
    """`wait` is how long a decision waits for a run that holds the store."""

    store: Store
    access: Access
    wait: float
    _turn: threading.Lock = field(default_factory=threading.Lock)

    @contextmanager
    def taking_turn(self) -> Iterator[None]:
        """Waits for other threads, since a Store has one writer, and then for any run to end.

        What is read inside is therefore what that run left, and a write inside need not wait again.
        """
        if not self._turn.acquire(timeout=self.wait + 1):
            raise ExdateError("Another decision is being recorded. Nothing was changed; try again.")
        try:
            with self.store.locked(self.wait):
                pass
            yield
        finally:
            self._turn.release()


def site() -> Site:
    found: Site = current_app.extensions["exdate"]
    return found


class Links:
    """The audit pack has its own, to files."""

    live = True

    def to(self, endpoint: str, **values: Any) -> str:
        return url_for(endpoint, **values)

    def static(self, name: str) -> str:
        return url_for("static", filename=name)

    def event(self, name: str, **values: Any) -> str:
        return url_for("pages.event", name=name, **values)

    def original(self, sha256: str) -> str:
        return url_for("files.original", sha256=sha256)

    def picture(self, filed: Filed, page: int) -> str:
        return url_for("files.picture", sha256=filed.sha256, part=filed.part, page=page)

    def turned(self, parameter: str, number: int) -> str:
        """This page, with one of its lists turned to another page."""
        if request.method == "POST":
            return self.event(request.form["notice"], **{parameter: number})
        kept = {name: value for name, value in request.args.items() if name not in ("token", "series", "decided")}
        return f"?{urlencode(kept | {parameter: number})}"


def show(template: str, **context: object) -> str:
    return render(
        template,
        links=Links(),
        store_name=PurePath(site().store.url.database or "").name,
        may_decide=not site().access.read_only,
        user=g.user,
        name_typed=request.form.get("by") or guard.remembered_name(),
        form_token=g.form_token,
        typed=request.form,
        query=request.args.get("q", ""),
        **{"error": None, **context},
    )


def page_number(parameter: str = "page") -> int:
    return request.args.get(parameter, 1, type=int)


def known_notice(db: sa.Connection, wanted: str) -> str:
    try:
        return find_notice(db, wanted)
    except ExdateError as error:
        abort(404, str(error))
