"""`relstore backup` and `relstore restore`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstore.cli.options import AsJson, Db, Force
from relstore.cli.output import print_json, say
from relstore.cli.progress import shown_progress

if TYPE_CHECKING:
    from relstore.store.backup.archive import Manifest


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The zip file to write.")],
    force: Force = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write the whole store to one archive, also while it is in use.

    It replaces an earlier backup; any other file needs --force. The archive holds the accounts'
    password hashes: keep it private.

    Example: relstore backup backups/monday.zip
    """
    from relstore.store.backup.saving import back_up

    with shown_progress("Checking the store"):
        manifest = back_up(db, file.expanduser(), force=force)
    result = _result(file, db, manifest)
    if as_json:
        print_json(result)
    else:
        print(f"Backed up {result['store']} to {file}: {_size(manifest)}.")


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="What `relstore backup` wrote.")],
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Load a backup into a new or empty store, on SQLite or PostgreSQL.

    Example: relstore restore backups/monday.zip --db restored.db
    """
    from relstore.store.backup import restoring

    with shown_progress("Checking the archive"):
        manifest = restoring.restore(file.expanduser(), db, say)
    result = _result(file, db, manifest)
    if as_json:
        print_json(result)
    else:
        print(
            f"Restored {result['store']} from {file}, "
            f"made on {manifest.created_at:%Y-%m-%d at %H:%M} UTC: {_size(manifest)}."
        )


def _size(manifest: "Manifest") -> str:
    rows = f"{manifest.rows:,} row{'' if manifest.rows == 1 else 's'}"
    return f"{rows} in {len(manifest.tables)} tables{' (simulated)' if manifest.simulated else ''}"


def _result(file: Path, db: str | None, manifest: "Manifest") -> dict[str, Any]:
    from relstore.store import database

    return {
        "file": str(file),
        "store": database.describe(database.resolve(db)),
        "created_at": manifest.created_at,
        "rows": {name: table.rows for name, table in manifest.tables.items()},
    }
