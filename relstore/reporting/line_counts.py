"""How many of a line's elements have failed, as the cells of a table."""

from collections import defaultdict

from relstore.language import tr
from relstore.reporting.formatting import Formatter
from relstore.reporting.tables import Cell, Column
from relstore.store.run_transfers import LineType

_MOST = 3


def failed_counts(
    show: Formatter, line: LineType, *, renewed: bool
) -> tuple[list[Column], dict[float, list[Cell]]]:
    """The columns for 0, 1, 2 and more failed, and their cells at each number of hours."""
    largest = max((x.failed for x in line.counts), default=0)
    last = min(largest, _MOST)
    chances: dict[float, list[float]] = defaultdict(lambda: [0.0] * (last + 1))
    for x in line.counts:
        if bool(x.renewed) == renewed:
            chances[x.hours][min(x.failed, last)] += x.probability
    headings = [tr("None failed"), tr("One"), tr("Two")]
    headings.append(tr("Three or more") if largest > _MOST else tr("Three"))
    cells = {at: [Cell(show.share(x)) for x in row] for at, row in chances.items()}
    return [Column(heading) for heading in headings[: last + 1]], cells
