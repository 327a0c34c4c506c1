"""The steps from a file, or from typed values, to a table."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relstore.columns import Coded
from relstore.errors import Fault, RelstoreError
from relstore.progress import substep
from relstore.sheets.fields import Field
from relstore.sheets.formats.opening import Opened, open_file
from relstore.sheets.in_memory import InMemory, Readable
from relstore.sheets.layout.dittos import fill_dittos
from relstore.sheets.layout.filters import apply_wheres, where_columns
from relstore.sheets.layout.grid import Grid, short_row_warnings
from relstore.sheets.layout.joining import (
    gap_warnings,
    joined,
    joined_faults,
    row_numbers,
    said_once,
)
from relstore.sheets.layout.merged import drop_captions, fill_down
from relstore.sheets.layout.notes import drop_notes
from relstore.sheets.layout.totals import drop_totals
from relstore.sheets.matching.clock_columns import with_clock_columns
from relstore.sheets.matching.companions import companions
from relstore.sheets.matching.headings import choose_columns
from relstore.sheets.matching.leftovers import leftover_warnings
from relstore.sheets.options import ReadOptions, Request, field_named, make_request
from relstore.sheets.table import Part, Table
from relstore.sheets.values.columns import read_column, written_texts
from relstore.sheets.values.convert import Context, convert
from relstore.sheets.values.ways import ways_read
from relstore.spelling import shown

_DEFAULTS = ReadOptions()


@dataclass(frozen=True, slots=True)
class _Plan:
    """A sheet's records, and the use of its columns."""

    grid: Grid
    request: Request
    chosen: dict[str, int]  # field -> column
    wanted: dict[int, list[str]]  # column -> the values that --where keeps
    units: dict[str, int]  # field -> the column that names its unit

    @property
    def used(self) -> dict[int, Field]:
        supplied = self.chosen.keys() - self.request.sets.keys()
        return {self.chosen[f.name]: f for f in self.request.fields if f.name in supplied}


def read_table(
    path: Readable,
    fields: Sequence[Field],
    options: ReadOptions = _DEFAULTS,
    *,
    name: str | None = None,
    further: Callable[[Sequence[Grid]], Sequence[Field]] | None = None,
) -> Table:
    """Read a file, or standard input for "-".

    Bad cells become faults; trouble with the whole file raises RelstoreError. `name` is what
    messages call the file. `further` gives the fields that are known only from its own columns.
    """
    given = path if isinstance(path, InMemory) else os.fspath(path)
    called = given.name if isinstance(given, InMemory) else given
    source = name or ("standard input" if called == "-" else called)
    request = make_request(fields, options)
    warnings: list[str] = []
    constants = _set_values(request, warnings)
    with substep():
        opened = open_file(given, source, request, options, warnings)
    plans = [_plan(grid, with_clock_columns(grid, own, warnings)) for grid, own in opened.grids]
    for plan in plans:
        _keep_records(plan, warnings)
    if further and (more := further([plan.grid for plan in plans])):
        plans = [
            _plan(x.grid, replace(x.request, fields=[*x.request.fields, *more])) for x in plans
        ]
    context = Context(request, warnings, comma_separated=opened.comma_separated)
    return _tabulate(source, opened, plans, constants, context)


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


def _plan(grid: Grid, request: Request) -> _Plan:
    chosen = choose_columns(grid.headings, request, grid.source)
    units = companions(grid, request, chosen)
    if chosen.get("unit") in units.values():  # SAP's "Unit" is the downtime's, not the meter's
        del chosen["unit"]
    return _Plan(grid, request, chosen, where_columns(grid, request.wheres, chosen), units)


def _keep_records(plan: _Plan, warnings: list[str]) -> None:
    grid = plan.grid
    if grid.sheet:
        drop_captions(grid, grid.sheet, warnings)
    drop_notes(grid, plan.used, warnings)
    drop_totals(grid, plan.used, warnings)
    if grid.sheet:
        fill_down(grid, grid.sheet, plan.used, warnings)
    fill_dittos(grid, plan.used, warnings)
    warnings += short_row_warnings(grid)


def _tabulate(
    source: str,
    opened: Opened,
    plans: Sequence[_Plan],
    constants: Mapping[str, Any],
    context: Context,
) -> Table:
    witnesses = [
        (plan.grid.headings[at], field.kind, written_texts(plan.grid, at))
        for plan in plans
        for at, field in plan.used.items()
    ]
    context = replace(context, columns=witnesses, unused=lambda: _unused_texts(plans))
    parts, columns, texts = zip(
        *(_read_part(plan, constants, context) for plan in plans), strict=True
    )
    grids = [part.grid for part in parts]
    return Table(
        source,
        opened.sha256,
        row_numbers(grids, source),
        joined(parts, columns, None),
        joined_faults(parts),
        said_once([*context.warnings, *gap_warnings(parts, source)], grids, source),
        {name: heading for part in reversed(parts) for name, heading in part.headings.items()},
        joined(parts, texts, ""),
        [*opened.understood, *ways_read(context.request.fields, parts, columns)],
        list(dict.fromkeys(heading for plan in plans for heading in _unused(plan))),
        parts,
    )


def _read_part(
    plan: _Plan, constants: Mapping[str, Any], context: Context
) -> tuple[Part, dict[str, Sequence[Any]], dict[str, Sequence[str]]]:
    """A sheet's share of the table, with the values and the texts of its fields."""
    request, warnings = plan.request, context.warnings
    warnings += leftover_warnings(
        plan.grid, request, plan.chosen, {*plan.wanted, *plan.units.values()}
    )
    if not plan.grid.rows:
        warnings.append(f"{plan.grid.source} has headings but no rows.")
    grid = apply_wheres(plan.grid, plan.wanted, warnings)
    faults = _overlong_rows(grid)
    shifted = {fault.index for fault in faults}
    grid.written = {grid.rows[i]: grid.cells(i) for i in shifted} | grid.written
    # Shifted cells are neither values nor evidence of how their columns are written.
    for cells in grid.columns if shifted else ():
        for index in shifted:
            cells[index] = ""
    columns: dict[str, Sequence[Any]] = {}
    headings: dict[str, str] = {}
    texts: dict[str, Sequence[str]] = {}
    for field in request.fields:
        if field.name in constants:
            columns[field.name] = Coded.filled(constants[field.name], len(grid.rows))
            texts[field.name] = Coded.filled(request.sets[field.name], len(grid.rows))
        elif field.name in plan.chosen:
            at = plan.chosen[field.name]
            headings[field.name], texts[field.name] = grid.headings[at], grid.columns[at]
            columns[field.name], found = read_column(
                field, grid, at, context, plan.units.get(field.name)
            )
            faults += [fault for fault in found if fault.index not in shifted]
    faults.sort(key=lambda fault: fault.index)
    return Part(replace(grid, columns=[]), grid.columns, headings, faults), columns, texts


def _unused(plan: _Plan) -> Iterator[str]:
    taken = {*plan.chosen.values(), *plan.wanted, *plan.units.values()}
    return (heading for at, heading in enumerate(plan.grid.headings) if heading and at not in taken)


def _unused_texts(plans: Sequence[_Plan]) -> Iterator[tuple[str, list[str]]]:
    for plan in plans:
        for at, heading in enumerate(plan.grid.headings):
            if heading and at not in plan.chosen.values():
                texts = dict.fromkeys(written_texts(plan.grid, at))
                yield heading, [text for text in texts if text.strip("-–—")]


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
