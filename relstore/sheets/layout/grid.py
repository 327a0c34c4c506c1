"""The cells below the header, as columns of text. Nothing here knows the file's format."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain, compress, pairwise, zip_longest

from relstore.columns import Integers, Texts, places_where
from relstore.columns.base import spans
from relstore.errors import RelstoreError
from relstore.sheets.formats.cells import Cell, Dressed, Sheet
from relstore.sheets.layout.header import SEARCHED, find_header
from relstore.sheets.layout.unit_row import headings_with_units
from relstore.sheets.matching.headings import heading_key
from relstore.sheets.remark import Remark
from relstore.spelling import listed, rows_listed, shown

_NUMBERED = 4  # columns; a shorter 1, 2, 3 may well be a record
_SPLIT_NUMBER = re.compile(r"\D?[\d ]+,\d{1,3}(?:\.\d+)?")
_RULE = re.compile(r":?[-=_`]{3,}:?")  # a drawn line, as under the headings of a printed query


@dataclass(slots=True)
class Grid:
    source: str
    headings: list[str]
    columns: list[Texts]
    rows: Integers = field(default_factory=Integers)
    overlong: dict[int, str] = field(default_factory=dict)  # row number -> the suspect cell
    written: dict[int, list[str]] = field(default_factory=dict)  # the cells of those rows
    short: list[int] = field(default_factory=list)  # rows with fewer cells than headings
    header: int = 1  # the row of the headings
    sheet: Sheet | None = None  # if the file is a workbook, and then the sheet's name and place
    name: str = ""
    position: int = 1

    def cells(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]

    def typed(self, at: int) -> list[Cell]:
        """A column as the workbook holds it."""
        sheet = self.sheet
        return [
            sheet.cell(row - 1, at) if sheet and text else text
            for row, text in zip(self.rows, self.columns[at], strict=True)
        ]

    def original(self, index: int, texts: Sequence[str]) -> list[tuple[str, Cell]]:
        """A row as it stood in the file, given its cells as they were read."""
        row = self.rows[index]
        cells: Sequence[Cell] = self.written.get(row) or texts
        if self.sheet:
            cells = [_plain(self.sheet.cell(row - 1, at), text) for at, text in enumerate(cells)]
        return list(zip_longest(self.headings, cells, fillvalue=""))

    def keeping(self, keep: Sequence[bool]) -> "Grid":
        columns = [Texts(compress(column, keep)) for column in self.columns]
        rows = Integers(compress(self.rows, keep))
        return replace(self, columns=columns, rows=rows)

    def drop(self, indexes: Set[int]) -> None:
        if indexes:
            keep = [True] * len(self.rows)
            for index in indexes:
                keep[index] = False
            self.rows = Integers(compress(self.rows, keep))
            for at, column in enumerate(self.columns):
                self.columns[at] = Texts(compress(column, keep))


def _plain(cell: Cell, text: Cell) -> Cell:
    """A number or a date as it is; as text, any cell that needs its format to read the same."""
    if isinstance(cell, Dressed):
        return float(cell) if cell.text.endswith("%") else text
    dated = isinstance(cell, date) and str(text).startswith(f"{cell.year}-")
    return cell if dated or type(cell) in (int, float) else text


def gather(
    blocks: Iterator[list[list[str]]],
    known: Set[str],
    source: str,
    warnings: list[str],
    header: int | None = None,
) -> Grid:
    """Find the header among blocks of rows, and collect the records below it."""
    top: list[list[str]] = []
    filled = 0
    for block in blocks:
        top += block
        filled += sum(1 for row in block if "".join(row).strip())
        if filled >= SEARCHED:
            break
    at = find_header(top, known) if header is None else header
    if at is None:
        raise RelstoreError(f"{source} is empty. Give a table with a row of headings.")
    if titles := [number for number, row in enumerate(top[:at], 1) if "".join(row).strip()]:
        warnings.append(Remark(f"{source}: skipped {rows_listed(titles)}, above the headings."))
    headings = [cell.strip() for cell in top[at]]
    # A workbook's cells cannot shift, so those past the last heading are columns without one.
    while header is None and not headings[-1]:
        headings.pop()
    grid = Grid(source, headings, [Texts() for _ in headings], header=at + 1)
    _fill(grid, chain([top[at + 1 :]], blocks), at + 2, len(top[at]), warnings)
    grid.drop(
        _empty_rows(grid) | _drawn_lines(grid) | _column_numbers(grid) | _repeated_headers(grid)
    )
    _take_units(grid, warnings)
    return grid


def _take_units(grid: Grid, warnings: list[str]) -> None:
    if not grid.rows or grid.rows[0] in grid.overlong:
        return
    if headings := headings_with_units(grid.headings, grid.columns):
        units = grid.cells(0)
        named = listed([shown(x) for x, unit in zip(headings, units, strict=True) if unit], 60)
        warnings.append(f"{grid.source}, row {grid.rows[0]}: read as the headings' units: {named}.")
        grid.headings = headings
        # They come again wherever the headings do.
        grid.drop(_rows_like(grid, units))
        grid.drop(_column_numbers(grid))


def _fill(
    grid: Grid, blocks: Iterator[list[list[str]]], number: int, written: int, warnings: list[str]
) -> None:
    width = len(grid.headings)
    long: list[int] = []
    for block in blocks:
        if set(map(len, block)) != {width}:
            for row_number, row in enumerate(block, number):
                if extra := next(filter(None, map(str.strip, row[width:])), None):
                    grid.overlong[row_number] = extra
                    grid.written[row_number] = list(row)
                elif not width <= len(row) <= written and "".join(row).strip():
                    (grid.short if len(row) < width else long).append(row_number)
                row[width:] = [""] * (width - len(row))
        for column, cells in zip(grid.columns, zip(*block, strict=True), strict=False):
            column.extend(map(str.strip, cells))
        grid.rows.extend(range(number, number + len(block)))
        number += len(block)
    if len(long) * 2 <= len(grid.rows):  # some exports end every row with a separator
        grid.overlong |= _split_numbers(grid, long)
    if long := [row for row in long if row not in grid.overlong]:
        warnings.append(
            f"{grid.source}, {rows_listed(long)}: an empty cell past the last heading. "
            "Check that no separator inside a value has shifted the cells."
        )


def short_row_warnings(grid: Grid) -> Iterator[str]:
    if grid.short and not grid.sheet and (short := sorted(set(grid.short).intersection(grid.rows))):
        yield (
            f"{grid.source}, {rows_listed(short)}: fewer cells than headings. "
            "The last columns were taken as blank; check that no cell is missing before them."
        )


def _split_numbers(grid: Grid, rows: Sequence[int]) -> dict[int, str]:
    """An unquoted 1,200 or 12,5 makes two cells, and pushes only a blank off the end of its row."""
    return {
        row: right
        for row in rows
        for left, right in pairwise(grid.cells(row - grid.rows[0]))
        if _SPLIT_NUMBER.fullmatch(f"{left},{right}")
    }


def _drawn_lines(grid: Grid) -> set[int]:
    ends = {0, len(grid.rows) - 1} if grid.rows else set()
    return {
        index
        for index in ends
        if any(cells := grid.cells(index)) and all(map(_RULE.fullmatch, filter(None, cells)))
    }


def _column_numbers(grid: Grid) -> set[int]:
    """Official forms number their columns in the row under the headings."""
    cells = list(filter(None, grid.cells(0))) if grid.rows else []
    counted = cells == [str(number) for number in range(1, len(cells) + 1)]
    return {0} if counted and len(cells) >= _NUMBERED else set()


def _empty_rows(grid: Grid) -> set[int]:
    empty = _rows_like(grid, [""] * len(grid.columns))
    return {index for index in empty if grid.rows[index] not in grid.overlong}


def _rows_like(grid: Grid, cells: Sequence[str]) -> set[int]:
    found: Sequence[int] = range(len(grid.rows))
    for at, (column, cell) in enumerate(zip(grid.columns, cells, strict=True)):
        if at:
            found = [index for index in found if column[index] == cell]
        else:
            found = list(compress(found, map(cell.__eq__, column)))
    return set(found)


def _repeated_headers(grid: Grid) -> set[int]:
    keys = [heading_key(heading) for heading in grid.headings]
    known = set(keys) - {""}
    # Two columns, since a second header may rename one; the least varied are cheapest to search.
    headed = [column for column, k in zip(grid.columns, keys, strict=True) if k]
    suspects: set[int] = set()
    for column in sorted(headed, key=lambda column: len(set(column[:2000])))[:2]:
        if any(_may_be("".join(column[span])) for span in spans(len(column))):
            hits = places_where(lambda x: _may_be(x) and heading_key(x) in known, column)
            suspects.update(hits)
    repeats = set()
    for index in sorted(suspects):
        found = [heading_key(cell) for cell in grid.cells(index)]
        if found == keys and grid.rows[index] not in grid.overlong:
            repeats.add(index)
        elif len(known.intersection(found)) > max(1, len(known) / 2):
            raise RelstoreError(
                f"{grid.source}, row {grid.rows[index]}: a second table starts here, with other "
                f"columns: {shown(', '.join(grid.cells(index)), 120)}. "
                "Put each table in a file of its own."
            )
    return repeats


def _may_be(text: str) -> bool:
    """A cheap test that spares columns of figures the cost of a heading's key."""
    return text.strip("0123456789.,:-/ ") != ""
