"""Locks that keep two processes, on any machines, from doing one job twice."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from relstore.errors import RelstoreError
from relstore.store import postgres
from relstore.store.database import Store, file_of


@contextmanager
def job_lock(store: Store, job: str) -> Iterator[bool]:
    """Whether the job is ours. The lock goes with the process, however that ends."""
    path = file_of(store.url)
    with _file_lock(path.resolve(), job) if path else _server_lock(store, job) as held:
        yield held


@contextmanager
def _file_lock(store: Path, job: str) -> Iterator[bool]:
    # An empty database beside the store: SQLite's own locking works on every platform.
    path = store.with_name(f"{store.name}-{job}.lock")
    try:
        lock = sqlite3.connect(path, timeout=0, isolation_level=None)
    except sqlite3.Error as error:
        raise _unusable(path, error) from None
    with closing(lock):
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN IMMEDIATE")
            held = True
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise _unusable(path, error) from None
            held = False
        yield held


def _unusable(path: Path, error: sqlite3.Error) -> RelstoreError:
    return RelstoreError(
        f"The lock file {path} cannot be used: {error}. Check the permissions of it and its folder."
    )


@contextmanager
def _server_lock(store: Store, job: str) -> Iterator[bool]:
    with store.reading() as connection, postgres.job_lock(connection, job) as held:
        yield held
