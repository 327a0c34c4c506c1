"""Bringing a store of an earlier format up to date."""

import itertools
import os
import shutil
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from relstore.drafts import sync_folder
from relstore.errors import RelstoreError
from relstore.store import any_format, database, diagnosis, migrate


@dataclass(frozen=True)
class Upgraded:
    store: str
    format_before: str
    format: str
    copy: Path | None = None


def upgrade(location: str | None, tell: Callable[[str], None]) -> Upgraded:
    url = database.resolve(location)
    name, path, now = database.describe(url), database.file_of(url), database.SCHEMA_REVISION
    with any_format.opened(url, read_only=False) as (_, before):
        if before == now:
            return Upgraded(name, now, now)
    copy = None
    with migrate.migrating(url) as connection:
        # Read again under the lock: another upgrade may have been first.
        before = database.require_store(connection, name, or_older=True)
        if before == now:
            return Upgraded(name, now, now)
        if path:
            if connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() != "ok":
                raise diagnosis.DamagedError(name, "it fails SQLite's integrity check")
            copy = _copy_aside(path, before)
            tell(f"Copied the store as it was to {copy}.")
        else:
            tell(
                "No copy is made of a PostgreSQL store. An upgrade that fails changes nothing, but "
                "the only way back from one that succeeds is a `relstore backup` made before it."
            )
        try:
            migrate.bring_to(connection)
        except DBAPIError as error:
            raise RelstoreError(
                f"The upgrade failed, and {name} is as it was, in format {before}. The database "
                f"said: {' '.join(str(error.orig).split())}\n"
                "Mend that, and run `relstore upgrade` again; or go on with the earlier version."
            ) from None
    return Upgraded(name, before, now, copy)


def _copy_aside(path: Path, revision: str) -> Path:
    """For the holder of the write lock, which keeps out both writers and other upgrades."""
    endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
    names = (path.with_name(f"{path.stem}.format-{revision}{x}{path.suffix}") for x in endings)
    copy = next(name for name in names if not os.path.lexists(name))
    partial = path.with_name(f"{path.name}-copy.partial")
    try:
        partial.unlink(missing_ok=True)  # of an upgrade that was killed
        partial.touch(0o600)
        with (
            closing(sqlite3.connect(path)) as source,
            closing(sqlite3.connect(partial)) as target,
        ):
            target.execute("PRAGMA journal_mode = OFF")
            source.backup(target)
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):  # not every file system has modes
            shutil.copymode(path, partial)
        partial.rename(copy)
    except (OSError, sqlite3.Error) as error:
        raise RelstoreError(
            f"The store cannot be copied to {copy}: {getattr(error, 'strerror', error)}. It was "
            "not upgraded. Its folder must be writable, with room for twice the store's size."
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()
    sync_folder(copy.parent)
    return copy
