"""The checks that every request passes, and the headers that every response carries."""

import hmac
from urllib.parse import quote, unquote, urlsplit

from flask import Response, abort, g, request

from pipeline.web.access import Access, Proxy, is_loopback
from pipeline.web.present.templating import POLICY

TOKEN_HEADER = "X-Exdate-Token"
_NAME_COOKIE = "exdate_name"
_HEADERS = {
    "Content-Security-Policy": POLICY.format(own="'self'", forms="'self'") + "; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def admit(access: Access) -> None:
    """Sets `g.user`, the name that the proxy vouches for, and `g.form_token`; or aborts."""
    if access.proxy and not access.proxy.is_at(request.remote_addr):
        abort(403, "These pages are served only through their proxy.")
    if not _is_ours(access, request.headers.get("Host", "")):
        abort(400, "These pages are not served under that host name.")
    offered = (request.args.get("token"), request.cookies.get(_token_cookie()), request.headers.get(TOKEN_HEADER))
    if not any(_same(each, access.token) for each in offered):
        abort(403, "These pages need their token. Open the address that `exdate serve` printed when it started.")
    g.user = _user(access.proxy) if access.proxy else None
    g.form_token = hmac.new(access.form_key, (g.user or "").encode(), "sha256").hexdigest()
    if request.method not in ("GET", "HEAD", "OPTIONS"):
        _admit_form(access)


def _admit_form(access: Access) -> None:
    if access.read_only:
        abort(403, "These pages are read-only.")
    ours = {f"http://{request.host}"}
    if proxy := access.proxy:
        ours.add(f"{proxy.url.scheme}://{proxy.url.netloc}".lower().removesuffix(":443"))
    origin = request.headers.get("Origin")
    if (origin is not None and origin not in ours) or not _same(request.form.get("csrf"), g.form_token):
        abort(403, "That form did not come from these pages, or they have been restarted since. Nothing was changed.")


def secure(access: Access, response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if "form_token" not in g:
        return response
    if _same(request.args.get("token"), access.token):
        _set_cookie(access, response, _token_cookie(), access.token)
    if "typed_name" in g:
        _set_cookie(access, response, _NAME_COOKIE, quote(g.typed_name[:200]))
    return response


def acting_person() -> str:
    """Behind a proxy, whoever signed in, whatever the form says. Otherwise the name typed, as with `--by`."""
    if g.user:
        return str(g.user)
    g.typed_name = name = " ".join(request.form.get("by", "").split())
    return name


def remembered_name() -> str:
    return unquote(request.cookies.get(_NAME_COOKIE, ""))


def _is_ours(access: Access, host: str) -> bool:
    """Another site can point its own name at this machine, but cannot make a browser send ours."""
    try:
        name = urlsplit(f"//{host}").hostname
    except ValueError:
        return False
    return "@" not in host and (is_loopback(name) or bool(access.proxy and name == access.proxy.url.hostname))


def _user(proxy: Proxy) -> str:
    sent = request.headers.get(proxy.user_header, "").encode("latin-1").decode(errors="replace")
    # A header sent twice arrives joined by a comma, and one of the two would be the browser's own.
    if not sent.strip() or "," in sent:
        abort(403, f"The proxy must name one user in {proxy.user_header}.")
    return " ".join(sent.split())


def _same(offered: str | None, wanted: str) -> bool:
    return hmac.compare_digest((offered or "").encode(errors="replace"), wanted.encode())


def _token_cookie() -> str:
    """A browser shares cookies between ports, and two stores may be served at once."""
    return f"exdate_token_{request.environ.get('SERVER_PORT')}"


def _set_cookie(access: Access, response: Response, name: str, value: str) -> None:
    over_tls = bool(access.proxy and access.proxy.url.scheme == "https")
    response.set_cookie(name, value, path=request.script_root or "/", secure=over_tls, httponly=True, samesite="Lax")
