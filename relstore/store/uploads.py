"""Uploaded files, kept for a day under a random key so that any server can take the next step."""

import json
import secrets
import zlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import delete, insert, select, update

from relstore.store.database import Store
from relstore.store.tables.jobs import UploadedFile

_KEPT_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Upload:
    name: str  # as the browser gave it: only ever shown
    kind: str
    profile: str | None
    profile_version: int | None
    content: bytes
    outcome: dict[str, Any] | None = None


def keep(store: Store, upload: Upload, owner: str | None) -> str:
    """Its key. Older uploads are cleared away."""
    key, now = secrets.token_hex(16), datetime.now(UTC)
    row = vars(upload) | {"content": zlib.compress(upload.content, 1)}
    row |= {"key": key, "owner": owner, "uploaded_at": now}
    with store.writing() as connection:
        connection.execute(delete(UploadedFile).where(UploadedFile.uploaded_at < now - _KEPT_FOR))
        connection.execute(insert(UploadedFile), row)
    return key


def find(store: Store, key: str, owner: str | None) -> Upload | None:
    fresh = UploadedFile.uploaded_at >= datetime.now(UTC) - _KEPT_FOR
    query = select(UploadedFile).filter_by(key=key, owner=owner).where(fresh)
    with store.reading() as connection:
        row = connection.execute(query).first() if key.isalnum() else None
    if row is None:
        return None
    content, outcome = zlib.decompress(row.content), json.loads(row.outcome or "null")
    return Upload(row.name, row.kind, row.profile, row.profile_version, content, outcome)


def settle(store: Store, key: str, outcome: dict[str, Any], rejects: bytes) -> None:
    """The file is imported: its rejected rows take its place."""
    row = {"outcome": json.dumps(outcome), "content": zlib.compress(rejects, 1)}
    with store.writing() as connection:
        connection.execute(update(UploadedFile).filter_by(key=key).values(row))
