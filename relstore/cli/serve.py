"""`relstore serve`"""

import sys
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.cli.options import AsJson, Db, Definitions, check_definitions
from relstore.cli.output import print_json, say

if TYPE_CHECKING:
    from relstore.web.site import Settings


def serve(
    host: Annotated[
        str,
        typer.Option(metavar="ADDRESS", help="Where to listen. Other addresses need accounts."),
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="The port; 0 takes a free one.")
    ] = 8000,
    public_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The address that people open, if behind a proxy."),
    ] = None,
    trusted_proxy: Annotated[
        str | None,
        typer.Option(metavar="IP", help="The proxy whose X-Forwarded-For header is believed."),
    ] = None,
    definitions: Definitions = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Serve the web pages, where staff log failures and read results.

    With no accounts (see `relstore user`) they open on this machine only, without a login.

    Example: relstore serve --port 8080
    """
    from relstore.store.database import Store
    from relstore.web import server

    check_definitions(definitions)
    with Store(db) as store:
        server.serve(
            store, host, port, public_url=public_url, trusted_proxy=trusted_proxy,
            definitions=definitions, ready=partial(_announce, as_json),
        )  # fmt: skip
    say("Stopped.")


def _announce(as_json: bool, address: str, settings: "Settings") -> None:
    from relstore.store import users

    if as_json:
        print_json({"url": address})
    else:
        print(f"Serving {settings.store.name} at {address}")
    sys.stdout.flush()
    if settings.public_url:
        say(f"People open it at {settings.public_url}/")
    if not users.exist(settings.store):
        say("There are no accounts: it opens on this machine only, without a login.")
    elif not (settings.loopback or (settings.public_url or "").startswith("https:")):
        say("Warning: passwords cross the network unencrypted. Put an HTTPS proxy in front.")
    say("Press Ctrl+C to stop.")
