"""Keeping the rows that --where asks for."""

from collections import Counter
from collections.abc import Mapping, Sequence

from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.headings import find_column, unknown_heading
from relstore.spelling import fold, listed, shown


def where_columns(
    grid: Grid, wheres: Sequence[tuple[str, str]], chosen: Mapping[str, int]
) -> dict[int, list[str]]:
    """Column -> the values wanted there. A field's name may stand for its heading."""
    wanted: dict[int, list[str]] = {}
    for heading, value in wheres:
        column = find_column(grid.headings, [heading])
        if column is None:
            column = chosen.get(heading)
        if column is None:
            raise unknown_heading("--where", [heading], grid.headings, grid.source)
        wanted.setdefault(column, []).append(value)
    return wanted


def apply_wheres(grid: Grid, wanted: Mapping[int, Sequence[str]], warnings: list[str]) -> Grid:
    if not wanted or not grid.rows:
        return grid
    keep = [True] * len(grid.rows)
    notes = []
    unmatched = []
    for at, values in wanted.items():
        counts = Counter(grid.columns[at])
        folded = {text: fold(text) for text in counts}
        asked = set(map(fold, values))
        hits = {text for text in counts if folded[text] in asked}
        keep = [kept and text in hits for kept, text in zip(keep, grid.columns[at], strict=True)]
        present = listed([shown(text) for text, _ in counts.most_common()], 20)
        notes.append(f"Column {shown(grid.headings[at])} holds: {present}.")
        if absent := [shown(value) for value in values if fold(value) not in folded.values()]:
            unmatched.append(f"{grid.source}: --where finds no {listed(absent)}. {notes[-1]}")
    if any(keep):
        warnings += unmatched
    else:
        warnings.append(f"{grid.source}: --where keeps no row. {' '.join(notes)}")
    if grid.overlong and not set(wanted) <= {0}:
        # The cells of such a row may be shifted, so it stays, to be reported.
        keep = [kept or row in grid.overlong for kept, row in zip(keep, grid.rows, strict=True)]
    return grid.keeping(keep)
