"""Turning an archive into a store, in one transaction."""

import os
from collections.abc import Callable
from pathlib import Path

from alembic.script import ScriptDirectory
from sqlalchemy import URL, Connection, Table, delete, literal, select

from relstore import drafts
from relstore.errors import RelstoreError
from relstore.progress import through
from relstore.store import any_format, database, diagnosis, migrate, views
from relstore.store.backup import archive, loading
from relstore.store.backup.contents import archived_tables

_SETTINGS = "store_settings"


def restore(
    path: Path, location: str | os.PathLike[str] | None, tell: Callable[[str], None]
) -> archive.Manifest:
    """Load the archive into a missing or empty store, and bring that to today's format."""
    url = database.resolve(location)
    file = database.file_of(url)
    with archive.opened(path) as source:
        _check_revision(source)
        source.verify()
        try:
            if file and not file.exists():
                extra = _fill_new_file(source, file)
            else:
                extra = _fill(source, url)
        except OSError as error:
            raise RelstoreError(
                f"{database.describe(url)} cannot be created: {error.strerror}. "
                "Nothing was restored. Choose another --db."
            ) from None
    if extra:
        tell(
            f"Warning: these are not relstore's own and were not restored: {', '.join(extra)}. "
            f"Their rows are in {path}."
        )
    return source.manifest


def _check_revision(source: archive.Archive) -> None:
    revision = source.manifest.schema_revision
    known = {x.revision for x in ScriptDirectory.from_config(migrate.config()).walk_revisions()}
    if revision in known:
        return
    if revision.isdigit() and revision > database.SCHEMA_REVISION:
        raise source.newer()
    raise source.damaged(f"no relstore has the format {revision!r}")


def _fill_new_file(source: archive.Archive, file: Path) -> list[str]:
    target = Path(os.path.realpath(file))
    # SQLite would play the lost store's log into the restored one.
    if left := [x.name for x in drafts.companions(target) if x.exists() and _is_log(x)]:
        raise RelstoreError(
            f"{left[0]} is left from an earlier store at {file}. Stop any program that still "
            "uses that store and move this file away, or choose another --db."
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    with drafts.beside(target) as draft:
        try:
            extra = _fill(source, database.resolve(draft))
        except RelstoreError as error:
            raise RelstoreError(str(error).replace(str(draft), str(file))) from None
        drafts.publish(draft, target, replace=False)
    return extra


def _is_log(file: Path) -> bool:
    return not file.name.endswith("-shm") and file.stat().st_size > 0


def _fill(source: archive.Archive, url: URL) -> list[str]:
    """Return the archive's tables and columns that the schema does not have."""
    revision = source.manifest.schema_revision
    with migrate.migrating(url) as connection:
        present = database.revision_of(connection)
        if present:
            database.require_store(connection, database.describe(url), or_older=True)
            _refuse_unless_empty(connection, database.describe(url))
        if present != revision:
            if present:
                _drop_ours(connection, present)
            migrate.bring_to(connection, revision)
        # The target may have empty tables of the user's own.
        wanted = diagnosis.TABLES.union(source.manifest.tables)
        tables = [table for table in archived_tables(connection) if table.name in wanted]
        extra = _compare(source, tables)
        for table in through("Restoring the tables", tables):
            connection.execute(delete(table))  # the settings, and whatever a migration put in
            loading.load(connection, table, source)
        if broken := any_format.broken_reference(connection):
            raise source.damaged(broken)
        if source.manifest.tables[_SETTINGS].rows != 1:
            raise source.damaged("the store's settings are missing")
        loading.finish(connection, tables)
        if revision != database.SCHEMA_REVISION:
            migrate.bring_to(connection)
    return extra


def _drop_ours(connection: Connection, revision: str) -> None:
    found, ours = any_format.reflect(connection), migrate.tables_of(revision)
    views.drop(connection)
    found.drop_all(connection, [table for name, table in found.tables.items() if name in ours])


def _refuse_unless_empty(connection: Connection, name: str) -> None:
    for table in archived_tables(connection):
        if table.name != _SETTINGS and connection.scalar(
            select(literal(1)).select_from(table).limit(1)
        ):
            raise RelstoreError(
                f"The store {name} is not empty, and a restore never overwrites or merges. "
                "Name a new file or an empty database with --db."
            )


def _compare(source: archive.Archive, tables: list[Table]) -> list[str]:
    stored = source.manifest.tables
    extra = sorted(set(stored) - {table.name for table in tables})
    for table in tables:
        if table.name not in stored:
            raise source.damaged(f"the table {table.name} is missing")
        columns = stored[table.name].columns
        if missing := [x.name for x in table.c if x.name not in columns]:
            raise source.damaged(f"the column {table.name}.{missing[0]} is missing")
        extra += [f"{table.name}.{name}" for name in columns if name not in table.c]
    return extra
