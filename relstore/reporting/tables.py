"""Tables as the `table` macro shows them, and the cells that several sections share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from relstore.language import tr, trn
from relstore.reporting.formatting import Formatter
from relstore.store.runs.results import Counts, Unit


@dataclass(frozen=True)
class Cell:
    text: str
    note: str | None = None  # in small print under the text
    missing: bool = False  # the text says why there is no figure
    strong: bool = False


@dataclass(frozen=True)
class Column:
    heading: str
    note: str | None = None
    words: bool = False
    # If given, a column with no figure at all is left out, and this is said under the table.
    if_empty: str | None = None


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]  # the first names the row
    depth: int = 0
    whole: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[str]


def table(columns: Sequence[Column], rows: Sequence[Row], notes: Sequence[str] = ()) -> Table:
    empty = {
        index: column.if_empty
        for index, column in enumerate(columns)
        if column.if_empty is not None and all(row.cells[index].missing for row in rows)
    }
    kept = [index for index in range(len(columns)) if index not in empty]
    return Table(
        [columns[index] for index in kept],
        [replace(row, cells=[row.cells[index] for index in kept]) for row in rows],
        [note for note in dict.fromkeys([*notes, *empty.values()]) if note],
    )


NOTHING = Cell("–", missing=True)


def missing(why: str) -> Cell:
    return Cell(why, missing=True)


def cut(shown: str) -> str:
    """The note under a table that was cut short: what is shown, and where the rest is."""
    return shown + " " + tr("The workbook has them all.")


def sentence(stored: str) -> str:
    """A stored reason, with a capital and a full stop."""
    return stored[:1].upper() + stored[1:].removesuffix(".") + "."


def burden_columns(costs: Iterable[Counts | Unit]) -> list[Column]:
    """The columns of `downtime` and `cost`."""
    unnamed = all(each.currency is None for each in costs)
    return [
        Column(tr("Downtime"), tr("planned too"), if_empty=""),
        Column(tr("Repair cost"), tr("no currency set") if unnamed else None, if_empty=""),
    ]


def estimate(
    show: Formatter, value: float, lower: float | None, upper: float | None, unit: str | None = None
) -> Cell:
    shown = show.estimate(value, lower, upper, unit)
    return Cell(shown.value, shown.bounds)


def mtbf(show: Formatter, counts: Counts) -> Cell:
    if counts.mtbf is not None:
        return estimate(show, counts.mtbf, counts.mtbf_lower, counts.mtbf_upper, counts.unit)
    if counts.mtbf_lower:
        least = show.at_least(counts.mtbf_lower, counts.unit)
        return Cell(tr("over {value}", value=least), tr("no failures counted"))
    return missing(tr("usage not known"))


def mttr(show: Formatter, counts: Counts) -> Cell:
    if counts.mttr_hours is None:
        return missing(tr("not recorded") if _any_failure(counts) else tr("no repairs"))
    repairs = trn("{n}\u00a0repair", "{n}\u00a0repairs", counts.timed_repairs)
    return Cell(show.rough(counts.mttr_hours, "h"), repairs)


def availability(show: Formatter, counts: Counts) -> Cell:
    if counts.availability is None:
        return missing(
            tr("not recorded") if counts.unknown_downtimes else tr("no downtime on record")
        )
    return uptime(show, counts.availability, at_most=counts.unknown_downtimes > 0)


def uptime(show: Formatter, share: float | None, *, at_most: bool) -> Cell:
    """An availability, which is only an upper limit where some downtime is not known."""
    if share is None:
        return missing(tr("not recorded"))
    return Cell(show.availability(share, upper_limit=at_most), tr("at most") if at_most else None)


def downtime(show: Formatter, hours: float | None) -> Cell:
    return missing(tr("not recorded")) if hours is None else Cell(show.total(hours, "h"))


def cost(show: Formatter, amount: Decimal | None, currency: str | None) -> Cell:
    return missing(tr("not recorded")) if amount is None else Cell(show.money(amount, currency))


def _any_failure(counts: Counts) -> bool:
    return counts.failures + counts.uncounted_failures > 0
