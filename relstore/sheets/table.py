"""A typed table that remembers where each value came from."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Self

from relstore.errors import Fault
from relstore.sheets.formats.cells import Cell
from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.headings import find_column
from relstore.spelling import fold, key, shown

_CAUSES_COUNTED = 10


class SheetRow(int):
    """A row's number among several sheets. After "row" in a message it reads: 7 of sheet "May"."""

    row: int
    sheet: str

    def __new__(cls, base: int, row: int = 0, sheet: str = "") -> Self:
        number = super().__new__(cls, base + row)
        number.row, number.sheet = row, sheet
        return number

    def __str__(self) -> str:
        return f"{self.row} of sheet {shown(self.sheet)}"


@dataclass(frozen=True, slots=True)
class Part:
    """The share of a table that one sheet gives."""

    grid: Grid  # without its columns
    columns: Sequence[Sequence[str]]
    headings: Mapping[str, str]  # by field
    faults: list[Fault]


@dataclass(frozen=True, slots=True, repr=False)
class Table:
    source: str  # the file name as given; empty for typed values
    sha256: str
    rows: Sequence[int]  # as a spreadsheet numbers them
    columns: dict[str, Sequence[Any]]  # only the fields that the file or --set supplies
    faults: list[Fault]
    warnings: list[str]
    _headings: Mapping[str, str]
    _texts: Mapping[str, Sequence[str]]
    understood: list[tuple[str, str]] = field(default_factory=list)  # label, text
    unused: list[str] = field(default_factory=list)  # headings
    _parts: Sequence[Part] = ()

    def place(self, index: int) -> str:
        """Where a row stands in the file."""
        part, at = self._locate(index)
        row = f"row {part.grid.rows[at]}"
        return row if part.grid.source == self.source else f"sheet {shown(part.grid.name)}, {row}"

    def column_text(self, heading: str) -> list[str] | None:
        """Any column's text for each row, used or not; None if no sheet has that heading."""
        found = [find_column(part.grid.headings, [heading]) for part in self._parts]
        if all(at is None for at in found):
            return None
        texts: list[str] = []
        for part, at in zip(self._parts, found, strict=True):
            texts += [""] * len(part.grid.rows) if at is None else part.columns[at]
        return texts

    def original(self, index: int) -> list[tuple[str, Cell]]:
        """The row as it stood, with its headings. Cells past the last heading have an empty one."""
        part, at = self._locate(index)
        return part.grid.original(at, [column[at] for column in part.columns])

    def heading(self, field: str) -> str:
        """The file's heading for a field, or the field's name if no column supplies it."""
        return self._headings.get(field, field)

    def origins(self) -> dict[str, str]:
        """What supplies each field, in a form that does not depend on how options were spelt."""
        constants = {
            field: f"value {fold(texts[0])}" for field, texts in self._texts.items() if texts
        }
        return constants | {field: f"column {key(x)}" for field, x in self._headings.items()}

    def text(self, field: str, index: int) -> str:
        """The cell as written, less the spaces around it; empty if the table lacks the field."""
        return self._texts[field][index] if field in self._texts else ""

    def describe(self, faults: Iterable[Fault], limit: int = 50) -> str:
        """List faults in row order, one a line; past the limit, count them by cause."""
        ordered = sorted(faults, key=lambda fault: fault.index)
        lines = [self._line(fault) for fault in ordered[:limit]]
        rest = Counter((fault.field, fault.cause) for fault in ordered[limit:])
        uncounted = rest.total()
        for (name, cause), count in rest.most_common(_CAUSES_COUNTED):
            where = f" in {_column(name, self._headings)}" if name else ""
            lines.append(f"and {count} more{where}: {cause}")
            uncounted -= count
        if uncounted:
            lines.append(f"and {uncounted} more with other causes")
        return "\n".join(lines)

    def _locate(self, index: int) -> tuple[Part, int]:
        starts = [0, *accumulate(len(part.grid.rows) for part in self._parts[:-1])]
        at = bisect_right(starts, index) - 1
        return self._parts[at], index - starts[at]

    def _line(self, fault: Fault) -> str:
        place = [self.source, self.place(fault.index)] if self.source else []
        if fault.field:
            headings = self._locate(fault.index)[0].headings if self._parts else {}
            place.append(_column(fault.field, headings))
        if text := self.text(fault.field, fault.index):
            place.append(f"value {shown(text)}")
        said = fault.cause.rstrip(".") + "."
        if mend := fault.mend.rstrip("."):
            said += f" {mend[0].upper()}{mend[1:]}" + ("" if mend.endswith("?") else ".")
        return f"{', '.join(place)}: {said}" if place else said


def _column(field: str, headings: Mapping[str, str]) -> str:
    if field not in headings:
        return field
    heading = headings[field]
    return f"column {shown(heading)}" + ("" if key(heading) == key(field) else f" ({field})")
