"""The application, and the server that runs it."""

import logging
import socket
from collections.abc import Callable
from contextlib import suppress

from flask import Flask, g, request
from flask.typing import ResponseReturnValue
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from pipeline.store.connection import Store
from pipeline.web import deciding, files, guard, pages
from pipeline.web.access import Access
from pipeline.web.present.templating import render
from pipeline.web.site import Site, show
from schemas.errors import ExdateError

log = logging.getLogger("exdate")
_LARGEST_FORM = 2**18


def create_app(store: Store, access: Access, wait: float) -> Flask:
    app = Flask("pipeline.web", template_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_FORM
    app.extensions["exdate"] = Site(store, access, wait)
    app.before_request(lambda: guard.admit(access))
    app.after_request(lambda response: guard.secure(access, response))
    app.register_error_handler(Exception, _failure)
    for part in (pages, files, deciding):
        app.register_blueprint(part.routes)
    return app


def serve(store: Store, access: Access, host: str, port: int, wait: float, announce: Callable[[str], None]) -> None:
    """Until interrupted. `announce` is given the address to open, once the port is listening."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise ExdateError(f"Cannot listen on {host}, port {port}: {cause}. --port 0 picks a free port.") from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a PDF's pages queue up as a matter of course
    with listener, suppress(KeyboardInterrupt):
        server = create_server(
            create_app(store, access, wait),
            sockets=[listener],
            threads=8,
            ident="exdate",
            url_prefix=access.proxy.url.path if access.proxy else "",
            max_request_body_size=_LARGEST_FORM,
        )
        here = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        public = f"{access.proxy.url.geturl()}/?token={access.token} (listening on {here})" if access.proxy else None
        announce(public or f"{here}/?token={access.token}")
        server.run()


def _failure(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        status, title, message = error.code or 500, error.name, error.description
    elif isinstance(error, ExdateError):
        status, title, message = 503, "That could not be done", str(error)
    else:
        log.error("%s %s failed: %r", request.method, request.path, error)
        status, title, message = 500, "Something went wrong", "The cause is in the server's log."
    # Whoever was not admitted learns nothing of the store, and could not load the style sheet either.
    if "form_token" not in g or status == 413:
        return render("refused.html", title=title, message=message), status
    return show("failure.html", title=title, message=message), status
