"""How many of a line's elements have failed, as a table."""

from collections import defaultdict

from relstore.language import tr
from relstore.reporting.formatting import Formatter
from relstore.reporting.tables import Cell, Column, Row, Table, table
from relstore.store.runs.transfers import LineType

_MOST = 3


def failed_counts(show: Formatter, line: LineType, *, renewed: bool) -> Table | None:
    """The chances of 0, 1, 2 and more failed, at each number of hours."""
    largest = max((x.failed for x in line.counts), default=0)
    last = min(largest, _MOST)
    chances: dict[float, list[float]] = defaultdict(lambda: [0.0] * (last + 1))
    for x in line.counts:
        if bool(x.renewed) == renewed:
            chances[x.hours][min(x.failed, last)] += x.probability
    if not chances or len(line.elements) < 2:
        return None
    headings = [tr("None failed"), tr("One"), tr("Two")]
    headings.append(tr("Three or more") if largest > _MOST else tr("Three"))
    columns = [Column(tr("Running time"), words=True), *map(Column, headings[: last + 1])]
    rows = [
        Row([Cell(show.total(at, "h")), *(Cell(show.share(x)) for x in row)])
        for at, row in chances.items()
    ]
    return table(columns, rows)
