"""Telling a total row from a record that happens to be called "Total"."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from relstore.columns import places_where
from relstore.sheets.fields import Field
from relstore.sheets.guard import TOTAL
from relstore.sheets.layout.grid import Grid
from relstore.sheets.values.numbers import possible_values
from relstore.spelling import rows_listed

LABEL = re.compile(rf"{TOTAL}.*")
# "Total repairs" may be a total, but "Total Quartz 9000" is an oil.
_LOOSE_LABEL = re.compile(
    r"(?:(?:grand\s+)?totals?|разом|в?сього|усього|итого|всего)\s.+|.+\stotals?:?", re.IGNORECASE
)
_SUM = re.compile(r"=.+|\d+:\d\d(?::\d\d)?")
_LAST = 5  # rows; notes may follow the total


def drop_totals(grid: Grid, fields: Mapping[int, Field], warnings: list[str]) -> None:
    """Drop totals and subtotals. `fields` gives the field that each used column supplies."""
    totals: set[int] = set()
    doubtful: list[int] = []
    alike: list[int] = []
    start = 0  # of the rows that a subtotal would cover
    for index in _suspects(grid):
        filled = {at: cell for at, cell in enumerate(grid.cells(index)) if cell}
        labels = [at for at, cell in filled.items() if LABEL.fullmatch(cell)]
        loose = not labels and index >= len(grid.rows) - _LAST
        if loose:
            labels = [at for at, cell in filled.items() if _LOOSE_LABEL.fullmatch(cell)]
        if len(labels) != 1 or grid.rows[index] in grid.overlong:
            continue
        label = filled.pop(labels[0])
        # A sum of durations, or one whose result was not saved, has no figure to check.
        figures = {at: possible_values(x) for at, x in filled.items() if not _SUM.fullmatch(x)}
        if not all(figures.values()):
            continue
        spans: list[Sequence[int]] = [range(start, index)]
        if start and index >= len(grid.rows) - _LAST:
            spans.append([above for above in range(index) if above not in totals])
        sums = sum(
            any(_adds_up([grid.columns[at][above] for above in span], values) for span in spans)
            for at, values in figures.items()
        )
        formula = any(x.upper().startswith(("=SUM(", "=SUBTOTAL(")) for x in filled.values())
        no_record = _no_record(labels[0], figures, fields)
        if loose and not (formula or (sums and no_record)):
            alike += [grid.rows[index]] if sums else []
            continue
        if formula or no_record or sums or ":" in label:
            totals.add(index)
        else:
            doubtful.append(grid.rows[index])
        start = index + 1
    if totals:
        skipped = rows_listed([grid.rows[index] for index in sorted(totals)])
        warnings.append(f"{grid.source}, {skipped}: skipped as a total.")
    if doubtful:
        warnings.append(
            f"{grid.source}, {rows_listed(doubtful)}: named like a total but read as a record, "
            "since no figure there is a sum of the rows above. If it is a total, delete the row."
        )
    if alike:
        warnings.append(
            f"{grid.source}, {rows_listed(alike)}: read as a record, though a figure there is the "
            "sum of the rows above. If it is a total, delete the row, or name it just Total."
        )
    grid.drop(totals)


def _suspects(grid: Grid) -> list[int]:
    """The last rows, and any row with a label in its first two columns."""
    found = set(range(len(grid.rows))[-_LAST:])
    for column in grid.columns[:2]:
        found.update(places_where(LABEL.fullmatch, column))
    return sorted(found - {0})


def _no_record(label: int, figures: Mapping[int, object], fields: Mapping[int, Field]) -> bool:
    if label in fields and fields[label].kind != "text":
        return True
    return any(f.required and at != label and at not in figures for at, f in fields.items())


def _adds_up(cells: Sequence[str], totals: Mapping[str, float]) -> bool:
    """Whether a figure is the sum of the cells, or the count of a column of words."""
    counts = Counter(filter(None, cells))
    values = [(possible_values(text), count) for text, count in counts.items()]
    if not any(value for value, _ in values):
        return counts.total() > 1 and len(cells) in totals.values()
    return any(
        total != 0
        and math.isclose(
            total, sum(value.get(mark, 0) * count for value, count in values), rel_tol=1e-6
        )
        for mark, total in totals.items()
    )
