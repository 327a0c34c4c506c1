"""Warnings about what a file holds but the table does not."""

from collections.abc import Mapping, Set

from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.doubts import doubts
from relstore.sheets.matching.guessing import Guesses, heading_key, suggestions
from relstore.sheets.matching.headings import find_column, map_option, match_columns, with_unit
from relstore.sheets.options import Request
from relstore.sheets.remark import Remark
from relstore.sheets.synonyms.notation import keys_of
from relstore.sheets.synonyms.registers import STOCK_VALUE
from relstore.sheets.values.quantities import unit_in_heading
from relstore.spelling import listed, shown


def leftover_warnings(
    grid: Grid, request: Request, chosen: Mapping[str, int], filtered: Set[int]
) -> list[str]:
    _, guesses = match_columns(grid.headings, request, grid.source)
    warnings = _guessed(grid, guesses) + doubts(grid, request, chosen, filtered)
    warnings += [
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
    offers = []
    for field in request.fields:
        if field.name in chosen or field.name in request.sets:
            continue
        if heading := with_unit(field.name, free):
            warnings.append(
                f"{grid.source}: {shown(heading)} was not read as {field.name}, because its unit "
                f"may not be the one expected. If it is, add {map_option(field.name, heading)}."
            )
        elif headings := suggestions(field.name, request, free):
            offers.append(map_option(field.name, headings[0]))
        elif (field.table, field.name) == ("parts", "cost"):
            warnings += [
                f"{grid.source}: {shown(heading)} was not read as cost, since it is usually the "
                "value of the whole stock. Add a column Unit price, with the price of one part."
                for heading in free
                if heading_key(unit_in_heading(heading)[0]) in keys_of(STOCK_VALUE)
            ]
    if offers:
        warnings.append(
            f"{grid.source}: some headings can mean several things, and were not read. "
            f"Add those of these that are right: {' '.join(offers)}."
        )
    return warnings


def _guessed(grid: Grid, guesses: Guesses) -> list[str]:
    taken = [
        f"{shown(grid.headings[at])} as {name}"
        for name, at in sorted(guesses.columns.items(), key=lambda pair: pair[1])
    ]
    warnings: list[str] = [Remark(f"{grid.source}: read {', '.join(taken)}.")] if taken else []
    for name, rivals in guesses.rivals.items():
        others = [grid.headings[at] for at in rivals]
        warnings.append(
            f"{grid.source}: {shown(grid.headings[guesses.columns[name]])} was read as {name}, but "
            f"{listed([shown(other) for other in others])} would fit as well. "
            f"To change that, add {' or '.join(map_option(name, other) for other in others)}."
        )
    return warnings


def _name(grid: Grid, at: int) -> str:
    heading = grid.headings[at]
    if not heading:
        return f"column {at + 1} (no heading)"
    if find_column(grid.headings, [heading]) != at:
        return f"{shown(heading)} (column {at + 1}; of equal headings the first counts)"
    return shown(heading)
