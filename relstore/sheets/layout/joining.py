"""One table from the tables of several sheets."""

from collections.abc import Iterator, Sequence
from typing import Any

from relstore.errors import Fault, RelstoreError
from relstore.sheets.formats.cells import sheet_place
from relstore.sheets.layout.grid import Grid
from relstore.sheets.table import Part, SheetRow
from relstore.spelling import listed, shown

_STEP = 10_000_000  # row 7 of the second sheet is 20000007
_HIGHEST = 2**31 - 1


def row_numbers(grids: Sequence[Grid], source: str) -> Sequence[int]:
    if len(grids) == 1:
        return grids[0].rows
    step = _STEP
    while (grids[-1].position + 1) * step > _HIGHEST:
        step //= 10
    if any(grid.rows and grid.rows[-1] >= step for grid in grids):
        raise RelstoreError(f"{source} has too many long sheets to read at once. Add --sheet NAME.")
    return [SheetRow(grid.position * step, row, grid.name) for grid in grids for row in grid.rows]


def sheet_and_row(file: str, number: int) -> tuple[int | None, int]:
    """A stored row number, which in a workbook may also hold its sheet's."""
    if number < _STEP or not file.lower().endswith((".xlsx", ".xlsm", ".xls", ".ods")):
        return None, number
    return divmod(number, _STEP)


def joined(parts: Sequence[Part], columns: Sequence[dict[str, Any]], blank: Any) -> dict[str, Any]:
    if len(parts) == 1:
        return columns[0]
    whole: dict[str, list[Any]] = {name: [] for own in columns for name in own}
    for part, own in zip(parts, columns, strict=True):
        for name, column in whole.items():
            column += own.get(name) or [blank] * len(part.grid.rows)
    return whole


def joined_faults(parts: Sequence[Part]) -> list[Fault]:
    faults = []
    start = 0
    for part in parts:
        faults += [Fault(start + x.index, x.field, x.cause, x.mend) for x in part.faults]
        start += len(part.grid.rows)
    return faults


def gap_warnings(parts: Sequence[Part], source: str) -> Iterator[str]:
    """Name the fields that some sheets have and others lack."""
    filled = [part for part in parts if part.grid.rows]
    names = dict.fromkeys(name for part in filled for name in part.headings)
    for part in filled:
        if lacking := [name for name in names if name not in part.headings]:
            yield (
                f"{sheet_place(source, part.grid.name)}: no column for {', '.join(lacking)}, "
                "which another sheet has, so these rows leave it blank. If it has another "
                f'heading here, add --map "{lacking[0]}=ONE|OTHER".'
            )


def said_once(warnings: Sequence[str], grids: Sequence[Grid], source: str) -> list[str]:
    """Make one warning of those that differ only in their sheet."""
    sheets: dict[tuple[str, bool], list[str]] = {}
    for warning in dict.fromkeys(warnings):
        grid = next((g for g in grids if g.name and warning.startswith(f"{g.source}:")), None)
        if grid and len(grids) > 1:
            rest = type(warning)(warning.removeprefix(grid.source))
            sheets.setdefault((rest, True), []).append(shown(grid.name))
        else:
            sheets[warning, False] = []
    return [
        type(text)(f"{source}, sheet{'s' * (len(names) > 1)} {listed(names, 12)}{text}")
        if names
        else text
        for (text, _), names in sheets.items()
    ]
