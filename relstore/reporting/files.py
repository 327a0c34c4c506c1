"""Puts a report's files into their folder, whole or not at all."""

import os
import re
import secrets
import time
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from relstore import _resources
from relstore.errors import RelstoreError
from relstore.etl.whole_files import sync_folder

_DRAFT = ".relstore-draft-"
_ABANDONED_AFTER_S = 600
_LONGEST_TAG = 40


def check_folder(out: Path) -> None:
    if out.resolve().is_relative_to(_resources.folder("reports").resolve()):
        raise RelstoreError(f"{out} is for report definitions. Choose another --out, such as out.")
    for path in (out, *out.parents):
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises where access is denied)
            raise RelstoreError(f"{path} is a file, not a folder. Choose another --out.")


def in_file_name(tag: str) -> str:
    """A tag that any file system takes; if it had to change, a checksum keeps tags apart."""
    safe = re.sub(r"[^\w-]+", "_", tag)[:_LONGEST_TAG]
    return tag if safe == tag else f"{safe}-{zlib.crc32(tag.encode()):08x}"


def write_all(out: Path, contents: Mapping[str, bytes]) -> list[Path]:
    _sweep(out)
    for name, content in contents.items():
        _write_whole(out / name, content)
    sync_folder(out)
    return [out / name for name in contents]


def _sweep(out: Path) -> None:
    """Remove the drafts of processes that were killed."""
    for draft in out.glob(f"{_DRAFT}*"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_S:
                draft.unlink()


def _write_whole(path: Path, content: bytes) -> None:
    """A reader sees the old file or the new one, never a part."""
    draft = path.with_name(_DRAFT + secrets.token_hex(4))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise RelstoreError(
            f"{path} cannot be written: {error.strerror}. "
            "Close it if another program has it open, free some space, or choose another --out."
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()
