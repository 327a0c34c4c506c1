"""`relstore model`"""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstore.cli.options import (
    TYPE,
    AsJson,
    By,
    Db,
    ModelFile,
    Parameters,
    Reason,
    Top,
    Version,
    parameters_of,
)
from relstore.cli.output import print_json, print_table, say, verbatim
from relstore.errors import RelstoreError

if TYPE_CHECKING:
    from relstore.store import attached

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    help="Keep a system model for an equipment type.\n\n"
    "Example: relstore model attach line.toml --type Line",
)

Type = Annotated[str, TYPE]


@app.command()
def attach(
    file: ModelFile,
    type_name: Type,
    sets: Parameters = None,
    top: Top = None,
    reason: Reason = None,
    by: By = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Store a model file as the type's next version. The analysis then follows it.

    Example: relstore model attach line.toml --type Line
    """
    from relstore.etl import models
    from relstore.etl.importing.fields import require_text
    from relstore.store.database import Store

    require_text(reason, by)
    with Store(db) as store:
        settings = parameters_of(sets)
        kind, version, new = models.attach(
            store, file, type_name, settings, top, by=by, reason=reason
        )
    said = "Attached as version" if new else "Already attached, as version"
    _print(kind.name, version, new, f"{said} {version}.", as_json)


@app.command()
def detach(
    type_name: Type, reason: Reason = None, by: By = None, db: Db = None, as_json: AsJson = False
) -> None:
    """Go back to the type's subsystems in series. Its earlier versions are kept.

    Example: relstore model detach --type Line
    """
    from relstore.etl.importing.fields import require_text
    from relstore.etl.models import find_type
    from relstore.store.attached import save_version
    from relstore.store.database import Store

    require_text(reason, by)
    with Store(db) as store:
        kind = find_type(store, type_name)
        version, new = save_version(store, kind.id, None, by, reason)
    _print(kind.name, version, new, "Detached." if new else "It has no model.", as_json)


def _print(type_name: str, version: int, changed: bool, said: str, as_json: bool) -> None:
    if as_json:
        print_json({"equipment_type": type_name, "version": version, "changed": changed})
    else:
        print(said)
    if changed:
        say("The figures change with the next analysis: relstore analyze")


@app.command("list")
def list_versions(db: Db = None, as_json: AsJson = False) -> None:
    """List every version of every type's model.

    Example: relstore model list
    """
    from relstore.store.attached import in_use, versions
    from relstore.store.database import Store

    with Store(db) as store, store.reading() as connection:
        used = {version.id for version in in_use(connection).values()}
        rows = [_about(each) | {"in_use": each.id in used} for each in versions(connection)]
    if as_json:
        print_json(rows)
    elif rows:
        shown = [{**row, "in_use": "yes" * row["in_use"]}.values() for row in rows]
        print_table(list(rows[0]), [list(row) for row in shown])
    else:
        print("No model is attached. Add one: relstore model attach MODEL --type TYPE")


@app.command()
def show(
    type_name: Type,
    version: Version = None,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Print a model's file as it was attached.

    Example: relstore model show --type Line --version 1
    """
    from relstore.etl.models import find_type
    from relstore.store.attached import versions
    from relstore.store.database import Store

    with Store(db) as store:
        kind = find_type(store, type_name)
        with store.reading() as connection:
            own = {each.version: each for each in versions(connection) if each.type_id == kind.id}
    found = own.get(len(own) if version is None else version)
    if found is None or found.file is None:
        which = "in use" if version is None else f"of version {version}"
        raise RelstoreError(f"{kind.name} has no model {which}. See: relstore model list")
    file = found.file
    if as_json:
        print_json(_about(found) | {"text": file.text, "settings": file.settings, "top": file.top})
        return
    verbatim().write(file.text)
    options = [f"--set {name}={value:.15g}" for name, value in file.settings.items()]
    if options := options + [f"--top {file.top}"] * bool(file.top):
        say(f"It was attached with {' '.join(options)}.")


def _about(version: "attached.Version") -> dict[str, Any]:
    return {
        "equipment_type": version.equipment_type,
        "version": version.version,
        "file": version.file and version.file.name,
        "made_at": version.made_at,
        "made_by": version.made_by,
        "reason": version.reason,
    }
