"""How a file was understood, for a person to check before anything is stored."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relstore.errors import RelstoreError
from relstore.etl.importing.keywords import Placing
from relstore.sheets import Field, Readable, ReadOptions, Table, read_table
from relstore.sheets.in_memory import InMemory

RECORDS_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Supply:
    """Where a field comes from: a column, or one value for every row."""

    field: str
    heading: str | None
    value: str | None


@dataclass(frozen=True, slots=True)
class Preview:
    understood: dict[str, str]
    columns: list[Supply]
    unused: list[str]
    missing: list[str]  # required fields that nothing supplies
    rows: int
    records: list[dict[str, Any]]  # each starts with its "place" in the file


class UnfitError(RelstoreError):
    """A refusal with the file's warnings, which often explain its bad rows."""

    def __init__(self, message: str, warnings: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.warnings = list(warnings)


class Refused(UnfitError):
    """A dry run that found the file unfit to store, with as much as it understood."""

    def __init__(
        self,
        message: str,
        preview: Preview,
        placings: Sequence[Placing] = (),
        warnings: Sequence[str] = (),
    ) -> None:
        super().__init__(message, warnings)
        self.preview, self.placings = preview, placings


def preview_of(
    table: Table, fields: Sequence[Field], records: Mapping[int, dict[str, Any]]
) -> Preview:
    origins = table.origins()
    columns = [
        Supply(name, None, table.text(name, 0))
        if origins[name].startswith("value")
        else Supply(name, table.heading(name), None)
        for name in (field.name for field in fields)
        if name in origins
    ]
    return Preview(
        dict(table.understood),
        columns,
        list(table.unused),
        [field.name for field in fields if field.required and field.name not in table.columns],
        len(table.rows),
        [{"place": table.place(index)} | record for index, record in records.items()],
    )


def glance(
    path: Readable, name: str | None, fields: Sequence[Field], options: ReadOptions
) -> Preview | None:
    """The layout of a file that could not be read: no field is required, and all are text."""
    # A pipe cannot be read twice.
    if not (isinstance(path, InMemory) or os.path.isfile(path)):  # noqa: PTH113
        return None
    lenient = [replace(field, kind="text", required=False) for field in fields]
    for tried in (options, replace(options, maps=(), wheres=())):
        try:
            return preview_of(read_table(path, lenient, tried, name=name), fields, {})
        except RelstoreError:
            continue
    return None
