"""The steps from a file, or from typed values, to a table."""

import hashlib
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from relstore.errors import Fault, RelstoreError
from relstore.sheets.convert import Context, convert
from relstore.sheets.decoding import decode
from relstore.sheets.delimited import split_text
from relstore.sheets.fields import Field
from relstore.sheets.filters import apply_wheres, where_columns
from relstore.sheets.grid import Grid, gather
from relstore.sheets.header import count_known
from relstore.sheets.headings import choose_columns, known_headings
from relstore.sheets.leftovers import leftover_warnings
from relstore.sheets.options import ReadOptions, Request, field_named, make_request
from relstore.sheets.quantities import under_heading
from relstore.sheets.spelling import fold, shown
from relstore.sheets.table import Table
from relstore.sheets.totals import drop_totals

_DEFAULTS = ReadOptions()


def read_table(
    path: str | os.PathLike[str],
    fields: Sequence[Field],
    options: ReadOptions = _DEFAULTS,
    *,
    name: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Table:
    """Read a file. Bad cells become faults; trouble with the whole file raises RelstoreError."""
    given = os.fspath(path)
    source = name or ("standard input" if given == "-" else given)
    request = make_request(fields, options)
    warnings: list[str] = []
    constants = _set_values(request, warnings)
    data = sys.stdin.buffer.read() if given == "-" else _read_bytes(given)
    sha256 = hashlib.sha256(data).hexdigest()
    text = decode(data, source, options.encoding, warnings)
    del data  # a large file is not held twice
    known = known_headings(request)
    separator, blocks = split_text(text, source, lambda rows: count_known(rows, known))
    del text
    grid = gather(blocks, known, source, warnings)
    if progress:
        progress(len(grid.rows), len(grid.rows))
    context = Context(request, warnings, comma_separated=separator == ",")
    return _tabulate(grid, sha256, constants, context)


def table_from_values(
    values: Mapping[str, str], fields: Sequence[Field], options: ReadOptions = _DEFAULTS
) -> Table:
    """Read one row that a user typed. A required field that is absent is left to the caller."""
    request = make_request(fields, options)
    typed = {field_named(name, fields).name: text.strip() for name, text in values.items()}
    texts = {name: [text] for name, text in (typed | request.sets).items()}
    table = Table("", "", [1], {}, [], [], {}, texts)
    context = Context(request, table.warnings)
    for field in fields:
        if field.name in texts:
            column, faults = convert(field, texts[field.name], _at(field.name), context)
            table.columns[field.name] = column
            table.faults.extend(faults)
    return table


def _read_bytes(source: str) -> bytes:
    path = Path(source)
    try:
        if path.is_dir():
            raise RelstoreError(f"{source} is a folder. Name a file in it.")
        return path.read_bytes()
    except FileNotFoundError:
        raise RelstoreError(f"{source}: no such file. Check its name and folder.") from None
    except OSError as error:
        raise RelstoreError(
            f"{source} cannot be read: {error.strerror}. "
            "Check its name and permissions, and close any program that has it open."
        ) from None


def _set_values(request: Request, warnings: list[str]) -> dict[str, Any]:
    values = {}
    for field in request.fields:
        if field.name in request.sets:
            text, place = request.sets[field.name], f"--set {field.name}"
            column, faults = convert(field, [text], _at(place), Context(request, warnings))
            if faults:
                raise RelstoreError(f"{place}={shown(text)}: {faults[0].cause}; {faults[0].mend}.")
            values[field.name] = column[0]
    return values


def _tabulate(whole: Grid, sha256: str, constants: Mapping[str, Any], context: Context) -> Table:
    request, warnings = context.request, context.warnings
    chosen = choose_columns(whole.headings, request, whole.source)
    wanted = where_columns(whole, request.wheres, chosen)
    used = {chosen[f.name]: f for f in request.fields if f.name in chosen.keys() - constants}
    drop_totals(whole, used, warnings)
    warnings += leftover_warnings(whole, request, chosen, wanted.keys())
    if not whole.rows:
        warnings.append(f"{whole.source} has headings but no rows.")
    grid = apply_wheres(whole, wanted, warnings)
    witnesses = [(whole.headings[at], field.kind, whole.columns[at]) for at, field in used.items()]
    context = replace(context, columns=witnesses)

    faults = _overlong_rows(grid)
    shifted = {fault.index for fault in faults}
    grid.written = {grid.rows[i]: grid.cells(i) for i in shifted} | grid.written
    # Shifted cells are neither values nor evidence of how their columns are written.
    for cells in grid.columns if shifted else ():
        for index in shifted:
            cells[index] = ""
    columns: dict[str, list[Any]] = {}
    headings: dict[str, str] = {}
    texts: dict[str, Sequence[str]] = {}
    for field in request.fields:
        if field.name in constants:
            columns[field.name] = [constants[field.name]] * len(grid.rows)
            texts[field.name] = [request.sets[field.name]] * len(grid.rows)
        elif field.name in chosen:
            at = chosen[field.name]
            headings[field.name], texts[field.name] = grid.headings[at], grid.columns[at]
            cells = _mapped(grid.columns[at], request.values.get(field.name))
            values, found = convert(field, cells, _in(grid, at, cells), context)
            if field.kind in ("number", "money", "duration"):
                values = under_heading(field, grid.headings[at], values)
            columns[field.name] = values
            faults += [fault for fault in found if fault.index not in shifted]
    faults.sort(key=lambda fault: fault.index)
    taken = {*chosen.values(), *wanted}
    unused = [heading for at, heading in enumerate(grid.headings) if heading and at not in taken]
    understood = [("Format", "text")]
    return Table(
        grid.source,
        sha256,
        grid.rows,
        columns,
        faults,
        warnings,
        headings,
        texts,
        understood,
        unused,
        [grid],
    )


def _mapped(cells: list[str], values: Mapping[str, str] | None) -> list[str]:
    if not values:
        return cells
    instead = {fold(text): value for text, value in values.items()}
    texts = {text: instead.get(fold(text), text) for text in set(cells)}
    return list(map(texts.__getitem__, cells))


def _overlong_rows(grid: Grid) -> list[Fault]:
    return [
        Fault(
            index,
            "",
            "more cells than headings",
            f"look near {shown(grid.overlong[row])}: put quotes around a value that holds the "
            "separator, or give every column a heading",
        )
        for index, row in enumerate(grid.rows if grid.overlong else ())
        if row in grid.overlong
    ]


def _at(place: str) -> Callable[[str], str]:
    return lambda _: place


def _in(grid: Grid, at: int, cells: list[str]) -> Callable[[str], str]:
    def place(text: str) -> str:
        row = grid.rows[cells.index(text)]
        return f"{grid.source}, row {row}, column {shown(grid.headings[at])}"

    return place
