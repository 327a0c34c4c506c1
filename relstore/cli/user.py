"""`relstore user`"""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from relstore.cli.options import AsJson, Db
from relstore.cli.output import print_json, print_table, say
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from relstore.store.users import Account

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Manage the accounts of the web pages.\n\nExample: relstore user add olena",
)

_ROLES = "viewer (reads), technician (also logs) or engineer (also sets up and analyses)."
Name = Annotated[str, typer.Argument(metavar="NAME", help="The name to log in with.")]


@app.command("add")
def add(
    name: Name,
    role: Annotated[str, typer.Option("--role", metavar="ROLE", help=_ROLES)] = "technician",
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Add an account. The password is asked for, or read from standard input.

    Example: relstore user add olena --role engineer
    """
    from relstore.store import users
    from relstore.store.database import Store

    with Store(db) as store:
        users.check_new(store, name, role)
        first = not users.exist(store)
        account = users.add(store, name, role, new_password())
    _tell(account, as_json, f"Added {account.name} as {account.role}.")
    if first:
        say("The web pages now ask everyone to log in.")


@app.command("list")
def list_users(db: Db = None, as_json: AsJson = False) -> None:
    """List the accounts.

    Example: relstore user list
    """
    from relstore.store import users
    from relstore.store.database import Store

    with Store(db, read_only=True) as store:
        found = users.accounts(store)
    if as_json:
        print_json([{"name": x.name, "role": x.role} for x in found])
    elif found:
        print_table(["name", "role"], [(x.name, x.role) for x in found])
    else:
        print("There are no accounts. Add one with: relstore user add NAME --role engineer")


@app.command("password")
def password(name: Name, db: Db = None, as_json: AsJson = False) -> None:
    """Set a new password, which logs the user out everywhere.

    Example: relstore user password olena
    """
    from relstore.store import users
    from relstore.store.database import Store

    with Store(db) as store:
        account = users.set_password(store, users.named(store, name).name, new_password())
    _tell(account, as_json, f"Changed the password of {account.name}, who must log in again.")


@app.command("role")
def change_role(
    name: Name,
    role: Annotated[str, typer.Argument(metavar="ROLE", help=_ROLES)],
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Change what a user may do.

    Example: relstore user role olena viewer
    """
    from relstore.store import users
    from relstore.store.database import Store

    with Store(db) as store:
        account = users.set_role(store, name, role)
    _tell(account, as_json, f"The role of {account.name} is now {account.role}.")


@app.command("remove")
def remove(name: Name, db: Db = None, as_json: AsJson = False) -> None:
    """Remove an account. Its name stays in the history of the records.

    Example: relstore user remove olena
    """
    from relstore.store import users
    from relstore.store.database import Store

    with Store(db) as store:
        account = users.remove(store, name)
        _tell(account, as_json, f"Removed {account.name}.")
        if not users.exist(store):
            say("No accounts are left: a running server lets nobody in until one is added.")


def _tell(account: "Account", as_json: bool, sentence: str) -> None:
    if as_json:
        print_json({"name": account.name, "role": account.role})
    else:
        print(sentence)


def new_password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    try:
        line = sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError:
        raise RelstoreError("The password is not UTF-8 text. Save or type it as UTF-8.") from None
    if not line:
        raise RelstoreError(
            "No password came on standard input. Run this in a terminal, or pipe the password in."
        )
    return line
