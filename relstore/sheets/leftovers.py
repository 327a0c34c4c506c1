"""Warnings about what a file holds but the table does not."""

from collections.abc import Mapping, Set

from relstore.sheets.grid import Grid
from relstore.sheets.headings import find_column, map_option, with_unit
from relstore.sheets.options import Request
from relstore.sheets.spelling import listed, shown


def leftover_warnings(
    grid: Grid, request: Request, chosen: Mapping[str, int], filtered: Set[int]
) -> list[str]:
    warnings = [
        f"{grid.source}: --set {name} hides the column {shown(grid.headings[chosen[name]])}."
        for name in request.sets
        if name in chosen
    ]
    used = {*chosen.values(), *filtered}
    unused = [
        at
        for at, heading in enumerate(grid.headings)
        if at not in used and (heading or any(grid.columns[at]))
    ]
    if unused:
        names = [_name(grid, at) for at in unused]
        warnings.append(f"{grid.source}: columns not used: {listed(names, 60)}.")
    free = [grid.headings[at] for at in unused]
    for field in request.fields:
        if field.name in chosen or field.name in request.sets:
            continue
        if heading := with_unit(field.name, free):
            warnings.append(
                f"{grid.source}: {shown(heading)} was not read as {field.name}, because its unit "
                f"may not be the one expected. If it is, add {map_option(field.name, heading)}."
            )
    return warnings


def _name(grid: Grid, at: int) -> str:
    heading = grid.headings[at]
    if not heading:
        return f"column {at + 1} (no heading)"
    if find_column(grid.headings, [heading]) != at:
        return f"{shown(heading)} (column {at + 1}; of equal headings the first counts)"
    return shown(heading)
