"""Marks that stand for the name in the row above."""

import re
from collections.abc import Mapping

from relstore.columns import places_where
from relstore.sheets.fields import Field
from relstore.sheets.layout.grid import Grid
from relstore.spelling import rows_listed, shown

_DITTO = re.compile(
    r"""[-–— ]*(?:["〃″”“„»]|''|//|\|\|)[-–— ]*|ditto|same as above|те саме|те ж|то же""",
    re.IGNORECASE,
)
_NAMES = ("equipment", "subsystem")


def fill_dittos(grid: Grid, fields: Mapping[int, Field], warnings: list[str]) -> None:
    """Otherwise the mark would become a unit of its own, and take the others' failures."""
    for at, field in fields.items():
        column = grid.columns[at]
        if field.name not in _NAMES or not (found := places_where(_DITTO.fullmatch, column)):
            continue
        warnings.append(
            f"{grid.source}, {rows_listed([grid.rows[index] for index in found])}, column "
            f"{shown(grid.headings[at])}: {shown(column[found[0]])} and its like were read as "
            "the cell above."
        )
        for index in found:
            column[index] = column[index - 1] if index else ""
