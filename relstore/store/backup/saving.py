"""Writing one snapshot of a store to an archive."""

import os
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from sqlalchemy import Boolean, Connection, LargeBinary, Table, select, type_coerce
from sqlalchemy.types import NullType

from relstore import __version__, drafts
from relstore.errors import RelstoreError
from relstore.progress import through
from relstore.store import any_format, database
from relstore.store.backup import archive
from relstore.store.backup.contents import archived_tables
from relstore.store.tables.audit import StoreSettings

_ROWS_AT_ONCE = 2000


def back_up(
    location: str | os.PathLike[str] | None, path: Path, *, force: bool = False
) -> archive.Manifest:
    """Write the store, of today's format or an older one, to `path`: whole or not at all."""
    url = database.resolve(location)
    try:
        with any_format.opened(url, read_only=True) as (connection, revision):
            _refuse_damaged(connection, database.describe(url))
            target = Path(os.path.realpath(path))
            _refuse_to_overwrite(path, target, database.file_of(url), force)
            replace = target.exists()
            target.parent.mkdir(parents=True, exist_ok=True)
            with drafts.beside(target) as draft:
                with open(draft, "xb", opener=_private) as file:
                    with ZipFile(file, "w") as zipped:
                        manifest = _write(connection, revision, zipped)
                    drafts.sync(file)
                drafts.publish(draft, target, replace=replace)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. No backup was made, and an earlier one "
            "is as it was. Check the path, the permissions and the free space."
        ) from None
    return manifest


def _private(name: str, flags: int) -> int:
    return os.open(name, flags, 0o600)


def _refuse_damaged(connection: Connection, name: str) -> None:
    if broken := any_format.broken_reference(connection):
        raise RelstoreError(
            f"{name} is damaged: {broken}. A backup of it could not be restored, so none "
            "was made. Copy the file aside, and see `relstore check`."
        )


def _refuse_to_overwrite(path: Path, target: Path, store: Path | None, force: bool) -> None:
    if store:
        own = [store.resolve(), *drafts.companions(store.resolve())]
        if target in own or (
            target.exists() and any(x.exists() and target.samefile(x) for x in own)
        ):
            raise RelstoreError(f"{path} is the store itself. Give the backup another name.")
    if not target.exists():
        return
    if not target.is_file():
        raise RelstoreError(f"{path} is a folder or a device. Name a file, such as backup.zip.")
    # An empty file holds nothing to lose: scripts get one from mktemp.
    if not force and target.stat().st_size:
        try:
            with archive.opened(target):
                pass
        except RelstoreError:
            raise RelstoreError(
                f"{path} exists, and is not an earlier backup that this relstore can read. "
                "Give another name, or add --force to replace it."
            ) from None


def _write(connection: Connection, revision: str, zipped: ZipFile) -> archive.Manifest:
    manifest = archive.Manifest(
        format=archive.FORMAT,
        format_version=archive.VERSION,
        schema_revision=revision,
        relstore=__version__,
        created_at=datetime.now(UTC).replace(microsecond=0),
        simulated=bool(connection.scalar(select(StoreSettings.simulated))),
        tables={},
    )
    for table in through("Backing up the tables", archived_tables(connection)):
        manifest.tables[table.name] = archive.write_table(
            zipped, table.name, table.c.keys(), _batches(connection, table)
        )
    archive.write_manifest(zipped, manifest)
    return manifest


def _batches(connection: Connection, table: Table) -> Iterator[list[tuple[Any, ...]]]:
    # Values stay as the driver gives them, except SQLite's 0 and 1 for false and true.
    columns = [x if isinstance(x.type, Boolean) else type_coerce(x, NullType()) for x in table.c]
    size = 1 if any(isinstance(x.type, LargeBinary) for x in table.c) else _ROWS_AT_ONCE
    query = select(*columns).order_by(*table.primary_key).execution_options(yield_per=size)
    with connection.execute(query) as result:
        for batch in result.partitions():
            yield [tuple(row) for row in batch]
