"""Puts a report's files into their folder, whole or not at all."""

import os
import re
import zlib
from collections.abc import Mapping
from pathlib import Path

from relstore import _resources
from relstore.drafts import write_whole
from relstore.errors import RelstoreError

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
    paths = [out / _spelt(name) for name in contents]
    for path, content in zip(paths, contents.values(), strict=True):
        try:
            out.mkdir(parents=True, exist_ok=True)
            write_whole(path, content, replace=True)
        except OSError as error:
            raise RelstoreError(
                f"{path} cannot be written: {error.strerror}. "
                "Close it if another program has it open, free some space, or choose another --out."
            ) from None
    return paths


def _spelt(name: str) -> str:
    """In UTF-8, if the locale's encoding of file names lacks one of its letters."""
    try:
        os.fsencode(name)
    except UnicodeEncodeError:
        return os.fsdecode(name.encode())
    return name
