"""Fingerprints, by which a row is known when a file brings it again.

Stores keep them, so the recipe can never change. It takes the filled fields in order of name.
Names count by their key. Times count as written, so that a later change of zone is harmless.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import blake2b
from typing import Any

import numpy as np

from relstore.columns import Coded, Integers, blocks
from relstore.columns.base import spans
from relstore.columns.moments import BLANK, NO_OFFSET, Moments
from relstore.store.write.rows import name_keys

_MARKS = np.array(["\0", "Z\0"], object)  # after a time with no offset, and with one


def fingerprints(columns: Mapping[str, tuple[str, Sequence[Any], Any]]) -> Integers:
    """`columns` maps each field to its kind of value, its values and its default."""
    spelt = [_spelt(field, *column) for field, column in sorted(columns.items())]
    prints = Integers()
    for block in zip(*spelt, strict=True):
        prints.extend(_digests(map("".join, zip(*block, strict=True))))
    return prints


def joint(prints: Sequence[int]) -> int:
    """The fingerprint of several rows that make one record, in any order."""
    return next(iter(Integers(_digests([repr(sorted(prints))]))))


def _digests(texts: Iterable[str]) -> bytes:
    digests = [blake2b(x.encode("utf-8", "replace"), digest_size=8).digest() for x in texts]
    return np.frombuffer(b"".join(digests), ">i8").astype(np.int64).tobytes()


def _spelt(field: str, kind: str, values: Sequence[Any], default: Any) -> Iterator[Iterable[str]]:
    """A field's share of each row's text, in blocks."""
    if kind == "instant":
        moments = Moments.of(values)
        return (_spell_moments(field, moments, span) for span in spans(len(moments)))
    if isinstance(values, Coded):
        return blocks(Coded(_spell(field, kind, values.values, default), values.codes))
    return (_spell(field, kind, block, default) for block in blocks(values))


def _spell_moments(field: str, moments: Moments, span: slice) -> list[str]:
    marks = _MARKS[(moments.offsets[span] != NO_OFFSET).astype(int)].tolist()
    pairs = zip(moments.in_utc(span).tolist(), marks, strict=True)
    return ["" if seconds == BLANK else f"{field}={seconds}{mark}" for seconds, mark in pairs]


def _spell(field: str, kind: str, values: Sequence[Any], default: Any) -> Iterable[str]:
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
