"""Files that take their name only once they are whole."""

import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX = ".relstore-draft-"
_ABANDONED_AFTER_S = 24 * 3600


def companions(path: Path) -> list[Path]:
    """The files that SQLite keeps beside a database."""
    return [path.with_name(path.name + end) for end in ("-wal", "-journal", "-shm")]


@contextmanager
def beside(path: Path) -> Iterator[Path]:
    """An unused name in the same folder; whatever has it afterwards is removed."""
    path.parent.mkdir(parents=True, exist_ok=True)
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
    if replace:
        draft.replace(path)
    else:
        try:
            os.link(draft, path)  # unlike a rename, it fails if the name was taken meanwhile
        except OSError:
            if path.exists():
                raise
            draft.rename(path)  # a file system without links
    # The new name must survive a power cut. Windows cannot open a folder.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
