"""`relstore backup` and `relstore restore`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from relstore.cli.common import AsJson, Db, print_json, say

if TYPE_CHECKING:
    from relstore.store.backup.archive import Manifest


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The zip file to write.")],
    force: Annotated[
        bool, typer.Option("--force", help="Replace FILE even if it is not an earlier backup.")
    ] = False,
    db: Db = None,
    as_json: AsJson = False,
) -> None:
    """Write the whole store to one archive, also while it is in use.

    The archive holds the accounts' password hashes: keep it private.

    Example: relstore backup backups/monday.zip
    """
    from relstore.store.backup.saving import back_up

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
