"""Who may reach the pages, and as whom."""

import ipaddress
import re
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from urllib.parse import SplitResult, urlsplit

from schemas.errors import UsageError

Network = ipaddress.IPv4Network | ipaddress.IPv6Network
_SHORTEST_TOKEN = 16


@dataclass(frozen=True)
class Proxy:
    """A reverse proxy that signs people in. `url` is where they reach it."""

    networks: Sequence[Network]
    user_header: str
    url: SplitResult

    def is_at(self, address: str | None) -> bool:
        try:
            peer = ipaddress.ip_address(address or "")
        except ValueError:
            return False
        return any(peer in network for network in self.networks)


@dataclass(frozen=True)
class Access:
    """`form_key` signs forms. It is apart from the token, which a whole team may know."""

    token: str = field(default_factory=lambda: secrets.token_urlsafe(24), repr=False)
    read_only: bool = False
    proxy: Proxy | None = None
    form_key: bytes = field(default_factory=secrets.token_bytes, repr=False)


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def access_for(host: str, token: str | None, proxy: Proxy | None, *, read_only: bool) -> Access:
    if not (proxy or is_loopback(host)):
        raise UsageError(
            f"--host {host} would let others in without a name. "
            "To serve a team, name the reverse proxy that signs them in: --proxy ADDRESS --public-url URL."
        )
    if token is None:
        return Access(read_only=read_only, proxy=proxy)
    if len(token) < _SHORTEST_TOKEN or not re.fullmatch(r"[\w-]+", token, re.ASCII):
        raise UsageError(f"EXDATE_TOKEN must be at least {_SHORTEST_TOKEN} letters, digits, hyphens or underscores.")
    return Access(token, read_only, proxy)


def proxy_for(addresses: Sequence[str], user_header: str, public_url: str | None) -> Proxy | None:
    if not (addresses or public_url):
        return None
    if not (addresses and public_url):
        raise UsageError("--proxy and --public-url go together: the proxy's address, and the URL that people open.")
    if not re.fullmatch(r"[A-Za-z0-9-]+", user_header):
        raise UsageError(f"--user-header {user_header}: expected a name of letters, digits and hyphens.")
    return Proxy([_network(address) for address in addresses], user_header, _url(public_url))


def _network(address: str) -> Network:
    try:
        network = ipaddress.ip_network(address)
    except ValueError:
        raise UsageError(f"--proxy {address}: expected an IP address, or a network such as 10.0.4.0/28.") from None
    if not network.prefixlen:
        raise UsageError(f"--proxy {address} would trust everyone to say who they are.")
    return network


def _url(text: str) -> SplitResult:
    if not re.fullmatch(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w./-]*)?", text, re.ASCII | re.IGNORECASE):
        raise UsageError(f"--public-url {text}: expected a URL such as https://exdate.example.com.")
    try:
        return urlsplit(text.rstrip("/"))
    except ValueError as error:
        raise UsageError(f"--public-url {text}: {error}.") from None
