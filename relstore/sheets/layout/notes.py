"""Telling the notes and signatures below a table from its last records."""

import re
from collections.abc import Mapping

from relstore.sheets.fields import WORDED, Field
from relstore.sheets.layout.grid import Grid
from relstore.sheets.layout.totals import LABEL
from relstore.spelling import rows_listed, shown

_NOTE = re.compile(
    r"\*+ ?\w|\(?\d+ (?:rows?|records?)\b|page \d|end of (?:report|list)"
    r"|(?:notes?|remarks?|source|legend|примітк[аи]|примечани[ея]|джерело|источник) ?[:.]"
    r"|(?:signature|signed|(?:prepared|approved|checked|printed|generated|exported)"
    r"|підпис|подпись|скла[вл]а?|составила?|перевіри[вл]а?|проверила?|виконавець|исполнитель"
    r"|затверджую|утверждаю|відповідальний|ответственный|сформовано|сформирован\w?"
    r"|(?:в?сього|усього|всего) запис\w+|total (?:records|rows))(?::| |$)",
    re.IGNORECASE,
)
_LINE_TO_SIGN = "___"
_SEARCHED = 30  # rows


def drop_notes(grid: Grid, fields: Mapping[int, Field], warnings: list[str]) -> None:
    """A note is nothing like a record, and is set off from the table or worded as notes are."""
    count = first = len(grid.rows)
    for index in range(count - 1, max(0, count - _SEARCHED), -1):
        cells = grid.cells(index)
        filled = list(filter(None, cells))
        worded = any(_LINE_TO_SIGN in cell for cell in filled) or bool(
            filled and _NOTE.match(filled[0])
        )
        if not _unlike_a_record(cells, fields, worded):
            break
        apart = grid.rows[index] > grid.rows[index - 1] + 1
        after_total = any(map(LABEL.fullmatch, grid.cells(index - 1)))
        prose = len(" ".join(filled).split()) > 2 and any(" " in cell for cell in filled)
        if worded or after_total or (apart and prose):
            first = index
    if first < count:
        example = shown(" ".join(filter(None, grid.cells(first))))
        rows = rows_listed(grid.rows[first:])
        warnings.append(f"{grid.source}, {rows}: skipped as notes below the table ({example}).")
        grid.drop(set(range(first, count)))


def _unlike_a_record(cells: list[str], fields: Mapping[int, Field], worded: bool) -> bool:
    filled = list(filter(None, cells))
    if any(map(LABEL.fullmatch, filled)):
        return False
    figures = {at for at, f in fields.items() if f.kind not in WORDED}
    dated = {at for at in figures if re.match(r"\W{0,2}\d|\w+\.? \d+,? \d", cells[at])}
    if worded and len(filled) == 1:
        return True
    lacking = any(
        field.required and (not cells[at] or at in figures - dated) for at, field in fields.items()
    )
    if worded:  # a signature may have its date
        return lacking or (not dated and any(_LINE_TO_SIGN in cell for cell in filled))
    return lacking and not dated and len(filled) <= max(1, min(3, len(cells) - 2))
