"""From the text of a form to the one write path."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from typing import Any

from relstore.errors import Fault, RelstoreError
from relstore.etl.log import NOW, typed_fields
from relstore.language import mark
from relstore.sheets import Field, table_from_values
from relstore.sheets.fields import DATED
from relstore.store.database import Store
from relstore.store.write import Batch, submission
from relstore.store.write.kinds import TYPED_KINDS
from relstore.store.write.submission import Item, Submitted


@dataclass(frozen=True, slots=True)
class Entry:
    """One record as typed. A correction gives only what changed; a blank then clears its field."""

    kind: str
    values: Mapping[str, str] = field(default_factory=dict)
    record_id: int | None = None
    version: int | None = None
    voided: bool | None = None
    # An event's (part, quantity) lines, in place of all that it has. A fault in the second has
    # the field `part-2` or `quantity-2`. A line without a part is skipped.
    parts: Sequence[tuple[str, str]] | None = None


def submit(
    store: Store,
    entries: Sequence[Entry],
    token: str,
    *,
    by: str | None = None,
    reason: str | None = None,
    confirmed: bool = False,
) -> Submitted:
    """Store all the entries or none. The same token with the same entries stores them once."""
    items = list(map(_item, entries))
    sent = json.dumps([token, *map(asdict, entries)], sort_keys=True)
    digest = hashlib.sha256(sent.encode()).hexdigest()
    return submission.submit(store, items, digest, by=by, reason=reason, confirmed=confirmed)


def _item(entry: Entry) -> Item:
    kind = TYPED_KINDS[entry.kind]
    texts = dict(entry.values)
    if entry.record_id is None:
        texts = {x.field: "" for x in kind.attributes if x.required} | texts
        if kind.when and not texts[kind.when]:
            texts[kind.when] = NOW
    columns: dict[str, list[Any]] = {}
    faults: list[Fault] = []
    doubts: list[Fault] = []

    def read(wanted: Field, text: str, suffix: str = "") -> Any:
        value, bad, doubted = _read(wanted, text)
        faults.extend(replace(x, field=x.field + suffix) for x in bad)
        doubts.extend(replace(x, field=x.field + suffix) for x in doubted)
        return value

    for wanted in typed_fields(kind):
        if wanted.name in texts:
            columns[wanted.name] = [read(wanted, texts[wanted.name])]
    if entry.parts is not None:
        of_a_line = [x for x in typed_fields(kind) if x.name in ("part", "quantity")]
        lines = [
            [read(x, text, f"-{number}") for x, text in zip(of_a_line, line, strict=True)]
            for number, line in enumerate(entry.parts, 1)
        ]
        columns["lines"] = [lines]
    batch = Batch(1, columns, faults)
    return Item(kind, batch, entry.record_id, entry.version, entry.voided, doubts)


def _read(wanted: Field, text: str) -> tuple[Any, list[Fault], list[Fault]]:
    """The value, its faults and its doubts."""
    if wanted.kind == "instant" and text == NOW:
        text = datetime.now(UTC).isoformat(" ", "seconds")
    try:
        table = table_from_values({wanted.name: text}, [wanted])
    except RelstoreError:
        return None, [_ambiguous(wanted)], []
    (value,) = table.columns[wanted.name]
    if not table.warnings:
        return value, table.faults, []
    if value is None:
        blank = mark("this counts as blank, so what you typed will not be kept")
        return None, table.faults, [Fault(0, wanted.name, blank, "")]
    # A two-digit year, or a number for a date: the reader had to guess.
    return None, [_ambiguous(wanted)], []


def _ambiguous(wanted: Field) -> Fault:
    if wanted.kind in DATED:
        mend = mark("write it as 2025-03-31 14:30")
    else:
        mend = mark("write thousands with no separator, and put a 0 after three decimals")
    return Fault(0, wanted.name, mark("could be read in two ways"), mend)
