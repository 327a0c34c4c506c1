"""Loading a file into the store."""

import json
import os
from collections.abc import Iterable
from dataclasses import asdict, dataclass

from relstore.errors import RelstoreError
from relstore.etl.import_messages import counted, created_lines, fault_lines, warning_lines
from relstore.sheets import Field, ReadOptions, read_table
from relstore.sheets.spelling import key, nearest, shown
from relstore.store.database import Store
from relstore.store.write import KINDS, Batch, Source, write
from relstore.store.write.kind import Attribute, Kind

_DEFAULTS = ReadOptions()


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`rejected` counts rows. The other counts are of records: a job's part lines are one."""

    added: int
    updated: int
    unchanged: int
    rejected: int
    warnings: list[str]
    created: list[str]  # a line for each sort of thing that the rows named and the store lacked


def import_file(
    store: Store,
    path: str | os.PathLike[str],
    kind: str,
    options: ReadOptions = _DEFAULTS,
    *,
    create_missing: bool = False,
    skip_bad: bool = False,
    dry_run: bool = False,
    by: str | None = None,
) -> ImportResult:
    """Load one table in one transaction. Bad rows raise RelstoreError, unless `skip_bad`."""
    described = kind_named(kind)
    require_text(by, *options.sets)
    if not create_missing:
        _refuse_details(described, options)
    details = described.for_creation if create_missing else ()
    table = read_table(path, fields_of([*described.attributes, *details], described.name), options)
    settings = asdict(options) | {"create_missing": create_missing, "skip_bad": skip_bad}
    settings["origins"] = table.origins()
    # A file's name need not be valid text, but the store's must be.
    name = table.source.encode(errors="replace").decode()
    outcome = write(
        store,
        described,
        Batch(len(table.rows), table.columns, table.faults),
        Source(name, table.sha256, json.dumps(settings), table.rows),
        by=by,
        create_missing=create_missing,
        skip_bad=skip_bad,
        dry_run=dry_run,
    )
    faults = fault_lines(table, outcome.faults)
    if outcome.refused:
        bad = counted(outcome.rejected, "bad row")
        mend = "Mend the file and import it again"
        if outcome.rejected < len(table.rows):
            mend += ", or add --skip-bad to store the good rows"
        summary = f"{table.source} has {bad} of {len(table.rows):,}, so nothing was stored."
        raise RelstoreError("\n".join([summary, *faults, f"{mend}."]))
    warnings = [*table.warnings, *warning_lines(table, outcome.warnings)]
    warnings += [f"Rejected: {line}" for line in faults]
    return ImportResult(
        outcome.added,
        outcome.updated,
        outcome.unchanged,
        outcome.rejected,
        warnings,
        created_lines(outcome.created),
    )


def fields_of(attributes: Iterable[Attribute], table: str = "") -> list[Field]:
    return [
        Field(
            x.field, "text" if x.kind == "name" else x.kind, x.required, x.choices, x.measure, table
        )
        for x in attributes
    ]


def require_text(*typed: str | None) -> None:
    """A terminal in another encoding hands over bytes that no store can hold as text."""
    for text in filter(None, typed):
        try:
            text.encode()
        except UnicodeEncodeError:
            raise RelstoreError(
                f"{shown(text)} is not valid text. Set the terminal to UTF-8, and type it again."
            ) from None


def kind_named(name: str) -> type[Kind]:
    if kind := KINDS.get(name.strip().lower()):
        return kind
    guess = nearest(name, KINDS)
    hint = f" Did you mean {guess}?" if guess else ""
    raise RelstoreError(f"There is no kind {shown(name)}.{hint} The kinds are: {', '.join(KINDS)}.")


def _refuse_details(kind: type[Kind], options: ReadOptions) -> None:
    details = {detail.field for detail in kind.for_creation}
    for option, texts in (("--set", options.sets), ("--map", options.maps)):
        for text in texts:
            if key(text.partition("=")[0]) in details:
                raise RelstoreError(
                    f"{option} {shown(text)} describes equipment that the import creates. "
                    "Add --create-missing, or leave it out."
                )
