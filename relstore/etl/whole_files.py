"""Writing a file whole or not at all, and never over a store."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from relstore import drafts
from relstore.errors import RelstoreError
from relstore.store.database import Store, file_of


@contextmanager
def whole_file(path: str, store: Store, *, replace: bool) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(Path(path).expanduser()))
    try:
        _check(path, target, file_of(store.url), replace)
        with drafts.beside(target) as draft:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                drafts.sync(file)
            _check(path, target, file_of(store.url), replace)
            drafts.publish(draft, target, replace=True)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. Name a file in a folder that exists and "
            "that you may write to, check the free space, and close any program that has it open."
        ) from None


def _check(path: str, target: Path, store: Path | None, replace: bool) -> None:
    own = Path(os.path.realpath(store)) if store else None
    if own and target in (own, *drafts.companions(own)):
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
