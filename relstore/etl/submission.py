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
    items = [
        Item(TYPED_KINDS[x.kind], _batch(x), x.record_id, x.version, x.voided) for x in entries
    ]
    sent = json.dumps([token, *map(asdict, entries)], sort_keys=True)
    digest = hashlib.sha256(sent.encode()).hexdigest()
    return submission.submit(store, items, digest, by=by, reason=reason, confirmed=confirmed)


def _batch(entry: Entry) -> Batch:
    kind = TYPED_KINDS[entry.kind]
    texts = dict(entry.values)
    if entry.record_id is None:
        texts = {x.field: "" for x in kind.attributes if x.required} | texts
        if kind.when and not texts[kind.when]:
            texts[kind.when] = NOW
    columns: dict[str, list[Any]] = {}
    faults: list[Fault] = []
    for wanted in typed_fields(kind):
        if wanted.name in texts:
            columns[wanted.name], found = _read(wanted, texts[wanted.name])
            faults += found
    if entry.parts is not None:
        of_a_line = [x for x in typed_fields(kind) if x.name in ("part", "quantity")]
        lines = []
        for number, line in enumerate(entry.parts, 1):
            read = [_read(wanted, text) for wanted, text in zip(of_a_line, line, strict=True)]
            lines.append([column[0] for column, _ in read])
            faults += [replace(x, field=f"{x.field}-{number}") for _, bad in read for x in bad]
        columns["lines"] = [lines]
    return Batch(1, columns, faults)


def _read(wanted: Field, text: str) -> tuple[list[Any], list[Fault]]:
    if wanted.kind == "instant" and text == NOW:
        text = datetime.now(UTC).isoformat(" ", "seconds")
    try:
        table = table_from_values({wanted.name: text}, [wanted])
    except RelstoreError:
        if wanted.kind in ("instant", "day"):
            mend = mark("write it as 2025-03-31 14:30")
        else:
            mend = mark("write thousands with no separator, and put a 0 after three decimals")
        return [None], [Fault(0, wanted.name, mark("could be read in two ways"), mend)]
    return table.columns[wanted.name], table.faults
