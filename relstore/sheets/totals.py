"""Telling a total row from a record that happens to be called "Total"."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from relstore.sheets.fields import Field
from relstore.sheets.grid import Grid
from relstore.sheets.numbers import possible_values
from relstore.sheets.spelling import shown

_LABEL = re.compile(
    r"(?:grand\s+|sub-?)?(?:totals?|sum|summe|gesamt|razem|разом|в?сього|усього|итого|всего)"
    r"(?:[\s:]*|[\s:]+(?:for\b|за\b|по\b|[(\d]).*)",
    re.IGNORECASE,
)
_LAST = 5  # rows; notes may follow the total


def drop_totals(grid: Grid, fields: Mapping[int, Field], warnings: list[str]) -> None:
    """`fields` gives the field that each used column supplies."""
    totals = set()
    for index in range(max(1, len(grid.rows) - _LAST), len(grid.rows)):
        filled = {at: cell for at, cell in enumerate(grid.cells(index)) if cell}
        labels = [at for at, cell in filled.items() if _LABEL.fullmatch(cell)]
        if len(labels) != 1 or grid.rows[index] in grid.overlong:
            continue
        label = filled.pop(labels[0])
        figures = {at: possible_values(cell) for at, cell in filled.items()}
        if not all(figures.values()):
            continue
        place = f"{grid.source}, row {grid.rows[index]}"
        if _no_record(labels[0], figures, fields) or any(
            _adds_up(grid.columns[at][:index], values) for at, values in figures.items()
        ):
            totals.add(index)
            warnings.append(f"{place}: skipped as a total row ({shown(label)}).")
        else:
            warnings.append(
                f"{place}: {shown(label)} was read as a record, since its figures are not the "
                "sums of the rows above. If it is a total, delete the row."
            )
    grid.drop(totals)


def _no_record(label: int, figures: Mapping[int, object], fields: Mapping[int, Field]) -> bool:
    if label in fields and fields[label].kind != "text":
        return True
    return any(f.required and at != label and at not in figures for at, f in fields.items())


def _adds_up(cells: Sequence[str], totals: Mapping[str, float]) -> bool:
    counts = Counter(filter(None, cells))
    if counts.total() < 2:
        return False
    values = [(possible_values(text), count) for text, count in counts.items()]
    return any(
        total != 0
        and math.isclose(
            total, sum(value.get(mark, 0) * count for value, count in values), rel_tol=1e-6
        )
        for mark, total in totals.items()
    )
