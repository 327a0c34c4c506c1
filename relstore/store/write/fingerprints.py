"""Fingerprints, by which a row is known when a file brings it again.

Stores keep them, so the recipe can never change. It takes the filled fields in order of name.
Names count by their key. Times count as written, so that a later change of zone is harmless.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import UTC, datetime, timedelta
from hashlib import blake2b
from typing import Any

from relstore.store.vocabulary import name_key

_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
_SECOND = timedelta(seconds=1)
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


def _instant(value: datetime) -> object:
    if value.tzinfo:
        return f"{(value - _EPOCH_UTC) // _SECOND}Z"
    return (value - _EPOCH) // _SECOND


_FORMS: dict[str, Callable[[Any], object]] = {
    "name": name_key,
    "instant": _instant,
    "number": lambda value: value + 0.0,  # no negative zero
}


def _spell(field: str, kind: str, values: list[Any], default: Any) -> Iterable[str]:
    form = _FORMS.get(kind, str)
    spelt = {value: f"{field}={form(value)}\0" for value in set(values) - {None}}
    spelt[None] = spelt[default] = ""
    return map(spelt.__getitem__, values)
