"""Fingerprints, by which a row is known when a file brings it again.

Stores keep them, so the recipe can never change. It takes the filled fields in order of name.
Names count by their key. Times count as written, so that a later change of zone is harmless.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from hashlib import blake2b
from typing import Any

from relstore.store.write.rows import name_keys

_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
_ROWS_AT_ONCE = 20_000


def fingerprints(columns: Mapping[str, tuple[str, list[Any], Any]], size: int) -> list[int]:
    """`columns` maps each field to its kind of value, its values and its default."""
    prints: list[int] = []
    for start in range(0, size, _ROWS_AT_ONCE):
        spelt = [
            _spell(field, kind, values[start : start + _ROWS_AT_ONCE], default)
            for field, (kind, values, default) in sorted(columns.items())
        ]
        prints += _digests(map("".join, zip(*spelt, strict=True)))
    return prints


def joint(prints: Sequence[int]) -> int:
    """The fingerprint of several rows that make one record, in any order."""
    return _digests([repr(sorted(prints))])[0]


def _digests(texts: Iterable[str]) -> list[int]:
    return [
        int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=8).digest(), signed=True)
        for text in texts
    ]


def _seconds(value: datetime) -> str:
    since, mark = (value - _EPOCH_UTC, "Z") if value.tzinfo else (value - _EPOCH, "")
    return f"{since.days * 86400 + since.seconds}{mark}"


def _spell(field: str, kind: str, values: list[Any], default: Any) -> Iterable[str]:
    if kind == "instant":  # seldom alike, and slow to hash
        return [f"{field}={_seconds(value)}\0" if value else "" for value in values]
    distinct = dict.fromkeys(values)
    distinct.pop(None, None)
    forms: Iterable[object] = distinct
    if kind == "name":
        forms = name_keys(list(distinct))
    elif kind == "number":
        forms = [int(value) if value.is_integer() else value for value in distinct]
    spelt = [f"{field}={form}\0" for form in forms]
    if len(spelt) == len(values) and default is None:
        return spelt
    by_value = dict(zip(distinct, spelt, strict=True)) | {None: "", default: ""}
    return map(by_value.__getitem__, values)
