"""Writing the records of one kind as a table that loads again unchanged."""

import io
from collections.abc import Iterator
from typing import Any, TextIO

from relstore.etl.importing.fields import fields_of
from relstore.etl.whole_files import whole_file
from relstore.progress import advance
from relstore.sheets.output.faithful import as_workbook, write_csv
from relstore.store.database import Store
from relstore.store.exported import read_rows, stored_attributes
from relstore.store.write.kind import Kind


def export_file(store: Store, kind: type[Kind], path: str, *, workbook: bool, replace: bool) -> int:
    """Returns the number of rows."""
    fields, written = fields_of(stored_attributes(kind)), 0

    def rows() -> Iterator[list[Any]]:
        nonlocal written
        for row in read_rows(store, kind):
            written += 1
            if written % 10_000 == 0:
                advance(f"Exporting: {written:,} rows")
            yield row

    with whole_file(path, store, replace=replace) as file:
        if workbook:
            title = kind.name + " (simulated data)" * store.simulated
            file.write(as_workbook(title, fields, rows(), title))
        else:
            # Without the mark, Excel reads the file in the machine's code page.
            text = io.TextIOWrapper(file, "utf-8-sig", newline="")
            write_csv(text, fields, rows())
            text.detach()  # which flushes it, and leaves the file open to be synced
    return written


def export_text(store: Store, kind: type[Kind], stream: TextIO) -> None:
    write_csv(stream, fields_of(stored_attributes(kind)), read_rows(store, kind))
