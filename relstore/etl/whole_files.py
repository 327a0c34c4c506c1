"""Writing a file whole or not at all, and never over a store."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from relstore.errors import RelstoreError
from relstore.store.database import Store, file_of

_OF_A_STORE = ("", "-wal", "-shm", "-journal")


@contextmanager
def whole_file(path: str, store: Store, *, replace: bool) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(Path(path).expanduser()))
    draft = _draft_of(target)
    try:
        _check(path, target, file_of(store.url), replace)
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
            _sync(file)
        _check(path, target, file_of(store.url), replace)
        draft.replace(target)
        sync_folder(target.parent)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. Name a file in a folder that exists and "
            "that you may write to, check the free space, and close any program that has it open."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def new_file(path: Path, content: bytes) -> None:
    """Create a file whole or not at all. Raises OSError; FileExistsError if the name is taken."""
    draft = _draft_of(path)
    try:
        with draft.open("xb") as file:
            file.write(content)
            _sync(file)
        try:
            os.link(draft, path)
        except OSError:  # the name is taken, or this file system has no links
            path.touch(exist_ok=False)
            draft.replace(path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


def sync_folder(folder: Path) -> None:
    """Make new names in it outlast a power cut, where the system offers that."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def _draft_of(path: Path) -> Path:
    return path.parent / f".relstore-{secrets.token_hex(8)}.tmp"


def _sync(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())


def _check(path: str, target: Path, store: Path | None, replace: bool) -> None:
    if store and str(target) in (os.path.realpath(store) + end for end in _OF_A_STORE):
        raise RelstoreError(f"{path} belongs to the store itself. Name another file.")
    if not target.exists():
        return
    if not target.is_file():
        raise RelstoreError(f"{path} is a folder or a device. Name a file.")
    with target.open("rb") as file:
        if file.read(16) == b"SQLite format 3\0":
            raise RelstoreError(f"{path} is a database, and is never replaced. Name another file.")
    if not replace:
        raise RelstoreError(f"{path} exists. Name another file, or add --force to replace it.")
