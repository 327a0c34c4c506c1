"""`relstore reader`"""

from typing import Annotated

import typer

from relstore.cli.options import AsJson, Db
from relstore.cli.output import print_json
from relstore.cli.user import new_password


def reader(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The role's name.")],
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Set up a PostgreSQL role that can only read the views.

    The password is asked for, or read from standard input. Run it again to change the password.

    Example: relstore reader analyst --db postgresql://owner@host/depot
    """
    from relstore.store.database import Store
    from relstore.store.sql import readers

    with Store(db) as store:
        readers.require_server(store)
        created = readers.set_up(store, name, new_password())
    if as_json:
        print_json({"role": name, "created": created})
    else:
        done = "Created" if created else "Changed the password of"
        print(f"{done} the role {name}. It can read the views of {store.name}.")
