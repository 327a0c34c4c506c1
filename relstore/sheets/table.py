"""A typed table that remembers where each value came from."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from relstore.errors import Fault
from relstore.sheets.grid import Cell, Grid
from relstore.sheets.headings import find_column
from relstore.sheets.spelling import fold, key, shown

_CAUSES_COUNTED = 10


@dataclass(frozen=True, slots=True, repr=False)
class Table:
    source: str  # the file name as given; empty for typed values
    sha256: str
    rows: list[int]  # as a spreadsheet numbers them
    columns: dict[str, list[Any]]  # only the fields that the file or --set supplies
    faults: list[Fault]
    warnings: list[str]
    _headings: Mapping[str, str]
    _texts: Mapping[str, Sequence[str]]
    understood: list[tuple[str, str]] = field(default_factory=list)  # label, text
    unused: list[str] = field(default_factory=list)  # headings
    _grids: Sequence[Grid] = ()

    def place(self, index: int) -> str:
        """Where a row stands in the file."""
        return f"row {self.rows[index]}"

    def column_text(self, heading: str) -> list[str] | None:
        """Any column's text for each row, used or not; None if no sheet has that heading."""
        found = [find_column(grid.headings, [heading]) for grid in self._grids]
        if all(at is None for at in found):
            return None
        texts: list[str] = []
        for grid, at in zip(self._grids, found, strict=True):
            texts += [""] * len(grid.rows) if at is None else grid.columns[at]
        return texts

    def original(self, index: int) -> list[tuple[str, Cell]]:
        """The row as it stood, with its headings. Cells past the last heading have an empty one."""
        return self._grids[0].original(index)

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
        for (field, cause), count in rest.most_common(_CAUSES_COUNTED):
            where = f" in {self._column(field)}" if field else ""
            lines.append(f"and {count} more{where}: {cause}")
            uncounted -= count
        if uncounted:
            lines.append(f"and {uncounted} more with other causes")
        return "\n".join(lines)

    def _column(self, field: str) -> str:
        if field not in self._headings:
            return field
        heading = self._headings[field]
        return f"column {shown(heading)}" + ("" if key(heading) == key(field) else f" ({field})")

    def _line(self, fault: Fault) -> str:
        place = [self.source, f"row {self.rows[fault.index]}"] if self.source else []
        if fault.field:
            place.append(self._column(fault.field))
        if text := self.text(fault.field, fault.index):
            place.append(f"value {shown(text)}")
        said = fault.cause.rstrip(".") + "."
        if mend := fault.mend.rstrip("."):
            said += f" {mend[0].upper()}{mend[1:]}" + ("" if mend.endswith("?") else ".")
        return f"{', '.join(place)}: {said}" if place else said
