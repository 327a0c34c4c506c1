"""Converting a column in which a workbook's numbers and dates may stand among texts.

A typed cell is exact. It is converted apart from the texts, so it neither follows their decimal
mark and order of dates nor is evidence of them.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from relstore.columns import Coded, each
from relstore.errors import Fault, RelstoreError
from relstore.sheets.fields import DATED, NUMERIC, Field
from relstore.sheets.formats.cells import Cell, Dressed, Exact, NegativeTime, Uncomputed
from relstore.sheets.layout.grid import Grid
from relstore.sheets.matching.companions import with_units
from relstore.sheets.values.convert import Context, convert
from relstore.sheets.values.dates import survey_dates
from relstore.sheets.values.quantities import under_heading
from relstore.spelling import fold, shown

_DAYS_BEFORE_1904 = 1462
_MONTHS = 12
_NEGATIVE = "a negative number formatted as a date or time", "correct the value, or its format"
_NO_RESULT = "a formula saved without its result", "open the workbook in a spreadsheet and save it"


def written_texts(grid: Grid, at: int) -> Sequence[str]:
    """The cells of a column that are text in the file."""
    if grid.sheet is None:
        return grid.columns[at]
    return [
        x for x, cell in zip(grid.columns[at], grid.typed(at), strict=True) if type(cell) is str
    ]


def read_column(
    field: Field, grid: Grid, at: int, context: Context, units_at: int | None
) -> tuple[Sequence[Any], list[Fault]]:
    texts = _mapped(grid.columns[at], field, context)
    units = None if units_at is None else grid.columns[units_at]
    if grid.sheet is None:
        texts = with_units(texts, units) if units else texts
        values, faults = convert(field, texts, _placer(grid, at, texts, range(len(texts))), context)
    else:
        values, faults = _read_typed(field, grid, at, texts, units, context)
    if field.kind in NUMERIC:
        values = under_heading(field, grid.headings[at], values)
    return values, faults


def _mapped(cells: Sequence[str], field: Field, context: Context) -> Sequence[str]:
    if not (values := context.request.values.get(field.name)):
        return cells
    instead = {fold(text): value for text, value in values.items()}
    return each(lambda text: instead.get(fold(text), text), Coded.of(cells))


def _place(grid: Grid, at: int, index: int) -> str:
    return f"{grid.source}, row {grid.rows[index]}, column {shown(grid.headings[at])}"


def _placer(
    grid: Grid, at: int, texts: Sequence[str], indexes: Sequence[int]
) -> Callable[[str], str]:
    return lambda text: _place(grid, at, indexes[texts.index(text)])


def _read_typed(
    field: Field,
    grid: Grid,
    at: int,
    texts: Sequence[str],
    units: Sequence[str] | None,
    context: Context,
) -> tuple[Sequence[Any], list[Fault]]:
    cells, texts = grid.typed(at), list(texts)
    from_1904 = grid.sheet is not None and grid.sheet.from_1904
    written: list[int] = []
    typed: list[int] = []
    faults = []
    for index, cell in enumerate(cells):
        if isinstance(cell, Uncomputed):
            faults.append(Fault(index, field.name, *_NO_RESULT))
        elif isinstance(cell, NegativeTime):
            faults.append(Fault(index, field.name, *_NEGATIVE))
        elif (
            isinstance(cell, str) or field.kind == "text" or texts[index] != grid.columns[at][index]
        ):
            written.append(index)
        else:
            typed.append(index)
            if isinstance(cell, int | float) and not isinstance(cell, bool):
                texts[index] = _figure(field, cell, texts[index], from_1904)
    texts = with_units(texts, units) if units else texts
    if field.kind in DATED:
        _check_swap(grid, at, cells, [texts[index] for index in written], context)
    _warn_of_formats(field, grid, at, cells, context.warnings)
    exact = replace(context, request=replace(context.request, decimal="point"))
    values: list[Any] = [None] * len(cells)
    for indexes, how in ((written, context), (typed, exact)):
        if part := [texts[index] for index in indexes]:
            converted, found = convert(field, part, _placer(grid, at, part, indexes), how)
            for index, value in zip(indexes, converted, strict=True):
                values[index] = value
            faults += [Fault(indexes[x.index], x.field, x.cause, x.mend) for x in found]
    return values, faults


def _figure(field: Field, number: float, text: str, from_1904: bool) -> str:
    if isinstance(number, Exact):
        return text
    if field.kind in DATED and from_1904 and 0 < number < 100_000:
        return f"{number + _DAYS_BEFORE_1904:.15G}"
    if field.kind == "number" and number % 1:
        return repr(float(number))
    return f"{number:.15G}" if field.kind in NUMERIC else text


def _warn_of_formats(
    field: Field, grid: Grid, at: int, cells: Sequence[Cell], warnings: list[str]
) -> None:
    for index, cell in enumerate(cells):
        text = grid.columns[at][index]
        if field.kind in NUMERIC and isinstance(cell, Dressed) and text.endswith("%"):
            said = f"{text} was read as {cell:.15G}, and other percentages likewise."
        elif field.kind == "text" and isinstance(cell, date):
            said = (
                f"the cell holds a date, and was read as {shown(text)}. If the spreadsheet made "
                "a date of a name such as 3-12, format the column as text and type it again."
            )
        else:
            continue
        warnings.append(f"{_place(grid, at, index)}: {said}")
        return


def _check_swap(
    grid: Grid, at: int, cells: Sequence[Cell], texts: list[str], context: Context
) -> None:
    """A spreadsheet set to the other order makes 4 March of 03/04, and leaves 25/04 as text."""
    dates = {index: cell for index, cell in enumerate(cells) if isinstance(cell, date)}
    doubtful = {i: day for i, day in dates.items() if day.month != day.day <= _MONTHS}
    if not doubtful:
        return
    survey = survey_dates(list(filter(None, dict.fromkeys(texts))))
    examples = [*(found[0] for found in survey.proofs.values()), *survey.doubts[:1]]
    if not examples:
        return
    index, day = next(iter(doubtful.items()))
    said = (
        f"{_place(grid, at, index)}: the column mixes date cells with texts such as "
        f"{shown(examples[0])}, so the spreadsheet may have swapped day and month: "
        f"{day:%Y-%m-%d} may stand for {day.year}-{day.day:02}-{day.month:02}."
    )
    telling = (
        not survey.doubts
        and all(day.day <= _MONTHS for day in dates.values())
        and len({(day.month, day.day) for day in doubtful.values()}) > 2
    )
    if telling and not context.request.dates:
        raise RelstoreError(
            f"{said} Read the file that the workbook was made from, or mend the dates. "
            f"If the date cells are right as they are, add --dates {next(iter(survey.proofs))}."
        )
    context.warnings.append(f"{said} The date cells were read as they are; check them.")
