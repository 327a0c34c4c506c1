"""Files that take their name only once they are whole. Private to relstore."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_PREFIX = ".relstore-draft-"
_ABANDONED_AFTER_S = 24 * 3600


def companions(path: Path) -> list[Path]:
    """The files that SQLite keeps beside a database."""
    return [path.with_name(path.name + end) for end in ("-wal", "-journal", "-shm")]


@contextmanager
def beside(path: Path) -> Iterator[Path]:
    """An unused name in the same folder; whatever has it afterwards is removed."""
    for left in path.parent.glob(f"{_PREFIX}*"):  # by a process that was killed
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > _ABANDONED_AFTER_S:
                left.unlink()
    draft = path.with_name(_PREFIX + secrets.token_hex(8))
    try:
        yield draft
    finally:
        for each in (draft, *companions(draft)):
            with suppress(OSError):
                each.unlink()


def publish(draft: Path, path: Path, *, replace: bool) -> None:
    """Unless it may `replace`, a name that is taken raises FileExistsError."""
    if replace:
        draft.replace(path)
    else:
        try:
            os.link(draft, path)  # unlike a rename, it fails if the name was taken meanwhile
        except OSError:  # that, or this file system has no links
            path.touch(exist_ok=False)
            draft.replace(path)
    sync_folder(path.parent)


def write_whole(path: Path, content: bytes, *, replace: bool) -> None:
    """A reader sees the old file or the new one, never a part. Raises OSError."""
    with beside(path) as draft:
        with draft.open("xb") as file:
            file.write(content)
            sync(file)
        publish(draft, path, replace=replace)


def sync(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())


def sync_folder(folder: Path) -> None:
    """Make new names in it outlast a power cut. Windows cannot open a folder."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
