"""The archive: a zip of a manifest and one file of JSON lines for each table.

Backups are kept for years, so every version of this format must stay readable.
"""

import base64
import hashlib
import json
import lzma
import math
import stat
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from pydantic import BaseModel, ValidationError

from relstore.errors import RelstoreError

FORMAT = "relstore-backup"
VERSION = 1
_MANIFEST = "manifest.json"
_LARGEST_MANIFEST = 10_000_000
# What zipfile raises depends on the byte that was hit; RuntimeError is for "encrypted".
_UNREADABLE = (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error, lzma.LZMAError)


class Contents(BaseModel):
    columns: list[str]
    rows: int
    sha256: str


class Manifest(BaseModel):
    format: str
    format_version: int
    schema_revision: str
    relstore: str
    created_at: datetime
    simulated: bool
    tables: dict[str, Contents]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def _member(table: str) -> str:
    return f"tables/{quote(table, safe='')}.jsonl"


def _entry(name: str) -> ZipInfo:
    entry = ZipInfo(name, datetime.now().timetuple()[:6])
    entry.compress_type = ZIP_DEFLATED
    entry.external_attr = (stat.S_IFREG | 0o600) << 16  # private also when unpacked
    return entry


def _beyond_json(value: Any) -> Any:
    if isinstance(value, bytes):
        return {"base64": base64.b64encode(value).decode()}
    if isinstance(value, datetime) and value.tzinfo:
        # The form in which SQLite holds it, so both engines write the same line.
        return str(value.astimezone(UTC).replace(tzinfo=None))
    return str(value)


def _tagged(value: dict[str, str]) -> bytes | float:
    if "base64" in value:
        return base64.b64decode(value["base64"], validate=True)
    return float(value["float"])


_encode = json.JSONEncoder(
    ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=_beyond_json
).encode
_decode = json.JSONDecoder(object_hook=_tagged).decode


def _line(row: Sequence[Any]) -> str:
    try:
        return _encode(row)
    except ValueError:
        return _encode(
            [{"float": str(x)} if isinstance(x, float) and not math.isfinite(x) else x for x in row]
        )


def write_table(
    zipped: ZipFile, name: str, columns: list[str], batches: Iterable[Sequence[Sequence[Any]]]
) -> Contents:
    digest, rows = hashlib.sha256(), 0
    with zipped.open(_entry(_member(name)), "w", force_zip64=True) as member:
        for batch in batches:
            lines = "".join(f"{_line(row)}\n" for row in batch).encode()
            digest.update(lines)
            member.write(lines)
            rows += len(batch)
    return Contents(columns=columns, rows=rows, sha256=digest.hexdigest())


def write_manifest(zipped: ZipFile, manifest: Manifest) -> None:
    zipped.writestr(_entry(_MANIFEST), manifest.model_dump_json(indent=1))


class Archive:
    """An archive that is open for reading."""

    def __init__(self, path: Path, zipped: ZipFile) -> None:
        self.path, self._zipped = path, zipped
        self.manifest = self._manifest()

    def damaged(self, cause: str) -> RelstoreError:
        return RelstoreError(
            f"{self.path} is damaged: {cause}. Nothing was restored. "
            "Use another copy of it, or an earlier backup."
        )

    def newer(self) -> RelstoreError:
        return RelstoreError(
            f"{self.path} was written by a newer relstore. Install that version to restore it."
        )

    def _manifest(self) -> Manifest:
        names = self._zipped.namelist()
        ours = _member("store_settings") in names
        try:
            with self._zipped.open(_MANIFEST) as member:
                found = json.loads(member.read(_LARGEST_MANIFEST))
        except (KeyError, *_UNREADABLE):
            found = None
        if isinstance(found, dict) and found.get("format") == FORMAT:
            version = found.get("format_version")
            if isinstance(version, int) and version > VERSION:
                raise self.newer()
        elif not ours:
            raise _foreign(self.path)
        try:
            return Manifest.model_validate(found)
        except ValidationError:
            raise self.damaged("its manifest is missing or cannot be read") from None

    def _lines(self, table: str) -> Iterator[bytes]:
        try:
            with self._zipped.open(_member(table)) as member:
                yield from member
        except KeyError:
            raise self.damaged(f"the table {table} is missing") from None
        except _UNREADABLE:
            raise self.damaged(f"the table {table} cannot be unpacked") from None

    def verify(self) -> None:
        for name, contents in self.manifest.tables.items():
            digest, rows = hashlib.sha256(), 0
            for line in self._lines(name):
                digest.update(line)
                rows += 1
            if (rows, digest.hexdigest()) != (contents.rows, contents.sha256):
                raise self.damaged(f"the table {name} does not match its checksum and row count")

    def rows(self, table: str, columns: Sequence[str]) -> Iterator[list[Any]]:
        stored = self.manifest.tables[table].columns
        places = [stored.index(name) for name in columns]
        for number, line in enumerate(self._lines(table), 1):
            try:
                row = _decode(line.decode())
            except (ValueError, KeyError, TypeError, RecursionError):
                row = None
            if not isinstance(row, list) or len(row) != len(stored):
                raise self.damaged(f"row {number} of the table {table} cannot be read")
            yield [row[place] for place in places]


def _foreign(path: Path, hint: str = "Give a file that `relstore backup` wrote.") -> RelstoreError:
    return RelstoreError(f"{path} is not a relstore backup. {hint}")


def _not_a_zip(path: Path, start: bytes) -> RelstoreError:
    if start.startswith(b"SQLite format 3"):
        return _foreign(path, "It is an SQLite database: name it with --db to use it as it is.")
    if start and not (start.startswith(b"PK") and b"tables/" in start):
        return _foreign(path)
    return RelstoreError(
        f"{path} is truncated, or damaged at its end. Nothing was restored. "
        "Copy it again, or use an earlier backup."
    )


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise RelstoreError(
            f"The backup {path} cannot be read: {error.strerror}. Check the path."
        ) from None
    with file:
        start = file.read(40)
        try:
            zipped = ZipFile(file)
        except _UNREADABLE:
            raise _not_a_zip(path, start) from None
        with zipped:
            yield Archive(path, zipped)
