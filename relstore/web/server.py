"""Runs the web application on waitress."""

import errno
import ipaddress
import logging
import signal
import socket
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from waitress.server import create_server

from relstore.errors import RelstoreError
from relstore.store import users
from relstore.store.database import Store
from relstore.web.app import create_app
from relstore.web.guards import LARGEST_UPLOAD
from relstore.web.site import Settings

# Twenty writers may be waiting their turn while pages are still read.
_THREADS = 24


def serve(
    store: Store,
    host: str,
    port: int,
    *,
    public_url: str | None,
    trusted_proxy: str | None,
    definitions: Path | None,
    ready: Callable[[str, Settings], None],
) -> None:
    """Answer requests until interrupted or terminated. `ready` is told the address."""
    public_url = None if public_url is None else _origin(public_url)
    proxy = _proxy_options(public_url, trusted_proxy)
    family, address = _resolve(host)
    settings = Settings(store, ipaddress.ip_address(address).is_loopback, public_url, definitions)
    if (public_url or not settings.loopback) and not users.exist(store):
        raise RelstoreError(
            f"{'--public-url' if public_url else f'--host {host}'} lets other machines in, and "
            "this store has no user accounts. Add one first: relstore user add NAME --role engineer"
        )
    with _listen(family, address, port) as listener:
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(
            create_app(settings),
            sockets=[listener],
            threads=_THREADS,
            connection_limit=400,  # a browser keeps several open
            # Above the pages' own limit, so that a near miss gets their explanation.
            max_request_body_size=2 * LARGEST_UPLOAD,
            ident="relstore",
            **proxy,
        )
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        shown = f"[{address}]" if family == socket.AF_INET6 else address
        try:
            ready(f"http://{shown}:{listener.getsockname()[1]}/", settings)
            server.run()  # when stopped, it gives running requests time to finish
        finally:
            server.close()


def _origin(url: str) -> str:
    try:
        parts = urlsplit(url)
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        valid = valid and not (parts.path.strip("/") or any(x in url for x in "@?# "))
    except ValueError:
        valid = False
    if not valid:
        raise RelstoreError(
            "--public-url is not the address of a site. "
            "Write it as https://relstore.example.org, with no path."
        )
    return f"{parts.scheme}://{parts.netloc}"


def _proxy_options(public_url: str | None, trusted_proxy: str | None) -> dict[str, Any]:
    options: dict[str, Any] = {"url_scheme": urlsplit(public_url or "http:").scheme}
    if trusted_proxy is None:
        # Never believed, but left in sight: a server with no accounts refuses what a proxy sends.
        return options | {"clear_untrusted_proxy_headers": False}
    if public_url is None:
        raise RelstoreError("--trusted-proxy needs --public-url, the address that people open.")
    try:
        address = ipaddress.ip_address(trusted_proxy)
    except ValueError:
        raise RelstoreError(
            f"--trusted-proxy {trusted_proxy!r} is not an IP address. Write it as 127.0.0.1."
        ) from None
    return options | {"trusted_proxy": str(address), "trusted_proxy_headers": {"x-forwarded-for"}}


def _resolve(host: str) -> tuple[socket.AddressFamily, str]:
    try:
        found = socket.getaddrinfo(host.strip("[]"), None, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise RelstoreError(
            f"--host {host!r} is not an address. Give one of this machine's, or 0.0.0.0 for all."
        ) from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    return family, str(address[0])


def _listen(family: socket.AddressFamily, address: str, port: int) -> socket.socket:
    try:
        return socket.create_server((address, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise RelstoreError(
                f"Port {port} is already in use on {address}. Stop the program that has it, "
                "or choose another with --port; --port 0 takes a free one."
            ) from None
        cause = str(error.strerror).partition(" (")[0]
        raise RelstoreError(
            f"Cannot listen on {address}, port {port}: {cause}. Check --host and --port."
        ) from None
