"""`relstore profile`"""

from dataclasses import asdict
from typing import Annotated

import typer

from relstore.cli.options import AsJson, By, Db, Version
from relstore.cli.output import print_json, print_table, say, verbatim

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Keep import options, value maps and keyword rules under a name.\n\n"
    "Example: relstore profile save orders orders.toml",
)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The profile's name.")]


@app.command()
def save(
    name: Name,
    file: Annotated[str, typer.Argument(metavar="FILE", help="The profile, as TOML.")],
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Check a profile, and store it as the name's next version.

    Example: relstore profile save orders orders.toml
    """
    from relstore.etl.importing import profiles
    from relstore.store.database import Store

    with Store(db) as store:
        saved = profiles.save(store, name, profiles.from_file(file).text, by)
    if as_json:
        print_json({"name": saved.name, "version": saved.version})
    else:
        print(f'Version {saved.version} of "{saved.name}" is in force.')


@app.command("list")
def list_profiles(db: Db = None, as_json: AsJson = False) -> None:
    """List the stored profiles.

    Example: relstore profile list
    """
    from relstore.etl.importing.profile import Profile
    from relstore.store.database import Store
    from relstore.store.profiles import in_force

    with Store(db) as store:
        found = [(x, Profile.parse(x.text or "", x.name)) for x in in_force(store)]
    headings = ("name", "kind", "rules", "version", "saved_at", "saved_by")
    rows = [(x.name, p.kind, len(p.rules), x.version, x.saved_at, x.saved_by) for x, p in found]
    if as_json:
        print_json([dict(zip(headings, row, strict=True)) for row in rows])
    elif rows:
        print_table(headings, rows)
    else:
        say("The store has no profiles. Add --save-profile NAME to an import to make one.")


@app.command()
def show(
    name: Name,
    version: Version = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Print a profile, to read or to edit and save again.

    Example: relstore profile show orders > orders.toml
    """
    from relstore.etl.importing import profiles
    from relstore.store.database import Store

    with Store(db) as store:
        saved = profiles.stored(store, name, version)
    if as_json:
        print_json(asdict(saved))
    else:
        verbatim().write((saved.text or "").rstrip("\n") + "\n")


@app.command()
def remove(name: Name, by: By = None, db: Db = None, as_json: AsJson = False) -> None:
    """Take a profile out of use. Its versions, and the records that it loaded, stay.

    Example: relstore profile remove orders
    """
    from relstore.etl.importing import profiles
    from relstore.store.database import Store

    with Store(db) as store:
        saved = profiles.remove(store, name, by)
    if as_json:
        print_json({"name": saved.name, "removed": True})
    else:
        print(
            f'Removed "{saved.name}". `profile show` with --version {saved.version - 1} prints it.'
        )
