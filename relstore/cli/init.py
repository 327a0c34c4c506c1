"""`relstore init`"""

from typing import Annotated

import typer

from relstore.cli.common import AsJson, Db, print_json


def init(
    timezone: Annotated[
        str | None,
        typer.Option(
            metavar="ZONE", help="The zone of times that carry no offset. Default: this machine's."
        ),
    ] = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Create the store. An existing store keeps its records.

    Example: relstore init --timezone Europe/Kyiv
    """
    from relstore.store import migrate
    from relstore.store.database import Store

    created = migrate.create(db, timezone)
    with Store(db) as store:
        if as_json:
            print_json({"store": store.name, "timezone": store.timezone, "created": created})
        else:
            state = f"Created {store.name}" if created else f"{store.name} is already a store"
            print(f"{state}; its time zone is {store.timezone}.")
