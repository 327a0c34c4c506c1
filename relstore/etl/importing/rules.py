"""A profile's keyword rules, applied to a table of events."""

from collections.abc import Sequence
from typing import Any

from relstore.errors import RelstoreError
from relstore.etl.importing import keywords
from relstore.etl.importing.keywords import Placing
from relstore.etl.importing.profile import Profile
from relstore.sheets import Table
from relstore.spelling import listed, shown
from relstore.store.vocabulary import name_key
from relstore.store.write.kind import Kind
from relstore.store.write.placeholders import is_placeholder
from relstore.store.write.ruled import ruled_events


def apply_rules(
    profile: Profile, table: Table
) -> tuple[type[Kind], dict[str, Sequence[Any]], list[Placing]]:
    """The kind to write, the table's columns with what the rules give, and the counts.

    The table's origins stay as they are, so a row is the same record whatever the rules.
    """
    parts = [_texts(table, name) for name in profile.rules_read]
    texts = parts[0] if len(parts) == 1 else list(map(" ".join, zip(*parts, strict=True)))
    jobs = _jobs(table.columns.get("ref", ()))
    for lines in jobs:
        joined = " ".join(dict.fromkeys(texts[index] for index in lines))
        for index in lines:
            texts[index] = joined
    columns, placings, guessed = dict(table.columns), [], {}
    for field in keywords.FIELDS:
        if not any(getattr(rule, field) for rule in profile.rules):
            continue
        own = table.columns.get(field) or [None] * len(texts)
        marks = {value for value in set(own) if value and is_placeholder(value)}
        given = [None if value in marks else value for value in own]
        for lines in jobs:
            stated = next(filter(None, (given[index] for index in lines)), None)
            for index in lines:
                given[index] = given[index] or stated
        filled, placing = keywords.place(profile.rules, field, texts, given)
        columns[field] = [new or old for new, old in zip(filled, own, strict=True)]
        guessed[field] = {index for index, value in enumerate(given) if value is None}
        placings.append(placing)
    return ruled_events(guessed), columns, placings


def _texts(table: Table, name: str) -> list[str]:
    if name in table.columns:
        return [table.text(name, index) for index in range(len(table.rows))]
    if (texts := table.column_text(name)) is not None:
        return list(texts)
    free = listed([shown(heading) for heading in table.unused], 30) or "none"
    raise RelstoreError(
        f"The profile's rules read {shown(name)}, which {table.source} lacks. Name the column of "
        f"free text with --map description=HEADING, or in rules_read. Unused columns: {free}."
    )


def _jobs(refs: Sequence[str | None]) -> list[list[int]]:
    """The rows of each job that has several. A job is placed as a whole."""
    lines: dict[str, list[int]] = {}
    for index, ref in enumerate(refs):
        if ref:
            lines.setdefault(name_key(ref), []).append(index)
    return [rows for ref, rows in lines.items() if len(rows) > 1 and not is_placeholder(ref)]
